"""How a sheet goes onto A4 paper so that nothing is printed below 8 points. Widths are in pixels."""

import math

A4, MARGIN = 9, 0.3
"""Excel's number for the paper, and inches."""
SMALLEST_PRINT = 8
LEEWAY = 0.925
"""LibreOffice makes columns 6 % wider than Excel does."""


def pixels_of(width: float) -> int:
    """Of a column that is so many digits wide."""
    return int(7 * width + 5)


def room_on_page(font_size: float, *, is_landscape: bool = True) -> int:
    """For a sheet whose smallest text has this size. Text of 8 points cannot shrink at all."""
    inches = (11.69 if is_landscape else 8.27) - 2 * MARGIN
    return int(96 * inches * LEEWAY * font_size / SMALLEST_PRINT)


def smallest_scale(font_size: float) -> int:
    """In per cent."""
    return min(100, math.ceil(100 * SMALLEST_PRINT / font_size) + 1)
