"""The earliest timing of a list: set-ups, calendars, waits, downtime and loads."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import ALWAYS, TOOL, Arrays
from xlsched.solvers.job_shop.timetable.decode.hours import (
    add_hours,
    after_work,
    clear_of_downtime,
    downtime_end,
    first_stay,
    open_stretch,
)
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, append, empty_rings, seat_count, seat_of
from xlsched.solvers.job_shop.timetable.decode.readiness import (
    after_first_lots,
    after_helper,
    after_links,
    change_over_before,
    gap_begins,
    gather_hours,
    held_until,
    previous_on_machine,
    share_needed,
)


@routine
def time_plan(shop: Arrays, plan: Plan) -> None:
    """From `order`, `choices` and each seat's resource, fill in the rest of the plan."""
    empty_rings(shop, plan)
    for place in range(shop.size):
        plan.place[plan.order[place]] = place
        append(shop, plan, plan.order[place] + 0)
    first = 0
    while first < shop.size:
        stop = end_of_load(shop, plan, first, shop.size)
        time_entries(shop, plan, first, stop)
        first = stop


@step
def is_on_oven(shop: Arrays, plan: Plan, task: int) -> bool:
    return shop.has_ovens and shop.resources[plan.seats[task].resource].is_oven


@step
def time_entries(shop: Arrays, plan: Plan, first: int, stop: int) -> None:
    """Time one task, or one load, of the list. All before it must have their times."""
    if shop.is_simple:
        _time_simply(shop, plan, plan.order[first] + 0)
    else:
        _time_in_factory(shop, plan, first, stop)


@step
def _time_simply(shop: Arrays, plan: Plan, task: int) -> None:
    choice, timing, machine = plan.choices[task], plan.timings[task], plan.seats[task].resource + 0
    length = (shop.modes[choice.mode].setup + shop.modes[choice.mode].run) * shop.grid
    ready, cause = after_links(
        shop, plan, task, max(choice.not_before, choice.end_not_before - length), shop.size
    )
    previous = plan.seats[plan.seats[task].before].task + 0
    gap = change_over_before(shop, plan, task, previous)
    free = gap_begins(shop, plan, previous, gap) + gap
    if free > ready:
        ready, cause = free, previous
    timing.ready, timing.cause, timing.change_over = ready, cause, gap
    timing.start = clear_of_downtime(shop, machine, ready, length)
    timing.end = timing.start + length


@routine
def _time_in_factory(shop: Arrays, plan: Plan, first: int, stop: int) -> None:
    leader = plan.order[first] + 0
    ready, cause, setup, run, is_attended = -NEVER, shop.size, 0, 0, False
    for place in range(first, stop):
        task = plan.order[place] + 0
        mode = shop.modes[plan.choices[task].mode]
        ready, cause = after_links(shop, plan, task, max(ready, plan.choices[task].not_before), cause)
        setup, run = max(setup, mode.setup), max(run, mode.run)
        is_attended = is_attended or shop.tasks[task].has_operators
    ready, cause, last_pieces = after_first_lots(shop, plan, leader, ready, cause)

    previous = previous_on_machine(shop, plan, leader)
    gap = change_over = change_over_before(shop, plan, leader, previous)
    if is_attended:
        setup, gap = setup + gap, 0
    count = add_hours(plan.hours, 0, shop.resources[plan.seats[leader].resource].calendar)
    free = after_work(shop, plan.hours, count, gap_begins(shop, plan, previous, gap), gap)
    if free > ready:
        ready, cause = free, previous
    ready, cause = _after_helpers(shop, plan, first, stop, setup, run, ready, cause)

    ready = min(ready, NEVER)
    start, setup_end, end = times_from(shop, plan, first, stop, ready, setup, run, last_pieces)
    for place in range(first, stop):
        task = plan.order[place] + 0
        timing = plan.timings[task]
        timing.start, timing.setup_end, timing.end = start, setup_end, end
        timing.ready, timing.cause, timing.leader, timing.load_size = ready, cause, leader, stop - first
        timing.clear, timing.change_over = _clear_of(shop, plan, task, setup_end, end), change_over


