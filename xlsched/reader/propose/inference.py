"""Columns that no header names for sure, but whose values and neighbours leave little doubt."""

from collections.abc import Callable, Collection, Sequence
from statistics import median

from xlsched.reader.build.cells import LENGTHS
from xlsched.reader.propose.matching import Match, ambiguity
from xlsched.reader.propose.seeming import is_kept_back, seems_to_be
from xlsched.reader.tables.profile import count_distinct, profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import dates, headers
from xlsched.reader.values.concepts import UNKNOWN
from xlsched.reader.values.glance import rough_date, rough_number
from xlsched.reader.values.headers import Certainty
from xlsched.schema import words

LONGEST_USUAL_TIME = 200
"""Whole numbers that are mostly above this are likelier pieces than times, unless a header says otherwise."""
NO_ORDER = frozenset({"material", "person", "Machine", "tool", "wait", "capacity", "record", "actual", "end"})
"""A number of these is not the number of pieces to make."""


def completed(table: Table, match: Match, absent: Collection[str]) -> Match:
    """Each rule offers the columns that could be one that is missing. Two are a doubt, not a choice."""
    if "Job" not in match.columns and "Job" not in absent:
        for numbers in [each for each in match.spare(table.columns) if _numbers_orders(each)][:1]:
            match = match.with_column("Job", numbers, Certainty.SOME_WORDS)
    if "Job" not in match.columns and "Job" not in absent and (label := _label(table, match)):
        has_header = bool(label.header)
        match = match.with_column("Job", label, Certainty.VALUES if has_header else Certainty.NAME)
    for name, rule in RULES:
        if name in absent or match.filled(name) or table.size < 2:
            continue
        found = rule([column for column in match.spare(table.columns) if not is_kept_back(column)], match)
        if found:
            match = match.with_column(name, found[0], Certainty.VALUES)
        if len(found) > 1:
            match = match._replace(doubts=[*match.doubts, ambiguity(name, found)])
    return match.without("Release") if _are_all_released(table, match) else match


def _numbers_orders(column: Column) -> bool:
    is_ours = "Job" in column.concepts and column.concepts <= {"Job", UNKNOWN, "id", "per", "planned"}
    return is_ours and not column.given and profile(column).is_like_identifier


def _are_all_released(table: Table, match: Match) -> bool:
    """Begin dates that all lie before the Start limit nothing, so they need not be guessed at."""
    releases, entry = match.filled("Release"), table.preamble.settings.get("Start")
    start = rough_date(entry.value) if entry else None
    if releases is None or start is None or match.certainty["Release"] != Certainty.VALUES:
        return False
    days = filter(None, map(rough_date, releases.values))
    return all(dates.beginning(day) <= dates.beginning(start) for day in days)


def _label(table: Table, match: Match) -> Column | None:
    """The first spare column names the jobs, if it has no header or nothing says that it is something else."""
    first = next(iter(match.spare(table.columns)), None)
    if first is None or first.given or is_kept_back(first):
        return None
    if first is not table.columns[0] and not _owns_steps(first, match):
        return None
    if not first.header:
        return first
    # With a Product, the rows have an owner already.
    if (
        "Product" in match.columns
        and (profile(first).repeats or "Machine" in match.columns)
        and not _splits_products(first, match)
    ):
        return None
    return first if _could_name_jobs(first) else None


def _splits_products(column: Column, match: Match) -> bool:
    """As batches do: each is of one product, and some product has several, with the same steps."""
    products, steps = match.filled("Product"), match.filled("Step") or match.filled("Machine")
    if not (products and steps and profile(column).repeats):
        return False
    is_of_one = count_distinct(column, products) == count_distinct(column) > count_distinct(products)
    return is_of_one and count_distinct(column, steps) > count_distinct(products, steps)


def _owns_steps(column: Column, match: Match) -> bool:
    """Codes such as T-17, each beside several machines."""
    own = profile(column)
    return bool(match.filled("Machine")) and own.repeats and all(map(headers.stem_of, own.sample))


