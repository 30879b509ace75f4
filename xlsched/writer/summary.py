"""The first sheet: what was solved, how well, and what to look out for, in plain words."""

from collections.abc import Mapping, Sequence

from xlsched.model.messages import Message, counted
from xlsched.model.numbers import Exact, Value, plain
from xlsched.model.outcome import Book, Outcome, Sheet
from xlsched.model.problem import Problem, Usage
from xlsched.model.schedule import Score
from xlsched.model.trade_off import TradeOff
from xlsched.writer import wording
from xlsched.writer.answers.headlines import Line, Tone, headlines, in_brief
from xlsched.writer.formats import Column, number_format_of, with_unit_format
from xlsched.writer.page import Page
from xlsched.writer.particulars import particulars
from xlsched.writer.style import ACCENT, BAD, CAUTION, GOOD, HEADER, LINE, SOFT
from xlsched.writer.verdict import shown_gap, status_text

WIDTHS = (30, 15, 17, 17, 12, 25)
LAST = len(WIDTHS) - 1
RESULT, BOUND, GAP, STATUS = range(2, 6)
MOST_ROWS = 12
MOST_MESSAGES = 5
EMPHASES: dict[Tone, dict[str, object]] = {
    "plain": {},
    "strong": {"bold": True},
    "good": {**GOOD, "bold": True},
    "bad": {**BAD, "bold": True},
    "caution": {**CAUTION},
}
TONES = {
    "optimal": GOOD,
    "feasible": CAUTION,
    "infeasible": BAD,
    "error": BAD,
    "warning": CAUTION,
    "note": {"font_color": SOFT},
}


def write_summary(
    page: Page, book: Book, outcomes: Sequence[Outcome], links: Sequence[Mapping[str, str]]
) -> None:
    """`links` has, for each outcome, the names of its sheets by what they show."""
    page.set_widths(WIDTHS)
    page.title(f"Schedule for {book.name}" if outcomes else f"No schedule for {book.name}")
    page.sheet.repeat_rows(0)
    row = _overview(page, _opening(page, 2, outcomes) + 1, outcomes) if outcomes else 1
    first_line = row - len(outcomes)
    if book.columns:
        page.link(row, 0, "How each column was read", "Columns")
        row += 1
    row = _messages(page, row + 1, book.messages) + 1 if book.messages else row + 1
    firsts = []
    for line, (outcome, own) in enumerate(zip(outcomes, links), first_line):
        firsts.append(row)
        page.link(line, 0, outcome.sheet.name, page.name, f"A{row + 1}", bottom=1, bottom_color=LINE)
        row = _section(page, row, outcome, own, is_alone=len(outcomes) == 1) + 1
    page.sheet.set_h_pagebreaks(firsts[1:])


def _opening(page: Page, row: int, outcomes: Sequence[Outcome]) -> int:
    """What a planner asks first. Of several problems there is a line for each, and the rest is in its section."""
    if len(outcomes) == 1:
        return _troubles(page, _lines(page, row, headlines(outcomes[0])), outcomes[0])
    firsts = [Line(each.sheet.name, in_brief(each)) for each in outcomes if each.solution.schedule]
    return _lines(page, row, firsts)


def _lines(page: Page, row: int, lines: Sequence[Line]) -> int:
    for label, text, tone, more in lines:
        page.write(row, 0, label, font_color=SOFT, text_wrap=True, align="left")
        row = page.paragraph(row, 1, LAST, f"{text} {more}".strip(), **EMPHASES[tone])
    return row


def _troubles(page: Page, row: int, outcome: Outcome) -> int:
    return _messages(page, row, [message for message in outcome.messages if message.level != "note"])


def _overview(page: Page, top: int, outcomes: Sequence[Outcome]) -> int:
    """The table gives the rows their heights. The cells with looks of their own are then written over it."""
    columns = [
        Column("Sheet", [each.sheet.name for each in outcomes]),
        Column("Problem", [each.sheet.kind for each in outcomes]),
        Column("Result", list(map(_criteria_text, outcomes))),
        Column("Lower bound", []),
        Column("Gap", []),
        Column("Status", list(map(status_text, outcomes))),
    ]
    end = page.table(top, columns, keep_widths=True)
    for column in (RESULT, BOUND, GAP):
        page.write(top, column, columns[column].header, **HEADER, align="right")
    for row, outcome in enumerate(outcomes, top + 1):
        _write_scores(page, row, outcome)
    return end


def _criteria_text(outcome: Outcome) -> str | None:
    """A trade-off has a value for each criterion."""
    score = outcome.solution.objective
    return wording.score_text(outcome.sheet, score) if isinstance(score, tuple) else None


def _write_scores(page: Page, row: int, outcome: Outcome) -> None:
    sheet, solution, text = outcome.sheet, outcome.solution, _criteria_text(outcome)
    line = {"bottom": 1, "bottom_color": LINE, "text_wrap": True}
    for column, score, instead in ((RESULT, solution.objective, text), (BOUND, solution.bound, None)):
        number = plain(score) if isinstance(score, Value) else None
        page.write(
            row, column, instead or number, **line, align="right", num_format=_score_format(sheet, number)
        )
    page.write(row, GAP, None if text else shown_gap(solution), **line, num_format="0.00%")
    tone = TONES[solution.status]
    page.write(row, STATUS, status_text(outcome), **line, **tone, align="left", indent=1)


def _score_format(sheet: Sheet, number: float | None) -> str:
    """The column cannot grow, so a large number goes without its unit, and a huge one is left to Excel."""
    size = abs(number or 0)
    if size >= 1e9:
        return "General"
    if size < 1e5 and sheet.unit and sheet.problem and sheet.problem.score_is_time:
        return with_unit_format(number_format_of([number]), sheet.unit)
    return number_format_of([number])


