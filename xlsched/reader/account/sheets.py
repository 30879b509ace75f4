"""The sheets and tables that no problem uses, and which of them could change a plan."""

import re
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace

from xlsched.model.messages import IN_COLUMNS, Message, listing
from xlsched.reader.account.doubts import Doubt
from xlsched.reader.account.evidence import (
    OF_LENGTHS,
    OF_MOMENTS,
    OF_RESOURCES,
    held_by,
    is_aside,
    is_year,
    limits_resources,
)
from xlsched.reader.account.plan import OR_IGNORE, Plan, Unused
from xlsched.reader.findings import question
from xlsched.reader.mapping import BookMap, Layout, TableMap
from xlsched.reader.propose.evidence import is_called
from xlsched.reader.propose.orders import lists_purchases
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Page, Table, concepts_over
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import concepts_in
from xlsched.reader.values.glance import looks_numeric
from xlsched.reader.values.text import key_of
from xlsched.schema import words
from xlsched.schema.material_sheets import MATERIAL_SHEETS
from xlsched.schema.parts import IGNORE

LEAST_COLUMNS = {
    "Materials": "Product, Component and Quantity",
    "Receipts": "Item, Quantity and Date",
    "Demand": "Item and Quantity",
}

OF_PLANNING = OF_LENGTHS | OF_MOMENTS | {"capacity", "priority", "After"}
TO_CALENDAR = (
    f"If these are working hours, move them to a sheet named Calendar, under Day, From and To. {OR_IGNORE}"
)
HIDDEN_LIMITS = ("Calendar", "Holidays", "Downtime")


def unused_sheets(mapping: BookMap, plans: Sequence[Plan]) -> Iterator[Unused]:
    used = {own.table for problem in mapping.problems for own in problem.tables}
    for page in mapping.pages:
        tables = [table for table in page.tables if table not in used]
        asked = [None if page.is_ignored else _question(table, mapping, plans) for table in tables]
        if page.name in mapping.used_sheets:
            for table, own in zip(tables, asked):
                if table.given_role != "Settings":
                    yield Unused(
                        "table",
                        f"{table.name} (at {table.corner.ref})",
                        table.corner,
                        own,
                        table.given_role == IGNORE,
                    )
        elif own := next(filter(None, asked), None) or (_about_page(page, plans) if plans else None):
            yield Unused("sheet", page.name, page.name, own)
        elif not (
            words.meaning("sheets", page.name)
            and page.tables
            and not any(table.size for table in page.tables)
        ):
            # The templates have empty side sheets.
            yield Unused("sheet", page.name, page.name, is_ignored=page.is_ignored)


def _about_page(page: Page, plans: Sequence[Plan]) -> Message | None:
    """By its name and its settings alone."""
    if page.is_hidden or page.is_ignored:
        return None
    text, called = f"The sheet {page.name} is not used.", concepts_in(page.name)
    settings = [name for each in page.preambles for name in each.settings if name != "Time unit"]
    lacking = [name for name in settings if not all(name in plan.mapping.settings for plan in plans)]
    if lacking and not (page.tables and called & {"aside", "note"}):
        remedy = f"To use its {listing(lacking)}, set the sheet to Settings {IN_COLUMNS}; if not, to ignore."
        return question(text, remedy, page)
    if (page.tables and not any(table.size for table in page.tables)) or "aside" in called:
        return None
    has_numbers = any(
        looks_numeric(value) or re.search(r"\d", str(value))
        for row in page.grid.used_rows[:50]
        for value in page.grid.values(row)
    )
    if (
        has_numbers
        and called & {"shift", "closed"}
        and any(plan.built.sheet.kind != "batch" for plan in plans)
    ):
        return question(text, TO_CALENDAR, page)
    if (
        has_numbers
        and not page.tables
        and (words.meaning("hinted_sheets", page.name) or called & {"setup", "downtime"})
    ):
        return question(text, f"To use it, put its values on the sheet of the jobs. {OR_IGNORE}", page)
    return None


