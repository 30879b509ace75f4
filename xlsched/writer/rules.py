"""The rules sheet: our plan beside those of the familiar rules, by the figures of an operations course."""

import math
from typing import NamedTuple

from xlsched.model.job_shop import JobShop
from xlsched.model.measures import TITLES, Measures, Rule, measures_of
from xlsched.model.numbers import Value, plain
from xlsched.model.outcome import Outcome
from xlsched.model.schedule import Score
from xlsched.model.trade_off import TradeOff
from xlsched.writer import wording
from xlsched.writer.formats import Column, number_format_of
from xlsched.writer.page import Page
from xlsched.writer.style import GOOD, HEADING, LINE, SOFT

LONGEST_SEQUENCE = 250
"""Characters. The plan of a Rule has the rest."""


class Row(NamedTuple):
    rule: str
    score: Score
    measures: Measures


class Figure(NamedTuple):
    header: str
    is_time: bool = True
    is_share: bool = False
    """Of a share, more is better."""


FIGURES = {
    "makespan": Figure("Makespan"),
    "mean_flow_time": Figure("Mean flow time"),
    "mean_tardiness": Figure("Mean tardiness"),
    "max_tardiness": Figure("Greatest tardiness"),
    "late_jobs": Figure("Late jobs", is_time=False),
    "mean_jobs_in_system": Figure("Mean jobs in the system", is_time=False),
    "utilisation": Figure("Utilisation", is_time=False, is_share=True),
    "load": Figure("Machine load", is_time=False, is_share=True),
}
"""By field of `Measures`."""

EXPLAINED = (
    "Whenever a machine is free, it takes the waiting job that the rule ranks first. Ties go to the row that comes first.",
    "Flow time is a job's end less its Release. Means are over all jobs. Mean jobs in the system is the total flow time "
    "÷ the makespan, and utilisation the total work ÷ the total flow time. Machine load is the share of their time that "
    "the machines work. The sequence has the jobs in the order in which they begin.",
)
DEFINITIONS = {
    Rule.FCFS: "The job that reached the machine first.",
    Rule.SPT: "The least time. With Same order, times are those of the whole job.",
    Rule.LPT: "The greatest time.",
    Rule.EDD: "The earliest due date. Here and below, a job without one comes last.",
    Rule.WSPT: "The least time ÷ weight.",
    Rule.SLACK: "The least due date − now − work left.",
    Rule.RATIO: "The least (due date − now) ÷ work left, worked out anew at each choice.",
    Rule.COST: "The greatest weight ÷ time × exp(−slack ÷ (2 × the mean time of all rows)). A slack below 0 counts as 0.",
    Rule.JOHNSON: "Jobs that are no longer on the first machine go first, by rising time there; the others by falling "
    "time on the second. With more machines, all but the last count as the first, and all but the first as the second.",
    Rule.PALMER: "The greatest sum of (2k − m − 1) × the time on machine k of m.",
    Rule.CDS: "Johnson's rule on the first k and the last k machines, for the first k that gives the least makespan.",
    Rule.NEH: "The longest job first, each into the first place that gives the least makespan so far.",
}


def has_rule_table(outcome: Outcome) -> bool:
    return isinstance(outcome.sheet.problem, JobShop | TradeOff) and bool(
        outcome.comparisons or outcome.left_out
    )


def rows_of(outcome: Outcome) -> list[Row]:
    return [Row(each.rule, each.score, each.measures) for each in outcome.comparisons if each.measures]


def figure_of(measures: Measures, name: str, scale: int) -> float:
    return plain(getattr(measures, name), scale if FIGURES[name].is_time else 1)


def write_rules(page: Page, outcome: Outcome) -> None:
    sheet, problem, solution = outcome.sheet, outcome.sheet.problem, outcome.solution
    assert problem and solution.schedule and solution.objective is not None
    rows = [Row("This plan", solution.objective, measures_of(problem, solution.schedule)), *rows_of(outcome)]
    columns = [Column("Rule", [row.rule for row in rows], width=35)]
    if problem.goal != "makespan" and isinstance(solution.objective, Value):
        scores = [plain(row.score) for row in rows if isinstance(row.score, Value)]
        columns.append(_column(f"Objective: {problem.goal}", scores))
    for name, figure in FIGURES.items():
        values = [figure_of(row.measures, name, problem.scale) for row in rows]
        columns.append(
            Column(figure.header, values, "0.0%") if figure.is_share else _column(figure.header, values)
        )
    columns.append(Column("Sequence", [_sequence(row.measures) for row in rows], width=28))
    page.title(f"{sheet.name}: the familiar rules")
    page.set_widths([0, *[9.5] * (len(columns) - 2)])
    end, last = page.table(3, columns), len(columns) - 1
    _mark_best(page, 4, columns)
    unit = f" Times are in {wording.which_time(sheet)}{sheet.unit}." if sheet.unit else ""
    hint = "" if isinstance(problem, TradeOff) else " To see a rule's whole plan, set Rule."
    page.paragraph(1, 0, last, f"The best of each column is green.{unit}{hint}", font_color=SOFT)
    for rule, reason in outcome.left_out.items():
        page.write(end, 0, rule, bottom=1, bottom_color=LINE)
        end = page.paragraph(end, 1, last, reason, font_color=SOFT, bottom=1, bottom_color=LINE)
    _explain(page, end + 1, last, {*outcome.left_out, *(row.rule for row in rows)})
    page.sheet.repeat_rows(0)
    page.repeated = 1


def _column(header: str, values: list[float]) -> Column:
    """With two decimals at most, unless the values are tiny."""
    return Column(
        header, values, number_format_of(values if max(values) < 1 else [round(each, 2) for each in values])
    )


def _sequence(measures: Measures) -> str:
    text = " > ".join(measures.sequence[:LONGEST_SEQUENCE])
    return text if len(text) <= LONGEST_SEQUENCE else f"{text[:LONGEST_SEQUENCE].rpartition(' > ')[0]} > …"


def _mark_best(page: Page, top: int, columns: list[Column]) -> None:
    for index, column in enumerate(columns[1:-1], 1):
        best = (max if column.number_format == "0.0%" else min)(column.values)
        for row, value in enumerate(column.values, top):
            if math.isclose(value, best, rel_tol=1e-12):
                page.write(
                    row,
                    index,
                    value,
                    **GOOD,
                    bold=True,
                    num_format=column.number_format,
                    bottom=1,
                    bottom_color=LINE,
                )


def _explain(page: Page, row: int, last: int, shown: set[str]) -> None:
    page.write(row, 0, "How the rules work, and how ties break", **HEADING)
    page.sheet.set_row(row, 18)
    row += 1
    for text in EXPLAINED:
        row = page.paragraph(row, 0, last, text)
    for rule, text in DEFINITIONS.items():
        if TITLES[rule] in shown:
            page.write(row, 0, TITLES[rule], font_color=SOFT)
            row = page.paragraph(row, 1, last, text)
