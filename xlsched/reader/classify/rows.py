"""Puts right the habits of exports, so that each row of work stands once and complete."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from xlsched.model.messages import Message, counted, quoted
from xlsched.reader.cells import headers
from xlsched.reader.cells.concepts import NUMBER, UNKNOWN
from xlsched.reader.cells.glance import is_plain_number, rough_number
from xlsched.reader.cells.numbers import with_unit
from xlsched.reader.cells.text import is_blank, is_gap, name_of, tidy
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.matching import LENGTHS
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import IGNORE, Column
from xlsched.reader.findings import IN_COLUMNS, message, note, warning
from xlsched.schema import words

OF_WHOLE_JOB = ("Due", "Weight", "Release", "Hard deadline", "Quantity", "Family")


def tidied(work: Candidate) -> Candidate:
    """For jobs and for routings."""
    for step in (_with_units, _with_names_filled, _with_alternatives, _counted_once, _with_parts):
        work = step(work)
    return work


def _changed(work: Candidate, name: str, column: Column, *said: Message) -> Candidate:
    found = work.match._replace(columns={**work.columns, name: column})
    return replace(work, match=found, messages=[*work.messages, *said])


def _used_up(work: Candidate, column: Column) -> Candidate:
    """The column has shaped the plan, though it is none of ours. It is still copied to the plan."""
    return replace(work, parts={**work.parts, column: ""})


def _owner(work: Candidate) -> str | None:
    return next((name for name in ("Job", "Product") if work.match.filled(name)), None)


def _with_units(work: Candidate) -> Candidate:
    """A column of units serves the times just before it. If it is the only one, it serves all that name none."""
    found = [column for column in work.others if _holds_units(column)]
    places = {column.head: place for place, column in enumerate(work.table.columns)}
    timed = {name: places.get(work.columns[name].head, -2) for name in LENGTHS if work.match.filled(name)}
    for units in found:
        beside = [name for name, place in timed.items() if place + 1 == places.get(units.head)]
        is_general = len(found) == 1 and not units.concepts & {"setup", "run", "wait", "prepare"}
        plain = [name for name in timed if name == "Time" or not work.columns[name].measure.unit]
        for name in plain if is_general else beside:
            work = _used_up(_changed(work, name, _in_units(work.columns[name], units)), units)
    return work


def _holds_units(column: Column) -> bool:
    sample = profile(column).sample
    named = [value for value in sample if words.meaning("units", value)]
    if column.given == IGNORE or not named:
        return False
    # A lone letter may be a size or a priority.
    is_spelt = len(named) == len(sample) and any(len(str(value).strip()) > 1 for value in named)
    return (
        is_spelt
        or words.meaning("unused", column.header) == "Unit"
        or ("piece" in column.concepts and len(named) == len(sample))
    )


def _in_units(times: Column, units: Column) -> Column:
    named = [words.meaning("units", value) for value in units.values]
    if len(distinct := set(named) - {None}) == 1 and not times.measure.unit:
        return replace(times, measure=times.measure._replace(unit=distinct.pop()))
    values = [
        with_unit(value, unit) if unit and is_plain_number(value) else value
        for value, unit in zip(times.values, named)
    ]
    return replace(times, values=values)


def filled_down(column: Column) -> Column:
    rows: list[int | None] = []
    for row, value in enumerate(column.values):
        rows.append(rows[-1] if rows and is_blank(value) else row)
    return replace(column.at_rows(rows), cell=column.cell)


def _with_names_filled(work: Candidate) -> Candidate:
    """A job's name on its first row only. Where names are merged or repeated, a blank is a mistake."""
    owner = _owner(work)
    if (
        owner is None
        or not (work.match.filled("Machine") or work.match.filled("Step"))
        or work.match.filled("Route")
    ):
        return work
    names = work.columns[owner]
    if names.has_merges or is_blank(names.values[0]) or profile(names).is_complete:
        return work
    blanks = [row for row, value in enumerate(names.values) if is_blank(value)]
    if not blanks or any(first == second != "" for first, second in pairwise(profile(names).keys)):
        return work
    steps = work.match.filled("Step")
    goes_on = steps and all(
        (rough_number(steps.values[row]) or 0) >= (rough_number(steps.values[row - 1]) or 0) for row in blanks
    )
    is_habit = goes_on or 2 * len(blanks) >= len(names.values) - len(blanks)
    text = f"{counted(len(blanks), 'row')} without a {owner} went to the one named above."
    said = message(
        "note" if is_habit else "warning",
        text,
        "Fill in the name where that is wrong.",
        names.cell(blanks[0]),
    )
    return _changed(work, owner, filled_down(names), said)


