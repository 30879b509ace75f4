"""A job shop's operations, from rows with a Route or from one row for each."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any, NamedTuple
from unicodedata import normalize

from xlsched.model.messages import IN_COLUMNS, Level, listing, quoted
from xlsched.model.numbers import Exact, show
from xlsched.schema.job_shop.durations import PIECE_TIMES, duration_in, has_machine_times
from xlsched.schema.job_shop.roster import groups_named, groups_of
from xlsched.schema.parts import TRAIT
from xlsched.schema.table import Option, Stage, Table

ON_ROUTINGS = "Move it to a Routings sheet, with a row for each step, and name a Product instead of a Route."
OF_ONE_OPERATION = {
    "Step": "To begin a route at a later step, head the column Next step.",
    **dict.fromkeys((*PIECE_TIMES, "Setup time"), ON_ROUTINGS),
}
"""Columns that mean nothing beside a whole route, each with what to do instead."""


class Operation(NamedTuple):
    """`rows` are the table's rows that describe it: one, or one for each alternative machine."""

    job: str
    stage: Stage
    rows: list[int]
    is_routed: bool = False


class Operations:
    """In the order of the rows. `routes` lists each job's operations in the order of its steps."""

    def __init__(self, table: Table) -> None:
        self.table, self._overruled = table, set[str]()
        self.skipped: dict[int, list[Stage]] = {}
        """By row, for each that has a Next step: the steps before it."""
        self.all = list(_with_stand_ins(self._read(), table))
        self.routes: dict[str, list[int]] = {}
        for index, operation in enumerate(self.all):
            self.routes.setdefault(operation.job, []).append(index)
        self.steps = [0] * len(self.all)
        for route in self.routes.values():
            route.sort(key=lambda index: self.all[index].stage.number or 0)
            for step, index in enumerate(route, 1):
                self.steps[index] = step

    def _read(self) -> Iterator[Operation]:
        table, has_routes = self.table, "Route" in self.table.columns
        routes, machines, numbers = (table.optional(name) for name in ("Route", "Machine", "Step"))
        jobs = self._jobs(has_routes)
        if "Machine" not in table.columns and not has_routes:
            if "Machines" not in table.setting_cells and not has_machine_times(table):
                table.sheet.understood("Machine", "one machine does all the work", "assumed")
            machines = [["Machine"]] * table.size
        self._refuse_unclear_rows(jobs, routes, machines, numbers)
        quantities, has_rates = self._quantities(jobs), has_machine_times(table)
        found: list[Operation] = []
        numbered: dict[tuple[str, Exact], int] = {}
        for row, (job, route, names, number) in enumerate(zip(jobs, routes, machines, numbers)):
            if route is not None:
                found += [Operation(job, stage, [row], True) for stage in self._steps_left(route, row, names)]
            elif names or not has_routes:
                duration = duration_in(table, row, may_be_the_machines=has_rates)
                options = [duration.on(machine, quantities[row]) for machine in names or ["Machine"]]
                # Rows with the same job and step are alternatives.
                place = len(found) if number is None else numbered.setdefault((job, number), len(found))
                if place == len(found):
                    found.append(Operation(job, Stage(number, options), [row]))
                else:
                    _, stage, rows, _ = found[place]
                    found[place] = Operation(job, Stage(number, [*stage.options, *options]), [*rows, row])
        return iter(found)

    def _refuse_unclear_rows(
        self, jobs: list[str], routes: list[Any], machines: list[Any], numbers: list[Any]
    ) -> None:
        """A row gives either a whole route or one operation. Only a cell's first mistake is told."""
        self._refuse_repeated_routes(jobs, routes)
        table = self.table
        numbered = {job for job, number in zip(jobs, numbers) if number is not None}
        for row, (job, route, names, number) in enumerate(zip(jobs, routes, machines, numbers)):
            if ("Job", row) not in table.refused:
                self._refuse_unclear_row(row, route, names)
            if route is None and names and number is None and job in numbered:
                table.error("Step", row, f"Step is blank, but job {job} has numbered steps.", "Fill it in.")
        self._ignore_beside_routes(routes)

    def _refuse_repeated_routes(self, jobs: list[str], routes: list[Any]) -> None:
        table, firsts = self.table, dict[str, int]()
        for row, job in enumerate(jobs):
            first = firsts.setdefault(job, row)
            if job and first != row and (routes[row] or routes[first]):
                text = f"Job {quoted(job)} is already in {table.cells['Job'](first).ref}."
                table.error("Job", row, text, "A job with a route has one row, and its own name.")

    def _refuse_unclear_row(self, row: int, route: Any, machines: Any) -> None:
        table = self.table
        has_next_step = table.value("Next step", row) is not None
        if route and machines and not has_next_step:
            table.error("Machine", row, "The row has both a Route and a Machine.", "Clear one of them.")
        elif route is None and machines is None and ("Route", row) not in table.refused:
            table.refuse_blank("Machine" if "Machine" in table.columns else "Route", row)
        elif route is None and machines and has_next_step:
            remedy = "Where each operation has a row, delete the finished ones, and clear Next step."
            table.error("Next step", row, "Next step is for a row with a Route or a Product.", remedy)

    def _ignore_beside_routes(self, routes: list[Any]) -> None:
        for column, remedy in OF_ONE_OPERATION.items():
            values = self.table.columns.get(column, ())
            rows = (row for row, value in enumerate(values) if value is not None and routes[row] is not None)
            if (row := next(rows, None)) is not None:
                self.table.unhonoured(
                    column, row, f"{column} is not used on a row with a whole route.", remedy
                )

    def _quantities(self, jobs: list[str]) -> list[Exact | None]:
        """By row. One Quantity covers its job."""
        table, by_job = self.table, dict[str, set[Exact]]()
        quantities = table.optional("Quantity")
        piece_times = next((table.columns[name] for name in PIECE_TIMES if name in table.columns), None)
        if "Quantity" not in table.columns or piece_times is None:
            return quantities
        for job, quantity in zip(jobs, quantities):
            by_job.setdefault(job, set()).update([] if quantity is None else [quantity])
        for row, (job, per_unit) in enumerate(zip(jobs, piece_times)):
            if quantities[row] is None and len(by_job[job]) == 1:
                (quantities[row],) = by_job[job]
            elif quantities[row] is None and per_unit:
                table.refuse_blank("Quantity", row)
        return quantities

    def _steps_left(self, route: list[Stage], row: int, machines: list[str] | None) -> list[Stage]:
        """From the row's Next step on, which takes the row's Machine. They keep their numbers for After."""
        first = self.table.columns["Next step"][row] if "Next step" in self.table.columns else None
        if first is None or not route:
            return route
        numbers = [place if stage.number is None else stage.number for place, stage in enumerate(route, 1)]
        if first not in numbers:
            text = f"Next step is {show(first)}, but the route has no such step."
            self.table.error("Next step", row, text, f"Choose {listing(map(show, numbers), 'or')}.")
        stages = [stage._replace(number=number) for stage, number in zip(route, numbers)]
        left = [stage for stage, number in zip(stages, numbers) if number >= first]
        self.skipped[row] = stages[: len(stages) - len(left)]
        if machines and first in numbers:
            options = left[0].options
            chosen = [own for name in machines if (own := self._option_on(name, options))]
            if len(chosen) < len(machines):
                text = f"Machine is {listing(machines, 'or')}, which does not do step {show(first)}."
                remedy = f"Choose {listing((option.machine for option in options), 'or')}, or leave it blank."
                self.table.error("Machine", row, text, remedy)
            left[0] = left[0]._replace(options=list(dict.fromkeys(chosen)) or options)
        return left

    def _option_on(self, machine: str, options: Sequence[Option]) -> Option | None:
        """The machine's own, or else that of a group which it is in."""
        if own := next((each for each in options if each.machine.casefold() == machine.casefold()), None):
            return own
        groups = groups_of(self.table, machine)
        return next(
            (each._replace(machine=machine) for each in options if each.machine.casefold() in groups), None
        )

    def _jobs(self, has_routes: bool) -> list[str]:
        table = self.table
        if "Job" not in table.columns and "Product" in table.columns and not has_routes:
            table.columns["Job"], table.cells["Job"] = table.columns["Product"], table.cells["Product"]
            table.sheet.understood("Job", "named by Product", "assumed")
        elif "Job" not in table.columns and "Step" in table.columns:
            table.error(
                "Step", 0, "The rows have steps, but no Job to say whose they are.", "Add a Job column."
            )
        jobs, spellings = table.jobs(unique=False), dict[str, str]()
        for row, job in enumerate(jobs if "Machine" in table.columns else ()):
            if (other := spellings.setdefault(normalize("NFKC", job).casefold().rstrip("."), job)) != job:
                text = f"{quoted(job)} and {quoted(other)} are taken to be two jobs."
                table.confirm(
                    "Job", row, text, f"If they are one, spell them alike. If not, choose Job {IN_COLUMNS}."
                )
        return jobs

    def own(self, column: str, *, at_first: bool = False) -> list[Any]:
        """Each operation's own value. That of a Route's row goes to its last operation, or its first."""
        if column not in self.table.columns:
            return [None] * len(self.all)
        cells, values = self.table.columns[column], []
        for index, (job, _, rows, is_routed) in enumerate(self.all):
            filled = [row for row in rows if cells[row] is not None]
            applies = not is_routed or index == self.routes[job][0 if at_first else -1]
            values.append(cells[filled[0]] if filled and applies else None)
            for row in filled[1:]:
                if cells[row] != cells[filled[0]]:
                    text = f"{column} differs between two rows for the same step of job {job}."
                    self.table.error(column, row, text, "Give alternative machines one value.")
        return values

    def of_job(self, column: str, *, only_last: bool = False) -> list[Any]:
        """One value for a job goes to all its operations, or to its last. Values that differ stay put."""
        values = self.own(column)
        for route in self.routes.values() if column in self.table.columns else ():
            distinct = {values[index] for index in route} - {None}
            for index in route if len(distinct) == 1 else ():
                values[index] = None if only_last and index != route[-1] else next(iter(distinct))
        return values

    def error(self, column: str, index: int, text: str, remedy: str) -> None:
        self.table.error(column, self.all[index].rows[0], text, remedy)

    def of_step(self, column: str) -> list[Any]:
        """A value that Routings may give. That of a row with a whole route serves each step that has none."""
        routings = self.table.side_tables.get("Routings", self.table)
        if column not in self.table.columns and column not in routings.columns:
            return [None] * len(self.all)
        on_routings = cache(partial(_first_filled, routings, column))
        return [
            self._for_step(column, index, on_routings(operation.stage.routing_rows))
            for index, operation in enumerate(self.all)
        ]

    def _for_step(self, column: str, index: int, of_routing: Any) -> Any:
        """Beside a Next step, an order's Operator and Tool say who and what that step has, as its Machine does."""
        operation = self.all[index]
        of_row = _first_filled(self.table, column, operation.rows)
        if of_row is None or not operation.stage.routing_rows:
            return of_row if of_routing is None else of_routing
        route = self.routes[operation.job]
        if column in ("Operator", "Tool") and self.table.value("Next step", operation.rows[0]) is not None:
            return of_row if index == route[0] else of_routing
        is_meant = column != "Wait after" or index == route[-1]
        if is_meant and of_routing not in (None, of_row) and column not in self._overruled:
            self._overruled.add(column)
            text = f"{column} is not used for {self.label(index)}, or for others that have their own on Routings."
            self.table.unhonoured(column, operation.rows[0], text, "Keep it in one of the two places.")
        return of_row if of_routing is None else of_routing

    def place(self, column: str, index: int) -> tuple[Table, int]:
        """The table and the row that give the operation this column."""
        operation, routings = self.all[index], self.table.side_tables.get("Routings", self.table)
        places = [(routings, row) for row in operation.stage.routing_rows]
        places += [(self.table, row) for row in operation.rows]
        filled = ((table, row) for table, row in places if table.value(column, row) is not None)
        return next(filled, (self.table, operation.rows[0]))

    def confirm(self, column: str, index: int, text: str, remedy: str) -> None:
        """A question, unless the user has said what the column is."""
        table, row = self.place(column, index)
        name = _or_route(table, column)
        choice = TRAIT if name.startswith("By ") else name
        table.confirm(name, row, text, f"{remedy} If it is right, choose {choice} {IN_COLUMNS}.")

    def say(self, level: Level, column: str, index: int, text: str, remedy: str = "") -> None:
        table, row = self.place(column, index)
        table.say(level, _or_route(table, column), row, text, remedy)

    def label(self, index: int) -> str:
        return f"step {show(self.number(index))} of job {self.all[index].job}"

    def number(self, index: int) -> Exact:
        """The step as the user numbers it."""
        number = self.all[index].stage.number
        return self.steps[index] if number is None else number


