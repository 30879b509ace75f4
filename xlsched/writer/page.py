"""A workbook and its sheets, with one look, in which users' text always stays text."""

import io
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from xlsched.writer import paper

INK, SOFT, LINE, PALE, ACCENT = "#1F2933", "#616E7C", "#D9DEE3", "#EEF2F6", "#1F4E79"
GOOD = {"font_color": "#1B5E20", "bg_color": "#E3F1E4"}
CAUTION = {"font_color": "#6B4A00", "bg_color": "#FFF3CD"}
BAD = {"font_color": "#882255", "bg_color": "#FBE4EC"}
CLASH = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#C62828"}
HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT}
HEADING = {"bold": True, "font_size": 12, "font_color": ACCENT}
LINK = {"font_color": "#0B5CAD", "underline": 1}

FONT = {"font_name": "Arial", "font_size": 10}
"""Every system has it, or one of the same widths, so columns and pages come out alike everywhere."""
LONGEST_TEXT = 32_000
WIDEST_COLUMN = 60
USUAL_TEXT, NARROWEST_TEXT = 18, 10
"""To fit the paper, a column of text may be wrapped at so many characters."""
LINE_HEIGHT = 13
DATE_FORMAT, BRIEF_DATE = "ddd yyyy-mm-dd hh:mm", "ddd d mmm hh:mm"

SHORT_UNITS = {"seconds": "sec", "minutes": "min", "hours": "h"}

_ILLEGAL = re.compile("[\ud800-\udfff\ufffe\uffff]")


class Column(NamedTuple):
    header: str
    values: Sequence[Any]
    number_format: str | None = None
    width: float | None = None
    unit: str | None = None
    """Shown after each number, by its format."""


class Look(NamedTuple):
    """Text has no number format. `width` is what the column needs."""

    number_format: str | None
    width: float


class Document:
    """`shows_seconds` is for the dates on the pages that are written next."""

    def __init__(self, title: str) -> None:
        import xlsxwriter

        self._file = io.BytesIO()
        options = {"in_memory": True, "nan_inf_to_errors": True, "remove_timezone": True}
        self.book = xlsxwriter.Workbook(self._file, {**options, "default_format_properties": dict(FONT)})
        self.shows_seconds = False
        self._pages: list[Page] = []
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
                self._pages.append(Page(self, self.book.add_worksheet(short + ending), landscape))
                return self._pages[-1]
            number += 1

    def finished(self) -> bytes:
        for page in self._pages:
            page.fit_to_paper()
        self.book.close()
        return self._file.getvalue()


