"""Quick lower bounds for the shop floor. They leave out change-overs and downtime."""

from collections import Counter

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.bounds import one_machine_bound
from xlsched.solvers.job_shop.levels import Limits
from xlsched.solvers.job_shop.timing import first_fit
from xlsched.solvers.job_shop.workshop import Workshop, total

GROUPS_TRIED = 60


def soonest_ends(workshop: Workshop) -> tuple[list[int], list[int]]:
    """Each operation's earliest start and end, if it had all machines to itself."""
    problem = workshop.problem
    starts, ends = list(workshop.shop.levels.releases), [0] * problem.size
    for operation in workshop.graph.order:
        ready = max([starts[operation], *(ends[before] for before in problem.predecessors[operation])])
        spans = [
            (first_fit(problem.downtime.get(machine, ()), ready, time), time)
            for machine, time in problem.options(operation)
        ]
        starts[operation], ends[operation] = min(spans)[0], min(start + time for start, time in spans)
    return starts, ends


def lower_bound(workshop: Workshop, level: Value, budget: Budget) -> Value:
    """Given a plan at `level`."""
    relaxed = workshop.relaxed
    if workshop.is_sum:
        return total(relaxed, soonest_ends(workshop)[0], Limits(relaxed.problem.times, (), ()), early=False)
    bound = one_machine_bound(relaxed, level, budget).bound
    if workshop.problem.objective == "makespan":
        return max(bound, _shared_load(workshop), *soonest_ends(workshop)[1])
    return bound


def _shared_load(workshop: Workshop) -> int:
    """The work that only some group of machines can do, spread evenly over it."""
    problem, work = workshop.problem, Counter[frozenset[int]]()
    for operation, time in enumerate(workshop.relaxed.problem.times):
        if operation not in problem.floor.fixed_starts:
            work[frozenset(machine for machine, _ in problem.options(operation))] += time
    groups = [group for group, _ in work.most_common(GROUPS_TRIED)] + [frozenset[int]().union(*work)]
    loads = (
        -(-sum(time for own, time in work.items() if own <= group) // len(group)) for group in groups if group
    )
    return max(loads, default=min(problem.floor.fixed_starts.values(), default=0))
