"""One version of a sheet, the base or a scenario, made ready for solving: with progress, and with frozen work."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop, Operation
from xlsched.model.job_shop.demands import with_rows_for
from xlsched.model.messages import counted, listing
from xlsched.model.outcome import Sheet
from xlsched.model.replanning.agenda import Agenda
from xlsched.model.replanning.changes import first_rows
from xlsched.model.replanning.previous import Entry, PreviousPlan, mark_of
from xlsched.model.replanning.review import Review
from xlsched.model.schedule import Remark, Schedule
from xlsched.replanning import shops
from xlsched.replanning.matching import schedule_from
from xlsched.replanning.progress import NO_PLAN_YET, Progress, placed_rows, progress_of
from xlsched.replanning.stock import deliveries_of
from xlsched.solvers.job_shop.solving import replan

SAID_TO_RUN, PLANNED_TO_RUN, FROZEN = 1, 2, 3
"""How weak each kind of pin is."""


@dataclass
class Case:
    """`old` is the previous plan as far as it matches, and `outline` the same with room made for the pins.

    `thawed` has the frozen operations as they were before. `unfrozen` says why others could not be frozen.
    """

    sheet: Sheet
    agenda: Agenda
    progress: Progress
    previous: PreviousPlan | None
    old: Schedule
    outline: Schedule
    thawed: Mapping[int, Operation] = field(default_factory=dict)
    unfrozen: Mapping[int, str] = field(default_factory=dict)

    @property
    def shop(self) -> JobShop:
        assert isinstance(self.sheet.problem, JobShop)
        return self.sheet.problem

    @property
    def entries(self) -> list[Entry]:
        """Begun work first."""
        return [*filter(None, (part.entry for part in self.progress.parts)), *self.progress.entries]

    @property
    def review(self) -> Review:
        """With all that the next run must remember."""
        missing = self.progress.missing
        orders = self.previous.orders if self.previous else {}
        marks = orders.keys() & {mark_of(entry.job) for entry in missing}
        return Review(
            progress=[*self.entries, *missing],
            set_ups=self.progress.set_ups,
            orders={mark: orders[mark] for mark in sorted(marks)},
        )

    @property
    def asking(self) -> list[str]:
        """The orders that ask for a quote, and whose last step is to be planned."""
        stopped = {entry.job for entry in self.progress.entries if entry.state in ("on hold", "cancelled")}
        planned = set(self.shop.jobs) - stopped
        return [job for job in self.agenda.quotes if job in planned]

    def replace_operations(self, changed: Mapping[int, Operation]) -> None:
        self.sheet = replace(self.sheet, problem=shops.with_operations(self.shop, changed))

    def say(self, remark: Remark) -> None:
        self.sheet.messages.append(self.sheet.located(remark))


def case_of(sheet: Sheet, previous: PreviousPlan | None, budget: Budget) -> Case:
    """The case's sheet is a copy."""
    assert sheet.agenda
    # Like reading the book, this is no part of solving.
    with budget.uncharged():
        progress = progress_of(sheet, previous or NO_PLAN_YET)
    messages = [*sheet.messages, *map(sheet.located, progress.remarks)]
    own = shops.sheet_with(
        replace(sheet, messages=messages), progress.shop, [part.origin for part in progress.parts]
    )
    own.held_jobs = list(dict.fromkeys(entry.job for entry in progress.entries if entry.state == "on hold"))
    old = schedule_from(placed_rows(progress.parts))
    if old.operations and progress.shop.has_demands:
        served = deliveries_of(previous, progress.converter.ticks)
        demands = (index for index, each in enumerate(progress.shop.operations) if each.is_demand)
        old = with_rows_for(
            progress.shop,
            old,
            {each: served[job] for each in demands if (job := progress.shop.jobs[each]) in served},
        )
    case = Case(own, sheet.agenda, progress, previous, old, old)
    with budget.limited(budget.remaining / 8):
        _keep_running(case, budget)
        _freeze(case, budget)
    if states := [entry.state for entry in case.entries]:
        counts = (f"{counted(states.count(state), 'step')} {state}" for state in dict.fromkeys(states))
        own.say("note", f"Progress: {listing(counts)}. The progress sheet lists them.")
    return case


def _keep_running(case: Case, budget: Budget) -> None:
    """A step that cannot be running beside the others stays as short, but waits for its turn."""
    parts = case.progress.parts
    weakness = {
        index: SAID_TO_RUN if part.is_said else PLANNED_TO_RUN
        for index, part in enumerate(parts)
        if part.operation.is_underway
    }
    if not weakness:
        return
    reasons, case.outline = replan.keepable(case.shop, weakness, case.old, budget)
    operations = case.shop.operations
    case.replace_operations(
        {index: operations[index]._replace(fixed_start=None, is_underway=False) for index in reasons}
    )
    for index, reason in reasons.items():
        entry = parts[index].entry
        parts[index].entry = entry and entry._replace(state="begun")
        text = case.shop.fault(
            index, f"cannot be running at the Start, because {reason}. Its rest is planned later.", ""
        ).text
        case.say(Remark("warning", text, "Check which of them runs.", index, "Status"))


def _freeze(case: Case, budget: Budget) -> None:
    if case.agenda.frozen_until is None:
        return
    shop, old, until = case.shop, case.old, case.agenda.frozen_until * case.shop.scale
    steps = {index: row for index, row in first_rows(old).items() if not shop.operations[index].is_demand}
    rows = {index: row for index, row in steps.items() if old.starts[row] < until}
    reasons = dict(_plainly_lost(case, rows))
    wanted = {
        index: row
        for index, row in rows.items()
        if index not in reasons and shop.operations[index].fixed_start is None
    }
    pinned = {index: _pinned(shop.operations[index], old, index, row) for index, row in wanted.items()}
    if pinned:
        kept = replan.keepable(
            shops.with_operations(shop, pinned), dict.fromkeys(pinned, FROZEN), old, budget
        )
        reasons, case.outline = reasons | dict(kept.reasons), kept.outline
    case.thawed = {index: shop.operations[index] for index in pinned if index not in reasons}
    case.unfrozen = reasons
    case.replace_operations({index: pinned[index] for index in case.thawed})


def _plainly_lost(case: Case, rows: Mapping[int, int]) -> Iterator[tuple[int, str]]:
    machines: Sequence[int] = case.old.machines or ()
    for index, row in rows.items():
        own, start = case.shop.operations[index], case.old.starts[row]
        if own.is_running:
            continue
        if own.fixed_start not in (None, start):
            yield index, "it has another Fixed start"
        elif start < 0:
            yield index, "its start has passed, and it has not begun"
        elif not shops.mode_on(own, machines[row]):
            yield index, "its machine can no longer do it"


def _pinned(own: Operation, old: Schedule, index: int, row: int) -> Operation:
    """A step in several loads keeps the start of its first, and its oven if it has only one."""
    assert old.machines
    machines = (
        {machine for each, machine in zip(old.operations, old.machines) if each == index}
        if own.pieces > 1
        else {0}
    )
    on_machine = shops.bound_to(own, old.machines[row]) if len(machines) == 1 else own
    return on_machine._replace(fixed_start=round(old.starts[row]))
