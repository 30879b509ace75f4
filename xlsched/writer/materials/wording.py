"""Materials in words, for the Summary and the web page alike."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from xlsched.model.answers.buying import Purchase
from xlsched.model.calendar import DAY, SECONDS
from xlsched.model.job_shop import JobShop
from xlsched.model.messages import counted, listing
from xlsched.model.numbers import Exact
from xlsched.model.outcome import Outcome, Sheet
from xlsched.writer.answers import why
from xlsched.writer.formats import Column
from xlsched.writer.wording import Shown, figure

SAFETY = "the safety stock"
MOST_NAMED, MOST_DELAYING = 5, 3


def column_of(header: str, values: Sequence[object]) -> Column:
    """Pieces and litres share a column, so each amount shows its own decimals."""
    return Column(header, values, "General" if header in ("Quantity", "Level") else None)


def order_moment(sheet: Sheet, purchase: Purchase) -> Shown:
    """In closed hours it is the last working moment before them."""
    return None if purchase.order_by is None else why.moment(sheet, purchase.order_by)


def is_today(sheet: Sheet, purchase: Purchase) -> bool:
    moment = order_moment(sheet, purchase)
    if isinstance(moment, datetime):
        return sheet.clock is not None and moment.date() <= sheet.clock.start.date()
    return moment is not None and (moment * SECONDS[sheet.unit] < DAY if sheet.unit else not moment)


def steps_text(shop: JobShop, steps: Sequence[int]) -> str:
    return listing(map(shop.label, steps), most=MOST_NAMED)


def _amounts(pairs: Iterable[tuple[str, Exact]]) -> str:
    totals = defaultdict[str, Exact](int)
    for item, amount in pairs:
        totals[item] += amount
    return listing((f"{figure(amount)} {item}" for item, amount in totals.items()), most=MOST_NAMED)


def material_lines(outcome: Outcome) -> Iterator[tuple[str, str, bool]]:
    """Each with its label, and whether it calls for action."""
    sheet, materials, buying = outcome.sheet, outcome.sheet.materials, outcome.buying
    if materials and materials.left_out:
        text = f"{_amounts(materials.shortages)}. Left out: {listing(materials.left_out, most=MOST_NAMED)}."
        yield "Shortages", text.lstrip(". "), True
    if not (materials and buying and isinstance(sheet.problem, JobShop)):
        return
    names = [item.name for item in sheet.problem.items]
    if today := [(names[each.item], each.amount) for each in buying.purchases if is_today(sheet, each)]:
        yield "Order today", f"{_amounts(today)}.", True
    if overdue := [each for each in buying.receipts if each.arrival.is_overdue and each.steps]:
        receipts = (
            f"{each.arrival.reference} ({names[each.item]})" if each.arrival.reference else names[each.item]
            for each in overdue
        )
        steps = steps_text(
            sheet.problem, list(dict.fromkeys(step for each in overdue for step in each.steps))
        )
        yield "Chase", f"Overdue: {listing(receipts, most=MOST_NAMED)}. Counting on that: {steps}.", True
    if delays := list(buying.delays.items())[:MOST_DELAYING]:
        yield (
            "Delay most",
            f"{listing(f'{names[item]} ({why.delay_text(sheet, length)})' for item, length in delays)}.",
            False,
        )
    if materials.started or buying.purchases:
        new = len(materials.started.keys() - materials.begun)
        yield (
            "New supply",
            f"{counted(new, 'new order')} and {counted(len(buying.purchases), 'purchase')}.",
            False,
        )
