"""The sheet of a job shop."""

from collections.abc import Mapping, Sequence
from itertools import repeat
from typing import Any

from xlsched.model.job_shop import SUMS, ChangeOvers, JobShop, Link, Operation, Resource
from xlsched.model.messages import counted, listing
from xlsched.model.numbers import plain
from xlsched.schema import side_sheets
from xlsched.schema.fields import Kind
from xlsched.schema.job_shop.columns import COLUMNS, EXAMPLE, SETTINGS
from xlsched.schema.job_shop.durations import PIECE_TIMES
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.job_shop.precedence import predecessors
from xlsched.schema.job_shop.routings import add_routes
from xlsched.schema.job_shop.targets import Targets, doubt_weights, objective_of
from xlsched.schema.table import MOST_OPERATIONS, Table


def build(table: Table) -> JobShop | None:
    if not _has_work(table):
        return None
    operations = Operations(table)
    table.rows = [operation.rows[0] for operation in operations.all]
    if not 0 < len(table.rows) <= MOST_OPERATIONS:
        if table.rows:
            table.refuse_operations("Route")
        return None
    targets, objective = Targets(operations), objective_of(table)
    all_times = [time for operation in operations.all for _, time in operation.stage.options]
    # Exact penalties divide each tick once more, into a step for every limit.
    factor = 2 * len(all_times) + 2 if objective == "max penalty" else 1
    scale = table.scale(all_times, *targets.moments.values(), *side_sheets.times_of(table), factor=factor)
    names, modes = operations.on_machines(scale)
    numbers = {name.casefold(): number for number, name in enumerate(names)}
    families = [name and name.casefold() for name in operations.of_job("Family")]
    setups = side_sheets.setups_of(table, numbers, set(filter(None, families)), scale)
    downtime = side_sheets.downtime_of(table, numbers, scale)
    fields = _routes(operations) | targets.fields(modes, scale) | {"modes": modes, "family": families}
    if setups:
        fields["traits"] = [(family,) for family in families]
    problem = JobShop(
        objective=objective,
        operations=_assembled(fields),
        resources=[Resource(name, downtime=downtime.get(number, ())) for number, name in enumerate(names)],
        machine_count=len(names),
        change_overs=[ChangeOvers("Family", setups)] if setups else (),
        scale=scale,
        **table.common(),
    )
    _refuse_classic(table, problem)
    doubt_weights(operations, problem)
    _doubt_overruns(operations, problem)
    _tell(operations, problem)
    return problem


def _routes(operations: Operations) -> dict[str, Sequence[Any]]:
    every, lasts = range(len(operations.all)), {route[-1] for route in operations.routes.values()}
    numbers = map(operations.number, every)
    return {
        "job": [operation.job for operation in operations.all],
        "step": operations.steps,
        "number": [None if number == step else number for number, step in zip(numbers, operations.steps)],
        "links": [tuple(map(Link, before)) for before in predecessors(operations)],
        "ends_job": [index in lasts for index in every],
    }


def _assembled(fields: Mapping[str, Sequence[Any]]) -> list[Operation]:
    defaults = Operation._field_defaults
    columns = (fields[name] if name in fields else repeat(defaults[name]) for name in Operation._fields)
    return list(map(Operation._make, zip(*columns)))


def _tell(operations: Operations, problem: JobShop) -> None:
    sheet, names = operations.table.sheet, problem.machine_names
    is_renumbered = any(operation.number is not None for operation in problem.operations)
    if is_renumbered and any(operation.is_routed for operation in operations.all):
        numbers = [plain(operations.number(index)) for index in range(problem.size)]
        sheet.own_columns.append(("Routing step", numbers))
    size = f"{counted(len(operations.routes), 'job')} with {counted(problem.size, 'operation')}"
    sheet.understood("Work", f"{size}, on {counted(len(names), 'machine')}: {listing(names)}")


def _doubt_overruns(operations: Operations, problem: JobShop) -> None:
    for index, next_step in enumerate(operations.own("Next step", at_first=True)):
        own = problem.operations[index]
        if next_step is None or own.fixed_start is None:
            continue
        if (over := -own.fixed_start - min(mode.setup + mode.run for mode in own.modes)) > 0:
            text = (
                f"By its time, {problem.label(index)} ended {problem.length_text(over)} before the plan "
                "begins, so it counts as done."
            )
            remedy = "If it still runs, move Fixed start later, until it ends when you expect."
            operations.table.say("warning", "Fixed start", operations.all[index].rows[0], text, remedy)


def _has_work(table: Table) -> bool:
    if "Routings" in table.side_tables:
        add_routes(table)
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


def _refuse_classic(table: Table, problem: JobShop) -> None:
    if problem.classic and not problem.is_textbook:
        text = "The classic method cannot plan alternative machines, change-overs, downtime or fixed starts."
        table.setting_error("Method", text, "Set Method to auto.")
    elif problem.classic and problem.objective in SUMS:
        text = f"The classic method cannot minimise {problem.objective}, which is a sum."
        table.setting_error("Method", text, "Set Method to auto, or Objective to max penalty.")


KIND = Kind(
    "job shop",
    "Several machines. Each job visits them in its own order.",
    COLUMNS,
    SETTINGS,
    EXAMPLE,
    build,
    side_sheets=tuple(side_sheets.SIDE_SHEETS),
)
