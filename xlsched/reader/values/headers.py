"""What a header says by its words alone: the column that it may name, and the unit of its numbers."""

import re
import unicodedata
from collections.abc import Mapping, Sequence, Set
from enum import IntEnum
from functools import lru_cache
from itertools import takewhile
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from xlsched.reader.values.concepts import NUMBER, UNIT, UNKNOWN, concepts_in, words_in
from xlsched.reader.values.dates import day_first_in
from xlsched.reader.values.units import Measure, measure_of, pieces_in
from xlsched.schema import COLUMNS, words

ALL_COLUMNS = tuple(COLUMNS)
LONGEST_HEADER = 200

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_TRAILING = re.compile(r"(.+?)[\s_,/-]+(?:(?:in|en|em|w)[\s_]+)?([^\s_,/-]+)")


class Header(NamedTuple):
    """`key` is the name without its unit."""

    key: str
    measure: Measure = Measure()


class Certainty(IntEnum):
    """How a column got its meaning, from the weakest ground to the strongest."""

    VALUES = 1
    SOME_WORDS = 2
    ALL_WORDS = 3
    NAME = 4
    USER = 5


class Meaning(NamedTuple):
    column: str
    certainty: Certainty


class Phrase(NamedTuple):
    """A header names `column` if it has all concepts of `needs`, and no others than those of `allows`."""

    column: str
    needs: frozenset[str]
    allows: frozenset[str]


def _phrase(column: str, needs: str, allows: str = "") -> Phrase:
    return Phrase(column, frozenset(needs.split()), frozenset(allows.split()))


_OF_WORK = "Time unit run Job Step Machine planned required per piece"
_OF_MOMENT = "date Time unit Job task planned required by"
PHRASES = (
    _phrase("Job", "Job", "id name planned"),
    _phrase("Job", "task", "id name"),
    _phrase("Product", "Product", "id name type"),
    _phrase("Machine", "Machine", "id name type choice required planned Step"),
    _phrase("Machine", "choice run"),
    _phrase("Step", "Step", "id Job task Route"),
    _phrase("Setup time", "setup", _OF_WORK),
    _phrase("Setup time", "prepare Time", _OF_WORK),
    _phrase("Setup time", "prepare unit", _OF_WORK),
    _phrase("Time", "Time", f"{_OF_WORK} task total actual"),
    _phrase("Time", "unit", f"{_OF_WORK} task total actual"),
    Phrase("Time per unit", frozenset({"Time per unit"}), frozenset(_OF_WORK.split())),
    _phrase("Rate", "Rate", "run Machine Quantity piece per unit planned line"),
    _phrase("Hard deadline", "latest end", _OF_MOMENT),
    _phrase("Due", "Due", f"{_OF_MOMENT} customer end deliver"),
    _phrase("Due", "deliver date", "Time Job planned required by customer"),
    _phrase("Due", "deliver by", "date Time required"),
    _phrase("Due", "required date", "Time Job by customer end"),
    _phrase("Due", "required by", "date Time customer"),
    _phrase("Due", "end by", "date Time required"),
    _phrase("Release", "Release", f"{_OF_MOMENT} begin material"),
    _phrase("Release", "earliest begin", _OF_MOMENT),
    _phrase("Release", "choice begin", _OF_MOMENT),
    _phrase("Release", "ready date", "Time Job material begin"),
    _phrase("Quantity", "Quantity", "Job Product planned required total piece"),
    _phrase("Weight", "Weight", "Job priority late"),
    _phrase("Family", "Family", "Product setup id name"),
    _phrase("Route", "Route", "Job Product Machine"),
    _phrase("From", "begin", "Time Family Product shift date"),
    _phrase("To", "end", "Time Family Product shift date"),
    _phrase("Day", "Day", "name run"),
)
"""In the order in which they are tried."""


