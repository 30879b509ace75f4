"""The record that is stored in a result: the options that it was made with, and what the next plan needs."""

import io
import json
from collections.abc import Mapping, Sequence, Set
from datetime import UTC, date, datetime
from fractions import Fraction
from typing import Any, BinaryIO, NamedTuple
from zipfile import ZipFile

from xlsched.model.numbers import Exact
from xlsched.model.outcome import Cell, Correction, Options
from xlsched.model.replanning.previous import Particulars, Traits


class Memory(NamedTuple):
    """For a job shop's next plan: the name of its progress sheet, its unit in seconds, and its rows' fingerprints."""

    progress: str | None = None
    unit: Exact | None = None
    set_ups: Mapping[str, Traits] = {}
    fingerprints: Set[str] | None = None
    start: datetime | None = None
    orders: Mapping[str, Particulars] = {}
    """In marks, by the mark of each order's name."""
    movements: str | None = None
    """The name of that sheet."""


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
    made: datetime | None = None
    failed: Sequence[str] = ()
    """The input sheets that got no plan."""

    @property
    def planned(self) -> set[str]:
        """The input sheets that have a plan, or whose work is all done."""
        return {
            *self.plans,
            *(name for name, memory in self.memories.items() if memory.progress or memory.movements),
        }

    def start_of(self, sheet: str | None) -> datetime | None:
        """That of another sheet will do, as the book's may have been renamed."""
        memories = [self.memories[sheet]] if sheet and sheet in self.memories else self.memories.values()
        return next((memory.start for memory in memories if memory.start), None)


def stored_options(data: bytes) -> Stored | None:
    return stored_in(io.BytesIO(data))


def stored_in(file: BinaryIO) -> Stored | None:
    """None if this is not a result. The record is JSON, in pieces among the document's properties."""
    pieces = properties_of(file, "custom")
    try:
        record = json.loads(
            "".join(text for name, text in sorted(pieces.items()) if name.startswith("xlsched record"))
        )
        corrections = [
            Correction(sheet, header, name, Cell(*cell), *value)
            for sheet, header, name, cell, *value in record.get("corrections", ())
        ]
        today = date.fromisoformat(record["today"])
        return Stored(
            Options(
                record["settings"],
                record["columns"],
                today=today,
                corrections=corrections,
                ignored=record.get("ignored", ()),
            ),
            plans={sheet: (plan, objective) for sheet, plan, objective in record["plans"]},
            memories={sheet: _memory(own) for sheet, own in record.get("memories", {}).items()},
            book=record.get("book"),
            is_replanned=record.get("replanned", False),
            functions=record.get("functions", ()),
            made=_moment(record.get("made")),
            failed=record.get("failed", ()),
        )
    except Exception:
        return None


def made_at(file: BinaryIO) -> datetime | None:
    """When the workbook was first written, to the second. It serves where the record does not say."""
    try:
        created = _moment(properties_of(file).get("created"))
    except ValueError:
        return None
    return created and created.replace(tzinfo=created.tzinfo or UTC)


def properties_of(file: BinaryIO, part: str = "core") -> dict[str, str]:
    """Empty if the file has none, or is damaged. This reads none of its sheets."""
    from defusedxml.ElementTree import fromstring

    try:
        properties = fromstring(ZipFile(file).read(f"docProps/{part}.xml"))
    except Exception:
        return {}
    return {
        each.get("name") or each.tag.rpartition("}")[2]: "".join(each.itertext()).strip()
        for each in properties
    }


def _moment(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text) if text else None


def _marks(text: str) -> list[str]:
    return [text[first : first + 8] for first in range(0, len(text), 8)]


def _memory(record: Mapping[str, Any]) -> Memory:
    orders = map(_marks, record.get("orders", "").split(","))
    return Memory(
        progress=record["progress"],
        movements=record.get("movements"),
        unit=record["unit"] and Fraction(record["unit"]),
        set_ups=record["set_ups"],
        fingerprints=None if record["rows"] is None else set(_marks(record["rows"])),
        start=_moment(record.get("start")),
        orders={marks[0]: Particulars(*marks[1:]) for marks in orders if marks},
    )
