"""CSV and TSV files, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from xlsched.model.messages import Message, XlschedError
from xlsched.reader.files import limits
from xlsched.reader.grid import Grid
from xlsched.reader.headers import column_named

MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    *((mark, "utf-32") for mark in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    *((mark, "utf-16") for mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1256": "Arabic",
    "gb18030": "Chinese",
    "cp1251": "Cyrillic",
    "cp932": "Japanese",
    "cp850": "DOS Western European",
}
SAMPLE = 20_000


def read_text(data: bytes, name: str) -> tuple[Grid, list[Message]]:
    lines = max(data.count(b"\n"), data.count(b"\r"))
    limits.refuse_crowded(name, lines, max(map(data.count, (b",", b";", b"\t"))))
    text, messages = _decoded(data)
    if "\0" in text:
        raise XlschedError("The file is neither a workbook nor text.", "Save it as .xlsx or CSV.")
    declared = re.match(r'"?sep=(.)"?\s*?(\r\n|\r|\n)', text)
    # Excel does not show that line, so it is not counted as a row.
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else max(",;\t|", key=lambda each: _fit(text[:SAMPLE], each))
    csv.field_size_limit(max(csv.field_size_limit(), limits.LARGEST_FILE))
    reader = csv.reader(
        io.StringIO(text.rstrip("\x1a"), newline=""), delimiter=separator, skipinitialspace=separator != " "
    )
    rows: list[list[object]] = list(reader)  # type: ignore[arg-type]
    if text.count('"') % 2 and rows and rows[-1] and "\n" in str(rows[-1][-1]).rstrip():
        raise XlschedError(f"A quotation mark in row {len(rows)} is never closed.", "Close it, or remove it.")
    if '="' in text:
        rows = [[re.sub(r'^="(.*)"$', r"\1", str(value)) for value in row] for row in rows]
    return Grid(name, rows, separator=separator), messages


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How many column names a row then has, and how many rows agree on their width."""
    rows = list(
        islice(csv.reader(io.StringIO(sample.replace("\0", ""), newline=""), delimiter=separator), 60)
    )
    names = max(
        (len({column_named(cell) for cell in row} - {None}) for row in rows if len(row) > 1), default=0
    )
    widths = Counter(len(row) for row in rows if len(row) > 1)
    # On a tie a comma loses, because it may be a decimal comma.
    return names, 2 * max(widths.values(), default=0) + (separator != "," and bool(widths))


def _decoded(data: bytes) -> tuple[str, list[Message]]:
    head = data[:2000]
    encoding = next((encoding for mark, encoding in MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and head.count(0) > len(head) // 8:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding), []
    except UnicodeDecodeError as error:
        # Text in a code page hardly ever makes proper UTF-8 letters by chance.
        signs = [sign for sign in data[:SAMPLE].decode(errors="replace") if not sign.isascii()]
        if encoding != "utf-8" or 0 < 4 * signs.count("\ufffd") < len(signs):
            text = f"The text is damaged at byte {error.start:,}, or the file is not text."
            raise XlschedError(text, "Save it again as CSV UTF-8.") from None
    page = _code_page(data)
    text = f"The file is not UTF-8, so it was read as {CODE_PAGES[page]} text."
    return data.decode(page, errors="replace"), [
        Message("warning", text, "If names look wrong, save it as CSV UTF-8.")
    ]


def _code_page(data: bytes) -> str:
    """The one with the most known headers, and the fewest signs inside words.

    Failing that, accents among plain letters are Western."""

    def fit(page: str) -> tuple[int, int]:
        text = data[:SAMPLE].decode(page, errors="replace")
        strays = re.findall(r"[\ufffd\uff61-\uff9f]|(?<=[a-z])(?:[^\w\s\0-~’´–—]|[¹³¼¾])(?=[a-z])", text[:-1])
        return max(_fit(text, separator)[0] for separator in ",;\t|"), -len(strays)

    fits = {page: fit(page) for page in CODE_PAGES}
    pages = [page for page in CODE_PAGES if fits[page] == max(fits.values())]
    if len(pages) > 1 and re.search(rb"[\x80-\xff]{4}", data):
        from charset_normalizer import from_bytes

        guess = from_bytes(data[: 50 * SAMPLE], cp_isolation=pages).best()
        return guess.encoding if guess and guess.encoding in pages else pages[0]
    return pages[0]
