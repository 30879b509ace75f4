"""A workbook and its sheets, with one look, in which users' text always stays text."""

import io
import math
import re
from collections.abc import Sequence
from datetime import date, time, timedelta
from typing import Any

from xlsched.writer import paper
from xlsched.writer.formats import (
    USUAL_TEXT,
    WIDEST_COLUMN,
    Column,
    Look,
    date_format_of,
    look_of,
    narrowed,
    wrapped_at,
)
from xlsched.writer.style import (
    ACCENT,
    FONT,
    HEADER,
    INK,
    LINE,
    LINK,
)
from xlsched.writer.text import lines_of, printable, text_width

LONGEST_TEXT = 32_000
LINE_HEIGHT = 13
ENGLISH = "[$-409]"

_NAMES_IN_DATES = re.compile("ddd|mmm")
_ESCAPE = re.compile("_(?=x[0-9a-fA-F]{4}_)")
"""The file format would read such as _x0020_ as one character, but not in every place that names a sheet."""
_ILLEGAL = re.compile("[\ud800-\udfff\ufffe\uffff]")


class Document:
    """`shows_seconds` is for the dates on the pages that are written next."""

    def __init__(self, title: str) -> None:
        import xlsxwriter

        self._file = io.BytesIO()
        options = {"in_memory": True, "nan_inf_to_errors": True, "remove_timezone": True}
        self.book = xlsxwriter.Workbook(self._file, {**options, "default_format_properties": dict(FONT)})
        self.shows_seconds = False
        self._pages: list[Page] = []
        self.book.set_properties({"title": printable(title), "author": "xlsched"})
        self._styles: dict[tuple[tuple[str, object], ...], Any] = {}
        self._names = {"history"}

    def style(self, **properties: object) -> Any:
        if _NAMES_IN_DATES.search(code := str(properties.get("num_format"))):
            # Columns are as wide as English names of days and months. In the reader's language they may not fit.
            properties["num_format"] = ENGLISH + code
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self.book.add_format({"font_color": INK, "valign": "top", **properties})
        return self._styles[key]

    def page(self, name: str, suffix: str = "", *, landscape: bool = True) -> "Page":
        """The name is made to fit Excel's rules, and to differ from all earlier ones."""
        stem, number = re.sub(r"[\[\]:*?/\\]|^'|'$", "_", _ESCAPE.sub(" ", printable(name))), 1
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
        looks = [look_of(column, self.document.shows_seconds) for column in columns]
        if not keep_widths:
            self.set_widths([column.width or look.width for column, look in zip(columns, looks)])
        header_lines, row_lines = 1, dict[int, int]()
        for index, (column, look) in enumerate(zip(columns, looks)):
            header_lines = max(header_lines, self._write_header(top, index, column.header, look, filtered))
            for row, lines in self._write_cells(top + 1, index, column.values, look).items():
                row_lines[row] = max(lines, row_lines.get(row, 1))
        for row, lines in {top: header_lines, **row_lines}.items():
            self.fit_row(row, [lines])
        return top + 1 + len(columns[0].values)

    def _write_header(self, row: int, column: int, header: str, look: Look, filtered: bool) -> int:
        """Returns its lines. A filter's button covers its right end, or else gets a line of its own."""
        width, align = self._widths[column], _alignment(column, look)
        has_room = width >= text_width(header) + 4
        if filtered and look.number_format and has_room:
            align["indent"] = 2
        self.write(row, column, header, **HEADER, text_wrap=True, **align)
        return lines_of(header, width + 0.5) + (filtered and not has_room)

    def _write_cells(self, top: int, column: int, values: Sequence[Any], look: Look) -> dict[int, int]:
        """Returns the rows that need several lines, with their number."""
        width, is_mixed = self._widths[column], look.number_format in (None, "General")
        wraps = is_mixed and (look.width > width or look.width >= WIDEST_COLUMN)
        common = {"bottom": 1, "bottom_color": LINE, "text_wrap": wraps, **_alignment(column, look)}
        usual, heights = self.style(num_format=look.number_format or "General", **common), {}
        for row, value in enumerate(values, top):
            if is_mixed and isinstance(value, date | time | timedelta):
                self.write(row, column, value, num_format=date_format_of(value), **common)
            else:
                self.put(row, column, value, usual)
            if wraps and isinstance(value, str) and (lines := lines_of(value, width - 1)) > 1:
                heights[row] = lines
        return heights

    def fits(self, columns: Sequence[Column]) -> bool:
        """Whether a listing of them gets onto one page across, without squeezing its texts."""
        looks = (look_of(column, self.document.shows_seconds) for column in columns)
        return sum(map(paper.pixels_of, wrapped_at(looks, USUAL_TEXT))) <= self.room

    def listing(self, columns: Sequence[Column], repeated: int = 1, printed: int | None = None) -> None:
        """A table that is the whole sheet: with a filter, and a header that stays in view and repeats in print.

        Of its columns, the first are `repeated` on each page, and only so many are `printed`.
        """
        looks = [look_of(column, self.document.shows_seconds) for column in columns]
        roomy = [
            column.width or max(width, min(24, text_width(column.header) + 5))
            for column, (_, width) in zip(columns, looks)
        ]
        on_paper = narrowed(looks[:printed], roomy[:printed], self.room)
        self.set_widths([*on_paper, *roomy[len(on_paper) :]])
        self.repeated = repeated
        if printed:
            self.print_area(len(columns[0].values), printed - 1)
        end = self.table(0, columns, keep_widths=True, filtered=True)
        self.sheet.autofilter(0, 0, max(1, end - 1), len(columns) - 1)
        self.sheet.freeze_panes(1, 1)
        self.sheet.repeat_rows(0)


def _alignment(column: int, look: Look) -> dict[str, object]:
    """Text is indented, to keep it off the numbers to its left."""
    if look.number_format is None:
        return {"align": "left", "indent": int(column > 0)}
    return {"align": "right"}