@lru_cache(maxsize=20_000)
def split(text: str) -> Header:
    text = unicodedata.normalize("NFKC", text[:LONGEST_HEADER].replace("_x000D_", " ")).strip()
    labels, bare = _BRACKETS.findall(text), _BRACKETS.sub("", text)
    if not labels:
        return _with_unit_in_words(text)
    key, outside = words.key(bare) or words.key(text), _measure_in_words(bare)
    for measure in map(measure_of, labels):
        # In "Due (d)" and "Size (s)" the letter is the column's symbol.
        symbol_of = words.meaning("columns", measure.label, ALL_COLUMNS) if len(measure.label) == 1 else None
        if measure.unit and not (symbol_of and symbol_of == words.lookup("columns", ALL_COLUMNS).get(key)):
            return Header(key, measure._replace(pieces=measure.pieces or outside.pieces))
    # "Minutes (per piece)"
    whole = _measure_in_words(text)
    inside, before_slash = Measure(label=labels[0].strip()), labels[0].partition("/")[0].strip()
    if inside.is_money or day_first_in(inside.label) is not None:
        return Header(key, inside)
    if whole.pieces and not (whole.unit or outside.unit) and concepts_in(before_slash) == {UNKNOWN}:
        # A unit that we do not know is kept, to be asked about.
        return Header(key, whole._replace(label=before_slash))
    if whole.pieces or outside.unit:
        return Header(key, whole._replace(unit=whole.unit or outside.unit))
    return Header(key, inside)


def _with_unit_in_words(text: str) -> Header:
    key = words.key(text)
    if key in ("hours", "minutes"):
        return Header(key, Measure(key, label=text))
    if _is_point_in_time(text):
        return Header(key)
    measure = _measure_in_words(text)
    if words.meaning("columns", text):
        return Header(key, Measure(pieces=measure.pieces))
    # In a database's names, such as duration_s, a last letter is a unit.
    suffixed = re.fullmatch(r"(\w+)_(s|m|d|ms)", text)
    if suffixed and concepts_in(suffixed[1]) & {"Time", "setup", "wait"}:
        return split(f"{suffixed[1]} ({suffixed[2]})")
    trailing = _TRAILING.fullmatch(" ".join(text.split()))
    if trailing and not measure.is_rate and (unit := words.meaning("units", trailing[2])):
        is_symbol = len(trailing[2]) == 1 and trailing[2].lower() != "h"
        return Header(words.key(trailing[1]), Measure() if is_symbol else Measure(unit, measure.pieces))
    return Header(key, measure)


def _is_point_in_time(text: str) -> bool:
    """A Week or a Delivery day is one of the calendar's, where Days are a length. A Due day counts days."""
    last = "".join(words_in(text)[-1:]).lower()
    is_singular = last in ("week", "wk", "day", "woche", "tag", "semaine", "jour", "semana")
    return is_singular and concepts_in(text).isdisjoint({"Due", "Release", "Time", "per"})


def _measure_in_words(text: str) -> Measure:
    """Of `DurationHours`, `min per 100`, `Time_Per_Unit_Min` or `Pieces per hour`."""
    parts = words_in(re.sub(r"(?<=\d)[,.' ](?=000)", "", text))
    per = next((place for place, word in enumerate(parts) if concepts_in(word) == {"per"}), len(parts))
    before, after = parts[:per], parts[per + 1 :]
    unit = _unit_among(before)
    if not after:
        return Measure(unit, pieces=int("piece" in concepts_in(text) and "Quantity" not in concepts_in(text)))
    if len(after) > 1 and (concepts_in(after[0]) == {"person"} or after[0].lower() == "man"):
        after = after[1:]
    if per_unit := _unit_among(after[:1]):
        is_rate = not unit and not concepts_in(text) & {"money", "Time"} and not Measure(label=text).is_money
        if is_rate:
            return Measure(per_unit, is_rate=True)
        # "Time / min" names a unit; "Hours per day" is no length of work.
        return Measure(per_unit if not unit and "Time" in concepts_in(text) else None)
    unit = unit or _unit_among(after[1:])
    # A slash may as well stand in a date, or in a path such as Work orders/Duration.
    is_time = unit or concepts_in(" ".join(before)) & {"Time", "run", "piece"} or "piece" in concepts_in(text)
    return Measure(unit, pieces_in(" ".join(after)) if is_time else 0)


