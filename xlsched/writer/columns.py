"""The Columns sheet: how each table and header was read, with the questions on top, for the user to change."""

from collections.abc import Sequence
from itertools import groupby

from xlsxwriter.utility import xl_range_abs

from xlsched.model.outcome import ColumnReading
from xlsched.schema import HEADERS, ROLES
from xlsched.schema.material_sheets import ALL_SIDES
from xlsched.schema.parts import ALL_PRODUCTS, IGNORE, KEY_TO, MARK, ONLY, PARTS, PRIVATE, TURNED, as_proposed
from xlsched.writer.formats import Column
from xlsched.writer.page import Page
from xlsched.writer.style import CAUTION, LINE, PALE

HEADINGS = ("Sheet", "Header", "Read as", "Value", "Examples", "Question", "Proposed", "Marks")
READ_AS, VALUE, QUESTION, PROPOSED = map(HEADINGS.index, ("Read as", "Value", "Question", "Proposed"))
WIDTHS = {"Read as": 24, "Value": 12, "Examples": 30, "Question": 70}
LETTERS_IN_A_LINE = 50
MOST_KEYS = 20
HOW_TO = "Then save, and run again."
FOR_COLUMN = f"Choose a column, ignore or private. A unit may be typed after it: Time (min). {HOW_TO}"
FOR_SHEET = (
    f"Choose what the whole sheet is, or ignore. With a Value, type a column that all rows get. {HOW_TO}"
)


def write_columns(page: Page, rows: Sequence[ColumnReading]) -> None:
    lines = [(*row[:PROPOSED], as_proposed(row.read_as, row.value), row.table) for row in rows]
    cells = [[value or None for value in column] for column in zip(*lines)]
    has_questions = any(cells[QUESTION])
    page.listing(
        [Column(heading, values, width=WIDTHS.get(heading)) for heading, values in zip(HEADINGS, cells)]
    )
    line = {"bottom": 1, "bottom_color": LINE, "align": "left", "valign": "top"}
    for place, row in enumerate(rows, 1):
        for column, text in enumerate(row[:PROPOSED]):
            style = {**line, "indent": int(column > 0), "text_wrap": column == QUESTION}
            if column in (READ_AS, VALUE):
                style |= CAUTION if row.question and column == READ_AS else {"bg_color": "#FFFBEA"}
            elif not row.header:
                style |= {"bg_color": PALE}
            page.write(place, column, text or None, **style, bold=not row.header and column in (0, READ_AS))
        if row.question:
            page.sheet.set_row(place, 15 * (1 + len(row.question) // LETTERS_IN_A_LINE) + 4)
    last = _add_drop_downs(page, rows)
    page.sheet.set_column(PROPOSED if has_questions else QUESTION, last, None, None, {"hidden": True})
    if has_questions:
        page.sheet.activate()


def _choices(row: ColumnReading, tables: Sequence[str]) -> tuple[str, ...]:
    if not row.header:
        return (IGNORE, *ROLES, TURNED, ALL_PRODUCTS)
    is_work = row.role not in ALL_SIDES or row.role == "Routings"
    names = [column.name for column in ALL_SIDES[row.role].columns] if row.role in ALL_SIDES else HEADERS
    return (
        IGNORE,
        *names,
        *(PARTS if is_work else [MARK]),
        ONLY,
        PRIVATE,
        *(f"{KEY_TO} {name}" for name in tables if is_work),
    )


def _add_drop_downs(page: Page, rows: Sequence[ColumnReading]) -> int:
    """The lists are too long for a rule, so they stand in hidden columns of the first row. Returns the last of those."""
    tables = list(
        dict.fromkeys(
            row.sheet for row in rows if not row.header and row.read_as in ("Jobs", "Routings", "Details")
        )
    )
    ranges: dict[tuple[str, ...], str] = {}
    first, column = 1, len(HEADINGS)
    for choices, run in groupby(_choices(row, tables[:MOST_KEYS]) for row in rows):
        if choices not in ranges:
            ranges[choices] = "=" + xl_range_abs(0, column + 1, 0, column + len(choices))
            for choice in choices:
                column += 1
                page.write(0, column, choice)
        last = first + len(list(run)) - 1
        advice = {"input_title": "Read as", "input_message": FOR_SHEET if TURNED in choices else FOR_COLUMN}
        page.sheet.data_validation(
            first,
            READ_AS,
            last,
            READ_AS,
            {"validate": "list", "source": ranges[choices], "show_error": False} | advice,
        )
        first = last + 1
    return column
