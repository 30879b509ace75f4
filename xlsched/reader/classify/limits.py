"""Whether a column that is not used looks like something that should have limited the plan."""

import re
from collections.abc import Set

from xlsched.reader.cells import headers
from xlsched.reader.cells.concepts import UNKNOWN, words_in
from xlsched.reader.cells.text import name_of
from xlsched.reader.classify.profile import NOT_TIMES, profile, seems_to_be
from xlsched.reader.detect.table import IGNORE, Column
from xlsched.schema import words

OF_LENGTHS = frozenset({"Time", "wait", "setup", "prepare", "run", "process"})
OF_MOMENTS = frozenset({"Due", "Release", "deliver", "ready", "begin", "end", "earliest", "latest"})


def limit_in(column: Column, machines: Set[str] = frozenset()) -> str | None:
    """What it holds, to follow "It holds". None for a customer, a note or a price, which need no warning."""
    own, concepts = profile(column), column.concepts
    if column.given == IGNORE or not own.sample or "money" in concepts or column.measure.is_money:
        return None
    if own.has_dates or own.has_date_numbers:
        return None if "record" in concepts else "dates"
    if own.is_numeric:
        return _limit_in_numbers(column) if any(own.numbers) else None
    return _limit_in_texts(column, machines)


def _limit_in_texts(column: Column, machines: Set[str]) -> str | None:
    own, concepts = profile(column), column.concepts
    if all(len(str(value)) > 1 and words.meaning("units", value) for value in own.sample):
        return "units of time"
    if words.meaning("equipment", column.header):
        return "names of machines"
    if concepts & {"note", "customer", "status"}:
        return None
    if concepts & {"person", "tool"}:
        return "people" if "person" in concepts else "tools"
    if concepts & {"After"}:
        return "work that must come first"
    if 2 * len(own.key_set & machines) > len(own.key_set):
        return "names of machines"
    is_headed_so = words.key(column.header).endswith(("sequence", "order"))
    texts = map(name_of, own.sample)
    if machines and all(_lists_machines(text, machines, is_headed_so=is_headed_so) for text in texts):
        return "orders of machines"
    return "names of machines" if "Machine" in concepts and "name" not in concepts else None


def _lists_machines(text: str, machines: Set[str], *, is_headed_so: bool) -> bool:
    """Such as M2-M1. Under a header such as Sequence, numbered machines may go by their numbers: 2-1."""
    names = {name.strip() for name in re.split(r"[-–>→,;/]+", text.casefold())}
    numbers = {name.removeprefix("m") for name in names}
    of_machines = {re.sub(r"\D", "", machine) for machine in machines} - {""}
    return names <= machines or (is_headed_so and len(names) > 1 and numbers <= of_machines)


def counts_done_pieces(column: Column) -> bool:
    is_done = any(words.meaning("progress", word) == "done" for word in words_in(column.header))
    is_count = "Quantity" in column.concepts or "piece" in column.concepts
    return is_done and is_count and any(profile(column).numbers)


def _limit_in_numbers(column: Column) -> str | None:
    concepts = column.concepts
    if profile(column).is_identifier or concepts & {"total", "record", "actual"}:
        return None
    if column.measure.is_rate or "Rate" in concepts:
        return "a rate"
    if concepts & OF_MOMENTS and not concepts & {"Quantity", "id", "count", "measure", "Weight"}:
        return "numbers that may limit the plan"
    if column.measure.is_time or profile(column).has_spans:
        return "lengths of time"
    if concepts & {"person", "tool"}:
        return "people" if "person" in concepts else "tools"
    if concepts & OF_LENGTHS and concepts.isdisjoint(NOT_TIMES) and seems_to_be(column) is None:
        return "lengths of time"
    is_counted = concepts & {"wait", "Machine"} and concepts & {"Quantity", "count"}
    return "numbers that may limit the plan" if is_counted or concepts & {"After", "capacity"} else None


def not_yet_in(column: Column) -> str | None:
    """What it asks for that no plan can honour yet."""
    asked = words.meaning("not_yet", headers.split(column.header).key)
    is_off = all(words.meaning("choices", name_of(value), ("no",)) for value in profile(column).sample)
    return None if column.given == IGNORE or is_off else asked


def is_unexplained_number(column: Column) -> bool:
    """Nothing says what it is, for or against."""
    is_unknown = column.concepts <= {UNKNOWN, "number"} and column.given != IGNORE
    return (
        is_unknown
        and profile(column).is_numeric
        and not profile(column).counts_up
        and seems_to_be(column) is None
    )
