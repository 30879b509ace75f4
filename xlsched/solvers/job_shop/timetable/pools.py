"""Resources that no task can tell apart are one pool. It is a count over time, and gets its names afterwards."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from xlsched.model.job_shop import Mode, Operation
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.records import MACHINE, OPERATOR, TOOL
from xlsched.solvers.job_shop.timetable.records import WHOLE

MOST_TASKS, FEWEST_MEMBERS = 600, 4
"""A booking costs more the busier its timeline is, so a pool with more tasks is parted, down to so many members."""
MOST_MEMBERS = 5_000
"""The capacity of more would not fit an event."""


@dataclass
class Use:
    """What tasks may ask of one group of candidates, or of one resource."""

    tasks: int = 0
    expected_tasks: float = 0.0
    """If each task drew one of its candidates by lot."""
    most_at_once: int = 1
    roles: set[int] = field(default_factory=set)
    shares: set[int] = field(default_factory=set)
    """Of one resource, as parts of WHOLE."""
    has_traits: bool = False

    def add(self, other: "Use", part: float) -> None:
        self.tasks += other.tasks
        self.expected_tasks += part * other.expected_tasks
        self.most_at_once = max(self.most_at_once, other.most_at_once)
        self.roles |= other.roles
        self.shares |= other.shares
        self.has_traits |= other.has_traits


class Pool(NamedTuple):
    """`unit` is what one member can give at once."""

    members: list[int]
    unit: int
    use: Use
    has_sequence: bool


def attention_of(task: Operation) -> int:
    return math.ceil(task.attention * WHOLE)


def attention_in(instance: Instance, task: Operation, mode: Mode) -> int:
    """A run of no length needs nobody, unless it is in a load with longer ones."""
    has_run = mode.run or instance.resources[mode.machines[0]].capacity is not None
    return attention_of(task) if has_run else 0


def pools_of(instance: Instance, *, keeps_orders: bool = False) -> list[Pool]:
    changing = {machine for column in instance.problem.change_overs for machine, _, _ in column.times}
    groups = _uses_by_group(instance, changing)
    uses = defaultdict[int, Use](Use)
    memberships = defaultdict[int, list[int]](list)
    for number, (group, use) in enumerate(groups.items()):
        for resource in group:
            uses[resource].add(use, 1 / len(group))
            memberships[resource].append(number)
    alike = defaultdict[object, list[int]](list)
    with_sequence = set()
    for resource, use in uses.items():
        own = instance.resources[resource]
        changes_over = use.has_traits and bool(changing & {resource, None})
        has_order = changes_over or (keeps_orders and MACHINE in use.roles)
        if (has_order and not own.is_unlimited) or own.capacity is not None:
            with_sequence.add(resource)
        is_single = resource in with_sequence or own.is_unlimited or not _can_be_counted(use)
        key = (tuple(memberships[resource]), own.calendar, tuple(own.downtime))
        alike[resource if is_single else key].append(resource)
    return [
        Pool(each, _unit_of(uses[each[0]]), uses[each[0]], each[0] in with_sequence)
        for each in alike.values()
    ]


def _uses_by_group(instance: Instance, changing: set[int | None]) -> dict[tuple[int, ...], Use]:
    # Large groups are slow to compare, and most tasks share theirs with others.
    by_identity: dict[int, Use] = {}
    groups = defaultdict[tuple[int, ...], Use](Use)
    for task in instance.tasks:
        for group, role, amount, shares in _wants(task, changing):
            if id(group) not in by_identity:
                by_identity[id(group)] = groups[group]
            use = by_identity[id(group)]
            use.tasks += 1
            use.expected_tasks += amount / len(task.modes) if role == MACHINE else amount
            use.most_at_once = max(use.most_at_once, amount)
            use.roles.add(role)
            use.shares.update(shares)
            use.has_traits |= role == MACHINE and any(task.traits)
    return groups


def _wants(
    task: Operation, changing: set[int | None]
) -> Iterator[tuple[tuple[int, ...], int, int, tuple[int, ...]]]:
    """Each group of candidates, with the role, how many of them, and the shares of one."""
    for mode in task.modes:
        yield mode.machines, MACHINE, 1, (WHOLE,)
    for need in task.tools:
        yield need.candidates, TOOL, need.amount, (WHOLE,)
    for need in task.operators:
        is_set_up = any(mode.setup for mode in task.modes) or _may_change_over(task, changing)
        is_alone = len(task.operators) == need.amount == 1 and not is_set_up
        share = attention_of(task) or WHOLE
        yield need.candidates, OPERATOR, need.amount, (share,) if is_alone else (share, WHOLE)


def _may_change_over(task: Operation, changing: set[int | None]) -> bool:
    """`changing` has the machines with change-overs of their own, and None for all."""
    return None in changing or any(not changing.isdisjoint(mode.machines) for mode in task.modes)


def _can_be_counted(use: Use) -> bool:
    """Equal shares can always be given names afterwards, as intervals are coloured. Unequal ones cannot."""
    return len(use.roles) == 1 and len(use.shares) == 1


def _unit_of(use: Use) -> int:
    if len(use.shares) > 1:
        return WHOLE
    (share,) = use.shares
    return WHOLE // share * share


def parted(pool: Pool) -> list[Pool]:
    members, use = pool.members, pool.use
    by_tasks = math.ceil(len(members) * use.expected_tasks / MOST_TASKS)
    count = max(
        math.ceil(len(members) / MOST_MEMBERS),
        min(by_tasks, len(members) // (FEWEST_MEMBERS * use.most_at_once)),
    )
    return [pool._replace(members=members[first::count]) for first in range(count)]
