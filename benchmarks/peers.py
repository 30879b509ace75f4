"""What a user would program instead: PyJobShop, or the obvious CP-SAT model. Each returns its best
objective (None if it found no plan) and whether it proved it."""

from itertools import pairwise, permutations
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from xlsched.model.batch import Batch
from xlsched.model.budget import available_cores
from xlsched.model.due_window import DueWindow
from xlsched.model.job_shop import JobShop
from xlsched.model.just_in_time import JustInTime
from xlsched.model.trade_off import TradeOff


class Peer(NamedTuple):
    value: float | None
    proven: bool
    seconds: float


def pyjobshop(problem: JobShop, seconds: float) -> Peer:
    """For makespan and weighted tardiness. It has no way to pin work before time 0, so that starts at 0.

    Any two groups of people must be the same, or have nobody in common.
    """
    from pyjobshop import Model

    model, operations = Model(), problem.operations
    machines = [
        model.add_machine(breaks=list(each.downtime)) for each in problem.resources[: problem.machine_count]
    ]
    groups = {need.candidates for operation in operations for need in operation.operators}
    pools = {group: model.add_renewable(len(group)) for group in groups}
    jobs = {
        last.job: model.add_job(weight=int(last.weight), due_date=last.due and last.due.time)
        for last in operations
        if last.ends_job
    }
    tasks, queues = [], [list[int]() for _ in machines]
    for index, operation in enumerate(operations):
        limits = {"earliest_start": operation.release}
        if operation.fixed_start is not None:
            limits = dict.fromkeys(("earliest_start", "latest_start"), max(0, operation.fixed_start))
        if operation.deadline is not None:
            limits["latest_end"] = operation.deadline
        tasks.append(model.add_task(jobs[operation.job], **limits))
        for mode in operation.modes:
            for machine in mode.machines:
                held = [(pools[need.candidates], need.amount) for need in operation.operators]
                held += [] if problem.resources[machine].is_unlimited else [(machines[machine], 0)]
                model.add_mode(
                    tasks[-1], [each for each, _ in held], mode.run, [amount for _, amount in held]
                )
                queues[machine].append(index)
    for task, operation in zip(tasks, operations):
        for link in operation.links:
            model.add_end_before_start(tasks[link.before], task)
    for one, other in pairwise(machines) if problem.same_order else ():
        model.add_same_sequence(one, other)
    for change_overs in problem.change_overs:
        for machine, queue in zip(machines, queues):
            for one, other in permutations(queue, 2):
                if time := change_overs.times.get((None, operations[one].family, operations[other].family)):
                    model.add_setup_time(machine, tasks[one], tasks[other], time)
    model.set_objective(
        **{"weight_makespan" if problem.objective == "makespan" else "weight_total_tardiness": 1}
    )
    result = model.solve(time_limit=seconds, display=False, num_workers=available_cores())
    status = result.status.name
    return Peer(
        result.objective if status in ("OPTIMAL", "FEASIBLE") else None, status == "OPTIMAL", result.runtime
    )


def _solved(model: Any, seconds: float) -> Peer:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, available_cores()
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Peer(solver.objective_value if found else None, status == cp_model.OPTIMAL, solver.wall_time)


def max_penalty(problem: JobShop, seconds: float) -> Peer:
    model = cp_model.CpModel()
    operations, times = problem.operations, problem.times
    horizon = sum(times) + max(each.opens.time for each in operations)
    starts = [model.new_int_var(0, horizon, "") for _ in operations]
    worst = model.new_int_var(0, 10**9, "")
    for machine in range(problem.machine_count):
        own = [index for index, each in enumerate(operations) if machine in each.modes[0].machines]
        model.add_no_overlap(model.new_fixed_size_interval_var(starts[each], times[each], "") for each in own)
    for operation, start, time in zip(operations, starts, times):
        for link in operation.links:
            model.add(starts[link.before] + times[link.before] <= start)
        measured = start + time if operation.opens.at_finish else start
        model.add(operation.early_cost.rate * (operation.opens.time - measured) <= worst)
        model.add(operation.late_cost.rate * (measured - operation.closes.time) <= worst)
    model.minimize(worst)
    return _solved(model, seconds)


def batch(problem: Batch, seconds: float) -> Peer:
    """Each job leads a batch or joins that of a longer job."""
    model, jobs = cp_model.CpModel(), sorted(range(problem.size), key=lambda job: -problem.times[job])
    joins = [[model.new_bool_var("") for _ in range(place + 1)] for place in range(problem.size)]
    for place in range(problem.size):
        model.add_exactly_one(joins[place])
        load = sum(problem.sizes[jobs[other]] * joins[other][place] for other in range(place, problem.size))
        model.add(load <= problem.capacity * joins[place][place])
    model.minimize(sum(problem.times[job] * joins[place][place] for place, job in enumerate(jobs)))
    return _solved(model, seconds)


def _one_machine(times: Any, horizon: int) -> tuple[Any, list[Any]]:
    model = cp_model.CpModel()
    ends = [model.new_int_var(time, horizon, "") for time in times]
    model.add_no_overlap(
        model.new_fixed_size_interval_var(end - time, time, "") for end, time in zip(ends, times)
    )
    return model, ends


def just_in_time(problem: JustInTime, seconds: float) -> Peer:
    horizon = sum(problem.times) + (max(due or 0 for due in problem.dues) if problem.idle_allowed else 0)
    model, ends = _one_machine(problem.times, horizon)
    early, late = (model.new_int_var(0, 2 * horizon, "") for _ in range(2))
    for end, due in zip(ends, problem.dues):
        model.add(due - end <= early)
        model.add(end - due <= late)
    model.minimize(early + late)
    return _solved(model, seconds)


def due_window(problem: DueWindow, seconds: float) -> Peer:
    horizon = sum(problem.times)
    model, ends = _one_machine(problem.times, horizon)
    opens, closes = (model.new_int_var(0, horizon, "") for _ in range(2))
    model.add(opens <= closes)
    cost = problem.window_cost * (closes - opens)
    for end in ends:
        for rate, amount in ((problem.early_cost, opens - end), (problem.late_cost, end - closes)):
            part = model.new_int_var(0, horizon, "")
            model.add(amount <= part)
            cost += rate * part
    model.minimize(cost)
    return _solved(model, seconds)


def first_point(problem: TradeOff, seconds: float) -> Peer:
    """One point of a front: the least sum when max tardiness is as low as it can be."""
    now = cap = 0
    for due, time in sorted(zip(problem.dues, problem.times)):
        now += time
        cap = max(cap, now - (due or 0))
    model, ends = _one_machine(problem.times, now)
    for end, due in zip(ends, problem.dues):
        model.add(end - due <= cap)
    model.minimize(
        sum(
            (weight if problem.criteria[0].weighted else 1) * end
            for weight, end in zip(problem.weights, ends)
        )
    )
    return _solved(model, seconds)
