"""Work advances while all that it needs is open. A load never pauses. Lots are passed on as they are done."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from xlsched.solvers.job_shop.exact.hours import Hours, Joint, calendar_of, joint
from xlsched.solvers.job_shop.exact.variables import Expression, Literal, Variables, negated
from xlsched.solvers.job_shop.instance.records import MACHINE, OPERATOR
from xlsched.solvers.job_shop.instance.tables import seats_of

TO_START, TO_END, AT_ONCE = (0, -1), (1, 0), (0, 0)
"""Which ends of an open span count: work starts before closing time, and ends after opening time."""


class Shift(NamedTuple):
    """If a task's choices are such, its set-up and its run have these hours."""

    when: Literal
    setup: Joint
    run: Joint
    unattended: Joint


def add(variables: Variables, hours: Hours) -> None:
    if variables.instance.is_simple:
        return
    shifts = {task: list(_shifts(variables, task)) for task in variables.activities}
    for task, activity in variables.activities.items():
        has_setup, has_run = variables.is_positive(activity.setup), variables.is_positive(activity.run)
        variables.require(activity.setup_end >= activity.start + activity.setup)
        variables.require(activity.end >= activity.setup_end + activity.run)
        variables.require(activity.setup_end == activity.start, negated(has_setup))
        variables.require(activity.end == activity.setup_end, negated(has_run))
        for shift in shifts[task]:
            _add_work(variables, hours, task, shift, has_setup, has_run)
        _add_load(variables, hours, task, variables.any_of([has_setup, has_run]))
        for link in variables.instance.tasks[task].links:
            if link.overlaps:
                _add_lots(variables, hours, link.before, task, shifts)


def _shifts(variables: Variables, task: int) -> Iterator[Shift]:
    """But for those on ovens."""
    instance, activity = variables.instance, variables.activities[task]
    roles = [MACHINE, *(role for role, _ in seats_of(instance.tasks[task]))]
    options = []
    for role, seat in zip(roles, activity.seats):
        by_calendar: dict[int, list[Literal]] = {}
        for resource, is_chosen in seat.items():
            if role != MACHINE or instance.resources[resource].capacity is None:
                by_calendar.setdefault(calendar_of(instance, task, resource), []).append(is_chosen)
        options.append(
            [
                (calendar, len(own) == len(seat) or variables.any_of(own))
                for calendar, own in by_calendar.items()
            ]
        )
    for chosen in product(*options):
        calendars, literals = zip(*chosen)
        unattended = joint([calendar for calendar, role in zip(calendars, roles) if role != OPERATOR])
        run = joint(calendars) if instance.tasks[task].attention else unattended
        yield Shift(variables.all_of(*literals), joint(calendars), run, unattended)


def _add_work(
    variables: Variables, hours: Hours, task: int, shift: Shift, has_setup: Literal, has_run: Literal
) -> None:
    activity, when = variables.activities[task], shift.when
    if has_setup is not False:
        _require_work(
            variables,
            hours,
            shift.setup,
            (activity.start, activity.setup_end),
            activity.setup,
            when,
            has_setup,
        )
    if has_run is not False:
        since = activity.start if has_setup is False else activity.setup_end
        _require_work(variables, hours, shift.run, (since, activity.end), activity.run, when, has_run)
    if variables.instance.lists.tasks[task].is_running:
        return
    hours.require_within(activity.start, shift.setup, TO_START, when, has_setup)
    hours.require_within(activity.start, shift.run, TO_START, when, negated(has_setup), has_run)
    for calendar in shift.unattended:
        hours.require_within(activity.start, (calendar,), AT_ONCE, when, negated(has_setup), negated(has_run))


def _require_work(
    variables: Variables,
    hours: Hours,
    own: Joint,
    span: tuple[Expression, Expression],
    work: Expression,
    *when: Literal,
) -> None:
    since, to = span
    variables.require(hours.worked(own, to) - hours.worked(own, since) == work, *when)
    hours.require_within(to, own, TO_END, *when)


def _add_load(variables: Variables, hours: Hours, task: int, has_work: Literal) -> None:
    instance, activity = variables.instance, variables.activities[task]
    own, is_running = instance.tasks[task], instance.lists.tasks[task].is_running
    ovens = {
        oven: is_chosen
        for oven, is_chosen in activity.machines.items()
        if instance.resources[oven].capacity is not None
    }
    for oven, is_chosen in ovens.items():
        calendar = joint([calendar_of(instance, task, oven)])
        pauses = calendar if is_running else ()
        for span, work in (
            ((activity.start, activity.setup_end), activity.setup),
            ((activity.setup_end, activity.end), activity.run),
        ):
            _require_work(variables, hours, pauses, span, work, is_chosen, variables.is_positive(work))
        if not is_running:
            hours.require_within(activity.start, calendar, TO_START, is_chosen, has_work)
            hours.require_within(activity.start, calendar, AT_ONCE, is_chosen, negated(has_work))
    if not ovens or is_running:
        return
    is_loaded = variables.any_of(ovens.values())
    for (role, _), seat in zip(seats_of(own), activity.seats[1:]):
        until = activity.setup_end if role == OPERATOR and not own.attention else activity.end
        for helper, is_chosen in seat.items():
            hours.require_stay(
                activity.start, until, joint([calendar_of(instance, task, helper)]), is_loaded, is_chosen
            )


def _add_lots(
    variables: Variables, hours: Hours, earlier: int, task: int, shifts: dict[int, list[Shift]]
) -> None:
    """The task starts when the first lot has come, and begins its own last lot when all have."""
    tasks, before, after = variables.instance.tasks, variables.activities[earlier], variables.activities[task]
    wait = tasks[earlier].wait
    first_lot = sum(mode.first_lot * is_chosen for mode, is_chosen in zip(tasks[earlier].modes, before.modes))
    last_lot = sum(mode.last_lot * is_chosen for mode, is_chosen in zip(tasks[task].modes, after.modes))
    leaves, all_have_come = variables.moment(before.earliest), variables.moment(before.earliest)
    variables.require(leaves >= before.setup_end)
    variables.require(leaves + wait <= after.start)
    variables.require(all_have_come == before.end + wait)
    for shift in shifts[earlier]:
        done = hours.worked(shift.run, leaves) - hours.worked(shift.run, before.setup_end)
        variables.require(done >= first_lot, shift.when)
    for shift in shifts[task]:
        left = hours.worked(shift.run, after.end) - hours.worked(shift.run, all_have_come)
        variables.require(left >= last_lot, shift.when)
