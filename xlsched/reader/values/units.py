"""What numbers are counted in, as a header or a number format says it: `min`, `h/100 pcs`, `pcs/h`, `kg`."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from xlsched.schema import words

_PER = re.compile(r"(?i)\s*(?:/|\b(?:per|pro|par|por|je|na|each|for)\b)\s*")
_LEAD_IN = re.compile(r"(?i)^(?:(?:in|en|em|w|working|work|std|standard|machine)\.?\s+)+")


class Measure(NamedTuple):
    """`label` is the text as written, also where it names no unit of time."""

    unit: str | None = None
    pieces: int = 0
    """For how many pieces the time is; 0 if it is for the whole job."""
    is_rate: bool = False
    """So many pieces in one `unit`."""
    label: str = ""

    @property
    def is_time(self) -> bool:
        """Beyond doubt: a lone m may as well be metres."""
        return bool(self.unit) and not self.is_rate and self.label.lower() != "m"

    @property
    def is_money(self) -> bool:
        has_sign = any(unicodedata.category(sign) == "Sc" for sign in self.label)
        return has_sign or bool(words.meaning("currencies", _PER.split(self.label)[0]))

    @property
    def is_mass(self) -> bool:
        return bool(words.meaning("masses", self.label))

    @property
    def is_physical(self) -> bool:
        """A mass, a length, a volume, a temperature or a share."""
        first = _PER.split(self.label)[0]
        is_known = words.meaning("masses", first) or words.meaning("measures", first)
        return not self.unit and bool(is_known or first.startswith(("%", "°")))


@lru_cache(maxsize=5_000)
def measure_of(label: str) -> Measure:
    label = label.strip()
    top, *bottoms = _PER.split(label[:100], maxsplit=1)
    unit = words.meaning("units", _LEAD_IN.sub("", top))
    if not bottoms:
        return Measure(unit, label=label)
    per_unit = words.meaning("units", bottoms[0])
    # In m/min the m is metres, and in h/day there is no rate; but h/m is hours for each metre.
    if per_unit and bottoms[0] != "m" and (not unit or top == "m"):
        return Measure(label=label) if Measure(label=label).is_money else Measure(per_unit, 0, True, label)
    if not unit or (per_unit and bottoms[0] != "m"):
        return Measure(label=label)
    return Measure(unit, pieces_in(bottoms[0]), label=label)


def pieces_in(text: str) -> int:
    """What follows "per": 100 for `100 pcs` or `hundred`, 1 for `piece`, and 0 for `order`."""
    if number := re.match(r"\s*([1-9]\d{0,3}(?:[,.' ]?000)?)(?!\d)(k\b)?", text):
        return int(re.sub(r"\D", "", number[1])) * (1000 if number[2] else 1)
    first = text.split()[0] if text.split() else ""
    if many := words.meaning("many", first):
        return int(many)
    return 0 if words.meaning("wholes", first) else 1
