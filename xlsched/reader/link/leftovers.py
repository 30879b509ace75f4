"""The sheets and tables that no problem uses: names them all, and warns of those that look like limits."""

from collections.abc import Iterator, Sequence, Set
from functools import cached_property
from typing import NamedTuple

from xlsched.model.messages import Message, listing
from xlsched.reader.cells.concepts import UNKNOWN, concepts_in
from xlsched.reader.cells.text import key_of
from xlsched.reader.classify import Classified
from xlsched.reader.classify.evidence import FAIR, PLAUSIBLE, caption_concepts
from xlsched.reader.classify.layouts.listed import has_named_jobs
from xlsched.reader.classify.limits import limit_in
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import IGNORE, Column, Page, Table, concepts_over
from xlsched.reader.findings import IN_COLUMNS, Unused, warning
from xlsched.reader.link.keys import could_be_keys, machines_of
from xlsched.reader.link.reading import ProblemReading
from xlsched.schema import words

OF_RESOURCES = frozenset(
    {
        "count",
        "capacity",
        "Rate",
        "shift",
        "ready",
        "Quantity",
        "unit",
        "begin",
        "Release",
        "setup",
        "downtime",
        "person",
    }
)
"""Words in the header of a list of machines that say how many there are, how fast, or when."""
TO_SILENCE = f"To end this warning, set it to ignore {IN_COLUMNS}."


class Doubt(NamedTuple):
    """What an unused table seems to be, and what to do."""

    text: str
    remedy: str


class Names:
    """What the book's problems call their machines and their jobs. It is worked out only if it is needed."""

    def __init__(self, problems: Sequence[ProblemReading]) -> None:
        self._problems = problems

    @cached_property
    def machines(self) -> set[str]:
        return machines_of(
            *(each for problem in self._problems for each in (problem.jobs, problem.sides.get("Routings")))
        )

    @cached_property
    def jobs(self) -> set[str]:
        """And products."""
        columns = (
            problem.jobs.filled(name)
            for problem in self._problems
            if problem.jobs
            for name in ("Job", "Product")
        )
        return set().union(*(profile(column).key_set for column in columns if column))


def leftovers(
    pages: Sequence[Page], tables: Sequence[Classified], used: Set[str], problems: Sequence[ProblemReading]
) -> Iterator[Unused]:
    """`tables` are the unused ones; `used` are the sheets that give anything to a problem."""
    names, by_sheet = Names(problems), dict[str, list[Classified]]()
    for each in tables:
        by_sheet.setdefault(each.table.sheet, []).append(each)
    for page in pages:
        own = by_sheet.get(page.name, [])
        is_quiet = page.is_hidden or page.is_ignored or not any(problem.jobs for problem in problems[:50])
        doubts = [None if is_quiet else _doubt(each, names) for each in own]
        if page.name in used:
            for each, doubt in zip(own, doubts):
                yield Unused(
                    "table", f"{each.table.name} (at {each.table.corner.ref})", doubt, each.table.corner
                )
        elif not _is_empty_side_sheet(page):
            doubt = None if is_quiet else next(filter(None, doubts), None) or _doubt_sheet(page)
            yield Unused("sheet", page.name, doubt, page.name)


def _is_empty_side_sheet(page: Page) -> bool:
    """As the templates have them."""
    return (
        bool(words.meaning("sheets", page.name))
        and all(not table.size for table in page.tables)
        and (bool(page.tables) or not any(each.unused or each.settings for each in page.loose))
        and _doubt_sheet(page) is None
    )


def _doubt_sheet(page: Page) -> Message | None:
    """By its name and its settings alone."""
    text, called = f"The sheet {page.name} is not used.", concepts_in(page.name)
    if settings := [name for preamble in page.preambles for name in preamble.settings if name != "Time unit"]:
        remedy = f"To use its {listing(settings)}, name the sheet Settings, or put that above the jobs."
        return warning(text, remedy, page.name)
    if page.tables and not any(table.size for table in page.tables):
        return None
    if called & {"shift", "closed"} or words.meaning("hinted_sheets", page.name, ("Calendar",)):
        return warning(
            text, "To use it, put its rows on a sheet named Calendar, under Day, From and To.", page.name
        )
    if "downtime" in called:
        return warning(
            text, "To use it, put its rows on a sheet named Downtime, under Machine, From and To.", page.name
        )
    if words.meaning("hinted_sheets", page.name) or any(
        each.warning for preamble in page.loose for each in preamble.unused if called & {"setup"}
    ):
        return warning(text, "To use it, put its values on the sheet of the jobs.", page.name)
    return None


def _doubt(classified: Classified, names: Names) -> Message | None:
    table = classified.table
    if not table.size or table.given_role == IGNORE:
        return None
    found = _as_side(classified, names) or _as_resources(classified, names) or _as_jobs(classified, names)
    if found is None:
        return None
    what = f"The table at {table.corner.ref} of {table.sheet}" if table.number else f"The sheet {table.sheet}"
    return warning(f"{what} is not used. {found.text}", found.remedy, table.corner)


