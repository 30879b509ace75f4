"""An indented bill has no parent on its rows, only each row's level."""

import re
from collections.abc import Sequence

from xlsched.reader.build.frame import Frame
from xlsched.reader.findings import IN_COLUMNS, error, question
from xlsched.reader.values.text import is_gap, key_of, name_of


def with_parents(bills: Frame) -> Frame:
    """A sub-assembly's rows stand wherever it is used, and count once."""
    levels = bills.filled("Level")
    if levels is None:
        return bills
    depths = [_depth(value) for value in levels.values]
    if -1 in depths:
        return bills.saying(
            error("Level is no number.", "Enter 1, 2 and so on.", levels.cell(depths.index(-1)))
        )
    rows_above = _rows_above(depths)
    components = bills.values_of("Component")
    products = bills.values_of("Product")
    for row in range(1, bills.size):
        # A lone dash repeats the product above too, which `filled_down` would leave.
        if is_gap(products[row]):
            products[row] = products[row - 1]
    parents = [
        product if above is None else components[above] for product, above in zip(products, rows_above)
    ]
    kept = _first_uses(parents, components, rows_above)
    return _doubting_quantities(bills, rows_above).with_values("Product", parents, levels).at_rows(kept)


def _rows_above(depths: Sequence[int]) -> list[int | None]:
    """By row: the one that it goes into, which is the last that is less deep."""
    rows: list[int | None] = []
    path: list[int] = []
    for row, depth in enumerate(depths):
        path = [other for other in path if depths[other] < depth]
        rows.append(path[-1] if path else None)
        path.append(row)
    return rows


def _first_uses(
    parents: Sequence[object], components: Sequence[object], rows_above: Sequence[int | None]
) -> list[int]:
    """The rows that count: each parent's components where it first stands."""
    firsts: dict[str, int | None] = {}
    kept = []
    for row, (parent, component, above) in enumerate(zip(parents, components, rows_above)):
        is_top = is_gap(parent) or key_of(parent) == key_of(component)
        if not is_top and firsts.setdefault(key_of(parent), above) == above:
            kept.append(row)
    return kept


def _doubting_quantities(bills: Frame, rows_above: Sequence[int | None]) -> Frame:
    """The two ways to count differ only below a sub-assembly that is needed more than once."""
    quantities = bills.columns.get("Quantity")
    if quantities is None or quantities.is_said or re.search(r"(?i)\bper\b", quantities.header):
        return bills
    of_parents = (name_of(quantities.values[above]).strip() for above in rows_above if above is not None)
    if all(amount in ("", "1") for amount in of_parents):
        return bills
    text = f"{quantities.mention} may be for one piece of the row above, or of the finished product."
    remedy = f"If it is the first, choose Quantity {IN_COLUMNS}. If not, export the quantity per parent."
    return bills.saying(question(text, remedy, quantities))


def _depth(value: object) -> int:
    """Some exports indent it with dots. -1 if it is none."""
    found = re.fullmatch(r"(?:0\.|[\s.]*)(\d+)", name_of(value))
    return int(found[1]) if found else -1
