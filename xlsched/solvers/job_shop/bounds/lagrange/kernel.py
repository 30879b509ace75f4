"""Lets each job plan alone at given prices.

A task's start lies in one of its *windows*. Those of a chain's first task are equally wide. Each later task's k-th
window opens when it could start if the one before it started as its own k-th opens. So windows never fall along a chain,
and coarse windows lose at most one width for each job, not one for each step. A window is charged the least that any
start in it could cost. The last one never closes, and is free.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array, step
from xlsched.solvers.job_shop.bounds.lagrange.tables import Demand, Option, Stop
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.hours import after_work, worked_between
from xlsched.solvers.job_shop.instance.records import FAR, Arrays
from xlsched.solvers.job_shop.objective.terms import Term


class Relaxation(NamedTuple):
    """`costs` are by stop and window. `positions`, by option and window, say in slots of its pool where the window opens.

    Windows and slots are `width` ticks wide. `closes_early` is what a window lacks to the next, in slots.
    """

    chain_starts: Array
    stops: Sequence[Stop]
    demands: Sequence[Demand]
    options: Sequence[Option]
    costs: Array
    positions: Array
    width: int
    closes_early: float
    counts_earliness: bool


class Market(NamedTuple):
    """By pool and slot: the price of all of a slot, the sum of the prices before it, and how much of it is used.

    A pool's last slot is free. `least` is by place in a chain and window.
    """

    prices: Array
    sums: Array
    usage: Array
    least: Array


def lay_out(
    shop: Arrays,
    relaxed: Relaxation,
    terms: Sequence[Term],
    starts: Array,
    ends: Array,
) -> None:
    """Fill the costs and positions. `starts` and `ends` are room, by window."""
    for chain in range(len(relaxed.chain_starts) - 1):
        first = relaxed.chain_starts[chain]
        for number in range(first, relaxed.chain_starts[chain + 1]):
            stop = relaxed.stops[number]
            wait = shop.tasks[relaxed.stops[max(first, number - 1)].task].wait
            for window in range(len(starts)):
                arrives = (starts[window] if stop.overlaps else ends[window]) + wait
                if number == first:
                    arrives = stop.soonest_start + window * relaxed.width
                starts[window] = min(NEVER // 2, max(arrives, stop.soonest_start))
                ends[window] = max(stop.soonest_end, _soonest_end(shop, relaxed, stop, starts[window]))
            _set_costs(relaxed, number, terms[stop.task], starts, ends, shop.is_simple)
            first_option = relaxed.demands[stop.first_demand].first_option
            for option in range(first_option, relaxed.demands[stop.stop_demand - 1].stop_option):
                _set_positions(shop, relaxed, option, starts)


@step
def _soonest_end(shop: Arrays, relaxed: Relaxation, stop: Stop, start: int) -> int:
    end = start
    for demand in range(stop.first_demand, stop.stop_demand):
        soonest = NEVER
        for number in range(relaxed.demands[demand].first_option, relaxed.demands[demand].stop_option):
            option = relaxed.options[number]
            soonest = min(soonest, _end_of(shop, option, start))
        end = max(end, soonest)
    return end


@step
def _end_of(shop: Arrays, option: Option, start: int) -> int:
    end = after_work(shop, option.calendar, min(start, FAR), option.length)
    return end if end < FAR else NEVER


@step
def _set_costs(
    relaxed: Relaxation, number: int, term: Term, starts: Array, ends: Array, is_simple: bool
) -> None:
    """Only in a simple shop is it known how late a task can end that starts in a window."""
    stop, longest = relaxed.stops[number], 0
    machines = relaxed.demands[stop.first_demand]
    for option in range(machines.first_option, machines.stop_option):
        longest = max(longest, relaxed.options[option].length)
    for window in range(len(starts)):
        late, cost = (ends[window] if term.is_due_at_end else starts[window]) - term.due, 0.0
        if late > 0:
            cost = term.fee + term.rate * math.pow(late, term.power)
        if relaxed.counts_earliness and window + 1 < len(starts) and (is_simple or not term.is_wanted_at_end):
            early = term.wanted - starts[window + 1] - longest * term.is_wanted_at_end
            cost = max(cost, term.early_rate * math.pow(early, term.early_power) if early > 0 else 0.0)
        is_ruled_out = starts[window] > term.latest or ends[window] > min(term.latest_end, NEVER // 2)
        relaxed.costs[number, window] = math.inf if is_ruled_out else term.base + cost


@step
def _set_positions(shop: Arrays, relaxed: Relaxation, option: int, starts: Array) -> None:
    """Beyond the last slot all is free, so the count stops there."""
    worked, reached, slots = 0, 0, len(starts)
    for window in range(len(starts)):
        moment = min(max(0, starts[window]), slots * relaxed.width)
        worked, reached = (
            worked + worked_between(shop, relaxed.options[option].calendar, reached, moment),
            moment,
        )
        relaxed.positions[option, window] = slots if moment < starts[window] else worked / relaxed.width


def plan_alone(relaxed: Relaxation, market: Market) -> float:
    """Return what all jobs cost and pay at their cheapest, and add to the usage what they take."""
    total, windows = 0.0, relaxed.costs.shape[1]
    for chain in range(len(relaxed.chain_starts) - 1):
        first = relaxed.chain_starts[chain]
        last = relaxed.chain_starts[chain + 1] - first - 1
        window = 0
        while window < windows:
            cost = 0.0
            for place in range(last + 1):
                before = market.least[place, window - 1] if window else math.inf
                cost += relaxed.costs[first + place, window]
                if cost < before:
                    cost += _payment(relaxed, market, first + place, window, False)
                market.least[place, window] = cost = min(cost, before)
            window += 1
            # Once the last task's own cost rises, it never falls again.
            if window < windows and relaxed.costs[first + last, window] >= max(
                cost, relaxed.costs[first + last, window - 1]
            ):
                break
        window -= 1
        total += market.least[last, window]
        for place in range(last, -1, -1):
            while window and market.least[place, window - 1] <= market.least[place, window]:
                window -= 1
            _payment(relaxed, market, first + place, window, True)
    return total


@step
def _payment(relaxed: Relaxation, market: Market, number: int, window: int, takes: bool) -> float:
    """For the cheapest option of each demand. If it `takes` them, they are added to the usage."""
    stop, total = relaxed.stops[number], 0.0
    for demand in range(stop.first_demand, stop.stop_demand if window + 1 < relaxed.costs.shape[1] else 0):
        least, chosen, position = math.inf, 0, 0.0
        for index in range(relaxed.demands[demand].first_option, relaxed.demands[demand].stop_option):
            option, opens = relaxed.options[index], relaxed.positions[index, window]
            closes = relaxed.positions[index, window + 1] - relaxed.closes_early
            price, start = _cheapest(market, option.pool, opens, closes, option.length / relaxed.width)
            if price * option.amount < least:
                least, chosen, position = price * option.amount, index + 0, start
        total += least
        if takes:
            option = relaxed.options[chosen]
            _take(market, option.pool, position, position + option.length / relaxed.width, option.amount)
    return total


@step
def _price_until(market: Market, pool: int, position: float) -> float:
    slot = min(int(position), market.prices.shape[1] - 1)
    price: float = market.sums[pool, slot] + (position - slot) * market.prices[pool, slot]
    return price


@step
def _cheapest(market: Market, pool: int, opens: float, closes: float, length: float) -> tuple[float, float]:
    """The least price of a hold that starts between two positions, and its start.

    The price is linear in the start, except where either end of the hold crosses the edge of a slot.
    """
    least, cheapest = _price_until(market, pool, opens + length) - _price_until(market, pool, opens), opens
    start, start_edge, end_edge = opens, int(opens) + 1.0, int(opens + length) + 1.0 - length
    while start < closes and least > 0:
        start = min(start_edge, end_edge, closes)
        start_edge, end_edge = start_edge + (start_edge <= start), end_edge + (end_edge <= start)
        price = _price_until(market, pool, start + length) - _price_until(market, pool, start)
        if price < least:
            least, cheapest = price, start
    return least, cheapest


@step
def _take(market: Market, pool: int, since: float, until: float, amount: float) -> None:
    for slot in range(int(since), min(int(until) + 1, market.usage.shape[1])):
        market.usage[pool, slot] += amount * (min(until, slot + 1.0) - max(since, float(slot)))
