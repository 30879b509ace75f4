"""A reading → exact tables, and the problems that the schema builds from them."""

from collections import Counter
from collections.abc import Iterator, Sequence

from xlsched.model.messages import Message, listing, quoted
from xlsched.model.outcome import Book, Cell, Options, OwnColumn, Sheet
from xlsched.reader.cells.text import is_blank, is_gap, machines_in
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.detect.table import Column
from xlsched.reader.findings import Unused, note, warning
from xlsched.reader.link.reading import BookReading, ProblemReading
from xlsched.reader.parse.overview import meanings_in, overview
from xlsched.reader.parse.problem import Parsed, parse_problem
from xlsched.reader.parse.stale import stale_formulas
from xlsched.reader.privacy import Screen, is_money
from xlsched.schema import KINDS

MOST_MESSAGES = 200
"""Of one sheet. A column in the wrong format would otherwise bury everything else."""
MOST_NAMED = 100


def parse(name: str, reading: BookReading, options: Options) -> Book:
    parsed = [parse_problem(problem, options) for problem in reading.problems]
    meanings = meanings_in(reading, parsed)
    hidden_and_idle = [_hidden_and_idle(each) for each in parsed]
    for columns in hidden_and_idle:
        for column in columns.values():
            meanings.pop(column.head, None)
    screen = Screen(
        reading.tables, {page.name: page.grid for page in reading.pages}, meanings, reading.used_sheets
    )
    book = Book(name, [each.sheet for each in parsed], messages=list(reading.messages))
    _tell_unused(book, reading, parsed, screen)
    if parsed:
        parsed[0].sheet.messages += [
            *_rows_without_effect(reading, parsed),
            *_idle_options(book.sheets, options),
        ]
    broken = list(screen.broken_promises(are_shops=all(sheet.kind == "job shop" for sheet in book.sheets)))
    copied: set[Cell] = set()
    for problem, each, idle in zip(reading.problems, parsed, hidden_and_idle):
        sheet = each.sheet
        copied |= _carry(problem, each, screen)
        sheet.private = {*screen.private_meanings, *idle}
        sheet.messages += [*broken, *stale_formulas(problem, each, reading.pages)]
        sheet.messages = list(screen.screened(_shortened(sheet)))
        if sheet.has_errors:
            sheet.problem = None
    messages = [*book.messages, *(message for sheet in book.sheets for message in sheet.messages)]
    book.columns = list(overview(reading, meanings, screen, copied, messages))
    book.for_terminal = screen.for_terminal
    if screen.withheld:
        book.for_terminal.append(
            note(f"Not used, and left out of the result: {_in_one_line(screen.withheld)}.")
        )
    return book


def _hidden_and_idle(parsed: Parsed) -> dict[str, Column]:
    return {name: own for name, own in parsed.jobs.items() if own.is_hidden and name in parsed.sheet.idle}


def _tell_unused(book: Book, reading: BookReading, parsed: Sequence[Parsed], screen: Screen) -> None:
    of_book = list(screen.told([*reading.unused, *_idle_sides(reading, parsed)]))
    warned = [each for each in of_book if each.warning]
    for each in parsed:
        sheet, own = each.sheet, list(screen.told(each.unused))
        sheet.messages += [unused.warning for unused in own if unused.warning]
        sheet.ignored += [unused.name for unused in (*own, *warned[:MOST_NAMED]) if unused.warning]
        if own:
            sheet.unused = _in_one_line(own)
            sheet.say("note", f"Not used: {sheet.unused}.")
    if of_book:
        book.messages.append(note(f"Skipped, and not used: {_in_one_line(of_book)}."))
    if parsed:
        parsed[0].sheet.messages += [each.warning for each in warned if each.warning]


def _carry(problem: ProblemReading, parsed: Parsed, screen: Screen) -> set[Cell]:
    """Gives the sheet the user's own columns, and returns their heads."""
    of_orders = {
        column.head
        for candidate, role, _ in problem.sources
        if role in ("Jobs", "Times", "Machine order")
        or (role == "Details" and "Job" in candidate.parts.values())
        for column in candidate.table.columns
    }
    copied = set()
    for column, values in parsed.carried:
        if screen.may_copy(column, is_of_orders=column.head in of_orders):
            header = column.header or f"From {column.place}"
            parsed.sheet.own_columns.append(OwnColumn(header, values, is_money(column)))
            copied.add(column.head)
    return copied


