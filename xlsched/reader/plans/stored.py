"""The options that a result workbook was made with, which are stored in it."""

import io
import json
from collections.abc import Mapping, Sequence, Set
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple
from zipfile import ZipFile

from xlsched.model.numbers import Exact
from xlsched.model.outcome import Cell, Correction, Options
from xlsched.model.replanning.previous import Traits


class Memory(NamedTuple):
    """For a job shop's next plan: the name of its progress sheet, its unit in seconds, and its rows' fingerprints."""

    progress: str | None = None
    unit: Exact | None = None
    set_ups: Mapping[str, Traits] = {}
    fingerprints: Set[str] | None = None


class Stored(NamedTuple):
    """`plans` has, for each input sheet, the name of its plan sheet and its objective."""

    options: Options
    plans: Mapping[str, tuple[str, float | list[float]]]
    memories: Mapping[str, Memory] = {}
    book: str | None = None
    is_replanned: bool = False
    """Its book asked for a Previous plan."""
    functions: Sequence[str] = ()
    """The settings that were Python functions, which cannot be stored."""

    @property
    def has_plans(self) -> bool:
        return bool(self.plans) or any(memory.progress for memory in self.memories.values())


def stored_options(data: bytes) -> Stored | None:
    """None if this is not a result. The record is JSON, in pieces among the document's properties."""
    from defusedxml.ElementTree import fromstring

    try:
        properties = fromstring(ZipFile(io.BytesIO(data)).read("docProps/custom.xml"))
        pieces = {each.get("name"): "".join(each.itertext()).strip() for each in properties}
        record = json.loads(
            "".join(text for name, text in sorted(pieces.items()) if name.startswith("xlsched record"))
        )
        corrections = [
            Correction(sheet, header, name, Cell(*cell))
            for sheet, header, name, cell in record.get("corrections", ())
        ]
        today = date.fromisoformat(record["today"])
        options = Options(record["settings"], record["columns"], today=today, corrections=corrections)
        plans = {sheet: (plan, objective) for sheet, plan, objective in record["plans"]}
        memories = {sheet: _memory(own) for sheet, own in record.get("memories", {}).items()}
        return Stored(
            options,
            plans,
            memories,
            record.get("book"),
            record.get("replanned", False),
            record.get("functions", ()),
        )
    except Exception:
        return None


def _memory(record: Mapping[str, Any]) -> Memory:
    rows, unit = record["rows"], record["unit"] and Fraction(record["unit"])
    fingerprints = None if rows is None else {rows[first : first + 8] for first in range(0, len(rows), 8)}
    return Memory(record["progress"], unit, record["set_ups"], fingerprints)
