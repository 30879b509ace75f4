"""What a job shop aims at: its objective, and each operation's dates, weight and costs."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlsched.model.job_shop import COMPLETIONS, GOALS, SUMS, Cost, Goal, JobShop, Mark, Mode, Objective
from xlsched.model.measures import Rule
from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import Exact, optional_ticks, ratio, show
from xlsched.schema import words
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.table import Table

COSTS = ("Early cost", "Late cost", "Early power", "Late power", "Base cost")
MEANS = ("meantardiness", "averagetardiness")
UNWEIGHTED = ("totaltardiness", "σtj", "σuj", "tardyjobs", "numberoflatejobs", "numberoftardyjobs", *MEANS)
"""The keys of the names for weighted objectives under which every job weighs 1."""
WEIGHTED = tuple(name for name in SUMS if name != "total completion")
PENALTY_COLUMNS = ("Start from", "Start by", *COSTS)


def objective_of(table: Table) -> Objective:
    objective: Objective | None = table.settings["Objective"]
    has_costs = any(name in table.columns or name in table.setting_cells for name in PENALTY_COLUMNS)
    has_dues = "Due" in table.columns or "Start by" in table.columns
    if objective is None:
        objective, reason = "makespan", "there are no due dates"
        if has_costs:
            objective, reason = "max penalty", "there are windows or costs"
        elif has_dues and "Weight" in table.columns:
            objective, reason = "weighted tardiness", "there are due dates and weights"
        elif has_dues:
            objective, reason = "max lateness", "there are due dates"
        table.sheet.understood("Objective", objective, f"default, as {reason}")
    is_penalty = objective.endswith("penalty")
    if objective == "change-overs" and "Setups" not in table.side_tables:
        remedy = "List them on a sheet Setups, or choose another Objective."
        table.setting_error("Objective", "The objective is change-overs, but the book has none.", remedy)
    if (
        objective not in ("makespan", "change-overs", *COMPLETIONS)
        and not has_dues
        and not (is_penalty and {"Start from", "Base cost"} & set(table.columns))
    ):
        text = f"The objective is {objective}, but no job has a Due."
        clearing = "clear the costs and " if has_costs else ""
        table.setting_error("Objective", text, f"Fill in due dates, or {clearing}set Objective to makespan.")
    return objective


def goals_of(table: Table) -> tuple[Goal, ...] | None:
    """Those after the objective; None for the usual ones."""
    written = table.settings.get("Then")
    if written is None:
        return None
    names = [name.strip() for name in re.split(r"[,;>\n]|\bthen\b", written) if name.strip()]
    goals = [words.meaning("choices", name, (*GOALS, "nothing")) for name in names]
    if unknown := [quoted(name) for name, goal in zip(names, goals) if goal is None]:
        remedy = f"Choose, with commas, from {listing((*GOALS, 'nothing'), 'or', most=20)}."
        table.setting_error("Then", f"Then names {listing(unknown)}, which is no goal.", remedy)
    return tuple(goal for name in goals for goal in GOALS if goal == name)


class Window(NamedTuple):
    due: Mark | None = None
    opens: Mark | None = None
    closes: Mark | None = None


class Targets:
    """`moments` are by column, and then by operation, in the sheet's unit."""

    def __init__(self, operations: Operations) -> None:
        self._operations, self._table = operations, operations.table
        self.moments = {name: operations.own(name) for name in ("Start from", "Start by")}
        self.moments |= {name: operations.of_job(name, only_last=True) for name in ("Due", "Hard deadline")}
        self.moments |= {name: operations.own(name, at_first=True) for name in ("Release", "Fixed start")}

    def fields(self, modes: Sequence[Sequence[Mode]], scale: int) -> dict[str, Sequence[Any]]:
        """By field of an operation, and then by operation."""
        operations = self._operations
        ticks = {name: optional_ticks(values, scale) for name, values in self.moments.items()}
        weights = self._weights()
        marks = zip(modes, ticks["Start from"], ticks["Start by"], ticks["Due"])
        dues, opens, closes = zip(*(self._window(index, *own) for index, own in enumerate(marks)))
        return {
            "release": [max(0, release or 0) for release in ticks["Release"]],
            "deadline": ticks["Hard deadline"],
            "fixed_start": ticks["Fixed start"],
            "due": dues,
            "weight": weights,
            "opens": opens,
            "closes": closes,
            "early_cost": self._costs("Early", self._usual_early_costs(weights)),
            "late_cost": self._costs("Late", weights),
            "base_cost": [base or 0 for base in operations.own("Base cost")],
        }

    def _weights(self) -> list[Exact]:
        operations, written = self._operations, self._table.objective_as_written
        if written in UNWEIGHTED:
            return [ratio(1, len(operations.routes)) if written in MEANS else 1] * len(operations.all)
        return [1 if weight is None else weight for weight in operations.of_job("Weight")]

    def _window(
        self, index: int, modes: Sequence[Mode], first: int | None, last: int | None, due: int | None
    ) -> Window:
        """A Due is a window of no width. It gives way to a Start from or a Start by."""
        opens = None if first is None else Mark(first, at_finish=False)
        if due is None and last is None:
            return Window(opens=opens)
        times = [mode.setup + mode.run for mode in modes]
        closes = Mark(due or 0) if last is None else Mark(last, at_finish=False)
        if first is not None and first > closes.time - max(times) * closes.at_finish:
            text = f"Start from lies after {'Due less the time' if closes.at_finish else 'Start by'}."
            self._operations.error("Start from", index, text, "Correct one of the two.")
        if due is None:
            return Window(closes, opens, closes)
        must_start_sooner = last is not None and last < due - min(times)
        return Window(Mark(due), opens or (closes if must_start_sooner else Mark(due)), closes)

    def _usual_early_costs(self, weights: Sequence[Exact]) -> Sequence[Exact]:
        """Earliness is free, unless the step has a Start from, or the goal names it and no column prices it."""
        table = self._table
        if "earliness" not in table.objective_as_written or "Early cost" in table.columns:
            return [int(first is not None) for first in self.moments["Start from"]]
        given = {*table.columns, *table.setting_cells}
        is_weighted = "Weight" in given and "Late cost" not in given
        if "Early cost" not in given:
            cost = "each job's Weight" if is_weighted else "1"
            table.sheet.understood("Early cost", cost, "because the Objective names earliness")
        return weights if is_weighted else [1] * len(weights)

    def _costs(self, side: str, defaults: Sequence[Exact]) -> list[Cost]:
        overall, costs = self._table.settings.get(f"{side} cost"), []
        rows = zip(self._beside_due(f"{side} cost"), self._beside_due(f"{side} power"), defaults)
        for index, (rate, power, default) in enumerate(rows):
            if rate is None:
                rate = default if overall is None else overall
            if power is not None and not 0 < power <= 10:
                text = f"{side} power is {show(power)}."
                self._operations.error(f"{side} power", index, text, "Enter more than 0, and at most 10.")
            costs.append(Cost(function=rate) if callable(rate) else Cost(rate, power or 1))
        for index in {id(cost.function): index for index, cost in enumerate(costs)}.values():
            if costs[index].is_seen_to_fall:
                text = f"The function for {side} cost falls somewhere as the deviation grows."
                remedy = (
                    "It must never decrease. If it does where the plan lies, the result is not to be trusted."
                )
                self._table.sheet.say("warning", text, remedy)
        return costs

    def _beside_due(self, column: str) -> list[Any]:
        """A cost that stands beside its job's one Due goes with it to the last operation."""
        own = self._operations.own(column)
        if column not in self._table.columns:
            return own
        written, dues = self._operations.own("Due"), self.moments["Due"]
        for route in self._operations.routes.values():
            moved = [own[each] for each in route if written[each] is not None and dues[each] is None]
            own[route[-1]] = next((value for value in (own[route[-1]], *moved) if value is not None), None)
        return own


