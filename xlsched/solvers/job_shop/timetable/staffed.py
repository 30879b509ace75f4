"""Finds the tasks that no crew can do, even when nothing else is planned."""

from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.features import Feature
from xlsched.solvers.job_shop.instance.records import FAR
from xlsched.solvers.job_shop.timetable.fitting import NO_FIT, fit_between
from xlsched.solvers.job_shop.timetable.layout import Layout
from xlsched.solvers.job_shop.timetable.records import Timetable
from xlsched.solvers.job_shop.timetable.rules.links import open_window
from xlsched.solvers.records import on_demand


def without_crew(layout: Layout) -> list[int]:
    """Among those with people or tools. Where there are too many crews to try, one is taken to exist."""
    instance = layout.instance
    if not layout.staffings:
        return list(range(instance.size))
    table = on_demand(layout.empty_timetable())
    in_any_week: dict[object, bool] = {}
    lacking = []
    for task, own in enumerate(instance.tasks):
        if own.operators or own.tools:
            signature = _signature(layout, task)
            if signature not in in_any_week:
                in_any_week[signature] = _can_be_done(
                    layout, table, task, max(0, instance.calendars.repeats_from)
                )
            if not (in_any_week[signature] or _can_be_done(layout, table, task, instance.releases[task])):
                lacking.append(task)
    return lacking


def _signature(layout: Layout, task: int) -> object:
    """Only a load, which never pauses, can be too long for its crew."""
    instance = layout.instance
    return tuple(
        (layout.station_of_mode[number], mode.setup, mode.run)
        if _is_loaded(instance, mode.machines[0])
        else (layout.station_of_mode[number], mode.setup > 0, mode.run > 0)
        for number, mode in enumerate(instance.tasks[task].modes, instance.first_modes[task])
    )


def _is_loaded(instance: Instance, machine: int) -> bool:
    return instance.resources[machine].capacity is not None


def _can_be_done(layout: Layout, table: Timetable, task: int, moment: int) -> bool:
    instance = layout.instance
    trial = table.bookings[instance.size]
    open_window(table.windows[0], moment, True)
    for trial.mode, mode in enumerate(instance.tasks[task].modes, instance.first_modes[task]):
        crews = table.crew_ranges[trial.mode]
        is_sampled = layout.station_of_mode[trial.mode] in layout.sampled
        for trial.crew in range(crews.first_crew, crews.stop_crew):
            if is_sampled or not instance.has(Feature.CALENDARS):
                return True
            if (
                fit_between(instance.lists, table, task, moment, FAR, mode.setup, mode.run, 0, NO_FIT)
                < NO_FIT
            ):
                return True
    return False
