"""The parts of a mapping that say what rows are: repeats, parts of an order, or work that is done side by side."""

from collections import Counter
from collections.abc import Callable

from xlsched.model.messages import quoted
from xlsched.reader.build.frame import Frame
from xlsched.reader.findings import note
from xlsched.reader.tables.profile import count_distinct, profile, rows_of
from xlsched.reader.tables.table import Column
from xlsched.reader.values.glance import is_plain_number, looks_numeric, rough_number
from xlsched.reader.values.text import is_blank, is_gap, machines_in, name_of
from xlsched.schema import parts

OF_WHOLE_ORDER = ("Due", "Weight", "Release", "Hard deadline", "Quantity", "Family")
TIMES = ("Time", "Time per unit", "Rate", "Setup time")


def repeats_in(frame: Frame) -> dict[int, int]:
    """Each row that agrees with an earlier one in all of our columns, with that row."""
    firsts: dict[tuple[str, ...], int] = {}
    rows = rows_of(*(column for column in frame.columns.values() if not column.is_empty))
    return {row: firsts[cells] for row, cells in enumerate(rows) if firsts.setdefault(cells, row) != row}


def same_steps(frame: Frame) -> list[list[int]]:
    """The groups of rows that have one owner and one Step."""
    owners, steps = frame.filled(frame.owner or ""), frame.filled("Step")
    if not (owners and steps) or count_distinct(owners, steps) == frame.size:
        return []
    groups: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(rows_of(owners, steps, *filter(None, [frame.filled("Version")]))):
        if key[1]:
            groups.setdefault(key, []).append(row)
    return [rows for rows in groups.values() if len(rows) > 1]


def _once_for_all_materials(frame: Frame, materials: Column) -> Frame:
    repeats = repeats_in(frame)
    return frame.at_rows(
        [row for row in range(frame.size) if row not in repeats], "repeats for a further material"
    )


def _parts_as_jobs(frame: Frame, pieces: Column) -> Frame:
    orders = frame.filled("Job")
    if orders is None:
        return frame
    counts = Counter(order for order, _ in set(rows_of(orders, pieces)))
    split = [row for row, order in enumerate(profile(orders).keys) if counts[order] > 1]
    names = list(orders.values)
    for row in split:
        names[row] = f"{name_of(names[row])} {name_of(pieces.values[row])}"
    for row in split[:1]:
        text = f"{pieces.mention} splits orders into parts, so each part is a job of its own, such as {quoted(names[row])}."
        frame = frame.saying(note(text, "", pieces.cell(row)))
    shared = {name: _spread(frame.columns[name], orders) for name in OF_WHOLE_ORDER if frame.filled(name)}
    return frame.with_columns(shared).with_values("Job", names)


def _spread(column: Column, orders: Column) -> Column:
    """A value that an order has once goes to all its rows."""
    rows = rows_of(orders, column)
    filled: dict[str, dict[str, int]] = {}
    for row, (order, key) in enumerate(rows):
        if key:
            filled.setdefault(order, {}).setdefault(key, row)
    single = {order: min(own.values()) for order, own in filled.items() if len(own) == 1}
    return column.at_rows([row if key else single.get(order, row) for row, (order, key) in enumerate(rows)])


def _side_by_side(frame: Frame, operations: Column) -> Frame:
    """A job is a chain, so each further operation of a step is a job of its own, tied in by After."""
    orders, keys = frame.filled("Job"), profile(operations).keys
    branches = [row for rows in same_steps(frame) for row in rows if keys[row] != keys[rows[0]]]
    if not branches:
        return frame
    if orders is None:
        return _one_after_another(frame, operations)
    frame = frame.with_columns(
        {name: _spread(frame.columns[name], orders) for name in OF_WHOLE_ORDER if frame.filled(name)}
    )
    steps = [rough_number(value) or 0 for value in frame.columns["Step"].values]
    names, afters = [name_of(value) for value in orders.values], frame.values_of("After")
    jobs = list(names)
    for row in branches:
        jobs[row] = f"{names[row]} {name_of(operations.values[row])}"
    by_order: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        by_order.setdefault(name, []).append(row)
    for row, name in enumerate(names):
        earlier = max((steps[other] for other in by_order[name] if steps[other] < steps[row]), default=None)
        before = (other for other in by_order[name] if steps[other] == earlier and jobs[other] != jobs[row])
        links = dict.fromkeys(f"{jobs[other]}/{earlier:g}" for other in before)
        afters[row] = ", ".join([*([] if is_gap(afters[row]) else [name_of(afters[row])]), *links])
    text = f"Rows of one step that differ in {operations.mention} run side by side, as {quoted(jobs[branches[0]])} does."
    frame = frame.with_values("Job", jobs).with_values("After", afters, operations)
    return frame.saying(note(text, "", operations.cell(branches[0])))


