"""Lengthens many partial plans by one step at a time, and keeps those whose outlook is best.

A plan's outlook is what it has cost, plus what its jobs will cost and pay, less what the machines' remaining time is
worth. It branches as Giffler and Thompson do: on who takes the machine on which some step could end first.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsched.solvers.compiled import Array, routine, step
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.lookups import change_over, clear_of_downtime
from xlsched.solvers.job_shop.instance.records import Arrays
from xlsched.solvers.job_shop.special.beam.prices import Market, cost_of, outlook_of, rent_from
from xlsched.solvers.job_shop.special.beam.tables import Layer, Routes
from xlsched.solvers.records import Index, Record


class Child(Record):
    """A plan with one more step."""

    outlook: float
    key: int
    parent: Index
    option: Index


class Prospect(Record):
    """Of a job in the plan at hand: its best option, its outlook with that, and with the next best."""

    option: Index
    outlook: float
    otherwise: float


class Work(NamedTuple):
    """`places` finds a child by its key. `parents` and `choices` are by depth and row: they lead back to the root."""

    children: Sequence[Child]
    places: Array
    outlooks: Array
    prospects: Sequence[Prospect]
    rivals: Array
    idle_until: Array
    parents: Array
    choices: Array
    has_obstacles: bool
    """Change-overs or downtime."""


def deepen(
    shop: Arrays,
    routes: Routes,
    market: Market,
    work: Work,
    old: Layer,
    new: Layer,
    count: int,
    width: int,
    depth: int,
    stop: int,
) -> int:
    """From `depth` to `stop`. The layers change places at each step. Returns the number of plans."""
    for level in range(depth, stop):
        for place in range(len(work.places)):
            work.places[place] = 0
        children = 1  # Place 0 stands for none.
        for row in range(count):
            children = _branch(shop, routes, market, work, old, row, children)
        limit, count = _limit(work, children, width), 0
        for number in range(1, children):
            child = work.children[number]
            if child.outlook <= limit and count < width:
                _extend(shop, routes, work, old, new, child, count)
                work.parents[level, count], work.choices[level, count] = child.parent, child.option
                count += 1
        old, new = new, old
    return count


@step
def _start(shop: Arrays, routes: Routes, work: Work, number: int, ready: int, free: int, last: int) -> int:
    """Of an option, on a machine that is free after its last task."""
    if not work.has_obstacles:
        return max(ready, free)
    option = routes.options[number]
    if option.is_shared:
        free += change_over(shop, option.machine, last, routes.steps[option.step].task)
    return clear_of_downtime(shop, option.machine, max(ready, free), option.length)


@step
def _start_in(
    shop: Arrays, routes: Routes, work: Work, layer: Layer, row: int, option: int, ready: int
) -> int:
    machine = routes.options[option].machine
    return _start(shop, routes, work, option, ready, layer.free[row, machine], layer.last[row, machine])


@step
def _survey(
    shop: Arrays, routes: Routes, market: Market, work: Work, layer: Layer, row: int
) -> tuple[float, int, int]:
    """Fill the prospects. Returns the plan's outlook, and of the jobs' best options the one that ends first, and when."""
    outlook, pivot, first_end = layer.cost[row], 0, NEVER
    for machine in range(len(work.idle_until)):
        work.idle_until[machine] = NEVER
    for job in range(len(routes.stops)):
        if layer.next[row, job] == routes.stops[job]:
            continue
        own = routes.steps[layer.next[row, job]]
        least, second, best, end = math.inf, math.inf, own.first_option + 0, NEVER
        for number in range(own.first_option, own.stop_option):
            option = routes.options[number]
            start = _start_in(shop, routes, work, layer, row, number, layer.ready[row, job])
            work.idle_until[option.machine] = min(work.idle_until[option.machine], start)
            value = outlook_of(market, number, start)
            second = min(second, max(least, value))
            if value < least:
                least, best, end = value, number + 0, start + option.length
        prospect = work.prospects[job]
        prospect.option, prospect.outlook, prospect.otherwise = best, least, second
        outlook += least
        if end < first_end:
            pivot, first_end = best, end
    # Time that nothing can use any more is lost now. Otherwise plans that hide their idle time would look best.
    for machine in range(len(work.idle_until)):
        work.idle_until[machine] = max(layer.free[row, machine], min(work.idle_until[machine], first_end))
        outlook -= rent_from(market, machine, work.idle_until[machine])
    return outlook, pivot, first_end


@routine
def _branch(
    shop: Arrays, routes: Routes, market: Market, work: Work, layer: Layer, row: int, children: int
) -> int:
    """The pivot's step may take any of its options; any other step that can start in time may take its machine."""
    row &= 0xFFFF_FFFF
    outlook, pivot, first_end = _survey(shop, routes, market, work, layer, row)
    own, machine = routes.steps[routes.options[pivot].step], routes.options[pivot].machine
    for contested in range(own.first_option, own.stop_option):
        rivals = _gather_rivals(routes, work, layer, row, contested)
        for index in range(rivals):
            number = work.rivals[index]
            job = routes.steps[routes.options[number].step].job
            if number != contested and routes.options[number].machine != machine:
                continue
            start = _start_in(shop, routes, work, layer, row, number, layer.ready[row, job])
            if number == contested or start < first_end:
                change = _change(shop, routes, market, work, layer, row, number, start, rivals)
                children = _offer(routes, work, layer, row, number, outlook + change, children)
    return children


