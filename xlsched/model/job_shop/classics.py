"""Which classic method, if any, is exact for a shop."""

from collections.abc import Sequence
from enum import StrEnum

from xlsched.model.job_shop.entities import Operation
from xlsched.model.job_shop.flow import is_flow_shop, machines_of, routes_of
from xlsched.model.job_shop.shop import JobShop
from xlsched.model.job_shop.usage import OF_ANY_SHOP


class Classic(StrEnum):
    """The values are what the result calls them."""

    SPT = "Shortest processing time first (SPT)"
    WSPT = "Weighted shortest processing time first (WSPT, Smith's rule)"
    EDD = "Earliest due date first (EDD, Jackson's rule)"
    MOORE = "Moore and Hodgson's algorithm"
    JOHNSON = "Johnson's rule"


def exact_method(shop: JobShop) -> Classic | None:
    if shop.as_listed or shop.change_overs or not shop.fields_in_use <= OF_ANY_SHOP | {"Operation.links"}:
        return None
    if not all(map(_is_bare, shop.operations)):
        return None
    if any(operation.links for operation in shop.operations):
        return Classic.JOHNSON if shop.objective == "makespan" and _suits_johnson(shop) else None
    pools = set(map(machines_of, shop.operations))
    if len(pools) > 1:
        return None
    are_equal = len({operation.weight for operation in shop.operations}) == 1
    if shop.objective == "total completion" or (shop.objective == "weighted completion" and are_equal):
        return Classic.SPT
    if len(pools.pop()) > 1:
        return None
    if shop.objective == "weighted completion":
        return Classic.WSPT
    if shop.objective in ("max lateness", "max tardiness"):
        return Classic.EDD
    return Classic.MOORE if shop.objective == "late jobs" and are_equal else None


def _is_bare(operation: Operation) -> bool:
    """Its machines are alike, and it costs nothing to be early."""
    if len({mode.setup + mode.run for mode in operation.modes}) > 1:
        return False
    return not (operation.opens and not operation.early_cost.is_free)


def _suits_johnson(shop: JobShop) -> bool:
    """Two machines; or three, of which the middle one is never slower than one of the others."""
    if not (shop.is_textbook and shop.machine_count <= 3 and is_flow_shop(shop)):
        return False
    routes = routes_of(shop).values()
    if any(shop.jobs[link.before] != own.job for own in shop.operations for link in own.links):
        return False
    stages: list[Sequence[int]] = list(zip(*([shop.times[index] for index in route] for route in routes)))
    return len(stages) == 2 or max(stages[1]) <= max(min(stages[0]), min(stages[2]))
