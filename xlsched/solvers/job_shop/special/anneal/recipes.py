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
    completion: float = 0.0
    patience: float = 10.0
    chains: float = 0.0
    """The share of the work that goes to ejection chains."""


FOR_MAXIMA = Recipe(hot=0.4, cold=0.02, work=0.8, effort=10_000, swaps=0.0, leaps=0.2, patience=0.0)
FOR_EARLY_COSTS = Recipe(hot=1.5, cold=0.1, work=0.7, effort=8_000)
FOR_SUMS = FOR_EARLY_COSTS._replace(cold=0.2, reinsertions=0.2, chains=0.7)
FOR_ONE_MACHINE = Recipe(hot=0.7, cold=0.005, work=0.7, effort=2_000, leaps=0.7)
# With shifts, a small delay can cost a night or a weekend, so the search must stay warmer.
FOR_FACTORY_SUMS = Recipe(
    hot=4.0,
    cold=0.6,
    work=0.3,
    effort=100_000,
    reinsertions=0.15,
    completion=0.015,
    patience=2.0,
    chains=0.85,
)
FOR_MAXIMA_IN_SHIFTS = FOR_FACTORY_SUMS._replace(hot=2.0, cold=0.2, completion=0.3, patience=1.0)
FOR_FACTORY_MAXIMA = FOR_MAXIMA_IN_SHIFTS._replace(hot=0.25, cold=0.02, completion=0.2, chains=0.3)


def recipe_for(instance: Instance) -> Recipe:
    if not instance.is_simple and instance.is_sum:
        return FOR_FACTORY_SUMS
    if not instance.is_simple:
        return FOR_MAXIMA_IN_SHIFTS if instance.has(Feature.CALENDARS) else FOR_FACTORY_MAXIMA
    if not instance.is_sum:
        return FOR_MAXIMA
    if not instance.has(Feature.SEVERAL_MACHINES | Feature.CHOICES):
        return FOR_ONE_MACHINE
    return FOR_EARLY_COSTS if instance.gains_by_waiting else FOR_SUMS
