"""A skill is often named like the machine that it is for. That does not make the person one of those machines."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Set

from xlsched.schema.job_shop.roster import Member, Roster


def part_skills(roster: Roster, steps: Iterable[tuple[Iterable[str], Iterable[str]]]) -> None:
    """Takes people out of the groups that steps name as machines. Each step gives its machines and its operators."""
    beside = defaultdict[str, set[str]](set)
    for machines, operators in steps:
        for machine in machines:
            beside[machine.casefold()].update(map(str.casefold, operators))
    only_people = set[str]().union(*beside.values()) - set(beside)
    for name in (name for name in beside if name in roster.groups):
        members = roster.groups[name]
        people = [each for each in members if _is_person(each, name, roster, beside, only_people)]
        others = [each for each in members if each not in people]
        # Work by hand names its people as the Machine.
        is_by_hand = not (others or name in roster.listed or beside[name] - {name})
        if not people or is_by_hand:
            continue
        roster.skills[name], roster.groups[name] = people, others
        if not others:
            del roster.groups[name]
        for person in people:
            person.groups.remove(name)


def _is_person(
    member: Member, group: str, roster: Roster, beside: Mapping[str, Set[str]], only_people: Set[str]
) -> bool:
    if member.row_name == group:
        return False
    if member.is_staff or not only_people.isdisjoint((member.name.casefold(), *member.groups)):
        return True
    # A step on the Lathe needs the skill Lathe, and the machine has a row of its own.
    has_own_row = group in roster.listed or any(each.row_name == group for each in roster.groups[group])
    return group in beside[group] and has_own_row