def _question(table: Table, mapping: BookMap, plans: Sequence[Plan]) -> Message | None:
    if not table.size or table.given_role in (IGNORE, "Settings"):
        return None
    likenesses = {own.role: own for own in reversed(mapping.likenesses.get(table, ()))}
    doubt = next(filter(None, (_doubt(table, likenesses, plan) for plan in plans[:50])), None)
    if doubt is None:
        return None
    if table.grid.is_hidden:
        role = next((role for role in HIDDEN_LIMITS if role in likenesses), None)
        text, remedy = (
            f"The hidden sheet {table.sheet} seems to give hours, but is not used.",
            f"Choose {role} or ignore {IN_COLUMNS}.",
        )
        return replace(question(text, remedy, table), sheet=None, cell=None) if role else None
    what = f"The table at {table.corner.ref} of {table.sheet}" if table.number else f"The sheet {table.sheet}"
    return question(f"{what} is not used. {doubt.text}", doubt.remedy, table)


def _doubt(table: Table, likenesses: Mapping[str, TableMap], plan: Plan) -> Doubt | None:
    if table.given_role in ("Jobs", "Details", "Times", "Machine order"):
        return Doubt(
            f"It is given as {table.given_role}, but nothing ties it to a problem.",
            f"Choose its key to the jobs {IN_COLUMNS}, or ignore.",
        )
    if table.given_role in MATERIAL_SHEETS:
        return Doubt("Stock counts only in one job shop, which has Materials or a Demand.", OR_IGNORE)
    if table.given_role == "Routings" and "Routings" in plan.built.sides:
        return Doubt(
            "The orders take their steps from one table.", f"Put all routings on one sheet. {OR_IGNORE}"
        )
    if any("aside" in concepts_in(caption) for caption in table.captions):
        return None
    for role, columns in LEAST_COLUMNS.items() if plan.built.sheet.materials else ():
        if is_called(table, role):
            return Doubt(f"It would need the columns {columns}.", f"Give it these headers. {OR_IGNORE}")
    return (
        _as_side(table, likenesses, plan) or _as_resources(table, plan) or _as_work(table, likenesses, plan)
    )


def _as_side(table: Table, likenesses: Mapping[str, TableMap], plan: Plan) -> Doubt | None:
    kind, concepts = plan.built.sheet.kind, concepts_over(table.columns)
    of_resources = _rows_about(table, plan.resources)
    has_owners = bool(concepts & {"Machine", "person", "Job", "task"})
    if (
        kind == "batch"
        and not plan.built.sides.get("Resources")
        and {"Calendar", "Holidays"} & set(likenesses)
    ):
        # Ovens run round the clock.
        return None
    if "Calendar" in likenesses and (of_resources or not has_owners):
        return Doubt(
            "It seems to give working hours.",
            f"If it does, put all of them on one sheet, and choose Calendar {IN_COLUMNS}. If not, choose ignore.",
        )
    if (
        "Downtime" in likenesses
        and (of_resources or not plan.machines)
        and "Job" not in concepts
        and _reaches_ahead(table, plan)
    ):
        remedy = f"If they are down then, choose Downtime {IN_COLUMNS}; if not, ignore."
        if kind not in ("job shop", "batch"):
            remedy = f"Only a job shop or an oven has downtime. {OR_IGNORE}"
        return Doubt("It gives machines a From and a To.", remedy)
    dated = [column for column in table.columns if profile(column).has_dates]
    is_period = {"begin", "end"} <= concepts_over(dated) and not any(
        profile(each).is_numeric for each in table.columns
    )
    if (
        is_period
        and not (has_owners or concepts & {"Product", "customer", "name"})
        and _reaches_ahead(table, plan)
    ):
        remedy = (
            "If the plant is closed, move them below the usual hours on a Calendar: 2027-08-02 to 2027-08-13."
        )
        return Doubt("It gives periods that lie ahead.", f"{remedy} {OR_IGNORE}")
    if "Setups" in likenesses:
        ends = {key for column in table.columns for key in profile(column).key_set}
        if ends & plan.machines and "setup" not in concepts_in(table.sheet):
            return Doubt("It seems to give the times between machines, which xlsched cannot plan.", OR_IGNORE)
        if any(len(ends & profile(each).key_set) > 1 for each in plan.jobs.others if profile(each).is_text):
            remedy = f"To use it, put all change-overs on one sheet Setups, with their column under By. {OR_IGNORE}"
            return Doubt("It seems to give change-overs.", remedy)
        if "setup" in concepts | concepts_in(table.sheet) or ends & plan.names:
            return Doubt(
                "It gives change-overs, but no column of the jobs has its names.",
                f"In a job shop, give the jobs a Family. {OR_IGNORE}",
            )
    if any(map(_lists_weekdays, table.columns[:2])) and any(
        profile(each).is_numeric and not is_aside(each) for each in table.columns
    ):
        return Doubt("It gives numbers for weekdays.", TO_CALENDAR)
    if (
        sum(profile(column).has_spans for column in table.columns) > 1
        and {"begin", "end"} <= concepts
        and not concepts & {"Job", "task"}
    ):
        return Doubt(
            "It seems to give working hours, but not their days.",
            f"To use it, add a column Day, with such as Mon-Fri. {OR_IGNORE}",
        )
    return None


