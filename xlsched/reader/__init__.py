"""File → cells → tables → problems."""

from collections.abc import Sequence

from xlsched.model.messages import Message, XlschedError, listing, quoted
from xlsched.model.outcome import Book, Options, Sheet
from xlsched.reader import side_sheets
from xlsched.reader.files import open_grids
from xlsched.reader.grid import Grid, is_gap
from xlsched.reader.layouts import job_sheets
from xlsched.reader.sheets import read_sheet
from xlsched.reader.stored import stored_options
from xlsched.reader.values import machines_in
from xlsched.schema.side_sheets import SIDE_SHEETS

MOST_MESSAGES = 200
"""Of one sheet. A column in the wrong format would otherwise bury everything else."""


def read_book(data: bytes, name: str, options: Options) -> Book:
    """The options must be checked already."""
    grids, messages = open_grids(data, name)
    if stored_options(data) is not None:
        raise XlschedError(
            "This is a result, not a book of jobs.",
            "Solve the book that it came from, or use xlsched check BOOK RESULT.",
        )
    book = read_grids(grids, name, options)
    for message in messages:
        (book.sheets[0].messages if book.sheets else book.messages).append(message)
    return book


def read_grids(grids: Sequence[Grid], name: str, options: Options) -> Book:
    book = Book(name)
    sides, rest = side_sheets.find(grids)
    visible = [grid for grid in rest if not grid.is_hidden] or rest
    found, used = job_sheets(visible, options, "Routings" in sides)
    for sheet, frame in found:
        if frame:
            read_sheet(sheet, frame, sides, options)
        else:
            sheet.say(
                "error",
                "No table of jobs was found.",
                "Give it a header row with names such as Job and Time, or use --column.",
            )
        _shorten(sheet)
        book.sheets.append(sheet)
    book.skipped = [
        grid.name + " (hidden)" * grid.is_hidden for grid in rest if grid.name not in used and any(grid.rows)
    ]
    if book.skipped:
        book.messages.append(
            Message(
                "note", f"Skipped, as hidden or without a table of jobs: {listing(book.skipped, most=50)}."
            )
        )
    for grid in rest if book.sheets else ():
        if grid.name not in used and (meant := side_sheets.would_be(grid)):
            remedy = (
                f"To use it, put its rows on a sheet named {meant}."
                if meant in SIDE_SHEETS
                else "To use it, put its values on the sheet of the jobs."
            )
            book.sheets[0].messages.append(
                Message("warning", f"The sheet {grid.name} is not used.", remedy, grid.name)
            )
    if not book.sheets:
        remedy = "A table needs a header row with names such as Job and Time. xlsched new writes a template."
        book.messages.append(
            Message("error", "There is nothing to solve: no sheet has a table of jobs.", remedy)
        )
    _check_sides(book, sides)
    return book


def _shorten(sheet: Sheet) -> None:
    messages = sorted(dict.fromkeys(sheet.messages), key=lambda message: message.level != "error")
    if len(messages) > MOST_MESSAGES:
        # The first of each column, so that every kind of mistake is still seen.
        seen: dict[tuple[str | None, str], int] = {}
        kept = []
        for message in messages:
            column = (message.sheet, (message.cell or "").rstrip("0123456789"))
            seen[column] = seen.get(column, 0) + 1
            kept += [message] if seen[column] <= MOST_MESSAGES // 2 else []
        more = len(messages) - len(kept)
        messages = kept + [
            Message(messages[0].level, f"{more:,} more messages like these are not listed.", sheet=sheet.name)
        ] * bool(more)
    sheet.messages = messages


def _check_sides(book: Book, sides: dict[str, side_sheets.Side]) -> None:
    """A side sheet serves all job shops, so only the book can tell that a row serves none."""
    shops = [sheet for sheet in book.sheets if sheet.kind == "job shop"]
    machines = {name.casefold() for sheet in shops if sheet.problem for name in sheet.problem.machine_names}
    for name in [name for name in ("Setups", "Downtime") if name in sides and book.sheets]:
        strip, messages = sides[name].strips.get("Machine"), (shops or book.sheets)[0].messages
        if not shops:
            messages.append(
                Message(
                    "warning",
                    f"The {name} sheet is not used: it applies to job shops only.",
                    sheet=sides[name].grid.name,
                )
            )
        elif strip and all(sheet.problem for sheet in shops):
            parts = (
                (row, part)
                for row, value in enumerate(strip.values)
                if not is_gap(value)
                for part in machines_in(value)
            )
            for machine, row in {part: row for row, part in parts if part.casefold() not in machines}.items():
                text = f"No job uses the machine {quoted(machine)}, so this row has no effect."
                messages.append(Message("warning", text, "Check its spelling.", *strip.cell(row)))
