"""The index of a drop folder: one row for each book and problem."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import NamedTuple
from urllib.parse import quote

from xlsched.model.messages import Message, counted
from xlsched.model.numbers import Value, plain
from xlsched.model.outcome import Book, Outcome
from xlsched.writer.formats import Column
from xlsched.writer.page import Document
from xlsched.writer.style import LINE, LINK
from xlsched.writer.verdict import shown_gap
from xlsched.writer.wording import figure, score_text

MOST_LINKS = 65_000


class Line(NamedTuple):
    sheet: str | None
    problem: str | None
    status: str
    objective: float | str | None
    gap: float | None
    seconds: float | None
    solved_at: str
    trouble: str | None

    def __str__(self) -> str:
        value = figure(self.objective) if isinstance(self.objective, int | float) else self.objective
        return " ".join(filter(None, (self.sheet, self.status, value, self.trouble and f"({self.trouble})")))


def lines_of(book: Book, outcomes: Sequence[Outcome]) -> list[Line]:
    now, lines = datetime.now().isoformat(timespec="seconds"), []
    for each in outcomes:
        sheet, solution, score = each.sheet, each.solution, each.solution.objective
        objective = (
            None if score is None else plain(score) if isinstance(score, Value) else score_text(sheet, score)
        )
        seconds, trouble = round(each.seconds, 2), _trouble(each.messages)
        lines.append(
            Line(
                sheet.name,
                sheet.kind,
                solution.status,
                objective,
                shown_gap(solution),
                seconds,
                now,
                trouble,
            )
        )
    return lines or [Line(None, None, "error", None, None, None, now, _trouble(book.messages))]


def _trouble(messages: Sequence[Message]) -> str | None:
    """The first error; else the first warning, which nobody would see without opening the result."""
    errors, warnings = ([each for each in messages if each.level == level] for level in ("error", "warning"))
    if errors or not warnings:
        return str(errors[0]) if errors else None
    return f"{counted(len(warnings), 'warning')}: {warnings[0]}"


def index_workbook(books: Mapping[str, Sequence[Line]], results: Mapping[str, str]) -> bytes:
    """Both are by the book's name."""
    document = Document("Results")
    page = document.page("Index")
    names, lines = (
        [name for name, own in books.items() for _ in own],
        [line for own in books.values() for line in own],
    )
    page.listing(
        [
            Column("Book", names),
            Column("Sheet", [line.sheet for line in lines]),
            Column("Problem", [line.problem for line in lines]),
            Column("Status", [line.status for line in lines]),
            Column("Objective", [line.objective for line in lines], "General"),
            Column("Gap", [line.gap for line in lines], "0.00%"),
            Column("Seconds", [line.seconds for line in lines], "0.00"),
            Column("Solved at", [datetime.fromisoformat(line.solved_at) for line in lines]),
            Column("Result", [results[name] for name in names]),
            Column("Trouble", [line.trouble for line in lines]),
        ]
    )
    style = page.style(**LINK, bottom=1, bottom_color=LINE, indent=1)
    for row, name in enumerate(map(results.__getitem__, names[:MOST_LINKS]), 1):
        page.sheet.write_url(
            row,
            8,
            f"external:{quote(name, errors='replace') if set(name) & set('#%:') or not name.isprintable() else name}",
            style,
            "link",
        )
        page.put(row, 8, name, style)
    return document.finished()
