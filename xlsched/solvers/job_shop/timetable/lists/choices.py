"""Picks the machine that should finish a task soonest at its place in the list."""

from xlsched.solvers.compiled import routine
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.lookups import change_over, clear_of_downtime
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.timetable.lists.plan import Plan, is_head, seat_before

HASTE = 1.5
"""What a tick of the task's own time counts, beside one of waiting or of holding up the next task."""


@routine
def choose_machine(shop: Arrays, plan: Plan, task: int, ready: int, tried: int, offset: int) -> None:
    """Set the task's mode and machine. Of each mode, `tried` machines are looked at, from `offset` on."""
    best = 9.0 * NEVER
    for number in range(shop.tasks[task].first_mode, shop.tasks[task].stop_mode):
        mode = shop.modes[number]
        count = mode.stop_candidate - mode.first_candidate + 0
        for index in range(offset, offset + min(count, tried)):
            machine = shop.candidates[mode.first_candidate + index % count] + 0
            before = plan.seats[seat_before(shop, plan, machine, plan.place[task] + 0)]
            length = (mode.setup + mode.run) * shop.grid + change_over(shop, machine, before.task + 0, task)
            start = clear_of_downtime(shop, machine, max(ready, plan.timings[before.task].end), length)
            rank = start + HASTE * length
            if not is_head(shop, before.after):
                rank += max(0, start + length - plan.timings[before.after].start)
            if rank < best:
                best = rank
                plan.choices[task].mode = number
                plan.seats[task].resource = machine
