"""Text as it is shown: made printable, shortened and measured."""

import re
import unicodedata


def printable(text: str) -> str:
    return "".join(" " if unicodedata.category(sign) in ("Cc", "Cs", "Cn") else sign for sign in text)


def left_to_right(text: str) -> str:
    """An English sentence. After a name in Persian, say, a number would otherwise be drawn as a part of it."""
    has_other_way = not text.isascii() and any(
        unicodedata.bidirectional(sign) in ("R", "AL") for sign in text
    )
    return re.sub(r"([;,.] )", "\u200e\\1", text) if has_other_way else text


def elided(text: str, longest: int) -> str:
    """Names often differ only at their end, so the middle goes."""
    head = (longest - 1) // 2
    return text if len(text) <= longest else f"{text[:head]}…{text[head + 1 - longest :]}"


def text_width(text: str) -> float:
    """In Excel's unit, the width of a digit."""
    if text.isascii():
        return len(text) + 0.3 * sum(map(str.isupper, text)) + 0.5 * sum(map(text.count, "mwMW"))
    return sum(2.1 if unicodedata.east_asian_width(sign) in "WF" else 1.1 for sign in text)


def lines_of(text: str, width: float) -> int:
    """How many it takes in a cell of this width, wrapped between words."""
    lines = 0
    for line in text[:4000].split("\n"):
        used, lines = 0.0, lines + 1
        for word in line.split(" "):
            length = 0.94 * text_width(word)
            if used and used + length > width - 1:
                used, lines = 0.0, lines + 1
            # A word that is wider than the cell is broken.
            broken, used = divmod(used + length, width + 1)
            lines += int(broken)
            used += 0.6
    return lines
