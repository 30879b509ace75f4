"""Routes as people type them: `Saw:3 > Mill A:5 | Mill B:7`, `Saw 3 > Mill 5`, `M1(3), M2(5)`."""

import re
from typing import NamedTuple

from xlsched.model.messages import quoted
from xlsched.model.outcome import Cell
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.text import tidy
from xlsched.reader.values.units import Measure
from xlsched.schema import words

ARROWS = re.compile(r"-{1,2}>|=>|[>→⇒➔›»＞;；\n]")
EXAMPLE = "Write it as Saw:3 > Mill:5."

_COMMAS_OR_BRACKETS = re.compile(
    r"""
    (?: (?<!\d)[,，،] | [,，،](?!\d+[ ]?(?:[^\W\d_]+)?(?:$|[,|)])) )  # a comma that is no decimal comma
    (?![^(]{0,200}\))                                                # and not within brackets;
    | (?<=\))[ ]?-?[ ]?(?=\(|[^\W_][^(|]{0,99}\()                    # or the gap in M1(3) M2(5)
    """,
    re.VERBOSE,
)
_DIGITS = r"[-+]?(?:\d+(?:[.,٫]\d+)?|[.,]\d+)"
_TIME = rf"\d+:\d\d(?::\d\d)?|(?:{_DIGITS} ?[^\W\d_]+\.? ?){{1,3}}|{_DIGITS}"
_FORMS = [
    re.compile(form)
    for form in (
        r"\( ?(?P<machine>[^(),]+?) ?[,:] ?(?P<time>[^()]+?) ?\)",
        rf"(?P<machine>.+?) ?[(\[（] ?(?P<time>{_TIME}) ?[)\]）]",
        rf"(?P<machine>[^:=：]+?) ?[:=：] ?(?P<time>{_TIME})",
        rf"(?P<machine>[^:=：]+?) (?:- )?(?P<time>{_TIME})",
    )
]


class Leg(NamedTuple):
    """A machine with its time, both still as written. `cell` and `measure` are given if they are the time's own."""

    machine: object
    time: object
    cell: Cell | None = None
    measure: Measure = Measure()
    wait: "Leg | None" = None
    """The wait after it, as another time."""


Draft = list[list[Leg]]
"""For each step, its alternatives."""


def route_in(text: str) -> Draft:
    text = text.replace("_x000D_", "").replace("\r", "").strip()
    steps = ARROWS.split(text)
    if len(steps) == 1:
        steps = _COMMAS_OR_BRACKETS.split(text)
    route = [_step(tidy(step)) for step in steps if step.strip()]
    if not route:
        raise UnreadableError("which has no steps", EXAMPLE)
    if (
        len(route) > 1
        and len({step[0].machine for step in route}) == 1
        and not re.search(r"[:=：(\[（]", text)
    ):
        raise UnreadableError("where the numbers could be times or part of the machines' names", EXAMPLE)
    return route


def _step(text: str) -> list[Leg]:
    """In `Mill A | Mill B:5`, both take 5."""
    legs: list[Leg] = []
    options = [option.strip() for option in text.split("|")]
    for option in reversed(options):
        leg = _leg(option, needs_mark=any(mark in options[-1] for mark in ":(=") and len(options) > 1)
        if not leg and not (legs and option and not re.search("[:(=]", option)):
            raise UnreadableError(f"where {quoted(option)} is not a machine with a time", EXAMPLE)
        legs.append(leg or Leg(option, legs[-1].time))
    return legs[::-1]


def _leg(text: str, *, needs_mark: bool) -> Leg | None:
    for form in _FORMS[: 3 if needs_mark else 4] if len(text) < 150 else ():
        if found := form.fullmatch(text):
            machine, time = found["machine"].strip(), found["time"]
            # A name with a further time in it means that a separator is missing.
            is_one = not re.search(r",|\(\d+\)|(?:^| )[\d.]+ .*\D", machine)
            has_units = all(words.meaning("units", unit) for unit in re.findall(r"[^\W\d_]+", time))
            if machine and has_units and (is_one or form is _FORMS[2]):
                return Leg(machine, time)
    return None


def listed_in(value: object) -> list[object]:
    """The machines of `M1-M3-M2`, or the times of `4, 2, 6`."""
    if not isinstance(value, str):
        return [value]
    text = value.strip(" ()[]")
    separator = next((each for each in (r"-*>|→", ";", ",", "-", r"\s+") if re.search(each, text)), ",")
    return [part.strip() for part in re.split(separator, text) if part.strip()]
