"""Which rows below a header are data, and which are totals, notes, rules or repeated headers."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import Message, listing, quoted
from xlsched.model.outcome import Cell
from xlsched.reader.findings import IN_COLUMNS, error, note, warning
from xlsched.reader.tables.settings import setting_named
from xlsched.reader.values.glance import looks_numeric, rough_number
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import is_blank
from xlsched.schema import words

FOOTER = 5
"""The last rows, among which summaries and stray settings are looked for."""
LONGEST_NAME = 40
TOTAL = "This row was taken for a total and left out."

_RULE = re.compile(r"[-=_+:|–—─\s]*")
_ROW_COUNT = re.compile(r"(?i)\(?\d+ (rows?|records?|row\(s\))( \w+)?\)?\.?")


class Body(NamedTuple):
    rows: list[int]
    messages: list[Message]
    totals: int


def mentions_total(label: object) -> bool:
    if type(label) is not str or len(label) > LONGEST_NAME:
        return False
    if label[-1:].isdigit() and " " not in label:
        return False
    totals, key = words.lookup("rows"), words.key(label)
    if key in totals or key.startswith("gesamt"):
        return True
    return " " in label and any(words.key(word) in totals for word in label.split())


def _doubt(text: str, cell: Cell) -> Message:
    """It is about the whole table: whoever says that this is Jobs has seen it."""
    remedy = f"If it is one, delete its row. If it is a job, set the sheet to Jobs {IN_COLUMNS}."
    return replace(error(text, remedy, cell), about=(Cell(cell.sheet, ":"),))


def _is_rule(cells: Sequence[object]) -> bool:
    """A row of dashes."""
    return all(type(cell) is str and _RULE.fullmatch(cell) for cell in cells)


class RowSorter:
    """`known` are the columns that mean something, and `time` the one to add up."""

    def __init__(self, grid: Grid, header: int | None, known: Sequence[int], time: int | None) -> None:
        self._grid, self._known, self._time = grid, known, time
        self._header = None if header is None else grid.rows[header]
        self._first = known[0] if known else 0
        self._data: list[int] = []
        self._notes: list[int] = []
        self._totals = 0
        self._messages: list[Message] = []

    def body(self, rows: Sequence[int]) -> Body:
        grid, first = self._grid, self._first
        full = (place for place in reversed(range(len(rows))) if len(grid.filled(rows[place])) > 1)
        last_full = next(full, len(rows))
        for place, row in enumerate(rows):
            line = grid.rows[row]
            label = line[first] if first < len(line) else ""
            is_ordinary = type(label) is float or (type(label) is str and label[:1].isalnum())
            if (
                is_ordinary
                and place <= last_full - FOOTER
                and line != self._header
                and not mentions_total(label)
            ):
                # The quick way, which nearly all rows of a long table take.
                if not self._is_page_title(rows, place):
                    self._data.append(row)
            else:
                self._sort(rows, place, last_full)
        self._report_notes()
        return Body(self._data, self._messages, self._totals)

    def _sort(self, rows: Sequence[int], place: int, last_full: int) -> None:
        grid, row = self._grid, rows[place]
        if grid.rows[row] == self._header or _is_rule(grid.values(row)):
            return
        if all(is_blank(grid.at(row, column)) for column in self._known):
            self._notes.append(row)
            return
        label = grid.values(row)[0] if is_blank(grid.at(row, self._first)) else grid.at(row, self._first)
        if self._is_total(row, label, is_last=place >= last_full):
            self._totals += 1
            return
        if self._is_page_title(rows, place):
            return
        is_apart = place > 0 and (row > rows[place - 1] + 1 or self._notes[-1:] == [row - 1])
        if place > last_full and self._is_footnote(row, label, is_apart):
            return
        if place <= last_full - FOOTER or self._is_data_in_footer(row, label, is_apart):
            self._data.append(row)

    def _is_footnote(self, row: int, label: object, is_apart: bool) -> bool:
        """Of a lone cell below the last full row. One that is short and adjoins it is a job that lacks its time."""
        if not isinstance(label, str) or looks_numeric(label):
            return False
        if _ROW_COUNT.fullmatch(label):
            return True
        if is_apart or len(label) > LONGEST_NAME:
            self._notes.append(row)
            return True
        return False

    def _is_data_in_footer(self, row: int, label: object, is_apart: bool) -> bool:
        cell = self._grid.cell(row, self._first)
        if is_apart and len(str(label)) > 1 and setting_named(label) and len(self._grid.filled(row)) == 2:
            text = f"{quoted(label)} is a setting, but stands below the header."
            self._messages.append(error(text, "Move it above the table.", cell))
            return False
        if self._stands_out(row, label, is_apart) and not any(
            each.cell == cell.ref for each in self._messages
        ):
            text = f"{quoted(label)} stands among the jobs, but looks like a summary."
            self._messages.append(_doubt(text, cell))
        return True

    def _is_page_title(self, rows: Sequence[int], place: int) -> bool:
        """A lone text between a blank row and a repeated header. It is kept as a note."""
        grid, row = self._grid, rows[place]
        if place + 1 == len(rows) or grid.rows[rows[place + 1]] != self._header:
            return False
        if len(grid.filled(row)) > 1 or row == rows[place - 1] + 1:
            return False
        self._notes.append(row)
        return True

    def _adds_up(self, row: int, *, partly: bool) -> bool:
        """Whether its time is the sum of the rows above: of all, or `partly` of the last few."""
        own = None if self._time is None else rough_number(self._grid.at(row, self._time))
        if own is None or self._time is None:
            return False
        total = 0.0
        for count, other in enumerate(reversed(self._data), 1):
            total += rough_number(self._grid.at(other, self._time)) or 0.0
            if abs(total - own) <= 1e-6 * abs(total) and (partly or 1 < count == len(self._data)):
                return True
            if total > own:
                break
        return False

    def _is_total(self, row: int, label: object, *, is_last: bool) -> bool:
        """A row that is called a total and adds up or is the last; or a last one without a name that adds up."""
        grid, is_named, cell = self._grid, mentions_total(label), self._grid.cell(row, self._first)
        # A last row with a machine is a further step of the job above, whatever its time.
        is_nameless = is_blank(grid.at(row, self._first)) and all(map(looks_numeric, grid.values(row)))
        if not self._data or not (is_named or (is_last and is_nameless)):
            return False
        # "Total Energies" is a customer, but "A Total" follows the rows of job A.
        last_job = str(grid.at(self._data[-1], self._first))
        is_plain = bool(
            words.meaning("rows", str(label).replace(last_job, "", 1)) or words.meaning("rows", label)
        )
        is_bare = is_plain or any(is_blank(grid.at(row, column)) for column in self._known)
        adds_up = self._adds_up(row, partly=is_plain)
        has_time = self._time is not None and not is_blank(grid.at(row, self._time))
        # A job may be called Total Energies, and take as long as those above it.
        if (adds_up and (is_bare or not is_named)) or (is_named and is_bare and not has_time):
            self._messages.append(note(TOTAL, "", cell))
            return True
        if is_plain and is_last:
            self._messages.append(warning(TOTAL, "If it is a job, give it another name.", cell))
            return True
        if is_named and is_bare and self._adds_up(row, partly=True):
            self._messages.append(
                _doubt(f"{quoted(label)} stands among the jobs, but may be a subtotal.", cell)
            )
        return False

    def _stands_out(self, row: int, label: object, is_apart: bool) -> bool:
        """Whether it differs from all rows above in two ways, as a line of sums or key figures does."""
        grid, above = self._grid, self._data[-200:]
        if len(above) < 2 or not isinstance(label, str) or is_blank(grid.at(row, self._first)):
            return False
        names = [str(grid.at(other, self._first)) for other in above]
        are_codes = all(len(name) < 3 or re.search(r"\d", name) for name in names)
        is_odd = are_codes and len(label) > 2 and not re.search(r"\d", label)
        has_gap = any(
            is_blank(grid.at(row, column)) and not any(is_blank(grid.at(other, column)) for other in above)
            for column in self._known
        )
        is_figure = mentions_total(label) or words.key(label) in ("max", "min", "mean", "count")
        adds_up = is_odd and self._adds_up(row, partly=False)
        # A name alone says nothing: Total Energies is a customer.
        return is_odd + has_gap + is_apart + is_figure + adds_up >= 2 and (has_gap or is_apart or adds_up)

    def _report_notes(self) -> None:
        if not self._notes:
            return
        firsts = [(row, self._grid.filled(row)[0]) for row in self._notes[:5]]
        cells = [self._grid.cell(row, first.column) for row, first in firsts]
        shown = []
        for (_, first), cell in zip(firsts, cells):
            # A cell beside the known columns may be private.
            may_be_quoted = first.column in self._known and not self._grid.hides(cell)
            shown.append(f"{quoted(first.value)} in {cell.ref}" if may_be_quoted else cell.ref)
        if len(self._notes) > len(shown):
            shown.append(f"{len(self._notes) - len(shown):,} more")
        text = f"Taken for a note, not a job: {listing(shown)}."
        self._messages.append(
            warning(text, "If it is a job, fill in its row, right below the others.", cells[0])
        )
