"""A job shop's dispatch lists: what each machine does in turn, and each person."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from xlsched.model.answers.lanes import lanes_of
from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import Exact, plain
from xlsched.model.outcome import Sheet
from xlsched.model.schedule import Schedule
from xlsched.schema import words
from xlsched.writer.formats import BRIEF_DATE, Column
from xlsched.writer.page import Page
from xlsched.writer.style import ACCENT
from xlsched.writer.wording import due_column, spans

OF_WORK = ("Batch", "Pieces", "Setup time", "Time", "Change-over")
NOT_ALWAYS_PRINTED = ("Change-over", "Setup time", "Wait after", "Time", "Job due")
"""While a list is too wide for the paper, these go to the right of what is printed, one after the other."""


def write_machine_lists(
    page: Page, sheet: Sheet, shop: JobShop, schedule: Schedule, plan: Sequence[Column]
) -> None:
    machines, names = shop.machines_of(schedule), shop.machine_names
    turns = {machine: turn for turn, machine in enumerate(lanes_of(shop, sheet.groups))}
    steps = [(shop.jobs[each], shop.step_numbers[each]) for each in schedule.operations]
    places = {step: names[machine] for step, machine in zip(steps, machines)}
    columns = [
        Column("Machine", [names[machine] for machine in machines]),
        *_named(plan, "Start", "End", "Job", "Step"),
        *_own_steps(shop, schedule),
        *_goods(plan),
        *_named(plan, "Operator", "Tool", *OF_WORK, "Wait after"),
        *_dues(plan),
        Column("Then to", [places.get((job, step + 1), "finished") for job, step in steps]),
    ]
    write_lists(page, _at_rows(columns, sorted(range(len(machines)), key=lambda row: turns[machines[row]])))


def write_people_lists(
    page: Page, sheet: Sheet, shop: JobShop, schedule: Schedule, plan: Sequence[Column]
) -> None:
    """Until is when the person is free again, which may be long before the machine is."""
    steps = shop.plan(schedule).steps
    duties = sorted((person, step.row) for step in steps for person in set(step.operators))
    starts, ends = spans(
        sheet, Schedule(schedule.operations, schedule.starts, [step.attended_until for step in steps])
    )
    shares = [step.operation.attention for step in steps]
    columns = [
        Column("From", starts),
        Column("Until", ends),
        Column("Machine", [shop.machine_names[step.machine] for step in steps]),
        *_named(plan, "Job", "Step"),
        *_own_steps(shop, schedule),
        *_goods(plan),
        Column("Attend", [_attendance(share) for share in shares]),
        *_named(plan, "Tool", *OF_WORK),
        *_dues(plan),
    ]
    people = Column("Operator", [shop.resource_names[person] for person, _ in duties])
    write_lists(page, [people, *_at_rows(columns, [row for _, row in duties])])


def _own_steps(shop: JobShop, schedule: Schedule) -> list[Column]:
    """The shop floor books work by the book's own numbers, such as 10 and 20."""
    operations = [shop.operations[index] for index in schedule.operations]
    if all(each.own_step == each.step for each in operations):
        return []
    return [Column("Routing step", [plain(each.own_step) for each in operations])]


def _attendance(share: Exact) -> str:
    if share in (0, 1):
        return "all" if share else "setup"
    return f"{float(share):.0%}"


def _named(plan: Sequence[Column], *headers: str) -> list[Column]:
    return [column for header in headers for column in plan if column.header == header]


def _goods(plan: Sequence[Column]) -> list[Column]:
    return [column for column in plan if words.meaning("columns", column.header) in ("Product", "Quantity")]


def _dues(plan: Sequence[Column]) -> list[Column]:
    """Everyone needs to see how urgent a job is, not only the last on its route."""
    for jobs, dues in zip(_named(plan, "Job"), _named(plan, "Due")):
        job_dues = {job: due for job, due in zip(jobs.values, dues.values) if due is not None}
        if sum(due is not None for due in dues.values) == len(job_dues) > 0:
            return [due_column("Job due", [job_dues.get(job) for job in jobs.values], "ddd d mmm")]
    return _named(plan, "Due")


def _at_rows(columns: Sequence[Column], rows: Sequence[int]) -> list[Column]:
    distinct = {column.header: column for column in columns}.values()
    return [column._replace(values=[column.values[row] for row in rows]) for column in distinct]


def write_lists(page: Page, columns: Sequence[Column]) -> None:
    """The first column says whose a row is. Each of them starts a new page."""
    owners = columns[0].values
    shown = [
        *(_brief(column, page.document.shows_seconds) for column in columns),
        Column("Done", ["☐"] * len(owners)),
    ]
    spare: list[Column] = []
    for header in NOT_ALWAYS_PRINTED:
        if not page.fits(shown):
            spare[:0] = _named(shown, header)
            shown = [column for column in shown if column.header != header]
    page.listing([*shown, *spare], repeated=2, printed=len(shown) if spare else None)
    page.sheet.set_h_pagebreaks(
        [place for place, (one, other) in enumerate(pairwise(owners), 2) if one != other]
    )
    line = page.document.book.add_format({"top": 1, "top_color": ACCENT})
    rule = {"type": "formula", "criteria": "=$A2<>$A1", "format": line}
    page.sheet.conditional_format(1, 0, len(owners), len(columns), rule)


def _brief(column: Column, shows_seconds: bool) -> Column:
    """Without years, parts of minutes or which time counts, a list fits the paper."""
    values = [value for value in column.values if value is not None]
    if column.unit:
        unit = column.unit.removesuffix(" elapsed")
        is_rounded = unit == "minutes" and min(filter(None, values), default=0) >= 5 and not shows_seconds
        return column._replace(unit=unit, number_format="#,##0" if is_rounded else None)
    if not (values and all(type(value) is datetime for value in values)) or column.number_format:
        return column
    has_seconds = shows_seconds and any(value.second for value in values)
    return column._replace(number_format=BRIEF_DATE + ":ss" * has_seconds)
