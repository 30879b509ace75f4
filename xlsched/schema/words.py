"""Compares names as people write them, and looks them up in the vocabulary."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache, lru_cache
from importlib.resources import files

_SAME_LETTERS = str.maketrans(
    {"ł": "l", "ı": "i", "ي": "ی", "ى": "ی", "ك": "ک", "ة": "ه", "∑": "σ", "ـ": None}
)


@lru_cache(maxsize=20_000)
def key(text: str) -> str:
    """Letters and digits only, without case and accents."""
    plain = unicodedata.normalize("NFKD", text.replace("_x000D_", "")).casefold().translate(_SAME_LETTERS)
    return "".join(filter(str.isalnum, plain))


@cache
def _vocabulary() -> dict[str, dict[str, list[str]]]:
    texts = (
        files(__package__).joinpath(name).read_text(encoding="utf-8")
        for name in ("vocabulary.toml", "concepts.toml")
    )
    return {section: words for text in texts for section, words in tomllib.loads(text).items()}


def synonyms(section: str) -> dict[str, list[str]]:
    return _vocabulary()[section]


@cache
def lookup(section: str, names: tuple[str, ...] | None = None) -> dict[str, str]:
    """From each key to the name that it stands for, in the vocabulary's order."""
    words = synonyms(section)
    chosen = tuple(words) if names is None else names
    table = {key(name): name for name in chosen}
    for name in chosen:
        for word in words.get(name, ()):
            table.setdefault(key(word), name)
    return table


def meaning(section: str, text: object, names: tuple[str, ...] | None = None) -> str | None:
    return lookup(section, names).get(key(text)) if isinstance(text, str) and len(text) < 100 else None


def nearest(text: str, names: Iterable[str], cutoff: float = 0.8) -> str | None:
    """The name that this text may be a slip for."""
    by_key = {key(name): name for name in names}
    close = get_close_matches(key(text[:100]), by_key, 1, cutoff)
    return by_key[close[0]] if close and not _are_opposed(key(text[:100]), close[0]) else None


def slip_for(name: str, names: Iterable[str]) -> str | None:
    """The same for the name of a machine or a person. Lathe 11 is no slip for Lathe 1, nor is Mill B for Mill A."""

    def marks(text: str) -> list[str]:
        return [word.lstrip("0") for word in re.findall(r"\d+|\b[^\W\d]\b", text.casefold())]

    alike = [each for each in names if marks(each) == marks(name)]
    swapped = (
        each for each in alike if sorted(key(each)) == sorted(key(name)) and key(each)[:1] == key(name)[:1]
    )
    return next(swapped, None) or nearest(name, (each for each in alike if len(key(each)) > 3), 0.82)


def _are_opposed(first: str, second: str) -> bool:
    """Earliness is spelt much like tardiness, and disallowed like allowed, but neither is a slip for the other."""
    for word, others in synonyms("opposites").items():
        for ours, theirs in ((first, second), (second, first)):
            if word in ours and word not in theirs and any(other in theirs for other in others):
                return True
    longer, shorter = sorted((first, second), key=len, reverse=True)
    return longer.removesuffix(shorter) in ("un", "dis", "non", "not", "no")
