"""The ways to do each step: its groups spelt out, at each machine's speed, and with the times of its lots."""

from collections.abc import Iterator, Sequence
from functools import cache
from math import lcm
from typing import NamedTuple

from xlsched.model.job_shop import Mode
from xlsched.model.numbers import Exact, ratio, tick
from xlsched.schema.job_shop.durations import FINEST_STEP, Duration, rounded
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.job_shop.staffing import Staffing
from xlsched.schema.table import Option


class Way(NamedTuple):
    """A `Mode` in the sheet's unit. `for_pieces` is the part of the run that goes with the quantity."""

    machines: tuple[int, ...]
    capacity: Exact | None
    run: Exact
    setup: Exact
    for_pieces: Exact
    first_lot: Exact = 0
    last_lot: Exact = 0

    @property
    def times(self) -> tuple[Exact, ...]:
        return self.run, self.setup, self.first_lot, self.last_lot

    def lot(self, share: Exact) -> Exact:
        """The time for this share of the pieces. A time for the whole job is spread evenly over them."""
        return share * (self.for_pieces or self.run)


class Alike(NamedTuple):
    machines: tuple[int, ...]
    speed: Exact
    capacity: Exact | None
    setup: Exact
    duration: Duration | None


def ways_of(operations: Operations, staffing: Staffing) -> list[list[Way]]:
    """By operation. Each has at least one, even after an error."""

    @cache
    def classes(machines: tuple[int, ...]) -> list[Alike]:
        alike: dict[tuple[Exact, Exact | None, Exact, Duration | None], list[int]] = {}
        for number in machines:
            member = staffing.members[number]
            key = (member.speed, member.capacity, member.values.get("Setup time", 0), member.duration)
            alike.setdefault(key, []).append(number)
        return [Alike(tuple(numbers), *key) for key, numbers in alike.items()]

    every = []
    for index, operation in enumerate(operations.all):
        pools = _pools(operations, staffing, index)
        choices = [(option, alike) for option, machines in pools for alike in classes(machines)]
        ways = [_way(option, alike) for option, alike in choices]
        for option, alike in choices:
            if option.untimed_pieces is not None and alike.duration is None:
                text = f"There is no time for {operations.label(index)}, and {option.machine} has no Rate."
                operations.say("error", "Time", index, text, "Fill in one of the two.")
        if operation.stage.options and not ways:
            text = f"No machine can do {operations.label(index)}: the Count of {operation.stage.options[0].machine} is 0."
            operations.say(
                "error", "Machine", index, text, "Raise it on the Resources sheet, or name another machine."
            )
        every.append(ways or [Way((0,), None, 0, 0, 0)])
    return every


def _pools(operations: Operations, staffing: Staffing, index: int) -> list[tuple[Option, tuple[int, ...]]]:
    """Each option with its machines. One that two options stand for goes to the narrower."""
    operation = operations.all[index]
    pools = [(option, staffing.numbers_of(option.machine)) for option in operation.stage.options]
    if len(pools) == 1:
        return pools
    if len({option.machine.casefold() for option, _ in pools}) < len(pools):
        text = (
            f"{operations.label(index)[0].upper()}{operations.label(index)[1:]} has the same machine twice."
        )
        column = "Route" if operation.is_routed else "Step"
        operations.table.error(column, operation.rows[-1], text, "Give each visit its own step.")
    taken = set[int]()
    for place in sorted(range(len(pools)), key=lambda place: len(pools[place][1])):
        option, machines = pools[place]
        if not taken.isdisjoint(machines):
            pools[place] = option, tuple(each for each in machines if each not in taken)
        taken.update(machines)
    return pools


def rows_by_machine(operations: Operations, staffing: Staffing) -> Iterator[tuple[int, dict[int, int]]]:
    """Each operation that has a row for each alternative, with the row that each of its machines comes from."""
    for index, operation in enumerate(operations.all):
        if len(operation.rows) == 1:
            continue
        rows = {name: row for row in operation.rows for name in operations.table.value("Machine", row) or ()}
        pools = [pool for pool in _pools(operations, staffing, index) if pool[0].machine in rows]
        yield index, {machine: rows[option.machine] for option, machines in pools for machine in machines}


def _way(option: Option, alike: Alike) -> Way:
    setup = option.setup or alike.setup
    if option.untimed_pieces is not None and alike.duration:
        option = alike.duration.on(option.machine, option.untimed_pieces)
    if alike.speed == 1:
        return Way(alike.machines, alike.capacity, option.time, setup, option.for_pieces)
    run, for_pieces = ratio(option.time, alike.speed), ratio(option.for_pieces, alike.speed)
    return Way(alike.machines, alike.capacity, run, setup, for_pieces)


def on_clock(ways: list[list[Way]], work_share: Exact) -> list[list[Way]]:
    """In the clock's unit. Times stay exact if one tick divides them all."""
    is_even = lcm(*{time.denominator for own in ways for way in own for time in way.times}) <= FINEST_STEP
    if is_even and work_share == 1:
        return ways

    def converted(way: Way) -> Way:
        run, setup, first, last = (work_share * (time if is_even else rounded(time)) for time in way.times)
        return way._replace(run=run, setup=setup, first_lot=min(first, run), last_lot=min(last, run))

    return [list(map(converted, own)) for own in ways]


def modes_of(ways: Sequence[Sequence[Way]], scale: int) -> Iterator[tuple[Mode, ...]]:
    @cache
    def mode(way: Way) -> Mode:
        return Mode(way.machines, *(tick(time, scale) for time in way.times))

    return (tuple(map(mode, own)) for own in ways)
