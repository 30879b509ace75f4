"""The parts of a mapping that change other columns' cells, and leave the rows as they are."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from xlsched.model.messages import Message, counted, quoted
from xlsched.reader.build.frame import Frame
from xlsched.reader.findings import error, note
from xlsched.reader.tables.profile import is_yes, profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values.glance import is_plain_number, rough_number
from xlsched.reader.values.numbers import with_unit
from xlsched.reader.values.text import is_blank, is_gap, key_of, name_of, tidy
from xlsched.schema import parts, words

LENGTHS = ("Time", "Time per unit", "Setup time")
SEPARATOR = re.compile(r"[,;，、/]|\bor\b")
"""Between alternative machines."""


def _in_units(frame: Frame, units: Column) -> Frame:
    """It serves the times just before it; if it is the only one, all that name no unit."""
    heads = [column.head for column in frame.table.columns]
    before = heads[heads.index(units.head) - 1] if units.head in heads else None
    is_only = sum(map(holds_units, frame.others)) < 2 and not units.concepts & {
        "setup",
        "run",
        "wait",
        "prepare",
    }
    named = [words.meaning("units", value) for value in units.values]
    for name in filter(frame.filled, LENGTHS):
        times = frame.columns[name]
        if not (times.head == before or (is_only and (name == "Time" or not times.measure.unit))):
            continue
        if len(distinct := set(named) - {None}) == 1 and not times.measure.unit:
            frame = frame.with_columns(
                {name: replace(times, measure=times.measure._replace(unit=distinct.pop()))}
            )
        else:
            pairs = zip(times.values, named)
            frame = frame.with_values(
                name,
                [with_unit(time, unit) if unit and is_plain_number(time) else time for time, unit in pairs],
            )
    unknown = (row for row, unit in enumerate(named) if not (unit or is_gap(units.values[row])))
    for row in list(unknown)[:1]:
        text = f"{quoted(units.values[row])} is no unit of time."
        frame = frame.saying(error(text, "Write seconds, minutes, hours or days.", units.cell(row)))
    return frame


def holds_units(column: Column) -> bool:
    return any(words.meaning("units", value) for value in profile(column).sample)


def _any_of(frame: Frame, machines: Column) -> Frame:
    """A slash is common within one name, as in Saw/Drill, so it parts only names that stand elsewhere too."""
    texts = {
        value
        for value in machines.values
        if isinstance(value, str) and not value.lstrip().startswith(("[", "{"))
    }
    split = {text: names_in(text) for text in texts}
    lists = {text: " | ".join(names) for text, names in split.items() if is_list(text, split)}
    return frame.with_values("Machine", [lists.get(str(value), value) for value in machines.values], machines)


def names_in(text: str) -> list[str]:
    return [tidy(name) for name in SEPARATOR.split(text) if name.strip()]


def is_list(text: str, split: dict[str, list[str]]) -> bool:
    """`split` has the names in each cell of its column."""
    names = split[text]
    if len(names) < 2 or "/" not in text or re.search("[,;，、]", text):
        return len(names) > 1
    elsewhere = {name.casefold() for other, own in split.items() if other != text for name in own}
    stems = {re.sub(r"\d+", "#", name) for name in names}
    return all(name.casefold() in elsewhere for name in names) or (len(stems) == 1 and "#" in min(stems))


def _one_more(frame: Frame, further: Column) -> Frame:
    rows = zip(frame.values_of("Machine"), further.values)
    names = (
        [name for cell in row if not is_gap(cell) for name in re.split("[,;]", name_of(cell))] for row in rows
    )
    return frame.with_values("Machine", [" | ".join(dict.fromkeys(map(tidy, own))) for own in names], further)


def _fixed_machine(frame: Frame, fixed: Column) -> Frame:
    pairs = zip(frame.values_of("Machine"), fixed.values)
    return frame.with_values("Machine", [usual if is_gap(own) else own for usual, own in pairs], fixed)


def _as_status(word: str) -> Callable[[Frame, Column], Frame]:
    def marked(frame: Frame, flags: Column) -> Frame:
        pairs = zip(frame.values_of("Status"), flags.values)
        is_dated = profile(flags).has_dates
        values = [
            word if is_yes(flag) or (is_dated and not is_gap(flag)) else status for status, flag in pairs
        ]
        return frame.with_values("Status", values, flags)

    return marked


def _ranked(rank_of: Callable[[object], float | None]) -> Callable[[Frame, Column], Frame]:
    def weighted(frame: Frame, priorities: Column) -> Frame:
        if profile(priorities).is_yes_or_no:
            return frame.with_values(
                "Weight", [1.0 + is_yes(value) for value in priorities.values], priorities
            )
        ranks = [None if is_gap(value) else rank_of(value) for value in priorities.values]
        lowest = max((rank for rank in ranks if rank is not None), default=0)
        # What is no rank stays, to be refused at its cell.
        weights = [
            value if rank is None else lowest + 1 - rank for rank, value in zip(ranks, priorities.values)
        ]
        return frame.with_values("Weight", weights, priorities)

    return weighted


def _rank_of(value: object) -> float | None:
    """A number, or a word such as High."""
    return rough_number(words.meaning("urgencies", name_of(value)) or value)


def _place_in_alphabet(value: object) -> float | None:
    text = name_of(value).strip().upper()
    return float(ord(text) - ord("A")) if len(text) == 1 and "A" <= text <= "Z" else None


def _successors(frame: Frame, successors: Column) -> Frame:
    """Each becomes an After on the first row of the job that it names."""
    jobs, afters = frame.filled("Job"), frame.values_of("After")
    firsts = {key: row for row, key in reversed(list(enumerate(profile(jobs).keys)))} if jobs else {}
    for row, value in enumerate(successors.values):
        for name in [] if is_gap(value) else re.split(r"[,;]", name_of(value)):
            first = firsts.get(key_of(name))
            if jobs is None or first is None:
                text = f"The successor {quoted(name)} is no job."
                frame = frame.saying(error(text, "Name a job as in the Job column.", successors.cell(row)))
            else:
                afters[first] = ", ".join(
                    name_of(each) for each in (afters[first], jobs.values[row]) if each != ""
                )
    return frame.with_values("After", afters, successors)


def with_names_filled_down(frame: Frame) -> Frame:
    """An export names a job on its first row only. Where other names are merged or repeated, a blank is a mistake."""
    names = frame.filled(frame.owner or "")
    if names is None or not frame.has_any("Machine", "Step") or frame.has_any("Route") or names.has_merges:
        return frame
    if profile(names).is_complete:
        return frame
    blanks = [row for row, value in enumerate(names.values) if is_blank(value)]
    keys = profile(names).keys if blanks else []
    if not blanks or blanks[0] == 0 or any(first == second != "" for first, second in pairwise(keys)):
        return frame
    steps = [rough_number(value) or 0 for value in frame.values_of("Step")]
    do_steps_go_on = frame.has_any("Step") and all(steps[row] >= steps[row - 1] for row in blanks)
    # One blank among many names may be a name that was forgotten.
    if 3 * len(blanks) < frame.size and not do_steps_go_on:
        return frame
    filled = frame.with_columns({str(frame.owner): names.filled_down()})
    return filled.saying(filled_from_above(names, str(frame.owner), blanks))


def filled_from_above(names: Column, what: str, blanks: list[int]) -> Message:
    text = f"{counted(len(blanks), 'row')} without a {what} went to the one named above."
    return note(text, "Fill in the name where that is wrong.", names.cell(blanks[0]))


CHANGES: dict[str, Callable[[Frame, Column], Frame]] = {
    parts.UNIT: _in_units,
    parts.MACHINE_LIST: _any_of,
    parts.ALTERNATIVE: _one_more,
    parts.FIXED_MACHINE: _fixed_machine,
    parts.DONE: _as_status("done"),
    parts.CANCELLED: _as_status("cancelled"),
    parts.RANK: _ranked(_rank_of),
    parts.LETTER: _ranked(_place_in_alphabet),
    parts.SUCCESSOR: _successors,
}
"""By what a column is read as, in the order in which they apply."""
