"""Which rows below a header are jobs, and which are totals, notes or repeated headers."""

import re
from collections.abc import Sequence

from xlsched.model.messages import listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader.grid import Grid, is_blank
from xlsched.reader.setting_cells import setting_named
from xlsched.reader.values import looks_numeric, rough_number
from xlsched.schema import words

FOOTER = 5
"""The last rows, among which summaries and stray settings are looked for."""


def mentions_total(label: object) -> bool:
    if type(label) is not str or len(label) > 40:
        return False
    totals = words.lookup("rows")
    return words.key(label).startswith("gesamt") or any(
        words.key(word) in totals for word in (label, *label.split())
    )


class Rows:
    """`known` are the columns that mean something, and `time` the one to add up."""

    def __init__(self, grid: Grid, top: int, known: Sequence[int], time: int | None, sheet: Sheet) -> None:
        self._grid, self._top, self._known, self._time, self._sheet = grid, top, known, time, sheet
        self._first = known[0] if known else 0
        self._jobs: list[int] = []

    def jobs_among(self, rows: Sequence[int]) -> list[int]:
        grid, first, notes = self._grid, self._first, list[int]()
        last_full = next(
            (index for index in reversed(range(len(rows))) if len(grid.filled(rows[index])) > 1), len(rows)
        )
        for index, row in enumerate(rows):
            line = grid.rows[row]
            label = line[first] if first < len(line) else ""
            if is_blank(label):
                if all(is_blank(grid.at(row, column)) for column in self._known):
                    notes.append(row)
                    continue
                label = grid.filled(row)[0][1]
            elif line == grid.rows[self._top]:
                continue
            is_apart = index > 0 and (row > rows[index - 1] + 1 or notes[-1:] == [row - 1])
            if self._is_total(row, label, is_last=index >= last_full):
                continue
            if (
                index > last_full
                and isinstance(label, str)
                and not looks_numeric(label)
                and (is_apart or len(label) > 40)
            ):
                notes.append(row)
            elif (
                index > last_full - FOOTER
                and is_apart
                and setting_named(label)
                and len(grid.filled(row)) == 2
            ):
                text = f"{quoted(label)} is a setting, but stands below the header."
                self._sheet.say("error", text, "Move it above the table.", grid.cell(row, first))
            else:
                if index > last_full - FOOTER and self._stands_out(row, label, is_apart):
                    text = f"{quoted(label)} was planned as a job, but looks like a summary."
                    self._sheet.say(
                        "warning", text, "If it is one, move it off the sheet.", grid.cell(row, first)
                    )
                self._jobs.append(row)
        self._report(notes)
        return self._jobs

    def _adds_up(self, row: int, *, partly: bool) -> bool:
        """Whether its time is the sum of the jobs above: of all, or `partly` of the last few."""
        own = None if self._time is None else rough_number(self._grid.at(row, self._time))
        total = 0.0
        for count, other in enumerate(reversed(self._jobs) if own is not None else (), 1):
            total += rough_number(self._grid.at(other, self._time or 0)) or 0.0
            if abs(total - (own or 0)) <= 1e-6 * abs(total) and (partly or 1 < count == len(self._jobs)):
                return True
            if total > (own or 0):
                break
        return False

    def _is_total(self, row: int, label: object, *, is_last: bool) -> bool:
        """A row that is called a total and adds up or is the last; or a last one without a name that adds up."""
        grid, is_named = self._grid, mentions_total(label)
        if not self._jobs or not (is_named or (is_last and is_blank(grid.at(row, self._first)))):
            return False
        # "Total Energies" is a customer, but "A Total" follows the rows of job A.
        last_job = str(grid.at(self._jobs[-1], self._first))
        is_plain = bool(
            words.meaning("rows", str(label).replace(last_job, "", 1)) or words.meaning("rows", label)
        )
        is_bare = is_plain or any(is_blank(grid.at(row, column)) for column in self._known)
        adds_up = self._adds_up(row, partly=is_plain)
        has_time = self._time is not None and not is_blank(grid.at(row, self._time))
        if not (adds_up or (is_named and is_bare and not has_time) or (is_plain and is_last)):
            if is_named and is_bare and self._adds_up(row, partly=True):
                text = f"{quoted(label)} was planned as a job, but may be a subtotal."
                self._sheet.say("warning", text, "If it is one, delete its row.", grid.cell(row, self._first))
            return False
        is_sure = adds_up or not has_time
        remedy = "" if is_sure else "If it is a job, give it another name."
        text = "This row was taken for a total and left out."
        self._sheet.say("note" if is_sure else "warning", text, remedy, grid.cell(row, self._first))
        return True

    def _stands_out(self, row: int, label: object, is_apart: bool) -> bool:
        """Whether it differs from all jobs above in two ways, as a line of sums or key figures does."""
        grid, above = self._grid, self._jobs[-200:]
        if len(above) < 2 or not isinstance(label, str):
            return False
        names = [str(grid.at(other, self._first)) for other in above]
        is_odd = (
            len(label) > 2
            and not re.search(r"\d", label)
            and all(len(name) < 3 or re.search(r"\d", name) for name in names)
        )
        has_gap = any(
            is_blank(grid.at(row, column)) and not any(is_blank(grid.at(other, column)) for other in above)
            for column in self._known
        )
        is_figure = mentions_total(label) or words.key(label) in ("max", "min", "mean", "count")
        return is_odd + has_gap + is_apart + is_figure + (is_odd and self._adds_up(row, partly=False)) >= 2

    def _report(self, notes: Sequence[int]) -> None:
        cells = [
            (self._grid.cell(row, column), value)
            for row in notes[:5]
            for column, value in self._grid.filled(row)[:1]
        ]
        if cells:
            shown = [f"{quoted(value)} in {cell.ref}" for cell, value in cells]
            text = f"Taken for a note, not a job: {listing(shown + [f'{len(notes) - 5:,} more'] * (len(notes) > 5))}."
            self._sheet.say("warning", text, "If it is a job, fill in its row.", cells[0][0])
