"""The shop that is left to plan, once finished work is taken out and begun work is shortened."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlsched.model.job_shop import JobShop, Link, Mode, Operation
from xlsched.model.job_shop.ticks import refined
from xlsched.model.numbers import Exact
from xlsched.model.outcome import Sheet
from xlsched.model.replanning.changes import NOWHERE
from xlsched.model.replanning.previous import Entry, PreviousPlan, Traits
from xlsched.model.schedule import Remark
from xlsched.replanning import shops
from xlsched.replanning.ledger import Ledger
from xlsched.replanning.matching import Converter, Match, Names, Placed, match
from xlsched.replanning.past import Past, Stint, Work
from xlsched.replanning.standing import Standing, Standings

NO_PLAN_YET = PreviousPlan("", "", (), (), {}, None, ())
CHANGING_OVER = "its change-over has begun"


@dataclass
class Part:
    """What is left of the book's operation `origin`: all of it, or one running load. `rows` are its previous ones."""

    origin: int
    operation: Operation
    rows: Sequence[Stint] = ()
    entry: Entry | None = None
    is_said: bool = False
    """A column says that it runs, and not only the plan."""


@dataclass
class Progress:
    """`parts` go with the operations of `shop`. `entries` are of work that is left out. `remarks` are by the book's."""

    shop: JobShop
    parts: Sequence[Part]
    found: Match
    converter: Converter
    entries: list[Entry] = field(default_factory=list)
    set_ups: Mapping[str, Traits] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)
    missing: Sequence[Entry] = ()
    """What is remembered of the steps that the book no longer has."""


def progress_of(sheet: Sheet, previous: PreviousPlan) -> Progress:
    assert isinstance(sheet.problem, JobShop)
    shop = refined(sheet.problem, _times_that_count(sheet, sheet.problem, previous))
    return Subtraction(sheet, shop, previous).result()


def _times_that_count(sheet: Sheet, shop: JobShop, previous: PreviousPlan) -> Iterator[Exact]:
    """In ticks: all that may become a fixed start, or a time that is left."""
    assert sheet.agenda
    agenda, converter = sheet.agenda, Converter(sheet, shop, previous)
    for start in (converter.ticks(row.start) for row in previous.rows):
        yield start if start < (agenda.frozen_until or 0) * shop.scale else 0
    for entry in previous.entries:
        yield from (converter.length(time or 0) for time in (entry.setup_left, entry.run_left))
    for index, said in agenda.said.items():
        yield (said.remaining or 0) * shop.scale
        if said.done_share:
            job = (each for each in agenda.piece_times if shop.jobs[each] == shop.jobs[index])
            for each in job if said.floats else (index,):
                yield from (said.done_share * time * shop.scale for time in agenda.piece_times[each])


