"""Who gets which piece in a plan: first in, first out. That says what each step waits for, and whom an order serves."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple

from xlsched.model.job_shop.movements import Movement, movements_of
from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.numbers import Exact


class Peg(NamedTuple):
    """So much of a supply goes to one step. The stock on hand is a `source` with neither a step nor an arrival."""

    item: int
    amount: Exact
    source: Movement
    taker: Step


class Supply:
    """`movements` are by item. `of_step` has the pegs of each operation that takes anything."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.movements = movements_of(plan, plan.slack)
        self.pegs = [peg for item in range(len(self.movements)) for peg in self._pegs_of(item)]
        self.of_step = defaultdict[int, list[Peg]](list)
        self.of_job = defaultdict[str, list[Peg]](list)
        for peg in sorted(self.pegs, key=lambda peg: peg.taker.operation.step):
            self.of_step[peg.taker.index].append(peg)
            self.of_job[peg.taker.operation.job].append(peg)

    def _pegs_of(self, item: int) -> Iterator[Peg]:
        movements = self.movements[item]
        source = Movement(0, self.plan.shop.items[item].on_hand)
        left = source.amount
        sources = (each for each in movements if each.amount > 0)
        for take in (each for each in movements if each.amount < 0):
            assert take.step
            wanted = -take.amount
            while wanted:
                if not left:
                    source = next(sources)
                    left = source.amount
                amount = min(left, wanted)
                yield Peg(item, amount, source, take.step)
                left -= amount
                wanted -= amount

    def last_to_come(self, operation: int) -> Peg | None:
        return max(self.of_step.get(operation, ()), key=lambda peg: peg.source.time, default=None)

    @cached_property
    def _of_source(self) -> dict[int, list[Peg]]:
        """By the identity of a movement, since two receipts may be alike."""
        pegs = defaultdict[int, list[Peg]](list)
        for peg in self.pegs:
            pegs[id(peg.source)].append(peg)
        return pegs

    def drawn_from(self, source: Movement) -> Sequence[Peg]:
        return self._of_source.get(id(source), ())

    @cached_property
    def of_supplier(self) -> dict[str, list[Peg]]:
        """By job: where its pieces go, in the order of time."""
        pegs = defaultdict[str, list[Peg]](list)
        for peg in self.pegs:
            if peg.source.step:
                pegs[peg.source.step.operation.job].append(peg)
        return dict(pegs)

    @cached_property
    def customers(self) -> dict[str, list[str]]:
        """By job: the demands and the book's own orders that it is for. Such a one is for itself."""
        are_new = {each.job: each.is_new for each in self.plan.shop.operations}
        takers = {
            job: [peg.taker.operation.job for peg in self.of_supplier.get(job, ())] if is_new else []
            for job, is_new in are_new.items()
        }
        found: dict[str, list[str]] = {}
        for job in TopologicalSorter(takers).static_order():
            served = dict.fromkeys(each for taker in takers[job] for each in found[taker])
            found[job] = list(served) if are_new[job] else [job]
        return found
