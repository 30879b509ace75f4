"""The extras of an .xlsx workbook: its number formats, errors, hidden rows and columns, and merges."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element

from xlsched.reader.grids import limits
from xlsched.reader.grids.extras import Extras
from xlsched.reader.grids.markup import events_in
from xlsched.reader.grids.package import Package
from xlsched.reader.grids.survey import survey
from xlsched.reader.values.formats import NumberFormat, is_time_format, number_format
from xlsched.reader.values.grid import Merge, column_number
from xlsched.reader.values.text import Broken

EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}
"""Built-in formats that calamine takes for numbers."""
TRUE = ("1", "true")


class Context(NamedTuple):
    """What the workbook says about the cells of all its sheets. The maps are by cell style."""

    formats: Mapping[int, NumberFormat]
    date_styles: frozenset[int]
    time_styles: frozenset[int]
    epoch: datetime
    zero_is_blind: bool
    """A program that cannot calculate writes 0 for each formula, and asks Excel to do it on opening."""
    is_stale: bool
    """It calculates only when asked to, and was saved without that."""


def extras_of(package: Package, workbook: str) -> dict[str, Extras]:
    from defusedxml.ElementTree import fromstring

    root, links = fromstring(package.read(workbook)), package.links(workbook)
    context, parts = _context(root, package.styles(workbook)), {}
    for sheet in root.iterfind("{*}sheets/{*}sheet"):
        link = next((links.get(value) for name, value in sheet.items() if name.endswith("}id")), None)
        if link and link.part in package:
            parts[sheet.get("name")] = link.part
    # All are surveyed before any is parsed, so that a refusal comes soon.
    surveys = {}
    for name, part in parts.items():
        with package.open(part) as file:
            surveys[name] = survey(name, file, {*context.formats, *context.date_styles}, context.time_styles)
    found = {name: Extras(own.extent) for name, own in surveys.items()}
    for name in [name for name, own in surveys.items() if own.needs_parsing]:
        with package.open(parts[name]) as file:
            found[name] = _parsed(name, file, context)
    for name, part in parts.items():
        with package.open(part) as file:
            _add_hidden_columns(found[name], file)
    return found


def _add_hidden_columns(extras: Extras, file: IO[bytes]) -> None:
    """They are listed before the cells, so this is quick. A column of no width is hidden too."""
    for _, element in events_in(file, ("start",)):
        if element.tag.endswith("}sheetData"):
            return
        is_column = element.tag.endswith("}col")
        if is_column and (element.get("hidden") in TRUE or float(element.get("width", 1)) == 0):
            extras.hide_columns(int(element.get("min")) - 1, int(element.get("max")) - 1)


def _context(workbook: Any, styles: bytes | None) -> Context:
    from defusedxml.ElementTree import fromstring
    from openpyxl.styles.numbers import BUILTIN_FORMATS
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

    # Only the number formats: a fault in a font or a fill must not make the book unreadable.
    sheet, codes = fromstring(styles or b"<styleSheet/>"), dict(BUILTIN_FORMATS)
    for listed in sheet.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(listed.get("numFmtId", 0))] = listed.get("formatCode", "")
    used = [int(style.get("numFmtId", 0)) for style in sheet.iterfind("{*}cellXfs/{*}xf")]

    def setting(element: str, name: str) -> str | None:
        return next((each.get(name) for each in workbook.iterfind(f"{{*}}{element}")), None)

    is_manual = setting("calcPr", "calcMode") == "manual"
    return Context(
        formats={
            style: shown for style, key in enumerate(used) if (shown := number_format(codes.get(key, "")))
        },
        date_styles=frozenset(
            style for style, key in enumerate(used) if key in EAST_ASIAN_DATES and key not in codes
        ),
        time_styles=frozenset(style for style, key in enumerate(used) if is_time_format(codes.get(key, ""))),
        epoch=MAC_EPOCH if setting("workbookPr", "date1904") in TRUE else WINDOWS_EPOCH,
        zero_is_blind=setting("calcPr", "fullCalcOnLoad") in TRUE,
        is_stale=is_manual and setting("calcPr", "calcCompleted") in ("0", "false"),
    )


def _parsed(name: str, file: IO[bytes], context: Context) -> Extras:
    """Not with openpyxl, which takes five times as long, and hides formulas that lack a value."""
    extras, row = Extras(), -1
    for _, element in events_in(file):
        if element.tag.endswith("}row"):
            row = int(element.get("r", row + 2)) - 1
            _add_row(extras, row, element, context)
            limits.refuse_beyond(name, extras.extent)
            element.clear()
        elif element.tag.endswith("}mergeCell") and ":" in element.get("ref", ""):
            from openpyxl.utils import range_boundaries

            left, top, right, bottom = (number - 1 for number in range_boundaries(element.get("ref")))
            extras.add_merge(Merge(top, left, bottom, right))
    return extras


def _add_row(extras: Extras, row: int, element: Element, context: Context) -> None:
    filled = list(_filled_cells(element))
    if not filled:
        return
    extras.extent = extras.extent.including(
        row, max(column for column, _ in filled), rows=1, cells=len(filled)
    )
    if element.get("hidden") in TRUE:
        extras.hidden_rows.add(row)
    for column, cell in filled:
        style = int(cell.get("s") or 0)
        if style in context.formats:
            extras.formats[row, column] = context.formats[style]
        is_formula = cell[0].tag.endswith("}f")
        if is_formula and context.is_stale:
            extras.stale_cells.add((row, column))
        if style in context.time_styles and cell.get("t", "n") == "n":
            number = float(cell.findtext("{*}v") or 0)
            if number < 0:
                extras.set_days(row, column, number)
        is_plain = cell.get("t") != "e" and not is_formula and style not in context.date_styles
        if not is_plain and (value := _correction(cell, style, context)) is not None:
            extras.cells[row, column] = value


def _filled_cells(row: Element) -> Iterator[tuple[int, Element]]:
    """With their columns. A cell without an address follows the one before it."""
    column = -1
    for cell in row:
        letters = cell.get("r", "").rstrip("0123456789")
        column = column_number(letters) if letters else column + 1
        if len(cell):
            yield column, cell


def _correction(cell: Element, style: int, context: Context) -> object:
    """What the cell holds, if calamine gets that wrong."""
    value, sort = cell.findtext("{*}v") or "", cell.get("t", "n")
    if sort == "e":
        return Broken(value or "#N/A")
    if cell[0].tag.endswith("}f"):
        is_missing = not value and sort not in ("str", "inlineStr")
        if is_missing or (context.zero_is_blind and value == "0"):
            return Broken(None)
    if style in context.date_styles and sort == "n" and value and 0 <= float(value) < 10**6:
        days = timedelta(seconds=round(86_400 * float(value)))
        return context.epoch + days if days.days else days
    return None
