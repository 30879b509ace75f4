"""All that comes into stock and leaves it. The next plan reads this sheet, to carry the stock forward."""

from collections.abc import Iterator
from typing import NamedTuple

from xlsched.model.job_shop import Item
from xlsched.model.job_shop.movements import Movement, movements_of
from xlsched.model.job_shop.plan import Plan
from xlsched.model.materials import MOVEMENT_HEADERS, Materials, Particulars, What
from xlsched.model.numbers import Exact, plain
from xlsched.model.outcome import Sheet
from xlsched.writer.answers import why
from xlsched.writer.materials.wording import column_of
from xlsched.writer.page import Page
from xlsched.writer.wording import Shown


class Line(NamedTuple):
    what: What
    amount: Exact
    when: Shown = None
    job: str | None = None
    step: float | None = None
    reference: str | None = None
    started: float | None = None


def write_movements(page: Page, sheet: Sheet, plan: Plan) -> None:
    materials = sheet.materials
    assert materials
    rows = []
    for item, own, movements in zip(plan.shop.items, materials.items, movements_of(plan, plan.slack)):
        level: Exact = 0
        for line in (*_at_the_start(item, own), *(_line(sheet, materials, each) for each in movements)):
            level += 0 if line.what is What.ARRIVED else line.amount
            figures = (plain(line.amount), plain(level), line.started)
            rows.append(
                (item.name, line.when, line.what.value, line.job, line.step, line.reference, *figures)
            )
    page.listing([column_of(header, values) for header, values in zip(MOVEMENT_HEADERS, zip(*rows))])


def _at_the_start(item: Item, own: Particulars) -> Iterator[Line]:
    yield Line(What.ON_HAND, own.in_book)
    if own.carried != own.in_book:
        yield Line(What.CARRIED, own.carried - own.in_book)
    if item.on_hand != own.carried:
        yield Line(What.RESERVED, item.on_hand - own.carried)
    for receipt in own.arrived:
        yield Line(What.ARRIVED, receipt.amount, reference=receipt.reference or None)


def _line(sheet: Sheet, materials: Materials, movement: Movement) -> Line:
    if arrival := movement.arrival:
        what = What.PURCHASE if arrival.is_purchase else What.RECEIPT
        return Line(
            what,
            movement.amount,
            why.moment(sheet, movement.time, ending=False),
            reference=arrival.reference or None,
        )
    assert movement.step
    own = movement.step.operation
    if own.is_demand:
        return Line(What.DELIVERED, movement.amount, why.moment(sheet, movement.time), own.job)
    is_take = movement.amount < 0
    what = What.TAKEN if is_take else What.NEW if own.is_new else What.MADE
    started = plain(materials.started[own.job]) if what is What.NEW else None
    when = why.moment(sheet, movement.time, ending=not is_take)
    return Line(what, movement.amount, when, own.job, plain(own.own_step), started=started)
