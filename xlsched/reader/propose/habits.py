"""The habits of exports, as parts of a mapping: a column of units, lists of machines, and rows that share a step."""

import re
from collections.abc import Iterator

from xlsched.model.messages import IN_COLUMNS, Message, listing, quoted
from xlsched.reader.build.cells import LENGTHS, is_list, names_in
from xlsched.reader.build.rows import repeats_in, same_steps
from xlsched.reader.findings import note, question
from xlsched.reader.propose.evidence import Candidate
from xlsched.reader.tables.profile import count_distinct, profile, rows_of
from xlsched.reader.tables.table import Column
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import NUMBER, UNKNOWN
from xlsched.reader.values.text import key_of
from xlsched.schema import parts, words

COULD_NAME_PARTS = frozenset(
    {UNKNOWN, NUMBER, "material", "Product", "Job", "task", "id", "name", "note", "process", "Machine"}
)
OF_ALTERNATIVES = frozenset({"choice", "money", "note", "Machine", "person", "tool", "priority", "status"})
"""Alternatives may differ in these."""


def with_habits(work: Candidate) -> Candidate:
    """For jobs, routings and the tables that are joined to them."""
    said = {column: column.given for column in work.table.columns if column.given in parts.PARTS}
    for column, name in said.items():
        work = work.with_part(column, str(name))
    for column in work.spare:
        if not column.given and (part := _part(column, work)):
            work = work.with_part(column, part)
    return _with_shared_steps(_with_lists(_with_jobs_as_after_names_them(work)))


def _with_jobs_as_after_names_them(work: Candidate) -> Candidate:
    """A list of tasks may give its predecessors by a number that stands beside each name."""
    jobs, afters = work.filled("Job"), work.filled("After")
    if not (jobs and afters) or jobs.given:
        return work
    named = {key_of(name) for cell in profile(afters).key_set for name in re.split("[,;]", cell)}
    for column in (
        each for each in work.spare if headers.column_named(each.header) == "Job" and not each.given
    ):
        if named <= profile(column).key_set and named.isdisjoint(profile(jobs).key_set):
            return work.with_column("Job", column)
    return work


def _part(column: Column, work: Candidate) -> str | None:
    own, state = profile(column), words.meaning("progress", re.sub(r"(?i)^is[ _]?", "", column.header))
    if state in ("done", "cancelled") and own.has_marks:
        return parts.DONE if state == "done" else parts.CANCELLED
    if words.meaning("successors", column.header) and work.has_any("Job"):
        return parts.SUCCESSOR
    if column.concepts == {"choice", "Machine"} and work.has_any("Machine") and not own.is_yes_or_no:
        return parts.ALTERNATIVE
    lengths = list(filter(None, map(work.filled, LENGTHS)))
    is_headed_so = words.meaning("unused", column.header) == "Unit"
    # A product may be called STD, and a time that names its unit needs no other.
    is_open = headers.column_named(column.header) is None and not all(each.measure.unit for each in lengths)
    return parts.UNIT if lengths and (is_headed_so or is_open) and _gives_units(column) else None


def _gives_units(column: Column) -> bool:
    sample = profile(column).sample
    named = [value for value in sample if words.meaning("units", value)]
    if not named or words.meaning("unused", column.header) == "Unit":
        return bool(named)
    # A lone letter may be a size or a priority, unless the header speaks of a unit.
    is_spelt = any(len(str(value).strip()) > 1 for value in named)
    return len(named) == len(sample) and (is_spelt or "piece" in column.concepts)


def _with_lists(work: Candidate) -> Candidate:
    """One machine may have a comma in its name too, so something must show that these are lists."""
    machines = work.filled("Machine")
    texts = {value for value in machines.values if isinstance(value, str)} if machines else set()
    split = {text: names_in(text) for text in texts if not text.lstrip().startswith(("[", "{"))}
    lists = [text for text in split if is_list(text, split)]
    alone = {names[0].casefold() for names in split.values() if len(names) == 1}
    if machines is None or not lists:
        return work
    is_announced = (
        machines.given == parts.MACHINE_LIST
        or "choice" in machines.concepts
        or words.key(machines.header) == "machines"
    )
    # "Press, large" goes on in small letters.
    if not is_announced and all(split[text][-1].islower() and split[text][-1] not in alone for text in lists):
        return work
    first = next(row for row, value in enumerate(machines.values) if value in lists)
    text = f"{quoted(machines.values[first])} was read as alternatives: any one of them can do the step."
    said = note(text, "If the job visits them in turn, give each a row.", machines.cell(first))
    return work.with_part(machines, parts.MACHINE_LIST).saying(said)


