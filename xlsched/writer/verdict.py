"""How good a plan is, in a few words and in full sentences."""

from xlsched.model.messages import counted
from xlsched.model.numbers import Value
from xlsched.model.outcome import Outcome, Sheet
from xlsched.model.problem import Problem
from xlsched.model.schedule import Solution
from xlsched.model.trade_off import TradeOff
from xlsched.writer.wording import score_text

WIDEST_GAP = 1.0
"""A wider one says more of the bound than of the plan, so the bound is given as a value alone."""


def shown_gap(solution: Solution) -> float | None:
    return solution.gap if (solution.gap or 0) <= WIDEST_GAP else None


def gap_text(share: float) -> str:
    """Rounded up, because it is a promise."""
    digits = 1 if share >= 0.001 else 3
    return f"{-(-share * 100 * 10**digits // 1) / 10**digits:,.{digits}f} %"


def status_text(outcome: Outcome) -> str:
    """In a few words."""
    solution, problem = outcome.solution, outcome.sheet.problem
    if problem and not problem.size:
        return "Nothing left to plan"
    if solution.schedule and solution.status == "infeasible":
        return "Edited plan with clashes"
    if solution.schedule is None or problem is None:
        return "Impossible" if solution.status == "infeasible" else "Not solved"
    if _is_front(problem):
        return "Complete front" if solution.status == "optimal" else "Front may be incomplete"
    if solution.status == "optimal":
        return "Optimal for your order" if problem.as_listed else "Proven optimal"
    if solution.gap is None:
        return "Feasible, not proven best"
    if solution.gap > WIDEST_GAP:
        return "Not proven best; see the bound"
    return f"Within {gap_text(solution.gap)} of the best"


def verdict(outcome: Outcome) -> str:
    """How good the plan is, in full sentences."""
    sheet, solution, problem = outcome.sheet, outcome.solution, outcome.sheet.problem
    if problem and not problem.size:
        return "All work is done, on hold or cancelled."
    if solution.schedule and solution.status == "infeasible":
        return "This plan was edited by hand, and cannot be carried out. The plan sheet marks its clashes."
    if outcome.previous is not None and solution.schedule:
        return f"This plan was edited by hand, and keeps every rule. Before, it had {score_text(sheet, outcome.previous)}."
    if solution.schedule and problem:
        return _of_front(solution, problem) if _is_front(problem) else _of_plan(sheet, solution, problem)
    return "No plan can keep all the hard limits." if solution.status == "infeasible" else "There is no plan."


def _is_front(problem: Problem) -> bool:
    return isinstance(problem, TradeOff) and not (problem.in_order or problem.as_listed)


def _of_front(solution: Solution, problem: Problem) -> str:
    points = counted(len(solution.front), "efficient point")
    if solution.status == "optimal":
        return f"Proven complete: {points}. From any of them, one criterion can gain only if another loses."
    advice = _advice(solution, problem)
    return f"{points} found, but the front may be incomplete: others may exist, or beat these. {advice}"


def _of_plan(sheet: Sheet, solution: Solution, problem: Problem) -> str:
    if solution.status == "optimal" and problem.as_listed:
        return "Proven best for the order that you listed."
    if solution.status == "optimal" and sheet.materials:
        return "Proven best for these orders and purchases, whoever gets which piece."
    if solution.status == "optimal":
        return "Proven best: no plan can do better."
    advice = _advice(solution, problem)
    if sheet.materials:
        advice = f"That is for these orders and purchases. {advice}"
    if solution.bound is None or not isinstance(solution.objective, Value):
        return f"The plan keeps every rule, but is not proven best. {advice}"
    bound = score_text(sheet, solution.bound)
    if (solution.gap or 0) > WIDEST_GAP:
        return (
            f"Not proven best: no plan can cost less than {bound}, but the best may well cost more. {advice}"
        )
    distance = score_text(sheet, solution.objective - solution.bound)
    if solution.gap:
        distance += f" ({gap_text(solution.gap)})"
    return f"Not proven best, but at most {distance} from it: no plan can be below {bound}. {advice}"


def _advice(solution: Solution, problem: Problem) -> str:
    if solution.method:
        return "Clear Rule to search for a better one."
    return "Method: auto may do better." if problem.classic else "A higher Time limit may improve it."
