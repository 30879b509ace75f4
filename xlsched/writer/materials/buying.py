"""The buyer's sheet: one list of all that is to be done, the most pressing first."""

from collections.abc import Iterator
from typing import NamedTuple

from xlsched.model.answers.buying import Buying
from xlsched.model.job_shop import JobShop
from xlsched.model.messages import listing
from xlsched.model.numbers import Exact, plain
from xlsched.model.outcome import Outcome, Sheet
from xlsched.writer.answers import why
from xlsched.writer.materials.wording import SAFETY, column_of, is_today, order_moment, steps_text
from xlsched.writer.page import Page
from xlsched.writer.style import BAD, CAUTION
from xlsched.writer.wording import Shown

SHORT, CHASE, TODAY, HURRY, LATER, SPARE = "Short", "Chase", "Order today", "Hurry", "Order", "Not needed"
MOST_NAMED = 6


class Action(NamedTuple):
    what: str
    item: str
    quantity: Exact
    reference: str | None = None
    order_by: Shown = None
    arrives: Shown = None
    needed: Shown = None
    reason: str | None = None


HEADERS = ("What to do", "Item", "Quantity", "Reference", "Order by", "Can be here", "Needed", "Why")


def write_buying(page: Page, outcome: Outcome) -> None:
    actions = sorted(
        _actions(outcome), key=lambda each: (SHORT, CHASE, TODAY, HURRY, LATER, SPARE).index(each.what)
    )
    if not actions:
        page.set_widths([60])
        page.write(0, 0, "Nothing has to be bought, and no receipt holds an order up.")
        return
    rows = [each._replace(quantity=plain(each.quantity)) for each in actions]  # type: ignore[arg-type]
    columns = [
        column_of(header, values)._replace(width=60 if header == "Why" else None)
        for header, values in zip(HEADERS, zip(*rows))
        if any(value is not None for value in values)
    ]
    page.listing(columns, repeated=2)
    for words, tone in (((SHORT, CHASE), BAD), ((TODAY, HURRY), CAUTION)):
        rule = {"type": "formula", "criteria": f'=OR($A2="{words[0]}",$A2="{words[1]}")'}
        page.sheet.conditional_format(
            1, 0, len(rows), 2, {**rule, "format": page.document.book.add_format(tone)}
        )


def _actions(outcome: Outcome) -> Iterator[Action]:
    sheet = outcome.sheet
    assert sheet.materials
    for item, quantity in sheet.materials.shortages:
        yield Action(
            SHORT, item, quantity, reason="It has no supply, so orders are left out. See the Summary."
        )
    if outcome.buying and isinstance(sheet.problem, JobShop):
        yield from _purchases(sheet, sheet.problem, outcome.buying)
        yield from _receipts(sheet, sheet.problem, outcome.buying)


def _purchases(sheet: Sheet, shop: JobShop, buying: Buying) -> Iterator[Action]:
    for each in sorted(buying.purchases, key=lambda own: (own.order_by is None, own.order_by or 0)):
        customers = listing(each.customers, most=MOST_NAMED)
        yield Action(
            TODAY if is_today(sheet, each) else LATER,
            shop.items[each.item].name,
            each.amount,
            order_by=order_moment(sheet, each),
            arrives=why.moment(sheet, each.arrives, ending=False),
            needed=None if each.needed is None else why.moment(sheet, each.needed, ending=False),
            reason=f"For {customers or SAFETY}.",
        )


def _receipts(sheet: Sheet, shop: JobShop, buying: Buying) -> Iterator[Action]:
    for each in buying.receipts:
        if not each.is_needed:
            what, reason = SPARE, "Nothing in this plan takes it."
        elif each.arrival.is_overdue:
            counting = f" Counting on it: {steps_text(shop, each.steps)}." * bool(each.steps)
            what, reason = CHASE, f"It is overdue, and is taken to come at the Start.{counting}"
        elif each.waiting:
            what, reason = HURRY, f"Late, and waiting for it: {listing(each.waiting, most=MOST_NAMED)}."
        else:
            continue
        arrives = why.moment(sheet, each.arrival.time, ending=False)
        name, reference = shop.items[each.item].name, each.arrival.reference or None
        yield Action(what, name, each.arrival.amount, reference, arrives=arrives, reason=reason)
