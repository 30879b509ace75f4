"""A first look at the bytes of an .xlsx sheet: how large it is, and whether any cell needs a closer look.

Parsing the XML takes twenty times as long. So a book past a limit is refused without it, and most sheets
never need it.
"""

import re
from collections.abc import Collection, Iterator
from typing import IO, NamedTuple

from xlsched.reader.grids import limits
from xlsched.reader.grids.limits import Extent
from xlsched.reader.values.grid import column_number

CHUNK = 2**22

_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d+)""")
_FAR_COLUMN = re.compile(rb"""<c r=["']([A-Z]{2,3})\d+["'][^>]*(?<!/)>(?!</c>)""")
_HIDDEN_ROW = re.compile(rb"""<row\b[^>]*\bhidden=["'](?:1|true)""")
_SIGNS_OF_EXTRAS = (b"<f>", b"<f ", b't="e"', b"t='e'")
_LAST_ONE_LETTER_COLUMN = 25


class Survey(NamedTuple):
    """The extent may overstate the last column, and is only a guess where `needs_parsing`."""

    extent: Extent
    needs_parsing: bool


def survey(name: str, file: IO[bytes], styles: Collection[int], time_styles: Collection[int]) -> Survey:
    """`styles` are the cell styles that add meaning. Raises if the sheet has too many rows or cells."""
    styled = re.compile(_any_style(styles))
    negative_time = re.compile(_any_style(time_styles) + rb"[^>]*>\s*<v>-")
    extent, needs_parsing = Extent(), False
    for chunk in _chunks(file):
        # Rows that are only formatted have no filled cells, so they hardly count.
        cells = chunk.count(b"</c>")
        rows = min(cells, chunk.count(b"</row>"))
        extent = extent.including(_last_filled_row(chunk), _last_column(chunk), rows=rows, cells=cells)
        limits.refuse_crowded(name, extent)
        needs_parsing = (
            needs_parsing
            or any(sign in chunk for sign in _SIGNS_OF_EXTRAS)
            or bool(styles and styled.search(chunk))
            or bool(time_styles and b"<v>-" in chunk and negative_time.search(chunk))
            or (b"hidden=" in chunk and bool(_HIDDEN_ROW.search(chunk)))
            or b"<c>" in chunk
            or chunk.count(b"<c ") > chunk.count(b"<c r=")
        )
    return Survey(extent, needs_parsing or extent.is_mostly_empty or extent.area > limits.LARGEST_AREA)


def _any_style(styles: Collection[int]) -> bytes:
    return rb"""s=["'](?:%s)["']""" % b"|".join(b"%d" % style for style in styles)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    """Whole rows, without the prefix that some programs give every tag."""
    rest, prefix = b"", None
    while block := file.read(CHUNK):
        if prefix is None:
            root = re.search(rb"<(\w+:)worksheet\b", block[:2000])
            prefix = root[1] if root else b""
        chunk, closing, rest = (rest + block).rpartition(b"</" + prefix + b"row>")
        if not closing and len(rest) > 2 * CHUNK:
            chunk, _, rest = rest.rpartition(b"<")
            rest = b"<" + rest[-CHUNK:]
        yield _without(prefix, chunk + closing)
    yield _without(prefix or b"", rest)


def _without(prefix: bytes, chunk: bytes) -> bytes:
    return chunk.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else chunk


def _last_filled_row(chunk: bytes) -> int:
    # Each search starts where the one before ended, so that a chunk is seldom scanned whole.
    last_value = 0
    for closing in (b"</v>", b"</is>", b"</f>"):
        last_value = max(last_value, chunk.rfind(closing, last_value))
    last_cell = chunk.rfind(b"<c ", 0, last_value)
    address = _ADDRESS.search(chunk, last_cell) if last_cell >= 0 else None
    return int(address[2]) - 1 if address else 0


def _last_column(chunk: bytes) -> int:
    far = [column_number(name.decode()) for name in set(_FAR_COLUMN.findall(chunk))]
    return max(far, default=_LAST_ONE_LETTER_COLUMN)
