"""Gives a job shop's operations what they take and give, and the shop its items."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any

from xlsched.model.calendar import SECONDS, OutOfReachError
from xlsched.model.job_shop import Arrival, Flow, Item, JobShop
from xlsched.model.numbers import Exact, ratio, show, tick
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.table import Netted, Stage, Stocked, Table

LARGEST_STOCK = 10**11
"""So much of one item still fits a whole number, in millionths and thirds."""


def add_demands(table: Table) -> None:
    """A demand's route is one step, on no machine."""
    if table.netted and table.netted.demands:
        routes = table.optional("Route")
        routes[-table.netted.demands :] = [[Stage(None, [])]] * table.netted.demands
        table.columns["Route"] = routes
        table.cells.setdefault("Route", table.cells["Job"])


class Stockroom:
    """Its times are those of the sheet's clock."""

    def __init__(self, operations: Operations) -> None:
        self._operations = operations
        self._table = operations.table
        self._netted = operations.table.netted or Netted((), {}, {}, operations.table)
        self.demands = range(len(operations.all) - self._netted.demands, len(operations.all))
        self._arrivals = [list(self._arrivals_of(item)) for item in self._netted.items]

    def _arrivals_of(self, item: Stocked) -> Iterator[tuple[Exact, Arrival]]:
        for row, amount, reference, is_overdue in item.receipts:
            time = max(0, self._netted.receipts.value("Date", row) or 0)
            yield time, Arrival(0, amount, reference, is_overdue=is_overdue)
        for amount in item.purchases:
            yield self._after_lead_time(item), Arrival(0, amount, is_purchase=True)

    def _after_lead_time(self, item: Stocked) -> Exact:
        sheet, lead_time = self._table.sheet, item.lead_time or 0
        if sheet.clock is None or sheet.clock.hours is None:
            return lead_time
        try:
            seconds = round(lead_time * SECONDS[sheet.unit or "hours"])
            return sheet.clock.working_time(sheet.clock.start + timedelta(seconds=seconds))
        except (OutOfReachError, OverflowError):
            sheet.say("error", f"The Lead time of {item.name} reaches too far.", "Correct it, or its unit.")
            return 0

    @property
    def times(self) -> list[Exact]:
        return [time for own in self._arrivals for time, _ in own]

    def items(self, scale: int) -> list[Item]:
        return [
            Item(item.name, item.on_hand, tuple(each._replace(time=tick(time, scale)) for time, each in own))
            for item, own in zip(self._netted.items, self._arrivals)
        ]

    def fields(self) -> dict[str, Sequence[Any]]:
        """By field of an operation, and then by operation."""
        operations, netted = self._operations, self._netted
        if self._table.netted is None:
            return {}
        takes: list[dict[int, Exact]] = [{} for _ in operations.all]
        gives: list[tuple[Flow, ...]] = [()] * len(operations.all)
        for job, route in operations.routes.items():
            for step, (item, amount) in netted.takes.get(job, ()):
                own = takes[self._taker(route, step)]
                own[item] = ratio(own.get(item, 0) + amount, 1)
            if job in netted.gives:
                gives[route[-1]] = (netted.gives[job],)
        return {
            "takes": [tuple(map(Flow._make, own.items())) for own in takes],
            "gives": gives,
            "is_demand": [index in self.demands for index in range(len(operations.all))],
            "is_new": [operation.job in netted.new_jobs for operation in operations.all],
        }

    def _taker(self, route: Sequence[int], step: Exact | None) -> int:
        """If the order no longer lists that step, the next one."""
        operations = self._operations
        index = next((each for each in route if operations.number(each) >= (step or 0)), None)
        if index is None:
            text = f"Job {operations.all[route[0]].job} has no step {show(step or 0)}, at which its bill takes materials."
            operations.error("Job", route[-1], text, "Correct the Step in the bill, or leave it blank.")
        return route[0] if index is None else index


def refuse_with_stock(table: Table, shop: JobShop) -> None:
    taken = Counter[int]()
    for operation in shop.operations if shop.items else ():
        taken.update(dict(operation.takes))
    for number, item in enumerate(shop.items):
        if item.on_hand + taken[number] + sum(each.amount for each in item.arrivals) > LARGEST_STOCK:
            text = f"The quantities of {item.name} are too large to be added up exactly."
            table.sheet.say("error", text, "Count it in a larger unit.")
    waits = any(amount > shop.items[item].on_hand for item, amount in taken.items())
    if not (waits or shop.has_demands):
        return
    for name, is_set, usual in (("Order", shop.as_listed, "best"), ("Same order", shop.same_order, "no")):
        if is_set:
            text = f"{name} cannot be kept where work waits for materials, or serves a demand."
            table.setting_error(name, text, f"Set {name} to {usual}.")