class Subtraction:
    def __init__(self, sheet: Sheet, shop: JobShop, previous: PreviousPlan) -> None:
        assert sheet.agenda
        self._ledger = Ledger(sheet, shop, previous)
        previous, of_names = self._ledger.without_reused_names()
        self._sheet, self._agenda, self._previous = replace(sheet, problem=shop), sheet.agenda, previous
        self._shop, self._converter = shop, Converter(sheet, shop, previous)
        self._found = match(sheet, shop, previous)
        self._stints = Past(shop, sheet.agenda, self._found, self._converter).stints
        standings = Standings(shop, sheet.agenda, self._stints, self._found.entries, self._converter)
        self._standings, self._stops, self._remarks = standings.of, standings.stops, standings.remarks
        self._remarks += of_names
        self._entries = self._ledger.skipped(self._found)

    def result(self) -> Progress:
        parts = [part for index in range(self._shop.size) for part in self._parts_of(index)]
        _pass_on_first_lots(parts)
        set_ups = self._set_ups(parts)
        for part in parts:
            for entry in self._found.entries.get(part.origin, ()):
                if (
                    entry.state == "begun"
                    and entry.end is not None
                    and (end := self._converter.ticks(entry.end)) > 0
                ):
                    self._await_change_over(part, end)
        shop = self._shop
        if shop.as_listed:
            # Running work goes first, wherever its row is.
            parts.sort(key=lambda part: not part.operation.is_running)
        if self._entries or shop.as_listed or any(own.because for own in self._standings):
            shop = shops.rebuilt(shop, [(part.origin, part.operation) for part in parts])
        resources = [
            each._replace(traits=tuple(set_ups.get(each.name, each.traits))) for each in shop.resources
        ]
        shop = replace(shop, resources=resources) if set_ups else shop
        missing = self._ledger.missing(
            self._found, {entry.job for entry in self._entries if entry.state == "done"}
        )
        return Progress(
            shop, parts, self._found, self._converter, self._entries, set_ups, self._remarks, missing
        )

    def _parts_of(self, index: int) -> list[Part]:
        parts, own = self._rest_of(index), self._shop.operations[index]
        if index not in self._stops:
            return parts
        # A load that is stopped must be fired again. Other work goes on from where it was.
        entry = parts[0].entry if own.pieces == 1 and not own.size else None
        state, because = self._stops[index]
        entry = entry or Entry(own.job, own.own_step, state, because)
        self._entries.append(entry._replace(state=state, because=because, setup_left=None))
        return []

    def _rest_of(self, index: int) -> list[Part]:
        standing, own = self._standings[index], self._after_waits(index)
        if standing.state == "done":
            machine = standing.stints[-1].placed.row.machine if standing.stints else standing.machine
            if machine is None and not own.has_choices and self._shop.machine_count > 1:
                machine = self._shop.resource_names[own.modes[0].machines[0]]
            end = None if standing.end is None else self._sheet.moment_of(standing.end, ending=True)
            self._entries.append(Entry(own.job, own.own_step, standing.state, standing.because, machine, end))
            return []
        if own.pieces > 1:
            return self._loads_of(index, own, standing)
        if standing.state == "not started" or (own.is_running and not standing.said.is_shortened):
            return [Part(index, own, self._stints.get(index, ()))]
        return [self._begun(index, own, standing, standing.stints[0] if standing.stints else None)]

    def _after_waits(self, index: int) -> Operation:
        """The wait after a step that is done may not be over yet."""
        own = self._shop.operations[index]
        ends = [
            (self._standings[link.before].end, self._shop.operations[link.before].wait) for link in own.links
        ]
        arrivals = [math.ceil(end + wait) for end, wait in ends if end is not None]
        return own._replace(release=max([own.release, *arrivals])) if not own.is_running else own

    def _begun(self, index: int, own: Operation, standing: Standing, stint: Stint | None) -> Part:
        is_running = standing.state == "running"
        modes = [
            _shortened(mode, self._left(index, place, standing, stint))
            for place, mode in enumerate(own.modes)
        ]
        own = own._replace(
            modes=tuple(modes), fixed_start=own.fixed_start if (own.fixed_start or 0) >= 0 else None
        )
        # The step has had its start, on time or not.
        due, opens, closes = (
            mark if mark and mark.at_finish else None for mark in (own.due, own.opens, own.closes)
        )
        own = own._replace(due=due, opens=opens, closes=closes)
        if standing.said.done_share and own.pieces == 1:
            own = own._replace(size=math.ceil(own.size * (1 - standing.said.done_share)))
        machine = None
        if is_running:
            own = own._replace(fixed_start=0, is_underway=True, release=0)
        if is_running and stint and shops.mode_on(own, stint.placed.machine):
            own = shops.bound_to(own, stint.placed.machine, stint.placed.operators, stint.placed.tools)
            machine = self._shop.resource_names[stint.placed.machine]
        setup, run = (self._shop.in_units(time) for time in (own.modes[0].setup, own.modes[0].run))
        in_book = shops.mode_on(self._shop.operations[index], own.modes[0].machines[0])
        whole = in_book and self._shop.in_units(in_book.run) if len(own.modes) == 1 else None
        entry = Entry(
            own.job, own.own_step, standing.state, standing.because, machine, None, setup, run, whole
        )
        return Part(
            index,
            own,
            [stint] if stint else (),
            entry,
            is_said=standing.said.state == "running" or standing.said.is_shortened,
        )

    def _left(self, index: int, place: int, standing: Standing, stint: Stint | None) -> Work:
        """In one of the operation's modes."""
        said, scale, own = standing.said, self._shop.scale, self._shop.operations[index]
        mode = own.modes[place]
        setup = 0 if standing.state == "running" else mode.setup
        is_oven = self._shop.resources[mode.machines[0]].capacity is not None
        if said.remaining is not None:
            return Work(setup, math.ceil(said.remaining * scale))
        if said.done_share and not is_oven:
            return Work(
                setup, math.ceil((1 - said.done_share) * self._agenda.piece_times[index][place] * scale)
            )
        if standing.run_left is not None:
            return Work(setup, math.ceil(standing.run_left))
        if stint and (stint.is_running or (stint.was_begun and not stint.is_over)):
            return stint.left
        if stint and stint.is_over and not said.done_share and not place:
            text = "is running, though the previous plan ended it before Start, so its whole run is planned again."
            remedy = "Enter its Remaining time; or the Status done, if it is."
            self._remarks.append(
                Remark("warning", self._shop.fault(index, text, "").text, remedy, index, "Status")
            )
        return Work(setup, mode.run)

    def _loads_of(self, index: int, own: Operation, standing: Standing) -> list[Part]:
        """Of a step in several loads: each running load, and then the pieces that wait."""
        stints = self._stints.get(index, ())
        over, running = _over_and_running(standing, stints)
        done = self._pieces_done(index, own, standing, over)
        in_oven = replace(standing, state="running", said=standing.said._replace(done_share=None))
        parts, waiting = [], own.pieces - done
        for stint in running:
            if pieces := min(waiting, stint.pieces if stint else self._most_pieces(own)):
                part = self._begun(index, own._replace(pieces=pieces, links=()), in_oven, stint)
                part.entry = part.entry and part.entry._replace(pieces=pieces)
                parts.append(part)
                waiting -= pieces
        if done:
            because = standing.because or "as before"
            self._entries.append(Entry(own.job, own.own_step, "begun", because, pieces=done))
        if waiting:
            rest = own._replace(pieces=waiting, fixed_start=None if parts or done else own.fixed_start)
            parts.append(Part(index, rest, [stint for stint in stints if stint not in (*over, *running)]))
        return _with_one_end(parts)

    def _pieces_done(self, index: int, own: Operation, standing: Standing, over: Sequence[Stint]) -> int:
        """As a column says; or else by the loads that were done before, and those that are `over` since."""
        if standing.said.done_share:
            return math.floor(standing.said.done_share * own.pieces)
        done = sum(stint.pieces for stint in over)
        if standing.said.state != "not started":
            entries = self._found.entries.get(index, ())
            done += sum(entry.pieces or 0 for entry in entries if entry.run_left is None)
        return min(done, own.pieces - 1)

    def _most_pieces(self, own: Operation) -> int:
        capacities = (self._shop.resources[mode.machines[0]].capacity or 0 for mode in own.modes)
        return max(1, min(capacities) // own.size) if own.size else own.pieces

    def _set_ups(self, parts: Sequence[Part]) -> dict[str, Traits]:
        """By machine: the family of its last finished step, or of the next if that change-over has begun."""
        shop, names = self._shop, Names(self._shop)
        if not shop.change_overs:
            return {}
        found = {
            names.number(name): traits
            for name, traits in self._previous.set_ups.items()
            if len(traits) == len(shop.change_overs)
        }
        finished = (
            (stint.placed.start, stint.placed.machine, index)
            for index, standing in enumerate(self._standings)
            for stint in standing.stints
            if stint.is_over or standing.state == "done"
        )
        found |= {machine: shop.operations[index].traits for _, machine, index in sorted(finished)}
        for machine, part in self._changing_over(parts).items():
            found[machine] = part.operation.traits
            self._await_change_over(part, part.rows[0].placed.start)
        return {
            shop.resource_names[machine]: traits for machine, traits in found.items() if machine != NOWHERE
        }

    def _await_change_over(self, part: Part, end: Exact) -> None:
        own = part.operation
        part.operation = own._replace(release=max(own.release, math.ceil(end)))
        moment = self._sheet.moment_of(end)
        self._entries.append(Entry(own.job, own.own_step, "begun", CHANGING_OVER, end=moment))

    def _changing_over(self, parts: Sequence[Part]) -> dict[int, Part]:
        """By machine: the step that it is being got ready for at time 0."""
        firsts: dict[int, Part] = {}
        for part in sorted((part for part in parts if part.rows), key=lambda part: part.rows[0].placed.start):
            firsts.setdefault(part.rows[0].placed.machine, part)
        return {
            machine: part
            for machine, part in firsts.items()
            if self._agenda.is_as_planned and not part.operation.operators and part.rows[0].is_being_prepared
        }


def _over_and_running(
    standing: Standing, stints: Sequence[Stint]
) -> tuple[list[Stint], Sequence[Stint | None]]:
    """A step's loads. None stands for one that is said to run, but is not in the previous plan."""
    over = [stint for stint in standing.stints if stint.is_over]
    running = [
        stint for stint in standing.stints if not stint.is_over and (stint.is_running or stint.was_begun)
    ]
    is_said_to_run = standing.state == "running" and (standing.said.state or standing.said.remaining)
    if running or not is_said_to_run:
        return over, running
    # The last load overruns, or the first is in the oven.
    return over[:-1], over[-1:] or stints[:1] or [None]


def _shortened(mode: Mode, left: Work) -> Mode:
    first_lot = max(0, mode.first_lot - max(0, mode.run - left.run))
    return mode._replace(
        run=left.run,
        setup=left.setup,
        first_lot=min(first_lot, left.run),
        last_lot=min(mode.last_lot, left.run),
    )


def _with_one_end(parts: Sequence[Part]) -> list[Part]:
    """Only a step's last part has its dates. It follows the others, if it has any."""
    last = parts[-1]
    if (
        len(parts) > 1
        and (last.operation.due or last.operation.gives or last.operation.deadline is not None)
        and not last.operation.is_underway
    ):
        last.operation = last.operation._replace(links=(*last.operation.links, Link(last.origin)))
    for part in parts[:-1]:
        part.operation = part.operation._replace(due=None, opens=None, closes=None, base_cost=0, gives=())
    return list(parts)


def _pass_on_first_lots(parts: Sequence[Part]) -> None:
    """Of two steps that overlap and are both running, the later has had its first pieces."""
    by_origin = {part.origin: part for part in parts}
    followers = Counter(link.before for part in parts for link in part.operation.links)
    for later in (part for part in parts if part.operation.is_underway):
        for link in later.operation.links:
            earlier = by_origin.get(link.before)
            if not (link.overlaps and earlier and earlier.operation.is_underway):
                continue
            modes = tuple(mode._replace(first_lot=0) for mode in earlier.operation.modes)
            earlier.operation = earlier.operation._replace(modes=modes)
            # Any other follower still needs the wait where it is.
            if followers[link.before] == 1:
                _move_wait_into_last_lot(earlier, later)


def _move_wait_into_last_lot(earlier: Part, later: Part) -> None:
    """Only the last pieces are still to wait for.

    If the later step has too little left to hold all of the wait, the wait stays, and that step goes on once it is over.
    """
    wait = earlier.operation.wait
    modes = tuple(mode._replace(last_lot=mode.last_lot + wait) for mode in later.operation.modes)
    if all(mode.last_lot <= mode.run for mode in modes):
        earlier.operation = earlier.operation._replace(wait=0)
        later.operation = later.operation._replace(modes=modes)


def placed_rows(parts: Sequence[Part]) -> list[tuple[int, Placed]]:
    return [
        (index, stint.placed._replace(end=stint.end))
        for index, part in enumerate(parts)
        for stint in part.rows
    ]
