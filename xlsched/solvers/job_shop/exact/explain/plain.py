"""Says which jobs make a textbook shop infeasible."""

from collections.abc import Callable, Sequence

from xlsched.model.budget import Budget
from xlsched.model.messages import listing
from xlsched.model.schedule import Remark
from xlsched.solvers.job_shop.bounds.quick import least_excess
from xlsched.solvers.job_shop.exact.plain import decide
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER, Graph, Limits
from xlsched.solvers.job_shop.objective.paths import overdue_path
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop


def deadlines_in_conflict(shop: PlainShop, budget: Budget) -> list[Remark]:
    """Hard deadlines that cannot all be met; as few as can be shown in the time left."""
    hard = shop.levels.hard
    by_bound = least_excess(shop, hard) > 0

    def impossible(operations: Sequence[int]) -> bool:
        latest = [NEVER] * shop.size
        for operation in operations:
            latest[operation] = hard.latest[operation]
        limits = Limits(hard.times, hard.earliest, latest)
        budget.charge(3e-6 * shop.size)
        if least_excess(shop, limits) > 0:
            return True
        if by_bound and len(operations) > 12:
            return False
        verdict = decide(shop, limits, budget, min(0.5, budget.remaining))
        budget.charge(verdict.work)
        return verdict.impossible

    limited = [operation for operation, latest in enumerate(hard.latest) if latest != NEVER]
    return conflict_remarks(shop.problem.jobs, shrink(limited, impossible, budget))


def shrink(items: list[int], impossible: Callable[[Sequence[int]], bool], budget: Budget) -> list[int]:
    """Drop ever smaller groups of the items for as long as the rest stays impossible."""
    group = len(items)
    while group > 1:
        group, first = (group + 1) // 2, 0
        while first < len(items) and not budget.spent():
            rest = items[:first] + items[first + group :]
            if rest and impossible(rest):
                items = rest
            else:
                first += group
    return items


def conflict_remarks(names: Sequence[str], operations: Sequence[int]) -> list[Remark]:
    jobs = list(dict.fromkeys(names[operation] for operation in operations))
    if len(jobs) == 1:
        text = f"Job {jobs[0]} cannot meet its hard deadline, even if it always goes first."
        remedy = "Move the deadline or the release, or enter the date as Due."
    else:
        text = f"The hard deadlines of jobs {listing(jobs)} cannot all be met."
        remedy = "Move one of them, or enter it as Due."
    return [Remark("error", text, remedy, operation, "Hard deadline") for operation in operations[:20]]


def deadline_missed(shop: PlainShop, sequence: Sequence[int]) -> Remark:
    path = overdue_path(shop, sequence, shop.levels.hard)
    late = shop.problem.jobs[path[-1]]
    others = [job for job in dict.fromkeys(shop.problem.jobs[each] for each in path) if job != late]
    reason = f", because it has to wait for {listing(others)}" if others else ""
    text = f"In the order listed, job {late} misses its hard deadline{reason}."
    return Remark("error", text, "Move it up, or set Order to best.", path[-1], "Hard deadline")


def circular_listing(instance: Instance, graph: Graph) -> Remark:
    """`graph` has the row order among its arcs, and a cycle."""
    stuck = set(range(instance.size)) - set(graph.order)
    trail = {(operation := min(stuck)): 0}
    while (operation := next(each for each in graph.predecessors[operation] if each in stuck)) not in trail:
        trail[operation] = len(trail)
    cycle = [instance.problem.label(each) for each in list(trail)[trail[operation] :]]
    text = f"In the order listed, {listing(cycle)} wait for each other."
    return Remark("error", text, "Reorder these rows, or set Order to best.", operation)
