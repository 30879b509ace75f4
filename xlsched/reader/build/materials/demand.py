"""Puts customers' demands below the work orders, as rows of the same frame."""

from collections import Counter
from dataclasses import replace
from datetime import date

from xlsched.reader.build.frame import Frame, stacked
from xlsched.reader.build.selection import open_work
from xlsched.reader.values import periods
from xlsched.reader.values.text import is_gap, name_of, tidy
from xlsched.schema.job_shop.agenda import state_of
from xlsched.schema.material_sheets import ITEM_UNIT, OF_DEMAND

IS_DEMAND, DELIVERED = "Is demand", "Delivered"
"""Columns that only netting reads."""
FOR_NETTING = (IS_DEMAND, DELIVERED, ITEM_UNIT.name)


def demand_rows(frame: Frame) -> Frame:
    """Those that are still open, with the columns that mean something for a demand."""
    frame = open_work(frame)
    if not (frame.size and frame.columns):
        return frame
    kept = {name: own for name, own in frame.columns.items() if name in (*OF_DEMAND, ITEM_UNIT.name)}
    if delivered := frame.filled("Done quantity"):
        kept[DELIVERED] = delivered
    frame = replace(frame, columns=kept)
    return frame.with_values(IS_DEMAND, [True] * frame.size, next(iter(kept.values())))


def withdrawn_in(frame: Frame) -> set[str]:
    """The names that its demands may have had which are cancelled or on hold."""
    rows = zip(*(map(_text, frame.values_of(name)) for name in ("Job", "Product", "Status")))
    return {
        name
        for job, item, status in rows
        if state_of(status) in ("cancelled", "on hold")
        for name in (job, f"{job} ({item})")
    }


def with_demands(work_orders: Frame | None, demands: Frame) -> Frame:
    """Each demand gets a name of its own, though an order may have several lines."""
    taken = {tidy(name_of(job)) for job in work_orders.values_of("Job")} if work_orders else set()
    demands = (
        demands.with_values("Job", _names(demands, taken), demands.columns.get(IS_DEMAND))
        if demands.size
        else demands
    )
    return stacked(work_orders, demands) if work_orders else demands


def _names(demands: Frame, taken: set[str]) -> list[str]:
    jobs, items, dues = (
        [_text(value) for value in demands.values_of(name)] for name in ("Job", "Product", "Due")
    )
    lines = Counter([*jobs, *taken])
    names = [
        job if job and lines[job] == 1 else f"{job} ({item})" if job else f"{item} by {due}" if due else item
        for job, item, due in zip(jobs, items, dues)
    ]
    seen = Counter(taken)
    for row, name in enumerate(names):
        seen[name] += 1
        names[row] = name if seen[name] == 1 else f"{name} ({seen[name]})"
    return names


def _text(value: object) -> str:
    return "" if is_gap(value) else tidy(name_of(value))


def with_periods_as_dates(jobs: Frame, near: date) -> Frame:
    """What is wanted in a week or a month is due at its end."""
    if IS_DEMAND not in jobs.columns or "Due" not in jobs.columns:
        return jobs
    dues = jobs.values_of("Due")
    days = {text: periods.last_day_of(text, near) for text in set(dues) if isinstance(text, str)}
    return jobs.with_values("Due", [days.get(due) or due if isinstance(due, str) else due for due in dues])