@step
def _gather_rivals(routes: Routes, work: Work, layer: Layer, row: int, contested: int) -> int:
    """List this option, and those of other jobs' next steps on the same machine. Returns their count."""
    option, count = routes.options[contested], 1
    work.rivals[0] = contested
    for job in range(len(routes.stops) if option.is_shared else 0):
        number = layer.next[row, job]
        if number != routes.stops[job] and number != option.step:
            for other in range(routes.steps[number].first_option, routes.steps[number].stop_option):
                work.rivals[count] = other
                count += routes.options[other].machine == option.machine
    return count


@step
def _change(
    shop: Arrays,
    routes: Routes,
    market: Market,
    work: Work,
    layer: Layer,
    row: int,
    number: int,
    start: int,
    rivals: int,
) -> float:
    """In the plan's outlook, if the option is taken: for its job, its machine, and the rivals that must now wait."""
    option = routes.options[number]
    own, end = routes.steps[option.step], start + option.length
    change: float = cost_of(routes, option.step, start, end) - work.prospects[own.job].outlook
    change += rent_from(market, option.machine, work.idle_until[option.machine])
    change -= rent_from(market, option.machine, end)
    if option.step + 1 < routes.stops[own.job]:
        following, least = routes.steps[option.step + 1], math.inf
        ready = max(end + own.wait, routes.terms[option.step + 1].earliest)
        for later in range(following.first_option, following.stop_option):
            least = min(
                least, outlook_of(market, later, _start_in(shop, routes, work, layer, row, later, ready))
            )
        change += least
    for index in range(rivals):
        rival = work.rivals[index]
        job = routes.steps[routes.options[rival].step].job
        prospect = work.prospects[job]
        if prospect.option == rival and job != own.job:
            later_start = _start(shop, routes, work, rival, layer.ready[row, job], end, own.task)
            change += min(prospect.otherwise, outlook_of(market, rival, later_start)) - prospect.outlook
    return change


@step
def _offer(
    routes: Routes, work: Work, layer: Layer, row: int, option: int, outlook: float, children: int
) -> int:
    """Of children that hold the same steps only the best stays, which keeps the beam varied. Returns their count."""
    key, mask = layer.key[row] ^ routes.steps[routes.options[option].step].key, len(work.places) - 1
    place = key & mask
    while work.places[place] and work.children[work.places[place]].key != key:
        place = (place + 1) & mask
    if not work.places[place]:
        if children == len(work.children):
            return children
        work.places[place], children = children, children + 1
    elif work.children[work.places[place]].outlook <= outlook:
        return children
    child = work.children[work.places[place]]
    child.outlook, child.key, child.parent, child.option = outlook, key, row, option
    return children


@routine
def _limit(work: Work, children: int, width: int) -> float:
    """The outlook of the last child that stays, by Hoare's selection."""
    values, low, high, wanted = work.outlooks, 0, children - 2, width - 1
    if high <= wanted:
        return math.inf
    for number in range(1, children):
        values[number - 1] = work.children[number].outlook
    while low < high:
        middle, left, right = values[wanted], low, high
        while left <= right:
            while values[left] < middle:
                left += 1
            while values[right] > middle:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        low, high = left if right < wanted else low, right if wanted < left else high
    limit: float = values[wanted]
    return limit


@step
def _extend(shop: Arrays, routes: Routes, work: Work, old: Layer, new: Layer, child: Child, row: int) -> None:
    parent, option, row = child.parent, routes.options[child.option], row & 0xFFFF_FFFF
    own = routes.steps[option.step]
    for job in range(len(routes.stops)):
        new.next[row, job], new.ready[row, job] = old.next[parent, job], old.ready[parent, job]
    for machine in range(len(work.idle_until)):
        new.free[row, machine], new.last[row, machine] = old.free[parent, machine], old.last[parent, machine]
    start = _start_in(shop, routes, work, old, parent, child.option, old.ready[parent, own.job])
    end = start + option.length
    new.cost[row], new.key[row] = old.cost[parent] + cost_of(routes, option.step, start, end), child.key
    new.next[row, own.job], new.ready[row, own.job] = option.step + 1, end + own.wait
    if option.step + 1 < routes.stops[own.job]:
        new.ready[row, own.job] = max(end + own.wait, routes.terms[option.step + 1].earliest)
    if option.is_shared:
        new.free[row, option.machine], new.last[row, option.machine] = end, own.task
