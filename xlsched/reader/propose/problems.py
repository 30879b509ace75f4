"""Chooses the tables that are problems, once orders and matrices have found their partners."""

from collections.abc import Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import IN_COLUMNS, Message, listing
from xlsched.reader.findings import question
from xlsched.reader.propose import matrices, orders, refusals
from xlsched.reader.propose.classify import Classified
from xlsched.reader.propose.evidence import PLAUSIBLE, STRONG, SURE, Candidate, declared_kind
from xlsched.reader.propose.keys import names_jobs
from xlsched.reader.propose.links import with_links
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.propose.roles.side_table import is_declared
from xlsched.reader.tables.naming import TIMES
from xlsched.reader.tables.profile import count_distinct, profile, rows_of
from xlsched.reader.tables.table import Table
from xlsched.reader.values.headers import Certainty
from xlsched.schema.side_sheets import SIDE_SHEETS


class Chosen(NamedTuple):
    problems: list[Proposal]
    messages: list[Message]


def choose(
    tables: Sequence[Classified], aside: Set[Table] = frozenset(), *, needs_one: bool = True
) -> Chosen:
    """The readings that explain two tables at once come first, so that neither is solved alone.

    The tables `aside` may serve a problem, but are none.
    """
    described = {each.table for each in tables if len(tables) > 1 and _describes_shop(each)} | aside
    free = [each for each in tables if each.table not in described and not each.table.grid.is_hidden]
    problems = list(matrices.paired(free))
    free = left_by(problems, free)
    problems += _orders_with_routings(free, left_by(problems, tables))
    free = left_by(problems, free)
    problems += _orders_with_one_route(free, left_by(problems, tables))
    problems += _orders_with_rates(left_by(problems, free), left_by(problems, tables))
    free = left_by(problems, free)
    problems += _standing_alone(free, problems)
    messages: list[Message] = []
    if needs_one and not problems:
        problems, messages = _for_want_of_better(free, tables)
    problems = _doubting_those_apart(_one_to_a_sheet(problems))
    return Chosen(
        with_links(problems, [_with_family(each, tables) for each in left_by(problems, free)]), messages
    )


def _with_family(classified: Classified, tables: Sequence[Classified]) -> Classified:
    """A list of products may have the column that the change-overs go by."""
    listed = classified.as_list
    setups = (
        own
        for each in tables
        if each is not classified and (own := each.best("Setups")) and own.filled("From")
    )
    for names in (
        profile(own.columns["From"]).key_set
        for own in setups
        if listed.owner and not listed.has_any("Family")
    ):
        for column in (
            each for each in listed.spare if profile(each).is_text and len(profile(each).key_set & names) > 1
        ):
            return classified._replace(
                candidates=[*classified.candidates[:-1], listed.with_column("Family", column)]
            )
    return classified


def left_by(problems: Sequence[Proposal], tables: Sequence[Classified]) -> list[Classified]:
    """The tables that none of the problems uses."""
    used = {table for problem in problems for table in problem.tables}
    return [each for each in tables if each.table not in used]


def _describes_shop(classified: Classified) -> bool:
    best = classified.candidates[0]
    if any(is_declared(role, classified.table) and classified.best(role) for role in SIDE_SHEETS):  # type: ignore[arg-type]
        return True
    return (
        best.role in ("Calendar", "Holidays", "Setups", "Downtime")
        and best.score >= SURE
        and classified.score("Jobs") < SURE
    )


def provider_in(classified: Classified) -> Candidate | None:
    """The table as something that orders can draw on."""
    declared, work = classified.best("Routings"), classified.best("Jobs")
    if declared and ("Machine" in declared.columns or not work):
        return declared if declared.size else None
    if work is None or not work.size or work.score < -STRONG or (declared_kind(work.table) and not declared):
        return None
    jobs = work.filled("Job")
    is_own = not declared and (
        work.table.given_role == "Jobs" or work.filled("Due") or (jobs and names_jobs(jobs))
    )
    return None if is_own else work


def _orders_with_routings(free: Sequence[Classified], every: Sequence[Classified]) -> list[Proposal]:
    providers = list(filter(None, map(provider_in, every)))
    links = [link for each in free if providers and (link := _link_from(each, providers))]
    # A table is orders or routings, not both.
    drawn_on = {link.routings.table for link in links}
    links = [link for link in links if link.orders.table not in drawn_on or _has_jobs(link.orders)]
    # A bare list of products, which may be the stock, yields to one that names jobs or dates.
    sure = [link for link in links if _has_jobs(link.orders) or link.orders.has_any("Due")]
    return [orders.with_routings(link) for link in sure or links]


