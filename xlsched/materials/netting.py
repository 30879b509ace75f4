"""Serves the orders in the order of their urgency: from stock, then from supply that is under way, then from new supply.

Each order is followed down through all its levels at once. So one that cannot be served can be taken back whole.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from heapq import heappop, heappush
from typing import Any, NamedTuple

from xlsched.materials.levels import levels_of
from xlsched.materials.lots import coarse, good_of, lots_for, started_for
from xlsched.materials.plant import Item, Line, Order, Plant, Step
from xlsched.model.numbers import Exact, ratio

Owner = str | int | None
"""A job of the book, the number of a new order, or None for the safety stock."""
Needs = dict[tuple[Owner, Step], Exact]
MOST_TAKES = 2_000_000


class NewOrder(NamedTuple):
    """`root` is the order that first needed it; None for the safety stock."""

    item: str
    started: Exact
    good: Exact
    root: str | None


class Purchase(NamedTuple):
    item: str
    amount: Exact


class Take(NamedTuple):
    owner: Owner
    step: Step
    item: str
    amount: Exact


class Supply(NamedTuple):
    """A work order's pieces count only if that `order` can be served itself."""

    amount: Exact
    order: Order | None = None


class TooLargeError(Exception):
    """`items` are those that had the most lots by then."""

    def __init__(self, items: Sequence[str]) -> None:
        super().__init__(items)
        self.items = items


@dataclass
class Netting:
    new_orders: list[NewOrder] = field(default_factory=list)
    purchases: list[Purchase] = field(default_factory=list)
    takes: list[Take] = field(default_factory=list)
    lacks: dict[str, Mapping[str, Exact]] = field(default_factory=dict)
    """By order that is left out: how much of which items is missing."""
    untracked: dict[str, None] = field(default_factory=dict)
    waits_for: dict[str, str] = field(default_factory=dict)
    """By order that is left out because it comes after such a one."""
    missing: Mapping[str, Exact] = field(default_factory=dict)
    """By item: what it would take to serve all orders."""

    @property
    def left_out(self) -> Set[str]:
        return self.lacks.keys() | self.waits_for.keys()


def net(plant: Plant, most_steps: int) -> Netting:
    """Raises LoopError; and TooLargeError if new orders would have more than so many steps."""
    levels = levels_of(plant)
    netting = Netter(plant, levels, most_steps).run()
    lacks, waits_for = dict(netting.lacks), dict[str, str]()
    while followers := _followers(plant, lacks.keys() | waits_for.keys()):
        waits_for |= followers
        others = [order for order in plant.orders if order.job not in lacks and order.job not in waits_for]
        netting = Netter(plant._replace(orders=others), levels, most_steps).run()
        lacks |= netting.lacks
    netting.lacks = lacks
    netting.waits_for = waits_for
    if lacks:
        netting.missing = Netter(plant, levels, math.inf, serves_all=True).run().missing
    return netting


def _followers(plant: Plant, left_out: Set[str]) -> dict[str, str]:
    return {
        order.job: before
        for order in plant.orders
        for before in order.after
        if before in left_out and order.job not in left_out
    }


