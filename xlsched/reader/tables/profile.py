"""What a column holds, by its values."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from itertools import filterfalse, islice, pairwise
from weakref import WeakKeyDictionary

from xlsched.reader.tables.table import Column
from xlsched.reader.values import dates, headers, routes
from xlsched.reader.values.concepts import concepts_in
from xlsched.reader.values.glance import is_span, looks_numeric, rough_date, rough_number
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.text import Broken, is_gap, key_of, machines_in, name_of
from xlsched.schema import words

SAMPLE = 200
MARKS = frozenset("x×✓✔☑●•*+√")

_profiles: WeakKeyDictionary[Column, "Profile"] = WeakKeyDictionary()


def profile(column: Column) -> "Profile":
    if column not in _profiles:
        _profiles[column] = Profile(column)
    return _profiles[column]


class Profile:
    """Most questions are answered from the first filled cells, and by their majority.

    A slip in one cell is to be reported later, not to hide the column.
    """

    def __init__(self, column: Column) -> None:
        self._values = column.values
        self.sample = list(islice(filterfalse(is_gap, column.values), SAMPLE))

    def _mostly(self, test: Callable[[object], object]) -> bool:
        return 2 * sum(bool(test(value)) for value in self.sample) > len(self.sample)

    @cached_property
    def numbers(self) -> list[float]:
        return [number for number in map(rough_number, self.sample) if number is not None]

    @cached_property
    def is_numeric(self) -> bool:
        broken = sum(isinstance(value, Broken) for value in self.sample)
        return bool(self.sample) and 2 * (len(self.numbers) + broken) >= len(self.sample)

    @cached_property
    def is_whole(self) -> bool:
        return self.is_numeric and all(number.is_integer() for number in self.numbers) and not self.has_spans

    @cached_property
    def has_spans(self) -> bool:
        """Lengths of time that name their unit, as `1:30` or `90 min`."""
        return self._mostly(is_span)

    @cached_property
    def has_dates(self) -> bool:
        return self._mostly(lambda value: rough_date(value) or dates.is_no_date(value))

    @cached_property
    def has_date_numbers(self) -> bool:
        """Dates written as 20270302."""
        return self.is_whole and bool(self.numbers) and all(map(dates.from_digits, self.numbers))

    @cached_property
    def is_text(self) -> bool:
        return bool(self.sample) and not (self.is_numeric or self.has_dates)

    @cached_property
    def is_yes_or_no(self) -> bool:
        return self.is_text and self._mostly(
            lambda value: words.meaning("choices", name_of(value), ("yes", "no"))
        )

    @cached_property
    def has_marks(self) -> bool:
        """Nothing but yes or no, 1 or 0, or a sign such as x."""
        texts = {name_of(value).strip().lower() for value in self.sample} - MARKS
        return bool(self.sample) and all(words.meaning("choices", text, ("yes", "no")) for text in texts)

    @cached_property
    def is_step_like(self) -> bool:
        """Numbers, perhaps after a few letters, as in `Op 10`."""
        bare = (re.sub(r"^[^\W\d]{1,9}[ .]?(?=\d)", "", name_of(value)) for value in self.sample[:50])
        return all(map(looks_numeric, bare))

    @cached_property
    def counts_up(self) -> bool:
        """1, 2, 3 or 1001, 1002, 1003, down the rows."""
        steps = {second - first for first, second in pairwise(self.numbers)}
        return self.is_whole and len(self.numbers) == len(self.sample) and steps == {1}

    @cached_property
    def _digits(self) -> int:
        """Of whole numbers that are all as long; else 0."""
        lengths = {len(str(int(number))) for number in self.numbers} if self.is_whole else set()
        return lengths.pop() if len(lengths) == 1 and len(self.numbers) > 1 else 0

    @cached_property
    def is_identifier(self) -> bool:
        """Beyond doubt: no plan counts in numbers of eight digits that are all as long."""
        is_round = all(number % 1000 == 0 for number in self.numbers)
        return 8 <= self._digits <= 12 and len(set(self.numbers)) == len(self.numbers) and not is_round

    @cached_property
    def is_like_identifier(self) -> bool:
        """Long numbers; shorter ones that lie close together; or numbers with leading zeros."""
        if self._mostly(lambda value: re.fullmatch(r"0\d{2,}", name_of(value))):
            return True
        if self._digits < 4:
            return False
        is_varied = len(set(self.numbers)) > 1 and any(number % 10 for number in self.numbers)
        is_close = max(self.numbers) - min(self.numbers) < 0.02 * min(self.numbers) + len(self.numbers)
        return self._digits >= 7 or (is_varied and is_close and (self._digits > 4 or len(self.numbers) > 2))

    @cached_property
    def keys(self) -> list[str]:
        """Of all rows, for matching; blank for a blank."""
        # A route that a matrix gave is a list, which cannot be looked up.
        values = [str(value) if type(value) is list else value for value in self._values]
        known = {value: "" if is_gap(value) else key_of(value) for value in set(values)}
        return [known[value] for value in values]

    @cached_property
    def key_set(self) -> set[str]:
        return set(self.keys) - {""}

    @cached_property
    def repeats(self) -> bool:
        return len(self.key_set) < len(self.keys) - self.keys.count("")

    @cached_property
    def is_complete(self) -> bool:
        return not any(map(is_gap, {value for value in self._values if type(value) is str}))

    @cached_property
    def names_machines(self) -> bool:
        """Such as M1, Lathe 2 or Welding."""
        return self.is_text and self._mostly(lambda value: any(map(is_machine_name, machines_in(value))))

    @cached_property
    def has_routes(self) -> bool:
        """Cells such as `Saw:3 > Mill:5` or `M1(3)`, in which a sign sets the time apart."""
        return self.is_text and self._mostly(_is_route)

    @cached_property
    def has_weekdays(self) -> bool:
        firsts = (re.split(r"[-–—,;&+.]| to | and ", name_of(value))[0] for value in self.sample)
        return any(words.meaning("weekdays", first) for first in firsts)


def rows_of(*columns: Column) -> list[tuple[str, ...]]:
    """The keys of these columns, row by row."""
    return list(zip(*(profile(column).keys for column in columns)))


def count_distinct(*columns: Column) -> int:
    return len(set(rows_of(*columns)))


def is_machine_name(name: str) -> bool:
    if len(name) > 30:
        return False
    concepts = concepts_in(name)
    return (
        headers.is_numbered_machine(name)
        or "process" in concepts
        or ("Machine" in concepts and len(concepts) > 1)
    )


def _is_route(value: object) -> bool:
    if isinstance(value, str) and re.search(r"[>→:=(]", value):
        with suppress(UnreadableError):
            return bool(routes.route_in(value))
    return False


def skips(value: object) -> bool:
    """In a matrix of times, zero or blank skips the machine."""
    return is_gap(value) or rough_number(value) == 0 or value in ("NA", "N/A", "n/a")


def is_yes(value: object) -> bool:
    """A mark, a yes, or a number above 0."""
    text = name_of(value).strip()
    return (
        text.lower() in MARKS
        or bool(words.meaning("choices", text, ("yes",)))
        or (rough_number(value) or 0) > 0
    )
