"""Tables, and what the user has said of them → a mapping, with its questions. All guessing is here."""

from collections.abc import Sequence
from dataclasses import replace

from xlsched.model.outcome import Options
from xlsched.reader.findings import error
from xlsched.reader.mapping import BookMap, ProblemMap
from xlsched.reader.propose.classify import classify
from xlsched.reader.propose.evidence import FAIR, WORK_ROLES, Hints
from xlsched.reader.propose.fitting import fitted
from xlsched.reader.propose.habits import with_habits
from xlsched.reader.propose.kinds import kind_of, narrowed
from xlsched.reader.propose.materials import choose_with_materials
from xlsched.reader.propose.problems import left_by
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.propose.resources import with_resources
from xlsched.reader.propose.settings import Gathered, gathered, is_settings_sheet, with_options
from xlsched.reader.propose.sides import with_sides
from xlsched.reader.tables.table import Page
from xlsched.schema import kind_named
from xlsched.schema.parts import IGNORE

TO_GIVE_TABLE = "A table needs a header row with names such as Job and Time. xlsched new writes a template."


def proposed(pages: Sequence[Page], options: Options) -> BookMap:
    hints = Hints(
        kind_named(options.settings.get("Problem")),
        [name for name, header in options.columns.items() if not header],
    )
    shared = [page for page in pages if is_settings_sheet(page)]
    tables = [
        classify(table, hints)
        for page in pages
        for table in page.tables
        if table.given_role not in (IGNORE, "Settings")
    ]
    problems, messages = choose_with_materials(tables)
    problems = [
        each.changed(lambda own: with_habits(own) if own.role in WORK_ROLES else own) for each in problems
    ]
    lists = left_by(problems, tables)
    problems = [with_resources(problem, lists) for problem in problems]
    problems = with_sides(problems, left_by(problems, tables))
    by_name = {page.name: page for page in pages}
    found = {page.name: _without_table(page) for page in pages if _is_declared(page, shared)}
    found |= {problem.name: problem for problem in problems}
    if not (found or messages):
        messages.append(error("There is nothing to solve: no sheet has a table of jobs.", TO_GIVE_TABLE))
    maps = [
        _mapped(found[name], gathered(found[name], by_name, shared), options, hints)
        for name in by_name
        if name in found
    ]
    likenesses = {
        each.table: [own.mapped for own in each.candidates if own.score >= FAIR or own.role != "Jobs"]
        for each in tables
    }
    return BookMap(pages, maps, messages, [page.name for page in shared], likenesses)


def _is_declared(page: Page, shared: Sequence[Page]) -> bool:
    """It says that it is a problem, but has no table."""
    if page.tables or page.is_hidden or page.is_ignored or page in shared:
        return False
    stated = [preamble.settings["Problem"].value for preamble in page.loose if "Problem" in preamble.settings]
    return any(map(kind_named, (page.name, *stated)))


def _without_table(page: Page) -> Proposal:
    return Proposal(
        page.name, None, messages=[error("No table of jobs was found.", TO_GIVE_TABLE, page.name)]
    )


def _mapped(problem: Proposal, settings: Gathered, options: Options, hints: Hints) -> ProblemMap:
    problem = problem.saying(*settings.messages)
    if problem.jobs is None:
        # A first column passes for Job easily. Handed back, it would bar the table from being routings.
        refused = problem.refused and replace(
            problem.refused, match=problem.refused.match.without_guessed("Job")
        )
        return ProblemMap(problem.name, refused.mapped if refused else None, messages=problem.messages)
    entries = with_options(settings.own, options.settings)
    if "Problem" in settings.shared and not kind_named(problem.name):
        entries.setdefault("Problem", settings.shared["Problem"])
    kind, reason, messages = kind_of(problem, settings, entries)
    problem = problem.saying(*messages)
    if kind:
        shared = {own.name: entry for own in kind.settings if (entry := settings.shared.get(own.name))}
        entries = with_options(shared | entries, options.settings)
        kind = narrowed(kind, problem, entries)
        problem = fitted(problem, kind, hints)
    assert problem.jobs
    assumptions = [
        (own.mapped.role, own.table.name, f"assumed, because {own.reason}")
        for own in problem.candidates
        if own.reason
    ]
    return ProblemMap(
        problem.name,
        problem.jobs.mapped,
        kind,
        [each.mapped for each in problem.joined],
        [each.mapped for each in problem.sides],
        entries,
        problem.messages,
        [*([("Problem", kind.name, reason)] if kind and reason else []), *assumptions],
    )
