"""A chart's legend, laid along the narrow columns of its time axis."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from xlsched.writer.page import Page
from xlsched.writer.style import SOFT
from xlsched.writer.text import text_width

SWATCH, LETTER, SPACE = 10, 6.6, 10
"""In pixels."""


class Entry(NamedTuple):
    name: str
    look: Mapping[str, object]
    mark: str = ""


def write_legend(
    page: Page, rows: Sequence[int], first_column: int, pixels: Sequence[int], entries: Sequence[Entry]
) -> None:
    """`pixels` are the widths of the columns. What does not fit in one row goes into the next."""
    lefts, waiting = [0, *accumulate(pixels)], list(entries)
    for row in rows:
        place = 0
        while waiting:
            name, look, mark = waiting[0]
            text_at = bisect_left(lefts, lefts[place] + SWATCH)
            room = LETTER * text_width(name) + SPACE
            if text_at >= len(pixels) or lefts[text_at] + room > lefts[-1]:
                break
            for column in range(place, text_at):
                page.write(
                    row, first_column + column, (column == place and mark) or None, **look, valign="vcenter"
                )
            page.write(row, first_column + text_at, f" {name}", font_color=SOFT, valign="vcenter")
            place = bisect_left(lefts, lefts[text_at] + room)
            del waiting[0]
