"""Each task's earliest start and end if it had all machines to itself, and all stock, and needed nobody."""

from collections.abc import Sequence

import numpy as np

from xlsched.model.budget import Budget
from xlsched.solvers.compiled import Array, compiled, step
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.graph import NEVER, Limits
from xlsched.solvers.job_shop.instance.hours import after_work, next_opening
from xlsched.solvers.job_shop.instance.lookups import downtime_end
from xlsched.solvers.job_shop.instance.records import ALWAYS, FAR, Arrays

MOST_LEVELS = 8


def soonest_times(instance: Instance, budget: Budget) -> tuple[list[int], list[int]]:
    if instance.is_textbook:
        times = instance.shortest_times
        heads = instance.graph.heads(Limits(times, instance.releases, ()))
        return heads, [head + time for head, time in zip(heads, times)]
    starts, ends = _from_releases(instance, instance.releases, budget)
    # Each round follows the bills one level further up.
    for _ in range(MOST_LEVELS if instance.has(Feature.STOCK) else 0):
        releases = instance.stock.soonest_starts(starts, ends)
        if releases == starts:
            break
        starts, ends = _from_releases(instance, releases, budget)
    return starts, ends


def _from_releases(
    instance: Instance, releases: Sequence[int], budget: Budget
) -> tuple[list[int], list[int]]:
    order, starts, ends = list(instance.graph.order), list(releases), [0] * instance.size
    if not instance.is_compiled:
        _find_soonest(instance.lists, order, starts, ends)
        return starts, ends
    arrays = [np.array(each, dtype=np.int64) for each in (order, starts, ends)]
    compiled(_find_soonest, budget, instance.arrays, *arrays)(instance.arrays, *arrays)
    return arrays[1].tolist(), arrays[2].tolist()


def _find_soonest(shop: Arrays, order: Array, starts: Array, ends: Array) -> None:
    """`starts` comes in as the releases."""
    for place in range(shop.size):
        task = order[place]
        own, ready, least_end = shop.tasks[task], starts[task], -NEVER
        for index in range(own.first_link, own.stop_link):
            before = shop.links[index].task
            ready = max(
                ready, (starts if shop.links[index].overlaps else ends)[before] + shop.tasks[before].wait
            )
            least_end = max(least_end, ends[before] + shop.tasks[before].wait)
        first_start = first_end = NEVER
        for number in range(own.first_mode, own.stop_mode):
            mode, tried = shop.modes[number], -1
            for index in range(mode.first_candidate, mode.stop_candidate):
                machine = shop.candidates[index] + 0
                resource = shop.resources[machine]
                # A machine with the hours of one that is never down can do no better.
                if resource.calendar != tried:
                    start, end = _alone(shop, machine, ready, mode.setup + mode.run, own.is_running)
                    first_start, first_end = min(first_start, start), min(first_end, end)
                    tried = resource.calendar + 0 if resource.first_stop == resource.stop_stop else tried
        starts[task], ends[task] = first_start, min(NEVER, max(first_end, least_end))


@step
def _alone(shop: Arrays, machine: int, moment: int, work: int, is_running: bool) -> tuple[int, int]:
    resource = shop.resources[machine]
    while moment < FAR // 2:
        start = moment
        hours = resource.running_calendar + 0
        if not is_running:
            # Work of no length can still be done at closing time.
            start = max(moment, next_opening(shop, resource.calendar, moment - (not work)))
            hours = ALWAYS if resource.is_oven else resource.calendar + 0
        end = after_work(shop, hours, start, work)
        moment = start if is_running else downtime_end(shop, machine, start, end)
        if end >= FAR // 2:
            break
        if moment == start:
            return start, end
    return NEVER, NEVER
