"""Joins orders to the routings of what they order, under whatever names the two stand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import IN_COLUMNS, Message
from xlsched.reader.build.cells import LENGTHS
from xlsched.reader.findings import question
from xlsched.reader.mapping import Key, Layout
from xlsched.reader.propose.evidence import Candidate, caption_concepts
from xlsched.reader.propose.inference import quantities
from xlsched.reader.propose.keys import could_be_keys, names_jobs, share_found
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.propose.roles.routings import as_routings
from xlsched.reader.tables.naming import TIMES
from xlsched.reader.tables.profile import count_distinct, profile, rows_of
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values.concepts import words_in
from xlsched.reader.values.headers import Certainty
from xlsched.reader.values.text import key_of
from xlsched.schema import words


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
    if jobs and orders.is_sure("Step") and link.product is not orders.filled("Product"):
        # These are steps, which the other table gives machines to.
        return False
    if lists_purchases(orders.table) and not profile(link.product).key_set & profile(link.key).key_set:
        return False
    if orders.table.given_role == "Jobs" or (jobs and jobs is not link.product and names_jobs(jobs)):
        return "aside" not in caption_concepts(orders.table) or orders.table.given_role == "Jobs"
    if caption_concepts(orders.table) & {"aside", "money", "material"}:
        return False
    if _with_quantity(orders, link).filled("Quantity"):
        has_prices = any(column.concepts & {"money", "material"} for column in orders.spare)
        return not has_prices or bool(orders.filled("Due")) or "Job" in caption_concepts(orders.table)
    if orders.filled("Due"):
        return link.routings.role == "Routings" or bool(jobs and jobs is not link.product)
    return link.routings.role == "Routings" and (
        len(orders.table.columns) == 1 or "Job" in caption_concepts(orders.table)
    )


def lists_purchases(table: Table) -> bool:
    names = " ".join([table.sheet, *(column.header for column in table.columns)])
    return table.given_role is None and any(words.meaning("purchases", word) for word in words_in(names))


def _with_quantity(orders: Candidate, link: Link) -> Match:
    """Times for each piece call for a Quantity, whatever its header."""
    theirs, found = link.routings, orders.match
    is_per_piece = {"Time per unit", "Rate"} & {*theirs.columns, *theirs.parts.values()}
    if not is_per_piece or found.filled("Quantity") or orders.size < 2:
        return found
    per_piece = theirs.filled("Rate") or theirs.filled("Time per unit")
    counts = [column for column in quantities(orders.spare, per_piece) if column is not link.product]
    return found.with_column("Quantity", counts[0], Certainty.VALUES) if len(counts) == 1 else found


def with_routings(link: Link) -> Proposal:
    product, theirs = link.product, link.routings
    orders = _as_orders(link.orders, _with_quantity(link.orders, link))
    if product is not orders.columns.get("Product"):
        names_jobs_too = product is orders.filled("Job") and not profile(product).repeats
        orders = (
            orders.also_as("Product", product) if names_jobs_too else orders.with_column("Product", product)
        )
    reason = f"its {link.key.mention} has the names under {product.mention} of {orders.table.name}"
    problem = Proposal(orders.table.sheet, orders, messages=list(_doubts(orders, theirs, link.key)))
    if keys := _keys_of_single_rows(orders, link):
        own = {key.own for key in keys}
        unwanted = [
            name for name, column in theirs.columns.items() if column in own or name in ("Job", "Product")
        ]
        return replace(
            problem, joined=[replace(theirs.without(*unwanted), role="Routings", keys=keys, reason=reason)]
        )
    routings = theirs if theirs.role == "Routings" else as_routings(theirs, link.key)
    for ours, version in _shared_versions(orders, routings):
        problem = replace(problem, jobs=orders.with_column("Version", ours))
        routings = routings.with_column("Version", version)
    return problem.with_side(routings, reason)


def _doubts(orders: Candidate, routings: Candidate, products: Column) -> Iterator[Message]:
    quantities, rates = orders.filled("Quantity"), routings.filled("Rate")
    times = [column for column, name in routings.parts.items() if name == "Time" and not column.given]
    if times and quantities and profile(quantities).key_set != {"1"}:
        text = f"The figures on {routings.table.name} may be times for an order, or for each piece."
        remedy = f"Choose Time or Time per unit for each {IN_COLUMNS}. Rates need a list with Product, Machine and Rate."
        yield question(text, remedy, *times)
    if (
        rates
        and not rates.given
        and profile(products).repeats
        and not (routings.has_any("Step") or orders.has_any("Machine"))
    ):
        text = f"A product may visit its machines on {routings.table.name} in turn, or need only one of them."
        remedy = f"For the first, choose Rate {IN_COLUMNS}. For the second, give all its rows the Step 1."
        yield question(text, remedy, rates)


def _as_orders(listed: Candidate, found: Match) -> Candidate:
    """Another table gives the times, and the machines unless the orders name theirs beyond doubt."""
    found = found.without_guessed(*LENGTHS, "Rate")
    if found.certainty.get("Machine") == Certainty.VALUES:
        found = found.without("Machine")
    return replace(listed, role="Jobs", match=found)


def _shared_versions(orders: Candidate, routings: Candidate) -> list[tuple[Column, Column]]:
    """A header that both have, under which a product's steps begin again."""
    products, steps = routings.filled("Product"), routings.filled("Step")
    if not (products and steps) or routings.has_any("Version"):
        return []
    pairs = (
        (ours, theirs)
        for theirs in routings.spare
        for ours in orders.spare
        if key_of(ours.header) == key_of(theirs.header)
    )
    return [
        (ours, theirs)
        for ours, theirs in pairs
        if profile(ours).key_set <= profile(theirs).key_set
        and count_distinct(products, theirs, steps) > count_distinct(products, steps)
    ][:1]


