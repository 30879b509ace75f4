"""What a planner asks first: what is late, when all is done, where the bottleneck is, and what was ignored."""

from typing import Literal, NamedTuple

from xlsched.model.measures import late_jobs
from xlsched.model.messages import listing
from xlsched.model.numbers import Exact
from xlsched.model.outcome import Outcome
from xlsched.model.problem import Problem, Usage
from xlsched.model.schedule import Schedule
from xlsched.writer import wording
from xlsched.writer.answers import why

Tone = Literal["plain", "strong", "good", "bad", "caution"]
MOST_NAMED = 3


class Line(NamedTuple):
    label: str
    text: str
    tone: Tone = "plain"
    more: str = ""
    """Further sentences, which a brief form leaves out."""


def headlines(outcome: Outcome) -> list[Line]:
    """None without a whole plan."""
    sheet, problem, schedule = outcome.sheet, outcome.sheet.problem, outcome.solution.schedule
    if not (problem and schedule) or outcome.solution.objective is None:
        return []
    lines = [_lateness(outcome, problem, schedule), Line("All done", _done(outcome, schedule), "strong")]
    usage = problem.usage(schedule)
    if len(usage) > 1 and any(each.busy for each in usage):
        lines.append(_bottleneck(usage))
    if ignored := list(dict.fromkeys(sheet.ignored)):
        return [
            *lines,
            Line("Ignored", f"{listing(ignored)}.", "caution", "The plan may break what that asks for."),
        ]
    return [*lines, Line("Ignored", "Nothing that looks like a limit.")]


def in_brief(outcome: Outcome) -> str:
    lines = [line for line in headlines(outcome) if line.label != "Ignored" or line.tone == "caution"]
    return " ".join(f"{line.label}: {line.text}" for line in lines)


def _lateness(outcome: Outcome, problem: Problem, schedule: Schedule) -> Line:
    sheet, count = outcome.sheet, len(set(problem.jobs))
    if all(due is None for _, due in problem.targets(schedule)):
        return Line("Late orders", "None has a due date.")
    targets = (
        {order.job: order.target for order in outcome.answers.orders if order.target}
        if outcome.answers
        else {}
    )
    late: dict[str, Exact] = late_jobs(problem, schedule)
    if not late:
        return Line("Late orders", f"None of {count:,}.", "good")
    if targets:
        late = {job: targets[job].elapsed_late_by for job in late}

    def length(ticks: Exact) -> str:
        if targets:
            return why.delay_text(sheet, ticks)
        return wording.with_unit(sheet, wording.figure(problem.in_units(ticks)))

    worst = max(late, key=late.__getitem__)
    text, more = f"1 of {count:,}: {worst}, by {length(late[worst])}.", ""
    if len(late) > 1:
        text = f"{len(late):,} of {count:,}, by {length(sum(late.values()))} in all."
        more = f"The latest is {worst}, by {length(late[worst])}."
    if hopeless := [job for job, target in targets.items() if target.soonest is not None]:
        more += f" {listing(hopeless, most=MOST_NAMED + 1)} would be late even in an empty shop."
    return Line("Late orders", text, "bad", more.strip())


def _done(outcome: Outcome, schedule: Schedule) -> str:
    sheet = outcome.sheet
    last = max(order.end for order in outcome.answers.orders) if outcome.answers else max(schedule.ends)
    text = wording.in_words(why.moment(sheet, last))
    return (
        f"{text}."
        if sheet.clock
        else f"{'After' if sheet.unit else 'At time'} {wording.with_unit(sheet, text)}."
    )


def _bottleneck(usage: list[Usage]) -> Line:
    def share(each: Usage) -> float:
        return float(each.busy / (each.available or 1))

    first, *others = sorted(usage, key=share, reverse=True)
    following = listing(f"{each.name} ({100 * share(each):.0f} %)" for each in others[: MOST_NAMED - 1])
    more = f"It is busy for {100 * share(first):.0f} % of its open time. Next: {following}."
    return Line("Bottleneck", f"{first.name}.", more=more)
