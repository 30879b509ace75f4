"""Joins what all tables say of each item."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from xlsched.materials.lots import coarse
from xlsched.materials.plant import Item
from xlsched.model.messages import quoted
from xlsched.model.numbers import Exact, ratio, show
from xlsched.reader.build.materials.tables import Tables
from xlsched.reader.values.text import key_of
from xlsched.schema import words
from xlsched.schema.material_sheets import ITEM_UNIT
from xlsched.schema.table import Table

FIELDS = {
    "Lead time": "lead_time",
    "Least lot": "least_lot",
    "Lot multiple": "lot_multiple",
    "Greatest lot": "greatest_lot",
    "Yield": "good_share",
    "Safety stock": "safety_stock",
    "Make or buy": "is_bought",
}


class Catalogue:
    """`items` and `reserved` are by key. An item has the name under which it is first met."""

    def __init__(self, tables: Tables) -> None:
        self.key = cache(key_of)
        self.items: dict[str, Item] = {}
        self.reserved = defaultdict[str, Exact](int)
        self._said: dict[tuple[str, str], Any] = {}
        for table in tables.items:
            self._read(table)
        self._add_routings(tables.routings)
        self._refuse_mixed_units(tables)

    def add(self, name: str) -> str:
        """Returns its key."""
        key = self.key(name)
        if key not in self.items:
            self.items[key] = Item(name)
        return key

    def _read(self, table: Table) -> None:
        as_shares(table, "Yield", "Scrap")
        if "Scrap" in table.columns:
            pairs = zip(table.optional("Yield"), table.columns["Scrap"])
            table.columns["Yield"] = [1 - lost if good is None and lost else good for good, lost in pairs]
            table.cells.setdefault("Yield", table.cells["Scrap"])
        names = [name for name in FIELDS if name in table.columns]
        for row, name in enumerate(table.required("Item", "")):
            key = self.add(name)
            item = self.items[key]
            changed = dict(self._values(table, row, key, names))
            on_hand = item.on_hand + coarse(table.value("On hand", row) or 0)
            self.items[key] = item = item._replace(is_listed=True, on_hand=on_hand, **changed)
            self.reserved[key] += table.value("Reserved", row) or 0
            _refuse_lots(table, row, item)

    def _values(self, table: Table, row: int, key: str, names: Sequence[str]) -> Iterator[tuple[str, Any]]:
        """An export writes 0 for a lot that has no limit."""
        for name in names:
            value = table.columns[name][row]
            if value is None or (not value and name != "Lead time"):
                continue
            if self._said.setdefault((key, name), value) != value:
                text = f"{name} differs from that in another row for {self.items[key].name}."
                table.error(name, row, text, "Keep one of them.")
            elif name == "Yield" and not 0 < value <= 1:
                table.error(
                    name, row, f"The yield is {show(100 * value)} %.", "Enter more than 0, and at most 100 %."
                )
            else:
                yield FIELDS[name], value == "buy" if name == "Make or buy" else value

    def _add_routings(self, routings: Table) -> None:
        """Rows with the same Step are alternatives."""
        rows = enumerate(zip(routings.optional("Product"), routings.optional("Step")))
        steps = {(name, step, step is None and row) for row, (name, step) in rows if name}
        self.routed_as = {self.key(name): name for name in routings.optional("Product") if name}
        """By key: the name that Routings has."""
        counts = Counter(self.key(name) for name, _, _ in steps)
        for key, name in self.routed_as.items():
            self.items[key] = self.items[self.add(name)]._replace(steps=counts[key])

    def _refuse_mixed_units(self, tables: Tables) -> None:
        places = [(each, "Item") for each in (*tables.items, tables.receipts)]
        firsts: dict[str, tuple[str, str]] = {}
        for table, column in (*places, (tables.bills, "Component"), (tables.jobs, "Product")):
            rows = zip(table.optional(column), table.columns.get(ITEM_UNIT.name, ()))
            for row, (name, written) in enumerate(rows):
                if not (name and written):
                    continue
                unit = words.meaning("item_units", written) or words.key(written)
                first, as_written = firsts.setdefault(self.key(name), (unit, written))
                if unit != first:
                    text = (
                        f"{name} is counted in {quoted(written)} here, but elsewhere in {quoted(as_written)}."
                    )
                    table.error(ITEM_UNIT.name, row, text, "Give all its quantities in one unit.")


def as_shares(table: Table, *names: str) -> None:
    """A column with a figure that no share can be is in per cent."""
    for name in names:
        values: list[Exact | None] = table.columns.get(name, [])
        largest = max(filter(None, values), default=0)
        if largest > 1 and table.labels.get(name) != "%":
            table.columns[name] = [value and ratio(value, 100) for value in values]


def _refuse_lots(table: Table, row: int, item: Item) -> None:
    if item.greatest_lot and item.greatest_lot < max(item.least_lot, item.lot_multiple or 0):
        text = f"The Greatest lot of {item.name} is less than its Least lot or its Lot multiple."
        table.error("Greatest lot", row, text, "Correct one of them.")
