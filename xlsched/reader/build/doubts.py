"""Speaks up where a cell that was read may mean something else."""

import re
from collections.abc import Sequence
from datetime import datetime
from itertools import chain

from xlsched.model.messages import IN_COLUMNS, counted, quoted
from xlsched.model.numbers import DECIMALS
from xlsched.reader.build.cells import LENGTHS
from xlsched.reader.build.parser import Parser, Timing, unit_shown
from xlsched.reader.tables.table import Column
from xlsched.reader.values import dates, headers
from xlsched.reader.values.concepts import concepts_in, words_in
from xlsched.reader.values.glance import is_plain_number, rough_number
from xlsched.reader.values.numbers import plain_text
from xlsched.reader.values.text import name_of
from xlsched.schema import words
from xlsched.schema.fields import MOMENTS, Field
from xlsched.schema.table import Table

_IN_UTC = re.compile(r"(?i):\d\d(\.\d+)? ?(z|utc|[+-]00:?00)\s*$")


def doubt_column(table: Table, field: Field, column: Column, timing: Timing, parser: Parser) -> None:
    """The parser has read all of the column."""
    name = field.name
    note_rounding(table, name, column, parser.rounded)
    _doubt_points(table, name, column, parser.guessed)
    if name in table.columns and field.form in ("duration", *MOMENTS):
        _doubt_unit(table, name, column, timing)
        _doubt_plain_numbers(table, name, column)
    if name == "Quantity" and (
        re.search("000", column.measure.label) or words.meaning("many", column.measure.label.rstrip("s"))
    ):
        text = f"Quantity is in {quoted(column.measure.label)}, but would be read as single pieces."
        remedy = (
            f"Multiply it out, and head it Quantity. If the times count so too, choose Quantity {IN_COLUMNS}."
        )
        table.confirm(name, 0, text, remedy, at_head=True)
    if field.form not in MOMENTS:
        return
    says_date = any("date" in concepts_in(word) for word in words_in(column.header))
    if timing.clock or says_date or timing.unit not in ("seconds", "minutes"):
        _doubt_numbers(table, name, column)
    if timing.clock:
        _doubt_dates(table, name, column)
        _doubt_utc(table, name, column)
        _doubt_elapsed_numbers(table, name, column, timing)


def _doubt_elapsed_numbers(table: Table, name: str, column: Column, timing: Timing) -> None:
    """What such a number means depends on the clock, so the sheet also keeps it for its scenarios."""
    numbers = (
        row for row, value in enumerate(column.values) if is_plain_number(value) and rough_number(value)
    )
    if (row := next(numbers, None)) is None:
        return
    table.sheet.plain_moments.setdefault(name, column.cell(row))
    if timing.clock and timing.clock.is_elapsed:
        unit = column.measure.unit or timing.unit
        text = (
            f"{name} is a plain number, so it counts elapsed {unit} from the Start, nights and weekends too."
        )
        table.say("warning", name, row, text, "To end this warning, enter dates.")


def _doubt_points(table: Table, name: str, column: Column, guessed: Sequence[str]) -> None:
    for text in guessed[:1]:
        row = next(row for row, value in enumerate(column.values) if plain_text(str(value)) == text)
        said = f"The point in {quoted(text)} was taken for a decimal point, as in other columns."
        table.say("warning", name, row, said, "If it separates thousands, leave it out.")


def _doubt_dates(table: Table, name: str, column: Column) -> None:
    cells = {row: day for row, value in enumerate(column.values) if (day := dates.date_of(value))}
    swappable = [row for row, day in cells.items() if day.day != day.month]
    is_mixed = any(
        isinstance(value, str) and re.match(r"\s*\d\d?[/-]\d\d?[/-]\d\d", value) for value in column.values
    )
    if is_mixed and swappable and all(day.day <= 12 for day in cells.values()):
        text = f"Some of {name}'s cells are dates and others text, as when Excel has swapped day and month."
        remedy = f"If this one is {cells[swappable[0]]:%d %B %Y}, choose {name} {IN_COLUMNS}. If not, export it again."
        table.confirm(name, swappable[0], text, remedy)
    bare = [row for row, day in cells.items() if not isinstance(day, datetime)]
    if name == "Hard deadline" and 0 < len(bare) < len(cells):
        text = "This Hard deadline has no time of day, or 0:00, so it could be either end of that day."
        table.confirm(
            name,
            bare[0],
            text,
            f"Enter 0:01 or 23:59. For the end of all such days, choose {name} {IN_COLUMNS}.",
        )


