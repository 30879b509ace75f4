"""Plans a job shop that has progress, a previous plan, quotes or scenarios."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlsched.model.budget import Budget
from xlsched.model.messages import Level, Message, counted, listing, quoted
from xlsched.model.outcome import Outcome, Sheet
from xlsched.model.replanning.previous import PreviousPlan
from xlsched.model.replanning.review import Review, Variant
from xlsched.model.schedule import Solution
from xlsched.pipeline.verifying import verified
from xlsched.replanning.case import Case, case_of
from xlsched.replanning.planner import Planner
from xlsched.replanning.scenarios import plan_together, variants_of


def replanned(sheet: Sheet, previous: PreviousPlan | None, shown: str | None, budget: Budget) -> Outcome:
    """Of the base, or of the scenario that is `shown`."""
    sheets: dict[str | None, Sheet] = dict([(None, sheet), *sheet.scenarios.items()])
    planners: dict[str | None, Planner] = {}
    for name, own in sheets.items():
        is_wanted = name in (None, shown) or not budget.cancel.is_set()
        if own.agenda and own.problem and is_wanted:
            planners[name] = Planner(case_of(own, previous, budget), budget)
    base, *others = planners.values()
    plan_together(base, others, budget, planners.get(shown))
    if budget.cancel.is_set():
        planners = {name: planners[name] for name in (None, shown) if name in planners}
    for planner in planners.values():
        planner.solution = verified(planner.core, planner.solution)
    compared = {variant.name: variant for variant in variants_of(planners)}
    for name, planner in planners.items():
        if planner.core.size < planner.case.shop.size and (name == shown or not budget.cancel.is_set()):
            planner.answer_quotes()
            planner.solution = verified(planner.case.shop, planner.solution)
    if left_out := [str(name) for name, own in sheets.items() if own.problem and name not in planners]:
        planners[None].case.sheet.say(
            "warning", f"The run was stopped, so {listing(map(quoted, left_out))} is not compared."
        )
        sheets = {name: own for name, own in sheets.items() if name not in left_out}
    variants = [
        _completed(compared[name], planners[name]) if name in planners else Variant(name, "error")
        for name in sheets
    ]
    troubles = [
        each for name in sheets if name and name != shown for each in _troubles(name, sheet, planners)
    ]
    if previous and base.core.score_is_time:
        troubles += _about_idle_scenarios(sheet, base.core.goal, variants)
    if shown not in planners:
        failed = sheets[shown]
        return Outcome(
            failed,
            Solution("error"),
            [*failed.messages, *troubles],
            review=Review(variants=variants, scenario=shown),
        )
    return _outcome(
        planners[shown], troubles, Review(variants=variants if len(variants) > 1 else (), scenario=shown)
    )


def _about_idle_scenarios(sheet: Sheet, goal: str, variants: Sequence[Variant]) -> list[Message]:
    """A new machine may get no work, because only the worst order counts and each move is a change."""
    names = [each.name for each in variants if each.name and each.late_jobs and not each.orders]
    if not names:
        return []
    text = (
        f"No order ends at another time in {listing(map(quoted, names))}. Steps leave their place in the previous "
        f"plan only to lower the {goal}, so other orders may have more to gain."
    )
    remedy = "To see that, set Objective to weighted tardiness, or clear Previous plan and Progress."
    return [Message("note", text, remedy, sheet.name)]


def _completed(variant: Variant, planner: Planner) -> Variant:
    moment_of, materials = planner.case.sheet.moment_of, planner.case.sheet.materials
    return variant._replace(
        left_out=materials.left_out if materials else (),
        promises={quote.job: moment_of(quote.end, ending=True) for quote in planner.quotes},
    )


def _troubles(name: str, base: Sheet, planners: Mapping[str | None, Planner]) -> list[Message]:
    """A scenario's own errors and warnings. That it has no plan is an answer, and so only a warning."""
    planner = planners.get(name)
    sheet = planner.case.sheet if planner else base.scenarios[name]
    known = {*planners[None].case.sheet.messages}
    own = [message for message in sheet.messages if message not in known and message.level != "note"]
    if sheet.materials and base.materials:
        shortages = (
            each
            for each in sheet.materials.messages
            if each.level == "error" and each not in base.materials.messages
        )
        own += [replace(each, level="warning") for each in shortages]
    if planner and planner.solution.schedule is None:
        level: Level = "warning" if planner.solution.status == "infeasible" else "error"
        own += [sheet.located(replace(remark, level=level)) for remark in planner.solution.remarks[:5]]
    return [replace(message, text=f"In the scenario {quoted(name)}: {message.text}") for message in own]


def _outcome(planner: Planner, troubles: list[Message], review: Review) -> Outcome:
    case, changes = planner.case, planner.changes()
    _tell_mismatches(case)
    if unanswered := [job for job in case.agenda.quotes if job not in case.asking]:
        case.sheet.say(
            "warning",
            f"There is no quote for {listing(unanswered)}, whose work is done, on hold or cancelled.",
        )
    if not case.shop.size:
        case.sheet.say("note", "Nothing is left to plan: all work is done, on hold or cancelled.")
    messages = [*case.sheet.messages, *map(case.sheet.located, planner.solution.remarks), *troubles]
    review = replace(
        case.review,
        changes=changes,
        quotes=planner.quotes,
        variants=review.variants,
        scenario=review.scenario,
    )
    return Outcome(case.sheet, planner.solution, messages, review=review)


def _tell_mismatches(case: Case) -> None:
    found, say = case.progress.found, case.sheet.say
    skipped = {(entry.job, entry.step) for entry in case.agenda.skipped}
    if gone := [row for row in found.gone if (row.job, row.step) not in skipped]:
        jobs = listing(dict.fromkeys(row.job for row in gone), most=6)
        say("note", f"The book no longer has {counted(len(gone), 'row')} of the previous plan (Job: {jobs}).")
    if shortened := [job for job, lost in found.shifts.items() if lost > 0]:
        text = f"Fewer steps than before, taken to have lost their first ones: {listing(shortened, most=6)}."
        say("note", text, "To make sure from now on, number them in a column Step, as this plan does.")
