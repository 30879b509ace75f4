"""How results are put into words and figures, for the workbook and the terminal alike."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from xlsched.model.calendar import OutOfReachError
from xlsched.model.job_shop import COMPLETIONS
from xlsched.model.messages import counted, listing
from xlsched.model.numbers import Value, plain, show
from xlsched.model.outcome import Outcome, Sheet
from xlsched.model.problem import Detail
from xlsched.model.schedule import Schedule, Score, Solution
from xlsched.model.trade_off import TradeOff
from xlsched.writer.page import Column

Shown = int | float | datetime | None
SUMS_OF_TIME = ("weighted tardiness", *COMPLETIONS)


def shown(sheet: Sheet, detail: Detail) -> Sequence[Shown]:
    """A column's values as cells hold them: in the sheet's unit, or as dates."""
    assert sheet.problem
    scale = 1 if detail.form == "number" else sheet.problem.scale
    if sheet.clock and detail.form in ("moment", "deadline"):
        dates = {
            value: _date(sheet, value, detail.form == "deadline")
            for value in set(detail.values)
            if value is not None
        }
        return [None if value is None else dates[value] for value in detail.values]
    return [
        value if value is None or (scale == 1 and type(value) is int) else plain(value, scale)
        for value in detail.values
    ]


def _date(sheet: Sheet, value: Value, ending: bool) -> Shown:
    assert sheet.problem
    try:
        return sheet.date_of(value, ending=ending)
    except OutOfReachError:
        return plain(value, sheet.problem.scale)


def spans(sheet: Sheet, schedule: Schedule) -> tuple[Sequence[Shown], Sequence[Shown]]:
    if sheet.clock:
        return sheet.dates_of(schedule)
    return shown(sheet, Detail("", "moment", schedule.starts)), shown(
        sheet, Detail("", "moment", schedule.ends)
    )


def due_column(header: str, dues: Sequence[Shown], day_format: str) -> Column:
    """A due date at midnight is shown as the day that it ends, which is how it was typed."""
    days = [
        due.date() - timedelta(1)
        if isinstance(due, datetime) and due.time() == time() and due.year > 1900
        else due
        for due in dues
    ]
    kinds = {type(each) for each in days if each is not None}
    if date not in kinds:
        return Column(header, dues)
    return Column(header, days, day_format if kinds == {date} else "General")


def in_words(value: Shown) -> str:
    return f"{value:%a %Y-%m-%d %H:%M}" if isinstance(value, datetime) else figure(value or 0)


def figure(value: Value) -> str:
    whole, mark, part = show(value).partition(".")
    return f"{int(whole):,}{mark}{part}" if whole.lstrip("-").isdigit() and whole != "-0" else show(value)


def which_time(sheet: Sheet, *, is_work: bool = False) -> str:
    """The word before a unit, where working time and elapsed time differ. Work itself is always working time."""
    if sheet.clock and sheet.clock.is_elapsed:
        return "working " if is_work else "elapsed "
    return "working " if sheet.clock and sheet.clock.hours else ""


def with_unit(sheet: Sheet, text: str, *, weighted: bool = False, is_work: bool = False) -> str:
    sort = "weighted " * weighted + which_time(sheet, is_work=is_work)
    return f"{text} {sort}{sheet.unit.removesuffix('s' * (text == '1'))}" if sheet.unit else text


def in_brackets(sheet: Sheet, *, is_work: bool = False) -> str:
    """The unit, to follow a header."""
    return f" ({which_time(sheet, is_work=is_work)}{sheet.unit})" if sheet.unit else ""


def unit_of_cells(sheet: Sheet, *, is_work: bool = False) -> str | None:
    """For a number format. Work is plainly working time; of any other length it says which time counts."""
    which = "" if is_work else which_time(sheet)
    return f"{sheet.unit} elapsed" if which == "elapsed " else sheet.unit and f"{which}{sheet.unit}"


def clock_text(sheet: Sheet) -> str | None:
    if sheet.clock and sheet.clock.is_elapsed:
        return (
            "The result, lateness and waits count elapsed time from the Start, with nights and weekends. "
            "Set-ups, runs and idle time count working time."
        )
    return (
        "The result and Late by count working time. Days late, and an order's hours, are elapsed time."
        if sheet.clock and sheet.clock.hours
        else None
    )


def score_text(sheet: Sheet, score: Score) -> str:
    if isinstance(score, tuple):
        return " / ".join(map(figure, score))
    if sheet.problem and sheet.problem.goal in SUMS_OF_TIME:
        return with_unit(sheet, figure(score), weighted=sheet.problem.goal.startswith("weighted"))
    return with_unit(sheet, figure(score)) if sheet.problem and sheet.problem.score_is_time else figure(score)


def fact_text(sheet: Sheet, fact: Detail) -> str:
    text = " to ".join(map(in_words, shown(sheet, fact)))
    return with_unit(sheet, text, is_work=fact.form == "work") if fact.form in ("duration", "work") else text


def percent(share: float) -> str:
    return (
        f"{100 * share:,.0f} %"
        if share >= 0.1
        else f"{100 * share:.1f} %"
        if share >= 0.001
        else f"{100 * share:.1g} %"
    )


def fill(size: int, capacity: int) -> float:
    """In whole per cent, but 100 only if nothing is free."""
    return min(round(size / capacity, 2), 1 if size >= capacity else 0.99)


WIDEST_GAP = 1.0
"""A wider one says more of the bound than of the plan, so the bound is given as a value alone."""


def shown_gap(solution: Solution) -> float | None:
    return solution.gap if (solution.gap or 0) <= WIDEST_GAP else None


def gap_text(share: float) -> str:
    """Rounded up, because it is a promise."""
    digits = 1 if share >= 0.001 else 3
    return f"{-(-share * 100 * 10**digits // 1) / 10**digits:,.{digits}f} %"


def _ignoring(outcome: Outcome, most: int) -> str:
    """A verdict holds only for the problem as it was read."""
    names = list(dict.fromkeys(outcome.sheet.ignored))
    return f", ignoring {listing(names, most=most)}" if names and outcome.solution.schedule else ""


def status_text(outcome: Outcome) -> str:
    """In a few words."""
    return _status(outcome) + _ignoring(outcome, 4)


def _status(outcome: Outcome) -> str:
    solution, problem = outcome.solution, outcome.sheet.problem
    if problem and not problem.size:
        return "Nothing left to plan"
    if solution.schedule and solution.status == "infeasible":
        return "Edited plan with clashes"
    if solution.schedule is None or problem is None:
        return "Impossible" if solution.status == "infeasible" else "Not solved"
    is_front = isinstance(problem, TradeOff) and not (problem.in_order or problem.as_listed)
    if solution.status == "optimal":
        return (
            "Optimal for your order"
            if problem.as_listed
            else "Complete front"
            if is_front
            else "Proven optimal"
        )
    if solution.gap is None:
        return "Front may be incomplete" if is_front else "Feasible, not proven best"
    if solution.gap > WIDEST_GAP:
        return "Not proven best; see the bound"
    return f"Within {gap_text(solution.gap)} of the best"


def verdict(outcome: Outcome) -> str:
    """How good the plan is, in full sentences."""
    text, ignoring = _verdict(outcome), _ignoring(outcome, 12)
    if ignoring and outcome.solution.status == "optimal":
        # Within the claim itself, so that the claim cannot be quoted without it.
        claim, mark, rest = re.split(r"([:.])", text, maxsplit=1)
        return f"{claim}{ignoring}{mark}{rest}"
    return f"{text} It was made{ignoring.removeprefix(',')}." if ignoring else text


def _verdict(outcome: Outcome) -> str:
    sheet, solution, problem = outcome.sheet, outcome.solution, outcome.sheet.problem
    if problem and not problem.size:
        return "All work is done, on hold or cancelled."
    if solution.schedule and solution.status == "infeasible":
        return "This plan was edited by hand, and cannot be carried out. The plan sheet marks its clashes."
    if outcome.previous is not None and solution.schedule:
        return f"This plan was edited by hand, and keeps every rule. Before, it had {score_text(sheet, outcome.previous)}."
    if solution.schedule is None or problem is None:
        return (
            "No plan can keep all the hard limits."
            if solution.status == "infeasible"
            else "There is no plan."
        )
    more = "Method: auto may do better." if problem.classic else "A higher Time limit may improve it."
    more = "Clear Rule to search for a better one." if solution.method else more
    if isinstance(problem, TradeOff) and not (problem.in_order or problem.as_listed):
        points = counted(len(solution.front), "efficient point")
        if solution.status == "optimal":
            return (
                f"Proven complete: {points}. From any of them, one criterion can gain only if another loses."
            )
        return f"{points} found, but the front may be incomplete: others may exist, or beat these. {more}"
    if solution.status == "optimal":
        return (
            "Proven best for the order that you listed."
            if problem.as_listed
            else "Proven best: no plan can do better."
        )
    if solution.bound is None or not isinstance(solution.objective, Value):
        return f"The plan keeps every rule, but is not proven best. {more}"
    bound = score_text(sheet, solution.bound)
    if (solution.gap or 0) > WIDEST_GAP:
        return f"Not proven best: no plan can cost less than {bound}, but the best may well cost more. {more}"
    distance = score_text(sheet, solution.objective - solution.bound) + (
        f" ({gap_text(solution.gap)})" if solution.gap else ""
    )
    return f"Not proven best, but at most {distance} from it: no plan can be below {bound}. {more}"


def result_text(outcome: Outcome) -> str:
    sheet, problem, objective = outcome.sheet, outcome.sheet.problem, outcome.solution.objective
    assert problem and objective is not None
    if isinstance(problem, TradeOff) and isinstance(objective, tuple):
        text = listing(
            f"{criterion.name} {figure(value)}" for criterion, value in zip(problem.criteria, objective)
        )
    else:
        text = f"{problem.goal}: {score_text(sheet, objective)}"
    return f"{text[0].upper()}{text[1:]}."
