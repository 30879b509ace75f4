"""Small random job shops, and their optimum by trying every plan."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, permutations, product
from typing import NamedTuple

from hypothesis import strategies as st

from benchmarks.instances import shop, with_columns, with_downtime, with_families
from xlsched.model.job_shop import Cost, Link, Mark, Mode


@st.composite
def shops(draw, objectives, most=6, floor=False, powers=(1,)):
    def rarely(strategy, otherwise=None, odds=4):
        return draw(strategy) if draw(st.integers(1, odds)) == odds else otherwise

    def window():
        kind, mark = draw(st.sampled_from(["none", "due", "due", "window"])), draw(st.integers(-2, 12))
        if kind == "window":
            return Mark(mark, at_finish=False), Mark(mark + draw(st.integers(0, 3)), at_finish=False)
        return (None, None) if kind == "none" else (Mark(mark + 2),) * 2

    def links(operation):
        earlier = [each for each in every if rank.index(plain.jobs[each]) < rank.index(operation.job)]
        more = rarely(st.lists(st.sampled_from(earlier), max_size=2, unique=True), []) if earlier else []
        return *operation.links, *map(Link, more)

    step = st.tuples(st.integers(0, 1) | st.integers(0, 2), st.integers(1, 5) | st.integers(0, 3))
    routes = draw(st.lists(st.lists(step, min_size=1, max_size=3), min_size=1, max_size=4))
    while sum(map(len, routes)) > most:
        routes.pop()
    plain = shop(routes, draw(st.sampled_from(objectives)))
    every, rank = range(plain.size), draw(st.permutations(sorted(set(plain.jobs))))
    opens, closes = zip(*(window() for _ in every))
    costs = st.builds(Cost, st.integers(0, 4) | st.just(Fraction(1, 2)), st.sampled_from(powers), st.none())
    weights = {job: draw(st.integers(0, 4)) for job in rank}
    problem = with_columns(
        replace(plain, scale=draw(st.sampled_from([1, 1, 10])), as_listed=rarely(st.just(True), False)),
        opens=opens,
        closes=closes,
        due=closes,
        links=[links(each) for each in plain.operations],
        release=[rarely(st.integers(0, 6), 0) for _ in every],
        deadline=[rarely(st.integers(4, 20), odds=6) for _ in every],
        early_cost=[draw(costs) for _ in every] if draw(st.booleans()) else [Cost()] * plain.size,
        late_cost=[draw(costs) for _ in every],
        base_cost=[rarely(st.integers(0, 4), 0) for _ in every],
        weight=[weights[job] for job in plain.jobs],
    )
    return draw(floors(problem)) if floor else problem


@st.composite
def floors(draw, problem):
    operations, families = st.integers(0, problem.size - 1), st.sampled_from("ab")
    modes = [each.modes for each in problem.operations]
    others = draw(st.dictionaries(operations, st.tuples(st.integers(1, 2), st.integers(0, 5)), max_size=3))
    for each, (shift, time) in others.items():
        modes[each] += (Mode(((modes[each][0].machines[0] + shift) % 3,), time),)
    pins = draw(st.dictionaries(operations, st.integers(-3, 14), max_size=2))
    problem = with_columns(problem, modes=modes, fixed_start=list(map(pins.get, range(problem.size))))
    pairs = st.tuples(st.none() | st.integers(0, 1), families, families)
    if setups := draw(st.dictionaries(pairs, st.integers(0, 5), max_size=4)):
        problem = with_families(problem, [draw(families | families | st.none()) for _ in modes], setups)
    # Running work that downtime interrupts is among the factories.
    first_stop = 4 if min(pins.values(), default=0) < 0 else -1
    marks = st.lists(st.integers(first_stop, 14), min_size=2, max_size=4, unique=True).map(sorted)
    stops = marks.map(lambda own: list(zip(own[::2], own[1::2])))
    return with_downtime(problem, draw(st.dictionaries(st.integers(0, 1), stops)))


class Task(NamedTuple):
    """An operation on one of its machines. Its dates are limits on its start."""

    operation: object
    machine: int
    time: int
    opens: int | None
    closes: int | None
    due: int | None


def tasks_of(operation):
    for mode in operation.modes:
        marks = (operation.opens, operation.closes, operation.due)
        starts = (mark and mark.time - mode.run * mark.at_finish for mark in marks)
        yield Task(operation, mode.machines[0], mode.run, *starts)


def optimum(problem):
    """Infinite if there is no plan."""
    best = math.inf
    for tasks in product(*map(tasks_of, problem.operations)):
        queues = [
            [each for each, task in enumerate(tasks) if task.machine == machine] for machine in range(3)
        ]
        for orders in [queues] if problem.as_listed else product(*map(permutations, queues)):
            if arcs := _arcs_in_order(problem, tasks, orders):
                best = min(best, Timing(problem, tasks, arcs).best(best))
    return best


def _arcs_in_order(problem, tasks, orders):
    """For each operation, in a workable order: whom it follows, and at what distance. None for a cycle."""
    setups = problem.change_overs[0].times if problem.change_overs else {}
    arcs = {
        each: [(link.before, tasks[link.before].time) for link in task.operation.links]
        for each, task in enumerate(tasks)
    }
    for machine, order in enumerate(orders):
        for one, other in pairwise(order):
            pair = tasks[one].operation.family, tasks[other].operation.family
            arcs[other].append(
                (one, tasks[one].time + setups.get((machine, *pair), setups.get((None, *pair), 0)))
            )
    placed = {}
    for _ in arcs:
        placed |= {each: own for each, own in arcs.items() if all(other in placed for other, _ in own)}
    return placed if len(placed) == len(arcs) else None


class Timing:
    """Of given machines and orders."""

    def __init__(self, problem, tasks, arcs):
        self.problem, self.tasks, self.arcs = problem, tasks, arcs

    def first_start(self, starts, each, not_before=-math.inf):
        """None if the operation can no longer keep its hard limits."""
        operation, machine, time, *_ = self.tasks[each]
        pin, deadline = operation.fixed_start, operation.deadline
        release = operation.release if pin is None else max(pin, operation.release or pin)
        start = max([not_before, release] + [starts[other] + distance for other, distance in self.arcs[each]])
        for since, to in self.problem.resources[machine].downtime:
            start = to if start < to and start + time > since + 1e-9 else start
        is_late = deadline is not None and start + time > deadline + 1e-9
        return None if is_late or (pin is not None and start > pin + 1e-9) else start

    def earliest(self, level=math.inf):
        starts = {}
        for each in self.arcs:
            task, not_before = self.tasks[each], -math.inf
            cost, base = task.operation.early_cost, task.operation.base_cost
            if task.opens is not None and cost.rate and level < math.inf:
                not_before = task.opens - self.problem.scale * ((level - base) / cost.rate) ** (
                    1 / cost.power
                )
            starts[each] = self.first_start(starts, each, not_before)
            if starts[each] is None:
                return None
        return starts

    def penalty(self, each, start):
        operation, _, _, opens, closes, _ = self.tasks[each]
        if opens is None:
            return operation.base_cost
        sides = [(operation.early_cost, opens - start), (operation.late_cost, start - closes)]
        paid = (cost.rate * (off / self.problem.scale) ** cost.power for cost, off in sides if off > 1e-12)
        return operation.base_cost + sum(paid)

    def best(self, to_beat):
        objective, scale, starts = self.problem.objective, self.problem.scale, self.earliest()
        if starts is None:
            return math.inf
        if objective.endswith("penalty"):
            return (
                self.least_total({}, to_beat) if objective == "total penalty" else self.least_level(to_beat)
            )
        timed = [(self.tasks[each], start) for each, start in starts.items()]
        delays = [
            (task.operation, (start - task.due) / scale) for task, start in timed if task.due is not None
        ]
        ends = [
            (task.operation, max(0, start + task.time) / scale)
            for task, start in timed
            if task.operation.ends_job
        ]
        return {
            "total completion": sum(end for _, end in ends),
            "weighted completion": sum(each.weight * end for each, end in ends),
            "makespan": max(start + task.time for task, start in timed) / scale,
            "max lateness": max((delay for _, delay in delays), default=0),
            "max tardiness": max([0, *(delay for _, delay in delays)]),
            "weighted tardiness": sum(each.weight * max(0, delay) for each, delay in delays),
            "late jobs": sum({each.job: each.weight for each, delay in delays if delay > 0}.values()),
        }[objective]

    def least_level(self, to_beat):
        low, high = max(task.operation.base_cost for task in self.tasks), min(1e4, to_beat)
        for _ in range(45):
            level = (low + high) / 2
            starts = self.earliest(level)
            keeps = starts and all(
                self.penalty(each, start) <= level + 1e-9 for each, start in starts.items()
            )
            low, high = (low, level) if keeps else (level, high)
        return high

    def least_total(self, starts, to_beat):
        """Try every whole start up to the opening of the window, and the first one after it."""
        if len(starts) == len(self.arcs):
            return 0
        each, best = list(self.arcs)[len(starts)], to_beat
        task = self.tasks[each]
        wanted = task.opens if task.operation.early_cost.rate and task.opens is not None else -6
        for start in {self.first_start(starts, each, moment) for moment in range(-6, wanted + 1)} - {None}:
            if (own := self.penalty(each, start)) < best:
                best = min(best, own + self.least_total(starts | {each: start}, best - own))
        return best
