"""What the rest of a job will cost, if it must pay for the machines' time; and the prices that clear the market.

Unlike the prices in `lagrange`, these prove nothing. Each step is taken to meet a random delay, which makes
the costs smooth and the search wary of plans that only just work.
"""

import math
from typing import NamedTuple

from xlsched.solvers.compiled import Array, draw, routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.special.beam.tables import Layer, Routes

SLOT_MASK = 0xFFFF
"""Masks tell numba that an index is not negative, which spares it a test."""
STARTS = 2


class Market(NamedTuple):
    """Time is cut into `slots`. Rows by machine or option have one entry more, for the end of the last slot.

    By machine: a slot's price, its open share, and the share that is asked for. `dues` adds up the prices from a
    slot on, and `rents` does so for the open time only.
    By option: the `outlook` of a job that can take it from a slot on, and the slot in which it then `begins`.
    """

    slots: int
    per_tick: float
    """Slots to a tick."""
    delay: float
    """The mean of the random delay, in ticks."""
    prices: Array
    supply: Array
    demand: Array
    dues: Array
    rents: Array
    outlooks: Array
    begins: Array
    onward: Array
    """Room for the outlooks of a step and of the one after it, on either side; and for the values of `STARTS`.

    These rows and those of `dues` are twice as long, for tasks that reach beyond the last slot.
    """
    rng: Array


@step
def cost_of(routes: Routes, number: int, start: float, end: float) -> float:
    """What a step itself costs at these times."""
    term, cost = routes.terms[number], 0.0
    late = (end if term.is_due_at_end else start) - term.due
    if late > 0:
        cost = term.fee + term.rate * (late if term.power == 1 else math.pow(late, term.power))
    return cost + routes.overrun * max(0.0, end - term.latest_end)


@step
def _at(rows: Array, row: int, place: float, slots: int) -> float:
    """Between slots, and beyond the last, a row goes on in a straight line."""
    slot = min(int(place), slots - 1) & SLOT_MASK
    value: float = rows[row, slot] + (place - slot) * (rows[row, slot + 1] - rows[row, slot])
    return value


@step
def outlook_of(market: Market, option: int, moment: float) -> float:
    return _at(market.outlooks, option & 0xFFFF_FFFF, moment * market.per_tick, market.slots)


@step
def rent_from(market: Market, machine: int, moment: int) -> float:
    """What the machine's open time from this moment on is worth."""
    return _at(market.rents, machine & 0xFFFF_FFFF, min(moment * market.per_tick, market.slots), market.slots)


def reprice(
    routes: Routes, market: Market, layer: Layer, count: int, rounds: int, first_step: float, last_step: float
) -> None:
    """Subgradient steps for what remains of the layer's plans. Each looks at one of them, drawn by chance."""
    least = len(layer.cost) - 1
    _gather_least(routes, layer, count, least)
    for number in range(rounds + 1):
        _update_outlooks(routes, market, layer, least)
        if number < rounds:
            _gather_demand(routes, market, layer, draw(market.rng, count))
            _move_prices(market, first_step * math.pow(last_step / first_step, number / rounds))


@step
def _gather_least(routes: Routes, layer: Layer, count: int, least: int) -> None:
    """The spare row gets each job where it is least far on. No plan asks for an outlook before that."""
    for job in range(len(routes.stops)):
        layer.next[least, job], layer.ready[least, job] = routes.stops[job], NEVER
    for row in range(count):
        for job in range(len(routes.stops)):
            number = layer.next[row, job]
            if number == routes.stops[job]:
                continue
            layer.next[least, job] = min(layer.next[least, job], number)
            for option in range(routes.steps[number].first_option, routes.steps[number].stop_option):
                start = max(layer.ready[row, job], layer.free[row, routes.options[option].machine])
                layer.ready[least, job] = min(layer.ready[least, job], start)


@routine
def _update_outlooks(routes: Routes, market: Market, layer: Layer, row: int) -> None:
    for machine in range(market.prices.shape[0]):
        for slot in range(market.slots - 1, -1, -1):
            price = market.prices[machine, slot]
            market.dues[machine, slot] = market.dues[machine, slot + 1] + price
            market.rents[machine, slot] = (
                market.rents[machine, slot + 1] + price * market.supply[machine, slot]
            )
    for job in range(len(routes.stops)):
        first = int(min(layer.ready[row, job] * market.per_tick, market.slots - 1))
        side = 0
        _set_row(market, side, first, 0.0)
        for number in range(routes.stops[job] - 1, layer.next[row, job] - 1, -1):
            _set_row(market, 1 - side, first, math.inf)
            for option in range(routes.steps[number].first_option, routes.steps[number].stop_option):
                _update_outlook(routes, market, option, side, first)
            side = 1 - side


