"""The machines, people and tools that each step may use, and their numbers."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from xlsched.model.job_shop import Need
from xlsched.model.messages import listing, quoted
from xlsched.schema import words
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.job_shop.roster import Member, Roster
from xlsched.schema.job_shop.skills import part_skills

MOST_NEAR_MISSES = 200
"""So many unlisted names are compared with the listed ones, which is slow."""
_AMOUNT = re.compile(r"(.+?) ?[:：] ?(\d\d?)")


class Want(NamedTuple):
    """So many of those whom any of the names stands for."""

    names: tuple[str, ...]
    amount: int


def wants_in(text: str) -> list[Want]:
    """`Welder:2, Ann | Bo` is two welders, and one of the other two."""
    wants = []
    for part in re.split(r"[,;،，]", text):
        counted = _AMOUNT.fullmatch(part.strip())
        names = tuple(filter(None, map(str.strip, (counted[1] if counted else part).split("|"))))
        is_nobody = all(words.meaning("nobody", name) or words.key(name) in ("", "0") for name in names)
        wants.append(Want(names, 0 if is_nobody else int(counted[2]) if counted else 1))
    return [want for want in wants if want.amount]


def _crews(operations: Operations) -> list[str | None]:
    """Each step's Operator, so many times as its Crew size says."""
    pairs = zip(operations.of_step("Operator"), operations.of_step("Crew size"))
    return [
        text if not text or size is None or _AMOUNT.fullmatch(text) else f"{text}:{size}"
        for text, size in pairs
    ]


