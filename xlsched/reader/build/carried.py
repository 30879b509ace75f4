"""What the writer needs of the book beside the problem: the user's own columns, and where each value stood."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from xlsched.model.outcome import ByMachine, Cell
from xlsched.reader.build.columns import as_written
from xlsched.reader.build.frame import Frame
from xlsched.reader.tables.table import Column
from xlsched.schema.fields import Kind
from xlsched.schema.table import Table

OF_STEP = ("Machine", "Operator", "Tool")
"""A message about one of these names the cell on Routings, if the step comes from there."""
OF_ALTERNATIVE = ("Time", "Time per unit", "Rate", "Setup time")
"""Each alternative machine has its own. Of the other columns that count, one value serves them all."""


def own_columns(
    table: Table, kind: Kind, jobs: Frame, used: Mapping[str, Column]
) -> Iterator[tuple[Column, Sequence[object]]]:
    """Those that the plan does not show in its own way, in the order of the book, with a value for each operation."""
    shown = {used[field.name] for field in kind.columns if field.name in used and not field.carried}
    if _has_own_step_numbers(table):
        shown.discard(used["Step"])
    places = {column.head: place for place, column in enumerate(jobs.table.columns)}
    every = sorted(
        dict.fromkeys((*jobs.columns.values(), *jobs.others)),
        key=lambda column: places.get(column.head, len(places)),
    )
    for column in every:
        if column not in shown and not column.is_empty:
            values = as_written(column, jobs.table.grid)
            follows_machine = column not in used.values() or column in map(used.get, OF_ALTERNATIVE)
            yield column, _by_operation(table, values, follows_machine=follows_machine)


def _by_operation(table: Table, values: Sequence[object], *, follows_machine: bool) -> list[object]:
    """Where alternatives have a row each, the plan is to show the row of the machine that it chose."""
    firsts = _rows(table)
    found = [values[row] for row in firsts]
    later_rows = {row for rows in table.rows_by_machine.values() for row in rows.values()}
    later_rows -= {firsts[operation] for operation in table.rows_by_machine}
    # A column that is filled on first rows only says something of the step, or of its job.
    if all(values[row] is None for row in later_rows):
        return found
    for operation, rows in table.rows_by_machine.items():
        by_machine = {machine: values[row] for machine, row in rows.items()}
        if follows_machine and any(value != found[operation] for value in by_machine.values()):
            found[operation] = ByMachine(by_machine)
        elif found[operation] is None:
            found[operation] = next((value for value in by_machine.values() if value is not None), None)
    return found


def _rows(table: Table) -> Sequence[int]:
    """Each operation's row."""
    return table.rows or range(table.size)


def _has_own_step_numbers(table: Table) -> bool:
    """The plan counts steps from 1."""
    problem = table.sheet.problem
    if problem is None or "Step" not in table.columns:
        return False
    return [table.columns["Step"][row] for row in _rows(table)] != list(problem.step_numbers)


def locator(table: Table) -> Callable[[str, int], Cell | None]:
    """From a column and an operation to the cell that a message should name."""

    def locate(column: str, operation: int) -> Cell | None:
        if column in table.setting_cells and column not in table.cells:
            return table.setting_cells[column]
        for row in table.routing_rows[operation] if table.routing_rows and column in OF_STEP else ():
            if table.side_tables["Routings"].value(column, row) is not None:
                return table.side_tables["Routings"].cell(column, row)
        row = _rows(table)[operation]
        values, jobs = table.columns.get(column), table.columns.get("Job")
        if values and jobs and values[row] is None:
            # A value that covers its job may stand on another of the job's rows.
            filled = (
                other for other, job in enumerate(jobs) if job == jobs[row] and values[other] is not None
            )
            row = next(filled, row)
        return table.cell(column, row)

    return locate
