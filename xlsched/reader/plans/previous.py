"""Reads a result as the previous plan. What can be read is used, and the rest is named."""

import re
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from fractions import Fraction
from typing import get_args

from xlsched.model.materials import FINEST_AMOUNT, MOVEMENT_HEADERS, What
from xlsched.model.numbers import Exact, ratio
from xlsched.model.outcome import Cell
from xlsched.model.replanning.previous import (
    PROGRESS_HEADERS,
    Entry,
    Moment,
    PreviousPlan,
    Row,
    State,
    StockRow,
    fingerprint,
)
from xlsched.reader.plans.result import ResultBook
from xlsched.reader.plans.stored import Memory
from xlsched.reader.values import dates
from xlsched.reader.values.glance import rough_date, rough_number
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.headers import Certainty, meaning_of
from xlsched.reader.values.text import is_blank, name_of, tidy

Cells = Mapping[str, object]


def previous_plans(result: ResultBook) -> list[PreviousPlan]:
    """One for each problem that has a plan, or only work that is done."""
    return [
        _plan_for(sheet, result)
        for sheet in dict.fromkeys([*result.plans, *result.progress, *result.movements])
    ]


def _plan_for(sheet: str, result: ResultBook) -> PreviousPlan:
    memory = result.memory_of(sheet)
    plan, progress = result.plans.get(sheet), result.progress.get(sheet)
    faults: list[str] = []
    damage: list[str] = []
    rows = list(_rows(plan, memory, faults)) if plan else []
    entries = list(_entries(progress, damage)) if progress else []
    if sheet in result.plans and not rows:
        damage.append(f"{plan.name} has no rows under Job and Start" if plan else "its plan sheet is gone")
    if sheet in result.progress and not progress:
        damage.append("its progress sheet is gone")
    movements = list(_movements(grid, damage)) if (grid := result.movements.get(sheet)) else []
    if sheet in result.movements and not movements:
        damage.append("its movements sheet is gone")
    return PreviousPlan(
        result.name,
        sheet,
        rows,
        entries,
        memory.set_ups,
        memory.unit,
        faults,
        has_memory=sheet in result.memories,
        orders=memory.orders,
        damage=damage,
        movements=movements,
    )


def rows_by_header(grid: Grid, *needed: str) -> list[tuple[Cell, Cells]]:
    """Each with its first cell. Empty if no row has these headers."""
    top = next((row for row in grid.used_rows if set(needed) <= set(map(str, grid.rows[row]))), None)
    if top is None:
        return []
    columns = {str(header): column for column, header in reversed(grid.filled(top))}
    return [
        (
            grid.cell(row, columns[needed[-1]]),
            {header: grid.at(row, column) for header, column in columns.items()},
        )
        for row in grid.used_rows
        if row > top
    ]


def is_edited(cells: Cells, memory: Memory) -> bool | None:
    starts = {"Start": dates.beginning(start)} if isinstance(start := cells.get("Start"), date) else {}
    return (
        None if memory.fingerprints is None else fingerprint({**cells, **starts}) not in memory.fingerprints
    )


def _rows(grid: Grid, memory: Memory, faults: list[str]) -> Iterator[Row]:
    lines = rows_by_header(grid, "Job", "Start")
    step_header = _step_header(lines[0][1]) if lines else ""
    for cell, cells in lines:
        job, start, step = _text(cells["Job"]), _moment(cells["Start"]), _step(cells.get(step_header, 1))
        if job and start is not None and step is not None:
            yield Row(
                job,
                step,
                machine=_text(cells.get("Machine", "")) or None,
                start=start,
                end=_moment(cells.get("End")),
                operators=_text(cells.get("Operator", "")),
                tools=_text(cells.get("Tool", "")),
                batch=int(_number(cells.get("Batch")) or 0),
                pieces=int(_number(cells.get("Pieces")) or 0),
                change_over=_number(cells.get("Change-over")) or 0,
                due=_moment(cells.get("Due")),
                is_edited=is_edited(cells, memory),
            )
        elif job or not is_blank(cells["Start"]):
            faults.append(f"the row of {cell.sheet}!{cell.ref} cannot be read")


def _step_header(cells: Cells) -> str:
    """The plan counts steps from 1, and has the user's own numbers in a further column if they differ."""
    if "Routing step" in cells:
        return "Routing step"
    meanings = {header: meaning_of(header.removesuffix(" (yours)")) for header in cells if header != "Step"}
    own = [
        (meaning.certainty, header)
        for header, meaning in meanings.items()
        if meaning and meaning.column == "Step" and meaning.certainty >= Certainty.ALL_WORDS
        if _step(cells[header]) is not None
    ]
    return max(own)[1] if own else "Step"


def _entries(grid: Grid, faults: list[str]) -> Iterator[Entry]:
    lines = rows_by_header(grid, *PROGRESS_HEADERS[:3])
    if not lines:
        faults.append(f"{grid.name} has no rows under Job, Step and Status")
    for cell, cells in lines:
        number = _step(cells["Step"])
        state = next((each for each in get_args(State) if each == _text(cells["Status"]).casefold()), None)
        missing_since = _moment(cells.get("Missing since"))
        if state and number is not None:
            yield Entry(
                _text(cells["Job"]),
                number,
                state,
                because=_text(cells.get("Because")),
                machine=_text(cells.get("Machine")) or None,
                end=_moment(cells.get("End")),
                setup_left=_number(cells.get("Setup left")),
                run_left=_number(cells.get("Time left")),
                whole_run=_number(cells.get("Whole time")),
                pieces=int(_number(cells.get("Pieces")) or 0) or None,
                missing_since=missing_since if isinstance(missing_since, datetime) else None,
            )
        elif state or number is not None:
            faults.append(f"the row of {cell.sheet}!{cell.ref} cannot be read")


def _movements(grid: Grid, faults: list[str]) -> Iterator[StockRow]:
    for cell, cells in rows_by_header(grid, *MOVEMENT_HEADERS[:3]):
        what = next((each for each in What if each == _text(cells["What"])), None)
        amount = _number(cells.get("Quantity"))
        if what and amount is not None:
            yield StockRow(
                _text(cells["Item"]),
                _moment(cells["When"]),
                what,
                job=_text(cells.get("Job")),
                step=_number(cells.get("Step")),
                reference=_text(cells.get("Reference")),
                amount=ratio(round(amount * FINEST_AMOUNT), FINEST_AMOUNT),
                started=_number(cells.get("Started")),
            )
        elif what or amount is not None:
            faults.append(f"the row of {cell.sheet}!{cell.ref} cannot be read")


def _text(value: object) -> str:
    return "" if value is None else tidy(name_of(value))


def _number(value: object) -> Exact | None:
    number = None if value is None or isinstance(value, date) else rough_number(value)
    return (
        ratio(Fraction(number).limit_denominator(10**7), 1)
        if number is not None and abs(number) < 1e15
        else None
    )


def _step(value: object) -> Exact | None:
    """Also of such as Op 10."""
    return _number(re.sub(r"^\D+", "", value) if isinstance(value, str) else value)


def _moment(value: object) -> Moment | None:
    day = rough_date(value)
    if day and isinstance(value, datetime):
        return value.replace(tzinfo=None)
    return dates.beginning(day) if day and day > date.min else _number(value)