def _one_after_another(frame: Frame, operations: Column) -> Frame:
    """On a routing, whose steps can only follow each other."""
    steps, keys = frame.values_of("Step"), profile(operations).keys
    for rows in same_steps(frame):
        turns = list(dict.fromkeys(keys[row] for row in rows))
        for row in rows:
            steps[row] = (rough_number(steps[row]) or 0) + turns.index(keys[row]) / 100
    text = f"Rows of one step that differ in {operations.mention} are all done, one after another."
    return frame.with_values("Step", steps).saying(note(text, "", operations.head))


def with_further_resources(frame: Frame) -> Frame:
    """A row with nothing of ours but a Machine names one more that the step above holds."""
    machines = frame.filled("Machine")
    rest = [column.values for name in ("Job", "Product", "Step", *TIMES) if (column := frame.filled(name))]
    if machines is None or not frame.has_any(*TIMES) or not any(map(is_blank, rest[-1])):
        return frame
    tools, kept = frame.values_of("Tool"), list[int]()
    for row, cells in enumerate(zip(*rest)):
        if (
            kept
            and frame.has_any("Step")
            and all(map(is_blank, cells))
            and not looks_numeric(machines.values[row])
        ):
            tools[kept[-1]] = ", ".join(
                name_of(each) for each in (tools[kept[-1]], machines.values[row]) if each != ""
            )
        else:
            kept.append(row)
    if len(kept) == frame.size:
        return frame
    first = next(row for row, own in enumerate([*kept, -1]) if row != own)
    text = "A row with nothing but a machine was read as a further resource of the step above."
    frame = frame.saying(note(text, "", machines.cell(first)))
    return frame.with_values("Tool", tools, machines).at_rows(kept, "further resources of a step")


def with_a_row_for_each_time(frame: Frame) -> Frame:
    """A step may list its machines in brackets, and a time for each: [1, 2] and [3, 5]."""
    times, machines = frame.filled("Time"), frame.filled("Machine")
    if not (times and machines and frame.has_any("Step")) or not str(times.values[0]).startswith("["):
        return frame
    options = []
    for row, cells in enumerate(zip(machines.values, times.values)):
        names, lengths = map(machines_in, cells)
        # What does not pair up stays, to be refused at its cell.
        options += [(row, *pair) for pair in (zip(names, lengths) if len(names) == len(lengths) else [cells])]
    rows, each_machine, each_time = zip(*options)
    return frame.at_rows(rows).with_values("Machine", each_machine).with_values("Time", each_time)


def with_lots_joined(frame: Frame) -> Frame:
    """Rows of one step on one machine are its lots, if they add up to the Quantity of another step of the job."""
    quantities, machines = frame.filled("Quantity"), frame.filled("Machine")
    if not (quantities and machines and frame.has_any("Job")) or not (groups := same_steps(frame)):
        return frame
    jobs = profile(frame.columns["Job"]).keys
    known = {(job, rough_number(value)) for job, value in zip(jobs, quantities.values)}
    sums = {name: frame.values_of(name) for name in ("Quantity", "Time") if frame.filled(name)}
    joined: set[int] = set()
    for first, *rest in groups:
        rows = [first, *rest]
        are_plain = all(is_plain_number(values[row]) for values in sums.values() for row in rows)
        whole = sum(rough_number(quantities.values[row]) or 0 for row in rows)
        if (
            are_plain
            and len({profile(machines).keys[row] for row in rows}) == 1
            and (jobs[first], whole) in known
        ):
            joined.update(rest)
            for values in sums.values():
                values[first] = sum(rough_number(values[row]) or 0 for row in rows)
    for name, values in sums.items() if joined else ():
        frame = frame.with_values(name, values)
    return (
        frame.at_rows([row for row in range(frame.size) if row not in joined], "further lots")
        if joined
        else frame
    )


CHANGES: dict[str, Callable[[Frame, Column], Frame]] = {
    parts.MATERIAL: _once_for_all_materials,
    parts.PART: _parts_as_jobs,
    parts.OPERATION: _side_by_side,
}
"""By what a column is read as, in the order in which they apply."""
