"""A bound on makespan or lateness: the work that only some set of resources can do, spread evenly over it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import accumulate
from typing import NamedTuple

from xlsched.model.job_shop import Operation
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER, Limits, is_limit
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop

SETS_TRIED = 60


class Hold(NamedTuple):
    """What a task asks of a set, with the least time that must pass before it and after it.

    A tail is less the due date.
    """

    work: int
    head: int
    tail: int
    is_whole: bool
    """It holds one member, and alone."""


def shared_load(relaxed: PlainShop) -> int:
    holds = _holds_by_set(relaxed)
    work = Counter({members: sum(hold.work for hold in own) for members, own in holds.items()})
    tried = {members for members, _ in work.most_common(SETS_TRIED)}
    tried |= set(_connected([members for members in holds if len(members) > 1]))
    best = -NEVER
    for group in tried:
        within = [hold for members, own in holds.items() if members <= group for hold in own]
        best = max(best, _most_urgent(within, len(group)))
        if all(hold.is_whole for hold in within):
            best = max(best, _spread(within, len(group)))
    return best


def _most_urgent(holds: Sequence[Hold], members: int) -> int:
    """Of all work whose tail is at least so long."""
    best, work, head = -NEVER, 0, NEVER
    for hold in sorted(holds, key=lambda hold: -hold.tail):
        work, head = work + hold.work, min(head, hold.head)
        best = max(best, head - (-work // members) + hold.tail)
    return best


def _spread(holds: Sequence[Hold], members: int) -> int:
    """Each member that is used waits for its first task, and its last task has a tail."""
    works, heads, tails, _ = zip(*holds)
    work: int = sum(works)
    idle = accumulate(map(sum, zip(nsmallest(members, heads), nsmallest(members, tails))))
    return min(-(-(work + lost) // used) for used, lost in enumerate(idle, 1))


def _connected(sets: Sequence[frozenset[int]]) -> list[frozenset[int]]:
    """The unions of sets that overlap."""
    unions: list[frozenset[int]] = []
    for members in sets:
        touching = [union for union in unions if union & members]
        unions = [union for union in unions if not union & members] + [members.union(*touching)]
    return unions


def _holds_by_set(relaxed: PlainShop) -> dict[frozenset[int], list[Hold]]:
    instance, times = relaxed.instance, relaxed.instance.shortest_times
    on_time = [
        due.time - time if due and due.at_finish else NEVER for due, time in zip(instance.on_time, times)
    ]
    limits = Limits(times, instance.releases, on_time)
    heads, latest = relaxed.graph.heads(limits), relaxed.graph.latest_starts(limits)
    by_pools = defaultdict[tuple[tuple[int, ...], ...], list[Hold]](list)
    for task, time, head, start in zip(instance.tasks, times, heads, latest):
        if task.fixed_start is None and is_limit(start):
            for pools, work, is_whole in _demands(instance, task, time):
                by_pools[pools].append(Hold(work, head, -start - time, is_whole))
    holds = defaultdict[frozenset[int], list[Hold]](list)
    for pools, own in by_pools.items():
        members = frozenset[int]().union(*pools)
        resources = (instance.resources[member] for member in members)
        if all(not each.is_unlimited and each.capacity is None for each in resources):
            holds[members] += own
    return holds


def _demands(
    instance: Instance, task: Operation, time: int
) -> Iterator[tuple[tuple[tuple[int, ...], ...], int, bool]]:
    machines = tuple(mode.machines for mode in task.modes)
    yield machines, time, True
    # One person serves a whole load.
    is_loaded = any(instance.resources[own[0]].capacity is not None for own in machines)
    for need in task.operators if not is_loaded else ():
        attended = min(mode.setup + int(task.attention * mode.run) for mode in task.modes)
        yield (need.candidates,), need.amount * attended, need.amount == task.attention == 1 and attended > 0
    for need in task.tools:
        yield (need.candidates,), need.amount * time, need.amount == 1 and time > 0
