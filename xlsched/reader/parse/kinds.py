"""Which of the problems a sheet is, and the settings on it that belong to another."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial

from xlsched.model.messages import listing, quoted
from xlsched.reader.cells.grid import Grid
from xlsched.reader.cells.headers import Certainty, column_named
from xlsched.reader.cells.text import name_of
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Column, Entry
from xlsched.reader.findings import IN_COLUMNS, Unused, warning
from xlsched.reader.link.reading import ProblemReading
from xlsched.reader.link.refusals import no_jobs
from xlsched.reader.parse.settings import read_setting
from xlsched.reader.parse.values import Timing
from xlsched.schema import KINDS, PROBLEM, SETTINGS, kind_named, words
from xlsched.schema.batch import DATED
from xlsched.schema.fields import STEP_NEEDS, Kind
from xlsched.schema.table import Table

TELLING = ("Capacity", "Machine", "Route", "Release", "Objective", "Idle time", "Window cost", "Criteria")
"""These tell a sheet's kind before any other column or setting that only one kind has."""

SHARED_ELSEWHERE = ("Step", "Product", "Quantity", "Setup time", "Rate", *(each.name for each in STEP_NEEDS))
"""One kind has each of these columns, but any list of jobs may."""

OF_SHOP_OR_OVEN = ("Release", "Objective", "Hard deadline", "Machines")
"""These mean a job shop, unless the sheet has an oven's capacity."""

Signs = dict[str, str]
"""Each kind that something points to, with that thing as it completes "it has"."""


def kind_of(
    table: Table, reading: ProblemReading, jobs: Candidate, entries: Mapping[str, Entry], grid: Grid
) -> Kind | None:
    sheet = table.sheet
    if "Problem" in entries:
        return KINDS.get(str(read_setting(table, PROBLEM, entries, Timing(), grid)))
    # A sheet called Batches may as well list what a shop is to make.
    is_shop = "Routings" in reading.sides or jobs.has_any("Route", "Rate", "Time per unit")
    if (name := kind_named(sheet.name)) and not (is_shop and not jobs.filled("Time") and name == "batch"):
        sheet.understood("Problem", name, "assumed, because of the sheet's name")
        return KINDS[name]
    own = replace(reading, settings=_meant(reading.settings))
    signs = next(filter(None, _signs(own, jobs, _meant(entries))), {})
    if len(signs) > 1:
        clash = listing(f"{word} belongs to {kind}" for kind, word in signs.items())
        text = f"It is not clear which problem this is: {clash}."
        sheet.say(
            "error",
            text,
            f"Above the table, write Problem and beside it {listing(signs, 'or')}.",
            jobs.table.corner,
        )
        return None
    if not signs:
        _refuse_bare_list(table, jobs)
        return None
    ((name, word),) = signs.items()
    reason = f"it is laid out as {jobs.layout}" if jobs.layout else f"it has {word}"
    sheet.understood("Problem", name, f"assumed, because {reason}")
    sheet.say(
        "note", f"Assumed to be a {name} problem, because {reason}.", "Set Problem if you meant another."
    )
    return KINDS[name]


def _meant(settings: Mapping[str, Entry]) -> dict[str, Entry]:
    """Without a label such as Rule that has none of its choices beside it."""
    return {
        name: entry
        for name, entry in settings.items()
        if name not in ("Rule", "Window")
        or words.meaning("choices", name_of(entry.value), SETTINGS[name].choices)
    }


def _refuse_bare_list(table: Table, jobs: Candidate) -> None:
    if not jobs.size:
        table.sheet.messages.append(no_jobs(jobs.table))
        return
    text = "The jobs have times, but no Machine, Due or Size, so nothing says what makes one order better than another."
    remedy = f"Add one of these columns, or name yours {IN_COLUMNS}. Or, for one machine, set Objective to mean flow time."
    if spare := [column.mention for column in jobs.match.spare(jobs.others)]:
        remedy += f" Not understood: {listing(spare, most=20)}."
    table.sheet.say("error", text, remedy, jobs.table.corner)


def _signs(reading: ProblemReading, jobs: Candidate, given: Collection[str]) -> Iterator[Signs]:
    """From the strongest evidence to the weakest. A column's own name counts before one that was worked out."""
    filled = [name for name, column in jobs.columns.items() if not column.is_empty or not jobs.size]
    named = [name for name in filled if jobs.match.certainty[name] >= Certainty.NAME]
    if "Routings" in reading.sides and "Product" in filled and "Time" not in filled:
        yield {"job shop": "Product, and there are Routings"}
    is_oven = "Capacity" in given or (
        "Size" in filled and _has_ovens(reading) and not jobs.has_any("Machine", "Route")
    )
    pointed_to = partial(_pointed_to, is_oven=is_oven)
    yield from pointed_to(named, reading.settings)
    yield from pointed_to([], given)
    if "Size" in filled:
        yield {"batch": "Size"}
    yield from pointed_to(
        [], [name for name in reading.shared_settings if name in TELLING and name != "Capacity"]
    )
    yield from pointed_to(filled, [])
    if "Routings" in reading.sides:
        yield {"job shop": "Routings"}
    if "Rate" in filled:
        yield {"job shop": "Rate"}
    if "Setups" in reading.sides and "Family" in filled:
        yield {"job shop": "change-overs"}
    if _has_tasks(jobs):
        yield {"job shop": "jobs of several tasks"}
    if "Time" in filled and "Due" in filled:
        yield {"trade-off": "Time and Due"}


def _has_ovens(reading: ProblemReading) -> bool:
    return "Capacity" in reading.shared_settings or _lists_ovens(reading.sides)


