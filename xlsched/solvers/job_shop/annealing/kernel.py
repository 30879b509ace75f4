"""Annealing for the shop floor: an operation on a costly job's path changes its place or its machine.

Where the objective is a plain maximum, ends and tails estimate a move before it is made, so that most
bad moves cost next to nothing.
"""

import math

from xlsched.solvers.compiled import draw, step
from xlsched.solvers.job_shop.annealing.state import (
    Aim,
    State,
    judge,
    price,
    relocate,
    restore_ends,
    set_mode,
    setup,
    update_ends,
    update_tails,
)
from xlsched.solvers.job_shop.annealing.tables import FAR, Prices, Site, Terms
from xlsched.solvers.job_shop.network import Network, Walk, keep_as_best

Slot = tuple[int, int, float]
"""The new neighbours on the machine, and the estimated objective along the paths that change."""


def anneal(
    net: Network,
    walk: Walk,
    site: Site,
    terms: Terms,
    prices: Prices,
    state: State,
    aim: Aim,
    heat: float,
    effort: int,
) -> None:
    """Run at one temperature for about `effort` steps of work, keeping the best plan in `state`."""
    for node in range(net.operations):
        set_mode(net, site, terms, state, node, state.mode[node])
    update_ends(net, walk, site, state, 0)
    update_tails(net, walk, site, state, net.nodes - 1)
    overrun, objective, cost = judge(net, walk, site, terms, prices, state, aim)
    _record(net, walk, state, aim, overrun, objective)
    length = uses = 0
    while effort > 0:
        if uses <= 0:
            length = _trace(net, walk, terms, prices, state, aim, overrun, objective)
            uses = 4 if aim.is_sum else 50
            effort -= length
        uses, effort = uses - 1, effort - 20
        node = (
            state.path[draw(walk.dice, length)]
            if length and draw(walk.dice, 8)
            else draw(walk.dice, net.operations)
        )
        was, held, old_left, old_right = (
            state.mode[node],
            state.held[node],
            walk.before[node] + 0,
            walk.after[node] + 0,
        )
        mode = _any_mode(walk, site, node, was)
        toggles = aim.waits and terms.wanted[was] > -FAR / 2 and draw(walk.dice, 8) == 0
        if toggles:
            mode, left, right, estimate = was, old_left, old_right, -FAR
        elif mode != was:
            left, right, estimate = _slot_elsewhere(net, walk, site, terms, state, aim, node, mode)
        elif aim.listed:
            continue
        else:
            left, right, estimate = _slot_on_machine(net, walk, site, state, aim, node)
        allowed = -heat * math.log((draw(walk.dice, 1 << 24) + 1) / (1 << 24))
        allowed -= aim.work * (site.time[mode] - site.time[was])
        if estimate >= FAR or (aim.signed and not overrun and estimate - objective > allowed):
            continue
        first, last = _span(net, walk, node, left, right)
        # An exchange: the operation that it passed last takes its place.
        other = left if left != net.nodes and walk.place[left] > walk.place[node] else right
        swaps = mode == was and not toggles and other != old_left and other != old_right
        swaps = swaps and draw(walk.dice, 1000) < 1000 * aim.swaps
        state.held[node] = held != toggles
        set_mode(net, site, terms, state, node, mode)
        is_acyclic = relocate(net, walk, node, left, right)
        other_left, other_right = walk.before[other] + 0, walk.after[other] + 0
        swaps = swaps and is_acyclic
        if swaps:
            is_acyclic = relocate(net, walk, other, old_left, old_right)
        if is_acyclic:
            update_ends(net, walk, site, state, first)
            effort -= net.nodes - first + len(prices.watched) + (net.nodes if aim.waits else 0)
            trial = judge(net, walk, site, terms, prices, state, aim)
            if trial[2] - cost <= allowed:
                overrun, objective, cost = trial
                if aim.signed:
                    update_tails(net, walk, site, state, last)
                    effort -= last
                _record(net, walk, state, aim, overrun, objective)
                uses = uses if aim.is_sum else 0
                continue
            restore_ends(net, walk, state, first)
        if swaps:
            relocate(net, walk, other, other_left, other_right)
        state.held[node] = held
        set_mode(net, site, terms, state, node, was)
        relocate(net, walk, node, old_left, old_right)
    state.record[2] = overrun


@step
def _record(net: Network, walk: Walk, state: State, aim: Aim, overrun: float, objective: float) -> None:
    if overrun < state.record[0] or (overrun == state.record[0] and objective < state.record[1]):
        state.record[0], state.record[1] = overrun, objective
        keep_as_best(net, walk)
        for node in range(net.operations):
            state.best_mode[node] = state.mode[node]
            state.best_end[node] = state.final[node] if aim.waits else walk.end[node]


@step
def _span(net: Network, walk: Walk, node: int, left: int, right: int) -> tuple[int, int]:
    """The places that a move can change."""
    first = last = walk.place[node] + 0
    if right != net.nodes:
        first = min(first, walk.place[right] + 0)
    if left != net.nodes:
        last = max(last, walk.place[left] + 0)
    return first, last


