"""An indented bill has no parent on its rows, only each row's level."""

import re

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
    components, products = bills.values_of("Component"), bills.values_of("Product")
    parents: list[object] = []
    kept, above = [], list[int]()
    first_rows: dict[str, int | None] = {}
    """By parent: the row under which its components count."""
    is_nested = False
    for row, depth in enumerate(depths):
        above = [other for other in above if depths[other] < depth]
        under = above[-1] if above else None
        if is_gap(products[row]) and row:
            products[row] = products[row - 1]
        parent = products[row] if under is None else components[under]
        parents.append(parent)
        is_new = not is_gap(parent) and key_of(parent) != key_of(components[row])
        if is_new and first_rows.setdefault(key_of(parent), under) == under:
            kept.append(row)
        is_nested |= under is not None and _is_multiple(bills, under)
        above.append(row)
    quantities = bills.columns.get("Quantity")
    if is_nested and quantities and not (quantities.is_said or re.search(r"(?i)\bper\b", quantities.header)):
        text = f"{quantities.mention} may be for one piece of the row above, or of the finished product."
        remedy = f"If it is the first, choose Quantity {IN_COLUMNS}. If not, export the quantity per parent."
        bills = bills.saying(question(text, remedy, quantities))
    return bills.with_values("Product", parents, levels).at_rows(kept)


def _depth(value: object) -> int:
    """Some exports indent it with dots. -1 if it is none."""
    found = re.fullmatch(r"(?:0\.|[\s.]*)(\d+)", name_of(value))
    return int(found[1]) if found else -1


def _is_multiple(bills: Frame, row: int) -> bool:
    quantities = bills.columns.get("Quantity")
    return quantities is not None and name_of(quantities.values[row]).strip() not in ("", "1")
