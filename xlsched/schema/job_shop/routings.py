"""Orders take their steps from the Routings sheet."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.messages import quoted
from xlsched.model.numbers import Exact
from xlsched.schema.job_shop.durations import Duration, duration_in
from xlsched.schema.table import MOST_OPERATIONS, Stage, Table


class Routing(NamedTuple):
    """One step of a product: its rows, and each machine that can do it."""

    number: Exact | None
    rows: tuple[int, ...] = ()
    durations: tuple[tuple[str, Duration], ...] = ()

    def of(self, quantity: Exact | None) -> Stage:
        return Stage(
            self.number, [duration.on(name, quantity) for name, duration in self.durations], self.rows
        )


def add_routes(table: Table) -> None:
    """Give orders the routes of their products."""
    steps, products = _by_product(table.side_tables["Routings"]), table.optional("Product", "")
    if sum(len(steps.get(product.casefold(), ())) for product in products) > MOST_OPERATIONS:
        table.refuse_operations("Product")
        return
    routes, quantities = table.optional("Route"), table.optional("Quantity")
    next_steps, own_times = table.optional("Next step"), table.optional("Time")
    for row, (product, machines) in enumerate(zip(products, table.optional("Machine"))):
        is_operation = machines and (next_steps[row] is None or own_times[row] is not None)
        if routes[row] or is_operation or ("Route", row) in table.refused:
            continue
        if not product or product.casefold() not in steps:
            text = f"Product {quoted(product)} has no routing." if product else "Product is blank."
            table.error("Product", row, text, "Name a product of the Routings sheet, or add its steps there.")
        elif quantities[row] is None and "Quantity" in table.columns:
            table.error("Quantity", row, "Quantity is blank.", "Fill it in, or delete the row.")
        routes[row] = [step.of(quantities[row]) for step in steps.get(product.casefold(), ())]
    table.columns["Route"] = routes
    table.cells.setdefault("Route", table.cells["Product"])


def _by_product(routings: Table) -> dict[str, Sequence[Routing]]:
    """In lower case. Rows with the same Step are alternatives."""
    steps: dict[str, dict[tuple[Exact, int], Routing]] = {}
    columns = (routings.required("Product", ""), routings.optional("Step"), routings.required("Machine", []))
    numbered = {product.casefold() for product, number, _ in zip(*columns) if number is not None}
    for row, (product, number, machines) in enumerate(zip(*columns)):
        duration, own = duration_in(routings, row), steps.setdefault(product.casefold(), {})
        if number is None and product.casefold() in numbered:
            routings.error("Step", row, f"Step is blank, but {product} has numbered steps.", "Fill it in.")
        place = (0, row) if number is None else (number, -1)
        _, rows, durations = own.get(place, Routing(number))
        own[place] = Routing(number, (*rows, row), (*durations, *((name, duration) for name in machines)))
    return {product: [own[place] for place in sorted(own)] for product, own in steps.items()}
