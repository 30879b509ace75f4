"""The order in which a planner looks for resources: that of Resources, else of the flow, with groups together."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean

from xlsched.model.job_shop import JobShop
from xlsched.model.problem import Problem

ONE_WAY = 0.5
"""Numbered machines keep their numbers' order, unless they stand this share of a route apart."""


def lanes_of(problem: Problem, listed: Mapping[str, str]) -> list[int]:
    """All resources, machines first. `listed` has the group of each that is on Resources."""
    names = problem.resource_names
    if not isinstance(problem, JobShop):
        return list(range(len(names)))
    places = _places_in_flow(problem)
    lanes = []
    for block in (
        range(problem.machine_count),
        range(problem.machine_count, len(names) - problem.has_demands),
    ):
        groups: dict[str, list[int]] = defaultdict(list)
        for resource in block:
            if names[resource] in listed:
                groups[listed[names[resource]]].append(resource)
        lanes += [resource for group in groups.values() for resource in group]
        lanes += _by_flow(problem, [each for each in block if names[each] not in listed], places)
    return lanes


def _places_in_flow(shop: JobShop) -> dict[int, float]:
    """By machine: how far through their routes its steps come, from 0 to 1."""
    lengths, counts = Counter(shop.jobs), Counter[int]()
    sums: dict[int, float] = defaultdict(float)
    uses = Counter(
        (mode.machines, (own.step - 0.5) / max(own.step, lengths[own.job]))
        for own in shop.operations
        for mode in own.modes
    )
    for (machines, place), count in uses.items():
        for machine in machines:
            sums[machine] += place * count
            counts[machine] += count
    return {machine: round(sums[machine] / count, 9) for machine, count in counts.items()}


def _by_flow(shop: JobShop, resources: Sequence[int], places: Mapping[int, float]) -> list[int]:
    """Names that differ only in a last number or letter make a group."""
    groups: dict[str, list[int]] = defaultdict(list)
    for resource in resources:
        groups[_stem(shop.resource_names[resource])].append(resource)

    def place(resource: int) -> float:
        return places.get(resource, 1.0)

    for group in groups.values():
        if max(map(place, group)) - min(map(place, group)) >= ONE_WAY:
            group.sort(key=place)
    return [
        each for group in sorted(groups.values(), key=lambda own: fmean(map(place, own))) for each in group
    ]


def _stem(name: str) -> str:
    stem, _, last = name.rpartition(" ")
    return (stem if stem and len(last) == 1 else name).rstrip("0123456789 -_").casefold()
