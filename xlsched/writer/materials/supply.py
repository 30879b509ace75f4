"""For each customer's order, the tree of stock, receipts and orders that serves it."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from xlsched.model.answers.supply import Peg, Supply
from xlsched.model.numbers import plain
from xlsched.model.outcome import Outcome, Sheet
from xlsched.writer.answers import why
from xlsched.writer.formats import Column
from xlsched.writer.materials.wording import column_of
from xlsched.writer.page import Page
from xlsched.writer.style import CAUTION
from xlsched.writer.wording import Shown

MOST_ROWS, DEEPEST_INDENT = 50_000, 8
HEADERS = ("Order", "Level", "Item", "Quantity", "From", "There by", "Taken by", "Taken", "Waited for")


class Branch(NamedTuple):
    order: str
    level: int | None
    item: str
    quantity: float | None = None
    source: str | None = None
    there: Shown = None
    taker: str | None = None
    taken: Shown = None
    waited: str | None = None


def write_supply(page: Page, outcome: Outcome, supply: Supply) -> None:
    """The latest order comes first."""
    orders = sorted(outcome.answers.orders, key=why.by_urgency) if outcome.answers else ()
    jobs = [order.job for order in orders] or list(supply.customers)
    waits = {wait.peg.taker.index: wait.peg for order in orders for wait in order.materials}
    roots = (job for job in jobs if supply.customers[job] == [job])
    branches = (each for job in roots for each in _tree(outcome.sheet, supply, job, waits))
    rows = list(islice(branches, MOST_ROWS))
    if next(branches, None):
        rows.append(Branch("", None, f"Only the first {MOST_ROWS:,} rows are listed."))
    page.listing(
        [column_of(header, values) for header, values in zip(HEADERS, zip(*rows))]
        if rows
        else [Column("Order", [])]
    )
    rule = {"type": "formula", "criteria": '=$I2<>""', "format": page.document.book.add_format(CAUTION)}
    page.sheet.conditional_format(1, 2, max(1, len(rows)), len(HEADERS) - 1, rule)
    first = {
        "type": "formula",
        "criteria": "=$A2<>$A1",
        "format": page.document.book.add_format({"bold": True}),
    }
    page.sheet.conditional_format(1, 0, max(1, len(rows)), 0, first)


def _tree(sheet: Sheet, supply: Supply, job: str, waits: dict[int, Peg]) -> Iterator[Branch]:
    """An order that serves it in several places is followed down once."""
    shop = supply.plan.shop
    stack = [(1, peg) for peg in reversed(supply.of_job.get(job, ()))]
    followed = {job}
    while stack:
        level, peg = stack.pop()
        taker = peg.taker.operation
        yield Branch(
            job,
            level,
            "· " * min(level - 1, DEEPEST_INDENT) + shop.items[peg.item].name,
            plain(peg.amount),
            why.source_text(peg),
            why.arrival_of(sheet, peg),
            "the customer" if taker.is_demand else shop.label(peg.taker.index).removeprefix("job "),
            why.moment(sheet, peg.taker.start, ending=taker.is_demand),
            "yes" if waits.get(peg.taker.index) is peg else None,
        )
        if peg.source.step and (supplier := peg.source.step.operation.job) not in followed:
            followed.add(supplier)
            stack += [(level + 1, each) for each in reversed(supply.of_job.get(supplier, ()))]
