"""The CP-SAT model, one module a rule. Loads and change-overs settle the working times that the later ones use."""

from xlsched.solvers.job_shop.exact.rules import (
    change_overs,
    helpers,
    limits,
    loads,
    machines,
    precedence,
    row_order,
    same_order,
    stock,
    working_time,
)

RULES = (
    limits,
    precedence,
    loads,
    change_overs,
    working_time,
    machines,
    helpers,
    row_order,
    same_order,
    stock,
)
