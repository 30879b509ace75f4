"""Number formats, as far as they change what a number means: its unit, its leading zeros, per cent."""

import operator
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

_TOKENS = re.compile(r'"[^"]*"?|\\.|_.|\*.|\[[^\]]*\]?|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = "0#?"
_DATE_LETTERS = "ymdhs"


class Piece(NamedTuple):
    """Text that is shown as it stands, or a sign that stands for part of the number."""

    text: str
    is_literal: bool


class Section(NamedTuple):
    """A format has up to three of these for numbers, separated by semicolons."""

    pieces: tuple[Piece, ...]
    comparison: str = ""
    limit: float = 0.0
    is_date: bool = False

    @property
    def label(self) -> str:
        """The words beside the number, such as `min` or `€`."""
        return " ".join("".join(piece.text for piece in self.pieces if piece.is_literal).split()).strip(
            "-() "
        )

    @property
    def is_percent(self) -> bool:
        return Piece("%", False) in self.pieces

    @property
    def is_padded(self) -> bool:
        return self._signs.partition(".")[0].count("0") > 1

    @property
    def _signs(self) -> str:
        return "".join(piece.text for piece in self.pieces if not piece.is_literal)

    def spelled(self, number: int) -> str | None:
        """A whole number as it is shown. None unless the format is one for labels, as `00000` or `"WO-"0`."""
        signs = self._signs.replace("general", "0")
        if number < 0 or not signs or signs.strip(_DIGITS):
            return None
        digits, places, shown = str(number).zfill(len(signs.lstrip("#?"))), len(signs), []
        for piece in reversed(self.pieces):
            if piece.is_literal:
                shown.append(piece.text)
                continue
            places -= 1
            # The leftmost place takes all digits that are left.
            cut = max(0, len(digits) - 1) if places else 0
            shown.append(digits[cut:])
            digits = digits[:cut]
        return "".join(reversed(shown)).strip()


NumberFormat = Sequence[Section]


class Formatted(float):
    """A number whose format says more than its value does."""

    __slots__ = ("section",)
    section: Section


@lru_cache(maxsize=5_000)
def number_format(code: str) -> NumberFormat | None:
    """None for a format that adds no meaning: a plain number, a date or a time."""
    sections = _sections(code)
    if not sections or sections[0].is_date:
        return None
    return sections if any(map(_adds_meaning, sections)) else None


@lru_cache(maxsize=5_000)
def is_time_format(code: str) -> bool:
    """Whether it shows hours, minutes or seconds, and no date."""
    signs = {token.lower() for token in _TOKENS.findall(code[:500])}
    return any(section.is_date for section in _sections(code)) and ":" in signs and not signs & {"y", "d"}


def _sections(code: str) -> tuple[Section, ...]:
    groups: list[list[str]] = [[]]
    for token in _TOKENS.findall(code[:500]):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return tuple(_section(tokens) for tokens in groups[:3] if "@" not in tokens)


def _section(tokens: Sequence[str]) -> Section:
    pieces, comparison, limit, is_date = [], "", 0.0, False
    for token in tokens:
        lower = token.lower()
        if condition := _CONDITION.fullmatch(token):
            comparison, limit = condition[1], float(condition[2])
        elif token.startswith("[$"):
            pieces.append(Piece(token[2:].rstrip("]").partition("-")[0], True))
        elif lower in _DATE_LETTERS or re.fullmatch(r"\[(h+|m+|s+)\]", lower):
            is_date = True
        elif token[0] in '"\\':
            pieces.append(Piece(token[1:].removesuffix('"'), True))
        elif token[0] not in "[_*":  # Colours, padding and fill show no text.
            is_sign = lower in ("general", "e+", "e-") or token in f"{_DIGITS}.,%"
            pieces.append(Piece(lower if is_sign else token, not is_sign))
    return Section(tuple(pieces), comparison, limit, is_date)


def _adds_meaning(section: Section) -> bool:
    return bool(section.label) or section.is_percent or section.is_padded


def formatted(value: object, sections: NumberFormat) -> object:
    """A number with the section that shows it. Anything else stays as it is."""
    if not isinstance(value, int | float) or isinstance(value, bool):
        return value
    section = _section_for(value, sections)
    if not _adds_meaning(section):
        return value
    number = Formatted(value)
    number.section = section
    return number


def _section_for(value: float, sections: NumberFormat) -> Section:
    if not any(section.comparison for section in sections):
        # The sections for negative numbers and for zero differ in looks, hardly ever in unit.
        return sections[0]
    for section in sections:
        if not section.comparison or _COMPARISONS[section.comparison](value, section.limit):
            return section
    return sections[-1]
