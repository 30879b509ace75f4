"""The result workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlsched.model.batch import Batch
from xlsched.model.job_shop import JobShop
from xlsched.model.outcome import Book, Options, Outcome
from xlsched.model.trade_off import TradeOff
from xlsched.writer.answers.load import write_load
from xlsched.writer.answers.orders import write_orders
from xlsched.writer.batches import write_batches
from xlsched.writer.bounds import write_bounds
from xlsched.writer.columns import write_columns
from xlsched.writer.dispatch import write_machine_lists, write_people_lists
from xlsched.writer.formats import Column
from xlsched.writer.gantt import write_gantt
from xlsched.writer.gantt.wall import write_wall_chart
from xlsched.writer.materials import write_materials
from xlsched.writer.page import Document, Page
from xlsched.writer.pareto import write_pareto
from xlsched.writer.plan import plan_columns, write_plan
from xlsched.writer.record import REMEMBERED, memory_of, store_record
from xlsched.writer.replanning import write_review
from xlsched.writer.rules import has_rule_table, write_rules
from xlsched.writer.style import BAD, CAUTION
from xlsched.writer.summary import write_summary

LONGEST_DISPATCH_LIST = 10_000


def result_workbook(book: Book, outcomes: Sequence[Outcome], options: Options) -> bytes:
    document = Document(f"Schedule for {book.name}")
    summary = document.page("Summary", landscape=False)
    links, memories = [], {}
    for outcome in outcomes:
        sheet, schedule = outcome.steps
        columns = plan_columns(sheet, schedule) if schedule else []
        links.append(_write_outcome(document, outcome, columns))
        if outcome.sheet.agenda and not REMEMBERED.isdisjoint(links[-1]):
            memories[outcome.sheet.name] = memory_of(outcome, columns, links[-1])
    if outcomes:
        _write_readings(document.page("Understood"), outcomes)
    if book.columns:
        write_columns(document.page("Columns"), book.columns)
    messages = [*(message for outcome in outcomes for message in outcome.messages), *book.messages]
    if messages:
        page = document.page("Messages")
        rows = [(each.level, each.sheet, each.cell, each.text, each.remedy or None) for each in messages]
        page.listing(
            [
                Column(*column)
                for column in zip(("Level", "Sheet", "Cell", "What is wrong", "What to do"), zip(*rows))
            ]
        )
        for level, tone in (("error", BAD), ("warning", CAUTION)):
            rule = {
                "type": "cell",
                "criteria": "==",
                "value": f'"{level}"',
                "format": document.book.add_format(tone),
            }
            page.sheet.conditional_format(1, 0, len(rows), 0, rule)
    store_record(document, book, options, outcomes, links, memories)
    for outcome, own in zip(outcomes, links):
        own |= {"What was read": "Understood"} | ({"Messages": "Messages"} if outcome.messages else {})
    write_summary(summary, book, outcomes, links)
    return document.finished()


def _write_outcome(document: Document, outcome: Outcome, columns: list[Column]) -> dict[str, str]:
    sheet, schedule = outcome.steps
    problem = sheet.problem
    document.shows_seconds = sheet.has_seconds and schedule is not None
    if problem is None or schedule is None:
        return _names(_without_steps(document, outcome))
    pages = {"The plan": document.page(sheet.name, "plan"), "Gantt chart": document.page(sheet.name, "Gantt")}
    write_plan(pages["The plan"], columns, outcome.clashes)
    labels_all = write_gantt(pages["Gantt chart"], sheet, schedule, outcome.clashes.keys())

    def page(link: str, suffix: str, *, landscape: bool = True) -> Page:
        pages[link] = document.page(sheet.name, suffix, landscape=landscape)
        return pages[link]

    # Nobody should work from a plan that clashes.
    is_usable = outcome.solution.status != "infeasible"
    is_listed = is_usable and len(schedule.operations) <= LONGEST_DISPATCH_LIST
    if answers := outcome.answers:
        if is_listed and not labels_all:
            write_wall_chart(page("Wall chart", "wall chart"), sheet, schedule)
        write_orders(page("Orders, and why", "orders"), outcome.sheet, answers.orders)
        write_load(page("Load", "load"), sheet, answers)
    pages |= write_materials(document, outcome)
    pages |= write_review(document, outcome)
    if is_usable and isinstance(problem, Batch):
        write_bounds(page("Bounds, loads", "bounds", landscape=bool(sheet.clock)), outcome, problem)
    if isinstance(problem, TradeOff) and outcome.solution.front:
        write_pareto(page("Trade-offs", "Pareto"), outcome, problem)
    if has_rule_table(outcome):
        write_rules(page("Familiar rules", "rules"), outcome)
    if is_listed and isinstance(problem, JobShop):
        columns = [column for column in columns if not column.is_money]
        write_machine_lists(page("Dispatch list", "dispatch"), sheet, problem, schedule, columns)
        if schedule.operators:
            write_people_lists(page("People", "people"), sheet, problem, schedule, columns)
    if is_listed and isinstance(problem, Batch | JobShop) and any(schedule.batches or ()):
        write_batches(page("Oven loads", "batches"), sheet, problem, schedule)
    return _names(pages)


def _without_steps(document: Document, outcome: Outcome) -> dict[str, Page]:
    """There may be no plan; or all work may be done, or all demands be served without any."""
    pages = {}
    if outcome.answers:
        pages["Orders, and why"] = document.page(outcome.sheet.name, "orders")
        write_orders(pages["Orders, and why"], outcome.sheet, outcome.answers.orders)
    is_known = outcome.solution.objective is not None
    reviewed = outcome if is_known else replace(outcome, review=replace(outcome.review, progress=()))
    return pages | write_materials(document, outcome) | write_review(document, reviewed)


def _names(pages: Mapping[str, Page]) -> dict[str, str]:
    return {text: page.name for text, page in pages.items()}


def _write_readings(page: Page, outcomes: Sequence[Outcome]) -> None:
    rows = [(outcome.sheet.name, *reading) for outcome in outcomes for reading in outcome.sheet.readings]
    headers = ("Sheet", "What", "Understood as", "From")
    page.listing(
        [Column(header, [row[index] or None for row in rows]) for index, header in enumerate(headers)]
    )
    guess = {
        "type": "text",
        "criteria": "begins with",
        "value": "assumed",
        "format": page.document.book.add_format(CAUTION),
    }
    page.sheet.conditional_format(1, 3, max(1, len(rows)), 3, guess)