@step
def _set_row(market: Market, side: int, first: int, value: float) -> None:
    for slot in range(first, market.slots + 1):
        market.onward[side, slot] = value


@step
def _update_outlook(routes: Routes, market: Market, number: int, side: int, first: int) -> None:
    """From the last slot back, since a job may wait for any later one."""
    _value_starts(routes, market, number, side, first)
    values, outlooks, begins = market.onward[STARTS], market.outlooks[number], market.begins[number]
    of_step, on_time = market.onward[1 - side], 1 - math.exp(-1 / (market.per_tick * market.delay))
    best = market.slots
    least = expected = values[best]
    for back in range(market.slots + 1 - first):
        slot = (market.slots - back) & SLOT_MASK
        best = slot if values[slot] <= least else best
        least = values[slot] if values[slot] < least else least
        expected = expected * (1 - on_time) + least * on_time
        outlooks[slot], begins[slot] = expected, best
        of_step[slot] = expected if expected < of_step[slot] else of_step[slot]


@step
def _value_starts(routes: Routes, market: Market, number: int, side: int, first: int) -> None:
    """By slot: what the job pays and costs from here on, if it takes the option just then."""
    option, slots, tick = routes.options[number], market.slots, 1 / market.per_tick
    own = routes.steps[option.step]
    values, dues, onward = market.onward[STARTS], market.dues[option.machine], market.onward[side]
    held = min(option.hold * market.per_tick, slots)
    arrives = min((option.length + own.wait) * market.per_tick, slots)
    for slot in range(slots + 1, slots + int(arrives) + 2):
        onward[slot] = 2 * onward[slot - 1] - onward[slot - 2]
    dues_after, onward_after = dues[int(held) :], onward[int(arrives) :]
    held, arrives = held - int(held), arrives - int(arrives)
    for slot in range(first & SLOT_MASK, slots + 1):
        paid = dues[slot] - (1 - held) * dues_after[slot] - held * dues_after[slot + 1]
        values[slot] = paid + (1 - arrives) * onward_after[slot] + arrives * onward_after[slot + 1]
    for slot in range(first, slots + 1 if own.is_priced else 0):
        values[slot] += cost_of(routes, option.step, slot * tick, slot * tick + option.length)
    for slot in range(first, min(int(routes.terms[option.step].earliest * market.per_tick), slots)):
        values[slot] = math.inf


@routine
def _gather_demand(routes: Routes, market: Market, layer: Layer, row: int) -> None:
    """Each job goes its cheapest way, as if it were alone. Time that is past counts as just used up."""
    for machine in range(market.prices.shape[0]):
        free = layer.free[row, machine] * market.per_tick
        for slot in range(market.slots):
            market.demand[machine, slot] = market.supply[machine, slot] * min(1.0, max(0.0, free - slot))
    for job in range(len(routes.stops)):
        ready = float(layer.ready[row, job])
        for number in range(layer.next[row, job], routes.stops[job]):
            chosen, moment = _cheapest(routes, market, layer, row, number, ready)
            # Rounded up or down by chance, so that it is right on average.
            slot = min(int(moment * market.per_tick + draw(market.rng, 1024) / 1024), market.slots)
            option, begins = routes.options[chosen], market.begins[chosen, slot] + 0
            ends = begins + option.hold * market.per_tick
            for slot in range(begins, min(int(ends) + 1, market.slots) if option.is_shared else 0):
                market.demand[option.machine, slot] += min(1.0, ends - slot)
            ready = begins / market.per_tick + option.length + routes.steps[number].wait


@step
def _cheapest(
    routes: Routes, market: Market, layer: Layer, row: int, number: int, ready: float
) -> tuple[int, float]:
    """A step's best option, and the moment from which it can be taken, after a random delay."""
    least, chosen, soonest = math.inf, routes.steps[number].first_option + 0, ready
    for option in range(routes.steps[number].first_option, routes.steps[number].stop_option):
        delay = -market.delay * math.log((draw(market.rng, 1024) + 0.5) / 1024)
        moment = max(ready, layer.free[row, routes.options[option].machine]) + delay
        outlook = outlook_of(market, option, moment)
        if outlook < least:
            least, chosen, soonest = outlook, option + 0, moment
    return chosen, soonest


@step
def _move_prices(market: Market, length: float) -> None:
    for machine in range(market.prices.shape[0]):
        for slot in range(market.slots):
            excess = market.demand[machine, slot] - market.supply[machine, slot]
            market.prices[machine, slot] = max(0.0, market.prices[machine, slot] + length * excess)
