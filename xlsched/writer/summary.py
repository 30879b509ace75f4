"""The first sheet: what was solved, how well, and what to look out for, in plain words."""

from collections.abc import Mapping, Sequence

from xlsched.model.measures import late_jobs
from xlsched.model.messages import Message, counted
from xlsched.model.numbers import Exact, Value, plain
from xlsched.model.outcome import Book, Outcome, Sheet
from xlsched.model.problem import Problem
from xlsched.model.schedule import Schedule, Score
from xlsched.model.trade_off import TradeOff
from xlsched.writer import wording
from xlsched.writer.answers.headlines import Line, Tone, headlines, in_brief
from xlsched.writer.page import (
    ACCENT,
    BAD,
    CAUTION,
    GOOD,
    HEADER,
    LINE,
    SOFT,
    Column,
    Page,
    number_format_of,
    with_unit_format,
)
from xlsched.writer.particulars import particulars

WIDTHS = (30, 15, 17, 17, 12, 25)
LAST = len(WIDTHS) - 1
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
    solutions = [outcome.solution for outcome in outcomes]
    headers = ("Sheet", "Problem", "Result", "Lower bound", "Gap", "Status")
    results = [
        wording.score_text(each.sheet, score) if isinstance(score := each.solution.objective, tuple) else None
        for each in outcomes
    ]
    columns: tuple[Sequence[object], ...] = (
        [each.sheet.name for each in outcomes],
        [each.sheet.kind for each in outcomes],
        results,
        [],
        [],
        list(map(wording.status_text, outcomes)),
    )
    end = page.table(
        top, [Column(header, values) for header, values in zip(headers, columns)], keep_widths=True
    )
    for column in (2, 3, 4):
        page.write(top, column, headers[column], **HEADER, align="right")
    line = {"bottom": 1, "bottom_color": LINE, "text_wrap": True}
    for row, (outcome, solution, text) in enumerate(zip(outcomes, solutions, results), top + 1):
        for column, value in ((2, solution.objective), (3, solution.bound)):
            number = plain(value) if isinstance(value, Value) else None
            look = number_format_of([number]) if abs(number or 0) < 1e9 else "General"
            if (
                abs(number or 0) < 1e5
                and outcome.sheet.unit
                and outcome.sheet.problem
                and outcome.sheet.problem.score_is_time
            ):
                look = with_unit_format(look, outcome.sheet.unit)
            page.write(
                row, column, text if column == 2 and text else number, **line, align="right", num_format=look
            )
        page.write(row, 4, None if text else wording.shown_gap(solution), **line, num_format="0.00%")
        tone = CAUTION if outcome.sheet.ignored and solution.schedule else TONES[solution.status]
        page.write(row, 5, wording.status_text(outcome), **line, **tone, align="left", indent=1)
    return end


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
    schedule = schedule if outcome.solution.objective is not None else None
    if problem and schedule:
        late = late_jobs(problem, schedule)
        has_dues = any(due is not None for _, due in problem.targets(schedule))
        if has_dues:
            page.write(row, 0, "Late jobs", font_color=SOFT)
            row = page.paragraph(
                row, 1, LAST, f"{len(late):,} of {len(set(problem.jobs)):,}" if late else "None"
            )
        row = _comparison(page, row, outcome, len(late) if has_dues else None)
        row = _machine_loads(page, _late_jobs(page, row, sheet, problem, late), sheet, problem, schedule)
    return row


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
    is_time = not isinstance(problem, TradeOff) and (
        problem.score_is_time or problem.goal in wording.SUMS_OF_TIME
    )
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


def _machine_loads(page: Page, row: int, sheet: Sheet, problem: Problem, schedule: Schedule) -> int:
    usage = problem.usage(schedule)
    if not usage:
        return row
    shares = {each: float(each.busy / (each.available or 1)) for each in usage}
    ranked = sorted(usage, key=lambda each: -shares[each])[: 5 * MOST_ROWS]
    noun = "machine" if len(problem.resource_names) == len(problem.machine_names) else "resource"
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
        Column("Share of time", [shares[each] for each in ranked], "0%"),
        Column("Note", ["Bottleneck" if shares[each] == shares[ranked[0]] else None for each in ranked]),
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
