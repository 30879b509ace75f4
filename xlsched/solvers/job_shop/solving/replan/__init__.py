"""Solves a job shop with an eye to another plan. That plan may lack operations, and its times may no longer hold."""

from xlsched.solvers.job_shop.solving.replan.keeping import Kept, keepable
from xlsched.solvers.job_shop.solving.replan.repairing import repaired
from xlsched.solvers.job_shop.solving.replan.replanner import Replanner
from xlsched.solvers.job_shop.solving.replan.resuming import (
    NEARBY,
    adjusted,
    followed,
    quick_bound,
    solve_from,
    suppliers_of,
)
from xlsched.solvers.job_shop.solving.replan.steadying import Steadied, steadied
from xlsched.solvers.job_shop.solving.replan.weaving import with_new_work, woven

__all__ = [
    "NEARBY",
    "Kept",
    "Replanner",
    "Steadied",
    "adjusted",
    "followed",
    "keepable",
    "quick_bound",
    "repaired",
    "solve_from",
    "steadied",
    "suppliers_of",
    "with_new_work",
    "woven",
]
