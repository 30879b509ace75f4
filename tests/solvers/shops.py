"""Small random job shops, and their optimum by trying every plan."""

import math
from fractions import Fraction
from itertools import pairwise, permutations, product

from hypothesis import strategies as st

from benchmarks.instances import shop
from xlsched.model.floor import Floor, Option
from xlsched.model.job_shop import Cost


@st.composite
def shops(draw, objectives, most=6, floor=False, powers=(1,)):
    def rarely(strategy, otherwise=None, odds=4):
        return draw(strategy) if draw(st.integers(1, odds)) == odds else otherwise

    operation = st.tuples(st.integers(0, 1) | st.integers(0, 2), st.integers(1, 5) | st.integers(0, 3))
    routes = draw(st.lists(st.lists(operation, min_size=1, max_size=3), min_size=1, max_size=4))
    while sum(map(len, routes)) > most:
        routes.pop()
    plain = shop(routes)
    every, rank = range(plain.size), draw(st.permutations(sorted(set(plain.jobs))))
    columns = {name: [None] * plain.size for name in ("dues", "start_from", "start_by")}
    dated = set()
    for index, time in enumerate(plain.times):
        kind, mark = draw(st.sampled_from(["none", "due", "due", "window"])), draw(st.integers(-2, 12))
        if kind != "none":
            last = mark + (draw(st.integers(0, 3)) if kind == "window" else 0)
            columns["start_from"][index], columns["start_by"][index], columns["dues"][index] = (
                mark,
                last,
                last + time,
            )
            dated |= {index} if kind == "due" else set()
    earlier = [
        [each for each in every if rank.index(plain.jobs[each]) < rank.index(job)] for job in plain.jobs
    ]
    costs = st.builds(Cost, st.integers(0, 4) | st.just(Fraction(1, 2)), st.sampled_from(powers), st.none())
    weights = {job: draw(st.integers(0, 4)) for job in rank}
    return shop(
        routes,
        draw(st.sampled_from(objectives)),
        **columns,
        **dict.fromkeys(("dated", "from_due", "by_due"), dated),
        predecessors=[
            [
                *own,
                *(rarely(st.lists(st.sampled_from(others), max_size=2, unique=True), []) if others else []),
            ]
            for own, others in zip(plain.predecessors, earlier)
        ],
        releases=[rarely(st.integers(0, 6), 0) for _ in every],
        hard_deadlines=[rarely(st.integers(4, 20), odds=6) for _ in every],
        early_costs=[draw(costs) for _ in every] if draw(st.booleans()) else plain.early_costs,
        late_costs=[draw(costs) for _ in every],
        base_costs=[rarely(st.integers(0, 4), 0) for _ in every],
        weights=[weights[job] for job in plain.jobs],
        scale=draw(st.sampled_from([1, 1, 10])),
        as_listed=rarely(st.just(True), False),
        floor=draw(floors(plain)) if floor else Floor(),
    )


@st.composite
def floors(draw, plain):
    operations, families = st.integers(0, plain.size - 1), st.sampled_from("ab")
    others = draw(st.dictionaries(operations, st.tuples(st.integers(1, 2), st.integers(0, 5)), max_size=3))
    marks = st.lists(st.integers(-1, 14), min_size=2, max_size=4, unique=True).map(sorted)
    return Floor(
        options={
            each: [*plain.options(each), Option((plain.machines[each] + shift) % 3, time)]
            for each, (shift, time) in others.items()
        },
        families={each: draw(families) for each in range(plain.size) if draw(st.integers(0, 5)) < 5},
        setups=draw(
            st.dictionaries(
                st.tuples(st.none() | st.integers(0, 1), families, families), st.integers(0, 5), max_size=4
            )
        ),
        downtime=draw(
            st.dictionaries(st.integers(0, 1), marks.map(lambda own: list(zip(own[::2], own[1::2]))))
        ),
        fixed_starts=draw(st.dictionaries(operations, st.integers(-3, 14), max_size=2)),
    )


def optimum(problem):
    """Infinite if there is no plan."""
    best = math.inf
    for choice in product(*(problem.options(each) for each in range(problem.size))):
        fixed = problem.on_machines({each: option.machine for each, option in enumerate(choice)})
        queues = [
            [each for each in range(fixed.size) if fixed.machines[each] == machine] for machine in range(3)
        ]
        for orders in [queues] if problem.as_listed else product(*map(permutations, queues)):
            if arcs := _arcs_in_order(fixed, orders):
                best = min(best, _best_timing(fixed, arcs, best))
    return best


