"""One column of times for each machine. The route is the order of the columns; zero or blank skips a machine."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from xlsched.model.messages import Message, listing, quoted
from xlsched.reader.cells import headers
from xlsched.reader.cells.concepts import UNKNOWN, concepts_in
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.classify.evidence import (
    FAIR,
    STRONG,
    Candidate,
    Evidence,
    Hints,
    caption_concepts,
    may_be_shop,
)
from xlsched.reader.classify.matching import Match
from xlsched.reader.classify.matrix import (
    Matrix,
    machine_name,
    matrix_of,
    measure_in,
    of_labels,
    skips,
    step_of,
    with_routes,
)
from xlsched.reader.classify.profile import is_machine_name, profile, seems_to_be
from xlsched.reader.classify.roles.machine_order import are_orders_of_machines
from xlsched.reader.classify.sums import is_sum
from xlsched.reader.detect.table import Column, Table
from xlsched.reader.findings import IN_COLUMNS, warning
from xlsched.schema import words

PROPERTIES = ("money", "a size", "materials", "a count")
WIDEST_SPREAD = 50
"""The times of one line do not differ by more than this factor from one machine to another."""


def read(table: Table, match: Match, hints: Hints) -> Candidate | None:
    matrix = matrix_of(table)
    times = time_columns(matrix)
    if not (times and may_be_shop(table, hints)) or _is_plain_table(table, match, times):
        return None
    is_numbered = all(headers.is_numbered_machine(machine_name(column)) for column in times)
    if len(times) < 2 and not is_numbered:
        return None
    machines = [machine_name(column) or f"M{number}" for number, column in enumerate(times, 1)]
    if len(set(machines)) < len(machines) and all(headers.half_of_pair(name) == "Time" for name in machines):
        return None
    measures = [measure_in(table, column) for column in times]
    choosers = [_chooser(table, column) for column in times]
    drafts = [
        [
            step
            for name, chooser, column, measure in zip(machines, choosers, times, measures)
            if not skips(column.values[row])
            for step in step_of(chooser.values[row] if chooser else name, column, row, measure)
        ]
        for row in range(table.size)
    ]
    evidence = [
        *of_labels(matrix),
        *_of_headers(table, times, is_numbered=is_numbered),
        *_against(table, matrix, times),
    ]
    parts = {
        column: "Time per unit" if measure.pieces else "Time" for column, measure in zip(times, measures)
    }
    parts |= dict.fromkeys(filter(None, choosers), "Machine")
    layout = "a matrix of times: the columns are the machines, in order"
    candidate = with_routes(table, matrix, drafts, parts, evidence, layout, hints)
    if is_numbered or all(column.given for column in times):
        return candidate
    is_sure = all(_says_time(column) or _says_machine(column) for column in times)
    return replace(candidate, messages=[_guess(table, times, machines, is_sure=is_sure)])


def time_columns(matrix: Matrix) -> list[Column]:
    times = [
        column for column in matrix.body if profile(column).is_numeric and not _is_machine_column(column)
    ]
    if len(given := [column for column in times if column.given]) == 1:
        return given
    times = [column for column in times if column.given or not _is_unlike(column, times)]
    for total in (times[-1], times[0]) if len(times) > 2 else ():
        parts = [column for column in times if column is not total]
        if is_sum(total, parts) and not (total.given or headers.is_numbered_machine(total.header)):
            return parts
    return [column for column in times if column.given or not _is_out_of_scale(column, times)]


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
    is_named_alike = len(before.header) > 2 and words.key(before.header) in words.key(times.header)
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
    if len(times) > 1 and all(column.given for column in times) and not match.filled("Step"):
        return sum(column.given == "Machine" for column in table.columns) == len(times)
    for name in ("Machine", "Route", "Size", "Step"):
        column = match.filled(name)
        # Without a Time beside it, Bench or Line over numbers is one more machine.
        needed = (
            Certainty.NAME
            if name == "Machine" and column in times and not match.filled("Time")
            else Certainty.ALL_WORDS
        )
        if column and match.certainty[name] >= needed and len(column.header) > 1:
            is_corner = column is match.columns.get("Machine") and column.is_turned
            if not is_corner and not (name == "Step" and column.is_turned):
                return True
    time = match.filled("Time")
    return (
        time in times and match.certainty["Time"] == Certainty.NAME and len(time.header if time else "") > 1
    )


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
    if sorted(profile(table.columns[0]).key_set) == sorted(column.header.casefold() for column in times):
        yield Evidence(-2 * STRONG, "it has the same names down the side and across the top")
    told = [column for column in times if column.given or _says_time(column) or _says_machine(column)]
    if len(told) < len(times):
        yield from _against_rows(table, matrix)
    if not told:
        yield from _against_numbers(matrix, times)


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


def _guess(table: Table, times: Sequence[Column], machines: Sequence[str], *, is_sure: bool) -> Message:
    lines = "rows" if table.grid.is_turned else "columns"
    text = f"The {lines} {listing(map(quoted, machines))} were read as machines, which each job visits in this order."
    remedy = f"If one is no machine, say what it is {IN_COLUMNS}."
    if not table.has_header:
        text = f"The numbers have no headers. It is a guess that the {lines} are machines, visited in turn."
        remedy = "Head them with the machines' names, or with Machine and Time in turn."
    guess = warning(text, remedy, times[0].head)
    return replace(guess, level="note") if is_sure else guess
