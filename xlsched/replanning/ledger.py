"""Keeps the record of what is done true from run to run, for the steps that today's shop does not have.

`standing.py` decides about those that it has. Both end up on the progress sheet, which is the only record.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from xlsched.model.job_shop import JobShop, Operation
from xlsched.model.messages import listing
from xlsched.model.numbers import Exact
from xlsched.model.outcome import Sheet
from xlsched.model.replanning.changes import NOWHERE
from xlsched.model.replanning.previous import AS_PLANNED, Entry, Particulars, PreviousPlan, Row, mark_of
from xlsched.model.schedule import Remark
from xlsched.replanning.matching import Converter, Match, Names
from xlsched.replanning.shops import mode_on

REMEMBERED_FOR = timedelta(days=30)
NOT_IN_BOOK = "not in the book"
SAME, CHANGED, UNKNOWN = "same", "changed", "unknown"

Key = tuple[str, Exact]
"""A job, and the number of one of its steps."""


class OldStep(NamedTuple):
    """`was_open`: the previous plan still had it to do."""

    machine: str | None
    is_done: bool
    was_open: bool
    was_missing: bool = False


def _was_away(steps: Mapping[Exact, OldStep]) -> bool:
    return all(step.was_missing for step in steps.values())


class Ledger:
    def __init__(self, sheet: Sheet, shop: JobShop, previous: PreviousPlan) -> None:
        assert sheet.agenda
        self._sheet = sheet
        self._agenda = sheet.agenda
        self._shop = shop
        self._previous = previous
        self._converter = Converter(sheet, shop, previous)
        self._names = Names(shop)
        self._now = sheet.clock.start if sheet.clock else datetime.now().replace(microsecond=0)

    def without_reused_names(self) -> tuple[PreviousPlan, list[Remark]]:
        """The previous plan without the finished orders whose names now stand for other work, and a note of them."""
        routes: dict[str, list[Operation]] = {}
        for own in self._shop.operations:
            routes.setdefault(own.job, []).append(own)
        finished = {
            job: steps
            for job, steps in self._old_routes().items()
            if job in routes and all(step.is_done for step in steps.values())
        }
        reused = [job for job, steps in finished.items() if self._is_another(routes[job], steps)]
        names = set(reused)
        doubted = [
            job
            for job, steps in finished.items()
            if job not in names and (_was_away(steps) or self._compared(job, "size") == CHANGED)
        ]
        previous = self._previous._replace(
            rows=[row for row in self._previous.rows if row.job not in names],
            entries=[entry for entry in self._previous.entries if entry.job not in names],
        )
        return previous, list(self._remarks(reused, doubted))

    def _remarks(self, reused: Sequence[str], doubted: Sequence[str]) -> Iterator[Remark]:
        if reused:
            text = (
                f"Planned as a new order: {listing(reused)}. "
                "The order of that name in the previous plan is finished, and had another route, product or size."
            )
            remedy = "If it is the same order, say what is done under Status or Next step."
            yield Remark("note", text, remedy, self._shop.jobs.index(reused[0]))
        if doubted:
            text = f"Finished, but back in the book or changed: {listing(doubted)}. What was done still counts as done."
            remedy = "If it is a new order, give it another name, or the Status not started."
            yield Remark("warning", text, remedy, self._shop.jobs.index(doubted[0]))

    def _old_routes(self) -> dict[str, dict[Exact, OldStep]]:
        routes: dict[str, dict[Exact, OldStep]] = {}
        for entry in self._previous.entries:
            routes.setdefault(entry.job, {})[entry.step] = OldStep(
                entry.machine, entry.state == "done", False, entry.missing_since is not None
            )
        # A step in several loads is done with its last.
        for row in sorted(self._previous.rows, key=self._is_over, reverse=True):
            routes.setdefault(row.job, {})[row.step] = OldStep(row.machine, self._is_over(row), True)
        return routes

    def _is_over(self, row: Row) -> bool:
        if not self._agenda.is_as_planned or row.end is None:
            return False
        return self._converter.ticks(row.end) <= 0 and self._converter.ticks(row.start) < 0

    def _compared(self, job: str, particular: Literal["product", "size", "due"]) -> str:
        old = self._previous.orders.get(mark_of(job), Particulars().marks)
        marks = {getattr(own, particular) for own in (old, self._agenda.orders[job].marks)}
        if mark_of("") in marks:
            return UNKNOWN
        return SAME if len(marks) == 1 else CHANGED

    def _is_another(self, route: Sequence[Operation], old: Mapping[Exact, OldStep]) -> bool:
        """Than the finished order of its name."""
        job = route[0].job
        product, size, due = (self._compared(job, each) for each in ("product", "size", "due"))
        if product == CHANGED:
            return True
        if due == SAME and not _was_away(old):
            # Whatever else differs is an edit: a row deleted, a step added, a slip of the pen.
            return False
        if size == CHANGED and (due == CHANGED or _was_away(old)):
            return True
        if product == SAME and job in self._agenda.jobs_on_routings:
            # A revised routing does not bring back the orders that were made by the old one.
            return False
        return self._has_another_route(route, old, is_same_size=size == SAME)

    def _has_another_route(
        self, route: Sequence[Operation], old: Mapping[Exact, OldStep], *, is_same_size: bool
    ) -> bool:
        job = route[0].job
        if job not in self._agenda.numbered_jobs and len(route) <= len(old):
            # Without numbers, the same order is one that has lost no more than its first rows.
            last_steps = [old[number] for number in sorted(old)[-len(route) :]]
            has_moved = any(self._has_moved(own, step.machine) for own, step in zip(route, last_steps))
            return has_moved or (len(route) < len(old) and not is_same_size)
        if not self._previous.has_memory and not self._previous.entries:
            # Such a plan may number its steps in another way.
            return False
        if any(own.own_step in old and self._has_moved(own, old[own.own_step].machine) for own in route):
            return True
        # A step may be added to an order until it is known to be finished.
        is_longer = any(own.own_step not in old for own in route)
        return is_longer and not any(step.was_open for step in old.values())

    def _has_moved(self, own: Operation, machine: str | None) -> bool:
        if machine is None:
            return False
        number = self._names.number(machine)
        first = self._shop.resource_names[own.modes[0].machines[0]]
        # A group may have lost that machine.
        is_unknown = number == NOWHERE and first in self._sheet.groups
        return not is_unknown and mode_on(own, number) is None

    def skipped(self, found: Match) -> list[Entry]:
        """The steps before a Next step, with what was known of them."""
        known = {(entry.job, entry.step): entry for entry in found.gone_entries if entry.state == "done"}
        return [
            known.get((entry.job, entry.step), entry)._replace(missing_since=None)
            for entry in self._agenda.skipped
        ]

    def missing(self, found: Match, begun_jobs: set[str]) -> list[Entry]:
        """The steps that the book no longer has, of orders that have begun. An export may bring them back."""
        skipped = {(entry.job, entry.step) for entry in self._agenda.skipped}
        steps: dict[Key, tuple[list[Entry], list[Row]]] = {}
        for entry in found.gone_entries:
            steps.setdefault((entry.job, entry.step), ([], []))[0].append(entry)
        for row in found.gone:
            steps.setdefault((row.job, row.step), ([], []))[1].append(row)
        entries = [
            entry._replace(
                step=entry.step - found.shifts.get(entry.job, 0),
                missing_since=entry.missing_since or self._now,
            )
            for key, (own, rows) in steps.items()
            if key not in skipped
            for entry in self._left_of(key, own, rows)
        ]
        begun = begun_jobs | {
            each.job for each in entries if each.state == "done" or each.pieces or each.run_left
        }
        return [
            entry
            for entry in entries
            if entry.job in begun and self._now - (entry.missing_since or self._now) <= REMEMBERED_FOR
        ]

    def _left_of(self, key: Key, entries: Sequence[Entry], rows: Sequence[Row]) -> Iterator[Entry]:
        """Of one missing step, from what the previous result has of it."""
        over = [row for row in rows if self._is_over(row)]
        if not rows:
            yield from entries
        elif len(over) == len(rows):
            yield Entry(*key, "done", AS_PLANNED, rows[-1].machine, rows[-1].end)
        elif pieces := sum(row.pieces for row in over) + sum(
            each.pieces or 0 for each in entries if each.run_left is None
        ):
            yield Entry(*key, "begun", NOT_IN_BOOK, pieces=pieces)
        elif begun := [entry for entry in entries if entry.run_left is not None and not entry.pieces]:
            yield Entry(*key, "begun", NOT_IN_BOOK, run_left=begun[0].run_left)
        else:
            yield Entry(*key, "not started", NOT_IN_BOOK)