def _doubting_those_apart(problems: Sequence[Proposal]) -> list[Proposal]:
    """Planned apart, two lists would each have the same machines, or the same orders, to themselves."""
    unsaid = [each.jobs.table for each in problems if each.jobs and not _is_meant_alone(each.jobs.table)]
    shared = _shared_by(problems) if unsaid and len(problems) > 1 else None
    if shared is None:
        return list(problems)
    text = f"{listing(each.name for each in problems)} have {shared}, but each is planned alone."
    remedy = f"Put all rows on one sheet; or, if they are apart, choose Jobs for each {IN_COLUMNS}."
    return [each.saying(question(text, remedy, *unsaid)) for each in problems]


def _is_meant_alone(table: Table) -> bool:
    return bool(table.given_role or table.preamble.settings)


def _shared_by(problems: Sequence[Proposal]) -> str | None:
    routings = [own.table for each in problems for own in each.candidates if own.role == "Routings"]
    if len(routings) == len(problems) and len(set(routings)) == 1:
        return "the same routings"
    lists = [each.jobs for each in problems if each.jobs and not each.jobs.has_any("Machine", "Route")]
    numbered = [
        (own.columns["Job"], own.columns["Step"]) for own in lists if own.filled("Job") and own.filled("Step")
    ]
    steps = {step for columns in numbered for step in rows_of(*columns)}
    is_each_once = len(steps) == sum(count_distinct(*columns) for columns in numbered)
    orders = {job for job, _ in steps}
    if is_each_once and len(orders) < sum(count_distinct(jobs) for jobs, _ in numbered):
        return "steps of the same orders, perhaps for a Machine each"
    return None


def _link_from(classified: Classified, providers: Sequence[Candidate]) -> orders.Link | None:
    work = classified.best("Jobs")
    if work is None or work.score < SURE:
        return orders.best_link(classified.as_list, providers)
    if not work.has_any("Product"):
        return None
    is_timed = work.match.certainty.get("Time") == Certainty.NAME and not work.has_any("Quantity")
    if is_timed or work.has_any("Machine", "Route", "Size"):
        # It has ways of its own, so only a sheet named Routings serves the rows that have none.
        return orders.best_link(work, [each for each in providers if each.role == "Routings"])
    return orders.best_link(classified.as_list, providers)


def _untimed_orders(free: Sequence[Classified]) -> list[Candidate]:
    return [
        each.as_list
        for each in free
        if _has_jobs(each.as_list) and each.score("Jobs") < SURE and each.table.size
    ]


def _orders_with_one_route(free: Sequence[Classified], every: Sequence[Classified]) -> list[Proposal]:
    routes = [
        work for each in every if (work := each.best("Routings") or each.best("Jobs")) and not work.is_matrix
    ]
    found = (orders.with_one_route(listed, route) for listed in _untimed_orders(free) for route in routes)
    problems = list(filter(None, found))
    # Several such routes may be those of several products.
    return problems if len(problems) == 1 else []


def _orders_with_rates(free: Sequence[Classified], every: Sequence[Classified]) -> list[Proposal]:
    rated = [
        own for each in every if (own := each.best("Resources")) and own.has_any("Rate", "Time per unit")
    ]
    return list(
        filter(
            None,
            (
                orders.with_rates(listed, machines)
                for machines in rated[:1]
                for listed in _untimed_orders(free)
            ),
        )
    )


def _has_jobs(listed: Candidate) -> bool:
    jobs = listed.filled("Job")
    return listed.table.given_role == "Jobs" or bool(jobs and names_jobs(jobs))


