"""Says which fixed starts and hard deadlines cannot be kept together."""

from collections.abc import Sequence

from xlsched.model.budget import Budget
from xlsched.model.messages import listing
from xlsched.model.schedule import Remark
from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.bounds.quick import least_excess
from xlsched.solvers.job_shop.exact import model
from xlsched.solvers.job_shop.exact.explain.plain import conflict_remarks, shrink
from xlsched.solvers.job_shop.exact.variables import TooLargeError
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.graph import NEVER, Limits, is_limit
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer

WHOLE_MODEL = 150
"""Above this many tasks, only those that lead to a limit are modelled."""


def _limited(instance: Instance) -> list[int]:
    return [
        task for task, deadline in enumerate(instance.deadlines) if deadline != NEVER or task in instance.pins
    ]


def is_impossible(valuer: Valuer, kept: Sequence[int], budget: Budget, seconds: float) -> bool:
    """Whether no plan meets the hard deadlines and fixed starts of these tasks, provably."""
    instance, chosen, hard = valuer.instance, set(kept), valuer.relaxed.levels.hard

    def only_kept(limits: Sequence[int]) -> list[int]:
        return [limit if task in chosen else NEVER for task, limit in enumerate(limits)]

    loose = Limits(hard.times, hard.earliest, only_kept(hard.latest))
    budget.charge(3e-5 * instance.size)
    if least_excess(valuer.relaxed, loose) > 0:
        return True
    part = None
    if instance.size > WHOLE_MODEL or not model.is_within_reach(instance):
        latest = instance.graph.latest_starts(loose)
        part = [task for task in instance.graph.order if is_limit(latest[task])]
        if not part or not model.is_within_reach(instance, part) or _needs_the_rest(instance):
            return False
    windows = valuer.hard._replace(
        latest=only_kept(valuer.hard.latest), latest_ends=only_kept(valuer.hard.latest_ends)
    )
    try:
        variables = model.built(instance, windows, part)
    except TooLargeError:
        return False
    answer = cp_sat.run(
        variables.model, budget, min(seconds, budget.remaining), workers=1, linearization_level=0
    )
    budget.charge(answer.work)
    return answer.settled and answer.value is None


def _needs_the_rest(instance: Instance) -> bool:
    """A change-over in a set-up may let a pinned task wait for its lots, so leaving it out is no easier."""
    return instance.has(Feature.OVERLAPS) and instance.has(Feature.CHANGE_OVERS)


def has_no_plan(valuer: Valuer, budget: Budget) -> bool:
    return is_impossible(valuer, _limited(valuer.instance), budget, budget.remaining / 8)


def explanation(valuer: Valuer, budget: Budget) -> list[Remark]:
    """Limits that cannot all be met; as few as can be shown in the time left."""
    instance, problem = valuer.instance, valuer.instance.problem
    culprits = shrink(_limited(instance), lambda kept: is_impossible(valuer, kept, budget, 0.5), budget)
    may_fail_alone = instance.has(Feature.ROW_ORDER | Feature.CALENDARS | Feature.STOCK) or problem.same_order
    if not culprits or (may_fail_alone and is_impossible(valuer, [], budget, 0.5)):
        return [_without_limits(instance)]
    if len(culprits) > 1 and not (problem.as_listed or problem.same_order or instance.pins):
        return conflict_remarks(problem.jobs, culprits)
    opening = "In the order listed, no" if problem.as_listed else "No"
    opening = "In the Same order, no" if problem.same_order and not problem.as_listed else opening
    beside = ", given the other fixed starts" if set(instance.pins) - set(culprits) else ""
    text = f"{opening} plan keeps {listing(_limit_names(instance, culprits))}{beside}."
    remedy = "Move one of them" if len(culprits) > 1 else "Move it"
    remedy += ", or set Order to best." if problem.as_listed else "."
    return [
        Remark("error", text, remedy, instance.owners[task], _column(instance, task))
        for task in culprits[:20]
    ]


def _without_limits(instance: Instance) -> Remark:
    """Why there is no plan even without the fixed starts and hard deadlines."""
    if instance.problem.as_listed:
        text = "In the order listed, some operations wait for each other, whichever machines they get."
        return Remark("error", text, "Reorder the rows, or set Order to best.", 0)
    if instance.has(Feature.STOCK) and not instance.has(Feature.CALENDARS):
        text = "Some work comes After a job that cannot begin without its pieces."
        return Remark("error", text, "Take that job out of its After.", 0, "After")
    if not instance.problem.same_order:
        text = "The Calendar does not have enough working time for all the work."
        return Remark("error", text, "Add weekdays or dates to it.", 0)
    also = ", or the Calendar has too little working time" if instance.has(Feature.CALENDARS) else ""
    text = f"In the Same order on every machine, some jobs wait for each other{also}."
    return Remark("error", text, "Check After, or set Same order to no.", None, "Same order")


def nearest_miss(instance: Instance, plan: Plan) -> list[Remark]:
    """When there is neither a plan nor a proof: the limits that the closest plan breaks."""
    if undone := [task for task in plan.draft.sequence if plan.ends[task] >= NEVER]:
        text, remedy = "finds no working time left", "Add hours on the Calendar sheet."
        if instance.tasks[undone[0]].takes:
            text += ", or never gets its materials"
            remedy += " Or check that After does not make its supply wait for it."
        text += ", in the closest plan found."
        return [instance.problem.fault(instance.owners[undone[0]], text, remedy, "Machine")]
    missed = list(plan.overruns)
    text = f"The closest plan found breaks {listing(_limit_names(instance, missed))}."
    return [
        Remark("warning", text, "Look there first.", instance.owners[task], _column(instance, task))
        for task in missed[:20]
    ]


def _column(instance: Instance, task: int) -> str:
    return "Fixed start" if task in instance.pins else "Hard deadline"


def _limit_names(instance: Instance, tasks: Sequence[int]) -> list[str]:
    return [
        f"the {_column(instance, task).lower()} of {instance.problem.label(instance.owners[task])}"
        for task in tasks
    ]
