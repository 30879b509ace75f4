"""The options that a result workbook was made with, which are stored in it."""

import io
import json
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple
from zipfile import ZipFile

from xlsched.model.outcome import Cell, Correction, Options


class Stored(NamedTuple):
    """`plans` has, for each input sheet, the name of its plan sheet and its objective."""

    options: Options
    plans: Mapping[str, tuple[str, float | list[float]]]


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
        return Stored(options, {sheet: (plan, objective) for sheet, plan, objective in record["plans"]})
    except Exception:
        return None
