"""The sheets of a plan that was made again: changes, progress, quotes and scenarios."""

import math
from collections.abc import Sequence

from xlsched.model.messages import counted, listing
from xlsched.model.numbers import Exact, Value, apart, plain, show
from xlsched.model.outcome import Outcome, Sheet
from xlsched.model.replanning.previous import PROGRESS_HEADERS
from xlsched.model.replanning.review import Changes, OrderMove, Quote, Variant
from xlsched.writer import wording
from xlsched.writer.formats import Column
from xlsched.writer.page import Document, Page
from xlsched.writer.style import ACCENT, BAD, GOOD, HEADING, SOFT, chart_font

MOST_NAMED = 5
CHART_ROWS = 15
NOTE_WIDTH = 36
"""Any wider, and the changes need a second page across."""


def write_review(document: Document, outcome: Outcome) -> dict[str, Page]:
    review, pages = outcome.review, {}
    for link, suffix, is_wanted, write in (
        ("Changes", "changes", review.changes, _write_changes),
        ("Quotes", "quotes", review.quotes, _write_quotes),
        ("What if", "what if", review.variants, _write_variants),
        ("Progress", "progress", review.progress, _write_progress),
    ):
        if is_wanted:
            pages[link] = document.page(outcome.sheet.name, suffix)
            write(pages[link], outcome)
    return pages


def summary_lines(outcome: Outcome) -> list[tuple[str, str]]:
    review, sheet, lines = outcome.review, outcome.sheet, []
    if review.scenario:
        lines.append(("Scenario", f"This is the plan for {review.scenario}, not for the base."))
    if review.changes:
        lines.append(
            ("Previous plan" if review.changes.tolerance else "Repaired from", _changes_text(review.changes))
        )
    if review.changes and (cost := _stability_text(outcome, review.changes)):
        if frozen := review.changes.frozen:
            cost += f" That is with {counted(frozen, 'frozen step')}; without Frozen for, a plan may be better still."
        lines.append(("What stability cost", cost))
    if review.changes and (offer := _calmer_text(outcome, review.changes)):
        lines.append(("Fewer changes", offer))
    quotes = review.quotes[: 2 * MOST_NAMED]
    return [*lines, *((f"Quote for {quote.job}", _quote_text(sheet, quote)) for quote in quotes)]


def _quote_text(sheet: Sheet, quote: Quote) -> str:
    end, first = (
        wording.in_words(_cell(sheet.moment_of(time, ending=True))) for time in (quote.end, quote.first_end)
    )
    text = f"It can be promised for {end}. If it went first, it would end at {first}."
    becomes_late = any(move.is_late and not move.was_late for move in quote.delayed)
    if quote.first_end < quote.end and quote.delayed and not becomes_late:
        text += " No order would become late by that, so a higher Tolerance may give an earlier date."
    return text


def _changes_text(changes: Changes) -> str:
    return (
        f"{changes.file}. Of the {counted(changes.compared, 'step')} in both plans, "
        f"{changes.changed:,} changed machine or turn."
    )


def _stability_text(outcome: Outcome, changes: Changes) -> str | None:
    sheet, ours, best, tolerance = outcome.sheet, outcome.solution.objective, changes.best, changes.tolerance
    if best is None or tolerance is None or not isinstance(ours, Value):
        return None
    if ours <= best:
        return "Nothing: no better plan was found."
    allowed = (
        f"{show(100 * tolerance.size)} %" if tolerance.is_share else wording.score_text(sheet, tolerance.size)
    )
    share = f" ({wording.percent(float((ours - best) / apart(best)))})" if best else ""
    return (
        f"{wording.score_text(sheet, ours - best)}{share}. The best plan found has {wording.score_text(sheet, best)}, "
        f"and the Tolerance is {allowed}."
    )


def _calmer_text(outcome: Outcome, changes: Changes) -> str | None:
    calmer, best = changes.calmer, changes.best
    if calmer is None or best is None or calmer.changed >= changes.changed:
        return None
    return (
        f"A plan that changes {counted(calmer.changed, 'step')} has {wording.score_text(outcome.sheet, calmer.objective)}. "
        f"For one like it, set Tolerance to {math.ceil(calmer.objective - best)}."
    )


