"""Whether a column that is not used is about the planned work, by its header or its values."""

import re
from collections.abc import Sequence, Set
from datetime import date, datetime
from itertools import pairwise
from statistics import median

from xlsched.model.calendar import SECONDS
from xlsched.reader.account.plan import Plan
from xlsched.reader.propose.seeming import NOT_TIMES, counts_things, seems_to_be
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values import dates, headers
from xlsched.reader.values.concepts import UNKNOWN, words_in
from xlsched.reader.values.glance import rough_date
from xlsched.reader.values.text import name_of
from xlsched.schema import words
from xlsched.schema.job_shop.agenda import state_of

OF_LENGTHS = frozenset({"Time", "wait", "setup", "prepare", "run", "process"})
OF_MOMENTS = frozenset({"Due", "Release", "deliver", "ready", "begin", "end", "earliest", "latest"})
OF_RESOURCES = frozenset(
    {
        "count",
        "capacity",
        "Rate",
        "shift",
        "ready",
        "Quantity",
        "unit",
        "Time",
        "begin",
        "Release",
        "setup",
        "downtime",
        "person",
    }
)
"""Words in the header of a list of machines that say how many there are, how fast, or when."""
OF_THE_PAST = frozenset({"total", "record", "actual"})


def is_aside(column: Column) -> bool:
    """Money, or the office's own business."""
    return column.is_empty or column.is_ignored or "money" in column.concepts or column.measure.is_money


def held_by(column: Column, plan: Plan) -> str | None:
    """What it holds that could change the plan, to follow "holds". None for a customer, a note or a past date."""
    own = profile(column)
    if is_aside(column) or not own.sample:
        return None
    if own.has_dates or own.has_date_numbers:
        return (
            "dates that lie ahead" if "record" not in column.concepts and _lies_ahead(column, plan) else None
        )
    if own.is_numeric:
        return _in_numbers(column, plan) if any(own.numbers) else None
    return _in_texts(column, plan)


def _lies_ahead(column: Column, plan: Plan) -> bool:
    own = profile(column)
    if (
        "Start" not in plan.mapping.settings
        and column.concepts <= {"Job", "date", "Time", "customer", "id"}
        and column.concepts & {"Job", "customer"}
    ):
        # An Order date, where no Start says what is past.
        return False
    days = (
        map(dates.from_digits, own.numbers) if own.has_date_numbers else map(rough_date, set(column.values))
    )
    # A due date that is past is late, and counts all the more.
    return bool(column.concepts & {"Due", "deliver", "required"}) or any(
        day and _end_of(day) > plan.start for day in days
    )


def _end_of(day: date) -> datetime:
    return day if isinstance(day, datetime) else datetime.combine(day, datetime.max.time())


def _in_texts(column: Column, plan: Plan) -> str | None:
    own, concepts = profile(column), column.concepts
    if all(len(str(value)) > 1 and words.meaning("units", value) for value in own.sample):
        return "units of time"
    if any(_instructs(str(value), plan) for value in own.sample):
        return "an instruction"
    is_equipment = words.meaning("equipment", column.header) and not own.is_yes_or_no
    if is_equipment or (
        concepts <= {UNKNOWN, "choice"} and all(re.fullmatch(r"m\d+", key) for key in own.key_set)
    ):
        return "names of machines"
    if concepts & {"note", "customer", "status"} or all(
        words.meaning("choices", value, ("no",)) for value in own.sample
    ):
        return None
    if concepts & {"person", "tool"}:
        return "people" if "person" in concepts else "tools"
    if "After" in concepts:
        return "work that must come first"
    if 2 * len(own.key_set & plan.machines) > len(own.key_set):
        return "names of machines"
    is_headed_so = words.key(column.header).endswith(("sequence", "order"))
    if plan.machines and all(
        _lists_machines(name_of(text), plan.machines, is_headed_so=is_headed_so) for text in own.sample
    ):
        return "lists of machines"
    names_equipment = any(
        words.meaning("equipment", re.sub("e?s$", "", word)) for word in words_in(column.header)
    )
    return (
        "names of machines"
        if ("Machine" in concepts and "name" not in concepts)
        or (names_equipment and not plan.has("Machine") and not plan.has("Route"))
        else None
    )


def _instructs(text: str, plan: Plan) -> bool:
    """Such as "must run after WO-7", or "not on Lathe 2"."""
    pieces = re.findall(r"[\w-]+", text[:300].casefold())
    if len(pieces) < 2 or not any(words.meaning("instructions", word) for word in pieces):
        return False
    named = {*pieces, *map(" ".join, pairwise(pieces))}
    return any(
        len(name) > 1 and not name.isdigit() for name in (named & plan.machines) | (named & plan.names)
    )


