"""Job shops that are laid out as matrices. Each layout becomes a table with a Route."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from xlsched.model.messages import listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import headers, tables
from xlsched.reader.frame import Frame, Strip, strip_of
from xlsched.reader.grid import Broken, Grid, is_blank, tidy
from xlsched.reader.routes import Draft, Leg
from xlsched.reader.values import DASHES, looks_numeric, name_of, rough_number
from xlsched.schema import words

WIDEST_TURNED = 2_000


def _stem(label: object) -> str:
    """`Machine 2` without its number."""
    return re.sub(r"\d+", "", label) if isinstance(label, str) else ""


def is_job_like(label: object) -> bool:
    return _stem(label) != label and headers.column_named(_stem(label)) == "Job"


def _role(header: str) -> str | None:
    """Machine or Time, for a header such as `M1`, `Time 2` or `Op 3 machine`."""
    stem = re.sub(
        r"(?i)^(op|operation|step|o)\b[\s._-]*(?=\w)", "", " ".join(re.sub(r"[\d_]+", " ", header).split())
    )
    return {"m": "Machine", "mc": "Machine", "t": "Time", "pt": "Time"}.get(
        headers.split(stem).key
    ) or headers.column_named(stem)


def _is_number_or_gap(value: object) -> bool:
    return (
        is_blank(value) or isinstance(value, Broken) or str(value).strip() in DASHES or looks_numeric(value)
    )


def _is_numeric(values: Sequence[object]) -> bool:
    """Mostly numbers: a slip in one cell is to be reported, not to hide the column."""
    sample = [value for value in values[:200] if not is_blank(value)]
    return bool(sample) and 2 * sum(map(_is_number_or_gap, sample)) >= len(sample) + (len(sample) < 2)


def find_block(grid: Grid, sheet: Sheet, chosen: Mapping[str, str]) -> tuple[int, Frame] | None:
    """The first block of at least two columns below titles and settings, turned so that jobs are rows."""
    rows = list(islice(grid.used_rows(), tables.ROWS_SEARCHED))
    wide = [row for row in rows if len(grid.filled(row)) > 1 and not _opens_with_setting(grid, row)]
    # A title may have a second cell, such as a date, but a matrix has its rows close together and as wide.
    top = next(
        (
            row
            for row, below in pairwise(wide)
            if below <= row + 2
            and len(grid.filled(row)) + 1 >= len(grid.filled(below)) / 2
            and not _is_title(grid, row, below)
        ),
        None,
    )
    if top is None:
        return None
    block = grid.part(top)
    across = [value for _, value in block.filled(0)]
    left = min(block.filled(row)[0][0] for row in islice(block.used_rows(), 3))
    down = [block.at(row, left) for row in islice(block.used_rows(1), 50)]
    has_jobs_across = sum(map(is_job_like, across)) >= max(2, len(across) - 1) and not any(
        map(is_job_like, down)
    )
    has_machines_down = (
        headers.column_named(block.at(0, left)) == "Machine" and _role(str(block.at(0, left + 1))) != "Time"
    )
    below = [_role(name_of(value)) for _, value in block.filled(next(block.used_rows(1)))]
    if has_jobs_across and below.count("Time") == below.count("Machine") > 1:
        return top, _paired_columns(block, sheet)
    has_roles_down = {_role(name_of(label)) for label in down} == {"Machine", "Time"}
    if (has_jobs_across or has_machines_down or has_roles_down) and len(block.rows) < WIDEST_TURNED:
        block = block.turned()
    first = next(block.used_rows())
    head = [value for _, value in block.filled(first)]
    corner = block.at(first, min(block.filled(row)[0][0] for row in islice(block.used_rows(), 3)))
    are_numbers = all(map(_is_number_or_gap, head[1:])) and not is_blank(corner)
    is_data = is_job_like(corner) or (are_numbers and (looks_numeric(corner) or not _counts_up(head[1:])))
    if not is_data:
        return top, tables.frame_at(block, first, sheet, chosen)
    lines = list(block.used_rows())
    strips = [strip_of(block, first, column, lines, "") for column in range(max(map(len, block.rows)))]
    return top, Frame(block, [strip for strip in strips if not strip.is_empty], len(lines))


def _opens_with_setting(grid: Grid, row: int) -> bool:
    column, label = grid.filled(row)[0]
    return (
        len(str(label)) > 2
        and tables.is_setting(grid, row, column)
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
        machines, times = pair if _role(pair[0].header) == "Machine" else pair[::-1]
        drafts.append(
            [step for index in range(len(rows)) for step in _leg(machines.values[index], times, index)]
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


def _leg(machine: object, times: Strip, index: int) -> Draft:
    time = times.values[index]
    if all(is_blank(value) or str(value).strip() in DASHES for value in (machine, time)) or (
        is_blank(machine) and rough_number(time) == 0
    ):
        return []
    return [[Leg(machine, time, times.cell(index), headers.split(times.header).unit)]]


def split_labels(frame: Frame, chosen: Mapping[str, str]) -> tuple[Strip | None, list[Strip], list[Strip]]:
    """The jobs' names, the matrix's own columns, and the other columns, such as Due."""
    strips = [
        strip
        for strip in frame.strips
        if not strip.is_empty or (strip.header and _role(strip.header) in ("Machine", "Time", None))
    ]
    labels = next(
        (
            strip
            for strip in strips
            if (headers.is_among(strip.header, chosen) or headers.column_named(strip.header)) == "Job"
        ),
        None,
    )
    if labels is None and strips and _role(strips[0].header) != "Time":
        first = strips[0]
        is_corner = not first.header and any(strip.header for strip in strips)
        is_text = not _is_numeric(first.values) and len(set(map(str, first.values))) == frame.size
        is_turned_machines = (
            frame.grid.is_turned
            and headers.column_named(first.header) == "Machine"
            and _role(strips[-1].header) != "Time"
        )
        if (
            is_corner
            or is_turned_machines
            or (is_text and _role(first.header) != "Machine")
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
            or words.meaning("unused", strip.header)
            or words.meaning("rows", strip.header)
        )
        if strip is not labels:
            (others if is_other or headers.columns_within(strip.header) == ["Due"] else own).append(strip)
    return labels, own, others


def _with_routes(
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
    named = [strip for strip in own if _role(strip.header) in ("Machine", "Time")]
    roles = [_role(strip.header) for strip in named]
    if len(roles) >= 4 and roles in (
        ["Machine", "Time"] * (len(roles) // 2),
        ["Time", "Machine"] * (len(roles) // 2),
    ):
        others, own = (
            others + [strip for strip in own if _role(strip.header) not in ("Machine", "Time")],
            named,
        )
        machines, times = (own[::2], own[1::2]) if roles[0] == "Machine" else (own[1::2], own[::2])
    else:
        machines, times = own[::2], own[1::2]
        are_names = not any(_is_numeric(strip.values) for strip in machines)
        are_numbers = not any(strip.header for strip in times) and are_machine_numbers(machines, frame.size)
        if not (
            by_content
            and len(own) >= 4
            and len(own) % 2 == 0
            and all(_is_numeric(strip.values) for strip in times)
            and (are_names or are_numbers)
        ):
            return None
    drafts = [
        [step for where, time in zip(machines, times) for step in _leg(where.values[row], time, row)]
        for row in range(frame.size)
    ]
    return _with_routes(frame, labels, own[0], drafts, others, "alternating machines and times")


def time_matrix(frame: Frame, sheet: Sheet, chosen: Mapping[str, str]) -> Frame | None:
    """Jobs by machines. The route is the order of the columns; zero or blank skips a machine."""
    labels, own, others = split_labels(frame, chosen)
    times = [strip for strip in own if _is_numeric(strip.values)]
    are_machines = all(
        _role(strip.header) == "Machine" and strip.header != _stem(strip.header) for strip in times
    )
    if len(times) < 2 - are_machines or not times:
        return None
    machines = [_machine_name(strip.header) or f"M{number}" for number, strip in enumerate(times, 1)]
    drafts = [
        [
            step
            for name, strip in zip(machines, times)
            if not _skips(strip.values[row])
            for step in _leg(name, strip, row)
        ]
        for row in range(frame.size)
    ]
    if not are_machines:
        text = f"The columns {listing(map(quoted, machines))} were read as machines, which each job visits in this order."
        sheet.say("warning", text, "If one of them is the Time, head it so, or use --column.", times[0].head)
    others += [strip for strip in own if not _is_numeric(strip.values)]
    return _with_routes(
        frame, labels, times[0], drafts, others, "a matrix of times: the columns are the machines, in order"
    )


def _skips(value: object) -> bool:
    return is_blank(value) or str(value).strip() in DASHES or rough_number(value) == 0


def _machine_name(header: str) -> str:
    return tidy(re.sub(r"[(\[][^()\[\]]*[)\]]\s*$", "", header)) if headers.split(header).unit else header


def paired(order: Frame, times: Frame, sheet: Sheet, chosen: Mapping[str, str]) -> Frame:
    """Machine order and times. A time belongs to the position in the route, not to the machine."""
    (labels, lengths, others), (their_labels, machines, more) = (
        split_labels(times, chosen),
        split_labels(order, chosen),
    )
    rows = matched_rows(labels, times.size, their_labels, order, sheet)
    width = max(len(machines), len(lengths))
    drafts: list[Draft] = [[] for _ in range(times.size)]
    if len(machines) != len(lengths):
        text = f"{order.grid.name} has {len(machines)} columns of machines, but there are {len(lengths)} of times."
        sheet.say(
            "error",
            text,
            "Give both matrices the same columns.",
            (machines or lengths)[0].head if width else None,
        )
    elif rows is not None:
        by_machine = {
            tidy(strip.header).casefold(): strip for strip in lengths if not looks_numeric(strip.header)
        }
        visited = {
            tidy(name_of(value)).casefold()
            for strip in machines
            for value in strip.values
            if not is_blank(value)
        }
        # Times that are headed by the machines' own names can only be meant by machine.
        is_by_machine = visited <= set(by_machine)
        for row, other in enumerate(rows):
            for where, time in zip(machines, lengths):
                if not (is_by_machine and is_blank(where.values[other])):
                    time = (
                        by_machine[tidy(name_of(where.values[other])).casefold()] if is_by_machine else time
                    )
                    drafts[row] += _leg(where.values[other], time, row)
        others += [reordered(strip, rows) for strip in more]
        if not is_by_machine and all(_role(strip.header) == "Machine" for strip in lengths):
            text = "The times are headed like machines, but were matched to the positions in each route."
            sheet.say(
                "warning",
                text,
                "If they go by machine, name the machines alike in both matrices.",
                lengths[0].head,
            )
    return _with_routes(
        times,
        labels,
        (lengths or times.strips)[0],
        drafts,
        others,
        f"times here, and the order of machines on {order.grid.name}",
    )


def reordered(strip: Strip, rows: Sequence[int]) -> Strip:
    return replace(
        strip, values=[strip.values[row] for row in rows], cell=lambda index: strip.cell(rows[index])
    )


def matched_rows(
    labels: Strip | None, size: int, theirs: Strip | None, other: Frame, sheet: Sheet
) -> list[int] | None:
    """For each job, its row in the other table: by label, else by position."""
    own, their = (
        [tidy(name_of(value)) for value in strip.values] if strip else [] for strip in (labels, theirs)
    )
    if own and sorted(own) == sorted(their) and len(set(own)) == size:
        places = {label: row for row, label in enumerate(their)}
        return [places[label] for label in own]
    cell = (theirs or other.strips[0]).cell(0)
    if other.size != size:
        sheet.say(
            "error",
            f"{other.grid.name} lists {other.size:,} jobs, but there are times for {size:,}.",
            "List the same jobs in both.",
            cell,
        )
        return None
    if own or their:
        text = f"The jobs on {other.grid.name} have other names than those with the times, so they were matched by position."
        sheet.say("warning", text, "Check that the rows belong together, or name the jobs alike.", cell)
    return list(range(size))
