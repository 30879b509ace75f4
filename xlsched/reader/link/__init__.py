"""Candidates → one reading of the book: tables are joined by their keys, and what is left is named."""

from collections.abc import Sequence

from xlsched.reader.classify import Classified
from xlsched.reader.classify.evidence import Hints
from xlsched.reader.detect.table import IGNORE, Page
from xlsched.reader.findings import error
from xlsched.reader.link.leftovers import leftovers
from xlsched.reader.link.problems import choose, left_by
from xlsched.reader.link.reading import BookReading, ProblemReading
from xlsched.reader.link.resources import with_resources
from xlsched.reader.link.settings import is_settings_sheet, with_settings
from xlsched.reader.link.sides import with_sides
from xlsched.schema import kind_named


def link(pages: Sequence[Page], tables: Sequence[Classified], hints: Hints) -> BookReading:
    usable = [each for each in tables if each.table.given_role != IGNORE]
    problems, messages = choose(usable, hints)
    lists = [each for each in usable if each.best("Resources") and not _is_work_of(each, problems)]
    problems = [with_resources(problem, lists) for problem in problems]
    problems = with_sides(problems, left_by(problems, usable))
    shared = [page for page in pages if is_settings_sheet(page)]
    problems = _with_settings_in_order(problems, pages, shared)
    used = {table.sheet for problem in problems for table in problem.tables}
    if problems:
        used |= {each.name for each in problems} | {page.name for page in shared}
    elif not messages:
        remedy = "A table needs a header row with names such as Job and Time. xlsched new writes a template."
        messages.append(error("There is nothing to solve: no sheet has a table of jobs.", remedy))
    unused = list(leftovers(pages, left_by(problems, tables), used, problems))
    return BookReading(problems, pages, used, unused, messages)


def _is_work_of(classified: Classified, problems: Sequence[ProblemReading]) -> bool:
    """A list of machines that gives the jobs their Rate may give a Count too."""
    others = (
        source.candidate for problem in problems for source in problem.sources if source.role != "Details"
    )
    routings = (problem.sides.get("Routings") for problem in problems)
    return any(each and each.table is classified.table for each in (*others, *routings))


def _with_settings_in_order(
    problems: Sequence[ProblemReading], pages: Sequence[Page], shared: Sequence[Page]
) -> list[ProblemReading]:
    """In the order of the book, with the sheets that should be problems but have no table."""
    found = {page.name: _without_table(page) for page in pages if _is_declared(page, shared)}
    found |= {problem.name: problem for problem in problems}
    by_name = {page.name: page for page in pages}
    return [with_settings(found[name], by_name, shared) for name in by_name if name in found]


def _is_declared(page: Page, shared: Sequence[Page]) -> bool:
    """It says that it is a problem, but has no table."""
    if page.tables or page.is_hidden or page.is_ignored or page in shared:
        return False
    stated = [preamble.settings["Problem"].value for preamble in page.loose if "Problem" in preamble.settings]
    return any(map(kind_named, (page.name, *stated)))


def _without_table(page: Page) -> ProblemReading:
    remedy = "Give it a header row with names such as Job and Time."
    return ProblemReading(page.name, None, messages=[error("No table of jobs was found.", remedy, page.name)])
