"""The due dates as they were typed. A clock of working time moves one that lies in closed hours to their beginning."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from xlsched.model.calendar import Clock, OutOfReachError
from xlsched.model.numbers import Exact
from xlsched.reader.build.columns import parser_for
from xlsched.reader.build.parser import Timing
from xlsched.reader.tables.table import Column
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.numbers import UnreadableError
from xlsched.schema.fields import DUE
from xlsched.schema.table import Table


def typed_dues(table: Table, column: Column, timing: Timing, grid: Grid) -> dict[tuple[str, Exact], datetime]:
    """By job, and by the working time that the date became."""
    clock, problem = timing.clock, table.sheet.problem
    if not (clock and clock.hours and problem and table.rows and "Due" in table.columns):
        return {}
    elapsed, found = Clock(clock.start, clock.unit), {}
    parser = parser_for(DUE, column, replace(timing, clock=elapsed), grid)
    for job, row in dict.fromkeys(zip(problem.jobs, table.rows)):
        working = table.value("Due", row)
        with suppress(UnreadableError, OutOfReachError):
            # A plain number counts working time already, and so mostly fails this test.
            if (
                working is not None
                and clock.working_time(typed := elapsed.moment(parser(column.values[row]))) == working
            ):
                found[job, working] = typed
    return found
