"""A plan cut into strips of time that each fit a page, with every bar and its name on a line that has room for both.

Places are in the numbers that the Gantt sheet's cells hold.
"""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from xlsched.writer.text import text_width

LETTER, PADDING = 6.0, 4
"""In pixels, at 8 points."""
BLOCK, QUIET, BUSY = 4, 0.05, 8
"""A block of columns in which under this share of the most bars begin is narrow, as nights are. Others weigh more."""
DEEPEST, MOST_STRIPS = 3, 60
"""Strips get shorter while a machine needs more lines than the first on average, but not more than the second."""


class Span(NamedTuple):
    """One row of the schedule. Its change-over begins at `ready`. `is_stacked` if its machine runs others beside it."""

    machine: int
    label: str
    colour: int
    is_late: bool
    is_stacked: bool
    ready: float
    start: float
    setup_end: float
    end: float


class Cut(NamedTuple):
    """Strips of this `length`, from `origin` on, each in so many columns."""

    origin: float
    length: float
    columns: int

    def column_at(self, place: float) -> int:
        """The nearest edge, counted through all strips."""
        return math.floor((place - self.origin) / self.length * self.columns + 0.5)

    def place_of(self, column: float) -> float:
        return self.origin + column * self.length / self.columns

    def columns_of(self, span: Span) -> range:
        """At least one."""
        first, stop = self.column_at(span.start), self.column_at(span.end)
        if stop > first:
            return range(first, stop)
        first = math.floor((span.start - self.origin) / self.length * self.columns)
        return range(first, first + 1)


class Piece(NamedTuple):
    """The part of a span in one strip: its columns there, and the one where its label begins."""

    span: Span
    columns: range
    label_at: int


class Layout:
    """`lines` are by strip and machine. All strips share the columns' widths in `pixels`."""

    def __init__(self, cut: Cut, spans: Sequence[Span], room: int) -> None:
        self.cut = cut
        parts = [(span, *part) for span in spans for part in self._parts(span)]
        self.pixels = _widths([cut.columns_of(span).start % cut.columns for span in spans], cut.columns, room)
        self.lefts = [0, *accumulate(self.pixels)]
        self.lines: dict[int, dict[int, list[list[Piece]]]] = defaultdict(lambda: defaultdict(list))
        for span, strip, columns in sorted(parts, key=lambda part: part[2].start):
            self._place(self.lines[strip][span.machine], span, columns)

    def _parts(self, span: Span) -> Iterator[tuple[int, range]]:
        """What lies before the first strip is left out."""
        columns, size = self.cut.columns_of(span), self.cut.columns
        first, stop = max(0, columns.start), max(1, columns.stop)
        for strip in range(first // size, (stop - 1) // size + 1):
            yield strip, range(max(0, first - strip * size), min(size, stop - strip * size))

    def _place(self, lines: list[list[Piece]], span: Span, columns: range) -> None:
        # A label at the page's edge begins before its bar.
        last_fitting = bisect_right(self.lefts, self.lefts[-1] - label_pixels(span)) - 1
        piece = Piece(span, columns, max(0, min(columns.start, last_fitting)))
        free = next((line for line in lines if self._stop_of(line[-1]) <= piece.label_at), None)
        if free is None:
            lines.append([piece])
        else:
            free.append(piece)

    def _stop_of(self, piece: Piece) -> int:
        label_stop = bisect_left(self.lefts, self.lefts[piece.label_at] + label_pixels(piece.span))
        return max(piece.columns.stop, label_stop)

    @property
    def depth(self) -> float:
        """The mean number of lines of the machines that do one thing at a time."""
        lanes = [lines for strip in self.lines.values() for lines in strip.values()]
        depths = [len(lines) for lines in lanes if not lines[0][0].span.is_stacked]
        return sum(depths) / max(1, len(depths))


def label_pixels(span: Span) -> float:
    return LETTER * text_width(span.label) + PADDING


def _widths(starts: Sequence[int], count: int, room: int) -> list[int]:
    """They fill the room. `starts` are the columns in which bars begin."""
    blocks = Counter(column // BLOCK for column in starts)
    weights = [
        BUSY if blocks[column // BLOCK] > QUIET * max(blocks.values()) else 1 for column in range(count)
    ]
    # Each column keeps a pixel, or Excel would hide it.
    spare = (room - count) / sum(weights)
    edges = [0, *(column + int(spare * total) for column, total in enumerate(accumulate(weights), 1))]
    return [right - left for left, right in pairwise(edges)]


def laid_out(cuts: Sequence[Cut], spans: Sequence[Span], room: int) -> Layout:
    """With the longest strips that leave it easy to read. The cuts begin with the longest."""
    last = max(span.end for span in spans)
    layout = Layout(cuts[0], spans, room)
    for cut in cuts[1:]:
        if layout.depth <= DEEPEST or (last - cut.origin) / cut.length > MOST_STRIPS:
            break
        layout = Layout(cut, spans, room)
    return layout
