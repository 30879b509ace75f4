"""For each order: when it is due, when it ends, and where its time goes."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from xlsched.model.answers.alone import EmptyShop
from xlsched.model.answers.occupancy import Occupancy
from xlsched.model.answers.supply import Peg, Supply
from xlsched.model.answers.waiting import Account, Cause, MaterialWait
from xlsched.model.calendar import Clock, OutOfReachError
from xlsched.model.job_shop.entities import Mark
from xlsched.model.job_shop.plan import Step
from xlsched.model.numbers import Exact, plain, ratio

TypedDues = Mapping[tuple[str, Exact], datetime]
"""By job and working time, in the sheet's unit: the date that was typed, which may lie in closed hours."""


class Wait(NamedTuple):
    """For one resource, behind these orders."""

    resource: str
    length: Exact
    behind: Sequence[str]


class Target(NamedTuple):
    """An order's due date; of several, the one that it does worst by. `late_by` is negative if it is early.

    `step` has the user's number, unless the date is for the order's end. `soonest` is given if even that is late.
    """

    due: Exact
    due_at: datetime | None
    late_by: Exact
    elapsed_late_by: Exact
    step: Exact | None
    is_for_start: bool
    soonest: Exact | None


class Order(NamedTuple):
    """Moments are ticks on the sheet's clock. `parts` are elapsed ticks, and add up to the time from 0 to its end."""

    job: str
    start: Exact
    end: Exact
    target: Target | None
    parts: Mapping[Cause, Exact]
    queues: Sequence[Wait]
    follows: Sequence[str]
    materials: Sequence[MaterialWait] = ()
    is_demand: bool = False
    customers: Sequence[str] | None = None
    """Of a new order: whom it is for. Its pieces are first `needed` then."""
    needed: Exact | None = None
    held_back_by: Peg | None = None
    """A receipt or a purchase for which not it, but an order that supplies it, has waited."""

    @property
    def is_late(self) -> bool:
        return self.target is not None and self.target.late_by > 0


def _last_awaited(order: Order) -> Peg | None:
    return max(order.materials, key=lambda wait: wait.since).peg if order.materials else None


def _with_first_cause(order: Order, orders: Mapping[str, Order]) -> Order:
    peg = own = _last_awaited(order)
    while peg and peg.source.step:
        peg = _last_awaited(orders[peg.source.step.operation.job])
    return order if peg is own else order._replace(held_back_by=peg)


class Explainer:
    def __init__(
        self, occupancy: Occupancy, clock: Clock | None, typed_dues: TypedDues, supply: Supply | None
    ) -> None:
        self._supply = supply
        self._typed_dues = typed_dues
        self._occupancy, self._plan, self._clock = occupancy, occupancy.plan, clock
        self._shop, self._skips_closed_hours = self._plan.shop, bool(clock and clock.hours)

    def orders(self) -> list[Order]:
        """In the order of the sheet."""
        steps: dict[str, list[Step]] = {job: [] for job in self._shop.jobs}
        for step in self._plan.in_time_order:
            steps[step.operation.job].append(step)
        orders = {job: self._order(job, own) for job, own in steps.items()}
        return [_with_first_cause(order, orders) for order in orders.values()]

    def _order(self, job: str, steps: Sequence[Step]) -> Order:
        last = max(steps, key=lambda step: (step.finish, step.operation.step))
        account, names = Account(self._occupancy, last, self._supply), self._shop.resource_names
        parts = account.parts
        materials = account.materials
        if self._skips_closed_hours:
            materials = [
                each._replace(length=self._elapsed(each.since, each.since + each.length))
                for each in materials
            ]
            parts[Cause.MATERIAL] = sum(each.length for each in materials)
            # This clock skips closed hours, so they are what the other parts leave of the elapsed time.
            parts[Cause.RELEASE] = sum(self._elapsed(*span) for span in account.unreleased)
            parts[Cause.CLOSED] += self._elapsed(0, max(0, last.finish)) - sum(parts.values())
        queues = [Wait(names[each], own.length, [*own.behind]) for each, own in account.queues.items()]
        queues.sort(key=lambda wait: -wait.length)
        order = Order(
            job,
            steps[0].start,
            last.finish,
            self._target(steps),
            parts,
            queues,
            [*account.follows],
            materials,
            last.operation.is_demand,
        )
        if not (self._supply and last.operation.is_new):
            return order
        needed = next((peg.taker.start for peg in self._supply.of_supplier.get(job, ())), None)
        return order._replace(customers=self._supply.customers[job], needed=needed)

    def _marks(self, steps: Sequence[Step]) -> Iterator[tuple[Exact, Step, Mark]]:
        """With how late the step is for each."""
        for step in steps:
            closes = step.operation.closes if self._shop.has_penalties else None
            if mark := closes or step.operation.due:
                yield (step.finish if mark.at_finish else step.start) - mark.time, step, mark

    def _target(self, steps: Sequence[Step]) -> Target | None:
        worst = max(self._marks(steps), key=lambda each: each[0], default=None)
        if worst is None:
            return None
        late_by, step, mark = worst
        soonest = self._soonest(step, mark) if late_by > 0 else mark.time
        due_at = self._typed_dues.get((step.operation.job, self._shop.in_units(mark.time))) or self._date_of(
            mark.time
        )
        met_at = self._date_of(mark.time + late_by)
        return Target(
            mark.time,
            due_at,
            late_by,
            self._ticks_of(met_at - due_at) if met_at and due_at and self._skips_closed_hours else late_by,
            None if step.operation.ends_job and mark.at_finish else step.operation.own_step,
            not mark.at_finish,
            soonest if soonest > mark.time else None,
        )

    @cached_property
    def _empty_shop(self) -> EmptyShop:
        return EmptyShop(self._plan)

    def _soonest(self, step: Step, mark: Mark) -> Exact:
        soonest = self._empty_shop.soonest[step.index]
        return soonest.end + step.finish - step.end if mark.at_finish else soonest.start

    def _date_of(self, time: Exact) -> datetime | None:
        """Of an end. None without a Start, or if no date can show it."""
        try:
            return self._clock.moment(plain(time, self._shop.scale), ending=True) if self._clock else None
        except OutOfReachError:
            return None

    def _ticks_of(self, span: timedelta) -> Exact:
        assert self._clock
        return ratio(Fraction(span // timedelta(milliseconds=1), 1000) * self._shop.scale, self._clock.unit)

    def _elapsed(self, since: Exact, to: Exact) -> Exact:
        """With nights and weekends, as the dates in the result have them."""
        assert self._clock
        first, last = self._date_of(since) if since else self._clock.start, self._date_of(to)
        return self._ticks_of(last - first) if first and last and since != to else to - since
