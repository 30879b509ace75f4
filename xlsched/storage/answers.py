"""Takes the answers from a result's Columns sheet into the folder's file, so that nothing is asked twice."""

import errno
import io
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from xlsched.model.messages import Message, XlschedError, counted
from xlsched.model.outcome import FOLDER_COLUMNS
from xlsched.reader import answers_in, read_corrections
from xlsched.reader.plans.stored import stored_options
from xlsched.reader.said.sheet import ROWS_SEARCHED
from xlsched.reader.tables.likeness import are_alike
from xlsched.schema import words
from xlsched.schema.parts import ALL_PRODUCTS, ONLY, TURNED
from xlsched.storage import access, disk, seal
from xlsched.storage.shelf import copies_of

HEADINGS = ("Sheet", "Header", "Read as", "Value", "For headers", "Answered")


class Row(NamedTuple):
    """Of the folder's file, under the headings. `answered` is when its result was saved."""

    sheet: str
    header: str
    read_as: str
    value: str
    table: str
    answered: str

    @property
    def subject(self) -> tuple[str, ...]:
        """A later answer about the same subject replaces the earlier."""
        word = self.read_as.casefold()
        is_further = word in (TURNED, ALL_PRODUCTS, ONLY) or (self.value and not self.header)
        return self.sheet.casefold(), self.header.casefold(), self.table, word if is_further else ""


def learn_answers(result: Path, folder: Path) -> list[Message]:
    """From that result and its numbered copies. Raises XlschedError."""
    path, answers = folder / FOLDER_COLUMNS, list(_answers_in(result))
    content, count = _with_answers(path, answers) if answers else (b"", 0)
    if not count:
        return []
    try:
        if path.exists() and (disk.is_locked(path) or access.is_read_only(path)):
            raise PermissionError(errno.EACCES, "It is open in another program, or read-only")
        disk.write_whole(path, content, [result])
    except OSError as error:
        text = f"Your answers cannot be added to {FOLDER_COLUMNS}: {error.strerror or error}."
        raise XlschedError(text, "Close it, and run again. They are still in the result.") from None
    return [Message("note", f"{counted(count, 'answer')} from {result.name} went into {FOLDER_COLUMNS}.")]


def _answers_in(result: Path) -> Iterator[Row]:
    """The oldest first."""
    for path in sorted(copies_of(result), key=os.path.getmtime):
        # A result that cannot be read gets its message when it is to be replaced.
        with suppress(OSError, XlschedError):
            data, saved = disk.load(path), datetime.fromtimestamp(path.stat().st_mtime, UTC)
            for each in answers_in(data) if stored_options(data) and not seal.is_unchanged(data) else ():
                yield Row(
                    each.sheet,
                    each.header,
                    each.read_as,
                    each.value,
                    each.table,
                    f"{saved:%Y-%m-%d %H:%M:%S.%f} UTC",
                )


def _with_answers(path: Path, answers: Sequence[Row]) -> tuple[bytes, int]:
    """The file with the answers that it lacks at its end, where they count most; and how many. All else stays."""
    book, page, top = _opened(path)
    found = {words.key(str(cell.value)): cell.column for cell in reversed(page[top])}
    places = [
        found.get(words.key(name)) or page.cell(top, page.max_column + 1, name).column for name in HEADINGS
    ]
    count = 0
    for answer in answers:
        numbers = range(top + 1, page.max_row + 1)
        rows = {
            number: Row(*(str(page.cell(number, place).value or "") for place in places))
            for number in numbers
        }
        earlier = {number: row for number, row in rows.items() if _is_replaced(row, answer)}
        if any(row.answered >= answer.answered for row in rows.values() if row.subject == answer.subject):
            continue
        if not (answer.read_as or earlier):
            continue
        for number in reversed(earlier):
            page.delete_rows(number)
        last, count = page.max_row + 1, count + 1
        for place, text in zip(places, answer):
            # A header that begins with = is no formula.
            page.cell(last, place, text or None).data_type = "s" if text else "n"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue(), count


def _is_replaced(row: Row, answer: Row) -> bool:
    """A blank takes back all that was answered of its header, for tables like its own."""
    is_taken_back = not answer.read_as and row.header == answer.header and are_alike(row.table, answer.table)
    return (row.subject == answer.subject or is_taken_back) and row.answered < answer.answered


def _opened(path: Path) -> tuple[Any, Any, int]:
    """The workbook, its sheet of corrections, and the row of that sheet's headings."""
    import openpyxl

    if not path.exists():
        book = openpyxl.Workbook()
        book.worksheets[0].title = "Columns"
        book.worksheets[0].append(HEADINGS)
        return book, book.worksheets[0], 1
    # A damaged file gets its usual error.
    read_corrections(disk.load(path))
    book = openpyxl.load_workbook(io.BytesIO(disk.load(path)))
    rows = (row for page in book.worksheets for row in page.iter_rows(max_row=ROWS_SEARCHED))
    first, *_ = next(
        row for row in rows if {"header", "readas"} <= {words.key(str(cell.value)) for cell in row}
    )
    return book, first.parent, first.row
