"""Job shops that are laid out as matrices. Each layout becomes a table with a Route."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from xlsched.model.messages import listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import headers, tables
from xlsched.reader.frame import Frame, Strip, strip_of
from xlsched.reader.grid import Broken, Grid, is_blank, is_gap, tidy
from xlsched.reader.routes import Draft, Leg
from xlsched.reader.rows import mentions_total
from xlsched.reader.setting_cells import is_setting
from xlsched.reader.values import looks_numeric, name_of, rough_number
from xlsched.schema import words

WIDEST_TURNED = 2_000


def _stem(label: object) -> str:
    """`Machine 2` without its number."""
    return re.sub(r"\d+", "", label) if isinstance(label, str) else ""


def is_job_like(label: object) -> bool:
    return _stem(label) != label and headers.column_named(_stem(label)) == "Job"


def role(header: str) -> str | None:
    """Machine or Time, for a header such as `M1`, `Time 2` or `Op 3 machine`."""
    stem = re.sub(
        r"(?i)^(op|operation|step|o)\b[\s._-]*(?=\w)", "", " ".join(re.sub(r"[\d_]+", " ", header).split())
    )
    return {"m": "Machine", "mc": "Machine", "t": "Time", "pt": "Time"}.get(
        headers.split(stem).key
    ) or headers.column_named(stem)


def _is_number_or_gap(value: object) -> bool:
    return is_gap(value) or isinstance(value, Broken) or looks_numeric(value)


def is_numeric(values: Sequence[object]) -> bool:
    """Mostly numbers: a slip in one cell is to be reported, not to hide the column."""
    sample = [value for value in values[:200] if not is_blank(value)]
    return bool(sample) and 2 * sum(map(_is_number_or_gap, sample)) >= len(sample) + (len(sample) < 2)


def find_block(grid: Grid, sheet: Sheet, chosen: Mapping[str, str]) -> tuple[int, Frame] | None:
    """The first block of at least two columns below titles and settings, turned so that jobs are rows."""
    top = _top_row(grid)
    if top is None:
        return None
    block = grid.part(top)
    below = [role(name_of(value)) for _, value in block.filled(next(block.used_rows(1)))]
    if _has_jobs_across(block) and below.count("Time") == below.count("Machine") > 1:
        return top, _paired_columns(block, sheet)
    if (_has_jobs_across(block) or _has_machines_down(block)) and len(block.rows) < WIDEST_TURNED:
        block = block.turned()
    first = next(block.used_rows())
    if _is_header(block, first):
        return top, tables.frame_at(block, first, sheet, chosen)
    lines = list(block.used_rows())
    strips = [strip_of(block, first, column, lines, "") for column in range(max(map(len, block.rows)))]
    return top, Frame(block, [strip for strip in strips if not strip.is_empty], len(lines))


def _top_row(grid: Grid) -> int | None:
    """A title may have a second cell, such as a date, but a matrix has its rows close together and as wide."""
    rows = islice(grid.used_rows(), tables.ROWS_SEARCHED)
    wide = [row for row in rows if len(grid.filled(row)) > 1 and not _opens_with_setting(grid, row)]
    for row, below in pairwise(wide):
        is_as_wide = len(grid.filled(row)) + 1 >= len(grid.filled(below)) / 2
        if below <= row + 2 and is_as_wide and not _is_title(grid, row, below):
            return row
    return None


def _left_edge(block: Grid) -> int:
    return min(block.filled(row)[0][0] for row in islice(block.used_rows(), 3))


def _labels_down(block: Grid) -> list[object]:
    left = _left_edge(block)
    return [block.at(row, left) for row in islice(block.used_rows(1), 50)]


def _has_jobs_across(block: Grid) -> bool:
    across = [value for _, value in block.filled(0)]
    return sum(map(is_job_like, across)) >= max(2, len(across) - 1) and not any(
        map(is_job_like, _labels_down(block))
    )


def _has_machines_down(block: Grid) -> bool:
    left = _left_edge(block)
    is_headed = (
        headers.column_named(block.at(0, left)) == "Machine" and role(str(block.at(0, left + 1))) != "Time"
    )
    labels, across = _labels_down(block), [value for _, value in block.filled(0)]
    is_numbered = (
        len(labels) > 1
        and all(map(headers.is_numbered_machine, labels))
        and not any(map(headers.is_numbered_machine, across))
    )
    return is_headed or is_numbered or {role(name_of(label)) for label in labels} == {"Machine", "Time"}


def _is_header(block: Grid, row: int) -> bool:
    """Numbers can be a header too, if they count up beside a corner that is none."""
    corner, rest = block.at(row, _left_edge(block)), [value for _, value in block.filled(row)][1:]
    are_numbers = all(map(_is_number_or_gap, rest)) and not is_blank(corner)
    return not (is_job_like(corner) or (are_numbers and (looks_numeric(corner) or not _counts_up(rest))))


def _opens_with_setting(grid: Grid, row: int) -> bool:
    column, label = grid.filled(row)[0]
    return (
        len(str(label)) > 2
        and is_setting(grid, row, column)
        and sum(looks_numeric(value) for _, value in grid.filled(row)) < 2
    )


def _is_title(grid: Grid, row: int, below: int) -> bool:
    return len(grid.filled(row)) < len(grid.filled(below)) - 1 and not any(
        is_job_like(value) for _, value in grid.filled(row)
    )


def _counts_up(values: Sequence[object]) -> bool:
    numbers = [rough_number(value) for value in values]
    return numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))


def _paired_columns(block: Grid, sheet: Sheet) -> Frame:
    """Each job has a machine column and a time column, under its name."""
    top = next(block.used_rows(1))
    rows, jobs = (
        list(block.used_rows(top + 1)),
        [(column, label) for column, label in block.filled(0) if is_job_like(label)],
    )
    drafts = []
    for column, _ in jobs:
        pair = [
            strip_of(block, top, each, rows, name_of(block.at(top, each))) for each in (column, column + 1)
        ]
        machines, times = pair if role(pair[0].header) == "Machine" else pair[::-1]
        drafts.append(
            [step for index in range(len(rows)) for step in leg(machines.values[index], times, index)]
        )
    names = Strip(
        "Job",
        block.cell(0, jobs[0][0]),
        [label for _, label in jobs],
        lambda index: block.cell(0, jobs[index][0]),
        True,
    )
    return Frame(
        block,
        [names, replace(names, header="Route", values=drafts)],
        len(jobs),
        layout="a machine column and a time column for each job",
    )


def leg(machine: object, times: Strip, index: int) -> Draft:
    time = times.values[index]
    if (is_gap(machine) and is_gap(time)) or (is_blank(machine) and rough_number(time) == 0):
        return []
    return [[Leg(machine, time, times.cell(index), headers.split(times.header).unit)]]


def split_labels(frame: Frame, chosen: Mapping[str, str]) -> tuple[Strip | None, list[Strip], list[Strip]]:
    """The jobs' names, the matrix's own columns, and the other columns, such as Due."""
    strips = [
        strip
        for strip in frame.strips
        if not strip.is_empty or (strip.header and role(strip.header) in ("Machine", "Time", None))
    ]
    labels = next(
        (strip for strip in strips if headers.column_of(strip.header, chosen) == "Job"),
        None,
    )
    if labels is None and strips and role(strips[0].header) != "Time":
        first = strips[0]
        is_corner = not first.header and any(strip.header for strip in strips)
        is_text = not is_numeric(first.values) and len(set(map(str, first.values))) == frame.size
        is_turned_machines = (
            frame.grid.is_turned
            and headers.column_named(first.header) == "Machine"
            and role(strips[-1].header) != "Time"
        )
        if (
            is_corner
            or is_turned_machines
            or (is_text and role(first.header) != "Machine")
            or re.search(r"[\\/]", first.header)
        ):
            labels = first
    own, others = list[Strip](), list[Strip]()
    for strip in strips:
        name = headers.is_among(strip.header, chosen) or (
            headers.column_named(strip.header) if len(strip.header) > 1 else None
        )
        is_other = (
            name not in (None, "Machine", "Time")
            or words.meaning("unused", strip.header) not in (None, "Oven")
            or mentions_total(strip.header)
        )
        if strip is not labels:
            (others if is_other or headers.columns_within(strip.header) == ["Due"] else own).append(strip)
    return labels, own, others


def with_routes(
    frame: Frame, labels: Strip | None, first: Strip, drafts: list[Draft], others: list[Strip], layout: str
) -> Frame:
    names = [replace(labels, header="Job")] if labels else []
    return replace(
        frame, strips=[*names, replace(first, header="Route", values=drafts), *others], layout=layout
    )


def are_machine_numbers(strips: Sequence[Strip], size: int) -> bool:
    """Whether every row holds each of 0..m−1, or of 1..m, once."""
    rows = {tuple(sorted(rough_number(strip.values[row]) or 0 for strip in strips)) for row in range(size)}
    return len(strips) > 1 and len(rows) == 1 and _counts_up(rows.pop())


def alternating(frame: Frame, chosen: Mapping[str, str], *, by_content: bool) -> Frame | None:
    """Machine, time, machine, time."""
    labels, own, others = split_labels(frame, chosen)
    named = [strip for strip in own if role(strip.header) in ("Machine", "Time")]
    roles = [role(strip.header) for strip in named]
    if len(roles) >= 4 and roles in (
        ["Machine", "Time"] * (len(roles) // 2),
        ["Time", "Machine"] * (len(roles) // 2),
    ):
        others, own = (
            others + [strip for strip in own if role(strip.header) not in ("Machine", "Time")],
            named,
        )
        machines, times = (own[::2], own[1::2]) if roles[0] == "Machine" else (own[1::2], own[::2])
    else:
        machines, times = own[::2], own[1::2]
        are_names = not any(is_numeric(strip.values) for strip in machines)
        are_numbers = not any(strip.header for strip in times) and are_machine_numbers(machines, frame.size)
        if not (
            by_content
            and len(own) >= 4
            and len(own) % 2 == 0
            and all(is_numeric(strip.values) for strip in times)
            and (are_names or are_numbers)
        ):
            return None
    drafts = [
        [step for where, time in zip(machines, times) for step in leg(where.values[row], time, row)]
        for row in range(frame.size)
    ]
    return with_routes(frame, labels, own[0], drafts, others, "alternating machines and times")


def time_matrix(frame: Frame, sheet: Sheet, chosen: Mapping[str, str]) -> Frame | None:
    """Jobs by machines. The route is the order of the columns; zero or blank skips a machine."""
    labels, own, others = split_labels(frame, chosen)
    times = [strip for strip in own if is_numeric(strip.values)]
    are_machines = all(headers.is_numbered_machine(strip.header) for strip in times)
    if len(times) < 2 - are_machines or not times:
        return None
    machines = [machine_name(strip.header) or f"M{number}" for number, strip in enumerate(times, 1)]
    drafts = [
        [
            step
            for name, strip in zip(machines, times)
            if not _skips(strip.values[row])
            for step in leg(name, strip, row)
        ]
        for row in range(frame.size)
    ]
    if not are_machines:
        lines = "rows" if frame.grid.is_turned else "columns"
        text = f"The {lines} {listing(map(quoted, machines))} were read as machines, which each job visits in this order."
        sheet.say(
            "warning",
            text,
            "If one is the Time, head it so. If one is no machine, move it off the sheet.",
            times[0].head,
        )
    others += [strip for strip in own if not is_numeric(strip.values)]
    return with_routes(
        frame, labels, times[0], drafts, others, "a matrix of times: the columns are the machines, in order"
    )


def _skips(value: object) -> bool:
    return is_gap(value) or rough_number(value) == 0


def machine_name(header: str) -> str:
    return tidy(re.sub(r"[(\[][^()\[\]]*[)\]]\s*$", "", header)) if headers.split(header).unit else header
