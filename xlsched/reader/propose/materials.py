"""Chooses the problems of a book that has bills or stock. One of them gets those."""

from collections.abc import Sequence, Set
from dataclasses import replace

from xlsched.reader.findings import IN_COLUMNS, question
from xlsched.reader.propose.classify import Classified
from xlsched.reader.propose.demand import as_demand
from xlsched.reader.propose.evidence import Candidate
from xlsched.reader.propose.habits import with_habits
from xlsched.reader.propose.keys import could_be_keys
from xlsched.reader.propose.links import with_links
from xlsched.reader.propose.problems import Chosen, choose, left_by, provider_in
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.propose.roles import materials
from xlsched.reader.propose.roles.routings import as_routings
from xlsched.reader.tables.profile import profile

KEYS = ("Product", "Component", "Item", "Job")


def choose_with_materials(tables: Sequence[Classified]) -> Chosen:
    """Stock alone changes no plan: it takes a bill, or a demand."""
    sides = [own for each in tables if (own := materials.read(each.table, each.as_list))]
    items = _names_in(sides)
    others = [each for each in tables if not any(_is_only(side, each) for side in sides)]
    has_stock = any(side.role == "Items" for side in sides)
    listed = (each.as_list for each in others if has_stock or each.table.given_role == "Demand")
    demands = [own for each in listed if (own := as_demand(each, items))]
    if not (demands or any(side.role == "Materials" for side in sides)):
        return choose(tables)
    others = [each for each in others if all(each.table is not own.table for own in demands)]
    routings = _routings_for(items | _names_in(demands), others)
    aside = {own.table for own in (*sides, *filter(None, [routings]))}
    chosen = choose(others, aside, needs_one=not demands)
    if not (demands or any(each.jobs for each in chosen.problems)):
        routings, chosen = None, choose(others, {own.table for own in sides})
    host = _host(chosen.problems, items)
    if host is None and not demands:
        return choose(tables)
    problems = [each for each in chosen.problems if each is not host]
    if host is None:
        host = Proposal(demands[0].table.sheet, demands.pop(0))
    host = _with_routings(host, routings)
    for side in (*sides, *(replace(with_habits(each), role="Demand") for each in demands)):
        host = host.with_side(side, side.reason)
    # A list of items may give each one's Family too.
    details = [each for each in left_by([replace(host, sides=[])], others) if each.table in aside]
    details = [each for each in details if not routings or each.table is not routings.table]
    more = left_by([*problems, host], others) if host.jobs and host.jobs.is_demand else []
    return Chosen([*problems, *with_links([host], [*details, *more])], chosen.messages)


def _is_only(side: Candidate, classified: Classified) -> bool:
    """Whether the table is that side, and says nothing of the work as well."""
    says_more = side.role == "Items" and classified.as_list.has_any("Machine", "Route", "Family", "Size")
    return side.table is classified.table and not says_more


def _names_in(tables: Sequence[Candidate]) -> set[str]:
    return {
        key
        for own in tables
        for name in KEYS
        if (column := own.filled(name))
        for key in profile(column).key_set
    }


def _routings_for(items: Set[str], tables: Sequence[Classified]) -> Candidate | None:
    """The table of steps that names the most of these items."""
    best, most = None, 0
    for provider in filter(None, map(provider_in, tables)):
        if provider.role == "Routings":
            return provider
        for key in could_be_keys(provider) if provider.has_any("Machine") else ():
            if (count := len(profile(key).key_set & items)) > most:
                reason = f"its {key.mention} names the items"
                best, most = replace(as_routings(provider, key), reason=reason), count
    return best


def _host(problems: Sequence[Proposal], items: Set[str]) -> Proposal | None:
    """Two problems would each have the stock to themselves."""
    solvable = [each for each in problems if each.jobs]
    if len(solvable) > 1:
        solvable = [each for each in solvable if each.jobs and _names_in([each.jobs]) & items]
    return solvable[0] if len(solvable) == 1 else None


def _with_routings(problem: Proposal, routings: Candidate | None) -> Proposal:
    if joined := next((each for each in problem.joined if each.role == "Routings"), None):
        text = f"{joined.table.name} gives a product's work in one row, from which no new orders can be made."
        remedy = (
            "Give it a row for each step, with Product, Step, Machine and its time. "
            f"Or set the sheets of materials to ignore {IN_COLUMNS}."
        )
        return problem.saying(question(text, remedy, place=joined.table.corner))
    if routings is None or problem.side("Routings"):
        return problem
    return problem.with_side(routings, routings.reason)
