"""The Columns sheet: how each table and header was read, in a form that the user can correct and hand back."""

from collections.abc import Sequence
from itertools import accumulate, groupby

from xlsched.model.outcome import FOLDER_COLUMNS, ColumnReading
from xlsched.schema import COLUMNS, ROLES
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.writer.formats import Column
from xlsched.writer.page import Page
from xlsched.writer.style import LINE, PALE

HEADINGS = ("Sheet", "Header", "Read as", "Examples")
READ_AS = HEADINGS.index("Read as")
LONGEST_LIST = 255
"""Excel's limit for the text of a drop-down. A list in other cells would be lost when the sheet is copied."""
HOW_TO = f"To use your changes, copy this sheet into your book, or save it as {FOLDER_COLUMNS} in the book's folder."
FOR_COLUMN = f"Choose a column, ignore or private. A unit may be typed after it: Time (min). {HOW_TO}"
FOR_SHEET = f"Choose what the whole sheet is, or ignore. {HOW_TO}"


def write_columns(page: Page, rows: Sequence[ColumnReading]) -> None:
    cells = [[value or None for value in column] for column in zip(*rows)]
    page.listing(
        [
            Column(heading, values, width=24 if heading == "Read as" else None)
            for heading, values in zip(HEADINGS, cells)
        ]
    )
    line = {"bottom": 1, "bottom_color": LINE, "align": "left"}
    choices: list[Sequence[str]] = []
    role = ""
    for place, row in enumerate(rows, 1):
        if not row.header:
            role = row.read_as
            for column in (0, 1, 3):
                page.write(
                    place,
                    column,
                    row[column] or None,
                    **line,
                    bold=column == 0,
                    bg_color=PALE,
                    indent=int(column > 0),
                )
        page.write(
            place, READ_AS, row.read_as or None, **line, bg_color="#FFFBEA", indent=1, bold=not row.header
        )
        choices.append(_columns_of(role) if row.header else ROLES)
    _add_drop_downs(page, choices)


def _columns_of(role: str) -> Sequence[str]:
    """The commonest first, as far as a drop-down holds them."""
    if role in SIDE_SHEETS:
        return tuple(column.name for column in SIDE_SHEETS[role].columns)
    names = sorted(COLUMNS, key=lambda name: name.endswith(("cost", "power")))
    lengths = accumulate((len(name) + 1 for name in names), initial=len("ignore,private"))
    return tuple(names[: sum(length <= LONGEST_LIST for length in lengths) - 1])


def _add_drop_downs(page: Page, choices: Sequence[Sequence[str]]) -> None:
    """One rule for each run of rows with the same choices."""
    first = 1
    for names, run in groupby(choices):
        last = first + len(list(run)) - 1
        source = [*names, "ignore"] if names == ROLES else [*names, "ignore", "private"]
        rule = {"validate": "list", "source": source, "show_error": False}
        advice = {"input_title": "Read as", "input_message": FOR_SHEET if names == ROLES else FOR_COLUMN}
        page.sheet.data_validation(first, READ_AS, last, READ_AS, rule | advice)
        first = last + 1
