"""Takes the answers from a result's Columns sheet into the folder's file, so that nothing is asked twice."""

import errno
import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

from xlsched.model.messages import Message, XlschedError, counted
from xlsched.model.outcome import FOLDER_COLUMNS, Correction
from xlsched.reader import answers_in, read_corrections
from xlsched.reader.plans.stored import stored_options
from xlsched.reader.said import ROWS_SEARCHED
from xlsched.schema import words
from xlsched.schema.parts import ALL_PRODUCTS, TURNED
from xlsched.storage import disk, seal
from xlsched.storage.shelf import copies_of

HEADINGS = ("Sheet", "Header", "Read as", "Value", "Answered on")


def learn_answers(result: Path, folder: Path) -> list[Message]:
    """From that result and its numbered copies, if they were edited since the folder's file was. Raises XlschedError."""
    path = folder / FOLDER_COLUMNS
    answers = [answer for each in _edited(result, path) for answer in answers_in(each)]
    if not answers:
        return []
    try:
        if disk.is_locked(path):
            raise PermissionError(errno.EACCES, "It is open in another program")
        disk.write_whole(path, _with_answers(path, answers), [result])
    except OSError as error:
        text = f"Your answers cannot be added to {FOLDER_COLUMNS}: {error.strerror or error}."
        raise XlschedError(text, "Close it, and run again. They are still in the result.") from None
    return [
        Message("note", f"{counted(len(answers), 'answer')} from {result.name} went into {FOLDER_COLUMNS}.")
    ]


def _edited(result: Path, since: Path) -> Iterator[bytes]:
    """The oldest first."""
    with suppress(OSError, XlschedError):
        learnt = since.stat().st_mtime_ns if since.exists() else 0
        for when, each in sorted((each.stat().st_mtime_ns, each) for each in copies_of(result)):
            data = disk.load(each) if when >= learnt else b""
            if data and stored_options(data) and not seal.is_unchanged(data):
                yield data


def _with_answers(path: Path, answers: Sequence[Correction]) -> bytes:
    """All else in the file stays as it is."""
    import openpyxl

    if path.exists():
        # A damaged file gets its usual error.
        read_corrections(disk.load(path))
        book = openpyxl.load_workbook(io.BytesIO(disk.load(path)))
    else:
        book = openpyxl.Workbook()
        book.worksheets[0].title = "Columns"
        book.worksheets[0].append(HEADINGS)
    rows = (row for page in book.worksheets for row in page.iter_rows(max_row=ROWS_SEARCHED))
    head = next(row for row in rows if {"header", "readas"} <= {words.key(str(cell.value)) for cell in row})
    page, top = head[0].parent, head[0].row
    found = {words.key(str(cell.value)): cell.column for cell in reversed(head)}
    places = [
        found.get(words.key(name)) or page.cell(top, page.max_column + 1, name).column for name in HEADINGS
    ]
    known = {
        _subject(*(str(page.cell(row, place).value or "") for place in places[:-1])): row
        for row in range(top + 1, page.max_row + 1)
    }
    for answer in answers:
        texts = (answer.sheet, answer.header, answer.read_as, answer.value)
        row = known.setdefault(_subject(*texts), page.max_row + 1)
        for place, text in zip(places, (*texts, date.today().isoformat())):
            cell = page.cell(row, place)
            cell.value = text or None
            # A header that begins with = is no formula.
            cell.data_type = "s" if text else "n"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _subject(sheet: str, header: str, read_as: str, value: str) -> tuple[str, ...]:
    """A later answer about the same subject replaces the earlier."""
    is_further = read_as.casefold() in (TURNED, ALL_PRODUCTS) or (value and not header)
    return sheet.casefold(), header.casefold(), read_as.casefold() if is_further else ""
