"""The sheet of a job shop."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from xlsched.model.floor import Floor, Option
from xlsched.model.job_shop import MEANINGS, SUMS, Cost, JobShop, Objective
from xlsched.model.messages import counted, listing
from xlsched.model.numbers import Exact, optional_ticks, plain, show
from xlsched.schema import side_sheets
from xlsched.schema.durations import PIECE_TIMES
from xlsched.schema.fields import DUE, JOB, RATE, SETUP_TIME, WEIGHT, Example, Field, Kind
from xlsched.schema.operations import Operations
from xlsched.schema.precedence import predecessors
from xlsched.schema.table import MOST_OPERATIONS, Table

PENALTY_COLUMNS = (
    "Start from",
    "Start by",
    "Early cost",
    "Late cost",
    "Early power",
    "Late power",
    "Base cost",
)


def build(table: Table) -> JobShop | None:
    if not _has_work(table):
        return None
    operations = Operations(table)
    table.rows = [operation.rows[0] for operation in operations.all]
    if not 0 < len(table.rows) <= MOST_OPERATIONS:
        if table.rows:
            table.refuse_operations("Route")
        return None
    marks = {name: operations.own(name) for name in ("Start from", "Start by")}
    marks |= {name: operations.of_job(name, only_last=True) for name in ("Due", "Hard deadline")}
    marks |= {name: operations.own(name, at_first=True) for name in ("Release", "Fixed start")}
    objective = _objective(table)
    all_times = [time for operation in operations.all for _, time in operation.stage.options]
    # Exact penalties divide each tick once more, into a step for every limit.
    factor = 2 * len(all_times) + 2 if objective == "max penalty" else 1
    scale = table.scale(all_times, *marks.values(), *side_sheets.times_of(table), factor=factor)
    ticks = {name: optional_ticks(values, scale) for name, values in marks.items()}
    names, options = operations.on_machines(scale)
    numbers = {name.casefold(): number for number, name in enumerate(names)}
    families = {index: name.casefold() for index, name in enumerate(operations.of_job("Family")) if name}
    weights = [1 if weight is None else weight for weight in operations.of_job("Weight")]
    problem = JobShop(
        jobs=[operation.job for operation in operations.all],
        steps=operations.steps,
        routing_steps=_routing_steps(operations),
        names_of_machines=names,
        machines=[own[0].machine for own in options],
        times=[own[0].time for own in options],
        scale=scale,
        objective=objective,
        predecessors=predecessors(operations),
        releases=[max(0, release or 0) for release in ticks["Release"]],
        hard_deadlines=ticks["Hard deadline"],
        weights=weights,
        floor=Floor(
            {index: own for index, own in enumerate(options) if len(own) > 1},
            families,
            side_sheets.setups_of(table, numbers, set(families.values()), scale),
            side_sheets.downtime_of(table, numbers, scale),
            {index: start for index, start in enumerate(ticks["Fixed start"]) if start is not None},
        ),
        **_windows(operations, options, ticks),
        **_costs(operations, weights, marks),
        **table.common(),
    )
    _check_together(operations, problem)
    _doubt_overruns(operations, problem)
    if problem.routing_steps and any(operation.is_routed for operation in operations.all):
        table.sheet.own_columns.append(("Routing step", [plain(step) for step in problem.routing_steps]))
    size = f"{counted(len(operations.routes), 'job')} with {counted(problem.size, 'operation')}"
    table.sheet.understood("Work", f"{size}, on {counted(len(names), 'machine')}: {listing(names)}")
    return problem


def _routing_steps(operations: Operations) -> list[Exact] | None:
    numbers = [operations.number(index) for index in range(len(operations.all))]
    return None if numbers == operations.steps else numbers


def _doubt_overruns(operations: Operations, problem: JobShop) -> None:
    next_steps = operations.own("Next step", at_first=True)
    for index, start in problem.floor.fixed_starts.items():
        over = -start - min(time for _, time in problem.options(index))
        if next_steps[index] is not None and over > 0:
            text = (
                f"By its time, {problem.label(index)} ended {problem.length_text(over)} before the plan "
                "begins, so it counts as done."
            )
            remedy = "If it still runs, move Fixed start later, until it ends when you expect."
            operations.table.say("warning", "Fixed start", operations.all[index].rows[0], text, remedy)


def _has_work(table: Table) -> bool:
    if "Routings" in table.side_tables:
        side_sheets.add_routes(table)
        if "Route" not in table.cells:
            return False
    if "Route" in table.columns and "Time" in table.columns and "Machine" not in table.columns:
        table.ignore("Time", 0, "Time is not used, because the routes have their own times.")
    elif not {"Route", "Time", *PIECE_TIMES} & set(table.cells):
        remedy = 'Add a Time or Route column, or name yours with --column "Time=Your header".'
        if "Product" in table.columns and "Machine" not in table.columns:
            remedy = f"Add a Routings sheet for the products. Or: {remedy[0].lower()}{remedy[1:]}"
        table.sheet.say("error", "The sheet gives no times.", remedy)
        return False
    _doubt_quantities(table)
    return True


def _doubt_quantities(table: Table) -> None:
    columns = {name for each in (table, *table.side_tables.values()) for name in each.columns}
    is_per_piece = table.has_piece_times or not columns.isdisjoint(PIECE_TIMES)
    if "Quantity" in table.columns and not is_per_piece:
        text = "Quantity is not used: each time is taken to cover the whole job."
        remedy = "If the times are for one piece, head them Time per unit, or say so on the result's Columns sheet."
        # A time in the job's own row is that job's. A product's may well be for one piece.
        if table.has_product_times:
            table.ignore("Quantity", 0, text, remedy)
        else:
            table.say("note", "Quantity", 0, text, remedy)
    elif is_per_piece and "Quantity" not in table.columns:
        remedy = 'Add a Quantity column, or name yours with --column "Quantity=Your header".'
        if "Rate" in columns:
            table.sheet.say("error", "There is a Rate, but no Quantity to divide by it.", remedy)
        else:
            text = "There are times per unit but no Quantity, so each job is taken to be one piece."
            table.sheet.say("warning", text, remedy)


def _objective(table: Table) -> Objective:
    objective: Objective | None = table.settings["Objective"]
    has_costs = any(name in table.columns or name in table.setting_cells for name in PENALTY_COLUMNS)
    has_dues = "Due" in table.columns or "Start by" in table.columns
    if objective is None:
        objective, reason = "makespan", "there are no due dates"
        if has_costs:
            objective, reason = "max penalty", "there are windows or costs"
        elif has_dues and "Weight" in table.columns:
            objective, reason = "weighted tardiness", "there are due dates and weights"
        elif has_dues:
            objective, reason = "max lateness", "there are due dates"
        table.sheet.understood("Objective", objective, f"default, as {reason}")
    is_penalty = objective.endswith("penalty")
    if (
        objective != "makespan"
        and not has_dues
        and not (is_penalty and {"Start from", "Base cost"} & set(table.columns))
    ):
        text = f"The objective is {objective}, but no job has a Due."
        table.setting_error("Objective", text, "Fill in due dates, or set Objective to makespan.")
    return objective


def _windows(
    operations: Operations, options: Sequence[Sequence[Option]], ticks: dict[str, list[int | None]]
) -> dict[str, Any]:
    """A Due is a window of no width. It gives way to a Start from or a Start by."""
    firsts, lasts, dues = (list(ticks[name]) for name in ("Start from", "Start by", "Due"))
    dated, from_due, by_due = set(), set(), set()
    for index, (first, last, due) in enumerate(zip(ticks["Start from"], ticks["Start by"], ticks["Due"])):
        if due is None and last is None:
            continue
        times = [time for _, time in options[index]]
        if due is None:
            dues[index] = (last or 0) + times[0]
        else:
            dated.add(index)
            if last is None:
                lasts[index] = due - times[0]
                by_due.add(index)
            if first is None and last is not None and last < due - min(times):
                firsts[index] = last
            elif first is None:
                firsts[index] = due - times[0]
                from_due.add(index)
        if first is not None and first > ((due or 0) - max(times) if last is None else last):
            limit = "Due less the time" if last is None else "Start by"
            operations.error(
                "Start from", index, f"Start from lies after {limit}.", "Correct one of the two."
            )
    return {
        "start_from": firsts,
        "start_by": lasts,
        "dues": dues,
        "dated": dated,
        "from_due": from_due,
        "by_due": by_due,
    }


def _costs(operations: Operations, weights: Sequence[Any], marks: dict[str, list[Any]]) -> dict[str, Any]:
    table, written_dues = operations.table, operations.own("Due")

    def values(column: str) -> list[Any]:
        """A cost that stands beside its job's one Due goes with it to the last operation."""
        own = operations.own(column)
        for route in operations.routes.values() if column in table.columns else ():
            moved = [
                own[each] for each in route if written_dues[each] is not None and marks["Due"][each] is None
            ]
            own[route[-1]] = next((value for value in (own[route[-1]], *moved) if value is not None), None)
        return own

    def side(name: str, defaults: Sequence[Any]) -> list[Cost]:
        costs, overall = [], table.settings[f"{name} cost"]
        for index, (rate, power, default) in enumerate(
            zip(values(f"{name} cost"), values(f"{name} power"), defaults)
        ):
            rate = rate if rate is not None else default if overall is None else overall
            if power is not None and not 0 < power <= 10:
                operations.error(
                    f"{name} power",
                    index,
                    f"{name} power is {show(power)}.",
                    "Enter more than 0, and at most 10.",
                )
            costs.append(Cost(function=rate) if callable(rate) else Cost(rate, power or 1))
        return costs

    return {
        "early_costs": side("Early", [int(first is not None) for first in marks["Start from"]]),
        "late_costs": side("Late", weights),
        "base_costs": [base or 0 for base in operations.own("Base cost")],
    }


