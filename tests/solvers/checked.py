"""Every solver faces the same judge: the model's own check."""

import pytest

from xlsched import solvers
from xlsched.model.budget import Budget
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.objective.valuation import Valuer
from xlsched.solvers.job_shop.search.construct.rules import Rules


def solved(problem, seconds=20.0, **budget):
    solution = solvers.solve(problem, Budget(seconds, **budget))
    if solution.schedule:
        assert not any("own lower bound" in remark.text for remark in solution.remarks)
        assert problem.violations(solution.schedule) == []
        assert list(solution.schedule.starts) == sorted(solution.schedule.starts)
        score = problem.score(solution.schedule)
        is_rounded = isinstance(score, float) or isinstance(solution.objective, float)
        assert score == (pytest.approx(float(solution.objective)) if is_rounded else solution.objective)
        assert not problem.as_listed or problem.keeps_row_order(solution.schedule)
        assert problem.front_is_true(solution.front)
    return solution


def rules_are_feasible(problem):
    return all(problem.violations(schedule) == [] for _, schedule in solvers.rules(problem))


def valuer_and_drafts(problem):
    valuer = Valuer(Instance(problem), Budget(repeatable=True))
    return valuer, Rules(valuer, Budget(repeatable=True)).familiar()
