"""What a buyer asks of a plan: what to order and by when, what to hurry, and what is not needed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from typing import NamedTuple

from xlsched.model.answers.orders import Order
from xlsched.model.answers.supply import Supply
from xlsched.model.calendar import SECONDS, Clock
from xlsched.model.job_shop import Arrival
from xlsched.model.job_shop.movements import Movement
from xlsched.model.materials import Particulars
from xlsched.model.numbers import Exact, plain


class Purchase(NamedTuple):
    """Ordered at time 0, it `arrives`. One that only fills up the safety stock is never `needed`."""

    item: int
    amount: Exact
    arrives: int
    needed: Exact | None
    order_by: Exact | None
    customers: Sequence[str]


class Receipt(NamedTuple):
    """`waiting` are the late orders that wait for it, and `steps` the operations that count on it."""

    item: int
    arrival: Arrival
    waiting: Sequence[str]
    steps: Sequence[int]
    is_needed: bool


class Buying(NamedTuple):
    """`delays` has, by item and from the greatest, how long the work for late orders waits for it."""

    purchases: Sequence[Purchase]
    receipts: Sequence[Receipt]
    delays: Mapping[int, Exact]


def buying_of(
    supply: Supply,
    orders: Sequence[Order],
    items: Sequence[Particulars],
    clock: Clock | None,
    unit: str | None,
) -> Buying:
    late = {order.job for order in orders if order.is_late}
    waiting, delays = defaultdict[int, dict[str, None]](dict), defaultdict[int, Exact](int)
    for order in orders:
        served = [job for job in _orders_behind(supply, order.job) if job in late]
        for wait in order.materials if served or not late else ():
            waiting[id(wait.peg.source)] |= dict.fromkeys(served)
            # A demand always waits for what it has ordered.
            if not (wait.peg.taker.operation.is_demand and wait.peg.source.step):
                delays[wait.peg.item] += wait.length
    purchases = [
        each._replace(order_by=_ahead(each.needed, own.lead_time or 0, supply.plan.shop.scale, clock, unit))
        for item, own in enumerate(items)
        for each in _purchases(supply, item)
    ]
    receipts = [each for item, own in enumerate(items) for each in _receipts(supply, item, own, waiting)]
    return Buying(purchases, receipts, dict(sorted(delays.items(), key=lambda pair: -pair[1])))


def _orders_behind(supply: Supply, job: str) -> Sequence[str]:
    """Those that it is for; and of a work order, also those that take its pieces."""
    takers = (peg.taker.operation.job for peg in supply.of_supplier.get(job, ()))
    return list(
        dict.fromkeys([*supply.customers[job], *(each for own in takers for each in supply.customers[own])])
    )


def _purchases(supply: Supply, item: int) -> Iterator[Purchase]:
    """Each is needed when the stock would fall below 0 without it."""
    movements = supply.movements[item]
    bought = [each for each in movements if each.arrival and each.arrival.is_purchase]
    level, turn = supply.plan.shop.items[item].on_hand, 0
    needs: dict[int, Movement] = {}
    customers = defaultdict[int, dict[str, None]](dict)
    for movement in (each for each in movements if not (each.arrival and each.arrival.is_purchase)):
        level += movement.amount
        while level < 0 and turn < len(bought) and movement.step:
            needs[turn] = movement
            customers[turn] |= dict.fromkeys(supply.customers[movement.step.operation.job])
            level += bought[turn].amount
            turn += 1
    for turn, each in enumerate(bought):
        assert each.arrival
        needed = needs[turn].time if turn in needs else None
        yield Purchase(item, each.amount, each.arrival.time, needed, None, list(customers[turn]))


def _ahead(
    needed: Exact | None, lead_time: Exact, scale: int, clock: Clock | None, unit: str | None
) -> Exact | None:
    """A lead time is elapsed time."""
    if needed is None:
        return None
    if clock is None or clock.hours is None:
        return max(0, needed - lead_time * scale)
    ordered = clock.moment(plain(needed, scale)) - timedelta(
        seconds=round(lead_time * SECONDS[unit or "hours"])
    )
    return max(0, clock.working_time(ordered) * scale)


def _receipts(
    supply: Supply, item: int, own: Particulars, waiting: Mapping[int, Mapping[str, None]]
) -> Iterator[Receipt]:
    """The last ones are not needed, as far as the stock would end above its safety stock without them."""
    movements = supply.movements[item]
    spare = supply.plan.shop.items[item].on_hand + sum(each.amount for each in movements) - own.safety_stock
    receipts = []
    for movement in reversed(movements):
        if movement.arrival and not movement.arrival.is_purchase:
            steps = list(dict.fromkeys(peg.taker.index for peg in supply.drawn_from(movement)))
            is_needed = bool(steps) or movement.amount > spare
            spare -= 0 if is_needed else movement.amount
            receipts.append(
                Receipt(item, movement.arrival, list(waiting.get(id(movement), ())), steps, is_needed)
            )
    return reversed(receipts)
