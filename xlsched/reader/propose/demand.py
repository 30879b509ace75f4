"""The tables of orders that customers want, and that stock may serve."""

from collections.abc import Sequence, Set
from dataclasses import replace

from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import Candidate, caption_concepts, is_called
from xlsched.reader.propose.keys import could_be_keys
from xlsched.reader.propose.roles.materials import says_open, says_shipped
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values import periods
from xlsched.reader.values.concepts import words_in
from xlsched.reader.values.headers import Certainty
from xlsched.schema import words
from xlsched.schema.material_sheets import ITEM_UNIT, OF_DEMAND


def as_demand(listed: Candidate, items: Set[str]) -> Candidate | None:
    """`items` are those that the book's bills and stock name."""
    table = listed.table
    is_given = table.given_role == "Demand"
    if not is_given and (table.given_role or table.grid.is_hidden or "aside" in caption_concepts(table)):
        return None
    reason = "Columns says so" if is_given else _reason(listed)
    if not reason or (
        not is_given and any(map(listed.is_sure, ("Machine", "Route", "Time", "Time per unit")))
    ):
        return None
    demand = listed.without(*(listed.columns.keys() - {*OF_DEMAND, "Status", "Done quantity"}))
    demand = _with_unit(_with_figures(_with_items(demand, items)))
    is_whole = demand.has_any("Product") and demand.has_any("Quantity")
    is_named = is_called(table, "Demand") and demand.has_any("Product")
    if (
        is_given
        or is_named
        or (is_whole and (demand.has_any("Due") or demand.is_sure("Job") or _says_demand(table.sheet)))
    ):
        return replace(demand, role="Jobs", is_demand=True, reason="" if is_given else reason)
    return None


def _says_demand(text: str) -> bool:
    is_of_customers = words.key(text) in ("customerorders", "customerorder")
    return is_of_customers or any(words.meaning("demands", word) for word in (text, *words_in(text)))


def _reason(listed: Candidate) -> str:
    """Work orders may have a column for the sales order too, so only that of their own names counts."""
    if caption := next(filter(_says_demand, listed.table.captions), None):
        return f"the book has stock, and it is called {caption}"
    columns = filter(None, map(listed.filled, ("Job", "Quantity")))
    column = next((each for each in columns if _says_demand(each.header)), None)
    return f"the book has stock, and it has {column.mention}" if column else ""


def _with_items(demand: Candidate, items: Set[str]) -> Candidate:
    def share(column: Column) -> float:
        return len(profile(column).key_set & items) / max(1, len(profile(column).key_set))

    products = demand.filled("Product")
    best = max(could_be_keys(demand), key=share, default=None)
    if best is None or (products and (products.given or share(products))) or share(best) < 0.5:
        return demand
    return demand.with_column("Product", best, Certainty.VALUES)


def _with_figures(demand: Candidate) -> Candidate:
    """A forecast has a column for each period. In a list, the only dates that lie in no past are the Due."""
    by_period = _periods(demand.table.columns)
    if by_period:
        demand = demand.without(
            "Quantity", "Due", *(name for name, own in demand.columns.items() if own in by_period)
        )
        return replace(demand, layout=Layout.PERIODS, parts=dict.fromkeys(by_period, "Quantity"))
    amounts = [each for each in demand.spare if profile(each).is_numeric and _says_demand(each.header)]
    if len(amounts) == 1 and not demand.has_any("Quantity"):
        demand = demand.with_column("Quantity", amounts[0], Certainty.VALUES)
    demand = _with_rest(demand)
    dates = [each for each in demand.spare if each.concepts == {"date"} and profile(each).has_dates]
    if len(dates) == 1 and not demand.has_any("Due"):
        demand = demand.with_column("Due", dates[0], Certainty.VALUES)
    return demand


def _with_rest(demand: Candidate) -> Candidate:
    """What has been shipped is no longer wanted. An export gives that, or the quantity that is open."""
    figures = [each for each in demand.spare if profile(each).is_numeric and not each.given]
    figures = [each for each in figures if each.concepts.isdisjoint({"money", "Time", "date"})]
    quantities = demand.filled("Quantity")
    if quantities and (quantities.given or says_open(quantities)):
        rest = None
    else:
        rest = next(filter(says_open, figures), None)
    if rest:
        demand = demand.with_column("Quantity", rest, Certainty.NAME)
    shipped = demand.filled("Done quantity") or next(filter(says_shipped, figures), None)
    if rest or (quantities and says_open(quantities)):
        return demand if shipped and shipped.given else demand.without("Done quantity")
    return demand.with_column("Done quantity", shipped, Certainty.NAME) if shipped in figures else demand


def _periods(columns: Sequence[Column]) -> list[Column]:
    return [each for each in columns if each.given in (None, "Quantity") and periods.is_period(each.header)]


def _with_unit(demand: Candidate) -> Candidate:
    def is_unit(column: Column) -> bool:
        return (column.given or words.meaning("material_columns", column.header)) == ITEM_UNIT.name

    column = next(filter(is_unit, demand.spare), None)
    return demand.with_column(ITEM_UNIT.name, column, Certainty.NAME) if column else demand