def _could_name_jobs(column: Column) -> bool:
    own, is_numbered = profile(column), bool(column.concepts & {"Job", "id"})
    allowed = {UNKNOWN, "Job", "id", "name"} | ({"customer"} if is_numbered else set())
    if not column.concepts <= allowed or own.is_yes_or_no or own.has_date_numbers:
        return False
    if own.is_text:
        return not (own.repeats and own.names_machines)
    return own.is_like_identifier or (own.is_whole and is_numbered and own.repeats)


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
    """By their values, else by a word of their header, else by how jobs pass through them."""
    if match.filled("Route") or match.filled("Size"):
        return []
    texts = [column for column in spare if profile(column).is_text and not profile(column).is_yes_or_no]
    # Work centre and Machine centre are sorts of machines, and no names.
    texts = [
        column
        for column in texts
        if not any(headers.column_named(value) == "Machine" for value in profile(column).sample)
    ]
    open_to_it = [column for column in texts if _is_unexplained(column, "Machine", "type")]
    by_values = [
        column for column in open_to_it if profile(column).repeats and profile(column).names_machines
    ]
    by_word = [column for column in open_to_it if "Machine" in column.concepts]
    # Dept/WC is either.
    by_word += [
        each
        for each in texts
        if not each.given
        and any(headers.half_of_pair(half) == "Machine" for half in each.header.split("/")[1:])
        and each not in by_word
    ]
    return by_values or by_word or _equipment(texts, match) or _visited(texts, _owner(match))


def _equipment(texts: Sequence[Column], match: Match) -> list[Column]:
    """As Press, over the names of the presses."""
    if "Job" not in match.columns:
        return []
    return [column for column in texts if words.meaning("equipment", column.header) and not column.given]


def _visited(texts: Sequence[Column], jobs: Column | None) -> list[Column]:
    """Each job passes through several of them, and each serves several jobs."""
    if jobs is None:
        return []
    found = [
        column
        for column in texts
        if _could_be_places(column) and any(len(set(group)) > 1 for group in _groups(jobs, column))
    ]
    return [column for column in found if profile(column).names_machines] or found


def _could_be_places(column: Column) -> bool:
    own = profile(column)
    if not (own.repeats and own.is_complete):
        return False
    # S1 and S2 number a job's tasks, unless the header calls them stages.
    is_counter = own.is_step_like and not own.names_machines and "Step" not in column.concepts
    return not is_counter and _is_unexplained(column, "Step", "run", "task", "process", "customer", "type")


def _steps(spare: Sequence[Column], match: Match) -> list[Column]:
    jobs = _owner(match)
    if jobs is None or not match.filled("Machine"):
        return []
    whole = [
        column for column in spare if profile(column).is_whole and not (column.given or column.measure.unit)
    ]
    return [column for column in whole if "Machine" not in column.concepts and _counts_within(jobs, column)][
        :1
    ]


def _counts_within(jobs: Column, column: Column) -> bool:
    """1, 2, 3 or 10, 20, 30 within each job, of which at least two have several rows."""
    written = [[rough_number(value) or 0 for value in group] for group in _groups(jobs, column)]
    groups = list(map(sorted, written))
    # Where they only repeat the order of the rows, there is nothing to guess.
    if groups == written or sum(len(group) > 1 for group in groups) < 2:
        return False
    series = ((1, 1), (0, 1), (10, 10))
    return any(
        all(group == list(range(first, first + gap * len(group), gap)) for group in groups)
        for first, gap in series
    )


def _times(spare: Sequence[Column], match: Match) -> list[Column]:
    """The only column left for it, in a table that has what jobs have."""
    if any(match.filled(name) for name in (*LENGTHS[:2], "Route", "Rate", "Rate per person")):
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
        if _is_unexplained(column, "piece", "end") and not (seems_to_be(column) or profile(column).counts_up)
    ]
    # A Run length beside a Speed.
    sized = [
        column
        for column in numeric
        if per_piece and per_piece.measure.is_rate and seems_to_be(column) == "a size"
    ]
    return echoed or counted or unknown or sized


def _quantities(spare: Sequence[Column], match: Match) -> list[Column]:
    per_piece = (
        match.filled("Time per unit")
        or match.filled("Rate per person")
        or (None if match.filled("Time") else match.filled("Rate"))
    )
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
    dues = match.filled("Due")
    if dues is None:
        return []
    has_dates = profile(dues).has_dates
    alike = [
        column
        for column in spare
        if not column.given and (profile(column).has_dates if has_dates else profile(column).is_numeric)
    ]
    if any("end" in column.concepts for column in alike):
        return []
    return [column for column in alike if {"begin"} <= column.concepts <= {"begin", "date", "Job", "Time"}]


RULES: Sequence[tuple[str, Callable[[Sequence[Column], Match], list[Column]]]] = (
    ("Route", _routes),
    ("Machine", _machines),
    ("Step", _steps),
    ("Time", _times),
    ("Quantity", _quantities),
    ("Due", _dues),
    ("Release", _releases),
)
