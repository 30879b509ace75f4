"""Solves any job shop: evident conflicts, first plans, a bound, the search, timing and the further goals."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from xlsched.model.budget import Budget
from xlsched.model.measures import Rule
from xlsched.model.numbers import Value
from xlsched.model.schedule import NO_PLAN, Remark, Solution
from xlsched.solvers.job_shop.bounds.quick import lower_bound
from xlsched.solvers.job_shop.exact.explain import limits as conflicts
from xlsched.solvers.job_shop.exact.explain.evident import evident
from xlsched.solvers.job_shop.exact.explain.plain import circular_listing
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.objective.job_order import as_they_begin, job_order
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search.construct.classroom import Classroom
from xlsched.solvers.job_shop.search.construct.rules import Rules
from xlsched.solvers.job_shop.solving.goals import FurtherGoals
from xlsched.solvers.job_shop.solving.lanes import Search
from xlsched.solvers.job_shop.timetable.draft import Draft


def solve(
    valuer: Valuer,
    goals: FurtherGoals,
    budget: Budget,
    known: Plan | None = None,
    warmth: float = 1.0,
    bound: Value = -math.inf,
) -> Solution:
    instance, rules = valuer.instance, Rules(valuer, budget)
    if remarks := evident(instance, valuer.unstaffed, budget):
        return Solution("infeasible", remarks=remarks)
    is_listed = instance.has(Feature.ROW_ORDER)
    if is_listed:
        first = _listed_plan(valuer, rules, budget)
    elif known and known.level < math.inf and budget.spent(0.15):
        first = known
    else:
        first = first_plan(valuer, rules, budget)
    is_forced = instance.is_forced
    if is_forced and (remark := _against_listing(instance, rules, first)):
        return Solution("infeasible", remarks=[remark])
    if known and not is_forced and (first is None or known.rank <= first.rank):
        first = known
    search = Search(valuer, first, bound, budget, warmth=warmth if first is known else 1.0)
    named = _paper_bounds(instance, budget)
    _bound_and_search(search, goals, named.values(), is_forced=is_forced)
    if search.bound == math.inf:
        return Solution("infeasible", remarks=conflicts.explanation(valuer, budget))
    if search.best is None or search.level == math.inf:
        misses = conflicts.nearest_miss(instance, search.best) if search.best else []
        return replace(NO_PLAN, remarks=[*NO_PLAN.remarks, *misses])
    with budget.overtime(0.15):
        plan = valuer.retimed(search.best, budget)
    solution = goals.solution(plan, search.bound)
    return replace(solution, bounds=named, remarks=[*solution.remarks, *_notes(instance)])


def _against_listing(instance: Instance, rules: Rules, listed: Plan | None) -> Remark | None:
    """Why the row order gives no plan, where it leaves nothing to choose."""
    if listed is None:
        return circular_listing(instance, rules.listed_graph)
    if instance.problem.same_order and job_order(instance, listed.draft) is None:
        text = "As they are listed, the machines do not take the jobs in the Same order."
        return Remark("error", text, "Set Order to best.", None, "Same order")
    return None


def _bound_and_search(
    search: Search, goals: FurtherGoals, of_paper: Iterable[Value | None], *, is_forced: bool
) -> None:
    """An infinite bound proves that there is no plan. If the row order `is_forced`, only the timing is open."""
    valuer, budget, instance = search.valuer, search.budget, search.valuer.instance
    if search.level == math.inf and (is_forced or conflicts.has_no_plan(valuer, budget)):
        search.bound = math.inf
        return
    if is_forced and _timing_is_exact(instance) and not (instance.gains_by_waiting and budget.spent()):
        search.bound = search.level
        return
    bounds = [math.ceil(value * instance.problem.scale) for value in of_paper if value is not None]
    with budget.limited(budget.remaining / 10):
        search.bound = max([search.bound, lower_bound(valuer.relaxed, search.level, budget), *bounds])
    with budget.limited(goals.time_before()):
        search.run()


def _paper_bounds(instance: Instance, budget: Budget) -> dict[str, Value | None]:
    """Of a batch sheet's makespan."""
    if instance.problem.easier_batch is None:
        return {}
    batch = budget.load("xlsched.solvers.batch")
    with budget.limited(budget.remaining / 10):
        return dict(batch.paper_bounds(instance.problem.easier_batch, budget))


def _listed_plan(valuer: Valuer, rules: Rules, budget: Budget) -> Plan | None:
    draft = rules.row_order()
    return valuer.plan(draft, budget) if draft else None


def first_plan(valuer: Valuer, rules: Rules, budget: Budget) -> Plan:
    plans = []
    drafts = chain(rules.shrewd(), rules.familiar())
    for draft in _in_one_order(rules, drafts) if valuer.instance.problem.same_order else drafts:
        plans.append(valuer.plan(draft, Budget(0.0)))
        budget.charge(3e-5 * valuer.instance.size)
        if budget.spent(0.15):
            break
    return min(plans, key=lambda plan: plan.rank)


def _in_one_order(rules: Rules, drafts: Iterable[Draft]) -> Iterator[Draft]:
    """The best rule for a line; and of each other draft, the jobs in the order in which they begin."""
    classroom, instance = Classroom(rules), rules.instance
    yield classroom.draft(Rule.CDS if classroom.is_slow(Rule.NEH) else Rule.NEH)
    for draft in drafts:
        yield classroom.in_job_order(as_they_begin(instance, draft))
        # People and ovens are better used as the rule has it, if that keeps the order.
        yield from [draft] if instance.has(Feature.HELPERS | Feature.OVENS) else ()


def _timing_is_exact(instance: Instance) -> bool:
    """Whether the timing of given orders is the best. Downtime, pauses and concave costs leave choices open."""
    if not instance.gains_by_waiting:
        return True
    costs = {cost for task in instance.tasks for cost in (task.early_cost, task.late_cost)}
    is_convex = all(cost.is_linear or (not cost.function and cost.power > 1) for cost in costs)
    return is_convex and instance.is_simple and not instance.has(Feature.DOWNTIME)


def _notes(instance: Instance) -> list[Remark]:
    if instance.is_simple or not (instance.has_early_costs and instance.problem.has_penalties):
        return []
    step = instance.problem.length_text(1)
    return [Remark("note", f"Starts were sought in steps of {step}. The bound holds for such plans.")]
