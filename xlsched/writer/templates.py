"""Templates, drawn from the schema: drop-downs, input checks, a line of help for each cell, and an example."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from xlsched.schema import KINDS, PROBLEM, assembler, factory
from xlsched.schema.examples import EXAMPLES, MARK, Row
from xlsched.schema.fields import Example, Field, Kind
from xlsched.schema.material_sheets import ALL_SIDES, DEMAND
from xlsched.schema.side_sheets import SIDE_SHEETS
from xlsched.writer.page import Document, Page
from xlsched.writer.style import ACCENT, LINE, PALE, SOFT
from xlsched.writer.text import lines_of

HOW_TO_RUN = "To plan: save this book, and run xlsched with its name, or drop it on xlsched. The result appears beside it."
ABOUT_EXAMPLES = " Grey rows are examples, which count only once you change them."
CHECKED_ROWS = 5_000
INPUT = {"bg_color": "#FFFBEA", "border": 1, "border_color": LINE, "align": "left"}
DATE_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}


def template(kinds: Sequence[Kind]) -> bytes:
    """Without what only a factory needs."""
    on_machines = [kind for kind in kinds if kind.name != "batch"]
    sides = [
        name
        for name in SIDE_SHEETS
        if name != "Resources" and any(name in kind.side_sheets for kind in on_machines)
    ]
    problems = {kind.name.capitalize(): (kind.name, kind.example) for kind in kinds}
    return filled_book(problems, dict.fromkeys(sides, ()), is_template=True)


def factory_template() -> bytes:
    sides = {name: factory.SIDE_ROWS.get(name, ()) for name in SIDE_SHEETS}
    return filled_book({"Orders": ("job shop", factory.EXAMPLE)}, sides, is_template=True)


def assembler_template() -> bytes:
    return assembler_book(assembler.EXAMPLE, assembler.SIDES)


PLANT_TEMPLATES = {"factory": factory_template, "assembler": assembler_template}


def assembler_book(demand: Example, sides: Mapping[str, Example]) -> bytes:
    """Each side sheet begins with the columns of its example."""
    document = _document(
        [("Demand", replace(KINDS["job shop"], columns=DEMAND.columns, summary=DEMAND.summary), demand)]
    )
    for name, example in sides.items():
        by_name = {each.name: each for each in ALL_SIDES[name].columns if not each.is_of_exports}
        columns = [by_name[header] for header in dict.fromkeys([*example.headers, *by_name])]
        _write_side(document, name, columns, example.rows)
    return document.finished()


def filled_book(
    problems: Mapping[str, tuple[str, Example]],
    sides: Mapping[str, Sequence[Sequence[object]]],
    *,
    is_template: bool = False,
) -> bytes:
    """By sheet name: the kind and the content of each problem, and the rows of each side sheet.

    Only a book with Resources gets the columns of a factory.
    """

    def shown(columns: Sequence[Field]) -> list[Field]:
        if "Resources" not in sides:
            return [column for column in columns if not (column.is_of_factory or column.is_of_exports)]
        # A bare Capacity is for exports, which do not say whether it is a Count or an oven's.
        wanted = (column for column in columns if column.name != "Capacity" and not column.is_of_exports)
        return [
            replace(column, rare=column.rare and not column.is_of_factory and column.name != "Setup time")
            for column in wanted
        ]

    document = _document(
        [
            (name, replace(KINDS[kind], columns=shown(KINDS[kind].columns)), example)
            for name, (kind, example) in problems.items()
        ]
    )
    for name, rows in sides.items():
        columns = shown(SIDE_SHEETS[name].columns)
        page = _write_side(document, name, columns, rows, ABOUT_EXAMPLES * is_template)
        if is_template:
            _write_examples(
                page, 5 + len(rows), columns, [each for each in EXAMPLES[name] if not _is_there(each, rows)]
            )
    return document.finished()


def _document(problems: Sequence[tuple[str, Kind, Example]]) -> Document:
    document = Document("Jobs for xlsched")
    # A fixed date, so that the same schema always gives the same file.
    document.book.set_properties(
        {"title": "Jobs for xlsched", "author": "xlsched", "created": datetime(2026, 1, 1)}
    )
    for number, (name, kind, example) in enumerate(problems):
        page = document.page(name)
        _write_problem(page, kind, example)
        if not number:
            page.write(2, 0, HOW_TO_RUN, font_color=ACCENT, bold=True)
            page.sheet.set_row(2, 24)
    return document


def _write_side(
    document: Document, name: str, columns: Sequence[Field], rows: Sequence[Sequence[object]], more: str = ""
) -> Page:
    page = document.page(name)
    page.sheet.set_tab_color("#BBBBBB")
    page.title(f"{name} (optional)")
    page.write(1, 0, ALL_SIDES[name].summary + more, font_color=SOFT)
    example = Example([column.name for column in columns], rows)
    _write_table(page, 3, columns, example, 26 if len(columns) < 8 else 19)
    return page


def _is_there(example: Row, rows: Sequence[Sequence[object]]) -> bool:
    return any(row[0] == next(iter(example.values())) for row in rows)


def _write_examples(page: Page, top: int, columns: Sequence[Field], examples: Sequence[Row]) -> None:
    """They are grey for as long as they have their mark."""
    for row, example in enumerate(examples, top):
        for index, column in enumerate(columns):
            if column.name in example:
                _write_value(page, row, index, example[column.name], column, {"align": "left"})
        page.write(row, len(columns), MARK, font_color=SOFT, italic=True, indent=1)
    grey = page.document.book.add_format({"font_color": "#8795A1", "italic": True})
    rule = {"type": "formula", "criteria": f'=${xl_col_to_name(len(columns))}{top + 1}<>""', "format": grey}
    page.sheet.conditional_format(top, 0, top + len(examples) - 1, len(columns) - 1, rule)


def _write_problem(page: Page, kind: Kind, example: Example) -> None:
    page.title(f"{page.name}: your jobs")
    page.write(1, 0, f"{kind.summary} Replace the rows below; grey columns are optional.", font_color=SOFT)
    values = {"Problem": kind.name, **example.settings}
    settings = sorted(
        (PROBLEM, *kind.settings), key=lambda setting: setting.rare and setting.name not in values
    )
    row = 3
    for setting in settings:
        is_folded = setting.rare and setting.name not in values
        page.write(row, 0, setting.name, bold=setting.required or setting is PROBLEM)
        _write_value(page, row, 1, values.get(setting.name), setting, INPUT)
        default = "" if setting.default is None else f" Blank: {setting.default}."
        page.write(
            row,
            2,
            setting.help + default,
            font_color=SOFT,
            font_size=9,
            align="left",
            indent=1,
            valign="vcenter",
        )
        _validate(page, setting, row, 1, row)
        page.sheet.set_row(row, None, None, {"level": int(is_folded), "hidden": is_folded})
        row += 1
    page.write(
        row,
        0,
        "More settings: press + in the left margin."
        + " More columns: press + above the last." * any(each.rare for each in kind.columns),
        font_color=SOFT,
        font_size=9,
    )
    page.sheet.set_row(row, 24, None, {"collapsed": True})
    by_name = {column.name: column for column in kind.columns}
    columns = [
        by_name.get(header) or Field(header, "text", "Your own column, copied to the plan.")
        for header in example.headers
    ]
    _write_table(
        page,
        row + 1,
        columns + [column for column in kind.columns if column.name not in example.headers],
        example,
        19,
    )


def _write_table(page: Page, top: int, columns: Sequence[Field], example: Example, width: int) -> None:
    widths = [
        70 if column.form == "route" and column.name in example.headers else width for column in columns
    ]
    page.set_widths(widths)
    page.fit_row(top, [lines_of(column.help, 1.25 * width) for column in columns])
    for index, column in enumerate(columns):
        is_main = column.required or column.name in (
            "Job",
            "Time",
            *example.headers[: 4 * bool(example.rows)],
        )
        page.write(
            top,
            index,
            column.help,
            font_color=SOFT,
            font_size=9,
            text_wrap=True,
            valign="bottom",
            bg_color=PALE,
            border=1,
            border_color="#FFFFFF",
        )
        page.write(
            top + 1,
            index,
            column.name,
            bold=True,
            font_color="#FFFFFF",
            bg_color=ACCENT if is_main else "#7B8794",
        )
        folded = {"level": 1, "hidden": True} if column.rare and column.name not in example.headers else {}
        page.sheet.set_column(
            index, index, widths[index], page.style(align="left", **_text_format(column)), folded
        )
        _validate(page, column, top + 2, index, top + 1 + CHECKED_ROWS)
    for row, values in enumerate(example.rows, top + 2):
        for index, value in enumerate(values):
            _write_value(page, row, index, value, columns[index], {"align": "left"})
    page.is_open_ended = True
    page.sheet.hide_gridlines(0)
    page.sheet.repeat_rows(top + 1)
    page.sheet.print_gridlines = 0


def _text_format(field: Field) -> dict[str, str]:
    """Excel would turn the job 007 into 7, and the step 1/2 into a date."""
    return (
        {"num_format": "@"}
        if field.form in ("name", "machines", "route") or field.name in ("After", "Operator", "Tool")
        else {}
    )


def _write_value(
    page: Page, row: int, column: int, value: object, field: Field, style: Mapping[str, object]
) -> None:
    look = DATE_FORMATS.get(datetime if field.form == "date" else type(value))
    page.write(row, column, value, **style, **({"num_format": look} if look else _text_format(field)))


def _validate(page: Page, field: Field, row: int, column: int, last: int) -> None:
    rule: dict[str, Any] = {"validate": "any"}
    if field.choices:
        rule = {"validate": "list", "source": list(field.choices), "show_error": field.form == "choice"}
    elif field.form == "date":
        rule = {
            "validate": "date",
            "criteria": ">",
            "value": date(1950, 1, 1),
            "error_message": "Enter a date, with a time if you like.",
        }
    elif field.form in ("number", "cost", "count"):
        kind = "integer" if field.form == "count" else "decimal"
        rule = {
            "validate": kind,
            "criteria": ">=",
            "value": 0,
            "error_message": f"Enter a {'whole ' * (kind == 'integer')}number, 0 or more.",
        }
    elif field.form in ("duration", "moment", "deadline"):
        # Only a warning: "90 min" is text to Excel, but fine.
        least, expected = (
            (0, "a length of time, such as 2.5")
            if field.form == "duration"
            else (-1e15, "a number or a date")
        )
        rule = {
            "validate": "decimal",
            "criteria": ">=",
            "value": least,
            "error_type": "warning",
            "error_message": f"This should be {expected}.",
        }
    page.sheet.data_validation(
        row, column, last, column, {**rule, "input_title": field.name, "input_message": field.help[:255]}
    )
