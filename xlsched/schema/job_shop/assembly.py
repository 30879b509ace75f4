"""Puts a job shop together: first what decides its clock, and then, once its moments are read, the problem."""

from collections.abc import Callable, Mapping, Sequence
from itertools import repeat
from typing import Any

from xlsched.model.calendar import SECONDS
from xlsched.model.job_shop import Calendar, JobShop, Link, Mode, Operation, Resource
from xlsched.model.job_shop.demands import without_demands
from xlsched.model.job_shop.ticks import refined
from xlsched.model.measures import Rule
from xlsched.model.messages import counted, listing
from xlsched.model.numbers import Exact, plain, ratio, tick
from xlsched.model.outcome import OwnColumn
from xlsched.model.problem import Problem
from xlsched.schema.job_shop import doubts
from xlsched.schema.job_shop.agenda import agenda_of, take_quotes
from xlsched.schema.job_shop.change_overs import Setups
from xlsched.schema.job_shop.downtime import downtime_marks, downtime_of
from xlsched.schema.job_shop.hours import Timetables, Unrolled, unrolled
from xlsched.schema.job_shop.lots import add_lots
from xlsched.schema.job_shop.modes import modes_of, on_clock, rows_by_machine, ways_of
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.job_shop.ovens import Loading
from xlsched.schema.job_shop.pins import with_pins_in_hours
from xlsched.schema.job_shop.precedence import predecessors
from xlsched.schema.job_shop.roster import Roster
from xlsched.schema.job_shop.staffing import Staffing
from xlsched.schema.job_shop.stock import Stockroom, refuse_with_stock
from xlsched.schema.job_shop.targets import (
    Targets,
    doubt_costs,
    doubt_weights,
    goals_of,
    note_idle_family,
    objective_of,
)
from xlsched.schema.table import Survey, Table

DELIVERY = Resource("(delivery)", is_unlimited=True)
"""What demands are served on."""


