"""Picks the local search that does best on an instance. Annealing can do everything, and is the last choice."""

from xlsched.model.budget import Budget
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.objective.goals import GOALS
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search import general
from xlsched.solvers.job_shop.search.rounds import Improver
from xlsched.solvers.job_shop.special import beam, flow, seam
from xlsched.solvers.job_shop.special.anneal import Annealer
from xlsched.solvers.job_shop.special.flow.permuter import Permuter
from xlsched.solvers.job_shop.special.one_machine import blocks, dynasearch, oven


def improver_for(valuer: Valuer, known: Plan, budget: Budget) -> Improver:
    instance = valuer.instance
    if instance.problem.same_order and not instance.problem.as_listed:
        return flow.IteratedGreedy(instance, budget) if flow.suits(instance) else Permuter(instance, budget)
    if instance.suits(dynasearch.SUPPORT):
        return dynasearch.Dynasearch(instance, budget)
    if blocks.suits(instance, known):
        return blocks.Blocks(instance, known, budget)
    if oven.suits(instance):
        return oven.Oven(instance, known.draft, budget)
    if seam.suits(instance):
        return seam.SeamSearch(instance, known, budget)
    if not instance.is_simple and general.suits(instance, known):
        goal = GOALS[instance.problem.objective](instance)
        return general.GeneralSearch(valuer.layout, [goal], known.draft, budget)
    annealer = Annealer(instance, budget)
    # Where each job is one step, there is nothing for the beam to pack, and annealing does better.
    has_routes = instance.has(Feature.PRECEDENCE)
    if has_routes and beam.suits(instance) and beam.shortest_round(instance) < budget.remaining / 2:
        return beam.Beam(instance, known, annealer, budget)
    return annealer
