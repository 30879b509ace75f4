"""From a problem's mapping to its frames: each table laid out, joined along the keys, and its parts applied."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from xlsched.model.messages import listing
from xlsched.reader.build import cells, rows
from xlsched.reader.build.frame import Frame, stacked
from xlsched.reader.build.join import column_for, joined, with_machine_order
from xlsched.reader.build.layouts import laid_out
from xlsched.reader.build.materials.demand import demand_rows, with_demands
from xlsched.reader.build.materials.indented import with_parents
from xlsched.reader.build.selection import open_receipts
from xlsched.reader.findings import IN_COLUMNS, error, question
from xlsched.reader.mapping import ProblemMap, TableMap
from xlsched.reader.tables.measures import measure_in
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values.text import is_gap
from xlsched.reader.values.units import Measure
from xlsched.schema import words
from xlsched.schema.fields import TIMED
from xlsched.schema.material_sheets import ALL_SIDES

ANY_PRODUCT = "any product"
EVERY_DAY = {"Day": "Mon-Sun", "From": "0:00", "To": "24:00"}


class Frames(NamedTuple):
    """`sides` are by role. Further tables of resources are Resources 2, and so on; and likewise of items."""

    jobs: Frame
    sides: dict[str, Frame]


def role_of(side: str) -> str:
    return side.partition(" ")[0]


def frames_of(problem: ProblemMap) -> Frames:
    assert problem.work
    jobs, sides = joined_frame(problem.work, problem.joined), dict[str, Frame]()
    by_role: dict[str, list[Frame]] = {}
    for own in problem.sides:
        by_role.setdefault(own.role, []).append(_side(own, problem.joined))
        if own.serves_all_products and not jobs.has_any("Product"):
            jobs = jobs.with_values("Product", [ANY_PRODUCT] * jobs.size, next(iter(jobs.columns.values())))
    if holidays := by_role.pop("Holidays", None):
        # A holiday is a row of the calendar that has no hours.
        by_role["Calendar"] = [*(by_role.get("Calendar") or [_always_open(holidays[0])]), *holidays]
    for role, frames in by_role.items():
        if role in ("Resources", "Items"):
            sides |= {f"{role} {number}".removesuffix(" 1"): frame for number, frame in enumerate(frames, 1)}
        else:
            sides[role] = reduce(stacked, frames)
    jobs = _with_demands(problem.work, jobs, sides.pop("Demand", None))
    for own in (own for own in problem.sides if own.role == "Routings"):
        sides["Routings"] = _for_products(sides["Routings"], jobs, serves_all=own.serves_all_products)
        jobs = _with_family(jobs, sides["Routings"])
    return Frames(jobs, sides)


def _with_demands(work: TableMap, jobs: Frame, demands: Frame | None) -> Frame:
    if work.role == "Demand":
        return with_demands(None, reduce(stacked, filter(None, (demand_rows(jobs), demands))))
    return with_demands(with_names(jobs), demands) if demands else jobs


def with_names(jobs: Frame) -> Frame:
    """Before further rows join them, the jobs get the names and the machine that they would be taken to have."""
    like = next(iter(jobs.columns.values()))
    if jobs.has_any("Time") and not jobs.has_any("Machine", "Route"):
        jobs = jobs.with_values(
            "Machine", ["Machine" if not is_gap(time) else "" for time in jobs.values_of("Time")], like
        )
    if jobs.has_any("Job"):
        return jobs
    are_steps = jobs.has_any("Product") and jobs.has_any("Machine")
    names = jobs.values_of("Product") if are_steps else [str(row + 1) for row in range(jobs.size)]
    return jobs.with_values("Job", names, like)


def with_details(problem: ProblemMap, sides: Mapping[str, Frame], orders: Frame) -> Frame:
    """New orders, with what other tables say of their products."""
    for own in problem.joined:
        if (
            [key.name for key in own.keys] == ["Product"]
            and problem.work
            and own.keys[0].table is problem.work.table
        ):
            orders = replace(joined(orders, laid_out(own), own), messages=())
    return _with_family(orders, sides["Routings"]) if "Routings" in sides else orders


def joined_frame(own: TableMap, others: Sequence[TableMap] = (), *, applies_parts: bool = True) -> Frame:
    """Of Jobs or Routings, with those of the `others` that its keys lead to."""
    frame = rows.with_a_row_for_each_time(rows.with_further_resources(laid_out(own)))
    frame, maps = cells.with_names_filled_down(frame), [own]
    for other in others:
        if not all(any(key.table is each.table for each in maps) for key in other.keys):
            continue
        if other.role == "Machine order":
            frame = with_machine_order(frame, own, laid_out(other), other)
        elif other.is_by_position or all(column_for(frame, key) for key in other.keys):
            frame = joined(frame, laid_out(other), other)
        maps.append(other)
    if not applies_parts:
        return frame
    for name, change in (cells.CHANGES | rows.CHANGES).items():
        for head in (column.head for each in maps for column, part in each.parts.items() if part == name):
            if column := frame.at_head(head):
                frame = change(frame, column)
    frame = rows.with_lots_joined(frame)
    if frame.has_any("Step") and frame.owner is None and own.role == "Jobs":
        return _as_route_card(frame, own.table.sheet)
    return frame


def _as_route_card(frame: Frame, job: str) -> Frame:
    """Steps without a job are those of one order, unless they begin again."""
    steps = frame.columns["Step"]
    keys = profile(steps).keys
    firsts = {key: row for row, key in reversed(list(enumerate(keys)))}
    again = (row for row, key in enumerate(keys) if key and firsts[key] < row and keys[row - 1] != key)
    if row := next(again, None):
        text = f"{steps.mention} begins again, but no column names the jobs."
        remedy = "Add a column Job. If the rows are alternatives of one step, put them below each other."
        frame = frame.saying(error(text, remedy, steps.cell(row)))
    return frame.with_values("Job", [job] * frame.size, steps)


def _side(own: TableMap, others: Sequence[TableMap]) -> Frame:
    if own.role == "Demand":
        return demand_rows(joined_frame(own)).saying(*own.table.messages)
    frame = joined_frame(own, others) if own.role == "Routings" else laid_out(own)
    frame = open_receipts(frame) if own.role == "Receipts" else frame
    frame = with_parents(frame) if own.role == "Materials" else frame
    # On a list of resources, a row with fewer cells than the others is no sign of a summary.
    frame = frame.saying(
        *(each for each in own.table.messages if own.role not in ("Resources", "Items") or not each.about)
    )
    if own.role == "Holidays":
        return frame
    required = [each.name for each in ALL_SIDES[own.role].columns if each.required]
    lacking = [
        name
        for name in required
        if name not in frame.columns and not (name == "Product" and own.serves_all_products)
    ]
    if own.role == "Materials" and frame.owner is None:
        lacking.insert(0, "Product")
    if lacking:
        text = f"The {own.role} sheet has no column {listing(lacking, 'or')}."
        remedy = f"Add it, or say which of yours it is {IN_COLUMNS}. Or set the sheet to ignore."
        asked = (
            [question(text, remedy, *_spare(frame), own.table, place=own.table.sheet)] if frame.size else []
        )
        return frame.at_rows([]).saying(*asked)
    return _in_stated_unit(frame, own.role)


def _spare(frame: Frame) -> list[Column]:
    return [column for column in frame.others if not column.is_empty and not column.is_ignored]


def _in_stated_unit(frame: Frame, role: str) -> Frame:
    """A Time unit above the table holds for its columns that name none; one in its title, for its lengths."""
    entry = frame.table.preamble.settings.get("Time unit")
    stated = words.meaning("units", entry.value) if entry else None
    for field in ALL_SIDES[role].columns:
        column = frame.columns.get(field.name)
        if column is None or field.form not in TIMED or column.measure.unit:
            continue
        titled = measure_in(frame.table, column).unit if field.form == "duration" else None
        if unit := stated or titled:
            measure = Measure(unit, column.measure.pieces, field.form == "rate")
            frame = frame.with_columns({field.name: replace(column, measure=measure)})
    return frame


def _always_open(holidays: Frame) -> Frame:
    like = holidays.columns["Day"].at_rows([None])
    return Frame(
        holidays.table, {name: replace(like, values=[text]) for name, text in EVERY_DAY.items()}, [], 1
    )


def _for_products(routings: Frame, jobs: Frame, *, serves_all: bool) -> Frame:
    """With the products as the orders write them, which may be with leading zeros."""
    products = jobs.filled("Product")
    if products is None or not routings.size:
        return routings
    spellings = dict(zip(profile(products).keys, products.values))
    if serves_all:
        names = [name for key, name in spellings.items() if key]
        every = routings.at_rows(list(range(routings.size)) * len(names))
        like = next(iter(every.columns.values()))
        return every.with_values("Product", [name for name in names for _ in range(routings.size)], like)
    own = routings.columns["Product"]
    return (
        routings.with_values("Product", list(_spelt(own, spellings))) if profile(own).is_numeric else routings
    )


def _spelt(column: Column, spellings: dict[str, object]) -> Iterator[object]:
    return (
        spellings.get(key, value) if key else value for key, value in zip(profile(column).keys, column.values)
    )


def _with_family(jobs: Frame, routings: Frame) -> Frame:
    """Routings may give each product's Family."""
    families, products = routings.filled("Family"), jobs.filled("Product")
    if not (families and products) or jobs.has_any("Family"):
        return jobs
    keys = zip(profile(routings.columns["Product"]).keys, profile(families).keys)
    places = {product: row for row, (product, family) in enumerate(keys) if family}
    return jobs.with_columns(
        {"Family": families.at_rows([places.get(key) for key in profile(products).keys])}
    )
