"""Calendars in the CP-SAT model: the open spans up to the horizon, and working time as a function of a moment."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from xlsched.model.job_shop import Span
from xlsched.solvers.job_shop.exact.variables import Expression, Literal, TooLargeError, Variables
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.calendars import HoursTables
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.hours import after_work
from xlsched.solvers.job_shop.instance.records import ALWAYS, FAR, OPERATOR
from xlsched.solvers.job_shop.instance.tables import seats_of
from xlsched.solvers.records import on_demand

Joint = tuple[int, ...]
"""Calendars that must all be open."""

MOST_SEGMENTS = 40_000
MOST_JOINTS = 200
"""Of one task."""


def joint(calendars: Sequence[int]) -> Joint:
    return tuple(sorted(set(calendars) - {ALWAYS}))


def calendar_of(instance: Instance, task: int, resource: int) -> int:
    row = instance.lists.resources[resource]
    return row.running_calendar if instance.lists.tasks[task].is_running else row.calendar


def horizon_of(instance: Instance, tasks: Sequence[int], idle_until: int) -> int:
    """In ticks. No task of a plan without needless waiting ends later, even if they all go one after the other."""
    if not instance.has(Feature.CALENDARS):
        return idle_until + instance.working_reach
    calendars, tables, longest = instance.calendars, HoursTables(instance.calendars), dict[int, int]()
    for task in tasks:
        work = (
            max(mode.setup + mode.run for mode in instance.tasks[task].modes) + instance.longest_change_over
        )
        for hours in map(tables.number, _joints(instance, task)):
            longest[hours] = max(longest.get(hours, 0), work + 1)
    # Until the last date of the sheet, tasks may wait for their releases, their windows or downtime.
    marks = [*instance.releases, instance.stock.last_arrival, *(mark.time for mark in instance.opens if mark)]
    moment = max([idle_until, *marks, *(spans[-1][1] for spans in instance.problem.downtime.values())])
    table = on_demand(tables.arrays)
    longest_wait = max(each.wait for each in instance.tasks)
    for task in tasks:
        own = instance.tasks[task]
        ends = (after_work(table, hours, moment, work) for hours, work in longest.items())
        # Calendars that end have done all that they can before the others repeat.
        moment = max(end if end < FAR else max(moment, calendars.repeats_from) for end in ends) + longest_wait
        # A load runs on while its oven is closed. If it needs helpers, it may wait a whole cycle for a long enough shift.
        if instance.problem.has_ovens:
            moment += max(longest.values())
        if instance.problem.has_ovens and (own.operators or own.tools) and _may_be_loaded(instance, task):
            moment = max(moment, calendars.repeats_from) + calendars.cycle
    return moment


def _may_be_loaded(instance: Instance, task: int) -> bool:
    return any(
        instance.resources[mode.machines[0]].capacity is not None for mode in instance.tasks[task].modes
    )


def _joints(instance: Instance, task: int) -> Iterator[Joint]:
    """With its people, and without."""
    own = instance.tasks[task]
    machines = {calendar_of(instance, task, each) for mode in own.modes for each in mode.machines}
    helpers = [
        {calendar_of(instance, task, each) for each in pool} | ({ALWAYS} if role == OPERATOR else set())
        for role, pool in seats_of(own)
    ]
    for count, calendars in enumerate(product(machines, *helpers)):
        if count > MOST_JOINTS:
            raise TooLargeError
        yield joint(calendars)


class Hours:
    def __init__(self, variables: Variables) -> None:
        self._variables, self._segments = variables, 0
        self._origin = variables.instance.calendars.origin
        self._spans: dict[Joint, list[Span]] = {}
        self._worked: dict[tuple[Joint, int], Expression] = {}

    def spans(self, hours: Joint) -> list[Span]:
        """Each as long as it can be, as far as the horizon."""
        if hours not in self._spans:
            calendars, until = self._variables.instance.calendars, self._variables.horizon + 2
            if any(until > MOST_SEGMENTS * each.period > MOST_SEGMENTS for each in calendars.among(hours)):
                raise TooLargeError
            opens, closes = calendars.common_spans(hours, until)
            self._spans[hours] = list(zip(opens.tolist(), closes.tolist()))
        return self._spans[hours]

    def require_within(
        self, moment: Expression, hours: Joint, shifts: tuple[int, int], *when: Literal
    ) -> None:
        """The moment lies in an open span, whose two ends are moved by the `shifts`."""
        from ortools.util.python.sorted_interval_list import Domain

        if hours and not any(literal is False for literal in when):
            domain = Domain.from_intervals(
                [[opens + shifts[0], closes + shifts[1]] for opens, closes in self.spans(hours)]
            )
            constraint = self._variables.model.add_linear_expression_in_domain(moment, domain)
            constraint.only_enforce_if([literal for literal in when if literal is not True])

    def require_stay(self, since: Expression, to: Expression, hours: Joint, *when: Literal) -> None:
        """They are open all the while."""
        if hours:
            self._variables.require(self.worked(hours, to) - self.worked(hours, since) == to - since, *when)

    def worked(self, hours: Joint, moment: Any) -> Expression:
        """The open time from some early moment until this one, which is a number or a variable."""
        if not hours:
            return moment
        if isinstance(moment, int):
            return sum(max(0, min(closes, moment) - opens) for opens, closes in self.spans(hours))
        if (hours, moment.index) not in self._worked:
            self._worked[hours, moment.index] = self._by_segments(self.spans(hours), moment)
        return self._worked[hours, moment.index]

    def _by_segments(self, spans: Sequence[Span], moment: Expression) -> Expression:
        """One literal for each span, with the closed time after it."""
        variables, (earliest, *_) = self._variables, moment.proto.domain
        self._segments += len(spans)
        if self._segments > MOST_SEGMENTS:
            raise TooLargeError
        worked, done, segments = variables.amount(), 0, []
        since = self._origin
        for opens, closes in [*spans, (variables.horizon + 3, variables.horizon + 3)]:
            for first, last, value in ((since, opens - 1, done), (opens, closes - 1, done + moment - opens)):
                if max(first, earliest) <= last:
                    segments.append(variables.flag())
                    variables.model.add_linear_constraint(moment, first, last).only_enforce_if(segments[-1])
                    variables.require(worked == value, segments[-1])
            since, done = closes, done + closes - opens
        variables.model.add_exactly_one(segments)
        return worked
