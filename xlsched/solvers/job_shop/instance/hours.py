"""Between moments and working time, for any set of calendars, in a few steps however long the plan is."""

from collections.abc import Sequence
from typing import Protocol

from xlsched.solvers.compiled import step
from xlsched.solvers.job_shop.instance.records import ALWAYS, FAR, Hours, OpenSpan


class WithHours(Protocol):
    """An instance's arrays, or a timetable."""

    @property
    def hours(self) -> Sequence[Hours]: ...
    @property
    def spans(self) -> Sequence[OpenSpan]: ...
    @property
    def span_index(self) -> Sequence[int]: ...


@step
def work_by(table: WithHours, hours: int, moment: int) -> int:
    """The working time from the origin until the moment."""
    if hours == ALWAYS:
        return moment
    own = table.hours[hours]
    within = max(0, moment - own.origin)
    work = 0
    if within >= own.repeats_from + own.period:
        periods = (within - own.repeats_from) // own.period
        within -= periods * own.period
        work = periods * own.period_work
    index = table.span_index[own.time_index + (within >> own.time_shift)] + 0
    while table.spans[index].closes <= within:
        index += 1
    span = table.spans[index]
    return work + span.work_at_opening + max(0, within - span.opens)


@step
def moment_of(table: WithHours, hours: int, work: int) -> int:
    """When so much working time has just passed. FAR, either way, if that is never or not after the origin."""
    if hours == ALWAYS:
        return work
    if work <= 0:
        return -FAR
    own = table.hours[hours]
    moment = own.origin
    if work > own.work_before + own.period_work:
        if not own.period_work:
            return FAR
        periods = (work - own.work_before - 1) // own.period_work
        work -= periods * own.period_work
        moment += periods * own.period
    index = table.span_index[own.work_index + (work >> own.work_shift)] + 0
    while table.spans[index].work_at_closing < work:
        index += 1
    span = table.spans[index]
    return moment + span.opens + work - span.work_at_opening


@step
def after_work(table: WithHours, hours: int, start: int, work: int) -> int:
    """When work that can begin at this moment is done."""
    if not work:
        return start
    return moment_of(table, hours, work_by(table, hours, start) + work)


@step
def before_work(table: WithHours, hours: int, end: int, work: int) -> int:
    """The last moment at which work can begin, to be done by this one."""
    if not work:
        return end
    return moment_of(table, hours, work_by(table, hours, end) - work + 1) - 1


@step
def next_opening(table: WithHours, hours: int, moment: int) -> int:
    """The first moment from this one on at which work can be done."""
    return after_work(table, hours, moment, 1) - 1


@step
def worked_between(table: WithHours, hours: int, since: int, to: int) -> int:
    return max(0, work_by(table, hours, to) - work_by(table, hours, since))
