"""Mends a plan that was edited by hand: the edited rows stay, and as little else moves as can be."""

from collections.abc import Set
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.job_shop.ticks import refined
from xlsched.model.measures import late_jobs
from xlsched.model.numbers import Exact, apart, ratio
from xlsched.model.outcome import Sheet
from xlsched.model.replanning.changes import first_rows
from xlsched.model.replanning.review import Changes
from xlsched.model.schedule import Remark, Schedule, Solution
from xlsched.replanning import shops
from xlsched.replanning.comparing import compare
from xlsched.replanning.matching import CELL_PRECISION, translated
from xlsched.solvers.job_shop.solving import replan


class Repair(NamedTuple):
    """The sheet's shop may have finer ticks than it had."""

    sheet: Sheet
    solution: Solution
    changes: Changes | None


def repair(sheet: Sheet, file: str, broken: Schedule, edited: Set[int], budget: Budget) -> Repair:
    """`edited` are rows of the schedule."""
    assert isinstance(sheet.problem, JobShop)
    starts = [_as_meant(sheet, sheet.problem, start) for start in broken.starts]
    shop = refined(sheet.problem, starts)
    broken, sheet = (
        translated(replace(broken, starts=starts), sheet.problem, shop),
        replace(sheet, problem=shop),
    )
    assert broken.machines
    pinned = {}
    for index, row in first_rows(broken).items():
        own, start = shop.operations[index], round(broken.starts[row])
        if row not in edited:
            continue
        if (
            not shops.mode_on(own, broken.machines[row])
            or own.fixed_start not in (None, start)
            or (start < 0 and not own.is_running)
        ):
            text = shop.fault(index, "cannot stay where it was put, whatever else moves.", "").text
            return Repair(
                sheet,
                Solution("infeasible", remarks=[Remark("error", text, "Correct its row.", index)]),
                None,
            )
        crews = (crews[row] if crews else () for crews in (broken.operators, broken.tools))
        pinned[index] = (
            own if own.pieces > 1 else shops.bound_to(own, broken.machines[row], *crews)
        )._replace(fixed_start=start)
    solution = replan.repaired(shops.with_operations(shop, pinned), broken, budget)
    if solution.schedule is None:
        return Repair(sheet, replace(solution, remarks=[_of_edits(each) for each in solution.remarks]), None)
    return Repair(
        sheet, solution, compare(sheet, file, broken, solution.schedule, late_jobs(shop, broken), {})
    )


def _as_meant(sheet: Sheet, shop: JobShop, start: Exact) -> Exact:
    """A cell holds a time only roughly. It means a whole tick, or else a whole second or four decimals."""
    finest = ratio(shop.scale, sheet.clock.unit if sheet.clock else 10_000)
    is_whole = apart(start, round(start)) <= finest * CELL_PRECISION
    return round(start) if is_whole else ratio(round(start / finest) * finest, 1)


def _of_edits(remark: Remark) -> Remark:
    """To the solver, an edited row is a fixed start."""
    return replace(remark, text=f"The edited rows count as fixed starts. {remark.text}", column="Job")
