"""How times and scores are put into words and figures, for the workbook and the terminal alike."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from xlsched.model.calendar import OutOfReachError
from xlsched.model.job_shop import COMPLETIONS
from xlsched.model.messages import counted, listing
from xlsched.model.numbers import Value, plain, show
from xlsched.model.outcome import Outcome, Sheet
from xlsched.model.problem import Detail, Problem
from xlsched.model.schedule import Schedule, Score
from xlsched.model.trade_off import TradeOff
from xlsched.writer.formats import Column

Shown = int | float | datetime | None
MANY_HOURS = 10
SUMS_OF_TIME = ("weighted tardiness", *COMPLETIONS, "change-overs", "lead time", "earliness")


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


def is_scored_in_time(problem: Problem) -> bool:
    """Its objective is a time, or a sum of times."""
    return problem.score_is_time or problem.goal in SUMS_OF_TIME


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
    if share >= 0.1:
        return f"{100 * share:,.0f} %"
    return f"{100 * share:.1f} %" if share >= 0.001 else f"{100 * share:.1g} %"


def fill(size: int, capacity: int) -> float:
    """In whole per cent, but 100 only if nothing is free."""
    return min(round(size / capacity, 2), 1 if size >= capacity else 0.99)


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


def tally_text(sheet: Sheet) -> str:
    """What the rows came to."""
    tally = sheet.tally
    if tally is None:
        return ""
    work = f"{figure(tally.work)} {sheet.unit or 'time units'}"
    in_an_hour = {"seconds": 3600, "minutes": 60}.get(sheet.unit or "")
    if in_an_hour and tally.work > MANY_HOURS * in_an_hour:
        work = f"{round(tally.work / in_an_hour):,} hours"
    steps = f"{counted(tally.steps, 'step')} of {counted(tally.orders, 'order')}"
    demands = f"{counted(tally.demands, 'demand')} and " * bool(tally.demands)
    text = f"Read {counted(tally.rows, 'row')} as {demands}{steps} on {counted(tally.machines, 'machine')}: {work} of work."
    for label, counts in (
        ("Rows that are no further step", tally.other_rows),
        ("Steps not to be planned", tally.stopped_steps),
    ):
        if counts:
            text += f" {label}: {listing(f'{count:,} {reason}' for reason, count in counts.items())}."
    return text
