"""The sheet of a just-in-time problem."""

from dataclasses import replace

from xlsched.model.just_in_time import JustInTime
from xlsched.model.numbers import optional_ticks, ticks
from xlsched.schema.fields import DUE, JOB, TIME, Example, Field, Kind, on_plant_hours
from xlsched.schema.table import Table


def build(table: Table) -> JustInTime:
    jobs, times, dues = table.jobs(), table.required("Time"), table.optional("Due")
    common = table.settings["Due date"]
    if common is not None and "Due" in table.columns:
        text = "The sheet has both a Due date for all jobs and a filled Due column."
        table.setting_error("Due date", text, "Clear one of the two.")
    elif common is None and "Due" not in table.cells:
        remedy = "Add a Due column, or set Due date to a time for all jobs or to choose."
        table.setting_error("Due date", "The jobs have no due dates.", remedy)
    elif common not in (None, "choose"):
        dues = [common] * table.size
    scale = table.scale(times, dues)
    return JustInTime(
        jobs=jobs,
        times=ticks(times, scale),
        dues=optional_ticks(dues, scale),
        scale=scale,
        idle_allowed=table.settings["Idle time"] == "allowed",
        choose_due=common == "choose",
        **table.common(),
    )


KIND = Kind(
    "just in time",
    "One machine. Each job should end on its due date: neither early nor late.",
    [JOB, TIME, replace(DUE, required=False)],
    [
        Field(
            "Idle time",
            "choice",
            "Whether the machine may wait on purpose.",
            choices=("allowed", "not allowed"),
            default="allowed",
        ),
        Field(
            "Due date",
            "deadline",
            "One due date for all jobs, or choose. Then leave the Due column empty.",
            choices=("choose",),
        ),
    ],
    Example(
        ["Job", "Time", "Due"],
        [["Axles", 3, 6], ["Doors", 2, 7], ["Seats", 4, 16], ["Wheels", 5, 18], ["Mirrors", 1, 24]],
    ),
    on_plant_hours(build),
)
