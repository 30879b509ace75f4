"""One column of times for each machine. The route is the order of the columns; zero or blank skips a machine."""

import re
from collections.abc import Iterator, Sequence
from statistics import median

from xlsched.model.messages import Message, listing, quoted
from xlsched.reader.build.layouts import names_machine
from xlsched.reader.findings import IN_COLUMNS, note, question
from xlsched.reader.mapping import Layout
from xlsched.reader.propose.evidence import (
    FAIR,
    STRONG,
    Candidate,
    Evidence,
    Hints,
    caption_concepts,
    is_called,
    may_be_shop,
)
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.matrix import Matrix, matrix_of, of_labels, time_name, with_routes
from xlsched.reader.propose.roles.machine_order import are_orders_of_machines
from xlsched.reader.propose.seeming import counts_things, seems_to_be
from xlsched.reader.propose.sums import is_sum
from xlsched.reader.tables.measures import machine_name
from xlsched.reader.tables.outline import counts_up
from xlsched.reader.tables.profile import is_machine_name, profile, skips
from xlsched.reader.tables.table import Column, Table, concepts_over
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import UNKNOWN, concepts_in, words_in
from xlsched.reader.values.headers import Certainty
from xlsched.schema import words
from xlsched.schema.parts import TURNED

PROPERTIES = ("money", "a size", "materials or stock", "a count")
OF_MOMENTS = frozenset({"begin", "end", "deliver", "ready"})
WIDEST_SPREAD = 50
"""The times of one line do not differ by more than this factor from one machine to another."""


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    matrix = matrix_of(table)
    times = time_columns(matrix)
    if not (times and may_be_shop(table, hints)) or _is_plain_table(table, match, times):
        return None
    machines = [machine_name(column) or f"M{number}" for number, column in enumerate(times, 1)]
    is_numbered = all(headers.is_numbered_machine(machine_name(column)) for column in times)
    is_time_twice = len(set(machines)) < len(machines) and all(
        headers.half_of_pair(name) == "Time" for name in machines
    )
    if is_time_twice or (len(times) < 2 and not is_numbered):
        return None
    evidence = [
        *of_labels(matrix),
        *_of_headers(table, times, is_numbered=is_numbered),
        *_against(table, matrix, times),
    ]
    candidate = with_routes(
        table, matrix.labels, _parts(table, times, machines), evidence, Layout.TIME_COLUMNS, hints
    )
    if _is_called_parallel(table) and not all(column.given for column in times):
        text = f"{table.name} speaks of parallel machines, but each job would visit all columns in turn."
        remedy = f"If each job needs only one, add a column Step with 1 in each row. If not, choose Time {IN_COLUMNS}."
        return candidate.saying(question(text, remedy, *times))
    is_said = table.given_role or TURNED in table.said
    if is_numbered or (is_said and not _are_periods(times)) or all(column.given for column in times):
        return candidate
    return candidate.saying(
        _assumption(table, times, machines, has_jobs=any(each.weight > 0 for each in of_labels(matrix)))
    )


def _is_called_parallel(table: Table) -> bool:
    return not table.number and bool(re.search(r"(?i)parallel|unrelated", table.sheet))


def _parts(table: Table, times: Sequence[Column], machines: Sequence[str]) -> dict[Column, str]:
    found = {column: time_name(table, column) for column in times}
    found |= {chooser: "Machine" for column in times if (chooser := _chooser(table, column))}
    return found | {
        column: "Wait after" for column in table.columns if column not in found and _is_wait(column, machines)
    }


def _is_wait(column: Column, machines: Sequence[str]) -> bool:
    if column.given or "wait" not in column.concepts or not profile(column).is_numeric:
        return column.given == "Wait after"
    key = words.key(column.header)
    return "after" in key or (
        "before" not in key and any(names_machine(column.header, name) for name in machines)
    )


def time_columns(matrix: Matrix) -> list[Column]:
    times = [
        column for column in matrix.body if profile(column).is_numeric and not _is_machine_column(column)
    ]
    if len(given := [column for column in times if column.given]) == 1 and not _lies_between_machines(
        given[0], times
    ):
        return given
    times = [column for column in times if column.given or not _is_unlike(column, times)]
    for total in (times[-1], times[0]) if len(times) > 2 else ():
        parts = [column for column in times if column is not total]
        if is_sum(total, parts) and not (total.given or _says_machine(total)):
            return parts
    return [column for column in times if column.given or not _is_out_of_scale(column, times)]


def _lies_between_machines(column: Column, times: Sequence[Column]) -> bool:
    """Given as Time, such a one as Grade between Cutting and Welding is one more machine, and not the only time."""
    if not column.given or column not in times[1:-1] or _says_time(column):
        return False
    return all(_says_machine(other) or _says_time(other) for other in times if other is not column)


