"""Which of the problems a sheet is."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from xlsched.model.messages import Message, listing
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.parser import Timing, complaint
from xlsched.reader.build.settings import parsed
from xlsched.reader.findings import IN_COLUMNS, error, note, question
from xlsched.reader.propose.evidence import WORK_ROLES, Candidate
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.propose.settings import Gathered
from xlsched.reader.tables.naming import TIMES
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Entry
from xlsched.reader.values.headers import Certainty, column_named
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.text import name_of
from xlsched.schema import KINDS, PROBLEM, SETTINGS, kind_named, words
from xlsched.schema.batch import DATED
from xlsched.schema.fields import STEP_NEEDS, STEP_SCALES, VERSION, Kind

TELLING = ("Capacity", "Machine", "Route", "Release", "Objective", "Idle time", "Window cost", "Criteria")
"""These tell a sheet's kind before any other column or setting that only one kind has."""

SHARED_ELSEWHERE = (
    "Step",
    "Product",
    "Quantity",
    "Setup time",
    "Rate",
    *(each.name for each in (*STEP_NEEDS, *STEP_SCALES, VERSION)),
    "Status",
)
"""One kind has each of these columns, but any list of jobs may."""

OF_SHOP_OR_OVEN = ("Release", "Objective", "Hard deadline", "Machines")
"""These mean a job shop, unless the sheet has an oven's capacity."""

Signs = dict[str, str]
"""Each kind that something points to, with that thing as it completes "it has"."""


class Verdict(NamedTuple):
    """`reason` is for the sheet Understood; blank if the kind was set."""

    kind: Kind | None
    reason: str = ""
    messages: Sequence[Message] = ()


def kind_of(problem: Proposal, settings: Gathered, entries: Mapping[str, Entry]) -> Verdict:
    jobs, frame = problem.jobs, problem.frame
    assert jobs
    if entry := entries.get("Problem"):
        try:
            return Verdict(KINDS[parsed(PROBLEM, entry, Timing(), jobs.table.grid)])
        except UnreadableError as mistake:
            return Verdict(
                None, "", [error(complaint("Problem", entry.value, mistake), mistake.remedy, entry.cell)]
            )
    if any(each.is_demand for each in problem.candidates):
        return Verdict(KINDS["job shop"], "assumed, because it has a demand")
    # A sheet's name is weaker than its columns: Batches may as well list what a shop is to make.
    name = kind_named(problem.name)
    is_shop = problem.side("Routings") or frame.has_any("Route", "Rate", "Time per unit", "Machine")
    if name and not (name == "batch" and is_shop and not frame.has_any("Size")):
        return Verdict(KINDS[name], "assumed, because of the sheet's name")
    signs = next(
        filter(None, _signs(problem, settings._replace(own=_meant(settings.own)), _meant(entries))), {}
    )
    if len(signs) > 1:
        clash = listing(f"{word} belongs to {kind}" for kind, word in signs.items())
        remedy = f"Above the table, write Problem and beside it {listing(signs, 'or')}; and remove what belongs to another."
        return Verdict(
            None, "", [error(f"It is not clear which problem this is: {clash}.", remedy, jobs.table.corner)]
        )
    if not signs:
        return Verdict(None, "", [_about_bare_list(jobs)])
    ((name, word),) = signs.items()
    reason = f"it is laid out as {jobs.layout.value}" if jobs.is_matrix else f"it has {word}"
    said = note(
        f"Assumed to be a {name} problem, because {reason}.",
        "Set Problem if you meant another.",
        problem.name,
    )
    return Verdict(KINDS[name], f"assumed, because {reason}", [said])


def _meant(settings: Mapping[str, Entry]) -> dict[str, Entry]:
    """Without a label such as Rule that has none of its choices beside it."""
    return {
        name: entry
        for name, entry in settings.items()
        if name not in ("Rule", "Window")
        or words.meaning("choices", name_of(entry.value), SETTINGS[name].choices)
    }


def _about_bare_list(jobs: Candidate) -> Message:
    text = "The jobs have times, but no Machine, Due or Size, so nothing says what makes one order better than another."
    remedy = f"Add one of these columns, or name yours {IN_COLUMNS}. Or, for one machine, set Objective to mean flow time."
    if spare := [column.mention for column in jobs.spare]:
        remedy += f" Not understood: {listing(spare, most=20)}."
    return question(text, remedy, *jobs.spare, place=jobs.table.corner)