def _with_alternatives(work: Candidate) -> Candidate:
    """Machines listed with commas. One machine may have a comma in its name too, so something must show a list."""
    machines = work.match.filled("Machine")
    if machines is None:
        return work
    is_announced = "choice" in machines.concepts or words.key(machines.header) == "machines"
    separator = re.compile(r"\s*(?:[,;，、/]|\bor\b)\s*")
    texts = {
        value
        for value in machines.values
        if isinstance(value, str) and not value.lstrip().startswith(("[", "{"))
    }
    split = {text: [tidy(name) for name in separator.split(text) if name.strip()] for text in texts}
    uses = Counter(name.casefold() for names in split.values() for name in names)
    lists = {text: names for text, names in split.items() if len(names) > 1}
    if "choice" not in machines.concepts:
        # A slash is common within one name, as in Saw/Drill.
        lists = {
            text: names
            for text, names in lists.items()
            if re.search("[,;，、]", text) or _is_list(names, uses)
        }
    if not lists or not (is_announced or any(_is_list(names, uses) for names in lists.values())):
        return work
    values = [
        " | ".join(lists[value]) if isinstance(value, str) and value in lists else value
        for value in machines.values
    ]
    first = next(
        row for row, value in enumerate(machines.values) if isinstance(value, str) and value in lists
    )
    text = f"{quoted(machines.values[first])} was read as alternatives: any one of them can do the step."
    remedy = "" if is_announced else "If the job visits them in turn, give each a row."
    said = message("note" if is_announced else "warning", text, remedy, machines.cell(first))
    return _changed(work, "Machine", replace(machines, values=values), said)


def _is_list(names: Sequence[str], uses: Counter[str]) -> bool:
    """Its names all turn up elsewhere, or are numbered alike. "Press, large" and "Press, small" are two machines."""
    stems = {headers.stem_of(name) for name in names}
    return (
        all(uses[name.casefold()] > 1 for name in names)
        or (len(stems) == 1 and None not in stems)
        or all(map(headers.is_numbered_machine, names))
    )


def _rows_of(columns: Sequence[Column]) -> list[tuple[str, ...]]:
    return list(zip(*(profile(column).keys for column in columns)))


def _at_rows(work: Candidate, rows: Sequence[int]) -> Candidate:
    found = work.match._replace(columns={name: column.at_rows(rows) for name, column in work.columns.items()})
    return replace(work, match=found, others=[column.at_rows(rows) for column in work.others], size=len(rows))


def _counted_once(work: Candidate) -> Candidate:
    """An export repeats an operation for each material that it uses."""
    owner = _owner(work)
    spare = [column for column in work.others if profile(column).is_text or "material" in column.concepts]
    if owner is None or not spare or not profile(work.columns[owner]).repeats:
        return work
    rows = _rows_of([column for column in work.columns.values() if not column.is_empty])
    firsts: dict[tuple[str, ...], int] = {}
    repeats = [row for row, cells in enumerate(rows) if firsts.setdefault(cells, row) != row]
    differing = [
        column
        for column in spare
        if repeats
        and all(profile(column).keys[row] != profile(column).keys[firsts[rows[row]]] for row in repeats)
    ]
    materials = next((column for column in differing if "material" in column.concepts), None)
    # Two like steps in a row may be meant, as roughing and finishing; the same numbered step twice is not.
    telling = materials or next(iter(differing), None)
    if telling is None or telling.given == IGNORE or (materials and _are_parts_made(work, materials)):
        return work
    if materials or work.match.filled("Step"):
        text = f"Rows that differ only in {telling.mention} were counted as one operation: {len(repeats):,} fewer."
        said = warning(
            text,
            f"If each row is work of its own, set {telling.mention} to ignore {IN_COLUMNS}.",
            telling.cell(repeats[0]),
        )
        return replace(
            _at_rows(_used_up(work, telling), list(firsts.values())), messages=[*work.messages, said]
        )
    if telling.concepts <= {UNKNOWN, "id", "name", "Product"} and all(
        rows[row] == rows[row - 1] for row in repeats
    ):
        text = f"Some rows differ only in {telling.mention}. Each was planned as an operation of its own."
        return replace(
            work,
            messages=[
                *work.messages,
                warning(text, "If they repeat one, delete all but one.", telling.cell(repeats[0])),
            ],
        )
    return work


