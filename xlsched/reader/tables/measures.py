"""The unit of a column, where its table states one."""

import re

from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import UNIT, concepts_in, words_in
from xlsched.reader.values.text import tidy
from xlsched.reader.values.units import Measure

_TIME_ON = re.compile(
    r"(?i)[\s_:-]*(?:process(?:ing)?[ _]?times?|duration|Bearbeitungszeit|加工时间)"
    r"(?:[ _](?:on|at|in|for|auf)\b)?[\s_:-]*"
)


def measure_in(table: Table, column: Column) -> Measure:
    """A column's unit; else the one in the table's title, as in "Times (min)" or "Minutes per piece"."""
    stated = [headers.split(caption).measure for caption in table.captions if _speaks_of_times(caption)]
    corner = table.columns[0]
    stated += [corner.measure] if "Time" in corner.concepts or "unit" in corner.concepts else []
    unit = column.measure.unit or next((each.unit for each in stated if each.is_time), None)
    shared = 0 if column.given else max((each.pieces for each in stated), default=0)
    pieces = column.measure.pieces or shared
    return column.measure._replace(unit=unit, pieces=pieces or int(column.given == "Time per unit"))


def _speaks_of_times(caption: str) -> bool:
    """As "Times (min)" or "Minutes per piece", and not "Next 14 days", a date, or a sentence of help."""
    if len(caption) > 60 or caption.endswith(".") or re.search(r"\d/\d", caption):
        return False
    opens_with_unit = len(words_in(caption)) > 1 and concepts_in(words_in(caption)[0]) == {UNIT}
    return bool(headers.split(caption).measure.label) or "Time" in concepts_in(caption) or opens_with_unit


def machine_name(column: Column) -> str:
    """The header without its unit, and without "Processing time on"."""
    name = column.header
    if headers.split(name).measure.unit:
        name = re.sub(r"[(\[][^()\[\]]*[)\]]\s*$", "", name)
    return tidy(_TIME_ON.sub(" ", name)) or tidy(name)
