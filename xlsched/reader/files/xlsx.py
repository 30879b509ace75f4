"""What calamine does not report of an .xlsx, found by scanning its XML, which is far quicker than parsing it."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple
from zipfile import ZipFile

from xlsched.reader.files import limits
from xlsched.reader.files.extras import Extras, related_parts
from xlsched.reader.grid import Broken, letters
from xlsched.schema import words

EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}
CHUNK = 2**22

_CELL = rb"<c\b([^>]*%s[^>]*)(?<!/)>(.*?)</c>"
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d+)""")
_PLACE = re.compile(rb"""\br=["']([A-Z]{0,3})(\d+)""")
_ROW_OR_CELL = re.compile(rb"<(row|c)\b([^>]*)>")
_VALUE = re.compile(rb"<v\b[^>]*(?<!/)>([^<]*)")
_FAR_COLUMN = re.compile(rb"""<c r=["']([A-Z]{2,3})\d+["'][^>]*(?<!/)>(?!</c>)""")
_HIDDEN = re.compile(rb"""<row\b(?=[^>]*\bhidden=["'](?:1|true))[^>]*?\br=["'](\d+)[^>]*(?<!/)>""")
_MERGE = re.compile(rb"""<mergeCell\b[^>]*?ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)""")


def of_xlsx(archive: ZipFile) -> dict[str, Extras]:
    from defusedxml.ElementTree import fromstring

    source = archive.read("xl/workbook.xml")
    parts, styles = related_parts(archive, "xl/workbook.xml"), _styles(archive)
    sheets = {
        sheet.get("name"): parts[next(link for name, link in sheet.items() if name.endswith("}id"))]
        for sheet in fromstring(source).iterfind("{*}sheets/{*}sheet")
    }
    epoch = (
        datetime(1904, 1, 1) if re.search(rb"""date1904=["'](1|true)""", source) else datetime(1899, 12, 30)
    )
    # A program that cannot calculate writes 0 for each formula, and asks Excel to do it on opening.
    zero_is_blind = bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", source))
    for name, part in sheets.items():
        if archive.getinfo(part).file_size > 20 * limits.MOST_ROWS:
            _refuse_crowded(name, _chunks(archive, part))
    return {
        name: _scan(name, _addressed(_chunks(archive, part)), styles, epoch, zero_is_blind)
        for name, part in sheets.items()
    }


class Styles(NamedTuple):
    """Cell styles: those with a date format that calamine takes for a number, and those that show a unit."""

    dates: list[bytes]
    units: dict[bytes, str]


def _styles(archive: ZipFile) -> Styles:
    source = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    codes = dict(
        re.findall(
            rb"""numFmtId=["'](\d+)["'] formatCode=["'][#0,. ]+(?:\\ )?&quot;([^&]{1,12})&quot;["']""", source
        )
    )
    styles = Styles([], {})
    for index, style in enumerate(
        re.findall(rb"<(?:\w+:)?xf\b([^>]*)", source.partition(b"cellXfs")[2].partition(b"cellXfs")[0])
    ):
        number = found[1] if (found := re.search(rb"""numFmtId=["'](\d+)""", style)) else b"0"
        label = codes.get(number, b"").decode(errors="replace").strip()
        if int(number) in EAST_ASIAN_DATES:
            styles.dates.append(b"%d" % index)
        # A lone m or s is as likely to be a size.
        elif (len(label) > 1 or label == "h") and (unit := words.meaning("units", label)):
            styles.units[b"%d" % index] = unit
    return styles


def _chunks(archive: ZipFile, part: str) -> Iterator[bytes]:
    """Whole rows, without the prefix that some programs give every tag."""
    rest, prefix = b"", None
    with archive.open(part) as file:
        while block := file.read(CHUNK):
            if prefix is None:
                prefix = root[1] if (root := re.search(rb"<(\w+:)worksheet\b", block[:2000])) else b""
            closing = b"</" + prefix + b"row>"
            chunk, found, rest = (rest + block).rpartition(closing)
            if not found and len(rest) > 2 * CHUNK:
                chunk, _, rest = rest.rpartition(b"<")
                rest = b"<" + rest[-CHUNK:]
            chunk += found
            yield chunk.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else chunk
    yield rest.replace(b"<" + prefix, b"<") if prefix else rest


