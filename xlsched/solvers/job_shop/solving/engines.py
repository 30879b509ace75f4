"""Picks the local search that does best on an instance. The general one can do everything, and is the last choice."""

from xlsched.model.budget import Budget
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.objective.goals import GOALS
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search import general
from xlsched.solvers.job_shop.search.rounds import Improver
from xlsched.solvers.job_shop.special import anneal, beam, flow, seam
from xlsched.solvers.job_shop.special.flow.permuter import Permuter
from xlsched.solvers.job_shop.special.one_machine import blocks, dynasearch, oven


def improver_for(valuer: Valuer, known: Plan, budget: Budget, *, stays_near: bool = False) -> Improver:
    """One that `stays_near` begins with the plan that it is given. Most special searches start afresh."""
    instance = valuer.instance
    special = None if stays_near else _starting_afresh(instance, known, budget)
    if special:
        return special
    if not instance.suits(anneal.SUPPORT):
        goal = GOALS[instance.problem.objective](instance)
        return general.GeneralSearch(valuer.layout, [goal], known.draft, budget)
    if instance.problem.same_order and not instance.problem.as_listed:
        return Permuter(instance, budget)
    annealer = anneal.Annealer(instance, budget)
    # Where each job is one step, there is nothing for the beam to pack, and annealing does better.
    has_routes = instance.has(Feature.PRECEDENCE) and not stays_near
    if has_routes and beam.suits(instance) and beam.shortest_round(instance) < budget.remaining / 2:
        return beam.Beam(instance, known, annealer, budget)
    return annealer


def _starting_afresh(instance: Instance, known: Plan, budget: Budget) -> Improver | None:
    if instance.problem.same_order and flow.suits(instance):
        return flow.IteratedGreedy(instance, budget)
    if instance.suits(dynasearch.SUPPORT) and instance.size <= dynasearch.MOST_JOBS:
        return dynasearch.Dynasearch(instance, budget)
    if blocks.suits(instance, known):
        return blocks.Blocks(instance, known, budget)
    if oven.suits(instance):
        return oven.Oven(instance, known.draft, budget)
    if seam.suits(instance):
        return seam.SeamSearch(instance, known, budget)
    return None
