"""One row for each order: when it is due, when it ends, and why."""

from collections.abc import Sequence

from xlsxwriter.utility import xl_col_to_name

from xlsched.model.answers.orders import Order
from xlsched.model.answers.waiting import Cause
from xlsched.model.outcome import Sheet
from xlsched.writer.answers import why
from xlsched.writer.formats import Column
from xlsched.writer.page import Page
from xlsched.writer.style import BAD
from xlsched.writer.text import left_to_right
from xlsched.writer.wording import due_column


def write_orders(page: Page, sheet: Sheet, orders: Sequence[Order]) -> None:
    """The parts stand to the right of what is printed, since Why has them in words."""
    orders = sorted(orders, key=why.by_urgency)
    has_dues = any(order.target for order in orders)
    dues = [order.target and why.due_of(sheet, order.target) for order in orders]
    printed = [
        Column("Job", [order.job for order in orders]),
        *([due_column("Due", dues, "ddd yyyy-mm-dd")] if has_dues else []),
        Column("Planned end", [why.moment(sheet, order.end) for order in orders]),
        *(_lateness(sheet, orders) if has_dues else []),
        Column("Why", [left_to_right(why.why(sheet, order)) for order in orders], width=80),
    ]
    page.listing([*printed, *_parts(sheet, orders)], printed=len(printed))
    if has_dues:
        status = xl_col_to_name([column.header for column in printed].index("Status"))
        rule = {"type": "formula", "criteria": f'=RIGHT(${status}2,4)="late"'}
        mark = page.document.book.add_format({**BAD, "bold": True})
        page.sheet.conditional_format(1, 0, len(orders), len(printed) - 2, {**rule, "format": mark})


def _lateness(sheet: Sheet, orders: Sequence[Order]) -> list[Column]:
    """Negative if early. Days are those of the calendar, with nights and weekends."""
    measure = why.days if sheet.clock else why.amount
    delays = [order.target and measure(sheet, order.target.elapsed_late_by) for order in orders]
    return [
        Column("Days late", delays, "+#,##0.00;-#,##0.00;0")
        if sheet.clock
        else Column("Late by", delays, unit=sheet.unit),
        Column("Status", [why.verdict(sheet, order) for order in orders]),
    ]


def _parts(sheet: Sheet, orders: Sequence[Order]) -> list[Column]:
    lengths = {why.NAMES[cause]: [order.parts[cause] for order in orders] for cause in Cause}
    lengths = {name: own for name, own in lengths.items() if any(own)}
    lengths["From Start to its end"] = [sum(order.parts.values()) for order in orders]
    look, unit = ("#,##0.0", "hours") if sheet.clock else (None, sheet.unit)
    columns = [
        Column(name, [why.amount(sheet, each) for each in own], look, unit=unit)
        for name, own in lengths.items()
    ]
    longest = [why.queue_text(order.queues[0]) if order.queues else None for order in orders]
    return [*columns, *([Column("Waits longest for", longest)] if any(longest) else [])]
