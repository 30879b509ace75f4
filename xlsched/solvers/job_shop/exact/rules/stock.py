"""No stock falls below 0, whoever gets which piece."""

from xlsched.solvers.job_shop.exact.hours import Hours
from xlsched.solvers.job_shop.exact.variables import Variables


def add(variables: Variables, hours: Hours) -> None:
    """A part of the tasks may lack those that supply it, so it is left without this rule."""
    instance, activities, grid = variables.instance, variables.activities, variables.grid
    stock = instance.stock
    for item in range(len(stock.items)) if variables.is_whole else ():
        movements = [(time * grid, amount) for time, amount in stock.from_outside(item)]
        for task, amount in stock.givers[item]:
            finish = variables.model.new_int_var(-variables.horizon, 3 * variables.horizon, "")
            variables.require(finish == activities[task].end + instance.tasks[task].wait * grid)
            movements.append((finish, amount))
        most = sum(stock.whole(item, amount) for _, amount in movements)
        movements += [(activities[task].start, -amount) for task, amount in stock.takers[item]]
        times = [time for time, _ in movements]
        changes = [stock.whole(item, amount) for _, amount in movements]
        variables.model.add_reservoir_constraint(times, changes, 0, most)
