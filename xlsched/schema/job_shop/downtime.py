"""The Downtime sheet, by resource."""

from collections.abc import Iterator

from xlsched.model.job_shop import Span
from xlsched.model.messages import counted
from xlsched.model.numbers import Exact, tick
from xlsched.schema.job_shop.staffing import Staffing
from xlsched.schema.table import Table


def downtime_marks(table: Table) -> Iterator[list[Exact | None]]:
    """The columns that the tick must divide."""
    if side := table.side_tables.get("Downtime"):
        yield from map(side.optional, ("From", "To"))
    yield from (side.optional("Available from") for side in table.resource_tables)


def _stops(table: Table) -> Iterator[tuple[Exact, Exact, list[str]]]:
    if side := table.side_tables.get("Downtime"):
        rows = zip(side.required("From", None), side.required("To", None), side.required("Machine", []))
        for row, (since, to, names) in enumerate(rows):
            if None not in (since, to) and to < since:
                side.error("To", row, "The downtime ends before it begins.", "Correct From or To.")
            elif None not in (since, to):
                yield since, to, names
    for side in table.resource_tables:
        yield from (
            (0, to, [name])
            for name, to in zip(side.optional("Name"), side.optional("Available from"))
            if name and to
        )


def downtime_of(table: Table, staffing: Staffing, scale: int) -> dict[int, list[Span]]:
    """Stops that overlap become one."""
    downtime: dict[int, list[Span]] = {}
    for since, to, names in sorted(_stops(table)):
        for resource in staffing.numbers_of(*names) if since < to else ():
            spans, span = downtime.setdefault(resource, []), (tick(since, scale), tick(to, scale))
            if spans and span[0] < spans[-1][1]:
                span = (spans[-1][0], max(span[1], spans.pop()[1]))
            spans.append(span)
    if downtime:
        table.sheet.understood("Downtime", counted(sum(map(len, downtime.values())), "stop"), "Downtime")
    return downtime
