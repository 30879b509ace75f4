"""Which of the pins that are only wished for can be kept: those of running work, and of frozen work."""

from collections.abc import Mapping
from typing import NamedTuple

from xlsched.model.budget import Budget
from xlsched.model.job_shop import JobShop
from xlsched.model.schedule import Schedule
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.graph import Limits
from xlsched.solvers.job_shop.objective.valuation import Plan
from xlsched.solvers.job_shop.search.construct.sliding import Loss, Slider
from xlsched.solvers.job_shop.solving.replan.replanner import Replanner


class Kept(NamedTuple):
    """By operation, why its pin is lost; each completes "because". `outline` shows how the others are kept."""

    reasons: Mapping[int, str]
    outline: Schedule


def keepable(problem: JobShop, weakness: Mapping[int, int], previous: Schedule, budget: Budget) -> Kept:
    """`weakness` ranks, by operation and from 1, the pins that may be lost. The weaker of two gives way."""
    shop = Replanner(problem, budget)
    if not shop.rules.is_staffed:
        return Kept({}, previous)
    owners = shop.instance.owners
    weak = {task: weakness[owners[task]] for task in shop.instance.pins if owners[task] in weakness}
    slider = Slider(shop.valuer.timer, shop.following(previous).draft, weak)
    timetable = slider.run(budget)
    reasons = {
        owners[task]: _reason(shop, slider, task, loss) for task, loss in slider.lost.items() if task in weak
    }
    draft = slider.draft._replace(loads=timetable.leaders)
    plan = Plan(0, draft, timetable.starts, timetable.ends, Limits((), (), ()), {})
    return Kept(reasons, shop.schedule_of(plan))


def _reason(shop: Replanner, slider: Slider, task: int, loss: Loss) -> str:
    instance = shop.instance

    def held(holder: int) -> list[int]:
        resources = slider.draft.resources
        return [resources[holder], *resources[slice(*instance.first_seats[holder : holder + 2])]]

    machine = instance.resources[held(task)[0]].name
    if loss.is_closed:
        return _late_pieces(instance, task) or (
            f"{machine}{', or its people or tools,' * (len(held(task)) > 1)} would be down or closed"
        )
    if loss.blocker is None and instance.tasks[task].takes:
        return "its materials come later"
    if loss.blocker is None:
        is_unreleased = instance.tasks[task].release > instance.pins[task]
        return "its Release is later" if is_unreleased else f"{machine} must be changed over first"
    other = shop.problem.label(instance.owners[loss.blocker])
    given = {flow.item for flow in instance.tasks[loss.blocker].gives}
    if loss.blocker in instance.graph.predecessors[task] or any(
        flow.item in given for flow in instance.tasks[task].takes
    ):
        return f"it must wait for {other}"
    shared = next(
        (instance.resources[each].name for each in held(task) if each in held(loss.blocker)), machine
    )
    return f"{shared} is needed for {other}"


def _late_pieces(instance: Instance, task: int) -> str | None:
    """A task that is ready may still start later, so as not to run out of pieces."""
    feeders = [instance.owners[link.before] for link in instance.tasks[task].links if link.overlaps]
    if not feeders:
        return None
    text = f"it would run out of pieces from {instance.problem.label(feeders[0])}"
    return f"{text}, or could not work then" if instance.has(Feature.CALENDARS | Feature.DOWNTIME) else text
