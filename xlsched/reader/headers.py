"""What a header means, and which of a table's headers stands for each column."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import takewhile
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from xlsched.model.messages import Level, listing, quoted
from xlsched.schema import COLUMNS, words

ALL_COLUMNS = tuple(COLUMNS)

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_TRAILING = re.compile(r"(.+?)[\s_,/-]+(?:(?:in|en|em|w)[\s_]+)?([^\s_,/-]+)")
_PER_PIECE = re.compile(r"(?i)(.+?)\s*(?:/|\bper\b|\bpro\b|\bpar\b|\bpor\b)\s*([^\W\d]+)\.?")


class Header(NamedTuple):
    """`label` is what stood in brackets. `per_piece`: the unit was such as min/pc."""

    key: str
    unit: str | None = None
    label: str = ""
    per_piece: bool = False


@lru_cache(maxsize=5_000)
def split(text: str) -> Header:
    text = unicodedata.normalize("NFKC", text[:200].replace("_x000D_", " ")).strip()
    for label in _BRACKETS.findall(text):
        per_piece = _PER_PIECE.fullmatch(label)
        unit = words.meaning(
            "units", re.sub(r"(?i)^(in|en|em|w|working|work)\s+", "", per_piece[1] if per_piece else label)
        )
        name = words.key(_BRACKETS.sub("", text))
        is_each = bool(per_piece and not words.meaning("wholes", per_piece[2]))
        # In "Due (d)" and "Size (s)" the letter is the column's symbol.
        if unit and (words.meaning("columns", label, ALL_COLUMNS) or "") != words.lookup(
            "columns", ALL_COLUMNS
        ).get(name):
            return Header(name, unit, label, is_each)
        if unit and len(label) > 1:
            return Header(name, unit, label, is_each)
    if labels := _BRACKETS.findall(text):
        return Header(words.key(_BRACKETS.sub("", text)) or words.key(text), label=labels[0].strip())
    if (
        (each := _PER_PIECE.fullmatch(text))
        and (unit := words.meaning("units", each[1]))
        and not words.meaning("units", text.split()[-1].split("/")[-1])
    ):
        return Header("time", unit, text, per_piece=not words.meaning("wholes", each[2]))
    if words.key(text) in ("hours", "minutes"):
        return Header(words.key(text), words.key(text))
    trailing = _TRAILING.fullmatch(" ".join(text.split()))
    if trailing and not words.meaning("columns", text) and (unit := words.meaning("units", trailing[2])):
        is_symbol = len(trailing[2]) == 1 and trailing[2].lower() != "h"
        return Header(words.key(trailing[1]), None if is_symbol else unit)
    return Header(words.key(text))


def column_named(text: object, names: tuple[str, ...] = ALL_COLUMNS) -> str | None:
    if not isinstance(text, str) or not text or len(text) > 200:
        return None
    header = split(text)
    name = words.lookup("columns", names).get(header.key)
    if header.unit and not name:
        name = words.lookup("timed_columns", names).get(header.key)
    return "Time per unit" if name == "Time" and header.per_piece and "Time per unit" in names else name


def column_of(header: object, chosen: Mapping[str, str], names: tuple[str, ...] = ALL_COLUMNS) -> str | None:
    """The column that `--column` gives this header, or else the one that it names."""
    return is_among(header, chosen) or column_named(header, names)


def letter_names(labels: Sequence[object]) -> set[str]:
    """A, B, C and so on name jobs or machines, though D or P alone would be a column's symbol."""
    letters = {label.strip() for label in labels if isinstance(label, str)}
    runs = (list(takewhile(letters.__contains__, each)) for each in (ascii_uppercase, ascii_lowercase))
    return {letter for run in runs if len(run) > 2 for letter in run}


def is_numbered_machine(label: object) -> bool:
    """Such as M1, Machine 2, or a paper's p1j."""
    found = re.fullmatch(r"(\D+)\d\d?([ij]?)", split(label).key) if isinstance(label, str) else None
    if not found:
        return False
    return found[1] == "p" if found[2] else found[1] in ("m", "mc") or column_named(found[1]) == "Machine"


