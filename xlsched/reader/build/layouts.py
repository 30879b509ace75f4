"""Each layout, from its table and its mapping to the normal form."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations

from xlsched.reader.build.frame import Frame
from xlsched.reader.findings import error
from xlsched.reader.mapping import Layout, TableMap
from xlsched.reader.tables.measures import machine_name, measure_in
from xlsched.reader.tables.profile import is_yes, skips
from xlsched.reader.tables.table import Column
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import words_in
from xlsched.reader.values.glance import looks_numeric, rough_number
from xlsched.reader.values.routes import Draft, Leg, listed_in
from xlsched.reader.values.text import is_blank, is_gap, name_of
from xlsched.reader.values.units import Measure
from xlsched.schema import parts, words

TIMES = ("Time", "Time per unit")
MARKED = {"Resources": "Group", "Calendar": "Day"}
"""By role: the column that marks stand for. Elsewhere it is Machine."""


def laid_out(own: TableMap) -> Frame:
    return LAYOUTS[own.layout](own)


def parts_read_as(own: TableMap, *names: str) -> list[Column]:
    """In the order of the table."""
    return [column for column in own.table.columns if own.parts.get(column) in names]


def _listed(own: TableMap, consumed: Sequence[Column] = ()) -> Frame:
    taken = {column.head for column in (*own.columns.values(), *consumed)}
    others = [column for column in own.table.columns if column.head not in taken]
    return Frame(own.table, own.columns, others, own.table.size)


def _by_period(own: TableMap) -> Frame:
    """A row for each cell that asks for something. It is due by its column's header."""
    periods = parts_read_as(own, "Quantity")
    cells = [
        (row, column)
        for column in periods
        for row, value in enumerate(column.values)
        if not is_gap(value) and rough_number(value) != 0
    ]
    frame = _listed(own, periods).at_rows([row for row, _ in cells])
    like = replace(periods[0], measure=Measure())
    quantities = replace(
        like,
        header="Quantity",
        values=[column.values[row] for row, column in cells],
        cell=lambda index: cells[index][1].cell(cells[index][0]),
    )
    dues = replace(
        like,
        header="Due",
        values=[column.header for _, column in cells],
        cell=lambda index: cells[index][1].head,
    )
    return frame.with_columns({"Quantity": quantities, "Due": dues})


def measure_of_part(own: TableMap, column: Column) -> Measure:
    measure = measure_in(own.table, column)
    return measure._replace(pieces=max(measure.pieces, own.parts.get(column) == "Time per unit"))


def with_routes(own: TableMap, drafts: Sequence[object], like: Column) -> Frame:
    consumed = parts_read_as(
        own, *TIMES, "Machine", "Route", "Wait after", parts.MACHINES_IN_TURN, parts.TIMES_IN_TURN
    )
    routes = replace(like, header="Route", values=drafts, measure=Measure())
    return _listed(own, consumed).with_columns({"Route": routes})


def step_of(machine: object, times: Column, row: int, measure: Measure) -> Draft:
    """One step, or none where both cells are empty."""
    time = times.values[row]
    if (is_gap(machine) and is_gap(time)) or (is_blank(machine) and rough_number(time) == 0):
        return []
    return [[Leg(machine, time, times.cell(row), measure)]]


def _time_columns(own: TableMap) -> Frame:
    """Zero or blank skips a machine. A Machine just before a time names that step's, row by row."""
    columns, times = list(own.table.columns), parts_read_as(own, *TIMES)
    names = {column: machine_name(column) or f"M{number}" for number, column in enumerate(times, 1)}
    waits = _waits(own, names)
    drafts: list[Draft] = [[] for _ in range(own.table.size)]
    for before, column in zip([None, *columns], columns):
        if column not in names:
            continue
        chooser = before if before and own.parts.get(before) == "Machine" else None
        measure, wait = measure_of_part(own, column), waits.get(column)
        for row in (row for row, value in enumerate(column.values) if not skips(value)):
            leg = Leg(
                chooser.values[row] if chooser else names[column],
                column.values[row],
                column.cell(row),
                measure,
            )
            if wait:
                leg = leg._replace(
                    wait=Leg(leg.machine, wait.values[row], wait.cell(row), measure_in(own.table, wait))
                )
            drafts[row].append([leg])
    return with_routes(own, drafts, times[0])


