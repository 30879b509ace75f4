"""A column that gives each row's unit of time."""

from dataclasses import replace

from xlsched.reader.cells.glance import is_plain_number
from xlsched.reader.cells.numbers import with_unit
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.matching import LENGTHS
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import IGNORE, Column
from xlsched.schema import words


def put_right(work: Candidate) -> Candidate:
    found = [column for column in work.others if _holds_units(column)]
    for units in found:
        for name in _served_by(work, units, is_only=len(found) == 1):
            work = work.with_columns({name: _in_units(work.columns[name], units)}).using(units)
    return work


def _holds_units(column: Column) -> bool:
    sample = profile(column).sample
    named = [value for value in sample if words.meaning("units", value)]
    if column.given == IGNORE or not named:
        return False
    if words.meaning("unused", column.header) == "Unit":
        return True
    # A lone letter may be a size or a priority, unless the header speaks of a unit.
    is_spelt = any(len(str(value).strip()) > 1 for value in named)
    return len(named) == len(sample) and (is_spelt or "piece" in column.concepts)


def _served_by(work: Candidate, units: Column, *, is_only: bool) -> list[str]:
    """The times just before it. The only such column serves all that name no unit."""
    timed = [name for name in LENGTHS if work.filled(name)]
    if is_only and not units.concepts & {"setup", "run", "wait", "prepare"}:
        return [name for name in timed if name == "Time" or not work.columns[name].measure.unit]
    heads = [column.head for column in work.table.columns]
    before = heads[heads.index(units.head) - 1] if units.head in heads else None
    return [name for name in timed if work.columns[name].head == before]


def _in_units(times: Column, units: Column) -> Column:
    named = [words.meaning("units", value) for value in units.values]
    distinct = set(named) - {None}
    if len(distinct) == 1 and not times.measure.unit:
        return replace(times, measure=times.measure._replace(unit=distinct.pop()))
    pairs = zip(times.values, named)
    return replace(
        times,
        values=[with_unit(time, unit) if unit and is_plain_number(time) else time for time, unit in pairs],
    )