def _with_shared_steps(work: Candidate) -> Candidate:
    """Work is never merged on a guess: rows are alternatives only if nothing but machine, time and people differs."""
    if work.role == "Jobs" and work.owner is None and not work.is_matrix:
        return work.saying(*_doubt_route_card(work))
    owner = work.filled(work.owner or "")
    if (
        work.is_matrix
        or owner is None
        or not profile(owner).repeats
        or {parts.MATERIAL, parts.PART, parts.OPERATION} & set(work.parts.values())
    ):
        return work
    if material := _material(work, owner):
        text = f"Rows that differ only in {material.mention} count as one operation."
        way = "give each its own Step" if work.has_any("Step") else f"set it to ignore {IN_COLUMNS}"
        remedy = f"If each row is work of its own, {way}."
        return work.with_part(material, parts.MATERIAL).saying(note(text, remedy, material.head))
    if work.role == "Jobs" and work.owner == "Job" and (part := _part_of_order(work, owner)):
        return work.with_part(part, parts.PART)
    groups = same_steps(work.frame)
    for column in (each for each in work.spare if groups and work.role == "Routings" and not each.is_said):
        if _steps_begin_again(owner, column, work.columns["Step"]) and not _describes(
            column, work.filled("Machine")
        ):
            text = f"{column.mention} may tell a product's routings apart, or only a step's alternatives."
            remedy = (
                f"For the first, choose only {IN_COLUMNS}, with a Value to follow. For the second, ignore."
            )
            return work.saying(question(text, remedy, column))
    for column in (each for each in work.spare if groups and not each.is_said):
        keys = profile(column).keys
        rows = next((rows for rows in groups if len({keys[row] for row in rows} - {""}) > 1), None)
        if rows and _may_name_work(column, work):
            text = (
                f"Two rows of one step differ in {column.mention}. They may be alternatives, or both be work."
            )
            remedy = f"If both are work, choose {parts.OPERATION} {IN_COLUMNS}. If they are alternatives, choose ignore."
            return work.saying(question(text, remedy, column, place=column.cell(rows[1])))
    return work


def _doubt_route_card(work: Candidate) -> Iterator[Message]:
    """Steps without a Job are one order, unless they begin again under some other column."""
    steps = work.filled("Step")
    owners = [
        each
        for each in work.spare
        if steps and profile(each).repeats and count_distinct(each, steps) > count_distinct(steps)
    ]
    if owners:
        text = f"No column names the jobs, and the steps repeat under {listing(each.mention for each in owners)}."
        yield question(text, f"Choose Job for one {IN_COLUMNS}. If all is one order, choose ignore.", *owners)


def _may_name_work(column: Column, work: Candidate) -> bool:
    is_label = profile(column).is_text or "id" in column.concepts
    if column.concepts & {"Step", "task"}:
        return is_label and "choice" not in column.concepts
    return is_label and not (column.concepts & OF_ALTERNATIVES or _describes(column, work.filled("Machine")))


def _material(work: Candidate, owner: Column) -> Column | None:
    """The column that tells all repeated rows apart."""
    labels = [each for each in work.spare if "material" in each.concepts]
    # Two like steps in a row may be meant, as roughing and finishing; the same numbered step twice is not.
    labels += [
        each
        for each in work.spare
        if profile(each).is_text and work.has_any("Step") and "Step" not in each.concepts
    ]
    repeats = repeats_in(work.frame) if labels else {}
    if not repeats or _has_other_work_in_a_step(work, owner):
        return None
    return next(
        (
            each
            for each in labels
            if all(profile(each).keys[row] != profile(each).keys[first] for row, first in repeats.items())
        ),
        None,
    )


def _has_other_work_in_a_step(work: Candidate, owner: Column) -> bool:
    """Components with routes of their own may agree in one step, but differ in another."""
    steps = work.filled("Step")
    details = filter(None, map(work.filled, ("Machine", "Time", "Time per unit")))
    return steps is not None and count_distinct(owner, steps, *details) > count_distinct(owner, steps)


def _part_of_order(work: Candidate, orders: Column) -> Column | None:
    """The column by which rows with one Job and Step are all work; or the Product, where each row orders another."""
    steps, products = work.filled("Step"), work.filled("Product")
    if not work.has_any("Step", "Machine", "Time"):
        return products if products and count_distinct(orders, products) == work.size else None
    if steps is None or count_distinct(orders, steps) == work.size:
        return None
    for column in filter(None, (products, work.filled("Version"), *work.spare)):
        is_label = column.concepts <= COULD_NAME_PARTS and profile(column).is_complete
        if (
            is_label
            and not _describes(column, work.filled("Machine"))
            and _steps_begin_again(orders, column, steps)
        ):
            return column
    return None


def _describes(column: Column, machines: Column | None) -> bool:
    """A machine's make or name differs between alternatives too."""
    return machines is not None and count_distinct(machines, column) == count_distinct(
        machines
    ) == count_distinct(column)


def _steps_begin_again(orders: Column, pieces: Column, steps: Column) -> bool:
    """Whether all parts of an order begin with the same step, and some part has several."""
    by_part: dict[tuple[str, str], set[str]] = {}
    for order, part, step in rows_of(orders, pieces, steps):
        by_part.setdefault((order, part), set()).add(step)
    firsts = {(order, min(own, key=lambda step: (len(step), step))) for (order, _), own in by_part.items()}
    return len(by_part) > len(firsts) == count_distinct(orders) and any(
        len(own) > 1 for own in by_part.values()
    )
