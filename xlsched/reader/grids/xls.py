"""The extras of an .xls workbook, through xlrd."""

import io
from typing import Any

from xlsched.reader.grids.extras import ERRORS, Extras
from xlsched.reader.values.formats import is_time_format, number_format
from xlsched.reader.values.grid import Merge
from xlsched.reader.values.text import Broken


def extras_of(data: bytes) -> dict[str, Extras]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    by_style = [codes.get(style.format_key, "") for style in book.xf_list]
    return {sheet.name: _of_sheet(sheet, by_style) for sheet in book.sheets()}


def _of_sheet(sheet: Any, codes: list[str]) -> Extras:
    import xlrd

    extras = Extras(
        merges=[Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells],
        hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
        hidden_columns={
            column for column, info in sheet.colinfo_map.items() if info.hidden or not info.width
        },
    )
    for row in range(sheet.nrows):
        kinds = {
            column: kind
            for column, kind in enumerate(sheet.row_types(row))
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
        }
        if kinds:
            extras.extent = extras.extent.including(row, max(kinds), rows=1, cells=len(kinds))
        for column, kind in kinds.items():
            value, code = sheet.cell_value(row, column), codes[sheet.cell_xf_index(row, column)]
            if kind == xlrd.XL_CELL_ERROR:
                extras.cells[row, column] = Broken(ERRORS.get(value, "#N/A"))
            elif kind == xlrd.XL_CELL_TEXT:
                continue
            elif value < 0 and is_time_format(code):
                extras.set_days(row, column, value)
            elif shown := number_format(code):
                extras.formats[row, column] = shown
    return extras
