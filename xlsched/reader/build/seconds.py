"""Whether a book's times have seconds. Those that only a Speed or a time for each piece brings in do not count."""

from collections.abc import Iterator

from xlsched.model.numbers import Exact
from xlsched.schema.fields import MOMENTS, Kind
from xlsched.schema.table import Table

MINUTE, HOUR = 60, 3600
LENGTHS = ("Time", "Setup time", "Wait after", "Remaining")


def has_seconds(table: Table, kind: Kind) -> bool:
    clock, problem = table.sheet.clock, table.sheet.problem
    if not (clock and problem):
        return False
    shortest = min(filter(None, problem.times), default=None)
    if clock.start.second or (shortest and shortest * clock.unit < MINUTE * problem.scale):
        return True
    # 0.33 hours is a way to round, not a wish for 19:48.
    decimals = 1000 if clock.unit >= HOUR else 0
    return any(
        time * clock.unit % MINUTE and not (decimals and time * decimals % 1 == 0)
        for time in set(_given_times(table, kind))
    )


def _given_times(table: Table, kind: Kind) -> Iterator[Exact]:
    moments = [column.name for column in kind.columns if column.form in MOMENTS]
    for each in (table, *table.side_tables.values()):
        for name in (*LENGTHS, *moments):
            yield from (value for value in each.columns.get(name, ()) if isinstance(value, Exact))
    for route in table.columns.get("Route", ()):
        yield from (option.time - option.for_pieces for stage in route or () for option in stage.options)
