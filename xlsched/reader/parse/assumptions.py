"""Says what was assumed about the columns that the plan does use."""

from collections.abc import Mapping

from xlsched.model.messages import listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader.cells import headers
from xlsched.reader.cells.glance import rough_number
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.cells.text import name_of
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.matching import LOOSE_JOB_NAMES
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Column, Entry
from xlsched.reader.findings import IN_COLUMNS
from xlsched.reader.link.reading import ProblemReading
from xlsched.schema import words
from xlsched.schema.fields import Kind
from xlsched.schema.side_sheets import SIDE_SHEETS

ONLY_NAMES = ("Job", "Product", "Family", "Day", "From", "To")
"""A wrong guess at one of these shows at once, so it needs no warning."""


def about_sources(sheet: Sheet, reading: ProblemReading, jobs: Candidate) -> None:
    """Which tables were joined, and why; and what was met in their rows."""
    sheet.messages += jobs.messages
    for candidate, role, reason in reading.sources:
        table = candidate.table
        if candidate.role not in SIDE_SHEETS:
            sheet.messages += table.messages
        if reason and table.name.casefold() != role.casefold():
            sheet.understood(role, table.name, f"assumed, because {reason}")
            sheet.say("note", f"{table.name} was read as {role}, because {reason}.", "", table.corner)


def about_guesses(sheet: Sheet, candidate: Candidate, used: Mapping[str, Column]) -> None:
    """A note for headers whose words add up to a column, and a warning for each that only its values explain."""
    certainty, worked_out = candidate.match.certainty, []
    for name, column in used.items():
        if certainty[name] >= Certainty.NAME or column.is_empty:
            continue
        is_harmless = name in ONLY_NAMES and not (name == "Job" and profile(column).repeats)
        if certainty[name] == Certainty.ALL_WORDS or is_harmless:
            worked_out.append(f"{column.mention} as {name}")
        else:
            remedy = f"If it is something else, say so {IN_COLUMNS}."
            sheet.say(
                "warning", f"{column.mention} was read as {name}, which is a guess.", remedy, column.head
            )
    if worked_out:
        sheet.say(
            "note",
            f"Read {listing(worked_out, most=30)}.",
            f"If one is wrong, correct it {IN_COLUMNS}.",
            candidate.table.corner,
        )


def about_columns(sheet: Sheet, kind: Kind, jobs: Candidate, used: Mapping[str, Column]) -> None:
    for name, column in used.items():
        if column.is_empty or column.given:
            continue
        if name == "Weight" and column.measure.is_mass:
            text = f"{column.mention} was read as the job's importance, not as a mass."
            sheet.say("warning", text, f"If it is a mass, set it to ignore {IN_COLUMNS}.", column.head)
        elif name == "Rate" and not column.measure.is_rate:
            text = f"{column.mention} names no unit, so it was read as pieces per {(sheet.unit or 'hours')[:-1]}."
            sheet.say(
                "warning",
                text,
                f"Head it such as Rate (pcs/h). If it is a price, set it to ignore {IN_COLUMNS}.",
                column.head,
            )
        elif name in ("Release", "Due") and _holds_ranks(column):
            text = f"{column.mention} was read as {name}, a point in time, but may only rank the jobs."
            remedy = f"If so, sort the rows by it, and set it to ignore {IN_COLUMNS}."
            sheet.say("warning", text, remedy, column.head)
        elif headers.split(column.header).key == "deadline":
            _about_deadline(sheet, kind, name, column)
    if "Machine" in used and not used["Machine"].is_empty and not ("Job" in used and used["Job"].given):
        _about_jobs(sheet, jobs, used)


def _holds_ranks(column: Column) -> bool:
    """Such as Arrival order, over each of 1, 2, 3 once."""
    if not words.key(column.header).endswith(("order", "sequence", "rank")):
        return False
    numbers = sorted(rough_number(value) or 0 for value in column.values)
    return numbers == list(range(1, len(numbers) + 1))


def _about_deadline(sheet: Sheet, kind: Kind, name: str, column: Column) -> None:
    if name == "Due":
        where = "" if kind.name == "job shop" else " on a job shop sheet"
        remedy = f"If it must never be missed, head it Hard deadline{where}."
        sheet.say("note", "Deadline was read as Due: a job may end after it, at a cost.", remedy, column.head)
    else:
        sheet.say(
            "note", "Deadline was read as Hard deadline, because the sheet also has a Due.", "", column.head
        )


def _about_jobs(sheet: Sheet, candidate: Candidate, used: Mapping[str, Column]) -> None:
    """With the wrong column as Job, a job's operations would not wait for each other."""
    jobs = used.get("Job")
    for column in candidate.match.spare(candidate.others):
        if jobs and headers.column_named(column.header) == "Job" and _counts_within(jobs, column):
            text = f"The jobs are named by {jobs.mention}, which counts up within each {column.mention}."
            sheet.say(
                "warning", text, "If it gives the order of a job's operations, head it Step.", jobs.head
            )
    if jobs and words.key(jobs.header) not in LOOSE_JOB_NAMES:
        return
    owners = [
        column for column in candidate.match.spare(candidate.others) if words.key(column.header) == "project"
    ]
    for column in (*owners, *filter(None, [jobs and used.get("Product")])):
        if profile(column).repeats:
            named = f"named by {jobs.mention}" if jobs else "the single rows"
            text = f"The jobs are {named}, so rows with the same {column.mention} do not wait for each other."
            sheet.say(
                "warning",
                text,
                f'If they should, use --column "Job={column.header}", or say so {IN_COLUMNS}.',
                column.head,
            )


def _counts_within(numbers: Column, names: Column) -> bool:
    """Whether the rows of each name, of which some have several, are numbered 1, 2, 3."""
    if not profile(numbers).is_whole:
        return False
    groups: dict[str, list[float]] = {}
    for name, number in zip(profile(names).keys, numbers.values):
        groups.setdefault(name, []).append(rough_number(number) or 0)
    return 1 < len(groups) < len(names.values) and all(
        sorted(own) == list(range(1, len(own) + 1)) for own in groups.values()
    )


def about_settings(
    sheet: Sheet, kind: Kind, used: Mapping[str, Column], entries: Mapping[str, Entry]
) -> None:
    asked = name_of(entries["Objective"].value) if "Objective" in entries else ""
    has_weights = "Weight" in used and profile(used["Weight"]).key_set - {"1"}
    # The names that say nothing of weights, of the objectives that count them.
    is_plain = (
        words.meaning("choices", asked) in ("weighted tardiness", "late jobs") and "w" not in asked.lower()
    )
    if kind.name == "job shop" and is_plain and words.key(asked) != "latejobs" and has_weights:
        text = f"Each job counts times its Weight, also where the Objective is {quoted(asked)}."
        remedy = "For the plain figure, clear or rename the Weight column."
        sheet.say("warning", text, remedy, entries["Objective"].cell)


def about_flags(
    sheet: Sheet, kind: Kind, jobs: Candidate, flags: Mapping[str, str], sides: Mapping[str, Candidate]
) -> None:
    given = {
        column.given
        for each in (jobs, *sides.values())
        for column in (*each.columns.values(), *each.table.columns)
    }
    for field in kind.columns:
        if flags.get(field.name) and field.name not in given:
            sheet.say(
                "warning",
                f"--column names {quoted(flags[field.name])} for {field.name}, but this sheet has no such header.",
            )
