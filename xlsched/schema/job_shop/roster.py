"""The machines, people and tools that a book lists, and what each name stands for."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlsched.model.messages import quoted
from xlsched.model.numbers import Exact, show
from xlsched.schema import words
from xlsched.schema.job_shop.durations import Duration
from xlsched.schema.table import Table

MOST_ALIKE = 1_000
COUNTS_BELOW = 7
"""A bare Capacity from here on is more likely hours a day, or per cent, than a number of machines."""
PROPERTIES = ("Speed", "Calendar", "Oven capacity", "Family", "Rate", "Time per unit", "Setup time")

Place = tuple[Table, int]


@dataclass(eq=False)
class Member:
    """One resource. `values` and `places` are by column of Resources; one that is not listed has none."""

    name: str
    groups: list[str] = field(default_factory=list)
    is_unlimited: bool = False
    is_staff: bool = False
    """It is on a list of people."""
    row_name: str = ""
    """As its row has it, without the number that a Count adds; in lower case."""
    values: dict[str, Any] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)

    @property
    def main_group(self) -> str:
        """The first under Group, or else its row's name."""
        return next((group for group in self.groups if group != self.row_name), self.row_name)

    @property
    def speed(self) -> Exact:
        speed: Exact = self.values.get("Speed", 1)
        return speed

    @property
    def duration(self) -> Duration | None:
        """For the steps that have no time of their own."""
        per_piece, rate = self.values.get("Time per unit"), self.values.get("Rate")
        return None if per_piece is None and rate is None else Duration(0, 0, per_piece or 0, rate)

    @property
    def capacity(self) -> Exact | None:
        return self.values.get("Oven capacity")


class Roster:
    """Names and groups are known in lower case."""

    def __init__(self) -> None:
        self.listed: dict[str, Member] = {}
        self.unlisted: dict[str, Member] = {}
        self.groups: dict[str, list[Member]] = {}
        self.skills: dict[str, list[Member]] = {}
        """The people who can work a machine or a group of that name. They are no members of it."""
        self.spellings: list[str] = []

    def knows(self, name: str) -> bool:
        return (
            name.casefold() in self.listed or name.casefold() in self.groups or name.casefold() in self.skills
        )

    def members(self, name: str, column: str = "Machine") -> Sequence[Member]:
        """Under this column. Empty only for a group whose Count is 0."""
        key = name.casefold()
        if column == "Operator" and key in self.skills:
            return self.skills[key]
        if key not in self.listed and key not in self.groups:
            return [self.unlisted.setdefault(key, Member(name))]
        own = [self.listed[key]] if key in self.listed else []
        return list(dict.fromkeys((*own, *self.groups.get(key, ()))))

    def add(self, name: str, count: int | None, groups: Sequence[str] = ()) -> list[Member]:
        """A count of None is unlimited. A name that is there already only joins further groups."""
        self.spellings += [name, *groups]
        is_counted = count not in (1, None)
        names = [f"{name} {number}" for number in range(1, (count or 0) + 1)] if is_counted else [name]
        members = [self.listed.setdefault(each.casefold(), Member(each)) for each in names]
        for group in map(str.casefold, (name, *groups) if is_counted else groups):
            joining = [member for member in members if group not in member.groups]
            self.groups.setdefault(group, []).extend(joining)
            for member in joining:
                member.groups.append(group)
        for member in members:
            member.is_unlimited |= count is None
            member.row_name = name.casefold()
        return members

    def read(self, side: Table, ovens: Collection[int]) -> None:
        """A table of Resources, in which the bare Capacity of these rows is an oven's."""
        counts = _counts(side, ovens)
        for row, name in enumerate(side.optional("Name")):
            if name is None:
                side.say("warning", "Name", row, "Name is blank, so this row has no effect.", "Fill it in.")
                continue
            values = {column: side.value(column, row) for column in PROPERTIES}
            places = dict.fromkeys(PROPERTIES, (side, row))
            if row in ovens:
                values["Oven capacity"] = side.value("Capacity", row)
            for member in self.add(name, counts[row], groups_in(side, row)):
                member.places.setdefault("Name", (side, row))
                member.is_staff |= side.lists_people
                _describe(member, values, places)


