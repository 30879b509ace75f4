"""Each special search beside the general one. A special search is kept only while it wins."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from benchmarks import instances, public_sets
from benchmarks.harness import above, run, table
from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.solvers.job_shop.instance.features import Feature, Support
from xlsched.solvers.job_shop.objective.goals import GOALS
from xlsched.solvers.job_shop.objective.valuation import Plan, Valuer
from xlsched.solvers.job_shop.search.general import GeneralSearch
from xlsched.solvers.job_shop.solving import choosing, lanes
from xlsched.solvers.job_shop.special import tabu

SECONDS = 5.0


def _general(valuer: Valuer, known: Plan, budget: Budget, **_: bool) -> GeneralSearch:
    goal = GOALS[valuer.instance.problem.objective](valuer.instance)
    return GeneralSearch(valuer.layout, [goal], known.draft, budget)


def by_general_search(problem: JobShop, seconds: float) -> float:
    with (
        patch.object(lanes, "improver_for", _general),
        patch.object(tabu, "SUPPORT", Support(Feature(0), ())),
        patch.object(choosing, "machines_alone", lambda *_: None),
    ):
        return run(problem, seconds).value


def _shops(data: Path) -> Iterator[tuple[str, str, JobShop]]:
    yield "Tabu", "dmu41", instances.read_job_shop(data / "large-job-shop" / "dmu41.txt")
    yield "Seam", "dpp13a", instances.read_flexible(data / "large-flexible" / "dpp13a.txt")
    yield "Beam", "la28-f13", public_sets.read_shop_tardiness(data / "shop-tardiness" / "la28-f13.txt")
    yield "Lists", "30×10 with change-overs", instances.with_change_overs(30, 10, 0)
    yield (
        "Blocks",
        "wt_sds_66",
        public_sets.read_setups_tardiness(data / "setups-tardiness" / "wt_sds_66.txt"),
    )
    yield "Dynasearch", "100 jobs on one machine", instances.one_machine(100, 0)
    yield "Oven", "bp100-02", public_sets.read_batch_lateness(data / "batch-lateness" / "bp100-02.txt")
    routes = [sorted(route) for route in instances.random_routes(50, 10, 0)]
    line = replace(instances.shop(routes), same_order=True)
    yield "Iterated greedy", "a line of 50×10", line
    yield "Order of the jobs", "the same, total completion", replace(line, objective="total completion")


def special_searches(data: Path) -> None:
    def rows() -> Iterator[list[object]]:
        for search, name, problem in _shops(data):
            problem = replace(problem, then=())
            special = run(problem, SECONDS).value
            yield [search, name, round(special), above(by_general_search(problem, SECONDS), special)]

    table("Special searches, 5 s", ["Search", "Shop", "Its result", "The general search, % above"], rows())
