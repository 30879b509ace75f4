"""The sheet reference, from the schema."""

from collections.abc import Iterable

from xlsched.model.job_shop import MEANINGS
from xlsched.model.trade_off import CRITERIA
from xlsched.schema import KINDS, PROBLEM, words
from xlsched.schema.fields import COMMON_SETTINGS, Field
from xlsched.schema.material_sheets import ALL_SIDES, DEMAND
from xlsched.schema.parts import PARTS

VALUES = {
    "name": "text",
    "text": "text",
    "balance": "a number, which may be negative",
    "step": "number",
    "machines": "names",
    "route": "route",
    "duration": "length of time",
    "rate": "pieces in a unit of time",
    "moment": "time or date (a day's beginning)",
    "deadline": "time or date (a day's end)",
    "number": "number",
    "cost": "number",
    "share": "number or per cent",
    "count": "whole number",
    "date": "date",
    "choice": "",
    "flag": "yes or no",
}


def _table(headers: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    lines = [
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |" for row in (headers, *rows)
    ]
    return "\n".join([lines[0], "|---" * (lines[0].count(" | ") + 1) + "|", *lines[1:]])


def _fields(title: str, fields: Iterable[Field]) -> str:
    rows = [
        (
            f"`{field.name}`" + " (required)" * field.required,
            ", ".join(filter(None, [VALUES[field.form], *(f"`{choice}`" for choice in field.choices)])),
            field.help + ("" if field.default is None else f" Default: {field.default}."),
        )
        for field in fields
    ]
    return _table((title, "Value", "Meaning"), rows)


def reference() -> str:
    parts = [
        "# Sheet reference",
        "<!-- Generated from xlsched/schema by `python -m tools.regenerate`. -->",
        "Letter case, spaces, hyphens and underscores do not matter in the names on this page. "
        "[Workbooks](workbooks.md) says where things go on a sheet.",
        "## Settings of every kind",
        _fields("Setting", (PROBLEM, *COMMON_SETTINGS)),
    ]
    for kind in KINDS.values():
        parts += [
            f"## {kind.name.capitalize()}",
            kind.summary,
            _fields("Column", kind.columns),
            _fields("Setting", kind.own_settings),
        ]
    parts += [
        "## Objectives of a job shop",
        _table(("Objective", "Makes small"), ((f"`{name}`", text) for name, text in MEANINGS.items())),
    ]
    criteria = ((f"`{each.name}`", each.symbol, each.meaning) for each in CRITERIA.values())
    parts += ["## Criteria of a trade-off", _table(("Criterion", "Also", "Meaning"), criteria)]
    for name, side in (ALL_SIDES | {"Demand": DEMAND}).items():
        parts += [f"## The {name} sheet", side.summary, _fields("Column", side.columns)]
    rows = ((f"`{name}`", f"{text}.") for name, text in PARTS.items())
    parts += [
        "## What else a column can be read as",
        "On the [Columns sheet](reading.md#the-columns-sheet).",
        _table(("Read as", "Meaning"), rows),
    ]
    for what in ("column", "material column", "setting"):
        names = words.synonyms(f"{what}s".replace(" ", "_"))
        others = ((f"`{name}`", ", ".join(own)) for name, own in names.items() if own)
        parts += [f"## Other names for {what}s", _table((what.capitalize(), "Also answers to"), others)]
    return "\n\n".join(parts) + "\n"
