"""What a step of the reader passes on beside its result: messages, and what it left unused."""

from typing import Literal, NamedTuple

from xlsched.model.messages import Level, Message
from xlsched.model.outcome import Cell

Place = Cell | str | None
"""A cell, or the name of a whole sheet."""

IN_COLUMNS = "on the result's Columns sheet"


class Unused(NamedTuple):
    """Something filled in that does not shape the plan. It has a `warning` if it looks like a limit."""

    sort: Literal["sheet", "table", "column", "setting", "title"]
    name: str
    warning: Message | None = None
    place: Place = None
    """Where it stands, if it may be hidden."""


def message(level: Level, text: str, remedy: str = "", place: Place = None) -> Message:
    if isinstance(place, Cell):
        return Message(level, text, remedy, place.sheet, place.ref)
    return Message(level, text, remedy, place)


def error(text: str, remedy: str = "", place: Place = None) -> Message:
    return message("error", text, remedy, place)


def warning(text: str, remedy: str = "", place: Place = None) -> Message:
    return message("warning", text, remedy, place)


def note(text: str, remedy: str = "", place: Place = None) -> Message:
    return message("note", text, remedy, place)
