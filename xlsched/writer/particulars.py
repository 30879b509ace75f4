"""What was solved and how well, in sentences: for the Summary and the web page alike."""

from collections.abc import Iterator

from xlsched.model.job_shop import JobShop
from xlsched.model.measures import ROW_ORDER, late_jobs
from xlsched.model.messages import counted, listing
from xlsched.model.numbers import Value, apart
from xlsched.model.outcome import Outcome, Sheet
from xlsched.model.problem import Problem
from xlsched.model.schedule import Schedule
from xlsched.model.trade_off import TradeOff
from xlsched.writer import wording
from xlsched.writer.answers.headlines import Line
from xlsched.writer.replanning import summary_lines
from xlsched.writer.verdict import verdict


def particulars(outcome: Outcome) -> list[Line]:
    sheet, problem, schedule = outcome.sheet, outcome.sheet.problem, outcome.solution.schedule
    lines = [Line("Status", verdict(outcome))]
    if problem and schedule and outcome.solution.objective is not None:
        lines = list(_of_plan(outcome, problem, schedule))
    assumed = [
        each
        for each in sheet.readings
        if each.source.startswith(("assumed", "default,")) and each.subject != each.understood
    ]
    if assumed:
        lines.append(
            Line("Assumed", "; ".join(f"{each.subject}: {each.understood}" for each in assumed) + ".")
        )
    if sheet.unused:
        lines.append(Line("Not used", f"{sheet.unused[0].upper()}{sheet.unused[1:]}."))
    return lines


def _of_plan(outcome: Outcome, problem: Problem, schedule: Schedule) -> Iterator[Line]:
    sheet = outcome.sheet
    yield Line("Goal", f"Make as small as possible: {problem.meaning}.")
    yield Line("Result", wording.result_text(outcome), "strong")
    if outcome.solution.method:
        yield Line("Method", f"{outcome.solution.method}.")
    yield Line("How good is it?", verdict(outcome))
    if isinstance(problem, JobShop):
        yield from _further_goals(outcome, problem, schedule)
        yield from _fewer_late_orders(outcome, problem, schedule)
    yield from (Line(label, text) for label, text in (*summary_lines(outcome), *_gain(outcome)))
    yield Line("The work runs", _span(sheet, problem, schedule))
    yield from (Line(fact.header, wording.fact_text(sheet, fact)) for fact in problem.facts(schedule))
    if isinstance(problem, JobShop) and (bounds := outcome.solution.bounds):
        named = (f"{name} {wording.figure(value)}" for name, value in bounds.items() if value is not None)
        yield Line("The paper's lower bounds", f"{listing(named)}.")
    if clock := wording.clock_text(sheet):
        yield Line("Which time counts", clock)


def _further_goals(outcome: Outcome, shop: JobShop, schedule: Schedule) -> Iterator[Line]:
    """A rule's plan and a classic method's are shown as the textbook has them, with no goal after."""
    for goal in () if outcome.solution.method else shop.further_goals:
        value = wording.figure(shop.value_of(goal, schedule))
        if goal != "late jobs" and not goal.endswith("penalty"):
            value = wording.with_unit(outcome.sheet, value, weighted=goal.startswith("weighted"))
        proof = (
            ", proven the least that the goals above allow" if goal in outcome.solution.proven_goals else ""
        )
        yield Line(f"Then {goal}", f"{value}{proof}.")


def _fewer_late_orders(outcome: Outcome, shop: JobShop, schedule: Schedule) -> Iterator[Line]:
    """An objective that nobody chose may spread the delay over many orders."""
    readings = outcome.sheet.readings
    is_assumed = any(each.subject == "Objective" and each.source.startswith("default") for each in readings)
    fewest = min(outcome.comparisons, key=lambda each: each.late_jobs, default=None)
    if is_assumed and fewest and 2 * fewest.late_jobs < (ours := len(late_jobs(shop, schedule))):
        text = f"{fewest.rule} has {counted(fewest.late_jobs, 'late order')}, where this plan has {ours:,}."
        yield Line("Fewer late orders", f"{text} If their number matters most, set Objective to late jobs.")


def _span(sheet: Sheet, problem: Problem, schedule: Schedule) -> str:
    first = min(start - setup for start, setup in zip(schedule.starts, problem.setups_of(schedule)))
    last = max(schedule.ends)
    if sheet.clock:
        return f"from {wording.in_words(sheet.date_of(first))} to {wording.in_words(sheet.date_of(last, ending=True))}"
    since, to = (wording.figure(problem.in_units(time)) for time in (first, last))
    return wording.with_unit(sheet, f"from {since} to {to}")


def _difference(sheet: Sheet, theirs: Value, ours: Value) -> str:
    if apart(theirs, ours) <= 1e-9 * apart(ours):
        return "the same"
    share = f" ({wording.percent(float(apart(theirs, ours) / theirs))})" if theirs > 0 and ours >= 0 else ""
    return f"{wording.score_text(sheet, apart(theirs, ours))} {'less' if ours < theirs else 'more'}{share}"


def _gain(outcome: Outcome) -> list[tuple[str, str]]:
    sheet, problem, ours = outcome.sheet, outcome.sheet.problem, outcome.solution.objective
    theirs = next((each.score for each in outcome.comparisons if each.rule == ROW_ORDER), None)
    if isinstance(problem, TradeOff) and isinstance(ours, tuple) and isinstance(theirs, tuple):
        text = listing(
            f"{each.name} {_difference(sheet, *pair)}" for each, *pair in zip(problem.criteria, theirs, ours)
        )
    elif isinstance(ours, Value) and isinstance(theirs, Value):
        text = f"{_difference(sheet, theirs, ours)}; taking the rows in turn gives {wording.score_text(sheet, theirs)}"
    else:
        text = "taking the rows in turn breaks a hard deadline, a fixed start or another rule"
    return [("Against the sheet's row order", f"{text[0].upper()}{text[1:]}.")] if outcome.comparisons else []
