"""The search for a textbook shop's largest lateness or penalty."""

import math

from xlsched.model.budget import Budget
from xlsched.model.numbers import Value
from xlsched.solvers.job_shop.bounds.quick import Bracket, one_machine_bound
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.objective.paths import Ordering
from xlsched.solvers.job_shop.objective.plain_shop import PlainShop
from xlsched.solvers.job_shop.special.tabu.search import Search

SUPPORT = Support(Feature.TEXTBOOK, ("makespan", "max lateness", "max tardiness", "max penalty"))


def search(shop: PlainShop, first: Ordering, budget: Budget) -> tuple[Ordering, Value]:
    """The best plan found, and a lower bound."""
    bracket = Bracket(shop.levels.floor, math.inf)
    if first.level == math.inf:
        # The bound needs a level to start from, so look for any plan first.
        opening = Search(shop, budget, first, bracket)
        opening.run(until_feasible=True)
        first, bracket = opening.best, Bracket(opening.bound, math.inf)
    if bracket.bound < first.level < math.inf:
        with budget.limited(budget.remaining / 8):
            bracket = one_machine_bound(shop, first.level, budget)
    if bracket.bound >= first.level or budget.spent():
        return first, bracket.bound
    main = Search(shop, budget, first, bracket)
    main.run()
    return main.best, main.bound
