"""The model for few jobs with any numbers: each job leads a batch, or joins a longer job's (CP-SAT)."""

from collections.abc import Sequence
from typing import Any

from xlsched.model.budget import Budget
from xlsched.solvers import cp_sat
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.compiled import Array


class LeaderModel:
    """For jobs of one piece each. It starts from `packing`."""

    def __init__(self, oven: Oven, packing: Packing, families: Sequence[object] | None = None) -> None:
        model, sizes, capacity = cp_sat.new_model(), oven.sizes.tolist(), oven.capacity
        # Among equal times the largest job leads, which leaves fewer pairs.
        jobs = sorted(range(oven.size), key=lambda job: (-oven.times[job], -sizes[job]))
        self.model, self._joins = (
            model,
            {
                leader: {
                    job: model.new_bool_var("")
                    for job in jobs[position:]
                    if job == leader
                    or (
                        sizes[job] + sizes[leader] <= capacity
                        and (not families or families[job] == families[leader])
                    )
                }
                for position, leader in enumerate(jobs)
            },
        )
        self.leads = [self._joins[job][job] for job in range(oven.size)]
        leaders = {job: min(batch, key=jobs.index) for batch in packing for job in batch}
        for leader, members in self._joins.items():
            model.add_exactly_one(others[leader] for others in self._joins.values() if leader in others)
            model.add(
                sum(sizes[job] * chosen for job, chosen in members.items()) <= capacity * members[leader]
            )
            for job, chosen in members.items():
                model.add_implication(chosen, members[leader])
                model.add_hint(chosen, leaders[job] == leader)

    def batches(self, value: Any) -> dict[int, list[int]]:
        """By leader."""
        return {
            leader: [job for job, chosen in members.items() if value(chosen)]
            for leader, members in self._joins.items()
            if value(members[leader])
        }


def beat(oven: Oven, least: Array, packing: Packing, budget: Budget) -> tuple[int, Packing | None]:
    """A lower bound, and the best packing found, starting from this one."""
    cp_sat.load(budget)
    leaders = LeaderModel(oven, packing)
    for stop, count in zip(oven.levels.stop.tolist(), least.tolist()):
        leaders.model.add(sum(leaders.leads[:stop]) >= count)
    leaders.model.minimize(sum(time * leads for time, leads in zip(oven.times.tolist(), leaders.leads)))
    answer = cp_sat.run(leaders.model, budget, linearization_level=2)
    budget.charge(answer.work)
    return answer.bound or 0, list(leaders.batches(answer.value).values()) if answer.value else None
