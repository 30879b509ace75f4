"""Finds the machine, people and tools with which a loose task ends soonest in a gap; or a load to join."""

from xlsched.solvers.compiled import draw, routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import TOOL, Arrays
from xlsched.solvers.job_shop.special.anneal.state import State
from xlsched.solvers.job_shop.timetable.decode.choices import is_taken
from xlsched.solvers.job_shop.timetable.decode.forward import are_alike
from xlsched.solvers.job_shop.timetable.decode.gaps import fit_in_gap, seat_at, start_of
from xlsched.solvers.job_shop.timetable.decode.plan import Plan, is_head, seat_count, seat_of

MOST_HASTE = 2.0
"""Each placing draws its haste below this, so that tries differ."""
FIT_EFFORT = 40
TRIED = 8
"""Of a large pool, so many are looked at."""


@routine
def place(shop: Arrays, plan: Plan, state: State, task: int, ready: int, last_pieces: int) -> bool:
    """Set the task's choices and times. False if no crew that was tried can do it.

    A choice is ranked by its end, plus `haste` times the machine time that it takes from others.
    """
    own, best, best_mode, best_start = shop.tasks[task], NEVER, -1, ready
    haste = MOST_HASTE * draw(state.rng, 1024) / 1024
    modes = own.stop_mode - own.first_mode + 0
    first_mode, member = draw(state.rng, modes), -1
    for step_in_modes in range(modes):
        number = own.first_mode + (first_mode + step_in_modes) % modes
        mode = shop.modes[number]
        surcharge = int(haste * (mode.setup + mode.run))
        count = mode.stop_candidate - mode.first_candidate + 0
        index = draw(state.rng, count)
        for _ in range(min(count, TRIED)):
            machine = shop.candidates[mode.first_candidate + index] + 0
            index = index + 1 if index + 1 < count else 0
            plan.choices[task].mode, plan.seats[task].resource = number, machine
            end = _staffed_end(shop, plan, state, task, ready, last_pieces, best - surcharge)
            rank = end + surcharge + int(haste * plan.timings[task].change_over)
            if rank < best:
                best, best_mode, best_start, member = rank, number, plan.timings[task].start, -1
                _note_crew(shop, plan, state, task, task)
            if shop.resources[machine].is_oven:
                found = _load_to_join(shop, plan, task, ready, best + surcharge)
                if found >= 0:
                    best, best_mode, member = plan.timings[found].end - surcharge, number, found
                    _note_crew(shop, plan, state, task, found)
    if best_mode < 0:
        return False
    plan.choices[task].mode = best_mode
    for number in range(seat_count(shop, task)):
        plan.seats[seat_of(shop, task, number)].resource = state.crew[number]
    if member < 0:
        return fit_in_gap(shop, plan, task, best_start, last_pieces, NEVER) < NEVER
    timing, load = plan.timings[task], plan.timings[member]
    timing.start, timing.setup_end, timing.end = load.start, load.setup_end, load.end
    timing.change_over = load.change_over
    return True


@step
def _note_crew(shop: Arrays, plan: Plan, state: State, task: int, source: int) -> None:
    for number in range(seat_count(shop, task)):
        state.crew[number] = plan.seats[seat_of(shop, source, number)].resource


@step
def _staffed_end(
    shop: Arrays, plan: Plan, state: State, task: int, ready: int, last_pieces: int, limit: int
) -> int:
    """On its machine, with the people and tools that are best when chosen one after the other."""
    own, timing, nobody = shop.tasks[task], plan.timings[task], len(shop.resources) - 1
    for seat in range(own.first_seat, own.stop_seat):
        plan.seats[seat].resource = nobody
    end = fit_in_gap(shop, plan, task, ready, last_pieces, limit)
    state.status[0].effort -= FIT_EFFORT
    for seat in range(own.first_seat, own.stop_seat):
        if end >= NEVER:
            break
        need, start, least_end = shop.needs[seat], timing.start, end
        count = need.stop_candidate - need.first_candidate + 0
        index, chosen, end = draw(state.rng, count), nobody, NEVER
        for _ in range(min(count, TRIED + seat - own.first_seat)):
            helper = shop.candidates[need.first_candidate + index] + 0
            index = index + 1 if index + 1 < count else 0
            if is_taken(shop, plan, task, seat, helper):
                continue
            plan.seats[seat].resource = helper
            trial = fit_in_gap(shop, plan, task, start, last_pieces, min(limit, end))
            state.status[0].effort -= FIT_EFFORT
            if trial < end:
                end, chosen = trial, helper
            if end <= least_end:
                break
        plan.seats[seat].resource = chosen
    return end


@step
def _load_to_join(shop: Arrays, plan: Plan, task: int, ready: int, limit: int) -> int:
    """A task of the first load on this task's oven that ends before the limit and can take it as it is; or -1."""
    oven, mode = plan.seats[task].resource + 0, shop.modes[plan.choices[task].mode]
    seat = plan.seats[seat_at(shop, plan, oven, ready)].after + 0
    while seat < shop.size and plan.timings[seat].end < limit:
        member, load, taken = seat, plan.timings[seat], shop.tasks[task].size
        while not is_head(shop, seat) and start_of(plan, seat) == load.start:
            taken, seat = taken + shop.tasks[plan.seats[seat].task].size, plan.seats[seat].after + 0
        setup = load.setup_end - load.start - load.change_over * shop.tasks[member].has_operators
        is_long_enough = mode.setup <= setup and mode.run <= load.end - load.setup_end
        if is_long_enough and taken <= shop.resources[oven].capacity and _suits(shop, oven, task, member):
            return member
    return -1


@step
def _suits(shop: Arrays, oven: int, task: int, member: int) -> bool:
    """The member's people must do for the task too. A tool serves only one."""
    own, other = shop.tasks[task], shop.tasks[member]
    if own.first_seat < own.stop_seat and (
        seat_count(shop, task) > seat_count(shop, member) or own.attention > other.attention
    ):
        return False
    for number in range(1, seat_count(shop, task)):
        need, theirs = shop.needs[seat_of(shop, task, number)], shop.needs[seat_of(shop, member, number)]
        if TOOL in (need.role, theirs.role) or need.first_candidate != theirs.first_candidate:
            return False
    return are_alike(shop, oven, task, member)
