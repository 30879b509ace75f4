"""What a problem's rows came to, so that a misreading is seen at a glance."""

from collections import Counter

from xlsched.model.job_shop import JobShop
from xlsched.model.job_shop.demands import without_demands
from xlsched.model.numbers import ratio
from xlsched.model.outcome import Tally
from xlsched.reader.build.problem import Built
from xlsched.reader.mapping import Layout, ProblemMap


def tally_of(mapping: ProblemMap, built: Built) -> Tally | None:
    problem, jobs = built.sheet.problem, built.jobs
    if problem is None or jobs is None or mapping.work is None:
        return None
    size = problem.size
    problem = without_demands(problem) if isinstance(problem, JobShop) else problem
    table = mapping.work.table
    others = Counter({**table.passed}) + Counter({**jobs.passed})
    if (
        mapping.work.layout is Layout.LIST
        and not built.sheet.materials
        and not jobs.has_any("Route")
        and jobs.size == table.size - sum(jobs.passed.values())
    ):
        others["alternatives"] = max(0, jobs.size - problem.size) if "Routings" not in built.sides else 0
    agenda = built.sheet.agenda
    states = Counter(said.state for said in agenda.said.values()) if agenda else Counter()
    stopped = {state: states[state] for state in ("done", "on hold", "cancelled") if states[state]}
    return Tally(
        rows=table.size + sum(table.passed.values()),
        steps=problem.size,
        orders=len(set(problem.jobs)),
        machines=len(problem.machine_names),
        work=ratio(sum(problem.times), problem.scale),
        other_rows=+others,
        stopped_steps=stopped,
        demands=size - problem.size,
    )
