"""A header as the things that its words stand for, however they are joined: `WorkOrderNo` is Job and id."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from xlsched.schema import words
from xlsched.schema.side_sheets import SIDE_SHEETS

UNKNOWN, NUMBER, UNIT = "unknown", "number", "unit"
LONGEST_PHRASE = 4
SHORTEST_PART = 4
"""Letters. Shorter words turn up inside others by chance, unless they end them as `no` or `id` do."""

_HUMPS = re.compile(
    r"(?<=[^\W\d_][a-zß-ÿ])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[\u3040-\u9fff])(?=[A-Za-z])"
)
_WORDS = re.compile(r"[^\W\d_]+|\d+|[#/]")
_SIGNS = {"#": "id", "/": "per"}


SHARED = ("Rate", "Time per unit", "Setup time", "Family")
WHOLE_ONLY = (
    *("Operator", "Attend", "Tool", "Wait after", "Transfer quantity"),
    *("Group", "Count", "Speed", "Calendar", "Oven capacity", "Capacity"),
    *(
        each.name
        for side in SIDE_SHEETS.values()
        for each in side.columns
        if each.is_of_exports and each.name not in SHARED
    ),
)
"""These columns' names count only as whole headers. Within a longer one, their words keep their own concepts."""


@cache
def _lexicon() -> dict[str, str]:
    """The concepts' own words; then the names of columns and units, but not their one-letter symbols."""
    columns = {
        key: name
        for key, name in words.lookup(
            "columns", tuple(name for name in words.synonyms("columns") if name not in WHOLE_ONLY)
        ).items()
        if len(key) > 2 or _is_ideographic(key)
    }
    units = {key: UNIT for key in words.lookup("units") if len(key) > 1 or key == "h" or _is_ideographic(key)}
    others = {
        key: concept
        for section, concept in (("masses", "measure"), ("measures", "measure"), ("currencies", "money"))
        for key in words.lookup(section)
        if len(key) > 1
    }
    own = {words.key(word): name for name, listed in words.synonyms("concepts").items() for word in listed}
    return others | columns | units | own


def _is_ideographic(text: str) -> bool:
    """Chinese, Japanese and Korean, whose words are short and stand without spaces."""
    return not text.isascii() and any(unicodedata.east_asian_width(sign) == "W" for sign in text)


def words_in(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKC", text[:200].replace("_x000D_", " "))
    return _WORDS.findall(_HUMPS.sub(" ", plain))


@lru_cache(maxsize=20_000)
def concepts_in(text: str) -> frozenset[str]:
    """Without the words that say nothing, such as "of" or "standard"."""
    return frozenset(_concepts(words_in(text))) - {"filler"}


def _concepts(parts: Sequence[str]) -> Iterator[str]:
    lexicon, first = _lexicon(), 0
    while first < len(parts):
        word, length = parts[first], 1
        if word.isdigit():
            yield NUMBER
        elif word in _SIGNS:
            yield _SIGNS[word]
        elif length := _longest_phrase(parts[first : first + LONGEST_PHRASE]):
            yield lexicon[words.key("".join(parts[first : first + length]))]
        else:
            yield from _of_compound(word)
        first += max(1, length)


def _longest_phrase(parts: Sequence[str]) -> int:
    """How many of these words, from the first, make one entry of the lexicon."""
    for length in range(len(parts), 0, -1):
        if parts[length - 1].isalpha() and words.key("".join(parts[:length])) in _lexicon():
            return length
    return 0


def _of_compound(word: str) -> list[str]:
    """`Maschinennummer`, `DUEDATE` and `物料编号` are known words run together."""
    key = words.key(word)
    if _is_ideographic(word):
        return list(_of_ideographs(key))
    if found := _split(key):
        return found
    # The last part of a compound says what it is: a Lackierzeit is a time.
    for cut in range(3, len(key) - SHORTEST_PART + 1):
        if _lexicon().get(key[cut:]) in ("Time", "money", "id", "date", "Machine"):
            return [UNKNOWN, _lexicon()[key[cut:]]]
    return [UNKNOWN]


@lru_cache(maxsize=20_000)
def _split(key: str) -> list[str] | None:
    lexicon = _lexicon()
    if key in lexicon:
        return [lexicon[key]] if len(key) > 2 or lexicon[key] in ("id", "date") else None
    if key.endswith("s") and len(key) > SHORTEST_PART and key[:-1] in lexicon:
        return [lexicon[key[:-1]]]
    for cut in range(min(len(key), 30) - 2, 2, -1):
        concept = lexicon.get(key[:cut])
        if not concept or (cut < SHORTEST_PART and concept in ("filler", UNIT, "measure", "money")):
            continue
        rest = key[cut:]
        # German joins words with an s or an n.
        found = _split(rest) or (rest[0] in "sn" and len(rest) > SHORTEST_PART and _split(rest[1:]))
        if found:
            return [concept, *found]
    return None


def _of_ideographs(key: str) -> Iterator[str]:
    lexicon, first = _lexicon(), 0
    while first < len(key):
        # A Korean syllable is up to three signs in a key.
        ends = range(min(len(key), first + 12), first, -1)
        end = next((end for end in ends if key[first:end] in lexicon), None)
        yield lexicon[key[first:end]] if end else UNKNOWN
        first = end or first + 1