def _waits(own: TableMap, names: dict[Column, str]) -> dict[Column, Column]:
    """By column of times. A wait belongs to the machine that its header names, or else to the one before it."""
    waits, before = {}, None
    for column in own.table.columns:
        if column in names:
            before = column
        elif own.parts.get(column) == "Wait after":
            named = [times for times, name in names.items() if names_machine(column.header, name)]
            if owner := max(named, key=lambda times: len(names[times]), default=before):
                waits[owner] = column
    return waits


def names_machine(header: str, machine: str) -> bool:
    """The A of Wait is not machine A, but Painting is Paint. Some scripts have no spaces, and so no words."""
    pieces, key = [words.key(word) for word in words_in(header)], words.key(machine)
    runs = ("".join(pieces[first:stop]) for first, stop in combinations(range(len(pieces) + 1), 2))
    if any(run == key or (len(key) > 2 and run.startswith(key)) for run in runs):
        return True
    return not key.isascii() and key in words.key(header)


def is_barred(value: object) -> bool:
    """In a choice of machines: this one cannot do the step."""
    return skips(value) or headers.split(str(value)).key in ("x", "na", "inf") or value == "∞"


def _machine_choice(own: TableMap) -> Frame:
    """Each cell with a time becomes a row, and rows with one Job and Step are alternatives."""
    times, frame = parts_read_as(own, *TIMES), _listed(own, parts_read_as(own, *TIMES))
    places = [
        (row, column) for row in range(frame.size) for column in times if not is_barred(column.values[row])
    ]
    owner = frame.owner or "Job"
    frame = frame.with_columns({owner: frame.columns[owner].filled_down()}).at_rows(
        [row for row, _ in places]
    )
    lengths = replace(
        times[0],
        header="Time",
        values=[column.values[row] for row, column in places],
        cell=lambda index: places[index][1].cell(places[index][0]),
        measure=measure_of_part(own, times[0]),
    )
    machines = replace(lengths, header="Machine", values=[machine_name(column) for _, column in places])
    untimed = sorted(set(range(own.table.size)) - {row for row, _ in places})
    return frame.with_columns({own.parts[times[0]]: lengths, "Machine": machines}).saying(
        *(
            error(
                "No machine has a time for this step.", "Fill one in, or delete the row.", times[0].cell(row)
            )
            for row in untimed
        )
    )


def _alternating(own: TableMap) -> Frame:
    times = parts_read_as(own, *TIMES)
    drafts: list[Draft] = [[] for _ in range(own.table.size)]
    for machines, lengths in zip(parts_read_as(own, "Machine"), times):
        measure = measure_of_part(own, lengths)
        for row, draft in enumerate(drafts):
            draft += step_of(machines.values[row], lengths, row, measure)
    return with_routes(own, drafts, times[0])


def _column_pairs(own: TableMap) -> Frame:
    """The job's name stands over each pair, and its steps run down."""
    times, rows = parts_read_as(own, *TIMES), range(own.table.size)
    drafts = [
        [
            step
            for row in rows
            for step in step_of(machines.values[row], lengths, row, measure_of_part(own, lengths))
        ]
        for machines, lengths in zip(parts_read_as(own, "Machine"), times)
    ]
    jobs = Column("Job", times[0].head, [column.group for column in times], lambda index: times[index].head)
    return Frame(
        own.table, {"Job": jobs, "Route": replace(jobs, header="Route", values=drafts)}, [], len(times)
    )


