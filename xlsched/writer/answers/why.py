"""An order's end and its reasons in words, for the workbook, the web page and the JSON alike."""

from collections.abc import Iterator
from datetime import datetime

from xlsched.model.answers.orders import Order, Target, Wait
from xlsched.model.answers.supply import Peg
from xlsched.model.answers.waiting import Cause
from xlsched.model.calendar import DAY, OutOfReachError
from xlsched.model.job_shop import JobShop
from xlsched.model.messages import counted, listing
from xlsched.model.numbers import Exact, plain, show
from xlsched.model.outcome import Sheet
from xlsched.writer.wording import Shown, figure, in_words, with_unit

HOUR = 3600
NAMES = {
    Cause.RELEASE: "Before release",
    Cause.WORK: "Work",
    Cause.QUEUE: "Waiting for resources",
    Cause.CLOSED: "Closed hours",
    Cause.WAITS: "Waits",
    Cause.DOWNTIME: "Downtime",
    Cause.CHANGE_OVERS: "Change-overs",
    Cause.AFTER: "After other orders",
    Cause.HELD: "Held back",
    Cause.MATERIAL: "Waiting for materials",
}
PHRASES = {
    Cause.RELEASE: "before its release",
    Cause.WORK: "of work",
    Cause.CLOSED: "of closed hours",
    Cause.WAITS: "of waits after its steps",
    Cause.DOWNTIME: "lost to downtime",
    Cause.CHANGE_OVERS: "of change-overs",
    Cause.HELD: "held back",
}
MOST_QUEUES, MOST_BEHIND = 3, 4


def amount(sheet: Sheet, ticks: Exact) -> float:
    """With dates in hours, and otherwise in the sheet's unit."""
    assert sheet.problem
    return (
        plain(ticks * sheet.clock.unit, HOUR * sheet.problem.scale)
        if sheet.clock
        else plain(ticks, sheet.problem.scale)
    )


def days(sheet: Sheet, ticks: Exact) -> float:
    return amount(sheet, ticks) * HOUR / DAY


def length_text(sheet: Sheet, ticks: Exact) -> str:
    """With dates, in the unit that suits its size."""
    length = amount(sheet, ticks)
    if not sheet.clock:
        return (
            with_unit(sheet, figure(length)) if sheet.unit else f"{figure(length)} unit{'s' * (length != 1)}"
        )
    if length < 1:
        return f"{figure(round(60 * length, 0 if length > 0.1 else 2))} min"
    return f"{figure(round(length, 1))} h"


def delay_text(sheet: Sheet, ticks: Exact) -> str:
    """Of a time that is early or late, which planners count in days."""
    if sheet.clock and days(sheet, ticks) >= 1:
        text = figure(round(days(sheet, ticks), 1))
        return f"{text} day{'s' * (text != '1')}"
    return length_text(sheet, ticks)


def moment(sheet: Sheet, ticks: Exact, *, ending: bool = True) -> Shown:
    """None if no date can show it."""
    try:
        found = sheet.moment_of(ticks, ending=ending)
    except OutOfReachError:
        return None
    return found if isinstance(found, datetime) else plain(found)


def due_of(sheet: Sheet, target: Target) -> Shown:
    return target.due_at if sheet.clock else moment(sheet, target.due)


def verdict(sheet: Sheet, order: Order) -> str:
    target = order.target
    if order.job in sheet.held_jobs and not order.is_late:
        return "Partly on hold"
    if order.customers is not None:
        return "New order"
    if target is None:
        return "No due date"
    if not order.is_late and target.elapsed_late_by >= 0:
        return "Just on time"
    if order.is_late:
        return f"{delay_text(sheet, target.elapsed_late_by)} late"
    return f"{delay_text(sheet, -target.elapsed_late_by)} early"


def why(sheet: Sheet, order: Order) -> str:
    """All its time, the largest part first."""
    parts = sorted(_parts(sheet, order), key=lambda part: -part[0])
    time = "; ".join(f"{length_text(sheet, length)} {phrase}" for length, phrase in parts if length)
    sentences = [
        *(_about_target(sheet, order.target) if order.target else ()),
        f"{time or _without_time(order)}.",
    ]
    if order.held_back_by and order.is_late:
        sentences.append(f"That goes back to {_material_text(sheet, order.held_back_by)}.")
    if order.customers is not None:
        needed = "" if order.needed is None else f", and needed by {in_words(moment(sheet, order.needed))}"
        sentences.insert(
            0, f"For {listing(order.customers, most=MOST_BEHIND) or 'the safety stock'}{needed}."
        )
    if order.job in sheet.held_jobs:
        sentences.insert(0, "Part of it is on hold, so this is not its end.")
    return " ".join(sentences)


def _without_time(order: Order) -> str:
    if order.end < 0:
        return "It ended before Start"
    return "It is served from stock" if order.is_demand else "It takes no time"


def _about_target(sheet: Sheet, target: Target) -> Iterator[str]:
    event = "start" if target.is_for_start else "end"
    if target.step is not None:
        yield f"The due date is for the {event} of step {show(target.step)}."
    if target.soonest is not None:
        soonest = moment(sheet, target.soonest, ending=not target.is_for_start)
        reason = f": it could not {event} before {in_words(soonest)}" if soonest is not None else ""
        yield f"Late even in an empty shop{reason}."


def _parts(sheet: Sheet, order: Order) -> Iterator[tuple[Exact, str]]:
    for cause, phrase in PHRASES.items():
        yield order.parts[cause], phrase
    yield order.parts[Cause.AFTER], f"waiting to come after {listing(order.follows, most=MOST_BEHIND)}"
    for material in order.materials:
        yield material.length, f"waiting for {_material_text(sheet, material.peg)}"
    for wait in order.queues[:MOST_QUEUES]:
        yield wait.length, f"waiting for {queue_text(wait)}"
    others = order.queues[MOST_QUEUES:]
    names = (
        listing(wait.resource for wait in others)
        if len(others) <= 2
        else counted(len(others), "other resource")
    )
    yield sum(wait.length for wait in others), f"waiting for {names}"


def source_text(peg: Peg) -> str:
    source = peg.source
    if source.step:
        return source.step.operation.job
    if source.arrival:
        return "a purchase" if source.arrival.is_purchase else source.arrival.reference or "a receipt"
    return "stock"


def arrival_of(sheet: Sheet, peg: Peg) -> Shown:
    """None for what is in stock."""
    source = peg.source
    return moment(sheet, source.time, ending=bool(source.step)) if source.step or source.arrival else None


def _material_text(sheet: Sheet, peg: Peg) -> str:
    assert isinstance(sheet.problem, JobShop)
    there = arrival_of(sheet, peg)
    when = f"on {there.day} {there:%B}" if isinstance(there, datetime) else f"at {figure(there or 0)}"
    return f"{figure(peg.amount)} {sheet.problem.items[peg.item].name}, from {source_text(peg)} {when}"


def queue_text(wait: Wait) -> str:
    named = [*wait.behind[:MOST_BEHIND], *["others"] * (len(wait.behind) > MOST_BEHIND)]
    return f"{wait.resource} behind {listing(named)}" if named else wait.resource


def by_urgency(order: Order) -> tuple[bool, Exact, Exact]:
    """The latest first, and those without a due date last."""
    return order.target is None, -order.target.elapsed_late_by if order.target else 0, order.end
