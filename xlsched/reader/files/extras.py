"""What calamine does not report: error cells, merges and hidden rows. Here for .xls, .xlsb and .ods."""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from posixpath import basename, dirname, join, normpath
from zipfile import ZipFile

from xlsched.reader.files import limits
from xlsched.reader.grid import Broken, Merge, letters

ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


@dataclass
class Extras:
    """`cells` replace what calamine read."""

    cells: dict[tuple[int, int], object] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    units: dict[tuple[int, int], str] = field(default_factory=dict)


def related_parts(archive: ZipFile, part: str) -> dict[str, str]:
    """From each relationship's id to the part that it names."""
    from defusedxml.ElementTree import fromstring

    links = fromstring(archive.read(join(dirname(part), "_rels", f"{basename(part)}.rels")))
    return {link.get("Id"): normpath(join(dirname(part), link.get("Target"))).lstrip("/") for link in links}


def of_xls(data: bytes) -> dict[str, Extras]:
    import xlrd

    found = {}
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        extras = found[sheet.name] = Extras()
        extras.merges = [
            (top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells
        ]
        extras.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    extras.cells[row, column] = Broken(ERRORS.get(sheet.cell_value(row, column), "#N/A"))
    return found


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """An .xlsb part is a run of records: type and length, seven bits to a byte, then the content."""
    position = 0
    while position < len(data):
        numbers = [0, 0]
        for index in range(2):
            for shift in range(0, 28, 7):
                numbers[index] |= (data[position] & 127) << shift
                position += 1
                if data[position - 1] < 128:
                    break
        yield numbers[0], data[position : position + numbers[1]]
        position += numbers[1]


def of_xlsb(archive: ZipFile) -> dict[str, Extras]:
    sheet_record, row_record, error_records, merge_record = 156, 0, (3, 11), 176
    parts, found = related_parts(archive, "xl/workbook.bin"), {}
    for kind, entry in _records(archive.read("xl/workbook.bin")):
        if kind != sheet_record:
            continue
        end = 12 + 2 * struct.unpack_from("<I", entry, 8)[0]
        name, row, widest, rows, cells, last = entry[end + 4 :].decode("utf-16-le"), 0, 0, 0, 0, -1
        extras = found[name] = Extras()
        for kind, content in _records(archive.read(parts[entry[12:end].decode("utf-16-le")])):
            if kind == row_record:
                row = struct.unpack_from("<I", content)[0]
                if content[11] & 16:
                    extras.hidden_rows.add(row)
            elif kind == merge_record:
                top, bottom, left, right = struct.unpack_from("<4I", content)
                extras.merges.append((top, left, bottom, right))
            elif 2 <= kind <= 11:
                column = struct.unpack_from("<I", content)[0]
                widest, cells, rows, last = max(widest, column), cells + 1, rows + (row != last), row
                limits.refuse_crowded(name, rows, cells)
                if kind in error_records:
                    extras.cells[row, column] = Broken(ERRORS.get(content[8], "#N/A"))
        limits.refuse_sprawl(name, last, widest, f"{letters(widest)}{last + 1}")
    return found


def of_ods(archive: ZipFile) -> dict[str, Extras]:
    from defusedxml.ElementTree import iterparse

    table, office = (
        "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}",
        "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}",
    )
    error_mark = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
    found: dict[str, Extras] = {}
    name, extras, row, rows, cells, widest = "", Extras(), 0, 0, 0, 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        if event == "start" and element.tag == f"{table}table":
            name, row, rows, cells, widest = element.get(f"{table}name"), 0, 0, 0, 0
            extras = found[name] = Extras()
        if event == "start" or element.tag != f"{table}table-row":
            continue
        column, repeats, before = 0, int(element.get(f"{table}number-rows-repeated", 1)), cells
        for cell in element:
            width = int(cell.get(f"{table}number-columns-repeated", 1))
            down, across = (
                int(cell.get(f"{table}number-{side}-spanned", 1)) - 1 for side in ("rows", "columns")
            )
            if down or across:
                extras.merges.append((row, column, row + down, column + across))
            is_error, has_value = cell.get(error_mark) == "error", cell.get(f"{office}value-type")
            if is_error or has_value or cell.get(f"{table}formula"):
                cells, widest = cells + width * repeats, max(widest, column + width - 1)
                limits.refuse_crowded(name, rows + repeats, cells)
                limits.refuse_sprawl(name, row + repeats - 1, widest, f"{letters(widest)}{row + repeats}")
                if is_error or not (has_value or len(cell)):
                    broken = Broken("".join(cell.itertext()) or "#N/A" if is_error else None)
                    extras.cells |= {
                        (row + y, column + x): broken for y in range(repeats) for x in range(width)
                    }
            column += width
        if cells > before:
            rows += repeats
            if element.get(f"{table}visibility", "visible") != "visible":
                extras.hidden_rows.update(range(row, row + repeats))
        row += repeats
        element.clear()
    return found