class Netter:
    """One that `serves_all` takes what is missing as given, and counts it."""

    def __init__(
        self, plant: Plant, levels: Mapping[str, int], most_steps: float, *, serves_all: bool = False
    ) -> None:
        self._plant = plant
        self._levels = levels
        self._steps_left = most_steps
        self._serves_all = serves_all
        self._result = Netting()
        self._missing = defaultdict[str, Exact](int)
        self._supplies = _supplies_of(plant)
        self._used: dict[str, tuple[int, Exact]] = dict.fromkeys(plant.items, (0, 0))
        """By item: so many supplies are used up, and so much of the next."""
        self._journal: list[tuple[str, tuple[int, Exact], int]] = []
        self._is_served: dict[str, bool] = {}

    def run(self) -> Netting:
        for order in sorted(self._plant.orders, key=lambda order: (order.due, -order.weight)):
            if order.job not in self._is_served:
                self._serve(order)
            self._journal.clear()
        self._result.missing = dict(self._missing)
        for key in sorted(self._plant.items, key=self._levels.__getitem__):
            if amount := self._plant.items[key].safety_stock:
                self._try(None, [Line(key, amount)])
        return self._result

    def _serve(self, order: Order) -> None:
        lacks = self._try(order.job, self._lines_of(order))
        self._is_served[order.job] = not lacks
        if lacks:
            self._result.lacks[order.job] = lacks

    def _lines_of(self, order: Order) -> Sequence[Line]:
        if order.is_demand:
            return [Line(str(order.item), order.quantity)]
        bill = self._bill_for(order.item or "", order.quantity) if order.bill is None else order.bill
        return [line for line in bill if order.still_takes_at(line.step)]

    def _bill_for(self, key: str, quantity: Exact) -> list[Line]:
        return [Line(line.item, line.amount * quantity, line.step) for line in self._plant.bills.get(key, ())]

    def _try(self, root: str | None, lines: Sequence[Line]) -> dict[str, Exact]:
        """Returns what is missing. If anything is, all is as it was before."""
        result = self._result
        lists: tuple[list[Any], ...] = (result.new_orders, result.purchases, result.takes)
        lengths = [len(each) for each in lists]
        changes, decided, steps_left = len(self._journal), len(self._is_served), self._steps_left
        lacks = self._explode(root, lines)
        if self._serves_all:
            for key, amount in lacks.items():
                self._missing[key] += amount
            return {}
        if lacks:
            for own, length in zip(lists, lengths):
                del own[length:]
            self._take_back(changes, decided)
            self._steps_left = steps_left
        return lacks

    def _take_back(self, changes: int, decided: int) -> None:
        while len(self._journal) > changes:
            key, used, supplies = self._journal.pop()
            self._used[key] = used
            del self._supplies[key][supplies:]
        # The work orders that it has drawn on get their own turn.
        while len(self._is_served) > decided:
            job, _ = self._is_served.popitem()
            self._result.lacks.pop(job, None)

    def _explode(self, root: str | None, lines: Sequence[Line]) -> dict[str, Exact]:
        pending = Pending(self._levels)
        for line in lines:
            pending.add(line.item, root, line.step, line.amount)
        lacks: dict[str, Exact] = {}
        while pending:
            key, needs = pending.pop()
            for (owner, step), amount in needs.items():
                if missing := self._meet(Take(owner, step, key, coarse(amount)), root, pending):
                    lacks[key] = lacks.get(key, 0) + missing
        return lacks

    def _meet(self, need: Take, root: str | None, pending: "Pending") -> Exact:
        """Returns what cannot be had."""
        key, item = need.item, self._plant.items[need.item]
        shortfall = self._draw(key, need.amount)
        if not shortfall:
            pass
        elif item.steps and not item.is_bought:
            self._make(key, shortfall, root, pending)
        elif key in self._plant.bills and not item.is_bought:
            for line in self._bill_for(key, shortfall):
                pending.add(line.item, need.owner, need.step, line.amount)
            need = need._replace(amount=need.amount - shortfall)
        elif item.lead_time is not None:
            self._buy(key, shortfall)
        elif item.is_listed or self._supplies[key] or self._is_sold(need):
            return shortfall
        else:
            self._result.untracked[key] = None
            return 0
        if need.amount and need.owner is not None:
            self._result.takes.append(need)
            self._refuse_if(len(self._result.takes) > MOST_TAKES, key)
        return 0

    def _is_sold(self, need: Take) -> bool:
        """A component may go untracked, but not what a customer has ordered."""
        return (need.owner, need.item) in self._sales

    @cached_property
    def _sales(self) -> Set[tuple[Owner, str | None]]:
        return {(order.job, order.item) for order in self._plant.orders if order.is_demand}

    def _draw(self, key: str, amount: Exact) -> Exact:
        """From the supplies that there are. Returns the shortfall."""
        supplies = self._supplies[key]
        self._journal.append((key, self._used[key], len(supplies)))
        place, used = self._used[key]
        while amount and place < len(supplies):
            supply = supplies[place]
            left = supply.amount - used if self._can_count_on(supply) else 0
            if left > amount:
                self._used[key] = place, used + amount
                return 0
            amount -= left
            place += 1
            used = 0
        self._used[key] = place, used
        return amount

    def _can_count_on(self, supply: Supply) -> bool:
        """A work order is as urgent as the first need that it serves."""
        if supply.order and supply.order.job not in self._is_served:
            self._serve(supply.order)
        return supply.order is None or self._is_served[supply.order.job]

    def _make(self, key: str, shortfall: Exact, root: str | None, pending: "Pending") -> None:
        item, orders = self._plant.items[key], self._result.new_orders
        lots = lots_for(item, shortfall)
        self._steps_left -= lots.number * item.steps
        self._refuse_if(self._steps_left < 0 or lots.number > MOST_TAKES, key)
        total: Exact = 0
        for size in lots.sizes:
            started = started_for(item, size)
            good = max(size, good_of(item, started))
            for line in self._bill_for(key, started):
                pending.add(line.item, len(orders), line.step, line.amount)
            orders.append(NewOrder(key, started, good, root))
            total += good
        self._keep_rest(key, total - shortfall)

    def _buy(self, key: str, shortfall: Exact) -> None:
        lots = lots_for(self._plant.items[key], shortfall)
        self._refuse_if(len(self._result.purchases) + lots.number > MOST_TAKES, key)
        self._result.purchases += [Purchase(key, size) for size in lots.sizes]
        self._keep_rest(key, sum(lots.sizes) - shortfall)

    def _keep_rest(self, key: str, rest: Exact) -> None:
        if rest:
            self._supplies[key].append(Supply(ratio(rest, 1)))

    def _refuse_if(self, is_too_large: bool, key: str) -> None:
        if is_too_large:
            counts = Counter(order.item for order in self._result.new_orders)
            raise TooLargeError(list(dict.fromkeys([key, *(item for item, _ in counts.most_common(3))])))


