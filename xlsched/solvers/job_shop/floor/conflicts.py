"""Says which fixed starts, hard deadlines and downtime make a shop floor infeasible."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.messages import listing
from xlsched.model.schedule import Remark
from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.bounds import least_excess
from xlsched.solvers.job_shop.conflicts import conflict_remarks, shrink
from xlsched.solvers.job_shop.floor import exact
from xlsched.solvers.job_shop.floor.bounds import soonest_ends
from xlsched.solvers.job_shop.levels import NEVER, Limits
from xlsched.solvers.job_shop.shop import Shop, is_limit
from xlsched.solvers.job_shop.timing import first_fit
from xlsched.solvers.job_shop.workshop import Plan, Workshop


def evident(workshop: Workshop) -> list[Remark]:
    """The conflicts that need no search."""
    return [*_on_their_own(workshop), *_between_pins(workshop)][:50]


def _on_their_own(workshop: Workshop) -> Iterator[Remark]:
    problem = workshop.problem
    starts, ends = soonest_ends(workshop)
    for operation, deadline in enumerate(problem.hard_deadlines):
        pin, options = problem.floor.fixed_starts.get(operation), problem.options(operation)
        machines = listing((problem.machine_names[machine] for machine, _ in options), "or")
        if pin is not None and starts[operation] > pin:
            blockers = [problem.label(each) for each in problem.predecessors[operation] if ends[each] > pin]
            if blockers:
                reason, remedy = (
                    f"{listing(blockers)} cannot end by then",
                    "Fix or remove the earlier work too.",
                )
            elif problem.releases[operation] > max(pin, 0):
                reason, remedy = "its release is later", "Move one of the two."
            else:
                reason, remedy = f"it would run into the downtime of {machines}", "Move it, or the downtime."
                if pin < 0:
                    remedy = (
                        "If the stop interrupts it, clear Fixed start: it is then planned anew, as a whole."
                    )
            yield problem.fault(operation, f"cannot keep its fixed start: {reason}.", remedy, "Fixed start")
        elif deadline is not None and ends[operation] > deadline:
            hindered = all(
                first_fit(problem.downtime.get(machine, ()), deadline - time, time) > deadline - time
                for machine, time in options
            )
            reason = "from its fixed start" if pin is not None else "even if it always goes first"
            reason = f"because {machines} is down at the time" if hindered and pin is None else reason
            short = problem.length_text(ends[operation] - deadline)
            text = f"cannot meet its hard deadline, {reason}: it ends at least {short} too late."
            yield problem.fault(
                operation, text, "Move the deadline, or enter the date as Due.", "Hard deadline"
            )


def _between_pins(workshop: Workshop) -> Iterator[Remark]:
    problem, floor, modes = workshop.problem, workshop.problem.floor, workshop.modes
    pins = sorted(
        (problem.machines[each], start, start + problem.times[each], each)
        for each, start in floor.fixed_starts.items()
        if each not in floor.options
    )
    for (machine, _, end, one), (other_machine, start, _, other) in pairwise(pins):
        setup, name = floor.change_over(machine, one, other), problem.machine_names[machine]
        if machine != other_machine or start >= end + setup:
            continue
        bridged = any(
            modes.problem.times[mode] + floor.change_over(machine, one, workshop.owners[mode]) <= start - end
            for mode in modes.on_machine[machine]
            if workshop.owners[mode] not in (one, other)
        )
        both = f"The fixed starts of {problem.label(one)} and {problem.label(other)}"
        text = f"{both} overlap on {name}."
        if start >= end:
            if bridged or not (problem.times[one] or problem.times[other]):
                continue
            text = f"{both} leave no time for the change-over of {problem.length_text(setup)} on {name}."
        yield from (
            Remark("error", text, "Move one of the two.", each, "Fixed start") for each in (one, other)
        )


def _limited(shop: Shop) -> list[int]:
    return [operation for operation, latest in enumerate(shop.levels.hard_latest) if latest != NEVER]


def is_impossible(workshop: Workshop, kept: Sequence[int], budget: Budget, seconds: float) -> bool:
    """Whether no plan meets the hard deadlines and fixed starts of these operations, provably."""
    relaxed, owners, chosen = workshop.relaxed, workshop.owners, set(kept)

    def only_kept(limits: Limits, operations: Sequence[int]) -> Limits:
        return limits._replace(
            latest=[last if each in chosen else NEVER for each, last in zip(operations, limits.latest)]
        )

    loose = only_kept(relaxed.levels.hard, range(workshop.size))
    budget.charge(3e-5 * workshop.size)
    if least_excess(relaxed, loose) > 0:
        return True
    latest = relaxed.graph.latest_starts(loose)
    part = [operation for operation in relaxed.graph.order if is_limit(latest[operation])]
    if len(part) > exact.MOST_MODES // 2:
        return False
    limits = only_kept(workshop.modes.levels.hard, owners)
    model = exact.Model(
        workshop, limits, None if workshop.size <= 150 and exact.is_within_reach(workshop) else part
    )
    answer = cp_sat.run(model.model, budget, min(seconds, budget.remaining), workers=1, linearization_level=0)
    budget.charge(answer.work)
    return answer.settled and answer.value is None


def has_no_plan(workshop: Workshop, budget: Budget) -> bool:
    return is_impossible(workshop, _limited(workshop.shop), budget, budget.remaining / 8)


def explanation(workshop: Workshop, budget: Budget) -> list[Remark]:
    """Limits that cannot all be met; as few as can be shown in the time left."""
    problem, fixed = workshop.problem, workshop.problem.floor.fixed_starts
    culprits = shrink(
        _limited(workshop.shop), lambda kept: is_impossible(workshop, kept, budget, 0.5), budget
    )
    if not culprits or (problem.as_listed and is_impossible(workshop, [], budget, 0.5)):
        text = "In the order listed, some operations wait for each other, whichever machines they get."
        return [Remark("error", text, "Reorder the rows, or set Order to best.", 0)]
    if len(culprits) > 1 and not problem.as_listed and not fixed:
        return conflict_remarks(problem.jobs, culprits)
    opening = "In the order listed, no" if problem.as_listed else "No"
    beside = ", given the other fixed starts" if set(fixed) - set(culprits) else ""
    text = f"{opening} plan keeps {listing(_limit_names(problem, culprits))}{beside}."
    remedy = "Move one of them" if len(culprits) > 1 else "Move it"
    remedy += ", or set Order to best." if problem.as_listed else "."
    return [Remark("error", text, remedy, each, _column(problem, each)) for each in culprits[:20]]


def nearest_miss(plan: Plan) -> list[Remark]:
    """When there is neither a plan nor a proof: the limits that the closest plan breaks."""
    problem = plan.shop.problem
    missed = [each for each, start in enumerate(plan.starts) if start > plan.limits.latest[each]]
    text = f"The closest plan found breaks {listing(_limit_names(problem, missed))}."
    return [
        Remark("warning", text, "Look there first.", each, _column(problem, each)) for each in missed[:20]
    ]


def _column(problem: JobShop, operation: int) -> str:
    return "Fixed start" if operation in problem.floor.fixed_starts else "Hard deadline"


def _limit_names(problem: JobShop, operations: Sequence[int]) -> list[str]:
    return [f"the {_column(problem, each).lower()} of {problem.label(each)}" for each in operations]
