"""Picks what a sheet's settings name: its previous plan, and the scenario to show."""

from xlsched.model.job_shop import JobShop
from xlsched.model.messages import XlschedError, counted, listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.model.replanning.previous import PreviousPlan
from xlsched.pipeline.shelf import Found, Shelf
from xlsched.reader.cells.text import key_of
from xlsched.reader.plans.previous import previous_plans
from xlsched.schema import words

AFRESH = "The sheet was planned afresh, with no work counted as done but what its columns say."


def is_replanned(sheet: Sheet, previous: PreviousPlan | None) -> bool:
    agenda = sheet.agenda
    return bool(agenda and (previous or agenda.said or agenda.quotes or sheet.scenarios))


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
    except XlschedError as error:
        sheet.say("error", error.message.text, error.message.remedy, cell)
        return None
    if not files and sheet.agenda.is_as_planned:
        remedy = "If the book had another name before, name that result under Previous plan."
        sheet.say("warning", f"There is no previous result yet. {AFRESH}", remedy, cell)
    elif not files:
        sheet.say("note", "There is no previous result yet, so the sheet was planned afresh.", "", cell)
    troubles: list[str] = []
    for file in files:
        found = _plan_in(file, sheet)
        if isinstance(found, PreviousPlan):
            _tell(sheet, found, troubles)
            return found
        troubles += [found] if found or not sheet.previous.is_last else []
    for trouble in troubles:
        sheet.say("warning", f"{trouble or f'{files[0].name} has no plan.'} {AFRESH}", "", cell)
    if files and not troubles:
        sheet.say("note", "No previous result has a plan, so the sheet was planned afresh.", "", cell)
    return None


def _plan_in(file: Found, sheet: Sheet) -> PreviousPlan | str:
    """Or what is wrong with the file, which is nothing if it is the result of a run that failed."""
    assert sheet.problem
    try:
        plans = previous_plans(file.data, file.name)
    except Exception as error:
        reason = error.message.text if isinstance(error, XlschedError) else "It is damaged."
        return f"The previous plan {file.name} cannot be used. {reason}"
    jobs = set(sheet.problem.jobs)

    def fit(plan: PreviousPlan) -> tuple[bool, int]:
        shared = len(jobs & ({row.job for row in plan.rows} | {entry.job for entry in plan.entries}))
        return plan.sheet == sheet.name and shared > 0, shared

    best = max(plans, key=fit, default=None)
    if best is None or fit(best)[1]:
        return best or ""
    if faults := [fault for plan in plans for fault in plan.faults]:
        return f"The previous plan {file.name} cannot be used: {listing(faults, most=4)}."
    return f"The previous plan {file.name} has none of this sheet's jobs."


def _tell(sheet: Sheet, plan: PreviousPlan, troubles: list[str]) -> None:
    sheet.understood("Previous plan used", f"{counted(len(plan.rows), 'row')} for {plan.sheet}", plan.file)
    for trouble in troubles:
        sheet.say("warning", f"{trouble} The older {plan.file} was used instead.")
    if sheet.has_unnamed_jobs:
        text = "The jobs have no names, so they match the previous plan's by their place in the list."
        sheet.say("warning", text, "Add a column Job, and plan afresh once, before you add or delete a row.")
    if plan.sheet != sheet.name:
        sheet.say("note", f"{plan.file} has no plan for this sheet, so that for {plan.sheet} was used.")
    if plan.faults:
        text = f"Part of the previous plan {plan.file} was not used: {listing(plan.faults, most=6)}."
        sheet.say("warning", text, "Steps that it lacks count as new, and as not begun.")
