"""Joins orders to the routings of what they order, under whatever names the two stand."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import quoted
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.cells.text import name_of
from xlsched.reader.classify.evidence import Candidate, caption_concepts
from xlsched.reader.classify.habits import tidied
from xlsched.reader.classify.habits.names import filled_down
from xlsched.reader.classify.inference import quantities
from xlsched.reader.classify.matching import LENGTHS, Match
from xlsched.reader.classify.profile import profile
from xlsched.reader.classify.roles.routings import as_routings
from xlsched.reader.detect.naming import TIMES
from xlsched.reader.detect.table import Column
from xlsched.reader.findings import error
from xlsched.reader.link.keys import could_be_keys, names_jobs, rows_by_key, share_found, spelled_like
from xlsched.reader.link.reading import ProblemReading, Source
from xlsched.schema.fields import STEP_NEEDS

OF_PRODUCT = (
    "Route",
    "Machine",
    "Time",
    "Time per unit",
    "Rate",
    "Setup time",
    "Family",
    *(each.name for each in STEP_NEEDS),
)
"""What a table with one row for each product can give to an order."""


class Link(NamedTuple):
    """`share` of the names under the orders' `product` are found under the routings' `key`."""

    orders: Candidate
    share: float
    routings: Candidate
    key: Column
    product: Column


def best_link(orders: Candidate, providers: Sequence[Candidate]) -> Link | None:
    """`providers` are the tables of work that name no jobs for sure."""
    links = [
        link
        for routings in providers
        if routings.table is not orders.table
        for link in _links(orders, routings)
    ]
    return max(links, key=lambda link: (link.routings.role == "Routings", link.share), default=None)


def _links(orders: Candidate, routings: Candidate) -> list[Link]:
    is_declared = routings.role == "Routings"
    keys = [routings.columns["Product"]] if "Product" in routings.columns else could_be_keys(routings)
    links = []
    for key in keys:
        for product in could_be_keys(orders):
            share = share_found(product, key)
            are_named = product is orders.columns.get("Product") and key is routings.columns.get("Product")
            # Under a sheet's own name, a product without a routing is a mistake to report.
            if share >= 0.5 or (are_named and (share or is_declared)):
                links.append(Link(orders, share + are_named, routings, key, product))
    return [link for link in links if _are_orders(orders, link)]


def _are_orders(orders: Candidate, link: Link) -> bool:
    """A price list or a stock list names the same products, but orders none."""
    jobs = orders.filled("Job")
    if orders.table.given_role == "Jobs" or (jobs and jobs is not link.product and names_jobs(jobs)):
        return "aside" not in caption_concepts(orders.table) or orders.table.given_role == "Jobs"
    if caption_concepts(orders.table) & {"aside", "money", "material"}:
        return False
    if _with_quantity(orders, link).filled("Quantity"):
        has_prices = any(column.concepts & {"money", "material"} for column in orders.others)
        return not has_prices or bool(orders.filled("Due")) or "Job" in caption_concepts(orders.table)
    if orders.filled("Due"):
        return link.routings.role == "Routings" or bool(jobs and jobs is not link.product)
    return link.routings.role == "Routings" and (
        len(orders.table.columns) == 1 or "Job" in caption_concepts(orders.table)
    )


def _with_quantity(orders: Candidate, link: Link) -> Match:
    """Times for each piece call for a Quantity, whatever its header."""
    theirs, found = link.routings, orders.match
    is_per_piece = {"Time per unit", "Rate"} & {*theirs.columns, *theirs.parts.values()}
    if not is_per_piece or found.filled("Quantity") or orders.size < 2:
        return found
    per_piece = theirs.filled("Rate") or theirs.filled("Time per unit")
    counts = [
        column for column in quantities(found.spare(orders.others), per_piece) if column is not link.product
    ]
    return found.with_column("Quantity", counts[0], Certainty.VALUES) if len(counts) == 1 else found


def with_routings(link: Link) -> ProblemReading:
    orders = link.orders
    product, jobs = link.product, orders.filled("Job")
    # The routings give the times, and the machines unless the orders name theirs beyond doubt.
    found = _with_quantity(orders, link).without_guessed(*LENGTHS, "Rate")
    if found.certainty.get("Machine") == Certainty.VALUES:
        found = found.without("Machine")
    if product is not found.columns.get("Product"):
        found = found.with_column("Product", product, Certainty.ALL_WORDS)
        if product is jobs and not profile(product).repeats:
            found = found._replace(columns={**found.columns, "Job": product})
    others = [
        column
        for column in (*orders.columns.values(), *orders.others)
        if column not in found.columns.values()
    ]
    orders = tidied(replace(orders, role="Jobs", match=found, others=others))
    reason = f"its {link.key.mention} has the names under {product.mention} of {orders.table.name}"
    sources = [Source(orders, "Jobs")]
    if rows := _single_rows(orders, link):
        source = Source(
            replace(link.routings, parts={**link.routings.parts, link.key: "Product"}), "Routings", reason
        )
        return ProblemReading(
            orders.table.sheet, _with_product_columns(orders, link, rows), [*sources, source]
        )
    routings = link.routings if link.routings.role == "Routings" else as_routings(link.routings, link.key)
    routings = tidied(routings)
    if "Product" in routings.columns:
        products = spelled_like(routings.columns["Product"], orders.columns["Product"])
        routings = routings.with_columns({"Product": products})
    said = [] if link.routings.role == "Routings" else [Source(routings, "Routings", reason)]
    return ProblemReading(
        orders.table.sheet, _with_family(orders, link), [*sources, *said], {"Routings": routings}
    )


def _single_rows(orders: Candidate, link: Link) -> list[int | None] | None:
    """Each order's row, where one row says all: a Route, or a time on the order's own machine."""
    theirs, products = link.routings, orders.columns["Product"]
    if theirs.role == "Routings" and "Machine" not in theirs.columns:
        return None
    ours, machines = orders.filled("Machine"), theirs.filled("Machine")
    if not machines:
        return None if profile(link.key).repeats else rows_by_key(products, link.key)
    if not ours or orders.has_any(*TIMES, "Next step"):
        return None
    pairs = list(zip(profile(link.key).keys, profile(machines).keys))
    places = {pair: row for row, pair in enumerate(pairs)}
    rows = [places.get(pair) for pair in zip(profile(products).keys, profile(ours).keys)]
    return rows if len(places) == len(pairs) and None not in rows else None


def _with_product_columns(orders: Candidate, link: Link, rows: Sequence[int | None]) -> Candidate:
    theirs, found, products = link.routings, orders.match, orders.columns["Product"]
    taken = [name for name in OF_PRODUCT if theirs.filled(name) and not found.filled(name)]
    for name in taken:
        found = found.with_column(name, theirs.columns[name].at_rows(rows), theirs.match.certainty[name])
    left = [
        column
        for name, column in theirs.columns.items()
        if name not in (*taken, "Machine") and column is not link.key
    ]
    others = [column.at_rows(rows) for column in (*left, *theirs.others) if column is not link.key]
    remedy = f"Name a product of {theirs.table.name}, or add it there."
    missing = [
        error(f"Product {quoted(name_of(products.values[row]))} has no routing.", remedy, products.cell(row))
        for row, place in enumerate(rows)
        if place is None
    ]
    found = found._replace(
        doubts=[*found.doubts, *(doubt for doubt in theirs.match.doubts if doubt.column in taken)]
    )
    messages = [*orders.messages, *theirs.messages, *missing]
    return replace(
        orders, match=found, others=[*orders.others, *others], layout=theirs.layout, messages=messages
    )


def _with_family(orders: Candidate, link: Link) -> Candidate:
    """Routings may give each product's Family."""
    theirs = link.routings
    families = next(
        (column for column in (*theirs.columns.values(), *theirs.others) if column.concepts & {"Family"}),
        None,
    )
    if families is None or orders.filled("Family"):
        return orders
    keys = filled_down(link.key)
    pairs = {pair for pair in zip(profile(keys).keys, profile(families).keys) if pair[1]}
    if len(pairs) != len(dict(pairs)):
        return orders
    column = families.at_rows(rows_by_key(orders.columns["Product"], keys))
    return replace(orders, match=orders.match.with_column("Family", column, Certainty.NAME))


def with_speeds(orders: Candidate, machines: Candidate) -> ProblemReading | None:
    """Orders that name their machine, and a list of machines that gives each one's Rate or Time per unit."""
    ours, theirs = orders.filled("Machine"), machines.filled("Machine")
    name = next((name for name in ("Time per unit", "Rate") if machines.filled(name)), None)
    if not (ours and theirs and name) or profile(theirs).repeats or share_found(ours, theirs) < 1:
        return None
    found = _with_quantity(orders, Link(orders, 1, machines, theirs, ours))
    if any(map(found.filled, TIMES)) or not found.filled("Quantity") or machines.filled("Product"):
        return None
    rows = rows_by_key(ours, theirs)
    found = found.with_column(name, machines.columns[name].at_rows(rows), machines.match.certainty[name])
    others = [column for column in orders.others if column not in found.columns.values()]
    others += [column.at_rows(rows) for column in machines.others]
    jobs = tidied(replace(orders, role="Jobs", match=found, others=others))
    details = Source(
        replace(machines, parts={theirs: "Machine"}), "Details", f"it gives the {name} of the same machines"
    )
    return ProblemReading(orders.table.sheet, jobs, [Source(jobs, "Jobs"), details])
