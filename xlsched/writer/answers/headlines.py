"""What a planner asks first: what is late, when all is done, where the bottleneck is, and what was ignored."""

from typing import Literal, NamedTuple

from xlsched.model.messages import listing
from xlsched.model.numbers import Exact
from xlsched.model.outcome import Outcome
from xlsched.model.problem import Problem, Usage
from xlsched.model.schedule import Schedule
from xlsched.writer import wording
from xlsched.writer.answers import why
from xlsched.writer.materials.wording import material_lines
from xlsched.writer.wording import tally_text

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
    lines = _findings(outcome)
    return (
        [Line("Read", tally_text(outcome.sheet).removeprefix("Read ")), *lines]
        if lines and outcome.sheet.tally
        else lines
    )


def in_brief(outcome: Outcome) -> str:
    return " ".join(f"{line.label}: {line.text}" for line in _findings(outcome))


def _findings(outcome: Outcome) -> list[Line]:
    problem, schedule = outcome.sheet.problem, outcome.solution.schedule
    if not (problem and schedule) or outcome.solution.objective is None:
        return []
    lines = [_lateness(outcome, problem), Line("All done", _done(outcome, schedule), "strong")]
    if components := [job for job in outcome.late_jobs if job not in outcome.customers]:
        lines.insert(
            1,
            Line(
                "Late work orders",
                f"{len(components):,}: {listing(components, most=MOST_NAMED + 1)}.",
                "caution",
            ),
        )
    lines += [
        Line(label, text, "caution" if is_pressing else "plain")
        for label, text, is_pressing in material_lines(outcome)
    ]
    if held := outcome.sheet.held_jobs:
        text = f"Work of {listing(held, most=MOST_NAMED + 1)}."
        lines.append(Line("On hold", text, "caution", "It is not in the plan, nor in the two lines above."))
    if len(outcome.usage) > 1 and outcome.usage[0].busy:
        lines.append(_bottleneck(outcome.usage))
    if ignored := list(dict.fromkeys(outcome.sheet.ignored)):
        lines.append(Line("Ignored", f"{listing(ignored)}, as you chose."))
    return lines


def _lateness(outcome: Outcome, problem: Problem) -> Line:
    count = len(outcome.customers)
    late = {job: delay for job, delay in outcome.late_jobs.items() if job in outcome.customers}
    if not outcome.has_dues:
        return Line("Late orders", "None has a due date.")
    if not late:
        return Line("Late orders", f"None of {count:,}.", "good")
    orders = outcome.answers.orders if outcome.answers else ()
    targets = {order.job: order.target for order in orders if order.target}
    if targets:
        late = {job: targets[job].elapsed_late_by for job in late}
    worst = max(late, key=late.__getitem__)
    longest, total = (_delay(outcome, problem, ticks) for ticks in (late[worst], sum(late.values())))
    if len(late) == 1:
        text, more = f"1 of {count:,}: {worst}, by {longest}.", ""
    else:
        text, more = (
            f"{len(late):,} of {count:,}, by {total} in all.",
            f"The latest is {worst}, by {longest}.",
        )
    if hopeless := [job for job, target in targets.items() if target.soonest is not None]:
        more += f" {listing(hopeless, most=MOST_NAMED + 1)} would be late even in an empty shop."
    return Line("Late orders", text, "bad", more.strip())


def _delay(outcome: Outcome, problem: Problem, ticks: Exact) -> str:
    """A job shop's orders are late by elapsed time."""
    if outcome.answers:
        return why.delay_text(outcome.sheet, ticks)
    return wording.with_unit(outcome.sheet, wording.figure(problem.in_units(ticks)))


def _done(outcome: Outcome, schedule: Schedule) -> str:
    sheet = outcome.sheet
    last = max(order.end for order in outcome.answers.orders) if outcome.answers else max(schedule.ends)
    text = wording.in_words(why.moment(sheet, last))
    if sheet.clock:
        return f"{text}."
    return f"After {wording.with_unit(sheet, text)}." if sheet.unit else f"At time {text}."


def _bottleneck(usage: list[Usage]) -> Line:
    first, *others = usage
    following = listing(f"{each.name} ({100 * each.share:.0f} %)" for each in others[: MOST_NAMED - 1])
    more = f"It is busy for {100 * first.share:.0f} % of its open time. Next: {following}."
    return Line("Bottleneck", f"{first.name}.", more=more)
