"""The settings, labels and options that shape no plan, and which of them could change it."""

from collections.abc import Iterator
from dataclasses import replace

from xlsched.model.messages import Message, listing, quoted
from xlsched.model.outcome import Options
from xlsched.reader.account.plan import OR_IGNORE, Plan, Unused
from xlsched.reader.account.titles import unmet_titles
from xlsched.reader.findings import error, warning
from xlsched.reader.mapping import BookMap, ProblemMap
from xlsched.reader.tables.table import Entry
from xlsched.reader.values.text import is_blank, name_of
from xlsched.schema import KINDS, PROBLEM, SETTINGS, words

MOOT = {"Machines": "1", "Setup time": "0"}


def unused_settings(plan: Plan, mapping: BookMap) -> Iterator[Unused]:
    problem, pages = plan.mapping, {page.name: page for page in mapping.pages}
    sheets = dict.fromkeys([*(own.table.sheet for own in problem.tables), *mapping.settings_sheets])
    of_work = {own.table.sheet for own in (problem.work, *problem.joined) if own}
    for sheet in sheets:
        for preamble in pages[sheet].preambles:
            for label in preamble.unused:
                asked = label.doubt and replace(
                    label.doubt, about=(label.cell,), remedy=f"{label.doubt.remedy} {OR_IGNORE}"
                )
                yield Unused("setting", label.name, label.cell, asked)
            for name, entry in preamble.settings.items():
                if not _counts(name, entry, plan):
                    is_shared = sheet in mapping.settings_sheets and sheet not in of_work
                    is_served = is_shared and any(_is_known(name, each) for each in mapping.problems)
                    yield Unused(
                        "setting", name, entry.cell, None if is_served else _about_setting(plan, name, entry)
                    )
    assert problem.work
    yield from unmet_titles(plan.built.sheet, problem.work.table.preamble, problem.settings)


def _is_known(name: str, problem: ProblemMap) -> bool:
    return problem.kind is not None and any(each.name == name for each in (PROBLEM, *problem.kind.settings))


def _counts(name: str, entry: Entry, plan: Plan) -> bool:
    """A Time unit counts for the table below it. An option has taken the place of a setting on purpose."""
    if name == "Time unit" or name in plan.options.settings or name_of(entry.value).strip() == MOOT.get(name):
        return True
    own = plan.mapping.settings.get(name)
    return is_blank(entry.value) or (
        own is not None and own.value == entry.value and _is_known(name, plan.mapping)
    )


def _about_setting(plan: Plan, name: str, entry: Entry) -> Message | None:
    sheet, value = plan.built.sheet, name_of(entry.value).strip()
    if _is_known(name, plan.mapping):
        text, remedy = f"{name} is not used here.", "Move it to the sheet of the jobs."
    elif name in ("Rule", "Window") and not words.meaning("choices", value, SETTINGS[name].choices):
        if len(value.split()) > 2:
            # A remark, under a label that any book may have.
            return None
        text = f"{name} is {quoted(value)}, which is not one of its values."
        remedy = f"Choose {listing(SETTINGS[name].choices, 'or')}, or remove it."
        remedy += " For Moore's algorithm, set Objective to late jobs." * (name == "Rule")
    elif (name, sheet.kind) == ("Machines", "job shop"):
        # A textbook's job shop states its number of machines.
        if sheet.problem is None or value == str(len(sheet.problem.machine_names)):
            return None
        text = "Machines is not used, because the rows name theirs."
        remedy = "Remove it, and give each machine a Count on Resources."
    else:
        kinds = [kind.name for kind in KINDS.values() if any(each.name == name for each in kind.settings)]
        text = f"{name} is a setting of {listing(kinds)} sheets, and this is a {sheet.kind} sheet."
        remedy = (
            "Remove it, and give each job that date, in a column Due."
            if name == "Due date"
            else "Remove it, or change Problem."
        )
    return error(text, remedy, entry.cell)


def idle_options(mapping: BookMap, options: Options) -> Iterator[Message]:
    """An option may be meant for one sheet of several, so only the book can tell that it serves none."""
    problems = mapping.problems
    if any(problem.kind is None for problem in problems):
        return
    kinds = list(dict.fromkeys(problem.kind.name for problem in problems if problem.kind))
    known = {"Problem", *(setting.name for kind in kinds for setting in KINDS[kind].settings)}
    for name, value in options.settings.items():
        if name not in known and not is_blank(value):
            text = f"The option {name} is not used: a {listing(kinds, 'or')} sheet has no such setting."
            yield warning(text, "Leave it out, or choose another Problem.", problems[0].name)
    given = {column.given for table in mapping.tables for column in table.columns}
    for name, header in options.columns.items():
        if header and name not in given:
            text = f"--column names {quoted(header)} for {name}, but the book has no such header."
            yield warning(text, "Check its spelling.", problems[0].name)