def _as_side(classified: Classified, names: Names) -> Doubt | None:
    if calendar := classified.best("Calendar"):
        if against := calendar.reasons(against=True):
            return Doubt(
                f"It seems to give working hours, but {against[0]}.",
                f"To use it, put its rows on the sheet Calendar, with whose they are under Name. {TO_SILENCE}",
            )
        return Doubt(
            "It seems to give working hours.",
            f"To use it, put its rows on the one sheet named Calendar. {TO_SILENCE}",
        )
    if classified.score("Downtime") >= FAIR:
        return Doubt(
            "It gives machines a From and a To.",
            "If they are down then, put its rows on a sheet named Downtime.",
        )
    if setups := classified.best("Setups"):
        ends = {
            key
            for name in ("From", "To")
            if name in setups.columns
            for key in profile(setups.columns[name]).key_set
        }
        if ends & names.machines or "wait" in concepts_in(classified.table.sheet):
            return Doubt(
                "It seems to give the times between machines, which the plan leaves out.", TO_SILENCE
            )
        return Doubt(
            "It has a time for each From and To, but no column of the jobs has those names.",
            "For change-overs, give the jobs a Family.",
        )
    if any(profile(column).has_weekdays for column in classified.table.columns[:2]) and any(
        profile(column).is_numeric for column in classified.table.columns
    ):
        return Doubt(
            "It gives numbers for weekdays.",
            "If they are working hours, put them on a sheet named Calendar, under Day, From and To.",
        )
    if _has_shifts(classified.table):
        remedy = "To use it, add a column Day, with such as Mon-Fri."
        return Doubt("It seems to give working hours, but not their days.", remedy)
    if classified.best("Holidays"):
        return Doubt(
            "It lists holidays, but the book gives no working hours.",
            "To use it, add a sheet named Calendar.",
        )
    return None


def _has_shifts(table: Table) -> bool:
    """A time of day to begin and one to end, and no jobs."""
    clocks = [column for column in table.columns if profile(column).has_spans]
    concepts = concepts_over(table.columns)
    return len(clocks) > 1 and {"begin", "end"} <= concepts and not concepts & {"Job", "task"}


def _as_resources(classified: Classified, names: Names) -> Doubt | None:
    table = classified.table
    keys = [column for column in table.columns if _names_machines(column, names)]
    if not keys:
        return (
            Doubt("It has a column for each machine.", TO_SILENCE)
            if _has_machines_across(table, names)
            else None
        )
    has_people = any("person" in column.concepts and profile(column).is_text for column in table.columns)
    if has_people or "person" in caption_concepts(table):
        remedy = "To use it, list the people on a sheet Resources with their Skills, and give the steps an Operator."
        text = "It says who works which machine, but the plan takes every machine to be manned."
        return Doubt(text, f"{remedy} {TO_SILENCE}")
    if limits := [
        column.mention for column in table.columns if column not in keys and limits_resource(column)
    ]:
        text = f"So the plan ignores {listing(limits)}: each machine is one, at full speed, in the plant's hours."
        remedy = "To use it, name the sheet Resources, with columns such as Name, Count and Speed."
        return Doubt(text, f"{remedy} {TO_SILENCE}")
    return None


def _is_mostly(column: Column, names: Set[str]) -> bool:
    keys = profile(column).key_set
    return 2 * len(keys & names) > len(keys)


def _names_machines(column: Column, names: Names) -> bool:
    """Numbers may agree by chance."""
    return _is_mostly(column, names.machines) and (profile(column).is_text or "Machine" in column.concepts)


def _has_machines_across(table: Table, names: Names) -> bool:
    headed = sum(key_of(column.header) in names.machines for column in table.columns)
    return headed > 1 and any(limit_in(column) or profile(column).is_numeric for column in table.columns[1:])


def limits_resource(column: Column) -> bool:
    own, concepts = profile(column), column.concepts
    if (
        column.is_empty
        or concepts & {"money", "note", "id"}
        or column.measure.is_money
        or column.given == IGNORE
    ):
        return False
    # One machine, round the clock, at 100 %: that is what the plan assumes.
    if own.is_numeric and set(own.numbers) in ({1}, {24}, {100}, {168}):
        return False
    is_unknown = concepts <= {UNKNOWN, "Machine"} and own.is_numeric
    is_hours = concepts <= {"Time", "unit", "per", "Day"} and column.measure.unit == "hours"
    return (
        bool(concepts & OF_RESOURCES)
        or is_unknown
        or is_hours
        or ("status" in concepts and len(own.key_set) > 1)
    )


def _as_jobs(classified: Classified, names: Names) -> Doubt | None:
    listed, work = classified.as_list, classified.best("Jobs")
    is_about_ours = any(_is_mostly(key, names.jobs) for key in could_be_keys(listed))
    if is_about_ours and {"begin", "end"} <= concepts_over(listed.others):
        # Someone's own plan for the same jobs.
        return None
    if (
        work
        and has_named_jobs(work.match)
        and work.score >= PLAUSIBLE
        and any(profile(each).is_numeric for each in classified.table.columns)
    ):
        why = work.reasons(against=True)[:1] or [
            "its sheet has other jobs" if work.table.number else "nothing says that it is a problem"
        ]
        return Doubt(
            f"It seems to list jobs with their times, but {why[0]}.",
            f"To plan it, put it on a sheet of its own, or set it to Jobs {IN_COLUMNS}.",
        )
    if "aside" in concepts_in(classified.table.sheet):
        return None
    limits = [
        column for column in classified.table.columns if limit_in(column) not in (None, "names of machines")
    ]
    if is_about_ours and limits:
        return Doubt(
            f"It names jobs or products of the plan, with {listing(column.mention for column in limits)}.",
            f"Say what its columns are {IN_COLUMNS}, or set it to ignore there.",
        )
    if not is_about_ours and has_named_jobs(listed.match) and listed.has_any("Due", "Size", "Machine"):
        return Doubt(
            "It seems to list jobs, but gives no times.",
            f"To plan it, add a Time column, or name yours {IN_COLUMNS}.",
        )
    return None
