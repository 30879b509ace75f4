"""CSV and TSV files, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from xlsched.model.messages import Message, XlschedError
from xlsched.reader.findings import warning
from xlsched.reader.grids import limits
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.headers import column_named

MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    *((mark, "utf-32") for mark in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    *((mark, "utf-16") for mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)
CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp850",
    "cp874",
    "cp932",
    "cp949",
    "gb18030",
    "big5",
)
"""Those that Excel saves text in."""
SEPARATORS = ",;\t|"
SAMPLE = 20_000

_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\r\n"])"?\s*?(\r\n|\r|\n)')
_CODE_FENCE = re.compile(r"(?m)^(?:```|~~~)\w* *(?=\r?$)")
_CONTROL_CODES = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")


class Fit(NamedTuple):
    """How well a separator suits a text: the column names in its best row, and the rows of equal width."""

    names: int
    agreement: int


def read_text(data: bytes, name: str) -> tuple[Grid, list[Message]]:
    text, messages = _decoded(data)
    text = _without_padding(text)
    if declared := _DECLARED_SEPARATOR.match(text):
        # Excel does not show that line, so it is not counted as a row.
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = max(SEPARATORS, key=lambda each: _fit(text[:SAMPLE], each))
    if '"' not in text and separator * 2 in text:
        # Excel writes a row of bare separators for each row that is only formatted.
        text = re.sub(rf"\n{re.escape(separator)}++(?=\r?\n)", "\n", text)
    _refuse_crowded(name, text, separator)
    blank: list[str] = []
    rows = [row if any(row) else blank for row in _rows(text, separator)]
    if text.count('"') % 2 and rows and rows[-1] and "\n" in rows[-1][-1].rstrip():
        raise XlschedError(f"A quotation mark in row {len(rows)} is never closed.", "Close it, or remove it.")
    if '="' in text:
        rows = [[re.sub(r'^="(.*)"$', r"\1", value) for value in row] for row in rows]
    return Grid(name, rows, separator=separator), messages


def _without_padding(text: str) -> str:
    """Exports pad fields and files with NUL, and a table copied from a manual brings its code fence."""
    if "\0" in text:
        if len(_CONTROL_CODES.findall(text[:SAMPLE])) > len(text[:SAMPLE]) // 100:
            raise XlschedError("The file is neither a workbook nor text.", "Save it as .xlsx or CSV.")
        # Within a line, a long run is no padding: it stands where part of the file was lost.
        if hole := re.search(r"(?<!\0)\0{256,}+(?=\s*[^\s\0])", text):
            row = text.count("\n", 0, hole.start()) + 1
            raise XlschedError(
                f"The text is damaged in row {row:,}: a part is missing.", "Copy or save it again."
            )
        text = text.replace("\0", "")
    if "```" in text or "~~~" in text:
        text = _CODE_FENCE.sub("", text)
    return text.rstrip("\x1a")


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), limits.LARGEST_FILE))
    # Through bytes, because a StringIO takes four for each letter.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")


def _refuse_crowded(name: str, text: str, separator: str) -> None:
    """Counts the filled rows and cells without keeping them, if there could be too many."""
    lines = max(text.count("\n"), text.count("\r"))
    if lines < limits.MOST_ROWS and lines + text.count(separator) < limits.MOST_CELLS:
        return
    filled = filter(any, _rows(text, separator))
    beginning = list(islice(filled, limits.ROWS_AROUND))
    header = next((place for place, row in enumerate(beginning) if _names_in(row) > 1), len(beginning))
    rows, cells = len(beginning) - header - 1, sum(len(row) - row.count("") for row in beginning)
    for row in filled:
        rows, cells = rows + 1, cells + len(row) - row.count("")
        if rows > limits.MOST_ROWS:
            raise limits.too_many_rows(name)
        if cells > limits.MOST_CELLS:
            break
    limits.refuse_crowded(name, limits.Extent(cells=cells))


def _names_in(row: list[str]) -> int:
    return len({column_named(cell) for cell in row[:300]} - {None})


def _fit(sample: str, separator: str) -> Fit:
    """csv.Sniffer gives up on a file with a title or settings above its table."""
    rows = [row for row in islice(_rows(sample.replace("\0", ""), separator), 60) if len(row) > 1]
    widths = Counter(map(len, rows))
    # On a tie a comma loses, because it may be a decimal comma.
    agreement = 2 * max(widths.values(), default=0) + (separator != "," and bool(widths))
    return Fit(max(map(_names_in, rows), default=0), agreement)


def _decoded(data: bytes) -> tuple[str, list[Message]]:
    try:
        return data.decode(encoding := _unicode_encoding(data)), []
    except UnicodeDecodeError as error:
        # Text in a code page hardly ever makes proper UTF-8 letters by chance.
        signs = [sign for sign in data[:SAMPLE].decode(errors="replace") if not sign.isascii()]
        if encoding != "utf-8" or 0 < 4 * signs.count("\ufffd") < len(signs):
            text = f"The text is damaged at byte {error.start:,}, or the file is not text."
            raise XlschedError(text, "Save it again as CSV UTF-8.") from None
    import chardet

    page = (
        chardet.detect(data, max_bytes=len(data), include_encodings=CODE_PAGES)["encoding"] or CODE_PAGES[0]
    )
    text = f"The file is not UTF-8, so it was read as {page} text."
    return data.decode(page, errors="replace"), [warning(text, "If names look wrong, save it as CSV UTF-8.")]


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 has its zeros at every second place, and padding at all places alike.
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > len(data[:2000]) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"
