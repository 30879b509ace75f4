"""Beam search for a simple shop's sum, guided by prices on the machines' time.

Annealing changes the order of whole jobs only slowly. Prices say at once which jobs should go first, and what it costs
to leave a machine idle; the beam then packs the steps. Each round builds a plan afresh, and anneals it briefly.
"""

import math
import time
from dataclasses import replace

import numpy as np

from xlsched.model.budget import Budget
from xlsched.model.job_shop import SUMS
from xlsched.solvers.compiled import Array, compiled
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.instance.lookups import change_over
from xlsched.solvers.job_shop.objective.terms import terms_of
from xlsched.solvers.job_shop.objective.valuation import Plan
from xlsched.solvers.job_shop.objective.windows import hard_windows
from xlsched.solvers.job_shop.search.rounds import Result, Round
from xlsched.solvers.job_shop.special.anneal import Annealer
from xlsched.solvers.job_shop.special.beam import kernel, prices
from xlsched.solvers.job_shop.special.beam.tables import Layer, Routes, blank_layer, has_chains, routes_of
from xlsched.solvers.job_shop.timetable.draft import Draft

SUPPORT = Support(Feature.SIMPLE & ~Feature.ROW_ORDER, SUMS)

SLOT, DELAY = 0.5, 0.4
"""In typical tasks: a slot of time, and the delay that each step is taken to meet."""
FIRST_ROUNDS, STAGES, ROUNDS = 300, 30, 40
"""Rounds of prices at the beginning; how often prices follow the beam; and the rounds each time."""
FIRST_STEPS, LATER_STEPS = (0.1, 0.007), (0.01, 0.003)
"""Of prices, from the first round to the last, as shares of a usual price."""
PRICING, POLISHING = 0.4, 0.1
"""The greatest share of a round for prices, and the share for annealing."""
CELL_COST, LOOK_COST = 1.1e-8, 3e-8
"""Seconds for one option in one slot; and for a look at one job's option, or one machine, in a partial plan."""
FEWEST_SLOTS, MOST_CELLS, MOST_ENTRIES = 24, 8_000_000, 3_000_000
GOOD_WIDTH = 8_000
"""Beyond this width, another round gains more."""
CHILDREN = 8
"""The room for a partial plan's children, on average."""


def suits(instance: Instance) -> bool:
    return instance.suits(SUPPORT) and not instance.gains_by_waiting and has_chains(instance)


def shortest_round(instance: Instance) -> float:
    """The seconds for a beam of a few plans, with the coarsest prices."""
    return 4 * _width_cost(instance) + _pricing_cost(_count_options(instance), FEWEST_SLOTS) / 2


def _count_options(instance: Instance) -> int:
    return sum(len(mode.machines) for task in instance.tasks for mode in task.modes)


def _width_cost(instance: Instance) -> float:
    """The seconds that a round takes for each partial plan in the beam."""
    looks = len(instance.last_tasks) * _count_options(instance) + instance.size * len(instance.resources)
    return LOOK_COST * looks


def _pricing_cost(options: int, slots: float) -> float:
    """Later stages have fewer steps left, and fewer slots."""
    return CELL_COST * options * slots * (FIRST_ROUNDS + STAGES * ROUNDS / 3)


