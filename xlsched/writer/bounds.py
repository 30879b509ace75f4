"""An oven's bounds, from LB1 up to the plan, and the load of each batch."""

from xlsched.model.batch import Batch
from xlsched.model.numbers import Value, plain
from xlsched.model.outcome import Outcome
from xlsched.model.problem import Detail
from xlsched.writer.page import ACCENT, HEADER, HEADING, LINE, SOFT, Column, Page, number_format_of
from xlsched.writer.wording import shown, verdict

MEANINGS = {
    "LB1": "Lower bound: the time if jobs could be cut up, so that every batch is filled to the brim.",
    "LB2": "Lower bound: like LB1, but a large job keeps a batch to itself where no smaller one fits beside it.",
    "LB3": "Lower bound: like LB2, with the best pairing of the jobs that take more than a third of the oven.",
    "Best bound": "The highest lower bound that was proven. No plan can end sooner.",
    "Plan": "The plan in this workbook. If it equals the best bound, it is the best there is.",
    "FFLPT": "The rule of thumb: longest job first, each into the first batch with room.",
}
MOST_LOADS = 5_000
LAST_COLUMN = 6


def write_bounds(page: Page, outcome: Outcome, problem: Batch) -> None:
    solution, sheet = outcome.solution, outcome.sheet
    assert solution.schedule and isinstance(solution.objective, Value)
    figures = {**solution.bounds, "Best bound": solution.bound, "Plan": solution.objective}
    values = [None if (value := figures[name]) is None else plain(value) for name in MEANINGS]
    page.set_widths([12, 14, 14, 14, 11, 9, 50])
    page.title(f"{sheet.name}: how short can it be?")
    top = 5 + len(MEANINGS) + 15
    _write_loads(page, top, outcome, problem)
    page.paragraph(1, 0, LAST_COLUMN, verdict(outcome), font_color=SOFT)
    page.write(3, 0, "Figure", **HEADER)
    page.write(3, 1, sheet.unit.capitalize() if sheet.unit else "Makespan", **HEADER, align="right")
    page.paragraph(3, 2, LAST_COLUMN, "What it means", **HEADER, indent=1)
    for row, ((name, meaning), value) in enumerate(zip(MEANINGS.items(), values), 4):
        style = {"bottom": 1, "bottom_color": LINE, "bold": name == "Plan"}
        if problem.as_listed and name == "Best bound":
            meaning = "No plan that keeps the order as listed can end sooner."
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
                "custom": [{"delete": True} if value is None else None for value in values],
            },
            "gap": 45,
        }
    )
    chart.set_y_axis({"reverse": True, "line": {"color": LINE}})
    chart.set_x_axis({"visible": False, "min": 0, "major_gridlines": {"visible": False}})
    chart.set_title({"none": True})
    chart.set_legend({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": 760, "height": 250})
    page.sheet.insert_chart(
        5 + len(values), 0, chart, {"description": "The lower bounds, the plan and FFLPT as bars"}
    )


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
            Column("Family and jobs" if problem.families else "Jobs", contents),
        ],
    )
    page.sheet.repeat_rows(top)
