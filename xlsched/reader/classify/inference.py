"""Columns that no header names for sure, but whose values and neighbours leave little doubt."""

from collections.abc import Callable, Collection, Sequence
from statistics import median

from xlsched.model.messages import listing
from xlsched.reader.cells import headers
from xlsched.reader.cells.concepts import UNKNOWN
from xlsched.reader.cells.glance import rough_number
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.classify.matching import LENGTHS, Doubt, Match
from xlsched.reader.classify.profile import profile, seems_to_be
from xlsched.reader.detect.table import Column, Table
from xlsched.reader.findings import IN_COLUMNS, error
from xlsched.schema import words

LONGEST_USUAL_TIME = 200
"""Whole numbers that are mostly above this are likelier pieces than times, unless a header says otherwise."""
NO_JOB = frozenset(
    {"customer", "material", "person", "tool", "note", "status", "Family", "Machine", "Step", "process"}
)
NO_ORDER = frozenset({"material", "person", "Machine", "tool", "wait", "capacity", "record", "actual", "end"})
"""A number of these is not the number of pieces to make."""


def completed(table: Table, match: Match, absent: Collection[str]) -> Match:
    """Each rule offers the columns that could be one that is missing. Two are a doubt, not a choice."""
    if "Job" not in match.columns and "Job" not in absent and (label := _label(table, match)):
        has_header = bool(label.header)
        match = match.with_column("Job", label, Certainty.VALUES if has_header else Certainty.NAME)
    for name, rule in RULES:
        if name in absent or match.filled(name) or table.size < 2:
            continue
        found = rule(match.spare(table.columns), match)
        if found:
            match = match.with_column(name, found[0], Certainty.VALUES)
        if len(found) > 1:
            text = f"{name} could be {listing((column.mention for column in found), 'or')}."
            match = match._replace(
                doubts=[*match.doubts, Doubt(name, error(text, f"Choose one {IN_COLUMNS}.", found[1].head))]
            )
    return match


def _label(table: Table, match: Match) -> Column | None:
    """The first column names the jobs, if it has no header or nothing says that it is something else."""
    spare = match.spare(table.columns)
    if not spare or spare[0].given:
        return None
    first = spare[0]
    # Further right, only codes such as T-17 that own several operations.
    owns_steps = (
        match.filled("Machine")
        and profile(first).repeats
        and all(map(headers.stem_of, profile(first).sample))
    )
    if first is not table.columns[0] and not owns_steps:
        return None
    if not first.header:
        return first
    own = profile(first)
    is_order = "Job" in first.concepts or "id" in first.concepts
    is_label = own.is_text or own.is_like_identifier or (own.is_whole and is_order)
    is_other = first.concepts & (NO_JOB - {"customer"} if is_order else NO_JOB) or own.is_yes_or_no
    if (
        not is_label
        or is_other
        or own.has_date_numbers
        or not first.concepts <= {UNKNOWN, "Job", "id", "name", "customer"}
    ):
        return None
    if "Product" in match.columns and (own.repeats or "Machine" in match.columns):
        return None
    return None if own.repeats and own.names_machines else first


def _is_unexplained(column: Column, *allowed: str) -> bool:
    return not column.given and column.concepts <= {UNKNOWN, "number", "id", "name", *allowed}


def _groups(jobs: Column, column: Column) -> list[list[str]]:
    """The column's values, job by job. A blank Job continues the one above."""
    groups: dict[str, list[str]] = {}
    job = ""
    for own, value in zip(profile(jobs).keys[:5_000], profile(column).keys):
        job = own or job
        groups.setdefault(job, []).append(value)
    return list(groups.values())


def _owner(match: Match) -> Column | None:
    """The column whose names have several rows each."""
    owner = match.filled("Job") or match.filled("Product")
    return owner if owner and (profile(owner).repeats or not profile(owner).is_complete) else None


def _machines(spare: Sequence[Column], match: Match) -> list[Column]:
    if match.filled("Route") or match.filled("Size"):
        return []
    owner = _owner(match)
    texts = [column for column in spare if profile(column).is_text and not profile(column).is_yes_or_no]
    shared = [column for column in texts if profile(column).repeats]
    named = [
        column
        for column in shared
        if _is_unexplained(column, "Machine", "type") and profile(column).names_machines
    ]
    # As Resource group; or Press, over the names of the presses.
    headed = [
        column
        for column in texts
        if "Machine" in column.concepts and _is_unexplained(column, "Machine", "type")
    ]
    if not headed and "Job" in match.columns:
        headed = [
            column for column in texts if words.meaning("equipment", column.header) and not column.given
        ]
    named = named or headed
    if named or not owner:
        return named
    # Each job passes through several of them, and each serves several jobs.
    visited = [
        column
        for column in shared
        if profile(column).is_complete
        and _is_unexplained(column, "Step", "run", "task", "process", "customer", "type")
        and ("Step" in column.concepts or not profile(column).is_step_like or profile(column).names_machines)
        and any(len(set(group)) > 1 for group in _groups(owner, column))
    ]
    return [column for column in visited if profile(column).names_machines] or visited


