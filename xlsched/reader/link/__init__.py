"""Candidates → one reading of the book: tables are joined by their keys, and what is left is named."""

from collections.abc import Sequence

from xlsched.reader.classify import Classified
from xlsched.reader.classify.evidence import Hints
from xlsched.reader.detect.table import IGNORE, Page
from xlsched.reader.findings import error
from xlsched.reader.link.leftovers import leftovers
from xlsched.reader.link.problems import choose
from xlsched.reader.link.reading import BookReading, ProblemReading
from xlsched.reader.link.settings import is_settings_sheet, with_settings
from xlsched.reader.link.sides import with_sides
from xlsched.schema import kind_named


def link(pages: Sequence[Page], tables: Sequence[Classified], hints: Hints) -> BookReading:
    by_name, shared = {page.name: page for page in pages}, [page for page in pages if is_settings_sheet(page)]
    usable = [each for each in tables if each.table.given_role != IGNORE]
    problems, messages = choose(usable, hints)
    taken = {table for problem in problems for table in problem.tables}
    problems = with_sides(problems, [each for each in usable if each.table not in taken])
    named = {problem.name for problem in problems}
    problems += [
        _without_table(page) for page in pages if page.name not in named and _is_declared(page, shared)
    ]
    places = {name: place for place, name in enumerate(by_name)}
    problems = [
        with_settings(problem, by_name, shared)
        for problem in sorted(problems, key=lambda each: places[each.name])
    ]
    taken = {table for problem in problems for table in problem.tables}
    used = {
        *(table.sheet for table in taken),
        *(each.name for each in (*problems, *(shared if problems else ()))),
    }
    unused = list(leftovers(pages, [each for each in tables if each.table not in taken], used, problems))
    if not problems and not messages:
        remedy = "A table needs a header row with names such as Job and Time. xlsched new writes a template."
        messages.append(error("There is nothing to solve: no sheet has a table of jobs.", remedy))
    return BookReading(problems, [each.table for each in tables], unused, messages)


def _is_declared(page: Page, shared: Sequence[Page]) -> bool:
    """It says that it is a problem, but has no table."""
    if page.tables or page.is_hidden or page.is_ignored or page in shared:
        return False
    stated = [preamble.settings["Problem"].value for preamble in page.loose if "Problem" in preamble.settings]
    return any(map(kind_named, (page.name, *stated)))


def _without_table(page: Page) -> ProblemReading:
    remedy = "Give it a header row with names such as Job and Time."
    return ProblemReading(page.name, None, messages=[error("No table of jobs was found.", remedy, page.name)])
