"""The familiar rules, and the figures by which courses compare their plans."""

from collections.abc import Sequence
from enum import StrEnum
from statistics import fmean
from typing import NamedTuple

from xlsched.model.numbers import Exact, ratio
from xlsched.model.problem import Problem
from xlsched.model.schedule import Schedule

ROW_ORDER = "The sheet's row order"


class Rule(StrEnum):
    """The values are those of the setting."""

    FCFS = "FCFS"
    SPT = "SPT"
    LPT = "LPT"
    EDD = "EDD"
    WSPT = "WSPT"
    SLACK = "least slack"
    RATIO = "critical ratio"
    COST = "apparent tardiness cost"
    JOHNSON = "Johnson"
    PALMER = "Palmer"
    CDS = "CDS"
    NEH = "NEH"


TITLES = {
    Rule.FCFS: "First come, first served",
    Rule.SPT: "Shortest time first (SPT)",
    Rule.LPT: "Longest time first (LPT)",
    Rule.EDD: "Earliest due date (EDD)",
    Rule.WSPT: "Least time per weight first (WSPT)",
    Rule.SLACK: "Least slack first",
    Rule.RATIO: "Critical ratio (CR)",
    Rule.COST: "Apparent tardiness cost (ATC)",
    Rule.JOHNSON: "Johnson's rule",
    Rule.PALMER: "Palmer's slope",
    Rule.CDS: "Campbell, Dudek and Smith (CDS)",
    Rule.NEH: "Nawaz, Enscore and Ham (NEH)",
}
NEED_DUES = (Rule.EDD, Rule.SLACK, Rule.RATIO, Rule.COST)
OF_FLOW_SHOPS = (Rule.JOHNSON, Rule.PALMER, Rule.CDS, Rule.NEH)


class Measures(NamedTuple):
    """Times are ticks, and means are over all jobs. `sequence` has the jobs as they begin.

    `utilisation` is the textbooks': the work, as a share of the total flow time. `load` is the machines' mean share.
    """

    sequence: Sequence[str]
    makespan: Exact
    mean_flow_time: Exact
    mean_tardiness: Exact
    max_tardiness: Exact
    late_jobs: int
    mean_jobs_in_system: Exact
    utilisation: Exact
    load: float


def measures_of(problem: Problem, schedule: Schedule) -> Measures:
    flow_times, late = _flow_times(problem, schedule), late_jobs(problem, schedule)
    makespan, total_flow = max(problem.finishes(schedule)), sum(flow_times)
    machines = set(problem.machine_names)
    shares = [each.share for each in problem.usage(schedule) if each.name in machines]
    return Measures(
        sequence=list(dict.fromkeys(problem.jobs[operation] for operation in schedule.operations)),
        makespan=makespan,
        mean_flow_time=ratio(total_flow, len(flow_times)),
        mean_tardiness=ratio(sum(late.values()), len(flow_times)),
        max_tardiness=max(late.values(), default=0),
        late_jobs=len(late),
        mean_jobs_in_system=ratio(total_flow, makespan) if makespan > 0 else 0,
        utilisation=ratio(problem.work_of(schedule), total_flow) if total_flow else 0,
        load=fmean(shares or [0]),
    )


def mean_flow_time(problem: Problem, schedule: Schedule) -> Exact:
    flow_times = _flow_times(problem, schedule)
    return ratio(sum(flow_times), len(flow_times))


def _flow_times(problem: Problem, schedule: Schedule) -> list[Exact]:
    """For each job: its end, less its first step's release."""
    jobs, ends = problem.jobs, dict[str, Exact]()
    for operation, finish in zip(schedule.operations, problem.finishes(schedule)):
        ends[jobs[operation]] = max(finish, ends.get(jobs[operation], 0))
    firsts = sorted(zip(problem.step_numbers, jobs, problem.releases), key=lambda each: -each[0])
    releases = {job: release for _, job, release in firsts}
    return [end - releases[job] for job, end in ends.items()]


def late_jobs(problem: Problem, schedule: Schedule) -> dict[str, Exact]:
    """Each late job with its worst delay in ticks."""
    delays: dict[str, Exact] = {}
    for operation, end, (_, due) in zip(schedule.operations, schedule.ends, problem.targets(schedule)):
        if due is not None and end > due:
            job = problem.jobs[operation]
            delays[job] = max(delays.get(job, 0), end - due)
    return delays
