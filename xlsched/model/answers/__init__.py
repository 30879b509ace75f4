"""What a planner asks of a feasible job shop plan: when each order ends and why, and how full each resource is."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlsched.model.answers.lanes import lanes_of
from xlsched.model.answers.load import Load, Periods, load_of, periods_of
from xlsched.model.answers.occupancy import Occupancy
from xlsched.model.answers.orders import Explainer, Order, TypedDues
from xlsched.model.answers.supply import Supply
from xlsched.model.calendar import Clock
from xlsched.model.job_shop import JobShop
from xlsched.model.schedule import Schedule

MOST_OPERATIONS = 50_000
"""Beyond so many, the answers would take longer than the search."""


class Answers(NamedTuple):
    orders: Sequence[Order]
    periods: Periods
    loads: Sequence[Load]


def answers_of(
    shop: JobShop,
    schedule: Schedule,
    clock: Clock | None,
    listed: Mapping[str, str],
    typed_dues: TypedDues,
    supply: Supply | None = None,
) -> Answers:
    """`listed` has the group of each resource that is on Resources."""
    occupancy = Occupancy(shop.plan(schedule))
    periods = periods_of(max(0, *schedule.ends), shop.scale, clock)
    loads = [load_of(occupancy, resource, periods.edges) for resource in lanes_of(shop, listed)]
    return Answers(Explainer(occupancy, clock, typed_dues, supply).orders(), periods, loads)
