"""Finds a task's earliest or latest fit within its window, gaps included, and moves no other task.

A fit's *rank* is its end, or going backwards minus its start; plus the window's prices for the machine time
that it takes and for the changes that it makes.
"""

from xlsched.solvers.compiled import Array, draw, routine, step
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.timetable.records import NONE, Timetable, copy_booking
from xlsched.solvers.job_shop.timetable.rules.capacity import start_with_room
from xlsched.solvers.job_shop.timetable.rules.change_overs import (
    added_time,
    latest_end_before,
    ready_after,
    time_between,
)
from xlsched.solvers.job_shop.timetable.rules.changes import change_tally
from xlsched.solvers.job_shop.timetable.rules.loads import can_join, first_of_load, mate_with_crew
from xlsched.solvers.job_shop.timetable.rules.turns import keeps_turn, last_earlier_turn
from xlsched.solvers.job_shop.timetable.rules.working_time import (
    latest_start,
    set_lots,
    set_times,
    time_absent,
)
from xlsched.solvers.job_shop.timetable.timelines import PHASES, last_event, moment_at

NO_FIT = FAR // 2
MOST_TRIES = 2_000
"""Of starts, for one load. It may need its people for longer than they ever stay."""


@routine
def fit(shop: Arrays, table: Timetable, task: int, rng: Array, crews_tried: int) -> bool:
    """Give a task that is not booked the best fit of its last crew, and of so many others for each mode."""
    own = shop.tasks[task]
    last_mode = table.bookings[task].mode + 0
    last_crew = table.bookings[task].crew + 0
    rank = fit_with(shop, table, task, last_mode, last_crew, NO_FIT)
    if rank < NO_FIT:
        # Ties go to another crew half of the time.
        rank += draw(rng, 2)
    for mode in range(own.first_mode, own.stop_mode):
        first = table.crew_ranges[mode].first_crew + 0
        count = table.crew_ranges[mode].stop_crew - first
        offset = draw(rng, count) if count > 1 else 0
        for _ in range(min(count, crews_tried)):
            if mode != last_mode or first + offset != last_crew:
                rank = fit_with(shop, table, task, mode, first + offset, rank)
            offset = offset + 1 if offset + 1 < count else 0
    return rank < NO_FIT


@routine
def fit_with(shop: Arrays, table: Timetable, task: int, mode: int, crew: int, rank: int) -> int:
    """If this crew has a fit below the rank, the task's booking gets it. Returns the rank that is best then."""
    trial = table.bookings[shop.size]
    trial.mode = mode
    trial.crew = crew
    if table.crews[crew].is_oven:
        rank = _fit_into_load(shop, table, task, rank)
    return fit_alone(shop, table, task, shop.modes[mode].setup, shop.modes[mode].run, rank)


@routine
def fit_alone(shop: Arrays, table: Timetable, task: int, setup: int, run: int, rank: int) -> int:
    """As `fit_with`, for the trial's mode and crew, without joining a load."""
    window = table.windows[0]
    trial = table.bookings[shop.size]
    trial.has_shared_demands = False
    sequence = table.crews[trial.crew].sequence
    if sequence == NONE:
        trial.change_over = NONE
        return fit_between(shop, table, task, window.earliest, window.latest_end, setup, run, 0, rank)
    stride = 1 if window.is_forward else -1
    edge = window.earliest if window.is_forward else min(window.latest_end, NO_FIT)
    index = last_event(table, sequence, PHASES * edge + (0 if window.is_forward else PHASES - 1))
    if window.is_forward and len(table.turns):
        index = max(index, last_earlier_turn(shop, table, sequence, task))
    surcharge = int(window.haste * (setup + run))
    while table.timelines[sequence].first <= index < table.timelines[sequence].last:
        since = max(window.earliest, moment_at(table, index))
        until = min(window.latest_end, moment_at(table, index + 1))
        if window.is_forward and since + setup + run > min(window.latest_end, rank - surcharge):
            break
        if not window.is_forward and until - setup - run < max(window.earliest, surcharge - rank):
            break
        if not table.events[index].usage and until - since >= setup + run:
            rank = _fit_into_gap(shop, table, task, index, setup, run, rank)
        index += stride
    return rank


@step
def _fit_into_gap(
    shop: Arrays, table: Timetable, task: int, index: int, setup: int, run: int, rank: int
) -> int:
    """The gap follows this event of the trial's sequence."""
    window = table.windows[0]
    trial = table.bookings[shop.size]
    crew = table.crews[trial.crew]
    if len(table.turns) and not keeps_turn(shop, table, task, index, index + 1):
        return rank
    before = table.events[index].task + 0
    gap = time_between(shop, table, crew, before, task)
    trial.change_over = NONE
    if crew.has_people:
        trial.change_over = gap
        gap = 0
    own_change_over = max(0, trial.change_over)
    since = max(window.earliest, ready_after(table, crew, index, gap))
    until = min(window.latest_end, latest_end_before(shop, table, crew, task, index + 1))
    if until - since < setup + own_change_over + run:
        return rank
    added = added_time(shop, table, crew, before, task, table.events[index + 1].task + 0)
    return fit_between(
        shop, table, task, since, until, setup + own_change_over, run, added - own_change_over, rank
    )


