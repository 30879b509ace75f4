"""Random small plants, judged from their tables and the JSON alone."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import xlsched
from xlsched.solvers.job_shop.solving import lanes

MADE, BOUGHT = ("A", "B", "C"), ("X", "Y")
MOST_STEPS = 7


@dataclass
class Plant:
    routings: list
    materials: list
    items: list
    receipts: list
    demand: list
    jobs: list
    objective: str

    def solve(self, **more):
        tables = {name: rows for name, rows in vars(self).items() if rows}
        return xlsched.solve(**tables, **more).to_dict()


@st.composite
def plants(draw):
    def number(least, most):
        return draw(st.integers(least, most))

    routings, materials = [], []
    for place, item in enumerate(MADE):
        steps = number(1, 2 if item == "A" else 1)
        for step in range(1, steps + 1):
            routings.append(
                {"Product": item, "Step": step, "Machine": f"M{number(1, 2)}", "Time per unit": number(1, 2)}
            )
        for part in sorted(
            draw(st.sets(st.sampled_from(MADE[place + 1 :] + BOUGHT), min_size=1, max_size=2))
        ):
            row = {"Product": item, "Component": part, "Quantity": number(1, 2), "Step": number(1, steps)}
            materials.append(row)
    items = [{"Item": item, "On hand": number(0, 3), "Least lot": number(1, 3)} for item in MADE]
    items += [{"Item": item, "On hand": number(0, 6), "Lead time": number(1, 12)} for item in BOUGHT]
    receipts = [
        {"Item": draw(st.sampled_from(MADE + BOUGHT)), "Quantity": number(1, 4), "Date": number(1, 12)}
        for _ in range(number(0, 2))
    ]

    def order():
        return {"Quantity": number(1, 4), "Due": number(0, 12), "Weight": number(1, 3)}

    demand = [
        {"Order": f"D{n}", "Item": draw(st.sampled_from("AABC"))} | order() for n in range(number(1, 3))
    ]
    jobs = [{"Job": "W", "Product": draw(st.sampled_from(MADE))} | order() for _ in range(number(0, 1))]
    objective = draw(st.sampled_from(["weighted tardiness", "max lateness", "late jobs", "makespan"]))
    return Plant(routings, materials, items, receipts, demand, jobs, objective)


class Step(NamedTuple):
    job: str
    number: int
    machine: str | None
    time: int
    takes: dict
    gives: dict
    order: dict | None
    """On the last step of one that has a due date."""


def steps_of(plant, report):
    orders = [(each["Job"], each["Product"], each["Quantity"], each) for each in plant.jobs]
    orders += [(each["job"], each["item"], each["quantity"], None) for each in report["new_orders"]]
    steps = [Step(own["Order"], 1, None, 0, {own["Item"]: own["Quantity"]}, {}, own) for own in plant.demand]
    for job, item, quantity, order in orders:
        route = [row for row in plant.routings if row["Product"] == item]
        for row in route:
            bill = [own for own in plant.materials if (own["Product"], own["Step"]) == (item, row["Step"])]
            takes = {own["Component"]: own["Quantity"] * quantity for own in bill}
            last = ({item: quantity}, order) if row is route[-1] else ({}, None)
            steps.append(
                Step(job, row["Step"], row["Machine"], row["Time per unit"] * quantity, takes, *last)
            )
    return steps


def movements_of(plant, report, starts):
    """By item: each time with its amount. `starts` pairs steps with their starts."""
    movements = defaultdict(list)
    for row in plant.items:
        movements[row["Item"]].append((0, row["On hand"]))
    for row in plant.receipts:
        movements[row["Item"]].append((row["Date"], row["Quantity"]))
    for row in report["purchases"]:
        movements[row["item"]].append((row["arrives"], row["quantity"]))
    for step, start in starts:
        for item, amount in step.takes.items():
            movements[item].append((start, -amount))
        for item, amount in step.gives.items():
            movements[item].append((start + step.time, amount))
    return movements


def spare_from(movements, moment):
    """The least level from then on."""
    moments = {moment, *(time for time, _ in movements if time > moment)}
    return min(sum(amount for time, amount in movements if time <= each) for each in moments)


def score(objective, starts):
    late = [
        (start + step.time - step.order["Due"], step.order["Weight"]) for step, start in starts if step.order
    ]
    if objective == "makespan":
        return max(start + step.time for step, start in starts)
    if objective == "max lateness":
        return max(each for each, _ in late)
    return sum(weight * (each > 0 if objective == "late jobs" else max(0, each)) for each, weight in late)


def optimum(plant, report, placed, left):
    """Over all orders in which the steps can start, and so over all allocations."""
    if not left:
        return score(plant.objective, placed)
    movements, best = movements_of(plant, report, placed), math.inf
    for step in left:
        if any(other.job == step.job and other.number < step.number for other in left):
            continue
        rivals = (
            start + own.time
            for own, start in placed
            if own.job == step.job or (own.machine == step.machine and step.machine)
        )
        earliest = max([0, *rivals, *(start for _, start in placed[-1:])])
        moments = sorted(
            {earliest, *(time for own in movements.values() for time, _ in own if time > earliest)}
        )
        for start in moments:
            if all(spare_from(movements[item], start) >= amount for item, amount in step.takes.items()):
                rest = [other for other in left if other is not step]
                best = min(best, optimum(plant, report, [*placed, (step, start)], rest))
                break
    return best


def judged(plant, report):
    """The optimum, after the plan has been found to keep every stock at 0 or more."""
    steps = steps_of(plant, report)
    times = {(row["job"], row["step"]): row["start"] for row in report["schedule"]}
    assert times.keys() == {(step.job, step.number) for step in steps if step.machine}
    times |= {(row["job"], 1): row["end"] for row in report["orders"] if row["job"].startswith("D")}
    starts = [(step, times[step.job, step.number]) for step in steps]
    assert all(spare_from(own, 0) >= 0 for own in movements_of(plant, report, starts).values())
    assert report["objective"] == score(plant.objective, starts)
    assume(len(steps) <= MOST_STEPS)
    return optimum(plant, report, [], steps)


@settings(max_examples=40)
@given(plants())
def test_the_proof_agrees_with_brute_force(plant):
    report = plant.solve(time_limit=5)
    assert report["objective"] == report["bound"] == judged(plant, report)


@settings(max_examples=30)
@given(plants())
def test_the_search_and_the_quick_bounds_agree_with_brute_force(plant):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lanes.exact, "is_within_reach", lambda instance: False)
        report = plant.solve(time_limit=0.15, then="nothing", repeatable="yes")
    assert report["bound"] <= report["objective"] == judged(plant, report)
