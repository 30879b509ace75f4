"""Speaks up about what a sheet holds but the plan does not use, where the user may expect it to count."""

import re
from collections.abc import Mapping

from xlsched.model.messages import Level, counted, listing, quoted
from xlsched.model.outcome import Sheet
from xlsched.reader import headers
from xlsched.reader.frame import Entry, Frame, Strip
from xlsched.reader.grid import is_gap
from xlsched.reader.values import has_date, looks_numeric, name_of, rough_number
from xlsched.schema import COLUMNS, KINDS, words
from xlsched.schema.fields import Kind


def about_columns(
    sheet: Sheet, kind: Kind, frame: Frame, strips: Mapping[str, Strip], chosen: Mapping[str, str]
) -> None:
    own, names = [column.name for column in kind.columns], {strip: name for name, strip in strips.items()}
    missing = [name for name in own if name not in chosen and (name not in strips or strips[name].is_empty)]
    for wanted, header in chosen.items():
        if (
            header
            and wanted in own
            and not any(headers.is_among(strip.header, {wanted: header}) for strip in frame.strips)
        ):
            sheet.say(
                "warning", f"--column names {quoted(header)} for {wanted}, but this sheet has no such header."
            )
    for strip in [strip for strip in frame.strips if not strip.is_empty]:
        name = names.get(strip)
        if name is None:
            _about_unknown(sheet, strip, missing, strips)
        elif name not in (*own, "Product", "Step"):
            _about_foreign(sheet, kind, name, strip)
        elif name == "Weight" and words.meaning("masses", headers.split(strip.header).label):
            text = f"{quoted(strip.header)} was read as the job's importance, not as a mass."
            sheet.say("warning", text, "If it is a mass, give the column another name.", strip.head)
        elif name in own and headers.split(strip.header).key == "deadline":
            text = "Deadline was read as Due: a job may end after it, at a cost."
            where = "" if kind.name == "job shop" else " on a job shop sheet"
            remedy = f"If it must never be missed, head it Hard deadline{where}."
            if name != "Due":
                text, remedy = "Deadline was read as Hard deadline, because the sheet also has a Due.", ""
            sheet.say("note", text, remedy, strip.head)
    if "Machine" in own and "Machine" in strips and not strips["Machine"].is_empty:
        _about_jobs(sheet, frame, strips, chosen)


def _about_foreign(sheet: Sheet, kind: Kind, name: str, strip: Strip) -> None:
    able = listing(
        (each.name for each in KINDS.values() if any(column.name == name for column in each.columns)), "or"
    )
    values = {name_of(value).strip() for value in strip.values if not is_gap(value)}
    if not values or (
        len(values) == 1 and (name == "Machine" or (name == "Release" and rough_number(min(values)) == 0))
    ):
        return
    if COLUMNS[name].limits:
        text = f"{quoted(strip.header)} limits the plan, but a {kind.name} sheet cannot honour it."
        sheet.say(
            "error", text, f"Set Problem to {able}, which can; or clear or rename the column.", strip.head
        )
    else:
        level: Level = "note" if name in ("Size", "Family", "Weight") else "warning"
        text = f"{quoted(strip.header)} is copied to the plan but not used on a {kind.name} sheet."
        sheet.say(level, text, f"A {able} sheet uses it.", strip.head)