def _in_one_line(unused: Sequence[Unused]) -> str:
    """As "the columns Customer and Notes; the sheet Budget"."""
    phrases = []
    for sort in dict.fromkeys(each.sort for each in unused):
        names = list(dict.fromkeys(each.name for each in unused if each.sort == sort))
        phrases.append(f"the {sort}{'s' if len(names) > 1 else ''} {listing(names, most=MOST_NAMED)}")
    return "; ".join(phrases)


def _sides(reading: BookReading) -> dict[str, Candidate]:
    """By table."""
    return {side.table.name: side for problem in reading.problems for side in problem.sides.values()}


def _idle_sides(reading: BookReading, parsed: Sequence[Parsed]) -> Iterator[Unused]:
    """A side table serves all problems, so only the book can tell that it serves none."""
    told = {side.table.name for each in parsed for side in each.sides.values()}
    told |= {unused.name for each in parsed for unused in each.unused}
    for name, side in _sides(reading).items():
        if name in told or any(each.sheet.kind is None for each in parsed):
            continue
        users = (
            "job shops, and to batch sheets without a Capacity," if side.role == "Resources" else "job shops"
        )
        if side.role in ("Setups", "Downtime", "Resources"):
            yield Unused(
                "sheet",
                name,
                warning(f"The {name} sheet is not used: it applies to {users} only.", "", side.table.sheet),
            )
        elif side.role == "Calendar":
            yield Unused("sheet", f"{name} (ovens run round the clock)")
        else:
            yield Unused("sheet", name)


def _rows_without_effect(reading: BookReading, parsed: Sequence[Parsed]) -> Iterator[Message]:
    shops = [each.sheet.problem for each in parsed if each.sheet.kind == "job shop"]
    machines = set[str]().union(*(each.resource_names for each in parsed))
    for side in _sides(reading).values() if shops and all(shops) else ():
        if side.role in ("Setups", "Downtime") and (column := side.filled("Machine")):
            named = (
                (name, row)
                for row, value in enumerate(column.values)
                if not is_gap(value)
                for name in machines_in(value)
            )
            for machine, row in {name: row for name, row in named if name.casefold() not in machines}.items():
                text = f"No job uses the machine {quoted(machine)}, so this row has no effect."
                yield warning(text, "Check its spelling.", column.cell(row))


def _idle_options(sheets: Sequence[Sheet], options: Options) -> Iterator[Message]:
    """An option may be meant for one sheet of several, so only the book can tell that it serves none."""
    if any(sheet.kind is None for sheet in sheets):
        return
    kinds = list(dict.fromkeys(str(sheet.kind) for sheet in sheets))
    known = {"Problem", *(setting.name for kind in kinds for setting in KINDS[kind].settings)}
    for name, value in options.settings.items():
        if name not in known and not is_blank(value):
            text = f"The option {name} is not used: a {listing(kinds, 'or')} sheet has no such setting."
            yield warning(text, "Leave it out, or choose another Problem.", sheets[0].name)


def _shortened(sheet: Sheet) -> list[Message]:
    """Errors first. Of a flood, the first of each column stay, so that every kind of mistake is still seen."""
    messages = sorted(dict.fromkeys(sheet.messages), key=lambda message: message.level != "error")
    if len(messages) <= MOST_MESSAGES:
        return messages
    seen, kept = Counter[tuple[str | None, str]](), []
    for message in messages:
        column = (message.sheet, (message.cell or "").rstrip("0123456789"))
        seen[column] += 1
        if seen[column] <= MOST_MESSAGES // 2:
            kept.append(message)
    if more := len(messages) - len(kept):
        kept.append(
            Message(messages[0].level, f"{more:,} more messages like these are not listed.", sheet=sheet.name)
        )
    return kept
