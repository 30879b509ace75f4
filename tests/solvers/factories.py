"""Small random factories, in which any features may meet."""

import random
from fractions import Fraction

from hypothesis import strategies as st

from xlsched.model.job_shop import (
    ANY,
    Calendar,
    ChangeOvers,
    Cost,
    JobShop,
    Link,
    Mark,
    Mode,
    Need,
    Operation,
    Resource,
)

FEATURES = (
    *("calendars", "people", "shares", "tools", "ovens", "pieces", "waits", "lots", "setups", "change-overs"),
    *("downtime", "pins", "deadlines", "choices", "unlimited", "instants", "mixed", "early", "listed"),
)
MACHINES, PEOPLE, TOOLS = (0, 1, 2), (3, 4), (5, 6)
OVEN = 2


def factories(objectives, most=4):
    return st.builds(factory, st.integers(0, 2**32), st.sampled_from(objectives), st.just(most))


def factory(seed, objective, most):
    return Maker(random.Random(seed), objective).factory(most)


class Maker:
    def __init__(self, rng, objective):
        self.rng, self.objective = rng, objective
        self.features = set(rng.sample(FEATURES, rng.choice([3, 5, 8, 12])))
        if "mixed" in self.features:
            self.features.discard("instants")

    def has(self, feature, chance=0.5):
        return feature in self.features and self.rng.random() < chance

    def factory(self, most):
        rng = self.rng
        self.columns = rng.choice([1, 1, 2]) if "change-overs" in self.features else 0
        self.resources = [self.resource(index) for index in (*MACHINES, *PEOPLE, *TOOLS)]
        operations, size = [], rng.randint(most // 2 + 1, most)
        while sum(each.pieces for each in operations) < size:
            job, weight = f"J{len(operations)}", rng.randint(1, 3)
            length = min(rng.randint(1, 3), size - sum(each.pieces for each in operations))
            for step in range(1, length + 1):
                operations.append(
                    self.operation(job, step, operations)._replace(weight=weight, ends_job=step == length)
                )
            operations[-1] = self.dated(operations[-1])
        return JobShop(
            objective=self.objective,
            operations=operations,
            resources=self.resources,
            machine_count=len(MACHINES),
            change_overs=[self.change_overs(number) for number in range(self.columns)],
            as_listed=self.has("listed", 0.3),
        )

    def spans(self, since, to, most):
        marks = sorted(self.rng.sample(range(since, to + 1), 2 * self.rng.randint(1, most)))
        return tuple(zip(marks[::2], marks[1::2]))

    def calendar(self):
        rng = self.rng
        weekly = rng.choice([((0, 4),), ((2, 6),), ((0, 2), (3, 5)), ((0, 1), (3, 6)), self.spans(0, 6, 1)])
        return Calendar(self.spans(-4, 6, 2), 6, 6, weekly)

    def traits(self):
        return tuple(self.rng.choice(["a", "a", "b", "b", "c", None]) for _ in range(self.columns))

    def resource(self, index):
        is_oven = (index == OVEN and not self.features.isdisjoint({"ovens", "pieces"})) or (
            index == 1 and self.has("ovens", 0.3)
        )
        return Resource(
            f"R{index}",
            calendar=self.calendar() if self.has("calendars", 0.2 if index in TOOLS else 0.6) else None,
            downtime=self.spans(-1, 12, 1) if self.has("downtime", 0.4) else (),
            is_unlimited=not is_oven and self.has("unlimited", 0.25),
            capacity=self.rng.randint(3, 5) if is_oven else None,
            traits=self.traits() if index in MACHINES else (),
        )

    def change_overs(self, number):
        rng, names = self.rng, ["a", "b", ANY]
        pairs = [(rng.choice([None, None, 0, 2]), rng.choice(names), rng.choice(names)) for _ in range(4)]
        return ChangeOvers(f"Column {number}", {pair: rng.randint(0, 3) for pair in pairs})

    def mode(self, machines):
        rng = self.rng
        run = 0 if self.has("instants", 0.3) else rng.randint(1, 4)
        setup = rng.randint(1, 2) if self.has("setups") else 0
        return Mode(machines, run, setup, rng.randint(min(1, run), run), rng.randint(0, run))

    def modes(self):
        rng, has_oven = self.rng, self.resources[OVEN].capacity is not None
        first = OVEN if has_oven and rng.random() < 0.5 else rng.choice(MACHINES)
        if not self.has("choices"):
            return (self.mode((first,)),)
        other = rng.choice([each for each in MACHINES if each != first])
        are_alike = self.resources[first].capacity == self.resources[other].capacity and rng.random() < 0.5
        return (self.mode((first, other)),) if are_alike else (self.mode((first,)), self.mode((other,)))

    def needs(self, pool):
        rng = self.rng
        if self.has("mixed", 0.3) and self.resources[0].capacity is None:
            return (Need((0, pool[0])),)
        one = Need((rng.choice(pool),))
        return rng.choice([(one,), (one,), (Need(pool),), (Need(pool),), (Need(pool, 2),), (Need(pool), one)])

    def is_loaded(self, modes):
        return any(self.resources[mode.machines[0]].capacity is not None for mode in modes)

    def operation(self, job, step, earlier):
        rng, modes, links = self.rng, self.modes(), ()
        if step > 1:
            may_overlap = not (self.is_loaded(modes) or self.is_loaded(earlier[-1].modes))
            links = (Link(len(earlier) - 1, may_overlap and self.has("lots", 0.8)),)
        elif earlier and rng.random() < 0.1:
            links = (Link(rng.randrange(len(earlier))),)
        is_split = all(self.is_loaded([mode]) for mode in modes) and self.has("pieces", 0.4)
        return Operation(
            job,
            step,
            modes,
            links,
            release=rng.choice([0, 0, 0, rng.randint(1, 5)]),
            fixed_start=rng.randint(0 if links or is_split else -3, 8) if self.has("pins", 0.25) else None,
            traits=self.traits(),
            operators=self.needs(PEOPLE) if self.has("people", 0.7) or self.has("shares", 0.7) else (),
            attention=Fraction(rng.randint(1, 4), 6) if self.has("shares", 0.8) else rng.choice([0, 1]),
            tools=self.needs(TOOLS) if self.has("tools") else (),
            wait=rng.randint(1, 3) if self.has("waits") else 0,
            family=rng.choice("aaab"),
            size=rng.randint(1, 3),
            pieces=2 if is_split else 1,
        )

    def dated(self, operation):
        rng = self.rng
        may_be_early = operation.pieces == 1
        mark = Mark(rng.randint(1, 12), at_finish=not may_be_early or rng.random() < 0.8)
        return operation._replace(
            due=mark,
            opens=mark,
            closes=mark,
            early_cost=Cost(rng.randint(1, 3) if may_be_early and self.has("early", 0.7) else 0),
            late_cost=Cost(rng.randint(1, 3)),
            deadline=rng.randint(6, 24) if self.has("deadlines") else None,
        )