def _messages(page: Page, row: int, messages: Sequence[Message]) -> int:
    texts = list({message.text: message for message in reversed(messages)}.values())[::-1]
    for message in sorted(texts, key=lambda each: each.level != "error")[:MOST_MESSAGES]:
        row = page.paragraph(
            row, 0, LAST, str(message) if message.cell else message.advice, **TONES[message.level]
        )
    if len(texts) > MOST_MESSAGES:
        row = page.paragraph(
            row, 0, LAST, f"{len(texts) - MOST_MESSAGES:,} more are on the Messages sheet.", font_color=SOFT
        )
    return row


def _section(page: Page, row: int, outcome: Outcome, links: Mapping[str, str], *, is_alone: bool) -> int:
    sheet, problem, schedule = outcome.sheet, outcome.sheet.problem, outcome.solution.schedule
    heading = sheet.name if sheet.kind in (None, sheet.name.lower()) else f"{sheet.name} ({sheet.kind})"
    page.paragraph(
        row, 0, LAST, heading, bold=True, font_size=13, font_color=ACCENT, bottom=2, bottom_color=ACCENT
    )
    page.sheet.set_row(row, 21)
    page.sheet.set_row(row + 1, 22)
    for number, (text, name) in enumerate(links.items()):
        page.link(row + 1 + number // len(WIDTHS), number % len(WIDTHS), text, name)
    row += 2 + max(0, len(links) - 1) // len(WIDTHS)
    if not is_alone:
        row = _troubles(page, _lines(page, row, headlines(outcome)), outcome)
    row = _lines(page, row, particulars(outcome))
    if not (problem and schedule) or outcome.solution.objective is None:
        return row
    late = outcome.late_jobs
    if outcome.has_dues:
        page.write(row, 0, "Late jobs", font_color=SOFT)
        row = page.paragraph(row, 1, LAST, f"{len(late):,} of {outcome.order_count:,}" if late else "None")
    row = _comparison(page, row, outcome, len(late) if outcome.has_dues else None)
    row = _late_jobs(page, row, sheet, problem, late)
    return _machine_loads(page, row, sheet, problem, outcome.usage)


def _comparison(page: Page, row: int, outcome: Outcome, late: int | None) -> int:
    problem, ours = outcome.sheet.problem, outcome.solution.objective
    assert problem and ours is not None
    if not outcome.comparisons:
        return row
    scores: list[Score] = [ours, *(each.score for each in outcome.comparisons)]
    names = (
        [criterion.name for criterion in problem.criteria]
        if isinstance(problem, TradeOff)
        else [problem.goal]
    )
    parts = zip(*(score if isinstance(score, tuple) else (score,) for score in scores))
    is_time = not isinstance(problem, TradeOff) and wording.is_scored_in_time(problem)
    unit = wording.in_brackets(outcome.sheet) if is_time and wording.which_time(outcome.sheet) else ""
    columns = [
        Column("Compared with familiar rules", ["This plan", *(each.rule for each in outcome.comparisons)])
    ]
    columns += [
        _numbers(name.capitalize() + unit, [plain(value) for value in values])
        for name, values in zip(names, parts)
    ]
    if late is not None:
        columns.append(Column("Jobs late", [late, *(each.late_jobs for each in outcome.comparisons)]))
    end = page.table(row + 1, columns, keep_widths=True)
    page.sheet.conditional_format(
        row + 2,
        0,
        row + 2,
        len(columns) - 1,
        {"type": "no_blanks", "format": page.document.book.add_format({"bold": True})},
    )
    return end


def _numbers(header: str, values: Sequence[float]) -> Column:
    """The columns here cannot grow, so a huge number is left to Excel to shorten."""
    return Column(header, values, "0.000E+00" if max(map(abs, values)) >= 1e9 else None)


def _late_jobs(page: Page, row: int, sheet: Sheet, problem: Problem, late: Mapping[str, Exact]) -> int:
    if not late:
        return row
    worst = sorted(late, key=lambda job: -late[job])[:MOST_ROWS]
    header = "Late job" if len(late) == len(worst) else f"The {len(worst)} latest jobs"
    delays = _numbers(
        f"Late by{wording.in_brackets(sheet)}", [plain(late[job], problem.scale) for job in worst]
    )
    return page.table(row + 1, [Column(header, worst), delays], keep_widths=True)


def _machine_loads(page: Page, row: int, sheet: Sheet, problem: Problem, usage: Sequence[Usage]) -> int:
    if not usage:
        return row
    ranked = usage[: 5 * MOST_ROWS]
    noun = "machine" if {each.name for each in usage} <= set(problem.machine_names) else "resource"
    header = (
        f"{noun.capitalize()} load"
        if len(ranked) == len(usage)
        else f"The busiest of {counted(len(usage), noun)}"
    )
    columns = [
        Column(header, [each.name for each in ranked]),
        _numbers(
            f"Busy{wording.in_brackets(sheet, is_work=True)}",
            [plain(each.busy, problem.scale) for each in ranked],
        ),
        Column("Share of time", [each.share for each in ranked], "0%"),
        Column("Note", ["Bottleneck" if each.share == ranked[0].share else None for each in ranked]),
    ]
    end = page.table(row + 1, columns[: 3 + (len(usage) > 1)], keep_widths=True)
    bar = {
        "type": "data_bar",
        "bar_color": "#A9C8E8",
        "bar_solid": True,
        "min_type": "num",
        "min_value": 0,
        "max_type": "num",
        "max_value": 1,
    }
    page.sheet.conditional_format(row + 2, 2, end - 1, 2, bar)
    return end
