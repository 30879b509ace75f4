"""What the page shows of one problem: its Summary for the template, and all else as data for the scripts."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlsched.model.answers import Answers
from xlsched.model.answers.orders import Order
from xlsched.model.answers.supply import Supply
from xlsched.model.batch import Batch
from xlsched.model.job_shop.movements import Movement
from xlsched.model.messages import Message
from xlsched.model.numbers import Exact, plain
from xlsched.model.outcome import Outcome, Sheet
from xlsched.model.trade_off import TradeOff
from xlsched.writer import bounds, pareto, wording
from xlsched.writer.answers import load, why
from xlsched.writer.answers.headlines import Line, headlines
from xlsched.writer.materials.stock import levels_of
from xlsched.writer.particulars import particulars
from xlsched.writer.web import charts
from xlsched.writer.web.timeline import Timeline, place_of

MOST_BARS, MOST_POINTS = 100_000, 500
MOST_OF_ORDER = 30
"""Of a point, so many jobs are named."""


class Summary(NamedTuple):
    name: str
    headlines: Sequence[Line]
    particulars: Sequence[Line]
    troubles: Sequence[Message]
    notes: Sequence[Message]
    rules: Sequence[tuple[str, str]]


def summary_of(outcome: Outcome) -> Summary:
    sheet, schedule, objective = outcome.sheet, outcome.solution.schedule, outcome.solution.objective
    lines = particulars(outcome)
    if schedule and len(schedule.operations) > MOST_BARS:
        lines.append(
            Line(
                "Not shown here",
                f"A plan of more than {MOST_BARS:,} rows is only in the workbook.",
                "caution",
            )
        )
    scores = [("This plan", objective), *((each.rule, each.score) for each in outcome.comparisons)]
    return Summary(
        sheet.name,
        headlines(outcome),
        lines,
        [message for message in outcome.messages if message.level != "note"],
        [message for message in outcome.messages if message.level == "note"],
        [
            (name, wording.score_text(sheet, score))
            for name, score in scores
            if outcome.comparisons and score is not None
        ],
    )


def data_of(outcome: Outcome) -> dict[str, Any] | None:
    sheet, problem, schedule = outcome.sheet, outcome.sheet.problem, outcome.steps.schedule
    if not (problem and schedule) or len(schedule.operations) > MOST_BARS:
        return None
    timeline = Timeline(outcome.steps.sheet, schedule, problem.jobs, outcome.late_jobs)
    data = timeline.data() | {"chart": charts.gantt_chart(is_dated=sheet.clock is not None)}
    data["isUsable"] = outcome.solution.status != "infeasible"
    if answers := outcome.answers:
        data["causes"] = list(why.NAMES.values())
        data["answers"] = [
            _order(sheet, order, timeline) for order in sorted(answers.orders, key=why.by_urgency)
        ]
        data["load"] = _load(sheet, answers)
    if (supply := outcome.supply) and supply.movements:
        data |= _materials(sheet, supply, timeline)
    if isinstance(problem, Batch) and outcome.solution.bounds:
        data["bounds"] = _bounds(outcome)
    if isinstance(problem, TradeOff) and outcome.solution.front:
        data["front"] = _front(outcome, problem)
    return data


def _order(sheet: Sheet, order: Order, timeline: Timeline) -> dict[str, Any]:
    return {
        "order": timeline.numbers[order.job],
        "verdict": why.verdict(sheet, order),
        "due": place_of(why.due_of(sheet, order.target)) if order.target else None,
        "end": timeline.place(order.end, ending=True),
        "why": why.why(sheet, order),
        "parts": [
            [round(why.amount(sheet, length), 4), why.length_text(sheet, length)] if length else None
            for length in order.parts.values()
        ],
    }


def _load(sheet: Sheet, answers: Answers) -> dict[str, Any]:
    periods, labels = load.shown_periods(answers), load.period_labels(answers.periods)

    def amounts(ticks: Sequence[Any] | None) -> list[float] | None:
        return None if ticks is None else [round(why.amount(sheet, ticks[period]), 4) for period in periods]

    return {
        "unit": load.unit_of_load(sheet),
        "period": load.period_name(answers.periods),
        "labels": [labels[period] for period in periods],
        "rows": [
            {
                "resource": each.resource,
                "share": each.share,
                "planned": amounts(each.planned),
                "open": amounts(each.open),
            }
            for each in answers.loads
        ],
    }


def _materials(sheet: Sheet, supply: Supply, timeline: Timeline) -> dict[str, Any]:
    """By order its direct suppliers, and by item its movements."""
    assert sheet.materials
    numbers, shop = timeline.numbers, supply.plan.shop

    def movement(own: Movement, level: Exact) -> list[object]:
        arrival = own.arrival and (
            "A purchase" if own.arrival.is_purchase else own.arrival.reference or "A receipt"
        )
        is_end = own.step is not None and (own.amount > 0 or own.step.operation.is_demand)
        what = numbers[own.step.operation.job] if own.step else arrival
        return [timeline.place(own.time, ending=is_end), what, plain(own.amount), plain(level)]

    def suppliers(job: str) -> list[int]:
        steps = (peg.source.step for peg in supply.of_job.get(job, ()))
        return sorted({numbers[step.operation.job] for step in steps if step})

    stock = [
        {
            "name": item.name,
            "onHand": plain(item.on_hand),
            "safety": plain(own.safety_stock),
            "movements": list(map(movement, supply.movements[number], levels_of(supply, number)[1][1:])),
        }
        for number, (item, own) in enumerate(zip(shop.items, sheet.materials.items))
    ]
    until = timeline.place(max(step.finish for step in supply.plan.steps), ending=True)
    return {"suppliers": list(map(suppliers, numbers)), "stock": stock, "stockUntil": until}


def _bounds(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "value": None if value is None else plain(value),
            "text": "not computed" if value is None else wording.score_text(outcome.sheet, value),
            "meaning": meaning,
        }
        for name, value, meaning in bounds.figures_of(outcome)
    ]


def _front(outcome: Outcome, problem: TradeOff) -> dict[str, Any]:
    front = outcome.solution.front
    planned = next(index for index, point in enumerate(front) if point.values == outcome.solution.objective)
    reasons = pareto.short_list(problem, front)

    def row(index: int) -> list[str]:
        order = [problem.jobs[job] for job in front[index].order[:MOST_OF_ORDER].tolist()]
        notes = filter(None, ("The plan" * (index == planned), reasons.get(index)))
        sequence = " > ".join(order) + " > …" * (problem.size > MOST_OF_ORDER)
        return [str(index + 1), *map(wording.figure, front[index].values), ". ".join(notes), sequence]

    return {
        "words": list(pareto.plain_words(problem, front, planned)),
        "charts": charts.front_charts(problem, front, planned),
        "headers": [
            "Point",
            *(criterion.name.capitalize() for criterion in problem.criteria),
            "Note",
            "Order",
        ],
        "rows": list(
            map(row, range(len(front)) if len(front) <= MOST_POINTS else sorted({planned, *reasons}))
        ),
    }
