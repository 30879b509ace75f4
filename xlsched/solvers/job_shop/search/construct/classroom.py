"""The rules of an operations course, exactly as the manual defines them, on any shop."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from xlsched.model.job_shop.flow import is_flow_shop, stages_of
from xlsched.model.measures import NEED_DUES, OF_FLOW_SHOPS, Rule
from xlsched.solvers.compiled import Array
from xlsched.solvers.job_shop.objective.job_order import as_they_begin
from xlsched.solvers.job_shop.search.construct import flow_rules
from xlsched.solvers.job_shop.search.construct.dispatcher import Priorities
from xlsched.solvers.job_shop.search.construct.following import job_by_job
from xlsched.solvers.job_shop.search.construct.rules import Rules
from xlsched.solvers.job_shop.timetable.draft import Draft
from xlsched.solvers.orders import per_weight

LOOK_AHEAD = 2.0
"""The K of apparent tardiness cost."""
FAR = 2.0**60
"""Stands for a due date that is missing."""
MOST_STEPS = 5e7
"""A rule that takes the square of the jobs is slow beyond so many steps."""
OF_LINES = {
    Rule.JOHNSON: flow_rules.johnson_on_all,
    Rule.PALMER: flow_rules.palmer,
    Rule.CDS: flow_rules.cds,
    Rule.NEH: flow_rules.neh,
}


class Classroom:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._instance = rules, rules.instance
        self._is_in_one_order = self._instance.problem.same_order

    def that_apply(self) -> list[Rule]:
        has_dues = any(self._instance.dues)
        is_line = self._is_in_one_order or is_flow_shop(self._instance.problem)
        return [
            rule
            for rule in Rule
            if (has_dues or rule not in NEED_DUES) and (is_line or rule not in OF_FLOW_SHOPS)
        ]

    def is_slow(self, rule: Rule) -> bool:
        jobs = len(self._instance.last_tasks)
        return rule in (Rule.NEH, Rule.RATIO) and jobs * self._instance.size > MOST_STEPS

    def draft(self, rule: Rule) -> Draft:
        if rule in OF_LINES:
            return self.in_job_order(OF_LINES[rule](self.stage_times))
        draft = self._dispatched(rule)
        if not self._is_in_one_order:
            return draft
        return self.in_job_order(as_they_begin(self._instance, draft))

    def in_job_order(self, order: Sequence[int]) -> Draft:
        """Each step gets the machine and the people that are free first."""
        sequence = job_by_job(self._instance, order)
        if self._instance.is_textbook:
            return self._rules.relaxed.draft(sequence)
        return self._rules.dispatcher.in_order(sequence)

    @cached_property
    def stage_times(self) -> Array:
        """By job and stage; 0 where a job passes a stage by."""
        instance, stages = self._instance, stages_of(self._instance.problem)
        times = np.zeros((len(instance.last_tasks), 1 + max(stages.values(), default=0)), dtype=np.int64)
        for task, job, time in zip(instance.tasks, instance.jobs, instance.shortest_times):
            if (stage := stages.get(task.modes[0].machines[0])) is not None:
                times[job, stage] += time
        return times

    def _dispatched(self, rule: Rule) -> Draft:
        rules, work_left = self._rules, self._rules.work_ahead[1]
        # Where a job's first step decides for all, its whole time counts.
        times = [int(work) for work in work_left] if self._is_in_one_order else self._instance.shortest_times
        weights = [task.weight for task in self._instance.tasks]
        dues, on_time = rules.inherited_dues
        if rule is Rule.RATIO:
            marks = np.minimum(dues, FAR).astype(np.int64)
            return rules.dispatcher.run(Priorities(on_time=marks, work_left=np.maximum(work_left, 1e-9)))
        if rule is Rule.COST:
            ranks = np.log(np.maximum(times, 1e-9) / np.maximum(np.array(weights, dtype=float), 1e-300))
            count = len(self._instance.last_tasks) if self._is_in_one_order else self._instance.size
            mean = self._instance.typical_time * self._instance.size / count
            return rules.dispatcher.run(
                Priorities(ranks, np.minimum(on_time, FAR).astype(np.int64), LOOK_AHEAD * mean)
            )
        keys: dict[Rule, Sequence[float] | None] = {
            Rule.FCFS: None,
            Rule.SPT: times,
            Rule.LPT: [-time for time in times],
            Rule.EDD: dues,
            Rule.SLACK: on_time,
        }
        return rules.by_rank(per_weight(times, weights) if rule is Rule.WSPT else keys[rule])
