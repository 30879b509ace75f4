"""Where on a resource a task might go. In a simple shop with a plain maximum, tails estimate the outcome."""

from xlsched.solvers.compiled import draw, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.anneal.state import Params, State
from xlsched.solvers.job_shop.timetable.lists.backward import gap_between, tail_in_job
from xlsched.solvers.job_shop.timetable.lists.forward import after_links
from xlsched.solvers.job_shop.timetable.lists.plan import Plan, is_head, seat_before

SLOTS_ESTIMATED = 30
NEAR_ODDS, LEAP_ODDS = 2, 12
"""The number of seats that a move passes, on average."""


@step
def chance(state: State, share: float) -> bool:
    return draw(state.rng, 1024) < 1024 * share


@step
def job_ready(shop: Arrays, plan: Plan, task: int) -> int:
    return after_links(shop, plan, task, plan.choices[task].not_before)[0]


@step
def seat_to_pass(shop: Arrays, plan: Plan, state: State, params: Params, seat: int, is_forward: bool) -> int:
    """One a few further on in the ring, or further back; the head if there is none."""
    odds = LEAP_ODDS if chance(state, params.leaps) else NEAR_ODDS
    past = plan.seats[seat].after + 0 if is_forward else plan.seats[seat].before + 0
    while not is_head(shop, past):
        further = plan.seats[past].after + 0 if is_forward else plan.seats[past].before + 0
        if is_head(shop, further) or not draw(state.rng, odds):
            break
        past = further
    return past


@step
def estimate_of_passing(
    shop: Arrays, plan: Plan, state: State, task: int, past: int, is_forward: bool
) -> int:
    """The longest path through the tasks that change places on the machine, in their new order."""
    seats, machine = plan.seats, plan.seats[task].resource
    previous = seats[seats[task if is_forward else past].before].task + 0
    following = seats[seats[past if is_forward else task].after].task + 0
    current, final = (seats[task].after + 0, task) if is_forward else (task, seats[task].before + 0)
    before_the_jump, after_the_jump = (past, task) if is_forward else (task, past)
    end, worst = plan.timings[previous].end, -NEVER
    while True:
        start = max(job_ready(shop, plan, current), end + gap_between(shop, machine, previous, current))
        end = start + plan.timings[current].end - plan.timings[current].start
        worst = max(worst, end + tail_in_job(shop, state.outlooks, current))
        if current == final:
            return max(
                worst, end + gap_between(shop, machine, final, following) + state.outlooks[following].tail
            )
        previous = current
        current = after_the_jump if current == before_the_jump else seats[current].after + 0


@step
def seat_done_by(shop: Arrays, plan: Plan, resource: int, place: int, moment: int) -> int:
    """The resource's last seat whose task ends by the moment, or its head. It is looked for near this place."""
    seats, seat = plan.seats, seat_before(shop, plan, resource, place)
    while not is_head(shop, seat) and plan.timings[seats[seat].task].end > moment:
        seat = seats[seat].before + 0
    while not is_head(shop, seats[seat].after) and plan.timings[seats[seats[seat].after].task].end <= moment:
        seat = seats[seat].after + 0
    return seat


@step
def seat_listed_before(shop: Arrays, plan: Plan, machine: int, task: int) -> int:
    seats, seat, row = plan.seats, len(shop.needs) + machine, shop.tasks[task].operation
    while not is_head(shop, seats[seat].after) and shop.tasks[seats[seats[seat].after].task].operation <= row:
        seat = seats[seat].after + 0
    return seat


@step
def best_seat_to_follow(
    shop: Arrays, plan: Plan, state: State, task: int, length: int, seat: int
) -> tuple[int, int]:
    """From this seat on, the one after which the longest path through the task is shortest; and that path."""
    ready, onward = job_ready(shop, plan, task), tail_in_job(shop, state.outlooks, task)
    machine, best, least = plan.seats[seat].resource, seat, 2 * NEVER
    for _ in range(SLOTS_ESTIMATED):
        before, after = plan.seats[seat].task, plan.seats[plan.seats[seat].after].task
        start = max(ready, plan.timings[before].end + gap_between(shop, machine, before, task))
        rest = state.outlooks[after].tail + gap_between(shop, machine, task, after)
        estimate = start + length + max(onward, rest)
        if estimate < least or (estimate == least and draw(state.rng, 2)):
            best, least = seat, estimate
        if after >= shop.size or rest <= onward:
            break
        seat = plan.seats[seat].after + 0
    return best, least
