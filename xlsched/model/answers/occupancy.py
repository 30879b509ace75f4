"""When a plan's resources are open, and who has them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile

from xlsched.model.answers.coverage import Coverage
from xlsched.model.job_shop.hours import Hours
from xlsched.model.job_shop.plan import Hold, Plan, Step
from xlsched.model.numbers import Exact

LOOKED_AT = 40
"""Of a long queue, only the holds that come last are named."""


class Occupancy:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.end = plan, max(step.finish for step in plan.steps)
        self.holds: dict[int, list[Hold]] = defaultdict(list)
        for hold in plan.holds():
            self.holds[hold.resource].append(hold)
        for holds in self.holds.values():
            holds.sort(key=lambda hold: hold.since)
        self._open: dict[Hours, Coverage] = {}
        self._taken: dict[tuple[int, Hours], Coverage] = {}

    def open(self, hours: Hours) -> Coverage:
        """From time 0 to the plan's end."""
        if hours not in self._open:
            stretches = takewhile(lambda stretch: stretch[0] < self.end, hours.stretches(0))
            self._open[hours] = Coverage((max(0, since), min(to, self.end)) for since, to in stretches)
        return self._open[hours]

    def taken(self, resource: int, hours: Hours) -> Coverage:
        """The part of these hours in which some step holds the resource. One without a limit is never taken."""
        if (resource, hours) not in self._taken:
            holds = () if self.plan.shop.resources[resource].is_unlimited else self.holds[resource]
            parts = (part for hold in holds for part in self.open(hours).cut(hold.since, hold.to))
            self._taken[resource, hours] = Coverage(parts)
        return self._taken[resource, hours]

    def holders(self, resource: int, since: Exact, to: Exact) -> Iterator[Step]:
        """The steps that have the resource in the window, the last first."""
        holds = self.holds[resource]
        stop = bisect_left(holds, to, key=lambda hold: hold.since)
        for hold in reversed(holds[max(0, stop - LOOKED_AT) : stop]):
            if hold.to > max(since, hold.since):
                yield from hold.step.load or (hold.step,)

    def worked(self, step: Step, since: Exact, to: Exact) -> Exact:
        """The part of the window in which the step is set up or runs, and does not pause."""
        since, to = max(since, step.start, 0), min(to, step.end)
        if step.load and not step.is_running:
            return max(0, to - since)
        setup = self.open(self.plan.setup_hours(step)).within(since, min(to, step.setup_end))
        return setup + self.open(self.plan.run_hours(step)).within(max(since, step.setup_end), to)