def _is_unlike(column: Column, times: Sequence[Column]) -> bool:
    """It lies outside the header that says "times" of the others, or holds clock times among plain numbers."""
    others = [other for other in times if other is not column]
    if len(others) < 2 or _says_machine(column) or column.measure.is_time:
        return False
    is_outside = not column.group and sum(bool(other.group) and _says_time(other) for other in others) > 1
    return is_outside or (profile(column).has_spans and not any(profile(other).has_spans for other in others))


def _chooser(table: Table, times: Column) -> Column | None:
    """The column just before a time may name that step's machine, row by row: Press, and Press hours."""
    place = table.columns.index(times)
    before = table.columns[place - 1]
    if not place or not profile(before).is_text or before.given not in (None, "Machine"):
        return None
    # In "Printer (s/board)", a board is what is made.
    header = times.header.partition("/")[0] if times.measure.pieces else times.header
    is_named_alike = len(before.header) > 2 and words.key(before.header) in words.key(header)
    return before if before.given or is_named_alike else None


def _is_machine_column(column: Column) -> bool:
    """It holds the numbers of machines, not the times on one."""
    return (column.given or headers.column_named(column.header)) == "Machine"


def _says_time(column: Column) -> bool:
    return (
        column.measure.is_time
        or profile(column).has_spans
        or "Time" in column.concepts | concepts_in(column.group)
    )


def _says_machine(column: Column) -> bool:
    return is_machine_name(machine_name(column)) or headers.stem_of(column.header.lower()) == "stage"


def _size_of(column: Column) -> float:
    return median([number for number in profile(column).numbers if number] or [0])


def _is_out_of_scale(column: Column, times: Sequence[Column]) -> bool:
    """Thousands beside single hours are pieces or codes, under a header in a language that we lack."""
    if len(times) < 3 or not column.header or column.concepts != {UNKNOWN} or _says_time(column):
        return False
    return _size_of(column) > WIDEST_SPREAD * max(_size_of(other) for other in times if other is not column)


def _is_plain_table(table: Table, match: Match, times: Sequence[Column]) -> bool:
    """It has a column that a matrix would not have."""
    choosers = [_chooser(table, column) for column in times]
    if len(times) > 1 and {column.given for column in times} in ({"Time"}, {"Time per unit"}):
        machines = [column for column in table.columns if column.given == "Machine"]
        return (
            len(machines) == len(times)
            or any(column not in choosers for column in machines)
            or _has(match, "Step")
            or (_has(match, "Machine") and match.filled("Machine") not in (*times, *choosers))
        )
    time = match.filled("Time")
    if time and time in times and match.certainty["Time"] >= Certainty.NAME and len(time.header) > 1:
        return not _lies_between_machines(time, times)
    # Without a Time beside it, Bench or Line over numbers is one more machine.
    is_one_more = match.filled("Machine") in times and time is None
    return any(_has(match, name) for name in ("Route", "Size", "Step")) or (
        _has(match, "Machine") and not is_one_more
    )


def _has(match: Match, name: str) -> bool:
    """Under a header that says so. A letter may name a machine, and a turned matrix's corner names its rows."""
    column = match.filled(name)
    if column is None or match.certainty[name] < Certainty.ALL_WORDS or len(column.header) < 2:
        return False
    return not (column.is_turned and name in ("Machine", "Step"))


def _of_headers(table: Table, times: Sequence[Column], *, is_numbered: bool) -> Iterator[Evidence]:
    yield Evidence(FAIR, "it is a block of numbers")
    if all(column.given for column in times):
        yield Evidence(2 * STRONG, "its columns are given as times")
    elif is_numbered:
        yield Evidence(FAIR, "its columns are machines")
    elif 2 * sum("process" in column.concepts for column in times) > len(times):
        yield Evidence(FAIR, "its columns are named like work")
    if all(map(_says_time, times)):
        # Planned time and Actual time are two times of one step, not two steps.
        are_steps = all(
            column.concepts & {"process", "number", "prepare", "Machine"}
            or "Time" not in column.concepts
            or column.group
            for column in times
        )
        are_steps = are_steps or all(UNKNOWN in column.concepts for column in times)
        yield (
            Evidence(STRONG, "its columns hold times")
            if are_steps
            else Evidence(-2 * STRONG, "its times are of one step")
        )
    elif "Time" in caption_concepts(table):
        yield Evidence(FAIR, "it is called a table of times")


