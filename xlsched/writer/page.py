"""A workbook and its sheets, with one look, in which users' text always stays text."""

import io
import math
import re
import unicodedata
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

INK, SOFT, LINE, PALE, ACCENT = "#1F2933", "#616E7C", "#D9DEE3", "#EEF2F6", "#1F4E79"
GOOD = {"font_color": "#1B5E20", "bg_color": "#E3F1E4"}
CAUTION = {"font_color": "#6B4A00", "bg_color": "#FFF3CD"}
BAD = {"font_color": "#882255", "bg_color": "#FBE4EC"}
CLASH = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#C62828"}
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT}
HEADING = {"bold": True, "font_size": 12, "font_color": ACCENT}
LINK = {"font_color": "#0B5CAD", "underline": 1}

LONGEST_TEXT = 32_000
WIDEST_COLUMN = 60
LINE_HEIGHT = 15
DATE_FORMAT = "ddd yyyy-mm-dd hh:mm"

SHORT_UNITS = {"seconds": "sec", "minutes": "min", "hours": "h"}

_ILLEGAL = re.compile("[\ud800-\udfff\ufffe\uffff]")


class Column(NamedTuple):
    header: str
    values: Sequence[Any]
    number_format: str | None = None
    width: float | None = None
    unit: str | None = None
    """Shown after each number, by its format."""


class Document:
    def __init__(self, title: str) -> None:
        import xlsxwriter

        self._file = io.BytesIO()
        self.book = xlsxwriter.Workbook(
            self._file, {"in_memory": True, "nan_inf_to_errors": True, "remove_timezone": True}
        )
        # `page` makes each name valid and unique. XlsxWriter would compare it with all earlier ones again.
        self.book._check_sheetname = lambda name, is_chartsheet=False: name
        self.book.set_properties({"title": printable(title), "author": "xlsched"})
        self._styles: dict[tuple[tuple[str, object], ...], Any] = {}
        self._names = {"history"}

    def style(self, **properties: object) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self.book.add_format({"font_color": INK, "valign": "top", **properties})
        return self._styles[key]

    def page(self, name: str, suffix: str = "", *, landscape: bool = True) -> "Page":
        """The name is made to fit Excel's rules, and to differ from all earlier ones."""
        stem, number = re.sub(r"[\[\]:*?/\\]|^'|'$", "_", printable(name)), 1
        while True:
            ending, short = f"~{number}" * (number > 1) + (f" {suffix}" if suffix else ""), stem[:31]
            while len((short + ending).encode("utf-16-le")) > 62:
                short = short[:-1]
            if (short + ending).lower() not in self._names:
                self._names.add((short + ending).lower())
                return Page(self, self.book.add_worksheet(short + ending), landscape)
            number += 1

    def finished(self) -> bytes:
        self.book.close()
        return self._file.getvalue()


class Page:
    def __init__(self, document: Document, sheet: Any, landscape: bool) -> None:
        self.document, self.sheet, self.style = document, sheet, document.style
        self.name: str = sheet.name
        self._widths: dict[int, float] = {}
        sheet.hide_gridlines(2)
        if landscape:
            sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer("&L&8&F: &A&R&8&P / &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def put(self, row: int, column: int, value: object, style: Any = None) -> None:
        sheet = self.sheet
        if type(value) in (int, float):
            sheet.write_number(row, column, value, style)
        elif value is None:
            sheet.write_blank(row, column, None, style)
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, style)
        elif isinstance(value, time | timedelta) or (isinstance(value, date) and value.year > 1900):
            sheet.write_datetime(row, column, value, style)
        else:
            text = str(value) if str(value).isascii() else _ILLEGAL.sub("\ufffd", str(value))
            text = (
                text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]} ... (cut: too long for a cell)"
            )
            if text.startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter would take this for its own markup.
                sheet.write_rich_string(row, column, text[0], self.style(), text[1:], style or self.style())
            else:
                sheet.write_string(row, column, text, style)

    def write(self, row: int, column: int, value: object, **style: object) -> None:
        self.put(row, column, value, self.style(**style))

    def title(self, text: str) -> None:
        self.sheet.set_row(0, 26)
        self.write(0, 0, text, bold=True, font_size=16, font_color=ACCENT, valign="vcenter", reading_order=1)

    def link(self, row: int, column: int, text: str, page: str, cell: str = "A1", **style: object) -> None:
        target = page.replace("'", "''")
        self.sheet.write_url(row, column, f"internal:'{target}'!{cell}", self.style(**LINK), "link")
        self.write(row, column, text, **LINK, text_wrap=True, **style)

    def set_widths(self, widths: Sequence[float]) -> None:
        """Columns only ever grow, so that tables can share them."""
        for column, width in enumerate(widths):
            self._widths[column] = max(width, self._widths.get(column, 0))
            self.sheet.set_column(column, column, self._widths[column])

    def paragraph(self, row: int, first: int, last: int, text: str, **style: object) -> int:
        """Wrapped across these columns, whose widths must be set. Returns the next row."""
        wrapped = self.style(text_wrap=True, reading_order=1, align="left", **style)
        if last > first:
            self.sheet.merge_range(row, first, row, last, "", wrapped)
        self.put(row, first, text, wrapped)
        self.fit_row(
            row, [lines_of(text, sum(self._widths.get(column, 8.43) for column in range(first, last + 1)))]
        )
        return row + 1

    def fit_row(self, row: int, lines: Sequence[int]) -> None:
        self.sheet.set_row(row, min(409, LINE_HEIGHT * max(lines) + 2))

    def table(
        self, top: int, columns: Sequence[Column], *, keep_widths: bool = False, filtered: bool = False
    ) -> int:
        """Returns the row after it. With `keep_widths`, text wraps instead of widening its column."""
        looks = [_look(column) for column in columns]
        if not keep_widths:
            self.set_widths([column.width or width for column, (_, width) in zip(columns, looks)])
        heights: dict[int, int] = {top: 1}
        for index, (column, (number_format, needed)) in enumerate(zip(columns, looks)):
            width = self._widths[index]
            align = (
                {"align": "left", "indent": int(index > 0)} if number_format is None else {"align": "right"}
            )
            # A filter's button covers the right end of its header.
            clear = {"indent": 2} if filtered and number_format else {}
            self.write(top, index, column.header, **HEADER, text_wrap=True, **align | clear)
            heights[top] = max(heights[top], lines_of(column.header, width - 2 * filtered))
            wraps = number_format in (None, "General") and (needed > width or needed >= WIDEST_COLUMN)
            common = {"bottom": 1, "bottom_color": LINE, "text_wrap": wraps, **align}
            style, put = self.style(num_format=number_format or "General", **common), self.put
            is_mixed = number_format in (None, "General")
            for row, value in enumerate(column.values, top + 1):
                own = _format_of(value) if is_mixed and isinstance(value, date | time | timedelta) else None
                put(row, index, value, self.style(num_format=own, **common) if own else style)
                if wraps and isinstance(value, str):
                    heights[row] = max(heights.get(row, 1), lines_of(value, width - 1))
        for row, lines in heights.items():
            if lines > 1 or row == top:
                self.fit_row(row, [lines])
        return top + 1 + len(columns[0].values)

    def listing(self, columns: Sequence[Column]) -> None:
        """A table that is the whole sheet: with a filter, and a header that stays in view and repeats in print."""
        widths = [max(_look(column)[1], min(24, text_width(column.header) + 5)) for column in columns]
        self.set_widths([column.width or width for column, width in zip(columns, widths)])
        end = self.table(0, columns, keep_widths=True, filtered=True)
        self.sheet.autofilter(0, 0, max(1, end - 1), len(columns) - 1)
        self.sheet.freeze_panes(1, 1)
        self.sheet.repeat_rows(0)


