"""The model for many distinct sizes: a batch is a path through the loads 0..capacity.

One graph per distinct time (Trindade, de Araújo and Fampa 2021), with cumulative batch counts.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from xlsched.solvers.batch.oven import Oven
from xlsched.solvers.batch.patterns import SlotModel, demands
from xlsched.solvers.compiled import Array
from xlsched.solvers.integer_model import IntegerModel

MOST_ARCS = 30_000

Arc = tuple[int, int, int]
"""From one load to another, with the size of the job that it adds."""


def arc_flow_model(oven: Oven, least: Array) -> SlotModel | None:
    """None if the graphs would be too large."""
    drops = oven.levels.drop.tolist()
    if len(drops) * len(set(oven.sizes.tolist())) > MOST_ARCS:
        return None
    demand = demands(oven)
    graphs, allowed = [], MOST_ARCS
    for level in range(len(drops)):
        arcs = _graph({size: sum(counts[level:]) for size, counts in demand.items()}, oven.capacity, allowed)
        if arcs is None:
            return None
        graphs.append(arcs)
        allowed -= len(arcs)
    model, flows, totals = IntegerModel(), [], list[int]()
    spare: dict[int, int] = {}
    for level, arcs in enumerate(graphs):
        opened = int(oven.levels.pieces[level] - (oven.levels.pieces[level - 1] if level else 0))
        flow = {arc: model.variable(opened) for arc in arcs}
        at_load, with_size = defaultdict(list), defaultdict(list)
        for (tail, head, size), variable in flow.items():
            at_load[tail].append((variable, -1))
            at_load[head].append((variable, 1))
            with_size[size].append((variable, 1))
        totals.append(model.variable(int(oven.levels.pieces[level]), drops[level], int(least[level])))
        model.require([*at_load.pop(0), (totals[-1], 1), *((before, -1) for before in totals[-2:-1])], 0, 0)
        for terms in at_load.values():
            if any(factor < 0 for _, factor in terms):
                model.require(terms, least=0)
        for size, terms in with_size.items():
            # Slots that this level's jobs leave empty pass to shorter jobs.
            carried = [(spare[size], 1)] if size in spare else []
            spare[size] = model.variable(sum(demand[size][level + 1 :]))
            model.require([*terms, *carried, (spare[size], -1)], least=demand[size][level])
        flows.append(flow)

    def slots(values: list[int]) -> Iterable[Sequence[int]]:
        for flow in flows:
            leaving: dict[int, list[Arc]] = defaultdict(list)
            for arc, variable in flow.items():
                leaving[arc[0]] += [arc] * values[variable]
            while leaving[0]:
                load, sizes = 0, []
                while leaving[load]:
                    _, load, size = leaving[load].pop()
                    sizes.append(size)
                yield sizes

    return SlotModel(oven, model, slots)


def _graph(supply: dict[int, int], capacity: int, most: int) -> list[Arc] | None:
    """Sizes go in falling order along a path, and loads with the same future are merged."""
    loads, arcs = {0}, set[tuple[int, int]]()
    for size in sorted(supply, reverse=True):
        tails = loads
        for _ in range(supply[size]):
            tails = {tail for tail in tails if tail + size <= capacity and (tail, size) not in arcs}
            arcs.update((tail, size) for tail in tails)
            tails = {tail + size for tail in tails}
            loads |= tails
            if not tails or len(arcs) > 3 * most:
                break
        if len(arcs) > 3 * most:
            return None
    # A load can count as the capacity less the most that may still follow it.
    further: dict[int, int] = defaultdict(int)
    for tail, size in sorted(arcs, reverse=True):
        further[tail] = max(further[tail], size + further[tail + size])
    merged = {
        (tail and capacity - further[tail], capacity - further[tail + size], size) for tail, size in arcs
    }
    return sorted(merged) if len(merged) <= most else None
