"""An order that consists of parts, each with its own steps or its own product. Each part becomes a job."""

from collections import Counter
from dataclasses import replace

from xlsched.model.messages import quoted
from xlsched.reader.cells.concepts import NUMBER, UNKNOWN
from xlsched.reader.cells.text import name_of
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.profile import count_distinct, profile, rows_of
from xlsched.reader.detect.table import IGNORE, Column
from xlsched.reader.findings import IN_COLUMNS, note, warning

OF_WHOLE_ORDER = ("Due", "Weight", "Release", "Hard deadline", "Quantity", "Family")
COULD_NAME_PARTS = frozenset(
    {UNKNOWN, NUMBER, "material", "Product", "Job", "task", "id", "name", "note", "process", "Machine"}
)


def put_right(work: Candidate) -> Candidate:
    orders = work.filled("Job")
    if work.role == "Routings" or orders is None or not profile(orders).repeats:
        return work
    parts = _parts_with_steps(work, orders) or _order_lines(work, orders)
    if parts is None:
        return work
    counts = Counter(order for order, _ in set(rows_of(orders, parts)))
    split = [row for row, order in enumerate(profile(orders).keys) if counts[order] > 1]
    names = list(orders.values)
    for row in split:
        names[row] = f"{name_of(names[row])} {name_of(parts.values[row])}"
    text = f"{parts.mention} splits orders into parts, so each part is a job of its own, such as {quoted(names[split[0]])}."
    if work.has_any("Step"):
        remedy = f"If rows with the same Job and Step are alternatives, set {parts.mention} to ignore {IN_COLUMNS}."
        said = warning(f"{text} All their steps are work.", remedy, parts.cell(split[0]))
    else:
        said = note(text, "", parts.cell(split[0]))
    shared = {name: _spread(work.columns[name], orders) for name in OF_WHOLE_ORDER if work.filled(name)}
    return work.with_columns(shared | {"Job": replace(orders, values=names)}).using(parts).saying(said)


def _order_lines(work: Candidate, orders: Column) -> Column | None:
    """The Product, where each row orders another."""
    products = work.filled("Product")
    if products is None or work.has_any("Step", "Machine", "Time"):
        return None
    return products if count_distinct(orders, products) == work.size else None


def _parts_with_steps(work: Candidate, orders: Column) -> Column | None:
    """The column by which rows with one Job and Step are all work, and not alternatives."""
    steps, machines = work.filled("Step"), work.filled("Machine")
    if steps is None or count_distinct(orders, steps) == work.size:
        return None
    for column in filter(None, (work.filled("Product"), *work.others)):
        is_label = (
            column.concepts <= COULD_NAME_PARTS and profile(column).is_complete and column.given != IGNORE
        )
        if is_label and not _describes(column, machines) and _steps_begin_again(orders, column, steps):
            return column
    return None


def _describes(column: Column, machines: Column | None) -> bool:
    """A machine's make or name differs between alternatives too."""
    return machines is not None and count_distinct(machines, column) == count_distinct(
        machines
    ) == count_distinct(column)


def _steps_begin_again(orders: Column, parts: Column, steps: Column) -> bool:
    """Whether all parts of an order begin with the same step, and some part has several."""
    by_part: dict[tuple[str, str], set[str]] = {}
    for order, part, step in rows_of(orders, parts, steps):
        by_part.setdefault((order, part), set()).add(step)
    firsts = {(order, min(own, key=lambda step: (len(step), step))) for (order, _), own in by_part.items()}
    return len(by_part) > len(firsts) == count_distinct(orders) and any(
        len(own) > 1 for own in by_part.values()
    )


def _spread(column: Column, orders: Column) -> Column:
    """A value that an order has once goes to all its rows."""
    rows = rows_of(orders, column)
    filled: dict[str, dict[str, int]] = {}
    for row, (order, key) in enumerate(rows):
        if key:
            filled.setdefault(order, {}).setdefault(key, row)
    single = {order: min(own.values()) for order, own in filled.items() if len(own) == 1}
    return column.at_rows([row if key else single.get(order, row) for row, (order, key) in enumerate(rows)])
