"""The earliest timing of a list: waits, change-overs and downtime."""

from xlsched.solvers.compiled import routine, step
from xlsched.solvers.job_shop.instance.lookups import change_over, clear_of_downtime
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.timetable.lists.plan import Plan, append, empty_rings


@routine
def time_plan(shop: Arrays, plan: Plan) -> None:
    """From `order`, `choices` and each seat's resource, fill in the rest of the plan."""
    empty_rings(shop, plan)
    for place in range(shop.size):
        task = plan.order[place] + 0
        plan.place[task] = place
        append(shop, plan, task)
        time_task(shop, plan, task)


@step
def time_task(shop: Arrays, plan: Plan, task: int) -> None:
    """All before it in the list must have their times."""
    choice = plan.choices[task]
    timing = plan.timings[task]
    machine = plan.seats[task].resource + 0
    length = (shop.modes[choice.mode].setup + shop.modes[choice.mode].run) * shop.grid
    ready, cause = after_links(shop, plan, task, max(choice.not_before, choice.end_not_before - length))
    previous = plan.seats[plan.seats[task].before].task + 0
    is_first = previous >= shop.size
    # Work that is running already has had its change-over from the family at the start.
    gap = 0 if is_first and shop.tasks[task].is_running else change_over(shop, machine, previous, task)
    free = gap if is_first and gap else plan.timings[previous].end + gap
    if free > ready:
        ready = free
        cause = previous
    timing.ready = ready
    timing.cause = cause
    timing.change_over = gap
    timing.start = clear_of_downtime(shop, machine, ready, length)
    timing.end = timing.start + length


@step
def after_links(shop: Arrays, plan: Plan, task: int, ready: int) -> tuple[int, int]:
    """When its job lets the task start, from this moment on; and the task that it waits for, if any."""
    cause = shop.size
    for index in range(shop.tasks[task].first_link, shop.tasks[task].stop_link):
        before = shop.links[index].task
        arrives = plan.timings[before].end + shop.tasks[before].wait * shop.grid
        if arrives > ready:
            ready = arrives
            cause = before + 0
    return ready, cause
