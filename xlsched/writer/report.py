"""Results as JSON."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from xlsched.model.answers.orders import Order
from xlsched.model.due_window import DueWindow
from xlsched.model.job_shop import COMPLETIONS, JobShop
from xlsched.model.measures import mean_flow_time
from xlsched.model.messages import Message
from xlsched.model.numbers import plain
from xlsched.model.outcome import Book, Outcome, Sheet
from xlsched.model.problem import Problem, Usage
from xlsched.model.replanning.previous import Moment
from xlsched.model.replanning.review import StepChange
from xlsched.model.schedule import Schedule, Score
from xlsched.writer.answers import why
from xlsched.writer.materials.report import materials_entry
from xlsched.writer.rules import FIGURES, Row, figure_of, has_rule_table, rows_of

FORMAT = 1


def report(books: Sequence[tuple[Book, Sequence[Outcome]]]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "problems": [problem_entry(book.name, outcome) for book, outcomes in books for outcome in outcomes],
        "messages": [
            {"book": book.name, **_message(message)} for book, _ in books for message in book.messages
        ],
    }


def score_of(score: Score | None) -> Any:
    if isinstance(score, tuple):
        return [plain(value) for value in score]
    return None if score is None else plain(score)


def problem_entry(book: str, outcome: Outcome) -> dict[str, Any]:
    sheet, solution, problem = outcome.sheet, outcome.solution, outcome.sheet.problem
    schedule = solution.schedule
    entry: dict[str, Any] = {
        "book": book,
        "sheet": sheet.name,
        "problem": sheet.kind,
        "seconds": round(outcome.seconds, 3),
        "status": solution.status,
        "clock": "elapsed" if sheet.clock and sheet.clock.is_elapsed else "working",
        "objective": score_of(solution.objective),
        "bound": score_of(solution.bound),
        "schedule": _rows(outcome.steps.sheet, outcome.steps.schedule) if outcome.steps.schedule else [],
    }
    if solution.bounds:
        entry["bounds"] = {name: score_of(value) for name, value in solution.bounds.items()}
    if problem and schedule:
        entry |= _chosen_dues(sheet, problem, schedule, entry["schedule"])
        entry |= _of_plan(outcome, problem, schedule)
    if tally := sheet.tally:
        entry["read"] = {
            "orders": tally.orders,
            "steps": tally.steps,
            "machines": tally.machines,
            "work": plain(tally.work),
        }
    if sheet.ignored:
        entry["ignored"] = list(dict.fromkeys(sheet.ignored))
    if outcome.previous is not None:
        entry["previous"] = score_of(outcome.previous)
    return (
        entry
        | materials_entry(outcome, _iso)
        | _review(outcome)
        | {"messages": [_message(message) for message in outcome.messages]}
    )


def _chosen_dues(
    sheet: Sheet, problem: Problem, schedule: Schedule, rows: list[dict[str, Any]]
) -> dict[str, Any]:
    """Slack windows differ from job to job, so they go into the `rows`."""
    entry: dict[str, Any] = {}
    if schedule.window:
        entry["window"] = [plain(mark, problem.scale) for mark in schedule.window]
        if isinstance(problem, DueWindow) and problem.is_slack:
            for row, marks in zip(rows, problem.targets(schedule)):
                row["window"] = [plain(mark or 0, problem.scale) for mark in marks]
        elif sheet.clock:
            entry["window_at"] = [_iso(sheet.date_of(mark, ending=True)) for mark in schedule.window]
    if schedule.due is not None:
        entry["due"] = plain(schedule.due, problem.scale)
        if sheet.clock:
            entry["due_at"] = _iso(sheet.date_of(schedule.due, ending=True))
    return entry


def _of_plan(outcome: Outcome, problem: Problem, schedule: Schedule) -> dict[str, Any]:
    solution, entry = outcome.solution, dict[str, Any]()
    if solution.front:
        name = problem.jobs.__getitem__
        entry["front"] = [
            {"values": score_of(each.values), "order": list(map(name, each.order.tolist()))}
            for each in solution.front
        ]
    if solution.method:
        entry["method"] = solution.method
    if isinstance(problem, JobShop):
        entry["goals"] = [
            {
                "goal": goal,
                "value": plain(problem.value_of(goal, schedule)),
                "is_proven": goal in solution.proven_goals,
            }
            for goal in problem.further_goals
        ]
    if problem.goal in COMPLETIONS and solution.objective is not None:
        entry["mean_flow_time"] = plain(mean_flow_time(problem, schedule), problem.scale)
    if has_rule_table(outcome):
        entry["rules"] = [_rule(each, problem.scale) for each in rows_of(outcome)]
    if outcome.answers:
        entry["orders"] = [_order(outcome.sheet, order) for order in outcome.answers.orders]
        entry["loads"] = [_load(each, problem.scale) for each in outcome.usage]
    return entry


def _load(usage: Usage, scale: int) -> dict[str, Any]:
    return {
        "resource": usage.name,
        "busy": plain(usage.busy, scale),
        "open": plain(usage.available, scale),
        "share": usage.share,
    }


def _change(change: StepChange) -> dict[str, Any]:
    def moment(value: Moment | None) -> float | str | None:
        if isinstance(value, datetime):
            return _iso(value)
        return None if value is None else plain(value)

    return change._asdict() | {
        "step": plain(change.step),
        "old_start": moment(change.old_start),
        "start": moment(change.start),
    }


def _review(outcome: Outcome) -> dict[str, Any]:
    review, sheet, entry = outcome.review, outcome.sheet, dict[str, Any]()
    if review.changes:
        entry["changed"] = review.changes.changed
        entry["changes"] = list(map(_change, review.changes.steps))
    if review.quotes and sheet.problem:
        entry["quotes"] = {each.job: plain(each.end, sheet.problem.scale) for each in review.quotes}
    if review.quotes and sheet.clock:
        entry["quotes_at"] = {each.job: _iso(sheet.date_of(each.end, ending=True)) for each in review.quotes}
    if review.variants:
        entry["scenarios"] = [
            {"name": each.name, "status": each.status, "objective": score_of(each.objective)}
            | ({"left_out": list(each.left_out)} if each.left_out else {})
            for each in review.variants[1:]
        ]
    return entry


def _rule(row: Row, scale: int) -> dict[str, Any]:
    figures = {name: figure_of(row.measures, name, scale) for name in FIGURES}
    return {
        "rule": row.rule,
        "objective": score_of(row.score),
        **figures,
        "sequence": row.measures.sequence,
    }


def _order(sheet: Sheet, order: Order) -> dict[str, Any]:
    assert sheet.problem
    scale, target = sheet.problem.scale, order.target
    entry = {
        "job": order.job,
        "due": target and plain(target.due, scale),
        "end": plain(order.end, scale),
        "late_by": target and plain(target.late_by, scale),
        "late_in_empty_shop": target is not None and target.soonest is not None,
        "why": why.why(sheet, order),
        "total": plain(sum(order.parts.values()), scale),
        "parts": {cause.value: plain(length, scale) for cause, length in order.parts.items()},
        "queues": [
            {"resource": wait.resource, "time": plain(wait.length, scale), "behind": wait.behind}
            for wait in order.queues
        ],
    }
    if sheet.clock:
        entry["due_at"] = _iso(target.due_at) if target and target.due_at else None
        entry["end_at"] = _iso(sheet.date_of(order.end, ending=True))
        entry["days_late"] = target and why.days(sheet, target.elapsed_late_by)
    return entry


def _message(message: Message) -> dict[str, Any]:
    return {"level": message.level, "sheet": message.sheet, "cell": message.cell, "text": message.advice}


def _iso(moment: datetime) -> str:
    return (moment + timedelta(milliseconds=500)).isoformat(timespec="seconds")


def _rows(sheet: Sheet, schedule: Schedule) -> list[dict[str, Any]]:
    problem = sheet.problem
    assert problem
    jobs, steps, names, scale = problem.jobs, problem.step_numbers, problem.resource_names, problem.scale
    rows: list[dict[str, Any]] = [
        {
            "job": jobs[each],
            "step": steps[each],
            "machine": names[machine],
            "start": plain(start, scale),
            "end": plain(end, scale),
        }
        for each, machine, start, end in zip(
            schedule.operations, problem.machines_of(schedule), schedule.starts, schedule.ends
        )
    ]
    starts, ends = sheet.dates_of(schedule) if sheet.clock else ([], [])
    extras = {
        "start_at": map(_iso, starts),
        "end_at": map(_iso, ends),
        "batch": schedule.batches,
        "quantity": schedule.quantities,
        "operators": ([names[each] for each in crew] for crew in schedule.operators or ()),
        "tools": ([names[each] for each in crew] for crew in schedule.tools or ()),
    }
    for name, values in extras.items():
        for row, value in zip(rows, values or ()):
            if value:
                row[name] = value
    return rows
