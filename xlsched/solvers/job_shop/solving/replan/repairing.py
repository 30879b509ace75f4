"""Makes a plan feasible by moving as few of its steps as the search can."""

import math
from dataclasses import replace

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.schedule import Schedule, Solution
from xlsched.solvers.job_shop.exact.explain.evident import evident
from xlsched.solvers.job_shop.objective.valuation import Plan
from xlsched.solvers.job_shop.search.anchor import Anchor
from xlsched.solvers.job_shop.search.construct.sliding import Slider
from xlsched.solvers.job_shop.solving.replan.replanner import Replanner
from xlsched.solvers.job_shop.solving.replan.resuming import solve_from
from xlsched.solvers.job_shop.solving.replan.steadying import former_table, steady_drafts
from xlsched.solvers.job_shop.timetable.draft import Draft


def repaired(problem: JobShop, broken: Schedule, budget: Budget) -> Solution:
    """The steps that must stay are pinned in the problem. The solution has no bound."""
    shop = Replanner(problem, budget)
    if remarks := evident(shop.instance, shop.valuer.unstaffed, budget):
        return Solution("infeasible", remarks=remarks)
    draft, rows = shop.following(broken)
    holds = list(shop.instance.releases)
    for task in rows.keys() - shop.instance.pins.keys():
        holds[task] = max(holds[task], round(broken.starts[rows[task]]))
    slider = Slider(shop.valuer.timer, draft, {}, holds)
    timetable = slider.run(budget)
    holds = list(slider.earliest)
    for task, (start, cause) in enumerate(zip(timetable.starts, timetable.causes)):
        # A step that is in a pinned one's way must move in any case, and may as well move forward.
        if start > holds[task] and (cause in shop.instance.pins or cause >= shop.instance.size):
            holds[task] = shop.instance.releases[task]
    slid = _timed(shop, slider.draft._replace(starts=timetable.starts))
    if slid.level == math.inf or (problem.as_listed and not problem.keeps_row_order(shop.schedule_of(slid))):
        with budget.limited(budget.remaining / 2):
            afresh = solve_from(shop, broken)
        if afresh.schedule is None:
            return afresh
        other, own_rows = shop.following(afresh.schedule)
        for task, row in own_rows.items():
            holds[task] = (
                holds[task] if afresh.schedule.starts[row] >= holds[task] else shop.instance.releases[task]
            )
        return _with_fewest_moves(shop, broken, draft, other, holds) or replace(
            afresh, status="feasible", bound=None
        )
    return _with_fewest_moves(shop, broken, draft, slider.draft, holds, slid) or Solution("error")


def _timed(shop: Replanner, draft: Draft) -> Plan:
    return shop.valuer.within(draft, shop.valuer.hard._replace(earliest=list(draft.starts)))


def _with_fewest_moves(
    shop: Replanner, broken: Schedule, former: Draft, start: Draft, holds: list[int], *known: Plan
) -> Solution | None:
    table = former_table(shop, broken)
    # Any cost is allowed. The limit only needs to be far enough for the cheaper of two plans to count.
    held = shop.schedule_of(_timed(shop, start._replace(starts=holds)))
    limit = 1e6 + 100 * abs(float(shop.level_of(shop.problem.score(held))))
    drafts = steady_drafts(shop, [start._replace(starts=holds)] * 2, Anchor(table, former, limit, holds))
    plans = [plan for plan in (*known, *(_timed(shop, draft) for draft in drafts)) if plan.level < math.inf]

    def moves(plan: Plan) -> int:
        pairs = zip(table[["is_counted", "start", "machine"]].tolist(), plan.starts, plan.draft.resources)
        return sum(
            is_counted and (old, machine) != (start, own) for (is_counted, old, machine), start, own in pairs
        )

    if not plans:
        return None
    schedule = shop.schedule_of(min(plans, key=lambda plan: (moves(plan), plan.level)))
    return Solution("feasible", schedule, shop.problem.score(schedule))