def printable(text: str) -> str:
    return "".join(" " if unicodedata.category(sign) in ("Cc", "Cs", "Cn") else sign for sign in text)


def text_width(text: str) -> float:
    """In Excel's unit, the width of a digit."""
    if text.isascii():
        return len(text) + 0.3 * sum(map(str.isupper, text)) + 0.5 * sum(map(text.count, "mwMW"))
    return sum(2.1 if unicodedata.east_asian_width(sign) in "WF" else 1.1 for sign in text)


def lines_of(text: str, width: float) -> int:
    lines = 0
    for line in text[:4000].split("\n"):
        used, lines = 0.0, lines + 1
        for word in line.split(" "):
            length = 0.92 * text_width(word)
            lines, used = (
                (lines + 1, length) if used and used + length > width - 1 else (lines, used + length)
            )
            lines, used = lines + int(used // (width + 1)), used % (width + 1) + 0.6
    return lines


def number_format_of(values: Sequence[object]) -> str:
    """As many decimals as the numbers have, up to four; more for tiny ones."""
    parts = {abs(value) for value in values if type(value) is float and math.isfinite(value) and value % 1}
    most = 6 if parts and min(parts) < 0.001 else 4
    decimals = next(
        (count for count in range(most + 1) if all(abs(round(part, count) - part) < 1e-9 for part in parts)),
        most - 2,
    )
    return "#,##0" + "." * bool(decimals) + "0" * decimals


def with_unit_format(number_format: str, unit: str) -> str:
    words = (SHORT_UNITS.get(word, word) for word in unit.split())
    return f'{number_format} "{" ".join(words)}"'


def _format_of(value: object) -> str:
    if isinstance(value, datetime) and value.time() != time():
        return "yyyy-mm-dd hh:mm"
    return "yyyy-mm-dd" if isinstance(value, date) else "[h]:mm"


def _look(column: Column) -> tuple[str | None, float]:
    """The number format (None for text), and the width that the column needs."""
    values = [value for value in column.values if value is not None]
    kinds, number_format = set(map(type, values)), column.number_format
    if values and kinds <= {int, float}:
        number_format = number_format or number_format_of(values)
        decimals = (
            4
            if number_format == "General"
            else len(number_format.partition(".")[2]) + 3 * ("%" in number_format)
        )
        width = max(len(f"{value:,.{decimals}f}") for value in (min(values), max(values))) + 1.0
        if number_format == "General" and width > 16:
            number_format = "0" if all(value % 1 == 0 for value in values) else number_format
        if column.unit:
            number_format = with_unit_format(number_format, column.unit)
            width += max(4, len(number_format.split('"')[1]) + 1)
    elif kinds == {datetime} and column.number_format != "General":
        # Hidden seconds would make a time that is typed as shown clash with its neighbour.
        number_format = number_format or DATE_FORMAT + ":ss" * any(value.second for value in values)
        width = len(number_format) + 1.0
    else:
        number_format = None if number_format == "General" or str in kinds or not values else number_format
        longest = sorted(
            {_format_of(value) if isinstance(value, date) else str(value) for value in values}, key=len
        )[-30:]
        width = max(
            (text_width(text[:200]) + 2 + WIDEST_COLUMN * ("\n" in text) for text in longest), default=0
        )
    header = max(map(text_width, column.header.split() or [""])) + 2
    return number_format, min(WIDEST_COLUMN, max(width + 1, header, 7))