def groups_named(text: str) -> list[str]:
    return [group.strip() for group in re.split(r"[,;|،，]", text) if group.strip()]


def groups_in(side: Table, row: int) -> list[str]:
    return groups_named(side.value("Group", row) or "")


def _describe(member: Member, values: dict[str, Any], places: dict[str, Place]) -> None:
    for column, value in values.items():
        if value is None or (column == "Oven capacity" and not value):
            continue
        side, row = member.places.setdefault(column, places[column])
        if member.values.setdefault(column, value) != value:
            first, (other, other_row) = side.cell(column, row), places[column]
            text = f"{member.name} already has another {column}, in {'!'.join(first or ())}, which differs."
            other.error(column, other_row, text, "Keep one.")


def _counts(side: Table, ovens: Collection[int]) -> list[int | None]:
    counts = side.optional("Count")
    bare = {
        row: value
        for row, value in enumerate(side.optional("Capacity"))
        if value is not None and row not in ovens and not side.value("Oven capacity", row)
    }
    if bare and "Count" not in side.columns and are_like_counts(side, bare.values()):
        counts = [bare.get(row) for row in range(side.size)]
        if several := [row for row, count in bare.items() if count != 1]:
            name, count = side.value("Name", several[0]), bare[several[0]]
            text = f"Capacity was read as Count, so there are {count} of {name}."
            side.say("note", "Capacity", several[0], text)
    elif bare:
        row = next(iter(bare))
        text = f"Capacity is not used: {quoted(show(bare[row]))} could be machines, hours a day or per cent."
        side.unhonoured("Capacity", row, text, "Set it to Count or to Oven capacity.")
    for row, count in enumerate(counts):
        if isinstance(count, int) and count > MOST_ALIKE:
            text = f"Count is {count:,}, more than {MOST_ALIKE:,}, so it is taken to be unlimited."
            side.say("warning", "Count", row, text, "To end this warning, write unlimited.")
            counts[row] = "unlimited"
    return [{None: 1, "unlimited": None}.get(count, count) for count in counts]


def are_like_counts(side: Table, capacities: Iterable[Exact]) -> bool:
    are_small = all(value.denominator == 1 and 0 < value < COUNTS_BELOW for value in capacities)
    return are_small and not side.labels.get("Capacity")


def bare_ovens(side: Table, sized_steps: Collection[str], sized_jobs: Collection[str]) -> set[int]:
    """The rows whose bare Capacity is an oven's. The arguments are the machines' names, in lower case.

    A Size that stands for a whole job is on all its steps, so it speaks only for what is called an oven; or,
    failing all else, for a Capacity that does not look like a Count.
    """
    ovens, possible = set(), set()
    for row, (name, capacity) in enumerate(zip(side.optional("Name", ""), side.optional("Capacity"))):
        names = {each.casefold() for each in (name, *groups_in(side, row))}
        if capacity is None or side.value("Oven capacity", row):
            continue
        is_oven_like = any(words.meaning("ovens", word) for each in names for word in each.split())
        if not names.isdisjoint(sized_steps) or (is_oven_like and not names.isdisjoint(sized_jobs)):
            ovens.add(row)
        elif not are_like_counts(side, [capacity]) and not names.isdisjoint(sized_jobs):
            possible.add(row)
    return ovens or possible


def groups_of(table: Table, machine: str) -> set[str]:
    """The names that stand for this machine among others, in lower case."""
    key, groups = machine.casefold(), set[str]()
    stem, _, number = key.rpartition(" ")
    for side in (each for each in table.resource_tables if not each.lists_people):
        for row, name in enumerate(map(str.casefold, side.optional("Name", ""))):
            count = side.value("Count", row) or side.value("Capacity", row)
            is_counted = (
                name == stem and number.isdecimal() and isinstance(count, int) and 0 < int(number) <= count
            )
            if name == key or is_counted:
                groups |= {name, *map(str.casefold, groups_in(side, row))}
    return groups
