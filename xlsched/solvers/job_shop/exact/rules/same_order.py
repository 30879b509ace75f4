"""With `Same order`, each job has a place, and every machine takes its tasks by their jobs' places."""

from functools import cache
from itertools import combinations

from xlsched.solvers.job_shop.exact.hours import Hours
from xlsched.solvers.job_shop.exact.variables import Literal, Variables, negated


def add(variables: Variables, hours: Hours) -> None:
    instance, activities, model = variables.instance, variables.activities, variables.model
    if not instance.problem.same_order:
        return
    jobs = instance.jobs
    places = {job: model.new_int_var(0, max(jobs), "") for job in sorted({jobs[task] for task in activities})}

    @cache
    def precedes(job: int, other: int) -> Literal:
        if job > other:
            return ~precedes(other, job)
        literal = variables.flag()
        variables.require(places[job] < places[other], literal)
        variables.require(places[job] > places[other], ~literal)
        return literal

    for machine in range(instance.problem.machine_count):
        tasks = [] if instance.resources[machine].is_unlimited else variables.on_machine(machine)
        for pair in combinations(tasks, 2):
            for task, other in (pair, pair[::-1]) if jobs[pair[0]] != jobs[pair[1]] else ():
                before, after = activities[task], activities[other]
                are_apart = negated(before.mates.get(other, after.mates.get(task, False)))
                when = (
                    precedes(jobs[task], jobs[other]),
                    before.machines[machine],
                    after.machines[machine],
                    are_apart,
                )
                variables.require(before.end <= after.start, *when)
                variables.keep_order(before, after, *when)
