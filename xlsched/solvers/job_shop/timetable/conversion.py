"""Between a draft, whose resources have names, and the bookings of a timetable, whose pools are counts."""

from collections.abc import Sequence

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.naming import named
from xlsched.solvers.job_shop.timetable.records import NONE, Booking
from xlsched.solvers.job_shop.timetable.timing import Timer


def bookings_of(layout: Layout, timer: Timer, draft: Draft) -> Array:
    """By task, at the draft's earliest times, or at its own starts if it has any. None is booked yet."""
    instance = layout.instance
    timing = timer.timed(draft, draft.starts if len(draft.starts) else instance.releases)
    has_people = np.asarray(instance.arrays.tasks)["has_operators"]
    leaders = np.array(timing.leaders)
    is_attended = np.bincount(leaders, has_people, instance.size)[leaders] > 0
    return Booking.table(
        instance.size,
        start=timing.starts,
        setup_end=timing.setup_ends,
        end=timing.ends,
        change_over=np.where(is_attended, timing.change_overs, NONE),
        mode=draft.modes,
        crew=crews_of(layout, draft),
    )


def crews_of(layout: Layout, draft: Draft) -> list[int]:
    seats, resources = layout.instance.first_seats, draft.resources
    return [
        layout.crew_number(mode, [resources[task], *resources[seats[task] : seats[task + 1]]])
        for task, mode in enumerate(draft.modes)
    ]


def draft_of(
    layout: Layout, bookings: Array, budget: Budget, *, former: Sequence[int] = (), turns: Array = None
) -> Draft:
    """Timed again, no task of it starts later than its booking. Seats keep their `former` resources if they can.

    Of tasks with the same times, the one with the earlier of the `turns` comes first in the list.
    """
    instance = layout.instance
    starts, ends = bookings["start"], bookings["end"]
    machines = np.array([staffing[0] for staffing in layout.staffings])[bookings["crew"]]
    is_oven = np.array([instance.resources[pool.members[0]].capacity is not None for pool in layout.pools])
    ovens = np.where(is_oven[machines] & (ends > starts), machines, NONE)
    # The tasks of one load follow each other in the list.
    if turns is None:
        turns = np.array(instance.owners) if instance.problem.as_listed else instance.depths
    sequence = _after_links(instance, np.lexsort((turns, ovens, ends > starts, starts)))
    opens_load = np.ones(instance.size, dtype=bool)
    opens_load[1:] = (
        (ovens[sequence[1:]] == NONE) | (np.diff(ovens[sequence]) != 0) | (np.diff(starts[sequence]) != 0)
    )
    loads = np.empty(instance.size, dtype=np.int64)
    loads[sequence] = np.cumsum(opens_load) - 1
    resources = named(layout, bookings, sequence, loads, former, budget)
    return Draft(
        sequence.tolist(), bookings["mode"].tolist(), resources, loads.tolist() if ovens.max() != NONE else ()
    )


def _after_links(instance: Instance, sequence: Array) -> Array:
    """The list, with each task behind those that it waits for. Mostly it is so already."""
    places = np.argsort(sequence)
    tasks = np.asarray(instance.arrays.tasks)
    afters = np.arange(instance.size).repeat(tasks["stop_link"] - tasks["first_link"])
    befores = np.asarray(instance.arrays.links)["task"][: len(afters)]
    if (places[befores] < places[afters]).all():
        return sequence
    return np.array(instance.graph.in_order_of(places.tolist()))
