"""Job shops, from Smutnicki's with any precedence and any costs for starting off time, to a whole factory."""

from xlsched.solvers.job_shop.solving.by_rule import compared
from xlsched.solvers.job_shop.solving.choosing import rules, solve

__all__ = ["compared", "rules", "solve"]
