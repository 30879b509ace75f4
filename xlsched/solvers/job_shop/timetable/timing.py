"""Gives a draft its earliest times: each task in the order of the list, on timelines of single resources."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.calendars import HoursTables
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.lookups import are_alike
from xlsched.solvers.job_shop.instance.records import FAR, MACHINE, OPERATOR, TOOL, Arrays
from xlsched.solvers.job_shop.timetable.crews import BOUNDLESS, Timelines, Wants, empty_timetable
from xlsched.solvers.job_shop.timetable.draft import Draft, Times
from xlsched.solvers.job_shop.timetable.in_turn import Entry, Listing, book_in_turn
from xlsched.solvers.job_shop.timetable.lists import ListTimer
from xlsched.solvers.job_shop.timetable.pools import attention_in
from xlsched.solvers.job_shop.timetable.records import NONE, WHOLE, Timetable
from xlsched.solvers.job_shop.timetable.stocks import in_stock_order
from xlsched.solvers.records import column, interpreted


class Timer:
    """For one thread. The budget is told of any compiling."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self.instance = instance
        self.of_lists = ListTimer(instance, budget)
        self._budget = budget
        self._kernel: Callable[[Arrays, Timetable, Listing], None] | None = None

    def timed(self, draft: Draft, earliest: Sequence[int], earliest_ends: Sequence[int] = ()) -> Times:
        """Every task as early as the draft and these limits allow. One that is never done has the times NEVER."""
        instance = self.instance
        if instance.is_simple:
            return self.of_lists.timed(draft, earliest, earliest_ends)
        if instance.has(Feature.STOCK):
            draft = draft._replace(sequence=in_stock_order(instance, draft.sequence))
        leaders = np.array(leaders_of(instance, draft))
        is_leader = leaders == np.arange(instance.size)
        crews = (np.cumsum(is_leader) - 1)[leaders]
        table = self._timetable(draft, crews, is_leader)
        bookings = np.asarray(table.bookings)[: instance.size]
        bookings["mode"] = draft.modes
        bookings["crew"] = crews
        entries = Entry.table(
            instance.size,
            leader=leaders,
            earliest=np.clip(earliest, -FAR, FAR),
            earliest_end=np.clip(earliest_ends, -FAR, FAR) if len(earliest_ends) else -FAR,
        )
        last_tasks = instance.size + np.arange(len(instance.resources))
        table, listing = self._run(table, Listing(np.array(draft.sequence, np.int64), entries, last_tasks))
        starts, setup_ends, ends = (
            _or_never(column(table.bookings, name, instance.size)) for name in ("start", "setup_end", "end")
        )
        ready, causes, change_overs = (
            column(listing.entries, name, instance.size) for name in ("ready", "cause", "change_over")
        )
        lists = (each.tolist() for each in (starts, ends, ready, causes, leaders))
        return Times(*lists)._replace(setup_ends=setup_ends, change_overs=change_overs)

    def _run(self, table: Timetable, listing: Listing) -> tuple[Timetable, Listing]:
        shop = self.instance.for_kernels
        if self.instance.is_compiled:
            self._kernel = self._kernel or compiled(book_in_turn, self._budget, shop, table, listing)
        else:
            table, listing = interpreted(table), interpreted(listing)
        (self._kernel or book_in_turn)(shop, table, listing)
        return table, listing

    @cached_property
    def _hours(self) -> HoursTables:
        return HoursTables(self.instance.calendars)

    @cached_property
    def _attentions(self) -> Array:
        """By mode."""
        instance = self.instance
        return np.array(
            [attention_in(instance, task, mode) for task in instance.tasks for mode in task.modes]
        )

    def _timetable(self, draft: Draft, crews: Array, is_leader: Array) -> Timetable:
        """Each task has a crew of its own; a load has one, which takes each person once."""
        instance = self.instance
        needs, rows = np.asarray(instance.arrays.needs), np.asarray(instance.arrays.resources)
        tasks, roles, resources = needs["task"], needs["role"], np.array(draft.resources)
        shares = np.where(roles == OPERATOR, self._attentions[draft.modes][tasks], WHOLE)
        keys = (crews[tasks] * (TOOL + 1) + roles) * len(rows) + resources
        order = np.lexsort((-shares, keys))
        seats = order[np.diff(keys[order], prepend=-1) > 0]
        wants = Wants(
            crews[tasks[seats]], resources[seats], roles[seats], np.full(len(seats), WHOLE), shares[seats]
        )
        # The list keeps a machine's tasks apart, so only those who help need a count.
        helps = np.bincount(wants.pools, wants.roles != MACHINE, len(rows)) > 0
        timelines = Timelines(
            resources=np.arange(len(rows)),
            capacities=np.where(helps & ~rows["is_unlimited"], WHOLE, BOUNDLESS),
            holds=2 * np.bincount(wants.pools, minlength=len(rows)),
            sequences=np.full(len(rows), NONE),
        )
        are_running = np.asarray(instance.arrays.tasks)["is_running"][is_leader]
        return empty_timetable(instance, self._hours, timelines, wants, are_running)


def _or_never(times: Array) -> Array:
    return np.where(times < FAR, times, NEVER)


def leaders_of(instance: Instance, draft: Draft) -> list[int]:
    """By task: the first of its load, or itself."""
    leaders = list(range(instance.size))
    if not (instance.problem.has_ovens and len(draft.loads)):
        return leaders
    load: list[int] = []
    for task in draft.sequence:
        if load and draft.loads[task] == draft.loads[load[0]] and _may_join(instance, draft, load, task):
            leaders[task] = load[0]
            load.append(task)
        else:
            load = [] if instance.resources[draft.resources[task]].capacity is None else [task]
    return leaders


def _may_join(instance: Instance, draft: Draft, load: list[int], task: int) -> bool:
    """It must fit, be of the same family, not wait for another in the load, and have tools of its own."""
    oven, tasks = draft.resources[load[0]], instance.tasks
    taken = sum(tasks[each].size * tasks[each].pieces for each in (*load, task))
    if draft.resources[task] != oven or taken > (instance.resources[oven].capacity or 0):
        return False
    if not are_alike(instance.lists, oven, load[0], task) or any(
        link.before in load for link in tasks[task].links
    ):
        return False
    given = {flow.item for other in load for flow in tasks[other].gives}
    if any(flow.item in given for flow in tasks[task].takes):
        return False
    return not any(
        _share_a_tool(instance, draft, task, other)
        for other in load
        if tasks[task].tools or tasks[other].tools
    )


def _share_a_tool(instance: Instance, draft: Draft, one: int, other: int) -> bool:
    needs, resources = instance.lists.needs, draft.resources
    return any(
        resources[ours] == resources[theirs]
        and TOOL in (needs[ours].role, needs[theirs].role)
        and not instance.resources[resources[ours]].is_unlimited
        for ours in instance.seats(one)[1:]
        for theirs in instance.seats(other)[1:]
    )
