"""What is wrong or doubtful in a job shop as a whole."""

from xlsched.model.job_shop import SUMS, JobShop
from xlsched.schema.job_shop.operations import Operations


def raise_all(operations: Operations, problem: JobShop) -> None:
    _refuse_classic(operations, problem)
    _refuse_windows_on_loads(operations, problem)
    _doubt_overruns(operations, problem)
    _doubt_attendance(operations, problem)


def _refuse_classic(operations: Operations, problem: JobShop) -> None:
    table = operations.table
    if problem.classic and not problem.is_textbook:
        text = (
            "The classic method cannot plan alternative machines, change-overs, downtime, fixed starts, "
            "or anything of a factory."
        )
        table.setting_error("Method", text, "Set Method to auto.")
    elif problem.classic and problem.objective in SUMS:
        text = f"The classic method cannot minimise {problem.objective}, which is a sum."
        table.setting_error("Method", text, "Set Method to auto, or Objective to max penalty.")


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
            operations.say(
                "error", column, index, text, "Use Release and Due, or give each load a job of its own."
            )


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