def _lists_machines(text: str, machines: Set[str], *, is_headed_so: bool) -> bool:
    """Such as M2-M1. Under a header such as Sequence, numbered machines may go by their numbers: 2-1."""
    names = {name.strip() for name in re.split(r"[-–>→,;/]+", text.casefold())}
    numbers = {name.removeprefix("m") for name in names}
    of_machines = {re.sub(r"\D", "", machine) for machine in machines} - {""}
    return names <= machines or (is_headed_so and len(names) > 1 and numbers <= of_machines)


def _in_numbers(column: Column, plan: Plan) -> str | None:
    own, concepts = profile(column), column.concepts
    if own.is_identifier or concepts & OF_THE_PAST:
        return None
    if column.measure.is_rate or "Rate" in concepts:
        return "a rate"
    if concepts & OF_MOMENTS and not concepts & {"Quantity", "id", "count", "measure", "Weight"}:
        return "numbers that may limit the plan"
    if concepts & {"person", "tool"}:
        return "people" if "person" in concepts else "tools"
    is_length = column.measure.is_time or own.has_spans
    if concepts & OF_LENGTHS and (
        is_length or (concepts.isdisjoint(NOT_TIMES) and seems_to_be(column) is None)
    ):
        return "lengths of time"
    is_lot_or_count = concepts & {"wait", "Machine"} and concepts & {"Quantity", "count"}
    if is_lot_or_count or concepts & {"After", "capacity"}:
        return "numbers that may limit the plan"
    if is_length:
        return (
            "lengths of time"
            if column.measure.unit not in ("days", "weeks") or _is_on_scale(column, plan)
            else None
        )
    return (
        "numbers on the scale of the plan's times"
        if _is_unexplained(column)
        and len(own.key_set) + (not own.is_complete) > 1
        and _is_on_scale(column, plan)
        else None
    )


def _is_unexplained(column: Column) -> bool:
    """Nothing says what its numbers are. Whole ones under a plural, such as Stickers, count things."""
    own = profile(column)
    is_unknown = column.concepts <= {UNKNOWN, "number", "process"} and not column.measure.label
    return is_unknown and not (counts_things(column) or own.counts_up or seems_to_be(column))


def _is_on_scale(column: Column, plan: Plan) -> bool:
    unit = column.measure.unit
    factor = SECONDS[unit] / SECONDS[plan.built.sheet.unit or "hours"] if unit else 1
    least, most = plan.scale
    return least <= factor * median(abs(number) for number in profile(column).numbers if number) <= most


def not_yet_in(column: Column) -> str | None:
    """What it asks for that no plan can honour yet."""
    asked = words.meaning("not_yet", headers.split(column.header).key)
    # A longest wait of 0 is the strictest of all.
    is_off = all(
        isinstance(value, str | bool) and words.meaning("choices", name_of(value), ("no",)) and value != "0"
        for value in profile(column).sample
    )
    return None if is_off else asked


def is_year(column: Column) -> bool:
    """Such as the year that a machine was built in."""
    own = profile(column)
    is_whole = own.is_numeric and own.is_whole and not column.concepts & OF_RESOURCES
    return is_whole and all(1950 <= number <= 2050 for number in own.numbers)


def _is_past_year(word: str, plan: Plan) -> bool:
    return word.isdecimal() and 1950 <= int(word) < plan.start.year


def limits_resources(column: Column, rows: Sequence[int], plan: Plan) -> bool:
    """In a table whose `rows` are about the plan's machines or people."""
    column = column.at_rows(rows)
    own, concepts = profile(column), column.concepts
    if is_aside(column) or concepts & {"note", "id", *OF_THE_PAST}:
        return False
    if column.measure.is_physical:
        return "capacity" in concepts
    if is_year(column) or any(_is_past_year(word, plan) for word in words_in(column.header)):
        return False
    if own.has_dates:
        return _lies_ahead(column, plan)
    if "status" in concepts:
        return not all(words.meaning("open", key) or state_of(key) == "running" for key in own.key_set)
    # One machine, round the clock, at 100 %, without a set-up: that is what the plan assumes.
    if own.is_numeric and set(own.numbers) in ({0}, {1}, {24}, {100}, {168}):
        return False
    is_unknown = concepts <= {UNKNOWN, "Machine"} and (
        own.has_marks or (own.is_numeric and not seems_to_be(column))
    )
    return bool(concepts & OF_RESOURCES) or is_unknown or own.has_spans or column.measure.is_time
