"""Orders take their steps from the Routings sheet."""

from xlsched.model.messages import quoted
from xlsched.model.numbers import Exact
from xlsched.schema.job_shop.durations import Duration, duration_in
from xlsched.schema.table import MOST_OPERATIONS, Stage, Table


def add_routes(table: Table) -> None:
    """Give orders the routes of their products."""
    routings = table.side_tables["Routings"]
    steps: dict[str, dict[tuple[Exact, int], list[tuple[str, Duration]]]] = {}
    columns = (routings.required("Product", ""), routings.optional("Step"), routings.required("Machine", []))
    numbered = {product.casefold() for product, number, _ in zip(*columns) if number is not None}
    for row, (product, number, machines) in enumerate(zip(*columns)):
        duration = duration_in(routings, row)
        if number is None and product.casefold() in numbered:
            routings.error("Step", row, f"Step is blank, but {product} has numbered steps.", "Fill it in.")
        stage = steps.setdefault(product.casefold(), {}).setdefault(
            (0, row) if number is None else (number, -1), []
        )
        stage += [(machine, duration) for machine in machines]
    if (
        sum(len(steps.get(product.casefold(), ())) for product in table.optional("Product", ""))
        > MOST_OPERATIONS
    ):
        table.refuse_operations("Product")
        return
    routes, quantities = table.optional("Route"), table.optional("Quantity")
    next_steps, own_times = table.optional("Next step"), table.optional("Time")
    for row, (product, machines) in enumerate(zip(table.optional("Product"), table.optional("Machine"))):
        is_operation = machines and (next_steps[row] is None or own_times[row] is not None)
        if routes[row] or is_operation or ("Route", row) in table.refused:
            continue
        if not product or product.casefold() not in steps:
            text = f"Product {quoted(product)} has no routing." if product else "Product is blank."
            table.error("Product", row, text, "Name a product of the Routings sheet, or add its steps there.")
        elif quantities[row] is None and "Quantity" in table.columns:
            table.error("Quantity", row, "Quantity is blank.", "Fill it in, or delete the row.")
        routes[row] = [
            Stage(
                number if place < 0 else None,
                [(name, duration.of(quantities[row])) for name, duration in options],
            )
            for (number, place), options in sorted(steps.get((product or "").casefold(), {}).items())
        ]
    table.columns["Route"] = routes
    table.cells.setdefault("Route", table.cells["Product"])
