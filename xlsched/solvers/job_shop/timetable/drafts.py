"""Between a draft, whose resources have names, and the bookings of a timetable, whose pools are counts."""

from collections.abc import Sequence

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.timetable.decode import Decoder, Draft
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.naming import named
from xlsched.solvers.job_shop.timetable.records import NONE, Booking


def bookings_of(layout: Layout, decoder: Decoder, draft: Draft) -> Array:
    """By task, at the draft's earliest times, or at its own starts if it has any. None is booked yet."""
    instance = layout.instance
    timing = decoder.timed(draft, draft.starts if len(draft.starts) else instance.releases)
    setup_ends, change_overs = decoder.columns("setup_end", "change_over")
    is_attended = np.asarray(instance.arrays.tasks)["has_operators"]
    if instance.is_simple:
        setup_ends = timing.starts + np.asarray(instance.arrays.modes)["setup"][draft.modes]
    else:
        is_attended = np.bincount(timing.leaders, is_attended, instance.size)[timing.leaders] > 0
    return Booking.table(
        instance.size,
        start=timing.starts,
        setup_end=setup_ends,
        end=timing.ends,
        change_over=np.where(is_attended, change_overs, NONE),
        mode=draft.modes,
        crew=crews_of(layout, draft),
    )


def crews_of(layout: Layout, draft: Draft) -> list[int]:
    seats, resources = layout.instance.first_seats, draft.resources
    return [
        layout.crew_number(mode, [resources[task], *resources[seats[task] : seats[task + 1]]])
        for task, mode in enumerate(draft.modes)
    ]


def draft_of(layout: Layout, bookings: Array, former: Sequence[int] = ()) -> Draft:
    """Timed again, no task of it starts later than its booking. Seats keep their `former` resources if they can."""
    instance = layout.instance
    starts, ends = bookings["start"], bookings["end"]
    machines = np.array([staffing[0] for staffing in layout.staffings])[bookings["crew"]]
    is_oven = np.array([instance.resources[pool.members[0]].capacity is not None for pool in layout.pools])
    ovens = np.where(is_oven[machines] & (ends > starts), machines, NONE)
    # The tasks of one load follow each other in the list.
    sequence = np.lexsort((instance.depths, ovens, ends, starts))
    if instance.problem.as_listed:
        places = np.argsort(np.lexsort((np.array(instance.owners), ovens, ends, starts)))
        sequence = np.array(instance.graph.in_order_of(places.tolist()))
    opens_load = np.ones(instance.size, dtype=bool)
    opens_load[1:] = (
        (ovens[sequence[1:]] == NONE) | (np.diff(ovens[sequence]) != 0) | (np.diff(starts[sequence]) != 0)
    )
    loads = np.empty(instance.size, dtype=np.int64)
    loads[sequence] = np.cumsum(opens_load) - 1
    resources = named(layout, bookings, sequence.tolist(), loads.tolist(), former)
    return Draft(
        sequence.tolist(), bookings["mode"].tolist(), resources, loads.tolist() if ovens.max() != NONE else ()
    )
