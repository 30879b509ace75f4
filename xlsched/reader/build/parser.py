"""From cells as written to exact values in the sheet's unit."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

from xlsched.model.calendar import DAY, SECONDS, Clock, OutOfReachError
from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import Exact, ratio
from xlsched.reader.tables.profile import is_yes
from xlsched.reader.values import dates, numbers
from xlsched.reader.values.formats import Formatted
from xlsched.reader.values.glance import is_plain_number, rough_number
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.numbers import AmbiguousError, Span, UnreadableError
from xlsched.reader.values.text import Broken, is_gap, machines_in, name_of, tidy
from xlsched.reader.values.units import measure_of
from xlsched.schema import words
from xlsched.schema.fields import MOMENTS, Field

FASTEST = 10
"""A higher Speed is in per cent or in some unit, which its cell does not say."""
ERROR_TEXTS = {
    "#N/A",
    "#NV",
    "#REF!",
    "#VALUE!",
    "#DIV/0!",
    "#NAME?",
    "#NUM!",
    "#NULL!",
    "#SPILL!",
    "#WERT!",
    "#BEZUG!",
}


def unit_shown(value: object) -> str | None:
    """The unit of time in a cell's number format."""
    return measure_of(value.section.label).unit if isinstance(value, Formatted) else None


@dataclass
class Timing:
    """What a sheet's times mean. `day` is in seconds; None if a calendar leaves that open."""

    unit: str = "hours"
    day: Exact | None = DAY
    clock: Clock | None = None
    has_converted: bool = False

    def seconds(self, unit: str) -> Exact:
        if unit in ("days", "weeks") and self.day != DAY:
            if self.day is None:
                raise UnreadableError(
                    f"but the Calendar leaves open how long {unit} are", "Set Hours per day, or use hours."
                )
            if unit == "weeks":
                raise UnreadableError("but a working week has no fixed length", "Use days or hours.")
            return self.day
        return SECONDS[unit]

    @property
    def for_waits(self) -> "Timing":
        """A day of waiting is 24 hours."""
        return replace(self, day=DAY)

    def converted(self, amount: Exact, unit: str | None) -> Exact:
        if unit is None or unit == self.unit:
            return amount
        self.has_converted = True
        return ratio(amount * self.seconds(unit), self.seconds(self.unit))


