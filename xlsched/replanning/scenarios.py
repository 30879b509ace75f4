"""Solves a base and its scenarios from one another's plans, so that what differs comes from the scenarios alone."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime

from xlsched.model.budget import Budget
from xlsched.model.numbers import ratio
from xlsched.model.replanning.review import Variant
from xlsched.model.schedule import Schedule
from xlsched.replanning.comparing import Ending, endings, order_moves
from xlsched.replanning.matching import translated, with_same_starts
from xlsched.replanning.planner import Planner
from xlsched.solvers.job_shop.solving import replan

ROUNDS, FIRST_SHARE = 3, 0.55
"""How often each is searched from the other; and the share of the base's time that comes before that."""
WARMTH = 0.5
MOST_EXCHANGES = 20


def plan_together(base: Planner, scenarios: Sequence[Planner], budget: Budget, shown: Planner | None) -> None:
    """Without the quotes. Once the user has stopped the run, only the base and the one that is `shown` get a plan."""

    def going_on(planners: Sequence[Planner]) -> Iterator[Planner]:
        return (each for each in planners if each is shown or not budget.cancel.is_set())

    base.search(base.for_search * (FIRST_SHARE if scenarios else 1))
    differing = [each for each in scenarios if each.core != base.core or not base.solution.schedule]
    for _ in range(ROUNDS):
        before = [each.objective for each in (base, *differing)]
        for scenario in going_on(differing):
            scenario.search(scenario.for_search / ROUNDS, _for(scenario, base), WARMTH)
            _exchange(base, [scenario], budget)
            base.search(
                base.for_search * (1 - FIRST_SHARE) / ROUNDS / len(differing), _for(base, scenario), WARMTH
            )
        _exchange(base, differing, budget)
        if budget.cancel.is_set() or before == [each.objective for each in (base, *differing)]:
            break
    for scenario in scenarios:
        scenario.solution = scenario.solution if scenario in differing else base.solution
    base.steady()
    for scenario in going_on(scenarios) if base.best is not None else ():
        scenario.steady(min(_fitting(scenario, base, budget), key=scenario.core.score, default=None))
    if base.best is not None:
        _exchange(base, scenarios, budget, as_they_are=True)


def _for(target: Planner, source: Planner) -> Schedule | None:
    schedule = source.solution.schedule
    return schedule and translated(schedule, source.core, target.core)


def _exchange(
    base: Planner, scenarios: Sequence[Planner], budget: Budget, *, as_they_are: bool = False
) -> None:
    """Until none has a better plan for the other. So a relaxation is never worse, nor a restriction better."""
    pairs = [pair for scenario in scenarios for pair in ((base, scenario), (scenario, base))]
    for _ in range(MOST_EXCHANGES):
        has_gained = False
        for target, source in pairs:
            if budget.cancel.is_set():
                return
            if target.solution.status in ("feasible", "error") and target.core.size:
                plans = _fitting(target, source, budget, as_it_is=as_they_are and target is base)
                has_gained |= any([target.offer(plan) for plan in plans])  # noqa: C419
        if not has_gained:
            return


def _fitting(target: Planner, source: Planner, budget: Budget, *, as_it_is: bool = False) -> list[Schedule]:
    """The source's plan with its own starts, and in its own order, where those are feasible for the target."""
    schedule = _for(target, source)
    if schedule is None or not target.core.size:
        return []
    plans = [
        with_same_starts(target.core, schedule),
        None if as_it_is else replan.followed(target.core, schedule, budget),
    ]
    return list(filter(None, plans))


def variants_of(planners: Mapping[str | None, Planner]) -> list[Variant]:
    """The base has no name, and comes first."""
    ends: dict[str | None, dict[str, Ending]] = {
        name: endings(each.case.sheet, each.core, schedule) if (schedule := each.solution.schedule) else {}
        for name, each in planners.items()
    }
    if clock := planners[None].case.sheet.clock:
        # Scenarios may differ in their working time, so only dates can be compared.
        ends = {
            name: {job: _in_hours(each, clock.start) for job, each in own.items()}
            for name, own in ends.items()
        }
    return [
        Variant(
            name,
            planner.solution.status,
            planner.objective,
            late_jobs=sum(each.is_late for each in ends[name].values()) if ends[name] else None,
            last_end=max(ends[name].values()).moment if ends[name] else None,
            orders=order_moves(ends[None], ends[name]),
        )
        for name, planner in planners.items()
    ]


def _in_hours(ending: Ending, start: datetime) -> Ending:
    assert isinstance(ending.moment, datetime)
    return ending._replace(time=ratio(round((ending.moment - start).total_seconds()), 3600))
