"""CP-SAT decides whether any plan of a textbook shop keeps given limits."""

import threading
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.solvers import cp_sat
from xlsched.solvers.job_shop.instance.graph import Limits, is_limit
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop

LARGEST_MODEL = 5_000


class Verdict(NamedTuple):
    """Either `impossible`, or a `sequence` within the limits, or neither if time ran out."""

    impossible: bool
    sequence: list[int] | None
    work: float


def decide(
    shop: PlainShop, limits: Limits, budget: Budget, seconds: float, stop: threading.Event | None = None
) -> Verdict:
    graph, times = shop.graph, limits.times
    heads, latest = graph.heads(limits), graph.latest_starts(limits)
    if any(head > start for head, start in zip(heads, latest)):
        return Verdict(True, None, 0.0)
    horizon = max(heads) + sum(times)
    if shop.size > LARGEST_MODEL or horizon * shop.size >= 2**61:
        return Verdict(False, None, seconds)
    model = cp_sat.new_model()
    # An operation that no limit depends on can wait until all others are done.
    starts = {
        operation: model.new_int_var(heads[operation], min(latest[operation], horizon), "")
        for operation in graph.order
        if is_limit(latest[operation])
    }
    for operation, start in starts.items():
        for before in graph.predecessors[operation]:
            model.add(starts[before] + times[before] <= start)
    for operations in shop.on_machine:
        spans = [(starts[each], times[each]) for each in operations if each in starts]
        model.add_no_overlap(model.new_fixed_size_interval_var(start, time, "") for start, time in spans)
    # One worker without the linear relaxation proves several times faster than the defaults.
    answer = cp_sat.run(model, budget, seconds, workers=1, stop=stop, linearization_level=0)
    if answer.value is None:
        return Verdict(answer.settled, None, answer.work)
    values = [answer.value(starts[each]) if each in starts else 2 * horizon for each in range(shop.size)]
    sequence = shop.by_start(values, starts) + [each for each in graph.order if each not in starts]
    return Verdict(False, sequence, answer.work)
