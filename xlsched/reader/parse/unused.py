"""The columns of a job table that the plan does not use, and which of them the user may expect to count."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from xlsched.model.messages import Message, counted, listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader.cells import dates, headers
from xlsched.reader.cells.concepts import UNKNOWN
from xlsched.reader.cells.glance import rough_date, rough_number
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.limits import counts_done_pieces, is_unexplained_number, limit_in, not_yet_in
from xlsched.reader.classify.profile import profile, rows_of, seems_to_be
from xlsched.reader.detect.table import IGNORE, Column
from xlsched.reader.findings import IN_COLUMNS, Unused, warning
from xlsched.reader.link.leftovers import TO_SILENCE
from xlsched.reader.parse.kinds import kinds_with_column
from xlsched.schema import COLUMNS, words
from xlsched.schema.fields import Kind
from xlsched.schema.job_shop.agenda import state_of

SAY_OR_IGNORE = f"Say what it is {IN_COLUMNS}, or set it to ignore there."
ONLY_LABELS = ("Product", "Step")
"""Any kind of sheet may carry these."""
IDLE = {
    ("batch", "Due"): "To use it, set Objective, such as to max lateness.",
    ("job shop", "Attend"): "To use it, give the steps an Operator.",
}
"""The remedies for columns that a kind has, but that count only beside something else."""


class Review(NamedTuple):
    """What is known of a sheet once its columns are read."""

    sheet: Sheet
    kind: Kind
    jobs: Candidate
    used: Mapping[str, Column]
    absent: Collection[str]
    sides: Collection[str]
    machines: set[str]

    @property
    def missing(self) -> list[str]:
        names = (field.name for field in self.kind.columns if field.name != "Status")
        return [
            name
            for name in names
            if name not in self.absent and (name not in self.used or self.used[name].is_empty)
        ]


def unused_columns(review: Review) -> Iterator[Unused]:
    """A column that limits the plan, under its own name, and that this kind cannot honour, is an error."""
    jobs, used = review.jobs, set(review.used.values())
    shaping = {column.head for column in jobs.parts}
    for name, column in jobs.columns.items():
        if column not in used and not column.is_empty:
            yield Unused("column", column.name, _about_foreign(review, name, column), column.head)
    for column in jobs.others:
        if not (column.is_empty or column in used or column.head in shaping):
            doubt = None if column.given == IGNORE else _about_unknown(review, column)
            yield Unused("column", column.header or column.place, doubt, column.head)


def _about_foreign(review: Review, name: str, column: Column) -> Message | None:
    kind, values = review.kind, profile(column).key_set
    is_moot = len(values) == 1 and (
        name == "Machine" or (name == "Release" and rough_number(min(values)) == 0)
    )
    if name in ONLY_LABELS or is_moot or not values:
        return None
    if name == "Status":
        return _about_status(column)
    if remedy := IDLE.get((kind.name, name)):
        return warning(f"{column.mention} is copied to the plan but not used.", remedy, column.head)
    able = listing(kinds_with_column(name), "or")
    if COLUMNS[name].limits and review.jobs.match.certainty[name] >= Certainty.NAME:
        text = f"{column.mention} limits the plan, but a {kind.name} sheet cannot honour it."
        review.sheet.say(
            "error", text, f"Set Problem to {able}, which can; or clear or rename the column.", column.head
        )
        return None
    if name in ("Size", "Family", "Weight"):
        return None
    text = f"{column.mention} is copied to the plan but not used on a {kind.name} sheet."
    return warning(text, f"A {able} sheet uses it as {name}.", column.head)


def _about_unknown(review: Review, column: Column) -> Message | None:
    text = f"{column.mention} is copied to the plan but was not used."
    if asked := not_yet_in(column):
        return warning(f"{text} xlsched cannot plan {asked} yet.", TO_SILENCE, column.head)
    if "status" in column.concepts:
        return _about_status(column)
    if any(column.values == other.values for other in review.used.values()):
        return None
    if (
        headers.column_named(column.header) in review.absent
        and headers.column_named(column.header) not in review.used
    ):
        return None
    if hint := _hint(review, column):
        return warning(text, hint, column.head)
    if "priority" in column.concepts and not profile(column).is_yes_or_no:
        remedy = (
            "To use it, enter it as Weight, where more means more important."
            if "Weight" in review.missing
            else ""
        )
        review.sheet.say(
            "note",
            f"{column.mention} was not used: it could count up or down. It is copied to the plan.",
            remedy,
            column.head,
        )
        return None
    if (held := limit_in(column, review.machines)) and not _is_past(review, column):
        return warning(
            f"{column.mention} holds {held}, but was not used. It is copied to the plan.",
            SAY_OR_IGNORE,
            column.head,
        )
    return _about_possible_work(review, column)


def _about_possible_work(review: Review, column: Column) -> Message | None:
    """Nothing names the column, but it may hold machines or times."""
    if _may_be_machines(review, column):
        text = f"All work was planned on one machine, but {column.mention} may name several."
        return warning(text, f"If it does, set it to Machine {IN_COLUMNS}; if not, to ignore.", column.head)
    if _lies_within_matrix(review, column):
        held = seems_to_be(column) or "no work"
        text = f"{column.mention} lies among the times, but was left out: it seems to hold {held}."
        return warning(
            text, f"If it is a machine, set it to Time {IN_COLUMNS}; if not, to ignore.", column.head
        )
    if (_is_foreign_language(review) or _is_symbol(column)) and is_unexplained_number(column):
        return warning(
            f"{column.mention} holds numbers, but was not understood. It is copied to the plan.",
            SAY_OR_IGNORE,
            column.head,
        )
    return None


def _about_status(column: Column) -> Message | None:
    stopped = {
        key for key in profile(column).key_set if state_of(key.upper()) in ("done", "on hold", "cancelled")
    }
    rows = [row for row, key in enumerate(profile(column).keys) if key in stopped]
    if not rows:
        return None
    marks = dict.fromkeys(quoted(column.values[row]) for row in rows)
    text = (
        f"The plan includes {counted(len(rows), 'row')} marked {listing(marks, 'or')} under {column.mention}."
    )
    remedy = (
        "Delete the rows of work that is finished or on hold. A job shop leaves them out by a column Status."
    )
    return warning(text, remedy, column.cell(rows[0]))


def _hint(review: Review, column: Column) -> str | None:
    """The remedy for a column that seems to be meant as one of ours."""
    used = review.used
    if rival := _rival_for(review, column):
        return f"{rival} is read from {used[rival].mention}. If that is wrong, say so {IN_COLUMNS}."
    if words.meaning("unused", column.header) == "Oven" and "Size" in used:
        return "xlsched chooses each batch's oven. List ovens that differ on a Resources sheet."
    is_other_rate = "Rate" in column.concepts and (column.measure.is_money or column.measure.is_physical)
    if is_other_rate and "Quantity" in used and "Time per unit" not in used:
        return f"A Rate counts pieces in a unit of time, and this one is in {column.measure.label}."
    if words.meaning("successors", column.header):
        return "It names the work that follows. Give the reverse in a column After: the jobs that must come first."
    guess = _likely_meaning(review, column)
    if guess == "After" and guess not in used:
        return f"If it names the jobs that must come first, head it After, or say so {IN_COLUMNS}."
    return _hint_for(review, column, guess) if guess in review.missing else None


def _rival_for(review: Review, column: Column) -> str | None:
    """The column that it names too, but that another header took. Labels often stand twice."""
    name = headers.column_named(column.header)
    if name in ("Job", "Product", "Machine", "Step") or name in review.missing or review.sheet.has_errors:
        return None
    return name if name in review.used else None


def _hint_for(review: Review, column: Column, guess: str | None) -> str | None:
    used, own = review.used, profile(column)
    if guess == "Family":
        is_mixed = "Size" in used and len(own.key_set) > 1
        return "If jobs that differ in it must not share a batch, head it Family." if is_mixed else None
    if guess == "Step" and not (own.is_numeric and "Job" in used and profile(used["Job"]).repeats):
        return None
    return f"If you meant {guess}, head it so, or say so {IN_COLUMNS}."


def _likely_meaning(review: Review, column: Column) -> str | None:
    key, own = headers.split(column.header).key, profile(column)
    if hinted := words.lookup("hints").get(key):
        return hinted
    if _names_other_jobs(review, column):
        return "After"
    if counts_done_pieces(column):
        return "Done quantity"
    meaning = headers.meaning_of(column.header)
    if (
        meaning
        and meaning.column in ("Due", "Release", "Quantity", "Weight")
        and (own.is_numeric or own.has_dates)
    ):
        return meaning.column if meaning.certainty == Certainty.SOME_WORDS else None
    could_be_slip = UNKNOWN in column.concepts and len(key) > 3
    if could_be_slip and (close := words.nearest(re.sub(r"\(.*", "", column.header), review.missing)):
        return close
    # Only where a word speaks for it: an unknown header over dates may as well mean the opposite.
    could_be_due = column.concepts & {"deliver", "required", "by"} and not column.concepts & {
        "record",
        "actual",
        "material",
    }
    return "Due" if own.has_dates and could_be_due else None


def _names_other_jobs(review: Review, column: Column) -> bool:
    jobs, own = review.used.get("Job"), profile(column)
    if jobs is None or not own.is_text or not own.key_set <= profile(jobs).key_set:
        return False
    return all(job != other for job, other in rows_of(jobs, column))


def _is_past(review: Review, column: Column) -> bool:
    """Dates such as an Order date, which all lie before the plan begins and so cannot hold anything back."""
    own = profile(column)
    if not column.concepts <= {"Job", "date", "Time", "customer", "id"} or not column.concepts & {
        "Job",
        "customer",
    }:
        return False
    if review.sheet.clock is None:
        return own.has_dates or own.has_date_numbers
    days = map(dates.from_digits, own.numbers) if own.has_date_numbers else map(rough_date, own.sample)
    return (own.has_dates or own.has_date_numbers) and all(
        day is None or dates.beginning(day) <= review.sheet.clock.start for day in days
    )


def _may_be_machines(review: Review, column: Column) -> bool:
    """A few names that are numbered alike, under a header that we lack."""
    own = profile(column)
    if (
        not {"Machine", "Route"} <= set(review.missing)
        or "Routings" in review.sides
        or column.concepts != {UNKNOWN}
    ):
        return False
    stems = {headers.stem_of(key) for key in own.key_set}
    return own.is_text and own.repeats and len(own.key_set) > 1 and len(stems) == 1 and None not in stems


def _lies_within_matrix(review: Review, column: Column) -> bool:
    """Grade or Invoice may be a step of the work, where Profit or an order's number is none."""
    columns, parts, own = review.jobs.table.columns, review.jobs.parts, profile(column)
    places = [place for place, other in enumerate(columns) if parts.get(other)] if parts else []
    if not places or column not in columns[places[0] : places[-1]] or not own.is_numeric:
        return False
    is_plain = column.measure.label or own.is_like_identifier or seems_to_be(column) == "money"
    return not is_plain and "total" not in column.concepts


def _is_symbol(column: Column) -> bool:
    """Such as sj. An exercise gives no data that do not count."""
    return bool(re.fullmatch(r"[a-zα-ω]_?i|[^\W\d_]_?j", column.header))


def _is_foreign_language(review: Review) -> bool:
    """Where even the main columns had to be guessed, an unknown header says little about its column."""
    certainty = review.jobs.match.certainty
    return any(certainty[name] <= Certainty.SOME_WORDS for name in review.used if name in ("Time", "Machine"))
