"""The extras of an .ods workbook."""

import re
from bisect import bisect_right
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from xlsched.reader.grids import limits
from xlsched.reader.grids.extras import Extras
from xlsched.reader.grids.markup import events_in
from xlsched.reader.values.formats import NumberFormat, number_format
from xlsched.reader.values.grid import Merge
from xlsched.reader.values.text import Broken

_OASIS = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
TABLE, OFFICE, STYLE, NUMBER = (_OASIS % name for name in ("table", "office", "style", "datastyle"))
ERROR_MARK = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
NUMBER_STYLES = {f"{NUMBER}{sort}-style" for sort in ("number", "currency", "percentage")}


class Styles:
    """A cell style names a data style, which is a number format written as elements."""

    def __init__(self) -> None:
        self._cell_styles: dict[str, Element] = {}
        self._data_styles: dict[str, Element] = {}
        self._formats: dict[str | None, NumberFormat | None] = {}

    def add(self, element: Element) -> None:
        if element.tag == f"{STYLE}style":
            self._cell_styles[element.get(f"{STYLE}name", "")] = element
        elif element.tag in NUMBER_STYLES:
            self._data_styles[element.get(f"{STYLE}name", "")] = element

    def format_of(self, name: str | None) -> NumberFormat | None:
        if name not in self._formats:
            self._formats[name] = None  # Ends a ring of parents.
            if (style := self._cell_styles.get(name or "")) is not None:
                self._formats[name] = self._own_or_inherited(style)
        return self._formats[name]

    def _own_or_inherited(self, style: Element) -> NumberFormat | None:
        data_style = style.get(f"{STYLE}data-style-name")
        if data_style is None:
            return self.format_of(style.get(f"{STYLE}parent-style-name"))
        sections = []
        for each in self._data_styles.get(data_style, Element("")).iterfind(f"{STYLE}map"):
            condition = re.sub(r"value\(\)|\s", "", each.get(f"{STYLE}condition", "")).replace("!=", "<>")
            sections.append(f"[{condition}]{self._code(each.get(f'{STYLE}apply-style-name', ''))}")
        return number_format(";".join([*sections, self._code(data_style)]))

    def _code(self, data_style: str) -> str:
        """As Excel would write it."""
        style, code = self._data_styles.get(data_style, Element("")), ""
        for part in style:
            if part.tag == f"{NUMBER}number":
                code += _digits(part)
            elif part.tag in (f"{NUMBER}text", f"{NUMBER}currency-symbol"):
                text = "".join(part.itertext()).replace('"', "")
                code += "%" if text.strip() == "%" and style.tag.endswith("percentage-style") else f'"{text}"'
        return code


def _digits(number: Element) -> str:
    signs = ["0"] * min(30, int(number.get(f"{NUMBER}min-integer-digits", 1))) or ["#"]
    for text in number.iterfind(f"{NUMBER}embedded-text"):
        place = max(0, len(signs) - 1 - int(text.get(f"{NUMBER}position", 0)))
        signs[place] += f'"{text.text or ""}"'
    return "".join(signs) + ".0" * (number.get(f"{NUMBER}decimal-places", "0") != "0")


class SheetReader:
    """Takes a sheet's columns and rows in turn."""

    def __init__(self, name: str, styles: Styles) -> None:
        self.extras, self._name, self._styles, self._row = Extras(merges=[]), name, styles, 0
        self._column_ends: list[int] = []
        self._column_styles: list[str | None] = []

    def add_column(self, element: Element) -> None:
        before = self._column_ends[-1] if self._column_ends else 0
        self._column_ends.append(before + int(element.get(f"{TABLE}number-columns-repeated", 1)))
        self._column_styles.append(element.get(f"{TABLE}default-cell-style-name"))
        if element.get(f"{TABLE}visibility", "visible") != "visible":
            self.extras.hide_columns(before, self._column_ends[-1] - 1)

    def add_row(self, element: Element) -> None:
        rows = range(self._row, self._row + int(element.get(f"{TABLE}number-rows-repeated", 1)))
        column, is_filled = 0, False
        for cell in element:
            columns = range(column, column + int(cell.get(f"{TABLE}number-columns-repeated", 1)))
            down, across = (int(cell.get(f"{TABLE}number-{side}-spanned", 1)) for side in ("rows", "columns"))
            if down > 1 or across > 1:
                self.extras.add_merge(Merge(self._row, column, self._row + down - 1, column + across - 1))
            if (
                cell.get(ERROR_MARK) == "error"
                or cell.get(f"{OFFICE}value-type")
                or cell.get(f"{TABLE}formula")
            ):
                self.extras.extent = self.extras.extent.including(
                    rows[-1], columns[-1], rows=0 if is_filled else len(rows), cells=len(rows) * len(columns)
                )
                limits.refuse_beyond(self._name, self.extras.extent)
                is_filled = True
                self._add_cell(cell, rows, columns, element.get(f"{TABLE}default-cell-style-name"))
            column = columns.stop
        if is_filled and element.get(f"{TABLE}visibility", "visible") != "visible":
            self.extras.hidden_rows.update(rows)
        self._row = rows.stop

    def _add_cell(self, cell: Element, rows: range, columns: range, row_style: str | None) -> None:
        for column in columns:
            if cell.get(ERROR_MARK) == "error":
                self.extras.cells |= {
                    (row, column): Broken("".join(cell.itertext()) or "#N/A") for row in rows
                }
            elif not (cell.get(f"{OFFICE}value-type") or len(cell)):
                self.extras.cells |= {(row, column): Broken(None) for row in rows}
            elif shown := self._styles.format_of(
                cell.get(f"{TABLE}style-name") or row_style or self._style_of(column)
            ):
                self.extras.formats |= {(row, column): shown for row in rows}

    def _style_of(self, column: int) -> str | None:
        place = bisect_right(self._column_ends, column)
        return self._column_styles[place] if place < len(self._column_styles) else None


def extras_of(archive: ZipFile) -> dict[str, Extras]:
    styles, found = Styles(), {}
    if "styles.xml" in archive.namelist():
        for _, element in events_in(archive.open("styles.xml")):
            styles.add(element)
    sheet = SheetReader("", styles)
    for event, element in events_in(archive.open("content.xml"), ("start", "end")):
        if event == "start":
            if element.tag == f"{TABLE}table":
                name = element.get(f"{TABLE}name")
                sheet = SheetReader(name, styles)
                found[name] = sheet.extras
        elif element.tag == f"{TABLE}table-row":
            sheet.add_row(element)
            element.clear()
        elif element.tag == f"{TABLE}table-column":
            sheet.add_column(element)
        else:
            styles.add(element)
    return found