class Pending:
    """One order's open needs. An item comes up once, after all that it is part of."""

    def __init__(self, levels: Mapping[str, int]) -> None:
        self._levels = levels
        self._needs: dict[str, Needs] = {}
        self._queue: list[tuple[int, str]] = []

    def __bool__(self) -> bool:
        return bool(self._queue)

    def add(self, key: str, owner: Owner, step: Step, amount: Exact) -> None:
        if key not in self._needs:
            self._needs[key] = {}
            heappush(self._queue, (self._levels[key], key))
        needs = self._needs[key]
        needs[owner, step] = needs.get((owner, step), 0) + amount

    def pop(self) -> tuple[str, Needs]:
        _, key = heappop(self._queue)
        return key, self._needs.pop(key)


def gives_of(order: Order, item: Item) -> Exact:
    """Of a work order."""
    return good_of(item, order.quantity) if order.is_supply and not order.is_demand else 0


def _supplies_of(plant: Plant) -> dict[str, list[Supply]]:
    """By item: its stock, and then what is under way, the earliest first."""
    under_way = [(each.time, each.item, Supply(each.amount)) for each in plant.receipts]
    orders = [
        (order.due, order.item, Supply(amount, order))
        for order in plant.orders
        if order.item is not None and (amount := gives_of(order, plant.items[order.item]))
    ]
    supplies = {key: [Supply(item.on_hand)] if item.on_hand else [] for key, item in plant.items.items()}
    for _, key, supply in sorted([*under_way, *orders], key=lambda each: each[0]):
        supplies[key].append(supply)
    return supplies
