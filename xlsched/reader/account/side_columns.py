"""The unused columns of side sheets: resources, materials, calendars, set-ups and downtime."""

import re

from xlsched.model.messages import IN_COLUMNS
from xlsched.reader.account.doubts import SAY_OR_IGNORE, Doubt, marks_stopped_work
from xlsched.reader.account.evidence import is_aside, limits_resources
from xlsched.reader.account.plan import OR_IGNORE, Plan
from xlsched.reader.build.names import is_among
from xlsched.reader.mapping import TableMap
from xlsched.reader.tables.profile import count_distinct, profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values import headers
from xlsched.reader.values.glance import has_date, looks_numeric
from xlsched.reader.values.text import name_of
from xlsched.schema import words
from xlsched.schema.job_shop.agenda import state_of

MAY_CANCEL = Doubt(
    "may cancel some rows, but is not used.", f"Choose only {IN_COLUMNS}, with the words to keep; or ignore."
)


def of_resources(plan: Plan, own: TableMap, column: Column) -> Doubt | None:
    names = own.columns.get("Name")
    rows = (
        [row for row, key in enumerate(profile(names).keys) if is_among(key, plan.resources)] if names else []
    )
    if limits_resources(column, rows, plan):
        if column.concepts & {"shift", "begin", "end"} and profile(column).has_spans:
            return Doubt(
                "is not used.",
                f"Move working hours to a sheet named Calendar, under Name, Day, From and To. {OR_IGNORE}",
            )
        if "status" in column.concepts:
            return Doubt(
                "may put a resource out of use, but is not read.",
                f"Give such a one a Count of 0, or a row of Downtime. Then set this column to ignore {IN_COLUMNS}.",
            )
        return Doubt("may limit the resources, but is not used.", SAY_OR_IGNORE)
    stops = (
        each.columns["Machine"]
        for each in plan.mapping.sides
        if each.role == "Downtime" and "Machine" in each.columns
    )
    if any((profile(each).key_set - plan.resources) & profile(column).key_set for each in stops):
        return Doubt(
            "has the names that the downtime goes by, but the steps use others.",
            f"Choose Group for it {IN_COLUMNS}.",
        )
    is_other = profile(column).is_text and names and profile(column).keys != profile(names).keys
    return (
        Doubt("names machines, but is not used.", SAY_OR_IGNORE)
        if is_other and profile(column).key_set <= plan.machines
        else None
    )


def of_materials(plan: Plan, own: TableMap, column: Column) -> Doubt | None:
    """A list of items has many figures that no plan needs. Those with a word for an amount or a time may."""
    values = profile(column)
    if marks_stopped_work(column) and own.role != "Items":
        return MAY_CANCEL
    if "On hand" in own.columns and _marks_other_stock(column):
        remedy = f"Choose only {IN_COLUMNS}, with the words to keep. If all rows count, choose ignore."
        return Doubt("may mark stock that cannot be used, or a total, but is not used.", remedy)
    is_coming = words.meaning("stock_states", headers.split(column.header).key) == "coming"
    if is_coming and any(values.numbers) and "Receipts" not in plan.built.sides:
        remedy = f"List it on a sheet Receipts, under Item, Quantity and Date. {OR_IGNORE}"
        return Doubt("gives what is on its way, but not when it comes.", remedy)
    if own.role == "Materials" and _tells_bills_apart(own, column):
        remedy = f"Choose only {IN_COLUMNS}, with the value to keep. If all rows count, choose ignore."
        return Doubt("may tell several bills of one product apart, but is not used.", remedy)
    if is_aside(column) or column.concepts & {"money", "measure", "record", "id"} or not any(values.numbers):
        return None
    is_rival = words.meaning("material_columns", headers.split(column.header).key) in (
        *own.columns,
        "Received",
        "Reserved",
    )
    is_figure = column.concepts & {"Quantity", "material", "wait", "capacity", "Time", "per"}
    if values.is_numeric and is_figure and not is_rival:
        return Doubt("may change what is needed or there, but is not used.", SAY_OR_IGNORE)
    return None


def _marks_other_stock(column: Column) -> bool:
    values = profile(column)
    if not values.is_text or column.concepts & {"note", "name"}:
        return False
    return any(
        state_of(text) == "on hold"
        or words.meaning("stock_states", text) == "barred"
        or words.meaning("rows", text)
        for text in values.key_set
    )


def _tells_bills_apart(own: TableMap, column: Column) -> bool:
    """A product has the same component under two of its values, such as two versions or two plants."""
    keys = [
        own.columns[name].filled_down() for name in ("Job", "Product", "Component") if name in own.columns
    ]
    keys += filter(None, map(own.columns.get, ("Step", "Valid from", "Valid to")))
    is_label = (
        column.concepts & {"Version", "choice", "customer"}
        or headers.column_named(column.header) == "Version"
        or words.key(column.header) in ("rev", "revision", "plant", "site", "variant")
    )
    return bool(is_label) and count_distinct(*keys, column) > count_distinct(*keys)


def of_side(plan: Plan, own: TableMap, column: Column) -> Doubt | None:
    """Anything but a remark would be expected to count."""
    concepts = column.concepts
    if marks_stopped_work(column):
        return MAY_CANCEL
    if own.role == "Downtime" and concepts in ({"date"}, {"Day"}):
        return Doubt(
            "is not used on Downtime.",
            "Put the date into From and To, with the time, and delete this column.",
        )
    if (
        own.role == "Calendar"
        and words.key(column.header) in ("name", "calendar")
        and not profile(column).is_complete
    ):
        remedy = f"If it names some, list them on a Resources sheet. {OR_IGNORE}"
        return Doubt("names no resource or calendar, so all rows would count for the whole plant.", remedy)
    is_label = concepts <= {"shift", "id", "name", "Job"} or is_aside(column) or concepts & {"note", "record"}
    is_sum = concepts <= {"Time", "unit", "total", "downtime", "run", "ready"} and own.role != "Setups"
    if profile(column).is_text and profile(column).key_set & plan.resources and not is_label:
        return Doubt("names machines or people, but is not used.", SAY_OR_IGNORE)
    if (
        (column.header and (is_label or is_sum))
        or own.role == "Holidays"
        or not any(map(_may_count, profile(column).sample))
    ):
        return None
    return Doubt("is not used.", SAY_OR_IGNORE)


def _may_count(value: object) -> bool:
    is_choice = words.meaning("choices", name_of(value), ("yes", "no"))
    return bool(
        is_choice or looks_numeric(value) or has_date([value]) or re.search(r"\d[:.]\d\d", str(value))
    )
