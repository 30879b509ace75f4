"""A job shop's operations, from rows with a Route or from one row for each, and their precedence."""

import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from unicodedata import normalize

from xlsched.model.floor import Option
from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import Exact, show, tick
from xlsched.schema.table import Stage, Table


class Operation(NamedTuple):
    """`rows` are the table's rows that describe it: one, or one for each alternative machine."""

    job: str
    stage: Stage
    rows: list[int]
    is_routed: bool = False


class Operations:
    """In the order of the rows. `routes` lists each job's operations in the order of its steps."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.all = list(self._read())
        self.routes: dict[str, list[int]] = {}
        for index, operation in enumerate(self.all):
            self.routes.setdefault(operation.job, []).append(index)
        self.steps = [0] * len(self.all)
        for route in self.routes.values():
            route.sort(key=lambda index: self.all[index].stage.number or 0)
            for step, index in enumerate(route, 1):
                self.steps[index] = step

    def _read(self) -> Iterator[Operation]:
        table = self.table
        routes, machines = table.optional("Route"), table.optional("Machine")
        has_routes = "Route" in table.columns
        jobs = self._jobs(has_routes)
        if "Machine" not in table.columns and not has_routes:
            table.sheet.understood("Machine", "one machine does all the work", "assumed")
            machines = [["Machine"]] * table.size
        numbers, firsts = table.optional("Step"), dict[str, int]()
        numbered = {job for job, number in zip(jobs, numbers) if number is not None}
        found: dict[object, Operation] = {}
        for row, (job, route, names, number) in enumerate(zip(jobs, routes, machines, numbers)):
            if job and firsts.setdefault(job, row) != row and (route or routes[firsts[job]]):
                text = f"Job {quoted(job)} is already in {table.cells['Job'](firsts[job]).ref}."
                table.error("Job", row, text, "A job with a route has one row, and its own name.")
            elif route and names:
                table.error("Machine", row, "The row has both a Route and a Machine.", "Clear one of them.")
            elif route is not None:
                found |= {
                    (row, step, None): Operation(job, stage, [row], True) for step, stage in enumerate(route)
                }
            elif names is None and ("Route", row) not in table.refused:
                column = "Machine" if "Machine" in table.columns else "Route"
                table.error(column, row, f"{column} is blank.", "Fill it in, or delete the row.")
            if route is None and (names or not has_routes):
                if number is None and job in numbered:
                    table.error(
                        "Step", row, f"Step is blank, but job {job} has numbered steps.", "Fill it in."
                    )
                name, time = row if number is None else (job, number), duration(table, row)
                known = found.get(name, Operation(job, Stage(number, []), []))
                options = [*known.stage.options, *((machine, time) for machine in names or ["Machine"])]
                found[name] = Operation(job, Stage(number, options), [*known.rows, row])
        return iter(found.values())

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
                table.say("warning", "Job", row, text, "If they are one, spell them alike.")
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

    def on_machines(self, scale: int) -> tuple[list[str], list[list[Option]]]:
        """The machines' names, and each operation's options."""
        names = self._machine_names()
        numbers, options = {name.casefold(): number for number, name in enumerate(names)}, []
        for (job, stage, rows, is_routed), step in zip(self.all, self.steps):
            own = [Option(numbers[name.casefold()], tick(time, scale)) for name, time in stage.options]
            if len(own) > 1 and len(dict(own)) < len(own):
                text = f"Step {step} of job {job} has the same machine twice."
                self.table.error(
                    "Route" if is_routed else "Step", rows[-1], text, "Give each visit its own step."
                )
            options.append(own or [Option(0, 0)])
        return names, options

    def _machine_names(self) -> list[str]:
        """Names that differ only in case are one machine. If all end in a number, that orders them."""
        rows: dict[str, int] = {}
        for operation in self.all:
            for name, _ in operation.stage.options:
                rows.setdefault(name, operation.rows[0])
        names: dict[str, str] = {}
        for name, row in rows.items():
            if names.setdefault(name.casefold(), name) != name:
                self.table.say(
                    "note", "Machine", row, f"{quoted(name)} is taken to be {names[name.casefold()]}."
                )
        for name in names.values():
            parts = re.split(r" ?[/,;] ?| or ", name.casefold())
            if len(parts) > 1 and any(part in names for part in parts):
                remedy = "Write alternatives with a bar: Mill A | Mill B."
                self.table.say(
                    "warning", "Machine", rows[name], f"{quoted(name)} is taken to be one machine.", remedy
                )
        stems = {name: name.rstrip("0123456789") for name in names.values()}
        is_numbered = all(stem != name for name, stem in stems.items())
        return sorted(stems, key=lambda name: (stems[name], len(name), name)) if is_numbered else list(stems)

    def predecessors(self) -> list[list[int]]:
        before: list[list[int]] = [[] for _ in self.all]
        for route in self.routes.values():
            for earlier, later in itertools.pairwise(route):
                before[later].append(earlier)
        written = self.own("After", at_first=True)
        for index, text in enumerate(written):
            for name in [text] if text in self.routes else re.split(r"[,;،，\n]", text or ""):
                other = self._named(index, name.strip()) if name.strip() else None
                if other is not None and other not in before[index]:
                    before[index].append(other)
        if any(written):
            self._refuse_cycle(before, written)
        return before

    def _named(self, index: int, name: str) -> int | None:
        job, _, step = (part.strip() for part in name.rpartition("/"))
        if name in self.routes:
            return self.routes[name][-1]
        if job not in self.routes:
            remedy = "Name a job as in the Job column, or one of its steps as in B/2."
            self.error("After", index, f"After names {quoted(name)}, but there is no such job.", remedy)
            return None
        numbers = {show(self._number(other)): other for other in self.routes[job]}
        if (step.lstrip("0") or step) not in numbers:
            text = f"After names {quoted(name)}, but job {job} has no such step."
            self.error("After", index, text, f"Choose from its steps {listing(numbers)}.")
        return numbers.get(step.lstrip("0") or step)

    def _number(self, index: int) -> Exact:
        number = self.all[index].stage.number
        return self.steps[index] if number is None else number

    def _refuse_cycle(self, before: list[list[int]], written: list[str | None]) -> None:
        import networkx as nx

        graph = nx.DiGraph((other, index) for index, others in enumerate(before) for other in others)
        tangles = [part for part in nx.strongly_connected_components(graph) if len(part) > 1]
        for part in tangles + [{index} for index in nx.nodes_with_selfloops(graph)]:
            cycle = [index for index, _ in nx.find_cycle(graph.subgraph(part))]
            circle = " > ".join(
                f"{self.all[index].job}/{show(self._number(index))}" for index in [*cycle[:20], cycle[0]]
            )
            for index in [index for index in cycle if written[index]][:20]:
                self.error(
                    "After",
                    index,
                    f"After makes work wait for itself: {circle}.",
                    "Remove one of these links.",
                )


def duration(table: Table, row: int) -> Exact:
    """Time + Quantity × Time per unit."""
    time, per_unit, quantity = (
        table.columns[name][row] if name in table.columns else None
        for name in ("Time", "Time per unit", "Quantity")
    )
    if time is None and per_unit is None and ("Time per unit", row) not in table.refused:
        table.error("Time", row, "Time is blank.", "Fill it in, or delete the row.")
    total: Exact = (time or 0) + (1 if quantity is None else quantity) * (per_unit or 0)
    return total
