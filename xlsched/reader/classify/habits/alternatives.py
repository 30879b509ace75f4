"""Alternative machines, listed with commas or slashes."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from xlsched.model.messages import quoted
from xlsched.reader.cells import headers
from xlsched.reader.cells.text import tidy
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.detect.table import Column
from xlsched.reader.findings import note, warning
from xlsched.schema import words

_COMMA = re.compile("[,;，、]")
_SEPARATOR = re.compile(r"[,;，、/]|\bor\b")


def put_right(work: Candidate) -> Candidate:
    machines = work.filled("Machine")
    lists = _lists_in(machines) if machines else {}
    if machines is None or not lists:
        return work
    values = [" | ".join(lists[value]) if value in lists else value for value in machines.values]
    first = next(row for row, value in enumerate(machines.values) if value in lists)
    text = f"{quoted(machines.values[first])} was read as alternatives: any one of them can do the step."
    if _announces_lists(machines):
        said = note(text, "", machines.cell(first))
    else:
        said = warning(text, "If the job visits them in turn, give each a row.", machines.cell(first))
    return work.with_columns({"Machine": replace(machines, values=values)}).saying(said)


def _announces_lists(machines: Column) -> bool:
    return "choice" in machines.concepts or words.key(machines.header) == "machines"


def _lists_in(machines: Column) -> dict[object, list[str]]:
    """By cell. One machine may have a comma in its name too, so something must show that these are lists."""
    texts = [value for value in set(machines.values) if isinstance(value, str)]
    # Lists in brackets are read wherever a machine is.
    split = {text: _names_in(text) for text in texts if not text.lstrip().startswith(("[", "{"))}
    uses = Counter(name.casefold() for names in split.values() for name in names)
    lists = {text: names for text, names in split.items() if len(names) > 1}
    if "choice" in machines.concepts:
        return dict(lists.items())
    sure = {text for text, names in lists.items() if _is_list(names, uses)}
    with_commas = {text for text in lists if _COMMA.search(text)}
    alone = {names[0].casefold() for names in split.values() if len(names) == 1}
    # "Press, large" goes on in small letters. A slash is common within one name, as in Saw/Drill.
    is_shown = any(not lists[text][-1].islower() or lists[text][-1] in alone for text in with_commas)
    if sure or is_shown or _announces_lists(machines):
        return {text: lists[text] for text in sure | with_commas}
    return {}


def _names_in(text: str) -> list[str]:
    return [tidy(name) for name in _SEPARATOR.split(text) if name.strip()]


def _is_list(names: Sequence[str], uses: Counter[str]) -> bool:
    """Its names all turn up elsewhere, or are numbered alike. "Press, large" and "Press, small" are two machines."""
    stems = {headers.stem_of(name) for name in names}
    are_alike = len(stems) == 1 and None not in stems
    return are_alike or all(uses[name.casefold()] > 1 for name in names)
