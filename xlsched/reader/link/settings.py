"""Gathers a problem's settings: from its own sheets, and from a sheet of settings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlsched.reader.detect.settings import set_twice
from xlsched.reader.detect.table import Entry, Page, Preamble
from xlsched.reader.link.reading import ProblemReading
from xlsched.schema import words

OWN_ROLES = ("Jobs", "Times", "Machine order", "Details")
"""Settings above any other table are that table's."""


def is_settings_sheet(page: Page) -> bool:
    has_settings = any(preamble.settings for preamble in page.preambles)
    return (
        has_settings
        and not page.is_ignored
        and bool(words.meaning("hinted_sheets", page.name, ("Settings",)))
    )


def with_settings(
    problem: ProblemReading, pages: Mapping[str, Page], shared: Sequence[Page]
) -> ProblemReading:
    """The problem's own sheets must agree with each other. They beat a sheet of settings."""
    sheets = dict.fromkeys(
        [problem.name, *(each.candidate.table.sheet for each in problem.sources if each.role in OWN_ROLES)]
    )
    theirs = [side.table.preamble for side in problem.sides.values() if side.table.number != 1]
    settings: dict[str, Entry] = {}
    of_book: dict[str, Entry] = {}
    messages, unused = list(problem.messages), list(problem.unused)
    for preamble in (each for name in sheets for each in pages[name].preambles):
        for name, entry in _for_jobs(preamble, theirs).items():
            if settings.setdefault(name, entry).value != entry.value:
                messages.append(set_twice(name, entry))
        messages += preamble.messages
        unused += preamble.unused
    for preamble in (each for page in shared if page.name not in sheets for each in page.preambles):
        of_book |= preamble.settings
        messages += preamble.messages
        unused += preamble.unused
    return replace(problem, settings=settings, shared_settings=of_book, messages=messages, unused=unused)


def _for_jobs(preamble: Preamble, of_sides: Sequence[Preamble]) -> Mapping[str, Entry]:
    """A Time unit above a side table on the jobs' sheet is that table's alone."""
    if any(preamble is other for other in of_sides):
        return {name: entry for name, entry in preamble.settings.items() if name != "Time unit"}
    return preamble.settings