def _row_pairs(own: TableMap) -> Frame:
    (sorts,), steps = parts_read_as(own, parts.MACHINE_OR_TIME), parts_read_as(own, "Route")
    is_time_first = headers.half_of_pair(sorts.values[0]) == "Time"
    firsts = range(0, own.table.size - 1, 2)
    drafts = []
    for first in firsts:
        machine_row, time_row = (first + 1, first) if is_time_first else (first, first + 1)
        measure = headers.split(str(sorts.values[time_row])).measure
        drafts.append(
            [step for each in steps for step in step_of(each.values[machine_row], each, time_row, measure)]
        )

    def of_job(column: Column) -> Column:
        """Its value stands in either of a job's two rows."""
        return column.at_rows([row + is_blank(column.values[row]) for row in firsts])

    frame = _listed(own, [sorts, *steps])
    columns = {name: of_job(column) for name, column in frame.columns.items()}
    columns["Route"] = replace(steps[0].at_rows(firsts), header="Route", values=drafts, measure=Measure())
    return Frame(own.table, columns, list(map(of_job, frame.others)), len(drafts))


def _step_cells(own: TableMap) -> Frame:
    steps = parts_read_as(own, "Route")
    rows = zip(*(column.values for column in steps))
    frame = with_routes(
        own, [" > ".join(name_of(cell) for cell in row if not is_gap(cell)) for row in rows], steps[0]
    )
    return frame.with_columns(
        {"Route": replace(frame.columns["Route"], measure=measure_in(own.table, steps[0]))}
    )


def _step_lists(own: TableMap) -> Frame:
    (machines,), (times,) = (
        parts_read_as(own, parts.MACHINES_IN_TURN),
        parts_read_as(own, parts.TIMES_IN_TURN),
    )
    drafts, mistakes = [], []
    for row, cells in enumerate(zip(machines.values, times.values)):
        names, lengths = map(listed_in, cells)
        drafts.append(
            [[Leg(name, length, times.cell(row), times.measure)] for name, length in zip(names, lengths)]
        )
        if len(names) != len(lengths) or not all(map(looks_numeric, lengths)):
            mistakes.append(
                error("The row has not one time for each machine.", "List as many of each.", times.cell(row))
            )
    return with_routes(own, drafts, times).saying(*mistakes)


def _two_matrices(own: TableMap) -> Frame:
    """The join gives it its routes. Until then, the matrix's columns are among the others."""
    return _listed(own)


def _from_to(own: TableMap) -> Frame:
    side, body = own.columns["From"], parts_read_as(own, "Time")
    places = [
        (row, column) for row in range(own.table.size) for column in body if not is_gap(column.values[row])
    ]
    measure = measure_in(own.table, body[0])
    if not measure.unit:
        measure = side.measure._replace(label="")
    firsts = replace(side.at_rows([row for row, _ in places]), header="From")
    seconds = Column(
        "To", side.head, [column.header for _, column in places], lambda index: places[index][1].head
    )
    lengths = [column.values[row] for row, column in places]
    times = Column("Time", side.head, lengths, lambda index: places[index][1].cell(places[index][0]), measure)
    if own.table.grid.is_turned:
        firsts, seconds = seconds, firsts
    return Frame(own.table, {"From": firsts, "To": seconds, "Time": times}, [], len(places))


def _marks(own: TableMap) -> Frame:
    marks, name = parts_read_as(own, parts.MARK), MARKED.get(own.role, "Machine")
    joint = " | " if name == "Machine" else ", "
    frame = _listed(own, marks)
    listed = [[column.header for column in marks if is_yes(column.values[row])] for row in range(frame.size)]
    for row, value in enumerate(frame.values_of(name)):
        listed[row] += [] if is_gap(value) else [name_of(value)]
    frame = frame.with_values(name, list(map(joint.join, listed)), marks[0])
    # A shift on no day is none.
    return frame.at_rows([row for row, own in enumerate(listed) if own]) if name == "Day" else frame


LAYOUTS: dict[Layout, Callable[[TableMap], Frame]] = {
    Layout.LIST: _listed,
    Layout.TIME_COLUMNS: _time_columns,
    Layout.MACHINE_CHOICE: _machine_choice,
    Layout.ALTERNATING: _alternating,
    Layout.COLUMN_PAIRS: _column_pairs,
    Layout.ROW_PAIRS: _row_pairs,
    Layout.STEP_CELLS: _step_cells,
    Layout.STEP_LISTS: _step_lists,
    Layout.TWO_MATRICES: _two_matrices,
    Layout.FROM_TO: _from_to,
    Layout.PERIODS: _by_period,
    Layout.MARKS: _marks,
}
