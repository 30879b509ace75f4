"""Chooses the tables that are problems, once orders and matrices have found their partners."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.messages import Message
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.classify import Classified
from xlsched.reader.classify.evidence import PLAUSIBLE, STRONG, SURE, Candidate, Hints, declared_kind
from xlsched.reader.classify.habits import tidied
from xlsched.reader.classify.profile import profile
from xlsched.reader.classify.roles.side_table import is_declared
from xlsched.reader.link import details, matrices, orders, refusals
from xlsched.reader.link.keys import names_jobs
from xlsched.reader.link.reading import ProblemReading, Source
from xlsched.schema.side_sheets import SIDE_SHEETS


class Chosen(NamedTuple):
    problems: list[ProblemReading]
    messages: list[Message]


def choose(tables: Sequence[Classified], hints: Hints) -> Chosen:
    """The readings that explain two tables at once come first, so that neither is solved alone."""
    described = {each.table for each in tables if len(tables) > 1 and _describes_shop(each)}
    free = [each for each in tables if each.table not in described and not each.table.grid.is_hidden]
    problems = list(matrices.paired(free, hints))
    free = left_by(problems, free)
    problems += _orders_with_routings(free, left_by(problems, tables))
    free = left_by(problems, free)
    problems += _orders_with_speeds(
        [*free, *(each for each in tables if each.table in described and each.best("Resources"))]
    )
    free = left_by(problems, free)
    problems += _standing_alone(free, problems)
    messages: list[Message] = []
    if not problems:
        problems, messages = _for_want_of_better(free)
    problems = _one_to_a_sheet(problems)
    return Chosen(_with_details(problems, left_by(problems, free)), messages)


def left_by(problems: Sequence[ProblemReading], tables: Sequence[Classified]) -> list[Classified]:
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


def _provider(classified: Classified) -> Candidate | None:
    """The table as something that orders can draw on."""
    declared, work = classified.best("Routings"), classified.best("Jobs")
    if declared and ("Machine" in declared.columns or not work):
        return declared if declared.size or declared.messages else None
    if work is None or not work.size or work.score < -STRONG or (declared_kind(work.table) and not declared):
        return None
    jobs = work.filled("Job")
    is_own = not declared and (
        work.table.given_role == "Jobs" or work.filled("Due") or (jobs and names_jobs(jobs))
    )
    return None if is_own else work


def _orders_with_routings(free: Sequence[Classified], every: Sequence[Classified]) -> list[ProblemReading]:
    providers = list(filter(None, map(_provider, every)))
    links = [link for each in free if providers and (link := _link_from(each, providers))]
    # A table is orders or routings, not both.
    drawn_on = {link.routings.table for link in links}
    links = [link for link in links if link.orders.table not in drawn_on or _has_jobs(link.orders)]
    # A bare list of products, which may be the stock, yields to one that names jobs or dates.
    sure = [link for link in links if _has_jobs(link.orders) or link.orders.has_any("Due")]
    return [orders.with_routings(link) for link in sure or links]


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


def _orders_with_speeds(free: Sequence[Classified]) -> list[ProblemReading]:
    lists = [each.as_list for each in free if each.as_list.filled("Machine")]
    speeds = [each for each in lists if not _has_jobs(each) and {"Rate", "Time per unit"} & set(each.columns)]
    found = (
        orders.with_speeds(each, machines)
        for machines in speeds[:1]
        for each in lists
        if each is not machines
    )
    return list(filter(None, found))


def _has_jobs(listed: Candidate) -> bool:
    jobs = listed.filled("Job")
    return listed.table.given_role == "Jobs" or bool(jobs and names_jobs(jobs))


def _standing_alone(free: Sequence[Classified], linked: Sequence[ProblemReading]) -> list[ProblemReading]:
    sure = [each for each in free if each.score("Jobs") >= SURE]
    works = [work for each in sure if (work := each.best("Jobs"))]
    strong = [
        *(work for work in works if work.score > SURE and _has_steps(work)),
        *(each.jobs for each in linked if each.jobs),
    ]
    problems = [_problem(each) for each, work in zip(sure, works) if not _only_describes(work, strong)]
    for each in free:
        is_meant = each.table.given_role == "Jobs" or (declared_kind(each.table) and each.table.number <= 1)
        if is_meant and each.score("Jobs") < SURE:
            problems.append(
                _problem(each)
                if each.score("Jobs") >= PLAUSIBLE
                else _refused(each, refusals.explained(each))
            )
    return problems


def _has_steps(work: Candidate) -> bool:
    return work.has_any("Machine", "Route")


def _only_describes(work: Candidate, others: Sequence[Candidate]) -> bool:
    """A bare block of numbers, or a list with total hours, for jobs whose work another table gives."""
    jobs, time = work.filled("Job"), work.filled("Time")
    is_bare = work.layout and work.score == SURE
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


def _problem(classified: Classified) -> ProblemReading:
    best, *rivals = [each for each in classified.candidates if each.role == "Jobs"]
    if rivals and rivals[0].score == best.score:
        return _refused(classified, refusals.two_readings(best, rivals[0]))
    jobs = tidied(best)
    return ProblemReading(best.table.sheet, jobs, [Source(jobs, "Jobs")])


def _refused(classified: Classified, why: Message) -> ProblemReading:
    return ProblemReading(classified.table.sheet, None, [Source(classified.as_list, "")], messages=[why])


def _for_want_of_better(free: Sequence[Classified]) -> Chosen:
    best = max((each.score("Jobs") for each in free), default=0)
    rivals = [each for each in free if each.score("Jobs") == best >= PLAUSIBLE]
    if len(rivals) > 1:
        return Chosen([], [refusals.two_tables([each.candidates[0] for each in rivals])])
    if rivals:
        return Chosen([_problem(rivals[0])], [])
    likeliest = refusals.likeliest(free)
    return Chosen([_refused(likeliest, refusals.explained(likeliest))] if likeliest else [], [])


def _one_to_a_sheet(problems: Sequence[ProblemReading]) -> list[ProblemReading]:
    """One sheet is one problem: the one that explains the most tables, and is the surest."""

    def rank(problem: ProblemReading) -> tuple[bool, int, int]:
        return problem.jobs is not None, len(set(problem.tables)), problem.jobs.score if problem.jobs else 0

    best: dict[str, ProblemReading] = {}
    for problem in problems:
        best[problem.name] = max(best.get(problem.name, problem), problem, key=rank)
    return list(best.values())


def _with_details(problems: list[ProblemReading], left: Sequence[Classified]) -> list[ProblemReading]:
    """A table that would fit several problems is joined to the one on its sheet, or to none."""
    places = {problem.name: place for place, problem in enumerate(problems)}
    for each in left:
        listed = each.as_list
        is_work = each.score("Jobs") >= SURE and _has_steps(listed)
        if (
            is_work
            or not listed.size
            or each.table.given_role not in (None, "Details")
            or set(listed.columns) <= {"Job"}
        ):
            continue
        near = [places[each.table.sheet]] if each.table.sheet in places else range(len(problems))
        fits = {
            place: found
            for place in near
            if (found := details.joined(problems[place], listed, is_only_problem=len(near) == 1))
        }
        if len(fits) == 1:
            ((place, problem),) = fits.items()
            problems = [*problems[:place], problem, *problems[place + 1 :]]
    return problems