def _cell(value: object) -> wording.Shown:
    return plain(value) if isinstance(value, Exact) else value  # type: ignore[return-value]


def _cells(values: Sequence[object]) -> list[wording.Shown]:
    return list(map(_cell, values))


def _verdict(move: OrderMove) -> str:
    if move.was_late == move.is_late:
        return "still late" if move.is_late else "on time"
    return "becomes late" if move.is_late else "becomes on time"


def _order_columns(unit: str | None, moves: Sequence[OrderMove], before: str, after: str) -> list[Column]:
    return [
        Column("Job", [move.job for move in moves]),
        Column(before, _cells([move.old_end for move in moves])),
        Column(after, _cells([move.end for move in moves])),
        Column("Later by", _cells([move.shift for move in moves]), unit=unit),
        Column("Against its Due", list(map(_verdict, moves))),
    ]


def _section(page: Page, row: int, heading: str, columns: Sequence[Column], if_empty: str = "None.") -> int:
    """Returns the row for the next one."""
    page.write(row, 0, heading, **HEADING)
    if not columns[0].values:
        page.write(row + 1, 0, if_empty, font_color=SOFT)
        return row + 3
    end = page.table(row + 1, columns)
    for text, tone in (("becomes late", BAD), ("becomes on time", GOOD)):
        rule = {
            "type": "cell",
            "criteria": "==",
            "value": f'"{text}"',
            "format": page.document.book.add_format(tone),
        }
        page.sheet.conditional_format(row + 2, 1, end - 1, len(columns) - 1, rule)
    return end + 1


def _write_changes(page: Page, outcome: Outcome) -> None:
    changes = outcome.review.changes
    assert changes
    page.title(f"{outcome.sheet.name}: what has changed")
    page.set_widths([14] * 7)
    row = _section(
        page,
        3,
        "Orders whose end has moved",
        _order_columns(wording.unit_of_cells(outcome.sheet), changes.orders, "Ended", "Ends now"),
    )
    steps = changes.steps
    columns = [
        Column("Job", [step.job for step in steps]),
        Column("Started", _cells([step.old_start for step in steps])),
        Column("Starts now", _cells([step.start for step in steps])),
        Column("Step", _cells([step.step for step in steps])),
        Column("Change", [step.what for step in steps]),
        Column("Was on", [step.old_machine for step in steps]),
        Column("Now on", [step.machine for step in steps]),
        Column("Note", [step.note for step in steps], width=NOTE_WIDTH),
    ]
    _section(page, row, "Steps", columns, "None has changed, or even moved.")
    text = f"Against {_changes_text(changes)} A step that slides in time, or gets other people, is listed but not counted."
    page.paragraph(1, 0, 6, text, font_color=SOFT)


def _write_progress(page: Page, outcome: Outcome) -> None:
    """The next run reads it back."""
    unit = wording.unit_of_cells(outcome.sheet, is_work=True)
    columns = zip(PROGRESS_HEADERS, zip(*outcome.review.progress))
    page.listing(
        [
            Column(header, _cells(values), unit=unit if header.endswith(("left", "time")) else None)
            for header, values in columns
            if header != "Missing since" or any(values)
        ]
    )


def _write_quotes(page: Page, outcome: Outcome) -> None:
    sheet, quotes = outcome.sheet, outcome.review.quotes
    page.title(f"{sheet.name}: dates to promise")
    page.set_widths([14] * 6)
    columns = [
        Column("Job", [quote.job for quote in quotes]),
        Column("Can be promised for", _cells([sheet.moment_of(quote.end, ending=True) for quote in quotes])),
        Column(
            "If it went first", _cells([sheet.moment_of(quote.first_end, ending=True) for quote in quotes])
        ),
        Column("Orders then later", [len(quote.delayed) for quote in quotes]),
        Column(
            "Of these newly late",
            [sum(each.is_late > each.was_late for each in quote.delayed) for quote in quotes],
        ),
    ]
    row = page.table(3, columns) + 1
    for quote in quotes:
        delayed = _order_columns(wording.unit_of_cells(sheet), quote.delayed, "Ends without it", "Would end")
        row = _section(page, row, f"If {quote.job} went first", delayed, "No order would be later.")
    text = (
        "Each date is the earliest found at which no order that was on time becomes late, the others' cost rises "
        "by no more than the Tolerance, and the promises above it hold. The plan keeps these dates. Once one is "
        "promised, enter it as the order's Due."
    )
    page.paragraph(1, 0, 5, text, font_color=SOFT)


