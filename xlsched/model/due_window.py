"""One machine and one delivery window for all jobs, which is itself to be chosen.

A slack window is that window moved by each job's own time, and so a common window for the starts.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from xlsched.model.numbers import Exact, ratio
from xlsched.model.problem import Detail, Problem, by_row
from xlsched.model.schedule import Remark, Schedule


@dataclass(frozen=True, kw_only=True)
class DueWindow(Problem):
    key = "due_window"

    early_cost: Exact
    late_cost: Exact
    window_cost: Exact
    delay_cost: Exact = 0
    is_slack: bool = False

    @property
    def goal(self) -> str:
        return "total cost"

    @property
    def meaning(self) -> str:
        delay = ", and of opening it late" if self.delay_cost else ""
        return f"the cost of early jobs, of late jobs, of a wide window{delay}"

    @property
    def score_is_time(self) -> bool:
        return False

    def targets(self, schedule: Schedule) -> Sequence[tuple[Exact | None, Exact | None]]:
        if schedule.window and self.is_slack:
            opens, closes = schedule.window
            return [(opens + time, closes + time) for time in self.times_of(schedule)]
        return [schedule.window or (None, None)] * len(schedule.operations)

    def _measured(self, schedule: Schedule) -> Sequence[Exact]:
        """The moments that should lie in the window."""
        return schedule.starts if self.is_slack else schedule.ends

    def completed(self, draft: Schedule, slack: Exact = 0) -> Schedule:
        """With the best window for these times: each stretch between two of them goes to its cheapest use."""
        schedule = super().completed(draft)
        opens: Exact = 0
        closes: Exact = 0
        for before, moment in enumerate(sorted(self._measured(schedule))):
            early = self.delay_cost + before * self.early_cost
            late = (len(schedule.ends) - before) * self.late_cost
            opens = moment if early < min(self.window_cost, late) else opens
            closes = moment if late > min(early, self.window_cost) else closes
        return replace(schedule, window=(opens, closes))

    def _costs(self, schedule: Schedule) -> dict[str, Exact]:
        opens, closes = schedule.window or (0, 0)
        moments = self._measured(schedule)
        costs = {
            "Cost of early jobs": self.early_cost * sum(opens - each for each in moments if each < opens),
            "Cost of late jobs": self.late_cost * sum(each - closes for each in moments if each > closes),
            "Cost of the window's width": self.window_cost * (closes - opens),
        }
        if self.delay_cost:
            costs["Cost of the window's delay"] = self.delay_cost * opens
        return {name: ratio(cost, self.scale) for name, cost in costs.items()}

    def score(self, schedule: Schedule) -> Exact:
        return sum(self._costs(schedule).values())

    def details(self, schedule: Schedule) -> list[Detail]:
        early, late = self.deviations(schedule)
        edges = zip(("Window opens", "Window closes"), zip(*self.targets(schedule))) if self.is_slack else ()
        return [
            Detail("Time", "duration", by_row(self.times, schedule)),
            *(Detail(header, "deadline", marks) for header, marks in edges),
            Detail("Early by", "duration", early),
            Detail("Late by", "duration", late),
        ]

    def facts(self, schedule: Schedule) -> list[Detail]:
        costs = [Detail(name, "number", [cost]) for name, cost in self._costs(schedule).items()]
        if self.is_slack:
            return [Detail("Slack to add to each job's time", "duration", schedule.window or ()), *costs]
        return [Detail("Window to promise", "deadline", schedule.window or ()), *costs]

    def _broken_rules(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        yield from super()._broken_rules(schedule, slack)
        yield from self._gaps(schedule, slack)
        if schedule.window is None or not 0 <= schedule.window[0] <= schedule.window[1]:
            yield Remark("error", "The plan has no proper window.")
