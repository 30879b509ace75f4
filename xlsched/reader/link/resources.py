"""Gives each problem the tables that list its machines, people and tools."""

from collections.abc import Sequence
from dataclasses import replace

from xlsched.reader.cells.headers import Certainty
from xlsched.reader.classify import Classified
from xlsched.reader.classify.evidence import FAIR, Candidate
from xlsched.reader.classify.roles.resources import is_surely_meant, name_columns
from xlsched.reader.classify.roles.side_table import is_declared
from xlsched.reader.link.keys import helpers_of, is_among, listed_on, machines_of
from xlsched.reader.link.reading import ProblemReading, Source


def with_resources(problem: ProblemReading, tables: Sequence[Classified]) -> ProblemReading:
    """Several are joined. They are the sides Resources, Resources 2 and so on."""
    found = [best for each in tables if (best := each.best("Resources")) and best.score >= FAIR]
    shown = [each for each in found if not each.table.grid.is_hidden or is_surely_meant(each.table)]
    if problem.jobs is None or not shown:
        return problem
    work = (problem.jobs, problem.sides.get("Routings"))
    names = machines_of(*work) | helpers_of(*work)
    sides = list(filter(None, (_serving(problem, each, names) for each in shown)))
    keys = ["Resources", *(f"Resources {number}" for number in range(2, len(sides) + 1))]
    sources = [
        Source(side, "Resources", side.reasons()[0])
        for side in sides
        if not is_declared("Resources", side.table)
    ]
    return replace(
        problem, sides={**problem.sides, **dict(zip(keys, sides))}, sources=[*problem.sources, *sources]
    )


def _serving(problem: ProblemReading, resources: Candidate, names: set[str]) -> Candidate | None:
    """The table, if it lists some of these names, under whichever of its columns; or the ovens of a batch sheet."""
    jobs, table, speeds = problem.jobs, resources.table, resources.filled("Speed")
    assert jobs
    if speeds and any(column.head == speeds.head for column in jobs.columns.values()):
        # It went into the jobs, as their Rate.
        resources = resources.leaving_out("Speed").using(speeds)
    if not resources.size or not (
        is_surely_meant(table) or any(map(resources.filled, set(resources.columns) - {"Name"}))
    ):
        return resources if resources.messages else None
    others = name_columns(table, resources.match, is_declared=is_declared("Resources", table))
    for column in (resources.columns["Name"], *others):
        match = resources.match.with_column("Name", column, Certainty.NAME)
        named = replace(
            resources,
            match=match,
            others=[each for each in table.columns if each not in match.columns.values()],
        )
        listed = listed_on(named)
        if any(is_among(name, listed) for name in names):
            return named
    has_ovens = (
        resources.has_any("Oven capacity", "Capacity") and jobs.has_any("Size", "Weight") and not names
    )
    return resources if is_surely_meant(table) or (has_ovens and is_declared("Resources", table)) else None