def _doubt_utc(table: Table, name: str, column: Column) -> None:
    """Any other zone is refused. This one many programs add to times that are local."""
    rows = (
        row for row, value in enumerate(column.values) if type(value) is str and _IN_UTC.search(value[-30:])
    )
    if (row := next(rows, None)) is not None:
        text = f"{name} is given in UTC, but is taken as it stands, as the shop's own time."
        table.say(
            "warning", name, row, text, "If the shop's clock differs, enter the local time, without a zone."
        )


def _doubt_unit(table: Table, name: str, column: Column, timing: Timing) -> None:
    """What stands in the header's brackets is no unit that we know."""
    label = column.measure.label
    if column.measure.unit or not label or column.measure.pieces or words.meaning("unit_words", label):
        return
    remedy = "Give the times in minutes, hours or days, and say so in the header."
    if re.search(r"(?i)\d\d|^mm?:ss$|^hh?\.mm$", label) and not re.search(r"(?i)yy|20\d\d", label):
        table.sheet.say(
            "error", f"{name} is in {quoted(label)}, which cannot be converted.", remedy, column.head
        )
    elif _could_be_unit(label, timing, table) and any(map(is_plain_number, column.values[:50])):
        text = f"{name} is in {quoted(label)}, which is no known unit."
        table.confirm(name, 0, text, f"Give it its unit {IN_COLUMNS}, as in {name} (min).", at_head=True)


def _could_be_unit(label: str, timing: Timing, table: Table) -> bool:
    """Without a clock or any other unit, times need none."""
    is_otherwise = re.search(r"(?i)h:m|yy|dat", label) or headers.column_named(label)
    others = {table.labels.get(name, "").partition("/")[0] for name in LENGTHS}
    return bool(timing.clock or timing.has_converted or others - {"", label}) and not is_otherwise


def _doubt_plain_numbers(table: Table, name: str, column: Column) -> None:
    """Rows that were added below a formatted range lack its unit."""
    unit = column.measure.unit
    if (
        not unit
        or headers.split(column.header).measure.unit
        or not any(map(unit_shown, column.values[:2_000]))
    ):
        return
    for row, value in enumerate(column.values):
        if type(value) in (int, float):
            text = f"{name} is {name_of(value)} without a unit, so it counts {unit}, as most of its column shows."
            table.say("warning", name, row, text, "If it does not, type its unit with it.")
            return


def _doubt_numbers(table: Table, name: str, column: Column) -> None:
    numbers = (
        (row, value)
        for row, value in enumerate(column.values)
        if type(value) in (int, float) or str(value).isdigit()
    )
    first = next(numbers, None)
    if first and all(_is_like_date(rough_number(value) or 0) for _, value in chain([first], numbers)):
        text = f"{name} is the number {quoted(first[1])}, but looks like a date that has lost its format."
        table.confirm(
            name,
            first[0],
            text,
            f"If it is one, enter it as a date, and set Start. If not, choose {name} {IN_COLUMNS}.",
        )


def _is_like_date(number: float) -> bool:
    return dates.is_like_serial(number) or dates.is_like_unix_time(number)


def note_rounding(table: Table, name: str, column: Column, rounded: Sequence[object]) -> None:
    if rounded:
        row = next((row for row, value in enumerate(column.values) if value == rounded[0]), 0)
        text = f"{name}: {counted(len(rounded), 'value')}, such as {rounded[0]}, had to be rounded to {DECIMALS} decimals."
        table.say("note", name, row, text)