def _steps(spare: Sequence[Column], match: Match) -> list[Column]:
    """Numbers that count 1, 2, 3 or 10, 20, 30 within each job."""
    owner = _owner(match)
    found = []
    for column in spare if owner else ():
        if owner and profile(column).is_whole and not column.given and not column.measure.unit:
            groups = [sorted(rough_number(value) or 0 for value in group) for group in _groups(owner, column)]
            counts = (
                all(group == [first + gap * place for place in range(len(group))] for group in groups)
                for first, gap in ((1, 1), (0, 1), (10, 10))
            )
            if (
                sum(len(group) > 1 for group in groups) > 1
                and any(counts)
                and "Machine" not in column.concepts
            ):
                found.append(column)
    return found[:1] if match.filled("Machine") else []


def _times(spare: Sequence[Column], match: Match) -> list[Column]:
    """The only column left for it, in a table that has what jobs have."""
    if any(match.filled(name) for name in (*LENGTHS[:2], "Route", "Rate")):
        return []
    if not any(match.filled(name) for name in ("Machine", "Due", "Size", "Release")):
        return []
    numeric = [column for column in spare if profile(column).is_numeric and seems_to_be(column) is None]
    left = [column for column in numeric if _is_unexplained(column, "run", "process", "unit", "planned")]
    if len(left) != 1 or headers.is_numbered_machine(left[0].header) or profile(left[0]).counts_up:
        return []
    own = profile(left[0])
    is_timed = left[0].measure.is_time or own.has_spans or "run" in left[0].concepts
    return left if is_timed or not (own.is_whole and median(own.numbers or [0]) > LONGEST_USUAL_TIME) else []


def quantities(spare: Sequence[Column], per_piece: Column | None) -> list[Column]:
    """For a table whose times are for each piece: the columns that could count the pieces."""
    numeric = [
        column for column in spare if profile(column).is_numeric and not (column.given or column.measure.unit)
    ]
    # Cases, beside Cases per hour.
    echoed = [
        column
        for column in numeric
        if per_piece and len(column.header) > 2 and words.key(column.header) in words.key(per_piece.header)
    ]
    counted = [
        column
        for column in numeric
        if seems_to_be(column) in ("a quantity", "a count") and not column.concepts & NO_ORDER
    ]
    unknown = [
        column
        for column in numeric
        if _is_unexplained(column, "piece") and not (seems_to_be(column) or profile(column).counts_up)
    ]
    return echoed or counted or unknown


def _quantities(spare: Sequence[Column], match: Match) -> list[Column]:
    per_piece = match.filled("Time per unit") or (None if match.filled("Time") else match.filled("Rate"))
    # Routings have such times too, but no orders.
    if not per_piece or "Job" not in match.columns or match.certainty["Job"] < Certainty.ALL_WORDS:
        return []
    return quantities(spare, per_piece)


def _routes(spare: Sequence[Column], match: Match) -> list[Column]:
    if any(match.filled(name) for name in LENGTHS[:2]):
        return []
    found = [column for column in spare if profile(column).has_routes and "note" not in column.concepts]
    return found if len(found) == 1 else []


def _dues(spare: Sequence[Column], match: Match) -> list[Column]:
    """Dates under one word such as Promised."""
    dated = [column for column in spare if profile(column).has_dates and not column.given]
    found = [column for column in dated if column.concepts and column.concepts <= {"deliver", "required"}]
    return found if len(found) == 1 else []


def _releases(spare: Sequence[Column], match: Match) -> list[Column]:
    """A begin date beside the due date. With an end beside it too, the two are someone's earlier plan."""
    dated = [column for column in spare if profile(column).has_dates and not column.given]
    if not match.filled("Due") or any("end" in column.concepts for column in dated):
        return []
    return [column for column in dated if {"begin"} <= column.concepts <= {"begin", "date", "Job", "Time"}]


RULES: Sequence[tuple[str, Callable[[Sequence[Column], Match], list[Column]]]] = (
    ("Route", _routes),
    ("Machine", _machines),
    ("Step", _steps),
    ("Time", _times),
    ("Quantity", _quantities),
    ("Due", _dues),
    ("Release", _releases),
)