class Page:
    """In print, its first columns are `repeated` on each page, and none after `last_printed` is shown."""

    def __init__(self, document: Document, sheet: Any, landscape: bool) -> None:
        self.document, self.sheet, self._is_landscape = document, sheet, landscape
        self.name: str = sheet.name
        self.repeated, self.last_printed = 0, math.inf
        self.is_open_ended = False
        """Text runs on past its columns, so its width is not known."""
        self._widths: dict[int, float] = {}
        self._pixels: dict[int, int] = {}
        self._smallest_font = 10.0
        sheet.hide_gridlines(2)
        sheet.set_default_row(14.25)
        if landscape:
            sheet.set_landscape()
        sheet.set_paper(paper.A4)
        sheet.set_margins(paper.MARGIN, paper.MARGIN, 0.5, 0.6)
        sheet.set_footer("&L&10&F: &A&R&10&P / &N", {"margin": 0.25})
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def style(self, **properties: Any) -> Any:
        self._smallest_font = min(self._smallest_font, properties.get("font_size", 10))
        return self.document.style(**properties)

    @property
    def room(self) -> int:
        return paper.room_on_page(self._smallest_font, is_landscape=self._is_landscape)

    def fit_to_paper(self) -> None:
        """One page across, unless the print would then be too small."""
        width = sum(pixels for column, pixels in self._pixels.items() if column <= self.last_printed)
        if width <= self.room and not self.is_open_ended:
            self.sheet.fit_to_pages(1, 0)
            return
        self.sheet.set_print_scale(paper.smallest_scale(self._smallest_font))
        # The parts of a row then lie side by side.
        self.sheet.print_across()
        if self.repeated:
            self.sheet.repeat_columns(0, self.repeated - 1)

    def print_area(self, last_row: int, last_column: int) -> None:
        self.sheet.print_area(0, 0, last_row, last_column)
        self.last_printed = last_column

    def insert_chart(self, row: int, chart: Any, pixels: int, rows: int, description: str) -> None:
        """The columns must be set. A blank one is added under it, since it counts towards the page's width."""
        if (lacking := pixels - sum(self._pixels.values())) > 0:
            self.set_pixels(len(self._pixels), lacking + 2)
        for covered in range(row, row + rows):
            self.sheet.set_row(covered, 15.75)
        chart.set_size({"width": pixels, "height": 21 * rows - 10})
        self.sheet.insert_chart(row, 0, chart, {"description": description})

    def set_pixels(self, column: int, pixels: int, style: Any = None) -> None:
        self._pixels[column], self._widths[column] = pixels, pixels / 7
        self.sheet.set_column_pixels(column, column, pixels, style)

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
            self._pixels[column] = paper.pixels_of(self._widths[column])
            self.sheet.set_column(column, column, self._widths[column])

    def paragraph(self, row: int, first: int, last: int, text: str, **style: object) -> int:
        """Wrapped across these columns, whose widths must be set. Returns the next row."""
        wrapped = self.style(text_wrap=True, reading_order=1, align="left", **style)
        if last > first:
            self.sheet.merge_range(row, first, row, last, "", wrapped)
        self.put(row, first, text, wrapped)
        self.fit_row(
            row, [lines_of(text, sum(self._widths.get(column, 0) for column in range(first, last + 1)))]
        )
        return row + 1

    def fit_row(self, row: int, lines: Sequence[int]) -> None:
        self.sheet.set_row(row, min(409, LINE_HEIGHT * max(lines) + 3))

    def table(
        self, top: int, columns: Sequence[Column], *, keep_widths: bool = False, filtered: bool = False
    ) -> int:
        """Returns the row after it. With `keep_widths`, text wraps instead of widening its column."""
        looks = [_look(column, self.document.shows_seconds) for column in columns]
        if not keep_widths:
            self.set_widths([column.width or width for column, (_, width) in zip(columns, looks)])
        heights: dict[int, int] = {top: 1}
        for index, (column, (number_format, needed)) in enumerate(zip(columns, looks)):
            width = self._widths[index]
            align = (
                {"align": "left", "indent": int(index > 0)} if number_format is None else {"align": "right"}
            )
            # A filter's button covers the right end of its header, or else gets a line of its own.
            has_room = width >= text_width(column.header) + 4
            clear = {"indent": 2} if filtered and number_format and has_room else {}
            self.write(top, index, column.header, **HEADER, text_wrap=True, **align | clear)
            heights[top] = max(
                heights[top], lines_of(column.header, width + 0.5) + (filtered and not has_room)
            )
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

    def fits(self, columns: Sequence[Column]) -> bool:
        """Whether a listing of them gets onto one page across, without squeezing its texts."""
        looks = (_look(column, self.document.shows_seconds) for column in columns)
        return sum(map(paper.pixels_of, _at_most(looks, USUAL_TEXT))) <= self.room

    def listing(self, columns: Sequence[Column], repeated: int = 1, printed: int | None = None) -> None:
        """A table that is the whole sheet: with a filter, and a header that stays in view and repeats in print.

        Of its columns, the first are `repeated` on each page, and only so many are `printed`.
        """
        looks = [_look(column, self.document.shows_seconds) for column in columns]
        roomy = [
            column.width or max(width, min(24, text_width(column.header) + 5))
            for column, (_, width) in zip(columns, looks)
        ]
        on_paper = _narrowed(looks[:printed], roomy[:printed], self.room)
        self.set_widths([*on_paper, *roomy[len(on_paper) :]])
        self.repeated = repeated
        if printed:
            self.print_area(len(columns[0].values), printed - 1)
        end = self.table(0, columns, keep_widths=True, filtered=True)
        self.sheet.autofilter(0, 0, max(1, end - 1), len(columns) - 1)
        self.sheet.freeze_panes(1, 1)
        self.sheet.repeat_rows(0)


