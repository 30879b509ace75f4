"""Where each step stands at time 0. Columns beat the previous plan, and the plan counts only as far as they allow."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import Exact
from xlsched.model.replanning.agenda import Agenda, Said
from xlsched.model.replanning.previous import AS_PLANNED, Entry, State
from xlsched.model.schedule import Remark
from xlsched.replanning.matching import Converter
from xlsched.replanning.past import Stint


@dataclass
class Standing:
    """`because` is for the progress sheet. `stints` are those that have begun; `end` is of work that is done."""

    state: State = "not started"
    because: str = ""
    said: Said = field(default_factory=Said)
    stints: Sequence[Stint] = ()
    end: Exact | None = None
    machine: str | None = None
    is_remembered: bool = False
    run_left: Exact | None = None
    """Of begun work that was not in the previous plan, because it was on hold."""


class Stop(NamedTuple):
    """Why work that is not done is left out. It keeps its standing, for when it goes on."""

    state: State
    because: str


class Standings:
    """`of` and `stops` are by operation."""

    def __init__(
        self,
        shop: JobShop,
        agenda: Agenda,
        stints: Mapping[int, Sequence[Stint]],
        entries: Mapping[int, Sequence[Entry]],
        converter: Converter,
    ) -> None:
        self._shop, self._stints, self._is_as_planned = shop, stints, agenda.is_as_planned
        self.of = [Standing() for _ in shop.operations]
        self.stops: dict[int, Stop] = {}
        self.remarks: list[Remark] = []
        self._routes: dict[str, list[int]] = {}
        for index in sorted(range(shop.size), key=shop.step_numbers.__getitem__):
            self._routes.setdefault(shop.jobs[index], []).append(index)
        for index, own in entries.items():
            self._remember(index, own, converter)
        for index in agenda.next_steps:
            self._go_back_to(index)
        for index, said in agenda.said.items():
            self._hear(self._reached(index) if said.floats else index, said)
        for route in self._routes.values():
            self._follow_route(route)
        self._follow_plan()
        self._spread_holds()

    def _remember(self, index: int, entries: Sequence[Entry], converter: Converter) -> None:
        """Unless the Start has been set back to before that."""
        for entry in entries:
            end = None if entry.end is None else converter.ticks(entry.end)
            if entry.state == "done" and (end or 0) <= 0:
                self.of[index] = Standing(
                    "done", entry.because or "as before", end=end, machine=entry.machine, is_remembered=True
                )
            elif (
                entry.state in ("on hold", "cancelled") or entry.missing_since
            ) and entry.run_left is not None:
                self.of[index] = Standing("begun", "as before", run_left=converter.length(entry.run_left))
            is_ahead = entry.state == "running" and any(
                each.is_rewound for each in self._stints.get(index, ())
            )
            if (is_ahead or (entry.state == "done" and (end or 0) > 0)) and not self.remarks:
                text = "The Start is earlier than the previous plan's, so work begun since is planned whole again."
                self.remarks.append(
                    Remark("warning", text, "Name an older result as the Previous plan.", None, "Start")
                )

    def _go_back_to(self, index: int) -> None:
        """A Next step beats a plan or a record that has its order further on."""
        route = self._routes[self._shop.jobs[index]]
        has_gone_on = any(stints[0].was_running for each in route[1:] if (stints := self._stints.get(each)))
        overlaps = any(link.overlaps for each in route[1:2] for link in self._shop.operations[each].links)
        if self.of[index].state == "done" or self._is_planned_done(index) or (has_gone_on and not overlaps):
            for each in route:
                self.of[each] = Standing("not started", "Next step")

    def _is_planned_done(self, index: int) -> bool:
        stints = self._stints.get(index, ())
        return self._is_as_planned and bool(stints) and all(stint.is_over for stint in stints)

    def _reached(self, index: int) -> int:
        """The job's first step that is not done, or else its last."""
        route = self._routes[self._shop.jobs[index]]
        return next(
            (each for each in route if self.of[each].state != "done" and not self._is_planned_done(each)),
            route[-1],
        )

    def _hear(self, index: int, said: Said) -> None:
        stints, column = self._stints.get(index, ()), _column_of(said)
        if said.state in ("cancelled", "on hold"):
            self.stops[index] = Stop(said.state, column)
            if said.state == "on hold" and not said.is_of_job and self._is_planned_done(index):
                self.of[index] = Standing("not started", column)
        elif said.state == "not started" and not said.is_shortened:
            self.of[index] = Standing(said.state, column, said)
        elif said.is_done:
            self._finish(index, column)
        else:
            begun = [stint for stint in stints if stint.is_over or stint.is_running]
            goes_on = bool(begun) and (self._is_as_planned or begun[0].was_running)
            is_running = said.state == "running" or (goes_on and said.state is None)
            self.of[index] = Standing("running" if is_running else "begun", column, said, begun or stints[:1])

    def _finish(self, index: int, because: str) -> None:
        """Work that is done sooner than planned is taken to have ended just now."""
        if self.of[index].state != "done":
            stints = self._stints.get(index, ())
            end = min(0, max(stint.end for stint in stints)) if stints else None
            self.of[index] = Standing("done", because, stints=stints, end=end)
        self.of[index].is_remembered &= because not in ("Status", "Done quantity", "Remaining")

    def _follow_route(self, route: Sequence[int]) -> None:
        """What a step's columns say of the others in its job."""
        if any(self.stops[index].state == "cancelled" for index in route if index in self.stops):
            self.stops |= dict.fromkeys(route, Stop("cancelled", "Status"))
        for before, after in reversed(list(pairwise(route))):
            own, later = self.of[before], self.of[after]
            is_said_open = own.state != "done" and bool(own.because)
            overlaps = any(
                link.before == before and link.overlaps for link in self._shop.operations[after].links
            )
            may_go_on = overlaps and (
                is_said_open or any(each.is_running for each in self._stints.get(before, ()))
            )
            if later.state == "done" and not (is_said_open and later.is_remembered):
                self._finish(before, "a later step is done")
            elif later.state == "done":
                # It was only remembered as done, and cannot be.
                self._reopen(route[route.index(after) :])
            elif later.state == "running" and not (may_go_on or is_said_open):
                self._finish(before, "a later step is running")

    def _reopen(self, steps: Iterable[int]) -> None:
        for index in steps:
            if self.of[index].state == "done":
                self.of[index] = Standing()

    def _follow_plan(self) -> None:
        """In the order of the plan, so that a step's predecessors have their standing before it."""
        overruns = [
            stint for own in self.of if own.state == "running" for stint in own.stints if stint.is_over
        ]
        for index in sorted(
            self._stints, key=lambda each: (self._stints[each][0].placed.start, self._shop.step_numbers[each])
        ):
            stints = self._stints[index]
            if self.of[index].because:
                continue
            begun = [stint for stint in stints if stint.is_over or stint.is_running]
            if (
                self._is_as_planned
                and begun
                and (stints[0].was_running or not self._is_held_up(index, overruns))
            ):
                self._advance(index, begun)
            elif stints[0].was_begun and not stints[0].is_rewound:
                # Nothing says that it has come any further.
                same = [each._replace(end=1, left=each.whole) for each in stints if each.was_begun]
                state: State = "running" if same[0].was_running and same[0].placed.start <= 0 else "begun"
                self.of[index] = Standing(state, "as before", stints=same)

    def _advance(self, index: int, begun: Sequence[Stint]) -> None:
        links = self._shop.operations[index].links
        if self._is_planned_done(index) and all(self.of[link.before].state == "done" for link in links):
            self._finish(index, AS_PLANNED)
        elif self._is_planned_done(index):
            # It still waits for its last pieces.
            last_lot = self._shop.operations[index].modes[0].last_lot
            waiting = begun[0]._replace(end=1, left=begun[0].left._replace(setup=0, run=last_lot))
            self.of[index] = Standing("running", AS_PLANNED, stints=[waiting])
        else:
            is_running = any(stint.is_running for stint in begun)
            self.of[index] = Standing("running" if is_running else "begun", AS_PLANNED, stints=begun)

    def _is_held_up(self, index: int, overruns: Sequence[Stint]) -> bool:
        """By a step of its job that is not done, or by one that still has its machine, people or tools."""
        own, placed = self._shop.operations[index], self._stints[index][0].placed
        for link in own.links:
            state = self.of[link.before].state
            if (
                link.before in self.stops
                and self.stops[link.before].state == "cancelled"
                and own.job != self._shop.jobs[link.before]
            ):
                continue
            if state != "done" and not (link.overlaps and state in ("running", "begun")):
                return True
        needed = set(self._limited(self._stints[index][0]))
        return any(
            placed.start >= other.end and not needed.isdisjoint(self._limited(other)) for other in overruns
        )

    def _limited(self, stint: Stint) -> Iterator[int]:
        """What a step holds to its end. An operator who shares their time, or only sets up, is left out."""
        placed = stint.placed
        held = (placed.machine, *placed.tools, *(placed.operators if stint.is_attended else ()))
        return (each for each in held if each >= 0 and not self._shop.resources[each].is_unlimited)

    def _spread_holds(self) -> None:
        operations = self._shop.operations
        self.stops = {index: stop for index, stop in self.stops.items() if self.of[index].state != "done"}
        followers: dict[int, list[int]] = {}
        for index, own in enumerate(operations):
            for link in own.links if self.of[index].state != "done" else ():
                followers.setdefault(link.before, []).append(index)
        stopped = list(self.stops)
        for index in stopped:
            for after in [each for each in followers.get(index, ()) if each not in self.stops]:
                if self.stops[index].state == "cancelled":
                    # It has begun without that job.
                    continue
                self.stops[after] = Stop("on hold", f"it waits for {self._shop.label(index)}")
                stopped.append(after)


def _column_of(said: Said) -> str:
    if said.state:
        return "Status"
    return "Done quantity" if said.remaining is None else "Remaining"
