"""Working hours: days, each with a From and a To."""

from collections.abc import Iterator

from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import FAIR, STRONG, Candidate, Evidence, Hints, caption_concepts
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.roles.side_table import is_declared, marks_in, match_for, side_candidate
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values.headers import Certainty
from xlsched.schema import parts, words


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    found = match_for("Calendar", table)
    weekdays = marks_in(
        [each for each in table.columns if each.given == parts.MARK or words.meaning("weekdays", each.header)]
    )
    if weekdays and {"From", "To"} <= set(found.columns):
        evidence = [Evidence(2 * STRONG + FAIR, "it has a column for each weekday")]
        return Candidate("Calendar", table, evidence, found, Layout.MARKS, weekdays)
    days = next((column for column in found.spare(table.columns) if profile(column).has_weekdays), None)
    if days and not found.filled("Day"):
        found = found.with_column("Day", days, Certainty.VALUES)
    if "Day" not in found.columns and "Date" in found.columns:
        found = found.with_column("Day", found.columns["Date"], Certainty.NAME)
    # Under headers in any language, two columns of clock times beside the weekdays are a shift.
    clocks = [column for column in found.spare(table.columns) if _has_clock_times(column)]
    if (
        len(clocks) == 2
        and table.has_header
        and found.filled("Day")
        and not {"From", "To"} & set(found.columns)
    ):
        found = found.with_column("From", clocks[0], Certainty.VALUES).with_column(
            "To", clocks[1], Certainty.VALUES
        )
    owner = next(filter(names_owner, found.spare(table.columns)), None)
    if owner and not found.filled("Name"):
        found = found.with_column("Name", owner, Certainty.ALL_WORDS)
    return side_candidate("Calendar", table, found, list(_evidence(table, found, match)))


def names_owner(column: Column) -> bool:
    owners = {"Machine", "person", "tool"}
    is_named = words.key(column.header) in ("calendar", "calendarname", "group", "who")
    return is_named or bool(column.concepts & owners and column.concepts <= owners | {"id", "name"})


def _has_clock_times(column: Column) -> bool:
    own = profile(column)
    return own.has_spans and max(own.numbers) <= 86_400 and not column.concepts & {"wait", "total"}


def _names_people_or_jobs(column: Column) -> bool:
    return bool(column.concepts & {"person", "Job", "task"}) or column.concepts == {"name"}


def _evidence(table: Table, found: Match, as_jobs: Match) -> Iterator[Evidence]:
    days = found.filled("Day")
    yield Evidence(FAIR, "it has days with a From and a To")
    if days and profile(days).has_weekdays:
        yield Evidence(STRONG, "it lists weekdays")
    if "shift" in caption_concepts(table):
        yield Evidence(STRONG, "it is called a calendar")
    if is_declared("Calendar", table):
        return
    if as_jobs.filled("Machine") and as_jobs.certainty["Machine"] > Certainty.VALUES:
        if "shift" not in caption_concepts(table):
            yield Evidence(-STRONG - FAIR, "they are for single machines, and may be when those are down")
    elif any(_names_people_or_jobs(column) for column in table.columns if not column.is_empty):
        yield Evidence(-STRONG - FAIR, "its hours are for single people or jobs")
    if caption_concepts(table) & {"downtime", "aside", "person"}:
        yield Evidence(-STRONG - FAIR, f"it is called {table.captions[0]}")