@step
def times_from(
    shop: Arrays, plan: Plan, first: int, stop: int, start: int, setup: int, run: int, last_pieces: int
) -> tuple[int, int, int]:
    """The first start from this one on that hours and downtime allow, with the set-up's end and the end."""
    leader = plan.order[first] + 0
    while True:
        if is_on_oven(shop, plan, leader):
            start, setup_end, end = _fit_load(shop, plan, first, stop, start, setup, run)
        else:
            start, setup_end, end = _fit_task(shop, plan, leader, start, setup, run, last_pieces)
        later = _after_downtime(shop, plan, first, stop, start, setup_end, end)
        if later == start or end >= NEVER:
            return start, setup_end, end
        start = later


@step
def _is_shared(shop: Arrays, plan: Plan, seat: int) -> bool:
    """Whether the seat's resource serves as a person or a tool, here or elsewhere."""
    return seat >= shop.size or shop.resources[plan.seats[seat].resource].is_mixed


@step
def _after_helpers(
    shop: Arrays, plan: Plan, first: int, stop: int, setup: int, run: int, ready: int, cause: int
) -> tuple[int, int]:
    for place in range(first, stop):
        task = plan.order[place] + 0
        for number in range(seat_count(shop, task)):
            seat = seat_of(shop, task, number)
            share = share_needed(shop, task, seat, setup, run) if _is_shared(shop, plan, seat) else 0
            if share:
                ready, cause = after_helper(shop, plan, seat, first, share, ready, cause)
    return ready, cause


@step
def _clear_of(shop: Arrays, plan: Plan, task: int, setup_end: int, end: int) -> int:
    clear = -NEVER
    for number in range(seat_count(shop, task)):
        seat = seat_of(shop, task, number)
        if _is_shared(shop, plan, seat):
            earlier = plan.timings[plan.seats[plan.seats[seat].before].task].clear
            clear = max(clear, earlier, held_until(shop, task, seat, setup_end, end))
    return clear


@step
def _fit_task(
    shop: Arrays, plan: Plan, task: int, moment: int, setup: int, run: int, last_pieces: int
) -> tuple[int, int, int]:
    """The start, the set-up's end and the end. It starts later rather than stall, or end too soon."""
    least_end = plan.choices[task].end_not_before
    last_lot = shop.modes[plan.choices[task].mode].last_lot if last_pieces > -NEVER else 0
    # A later start never ends sooner, so the first one that is late enough is found by halving.
    low, high, trial = moment, max(moment, least_end, min(last_pieces, NEVER)), moment
    while True:
        start, setup_end, last_lot_begins, end = _work_from(shop, plan, task, trial, setup, run, last_lot)
        if (last_lot_begins >= last_pieces and end >= least_end) or end >= NEVER:
            high = trial
        else:
            low = trial + 1
        if low >= high and trial == high:
            return start, setup_end, end
        trial = (low + high) >> 1


@step
def _work_from(
    shop: Arrays, plan: Plan, task: int, moment: int, setup: int, run: int, last_lot: int
) -> tuple[int, int, int, int]:
    """The start, the set-up's end, the beginning of the last lot, and the end."""
    own = shop.tasks[task]
    is_attended = run > 0 and own.attention > 0
    count = gather_hours(shop, plan, task, setup > 0 or is_attended)
    start, closes = open_stretch(shop, plan.hours, count, moment, 0 if setup or run else 1)
    if own.is_running:
        start, closes = moment, closes if start == moment else -NEVER
    if start + setup + run <= closes:
        return start, start + setup, start + setup + run - last_lot, start + setup + run
    setup_end = after_work(shop, plan.hours, count, start, setup)
    if own.has_operators and not is_attended:
        count = gather_hours(shop, plan, task, False)
    last_lot_begins = end = after_work(shop, plan.hours, count, setup_end, run - last_lot)
    if last_lot:
        last_lot_begins = after_work(shop, plan.hours, count, end, 1) - 1
        end = after_work(shop, plan.hours, count, end, last_lot)
    return start, setup_end, last_lot_begins, end