def _standing_alone(free: Sequence[Classified], linked: Sequence[Proposal]) -> list[Proposal]:
    sure = [each for each in free if each.score("Jobs") >= SURE]
    sure = [each for each in sure if not _serves_resources(each, linked)]
    every = [
        *(work for each in sure if (work := each.best("Jobs"))),
        *(each.jobs for each in linked if each.jobs),
    ]
    sure = [each for each, work in zip(sure, every) if not _is_about_others(work, every)]
    works = [work for each in sure if (work := each.best("Jobs"))]
    strong = [
        *(work for work in works if work.score > SURE and _has_steps(work)),
        *(each.jobs for each in linked if each.jobs),
    ]
    # A guess is never a second problem.
    has_sure = bool(linked) or not all(map(_is_guess, works))
    problems = [
        _problem(each)
        for each, work in zip(sure, works)
        if not (_only_describes(work, strong) or (has_sure and _is_guess(work)))
    ]
    keyed = {column.key_to[0].casefold() for each in free for column in each.table.columns if column.key_to}
    for each in free:
        is_meant = each.table.given_role == "Jobs" or (declared_kind(each.table) and each.table.number <= 1)
        if is_meant and each.score("Jobs") < SURE:
            if each.score("Jobs") >= PLAUSIBLE:
                problems.append(_problem(each))
            elif each.table.name.casefold() in keyed:
                problems.append(Proposal(each.table.sheet, replace(each.as_list, role="Jobs")))
            else:
                problems.append(_refused(each, refusals.explained(each)))
    return problems


def _serves_resources(classified: Classified, linked: Sequence[Proposal]) -> bool:
    """A list of machines with their rates is no work."""
    return bool(linked and classified.best("Resources") and not classified.as_list.is_sure("Job"))


def _is_about_others(work: Candidate, others: Sequence[Candidate]) -> bool:
    """It names no jobs, but the machines or the products of a table that does."""
    if work.is_sure("Job") or work.is_matrix or work.table.given_role or declared_kind(work.table):
        return False
    pairs = (
        (work.filled(name), other.filled(name))
        for other in others[:50]
        if other.is_sure("Job")
        for name in ("Machine", "Product")
    )
    return any(ours and theirs and profile(ours).key_set & profile(theirs).key_set for ours, theirs in pairs)


def _is_guess(work: Candidate) -> bool:
    if work.table.given_role or declared_kind(work.table):
        return False
    if work.is_matrix:
        return any(message.about for message in work.messages) or (
            not (work.is_sure("Job") and names_jobs(work.columns["Job"])) and work.score <= SURE
        )
    return not any(map(work.is_sure, TIMES)) and not work.has_any("Route")


def _has_steps(work: Candidate) -> bool:
    return work.has_any("Machine", "Route")


def _only_describes(work: Candidate, others: Sequence[Candidate]) -> bool:
    """A bare block of numbers, or a list with total hours, for jobs whose work another table gives."""
    jobs, time = work.filled("Job"), work.filled("Time")
    is_bare = work.is_matrix and work.score == SURE
    is_summary = (
        time
        and not _has_steps(work)
        and ("total" in time.concepts or work.match.certainty["Time"] < Certainty.ALL_WORDS)
    )
    if not jobs or not (is_bare or is_summary) or declared_kind(work.table) or work.table.given_role:
        return False
    theirs = (other.filled("Job") for other in others[:50] if other is not work)
    return any(
        column and 2 * len(profile(jobs).key_set & profile(column).key_set) > work.size for column in theirs
    )


def _problem(classified: Classified) -> Proposal:
    best, *rivals = [each for each in classified.candidates if each.role == "Jobs"]
    if rivals and rivals[0].score == best.score:
        return _refused(classified, refusals.two_readings(best, rivals[0]))
    return Proposal(best.table.sheet, best)


def _refused(classified: Classified, why: Message) -> Proposal:
    return Proposal(classified.table.sheet, None, messages=[why], refused=classified.as_list)


def _for_want_of_better(free: Sequence[Classified], every: Sequence[Classified]) -> Chosen:
    best = max((each.score("Jobs") for each in free), default=0)
    rivals = [each for each in free if each.score("Jobs") == best >= PLAUSIBLE]
    if len(rivals) > 1:
        return Chosen([], [refusals.two_tables([each.candidates[0] for each in rivals])])
    if rivals:
        return Chosen([_problem(rivals[0])], [])
    likeliest = refusals.likeliest(
        free or [each for each in every if each.best("Routings") and each.table.size]
    )
    return Chosen([_refused(likeliest, refusals.explained(likeliest))] if likeliest else [], [])


def _one_to_a_sheet(problems: Sequence[Proposal]) -> list[Proposal]:
    """One sheet is one problem: the one that explains the most tables, and is the surest."""

    def rank(problem: Proposal) -> tuple[bool, int, int]:
        return problem.jobs is not None, len(set(problem.tables)), problem.jobs.score if problem.jobs else 0

    best: dict[str, Proposal] = {}
    for problem in problems:
        best[problem.name] = max(best.get(problem.name, problem), problem, key=rank)
    return list(best.values())