def columns_within(text: object) -> list[str]:
    """The columns whose name is a part of this header."""
    if not isinstance(text, str) or len(text) > 60:
        return []
    parts = words.lookup("within_headers")
    return list(
        {name: 0 for part, name in parts.items() if part in split(text).key and part != words.key(name)}
    )


class Doubt(NamedTuple):
    """`place` is the header that it is about."""

    level: Level
    column: str
    place: int
    text: str
    remedy: str


def match(
    headers: Sequence[str],
    numbered: Sequence[bool],
    chosen: Mapping[str, str],
    names: tuple[str, ...] = ALL_COLUMNS,
) -> tuple[dict[str, int], list[Doubt]]:
    """Each column's header. `numbered` says which hold numbers; `chosen` is what `--column` gives."""
    found = {
        name: index
        for name, theirs in chosen.items()
        for index in _called(headers, theirs)[:1]
        if name in names
    }
    settled = set(found) | {name for name, theirs in chosen.items() if not theirs}
    free = [index for index in range(len(headers)) if index not in found.values()]
    meanings = {index: column_named(headers[index], names) for index in free}
    if "Hard deadline" not in {*meanings.values(), *settled} and (
        "Due" in found or list(meanings.values()).count("Due") > 1
    ):
        meanings |= {index: "Hard deadline" for index in free if split(headers[index]).key == "deadline"}
    doubts = []
    for name in [name for name in names if name not in settled]:
        known = {index: headers[index] for index in free if meanings[index] == name}
        unknown = {
            index: headers[index] for index in free if not meanings[index] and index not in found.values()
        }
        numbers = [
            index
            for index in unknown
            if numbered[index] and words.meaning("numbered_columns", headers[index]) == name
        ]
        sure = _best_named(name, known, names) or numbers[:1]
        candidates = sure or [index for index in unknown if name in columns_within(headers[index])]
        if candidates:
            found[name] = candidates[0]
        if len(candidates) > 1 or candidates != sure:
            doubts.append(_doubt(name, candidates, headers))
    return found, doubts


def _best_named(name: str, known: Mapping[int, str], names: tuple[str, ...]) -> list[int]:
    """Of the headers that name a column, those with its own name; for a label, the likeliest."""

    def is_exact(header: Header) -> bool:
        # "Time (setup)" is a kind of time, and no better than "Duration".
        is_qualified = header.label and not header.unit and column_named(header.label) != name
        return header.key == words.key(name) and not (is_qualified and name not in ("Job", "Product"))

    best = [index for index, header in known.items() if is_exact(split(header))] or list(known)
    if name in ("Job", "Product") and len({split(known[index]).key for index in best}) > 1:
        ranks = list(words.lookup("columns", names))
        return [min(best, key=lambda index: ranks.index(split(known[index]).key))]
    return best


def _doubt(name: str, candidates: Sequence[int], headers: Sequence[str]) -> Doubt:
    first = headers[candidates[0]]
    if len(candidates) == 1:
        remedy = f'If it is something else, rename it or use --column "{name}=".'
        return Doubt("warning", name, candidates[0], f"{quoted(first)} was read as {name}.", remedy)
    if all(headers[index] == first for index in candidates):
        text, remedy = f"Two columns are headed {quoted(first)}.", "Rename or remove one of them."
    else:
        text = f"{name} could be {listing((quoted(headers[index]) for index in candidates), 'or')}."
        remedy = f'Head only one of them {name}, or choose with --column "{name}={first}".'
    return Doubt("error", name, candidates[1], text, remedy)


def _called(headers: Sequence[str], theirs: str) -> list[int]:
    exact = [index for index, header in enumerate(headers) if theirs and header == theirs]
    return exact or [
        index
        for loosely in (words.key, lambda header: split(header).key)
        for index, header in enumerate(headers)
        if words.key(theirs) and loosely(header) == words.key(theirs)
    ]


def is_among(header: object, chosen: Mapping[str, str]) -> str | None:
    """The column that `--column` gives this header."""
    return next(
        (name for name, theirs in chosen.items() if isinstance(header, str) and _called([header], theirs)),
        None,
    )
