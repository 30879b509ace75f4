"""Picks what a sheet's settings name: its previous plan, and the scenario to show."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from xlsched.model.job_shop import JobShop
from xlsched.model.messages import XlschedError, counted, listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.model.replanning.previous import PreviousPlan
from xlsched.reader.plans.edited import moved_on_gantt
from xlsched.reader.plans.previous import previous_plans
from xlsched.reader.plans.result import NoResultError, ResultBook
from xlsched.reader.plans.stored import stored_options
from xlsched.reader.values.text import key_of
from xlsched.schema import words
from xlsched.storage.names import HISTORY
from xlsched.storage.shelf import Found, Shelf

SURELY_A_SLIP = timedelta(days=7)
"""A Start that went back by more than this, and then forward again, was mistyped."""
AFRESH = "The sheet was planned afresh, with no work counted as done but what its columns say."


def is_replanned(sheet: Sheet, previous: PreviousPlan | None) -> bool:
    agenda = sheet.agenda
    shop = sheet.problem
    is_listed_with_running_work = (
        isinstance(shop, JobShop) and shop.as_listed and any(own.is_running for own in shop.operations)
    )
    return bool(
        agenda
        and (previous or agenda.said or agenda.quotes or sheet.scenarios or is_listed_with_running_work)
    )


def refuse_rule(sheet: Sheet) -> None:
    """A rule makes its plan without a search, and all of these need one."""
    if isinstance(sheet.problem, JobShop) and sheet.problem.rule and sheet.agenda:
        asked = {
            "a Previous plan": sheet.previous,
            "a quote": sheet.agenda.quotes,
            "a What if": sheet.scenarios,
        }
        if names := [name for name, is_asked in asked.items() if is_asked]:
            text = f"A Rule cannot be used together with {listing(names)}."
            sheet.say("error", text, "Clear one of them.", sheet.locate("Rule", 0))


def shown_scenario(sheet: Sheet) -> str | None:
    """The one that the setting names; None for the base. A name that is none is a mistake of the sheet."""
    wanted = sheet.agenda and sheet.agenda.scenario
    if not wanted:
        return None
    # +10% and -10% differ only in a sign, so punctuation is passed over only where that leaves no doubt.
    for key in (key_of, words.key):
        if len(names := [name for name in sheet.scenarios if key(name) == key(wanted)]) == 1:
            return names[0]
    if words.key(wanted) == "base":
        return None
    cell = sheet.locate("Scenario", 0)
    if sheet.scenarios:
        text = f"Scenario is {quoted(wanted)}, but no row has that under What if."
        sheet.say("error", text, f"Choose {listing(sheet.scenarios, 'or')}, or leave it blank.", cell)
    else:
        sheet.say("warning", "Scenario is not used, because no row has a What if.", "", cell)
    return None


def previous_of(sheet: Sheet, shelf: Shelf) -> PreviousPlan | None:
    """A name that cannot be followed is an error of the sheet."""
    if not (sheet.previous and sheet.problem):
        return None
    cell = sheet.locate("Previous plan", 0) if not sheet.previous.is_option else None
    if sheet.agenda is None:
        text = "Previous plan is not used: it serves job shops, and ovens that have dates."
        sheet.say("note" if sheet.previous.is_option else "warning", text, "", cell)
        return None
    try:
        files = shelf(sheet.previous)
        plan = _latest(sheet, files) if sheet.previous.is_last else _named(sheet, files[0])
    except XlschedError as error:
        sheet.say("error", error.message.text, error.message.remedy, cell)
        return None
    if plan:
        _tell(sheet, plan)
    elif not sheet.previous.is_last:
        sheet.say("warning", f"{files[0].name} has no plan for this sheet. {AFRESH}", "", cell)
    elif sheet.agenda.is_as_planned:
        remedy = "If the book had another name before, name that result under Previous plan."
        sheet.say("warning", f"There is no previous result yet. {AFRESH}", remedy, cell)
    else:
        sheet.say("note", "There is no previous result yet, so the sheet was planned afresh.", "", cell)
    return plan


def _named(sheet: Sheet, file: Found) -> PreviousPlan | None:
    try:
        return _plan_in(file, sheet)
    except XlschedError as error:
        text = f"The previous plan {file.name} cannot be used. {error.message.text}"
        raise XlschedError(text, "Name another result, or enter last.") from None


def _latest(sheet: Sheet, files: Sequence[Found]) -> PreviousPlan | None:
    """The newest plan that was made for a Start no later than today's. Raises if it is damaged."""
    now = sheet.clock.start if sheet.clock else datetime.max
    starts = [_start_of(file, sheet) for file in files]
    passed_over: list[Found] = []
    for place, (file, start) in enumerate(zip(files, starts)):
        if start and (start > now or _was_mistyped(start, starts[place + 1 :], now)):
            passed_over.append(file)
            continue
        plan = _whole_plan_in(file, sheet, files[place + 1 :])
        if plan and not start and _reaches_past(plan, now):
            passed_over.append(file)
        elif plan and passed_over:
            text = f"The Start of {passed_over[0].name} does not fit this one, so the plan goes on from {file.name}."
            sheet.say("warning", text, "If this Start is wrong, correct it.", sheet.locate("Start", 0))
            later = _whole_plan_in(passed_over[0], sheet, files[place:])
            return plan.with_reports_of(later) if later else plan
        elif plan:
            _doubt_fresh_start(sheet, file, files[place + 1 :])
            return plan
    plan = _whole_plan_in(passed_over[0], sheet, ()) if passed_over else None
    if plan and _reaches_past(plan, now):
        text = f"Start lies before work that {plan.file} has as done, and no earlier plan is kept."
        raise XlschedError(text, "Correct the Start. To plan afresh, clear Previous plan and Progress.")
    return plan


