"""What an order's time goes on, from time 0 to its end, along the chain of steps that set that end."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from xlsched.model.answers.occupancy import Occupancy
from xlsched.model.answers.supply import Peg, Supply
from xlsched.model.job_shop.entities import Link
from xlsched.model.job_shop.hours import Hours
from xlsched.model.job_shop.plan import Plan, Step
from xlsched.model.numbers import Exact


class Cause(StrEnum):
    """Each moment has exactly one. The values are the JSON's keys."""

    RELEASE = "release"
    WORK = "work"
    QUEUE = "queue"
    CLOSED = "closed"
    WAITS = "waits"
    DOWNTIME = "downtime"
    CHANGE_OVERS = "change_overs"
    AFTER = "after"
    HELD = "held"
    MATERIAL = "material"


@dataclass
class Queue:
    """The wait for one resource, and the orders that had it meanwhile."""

    length: Exact = 0
    behind: dict[str, None] = field(default_factory=dict)


class MaterialWait(NamedTuple):
    """A step waits from `since` until its last supply is there."""

    peg: Peg
    since: Exact
    length: Exact


class Account:
    """Of the order whose `last` step this is. `parts` add up to that step's finish, and `queues` to their part."""

    def __init__(self, occupancy: Occupancy, last: Step, supply: Supply | None) -> None:
        self._supply = supply
        self.materials: list[MaterialWait] = []
        self._occupancy, self._plan = occupancy, occupancy.plan
        self.parts: dict[Cause, Exact] = dict.fromkeys(Cause, 0)
        self.queues: dict[int, Queue] = defaultdict(Queue)
        self.follows: dict[str, None] = {}
        """The other orders whose work it had to come after."""
        self.unreleased: list[tuple[Exact, Exact]] = []
        step: Step | None = last
        until = max(0, last.finish)
        while step:
            step, until = self._go_back(step, until)

    def _go_back(self, step: Step, until: Exact) -> tuple[Step | None, Exact]:
        """Books a step until its successor has its pieces, and the wait before it. Returns the same of its predecessor."""
        start = max(0, min(step.start, until))
        end = max(start, min(step.end, until))
        work = self._occupancy.worked(step, start, end)
        self.parts[Cause.WORK] += work
        down = self._interruptions(step, start, end)
        self.parts[Cause.DOWNTIME] += down
        self.parts[Cause.CLOSED] += end - start - work - down
        self.parts[Cause.WAITS] += until - end

        def clipped(moment: Exact, earliest: Exact) -> Exact:
            return max(earliest, min(moment, start))

        earlier = [_last_row(self._plan, link) for link in step.operation.links]
        job = step.operation.job
        own = max((each for each in earlier if each.operation.job == job), key=_arrival, default=None)
        other = max((each for each in earlier if each.operation.job != job), key=_arrival, default=None)
        arrived = clipped(_arrival(own), 0) if own else 0
        ready = released = clipped(step.operation.release, arrived)
        if released > arrived:
            self.parts[Cause.RELEASE] += released - arrived
            self.unreleased.append((arrived, released))
        if other and (ready := clipped(_arrival(other), released)) > released:
            self.parts[Cause.AFTER] += ready - released
            self.follows[other.operation.job] = None
        peg = self._supply.last_to_come(step.index) if self._supply else None
        if peg and (supplied := clipped(peg.source.time, ready)) > ready:
            self.parts[Cause.MATERIAL] += supplied - ready
            self.materials.append(MaterialWait(peg, ready, supplied - ready))
            ready = supplied
        if start > ready:
            self._book_wait(step, ready, start)
        return own, arrived

    def _interruptions(self, step: Step, start: Exact, end: Exact) -> Exact:
        """Only work that is running at time 0 pauses over downtime."""
        if not step.is_running:
            return 0
        crew = (*(step.operators if step.operation.attention else ()), *step.tools)
        span = end - start if step.load else self._plan.hours_of(step.machine, *crew).worked(start, end)
        return max(0, span - self._occupancy.worked(step, start, end))

    def _book_wait(self, step: Step, ready: Exact, start: Exact) -> None:
        """Closed hours come first, then downtime, then the queues. What is left is a change-over, or held back."""
        occupancy, plan = self._occupancy, self._plan
        crew = (*(step.operators if step.setup or step.operation.attention else ()), *step.tools)
        opened = occupancy.open(plan.hours_of(step.machine, *crew))
        hours = plan.hours_of(step.machine, *crew, less_downtime=True)
        open_time = opened.within(ready, start)
        self.parts[Cause.CLOSED] += start - ready - open_time
        self.parts[Cause.DOWNTIME] += open_time - occupancy.open(hours).within(ready, start)

        all_free, idle = self._book_queues(step, crew, hours, ready, start)
        change_over = min(idle, step.gap)
        self.parts[Cause.CHANGE_OVERS] += change_over
        # A step never pauses over downtime, so the time just before one is lost with it.
        is_down = opened.within(all_free, start) > idle
        self.parts[Cause.DOWNTIME if is_down else Cause.HELD] += idle - change_over

    def _book_queues(
        self, step: Step, crew: tuple[int, ...], hours: Hours, ready: Exact, start: Exact
    ) -> tuple[Exact, Exact]:
        """The machine's first, then its helpers'. Returns when all of them are free, and the usable time after that."""
        usable = self._occupancy.open(hours)
        taken = {each: self._occupancy.taken(each, hours) for each in (step.machine, *crew)}
        busy = {each: own.within(ready, start) for each, own in taken.items()}
        all_free = max(own.last_end(ready, start) for own in taken.values())
        idle = usable.within(all_free, start)
        self._book_queue(step, step.machine, busy[step.machine], ready)
        # Until all are free, a gap on the machine is one in which a helper is away, or one that is too short.
        helper = max((each for each in crew if busy[each]), key=busy.__getitem__, default=step.machine)
        self._book_queue(step, helper, usable.within(ready, start) - idle - busy[step.machine], ready)
        return all_free, idle

    def _book_queue(self, step: Step, resource: int, length: Exact, ready: Exact) -> None:
        if length:
            self.parts[Cause.QUEUE] += length
            self.queues[resource].length += length
            jobs = (each.operation.job for each in self._occupancy.holders(resource, ready, step.start))
            self.queues[resource].behind |= dict.fromkeys(job for job in jobs if job != step.operation.job)


def _last_row(plan: Plan, link: Link) -> Step:
    """An operation in several loads is done with the one that ends last."""
    return max(plan.by_operation[link.before], key=lambda step: step.end)


def _arrival(step: Step) -> Exact:
    return step.end + step.operation.wait
