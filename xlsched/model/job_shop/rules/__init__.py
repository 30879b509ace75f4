"""The check: one module a rule. Each gives the remarks on a plan that breaks it, through `broken`."""

from xlsched.model.job_shop.rules import (
    capacity,
    change_overs,
    choices,
    downtime,
    limits,
    loads,
    pieces,
    precedence,
    row_order,
    same_order,
    stock,
    working_time,
)

RULES = (
    pieces,
    choices,
    working_time,
    capacity,
    limits,
    precedence,
    downtime,
    change_overs,
    loads,
    same_order,
    stock,
)

__all__ = ["RULES", "downtime", "row_order"]