def _unit_among(parts: Sequence[str]) -> str | None:
    """The last word; or the first, if it is a plural such as "Hours", which unlike "Min" has no other sense."""
    if parts and concepts_in(parts[-1]) == {UNIT} and (unit := words.meaning("units", parts[-1])):
        return unit
    first = parts[0].lower() if parts else ""
    is_plural = first in ("hrs", "mins") or (len(first) > 3 and first.endswith(("s", "en", "i", "y")))
    return words.meaning("units", first) if is_plural else None


def column_named(text: object, names: tuple[str, ...] = ALL_COLUMNS) -> str | None:
    """The column that this header names by one of its listed names."""
    if not isinstance(text, str) or not text or len(text) > LONGEST_HEADER:
        return None
    header = split(text)
    name = words.lookup("columns", names).get(header.key)
    if header.measure.is_rate:
        return "Rate" if name == "Rate" else None
    return _for_pieces(name, header.measure, names)


def _for_pieces(name: str | None, measure: Measure, names: tuple[str, ...]) -> str | None:
    return "Time per unit" if name == "Time" and measure.pieces and "Time per unit" in names else name


def concepts_of(text: str) -> frozenset[str]:
    """Of a header's name. What stands in brackets only qualifies it."""
    plain = unicodedata.normalize("NFKC", text[:LONGEST_HEADER])
    found = concepts_in(_BRACKETS.sub(" ", plain).strip() or plain)
    if _is_point_in_time(plain) and UNIT in found:
        return found - {UNIT} | {"date"}
    if split(text).measure.pieces > 1:
        return found - {NUMBER, UNKNOWN, "Quantity"}
    # In "min per pc" the pieces are no Quantity.
    return found - {"Quantity"} if split(text).measure.pieces else found


@lru_cache(maxsize=20_000)
def meaning_of(text: str, names: tuple[str, ...] = ALL_COLUMNS) -> Meaning | None:
    """The column that this header names, or that its words add up to."""
    if name := column_named(text, names):
        return Meaning(name, Certainty.NAME)
    if not text or len(text) > LONGEST_HEADER:
        return None
    # Days since it arrived count backwards, unlike any column of ours.
    if {"since", "ago"} & {word.lower() for word in words_in(text)} and UNIT in concepts_in(text):
        return None
    concepts, measure = concepts_of(text), split(text).measure
    if "money" in concepts or measure.is_money:
        return None
    if "Rate per person" in names and _counts_person_hours(text):
        return Meaning("Rate per person", Certainty.ALL_WORDS)
    if measure.is_rate:
        is_rate = "Rate" in names and concepts.isdisjoint({"person", "setup", "wait", "shift"})
        return Meaning("Rate", Certainty.ALL_WORDS) if is_rate else None
    # "Run (min)" and "Operation (h)" are times, though no word says so.
    if measure.is_time and concepts <= {"run", "prepare", "Step", "Machine", "piece", "per", "planned"}:
        concepts |= {UNIT}
    # Whatever the words, minutes for each piece are that.
    if measure.is_time and measure.pieces and UNKNOWN in concepts and "Time per unit" in names:
        concepts |= {UNIT}
    for certainty, known in (
        (Certainty.ALL_WORDS, concepts),
        (Certainty.SOME_WORDS, concepts - {UNKNOWN, "process"}),
    ):
        if name := _phrased(known, measure, names):
            return Meaning(name, certainty)
    return None


def _counts_person_hours(text: str) -> bool:
    """Such as Pieces per person-hour."""
    is_of_people = "person" in concepts_in(text) or "man" in map(str.lower, words_in(text))
    return is_of_people and split(text).measure.is_rate


def _phrased(concepts: Set[str], measure: Measure, names: tuple[str, ...]) -> str | None:
    if not measure.unit:
        # "Hours per day" and "Second op" have a unit's word, but no unit.
        concepts = {UNKNOWN if concept == UNIT else concept for concept in concepts}
    for phrase in PHRASES:
        if phrase.column in names and phrase.needs <= concepts <= phrase.needs | phrase.allows:
            return _for_pieces(phrase.column, measure, names)
    return None


