"""Of the plans that are nearly the best, the one that differs least from the previous."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import Value
from xlsched.model.replanning import changes
from xlsched.model.replanning.review import Compromise
from xlsched.model.schedule import Schedule
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.objective.aims import aim_of
from xlsched.solvers.job_shop.objective.valuation import Plan
from xlsched.solvers.job_shop.search.anchor import Anchor
from xlsched.solvers.job_shop.search.rounds import Improver
from xlsched.solvers.job_shop.search.steadying import Steadier
from xlsched.solvers.job_shop.solving.lane import rounds_from
from xlsched.solvers.job_shop.solving.replan.easing import for_tardiness, may_ease
from xlsched.solvers.job_shop.solving.replan.replanner import Replanner
from xlsched.solvers.job_shop.solving.replan.weaving import woven
from xlsched.solvers.job_shop.special.anneal import steadying as of_lists
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.job_shop.timetable.records import NONE, Former

LEAST_SECONDS, EFFORT = 0.05, 3e-4
"""A search gains no more after the first, plus the second times the tasks squared."""
SETTING_UP, SHORTEST = 6e-5, 3e-5
"""Seconds for each task: what a search needs before and after, and the least that is of use."""
WARMTH = 0.3
FOR_EASING = 0.25
"""The share of the time that goes to the orders which a maximum does not see."""


class Steadied(NamedTuple):
    """`best` is the least objective that was seen. `calmer` is a plan beyond the limit with far fewer changes."""

    schedule: Schedule
    best: Value
    calmer: Compromise | None = None


def steadied(
    shop: Replanner,
    previous: Schedule,
    outline: Schedule,
    best: Schedule,
    limit_for: Callable[[Value], Value],
) -> Steadied:
    """`outline` is the previous plan with room made for pins."""
    problem, budget = shop.problem, shop.budget
    has_easing = may_ease(problem)
    with budget.limited(budget.remaining * (1 - FOR_EASING * has_easing)):
        found = _steadiest(shop, previous, outline, best, limit_for)
    if not has_easing:
        return found
    schedule = _eased(problem, previous, found.schedule, budget)
    return found._replace(schedule=schedule, best=min(found.best, problem.score(schedule)))


def _eased(problem: JobShop, previous: Schedule, schedule: Schedule, budget: Budget) -> Schedule:
    """With less weighted tardiness, at no more changes and no worse an objective."""
    has_new_work = len(set(previous.operations)) < problem.size
    if not (has_new_work or changes.count_changes(problem, previous, schedule)) or budget.spent():
        return schedule
    tardy = for_tardiness(problem, schedule)
    tardiness = tardy.score(schedule)
    if not tardiness:
        return schedule
    shop = Replanner(tardy, budget)
    start = shop.plan_like(schedule)
    if start is None:
        return schedule
    anchor = Anchor(former_table(shop, previous), start.draft, float(shop.level_of(tardiness)))
    plans = map(shop.valued, steady_drafts(shop, [shop.start_of(start)] * 2, anchor))
    found = [shop.timed(plan) for plan in plans if plan.level < math.inf]

    def rank(candidate: Schedule) -> tuple[int, Value, Value]:
        changed = changes.count_changes(problem, previous, candidate)
        return changed, problem.score(candidate), tardy.score(candidate)

    objective = problem.score(schedule)
    return min([schedule, *(each for each in found if problem.score(each) <= objective)], key=rank)


def _steadiest(
    shop: Replanner,
    previous: Schedule,
    outline: Schedule,
    best: Schedule,
    limit_for: Callable[[Value], Value],
) -> Steadied:
    problem, budget = shop.problem, shop.budget
    near = shop.plan_like(outline)
    options = [_option(shop, previous, near)] if near and near.level < math.inf else []
    options.append(
        Option(best, Compromise(changes.count_changes(problem, previous, best), problem.score(best)))
    )
    first = _fewest_changes(problem, previous, options, limit_for)
    # Without time, the search is spared only if the previous plan can stay.
    if budget.remaining <= SETTING_UP * shop.instance.size and (
        first.schedule is not best or budget.cancel.is_set()
    ):
        return first
    if any(option.compromise == (0, first.best) for option in options) or not (far := shop.plan_like(best)):
        return first
    limit = limit_for(first.best)
    anchor = Anchor(former_table(shop, previous), (near or far).draft, float(shop.level_of(limit)))
    # In one lane new work comes last, and in the other when the best plan has it.
    starts = [shop.start_of(plan or far) for plan in (near, shop.plan_like(woven(outline, best)))]
    # In a very large shop there is time for one search only.
    has_second = budget.remaining > 3 * SETTING_UP * shop.instance.size
    with budget.limited(budget.remaining / (1 + has_second)):
        plans = list(map(shop.valued, steady_drafts(shop, starts, anchor)))
    if not has_second:
        drafts = []
    elif within := [plan for plan in plans if shop.objective_of(plan) <= limit]:
        steadiest = min(
            within, key=lambda plan: changes.count_changes(problem, previous, shop.schedule_of(plan))
        )
        drafts = steady_drafts(shop, [shop.start_of(steadiest)] * 2, anchor)
    else:
        # A few changes are not enough. One lane goes further, and the other comes back from the best plan.
        nearest = min(plans, key=lambda plan: plan.rank)
        drafts = steady_drafts(
            shop, [shop.start_of(nearest), shop.start_of(far)], anchor._replace(is_loose=True)
        )
    plans = [plan for plan in (*plans, *map(shop.valued, drafts)) if plan.level < math.inf]
    options += [_option(shop, previous, plan) for plan in plans]
    return _fewest_changes(problem, previous, options, limit_for)


class Option(NamedTuple):
    schedule: Schedule
    compromise: Compromise


def _option(shop: Replanner, previous: Schedule, plan: Plan) -> Option:
    """Putting early work off may alter the objective, which is otherwise known."""
    schedule = shop.timed(plan)
    objective = shop.problem.score(schedule) if shop.instance.has_early_costs else shop.objective_of(plan)
    return Option(schedule, Compromise(changes.count_changes(shop.problem, previous, schedule), objective))


def _fewest_changes(
    problem: JobShop, previous: Schedule, found: Sequence[Option], limit_for: Callable[[Value], Value]
) -> Steadied:
    """Of equals the cheapest; then, where there is new work, the best by the further goals; then the first."""
    options = [each.compromise for each in found]
    best = min(each.objective for each in options)
    chosen = min(each for each in options if each.objective <= max(best, limit_for(best)))
    calmer = [each for each in options if each.changed < chosen.changed / 2]
    equals = [schedule for schedule, option in found if option == chosen]
    goals = problem.further_goals if len(equals) > 1 and len(set(previous.operations)) < problem.size else ()
    return Steadied(
        min(equals, key=lambda each: [problem.value_of(goal, each) for goal in goals]),
        best,
        min(calmer, key=lambda each: each.objective, default=None),
    )


def former_table(shop: Replanner, previous: Schedule) -> Array:
    """An operation in several loads counts by its first lot."""
    instance = shop.instance
    tasks: dict[int, int] = {}
    for task in shop.following(previous).rows:
        tasks.setdefault(instance.owners[task], task)
    former = Former.table(instance.size, before=NONE)
    rows = changes.first_rows(previous)
    for operation, place in changes.places(shop.problem, previous, rows).items():
        own = former[tasks[operation]]
        own["is_counted"] = True
        own["start"] = round(previous.starts[place.row])
        own["row"] = place.row
        own["machine"] = place.machine
        own["before"] = NONE if place.follows is None else tasks[place.follows]
    return former


def _steadier(shop: Replanner, start: Draft, anchor: Anchor) -> Improver:
    """In a full simple shop each change moves much work, which lists time faster than timelines."""
    instance, objective = shop.instance, shop.problem.objective
    if instance.suits(of_lists.SUPPORT) and not anchor.holds and objective != "change-overs":
        return of_lists.ListSteadier(instance, anchor, shop.budget)
    goal = aim_of(shop.problem, instance, objective).goal
    return Steadier(shop.valuer.layout.with_orders, goal, anchor, start, shop.budget)


def steady_drafts(shop: Replanner, starts: Sequence[Draft], anchor: Anchor) -> list[Draft]:
    """One lane for each start."""
    instance, budget = shop.instance, shop.budget
    steadier = _steadier(shop, starts[0], anchor)
    at_once = len(starts) if budget.repeatable else min(len(starts), budget.workers)
    seconds = max(budget.remaining - SETTING_UP * instance.size / 2, SHORTEST * instance.size) + 1e-3
    seconds = min(seconds, LEAST_SECONDS + EFFORT * instance.size**2)

    seed = budget.seed + 2 * round(1000 * budget.used)
    results = rounds_from(starts, steadier, -math.inf, seconds * at_once / len(starts), seed, budget, WARMTH)
    budget.charge(seconds)
    return [result.draft for result in results]
