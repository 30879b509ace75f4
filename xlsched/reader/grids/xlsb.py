"""The extras of an .xlsb workbook, for which there is no library."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from xlsched.reader.grids import limits
from xlsched.reader.grids.extras import ERRORS, Extras
from xlsched.reader.grids.package import Package
from xlsched.reader.values.formats import is_time_format, number_format
from xlsched.reader.values.grid import Merge
from xlsched.reader.values.text import Broken

# Types of records, from the format's specification, MS-XLSB.
ROW, FORMAT, STYLE, COLUMNS, SHEET, MERGE, CELL_STYLES_BEGIN = 0, 44, 47, 60, 156, 176, 617
SHORT_NUMBER, NUMBERS = 2, (5, 9)
FILLED_CELLS, ERROR_CELLS = range(2, 12), (3, 11)


class Record(NamedTuple):
    sort: int
    content: bytes


def _records(data: bytes) -> Iterator[Record]:
    """A part is a run of records: type and length, seven bits to a byte, then the content."""
    position = 0
    while position < len(data):
        sort, position = _varying_number(data, position)
        length, position = _varying_number(data, position)
        yield Record(sort, data[position : position + length])
        position += length


def _varying_number(data: bytes, position: int) -> tuple[int, int]:
    """The number, and the position after it."""
    number = 0
    for shift in range(0, 28, 7):
        number |= (data[position] & 127) << shift
        position += 1
        if data[position - 1] < 128:
            break
    return number, position


def _text(content: bytes, position: int) -> str:
    (length,) = struct.unpack_from("<I", content, position)
    return content[position + 4 : position + 4 + 2 * length].decode("utf-16-le")


def extras_of(package: Package, workbook: str) -> dict[str, Extras]:
    links, formats, found = package.links(workbook), _formats(package.styles(workbook) or b""), {}
    for sort, content in _records(package.read(workbook)):
        if sort == SHEET:
            link = _text(content, 8)
            name = _text(content, 12 + 2 * len(link))
            found[name] = _of_sheet(name, package.read(links[link].part), formats)
    return found


def _formats(styles: bytes) -> dict[int, str]:
    """Their codes, by cell style."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    codes, used, has_begun = dict(BUILTIN_FORMATS), [], False
    for sort, content in _records(styles):
        has_begun = has_begun or sort == CELL_STYLES_BEGIN
        if sort == FORMAT:
            codes[struct.unpack_from("<H", content)[0]] = _text(content, 2)
        elif sort == STYLE and has_begun:
            used.append(struct.unpack_from("<H", content, 2)[0])
    return {style: codes.get(key, "") for style, key in enumerate(used)}


def _number(sort: int, content: bytes) -> float:
    """A cell's; 0 if it has none."""
    if sort in NUMBERS:
        return float(struct.unpack_from("<d", content, 8)[0])
    if sort != SHORT_NUMBER:
        return 0.0
    # Thirty bits of a whole number or of a float, and two flags.
    (bits,) = struct.unpack_from("<i", content, 8)
    number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return float(number / 100 if bits & 1 else number)


def _of_sheet(name: str, part: bytes, formats: dict[int, str]) -> Extras:
    extras, row, is_new_row = Extras(merges=[]), 0, True
    for sort, content in _records(part):
        if sort == ROW:
            row, is_new_row = struct.unpack_from("<I", content)[0], True
            if content[11] & 16:
                extras.hidden_rows.add(row)
        elif sort == MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", content)
            extras.add_merge(Merge(top, left, bottom, right))
        elif sort == COLUMNS:
            first, last, width, _, flags = struct.unpack_from("<4IH", content)
            if flags & 1 or not width:
                extras.hide_columns(first, last)
        elif sort in FILLED_CELLS:
            column, style = struct.unpack_from("<II", content)
            extras.extent, is_new_row = extras.extent.including(row, column, rows=is_new_row, cells=1), False
            limits.refuse_beyond(name, extras.extent)
            code = formats.get(style & 0xFFFFFF, "")
            if sort in ERROR_CELLS:
                extras.cells[row, column] = Broken(ERRORS.get(content[8], "#N/A"))
            elif is_time_format(code) and (days := _number(sort, content)) < 0:
                extras.set_days(row, column, days)
            elif shown := number_format(code):
                extras.formats[row, column] = shown
    return extras
