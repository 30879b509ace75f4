"""The plan as a table."""

from collections.abc import Mapping, Sequence

from xlsxwriter.utility import xl_col_to_name

from xlsched.model.outcome import Sheet
from xlsched.model.problem import Detail, Problem
from xlsched.model.schedule import Schedule
from xlsched.writer.formats import Column
from xlsched.writer.page import Page
from xlsched.writer.style import BAD, CLASH
from xlsched.writer.wording import shown, spans, unit_of_cells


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
    for header, crews in (("Operator", schedule.operators), ("Tool", schedule.tools)):
        columns += [Column(header, _crews(problem, crews))] if crews else []
    details = [Detail("Idle before", "work", problem.idle_before(schedule)), *problem.details(schedule)]
    details = [each for each in details if each.header not in sheet.private]
    units = {"duration": unit_of_cells(sheet), "work": unit_of_cells(sheet, is_work=True)}
    columns += [Column(each.header, shown(sheet, each), unit=units.get(each.form)) for each in details]
    taken = {"step", "machine", *(column.header.casefold() for column in columns)}
    for header, values, is_money in sheet.own_columns_for(schedule):
        name, count = header, 1
        while name.casefold() in taken:
            name, count = f"{header} (yours{f' {count}' * (count > 1)})", count + 1
        taken.add(name.casefold())
        columns.append(Column(name, values, "General", is_money=is_money))
    return columns


def write_plan(page: Page, columns: list[Column], clashes: Mapping[int, str]) -> None:
    """`clashes` are by row."""
    rows = len(columns[0].values)
    if clashes:
        place = [column.header for column in columns].index("End") + 1
        columns = [*columns[:place], Column("Clash", list(map(clashes.get, range(rows)))), *columns[place:]]
        rule = {"type": "formula", "criteria": f'=${xl_col_to_name(place)}2<>""', "stop_if_true": True}
        page.sheet.conditional_format(
            1, 0, rows, place, {**rule, "format": page.document.book.add_format(CLASH)}
        )
    headers = [column.header for column in columns]
    page.listing(columns, repeated=1 + ("Step" in headers))
    if "Late by" in headers:
        late = {"type": "formula", "criteria": f"=${xl_col_to_name(headers.index('Late by'))}2>0"}
        mark = page.document.book.add_format(BAD)
        page.sheet.conditional_format(1, 0, rows, len(columns) - 1, {**late, "format": mark})


def _crews(problem: Problem, crews: Sequence[Sequence[int]]) -> list[str | None]:
    names = problem.resource_names
    joint = "; " if any("," in name for name in names) else ", "
    return [joint.join(names[each] for each in crew) or None for crew in crews]
