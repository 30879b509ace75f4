"""Orders take their steps from the Routings sheet."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import Exact
from xlsched.schema.job_shop.durations import Duration, duration_in, has_machine_times
from xlsched.schema.table import MOST_OPERATIONS, Stage, Table

Key = tuple[str, str]
"""A product and its version, in lower case."""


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
    steps = _by_product(table.side_tables["Routings"], has_machine_times=has_machine_times(table))
    products = list(_keys(table, steps))
    if sum(len(steps.get(product, ())) for product in products) > MOST_OPERATIONS:
        table.refuse_operations("Product")
        return
    routes, quantities = table.optional("Route"), table.optional("Quantity")
    next_steps, own_times = table.optional("Next step"), table.optional("Time")
    for row, (product, machines) in enumerate(zip(products, table.optional("Machine"))):
        is_operation = machines and (next_steps[row] is None or own_times[row] is not None)
        if routes[row] or is_operation or ("Route", row) in table.refused:
            continue
        if product not in steps:
            text = _complaint(table, row, steps)
            table.error("Product", row, text, "Name a product of the Routings sheet, or add its steps there.")
        elif quantities[row] is None and "Quantity" in table.columns:
            table.refuse_blank("Quantity", row)
        routes[row] = [step.of(quantities[row]) for step in steps.get(product, ())]
    table.columns["Route"] = routes
    table.cells.setdefault("Route", table.cells.get("Product") or table.cells["Job"])


def _keys(table: Table, known: Collection[Key]) -> Iterator[Key]:
    """Of each order. A product that has one version needs none named, and one that has none serves any."""
    versions: dict[str, list[str]] = {}
    for product, version in known:
        versions.setdefault(product, []).append(version)
    for product, version in zip(table.optional("Product", ""), table.optional("Version", "")):
        own = versions.get(product.casefold(), [])
        is_only = len(own) == 1 and not (version and own[0])
        yield product.casefold(), own[0] if is_only else version.casefold()


def _complaint(table: Table, row: int, known: Collection[Key]) -> str:
    product = table.value("Product", row)
    if not product:
        return "Product is blank."
    versions = [quoted(version) for name, version in known if name == product.casefold()]
    if versions:
        return f"Product {quoted(product)} has the Version {listing(versions, 'or')}, but the order names none of these."
    return f"Product {quoted(product)} has no routing."


def _by_product(routings: Table, *, has_machine_times: bool) -> dict[Key, Sequence[Routing]]:
    """Rows with the same Step are alternatives."""
    steps: dict[Key, dict[tuple[Exact, int], Routing]] = {}
    columns = (routings.required("Product", ""), routings.optional("Step"), routings.required("Machine", []))
    numbered = {product.casefold() for product, number, _ in zip(*columns) if number is not None}
    for row, (product, number, machines) in enumerate(zip(*columns)):
        duration = duration_in(routings, row, may_be_the_machines=has_machine_times)
        own = steps.setdefault((product.casefold(), (routings.value("Version", row) or "").casefold()), {})
        if number is None and product.casefold() in numbered:
            routings.error("Step", row, f"Step is blank, but {product} has numbered steps.", "Fill it in.")
        place = (0, row) if number is None else (number, -1)
        _, rows, durations = own.get(place, Routing(number))
        own[place] = Routing(number, (*rows, row), (*durations, *((name, duration) for name in machines)))
    return {product: [own[place] for place in sorted(own)] for product, own in steps.items()}
