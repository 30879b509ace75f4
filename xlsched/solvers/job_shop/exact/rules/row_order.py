"""With `Order: as listed`, each machine takes its tasks as the sheet lists them."""

from xlsched.solvers.job_shop.exact.hours import Hours
from xlsched.solvers.job_shop.exact.variables import Variables, negated


def add(variables: Variables, hours: Hours) -> None:
    instance, activities = variables.instance, variables.activities
    for machine in range(
        instance.problem.machine_count if instance.problem.as_listed and variables.is_whole else 0
    ):
        own = instance.resources[machine]
        tasks = [] if own.is_unlimited else variables.on_machine(machine)
        for place, task in enumerate(tasks):
            for other in tasks[place + 1 :]:
                before, after = activities[task], activities[other]
                when = (
                    before.machines[machine],
                    after.machines[machine],
                    negated(before.mates.get(other, False)),
                )
                if instance.owners[task] != instance.owners[other]:
                    variables.require(before.end <= after.start, *when)
                    variables.keep_order(before, after, *when)
                # A task that is surely there passes the order on.
                if after.machines[machine] is True and own.capacity is None:
                    break