def _lists_weekdays(column: Column) -> bool:
    """One alone may be a month: Mar is also a Tuesday."""
    own = profile(column)
    days = [key for key in own.key_set if words.meaning("weekdays", re.split(r"\W", key)[0])]
    return 2 * len(days) > len(own.key_set) and not any(re.search(r"\d", key) for key in own.key_set)


def _reaches_ahead(table: Table, plan: Plan) -> bool:
    dated = [column for column in table.columns if profile(column).has_dates]
    return not dated or any(held_by(column, plan) for column in dated)


def _rows_about(table: Table, names: Set[str]) -> tuple[Column, list[int]] | None:
    """The column that has most of these names, and its rows that have one. Numbers may agree by chance."""
    for column in table.columns:
        own = profile(column)
        is_key = (
            own.is_text
            or column.concepts & {"Machine", "Job"}
            or (column.concepts == {"id"} and own.key_set == names)
        )
        shared = len(own.key_set & names) if is_key else 0
        if shared and 2 * shared >= min(len(own.key_set), len(names)):
            return column, [row for row, key in enumerate(own.keys) if key in names]
    return None


def _with_machines_across(table: Table, plan: Plan) -> Doubt | None:
    names = plan.resources | {f"m{name}" for name in plan.machines}
    across = [column for column in table.columns if key_of(column.header) in names]
    has_values = any(profile(column).is_numeric or profile(column).has_marks for column in across)
    labels = table.columns[0]
    is_by_month = "specimen" in labels.concepts
    is_of_costs = all("money" in concepts_in(str(label)) for label in profile(labels).sample)
    if len(across) < 2 or not has_values or is_by_month or is_of_costs or all(map(is_year, across)):
        return None
    return Doubt(
        "It has a column for each machine.", f"To use it, list them down a sheet Resources. {OR_IGNORE}"
    )


def _as_resources(table: Table, plan: Plan) -> Doubt | None:
    about = _rows_about(table, plan.resources)
    if about is None:
        return _with_machines_across(table, plan)
    key, rows = about
    others = [column for column in table.columns if column is not key]
    machines = [profile(column) for column in table.columns if "Machine" in column.concepts]
    if any(own.repeats and own.key_set & plan.machines for own in machines) and not all(
        own.repeats for own in machines
    ):
        remedy = (
            f"Choose Resources for it, and Name and Group for its columns, {IN_COLUMNS}. Or choose ignore."
        )
        return Doubt("It lists several machines for one that the steps name.", remedy)
    if concepts_over(others) >= {"Job", "begin", "end"} or (
        any(profile(each).has_dates for each in others) and not _reaches_ahead(table, plan)
    ):
        # Someone's own plan, or a log of the past.
        return None
    if "downtime" in concepts_in(table.sheet) and any(profile(each).has_dates for each in others):
        remedy = f"Put them on a sheet named Downtime, under Machine, From and To. {OR_IGNORE}"
        return Doubt("It seems to say when machines are down.", remedy)
    if "person" not in key.concepts and any(
        "person" in column.concepts and profile(column).is_text for column in others
    ):
        remedy = "To use it, list the people on a sheet Resources with their Skills, and give the steps an Operator."
        return Doubt("It says who works which machine.", f"{remedy} {OR_IGNORE}")
    if "customer" in concepts_in(table.sheet) and profile(key).key_set.isdisjoint(plan.machines):
        # On a list of phones or contacts, a number that nothing explains is a room's or a desk's.
        others = [column for column in others if column.concepts & OF_RESOURCES]
    if limits := [column.mention for column in others if limits_resources(column, rows, plan)]:
        remedy = f"To use it, choose Resources for it {IN_COLUMNS}, and say what its columns are. If not, choose ignore."
        return Doubt(f"It gives {listing(limits)} for the plan's machines or people.", remedy)
    return None


