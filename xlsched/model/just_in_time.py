"""One machine: the greatest earliness plus the greatest tardiness."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from xlsched.model.numbers import Exact
from xlsched.model.problem import Detail, Problem, by_row
from xlsched.model.schedule import Remark, Schedule


@dataclass(frozen=True, kw_only=True)
class JustInTime(Problem):
    key = "just_in_time"

    dues: Sequence[int | None]
    idle_allowed: bool = True
    choose_due: bool = False

    @property
    def goal(self) -> str:
        return "max earliness + max tardiness"

    @property
    def meaning(self) -> str:
        return "how early the earliest job is, plus how late the latest job is"

    def targets(self, schedule: Schedule) -> Sequence[tuple[Exact | None, Exact | None]]:
        if self.choose_due:
            return [(schedule.due, schedule.due)] * len(schedule.operations)
        return [(self.dues[job], self.dues[job]) for job in schedule.operations]

    def completed(self, draft: Schedule, slack: Exact = 0) -> Schedule:
        schedule = super().completed(draft)
        return replace(schedule, due=max(schedule.ends, default=0)) if self.choose_due else schedule

    def _extremes(self, schedule: Schedule) -> tuple[Exact, Exact]:
        early, late = self.deviations(schedule)
        return max(filter(None, early), default=0), max(filter(None, late), default=0)

    def score(self, schedule: Schedule) -> Exact:
        return self.in_units(sum(self._extremes(schedule)))

    def details(self, schedule: Schedule) -> list[Detail]:
        early, late = self.deviations(schedule)
        return [
            Detail("Time", "duration", by_row(self.times, schedule)),
            Detail("Due", "deadline", [due for _, due in self.targets(schedule)]),
            Detail("Early by", "duration", early),
            Detail("Late by", "duration", late),
        ]

    def facts(self, schedule: Schedule) -> list[Detail]:
        earliness, tardiness = self._extremes(schedule)
        facts = [
            Detail("Greatest earliness", "duration", [earliness]),
            Detail("Greatest tardiness", "duration", [tardiness]),
            Detail("Idle time inserted", "duration", [sum(self.idle_before(schedule))]),
        ]
        if self.choose_due:
            facts.append(Detail("Chosen due date", "deadline", [schedule.due]))
            facts.append(Detail("Equally good due dates", "deadline", [min(schedule.ends), schedule.due]))
        return facts

    def _broken_rules(self, schedule: Schedule, slack: Exact) -> Iterator[Remark]:
        yield from super()._broken_rules(schedule, slack)
        if not self.idle_allowed:
            yield from self._gaps(schedule, slack)
        if self.choose_due and schedule.due is None:
            yield Remark("error", "The plan has no due date.")
