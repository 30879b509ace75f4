"""An exercise gives its instructions in a sentence above the table, where they set nothing."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.job_shop import JobShop
from xlsched.model.messages import Message, quoted
from xlsched.model.outcome import Sheet
from xlsched.model.problem import Problem
from xlsched.reader.account.plan import OR_IGNORE, Unused
from xlsched.reader.findings import error
from xlsched.reader.tables.settings import FROM_NOW, THREE_FIELDS
from xlsched.reader.tables.table import Entry, Preamble
from xlsched.schema import words


class Instruction(NamedTuple):
    """A title that matches `pattern` asks for something, unless the sheet has the `setting` or `is_met`."""

    pattern: str
    remedy: str
    setting: str | None = None
    is_met: Callable[[Problem], bool] = lambda problem: False


def _has_choices(problem: Problem) -> bool:
    if not isinstance(problem, JobShop):
        return len(problem.machine_names) > 1
    return any(operation.has_choices for operation in problem.operations)


_NEGATION = re.compile(r"(?i)\b(no|not|non|cannot|never|without|forbidden)\b(?![ -]wait)|n['’]t\b")
SYMBOLS = {
    **dict.fromkeys("PQR", "parallel machines"),
    "O": "open shop",
    "nwt": "no-wait",
    **dict.fromkeys(("prmp", "pmtn"), "pre-emption"),
}
"""Those of Graham's notation that the instructions know in words."""
INSTRUCTIONS = (
    Instruction(
        r"\b(parallel|identical|unrelated) (machines|processors)",
        "For identical ones, set Machines. If the times differ, add a column Step with 1 in each row.",
        is_met=_has_choices,
    ),
    Instruction(
        r"\bopen[ -]shops?\b(?! (order|floor|job))",
        "xlsched cannot plan an open shop: each job keeps its route.",
    ),
    Instruction(r"\bno[ -]wait\b", "xlsched cannot plan that yet: jobs may wait between steps."),
    Instruction(r"\bpre-?empt", "xlsched cannot plan that: no step is interrupted."),
    Instruction(
        r"\b(today|current time|now) is ((day|week|time) \d+|\d+\W*$)",
        FROM_NOW,
    ),
    Instruction(
        r"\b(use|using|apply) (the )?(FCFS|FIFO|W?SPT|LPT|EDD|CR|critical ratio|slack)\b",
        "To see that rule's plan, write Rule above the table, and beside it the rule.",
        "Rule",
    ),
    Instruction(
        r"\b(efficient (sequences|schedules|points|solutions)|pareto)\b.* (for|of|between) .* and ",
        "Above the table, write Criteria and beside it those that you mean.",
        "Criteria",
    ),
)


def unmet_titles(sheet: Sheet, preamble: Preamble, entries: Mapping[str, Entry]) -> Iterator[Unused]:
    problem = sheet.problem
    if problem is None:
        return
    if not {"Objective", "Criteria", "Problem"} & set(entries):
        yield from (_about_goal(goal, problem) for goal in preamble.goals if not _is_goal(goal, problem))
    for title in (each for each in preamble.sentences if not _NEGATION.search(str(each.value)[:500])):
        for pattern, remedy, setting, is_met in INSTRUCTIONS:
            found = re.search(pattern, _spelt_out(str(title.value)[:500]), re.IGNORECASE)
            if found and setting not in entries and not is_met(problem):
                text = f"The title {quoted(title.value)} sets nothing, so a plan would not follow it."
                yield Unused("title", quoted(title.value), title.cell, _asked(text, remedy, title))


def _spelt_out(title: str) -> str:
    """P2 | prmp | Cmax is followed by "parallel machines, pre-emption"."""
    fields = THREE_FIELDS.search(title)
    if fields is None:
        return title
    symbols = (fields["machines"][0], *re.findall(r"\w+", fields["limits"].lower()))
    return ", ".join([title, *(SYMBOLS[symbol] for symbol in symbols if symbol in SYMBOLS)])


def _is_goal(goal: Entry, problem: Problem) -> bool:
    return words.meaning("choices", goal.value) == problem.goal


def _about_goal(goal: Entry, problem: Problem) -> Unused:
    text = f"The title asks to minimise {quoted(goal.value)}, but a plan would minimise {problem.goal}."
    remedy = "Above the table, write Objective and beside it the goal."
    return Unused("setting", f"Minimise {goal.value}", goal.cell, _asked(text, remedy, goal))


def _asked(text: str, remedy: str, title: Entry) -> Message:
    return replace(
        error(text, f"{remedy} {OR_IGNORE}", title.cell), about=(title.cell,) if title.cell else ()
    )
