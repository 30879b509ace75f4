"""Gives each problem the tables that list its machines, people and tools."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace

from xlsched.model.messages import IN_COLUMNS, Message
from xlsched.reader.build.names import helpers_of, is_among, listed_on, machines_of
from xlsched.reader.findings import question
from xlsched.reader.mapping import Layout
from xlsched.reader.propose.classify import Classified
from xlsched.reader.propose.evidence import FAIR, WORK_ROLES, Candidate, Evidence
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.propose.roles.resources import is_surely_meant, name_columns
from xlsched.reader.propose.roles.side_table import is_declared
from xlsched.reader.tables.naming import TIMES
from xlsched.reader.tables.profile import profile
from xlsched.reader.values.headers import Certainty
from xlsched.reader.values.text import key_of
from xlsched.schema import parts
from xlsched.schema.job_shop.staffing import wants_in


def with_resources(problem: Proposal, tables: Sequence[Classified]) -> Proposal:
    for each in tables if problem.jobs else ():
        listed = each.best("Resources") or _as_groups(each.as_list)
        is_shown = not each.table.grid.is_hidden or is_surely_meant(each.table)
        if listed and listed.score >= FAIR and is_shown:
            problem = _served_by(problem, listed)
    return _by_hand(problem) if problem.jobs else problem


def _as_groups(listed: Candidate) -> Candidate | None:
    """A list of machines that has nothing but a further column of names, which may be their groups."""
    names = listed.filled("Machine")
    if names is None or listed.table.given_role or profile(names).repeats or listed.has_any(*TIMES, "Due"):
        return None
    evidence = [Evidence(FAIR, "it describes the machines that the jobs name")]
    return Candidate("Resources", listed.table, evidence, Match({"Name": names}, {"Name": Certainty.NAME}))


def _served_by(problem: Proposal, resources: Candidate) -> Proposal:
    """If the table lists some of its names, under whichever of its columns; or its ovens; or the rates that it lacks."""
    table, frame = resources.table, problem.frame
    if not resources.size or "Name" not in resources.columns:
        return problem.with_side(resources) if resources.size and is_surely_meant(table) else problem
    names = machines_of(*problem.work) | helpers_of(*problem.work)
    if (
        resources.parts
        and not any(names & {key_of(column.header)} for column in resources.parts)
        and _has_machines(problem)
    ):
        resources = replace(resources, layout=Layout.LIST, parts={}) if not _is_said(resources) else resources
    resources = _with_groups(resources, names or _asked_for(problem, resources))
    if not (
        is_surely_meant(table)
        or resources.parts
        or any(map(resources.filled, set(resources.columns) - {"Name"}))
    ):
        return problem
    others = name_columns(table, resources.match, is_declared=is_declared("Resources", table))
    for column in (resources.columns["Name"], *others):
        named = resources.with_column("Name", column, Certainty.NAME)
        problem = _with_machines_among(problem, named)
        names = machines_of(*problem.work) | helpers_of(*problem.work)
        if any(is_among(name, listed_on(named.frame)) for name in names):
            return problem.with_side(named).saying(*_doubt_work_by_hand(problem, named))
    has_ovens = (
        resources.has_any("Oven capacity", "Capacity") and frame.has_any("Size", "Weight") and not names
    )
    has_rates = resources.has_any("Rate", "Time per unit") and not frame.has_any(*TIMES) and not names
    is_meant = is_surely_meant(table) or has_rates or (has_ovens and is_declared("Resources", table))
    return problem.with_side(resources) if is_meant else problem


def _doubt_work_by_hand(problem: Proposal, people: Candidate) -> Iterator[Message]:
    """People whose skills are named like the steps' machines would take those machines' place."""
    machines = problem.work[-1].filled("Machine")
    is_staff = "person" in people.columns["Name"].concepts
    if machines is None or not is_staff or machines.is_said or "Machine" not in machines.concepts:
        return
    is_skill = profile(machines).key_set <= listed_on(people.frame) - profile(people.columns["Name"]).key_set
    if is_skill and profile(machines).names_machines and not helpers_of(*problem.work):
        text = (
            f"The names under {machines.mention} are skills on {people.table.name}. They may be machines too."
        )
        remedy = "If they are, list them under Name on a sheet Resources, and copy that column as Operator."
        remedy += f" If the work is done by hand, choose Machine {IN_COLUMNS}."
        yield question(text, remedy, machines)


def _is_said(resources: Candidate) -> bool:
    return any(column.given for column in resources.parts)


def _has_machines(problem: Proposal) -> bool:
    """Beyond doubt."""
    return any(
        each.is_sure("Machine") or each.has_any("Route")
        for each in problem.candidates
        if each.role in WORK_ROLES
    )


def _asked_for(problem: Proposal, resources: Candidate) -> set[str]:
    """Of work that names no machines: the values that one of its columns shares with one of the list's."""
    theirs = [profile(column).key_set for column in resources.spare if profile(column).is_text]
    ours = (profile(column).key_set for column in problem.work[-1].others if profile(column).is_text)
    return next((names for names in ours if any(names <= listed for listed in theirs)), set())


def _with_groups(resources: Candidate, names: Set[str]) -> Candidate:
    """A column that holds the names which the steps ask for gives its rows' groups."""
    if resources.has_any("Group") or resources.parts:
        return resources
    unlisted = names - listed_on(resources.frame)
    for column in resources.spare:
        if (
            not column.given
            and profile(column).is_text
            and unlisted
            and unlisted <= listed_on(resources.with_column("Group", column).frame)
        ):
            return resources.with_column("Group", column)
    return resources


def _with_machines_among(problem: Proposal, resources: Candidate) -> Proposal:
    """Steps may ask for a capability or a skill, under any header. Where they name one of the list too, that counts."""
    if _has_machines(problem):
        return problem
    listed, host = listed_on(resources.frame), problem.side("Routings") or problem.jobs
    assert host
    guessed = host.filled("Machine")
    texts = [each for each in (guessed, *host.spare) if each and not each.given and profile(each).is_text]
    naming = [each for each in texts if profile(each).key_set <= listed]
    whole = next((each for each in naming if profile(each).is_complete), None)
    if whole is None:
        return problem
    problem = problem.reading(whole.head, lambda own, column: own.with_column("Machine", column))
    for fixed in [each for each in naming if not profile(each).is_complete][:1]:
        problem = problem.reading(fixed.head, lambda own, column: own.with_part(column, parts.FIXED_MACHINE))
    return problem


def _by_hand(problem: Proposal) -> Proposal:
    """With people and no machines, the people are the resources."""
    work = problem.work[-1]
    people = work.filled("Operator")
    if (
        people is None
        or any(each.has_any("Machine", "Route") for each in problem.work)
        or not profile(people).is_complete
    ):
        return problem
    if any(len(wants) != 1 or wants[0].amount > 1 for wants in map(wants_in, profile(people).key_set)):
        return problem
    return problem.reading(people.head, lambda own, column: own.with_column("Machine", column))