class Beam:
    """`known` is any plan. It tells how long plans are, what change-overs take, and where the pinned work is."""

    shortest_stage = math.inf

    def __init__(self, instance: Instance, known: Plan, annealer: Annealer, budget: Budget) -> None:
        self._instance, self._known, self._annealer = instance, known, annealer
        terms = terms_of(instance, hard_windows(instance))
        self._price = _usual_price(instance, terms)
        self._routes = routes_of(instance, terms, overrun=30 * self._price)
        self._options, self._steps = np.asarray(self._routes.options), np.asarray(self._routes.steps)
        self._options["hold"] += _usual_change_overs(instance, known.draft)[self._options["machine"]]
        self._jobs, self._machines = len(self._routes.stops), len(instance.resources)
        self._horizon = max(0, *known.ends) / known.limits.grid + 4 * instance.typical_time
        self._width_cost, self._shortest_round = _width_cost(instance), shortest_round(instance)
        self._widest = max(1, MOST_ENTRIES // max(len(self._steps), self._jobs + self._machines))
        full_pricing = self._pricing_cost(self._horizon / (SLOT * instance.typical_time))
        self.round_length = min(GOOD_WIDTH, self._widest) * self._width_cost + full_pricing
        market, layer = self._market(1, 0), self._root(1)
        self._reprice = compiled(prices.reprice, budget, self._routes, market, layer, 1, 1, 1.0, 1.0)
        sample = (instance.arrays, self._routes, market, self._work(1), layer, layer, 1, 1, 0, 0)
        self._deepen = compiled(kernel.deepen, budget, *sample)

    def _pricing_cost(self, slots: float) -> float:
        return _pricing_cost(len(self._options), slots)

    def improve(self, round_: Round) -> Result:
        if round_.seconds < self._shortest_round:
            return self._annealer.improve(round_)
        began = time.perf_counter()
        draft = self.build(round_.cut_to((1 - POLISHING) * round_.seconds)) or round_.draft
        left = (
            POLISHING * round_.seconds
            if round_.pace.counted
            else round_.seconds - (time.perf_counter() - began)
        )
        seconds = min(max(left, POLISHING * round_.seconds / 4), 2 * POLISHING * round_.seconds)
        return self._annealer.improve(replace(round_.cut_to(seconds), draft=draft, warmth=0.0))

    def build(self, round_: Round) -> Draft | None:
        """A new plan, unless the round is stopped. The beam is as wide as the time that is left allows."""
        slots, share = self._slots_and_rounds(round_.seconds)
        widest = max(1, min(self._widest, int(1.5 * round_.seconds / self._width_cost)))
        market, work, routes = self._market(slots, round_.seed), self._work(widest), self._keyed(round_.seed)
        old, new, count = self._root(widest), self._root(widest), 1
        unit, size = self._price / market.per_tick, len(self._steps)
        stride = 2 * math.ceil(size / STAGES / 2)  # Even, so that the layers come back to their places.
        counted, width_cost = 0.0, self._width_cost
        for depth in range(0, size, stride):
            if round_.pace.stop.is_set():
                return None
            rounds, (first, last) = (ROUNDS, LATER_STEPS) if depth else (FIRST_ROUNDS, FIRST_STEPS)
            self._reprice(routes, market, old, count, math.ceil(share * rounds), first * unit, last * unit)
            left, stop = 1 - depth / size, min(size, depth + stride)
            counted += CELL_COST * len(self._options) * slots * share * rounds * left**2
            spare = (
                round_.seconds * (1 - round_.pace.progress(counted))
                - share * self._pricing_cost(slots) * left**3 / 2
            )
            width, began = max(1, min(widest, int(spare / (width_cost * left)))), time.perf_counter()
            was_full = count >= width / 2
            count = self._deepen(
                self._instance.arrays, routes, market, work, old, new, count, width, depth, stop
            )
            counted += self._width_cost * count * stride / size
            if was_full and not round_.pace.counted:
                width_cost = (width_cost + (time.perf_counter() - began) * size / (stride * count)) / 2
        return self._draft_of(work, int(np.argmin((new if size % 2 else old).cost[:count])))

    def _slots_and_rounds(self, seconds: float) -> tuple[int, float]:
        """The number of slots, and the share of the usual rounds. Short of time, both are cut alike."""
        wanted = max(FEWEST_SLOTS, self._horizon / (SLOT * self._instance.typical_time))
        share = min(1.0, PRICING * seconds / self._pricing_cost(wanted))
        slots = min(
            wanted * max(3 * share, math.sqrt(share)), wanted, MOST_CELLS / len(self._options), 30_000
        )
        slots = max(FEWEST_SLOTS, slots)
        return int(slots), min(1.0, PRICING * seconds / self._pricing_cost(slots))

    def _keyed(self, seed: int) -> Routes:
        steps: Array = self._steps.copy()
        steps["key"] = np.random.default_rng(seed).integers(0, 2**62, len(steps))
        return self._routes._replace(steps=steps)

    def _market(self, slots: int, seed: int) -> prices.Market:
        width, options = self._horizon / slots, len(self._options)
        own_prices, supply, demand, rents = np.zeros((4, self._machines, slots + 1))
        edges = width * np.arange(slots + 2)
        supply[:] = 1.0
        for machine, spans in self._instance.problem.downtime.items():
            for since, to in spans:
                supply[machine] -= np.diff(np.clip(edges, since, to)) / width
        return prices.Market(
            slots,
            per_tick=1 / width,
            delay=DELAY * self._instance.typical_time,
            prices=own_prices,
            supply=np.maximum(supply, 0.0),
            demand=demand,
            dues=np.zeros((self._machines, 2 * slots + 2)),
            rents=rents,
            outlooks=np.zeros((options, slots + 1), np.float32),
            begins=np.zeros((options, slots + 1), np.uint16),
            onward=np.zeros((3, 2 * slots + 2)),
            rng=np.array([seed % 2**32], np.int64),
        )

    def _root(self, width: int) -> Layer:
        """Its first plan has the pinned work alone. It has a spare row."""
        instance, known = self._instance, self._known
        layer = blank_layer(width + 1, self._jobs, self._machines)
        layer.next[0, 1:], layer.last[0] = self._routes.stops[:-1], instance.size + np.arange(self._machines)
        firsts = self._steps["task"][layer.next[0]].tolist()
        ends = {task: known.ends[task] // known.limits.grid for task in self._pinned}
        for job, task in enumerate(firsts):
            arrivals = (
                ends[link.before] + instance.tasks[link.before].wait for link in instance.tasks[task].links
            )
            layer.ready[0, job] = max(0, instance.releases[task], *arrivals)
        for task, end in ends.items():
            machine = known.draft.resources[task]
            if not instance.resources[machine].is_unlimited:
                layer.free[0, machine], layer.last[0, machine] = max(0, end), task
        return layer

    @property
    def _pinned(self) -> list[int]:
        return [task for task in self._known.draft.sequence if task in self._instance.pins]

    def _work(self, width: int) -> kernel.Work:
        children = CHILDREN * width + len(self._options) + 1
        parents, choices = np.zeros((2, len(self._steps), width), np.uint32)
        return kernel.Work(
            children=kernel.Child.table(children),
            places=np.zeros(1 << children.bit_length(), np.uint32),
            outlooks=np.zeros(children),
            prospects=kernel.Prospect.table(self._jobs),
            rivals=np.zeros(len(self._options) + 1, np.uint32),
            idle_until=np.zeros(self._machines, np.int64),
            parents=parents,
            choices=choices,
            has_obstacles=self._instance.has(Feature.CHANGE_OVERS | Feature.DOWNTIME),
        )

    def _draft_of(self, work: kernel.Work, row: int) -> Draft:
        numbers = []
        for depth in reversed(range(len(self._steps))):
            numbers.append(work.choices[depth, row])
            row = work.parents[depth, row]
        chosen = self._options[numbers[::-1]]
        tasks = self._steps["task"][chosen["step"]]
        modes, machines = np.array(self._known.draft.modes), np.array(self._known.draft.resources)
        modes[tasks], machines[tasks] = chosen["mode"], chosen["machine"]
        return Draft([*self._pinned, *tasks.tolist()], modes.tolist(), machines.tolist())


def _usual_price(instance: Instance, terms: Array) -> float:
    """Of a tick on a machine: about what it costs to delay all the jobs that the machine serves."""
    dated, typical = terms[terms["due"] < NEVER], 4 * instance.typical_time
    slopes = dated["rate"] * dated["power"] * typical ** (dated["power"] - 1)
    fees = 3 * dated["fee"].sum() / (instance.typical_time * instance.size)
    return float(slopes.sum() / instance.problem.machine_count + fees) or 1.0


def _usual_change_overs(instance: Instance, draft: Draft) -> Array:
    """By machine: the mean in this plan."""
    totals, counts = np.zeros((2, len(instance.resources)), np.int64)
    lasts: dict[int, int] = {}
    for task in draft.sequence if instance.has(Feature.CHANGE_OVERS) else ():
        machine = draft.resources[task]
        totals[machine] += change_over(
            instance.lists, machine, lasts.get(machine, instance.size + machine), task
        )
        counts[machine], lasts[machine] = counts[machine] + 1, task
    return totals // np.maximum(1, counts)
