"""The optional sheets that describe the shop, and how they add to a job shop."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xlsched.model.messages import counted, quoted
from xlsched.model.numbers import Exact, tick
from xlsched.schema.fields import RATE, SETUP_TIME, Field
from xlsched.schema.table import Table

ANY = "*"
Pair = tuple[int | None, str, str]
"""The machine (None for all), the family before, and the family after."""


class SideSheet(NamedTuple):
    summary: str
    columns: Sequence[Field]


SIDE_SHEETS = {
    "Calendar": SideSheet(
        "Working hours, for each sheet that has a Start. Work pauses outside them; ovens do not.",
        [
            Field(
                "Day",
                "text",
                "A weekday, a range such as Mon-Fri, or a date, whose rows replace its weekday's.",
                True,
            ),
            Field(
                "From", "text", "When the shift begins, as 8:00. Leave From and To blank for a holiday.", True
            ),
            Field("To", "text", "When it ends. If that is not after From, it ends the next day.", True),
        ],
    ),
    "Routings": SideSheet(
        "How each product is made, for job shops whose rows have a Product and a Quantity.",
        [
            Field("Product", "name", "As on the job sheet.", True),
            Field(
                "Step",
                "step",
                "The order of the rows counts, unless you number them. The same number twice: alternatives.",
            ),
            Field("Machine", "machines", "Where the step is done. Alternatives: Mill A | Mill B.", True),
            Field("Time per unit", "duration", "The time for each piece."),
            Field("Time", "duration", "The time for the step, however many pieces."),
            RATE,
            SETUP_TIME,
        ],
    ),
    "Setups": SideSheet(
        "Change-overs between the families of a job shop. Pairs that are not listed take no time.",
        [
            Field("From", "name", "The Family that the machine has just finished. * is any other.", True),
            Field("To", "name", "The Family that comes next. * is any other.", True),
            Field("Time", "duration", "How long the change-over takes.", True),
            Field("Machine", "machines", "Blank: on every machine that has no row of its own."),
        ],
    ),
    "Downtime": SideSheet(
        "When a job shop's machines cannot work. No operation overlaps it or pauses over it.",
        [
            Field("Machine", "machines", "As on the job sheet.", True),
            Field("From", "moment", "When it stops.", True),
            Field("To", "deadline", "When it works again. A date alone means the end of that day.", True),
        ],
    ),
}


def times_of(table: Table) -> Iterator[list[Exact | None]]:
    """The columns of Setups and Downtime that the tick must divide."""
    for name, column in (("Setups", "Time"), ("Downtime", "From"), ("Downtime", "To")):
        if name in table.side_tables:
            yield table.side_tables[name].optional(column)


def setups_of(table: Table, machines: Mapping[str, int], families: set[str], scale: int) -> dict[Pair, int]:
    """`machines` and `families` are in lower case."""
    side = table.side_tables.get("Setups")
    if side is None:
        return {}
    setups: dict[Pair, int] = {}
    columns = (
        side.required("From", ""),
        side.required("To", ""),
        side.required("Time"),
        side.optional("Machine"),
    )
    listed = {name.casefold() for name in (*columns[0], *columns[1])}
    for row, (first, second, time, names) in enumerate(zip(*columns)):
        for machine in (
            [machines[name.casefold()] for name in names if name.casefold() in machines] if names else [None]
        ):
            if setups.setdefault((machine, first.casefold(), second.casefold()), tick(time, scale)) != tick(
                time, scale
            ):
                side.error(
                    "Time",
                    row,
                    f"The change-over from {first} to {second} has two different times.",
                    "Keep one.",
                )
    for row, family in enumerate(table.optional("Family")):
        if family and family.casefold() not in listed and ANY not in listed:
            listed.add(family.casefold())
            text = f"Family {quoted(family)} is not on the Setups sheet, so it needs no change-overs."
            table.say("warning", "Family", row, text, "If it does, add its rows or correct the name.")
    setups = {pair: time for pair, time in setups.items() if set(pair[1:]) <= {*families, ANY}}
    table.sheet.understood("Change-overs", f"{counted(len(setups), 'pair')} of families", "Setups")
    return setups if any(setups.values()) else {}


def downtime_of(table: Table, machines: Mapping[str, int], scale: int) -> dict[int, list[tuple[int, int]]]:
    side = table.side_tables.get("Downtime")
    if side is None:
        return {}
    rows = list(
        enumerate(zip(side.required("From", None), side.required("To", None), side.required("Machine", [])))
    )
    downtime: dict[int, list[tuple[int, int]]] = {}
    for row, (since, to, names) in sorted(
        (each for each in rows if None not in each[1]), key=lambda each: each[1][0]
    ):
        if to < since:
            side.error("To", row, "The downtime ends before it begins.", "Correct From or To.")
        for machine in [
            machines[name.casefold()] for name in names if name.casefold() in machines and since < to
        ]:
            spans, span = downtime.setdefault(machine, []), (tick(since, scale), tick(to, scale))
            if spans and span[0] < spans[-1][1]:
                span = (spans[-1][0], max(span[1], spans.pop()[1]))
            spans.append(span)
    table.sheet.understood("Downtime", counted(sum(map(len, downtime.values())), "stop"), "Downtime")
    return downtime
