"""What is wrong or doubtful in a job shop as a whole."""

from graphlib import CycleError

from xlsched.model.job_shop import COMPLETIONS, SUMS, JobShop
from xlsched.model.job_shop.classics import exact_method
from xlsched.model.job_shop.flow import is_flow_shop, stages_of
from xlsched.model.measures import NEED_DUES, OF_FLOW_SHOPS
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.table import Table


def raise_all(operations: Operations, problem: JobShop) -> None:
    _refuse_classic(operations, problem)
    _check_same_order(operations.table, problem)
    _check_rule(operations.table, problem)
    _refuse_windows_on_loads(operations, problem)
    _doubt_overruns(operations, problem)
    _doubt_attendance(operations, problem)


def _refuse_classic(operations: Operations, problem: JobShop) -> None:
    table = operations.table
    if problem.classic and (problem.rule or exact_method(problem)):
        return
    if problem.classic and problem.same_order:
        text = "With Same order, the classic method is Johnson's rule, which is not exact for this sheet."
        table.setting_error("Method", text, "Set Method to auto, or Rule to NEH.")
    elif problem.classic and not problem.is_textbook:
        text = (
            "The classic method cannot plan alternative machines, change-overs, downtime, fixed starts, "
            "or anything of a factory."
        )
        table.setting_error("Method", text, "Set Method to auto.")
    elif problem.classic and problem.objective in (*SUMS, "change-overs"):
        text = f"The classic method cannot minimise {problem.objective}, which is a sum."
        other = "makespan" if problem.objective in COMPLETIONS else "max penalty"
        table.setting_error("Method", text, f"Set Method to auto, or Objective to {other}.")


def _check_same_order(table: Table, problem: JobShop) -> None:
    if problem.same_order:
        try:
            stages_of(problem)
        except CycleError as error:
            names = [problem.machine_names[machine] for machine in error.args[1]]
            text = f"Same order needs routes that run one way, but they go {' > '.join(names)}."
            table.setting_error("Same order", text, "Set Same order to no, or correct the routes.")
    elif (
        table.settings.get("Same order") is None
        and not (problem.as_listed or problem.rule)
        and is_flow_shop(problem)
    ):
        text = "This is a flow shop: all jobs take the same route. Here they may overtake each other between machines."
        table.sheet.say("note", text, "If every machine must take them in one order, set Same order to yes.")


def _check_rule(table: Table, problem: JobShop) -> None:
    if problem.rule and problem.as_listed:
        table.setting_error(
            "Rule", "Rule and Order: as listed each say what the order is.", "Clear one of the two."
        )
    elif problem.rule in NEED_DUES and not any(operation.due for operation in problem.operations):
        table.setting_error(
            "Rule", f"The rule {problem.rule} needs due dates, but no job has one.", "Add a Due column."
        )
    elif problem.rule in OF_FLOW_SHOPS and not (problem.same_order or is_flow_shop(problem)):
        text = f"The rule {problem.rule} is for flow shops, but the jobs do not all take one route of several machines."
        table.setting_error("Rule", text, "If the routes run one way, set Same order to yes.")


def _refuse_windows_on_loads(operations: Operations, problem: JobShop) -> None:
    for index, own in enumerate(problem.operations if problem.has_ovens else ()):
        is_about_start = any(mark and not mark.at_finish for mark in (own.opens, own.closes))
        if own.pieces > 1 and (is_about_start or (own.opens and not own.early_cost.is_free)):
            column = (
                "Early cost"
                if not is_about_start
                else "Start from"
                if own.opens and not own.opens.at_finish
                else "Start by"
            )
            text = f"{column} cannot be used for {problem.label(index)}, which takes several loads."
            remedy = "Clear it and use Release and Due, or give each load a job of its own."
            operations.say("error", column, index, text, remedy)


def _doubt_overruns(operations: Operations, problem: JobShop) -> None:
    if any(resource.calendar for resource in problem.resources):
        return
    for index, next_step in enumerate(operations.own("Next step", at_first=True)):
        own = problem.operations[index]
        if next_step is None or own.fixed_start is None:
            continue
        if (over := -own.fixed_start - min(mode.setup + mode.run for mode in own.modes)) > 0:
            text = (
                f"By its time, {problem.label(index)} ended {problem.length_text(over)} before the plan "
                "begins, so it counts as done."
            )
            remedy = "If it still runs, move Fixed start later, until it ends when you expect."
            operations.table.say("warning", "Fixed start", operations.all[index].rows[0], text, remedy)


def _doubt_attendance(operations: Operations, problem: JobShop) -> None:
    for index, own in enumerate(() if problem.change_overs else problem.operations):
        if own.operators and not own.attention and not any(mode.setup for mode in own.modes):
            text = (
                f"Attend is setup, but {problem.label(index)} has no Setup time, so it takes nobody's time."
            )
            operations.say("warning", "Attend", index, text, "Give such steps a Setup time.")
            return
