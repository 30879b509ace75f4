"""Gathers a problem's settings: from its own sheets, from a sheet of settings, and from the options."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xlsched.model.messages import Message
from xlsched.reader.propose.evidence import Candidate
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.settings import set_twice, setting_named
from xlsched.reader.tables.table import Entry, Page
from xlsched.reader.values.text import is_blank
from xlsched.schema import words

AS_COLUMNS = ("Problem", "Capacity", "Window cost", "Delay cost", "Objective", "Criteria")
"""A column with one of these headers, and one value throughout, is that setting."""


class Gathered(NamedTuple):
    """The problem's `own` beat the `shared` ones, which serve each problem whose kind has them."""

    own: Mapping[str, Entry]
    shared: Mapping[str, Entry]
    messages: Sequence[Message]


def is_settings_sheet(page: Page) -> bool:
    is_named = page.given_role is None and bool(words.meaning("hinted_sheets", page.name, ("Settings",)))
    return (is_named or page.given_role == "Settings") and any(
        preamble.settings for preamble in page.preambles
    )


def gathered(problem: Proposal, pages: Mapping[str, Page], shared: Sequence[Page]) -> Gathered:
    """The problem's own sheets must agree with each other."""
    of_work = [each for each in (problem.jobs, *problem.joined) if each and each.role != "Routings"]
    of_work += [each for each in problem.sides if each.is_demand]
    sheets = dict.fromkeys(
        [
            problem.name,
            *(each.table.sheet for each in of_work if not each.keys or each.keys[0].name != "Product"),
        ]
    )
    theirs = [side.table.preamble for side in problem.sides if side.table.number != 1 and not side.is_demand]
    own: dict[str, Entry] = {}
    of_book: dict[str, Entry] = {}
    messages = []
    for preamble in (each for name in sheets for each in pages[name].preambles):
        is_of_side = any(preamble is other for other in theirs)
        for name, entry in preamble.settings.items():
            # A Time unit above a side table on the jobs' sheet is that table's alone.
            if not (is_of_side and name == "Time unit") and own.setdefault(name, entry).value != entry.value:
                messages.append(set_twice(name, entry))
        messages += preamble.messages
    for preamble in (each for page in shared if page.name not in sheets for each in page.preambles):
        of_book |= preamble.settings
        messages += preamble.messages
    return Gathered({**dict(_in_columns(problem.jobs)), **own}, of_book, messages)


def _in_columns(jobs: Candidate | None) -> Iterator[tuple[str, Entry]]:
    for column in jobs.spare if jobs else ():
        name = setting_named(column.header) if len(column.header) > 2 and not column.given else None
        if name in AS_COLUMNS and len(profile(column).key_set) == 1:
            row = next(row for row, key in enumerate(profile(column).keys) if key)
            yield str(name), Entry(column.values[row], column.cell(row), column.header)


def with_options(settings: Mapping[str, Entry], options: Mapping[str, object]) -> dict[str, Entry]:
    """Options beat the sheet, and a blank option clears a setting."""
    entries = {**settings, **{name: Entry(value) for name, value in options.items()}}
    return {name: entry for name, entry in entries.items() if not is_blank(entry.value)}
