"""The names of machines, people and tools that frames hold, in lower case."""

import re
from collections.abc import Iterator, Mapping, Set
from contextlib import suppress

from xlsched.reader.build.frame import Frame
from xlsched.reader.values import routes
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.text import is_gap, machines_in, name_of, tidy
from xlsched.schema.job_shop.roster import groups_named
from xlsched.schema.job_shop.staffing import wants_in


def machines_of(*frames: Frame | None) -> set[str]:
    """What cannot be read is left for the parser to report."""
    cells = {name_of(cell) for frame in frames if frame for cell in _machine_cells(frame)}
    return {name.casefold() for cell in cells for name in machines_in(cell) if name}


def _machine_cells(frame: Frame) -> Iterator[object]:
    yield from set(frame.values_of("Machine"))
    for value in frame.columns["Route"].values if "Route" in frame.columns else ():
        if not isinstance(value, list):
            with suppress(UnreadableError):
                value = [] if is_gap(value) else routes.route_in(name_of(value))
        if isinstance(value, list):
            yield from (leg.machine for step in value for leg in step)


def helpers_of(*frames: Frame | None) -> set[str]:
    """The people and tools."""
    columns = (each.filled(name) for each in frames if each for name in ("Operator", "Tool"))
    cells = {tidy(name_of(value)) for column in columns if column for value in set(column.values)}
    return {name.casefold() for cell in cells for want in wants_in(cell) for name in (cell, *want.names)}


def listed_on(resources: Frame) -> set[str]:
    """The names and the groups on a table of resources."""
    groups = (group for value in resources.values_of("Group") for group in groups_named(name_of(value)))
    return {tidy(name_of(cell)).casefold() for cell in (*resources.values_of("Name"), *groups)} - {""}


def names_in_use(jobs: Frame, sides: Mapping[str, Frame]) -> set[str]:
    """By the work, or listed among the resources."""
    work = (jobs, sides.get("Routings"))
    listed = (listed_on(side) for name, side in sides.items() if name.startswith("Resources"))
    return machines_of(*work).union(helpers_of(*work), *listed)


def is_among(name: str, names: Set[str]) -> bool:
    """Lathe 2 may be one of those that Lathe counts."""
    key = name.casefold()
    return key in names or re.sub(r" \d+$", "", key) in names
