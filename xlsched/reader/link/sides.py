"""Gives each problem the tables that describe the shop: calendar, change-overs and downtime."""

from collections.abc import Sequence
from dataclasses import replace

from xlsched.reader.cells.headers import Certainty
from xlsched.reader.classify import Classified
from xlsched.reader.classify.evidence import SURE, Candidate, Role
from xlsched.reader.classify.profile import profile
from xlsched.reader.classify.roles.side_table import is_declared
from xlsched.reader.detect.table import Column
from xlsched.reader.link.keys import column_called, helpers_of, is_among, listed_on, machines_of
from xlsched.reader.link.reading import ProblemReading, Source
from xlsched.schema import words


def with_sides(problems: Sequence[ProblemReading], tables: Sequence[Classified]) -> list[ProblemReading]:
    """`tables` are those that are no part of a problem yet."""
    calendar, downtime = _best("Calendar", tables), _best("Downtime", tables)
    if calendar and calendar.filled("Name") and not _names_owners(calendar, problems):
        calendar = calendar.leaving_out("Name")
    holidays = [
        found
        for each in tables
        if (found := each.best("Holidays")) and (not calendar or found.table is not calendar.table)
    ]
    setups = _ranked("Setups", tables, least=0)
    result = []
    for problem in problems:
        if problem.jobs and calendar:
            problem = _with_calendar(problem, calendar, holidays)
        if problem.jobs and downtime:
            problem = _with_side(problem, downtime)
        result.append(next(filter(None, (_with_setups(problem, each) for each in setups)), problem))
    return result


def _names_owners(calendar: Candidate, problems: Sequence[ProblemReading]) -> bool:
    """A Name may as well be that of a shift or a holiday."""
    column = calendar.columns["Name"]
    resources = [side for problem in problems for side in problem.sides.values() if side.role == "Resources"]
    if column.given or "Machine" in column.concepts or any(side.filled("Calendar") for side in resources):
        return True
    work = [each for problem in problems for each in (problem.jobs, problem.sides.get("Routings"))]
    names = machines_of(*work).union(helpers_of(*work), *map(listed_on, resources))
    own = profile(column)
    if any(is_among(name, names) for name in own.key_set):
        return True
    # Beside the plant's own rows, a misspelt name must not give its leave to everyone.
    return not own.is_complete and (
        bool(resources) or any(words.nearest(name, names, 0.65) for name in own.key_set)
    )


def _ranked(role: Role, tables: Sequence[Classified], least: int) -> list[Candidate]:
    """A hidden table counts only under the role's own name."""
    found = [
        best
        for each in tables
        if (best := each.best(role)) and best.score >= least and (best.size or best.messages)
    ]
    shown = [each for each in found if not each.table.grid.is_hidden or is_declared(role, each.table)]
    return sorted(shown, key=lambda each: (each.table.sheet.casefold() != role.casefold(), -each.score))


def _best(role: Role, tables: Sequence[Classified]) -> Candidate | None:
    return next(iter(_ranked(role, tables, SURE)), None)


def _with_side(problem: ProblemReading, side: Candidate, reason: str = "") -> ProblemReading:
    sources = (
        [] if is_declared(side.role, side.table) else [Source(side, side.role, reason or side.reasons()[0])]
    )
    return replace(problem, sides={**problem.sides, side.role: side}, sources=[*problem.sources, *sources])


def _with_calendar(
    problem: ProblemReading, calendar: Candidate, holidays: Sequence[Candidate]
) -> ProblemReading:
    """A holiday is a row of the calendar that has no hours."""
    for listed in holidays if calendar.size else ():
        days = listed.columns["Day"]
        columns = {
            name: _extended(column, days if name == "Day" else days.at_rows([None] * listed.size))
            for name, column in calendar.columns.items()
        }
        calendar = replace(calendar.with_columns(columns), size=calendar.size + listed.size)
        problem = replace(
            problem, sources=[*problem.sources, Source(listed, "Holidays", listed.reasons()[0])]
        )
    return _with_side(problem, calendar)


def _extended(first: Column, second: Column) -> Column:
    size = len(first.values)
    return replace(
        first,
        values=[*first.values, *second.values],
        cell=lambda row: first.cell(row) if row < size else second.cell(row - size),
    )


def _with_setups(problem: ProblemReading, setups: Candidate) -> ProblemReading | None:
    """Its From and To are the values of one of the jobs' columns, which is then their Family."""
    jobs, declared = problem.jobs, is_declared("Setups", setups.table)
    if jobs is None:
        return None
    listed = set().union(
        *(profile(setups.columns[name]).key_set for name in ("From", "To") if name in setups.columns)
    )
    families, by = jobs.filled("Family"), setups.filled("By")
    if by and any(column_called(jobs, name) for name in profile(by).key_set):
        return _with_side(problem, setups, f"{by.mention} names columns of the jobs")
    if families and (declared or profile(families).key_set & listed):
        return _with_side(problem, setups, f"its From and To are values of {families.mention}")
    column = None if families else _families(problem, setups, listed - {"*"})
    if column is None:
        return _with_side(problem, setups) if declared else None
    found = jobs.match._replace(
        columns={**jobs.columns, "Family": column},
        certainty={**jobs.match.certainty, "Family": Certainty.ALL_WORDS},
    )
    jobs = replace(jobs, match=found, others=[other for other in jobs.others if other is not column])
    return _with_side(replace(problem, jobs=jobs), setups, f"its From and To are values of {column.mention}")


def _families(problem: ProblemReading, setups: Candidate, listed: set[str]) -> Column | None:
    jobs = problem.jobs
    assert jobs
    # A table between jobs, or between numbers, may hold anything, unless a word says what.
    is_told = setups.score >= SURE
    labels = [
        jobs.filled("Product"),
        *jobs.match.spare(jobs.others),
        jobs.filled("Job") if is_told else None,
    ]
    for column in filter(None, labels):
        shared = profile(column).key_set & listed
        is_shared = len(shared) > 1 and 2 * len(shared) > min(len(listed), len(profile(column).key_set))
        is_label = profile(column).is_text or (is_told and column in jobs.columns.values())
        if is_shared and is_label and not shared <= machines_of(jobs, problem.sides.get("Routings")):
            return column
    return None
