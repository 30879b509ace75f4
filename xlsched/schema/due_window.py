"""The sheet of a due-window problem."""

from xlsched.model.due_window import DueWindow
from xlsched.model.numbers import ticks
from xlsched.schema.fields import JOB, TIME, Example, Field, Kind, on_plant_hours
from xlsched.schema.table import Table

COSTS = (
    Field("Early cost", "number", "For each job and time unit before the window opens (P1).", required=True),
    Field("Late cost", "number", "For each job and time unit after the window closes (P2).", required=True),
    Field("Window cost", "number", "For each time unit that the window is wide (P).", required=True),
    Field("Delay cost", "number", "For each time unit until the window opens (P0).", default=0),
)

WINDOW = Field(
    "Window",
    "choice",
    "common: one window for all jobs. slack: each job's window is its own time plus a common slack.",
    choices=("common", "slack"),
    default="common",
)


def build(table: Table) -> DueWindow:
    jobs, times = table.jobs(), table.required("Time")
    scale = table.scale(times)
    early, late, window, delay = (table.settings[cost.name] or 0 for cost in COSTS)
    return DueWindow(
        jobs=jobs,
        times=ticks(times, scale),
        scale=scale,
        early_cost=early,
        late_cost=late,
        window_cost=window,
        delay_cost=delay,
        is_slack=table.settings["Window"] == "slack",
        **table.common(),
    )


KIND = Kind(
    "due window",
    "One machine. Choose the order, and one delivery window to promise for all jobs.",
    [JOB, TIME],
    [*COSTS, WINDOW],
    Example(
        ["Job", "Time"],
        [["Table", 6], ["Chairs", 8], ["Shelf", 3], ["Bench", 4], ["Stool", 2], ["Cabinet", 7]],
        {"Early cost": 2, "Late cost": 3, "Window cost": 5},
    ),
    on_plant_hours(build),
)