def _addressed(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Addresses are optional: a row or a cell without one follows the one before it."""
    row = column = -1

    def with_address(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        letter, number = own.groups() if (own := _PLACE.search(tag[2])) else (b"", b"")
        if tag[1] == b"row":
            row, column = int(number) - 1 if number else row + 1, -1
            return tag[0] if own else b'<row r="%d"%s>' % (row + 1, tag[2])
        column = _column(letter) if letter else column + 1
        return tag[0] if own else b'<c r="%s%d"%s>' % (letters(column).encode(), row + 1, tag[2])

    for chunk in chunks:
        if b"<c>" in chunk or chunk.count(b"<c ") > chunk.count(b"<c r="):
            yield _ROW_OR_CELL.sub(with_address, chunk)
        else:
            _ROW_OR_CELL.sub(with_address, chunk[chunk.rfind(b"<row") :])  # Only to keep count.
            yield chunk


def _refuse_crowded(name: str, chunks: Iterator[bytes]) -> None:
    rows = cells = 0
    for chunk in chunks:
        # Rows that are only formatted have no filled cells, so they hardly count.
        filled = chunk.count(b"</c>")
        cells, rows = cells + filled, rows + (min(filled, chunk.count(b"</row>")) if filled else 0)
        limits.refuse_crowded(name, rows, cells)


def _column(name: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(name))) - 1


def _scan(name: str, chunks: Iterator[bytes], styles: Styles, epoch: datetime, zero_is_blind: bool) -> Extras:
    extras, last_row, last_column = Extras(), 0, 25

    def cells(chunk: bytes, attribute: bytes) -> Iterator[tuple[tuple[int, int], bytes, bytes, bytes]]:
        for attributes, content in re.findall(_CELL % attribute, chunk, re.DOTALL):
            if address := _ADDRESS.search(attributes):
                value = _VALUE.search(content)
                yield (
                    (int(address[2]) - 1, _column(address[1])),
                    attributes,
                    content,
                    value[1] if value else b"",
                )

    for chunk in chunks:
        last_value = max(chunk.rfind(b"</v>"), chunk.rfind(b"</is>"), chunk.rfind(b"</f>"))
        if last_value >= 0 and (
            address := _ADDRESS.search(chunk, max(0, chunk.rfind(b"<c ", 0, last_value)))
        ):
            last_row = max(last_row, int(address[2]) - 1)
            last_column = max([last_column, *map(_column, set(_FAR_COLUMN.findall(chunk)))])
            limits.refuse_sprawl(name, last_row, last_column, f"{letters(last_column)}{last_row + 1}")
        for style, unit in styles.units.items():
            extras.units |= {place: unit for place, *_ in cells(chunk, rb"""\bs=["']%s["']""" % style)}
        if b"hidden=" in chunk:
            extras.hidden_rows.update(int(row) - 1 for row in _HIDDEN.findall(chunk))
        for left, top, right, bottom in _MERGE.findall(chunk):
            extras.merges.append((int(top) - 1, _column(left), int(bottom) - 1, _column(right)))
        for place, attributes, _, value in (
            cells(chunk, rb"""\bs=["'](?:%s)["']""" % b"|".join(styles.dates)) if styles.dates else ()
        ):
            if b" t=" not in attributes.replace(b' t="n"', b"") and re.fullmatch(rb"\d{1,6}(\.\d*)?", value):
                days = timedelta(seconds=round(86_400 * float(value)))
                extras.cells[place] = epoch + days if days.days else days
        for place, attributes, content, value in (
            cells(chunk, b"") if b"<f>" in chunk or b"<f " in chunk else ()
        ):
            is_text = b'"str"' in attributes or b"<is>" in content
            if b"<f" in content and ((not value and not is_text) or (zero_is_blind and value == b"0")):
                extras.cells[place] = Broken(None)
        for place, _, _, value in (
            cells(chunk, rb"""\bt=["']e["']""") if b't="e"' in chunk or b"t='e'" in chunk else ()
        ):
            extras.cells[place] = Broken(value.decode(errors="replace") or "#N/A")
    return extras
