"""Each item's level at the end of each day or week."""

from bisect import bisect_right
from itertools import accumulate

from xlsched.model.answers.load import periods_of
from xlsched.model.answers.supply import Supply
from xlsched.model.numbers import Exact, plain
from xlsched.model.outcome import Sheet
from xlsched.writer.answers.load import period_labels
from xlsched.writer.formats import Column
from xlsched.writer.page import Page
from xlsched.writer.style import CAUTION


def levels_of(supply: Supply, item: int) -> tuple[list[Exact], list[Exact]]:
    """The times of its movements; and its level at the start, and after each."""
    movements = supply.movements[item]
    on_hand = supply.plan.shop.items[item].on_hand
    return [each.time for each in movements], list(
        accumulate((each.amount for each in movements), initial=on_hand)
    )


def write_stock(page: Page, sheet: Sheet, supply: Supply) -> None:
    assert sheet.materials
    shop = supply.plan.shop
    periods = periods_of(max(0, *(step.finish for step in supply.plan.steps)), shop.scale, sheet.clock)
    rows = []
    for item in range(len(shop.items)):
        times, levels = levels_of(supply, item)
        at_ends = (levels[bisect_right(times, edge)] for edge in periods.edges[1:])
        rows.append([plain(level) for level in (levels[0], *at_ends, levels[-1])])
    headers = ("At the Start", *period_labels(periods), "With all receipts")
    columns = [
        Column("Item", [item.name for item in shop.items]),
        Column("Safety stock", [plain(own.safety_stock) or None for own in sheet.materials.items]),
        *(Column(header, values, "General") for header, values in zip(headers, zip(*rows))),
    ]
    page.listing(columns)
    rule = {"type": "formula", "criteria": "=C2<$B2", "format": page.document.book.add_format(CAUTION)}
    page.sheet.conditional_format(1, 2, len(rows), len(columns) - 1, rule)
