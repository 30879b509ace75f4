"""Lays out the timelines of the items, and puts a list into an order that their stock allows."""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.records import FAR
from xlsched.solvers.job_shop.timetable.records import Movement, Timeline
from xlsched.solvers.job_shop.timetable.rules.stock import PHASES


def stock_timelines(instance: Instance) -> tuple[Array, Array]:
    """With nothing taken, and all that tasks give at the end of time. Each has room for its takes."""
    stock, nobody = instance.stock, instance.size
    rows: list[tuple[int, int, int]] = []
    firsts, lasts = [], []
    for item, (takers, givers) in enumerate(zip(stock.takers, stock.givers)):
        (_, on_hand), *arrivals = stock.from_outside(item)
        supplies = [(-FAR, nobody, on_hand), *((time, nobody, amount) for time, amount in arrivals)]
        supplies += [(FAR, task, amount) for task, amount in givers]
        levels = accumulate(stock.whole(item, amount) for _, _, amount in supplies)
        firsts.append(len(rows))
        rows += [(PHASES * time, level, task) for (time, task, _), level in zip(supplies, levels)]
        lasts.append(len(rows) - 1)
        rows += [(0, 0, nobody)] * len(takers)
    keys, levels_after, tasks = zip(*rows) if rows else ((), (), ())
    return (
        Timeline.table(len(firsts), first=firsts, last=lasts),
        Movement.table(len(rows), key=keys, level=levels_after, task=tasks),
    )


def in_stock_order(instance: Instance, sequence: Sequence[int]) -> list[int]:
    """The list, with each task behind enough of those that supply it. Mostly it is so already."""
    tasks, graph, stock = instance.tasks, instance.graph, instance.stock
    left = [sum(amount for _, amount in stock.from_outside(item)) for item in range(len(stock.items))]
    places = {task: place for place, task in enumerate(sequence)}
    links_open = [len(before) for before in graph.predecessors]
    ready = [places[task] for task, count in enumerate(links_open) if not count]
    heapify(ready)
    waiting = defaultdict[int, list[int]](list)
    ordered = []
    while ready:
        task = sequence[heappop(ready)]
        short = next((item for item, amount in tasks[task].takes if amount > left[item]), None)
        if short is not None:
            waiting[short].append(places[task])
            continue
        ordered.append(task)
        for item, amount in tasks[task].takes:
            left[item] -= amount
        for item, amount in tasks[task].gives:
            left[item] += amount
            for place in waiting.pop(item, ()):
                heappush(ready, place)
        for after in graph.successors[task]:
            links_open[after] -= 1
            if not links_open[after]:
                heappush(ready, places[after])
    # Those that are left wait for each other. The timing finds that they are never done.
    done = set(ordered)
    return ordered + [task for task in sequence if task not in done]
