"""Nets the sheets that have both materials and progress. Each needs the other, so their book is built more than once."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from xlsched.model.materials import Past
from xlsched.model.outcome import Book, Sheet
from xlsched.model.replanning.previous import PreviousPlan
from xlsched.replanning.stock import former_orders, past_of


def netted(
    book: Book, previous_for: Callable[[Sheet], PreviousPlan | None], *, has_time_passed: bool = True
) -> Book:
    """A sheet with errors stays as it is."""
    assert book.again
    # Whatever there is to say of a previous plan is said when the book is solved.
    previous = {
        sheet.name: previous_for(replace(sheet, messages=[])) for sheet in book.sheets if sheet.materials
    }
    unknown = {name: Past(is_known=False, new_orders=former_orders(own)) for name, own in previous.items()}
    scenarios = {scenario for scenario, _ in _versions(book)}
    has_new_orders = any(past.new_orders for past in unknown.values())
    surveyed = book.again(dict.fromkeys(scenarios, unknown)) if has_new_orders else book
    pasts = {scenario: dict(unknown) for scenario in scenarios}
    for scenario, sheet in _versions(surveyed):
        if sheet.materials and sheet.problem and sheet.agenda:
            agenda = sheet.agenda if has_time_passed else replace(sheet.agenda, is_as_planned=False)
            pasts[scenario][sheet.name] = past_of(replace(sheet, agenda=agenda), previous.get(sheet.name))
    whole = book.again(pasts)
    # The caller may have added messages of its own.
    whole.messages = list(dict.fromkeys([*whole.messages, *book.messages]))
    whole.again = None
    return whole


def _versions(book: Book) -> Iterator[tuple[str | None, Sheet]]:
    for sheet in book.sheets:
        yield None, sheet
        yield from sheet.scenarios.items()
