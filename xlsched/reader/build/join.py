"""The one join: a table's rows go to those of another that have the same key, and give them what they lack."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlsched.model.messages import Message, listing, quoted
from xlsched.reader.build.cells import filled_from_above
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.layouts import TIMES, measure_of_part, parts_read_as, step_of, with_routes
from xlsched.reader.findings import error, warning
from xlsched.reader.mapping import Key, TableMap
from xlsched.reader.tables.measures import machine_name
from xlsched.reader.tables.profile import profile, rows_of
from xlsched.reader.tables.table import Column
from xlsched.reader.values import headers
from xlsched.reader.values.glance import looks_numeric
from xlsched.reader.values.routes import Draft
from xlsched.reader.values.text import is_gap, key_of, name_of
from xlsched.schema.job_shop.agenda import state_of

LISTS = {"Machine": " | ", "After": ", ", "Operator": ", ", "Tool": ", "}
"""Several rows for one key add up to a list under these, each with what joins it."""
LENGTHS = ("Route", "Time", "Time per unit", "Rate")
STOPS = ("cancelled", "on hold", "done")

Matches = Sequence[Sequence[int]]
"""For each row of one table, its rows in another."""


def column_for(frame: Frame, key: Key) -> Column | None:
    return frame.filled(key.name) if key.name else frame.at_head(key.head)


def joined(frame: Frame, other: Frame, own: TableMap) -> Frame:
    """`other` is the frame of the table that `own` maps."""
    matches = _matches(frame, other, own)
    frame = frame.saying(*other.messages, *_unmatched(frame, other, own, matches))
    for key in (column for each in own.keys[:1] if each.own and (column := other.at_head(each.own.head))):
        if blanks := [row for row, value in enumerate(profile(key).keys) if not value]:
            frame = frame.saying(filled_from_above(key, key.mention, blanks))
    if other.has_any("Machine") and other.has_any(*LENGTHS) and any(len(rows) > 1 for rows in matches):
        frame, matches = _with_alternatives(frame, matches)
    firsts = [rows[0] if rows else None for rows in matches]
    blame = next(filter(None, (column_for(frame, key) for key in own.keys)), None)
    for name, theirs in other.columns.items():
        column = theirs.at_rows(firsts, blame.cell if blame else None)
        if name in LISTS and any(len(rows) > 1 for rows in matches):
            column = replace(column, values=[_as_list(theirs, rows, LISTS[name]) for rows in matches])
        elif conflict := _conflict(name, theirs, matches):
            frame = frame.saying(conflict)
        if name == "After" and len(own.keys) == 1 and own.keys[0].name == "Job":
            column = _on_first_rows(column, frame.columns["Job"])
        frame = frame.with_columns({name: _most_specific(name, frame.filled(name), column)})
    keys = {key.own.head for key in own.keys if key.own}
    others = [column.at_rows(firsts) for column in other.others if column.head not in keys]
    return replace(frame, others=[*frame.others, *others])


def _matches(frame: Frame, other: Frame, own: TableMap) -> Matches:
    if own.is_by_position:
        jobs = frame.filled("Job")
        names = profile(jobs).keys if jobs else list(map(str, range(frame.size)))
        places = {name: place for place, name in enumerate(dict.fromkeys(names))}
        return [[places[name]] if places[name] < other.size else [] for name in names]
    ours = [column for key in own.keys if (column := column_for(frame, key))]
    theirs = [column for key in own.keys if key.own and (column := other.at_head(key.own.head))]
    rows: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(rows_of(*(column.filled_down() for column in theirs))):
        rows.setdefault(key, []).append(row)
    return [rows.get(key, ()) if all(key) else () for key in rows_of(*ours)]


def _with_alternatives(frame: Frame, matches: Matches) -> tuple[Frame, Matches]:
    """A row for each machine that has a time. They are alternatives by their Step, which the rows get if they lack it."""
    if not frame.has_any("Step"):
        like = next(iter(frame.columns.values()))
        frame = frame.with_values("Step", [float(row + 1) for row in range(frame.size)], like)
    pairs = [(row, [match] if rows else []) for row, rows in enumerate(matches) for match in rows or [0]]
    return frame.at_rows([row for row, _ in pairs]), [rows for _, rows in pairs]


def _as_list(column: Column, rows: Sequence[int], joint: str) -> str:
    return joint.join(
        dict.fromkeys(name_of(column.values[row]) for row in rows if not is_gap(column.values[row]))
    )


def _conflict(name: str, column: Column, matches: Matches) -> Message | None:
    keys = profile(column).keys
    for first, *rest in (rows for rows in matches if len(rows) > 1):
        if (row := next((row for row in rest if keys[row] != keys[first]), None)) is not None:
            text = (
                f"{name} differs from that in {column.cell(first).ref}, though both rows have the same key."
            )
            return error(text, "Keep one of them.", column.cell(row))
    return None


def _on_first_rows(column: Column, jobs: Column) -> Column:
    firsts = {key: row for row, key in reversed(list(enumerate(profile(jobs).keys)))}.values()
    kept = set(firsts)
    return replace(column, values=[value if row in kept else "" for row, value in enumerate(column.values)])


def _most_specific(name: str, ours: Column | None, theirs: Column) -> Column:
    """A row's own value beats the other table's. But an order that is stopped is so in every step that is not done."""
    if ours is None:
        return theirs

    def source(row: int) -> Column:
        if name != "Status":
            return theirs if is_gap(ours.values[row]) and ours.measure.unit == theirs.measure.unit else ours
        is_stopped = state_of(name_of(theirs.values[row])) in STOPS
        return theirs if is_stopped and state_of(name_of(ours.values[row])) != "done" else ours

    sources = list(map(source, range(len(ours.values))))
    values = [each.values[row] for row, each in enumerate(sources)]
    return replace(ours, values=values, cell=lambda row: sources[row].cell(row))


def _unmatched(frame: Frame, other: Frame, own: TableMap, matches: Matches) -> Iterator[Message]:
    """Work without times, and open orders without work."""
    key, table = own.keys[0], other.table.name
    ours, theirs = column_for(frame, key), key.own and other.at_head(key.own.head)
    if ours is None or theirs is None or own.is_by_position:
        return
    lacking = [row for row, rows in enumerate(matches) if not rows and not is_gap(ours.values[row])]
    if any(other.has_any(name) and not frame.has_any(name) for name in (*LENGTHS, "Job")):
        for row in lacking:
            text = f"{key.name or ours.mention} {quoted(name_of(ours.values[row]))} has no routing: {table} lacks it."
            yield error(text, f"Name one that {table} has, or add it there.", ours.cell(row))
    if key.name != "Job" or not other.has_any("Due", "Quantity", "Hard deadline"):
        return
    used = {row for rows in matches for row in rows}
    states = [state_of(name_of(value)) for value in other.values_of("Status")]
    if idle := [row for row in range(other.size) if row not in used and states[row] not in STOPS]:
        text = f"{table} lists {_names(theirs, idle)}, for which there is no work."
        yield error(
            text, "Add its steps, check its spelling, or give it the Status cancelled.", theirs.cell(idle[0])
        )
    elif lacking:
        text = f"{table} has no row for {_names(ours, lacking)}, so that has none of its columns."
        yield warning(text, "Add the row, or delete its work.", ours.cell(lacking[0]))


def _names(column: Column, rows: Sequence[int]) -> str:
    return listing(dict.fromkeys(quoted(name_of(column.values[row])) for row in rows), most=6)


def with_machine_order(frame: Frame, times: TableMap, order: Frame, own: TableMap) -> Frame:
    """Of two matrices. A time belongs to its place in the route, unless it is headed by its machine's own name."""
    matches, lengths = _matches(frame, order, own), parts_read_as(times, *TIMES)
    drafts: list[Draft] = [[] for _ in range(frame.size)]
    if not all(matches) or order.size != frame.size:
        return with_routes(times, drafts, lengths[0]).saying(_other_jobs(frame, order, own, matches))
    rows = [rows[0] for rows in matches]
    machines = [column.at_rows(rows) for column in parts_read_as(own, "Machine")]
    named = {key_of(machine_name(column)): column for column in lengths if not looks_numeric(column.header)}
    is_by_name = all(
        is_gap(value) or key_of(value) in named for column in machines for value in column.values
    )
    if len(machines) != len(lengths) and not is_by_name:
        text = f"There are {len(machines)} columns of machines, but {len(lengths)} of times."
        return with_routes(times, drafts, lengths[0]).saying(
            error(text, "Give both the same columns.", machines[0].head)
        )
    measures = {column: measure_of_part(times, column) for column in lengths}
    for row, draft in enumerate(drafts):
        for place, where in enumerate(machines):
            if column := named.get(key_of(where.values[row])) if is_by_name else lengths[place]:
                draft += step_of(where.values[row], column, row, measures[column])
    routed = with_routes(times, drafts, lengths[0])
    if not is_by_name and all(headers.half_of_pair(column.header) == "Machine" for column in lengths):
        text = "The times are headed like machines, but were matched to the positions in each route."
        routed = routed.saying(
            warning(text, "If they go by machine, name the machines alike in both.", lengths[0].head)
        )
    heads = {column.head for column in machines}
    return joined(
        routed, replace(order, others=[each for each in order.others if each.head not in heads]), own
    )


def _other_jobs(frame: Frame, order: Frame, own: TableMap, matches: Matches) -> Message:
    text = f"{order.table.name} lists {order.size:,} jobs, and there are times for {frame.size:,}."
    remedy, used = "List the same jobs in both.", {row for rows in matches for row in rows}
    untimed = [row for row in range(order.size) if row not in used]
    unrouted = [row for row, found in enumerate(matches) if not found]
    for names, rows in ((own.keys[0].own, untimed), (frame.filled("Job"), unrouted)):
        if names and rows:
            return error(f"{text} Only one has {_names(names, rows)}.", remedy, names.cell(rows[0]))
    return error(text, remedy, order.table.corner)
