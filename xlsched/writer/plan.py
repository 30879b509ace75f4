"""The plan as a table, and a job shop's dispatch list."""

from itertools import pairwise

from xlsxwriter.utility import xl_col_to_name

from xlsched.model.outcome import Sheet
from xlsched.model.problem import Detail
from xlsched.model.schedule import Schedule
from xlsched.schema import words
from xlsched.writer.page import ACCENT, BAD, Column, Page
from xlsched.writer.wording import shown, spans


def plan_columns(sheet: Sheet, schedule: Schedule) -> list[Column]:
    problem, rows = sheet.problem, schedule.operations
    assert problem
    starts, ends = spans(sheet, schedule)
    jobs, steps, machines = problem.jobs, problem.step_numbers, problem.machine_names
    columns = [Column("Job", [jobs[row] for row in rows])]
    if max(steps) > 1:
        columns.append(Column("Step", [steps[row] for row in rows]))
    if len(machines) > 1:
        columns.append(Column("Machine", [machines[machine] for machine in problem.machines_of(schedule)]))
    columns += [Column("Start", starts), Column("End", ends)]
    details = [Detail("Idle before", "duration", problem.idle_before(schedule)), *problem.details(schedule)]
    columns += [
        Column(each.header, shown(sheet, each), unit=sheet.unit if each.form == "duration" else None)
        for each in details
    ]
    taken = {"step", "machine", *(column.header.casefold() for column in columns)}
    for header, values in sheet.own_columns:
        name, count = header, 1
        while name.casefold() in taken:
            name, count = f"{header} (yours{f' {count}' * (count > 1)})", count + 1
        taken.add(name.casefold())
        columns.append(Column(name, [values[row] for row in rows], "General"))
    return columns


def write_plan(page: Page, columns: list[Column]) -> None:
    page.listing(columns)
    headers = [column.header for column in columns]
    if "Late by" in headers:
        late = {"type": "formula", "criteria": f"=${xl_col_to_name(headers.index('Late by'))}2>0"}
        mark = page.document.book.add_format({**BAD, "bold": True})
        page.sheet.conditional_format(
            1, 0, len(columns[0].values), len(columns) - 1, {**late, "format": mark}
        )


def write_dispatch_list(page: Page, sheet: Sheet, schedule: Schedule, columns: list[Column]) -> None:
    """What each machine does, in turn. Every machine starts a new page."""
    problem = sheet.problem
    assert problem
    machines, names = problem.machines_of(schedule), problem.machine_names
    rows = sorted(range(len(machines)), key=machines.__getitem__)
    places = {
        (problem.jobs[each], problem.step_numbers[each]): names[machine]
        for each, machine in zip(schedule.operations, machines)
    }
    onward = [
        places.get((problem.jobs[each], problem.step_numbers[each] + 1), "finished")
        for each in schedule.operations
    ]
    by_header = {column.header: column for column in columns}
    goods = [
        column for column in columns if words.meaning("columns", column.header) in ("Product", "Quantity")
    ]
    # Every machine needs to see how urgent a job is, not only the last on its route.
    jobs, dues = by_header["Job"].values, by_header["Due"].values if "Due" in by_header else ()
    job_dues = {job: due for job, due in zip(jobs, dues) if due is not None}
    if sum(due is not None for due in dues) == len(job_dues) > 0:
        by_header["Due"] = Column("Job due", [job_dues.get(job) for job in jobs])
    chosen = [
        Column("Machine", [names[machine] for machine in machines]),
        *(by_header[name] for name in ("Start", "End", "Job", "Step", "Routing step") if name in by_header),
        *goods,
        *(by_header[name] for name in ("Time", "Change-over", "Due") if name in by_header),
        Column("Then to", onward),
        Column("Done", ["☐"] * len(rows)),
    ]
    page.listing([column._replace(values=[column.values[row] for row in rows]) for column in chosen])
    firsts = [
        place for place, (one, other) in enumerate(pairwise(rows), 2) if machines[one] != machines[other]
    ]
    page.sheet.set_h_pagebreaks(firsts)
    line = page.document.book.add_format({"top": 1, "top_color": ACCENT})
    page.sheet.conditional_format(
        1, 0, len(rows), len(chosen) - 1, {"type": "formula", "criteria": "=$A2<>$A1", "format": line}
    )
