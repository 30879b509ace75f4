"""How hot annealing runs, and which moves it makes, for each kind of shop and objective."""

from typing import NamedTuple

from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature


class Recipe(NamedTuple):
    """Temperatures and prices, as shares of what one typical task's delay costs; and the mix of moves.

    `effort` times the tasks squared is the length of a round beyond which starting again gains more.
    """

    hot: float
    cold: float
    work: float
    effort: int
    swaps: float = 0.3
    leaps: float = 0.3
    reinsertions: float = 0.0
    patience: float = 10.0


FOR_MAXIMA = Recipe(hot=0.4, cold=0.02, work=0.8, effort=10_000, swaps=0.0, leaps=0.2, patience=0.0)
FOR_EARLY_COSTS = Recipe(hot=1.5, cold=0.1, work=0.7, effort=8_000)
FOR_SUMS = FOR_EARLY_COSTS._replace(cold=0.2, reinsertions=0.2)
FOR_ONE_MACHINE = Recipe(hot=0.7, cold=0.005, work=0.7, effort=2_000, leaps=0.7)


def recipe_for(instance: Instance) -> Recipe:
    if not instance.is_sum:
        return FOR_MAXIMA
    if not instance.has(Feature.SEVERAL_MACHINES | Feature.CHOICES):
        return FOR_ONE_MACHINE
    return FOR_EARLY_COSTS if instance.gains_by_waiting else FOR_SUMS
