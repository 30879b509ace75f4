"""Gives each problem the tables that describe the shop: calendar, change-overs and downtime."""

from collections.abc import Sequence
from functools import reduce

from xlsched.reader.build.names import helpers_of, is_among, listed_on, machines_of
from xlsched.reader.propose.classify import Classified, lacks_columns
from xlsched.reader.propose.evidence import SURE, Candidate, Role
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.propose.roles.side_table import is_declared
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column
from xlsched.schema import parts, words


def with_sides(problems: Sequence[Proposal], tables: Sequence[Classified]) -> list[Proposal]:
    """`tables` are those that are no part of a problem yet."""
    calendars = [_with_or_without_owners(each, problems) for each in _ranked("Calendar", tables, SURE)[:1]]
    taken = {each.table for each in calendars}
    holidays = [each for each in _ranked("Holidays", tables, 0) if each.table not in taken]
    downtimes = [each for each in _ranked("Downtime", tables, SURE) if each.table not in taken]
    setups, result = _ranked("Setups", tables, 0), []
    for problem in problems:
        if problem.jobs:
            problem = next(filter(None, (_with_setups(problem, each) for each in setups)), problem)
            problem = reduce(Proposal.with_side, (*calendars, *holidays, *downtimes), problem)
        result.append(problem)
    return result


def _with_or_without_owners(calendar: Candidate, problems: Sequence[Proposal]) -> Candidate:
    """A Name may as well be that of a shift or a holiday, and a Shift matters only if a resource has one."""
    resources = [side for problem in problems for side in problem.sides if side.role == "Resources"]
    has_calendars = any(side.filled("Calendar") for side in resources)
    column = calendar.filled("Name")
    if not has_calendars:
        calendar = calendar.without("Shift")
    if column is None or column.given or "Machine" in column.concepts or has_calendars:
        return calendar
    work = [frame for problem in problems if problem.jobs for frame in problem.work]
    names = machines_of(*work).union(helpers_of(*work), *(listed_on(each.frame) for each in resources))
    own = profile(column)
    # Beside the plant's own rows, a misspelt name must not give its leave to everyone.
    may_be_slip = not own.is_complete and (
        resources or any(words.nearest(name, names, 0.65) for name in own.key_set)
    )
    return (
        calendar
        if may_be_slip or any(is_among(name, names) for name in own.key_set)
        else calendar.without("Name")
    )


def _ranked(role: Role, tables: Sequence[Classified], least: int) -> list[Candidate]:
    """A hidden table counts only under the role's own name."""
    found = [best for each in tables if (best := each.best(role)) and best.score >= least and best.size]
    shown = [each for each in found if not each.table.grid.is_hidden or is_declared(role, each.table)]
    return sorted(shown, key=lambda each: (each.table.sheet.casefold() != role.casefold(), -each.score))


def _with_setups(problem: Proposal, setups: Candidate) -> Proposal | None:
    """Its From and To are the values of one of the jobs' columns, which is then their Family."""
    jobs, declared = problem.frame, is_declared("Setups", setups.table)
    listed = set().union(
        *(profile(own).key_set for name in ("From", "To") if (own := setups.frame.filled(name)))
    )
    families = next(filter(None, (each.filled("Family") for each in problem.work)), None)
    by = setups.filled("By")
    traits = [column for name in profile(by).key_set if (column := jobs.called(name))] if by else []
    if by and (traits or by.given):
        for trait in (each for each in traits if each in jobs.others):
            problem = problem.reading(trait.head, lambda own, column: own.with_part(column, parts.TRAIT))
        return problem.with_side(setups, f"{by.mention} names columns of the jobs")
    # A By that names no column at all is something else, such as who does it.
    setups = setups.without("By")
    if families and (declared or profile(families).key_set & listed):
        return problem.with_side(setups, f"its From and To are values of {families.mention}")
    column = None if families else _families(problem, setups, listed - {"*"})
    if column is None:
        return problem.with_side(setups) if declared and lacks_columns(setups) else None
    problem = problem.reading(column.head, lambda own, column: own.also_as("Family", column))
    return problem.with_side(setups, f"its From and To are values of {column.mention}")


def _families(problem: Proposal, setups: Candidate, listed: set[str]) -> Column | None:
    jobs = problem.frame
    # A table between jobs, or between numbers, may hold anything, unless a word says what.
    is_told = setups.score >= SURE
    spare = [column for column in jobs.others if not column.is_ignored]
    for column in filter(None, (jobs.filled("Product"), *spare, jobs.filled("Job") if is_told else None)):
        shared = profile(column).key_set & listed
        is_shared = len(shared) > 1 and 2 * len(shared) > min(len(listed), len(profile(column).key_set))
        is_label = profile(column).is_text or (is_told and column in jobs.columns.values())
        if is_shared and is_label and not shared <= machines_of(*problem.work):
            return column
    return None