class Staffing:
    """`members` are those that some step can use: the `machines`, then the other `people`, then the other tools."""

    def __init__(self, operations: Operations, roster: Roster) -> None:
        self._operations, self._roster = operations, roster
        self._written = {"Operator": _crews(operations), "Tool": operations.of_step("Tool")}
        named = {"Machine": _firsts((each.machine for each in own.stage.options) for own in operations.all)}
        for column, texts in self._written.items():
            firsts = _firsts([text] if text else () for text in texts)
            named[column] = {
                name: index
                for text, index in reversed(firsts.items())
                for want in self._wants(text)
                for name in want.names
            }
        if roster.groups:
            part_skills(roster, self._machines_and_operators())
        self.machines, self.people, tools = (self._in_order(named[column], column) for column in named)
        self.members = list(dict.fromkeys((*self.machines, *self.people, *tools)))
        self._numbers = {member: number for number, member in enumerate(self.members)}
        self._doubted = set[Need]()
        self.numbers_of = cache(self._numbers_of)
        for column, names in named.items():
            self._doubt_spellings(column, names)
            self._doubt_unlisted(column, names)
        self._doubt_speeds()

    def _machines_and_operators(self) -> Iterator[tuple[Sequence[str], Sequence[str]]]:
        machines = (tuple(each.machine for each in own.stage.options) for own in self._operations.all)
        for names, text in dict.fromkeys(zip(machines, self._written["Operator"])):
            yield names, [name for want in self._wants(text or "") for name in want.names]

    def _wants(self, text: str) -> list[Want]:
        """A listed name may have a comma in it."""
        return [Want((text,), 1)] if self._roster.knows(text) else wants_in(text)

    def _in_order(self, names: Mapping[str, int], column: str) -> list[Member]:
        """As Resources lists them, and then the others: by their numbers, if all end in one."""
        in_use = dict.fromkeys(
            each
            for name in sorted(names, key=names.__getitem__)
            for each in self._roster.members(name, column)
        )
        others = [member for member in in_use if member.name.casefold() not in self._roster.listed]
        if all(member.name[-1] in "0123456789" for member in others):
            others.sort(key=lambda member: (member.name.rstrip("0123456789"), len(member.name), member.name))
        return [*(member for member in self._roster.listed.values() if member in in_use), *others]

    def _numbers_of(self, *names: str, column: str = "Machine") -> tuple[int, ...]:
        """Of the members in use that these names stand for."""
        members = (member for name in names for member in self._roster.members(name, column))
        return tuple(sorted({self._numbers[member] for member in members if member in self._numbers}))

    def needs(self) -> dict[str, Sequence[Any]]:
        """By field of an operation, and then by operation."""
        fields: dict[str, Sequence[Any]] = {}
        for field, (column, texts) in zip(("operators", "tools"), self._written.items()):
            firsts = _firsts([text] if text else () for text in texts)
            known = {text: self._needs(column, text, index) for text, index in firsts.items()}
            if known:
                fields[field] = [
                    self._besides_machine(known[text], index) if text else ()
                    for index, text in enumerate(texts)
                ]
        if "operators" in fields:
            shares = {None: 1, "all": 1, "setup": 0}
            fields["attention"] = [shares.get(each, each) for each in self._operations.of_step("Attend")]
        return fields

    def _needs(self, column: str, text: str, index: int) -> tuple[Need, ...]:
        needs = []
        for names, amount in self._wants(text):
            candidates = self.numbers_of(*names, column=column)
            if len(candidates) < amount and not any(self.members[each].is_unlimited for each in candidates):
                there = f"there {'is' if len(candidates) == 1 else 'are'} only {len(candidates)}"
                lack = (
                    there
                    if candidates
                    else "nobody has that skill"
                    if column == "Operator"
                    else "there is none"
                )
                said = f"{column} asks for {amount} of {listing(names, 'or')}, but {lack}."
                remedy = "On the Resources sheet, raise the Count, or add the group to others."
                self._operations.say("error", column, index, said, remedy)
            needs.append(Need(candidates, amount))
        return tuple(needs)

    def _besides_machine(self, needs: tuple[Need, ...], index: int) -> tuple[Need, ...]:
        """Work by hand often names its person twice: as the Machine, and as the Operator."""
        own = Need(self.numbers_of(*(option.machine for option in self._operations.all[index].stage.options)))
        if own not in needs:
            return needs
        members = [self.members[number] for number in own.candidates]
        if len({each.row_name for each in members}) > 1 and not all(each.is_staff for each in members):
            self._doubt_by_hand(own, index)
        return tuple(need for need in needs if need != own)

    def _doubt_by_hand(self, need: Need, index: int) -> None:
        if need not in self._doubted:
            self._doubted.add(need)
            names = listing(self.members[number].name for number in need.candidates)
            text = f"Machine and Operator both stand for {names}, so each of them is taken to do such a step alone."
            remedy = (
                "If some are machines and some people, list the people on a sheet of their own, named Staff."
            )
            self._operations.say("warning", "Operator", index, text, remedy)

    def _doubt_speeds(self) -> None:
        for member in self.members[len(self.machines) :]:
            if member.speed != 1:
                side, row = member.places["Speed"]
                text = f"The Speed of {member.name} is not used: only that of a step's Machine counts."
                side.unhonoured("Speed", row, text, "Clear it.")
                return

    def _doubt_spellings(self, column: str, names: Mapping[str, int]) -> None:
        say, noun, spellings = self._operations.say, f"{column.lower()}s", dict[tuple[str, ...], str]()
        keys = set(map(str.casefold, names))
        for name, index in names.items():
            if self._roster.knows(name):
                continue
            if (usual := self._roster.members(name)[0].name) != name:
                say("note", column, index, f"{quoted(name)} is taken to be {usual}.")
                continue
            if (
                other := spellings.setdefault((words.key(name), *re.findall(r"\d+|[+'*]", name)), name)
            ) != name:
                text = f"{quoted(name)} and {quoted(other)} are taken to be two {noun}."
                self._operations.confirm(column, index, text, "If they are one, spell them alike.")
            parts = re.split(r" ?[/,;] ?| or ", name.casefold())
            if len(parts) > 1 and any(part in keys or self._roster.knows(part) for part in parts):
                text = f"{quoted(name)} is taken to be one {column.lower()}."
                self._operations.confirm(
                    column, index, text, "Write alternatives with a bar: Mill A | Mill B."
                )

    def _doubt_unlisted(self, column: str, names: Mapping[str, int]) -> None:
        roster, say = self._roster, self._operations.say
        unlisted = [name for name in names if not roster.knows(name)] if roster.spellings else []
        lists_people = len(roster.listed) > sum(bool(member.places) for member in self.machines)
        for name in unlisted[:MOST_NEAR_MISSES]:
            text = f"{quoted(name)} is not on the Resources sheet, so it is taken to be one more {column.lower()}."
            if close := words.slip_for(name, roster.spellings):
                self._operations.confirm(column, names[name], text, f"Did you mean {close}?")
            elif column == "Operator" and lists_people:
                text = f"Nobody on the Resources sheet has the skill {quoted(name)}, so it is taken to be one more person."
                self._operations.confirm(
                    column, names[name], text, "Add it to someone's Group, or give it a row."
                )
            else:
                say("note", column, names[name], text)


def _firsts(names: Iterable[Iterable[str]]) -> dict[str, int]:
    """Each name with the first operation that has it."""
    firsts: dict[str, int] = {}
    for index, own in enumerate(names):
        for name in own:
            firsts.setdefault(name, index)
    return firsts