@routine
def fit_between(
    shop: Arrays,
    table: Timetable,
    task: int,
    since: int,
    until: int,
    setup: int,
    run: int,
    added: int,
    rank: int,
) -> int:
    """Jump past each clash until there is none. `added` is machine time that the fit takes beside its own."""
    window = table.windows[0]
    trial = table.bookings[shop.size]
    surcharge = int(window.haste * (setup + run + added))
    if window.is_forward:
        until = min(until, rank - surcharge - 1)
        moment = since
    else:
        since = max(since, surcharge - rank + 1)
        moment = _last_start(shop, table, task, until, setup, run)
    tries = 0
    while since <= moment <= until - setup - run and tries < MOST_TRIES:
        tries += table.crews[trial.crew].never_pauses
        table.tallies[0].effort += 1
        set_times(table, trial, moment, setup, run)
        if window.is_forward and trial.end > until:
            return rank
        if trial.end > until:
            # The moment was a closed one, so the work has slipped past it.
            moment = latest_start(table, table.crews[trial.crew], moment - 1, 0, 0)
            continue
        moment = _next_start(shop, table, task, setup, run)
        if moment == trial.start:
            return _take_trial(shop, table, task, surcharge, rank)
    return rank


@step
def _last_start(shop: Arrays, table: Timetable, task: int, until: int, setup: int, run: int) -> int:
    window = table.windows[0]
    trial = table.bookings[shop.size]
    crew = table.crews[trial.crew]
    start = latest_start(table, crew, until, setup, run)
    if window.first_lot_by < FAR:
        start = min(
            start,
            latest_start(table, crew, window.first_lot_by, setup, shop.modes[trial.mode].first_lot),
        )
    if window.latest < start:
        start = latest_start(table, crew, window.latest, 0, 0)
    return start


@step
def _next_start(shop: Arrays, table: Timetable, task: int, setup: int, run: int) -> int:
    """The trial's start if it keeps every rule; otherwise the next one that is worth trying."""
    window = table.windows[0]
    trial = table.bookings[shop.size]
    crew = table.crews[trial.crew]
    absent = time_absent(table, trial) if crew.never_pauses else 0
    if absent and window.is_forward:
        return trial.start + absent
    if absent:
        return latest_start(table, crew, trial.start - absent, 0, 0)
    if window.is_forward and window.last_pieces_come > trial.start:
        set_lots(shop, table, trial)
        if trial.last_lot_begins < window.last_pieces_come:
            earlier_lots = run - shop.modes[trial.mode].last_lot
            return max(
                trial.start + 1, latest_start(table, crew, window.last_pieces_come, setup, earlier_lots)
            )
    return start_with_room(table, trial, setup, run, window.is_forward)


@step
def _take_trial(shop: Arrays, table: Timetable, task: int, surcharge: int, rank: int) -> int:
    """Only if it keeps the side of the window that it was not sought from, too."""
    window = table.windows[0]
    trial = table.bookings[shop.size]
    set_lots(shop, table, trial)
    if trial.start > window.latest or trial.first_lot_done > window.first_lot_by:
        return rank
    if trial.last_lot_begins < window.last_pieces_come:
        return rank
    own_rank = surcharge + (trial.end if window.is_forward else -trial.start)
    if len(table.former):
        own_rank += window.change_price * change_tally(table, task, trial)
    if own_rank >= rank:
        return rank
    copy_booking(trial, table.bookings[task])
    return own_rank


@routine
def _fit_into_load(shop: Arrays, table: Timetable, task: int, rank: int) -> int:
    """A load that is there already takes no more of the oven's time."""
    window = table.windows[0]
    trial = table.bookings[shop.size]
    mode = trial.mode + 0
    crew = trial.crew + 0
    sequence = table.crews[crew].sequence
    edge = window.earliest if window.is_forward else min(window.latest_end, NO_FIT)
    index = last_event(table, sequence, PHASES * edge) + window.is_forward
    if window.is_forward and len(table.turns):
        index = max(index, first_of_load(table, last_earlier_turn(shop, table, sequence, task)))
    while table.timelines[sequence].first < index < table.timelines[sequence].last:
        load = table.bookings[table.events[index].task]
        if window.is_forward and (load.end > window.latest_end or load.end >= rank):
            break
        if not window.is_forward and (load.start < window.earliest or -load.start >= rank):
            break
        is_within = load.start >= window.earliest and load.end <= window.latest_end
        if is_within and not table.events[index - 1].usage and can_join(shop, table, task, mode, index):
            copy_booking(load, trial)
            trial.mode = mode
            trial.crew = crew
            trial.has_shared_demands = mate_with_crew(table, task, trial) != NONE
            if (
                _next_start(shop, table, task, load.setup_end - load.start, load.end - load.setup_end)
                == load.start
            ):
                rank = _take_trial(shop, table, task, 0, rank)
        index += 1 if window.is_forward else -1
    return rank
