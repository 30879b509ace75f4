"""An oven's bounds, from LB1 up to the plan, and the load of each batch."""

from collections.abc import Iterator

from xlsched.model.batch import Batch
from xlsched.model.numbers import Value, plain
from xlsched.model.outcome import Outcome
from xlsched.model.problem import Detail
from xlsched.writer.formats import Column, number_format_of
from xlsched.writer.page import Page
from xlsched.writer.style import ACCENT, HEADER, HEADING, LINE, SOFT, chart_font
from xlsched.writer.verdict import verdict
from xlsched.writer.wording import shown

MEANINGS = {
    "LB1": "Lower bound: the time if jobs could be cut up, so that every batch is filled to the brim.",
    "LB2": "Lower bound: like LB1, but a large job keeps a batch to itself where no smaller one fits beside it.",
    "LB3": "Lower bound: like LB2, with the best pairing of the jobs that take more than a third of the oven.",
    "Best bound": "The highest lower bound that was proven. No plan can end sooner.",
    "Plan": "This plan. If it equals the best bound, it is the best there is.",
    "FFLPT": "The rule of thumb: longest job first, each into the first batch with room.",
}
MOST_LOADS = 5_000
LAST_COLUMN = 6


def figures_of(outcome: Outcome) -> Iterator[tuple[str, Value | None, str]]:
    """Each with its name and its meaning. It is None if there was no time to compute it."""
    solution, problem = outcome.solution, outcome.sheet.problem
    assert problem and isinstance(solution.objective, Value)
    figures = {**solution.bounds, "Best bound": solution.bound, "Plan": solution.objective}
    for name, meaning in MEANINGS.items():
        is_of_order = problem.as_listed and name == "Best bound"
        yield (
            name,
            figures.get(name),
            "No plan that keeps the order as listed can end sooner." if is_of_order else meaning,
        )


def write_bounds(page: Page, outcome: Outcome, problem: Batch) -> None:
    sheet, figures = outcome.sheet, list(figures_of(outcome))
    values = [None if value is None else plain(value) for _, value, _ in figures]
    page.set_widths([11, 12, 12, 12, 9, 8, 36])
    page.title(f"{sheet.name}: how short can it be?")
    top = 5 + len(MEANINGS) + 15
    _write_loads(page, top, outcome, problem)
    page.paragraph(1, 0, LAST_COLUMN, verdict(outcome), font_color=SOFT)
    page.write(3, 0, "Figure", **HEADER)
    page.write(3, 1, sheet.unit.capitalize() if sheet.unit else "Makespan", **HEADER, align="right")
    page.paragraph(3, 2, LAST_COLUMN, "What it means", **HEADER, indent=1)
    for row, ((name, _, meaning), value) in enumerate(zip(figures, values), 4):
        style = {"bottom": 1, "bottom_color": LINE, "bold": name == "Plan"}
        page.write(row, 0, name, **style)
        page.write(
            row,
            1,
            "not computed" if value is None else value,
            **style,
            align="right",
            num_format=number_format_of(values),
        )
        page.paragraph(
            row,
            2,
            LAST_COLUMN,
            meaning + " There was no time to compute it." * (value is None),
            **style,
            indent=1,
        )
    chart = page.document.book.add_chart({"type": "bar"})
    colours = ["#99DDFF"] * 3 + ["#77AADD", ACCENT, "#BBBBBB"]
    chart.add_series(
        {
            "name": "Makespan",
            "categories": [page.name, 4, 0, 3 + len(values), 0],
            "values": [page.name, 4, 1, 3 + len(values), 1],
            "points": [{"fill": {"color": colour}} for colour in colours],
            "data_labels": {
                "value": True,
                "font": chart_font(),
                "custom": [{"delete": True} if value is None else None for value in values],
            },
            "gap": 45,
        }
    )
    chart.set_y_axis({"reverse": True, "num_font": chart_font(), "line": {"color": LINE}})
    chart.set_x_axis({"visible": False, "min": 0, "major_gridlines": {"visible": False}})
    chart.set_title({"none": True})
    chart.set_legend({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    page.insert_chart(5 + len(values), chart, 720, 12, "The lower bounds, the plan and FFLPT as bars")


def _write_loads(page: Page, top: int, outcome: Outcome, problem: Batch) -> None:
    sheet, schedule = outcome.sheet, outcome.solution.schedule
    assert schedule
    every, pieces = problem.loads(schedule), problem.pieces_of(schedule)
    loads = every[:MOST_LOADS]
    more = (
        f" (the first {MOST_LOADS:,} of {len(every):,}; the plan has all)" if len(every) > MOST_LOADS else ""
    )
    page.write(top - 1, 0, f"What goes into each batch{more}", **HEADING)
    contents = [
        ", ".join(
            f"{pieces[row]:,} × " * (pieces[row] > 1) + problem.jobs[schedule.operations[row]]
            for row in load.rows
        )
        for load in loads
    ]
    if families := problem.families:
        names = (families[schedule.operations[load.rows[0]]] for load in loads)
        contents = [f"{name}: {jobs}" if name else jobs for name, jobs in zip(names, contents)]
    page.table(
        top,
        [
            Column("Batch", [load.number for load in loads]),
            Column("Oven", [problem.machine_names[load.oven] for load in loads]),
            Column("Start", shown(sheet, Detail("", "moment", [load.start for load in loads]))),
            Column("End", shown(sheet, Detail("", "deadline", [load.end for load in loads]))),
            Column("Load", [plain(load.size, problem.size_scale) for load in loads]),
            Column("Fill", [load.size / problem.capacity for load in loads], "0.0%"),
            Column("Family and jobs" if problem.families else "Jobs", contents, width=36),
        ],
    )
    page.sheet.repeat_rows(top)
