"""What differs between two plans, in the user's terms."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xlsched.model.job_shop import JobShop
from xlsched.model.measures import late_jobs
from xlsched.model.numbers import Exact, ratio
from xlsched.model.outcome import Sheet
from xlsched.model.replanning import changes
from xlsched.model.replanning.changes import NOWHERE, Place
from xlsched.model.replanning.previous import Moment
from xlsched.model.replanning.review import Changes, OrderMove, StepChange
from xlsched.model.schedule import Schedule
from xlsched.replanning.case import Case

ORDER = ("other machine", "other turn", "not frozen", "new", "gone", "other people or tools", "slides")
"""What can become of a step. The first two count as changes."""
THAWED = "It cannot stay frozen"


class Ending(NamedTuple):
    """Of an order. `time` is in the sheet's unit."""

    time: Exact
    moment: Moment
    is_late: bool


def finishes(shop: JobShop, schedule: Schedule) -> dict[str, Exact]:
    """By job, in ticks. The schedule may be an old one."""
    found: dict[str, Exact] = {}
    for index, end in zip(schedule.operations, schedule.ends):
        own = shop.operations[index]
        if own.ends_job:
            found[own.job] = max(end + own.wait, found.get(own.job, end))
    return found


def endings(
    sheet: Sheet, shop: JobShop, schedule: Schedule, late: Mapping[str, object] | None = None
) -> dict[str, Ending]:
    late = late_jobs(shop, schedule) if late is None else late
    return {
        job: Ending(ratio(finish, shop.scale), sheet.moment_of(finish, ending=True), job in late)
        for job, finish in finishes(shop, schedule).items()
    }


def order_moves(before: Mapping[str, Ending], after: Mapping[str, Ending]) -> list[OrderMove]:
    """Those that became late or on time come first, and then the greatest shifts."""
    moves = [
        OrderMove(job, old.moment, new.moment, new.time - old.time, old.is_late, new.is_late)
        for job, new in after.items()
        if (old := before.get(job)) and (abs(float(new.time - old.time)) > 1e-6 or old.is_late != new.is_late)
    ]
    return sorted(
        moves, key=lambda move: (move.was_late == move.is_late, not move.is_late, -abs(float(move.shift)))
    )


def _were_late(case: Case, schedule: Schedule) -> dict[str, bool]:
    """By the Due that each order had then. One that had none counts as it does now."""
    late, had_dues = {}, set()
    for part in case.progress.parts:
        own = part.operation
        for stint in part.rows:
            if (due := stint.placed.row.due) is not None:
                had_dues.add(own.job)
                if stint.end + own.wait * own.ends_job > case.progress.converter.ticks(due):
                    late[own.job] = True
    return late | {job: True for job in late_jobs(case.shop, schedule) if job not in had_dues}


def changes_of(case: Case, schedule: Schedule) -> Changes:
    """Against the case's previous plan."""
    assert case.previous
    found = compare(
        case.sheet, case.previous.file, case.old, schedule, _were_late(case, schedule), case.unfrozen
    )
    gone = {(row.job, row.step): row for row in reversed(case.progress.found.gone)}
    lost = [
        StepChange(
            row.job, row.step, "gone", row.machine, None, row.start, None, "It is no longer in the book."
        )
        for row in reversed(gone.values())
    ]
    planned = {(row.job, row.step) for row in case.previous.rows}
    lost += [
        StepChange(entry.job, entry.step, "gone", None, None, None, None, f"It is {entry.state}.")
        for entry in case.progress.entries
        if entry.state in ("on hold", "cancelled") and (entry.job, entry.step) in planned
    ]
    return found._replace(steps=sorted([*found.steps, *lost], key=lambda step: ORDER.index(step.what)))


def compare(
    sheet: Sheet,
    file: str,
    old: Schedule,
    new: Schedule,
    was_late: Mapping[str, object],
    unfrozen: Mapping[int, str],
) -> Changes:
    shop = sheet.problem
    assert isinstance(shop, JobShop)
    pairs = {
        index: pair
        for index, pair in changes.compared(shop, old, new).items()
        if not shop.operations[index].is_demand
    }
    steps = [
        step
        for index, pair in pairs.items()
        for step in _step(sheet, shop, index, pair, (old, new), unfrozen)
    ]
    for index, row in changes.first_rows(new).items():
        if index not in pairs and not shop.operations[index].is_demand:
            own, machine = shop.operations[index], shop.resource_names[shop.machines_of(new)[row]]
            steps.append(
                StepChange(
                    own.job, own.own_step, "new", None, machine, None, sheet.moment_of(new.starts[row]), None
                )
            )
    orders = order_moves(endings(sheet, shop, old, was_late), endings(sheet, shop, new))
    changed = sum(changes.has_changed(*pair) for pair in pairs.values())
    return Changes(file, changed, len(pairs), orders, sorted(steps, key=lambda step: ORDER.index(step.what)))


def _step(
    sheet: Sheet,
    shop: JobShop,
    index: int,
    places: tuple[Place, Place],
    schedules: tuple[Schedule, Schedule],
    unfrozen: Mapping[int, str],
) -> Iterator[StepChange]:
    (old, new), own = places, shop.operations[index]
    starts = [schedule.starts[place.row] for schedule, place in zip(schedules, places)]
    crews = [_crew(schedule, place.row) for schedule, place in zip(schedules, places)]
    has_slid = abs(float(starts[1] - starts[0])) >= 0.5 and not own.is_underway
    is_thawed = index in unfrozen and (has_slid or old.machine != new.machine)
    happened = {
        "other machine": old.machine != new.machine,
        "other turn": old.follows != new.follows,
        "not frozen": is_thawed,
        "other people or tools": crews[0] != crews[1],
        "slides": has_slid,
    }
    what = next((name for name in ORDER if happened.get(name)), None)
    if what is None:
        return
    notes = [f"{THAWED}, because {unfrozen[index]}."] if is_thawed else []
    if what == "other turn":
        notes.append(
            "It now comes first." if new.follows is None else f"It now follows {shop.label(new.follows)}."
        )
    if happened["other people or tools"]:
        notes.append(f"It now has {', '.join(shop.resource_names[each] for each in crews[1]) or 'none'}.")
    old_machine, machine = (
        None if each.machine == NOWHERE else shop.resource_names[each.machine] for each in places
    )
    old_start, start = map(sheet.moment_of, starts)
    yield StepChange(
        own.job, own.own_step, what, old_machine, machine, old_start, start, " ".join(notes) or None
    )


def _crew(schedule: Schedule, row: int) -> Sequence[int]:
    return sorted(each for crews in (schedule.operators, schedule.tools) if crews for each in crews[row])