def _start_of(file: Found, sheet: Sheet) -> datetime | None:
    stored = stored_options(file.data)
    return stored.start_of(sheet.name) if stored and sheet.name not in stored.failed else None


def _was_mistyped(start: datetime, older: Sequence[datetime | None], now: datetime) -> bool:
    """Its Start went far back. If it went back past one Start alone, that one was the slip, and this its correction."""
    earlier = list(dict.fromkeys(each for each in older if each and each != start))
    went_back = bool(earlier) and start + SURELY_A_SLIP < earlier[0] <= now
    is_correction = len(earlier) > 1 and earlier[1] <= start
    return went_back and not is_correction


def _doubt_fresh_start(sheet: Sheet, file: Found, older: Sequence[Found]) -> None:
    """A run without Previous plan forgets what was done, and may have been a slip."""
    own = stored_options(file.data)
    if own is None or own.is_replanned:
        return
    for each in older[:1]:
        stored = stored_options(each.data)
        if stored and stored.is_replanned and any(memory.progress for memory in stored.memories.values()):
            text = (
                f"{file.name} was planned afresh, so it does not know the work that {each.name} has as done."
            )
            remedy = "To go on from that one instead, name it under Previous plan."
            sheet.say("warning", text, remedy, sheet.locate("Previous plan", 0))


def _reaches_past(plan: PreviousPlan, now: datetime) -> bool:
    ends = (entry.end for entry in plan.entries if entry.state == "done")
    return any(isinstance(end, datetime) and end > now + timedelta(seconds=1) for end in ends)


def _whole_plan_in(file: Found, sheet: Sheet, older: Sequence[Found]) -> PreviousPlan | None:
    """An older result would forget work, so only the user may choose one."""
    try:
        return _plan_in(file, sheet)
    except NoResultError:
        return None
    except XlschedError as error:
        text = f"The previous plan {file.name} cannot be used. {error.message.text}"
        is_kept = f"{HISTORY}/" in file.name
        where = "" if is_kept else f" A new result moves it into the folder whose name ends in {HISTORY}."
        raise XlschedError(text, f"Restore it, or delete it.{where} {way_on(older)}") from None


def way_on(older: Sequence[Found]) -> str:
    """What happens without a damaged result."""
    whole = next(_whole(older), None)
    if whole is None:
        return "No whole result is left, so the book would then be planned afresh."
    return f"The last whole result is {whole.name}; the plan then goes on from that."


def _whole(files: Sequence[Found]) -> Iterator[Found]:
    for file in files:
        try:
            plans = previous_plans(ResultBook(file.data, file.name))
        except XlschedError:
            continue
        if plans and not any(plan.damage for plan in plans):
            yield file


def _plan_in(file: Found, sheet: Sheet) -> PreviousPlan | None:
    """None if the result has no plan for this sheet. Raises if it is damaged."""
    assert sheet.problem
    result = ResultBook(file.data, file.name)
    if result.stored and sheet.name in result.stored.failed:
        return None
    jobs = set(sheet.problem.jobs)

    def fit(plan: PreviousPlan) -> tuple[bool, int]:
        shared = len(jobs & ({row.job for row in plan.rows} | {entry.job for entry in plan.entries}))
        # Only one problem of a book has stock, and its jobs may all be new orders, which are not known yet.
        shared += bool(sheet.materials and plan.movements)
        return plan.sheet == sheet.name and bool(shared or plan.damage), shared

    plans = previous_plans(result)
    best = max(plans, key=fit, default=None)
    if best and not any(fit(best)):
        # An export may lack every order of the day before, which must still be remembered.
        best = next((plan for plan in plans if plan.sheet == sheet.name or plan.damage), None)
        if plans and not (best and best.damage):
            sheet.say("warning", f"The previous plan {file.name} has none of this sheet's jobs.")
    if best and best.damage:
        raise XlschedError(f"It is damaged: {listing(best.damage, most=4)}.")
    grid = best and result.plans.get(best.sheet)
    if grid and (cell := moved_on_gantt(result, grid)):
        text = f"In {file.name}, the Start in {cell.sheet}!{cell.ref} was changed, but a Gantt sheet is not read."
        sheet.say("warning", text, "To move a step, change its Start on the plan sheet.")
    return best


def _tell(sheet: Sheet, plan: PreviousPlan) -> None:
    sheet.understood("Previous plan used", f"{counted(len(plan.rows), 'row')} for {plan.sheet}", plan.file)
    if sheet.has_unnamed_jobs:
        text = "The jobs have no names, so they match the previous plan's by their place in the list."
        sheet.say("warning", text, "Add a column Job, and plan afresh once, before you add or delete a row.")
    if plan.sheet != sheet.name:
        sheet.say("note", f"{plan.file} has no plan for this sheet, so that for {plan.sheet} was used.")
    if plan.faults:
        text = f"Part of the previous plan {plan.file} was not used: {listing(plan.faults, most=6)}."
        sheet.say("warning", text, "Steps that it lacks count as new, and as not begun.")