def given_for(header: object, given: Mapping[str, str]) -> str | None:
    """The column that the user gives this header. `given` is by column, as in `--column`."""
    if not isinstance(header, str):
        return None
    return next((name for name, theirs in given.items() if theirs and is_called(header, theirs)), None)


def is_called(header: str, theirs: str) -> bool:
    """Whether the user means this header, with or without its unit."""
    wanted = words.key(theirs)
    return header == theirs or (bool(wanted) and wanted in (words.key(header), split(header).key))


def letter_names(labels: Sequence[object]) -> set[str]:
    """A, B, C and so on name jobs or machines, though D or P alone would be a column's symbol."""
    letters = {label.strip() for label in labels if isinstance(label, str)}
    runs = (list(takewhile(letters.__contains__, each)) for each in (ascii_uppercase, ascii_lowercase))
    return {letter for run in runs if len(run) > 2 for letter in run}


def stem_of(label: object) -> str | None:
    """`Machine 2` without its number; None for a label that has none."""
    if not isinstance(label, str) or len(label) > 60:
        return None
    stem = re.sub(r"\d+", "", label)
    return stem.strip(" _-.#") if stem != label else None


def is_numbered_machine(label: object) -> bool:
    """Such as M1, Machine 2, or a paper's p1j."""
    found = re.fullmatch(r"(\D+)\d\d?([ij]?)", split(label).key) if isinstance(label, str) else None
    if not found:
        return False
    if found[2]:
        return found[1] == "p"
    return found[1] in ("m", "mc") or column_named(found[1]) == "Machine"


def is_numbered_job(label: object) -> bool:
    """Such as J1, Order 17 or Job A."""
    if isinstance(label, str) and (
        lettered := re.fullmatch(r"(\w{3,}[ _-]|[^\0-\u2e7f]{2,})[A-Z]", label.strip())
    ):
        return column_named(lettered[1]) == "Job"
    return column_named(stem_of(label)) == "Job"


def is_numbered_step(label: object) -> bool:
    """Such as O1, Op 2 or Step 3."""
    stem = stem_of(label)
    return bool(stem and (stem.lower() == "o" or concepts_in(stem) == {"Step"}))


def half_of_pair(header: object) -> str | None:
    """Machine or Time, for a header such as `M1`, `T`, `Time 2` or `Op 3 machine`."""
    if not isinstance(header, str) or len(header) > 60:
        return None
    stem = " ".join(re.sub(r"\d+(?:(?:st|nd|rd|th)\b)?|_", " ", header).split())
    stem = re.sub(r"(?i)^(op|operation|step|o)\b[\s._-]*(?=\w)", "", stem)
    if symbol := {"m": "Machine", "mc": "Machine", "t": "Time", "pt": "Time"}.get(split(stem).key):
        return symbol
    meaning = meaning_of(stem)
    if meaning is None or meaning.certainty < Certainty.ALL_WORDS:
        return None
    return {"Machine": "Machine", "Time": "Time", "Time per unit": "Time"}.get(meaning.column)


def is_period(header: str) -> bool:
    """A month, a weekday, a date, or such as Q1, Week 12 or 2027."""
    stem = stem_of(header)
    if stem is not None and (
        stem.lower() in ("q", "w", "cw", "kw", "fy") or words.meaning("units", stem) in ("weeks", "days")
    ):
        return True
    is_named = words.meaning("months", stem or header) or words.meaning("weekdays", stem or header)
    return bool(is_named or re.fullmatch(r"(19|20)\d\d([-/.]\d\d?){0,2}", header))


def are_pairs(labels: Sequence[object]) -> bool:
    """Machine and Time in turn, at least twice, either first."""
    halves, count = [half_of_pair(label) for label in labels], len(labels) // 2
    return count > 1 and halves in (["Machine", "Time"] * count, ["Time", "Machine"] * count)