class Parser:
    """Reads the cells of one column, each distinct one once. What is ambiguous is decided from the others."""

    def __init__(
        self,
        field: Field,
        values: Sequence[object],
        timing: Timing,
        grid: Grid | None,
        unit: str | None = None,
        *,
        day_first: bool | None = None,
        is_in_percent: bool = False,
    ):
        self.field, self.unit, self.rounded = field, unit, list[object]()
        self.guessed: list[str] = []
        """Texts such as 1.500 that only other columns decided, against the habit of their kind of file."""
        self._values, self._timing, self._grid = values, timing, grid
        self._is_plain_amount = field.form in ("duration", "number", *MOMENTS) and unit in (None, timing.unit)
        self._stated_day_first, self._is_in_percent = day_first, is_in_percent
        self._known: dict[tuple[object, object], Any] = {}
        forms: dict[str, Callable[[Any], Any]] = {
            **dict.fromkeys(("name", "text"), self._name),
            **dict.fromkeys(("moment", "deadline"), self._moment),
            **dict.fromkeys(("number", "cost"), self._number),
            "balance": self._balance,
            "machines": self._machines,
            "step": self._step,
            "duration": self._duration,
            "rate": self._rate,
            "share": self._share,
            "count": self._count,
            "date": self._start,
            "choice": self._refuse_choice,
            "flag": self._flag,
        }
        self._parse = forms[field.form]

    def __call__(self, value: object) -> Any:
        """None for a blank."""
        # The quick ways, which nearly all cells of a long table take.
        if (
            type(value) is float
            and self._is_plain_amount
            and value.is_integer()
            and 0 <= value < numbers.LARGEST
        ):
            return int(value)
        if (
            type(value) is str
            and self._is_plain_amount
            and len(value) < 8
            and value.isdigit()
            and value.isascii()
        ):
            return int(value)
        if type(value) is str and self.field.form == "name" and value.isalnum() and value.isascii():
            return value
        # Equal numbers differ in meaning if they differ in format.
        key = (value.section if type(value) is Formatted else type(value), value)
        try:
            return self._known[key]
        except KeyError:
            parsed = self._known[key] = self._read(value)
            return parsed

    def _read(self, value: object) -> Any:
        if is_gap(value):
            return None
        if value == Broken(None):
            raise UnreadableError(
                "a formula that was never calculated", "Open and save the workbook in Excel."
            )
        if isinstance(value, Broken) or (type(value) is str and value.strip() in ERROR_TEXTS):
            raise UnreadableError("an error", "Correct the formula, or type the value.")
        if self.field.choices:
            if value == "∞" and "unlimited" in self.field.choices:
                return "unlimited"
            section = "units" if self.field.name == "Time unit" else "choices"
            text = re.sub(r"(?i)^minimi[sz]e (the )?", "", name_of(value))
            if choice := words.meaning(section, text, self.field.choices):
                return choice
        return value if callable(value) and self.field.form == "cost" else self._parse(value)

    def _refuse_choice(self, value: object) -> None:
        close = words.nearest(name_of(value), self.field.choices, 0.7)
        hint = f"Did you mean {close}? " if close else ""
        raise UnreadableError(
            "which is not one of its values", f"{hint}Choose {listing(self.field.choices, 'or')}."
        )

    def _flag(self, value: object) -> bool:
        if not is_yes(value) and not words.meaning("choices", name_of(value), ("no",)):
            raise UnreadableError("which is neither yes nor no", "Enter yes or no, or leave it blank.")
        return is_yes(value)

    def _name(self, value: object) -> str:
        if self.field.name == "After" and isinstance(value, date):
            raise UnreadableError(
                "a date: Excel makes one of such as 1/2", "Format the cell as text, and type it again."
            )
        text = name_of(value)
        return ", ".join(map(tidy, text.splitlines())) if self.field.form == "text" else tidy(text)

    def _machines(self, value: object) -> list[str]:
        names = machines_in(value)
        if not all(names):
            raise UnreadableError("which lacks a name beside a |", "Write alternatives as Mill A | Mill B.")
        return names

    def _step(self, value: object) -> Exact:
        prefix, number = _step_parts(value)
        if prefix and len(self._prefixes) > 1:
            raise UnreadableError(
                "and the steps' letters differ, so their order is not clear", "Number the steps 1, 2, 3."
            )
        return self._number(number or value)

    @cached_property
    def _prefixes(self) -> set[str]:
        return {_step_parts(value)[0] for value in self._values if isinstance(value, str)} - {""}

    @cached_property
    def _own_mark(self) -> str | None:
        return numbers.decimal_mark(self._values)

    @cached_property
    def _file_mark(self) -> str | None:
        grid = self._grid
        return numbers.decimal_mark(chain.from_iterable(grid.rows)) if grid and grid.separator else None

    def _from_text(self, text: str, read: Callable[[str, str | None], Any]) -> Any:
        try:
            return read(text, None)
        except AmbiguousError:
            # A point is a decimal point in an option, in a route, and where commas separate the cells.
            is_point = "," not in text and (self._grid is None or self._grid.separator == ",")
            mark = self._own_mark or self._file_mark or ("." if is_point else None)
            if mark == "." and not (self._own_mark or is_point) and "," not in text:
                self.guessed.append(text)
            return read(text, mark)

    def _amount(self, value: object) -> Exact | None:
        if isinstance(value, str):
            value = self._from_text(numbers.plain_text(value), numbers.number_in)
        if isinstance(value, bool) or not isinstance(value, int | float | Fraction | Decimal):
            return None
        amount, was_rounded = numbers.exact(float(value) if -(10**20) < value < 10**20 else 1e20)
        if was_rounded and not isinstance(value, Fraction):
            self.rounded.append(value)
        return ratio(value, 1) if isinstance(value, Fraction) else amount

    def _number(self, value: object) -> Exact:
        return self._not_negative(self._balance(value))

    def _balance(self, value: object) -> Exact:
        amount = self._amount(value)
        if amount is None:
            raise UnreadableError("which is not a number", "Enter a number, such as 2.5.")
        return amount

    def _not_negative(self, amount: Exact) -> Exact:
        if amount < 0:
            raise UnreadableError("which is negative", "Enter 0 or more.")
        return amount

    def _count(self, value: object) -> int:
        amount = self._number(value)
        if not isinstance(amount, int):
            raise UnreadableError("which is not a whole number", "Enter a whole number.")
        return amount

    def _rate(self, value: object) -> Exact:
        """Pieces in one of the sheet's units."""
        amount = self._number(value)
        if not amount:
            raise UnreadableError("so the work would never end", "Enter more than 0, or leave it blank.")
        return ratio(amount, self._timing.converted(1, unit_shown(value) or self.unit))

    def _share(self, value: object) -> Exact:
        text = numbers.plain_text(value) if isinstance(value, str) else ""
        amount = self._amount(text.removesuffix("%").strip() if text else value)
        is_shown_so = isinstance(value, Formatted) and value.section.is_percent
        if amount is not None and (text.endswith("%") or (self._is_in_percent and not is_shown_so)):
            amount = ratio(amount, 100)
        if self.field.name == "Speed" and not (amount and 0 < amount <= FASTEST):
            raise UnreadableError("which is no factor of speed", "Enter such as 1.25 or 125 %.")
        if self.field.name == "Attend" and (amount is None or not 0 <= amount <= 1):
            raise UnreadableError("which is no share of a person", "Enter all, setup, or such as 50 %.")
        if amount is None:
            raise UnreadableError("which is no share", "Enter such as 5 %.")
        return self._not_negative(amount)

    def _span(self, value: object) -> Span | None:
        span: Span | None = (
            self._from_text(numbers.plain_text(value), numbers.span_in)
            if isinstance(value, str)
            else numbers.span_of(value)
        )
        return span

    def _length(self, value: object) -> Exact | None:
        if (amount := self._amount(value)) is not None:
            return self._timing.converted(amount, unit_shown(value) or self.unit)
        span = self._span(value)
        return ratio(sum(self._timing.converted(*part) for part in span.parts), 1) if span else None

    def _duration(self, value: object) -> Exact:
        length = self._length(value)
        if length is None:
            what = "a date, not a length of time" if dates.date_of(value) else "which is not a length of time"
            raise UnreadableError(what, "Enter a number, or such as 1:30 or 90 min.")
        return self._not_negative(length)

    @cached_property
    def _day_first(self) -> bool | None:
        if self._stated_day_first is not None:
            return self._stated_day_first
        own = dates.is_day_first(self._values)
        return dates.is_day_first(chain.from_iterable(self._grid.rows)) if own is None and self._grid else own

    def day(self, value: object) -> date | None:
        if not isinstance(value, str):
            return dates.date_of(value)
        text = numbers.plain_text(value)
        try:
            return dates.date_in(text, None)
        except AmbiguousError:
            return dates.date_in(text, self._day_first)

    def _start(self, value: object) -> datetime:
        day, number = self.day(value), rough_number(value) if is_plain_number(value) else None
        if day is None and number:
            # It can only be a date, so a number is one that has lost its format.
            day = dates.from_serial(number) if dates.is_like_serial(number) else dates.from_digits(number)
        if day is None or not 1905 < day.year < 9000:
            raise UnreadableError(
                "which is not a date", "Enter a date, with a time of day if you like: 2027-03-04 08:00."
            )
        return dates.beginning(day)

    def _moment(self, value: object) -> Exact:
        clock, day = self._timing.clock, self.day(value)
        if day and clock:
            try:
                ends_day = self.field.form == "deadline" and not isinstance(day, datetime)
                return clock.working_time(dates.beginning(day) + timedelta(days=ends_day))
            except (OutOfReachError, OverflowError):
                raise UnreadableError(
                    "which is too far from the Start", "Correct it, or leave the cell blank."
                ) from None
        span = self._span(value) if clock and (clock.hours or clock.start.time() != time()) else None
        if span and span.is_time_of_day:
            raise UnreadableError(
                "which could be a time of day or the time since the Start", "Add the date, or enter a number."
            )
        length = self._length(value)
        if length is None:
            also = "".join(f", or {choice}" for choice in self.field.choices)
            raise UnreadableError(
                "which is neither a time nor a date",
                f"Enter a number or a date{also}, or leave the cell blank.",
            )
        return length


def _step_parts(value: object) -> tuple[str, str]:
    """`Op 10` as its letters and its number; nothing if it is no such text."""
    found = (
        re.fullmatch(r"([a-z]*)[a-z#. _-]*(\d.*)", numbers.plain_text(value))
        if isinstance(value, str)
        else None
    )
    return (found[1], found[2]) if found else ("", "")


def complaint(name: str, value: object, error: UnreadableError) -> str:
    return (
        f"{name} is {error.text}."
        if value == Broken(None)
        else f"{name} is {quoted(name_of(value))}, {error.text}."
    )