@step
def _fit_load(
    shop: Arrays, plan: Plan, first: int, stop: int, start: int, setup: int, run: int
) -> tuple[int, int, int]:
    """A load starts in its oven's hours and never pauses, so its people and tools must stay."""
    oven = shop.resources[plan.seats[plan.order[first]].resource]
    if shop.tasks[plan.order[first]].is_running:
        count = add_hours(plan.hours, 0, oven.running_calendar)
        setup_end = after_work(shop, plan.hours, count, start, setup)
        return start, setup_end, after_work(shop, plan.hours, count, setup_end, run)
    for place in range(first, stop):
        start = max(start, plan.choices[plan.order[place]].end_not_before - setup - run)
    hopeless = max(start, shop.repeats_from) + 2 * shop.cycle
    count, tried = add_hours(plan.hours, 0, oven.calendar), -NEVER
    while start > tried:
        tried = start = open_stretch(shop, plan.hours, count, start, 0 if setup or run else 1)[0]
        if start > min(hopeless, NEVER // 2):
            return NEVER, NEVER, NEVER
        for place in range(first, stop):
            task = plan.order[place] + 0
            for seat in range(shop.tasks[task].first_seat, shop.tasks[task].stop_seat):
                calendar = shop.resources[plan.seats[seat].resource].calendar
                length = held_until(shop, task, seat, setup, setup + run)
                if calendar != ALWAYS and length:
                    start = first_stay(shop, calendar, start, length)
    return start, start + setup, start + setup + run


@step
def _after_downtime(
    shop: Arrays, plan: Plan, first: int, stop: int, start: int, setup_end: int, end: int
) -> int:
    """The start that clears the downtime which these times overlap."""
    later = start
    for place in range(first, stop):
        task = plan.order[place] + 0
        for number in range(0 if shop.tasks[task].is_running else seat_count(shop, task)):
            seat = seat_of(shop, task, number)
            until = held_until(shop, task, seat, setup_end, end)
            if until > start or not number:
                later = max(later, downtime_end(shop, plan.seats[seat].resource, start, until))
    return later


@step
def end_of_load(shop: Arrays, plan: Plan, first: int, listed: int) -> int:
    """The place after the task, or the load, that begins at `first`. The list has `listed` entries."""
    return (
        _end_of_oven_load(shop, plan, first, listed)
        if is_on_oven(shop, plan, plan.order[first])
        else first + 1
    )


@routine
def _end_of_oven_load(shop: Arrays, plan: Plan, first: int, listed: int) -> int:
    leader = plan.order[first] + 0
    oven = plan.seats[leader].resource + 0
    room = shop.resources[oven].capacity - shop.tasks[leader].size
    for place in range(first + 1, listed):
        task = plan.order[place] + 0
        if plan.choices[task].load != plan.choices[leader].load or plan.seats[task].resource != oven:
            return place
        room -= shop.tasks[task].size
        if room < 0 or not are_alike(shop, oven, leader, task) or _depends_on_load(shop, plan, task, first):
            return place
    return listed


@step
def are_alike(shop: Arrays, oven: int, one: int, other: int) -> bool:
    """Whether two tasks may share a load: in family, and in all that decides the oven's change-overs."""
    for column in range(shop.columns):
        differs = (
            shop.traits[one * shop.columns + column].value != shop.traits[other * shop.columns + column].value
        )
        if differs and shop.traits[(shop.size + oven) * shop.columns + column].decides:
            return False
    first, second = shop.tasks[one], shop.tasks[other]
    return first.kind == second.kind and first.is_running == second.is_running


@step
def _depends_on_load(shop: Arrays, plan: Plan, task: int, first: int) -> bool:
    """Whether a task from place `first` on comes before this one in its job, or has one of its tools."""
    own = shop.tasks[task]
    for index in range(own.first_link, own.stop_link):
        if plan.place[shop.links[index].task] >= first:
            return True
    for seat in range(own.first_seat, own.stop_seat):
        before = plan.seats[seat].before
        is_in_load = before < len(shop.needs) and plan.place[plan.seats[before].task] >= first
        if is_in_load and (shop.needs[seat].role == TOOL or shop.needs[before].role == TOOL):
            return True
    return False