@step
def _any_mode(walk: Walk, site: Site, node: int, mode: int) -> int:
    count = site.first_mode[node + 1] - site.first_mode[node]
    if count == 1 or draw(walk.dice, 3) == 0:
        return mode
    other: int = site.first_mode[node] + draw(walk.dice, count - 1)
    return other + (other >= mode)


@step
def _trace(
    net: Network,
    walk: Walk,
    terms: Terms,
    prices: Prices,
    state: State,
    aim: Aim,
    overrun: float,
    objective: float,
) -> int:
    """Fill `state.path` with the operations that hold up one which is costly, or over its limit."""
    count = len(prices.watched)
    node, index = 0, draw(walk.dice, count)
    seeks_overrun = overrun > 0 and draw(walk.dice, 4) > 0
    for _ in range(count if seeks_overrun or not aim.is_sum else min(3, count)):
        node = prices.watched[index] + 0
        mode, end = state.mode[node], walk.end[node]
        if seeks_overrun:
            found = end > terms.deadline[mode]
        else:
            found = (
                end > terms.due[mode]
                if aim.is_sum
                else price(prices, terms, node, mode, end, aim) >= objective
            )
        if found:
            break
        index = (
            draw(walk.dice, count)
            if aim.is_sum and not seeks_overrun
            else index + 1
            if index + 1 < count
            else 0
        )
    length = 0
    while node != net.nodes and (length < 40 or not aim.is_sum):
        if node < net.operations:
            state.path[length] = node
            length += 1
        in_job, on_machine = net.job_before[node] + 0, walk.before[node] + 0
        start = walk.end[node] - net.time[node]
        if start <= net.release[node]:
            break
        by_job = walk.end[in_job] >= start and (walk.end[on_machine] < start or draw(walk.dice, 2) == 0)
        node = in_job if by_job or on_machine == net.nodes else on_machine
    return length


@step
def _slot_elsewhere(
    net: Network, walk: Walk, site: Site, terms: Terms, state: State, aim: Aim, node: int, mode: int
) -> Slot:
    """A place on another machine, from about when the operation is ready."""
    none, machine, end = net.nodes, site.machine[mode], walk.end
    left = right = none
    for distance in range(1, none):
        place = walk.place[node] - distance
        if place >= 0 and state.machine[walk.order[place]] == machine:
            left, right = walk.order[place] + 0, walk.after[walk.order[place]] + 0
            break
        place = walk.place[node] + distance
        if place < none and state.machine[walk.order[place]] == machine:
            left, right = walk.before[walk.order[place]] + 0, walk.order[place] + 0
            break
    ready = max(terms.release[mode], end[net.job_before[node]])
    if not aim.signed and draw(walk.dice, 2):
        ready = end[node] - site.time[mode]
    while left != none and (left > node if aim.listed else end[left] > ready):
        left, right = walk.before[left] + 0, left
    while right != none and (right < node if aim.listed else end[right] <= ready):
        left, right = right, walk.after[right] + 0
    if not aim.signed or aim.listed:
        while right != none and not aim.listed and draw(walk.dice, 2):
            left, right = right, walk.after[right] + 0
        return left, right, -FAR
    onward = max(-terms.due[mode], walk.tail[net.job_after[node]])
    best = (left, right, FAR)
    for _ in range(30):
        start = max(ready, end[left] + site.setups[state.row[left] + site.column[mode]])
        rest = walk.tail[right] + site.setups[site.row[mode] + state.column[right]]
        estimate = start + site.time[mode] + max(onward, rest)
        if estimate < best[2] or (estimate == best[2] and draw(walk.dice, 2)):
            best = (left, right, estimate)
        if right == none or rest <= onward:
            break
        left, right = right, walk.after[right] + 0
    return best


@step
def _slot_on_machine(net: Network, walk: Walk, site: Site, state: State, aim: Aim, node: int) -> Slot:
    """A place a few operations further on, or further back."""
    none, forward = net.nodes, draw(walk.dice, 2)
    links = walk.after if forward else walk.before
    past = links[node] + 0
    if past == none:
        return none, none, FAR
    odds = 12 if draw(walk.dice, 1000) < 1000 * aim.leap else 2
    while links[past] != none and draw(walk.dice, odds):
        past = links[past] + 0
    left, right = (past, walk.after[past] + 0) if forward else (walk.before[past] + 0, past)
    if not aim.signed:
        return left, right, -FAR
    # Run through the operations that change places, in their new order.
    previous, following = (walk.before[node] + 0, right) if forward else (left, walk.after[node] + 0)
    current = walk.after[node] + 0 if forward else node
    end, worst = walk.end[previous], -FAR
    while current != none:
        ready = max(net.release[current], walk.end[net.job_before[current]])
        end = max(ready, end + setup(site, state, previous, current)) + net.time[current]
        worst = max(worst, end + max(net.exit[current], walk.tail[net.job_after[current]]))
        previous = current
        if current == node:
            current = none if forward else past
        else:
            current = walk.after[current] + 0
            current = (
                (node if current == right else current) if forward else (none if current == node else current)
            )
    return left, right, max(worst, end + setup(site, state, previous, following) + walk.tail[following])
