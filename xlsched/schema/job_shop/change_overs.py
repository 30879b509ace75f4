"""The Setups sheet as change-overs, and what each step and machine is set up for."""

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from xlsched.model.job_shop import ANY, ChangeOvers
from xlsched.model.messages import counted, quoted
from xlsched.model.numbers import Exact, tick
from xlsched.schema import words
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.job_shop.roster import Member
from xlsched.schema.job_shop.staffing import Staffing
from xlsched.schema.table import Table

FAMILY = "family"
Pair = tuple[int | None, str, str]
"""The machine (None for all), the value before, and the value after."""


class Column(NamedTuple):
    """One that change-overs go by. `values` are by operation. All are in lower case."""

    key: str
    name: str
    values: Sequence[str | None]
    times: dict[Pair, Exact]
    known: Set[str | None]
    """The values that jobs have, or Setups."""


class Setups:
    def __init__(self, operations: Operations, staffing: Staffing) -> None:
        self._operations, self._staffing, table = operations, staffing, operations.table
        self.families = _folded(operations.of_job("Family"))
        side = table.side_tables.get("Setups")
        columns = list(self._read(side)) if side else []
        self._columns = [each for each in columns if any(each.times.values())]
        self._doubt_starts(columns)

    @property
    def times(self) -> list[Exact]:
        return [time for column in self._columns for time in column.times.values()]

    @property
    def traits(self) -> list[tuple[str | None, ...]]:
        """By operation; empty if there are no change-overs."""
        return list(zip(*(column.values for column in self._columns)))

    def traits_at_start(self, member: Member) -> tuple[str | None, ...]:
        """Its Family may be a value of a column under By instead."""
        (family,) = _folded([member.values.get("Family")])
        homes = [column.key for column in self._columns if family in column.known]
        home = homes[0] if homes and FAMILY not in homes else FAMILY
        return tuple(family if column.key == home else None for column in self._columns)

    def _doubt_starts(self, columns: Sequence[Column]) -> None:
        for member in self._staffing.machines if columns else ():
            family = member.values.get("Family")
            if family and not any(family.casefold() in column.known for column in columns):
                resources, row = member.places["Family"]
                text = f"No job and no row of Setups has the Family {quoted(family)}."
                resources.say("warning", "Family", row, text, "Check its spelling.")

    def in_ticks(self, scale: int) -> list[ChangeOvers]:
        return [
            ChangeOvers(column.name, {pair: tick(time, scale) for pair, time in column.times.items()})
            for column in self._columns
        ]

    def _read(self, side: Table) -> Iterator[Column]:
        names, rows = side.optional("By", "Family"), dict[str, list[int]]()
        for row, name in enumerate(names):
            rows.setdefault(name.casefold(), []).append(row)
        for required in ("From", "To", "Time"):
            side.required(required)
        for key, own in rows.items():
            column = self._column(side, key, names[own[0]], own)
            what = "families" if key == FAMILY else f"values of {column.name}"
            side.sheet.understood("Change-overs", f"{counted(len(column.times), 'pair')} of {what}", "Setups")
            yield column

    def _column(self, side: Table, key: str, name: str, rows: Sequence[int]) -> Column:
        operations, header = self._operations, "Family" if key == FAMILY else f"By {key}"
        written, times = operations.of_job(header), self._times(side, rows)
        values = _folded(written)
        listed = {
            side.value(end, row).casefold() for row in rows for end in ("From", "To") if side.value(end, row)
        }
        if ANY not in listed:
            self._doubt_unlisted(header, name, written, listed)
        at_start = _folded([member.values.get("Family") for member in self._staffing.machines])
        occurring, share = {ANY, *values, *at_start}, operations.table.work_share
        used = {pair: share * time for pair, time in times.items() if set(pair[1:]) <= occurring}
        return Column(key, name, values, used, {*listed, *values})

    def _doubt_unlisted(
        self, header: str, name: str, written: Sequence[str | None], listed: set[str]
    ) -> None:
        seen = set(listed)
        for index, value in enumerate(written):
            if value and value.casefold() not in seen:
                seen.add(value.casefold())
                text = f"{name} {quoted(value)} is not on the Setups sheet, so it needs no change-overs."
                if close := words.slip_for(value, listed):
                    self._operations.confirm(header, index, text, f"Did you mean {close}?")
                else:
                    self._operations.say("warning", header, index, text, "If it does, add its rows.")

    def _times(self, side: Table, rows: Sequence[int]) -> dict[Pair, Exact]:
        """A machine's own row beats its group's."""
        times: dict[Pair, Exact] = {}
        breadths: dict[Pair, int] = {}
        for row in rows:
            first, second, time = (side.value(column, row) for column in ("From", "To", "Time"))
            if None in (first, second, time):
                continue
            for machine, breadth in self._owners(side.value("Machine", row)):
                pair = (machine, first.casefold(), second.casefold())
                if pair not in times or breadth < breadths[pair]:
                    times[pair], breadths[pair] = time, breadth
                elif breadth == breadths[pair] and times[pair] != time:
                    text = f"The change-over from {first} to {second} has two different times."
                    side.error("Time", row, text, "Keep one.")
        return times

    def _owners(self, names: Sequence[str] | None) -> Iterator[tuple[int | None, int]]:
        """Each machine of a row, with how many its name stands for."""
        if not names:
            yield None, 0
        for numbers in map(self._staffing.numbers_of, names or ()):
            yield from ((number, len(numbers)) for number in numbers if number < len(self._staffing.machines))


def _folded(names: Sequence[str | None]) -> list[str | None]:
    return [name and name.casefold() for name in names]
