"""The sheet of a job shop."""

from xlsched.model.messages import IN_COLUMNS, listing
from xlsched.schema.fields import Kind
from xlsched.schema.job_shop.assembly import Assembly
from xlsched.schema.job_shop.columns import COLUMNS, EXAMPLE, SETTINGS
from xlsched.schema.job_shop.durations import PIECE_TIMES, has_machine_times, scale_times
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.job_shop.ovens import sizes_of
from xlsched.schema.job_shop.roster import MOST_ALIKE, Roster, bare_ovens
from xlsched.schema.job_shop.routings import add_routes
from xlsched.schema.job_shop.stock import add_demands
from xlsched.schema.material_sheets import ALL_SIDES
from xlsched.schema.table import MOST_OPERATIONS, Survey, Table

NO_PROBLEM = Survey(lambda: None)


def survey(table: Table) -> Survey:
    for each in (table, *table.side_tables.values()):
        scale_times(each)
    if not _has_work(table):
        return NO_PROBLEM
    operations = Operations(table)
    table.rows = [operation.rows[0] for operation in operations.all]
    if not 0 < len(table.rows) <= MOST_OPERATIONS:
        if table.rows:
            table.refuse_operations("Route")
        return NO_PROBLEM
    if "Routings" in table.side_tables:
        table.routing_rows = [operation.stage.routing_rows for operation in operations.all]
    assembly = Assembly(operations, _roster(operations))
    _doubt_quantities(assembly)
    return assembly.survey(assembly.build)


def _roster(operations: Operations) -> Roster:
    table, roster = operations.table, Roster()

    def machines_with(sizes: list[object]) -> set[str]:
        steps = (step for step, size in zip(operations.all, sizes) if size is not None)
        return {option.machine.casefold() for step in steps for option in step.stage.options}

    for side in table.resource_tables:
        ovens = set[int]()
        if "Capacity" in side.columns:
            own = list(operations.of_step("Size"))
            # A Size on every step says nothing of which of them are ovens'.
            tells_ovens = None in own or len(operations.all) == len(operations.routes)
            ovens = bare_ovens(
                side, machines_with(own if tells_ovens else []), machines_with(list(sizes_of(operations)))
            )
        if names := [side.value("Name", row) for row in sorted(ovens)]:
            text = f"Capacity was read as that of an oven for {listing(names)}, whose steps have a Size."
            side.say("note", "Capacity", min(ovens), text)
        roster.read(side, ovens)
    if not {"Machine", "Route"} & set(table.columns) and (count := machine_count(table)) > 1:
        roster.add("Machine", count)
    elif not {"Machine", "Route"} & set(table.columns) and has_machine_times(table):
        roster.groups["machine"] = [member for member in roster.listed.values() if member.duration]
    return roster


def machine_count(table: Table) -> int:
    count: int | None = table.settings.get("Machines")
    if count is not None and not 1 <= count <= MOST_ALIKE:
        table.setting_error(
            "Machines", f"Machines is {count:,}.", f"Enter a number from 1 to {MOST_ALIKE:,}."
        )
        return 1
    return count or 1


def _has_work(table: Table) -> bool:
    add_demands(table)
    if "Routings" in table.side_tables:
        add_routes(table)
        if table.sheet.has_errors and not any(table.optional("Route")):
            return False
        if "Route" not in table.cells:
            return False
    if "Route" in table.columns and "Time" in table.columns and "Machine" not in table.columns:
        table.unhonoured("Time", 0, "Time is not used, because the routes have their own times.")
    return True


def _doubt_quantities(assembly: Assembly) -> None:
    table = assembly.table
    columns = {name for each in (table, *table.side_tables.values()) for name in each.columns}
    options = (option for each in assembly.operations.all for option in each.stage.options)
    timed = table.side_tables.get("Routings", table)
    # A machine's own rate counts only for the steps that have no time.
    is_per_piece = (
        table.has_piece_times
        or not {*table.columns, *timed.columns}.isdisjoint(PIECE_TIMES)
        or (has_machine_times(table) and any(option.untimed_pieces is not None for option in options))
    )
    counts_pieces = "Transfer quantity" in columns or any(
        each.capacity for each in assembly.staffing.machines
    )
    if "Quantity" in table.columns and not is_per_piece and counts_pieces:
        table.say("note", "Quantity", 0, "Each time is taken to cover the whole job, or one load of it.")
    elif "Quantity" in table.columns and not is_per_piece:
        text = "Quantity is not used: each time is taken to cover the whole job."
        remedy = f"If the times are for one piece, choose Time per unit {IN_COLUMNS}."
        if "Route" in table.heads:
            remedy += ' For a column of whole routes, head it "Route (per piece)" instead.'
        # A time in the job's own row is that job's. A product's may well be for one piece.
        if table.has_product_times and set(table.columns["Quantity"]) - {None, 1}:
            name = "Time" if "Time" in timed.heads else "Route"
            timed.confirm(name, 0, text, f"{remedy} If not, choose {name}.", at_head=True)
        elif not table.netted:
            table.say("note", "Quantity", 0, text, remedy)
    elif is_per_piece and "Quantity" not in table.columns:
        remedy = f"Add a Quantity column, or say which of yours it is {IN_COLUMNS}."
        if "Rate" in columns:
            timed.ask(
                "Rate", timed.heads.get("Rate"), "There is a Rate, but no Quantity to divide by it.", remedy
            )
        else:
            text = "There is a Time per unit, but no Quantity."
            timed.confirm(
                "Time per unit", 0, text, f"{remedy} For one piece each, choose Time.", at_head=True
            )


KIND = Kind(
    "job shop",
    "Several machines. Each job visits them in its own order.",
    COLUMNS,
    SETTINGS,
    EXAMPLE,
    survey,
    side_sheets=(*ALL_SIDES, "Demand"),
)