def _as_work(table: Table, likenesses: Mapping[str, TableMap], plan: Plan) -> Doubt | None:
    owners = filter(None, map(plan.jobs.filled, ("Job", "Product")))
    about = next(filter(None, (_rows_about(table, profile(each).key_set) for each in owners)), None)
    concepts = concepts_over(table.columns)
    if about is None:
        return _as_other_jobs(table, likenesses, plan)
    if {"begin", "end"} <= concepts:
        # Someone's own plan for the same jobs.
        return None
    has_amounts = any(profile(each).is_numeric and not is_aside(each) for each in table.columns)
    if has_amounts and "material" in concepts | concepts_in(table.sheet):
        return Doubt(
            "It may give materials for the plan's work.",
            f"In a job shop, choose Materials or Items for it {IN_COLUMNS}, and say what its columns are. {OR_IGNORE}",
        )
    key, rows = about
    others = [column.at_rows(rows) for column in table.columns if column is not key]
    if "Jobs" in likenesses and likenesses["Jobs"].layout is not Layout.LIST:
        # A block of figures is a report, but for the columns that have a word of ours.
        others = [each for each in others if each.concepts & OF_PLANNING]
    if limits := [each.mention for each in others if _limits_jobs(each, plan)]:
        remedy = f"Say what its columns are {IN_COLUMNS}, or set it to ignore there."
        return Doubt(f"It names jobs or products of the plan, with {listing(limits)}.", remedy)
    return None


def _as_other_jobs(table: Table, likenesses: Mapping[str, TableMap], plan: Plan) -> Doubt | None:
    columns = likenesses["List"].columns if "List" in likenesses else {}
    jobs = columns.get("Job")
    meaning = headers.meaning_of(jobs.header) if jobs else None
    if not (jobs and meaning) or headers.split(jobs.header).key in ("name", "id", "activity"):
        return None
    if (
        concepts_over(table.columns) & {"record", "actual"}
        or lists_purchases(table)
        or not _reaches_ahead(table, plan)
    ):
        return None
    if "Jobs" in likenesses and any(profile(each).is_numeric for each in table.columns):
        remedy = (
            f"To plan it, put it on a sheet of its own, and choose Jobs {IN_COLUMNS}. If not, choose ignore."
        )
        return Doubt("It seems to list further jobs with their times.", remedy)
    figures = [profile(columns[name]) for name in ("Due", "Size") if name in columns]
    if "Machine" in columns or any(own.is_numeric or own.has_dates for own in figures):
        return Doubt(
            "It seems to list jobs, but gives no times.", f"To plan it, add a Time column. {OR_IGNORE}"
        )
    return None


def _limits_jobs(column: Column, plan: Plan) -> bool:
    names_jobs = (
        profile(column).is_text and profile(column).key_set <= plan.names and "Product" not in column.concepts
    )
    is_factor = {"Quantity", "per"} <= column.concepts and plan.has("Quantity")
    return (
        names_jobs
        or is_factor
        or "priority" in column.concepts
        or held_by(column, plan) not in (None, "names of machines")
    )
