"""What the user must know of a netting: what is short, what is not tracked, and what is unclear."""

import re
from collections.abc import Iterator

from xlsched.materials.levels import LoopError
from xlsched.materials.netting import Netting, TooLargeError
from xlsched.model.messages import IN_COLUMNS, Message, listing, quoted
from xlsched.model.numbers import show
from xlsched.reader.build.materials.plant import Reading
from xlsched.reader.findings import error, note
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values.glance import is_plain_number
from xlsched.schema import words
from xlsched.schema.table import MOST_OPERATIONS, Table

MOST_NAMED, MOST_COMPARED = 100, 50
"""So many orders that are short get a message of their own; and so many names are compared with all, which is slow."""
WORKING = re.compile(
    r"(?i)\b(work(ing)?|business) ?days?\b|\b(WD|Arbeitstage?n?|Werktage?n?|ouvrés|hábiles)\b"
)


def refuse_loop(reading: Reading, loop: LoopError) -> None:
    names = [reading.plant.items[key].name for key in loop.items]
    shown = names if len(names) <= 20 else [*names[:12], f"({len(names) - 18:,} more)", *names[-6:]]
    text = f"The bills run in a loop: {' needs '.join(shown[:2])}{''.join(f', which needs {name}' for name in shown[2:])}."
    reading.tables.bills.error("Component", loop.line.row, text, "Remove one of these rows.")


def refuse_size(reading: Reading, too_large: TooLargeError) -> None:
    names = listing(reading.plant.items[key].name for key in too_large.items)
    text = f"With its new orders the plan would pass the limit of {MOST_OPERATIONS:,} operations, mostly for {names}."
    reading.tables.jobs.error("Quantity", 0, text, "Give these larger lots, or plan fewer orders at once.")


def ask_about_reserved(reading: Reading) -> None:
    for table in (each for each in reading.tables.items if "Reserved" in each.columns):
        text = "Some stock is reserved. If it is for orders outside the book, more must be made, bought or waited for."
        remedy = f"If it is for others, choose Reserved {IN_COLUMNS}. If it is for these, choose ignore."
        table.confirm("Reserved", 0, text, remedy, at_head=True)


def ask_about_lead_times(table: Table, column: Column, unit: str | None) -> None:
    """Exports count them in days, and often in working days. `unit` is the sheet's, if it has dates."""
    texts = [column.header, *(value for value in profile(column).sample if isinstance(value, str))]
    if any(WORKING.search(text) for text in texts):
        text = f"{column.mention} counts working time, but a Lead time counts nights and weekends too."
        remedy = f"Enter calendar days, and say so. To take these figures as they are, choose Lead time {IN_COLUMNS}."
        table.confirm("Lead time", 0, text, remedy, at_head=True)
    is_bare = not column.measure.unit and any(is_plain_number(value) and value for value in column.values)
    if is_bare and unit in ("hours", "minutes", "seconds") and words.key(column.header) != "leadtime":
        text = f"{column.mention} has no unit, and may count days."
        remedy = (
            f'If it does, end its header with "(days)". If it counts {unit}, choose Lead time {IN_COLUMNS}.'
        )
        table.confirm("Lead time", 0, text, remedy, at_head=True)


def ask_about_near_misses(reading: Reading, netting: Netting) -> None:
    """A slip in a name would leave a component untracked, or a product without its bill."""
    plant, table = reading.plant, reading.tables.bills
    lines = [
        line for bill in (*plant.bills.values(), *(each.bill or () for each in plant.orders)) for line in bill
    ]
    rows = {line.item: line.row for line in reversed(lines)}
    known = [item.name for item in plant.items.values() if item.is_listed or item.steps]
    ordered = {order.item for order in plant.orders if order.item}
    made = [item.name for key, item in plant.items.items() if item.steps or key in ordered]
    strays = [
        key
        for key in plant.bills
        if not (key in rows or key in ordered or plant.items[key].steps or plant.items[key].is_listed)
    ]
    for column, keys, names in (("Component", netting.untracked, known), ("Product", strays, made)):
        spellings = {words.key(name): name for name in names} if keys else {}
        for turn, key in enumerate(keys):
            name = plant.items[key].name
            close = spellings.get(words.key(name)) or (turn < MOST_COMPARED and words.slip_for(name, names))
            if close:
                row = rows[key] if column == "Component" else plant.bills[key][0].row
                text = f"{quoted(name)} and {quoted(close)} are taken to be two items."
                table.confirm(
                    column,
                    row,
                    text,
                    f"If they are one, spell them alike. If not, choose {column} {IN_COLUMNS}.",
                )


def findings(reading: Reading, netting: Netting) -> Iterator[Message]:
    """None of these stops the plan."""
    yield from _shortages(reading, netting)
    items, jobs = reading.plant.items, reading.tables.jobs
    for job, before in netting.waits_for.items():
        text = f"{job} is left out, because it comes after {before}."
        yield error(text, "Supply that one.", jobs.cell("After", reading.rows[job]))
    if netting.untracked:
        names = listing((items[key].name for key in netting.untracked), most=30)
        yield note(
            f"Not tracked, and so taken to be there: {names}.", "To track one, give it a row on Items."
        )
    made = {order.item for order in netting.new_orders}
    stopped = reading.past.stopped_from
    if replaced := [each.job for each in reading.plant.orders if each.job in stopped and each.item in made]:
        text = f"Nothing counts on work that is on hold or cancelled, so new orders make the item of {listing(replaced)}."
        yield note(text, "If that work will go on, clear its Status.")
    if passed := [
        item.name
        for key, item in items.items()
        if key in reading.plant.bills and item.lead_time and not (item.steps or item.is_bought)
    ]:
        text = f"Not bought despite a Lead time, because a bill says what it consists of: {listing(passed)}."
        yield note(text, "To buy one, enter buy on Items, in a column Make or buy.")
    if stale := [item.name for key, item in items.items() if item.on_hand != reading.in_book.get(key, 0)]:
        text = "On hand is as it was for the previous plan, though work has moved it since. "
        text += f"It was carried forward for {listing(stale)}."
        yield note(text, "The movements sheet has each level.")
    if counted := [items[key].name for key, own in reading.arrived.items() if own]:
        yield note(
            f"Receipts of {listing(counted)} count as arrived, and do not come again.", "Delete their rows."
        )


def _shortages(reading: Reading, netting: Netting) -> Iterator[Message]:
    items, jobs = reading.plant.items, reading.tables.jobs
    for job, lacks in list(netting.lacks.items())[:MOST_NAMED]:
        lacking = listing(f"{show(amount)} {items[key].name}" for key, amount in lacks.items())
        text = f"{job} is left out: it lacks {lacking}."
        more = {
            key: total for key, amount in lacks.items() if (total := netting.missing.get(key, 0)) > amount
        }
        if more:
            in_all = listing(f"{show(total)} {items[key].name}" for key, total in more.items())
            text += f" All orders together lack {in_all}."
        cell = jobs.cell("Job", reading.rows[job]) if job in reading.rows else None
        yield error(text, "Give the item a receipt, a Lead time or a routing.", cell)
    if len(netting.lacks) > MOST_NAMED:
        others = list(netting.lacks)[MOST_NAMED:]
        yield error(
            f"Left out too, for what they lack: {listing(others)}.",
            "The materials sheet lists the shortages.",
        )