def _arcs_in_order(problem, orders):
    """For each operation, in a workable order: whom it follows, and at what distance. None for a cycle."""
    arcs = {
        each: [(other, problem.times[other]) for other in before]
        for each, before in enumerate(problem.predecessors)
    }
    for machine, order in enumerate(orders):
        for one, other in pairwise(order):
            arcs[other].append((one, problem.times[one] + problem.floor.change_over(machine, one, other)))
    placed = {}
    for _ in arcs:
        placed |= {each: own for each, own in arcs.items() if all(other in placed for other, _ in own)}
    return placed if len(placed) == len(arcs) else None


def _first_start(problem, arcs, starts, each, not_before=-math.inf):
    """None if the operation can no longer keep its hard limits."""
    pin, time, deadline = (
        problem.floor.fixed_starts.get(each),
        problem.times[each],
        problem.hard_deadlines[each],
    )
    release = problem.releases[each] if pin is None else max(pin, problem.releases[each] or pin)
    start = max([not_before, release] + [starts[other] + distance for other, distance in arcs[each]])
    for since, to in problem.downtime.get(problem.machines[each], ()):
        start = to if start < to and start + time > since + 1e-9 else start
    return (
        None
        if (pin is not None and start > pin + 1e-9)
        or (deadline is not None and start + time > deadline + 1e-9)
        else start
    )


def _earliest(problem, arcs, level=math.inf):
    starts = {}
    for each in arcs:
        cost, opens = problem.early_costs[each], problem.start_from[each]
        not_before = -math.inf
        if opens is not None and cost.rate and level < math.inf:
            not_before = opens - problem.scale * ((level - problem.base_costs[each]) / cost.rate) ** (
                1 / cost.power
            )
        starts[each] = _first_start(problem, arcs, starts, each, not_before)
        if starts[each] is None:
            return None
    return starts


def _penalty(problem, each, start):
    opens, closes = problem.start_from[each], problem.start_by[each]
    sides = (
        []
        if opens is None
        else [(problem.early_costs[each], opens - start), (problem.late_costs[each], start - closes)]
    )
    return problem.base_costs[each] + sum(
        cost.rate * (off / problem.scale) ** cost.power for cost, off in sides if off > 1e-12
    )


def _best_timing(problem, arcs, to_beat):
    starts = _earliest(problem, arcs)
    if starts is None:
        return math.inf
    if problem.objective == "total penalty":
        return least_total(problem, arcs, {}, to_beat)
    if problem.objective == "max penalty":
        low, high = max(problem.base_costs), min(1e4, to_beat)
        for _ in range(45):
            level = (low + high) / 2
            starts = _earliest(problem, arcs, level)
            keeps = starts and all(
                _penalty(problem, each, start) <= level + 1e-9 for each, start in starts.items()
            )
            low, high = (low, level) if keeps else (level, high)
        return high
    ends = {each: start + problem.times[each] for each, start in starts.items()}
    delays = {
        each: (end - problem.dues[each]) / problem.scale
        for each, end in ends.items()
        if problem.dues[each] is not None
    }
    return {
        "makespan": max(ends.values()) / problem.scale,
        "max lateness": max(delays.values(), default=0),
        "max tardiness": max([0, *delays.values()]),
        "weighted tardiness": sum(problem.weights[each] * max(0, delay) for each, delay in delays.items()),
        "late jobs": sum(
            {
                problem.jobs[each]: problem.weights[each] for each, delay in delays.items() if delay > 0
            }.values()
        ),
    }[problem.objective]


def least_total(problem, arcs, starts, to_beat):
    """Try every whole start up to the opening of the window, and the first one after it."""
    if len(starts) == len(arcs):
        return 0
    each, best = list(arcs)[len(starts)], to_beat
    wanted = (
        problem.start_from[each]
        if problem.early_costs[each].rate and problem.start_from[each] is not None
        else -4
    )
    for start in {
        _first_start(problem, arcs, starts, each, not_before) for not_before in range(-4, wanted + 1)
    } - {None}:
        if (own := _penalty(problem, each, start)) < best:
            best = min(best, own + least_total(problem, arcs, starts | {each: start}, best - own))
    return best
