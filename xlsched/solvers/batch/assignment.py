"""The model for few jobs with any numbers: each job leads a batch, or joins a longer job's (CP-SAT)."""

from xlsched.model.budget import Budget
from xlsched.solvers import cp_sat
from xlsched.solvers.batch.oven import Oven, Packing
from xlsched.solvers.compiled import Array


def beat(oven: Oven, least: Array, packing: Packing, budget: Budget) -> tuple[int, Packing | None]:
    """A lower bound, and the best packing found, starting from this one."""
    model, sizes, capacity = cp_sat.new_model(), oven.sizes.tolist(), oven.capacity
    # Among equal times the largest job leads, which leaves fewer pairs.
    jobs = sorted(range(oven.size), key=lambda job: (-oven.times[job], -sizes[job]))
    joins = {
        leader: {
            job: model.new_bool_var("")
            for job in jobs[position:]
            if job == leader or sizes[job] + sizes[leader] <= capacity
        }
        for position, leader in enumerate(jobs)
    }
    for leader, members in joins.items():
        model.add_exactly_one(others[leader] for others in joins.values() if leader in others)
        model.add(sum(sizes[job] * chosen for job, chosen in members.items()) <= capacity * members[leader])
        for job, chosen in members.items():
            model.add_implication(chosen, members[leader])
    for stop, count in zip(oven.levels.stop.tolist(), least.tolist()):
        model.add(sum(joins[job][job] for job in jobs[:stop]) >= count)
    model.minimize(sum(int(oven.times[job]) * joins[job][job] for job in jobs))
    leaders = {job: min(batch, key=jobs.index) for batch in packing for job in batch}
    for leader, members in joins.items():
        for job, chosen in members.items():
            model.add_hint(chosen, leaders[job] == leader)
    answer = cp_sat.run(model, budget, linearization_level=2)
    budget.charge(answer.work)
    if answer.value is None:
        return 0, None
    batches = ([job for job, chosen in members.items() if answer.value(chosen)] for members in joins.values())
    return answer.bound or 0, [batch for batch in batches if batch]
