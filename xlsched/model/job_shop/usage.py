"""Which fields a shop uses. Whatever takes only some shops lists the fields that it accepts, never those it refuses."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from xlsched.model.job_shop.entities import Operation, Resource

OF_ANY_SHOP = frozenset(
    f"Operation.{name}"
    for name in [
        "ends_job",
        "number",
        "due",
        "weight",
        "opens",
        "closes",
        "early_cost",
        "late_cost",
        "base_cost",
        "traits",
        "attention",
        "family",
        "size",
        "pieces",
        "gives",
        "is_demand",
        "is_new",
    ]
) | {"Mode.setup", "Mode.first_lot", "Mode.last_lot"}
"""They only price a plan, or matter only together with another field."""
OF_TEXTBOOK_SHOPS = OF_ANY_SHOP | {"Operation.links", "Operation.release", "Operation.deadline"}


def fields_in_use(operations: Sequence[Operation], resources: Sequence[Resource]) -> frozenset[str]:
    """Those that differ from their defaults somewhere, such as "Operation.wait"."""
    modes = [mode for operation in operations for mode in operation.modes]
    links = [link for operation in operations for link in operation.links]
    return frozenset(chain(*map(_in_use, (operations, resources, modes, links))))


def _in_use(entities: Sequence[Any]) -> Iterator[str]:
    if not entities:
        return
    kind = type(entities[0])
    for name, values in zip(kind._fields, zip(*entities)):
        if name not in kind._field_defaults:
            continue
        default = kind._field_defaults[name]
        if any(values) if default == () else values.count(default) < len(values):
            yield f"{kind.__name__}.{name}"