def _or_route(table: Table, column: str) -> str:
    return "Route" if column not in table.cells and "Route" in table.cells else column


def _with_stand_ins(operations: Iterable[Operation], table: Table) -> Iterable[Operation]:
    """Resources may name the machines that can do another's work, in its time."""
    stand_ins = {
        name.casefold(): groups_named(listed)
        for side in table.resource_tables
        for name, listed in zip(side.optional("Name", ""), side.optional("Alternatives"))
        if listed
    }

    def widened(stage: Stage) -> Stage:
        options = {own.machine.casefold(): own for own in stage.options}
        for own in stage.options:
            for name in stand_ins.get(own.machine.casefold(), ()):
                options.setdefault(name.casefold(), own._replace(machine=name))
        return stage._replace(options=list(options.values()))

    return (each._replace(stage=widened(each.stage)) for each in operations) if stand_ins else operations


def _first_filled(table: Table, column: str, rows: Sequence[int]) -> Any:
    """Of the rows of one step's alternatives."""
    filled = [(row, value) for row in rows if (value := table.value(column, row)) is not None]
    for row, value in filled[1:]:
        if value != filled[0][1]:
            text = f"{column} differs between two rows for the same step, but alternatives can have only one."
            table.error(column, row, text, "Give them one value, such as Ann | Bo for either person.")
    return filled[0][1] if filled else None
