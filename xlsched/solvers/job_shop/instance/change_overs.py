"""Change-overs as square tables: for each column one for all machines, and one for each with its own rows."""

from collections.abc import Mapping, Sequence

import numpy as np

from xlsched.model.job_shop import ANY, ChangeOvers
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance.records import NO_VALUE, UNNAMED, TraitRow

Rows = Mapping[tuple[str, str], int]


def change_over_tables(
    columns: Sequence[ChangeOvers], traits: Sequence[Sequence[str | None]], task_count: int
) -> tuple[Array, Array]:
    """The traits' records and the times. `traits` has those of the tasks, then of the resources."""
    records = TraitRow.table(len(traits) * len(columns))
    tables = [np.zeros(1, dtype=np.int64)]
    for number, column in enumerate(columns):
        own = records[number :: len(columns)]
        values = [each[number] if each else None for each in traits]
        numbers = {value: index for index, value in enumerate(dict.fromkeys(values))}
        named = {name for _, *pair in column.times for name in pair if name in numbers} - {ANY}
        classes = {name: index for index, name in enumerate(sorted(named), UNNAMED + 1)}
        own["value"] = [numbers[value] for value in values]
        own["column"] = [NO_VALUE if value is None else classes.get(value, UNNAMED) for value in values]
        own["row"] = own["column"].astype(np.int64) * (len(classes) + 2)
        by_machine: dict[int | None, dict[tuple[str, str], int]] = {}
        for (machine, before, after), time in column.times.items():
            by_machine.setdefault(machine, {})[before, after] = time
        general = by_machine.pop(None, {})
        own["offset"], own["decides"] = sum(map(len, tables)), bool(general)
        tables.append(_table(classes, [general]))
        offsets: dict[frozenset[tuple[tuple[str, str], int]], int] = {}
        for machine, rows in by_machine.items():
            if (key := frozenset(rows.items())) not in offsets:
                offsets[key] = sum(map(len, tables))
                tables.append(_table(classes, [general, rows]))
            place = task_count + (machine or 0)
            own["offset"][place], own["decides"][place] = offsets[key], True
    return records, np.concatenate(tables)


def _table(classes: Mapping[str, int], layers: Sequence[Rows]) -> Array:
    """What is written later wins: a named To, a named From, a named pair; and then the next layer."""
    table = np.zeros((len(classes) + 2, len(classes) + 2), dtype=np.int64)
    places: dict[str, int | slice] = {**classes, ANY: slice(UNNAMED, None)}
    same = np.arange(UNNAMED + 1, len(table))
    for rows in layers:
        # `*` means another family, so it leaves the diagonal as it is.
        diagonal = table[same, same]
        for (before, after), time in sorted(
            rows.items(), key=lambda row: (row[0][0] != ANY, row[0][1] != ANY)
        ):
            if before in places and after in places:
                table[places[before], places[after]] = time
        table[same, same] = diagonal
        for name, index in classes.items():
            table[index, index] = rows.get((name, name), table[index, index])
    return table.ravel()