def _signs(problem: Proposal, settings: Gathered, given: Collection[str]) -> Iterator[Signs]:
    """From the strongest evidence to the weakest. A column's own name counts before one that was worked out."""
    jobs, has_routings = problem.frame, bool(problem.side("Routings"))
    filled = [name for name, column in jobs.columns.items() if not column.is_empty or not jobs.size]
    certainty = {
        name: own.match.certainty[name]
        for own in problem.candidates
        if own.role in WORK_ROLES[:-1]
        for name in own.columns
    }
    named = [name for name in filled if certainty.get(name, Certainty.NAME) >= Certainty.NAME]
    if has_routings and "Time" not in filled:
        yield {"job shop": "Product, and there are Routings"}
    if {"Machine", "Step"} <= set(filled) and "Capacity" not in given:
        yield {"job shop": "Machine"}
    has_ovens = "Capacity" in settings.shared or lists_ovens(problem)
    is_oven = "Capacity" in given or ("Size" in filled and has_ovens and not jobs.has_any("Machine", "Route"))
    pointed_to = partial(_pointed_to, is_oven=is_oven)
    yield from pointed_to(named, settings.own)
    yield from pointed_to([], given)
    if "Size" in filled:
        yield {"batch": "Size"}
    yield from pointed_to([], [name for name in settings.shared if name in TELLING and name != "Capacity"])
    yield from pointed_to(filled, [])
    if has_routings:
        yield {"job shop": "Routings"}
    if jobs.has_any("Rate", "Rate per person") or not jobs.has_any(*TIMES):
        yield {"job shop": "Rate"}
    if problem.side("Setups") and "Family" in filled:
        yield {"job shop": "change-overs"}
    if _has_tasks(jobs):
        yield {"job shop": "jobs of several tasks"}
    if "Time" in filled and "Due" in filled:
        yield {"trade-off": "Time and Due"}
    if "Machines" in settings.shared:
        yield {"job shop": "Machines"}


def lists_ovens(problem: Proposal) -> bool:
    return any(
        side.role == "Resources" and side.has_any("Oven capacity", "Capacity") for side in problem.sides
    )


def _pointed_to(columns: Collection[str], settings: Collection[str], *, is_oven: bool) -> Iterator[Signs]:
    owners = {name: _kinds_with_setting(name) for name in sorted(settings)}
    owners |= {name: kinds_with_column(name) for name in sorted(columns) if name not in SHARED_ELSEWHERE}
    owners |= {name: ["batch" if is_oven else "job shop"] for name in OF_SHOP_OR_OVEN if name in owners}
    single = {name: kinds[0] for name, kinds in owners.items() if len(kinds) == 1}
    yield {kind: name for name, kind in single.items() if name in TELLING}
    yield {kind: name for name, kind in single.items()}


def _has_tasks(jobs: Frame) -> bool:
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


def narrowed(kind: Kind, problem: Proposal, entries: Mapping[str, Entry]) -> Kind:
    """The kind without the columns, settings and side sheets that have no say on this sheet."""
    jobs = problem.frame
    if kind.name == "job shop" and (jobs.has_any("Machine", "Route") or problem.side("Routings")):
        return replace(kind, own_settings=[each for each in kind.own_settings if each.name != "Machines"])
    if kind.name != "batch":
        return kind
    has_listed_ovens = "Capacity" not in entries and lists_ovens(problem)
    releases, objective = jobs.filled("Release"), entries.get("Objective")
    has_limits = jobs.has_any("Hard deadline") or (releases and profile(releases).key_set != {"0"})
    is_makespan = objective and words.meaning("choices", name_of(objective.value)) == "makespan"
    is_dated = (
        has_limits
        or (not is_makespan and (objective or jobs.has_any("Due")))
        or (has_listed_ovens and jobs.has_any("Due"))
    )
    return replace(
        kind,
        columns=[each for each in kind.columns if is_dated or each.name not in DATED],
        side_sheets=kind.side_sheets if has_listed_ovens else ("Downtime",),
    )
