"""The extras of an .xlsb workbook, for which there is no library."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from xlsched.reader.cells.formats import NumberFormat, number_format
from xlsched.reader.cells.grid import Merge
from xlsched.reader.cells.text import Broken
from xlsched.reader.files import limits
from xlsched.reader.files.extras import ERRORS, Extras
from xlsched.reader.files.package import Package

# Types of records, from the format's specification, MS-XLSB.
ROW, FORMAT, STYLE, SHEET, MERGE, CELL_STYLES_BEGIN = 0, 44, 47, 156, 176, 617
FILLED_CELLS, ERROR_CELLS = range(2, 12), (3, 11)
PERCENT_FORMATS = {9: "0%", 10: "0.00%"}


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


def _formats(styles: bytes) -> dict[int, NumberFormat]:
    """By cell style."""
    codes, used, has_begun = dict(PERCENT_FORMATS), [], False
    for sort, content in _records(styles):
        has_begun = has_begun or sort == CELL_STYLES_BEGIN
        if sort == FORMAT:
            codes[struct.unpack_from("<H", content)[0]] = _text(content, 2)
        elif sort == STYLE and has_begun:
            used.append(struct.unpack_from("<H", content, 2)[0])
    return {style: shown for style, key in enumerate(used) if (shown := number_format(codes.get(key, "")))}


def _of_sheet(name: str, part: bytes, formats: dict[int, NumberFormat]) -> Extras:
    extras, row, is_new_row = Extras(), 0, True
    for sort, content in _records(part):
        if sort == ROW:
            row, is_new_row = struct.unpack_from("<I", content)[0], True
            if content[11] & 16:
                extras.hidden_rows.add(row)
        elif sort == MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", content)
            extras.merges.append(Merge(top, left, bottom, right))
        elif sort in FILLED_CELLS:
            column, style = struct.unpack_from("<II", content)
            extras.extent, is_new_row = extras.extent.including(row, column, rows=is_new_row, cells=1), False
            limits.refuse_beyond(name, extras.extent)
            if sort in ERROR_CELLS:
                extras.cells[row, column] = Broken(ERRORS.get(content[8], "#N/A"))
            elif shown := formats.get(style & 0xFFFFFF):
                extras.formats[row, column] = shown
    return extras
