"""What xlsched has to tell the user about a book."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

Level = Literal["error", "warning", "note"]

IN_COLUMNS = "on the result's Columns sheet"


@dataclass(frozen=True)
class Message:
    level: Level
    text: str
    remedy: str = ""
    sheet: str | None = None
    cell: str | None = None
    about: tuple[tuple[str, str], ...] = field(default=(), repr=False, compare=False)
    """Of a question: the sheet and the head of each column that it asks about. A table's is its corner and a colon."""

    @property
    def advice(self) -> str:
        return f"{self.text} {self.remedy}".strip()

    @property
    def column(self) -> tuple[str | None, str]:
        """Its sheet, and the letters of its cell."""
        return self.sheet, (self.cell or "").rstrip("0123456789")

    def __str__(self) -> str:
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.advice}" if place else self.advice


class XlschedError(Exception):
    """A book cannot be read or written, or an option is wrong. `messages` has each mistake on its own."""

    def __init__(self, text: str, remedy: str = "", messages: Iterable[Message] = ()) -> None:
        super().__init__(text, remedy)
        self.message = Message("error", text, remedy)
        self.messages = tuple(messages) or (self.message,)

    def __str__(self) -> str:
        return self.message.advice


def listing(words: Iterable[object], last: str = "and", most: int = 12) -> str:
    """`A, B and C`, cut short with a count when there are many."""
    items = [str(word) for word in words]
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def quoted(value: object) -> str:
    """A cell's value for a sentence."""
    text = " ".join(str(int(value) if isinstance(value, float) and value.is_integer() else value).split())
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'


def counted(count: int, noun: str) -> str:
    ending = "" if count == 1 else "es" if noun.endswith("ch") else "s"
    return f"{count:,} {noun}{ending}"