def _name(variant: Variant) -> str:
    return variant.name or "Base"


def _jobs(moves: Sequence[OrderMove], sign: int) -> str | None:
    return listing((move.job for move in moves if sign * move.shift > 0), most=MOST_NAMED) or None


def _variant_columns(variants: Sequence[Variant], goal: str) -> list[Column]:
    base = variants[0].objective
    differences = [
        None if base is None or each.objective is None else each.objective - base for each in variants[1:]
    ]
    columns = [
        Column("Scenario", list(map(_name, variants))),
        Column(goal, _cells([each.objective for each in variants])),
        Column("Against the base", _cells([None, *differences])),
        Column("Late orders", [each.late_jobs for each in variants]),
        Column("Last end", _cells([each.last_end for each in variants])),
        Column("Status", ["impossible" if each.status == "infeasible" else each.status for each in variants]),
        Column("Orders that gain", [_jobs(each.orders, -1) for each in variants], width=30),
        Column("Orders that lose", [_jobs(each.orders, 1) for each in variants], width=30),
    ]
    for job in dict.fromkeys(job for each in variants for job in each.promises):
        columns.append(Column(f"Quote for {job}", _cells([each.promises.get(job) for each in variants])))
    return columns


def _write_variants(page: Page, outcome: Outcome) -> None:
    sheet, variants = outcome.sheet, outcome.review.variants
    base, goal = variants[0].objective, sheet.problem.goal.capitalize() if sheet.problem else "Objective"
    page.title(f"{sheet.name}: what if")
    columns = _variant_columns(variants, goal)
    if any(each.left_out for each in variants):
        lacking = [listing(each.left_out, most=MOST_NAMED) or None for each in variants]
        columns.insert(2, Column("Left out, for lack of materials", lacking))
    row = page.table(3, columns)
    _chart(page, row + 1, goal, len(variants))
    row += CHART_ROWS + 2
    for each in variants[1:]:
        if each.objective is not None and base is not None:
            moves = _order_columns(
                "hours elapsed" if sheet.clock else sheet.unit, each.orders, "Ends in the base", "Ends then"
            )
            row = _section(page, row, _name(each), moves, "No order ends at another time.")
    text = "Each scenario was searched from the base plan, and the base from each scenario's."
    if sheet.unit and sheet.problem and wording.is_scored_in_time(sheet.problem):
        text += f" {goal} is in {wording.which_time(sheet)}{sheet.unit}."
    text += " To see one's full plan, set Scenario."
    if any(each.promises for each in variants):
        text += " The figures leave out the orders that ask for a quote."
    page.paragraph(1, 0, 7, text, font_color=SOFT)


def _chart(page: Page, row: int, goal: str, count: int) -> None:
    chart = page.document.book.add_chart({"type": "bar"})
    chart.add_series(
        {
            "categories": [page.name, 4, 0, 3 + count, 0],
            "values": [page.name, 4, 1, 3 + count, 1],
            "fill": {"color": ACCENT},
            "points": [{"fill": {"color": SOFT}}],
            "data_labels": {"value": True, "font": chart_font()},
            "gap": 60,
        }
    )
    chart.set_title({"name": f"{goal}: less is better", "name_font": chart_font(size=11)})
    chart.set_y_axis({"reverse": True, "label_position": "low", "num_font": chart_font()})
    chart.set_x_axis({"visible": False, "major_gridlines": {"visible": False}})
    chart.set_legend({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    page.insert_chart(row, chart, 640, CHART_ROWS, f"{goal} of the base and of each scenario")
