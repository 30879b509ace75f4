"""Which rows count for today's plan."""

from collections.abc import Mapping
from datetime import datetime

from xlsched.model.messages import quoted
from xlsched.reader.build.columns import parser_for
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.names import is_among, names_in_use
from xlsched.reader.build.parser import Timing, complaint
from xlsched.reader.findings import error, question
from xlsched.reader.values import dates
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.text import is_gap, machines_in, name_of
from xlsched.schema import words
from xlsched.schema.fields import Field, Kind
from xlsched.schema.job_shop.agenda import state_of, status_question, unknown_states


def open_work(jobs: Frame) -> Frame:
    """For a kind that knows no progress: without the jobs that are done, on hold or cancelled."""
    status = jobs.filled("Status")
    if status is None:
        return jobs
    written = [name_of(value) for value in status.values]
    if not status.is_said and (unknown := unknown_states(written)):
        jobs = jobs.saying(
            question(*status_question(unknown), status, place=status.cell(written.index(unknown[0])))
        )
    for state in ("done", "on hold", "cancelled"):
        states = map(state_of, map(name_of, jobs.columns["Status"].values))
        jobs = jobs.at_rows([row for row, own in enumerate(states) if own != state], state)
    return jobs


def open_receipts(receipts: Frame) -> Frame:
    """Those that are still to come, each with the best date that it has."""
    if receipts.has_any("Status"):
        states = [
            words.meaning("receipt_states", name_of(own)) or own for own in receipts.values_of("Status")
        ]
        receipts = receipts.with_values("Status", states)
    if receipts.has_any("Requested date"):
        pairs = zip(receipts.values_of("Date"), receipts.values_of("Requested date"))
        days = [requested if is_gap(day) else day for day, requested in pairs]
        receipts = receipts.with_values(
            "Date", days, receipts.columns.get("Date") or receipts.columns["Requested date"]
        )
    return open_work(receipts)


def valid_at(routings: Frame, start: datetime) -> Frame:
    """Without the rows whose dates of validity do not hold then."""
    for name in filter(routings.filled, ("Valid from", "Valid to")):
        column, kept = routings.columns[name], []
        parser = parser_for(Field(name, "date", ""), column, Timing(), routings.table.grid)
        for row, value in enumerate(column.values):
            try:
                day = None if is_gap(value) or dates.is_no_date(value) else parser(value)
            except UnreadableError as mistake:
                routings = routings.saying(
                    error(complaint(name, value, mistake), mistake.remedy, column.cell(row))
                )
                day = None
            if day is None or (day <= start if name == "Valid from" else start.date() <= day.date()):
                kept.append(row)
        routings = routings.at_rows(kept)
    return routings


def for_resources_in_use(downtime: Frame, jobs: Frame, sides: Mapping[str, Frame], kind: Kind) -> Frame:
    """The dates of others must not give the sheet a Start. A near miss of a name in use is an error."""
    if not downtime.size:
        return downtime
    names, machines = names_in_use(jobs, sides) or {"machine"}, downtime.columns["Machine"]
    names |= {"oven"} if kind.name == "batch" else set()
    rows = []
    for row, value in enumerate(machines.values):
        listed = [] if is_gap(value) else machines_in(value)
        if not listed or any(is_among(name, names) for name in listed):
            rows.append(row)
        for name in (name for name in listed if not is_among(name, names)):
            if close := words.slip_for(name, names):
                text = f"No job uses {quoted(name)}, but one uses {quoted(close)}."
                remedy = "Correct its spelling. If it is another, list both on a sheet Resources."
                downtime = downtime.saying(error(text, remedy, machines.cell(row)))
    return downtime.at_rows(rows)
