"""A shop as the beam search reads it: jobs as chains of steps, and partial plans as rows of numbers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER
from xlsched.solvers.job_shop.objective.terms import Term
from xlsched.solvers.records import Index, Record


class Step(Record):
    """A task that is not pinned. A job's steps lie one after the other."""

    task: Index
    job: Index
    first_option: Index
    stop_option: Index
    wait: int
    key: int
    """Random. Partial plans that hold the same steps have the same sum of keys."""
    is_priced: bool


class Option(Record):
    """A step on one machine. `hold` is its length with the machine's usual change-over."""

    step: Index
    mode: Index
    machine: Index
    length: int
    hold: int
    is_shared: bool
    """The machine can do one thing at a time."""


class Routes(NamedTuple):
    steps: Sequence[Step]
    options: Sequence[Option]
    terms: Sequence[Term]
    stops: Array
    """By job: the number after that of its last step."""
    overrun: float
    """The price of a tick beyond a deadline."""


class Layer(NamedTuple):
    """Partial plans with the same number of steps, one to a row.

    By job: its `next` step, and when that is `ready`. By machine: when it is `free`, and its `last` task or head.
    """

    next: Array
    ready: Array
    free: Array
    last: Array
    cost: Array
    key: Array


def has_chains(instance: Instance) -> bool:
    """Whether no route forks or joins, and pins come only at a route's beginning."""
    pins = instance.pins
    is_forked = any(len(after) > 1 for after in instance.graph.successors)
    is_joined = any(len(task.links) > 1 for task in instance.tasks)
    is_pinned_later = any(link.before not in pins for task in pins for link in instance.tasks[task].links)
    return not (is_forked or is_joined or is_pinned_later) and len(pins) < instance.size


def _chains(instance: Instance) -> Iterator[list[int]]:
    pins, successors = instance.pins, instance.graph.successors
    for task, own in enumerate(instance.tasks):
        if task not in pins and all(link.before in pins for link in own.links):
            chain = [task]
            while successors[chain[-1]]:
                chain.append(successors[chain[-1]][0])
            yield chain


def routes_of(instance: Instance, terms: Array, overrun: float) -> Routes:
    """Holds are as yet without change-overs, and keys are 0."""
    chains = list(_chains(instance))
    tasks = [task for chain in chains for task in chain]
    rows = [
        (step, instance.first_modes[task] + number, machine, mode.setup + mode.run)
        for step, task in enumerate(tasks)
        for number, mode in enumerate(instance.tasks[task].modes)
        for machine in mode.machines
    ]
    owners, modes, machines, lengths = np.array(rows).T
    is_shared = np.array([not each.is_unlimited for each in instance.resources])
    firsts = np.searchsorted(owners, np.arange(len(tasks) + 1))
    sizes = [len(chain) for chain in chains]
    steps = Step.table(
        len(tasks),
        task=tasks,
        job=np.arange(len(chains)).repeat(sizes),
        first_option=firsts[:-1],
        stop_option=firsts[1:],
        wait=[instance.tasks[task].wait for task in tasks],
        is_priced=np.minimum(terms["due"], terms["latest_end"])[tasks] < NEVER,
    )
    options = Option.table(
        len(rows),
        step=owners,
        mode=modes,
        machine=machines,
        length=lengths,
        hold=lengths,
        is_shared=is_shared[machines],
    )
    return Routes(steps, options, terms[tasks], np.cumsum(sizes), overrun)


def blank_layer(width: int, jobs: int, machines: int) -> Layer:
    return Layer(
        next=np.zeros((width, jobs), np.uint32),
        ready=np.zeros((width, jobs), np.int64),
        free=np.zeros((width, machines), np.int64),
        last=np.zeros((width, machines), np.uint32),
        cost=np.zeros(width),
        key=np.zeros(width, np.int64),
    )