def _are_parts_made(work: Candidate, materials: Column) -> bool:
    """Components with routes of their own differ in more than their names, here or there."""
    step = [work.columns[name] for name in ("Job", "Product", "Step", "Machine") if work.match.filled(name)]
    times = [work.columns[name] for name in ("Time", "Time per unit") if work.match.filled(name)]
    numbered = step[:-1] if work.match.filled("Step") and work.match.filled("Machine") else step
    has_other_times = len(set(_rows_of([*step, *times]))) > len(set(_rows_of(step)))
    return has_other_times and len(set(_rows_of(step))) > len(set(_rows_of(numbered)))


def _with_parts(work: Candidate) -> Candidate:
    """An order may consist of parts, each with its own steps. Each part becomes a job."""
    jobs = work.match.filled("Job")
    if work.role == "Routings" or jobs is None or not profile(jobs).repeats:
        return work
    parts = _column_of_parts(work, jobs)
    if parts is None:
        return work
    counts = Counter(job for job, _ in set(_rows_of([jobs, parts])))
    names = [
        f"{name_of(job)} {name_of(part)}" if counts[key] > 1 else job
        for job, key, part in zip(jobs.values, profile(jobs).keys, parts.values)
    ]
    first = next(row for row, key in enumerate(profile(jobs).keys) if counts[key] > 1)
    for name in [name for name in OF_WHOLE_JOB if work.match.filled(name)]:
        work = _changed(work, name, _spread(work.columns[name], jobs))
    text = f"{parts.mention} splits orders into parts, so each part is a job of its own, such as {quoted(names[first])}."
    said = note(text, "", parts.cell(first))
    if work.match.filled("Step"):
        remedy = f"If rows with the same Job and Step are alternatives, set {parts.mention} to ignore {IN_COLUMNS}."
        said = warning(f"{text} All their steps are work.", remedy, parts.cell(first))
    return _used_up(_changed(work, "Job", replace(jobs, values=names), said), parts)


def _column_of_parts(work: Candidate, jobs: Column) -> Column | None:
    steps, machines, products = (work.match.filled(name) for name in ("Step", "Machine", "Product"))
    if not (steps or machines):
        # The lines of an order, each for a product.
        is_unique = products and len(set(_rows_of([jobs, products]))) == work.size
        return products if is_unique and not work.match.filled("Time") else None
    if not steps or len(set(_rows_of([jobs, steps]))) == work.size:
        return None
    labels = {
        UNKNOWN,
        NUMBER,
        "material",
        "Product",
        "Job",
        "task",
        "id",
        "name",
        "note",
        "process",
        "Machine",
    }
    for column in (*filter(None, [products]), *work.others):
        is_label = column.concepts <= labels and profile(column).is_complete and column.given != IGNORE
        # A machine's description differs between alternatives too.
        follows_machine = machines and len(set(_rows_of([machines, column]))) == len(
            profile(machines).key_set
        ) == len(profile(column).key_set)
        if is_label and not follows_machine and _steps_begin_again(jobs, column, steps):
            return column
    return None


def _steps_begin_again(jobs: Column, parts: Column, steps: Column) -> bool:
    by_part: dict[tuple[str, str], set[str]] = {}
    for job, part, step in _rows_of([jobs, parts, steps]):
        by_part.setdefault((job, part), set()).add(step)
    firsts = {(job, min(own, key=lambda step: (len(step), step))) for (job, _), own in by_part.items()}
    is_split = len(by_part) > len(profile(jobs).key_set)
    return (
        is_split
        and len(firsts) == len(profile(jobs).key_set)
        and any(len(own) > 1 for own in by_part.values())
    )


def _spread(column: Column, jobs: Column) -> Column:
    """A value that an order has once goes to all its rows."""
    filled: dict[str, dict[str, int]] = {}
    for row, (job, key) in enumerate(_rows_of([jobs, column])):
        if key:
            filled.setdefault(job, {}).setdefault(key, row)
    single = {job: next(iter(own.values())) for job, own in filled.items() if len(own) == 1}
    return column.at_rows(
        [
            single.get(job, row) if is_gap(value) else row
            for row, (job, value) in enumerate(zip(profile(jobs).keys, column.values))
        ]
    )
