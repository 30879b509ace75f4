"""The front of a trade-off: charts, a short list, and every point with its order."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from xlsched.model.messages import listing
from xlsched.model.numbers import Value, apart, plain
from xlsched.model.outcome import Outcome
from xlsched.model.schedule import Point
from xlsched.model.trade_off import Criterion, TradeOff, best_for, recommended
from xlsched.writer.formats import Column
from xlsched.writer.page import LONGEST_TEXT, Page
from xlsched.writer.style import GOOD, HEADING, LINE, SOFT, chart_font
from xlsched.writer.verdict import verdict
from xlsched.writer.wording import figure

SHORT_LIST = 9
NUMBERED = 25
"""More points than this are too crowded for their numbers."""
CHART_ROWS, CHART_PIXELS = 24, 1000
WRAPPED_ORDER = 400
"""Characters. A longer order runs on to the right, and is cut off in print."""
MOST_CHARACTERS = 40_000_000


def short_list(problem: TradeOff, front: Sequence[Point]) -> dict[int, str]:
    """By index: why the point is worth a look."""
    reasons: dict[int, list[str]] = {recommended(front): ["Recommended: the most balanced"]}
    for position, criterion in enumerate(problem.criteria):
        reasons.setdefault(best_for(front, position), []).append(f"Best {criterion.name}")
    spare = SHORT_LIST - len(reasons)
    for step in range(1, spare + 1):
        reasons.setdefault(step * (len(front) - 1) // (spare + 1), ["In between"])
    return {index: ". ".join(reasons[index]) for index in sorted(reasons)}


def axis_name(criterion: Criterion) -> str:
    return f"{criterion.name.capitalize()}: {criterion.meaning}"


def plain_words(problem: TradeOff, front: Sequence[Point], planned: int) -> Iterator[str]:
    """What the front says, for someone who has not seen one before."""
    if len(front) == 1:
        yield "There is one point, and so nothing to trade: its order of the jobs is the plan."
        return
    yield (
        "Each point is one order of the jobs, and lower is better. No point beats another in everything: "
        "to gain on one criterion, you must give up some of another."
    )
    for position, criterion in enumerate(problem.criteria):
        best = best_for(front, position)
        ours, theirs = front[planned], front[best]
        if theirs.values[position] == ours.values[position]:
            yield f"No point has less {criterion.name} than the plan."
        else:
            gain, price = (_change(problem, ours, theirs, sign) for sign in (-1, 1))
            yield f"If {criterion.name} matters most, take point {best + 1}. Against the plan it has {gain}, for {price}."


def write_pareto(page: Page, outcome: Outcome, problem: TradeOff) -> None:
    front = outcome.solution.front
    planned = next(index for index, point in enumerate(front) if point.values == outcome.solution.objective)
    chosen, count = short_list(problem, front), len(problem.criteria)
    chosen = dict(sorted({planned: "Chosen by the setting Point", **chosen}.items()))
    page.set_widths([7, *[14] * count, 34, 34, 50])
    page.title(f"{outcome.sheet.name}: the trade-offs")
    first_chart = 2
    for text in plain_words(problem, front, planned):
        first_chart = page.paragraph(first_chart, 0, count + 3, text)
    row = first_chart + (count - 1) * CHART_ROWS + 1
    page.write(row, 0, "Short list", **HEADING)
    notes = ["The plan in this workbook" if index == planned else None for index in chosen]
    short = [
        *_values(problem, front, list(chosen)),
        Column("Why", list(chosen.values()), width=34),
        Column("Shown", notes, width=34),
    ]
    top = page.table(row + 1, short) + 2
    page.write(
        top - 1,
        0,
        "All points, and the step from each to the next",
        **HEADING,
    )
    steps = list(pairwise(front))
    columns = _values(problem, front, range(len(front)))
    columns += [
        Column(name, [None, *(_change(problem, *step, sign) for step in steps)], width=34)
        for name, sign in (("The step costs", 1), ("The step buys", -1))
    ]
    length = sum(map(len, problem.jobs)) + 3 * problem.size
    listed = range(len(front)) if length * len(front) <= MOST_CHARACTERS else chosen
    orders = {
        index: " > ".join(map(problem.jobs.__getitem__, front[index].order.tolist())) for index in listed
    }
    wraps = length <= WRAPPED_ORDER
    end = page.table(
        top,
        [
            *columns,
            Column("Order", [orders.get(index) if wraps else None for index in range(len(front))], width=50),
        ],
    )
    if not wraps:
        _write_long_orders(page, top + 1, count + 3, orders)
    hint = (
        f"The plan is point {planned + 1}. For the plan of another, set Point to its number and solve again."
    )
    hint += " An order continues in the cells to its right." * (length > LONGEST_TEXT)
    hint += " The orders are too long to list all, so only those of the short list are given." * (
        listed is chosen
    )
    page.paragraph(
        1,
        0,
        count + 3,
        f"{verdict(outcome)} {hint}",
        font_color=SOFT,
    )
    mark = {
        "type": "formula",
        "criteria": f"=$A{row + 3}={planned + 1}",
        "format": page.document.book.add_format({**GOOD, "bold": True}),
    }
    page.sheet.conditional_format(row + 2, 0, end - 1, count + 2, mark)
    for position in range(1, count):
        chart = _chart(page, problem, front, top + 1, planned, position)
        description = f"{problem.criteria[position].name} against {problem.criteria[0].name}"
        page.insert_chart(
            first_chart + (position - 1) * CHART_ROWS, chart, CHART_PIXELS, CHART_ROWS, description
        )
    page.sheet.set_h_pagebreaks([first_chart + position * CHART_ROWS for position in range(1, count)])
    page.sheet.repeat_rows(top)
    page.print_area(end - 1, count + 3)


def _values(problem: TradeOff, front: Sequence[Point], indices: Sequence[int]) -> list[Column]:
    return [Column("Point", [index + 1 for index in indices], "0")] + [
        Column(criterion.name.capitalize(), [plain(front[index].values[position]) for index in indices])
        for position, criterion in enumerate(problem.criteria)
    ]


def _change(problem: TradeOff, before: Point, after: Point, sign: int) -> str:
    changes = zip(problem.criteria, before.values, after.values)
    word = "more" if sign > 0 else "less"
    return listing(
        f"{figure(apart(new, old))} {word} {criterion.name}"
        for criterion, old, new in changes
        if sign * (new - old) > 0
    )


def _write_long_orders(page: Page, top: int, column: int, orders: dict[int, str]) -> None:
    for index, text in orders.items():
        place = column
        while text:
            cut = len(text) if len(text) <= LONGEST_TEXT else text.rfind(" > ", 1, LONGEST_TEXT - 3) + 3
            cut = cut if cut > 2 or len(text) <= 2 else LONGEST_TEXT
            page.write(top + index, place, text[:cut], indent=1)
            text, place = text[cut:], place + 1


def _numbers(front: Sequence[Point], position: int) -> dict[str, object]:
    """Labels for the points. Those that coincide in this chart share one."""
    spots: dict[tuple[Value, Value], list[str]] = {}
    for number, point in enumerate(front, 1):
        spots.setdefault((point.values[0], point.values[position]), []).append(str(number))
    texts = [", ".join(spots[point.values[0], point.values[position]]) for point in front]
    return {
        "value": True,
        "position": "above",
        "custom": [{"value": text} for text in texts],
        "font": chart_font(),
    }


def _chart(
    page: Page, problem: TradeOff, front: Sequence[Point], top: int, planned: int, position: int
) -> Any:
    chart, size = page.document.book.add_chart({"type": "scatter"}), 7 if len(front) < 60 else 3
    for name, first, last, marker, colour in (
        ("Efficient points", top, top + len(front) - 1, {"type": "circle", "size": size}, "#4477AA"),
        ("The plan", top + planned, top + planned, {"type": "diamond", "size": 14}, "#EE7733"),
    ):
        chart.add_series(
            {
                **(
                    {"data_labels": _numbers(front, position)}
                    if last > first and len(front) <= NUMBERED
                    else {}
                ),
                "name": name,
                "categories": [page.name, first, 1, last, 1],
                "values": [page.name, first, 1 + position, last, 1 + position],
                "marker": {**marker, "fill": {"color": colour}, "border": {"color": colour}},
            }
        )
    for set_axis, index in ((chart.set_x_axis, 0), (chart.set_y_axis, position)):
        look = {
            "major_gridlines": {"visible": True, "line": {"color": LINE}},
            "line": {"color": SOFT},
            "label_position": "low",
        }
        set_axis(
            {
                "name": axis_name(problem.criteria[index]),
                "name_font": chart_font(bold=False),
                "num_font": chart_font(),
                "num_format": "General",
                **look,
            }
        )
    chart.set_title({"none": True})
    chart.set_legend({"position": "bottom", "font": chart_font()})
    chart.set_chartarea({"border": {"none": True}})
    return chart
