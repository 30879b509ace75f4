"""Working hours late in one scenario cannot be set against elapsed hours late in another, so all count alike."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from xlsched.model.messages import listing, quoted
from xlsched.model.outcome import Book, Sheet
from xlsched.reader.mapping import BookMap


def causes_of_elapsed_time(book: Book) -> dict[str, list[str]]:
    """By problem that is to be read again on elapsed time: the scenarios that need it, where the base does not."""
    causes: dict[str, list[str]] = {}
    for sheet in book.sheets:
        unlike = _unlike_scenarios(sheet)
        if unlike and not _counts_working_time(sheet):
            causes[sheet.name] = []
        # A scenario must not move the base's limits.
        elif unlike and not sheet.plain_moments:
            causes[sheet.name] = unlike
    return causes


def on_elapsed_time(reading: BookMap, names: Collection[str]) -> BookMap:
    problems = [replace(each, shares_elapsed_time=each.name in names) for each in reading.problems]
    return reading._replace(problems=problems)


def tell(book: Book, causes: Mapping[str, Sequence[str]]) -> None:
    """Says why a base counts elapsed time, and refuses the scenarios that still count unlike theirs."""
    for sheet in book.sheets:
        if names := causes.get(sheet.name):
            text = f"What if {listing(map(quoted, names))} needs elapsed time, so the base counts that too."
            sheet.say("note", text, "Without those rows, lateness counts working time.")
        for name in _unlike_scenarios(sheet):
            _refuse(sheet.scenarios[name], sheet)


def _refuse(scenario: Sheet, base: Sheet) -> None:
    text = (
        f"It needs elapsed time, but the base gives {listing(base.plain_moments)} in working time, "
        "so the two cannot be compared."
    )
    cell = next(iter(base.plain_moments.values()), None)
    scenario.say("error", text, "Enter dates, and for Frozen for whole days.", cell)
    scenario.problem = None


def _unlike_scenarios(sheet: Sheet) -> list[str]:
    if not (sheet.problem and sheet.clock):
        return []
    scenarios = ((name, own) for name, own in sheet.scenarios.items() if own.problem and own.clock)
    return [name for name, own in scenarios if _counts_working_time(own) != _counts_working_time(sheet)]


def _counts_working_time(sheet: Sheet) -> bool:
    return bool(sheet.clock and sheet.clock.hours)