def _against(table: Table, matrix: Matrix, times: Sequence[Column]) -> Iterator[Evidence]:
    if are_orders_of_machines(times, table.size) and min(len(times), table.size) > 2:
        yield Evidence(-STRONG, "each row is an order of machines, with no times")
    distinct = set().union(*(profile(column).key_set for column in times))
    if is_called(table, "Machine order") and len(distinct) <= len(times) + 1:
        yield Evidence(-2 * STRONG, "it is called an order of machines")
    if _is_between_equals(table, times):
        yield Evidence(-2 * STRONG, "it has the same names down the side and across the top")
    told = [column for column in times if column.given or _says_time(column) or _says_machine(column)]
    if len(told) < len(times):
        yield from _against_rows(table, matrix)
    if not told:
        yield from _against_numbers(matrix, times)


def _is_between_equals(table: Table, times: Sequence[Column]) -> bool:
    """As distances and change-overs are: the same names both ways, and nothing from one to itself."""
    names = profile(table.columns[0]).keys
    if sorted(names) != sorted(column.header.casefold() for column in times):
        return False
    return all(skips(column.values[names.index(column.header.casefold())]) for column in times)


def _against_rows(table: Table, matrix: Matrix) -> Iterator[Evidence]:
    """In a matrix, each row is one job."""
    labels = matrix.labels
    if any(profile(column).names_machines and profile(column).repeats for column in matrix.body):
        yield Evidence(-2 * STRONG, "it has a column of machines, and none that is clearly the time")
    elif labels is None and profile(table.columns[0]).is_text:
        yield Evidence(-FAIR, f"the names in {table.columns[0].place} repeat")
    if (
        labels
        and labels.concepts & {"person", "customer", "specimen"}
        and not labels.concepts & {"Job", "id"}
    ):
        yield Evidence(-STRONG, f"its rows are no jobs: they are headed {labels.mention}")


def _against_numbers(matrix: Matrix, times: Sequence[Column]) -> Iterator[Evidence]:
    """Where no header says that they are times."""
    properties = [column for column in matrix.others if seems_to_be(column) in PROPERTIES]
    sizes = [_size_of(column) for column in times]
    if any(number < 0 for column in times for number in profile(column).numbers[1:]):
        yield Evidence(-STRONG, "it has negative numbers")
    if len(properties) >= len(times) or max(sizes) > WIDEST_SPREAD * min(sizes):
        yield Evidence(-2 * STRONG, "its numbers seem to be properties of the items, not times")
    elif properties and matrix.labels and "Job" not in matrix.labels.concepts:
        yield Evidence(-FAIR, f"{properties[0].mention} holds {seems_to_be(properties[0])}")
    if _are_periods(times):
        yield Evidence(-2 * STRONG, "its columns are periods, not machines")
    if _are_codes(times):
        yield Evidence(-2 * STRONG, "its numbers look like codes")


def _are_periods(times: Sequence[Column]) -> bool:
    """Months, weekdays, weeks, quarters or years, as in a forecast or a roster."""
    return all(headers.is_period(column.header) for column in times)


def _are_codes(times: Sequence[Column]) -> bool:
    numbers = [number for column in times for number in profile(column).numbers]
    lengths = {len(str(int(number))) for number in numbers}
    is_round = all(number % 10 == 0 for number in numbers)
    return (
        all(profile(column).is_whole for column in times)
        and len(lengths) == 1
        and min(lengths) > 3
        and not is_round
    )


def _assumption(table: Table, times: Sequence[Column], machines: Sequence[str], *, has_jobs: bool) -> Message:
    """A note where every header speaks of a time or a machine, and otherwise a question."""
    lines = "rows" if table.grid.is_turned else "columns"
    remedy = f"If they are, choose Time for each {IN_COLUMNS}. If one is no machine, say what it is."
    if not table.has_header and has_jobs:
        return note(f"The {lines} were read as machines, which each job visits in turn.", "", times[0].head)
    if not table.has_header:
        text = f"The numbers have no headers. The {lines} may be machines, visited in turn."
        return question(text, f"{remedy} Or head them with the machines' names.", *times)
    named = f"The {lines} {listing(map(quoted, machines))}"
    is_series = counts_up(machines) or set(machines) == headers.letter_names(machines)
    if is_series:
        remedy += " If they are the jobs, choose turned for the sheet."
    are_mostly_machines = (
        2 * sum(map(_says_machine, times)) >= len(times) and not concepts_over(times) & OF_MOMENTS
    )
    are_mostly_machines &= not any(map(counts_things, times))
    are_told = all(_says_time(column) or _says_machine(column) for column in times)
    are_told |= has_jobs and (is_series or are_mostly_machines)
    # Normal time and Crash time speak of times, but of no two steps.
    are_variants = any(
        words.meaning("variants", word) for column in times for word in words_in(column.header)
    )
    if are_told and not are_variants:
        return note(f"{named} were read as machines, which each job visits in this order.", "", times[0].head)
    return question(f"{named} may be machines, which each job visits in this order.", remedy, *times)
