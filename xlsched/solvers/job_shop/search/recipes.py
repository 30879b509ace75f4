"""How hot the general search runs, what guides it, and which moves it makes, for each kind of goal."""

from typing import NamedTuple

from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.objective.goals import Goal
from xlsched.solvers.job_shop.search.state import Moves


class Recipe(NamedTuple):
    """Temperatures and prices count in what it costs the goal if one task ends a typical task later."""

    hot: float
    cold: float
    moves: Moves
    work: float = 0.0
    change_over: float = 0.0
    """The prices of a typical task's time of either. They keep machines free, where the goal itself is flat."""
    in_working_time: float = 0.0
    """The share of a sum that is counted in working time. In elapsed time, nights and weekends make it a staircase."""
    margin: float = 0.0
    """How far below the best maximum a term begins to count."""
    swing: float = 0.0
    """The share of jobs that go backwards rises and falls by so much, which packs the plan from both ends in turn."""
    crowded_ripples: float = 0.0
    crowded_work: float = 0.0
    """Where all orders are late, no gaps are left. Work must then slide, and a machine's time is so much dearer."""


FOR_SUMS = Recipe(
    7.0,
    0.6,
    Moves(),
    work=1.0,
    change_over=0.5,
    in_working_time=0.5,
    swing=0.3,
    crowded_ripples=0.05,
    crowded_work=5.0,
)
FOR_MAXIMA = Recipe(1.5, 0.1, Moves(), work=0.3, change_over=0.3, margin=4.0, swing=0.3)
FOR_FULL_SHOPS = Recipe(0.2, 0.03, Moves(relistings=1.0), margin=0.001)
FOR_CHANGE_OVERS = Recipe(0.5, 0.05, Moves(haste=50.0, scatter=0.3), swing=0.3)
FOR_WAITING = Recipe(1.0, 0.02, Moves(backward=0.9, scatter=0.3), work=0.05)


def recipe_for(instance: Instance, goal: Goal) -> Recipe:
    recipe = _for_goal(instance, goal)
    if not instance.has(Feature.ROW_ORDER) and not instance.problem.same_order:
        return recipe
    return _keeping_order(instance, FOR_MAXIMA if recipe is FOR_FULL_SHOPS else recipe)


def for_steadying(instance: Instance, goal: Goal) -> Recipe:
    recipe = _keeping_order(instance, FOR_MAXIMA if goal.is_maximum else _for_goal(instance, goal))
    return recipe._replace(moves=recipe.moves._replace(reverts=0.25))


def _keeping_order(instance: Instance, recipe: Recipe) -> Recipe:
    """Where tasks must keep their order, or had better, few can take a gap. They slide instead."""
    is_permuted = instance.problem.same_order and not instance.has(Feature.ROW_ORDER)
    moves = recipe.moves._replace(reorderings=0.1 * is_permuted, relistings=0.0, ripples=0.5)
    return recipe._replace(moves=moves)


def _for_goal(instance: Instance, goal: Goal) -> Recipe:
    if goal.change_over_rate:
        return FOR_CHANGE_OVERS
    if not goal.is_regular:
        return FOR_WAITING
    if not goal.is_maximum:
        return FOR_SUMS
    has_gaps = instance.has(Feature.CALENDARS | Feature.CHANGE_OVERS | Feature.OVENS | Feature.STOCK)
    return FOR_MAXIMA if has_gaps else FOR_FULL_SHOPS