def doubt_weights(operations: Operations, problem: JobShop) -> None:
    table, weights = operations.table, [operation.weight for operation in problem.operations]
    for job, route in (
        operations.routes.items() if problem.objective in ("late jobs", "weighted completion") else ()
    ):
        if len({weights[index] for index in route}) > 1:
            text = f"Job {job} has several weights, but is counted once."
            operations.error("Weight", route[-1], text, "Give it one.")
    if table.objective_as_written in MEANS:
        text = f"For the mean, each job weighs 1/{len(operations.routes)}."
        table.sheet.say("note", text, "", table.setting_cells.get("Objective"))
    if table.objective_as_written in UNWEIGHTED and "Weight" in table.columns:
        table.sheet.idle.add("Weight")
        table.say("note", "Weight", 0, "Weight does not count: the Objective is named without weights.")
    is_replaced = problem.has_penalties and table.settings.get("Late cost") is not None
    has_weights = problem.has_penalties or problem.objective in WEIGHTED
    if len(set(weights)) == 1 or (has_weights and not is_replaced) or problem.rule in (Rule.WSPT, Rule.COST):
        return
    if set(problem.then or ()).isdisjoint(WEIGHTED):
        table.sheet.idle.add("Weight")
    reason = "the setting Late cost replaces it" if is_replaced else f"{problem.objective} has no weights"
    table.say("note", "Weight", 0, f"Weight does not count in the objective: {reason}.")


def note_idle_family(table: Table, problem: JobShop) -> None:
    """They decide change-overs, and what may share an oven."""
    if "Setups" not in table.side_tables and not any(own.size for own in problem.operations):
        table.sheet.idle.add("Family")


def doubt_costs(table: Table, problem: JobShop) -> None:
    names = [name for name in COSTS if name in table.columns or name in table.setting_cells]
    if problem.has_penalties and all(each.early_cost.is_free for each in problem.operations):
        table.sheet.understood("Early cost", "0, so being early costs nothing", "assumed")
    if (
        names
        and not problem.has_penalties
        and not any(goal.endswith("penalty") for goal in problem.then or ())
    ):
        table.sheet.idle.update(names)
        text = f"{problem.objective.capitalize()} does not count {listing(names, 'or')}."
        cell = (
            table.setting_cells.get(names[0]) if names[0] in table.setting_cells else table.cell(names[0], 0)
        )
        table.sheet.say(
            "warning", text, "To count costs, set Objective to total penalty or max penalty.", cell
        )
