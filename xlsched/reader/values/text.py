"""Cells as text: blanks, names, and lists of machines."""

import re
from datetime import datetime
from typing import NamedTuple
from unicodedata import normalize

from xlsched.reader.values.formats import Formatted

_NOTHING = " \t\r\n\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u202a\u202b\u202c\ufeff"
_BRACKETED = re.compile(r"""\s*[\[{]([\w\s,;|.'"-]+)[\]}]\s*""")


class Broken(NamedTuple):
    """A cell that holds no value: an error such as #N/A, or a formula that was never calculated."""

    error: str | None

    def __str__(self) -> str:
        return self.error or "(not calculated)"


def is_blank(value: object) -> bool:
    return value == "" or (type(value) is str and not value.strip(_NOTHING))


def is_gap(value: object) -> bool:
    """A blank, or a lone dash."""
    return type(value) is str and value.strip(_NOTHING) in ("", "-", "–", "—")


def tidy(text: str) -> str:
    """Without the spaces and invisible marks around it, and with plain single spaces inside."""
    return " ".join(normalize("NFC", text).replace("_x000D_", "").strip(_NOTHING).split())


def name_of(value: object) -> str:
    """A cell as a name, as it is shown: 12, not 12.0; and 00012 under the format 00000."""
    if isinstance(value, float):
        if not value.is_integer():
            return f"{value:.15g}"
        return (isinstance(value, Formatted) and value.section.spelled(int(value))) or str(int(value))
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    return str(value).upper() if isinstance(value, bool) else str(value)


def key_of(value: object) -> str:
    """A name for matching it in another table, which may differ in case or have lost its leading zeros."""
    name = tidy(name_of(value)).casefold()
    return (name.lstrip("0") or "0") if name.isdigit() else name


def machines_in(value: object) -> list[str]:
    """Alternatives are written `Mill A | Mill B`, or as a program prints a list: `[1 3]`, `['M1', 'M3']`."""
    text = name_of(value)
    if not (listed := _BRACKETED.fullmatch(text)):
        return [tidy(name) for name in text.split("|")]
    names = re.split(r"[,;|]", listed[1])
    # Spaces separate numbers and codes, but `[Mill 2]` is one name.
    if len(names) == 1 and all(re.search(r"\d", word) for word in listed[1].split()):
        names = listed[1].split() or names
    return [tidy(name).strip("'\"") for name in names]