def _about_unknown(sheet: Sheet, strip: Strip, missing: list[str], strips: Mapping[str, Strip]) -> None:
    key, text = (
        headers.split(strip.header).key,
        f"{quoted(strip.header or strip.place)} is copied to the plan but was not used.",
    )
    word = words.lookup("unused").get(key)
    guess = words.lookup("hints").get(key) or words.nearest(
        re.sub(r"\(.*", "", strip.header), missing if len(key) > 3 else ()
    )
    if guess not in missing and "Due" in missing and has_date(strip.values[:50]):
        guess = "Due"
    if guess == "Step" and not (
        all(map(looks_numeric, strip.values[:20])) and "Job" in strips and _repeats(strips["Job"])
    ):
        guess = None
    taken = headers.column_named(strip.header)
    if taken in strips and taken in COLUMNS and taken not in ("Job", "Product", "Machine"):
        remedy = (
            f"{taken} is read from {quoted(strips[taken].header)}. If that is wrong, rename one of the two."
        )
        if not sheet.has_errors:
            sheet.say("warning", text, remedy, strip.head)
    elif taken == "Job" and "Job" in strips and _counts_within(strips["Job"], strip):
        text = f"The jobs are named by {quoted(strips['Job'].header)}, which counts up within each {quoted(strip.header)}."
        sheet.say(
            "warning", text, "If it gives the order of a job's operations, head it Step.", strips["Job"].head
        )
    elif word == "Status" and (
        done := [row for row, each in enumerate(strip.values) if words.meaning("done", each)]
    ):
        text = f"The plan includes {counted(len(done), 'row')} marked {quoted(strip.values[done[0]])}."
        sheet.say("warning", text, "Delete the rows of finished work.", strip.cell(done[0]))
    elif word == "Priority":
        remedy = (
            "To use it, enter it as Weight, where more means more important." if "Weight" in missing else ""
        )
        sheet.say(
            "note",
            f"{quoted(strip.header)} was not used: it could count up or down. It is copied to the plan.",
            remedy,
            strip.head,
        )
    elif word == "Setup":
        sheet.say(
            "warning", text, "Add it to the Time, or see Setups and Setup time in the reference.", strip.head
        )
    elif word == "Oven" and "Size" in strips:
        sheet.say(
            "warning",
            text,
            "xlsched chooses each batch's oven. Give ovens that differ a sheet each.",
            strip.head,
        )
    elif guess == "Family" and guess in missing:
        if "Size" in strips and len(set(map(str, strip.values))) > 1:
            sheet.say(
                "warning",
                text,
                "If jobs that differ in it must not share a batch, head it Family.",
                strip.head,
            )
    elif guess in missing:
        sheet.say("warning", text, f"If you meant {guess}, head it so.", strip.head)


def _repeats(strip: Strip) -> bool:
    return len(set(map(str, strip.values))) < len(strip.values)


def _counts_within(numbers: Strip, names: Strip) -> bool:
    """Whether the rows of each name, of which some have several, are numbered 1, 2, 3."""
    groups: dict[str, list[float]] = {}
    for name, number in zip(names.values, numbers.values):
        groups.setdefault(str(name), []).append(rough_number(number) or 0)
    return 1 < len(groups) < len(names.values) and all(
        sorted(own) == list(range(1, len(own) + 1)) for own in groups.values()
    )


def _about_jobs(sheet: Sheet, frame: Frame, strips: Mapping[str, Strip], chosen: Mapping[str, str]) -> None:
    """With the wrong column as Job, a job's operations would not wait for each other."""
    jobs = strips.get("Job")
    if "Job" in chosen or (
        jobs and words.key(jobs.header) not in ("id", "task", "taskid", "taskname", "activity", "name")
    ):
        return
    for strip in frame.strips:
        is_owner = words.key(strip.header) == "project" or (jobs and strip is strips.get("Product"))
        if is_owner and _repeats(strip):
            named = f"named by {quoted(jobs.header)}" if jobs else "the single rows"
            text = f"The jobs are {named}, so rows with the same {quoted(strip.header)} do not wait for each other."
            sheet.say("warning", text, f'If they should, use --column "Job={strip.header}".', strip.head)


def about_settings(
    sheet: Sheet, kind: Kind, strips: Mapping[str, Strip], entries: Mapping[str, Entry]
) -> None:
    if kind.name == "batch" and "Size" in strips and "Capacity" in entries:
        labels = [headers.split(text).label for text in (strips["Size"].header, entries["Capacity"].label)]
        if all(labels) and len(set(map(words.key, labels)) - {"s", "sj", "b"}) > 1:
            text = f"Size is in {labels[0]}, but Capacity in {labels[1]}."
            sheet.say("error", text, "Give both in one unit.", entries["Capacity"].cell)
    asked = name_of(entries["Objective"].value) if "Objective" in entries else ""
    weights = {name_of(value) for value in strips["Weight"].values} if "Weight" in strips else set()
    if kind.name == "job shop" and words.key(asked) == "totaltardiness" and weights - {"", "1"}:
        text = "The total tardiness counts each job's delay times its Weight."
        sheet.say(
            "warning",
            text,
            "For the plain total, clear or rename the Weight column.",
            entries["Objective"].cell,
        )
