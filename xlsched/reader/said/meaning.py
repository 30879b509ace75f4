"""What one correction says, what it is about, and what is wrong with it."""

import re
from collections.abc import Iterator, Mapping, Sequence

from xlsched.model.messages import Message, listing, quoted
from xlsched.model.outcome import Correction
from xlsched.reader.findings import error
from xlsched.reader.tables.likeness import stem_of_name
from xlsched.reader.tables.naming import Naming
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import dates, headers
from xlsched.schema import HEADERS, ROLES, words
from xlsched.schema.material_sheets import MATERIAL_HEADERS
from xlsched.schema.parts import ALL_PRODUCTS, IGNORE, KEY_TO, ONLY, PARTS, PRIVATE, TURNED

NUMBERED = re.compile(r", table (\d{1,3})$")
KEY_PHRASE = re.compile(r"(?i)key to (.+)")
Group = Sequence[Correction]
"""The rows for one sheet."""


def naming_with(flags: Mapping[str, str], corrections: Sequence[Correction]) -> Naming:
    named = {words.key(each.header): meaning_in(each) for each in corrections if words.key(each.header)}
    turned = (
        stem_of_name(NUMBERED.sub("", each.sheet)) for each in corrections if meaning_in(each) == TURNED
    )
    return Naming(
        flags,
        {key: name for key, name in named.items() if name and name not in (IGNORE, PRIVATE, ONLY)},
        frozenset(turned),
    )


def meaning_in(correction: Correction) -> str | None:
    """One of the words that Read as may have; None for a blank, or for any other."""
    whole, key = words.key(correction.read_as), headers.split(correction.read_as).key
    if key in (IGNORE, "ignored"):
        return IGNORE
    if not correction.header and not correction.value:
        of_table = {words.key(word): word for word in (*ROLES, TURNED, ALL_PRODUCTS)}
        return of_table.get(key) or words.meaning("sheets", key, ROLES)
    # A slip of the pen must not publish a column.
    if words.nearest(key, [PRIVATE], 0.8):
        return PRIVATE
    if KEY_PHRASE.match(correction.read_as):
        return KEY_TO
    part = {words.key(word): word for word in (*PARTS, ONLY)}.get(whole)
    of_materials = {words.key(name): name for name in MATERIAL_HEADERS}.get(key)
    return part or words.lookup("columns", HEADERS).get(key) or of_materials


def is_role(correction: Correction) -> bool:
    return not correction.header and meaning_in(correction) in (*ROLES, IGNORE) and not correction.value


def is_for(correction: Correction, column: Column) -> bool:
    if correction.header.casefold() == column.place.casefold():
        return True
    return bool(correction.header and column.header) and headers.is_called(column.header, correction.header)


def is_about(correction: Correction, table: Table | None) -> bool:
    """A row may name one of a sheet's tables. Without a table: whether it is about the whole sheet."""
    numbered = NUMBERED.search(correction.sheet)
    return not numbered or (table is not None and int(numbered[1]) == max(1, table.number))


def mistakes_in(group: Group) -> Iterator[Message]:
    for each in group:
        if not each.read_as:
            continue
        choices = (
            (*dict.fromkeys((*HEADERS, *MATERIAL_HEADERS)), *PARTS, ONLY, IGNORE, PRIVATE)
            if each.header or each.value
            else (*ROLES, TURNED, ALL_PRODUCTS, IGNORE)
        )
        label = headers.split(each.read_as).measure
        if meaning_in(each) == ONLY and not (each.header and each.value):
            yield error("only needs a Header, and a Value to keep.", "Fill in both.", each.cell)
        elif meaning_in(each) is None:
            close = words.nearest(re.sub(r"\(.*", "", each.read_as), choices, 0.7)
            remedy = f"Did you mean {close}?" if close else f"Choose {listing(choices, 'or', most=40)}."
            sort = "column" if each.header else "role of a sheet"
            yield error(f"Read as is {quoted(each.read_as)}, which is no {sort}.", remedy, each.cell)
        elif (
            label.label
            and not (label.unit or label.is_physical or dates.day_first_in(label.label) is not None)
            and meaning_in(each) not in (IGNORE, KEY_TO, *PARTS)
        ):
            remedy = "Write such as Time (min), Time per unit (min/100), Rate (pcs/h) or Due (dd/mm/yyyy)."
            yield error(f"Read as has the unit {quoted(label.label)}, which is not known.", remedy, each.cell)