def _lists_ovens(sides: Mapping[str, Candidate]) -> bool:
    return any(
        side.role == "Resources" and side.has_any("Oven capacity", "Capacity") for side in sides.values()
    )


def _pointed_to(columns: Collection[str], settings: Collection[str], *, is_oven: bool) -> Iterator[Signs]:
    owners = {name: _kinds_with_setting(name) for name in sorted(settings)}
    owners |= {name: kinds_with_column(name) for name in sorted(columns) if name not in SHARED_ELSEWHERE}
    owners |= {name: ["batch" if is_oven else "job shop"] for name in OF_SHOP_OR_OVEN if name in owners}
    single = {name: kinds[0] for name, kinds in owners.items() if len(kinds) == 1}
    yield {kind: name for name, kind in single.items() if name in TELLING}
    yield {kind: name for name, kind in single.items()}


def _has_tasks(jobs: Candidate) -> bool:
    """A name that repeats is a slip, unless a further column tells its rows apart."""
    names = jobs.filled("Job")
    tasks = [
        column
        for column in (*jobs.columns.values(), *jobs.others)
        if _names_tasks(column) and column is not names
    ]
    return bool(names and tasks and profile(names).repeats)


def _names_tasks(column: Column) -> bool:
    return bool(column.concepts & {"Step", "task"}) or column_named(column.header) == "Job"


def kinds_with_column(name: str) -> list[str]:
    return [kind.name for kind in KINDS.values() if any(column.name == name for column in kind.columns)]


def _kinds_with_setting(name: str) -> list[str]:
    return [kind.name for kind in KINDS.values() if any(setting.name == name for setting in kind.settings)]


def narrowed(
    kind: Kind, jobs: Candidate, entries: Mapping[str, Entry], sides: Mapping[str, Candidate]
) -> Kind:
    """The kind without the columns, settings and side sheets that have no say on this sheet."""
    if kind.name == "job shop" and (jobs.has_any("Machine", "Route") or "Routings" in sides):
        return replace(kind, own_settings=[each for each in kind.own_settings if each.name != "Machines"])
    if kind.name != "batch":
        return kind
    has_listed_ovens = "Capacity" not in entries and _lists_ovens(sides)
    releases, objective = jobs.filled("Release"), entries.get("Objective")
    has_limits = jobs.has_any("Hard deadline") or (releases and profile(releases).key_set != {"0"})
    has_objective = objective and words.meaning("choices", name_of(objective.value)) != "makespan"
    is_dated = has_limits or has_objective or (has_listed_ovens and jobs.has_any("Due"))
    return replace(
        kind,
        columns=[each for each in kind.columns if is_dated or each.name not in DATED],
        side_sheets=kind.side_sheets if has_listed_ovens else (),
    )


def without_idle_needs(kind: Kind, jobs: Candidate, sides: Mapping[str, Candidate]) -> Kind:
    """In a job shop, Size counts only beside an oven, and Attend beside an Operator."""
    has_people = any(each.filled("Operator") for each in (jobs, *sides.values()))
    idle = {"Size": kind.name == "job shop" and not _lists_ovens(sides), "Attend": not has_people}
    return replace(kind, columns=[each for each in kind.columns if not idle.get(each.name)])


def foreign_settings(table: Table, kind: Kind, settings: Mapping[str, Entry]) -> Iterator[Unused]:
    """Those that belong to another kind. One that limits the plan is an error."""
    own = {setting.name for setting in (PROBLEM, *kind.settings)}
    moot = {"Machines": "1", "Setup time": "0"}
    for name, entry in settings.items():
        if name in own or name_of(entry.value).strip().lower() == moot.get(name):
            continue
        text = f"{name} is a setting of {listing(_kinds_with_setting(name))} sheets, and this is a {kind.name} sheet."
        remedy = (
            "Give each job that date, in a column Due."
            if name == "Due date"
            else "Remove it, or change Problem."
        )
        if name == "Rule" and name not in _meant(settings):
            text = (
                f"Rule is {quoted(name_of(entry.value))}, which is not one of its values, so it is not used."
            )
            remedy = f"Choose {listing(SETTINGS[name].choices, 'or')}. For Moore's algorithm, set Objective to late jobs."
            yield Unused("setting", name, warning(text, remedy, entry.cell))
        elif (name, kind.name) == ("Machines", "job shop"):
            text, remedy = (
                "Machines is not used, because the rows name theirs.",
                "Give each a Count on Resources.",
            )
            yield Unused(
                "setting",
                name,
                None if _repeats_the_table(table, entry) else warning(text, remedy, entry.cell),
            )
        elif SETTINGS[name].limits:
            table.sheet.say("error", text, remedy, entry.cell)
        else:
            yield Unused("setting", name, warning(f"{text} It is not used.", remedy, entry.cell))


def _repeats_the_table(table: Table, entry: Entry) -> bool:
    """A textbook's job shop states its number of machines."""
    problem = table.sheet.problem
    return problem is not None and name_of(entry.value).strip() == str(len(problem.machine_names))


def unused_shared_settings(
    kind: Kind, shared: Mapping[str, Entry], entries: Mapping[str, Entry]
) -> Iterator[Unused]:
    """Those that this kind lacks, or that the problem's own beat. They may be meant for another problem of the book."""
    for name, entry in shared.items():
        if entries.get(name) is entry:
            continue
        is_limit = name not in entries and SETTINGS[name].limits and name_of(entry.value) not in ("0", "1")
        text = f"{name} is not used on a {kind.name} sheet."
        yield Unused(
            "setting",
            name,
            warning(text, "Put it above the jobs that it is for.", entry.cell) if is_limit else None,
        )
