"""Brings an item's stock up to date, where the book still has that of the previous plan."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsched.model.materials import FormerReceipt, FormerStock
from xlsched.model.numbers import Exact


class Carried(NamedTuple):
    """`arrived` are places among the listed receipts: those that are in the stock, and so must not come again."""

    on_hand: Exact
    arrived: Sequence[int] = ()
    slipped: int | None = None
    """One that is now to come later, although work that counts as begun has needed it."""


def carried(on_hand: Exact, listed: Sequence[FormerReceipt], former: FormerStock) -> Carried:
    """`listed` are the item's receipts in today's book."""
    places = _matched(listed, former.receipts)
    arrived = [place for place, old in zip(places, former.receipts) if place is not None and old.has_arrived]
    # A purchase that the plan asked for has since been ordered, and is a new receipt.
    ordered = [place for place in range(len(listed)) if place not in places] if former.purchases else []
    known = [place for place in places if place is not None and place not in arrived]
    due = [place for place in (*sorted(known), *ordered) if listed[place].is_due]
    gone = (old for place, old in zip(places, former.receipts) if place is None)
    level = former.level + sum(old.amount for old in gone if old.is_due and not old.has_arrived)
    is_stale = on_hand == former.on_hand
    for place in due:
        # Nothing but the stock can say that it has come: work has used it, or a new count has it.
        has_come = level < 0 if is_stale else on_hand >= level + listed[place].amount
        if has_come:
            level += listed[place].amount
            arrived.append(place)
    amounts = {*former.purchases, sum(former.purchases)}
    awaited = [place for place in ordered if not listed[place].is_due and listed[place].amount in amounts]
    for amount in () if awaited else former.purchases:
        if level < 0:
            level += amount
    later = awaited or [
        place
        for place, old in zip(places, former.receipts)
        if place is not None and old.is_due and not (old.has_arrived or listed[place].is_due)
    ]
    if is_stale and level < 0 and later:
        return Carried(0, arrived, later[0])
    return Carried(max(0, level) if is_stale else on_hand, arrived)


def _matched(listed: Sequence[FormerReceipt], former: Sequence[FormerReceipt]) -> list[int | None]:
    """For each former receipt: its place among the listed ones. Its date may have changed, or else its amount."""
    places: list[int | None] = [None] * len(former)
    free = dict(enumerate(listed))
    for needs_amount in (True, False):
        for number, old in enumerate(former):
            alike = (
                place
                for place, own in free.items()
                if own.reference == old.reference
                and (own.amount == old.amount if needs_amount else bool(own.reference))
            )
            if places[number] is None and (place := next(alike, None)) is not None:
                places[number] = place
                del free[place]
    return places
