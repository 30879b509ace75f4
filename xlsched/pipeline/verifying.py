"""No plan is shown before the model's own check has passed it."""

import math
from dataclasses import replace

from xlsched.model.numbers import Value
from xlsched.model.problem import Problem
from xlsched.model.schedule import Remark, Score, Solution

A_FAULT = "This is a fault in xlsched, not in your book. Please report it, with the book."


def verified(problem: Problem, solution: Solution) -> Solution:
    """A schedule that fails the model's own check is never shown as a plan."""
    schedule = solution.schedule
    if schedule is None:
        return solution
    faults = [remark.text for remark in problem.violations(schedule)[:3]]
    score = None if faults else problem.score(schedule)
    if score is not None and not _agree(score, solution.objective):
        faults.append(f"Its objective is {score}, not {solution.objective}.")
    elif (
        isinstance(score, Value)
        and solution.bound is not None
        and solution.bound > score
        and not _agree(score, solution.bound)
    ):
        faults.append("It beats its own lower bound.")
    if problem.as_listed and not problem.keeps_row_order(schedule):
        faults.append("It does not keep the order as listed.")
    if not problem.front_is_true(solution.front):
        faults.append("A point of its front does not have the values claimed.")
    if faults:
        return Solution(
            "error",
            remarks=[
                Remark("error", f"The plan failed its check, and is not shown. {' '.join(faults)}", A_FAULT)
            ],
        )
    bound = score if solution.status == "optimal" and isinstance(score, Value) else solution.bound
    return replace(
        solution, objective=score, bound=bound, remarks=[*solution.remarks, *problem.notes(schedule)]
    )


def _agree(score: Score, claim: Score | None) -> bool:
    """Exactly, unless a cost is not linear."""
    is_rounded = isinstance(score, float) or isinstance(claim, float)
    if is_rounded and isinstance(score, Value) and isinstance(claim, Value):
        return math.isclose(score, claim, rel_tol=1e-6, abs_tol=1e-9)
    return score == claim
