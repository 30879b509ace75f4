"""The shop floor as arrays for the annealing kernel. Times are floats, which hold whole ticks exactly."""

import math
from typing import NamedTuple

import numpy as np

from xlsched.model.job_shop import Cost
from xlsched.model.numbers import Value
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.levels import NEVER
from xlsched.solvers.job_shop.penalty_levels import curve
from xlsched.solvers.job_shop.workshop import Workshop

FAR = 1e18
MOST_SETUPS = 30_000_000


class Site(NamedTuple):
    """By mode, unless said otherwise. `first_mode` is by operation and `first_down` by machine.

    The change-over between two modes is `setups[row of the first + column of the second]`.
    """

    first_mode: Array
    machine: Array
    time: Array
    row: Array
    column: Array
    setups: Array
    first_down: Array
    down_from: Array
    down_to: Array


class Terms(NamedTuple):
    """By mode: the earliest start; the ends before which, and after which, it costs; the last end allowed."""

    release: Array
    wanted: Array
    due: Array
    deadline: Array


class Prices(NamedTuple):
    """By operation. `fee` is paid once by a late `job`; `finishes` is 1 if the operation ends one.

    `watched` lists the operations that have a cost or a limit, job by job.
    """

    watched: Array
    job: Array
    base: Array
    rate: Array
    power: Array
    fee: Array
    early_rate: Array
    early_power: Array
    finishes: Array


def site_of(workshop: Workshop) -> Site | None:
    """None if there are too many families to tabulate."""
    problem, modes, floor = workshop.problem, workshop.modes, workshop.problem.floor
    listed = {family for _, *pair in floor.setups for family in pair}
    families = [floor.families.get(operation) for operation in workshop.owners]
    numbers = [
        {family: number for number, family in enumerate(sorted(listed & {families[mode] for mode in own}), 1)}
        for own in modes.on_machine
    ]
    # The table opens with a row of zeros, for a machine's first operation.
    offsets = np.cumsum([max(map(len, numbers)) + 1] + [(len(own) + 1) ** 2 for own in numbers]).tolist()
    if offsets[-1] > MOST_SETUPS:
        return None
    setups = np.zeros(offsets[-1])
    for (machine, first, second), time in sorted(floor.setups.items(), key=lambda row: row[0][0] is not None):
        for each in range(len(numbers)) if machine is None else (machine,):
            if first in (own := numbers[each]) and second in own:
                setups[offsets[each] + own[first] * (len(own) + 1) + own[second]] = time
    machines = modes.problem.machines
    columns = [numbers[machine].get(family or "", 0) for machine, family in zip(machines, families)]
    rows = [
        offsets[machine] + column * (len(numbers[machine]) + 1) for machine, column in zip(machines, columns)
    ]
    down = [problem.downtime.get(machine, ()) for machine in range(len(numbers))]
    spans = np.array([span for own in down for span in own], dtype=float).reshape(-1, 2)
    return Site(
        np.array([own.start for own in workshop.modes_of] + [len(machines)]),
        np.array(machines),
        np.array(modes.problem.times, dtype=float),
        np.array(rows, dtype=np.uint32),
        np.array(columns, dtype=np.uint32),
        setups,
        np.cumsum([0, *map(len, down), 0]),
        spans[:, 0].copy(),
        spans[:, 1].copy(),
    )


def terms_of(workshop: Workshop, *, own_dues: bool = False) -> Terms:
    """With `own_dues`, a makespan is no due date."""
    problem, levels = workshop.modes.problem, workshop.modes.levels
    times = np.array(problem.times, dtype=float)

    def ends(starts: list[int | None], missing: float) -> Array:
        return (
            np.array([missing if start in (None, NEVER) else start for start in starts], dtype=float) + times
        )

    opens = [None if cost.is_free else mark for mark, cost in zip(problem.start_from, problem.early_costs)]
    if problem.has_penalties:
        due = ends(
            [None if cost.is_free else mark for mark, cost in zip(problem.start_by, problem.late_costs)], FAR
        )
    elif problem.objective == "makespan" and not own_dues:
        due = np.array([FAR if workshop.graph.successors[each] else 0.0 for each in workshop.owners])
    else:
        due = np.array([FAR if due is None else due for due in problem.dues], dtype=float)
    return Terms(
        np.array(levels.releases, dtype=float), ends(opens, -FAR), due, ends(list(levels.hard_latest), FAR)
    )


def terms_within(workshop: Workshop, level: Value) -> Terms:
    """Terms in which the level's limits are hard."""
    limits, terms = workshop.modes.levels.at(level), terms_of(workshop, own_dues=True)
    # Ranks divided by a power of two keep their order, and stay exact as floats.
    parts = 1 << (limits.grid - 1).bit_length()
    wholes, ranks = np.divmod([limits.earliest, limits.latest], limits.grid)
    earliest, latest = wholes + ranks / parts
    latest[np.array(limits.latest) > 2**60] = FAR
    deadline = latest + np.array(workshop.modes.problem.times)
    # A limit that the next operation's implies would only slow the search down.
    loosest = np.maximum.reduceat(deadline, [modes.start for modes in workshop.modes_of]).tolist()
    implied = np.array(
        [min((loosest[each] for each in after), default=FAR) for after in workshop.graph.successors]
    )
    deadline[deadline >= implied[workshop.owners]] = FAR
    return terms._replace(release=earliest, deadline=deadline)


def prices_of(workshop: Workshop, terms: Terms, *, tidying: bool = False) -> Prices:
    problem, size = workshop.problem, workshop.size
    typical = (sum(problem.times) / size or 1.0) / problem.scale

    def per_tick(cost: Cost) -> tuple[float, float]:
        """A function counts as the power that it resembles."""
        if not cost.function:
            return float(cost.rate) / float(problem.scale) ** float(cost.power), float(cost.power)
        near, far = curve(cost, typical), curve(cost, 8 * typical)
        power = min(4.0, max(0.2, math.log(far / near, 8))) if far > near > 0 else 1.0
        return far / (8 * typical * problem.scale) ** power, power

    rates = {cost: per_tick(cost) for cost in {*problem.early_costs, *problem.late_costs}}
    base, fee, (rate, power) = np.zeros(size), np.zeros(size), np.ones((2, size))
    early_rate, early_power = np.array([rates[cost] for cost in problem.early_costs]).T.copy()
    weights = np.array(problem.weights, dtype=float)
    if problem.has_penalties:
        rate, power = np.array([rates[cost] for cost in problem.late_costs]).T.copy()
        base = np.array(problem.base_costs, dtype=float)
    elif problem.objective == "late jobs":
        rate, fee = np.zeros(size), weights
    elif workshop.is_sum or tidying:
        rate = weights / problem.scale
    numbers = {job: number for number, job in enumerate(dict.fromkeys(problem.jobs))}
    job = np.array([numbers[name] for name in problem.jobs])
    finishes = np.zeros(size)
    finishes[workshop.shop.last_operations()] = tidying
    matters = (terms.due < FAR / 2) | (terms.deadline < FAR / 2) | (terms.wanted > -FAR / 2)
    watched = np.flatnonzero((np.bincount(workshop.owners, matters) > 0) | (finishes > 0) | (base > 0))
    watched = watched[np.argsort(job[watched], kind="stable")].astype(np.uint32)
    return Prices(watched, job, base, rate, power, fee, early_rate, early_power, finishes)
