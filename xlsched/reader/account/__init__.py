"""Every filled row, column and sheet of a book: it is used, harmless, or a question."""

from collections import Counter
from collections.abc import Mapping, Sequence

from xlsched.model.messages import Message
from xlsched.model.outcome import Book, Cell, Options, OwnColumn, Sheet
from xlsched.reader.account.columns import unused_columns
from xlsched.reader.account.overview import headers_in_question, meanings_in, overview
from xlsched.reader.account.plan import Plan, in_one_line
from xlsched.reader.account.privacy import Screen, is_money
from xlsched.reader.account.settings import idle_options, unused_settings
from xlsched.reader.account.sheets import unused_sheets
from xlsched.reader.account.stale import stale_formulas
from xlsched.reader.account.tally import tally_of
from xlsched.reader.build.problem import Built
from xlsched.reader.findings import note
from xlsched.reader.mapping import BookMap, ProblemMap
from xlsched.reader.tables.table import Column

MOST_MESSAGES = 200
"""Of one sheet. A column in the wrong format would otherwise bury everything else."""


def accounted(name: str, mapping: BookMap, built: Sequence[Built], options: Options) -> Book:
    book = Book(name, [each.sheet for each in built], messages=list(mapping.messages))
    meanings = meanings_in(mapping)
    hidden_and_idle = [_hidden_and_idle(each) for each in built]
    for column in (column for columns in hidden_and_idle for column in columns.values()):
        meanings.pop(column.head, None)
    screen = Screen(
        mapping.tables, {page.name: page.grid for page in mapping.pages}, meanings, mapping.used_sheets
    )
    plans = [Plan(problem, each, options) for problem, each in zip(mapping.problems, built)]
    _tell_unused(book, mapping, plans, meanings, screen)
    if book.sheets:
        book.sheets[0].messages += idle_options(mapping, options)
    broken = list(
        screen.broken_promises(
            are_shops=all(sheet.kind == "job shop" and not sheet.materials for sheet in book.sheets)
        )
    )
    copied: set[Cell] = set()
    for problem, each, idle in zip(mapping.problems, built, hidden_and_idle):
        sheet = each.sheet
        copied |= _carry(problem, each, screen)
        sheet.private = {*screen.private_meanings, *idle}
        sheet.messages += [*broken, *stale_formulas(problem, mapping.pages)]
        sheet.messages = list(screen.screened(_shortened(sheet)))
        if sheet.has_errors:
            sheet.problem = None
        sheet.tally = tally_of(problem, each)
    messages = [*book.messages, *(message for sheet in book.sheets for message in sheet.messages)]
    book.columns = overview(mapping, meanings, screen, copied, messages)
    book.to_ignore = headers_in_question(mapping, meanings, messages)
    book.for_terminal += screen.for_terminal
    return book


def _hidden_and_idle(built: Built) -> dict[str, Column]:
    columns = built.jobs.columns if built.jobs else {}
    return {name: own for name, own in columns.items() if own.is_hidden and name in built.sheet.idle}


def _tell_unused(
    book: Book, mapping: BookMap, plans: Sequence[Plan], meanings: Mapping[Cell, str], screen: Screen
) -> None:
    """What no problem of the book uses. A question about a whole sheet stops them all."""
    read = [plan for plan in plans if plan.built.jobs]
    of_book = list(unused_sheets(mapping, read))
    withheld = [each for each in of_book if screen.hides(each.place)]
    for plan in read:
        own = [*unused_columns(plan, meanings), *unused_settings(plan, mapping)]
        shown = [each for each in own if not screen.hides(each.place)]
        withheld += [each for each in own if each not in shown]
        sheet = plan.built.sheet
        sheet.messages += [each.question for each in (*own, *of_book) if each.question]
        sheet.ignored = [
            each.name for each in (*own, *of_book) if each.is_ignored and not screen.hides(each.place)
        ]
        if shown:
            sheet.unused = in_one_line(shown)
            sheet.say("note", f"Not used: {sheet.unused}.")
    if shown := [each for each in of_book if each not in withheld]:
        book.messages.append(note(f"Skipped, and not used: {in_one_line(shown)}."))
    if withheld:
        book.for_terminal.append(note(f"Not used, and left out of the result: {in_one_line(withheld)}."))


def _carry(problem: ProblemMap, built: Built, screen: Screen) -> set[Cell]:
    """Gives the sheet the user's own columns, and returns their heads."""
    lists = [
        own
        for own in problem.tables
        if own is problem.work
        or own.role == "Demand"
        or (own.keys and own.keys[0].name == "Job")
        or own.is_by_position
    ]
    of_orders = {column.head for own in lists for column in own.table.columns}
    copied = set()
    for column, values in built.carried:
        if screen.may_copy(column, is_of_orders=column.head in of_orders):
            built.sheet.own_columns.append(
                OwnColumn(column.header or f"From {column.place}", values, is_money(column))
            )
            copied.add(column.head)
    return copied


def _shortened(sheet: Sheet) -> list[Message]:
    """Errors first. Of a flood, the first of each column stay, so that every kind of mistake is still seen."""
    messages = sorted(dict.fromkeys(sheet.messages), key=lambda message: message.level != "error")
    if len(messages) <= MOST_MESSAGES:
        return messages
    seen, kept = Counter[tuple[str | None, str]](), []
    for message in messages:
        seen[message.column] += 1
        if seen[message.column] <= MOST_MESSAGES // 2:
            kept.append(message)
    if more := len(messages) - len(kept):
        kept.append(
            Message(messages[0].level, f"{more:,} more messages like these are not listed.", sheet=sheet.name)
        )
    return kept
