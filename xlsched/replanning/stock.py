"""What netting must know of the past: which steps have taken their materials, and what that has done to the stock."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from xlsched.model.job_shop import JobShop
from xlsched.model.materials import FormerOrder, FormerReceipt, FormerStock, Past, What
from xlsched.model.numbers import Exact
from xlsched.model.outcome import Sheet
from xlsched.model.replanning.previous import Entry, Moment, PreviousPlan, StockRow
from xlsched.replanning.progress import CHANGING_OVER, NO_PLAN_YET, Progress, progress_of


def former_orders(previous: PreviousPlan | None) -> list[FormerOrder]:
    rows = previous.movements if previous else ()
    return [
        FormerOrder(row.job, row.item, row.started or 0, row.amount) for row in rows if row.what is What.NEW
    ]


def past_of(sheet: Sheet, previous: PreviousPlan | None) -> Past:
    """The sheet is not netted, and has the previous plan's new orders."""
    assert isinstance(sheet.problem, JobShop)
    previous = previous or NO_PLAN_YET
    progress = progress_of(sheet, previous)
    begun_until: dict[str, Exact] = {}
    for job, step in _begun_steps(progress):
        begun_until[job] = max(step, begun_until.get(job, step))
    stopped_from: dict[str, Exact] = {}
    planned = set(progress.shop.jobs)
    for entry in (each for each in progress.entries if each.state in ("on hold", "cancelled")):
        step = entry.step if entry.job in planned else -1
        stopped_from[entry.job] = min(step, stopped_from.get(entry.job, step))
    listed = set(sheet.problem.jobs)
    olds: Sequence[Entry | StockRow] = [*previous.entries, *previous.movements]
    past = Past(
        begun_until=begun_until,
        stopped_from=stopped_from,
        ended_jobs=(listed - planned) | stopped_from.keys(),
        new_orders=former_orders(previous),
        names={each.job for each in olds},
    )
    withdrawn = sheet.materials.withdrawn if sheet.materials else ()
    movements = [row for row in previous.movements if row.job not in withdrawn]
    return replace(past, stock=dict(_stock(movements, past, listed, progress.converter.ticks)))


def _begun_steps(progress: Progress) -> Iterator[tuple[str, Exact]]:
    for part in progress.parts:
        if part.entry or part.operation.is_running:
            yield part.operation.job, part.operation.own_step
    for entry in progress.entries:
        is_stopped_midway = entry.state in ("on hold", "cancelled") and entry.run_left is not None
        if (
            entry.state == "done"
            or is_stopped_midway
            or (entry.state == "begun" and entry.because != CHANGING_OVER)
        ):
            yield entry.job, entry.step


def _stock(
    movements: Sequence[StockRow], past: Past, listed: set[str], ticks: Callable[[Moment], Exact]
) -> Iterator[tuple[str, FormerStock]]:
    def has_passed(row: StockRow) -> bool:
        return row.when is not None and ticks(row.when) <= 0

    def has_happened(row: StockRow) -> bool:
        if row.what in (What.ON_HAND, What.CARRIED):
            return True
        if row.what not in (What.TAKEN, What.DELIVERED, What.MADE, What.NEW):
            return False
        if row.job not in listed:
            # Nothing says whether it was done or withdrawn, but the plan.
            return has_passed(row)
        if row.what is What.TAKEN:
            return row.job in past.begun_until and (row.step or 0) <= past.begun_until[row.job]
        return row.job in past.ended_jobs and row.job not in past.stopped_from

    by_item = defaultdict[str, list[StockRow]](list)
    for row in movements:
        by_item[row.item].append(row)
    for item, rows in by_item.items():
        receipts = [
            FormerReceipt(row.reference, row.amount, has_passed(row), row.what is What.ARRIVED)
            for row in rows
            if row.what in (What.RECEIPT, What.ARRIVED)
        ]
        yield (
            item,
            FormerStock(
                on_hand=sum(row.amount for row in rows if row.what is What.ON_HAND),
                level=sum(row.amount for row in rows if has_happened(row)),
                receipts=receipts,
                purchases=[row.amount for row in rows if row.what is What.PURCHASE],
            ),
        )


def deliveries_of(previous: PreviousPlan | None, ticks: Callable[[Moment], Exact]) -> dict[str, Exact]:
    """By demand: when the previous plan served it, but not before time 0."""
    rows = previous.movements if previous else ()
    return {
        row.job: max(0, ticks(row.when))
        for row in rows
        if row.what is What.DELIVERED and row.when is not None
    }
