"""Job shops, from the textbook's to a whole factory: the entities, and the check of a plan."""

from xlsched.model.job_shop.costs import COMPLETIONS, GOALS, MEANINGS, SUMS, Cost, Goal, Objective
from xlsched.model.job_shop.entities import (
    ANY,
    Arrival,
    Calendar,
    ChangeOvers,
    Flow,
    Item,
    Link,
    Mark,
    Mode,
    Need,
    Operation,
    Resource,
    Span,
)
from xlsched.model.job_shop.shop import JobShop

__all__ = [
    "ANY",
    "COMPLETIONS",
    "GOALS",
    "MEANINGS",
    "SUMS",
    "Arrival",
    "Calendar",
    "ChangeOvers",
    "Cost",
    "Flow",
    "Goal",
    "Item",
    "JobShop",
    "Link",
    "Mark",
    "Mode",
    "Need",
    "Objective",
    "Operation",
    "Resource",
    "Span",
]
