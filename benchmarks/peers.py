"""What a user would program instead: PyJobShop, or the obvious CP-SAT model. Each returns its best
objective (None if it found no plan) and whether it proved it."""

from itertools import permutations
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
    """For makespan and weighted tardiness. It has no way to pin work before time 0, so that starts at 0."""
    from pyjobshop import Model

    model, floor = Model(), problem.floor
    machines = [
        model.add_machine(breaks=list(floor.downtime.get(each, ())))
        for each in range(len(problem.machine_names))
    ]
    lasts = {job: operation for operation, job in enumerate(problem.jobs)}
    jobs = {
        job: model.add_job(weight=int(problem.weights[last]), due_date=problem.dues[last])
        for job, last in lasts.items()
    }
    tasks, queues = [], [list[int]() for _ in machines]
    for operation, job in enumerate(problem.jobs):
        limits = {"earliest_start": problem.releases[operation]}
        if operation in floor.fixed_starts:
            limits = dict.fromkeys(("earliest_start", "latest_start"), max(0, floor.fixed_starts[operation]))
        if (deadline := problem.hard_deadlines[operation]) is not None:
            limits["latest_end"] = deadline
        tasks.append(model.add_task(jobs[job], **limits))
        for machine, time in problem.options(operation):
            model.add_mode(tasks[-1], machines[machine], time)
            queues[machine].append(operation)
    for task, predecessors in zip(tasks, problem.predecessors):
        for before in predecessors:
            model.add_end_before_start(tasks[before], task)
    for machine, queue in enumerate(queues if floor.setups else ()):
        for one, other in permutations(queue, 2):
            if time := floor.change_over(machine, one, other):
                model.add_setup_time(machines[machine], tasks[one], tasks[other], time)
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
    horizon = sum(problem.times) + max(mark or 0 for mark in problem.start_from)
    starts, worst = (
        [model.new_int_var(0, horizon, "") for _ in problem.times],
        model.new_int_var(0, 10**9, ""),
    )
    for machine in set(problem.machines):
        own = [each for each in range(problem.size) if problem.machines[each] == machine]
        model.add_no_overlap(
            model.new_fixed_size_interval_var(starts[each], problem.times[each], "") for each in own
        )
    for each, start in enumerate(starts):
        for before in problem.predecessors[each]:
            model.add(starts[before] + problem.times[before] <= start)
        model.add(problem.early_costs[each].rate * (problem.start_from[each] - start) <= worst)
        model.add(problem.late_costs[each].rate * (start - problem.start_by[each]) <= worst)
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
