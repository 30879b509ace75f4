"""Which of the problems a sheet is, and the settings on it that belong to another."""

from collections.abc import Collection, Iterator, Mapping

from xlsched.model.messages import listing
from xlsched.model.outcome import Sheet
from xlsched.reader.frame import Entry, Frame
from xlsched.reader.settings import read_setting
from xlsched.reader.values import Timing, name_of
from xlsched.schema import KINDS, PROBLEM, SETTINGS, kind_named
from xlsched.schema.fields import Kind
from xlsched.schema.table import Table

TELLING = ("Capacity", "Machine", "Route", "Release", "Objective", "Idle time", "Window cost", "Criteria")
"""These tell a sheet's kind before any other column or setting that only one kind has."""

SHARED_ELSEWHERE = ("Size", "Step", "Product", "Quantity")
"""One kind has each of these columns, but any list of jobs may."""


def kind_of(
    table: Table, frame: Frame, entries: Mapping[str, Entry], filled: Collection[str], has_routings: bool
) -> Kind | None:
    """`filled` are the columns that hold anything."""
    sheet = table.sheet
    if "Problem" in entries:
        return KINDS.get(str(read_setting(table, PROBLEM, entries, Timing(), frame)))
    if name := kind_named(sheet.name):
        sheet.understood("Problem", name, "assumed, because of the sheet's name")
        return KINDS[name]
    signs = next(filter(None, _signs(filled, frame.settings, entries, has_routings)), {})
    if len(signs) != 1:
        clash = f": {listing(f'{word} belongs to {kind}' for kind, word in signs.items())}" if signs else ""
        remedy = f"Above the table, write Problem and beside it {listing(KINDS, 'or')}; or use --problem."
        cell = frame.strips[0].head if frame.strips else None
        sheet.say("error", f"It is not clear which problem this is{clash}.", remedy, cell)
        return None
    ((name, word),) = signs.items()
    reason = f"it is laid out as {frame.layout}" if frame.layout else f"it has {word}"
    sheet.understood("Problem", name, f"assumed, because {reason}")
    sheet.say(
        "note", f"Assumed to be a {name} problem, because {reason}.", "Set Problem if you meant another."
    )
    return KINDS[name]


def _signs(
    filled: Collection[str], written: Collection[str], given: Collection[str], has_routings: bool
) -> Iterator[dict[str, str]]:
    """From the strongest evidence to the weakest: each kind that it points to, and by what."""

    def pointed_to(names: Collection[str]) -> Iterator[dict[str, str]]:
        owners = {
            name: kinds[0] for name in sorted(names) if len(kinds := _kinds_with(name, name in filled)) == 1
        }
        yield {kind: name for name, kind in owners.items() if name in TELLING}
        yield {kind: name for name, kind in owners.items() if name not in SHARED_ELSEWHERE}

    if has_routings and "Product" in filled and "Time" not in filled:
        yield {"job shop": "Product, and there is a Routings sheet"}
    yield from pointed_to([*filled, *written])
    yield from pointed_to(given)
    if "Size" in filled:
        yield {"batch": "Size"}
    if "Time" in filled and "Due" in filled:
        yield {"trade-off": "Time and Due"}


def _kinds_with(word: str, is_column: bool) -> list[str]:
    return [
        name
        for name, kind in KINDS.items()
        if any(each.name == word for each in (kind.columns if is_column else kind.settings))
    ]


def refuse_foreign(sheet: Sheet, kind: Kind, frame: Frame) -> None:
    """Settings on the sheet that belong to another kind."""
    own = {setting.name for setting in (PROBLEM, *kind.settings)}
    for name, entry in frame.settings.items():
        is_moot = name_of(entry.value).strip().lower() == {
            "Machines": "1",
            "Setup time": "0",
            "Objective": "makespan" * (kind.name == "batch"),
        }.get(name)
        if name not in own and not is_moot:
            text = f"{name} is a setting of {listing(_kinds_with(name, False))} sheets, and this is a {kind.name} sheet."
            # On a job shop, a count of machines only repeats what the table shows.
            if SETTINGS[name].limits and (name, kind.name) != ("Machines", "job shop"):
                sheet.say("error", text, "Remove it, or change Problem.", entry.cell)
            else:
                sheet.say("warning", f"{text} It is not used.", "Remove it, or change Problem.", entry.cell)
