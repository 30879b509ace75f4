"""Bills of materials, stock and receipts: by their headers, by what they are called, and by their values."""

import re
from collections.abc import Sequence
from typing import cast

from xlsched.reader.propose.evidence import SURE, Candidate, Evidence, Role, caption_concepts, is_called
from xlsched.reader.propose.matching import Match
from xlsched.reader.propose.orders import lists_purchases
from xlsched.reader.propose.roles.side_table import is_declared
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import concepts_in, words_in
from xlsched.reader.values.headers import Certainty
from xlsched.schema import words
from xlsched.schema.material_sheets import MATERIAL_SHEETS, OF_SUPPLY

SECTION = "material_columns"
FIGURES = ("number", "balance", "share", "duration")
NAMES = ("Product", "Component", "Item", "Job")
LABELS = frozenset({"id", "name", "filler"})


def read(table: Table, listed: Candidate) -> Candidate | None:
    """`listed` is the same table as a list of work, which it may well be instead."""
    if table.given_role is not None:
        return _candidate(table.given_role, table) if table.given_role in MATERIAL_SHEETS else None
    roles = [role for role in MATERIAL_SHEETS if is_declared(role, table) or not table.grid.is_hidden]
    if not table.size or "aside" in caption_concepts(table):
        return None
    found = (_candidate(role, table) for role in sorted(roles, key=lambda role: not is_called(table, role)))
    return next((each for each in found if _is_meant(each, listed)), None)


def _is_meant(own: Candidate, listed: Candidate) -> bool:
    table = own.table
    is_work = any(map(listed.is_sure, ("Machine", "Route", "Time", "Time per unit")))
    if own.role == "Materials":
        is_told = is_called(table, own.role) or own.match.certainty.get("Component") == Certainty.NAME
        return is_told and not is_work and own.has_any("Product", "Job", "Level") and own.has_any("Component")
    if own.role == "Receipts":
        is_told = is_called(table, own.role) or lists_purchases(table)
        return is_told and not is_work and all(map(own.has_any, ("Item", "Quantity", "Date")))
    is_of_orders = listed.is_sure("Job") and listed.filled("Job") is not own.filled("Item")
    is_of_orders &= not is_called(table, own.role)
    return (
        own.has_any("Item")
        and own.has_any("On hand", *OF_SUPPLY)
        and not (is_of_orders or listed.is_sure("Due"))
    )


def _candidate(role: str, table: Table) -> Candidate:
    found = _by_headers(role, table)
    if table.given_role or is_called(table, role):
        found = _by_values(role, table, found)
    reasons = {
        "Materials": "it gives components",
        "Items": "it gives stock or lots",
        "Receipts": "it lists what comes",
    }
    return Candidate(cast(Role, role), table, [Evidence(SURE, reasons[role])], found)


def _by_headers(role: str, table: Table) -> Match:
    fields = {each.name: each for each in MATERIAL_SHEETS[role].columns}
    found = Match({}, {})
    for column in table.columns:
        name = "Item" if column.given == "Product" and "Item" in fields else column.given
        if name in fields:
            found = found.with_column(name, column, Certainty.USER)
    for name, field in fields.items():
        rivals = _named(name, [each for each in found.spare(table.columns) if not each.given])
        if name == "Item":
            rivals = rivals or _named("Product", found.spare(table.columns))
        fitting = (each for each in rivals if _fits(name, field.form, each))
        if name not in found.columns and (likeliest := next(fitting, None)):
            found = found.with_column(name, likeliest, Certainty.NAME)
    return (
        _with_items_of_bill(table, found)
        if role == "Materials"
        else _without_twice(_with_second_date(table, found))
    )


def _named(name: str, columns: Sequence[Column]) -> list[Column]:
    """The likeliest first."""
    keys = list(words.lookup(SECTION, (name,)))
    ranks = {
        column: min(places)
        for column in columns
        if (places := [keys.index(key) for key in _keys_of(column.header) if key in keys])
    }
    return sorted(ranks, key=lambda column: (ranks[column], "name" in column.concepts))


def _keys_of(header: str) -> tuple[str, str]:
    bare = (word for word in words_in(header.partition("(")[0]) if not concepts_in(word) <= LABELS)
    return headers.split(header).key, words.key("".join(bare))