class Assembly:
    def __init__(self, operations: Operations, roster: Roster, *, always_splits: bool = False) -> None:
        self.operations, self.table = operations, operations.table
        self.staffing = staffing = Staffing(operations, roster)
        self._ways = ways_of(operations, staffing)
        self.table.rows_by_machine = dict(rows_by_machine(operations, staffing))
        self._loading = Loading(operations, staffing, self._ways, always_splits=always_splits)
        self._overlapping = add_lots(operations, self._ways)
        self._waits = _waits(operations)
        self.timetables = Timetables(self.table, roster, staffing)
        self.table.resource_names = {
            name for each in staffing.members for name in (each.name.casefold(), *each.groups)
        }

    def survey(self, build: Callable[[], Problem | None]) -> Survey:
        if reason := self._reason_for_elapsed_time():
            self.table.sheet.understood("Clock", "elapsed time from the Start", f"because {reason}")
            self.table.sheet.open_hours = self.timetables.union
            return Survey(build, is_elapsed=True)
        return Survey(build, self.timetables.common)

    def _reason_for_elapsed_time(self) -> str | None:
        """Why working time cannot serve as the clock; to follow "because"."""
        if not self.table.calendars:
            return None
        if self.timetables.differ:
            return "the calendars differ"
        if any(self._waits):
            return "waits go on outside working hours"
        if any(member.capacity for member in self.staffing.machines):
            return "ovens run on outside working hours"
        if self.table.shares_elapsed_time:
            return "the base and its scenarios must count alike, and one of them does"
        return None

    def build(self) -> JobShop:
        operations, table, staffing = self.operations, self.table, self.staffing
        quotes = take_quotes(operations)
        objective = objective_of(table)
        targets, setups = Targets(operations), Setups(operations, staffing)
        stockroom = Stockroom(operations)
        ways = on_clock(self._ways, table.work_share)
        calendars = self._calendars(min([0, *filter(None, targets.moments["Fixed start"])]))
        times = [time for own in ways for way in own for time in (way.run, way.setup) if time]
        lots = [
            time for pair in self._overlapping for index in pair for way in ways[index] for time in way.times
        ]
        marks = (*targets.moments.values(), *downtime_marks(table), setups.times, lots, stockroom.times)
        hours = (each.marks for each in calendars.values() if each)
        # Exact penalties divide each tick once more, into a step for every limit.
        factor = 2 * sum(map(len, ways)) + 2 if objective == "max penalty" else 1
        scale = table.scale([*times, *filter(None, self._waits)], *marks, *hours, factor=factor)
        modes = list(modes_of(ways, scale))
        resources = self._resources(calendars, setups, scale)
        for index in stockroom.demands:
            modes[index] = (Mode((len(resources),), 0),)
        resources += [DELIVERY] * bool(stockroom.demands)
        fields = self._routes() | targets.fields(modes, scale) | staffing.needs() | self._loading.fields
        fields |= {"modes": modes, "family": setups.families, "traits": setups.traits}
        fields |= stockroom.fields()
        fields["wait"] = [tick(wait, scale) for wait in self._waits]
        problem = JobShop(
            objective=objective,
            then=goals_of(table),
            operations=_assembled(fields),
            resources=resources,
            items=stockroom.items(scale),
            machine_count=len(staffing.machines),
            change_overs=setups.in_ticks(scale),
            same_order=table.settings.get("Same order") == "yes",
            rule=Rule(rule) if (rule := table.settings.get("Rule")) else None,
            size_scale=self._loading.scale,
            scale=scale,
            **table.common(),
        )
        if table.sheet.has_errors and not staffing.machines:
            return problem
        if _may_gain_between_ticks(problem):
            problem = refined(problem, [ratio(60 * scale, _seconds_in_unit(table))])
        problem = with_pins_in_hours(operations, problem)
        doubt_weights(operations, problem)
        doubt_costs(table, problem)
        note_idle_family(table, problem)
        refuse_with_stock(table, problem)
        doubts.raise_all(operations, problem)
        self._tell(problem)
        table.sheet.groups = {member.name: member.main_group for member in staffing.members if member.places}
        table.sheet.agenda = agenda_of(operations, problem, ways, quotes, self._calendars_since)
        return problem

    def _calendars_since(self, earliest: Exact, scale: int) -> list[Calendar | None]:
        in_ticks = {key: own and own.in_ticks(scale) for key, own in self._calendars(earliest).items()}
        of_members = [in_ticks[id(hours)] for hours in self.timetables.hours]
        return [*of_members, *[None] * bool(self.table.netted and self.table.netted.demands)]

    def _calendars(self, earliest: Exact) -> dict[int, Unrolled | None]:
        """By the identity of the hours."""
        clock, distinct = self.table.sheet.clock, {id(hours): hours for hours in self.timetables.hours}
        return {key: unrolled(hours, clock, earliest) if clock else None for key, hours in distinct.items()}

    def _resources(
        self, calendars: Mapping[int, Unrolled | None], setups: Setups, scale: int
    ) -> list[Resource]:
        staffing, in_ticks = (
            self.staffing,
            {key: own and own.in_ticks(scale) for key, own in calendars.items()},
        )
        downtime, resources = downtime_of(self.table, staffing, scale), []
        for number, (member, hours) in enumerate(zip(staffing.members, self.timetables.hours)):
            resource = Resource(
                member.name, in_ticks[id(hours)], downtime.get(number, ()), member.is_unlimited
            )
            if number < len(staffing.machines):
                capacity = tick(member.capacity, self._loading.scale) if member.capacity else None
                resource = resource._replace(capacity=capacity, traits=setups.traits_at_start(member))
            resources.append(resource)
        return resources

    def _routes(self) -> dict[str, Sequence[Any]]:
        operations, overlapping = self.operations, self._overlapping
        every, lasts = range(len(operations.all)), {route[-1] for route in operations.routes.values()}
        numbers = map(operations.number, every)
        return {
            "job": [operation.job for operation in operations.all],
            "step": operations.steps,
            "number": [None if number == step else number for number, step in zip(numbers, operations.steps)],
            "links": [
                tuple(Link(before, (before, index) in overlapping) for before in own)
                for index, own in enumerate(predecessors(operations))
            ],
            "ends_job": [index in lasts for index in every],
        }

    def _tell(self, problem: JobShop) -> None:
        operations, sheet, names = self.operations, self.table.sheet, problem.machine_names
        is_renumbered = any(operation.number is not None for operation in problem.operations)
        if is_renumbered and any(operation.is_routed for operation in operations.all):
            numbers = [plain(operations.number(index)) for index in range(problem.size)]
            sheet.own_columns.append(OwnColumn("Routing step", numbers))
        real = without_demands(problem)
        size = f"{counted(len(set(real.jobs)), 'job')} with {counted(real.size, 'operation')}"
        sheet.understood("Work", f"{size}, on {counted(len(names), 'machine')}: {listing(names)}")
        if helpers := real.resource_names[problem.machine_count :]:
            sheet.understood("People and tools", listing(helpers, most=40))
        if ovens := [each for each in self.staffing.machines if each.capacity]:
            sheet.understood(
                "Ovens", listing(f"{each.name} holds {plain(each.capacity or 0)}" for each in ovens)
            )


def _may_gain_between_ticks(shop: JobShop) -> bool:
    """Whether the best plan may start work at a time that no sum of the book's own times gives.

    With early costs, work that starts a minute later may end after a closed night instead of before it. And a cost
    that is no sum of straight lines may be least anywhere; only where steps hold nothing but a machine is that exact.
    """
    if not shop.has_penalties or all(own.early_cost.is_free or not own.opens for own in shop.operations):
        return False
    pauses = any(each.calendar for each in shop.resources) or (
        shop.downtime and any(own.is_running for own in shop.operations)
    )
    is_linear = shop.objective == "total penalty" and all(
        own.early_cost.is_linear and own.late_cost.is_linear for own in shop.operations
    )
    holds_more = shop.has_ovens or any(
        own.operators or own.tools or any(link.overlaps for link in own.links) for own in shop.operations
    )
    return bool(pauses or (holds_more and not is_linear))


def _seconds_in_unit(table: Table) -> Exact:
    clock = table.sheet.clock
    return clock.unit if clock else SECONDS[table.sheet.unit or "hours"]


def _waits(operations: Operations) -> list[Exact]:
    """That of a row with a whole route follows its last step."""
    waits = operations.of_step("Wait after")
    for index, operation in enumerate(operations.all):
        if operation.stage.wait is not None:
            waits[index] = operation.stage.wait
        elif (
            waits[index]
            and operation.is_routed
            and operations.place("Wait after", index)[0] is operations.table
        ):
            waits[index] = waits[index] if index == operations.routes[operation.job][-1] else 0
    return [wait or 0 for wait in waits]


def _assembled(fields: Mapping[str, Sequence[Any]]) -> list[Operation]:
    defaults = Operation._field_defaults
    columns = (fields.get(name) or repeat(defaults[name]) for name in Operation._fields)
    return list(map(Operation._make, zip(*columns)))