def _keys_of_single_rows(orders: Candidate, link: Link) -> list[Key]:
    """Where one row says all of an order: a Route, or a time on the order's own machine."""
    theirs, products = link.routings, orders.columns["Product"]
    key = Key(link.key, orders.table, "Product", products.head)
    if theirs.layout is Layout.MACHINE_CHOICE or (
        theirs.role == "Routings" and "Machine" not in theirs.columns
    ):
        return []
    ours, machines = orders.filled("Machine"), theirs.filled("Machine")
    if not machines:
        return [] if profile(link.key).repeats else [key]
    if not ours or orders.has_any(*TIMES, "Next step"):
        return []
    pairs = rows_of(link.key, machines)
    is_each_found = len(set(pairs)) == len(pairs) and set(rows_of(products, ours)) <= set(pairs)
    return [key, Key(machines, orders.table, "Machine", ours.head)] if is_each_found else []


def with_one_route(orders: Candidate, route: Candidate) -> Proposal | None:
    """Steps that name no job or product serve every order."""
    is_said = "all products" in route.table.said
    is_route = (
        route.has_any("Machine")
        and route.has_any("Step")
        and not (route.is_sure("Job") or route.has_any("Product"))
    )
    if not (is_said or is_route) or orders.has_any("Machine", "Route") or orders.table is route.table:
        return None
    routings = replace(as_routings(route, None), serves_all_products=True).without("Product")
    return Proposal(orders.table.sheet, _as_orders(orders, orders.match)).with_side(
        routings, "it is one route, for all orders"
    )


def with_rates(orders: Candidate, machines: Candidate) -> Proposal | None:
    """Orders without times, and a list of machines that gives each one's Rate or Time per unit."""
    ours, names = orders.filled("Machine"), machines.filled("Name")
    if names is None or orders.table is machines.table or (ours and share_found(ours, names) < 0.5):
        return None
    found = _with_quantity(orders, Link(orders, 1, machines, names, ours or names))
    if not found.filled("Quantity") or any(
        found.filled(name) and found.certainty[name] > Certainty.VALUES for name in TIMES
    ):
        return None
    return Proposal(orders.table.sheet, replace(orders, role="Jobs", match=found.without_guessed(*LENGTHS)))