def _fits(name: str, form: str, column: Column) -> bool:
    own = profile(column)
    if form == "duration" and own.is_text:
        return any(re.match(r"\d", str(value)) for value in own.sample)
    if form in FIGURES:
        return (own.is_numeric and not (column.measure.is_money or "id" in column.concepts)) or "%" in str(
            own.sample
        )
    if form == "choice":
        return all(words.meaning("choices", value, ("make", "buy")) for value in own.sample)
    if name == "Step":
        return own.is_step_like
    # Stock is the name of an item, or how many there are.
    is_amount = own.is_numeric and words.key(column.header) == "stock"
    return not (name in NAMES and (own.has_dates or is_amount))


def _with_items_of_bill(table: Table, found: Match) -> Match:
    """Item or Material is the parent beside a Component, and the component beside a parent."""
    spare = [each for each in found.spare(table.columns) if not each.given and "name" not in each.concepts]
    items = [column for column in _named("Item", spare) if not _numbers_lines(column)]
    items.sort(key=table.columns.index)
    if (
        "Component" not in found.columns
        and items
        and (len(items) > 1 or found.columns.keys() & {"Product", "Job", "Level"})
    ):
        found = found.with_column("Component", items.pop(), Certainty.ALL_WORDS)
    if "Product" not in found.columns and items:
        found = found.with_column("Product", items[0], Certainty.ALL_WORDS)
    return found if _needs_level(found) else found.without("Level")


def _needs_level(found: Match) -> bool:
    """Beside a column that names each row's own parent, a level is only a label."""
    products, components = found.filled("Product"), found.filled("Component")
    if products is None or components is None or found.certainty.get("Level") == Certainty.USER:
        return "Job" not in found.columns
    return profile(products).key_set.isdisjoint(profile(components).key_set)


def _numbers_lines(column: Column) -> bool:
    """In some bills Item is the position: 10, 20, 30."""
    own = profile(column)
    return words.key(column.header) == "item" and own.is_whole and max(own.numbers) < 1000


def says_open(column: Column) -> bool:
    """Of a quantity: it is what is still to come."""
    return any(words.meaning("rests", word) for word in words_in(column.header))


def says_shipped(column: Column) -> bool:
    return any(words.meaning("progress", word) == "done" for word in words_in(column.header))


def _without_twice(found: Match) -> Match:
    """An open quantity is less what was received already, and what is available less what is reserved."""
    quantities, stock = found.filled("Quantity"), found.filled("On hand")
    for less, is_net in (
        ("Received", quantities and (says_open(quantities) or "due" in quantities.header.casefold())),
        ("Reserved", stock and "avail" in stock.header.casefold()),
    ):
        if is_net and found.certainty.get(less) != Certainty.USER:
            found = found.without(less)
    return found


def _with_second_date(table: Table, found: Match) -> Match:
    """A line that its supplier has not confirmed has only the date that was asked for."""
    dates = found.filled("Date")
    if dates is None or profile(dates).is_complete or "Requested date" in found.columns:
        return found
    others = _named("Date", [each for each in found.spare(table.columns) if not each.given])
    return found.with_column("Requested date", others[0], Certainty.NAME) if others else found


def _by_values(role: str, table: Table, found: Match) -> Match:
    """The table is known to have this role. Its first names and its only figures are what it must have."""
    spare = [
        each
        for each in found.spare(table.columns)
        if not each.given and not each.concepts & {"note", "money"}
    ]
    names = [each for each in spare if profile(each).is_text or profile(each).is_like_identifier]
    wanted = (
        ["Item"]
        if role != "Materials"
        else ["Component"]
        if found.filled("Job") or found.filled("Level")
        else ["Product", "Component"]
    )
    lacking = [name for name in wanted if name not in found.columns]
    if len(names) == len(lacking) or (role == "Items" and names and names[0] is table.columns[0]):
        for name, column in zip(lacking, names):
            found = found.with_column(name, column, Certainty.VALUES)
    spare = [each for each in spare if each not in found.columns.values()]
    dates = [each for each in spare if profile(each).has_dates and "record" not in each.concepts]
    if role == "Receipts" and "Date" not in found.columns and len(dates) == 1:
        found = found.with_column("Date", dates[0], Certainty.VALUES)
    figures = [
        each for each in spare if profile(each).is_numeric and each.concepts.isdisjoint({"measure", "id"})
    ]
    figures = _named("Quantity", figures)[:1] or figures
    is_stock = role == "Items" and (table.given_role or "material" in caption_concepts(table))
    amount = "On hand" if is_stock else "Quantity" if role != "Items" else None
    if amount and amount not in found.columns and len(figures) == 1:
        found = found.with_column(amount, figures[0], Certainty.VALUES)
    return found
