"""The optimum of a small factory, by a brute force that steps through time. It uses no code of the product.

Work is begun in the order of its starts. Every machine, crew and load is tried, from its first possible
tick; and from later ones too, where it costs to be early.
"""

import math
from itertools import combinations, product
from typing import NamedTuple

HORIZON = 150
PATIENCE = 45
"""Work that cannot start within so many ticks never can: by then all dates are past, and the weeks repeat."""


class Part(NamedTuple):
    """Some pieces of an operation, with what they get."""

    index: int
    pieces: int
    mode: object
    people: tuple
    tools: tuple


class Hold(NamedTuple):
    resource: int
    since: int
    to: int
    share: object


class Work(NamedTuple):
    """A step or a load. `run_ticks` are the ticks in which its run advances."""

    parts: tuple
    machine: int
    start: int
    setup_end: int
    run_ticks: list
    end: int
    holds: list
    change: int = 0


def optimum(shop):
    """Infinite if there is no plan."""
    search = Search(shop)
    search.extend([], [each.pieces for each in shop.operations])
    return search.best


class Search:
    def __init__(self, shop):
        self.shop, self.operations, self.resources = shop, shop.operations, shop.resources
        self.best = math.inf
        waited_for = [each.opens.time for each in shop.operations if each.opens and each.early_cost.rate]
        self.last_wait = max(waited_for, default=-9) if shop.objective.endswith("penalty") else -9

    def extend(self, done, left):
        if self.cost(done, left) >= self.best:
            return
        if not any(left):
            self.best = self.cost(done, left)
        for machine, parts in self.candidates(left):
            rest = list(left)
            for part in parts:
                rest[part.index] -= part.pieces
            since = done[-1].start if done else -4
            for start in range(since, since + PATIENCE):
                if work := self.begun(done, machine, parts, start):
                    self.extend([*done, work], rest)
                    if start >= self.last_wait:
                        break

    def candidates(self, left):
        ready = [
            index
            for index, own in enumerate(self.operations)
            if left[index] and not any(left[link.before] for link in own.links)
        ]
        for machine in range(self.shop.machine_count):
            is_oven = self.resources[machine].capacity is not None
            for count in range(1, len(ready) + 1 if is_oven else 2):
                for group in combinations(ready, count):
                    for parts in product(*(self.parts(index, machine, left[index]) for index in group)):
                        if not is_oven or self.may_share(machine, parts):
                            yield machine, parts

    def parts(self, index, machine, left):
        own = self.operations[index]
        modes = [mode for mode in own.modes if machine in mode.machines]
        for mode, people, tools in product(modes, self.crews(own.operators), self.crews(own.tools)):
            limited = [each for each in (machine, *people, *tools) if not self.resources[each].is_unlimited]
            if len(set(limited)) == len(limited):
                yield from (Part(index, pieces, mode, people, tools) for pieces in range(1, left + 1))

    def crews(self, needs):
        seats = [need.candidates for need in needs for _ in range(need.amount)]
        return {tuple(sorted(crew)) for crew in product(*seats)}

    def may_share(self, oven, parts):
        members = [self.operations[part.index] for part in parts]
        deciding = [
            number
            for number, column in enumerate(self.shop.change_overs)
            if any(machine in (None, oven) for machine, _, _ in column.times)
        ]
        kinds = {(own.family, is_running(own), *(own.traits[each] for each in deciding)) for own in members}
        room = sum(own.size * part.pieces for own, part in zip(members, parts))
        return len(kinds) == 1 and room <= self.resources[oven].capacity

    def is_open(self, resource, tick):
        calendar = self.resources[resource].calendar
        if calendar is None:
            return True
        if tick < calendar.repeats_from:
            return any(since <= tick < to for since, to in calendar.spans)
        return any(
            since <= (tick - calendar.repeats_from) % calendar.period < to for since, to in calendar.weekly
        )

    def is_down(self, resource, since, to):
        return any(since < ends and to > begins for begins, ends in self.resources[resource].downtime)

    def change_over(self, machine, before, after):
        time = 0
        for column, one, other in zip(self.shop.change_overs, before, after):
            pairs = [(one, other)] if one == other else [(one, other), (one, "*"), ("*", other), ("*", "*")]
            rows = [(owner, *pair) for owner in (machine, None) for pair in pairs]
            if one and other:
                time += next((column.times[row] for row in rows if row in column.times), 0)
        return time

    def begun(self, done, machine, parts, start):
        """None if the work cannot start at this tick."""
        members = [self.operations[part.index] for part in parts]
        if not all(self.may_start(done, part.index, start) for part in parts):
            return None
        setup, run = max(part.mode.setup for part in parts), max(part.mode.run for part in parts)
        change = 0
        if not self.resources[machine].is_unlimited:
            last = next((work for work in reversed(done) if work.machine == machine), None)
            if last and (last.end > start or not self.keeps_row_order(last, parts)):
                return None
            before = self.operations[last.parts[0].index].traits if last else self.resources[machine].traits
            change = (
                0
                if is_running(members[0]) and not last
                else self.change_over(machine, before, members[0].traits)
            )
            if any(own.operators for own in members):
                setup += change
            elif sum(self.is_open(machine, tick) for tick in range(last.end if last else 0, start)) < change:
                return None
        work = self.stepped(machine, parts, start, setup, run)
        is_sound = (
            work
            and self.has_resources(done, work)
            and all(self.has_pieces(done, work, part) for part in parts)
        )
        return work._replace(change=change) if is_sound else None

    def keeps_row_order(self, last, parts):
        return not self.shop.as_listed or max(part.index for part in last.parts) <= min(
            part.index for part in parts
        )

    def may_start(self, done, index, start):
        own = self.operations[index]
        is_pinned = own.fixed_start is not None and not works_of(done, index)
        if is_pinned:
            return start == own.fixed_start and (not own.release or start >= own.release)
        return start >= own.release

    def stepped(self, machine, parts, start, setup, run):
        own, is_load = self.operations[parts[0].index], self.resources[machine].capacity is not None

        def can_work(tick, with_people):
            needed = [machine] if is_load else [machine, *parts[0].tools, *parts[0].people * with_people]
            if is_running(own) and any(self.is_down(each, tick, tick + 1) for each in needed):
                return False
            return is_load or all(self.is_open(each, tick) for each in needed)

        now, ticks = start, []
        while len(ticks) < setup + run and now < HORIZON:
            if can_work(now, len(ticks) < setup or own.attention > 0):
                ticks.append(now)
            now += 1
        if len(ticks) < setup + run:
            return None
        setup_end = ticks[setup - 1] + 1 if setup else start
        holds = [Hold(machine, start, now, 1), *self.helpers_held(parts, start, setup_end, now)]
        work = Work(parts, machine, start, setup_end, ticks[setup:], now, holds)
        return work if is_running(own) or self.is_within_hours(work, ticks, is_load) else None

    def helpers_held(self, parts, start, setup_end, end):
        shares = {}
        for part in parts:
            yield from (Hold(tool, start, end, 1) for tool in part.tools if end > start)
            for person in part.people:
                shares[person] = max(shares.get(person, 0), self.operations[part.index].attention)
        for person, share in shares.items():
            holds = [Hold(person, start, setup_end, 1), Hold(person, setup_end, end, share)]
            yield from (hold for hold in holds if hold.share and hold.to > hold.since)

    def is_within_hours(self, work, ticks, is_load):
        start = work.start
        if any(self.is_down(hold.resource, hold.since, hold.to) for hold in work.holds):
            return False
        if not ticks:
            needed = [work.machine, *(() if is_load else work.parts[0].tools)]
            return all(self.is_open(each, start) or self.is_open(each, start - 1) for each in needed)
        if not is_load:
            return ticks[0] == start
        stays = (
            self.is_open(hold.resource, tick)
            for hold in work.holds[1:]
            for tick in range(hold.since, hold.to)
        )
        return self.is_open(work.machine, start) and all(stays)

    def has_resources(self, done, work):
        every = [hold for each in (*done, work) for hold in each.holds]
        for hold in work.holds:
            rivals = [other for other in every if other.resource == hold.resource]
            for tick in () if self.resources[hold.resource].is_unlimited else range(hold.since, hold.to):
                if sum(other.share for other in rivals if other.since <= tick < other.to) > 1:
                    return False
        return True

    def has_pieces(self, done, work, part):
        own = self.operations[part.index]
        for link in own.links:
            earlier, wait = works_of(done, link.before), self.operations[link.before].wait
            first_come = all_come = max(each.end for each in earlier) + wait
            if link.overlaps:
                lot = earlier[0].parts[0].mode.first_lot
                first_come = (earlier[0].run_ticks[lot - 1] + 1 if lot else earlier[0].setup_end) + wait
                last_lot = part.mode.last_lot
                if (work.run_ticks[-last_lot] if last_lot else work.end) < all_come:
                    return False
            if work.start < first_come:
                return False
        return True

    def cost(self, done, left):
        """Of the operations that are done. It can only rise."""
        return self.value(self.shop.objective, done, left)

    def value(self, goal, done, left):
        rows = []
        for index, own in enumerate(self.operations):
            if not left[index]:
                works = works_of(done, index)
                finish = max(work.end for work in works) + own.wait * own.ends_job
                if own.deadline is not None and finish > own.deadline:
                    return math.inf
                late = own.due and (finish if own.due.at_finish else works[0].start) - own.due.time
                rows.append((own, finish, late))
        delays = [(own, late) for own, _, late in rows if late is not None]
        penalties = [max(own.late_cost.rate * late, -own.early_cost.rate * late) for own, late in delays]
        return {
            "makespan": max((finish for _, finish, _ in rows), default=-99),
            "max lateness": max((late for _, late in delays), default=-99),
            "max tardiness": max([0, *(late for _, late in delays)]),
            "weighted tardiness": sum(own.weight * max(0, late) for own, late in delays),
            "late jobs": sum(own.weight for own, late in delays if late > 0),
            "max penalty": max([0, *penalties]),
            "total penalty": sum(penalties),
            "total completion": sum(max(0, finish) for own, finish, _ in rows if own.ends_job),
            "weighted completion": sum(
                own.weight * max(0, finish) for own, finish, _ in rows if own.ends_job
            ),
            "change-overs": sum(work.change for work in done),
            "earliness": sum(max(0, -late) for _, late in delays),
            "lead time": sum(
                finish - self.first_start(done, own.job) for own, finish, _ in rows if own.ends_job
            ),
        }[goal]

    def first_start(self, done, job):
        return next(
            work.start for work in done for part in work.parts if self.operations[part.index].job == job
        )


class SearchForGoals(Search):
    """A plan's cost is the list of all goals. Work may wait until `last_wait`, if that could serve one."""

    def __init__(self, shop, last_wait):
        super().__init__(shop)
        self.best, self.last_wait = [math.inf], max(last_wait, self.last_wait)

    def cost(self, done, left):
        return [self.value(goal, done, left) for goal in (self.shop.objective, *self.shop.further_goals)]


def best_values(shop, last_wait):
    search = SearchForGoals(shop, last_wait)
    search.extend([], [each.pieces for each in shop.operations])
    return search.best


def is_running(operation):
    return (operation.fixed_start or 0) < 0


def works_of(done, index):
    return [work for work in done if any(part.index == index for part in work.parts)]