def _check_together(operations: Operations, problem: JobShop) -> None:
    table = operations.table
    if problem.classic and (problem.floor or problem.objective in SUMS):
        cause = f"minimise {problem.objective}, which is a sum"
        cause = (
            "plan alternative machines, change-overs, downtime or fixed starts" if problem.floor else cause
        )
        remedy = (
            "Set Method to auto." if problem.floor else "Set Method to auto, or Objective to max penalty."
        )
        table.setting_error("Method", f"The classic method cannot {cause}.", remedy)
    for job, route in operations.routes.items() if problem.objective == "late jobs" else ():
        if len({problem.weights[index] for index in route}) > 1:
            operations.error(
                "Weight", route[-1], f"Job {job} has several weights, but is counted once.", "Give it one."
            )
    uses_weights = problem.objective in SUMS[:2] or (
        problem.has_penalties and table.settings["Late cost"] is None
    )
    if len(set(problem.weights)) > 1 and not uses_weights:
        reason = (
            "the setting Late cost replaces it"
            if problem.has_penalties
            else f"{problem.objective} has no weights"
        )
        table.say("note", "Weight", 0, f"Weight does not count in the objective: {reason}.")


KIND = Kind(
    "job shop",
    "Several machines. Each job visits them in its own order.",
    [
        replace(JOB, help="The job that the row belongs to."),
        Field("Machine", "machines", "Where the operation runs. Alternatives: Mill A | Mill B.", limits=True),
        Field("Time", "duration", "How long the operation takes."),
        replace(DUE, required=False, help="When the job should end. Once for a job is enough."),
        WEIGHT,
        Field("Release", "moment", "The operation cannot start before this.", limits=True),
        Field("Hard deadline", "deadline", "The job must end by this, whatever it costs.", limits=True),
        Field(
            "Route", "route", "Instead of Machine and Time, one row for a job: Saw:3 > Mill:5.", limits=True
        ),
        Field("Step", "step", "The order of a job's rows counts, unless you number them."),
        Field(
            "After",
            "text",
            "Work that must end first, with commas: a job (B) or its step (B/2).",
            limits=True,
            carried=True,
        ),
        Field(
            "Fixed start", "moment", "Pins running or promised work. It may lie before time 0.", limits=True
        ),
        Field("Family", "name", "Decides the change-overs on the Setups sheet.", carried=True),
        Field("Product", "name", "Takes the job's route from the Routings sheet.", carried=True, rare=True),
        Field(
            "Quantity",
            "number",
            "Multiplies the Time per unit, or is divided by the Rate.",
            carried=True,
            rare=True,
        ),
        Field("Time per unit", "duration", "The time for each piece, on top of Time.", rare=True),
        RATE,
        SETUP_TIME,
        Field(
            "Next step",
            "step",
            "Of a Route or a Product that is begun: the steps before this one are done.",
            limits=True,
            rare=True,
        ),
        Field("Start from", "moment", "Starting before this costs the Early cost.", limits=True, rare=True),
        Field("Start by", "deadline", "Starting after this costs the Late cost.", limits=True, rare=True),
        Field(
            "Early cost",
            "cost",
            "For each time unit too early; 1 with a Start from, else 0.",
            carried=True,
            rare=True,
        ),
        Field(
            "Late cost", "cost", "For each time unit too late; the Weight if blank.", carried=True, rare=True
        ),
        Field(
            "Early power",
            "number",
            "Penalty = base + cost × earliness ^ power; 1 if blank.",
            carried=True,
            rare=True,
        ),
        Field(
            "Late power",
            "number",
            "Penalty = base + cost × lateness ^ power; 1 if blank.",
            carried=True,
            rare=True,
        ),
        Field(
            "Base cost",
            "number",
            "The part of the penalty that is paid even on time.",
            carried=True,
            rare=True,
        ),
    ],
    [
        Field(
            "Objective",
            "choice",
            "What to make small. Blank: the one that uses all you have filled in.",
            choices=tuple(MEANINGS),
        ),
        Field("Early cost", "cost", "For all rows that have no Early cost of their own.", rare=True),
        Field("Late cost", "cost", "For all rows that have no Late cost of their own.", rare=True),
    ],
    Example(
        ["Job", "Machine", "Time", "Due"],
        [
            *(["Bracket", "Saw", 2, None], ["Bracket", "Mill", 4, None], ["Bracket", "Paint", 2, 12]),
            *(["Shaft", "Mill", 3, None], ["Shaft", "Saw", 2, None], ["Shaft", "Paint", 1, 8]),
            *(["Cover", "Saw", 4, None], ["Cover", "Paint", 3, 14]),
        ],
    ),
    build,
    side_sheets=tuple(side_sheets.SIDE_SHEETS),
)
