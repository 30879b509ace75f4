"""Between a draft, whose resources have names, and the bookings of a timetable, whose pools are counts."""

from collections import defaultdict
from heapq import heappop, heappush

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance.records import MACHINE, OPERATOR, TOOL
from xlsched.solvers.job_shop.timetable.decode import Decoder, Draft
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.records import NONE, WHOLE, Booking


def bookings_of(layout: Layout, decoder: Decoder, draft: Draft) -> Array:
    """By task, at the draft's earliest times, or at its own starts if it has any. None is booked yet."""
    instance = layout.instance
    timing = decoder.timed(draft, draft.starts if len(draft.starts) else instance.releases)
    seats, resources = instance.first_seats, draft.resources
    crews = [
        layout.crew_number(mode, [resources[task], *resources[seats[task] : seats[task + 1]]])
        for task, mode in enumerate(draft.modes)
    ]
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
        crew=crews,
    )


def draft_of(layout: Layout, bookings: Array) -> Draft:
    """Timed again, no task of it starts later than its booking."""
    instance = layout.instance
    starts, ends = bookings["start"], bookings["end"]
    machines = np.array([staffing[0] for staffing in layout.staffings])[bookings["crew"]]
    is_oven = np.array([instance.resources[pool.members[0]].capacity is not None for pool in layout.pools])
    ovens = np.where(is_oven[machines] & (ends > starts), machines, NONE)
    # The tasks of one load follow each other in the list.
    sequence = np.lexsort((instance.depths, ovens, ends, starts))
    opens_load = np.ones(instance.size, dtype=bool)
    opens_load[1:] = (
        (ovens[sequence[1:]] == NONE) | (np.diff(ovens[sequence]) != 0) | (np.diff(starts[sequence]) != 0)
    )
    loads = np.empty(instance.size, dtype=np.int64)
    loads[sequence] = np.cumsum(opens_load) - 1
    resources = _named(layout, bookings, sequence.tolist(), loads.tolist())
    return Draft(
        sequence.tolist(), bookings["mode"].tolist(), resources, loads.tolist() if ovens.max() != NONE else ()
    )


def _named(layout: Layout, bookings: Array, sequence: list[int], loads: list[int]) -> list[int]:
    """By seat. In the order of their starts, each task gets those of its pools who have been free longest."""
    instance, pools = layout.instance, layout.pools
    roles = np.asarray(instance.arrays.needs)["role"].tolist()
    crews, setup_ends, ends = (bookings[name].tolist() for name in ("crew", "setup_end", "end"))
    # Someone who can tend two machines is there twice.
    free = [
        [(-np.inf, member) for member in pool.members for _ in range(WHOLE // min(pool.use.shares))]
        for pool in pools
    ]
    resources = [0] * len(roles)
    served: dict[tuple[int, int, object], dict[int, int]] = defaultdict(dict)
    for task in sequence:
        seats = [task, *range(instance.first_seats[task], instance.first_seats[task + 1])]
        attention = instance.tasks[task].attention
        of_load = served[loads[task], crews[task], attention] if instance.problem.has_ovens else {}
        taken = []
        for place, (seat, pool) in enumerate(zip(seats, layout.staffings[crews[task]])):
            if len(pools[pool].members) == 1:
                resources[seat] = pools[pool].members[0]
            elif place in of_load and roles[seat] != TOOL:
                resources[seat] = of_load[place]
            else:
                since, resources[seat] = heappop(free[pool])
                of_load[place] = resources[seat]
                until = setup_ends[task] if roles[seat] == OPERATOR and not attention else ends[task]
                is_held = until > bookings["start"][task] or roles[seat] == MACHINE
                taken.append((pool, max(since, until) if is_held else since, resources[seat]))
        for pool, until, member in taken:
            heappush(free[pool], (until, member))
    return resources
