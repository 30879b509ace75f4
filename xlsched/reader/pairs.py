"""Job shops that are written as two matrices: one of machines, and one of times."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from xlsched.model.outcome import Sheet
from xlsched.reader import headers, matrices, tables
from xlsched.reader.frame import Frame, Strip
from xlsched.reader.grid import Grid, is_blank, tidy
from xlsched.reader.routes import Draft
from xlsched.reader.setting_cells import settings_above
from xlsched.reader.values import looks_numeric, name_of
from xlsched.schema import words

ORDER, TIMES = "Machine order", "Times"


class Block(NamedTuple):
    """A matrix. `role` is what its title says that it holds, and `top` its first row on the sheet."""

    role: str | None
    title: str
    top: int
    frame: Frame
    log: Sheet


def _role(title: object) -> str | None:
    return words.meaning("sheets", re.sub(r"\(.*\)", "", str(title)), (ORDER, TIMES))


def find_pair(grids: Sequence[Grid], chosen: Mapping[str, str]) -> tuple[Sheet, Frame, set[str]] | None:
    """The problem, and the sheets that it uses up."""
    parts = [part for grid in grids for part in _parts(grid, chosen)]
    blocks = []
    for grid, title, top in parts if len(parts) > 1 else ():
        found = matrices.find_block(grid, log := Sheet(grid.name), chosen)
        if found and found[1].size and len(matrices.split_labels(found[1], chosen)[1]) > 1:
            blocks.append(Block(_role(title), title, found[0] if top is None else top, found[1], log))
    orders = [each for each in blocks if each.role == ORDER]
    orders = orders or [each for each in blocks if each.role is None and _holds_machines(each.frame, chosen)]
    others = [each for each in blocks if not any(each is order for order in orders)]
    times = [each for each in others if each.role == TIMES] or others
    if len(orders) != 1 or len(times) != 1:
        return None
    order, lengths = orders[0], times[0]
    if not (order.role and lengths.role) and order.frame.size != lengths.frame.size:
        return None
    if unit := headers.split(lengths.title).unit:
        for strip in matrices.split_labels(lengths.frame, chosen)[1]:
            strip.header += f" ({unit})"
    sheet = lengths.log
    sheet.messages += order.log.messages
    frame = _paired(order.frame, lengths.frame, sheet, chosen)
    frame.settings = settings_above(
        next(grid for grid in grids if grid.name == sheet.name), lengths.top, sheet, has_table=True
    )
    return sheet, frame, {sheet.name, order.log.name}


def _parts(grid: Grid, chosen: Mapping[str, str]) -> list[tuple[Grid, str, int | None]]:
    """Where a matrix may be: the sheet, or two titled parts of it, one above or beside the other."""
    titles = [
        (row, column, str(value))
        for row in islice(grid.used_rows(), 5_000)
        if len(cells := grid.filled(row)) <= 2 and all(_role(value) for _, value in cells)
        for column, value in cells
    ]
    if sorted(_role(title) or "" for *_, title in titles) == [ORDER, TIMES]:
        (top, _, first), (row, column, second) = titles
        below = next(grid.used_rows(top + 1), top)
        if row > top:
            return [(grid.part(top + 1, row), first, top), (grid.part(row + 1), second, top)]
        if len(grid.filled(below)) > 3:
            both = grid.part(top + 1)
            left = replace(both, rows=[line[:column] for line in both.rows])
            right = replace(both, rows=[[*[""] * column, *line[column:]] for line in both.rows])
            return [(left, first, top), (right, second, top)]
    header = tables.header_row(grid, chosen)
    return (
        []
        if header is not None and tables.names_in_row(grid, header, chosen) & tables.TIMES
        else [(grid, grid.name, None)]
    )


def _holds_machines(frame: Frame, chosen: Mapping[str, str]) -> bool:
    own = matrices.split_labels(frame, chosen)[1]
    cells = [value for strip in own for value in strip.values[:100] if not is_blank(value)]
    are_names = not any(map(looks_numeric, cells)) and len(set(cells)) <= max(len(own), len(cells) // 2)
    return bool(cells) and (are_names or matrices.are_machine_numbers(own, frame.size))


def _paired(order: Frame, times: Frame, sheet: Sheet, chosen: Mapping[str, str]) -> Frame:
    """A time belongs to the position in the route, unless it is headed by its machine's own name."""
    labels, lengths, others = matrices.split_labels(times, chosen)
    their_labels, machines, more = matrices.split_labels(order, chosen)
    rows = matched_rows(labels, times.size, their_labels, order, sheet)
    drafts: list[Draft] = [[] for _ in range(times.size)]
    if len(machines) != len(lengths):
        text = f"There are {len(machines)} columns of machines, but {len(lengths)} of times."
        sheet.say("error", text, "Give both matrices the same columns.", machines[0].head)
    elif rows is not None:
        named = {
            matrices.machine_name(strip.header).casefold(): strip
            for strip in lengths
            if not looks_numeric(strip.header)
        }
        machines = [strip.at_rows(rows) for strip in machines]
        is_by_name = all(
            is_blank(value) or tidy(name_of(value)).casefold() in named
            for strip in machines
            for value in strip.values
        )
        for row, draft in enumerate(drafts):
            for where, time in zip(machines, lengths):
                if own := named.get(tidy(name_of(where.values[row])).casefold()) if is_by_name else time:
                    draft += matrices.leg(where.values[row], own, row)
        others += [strip.at_rows(rows) for strip in more]
        if not is_by_name and all(matrices.role(strip.header) == "Machine" for strip in lengths):
            text = "The times are headed like machines, but were matched to the positions in each route."
            sheet.say(
                "warning", text, "If they go by machine, name the machines alike in both.", lengths[0].head
            )
    layout = f"a matrix of times, with the order of machines on {order.grid.name}"
    return matrices.with_routes(times, labels, lengths[0], drafts, others, layout)


def matched_rows(
    labels: Strip | None, size: int, theirs: Strip | None, other: Frame, sheet: Sheet
) -> list[int] | None:
    """For each job, its row in the other table: by label, else by position."""
    own, their = (
        [tidy(name_of(value)) for value in strip.values] if strip else [] for strip in (labels, theirs)
    )
    places = {label: row for row, label in enumerate(their)}
    if own and set(own) == set(their) and len(places) == other.size:
        return [places[label] for label in own]
    cell = (theirs or other.strips[0]).cell(0)
    if other.size != size:
        text = (
            f"{other.grid.name} lists {other.size:,} jobs, but there are times for {len(set(own)) or size:,}."
        )
        sheet.say("error", text, "List the same jobs in both.", cell)
        return None
    if own or their:
        text = f"The jobs on {other.grid.name} have other names, so they were matched by position."
        sheet.say("warning", text, "Check that the rows belong together, or name the jobs alike.", cell)
    return list(range(size))
