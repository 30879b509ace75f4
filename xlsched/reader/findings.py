"""The reader's messages. A question is an error that can be answered on the Columns sheet."""

from dataclasses import replace
from typing import Protocol

from xlsched.model.messages import IN_COLUMNS, Level, Message
from xlsched.model.outcome import Cell

__all__ = ["IN_COLUMNS", "Place", "error", "no_jobs", "note", "question", "warning"]

Place = Cell | str | None
"""A cell, or the name of a whole sheet."""


class Subject(Protocol):
    """A column or a table."""

    @property
    def address(self) -> Cell: ...


def message(level: Level, text: str, remedy: str = "", place: Place = None) -> Message:
    if isinstance(place, Cell):
        return Message(level, text, remedy, place.sheet, place.ref)
    return Message(level, text, remedy, place)


def error(text: str, remedy: str = "", place: Place = None) -> Message:
    return message("error", text, remedy, place)


def question(text: str, remedy: str, *about: Subject, place: Place = None) -> Message:
    """It stands at the first thing that it is about, unless it has a `place`."""
    addresses = tuple(each.address for each in about)
    if place is None and addresses:
        place = Cell(addresses[0].sheet, addresses[0].ref.removesuffix(":"))
    return replace(error(text, remedy, place), about=addresses)


def warning(text: str, remedy: str = "", place: Place = None) -> Message:
    return message("warning", text, remedy, place)


def note(text: str, remedy: str = "", place: Place = None) -> Message:
    return message("note", text, remedy, place)


def no_jobs(place: Place, *, has_rows: bool = False) -> Message:
    text = "All of its jobs are done, on hold or cancelled." if has_rows else "The table has no jobs."
    return error(text, "Enter one row for each job to plan.", place)
