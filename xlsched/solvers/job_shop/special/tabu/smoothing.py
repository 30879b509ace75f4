"""Anneals a plan under a soft maximum. That finds the broad order of a large shop, which tabu search then refines."""

import math
import threading
from collections.abc import Sequence

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.search.rounds import Pace
from xlsched.solvers.job_shop.special.soft_maximum import Cooling
from xlsched.solvers.job_shop.special.tabu import passes
from xlsched.solvers.job_shop.special.tabu.network import NONE, Layout, Network
from xlsched.solvers.job_shop.special.tabu.passes import Line, Node, Passes

COOLING = Cooling(hot=0.01, cold=0.003, soft=2.0, sharp=0.1)
USUAL_LINES = 50
"""With more jobs and machines than this, each has less of the weight, and the temperature is lower."""
NODE_COST = 5e-8
_CHANCES = (np.arange(512) + 0.5) / 512


class Smoother:
    def __init__(self, layout: Layout, network: Network, budget: Budget, stop: threading.Event) -> None:
        self._layout, self._stop, self._is_counted = layout, stop, budget.repeatable
        self._jobs = _job_numbers(network)
        self._machines = np.unique(layout.machines, return_inverse=True)[1]
        lines = self._jobs.max() + self._machines[: layout.operations].max() + 2
        share = min(1.0, USUAL_LINES / lines)
        self._cooling = COOLING._replace(hot=share * COOLING.hot, cold=share * COOLING.cold)
        self.trip_cost = 2 * NODE_COST * layout.nodes
        self._anneal = compiled(passes.anneal, budget, self._blank(0), COOLING.at(0.0, 1.0), 0, 0)

    def run(
        self, network: Network, start: Sequence[int], seed: int, seconds: float, goal: int
    ) -> tuple[list[int], int, float]:
        """The best sequence, its excess, and the work that it took."""
        pace = Pace(seconds, self._stop, self._is_counted)
        state = self._state(network, start, seed)
        typical = float(network.time.sum()) / network.operations or 1.0
        trips = math.ceil(min(0.002, seconds / 50) / self.trip_cost)
        best, work = -NONE, 0.0
        for progress in pace.slices(trips * self.trip_cost):
            temperatures = self._cooling.at(1 - progress, typical)
            state.tolerances[:] = _CHANCES ** (-temperatures.temperature / temperatures.softness) - 1
            best = self._anneal(state, temperatures, trips, best)
            work += trips * self.trip_cost
            if best <= goal:
                break
        return self._layout.sequence(state.best_order), best, work

    def _blank(self, seed: int) -> Passes:
        nodes = self._layout.nodes
        jobs, machines = (np.append(each, each.max() + 1) for each in (self._jobs, self._machines))
        there, back = (Node.table(nodes + 1, job=jobs, machine=machines, end=NONE) for _ in range(2))
        pairs, singles = np.zeros((2, machines[-1] + 1), np.uint32)
        order, best_order = np.zeros((2, nodes), np.uint32)
        job_lines, machine_lines = Line.table(jobs[-1] + 1), Line.table(machines[-1] + 1, next=nodes)
        machine_lines["is_real"][machines[: self._layout.operations]] = True
        rng = np.array([seed % 2**32], np.int64)
        return Passes(
            there, back, job_lines, machine_lines, pairs, singles, _CHANCES.copy(), order, best_order, rng
        )

    def _state(self, network: Network, start: Sequence[int], seed: int) -> Passes:
        state, incumbent, none = self._blank(seed), self._layout.incumbent(start, seed), network.nodes
        there: Array = state.there
        back: Array = state.back
        there["time"] = back["time"] = network.time
        there["job_after"], there["after"], there["release"] = (
            network.job_after,
            incumbent.after,
            network.release,
        )
        back["job_after"], back["release"] = network.job_before, network.exit
        state.order[:] = incumbent.order
        lines: Array
        for lines, owners, before in (
            (state.jobs, self._jobs, network.job_before),
            (state.machines, self._machines, incumbent.before),
        ):
            firsts = np.flatnonzero(before[:none] == none)
            lines["last"][owners[firsts]] = firsts
        return state


def _job_numbers(network: Network) -> Array:
    """By node: the number of its chain of job arcs."""
    before = network.job_before[: network.nodes]
    first = np.where(before == network.nodes, np.arange(network.nodes), before)
    for _ in range(network.nodes.bit_length()):
        first = first[first]
    return np.unique(first, return_inverse=True)[1]