def _narrowed(looks: Sequence[Look], roomy: list[float], room: int) -> list[float]:
    """Headers wrap, and then the longest texts, as far as that gets the table onto one page."""
    tries = [roomy, *(_at_most(looks, limit) for limit in range(WIDEST_COLUMN, NARROWEST_TEXT - 1, -2))]
    return next(
        (each for each in tries if sum(map(paper.pixels_of, each)) <= room), _at_most(looks, USUAL_TEXT)
    )


def _at_most(looks: Iterable[Look], limit: int) -> list[float]:
    """Only text can wrap."""
    return [min(look.width, limit) if look.number_format is None else look.width for look in looks]


def _longest_word(header: str) -> float:
    return min(24, max(map(text_width, re.split(r"\s|(?<=-)", header))))


def printable(text: str) -> str:
    return "".join(" " if unicodedata.category(sign) in ("Cc", "Cs", "Cn") else sign for sign in text)


def left_to_right(text: str) -> str:
    """An English sentence. After a name in Persian, say, a number would otherwise be drawn as a part of it."""
    has_other_way = not text.isascii() and any(
        unicodedata.bidirectional(sign) in ("R", "AL") for sign in text
    )
    return re.sub(r"([;,.] )", "\u200e\\1", text) if has_other_way else text


def elided(text: str, longest: int) -> str:
    """Names often differ only at their end, so the middle goes."""
    head = (longest - 1) // 2
    return text if len(text) <= longest else f"{text[:head]}…{text[head + 1 - longest :]}"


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
            length = 0.94 * text_width(word)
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


def chart_font(**properties: object) -> dict[str, object]:
    """A chart shrinks with its page, so its text is as large as that of the cells."""
    return {"name": FONT["font_name"], "size": FONT["font_size"], "color": INK, **properties}


def with_unit_format(number_format: str, unit: str) -> str:
    words = (SHORT_UNITS.get(word, word) for word in unit.split())
    return f'{number_format} "{" ".join(words)}"'


def _format_of(value: object) -> str:
    if isinstance(value, datetime) and value.time() != time():
        return "yyyy-mm-dd hh:mm"
    return "yyyy-mm-dd" if isinstance(value, date) else "[h]:mm"


def _look(column: Column, shows_seconds: bool) -> Look:
    values = [value for value in column.values if value is not None]
    kinds, number_format = set(map(type, values)), column.number_format
    if values and kinds <= {int, float}:
        number_format = number_format or number_format_of(values)
        decimals = (
            4
            if number_format == "General"
            else len(number_format.partition(".")[2]) + 3 * ("%" in number_format)
        )
        width = max(len(f"{value:,.{decimals}f}") for value in (min(values), max(values))) + 0.3
        if number_format == "General" and width > 16:
            number_format = "0" if all(value % 1 == 0 for value in values) else number_format
        if column.unit:
            number_format = with_unit_format(number_format, column.unit)
            width += 0.3 + 0.9 * len(number_format.split('"')[1])
    elif (kinds == {datetime} or (kinds == {date} and number_format)) and number_format != "General":
        has_seconds = shows_seconds and not number_format and any(value.second for value in values)
        number_format = number_format or DATE_FORMAT + ":ss" * has_seconds
        width = 0.97 * len(number_format) + (kinds == {date})
    else:
        number_format = None if number_format == "General" or str in kinds or not values else number_format
        longest = sorted(
            {_format_of(value) if isinstance(value, date) else str(value) for value in values}, key=len
        )[-30:]
        width = max(
            (text_width(text[:200]) + 2 + WIDEST_COLUMN * ("\n" in text) for text in longest), default=0
        )
    return Look(number_format, min(WIDEST_COLUMN, max(width + 1, _longest_word(column.header) + 2, 5)))
