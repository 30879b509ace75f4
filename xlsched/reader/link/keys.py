"""Keys: the names of jobs, products and machines by which tables belong together."""

import re
from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from xlsched.model.messages import Message, listing, quoted
from xlsched.reader.cells import headers, routes
from xlsched.reader.cells.headers import Certainty
from xlsched.reader.cells.numbers import UnreadableError
from xlsched.reader.cells.text import is_gap, key_of, machines_in, name_of, tidy
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.matching import LOOSE_JOB_NAMES
from xlsched.reader.classify.profile import profile
from xlsched.reader.detect.table import Column
from xlsched.reader.findings import warning
from xlsched.schema import words
from xlsched.schema.job_shop.roster import groups_named
from xlsched.schema.job_shop.staffing import wants_in


class Rows(NamedTuple):
    """For each row of one table, its row in another; None where it has none."""

    rows: list[int | None]
    messages: list[Message]


def could_be_keys(candidate: Candidate) -> list[Column]:
    """The likeliest first."""
    named = [column for name in ("Product", "Job") if (column := candidate.filled(name))]
    spare = [column for column in candidate.match.spare(candidate.others) if not column.given]
    labels = [
        column
        for column in spare
        if profile(column).is_text or profile(column).is_like_identifier or "id" in column.concepts
    ]
    return [*named, *labels[:8]]


def share_found(ours: Column, theirs: Column) -> float:
    """Of our names, the share that they have too. Small numbers agree by chance, unless the headers agree."""
    own, other = profile(ours), profile(theirs)
    if not own.key_set or (
        own.is_numeric and not own.is_like_identifier and not _headers_agree(ours, theirs)
    ):
        return 0.0
    return len(own.key_set & other.key_set) / len(own.key_set)


def _headers_agree(first: Column, second: Column) -> bool:
    def meaning(column: Column) -> str:
        found = headers.meaning_of(column.header)
        return column.given or (found.column if found else headers.split(column.header).key)

    return meaning(first) == meaning(second) or not (first.header and second.header)


def names_jobs(column: Column) -> bool:
    """Beyond doubt, and not products."""
    meaning = headers.meaning_of(column.header)
    if column.given or (meaning and meaning.certainty >= Certainty.ALL_WORDS):
        is_loose = headers.split(column.header).key in LOOSE_JOB_NAMES and not column.given
        return (column.given or (meaning and meaning.column)) == "Job" and not is_loose
    return all(map(headers.is_numbered_job, profile(column).sample))


def rows_by_key(ours: Column, theirs: Column) -> list[int | None]:
    places = {key: row for row, key in reversed(list(enumerate(profile(theirs).keys))) if key}
    return [places.get(key) for key in profile(ours).keys]


def rows_by_position(ours: Column | None, size: int, theirs: Column | None, other: Candidate) -> Rows | None:
    """For two tables of as many jobs, which name them differently or not at all."""
    names = list(dict.fromkeys(profile(ours).keys)) if ours else []
    if (len(names) or size) != other.size:
        return None
    places = {name: place for place, name in enumerate(names)}
    rows: list[int | None] = [places[key] for key in profile(ours).keys] if ours else list(range(size))
    if not (ours and theirs):
        is_told = not (ours or theirs)
        text = (
            f"Only one of the tables names the jobs, so those of {other.table.name} were matched by position."
        )
        return Rows(
            rows,
            [] if is_told else [warning(text, "Check that the rows belong together.", other.table.corner)],
        )
    own, their = profile(ours).key_set, profile(theirs).key_set
    if own == their:
        return Rows(rows_by_key(ours, theirs), [])
    if own & their and not (_is_series(names) and _is_series(profile(theirs).keys)):
        return None
    odd = next((name_of(value) for value in theirs.values if key_of(value) not in own), None)
    if odd is None:
        return None
    text = f"The jobs on {other.table.name} have other names, such as {quoted(odd)}, so they were matched by position."
    return Rows(
        rows, [warning(text, "Check that the rows belong together, or name the jobs alike.", theirs.cell(0))]
    )


def _is_series(keys: Sequence[str]) -> bool:
    """J0, J1, J2 or 1, 2, 3."""
    numbers = ["".join(filter(str.isdecimal, key))[:9] for key in keys]
    if not all(numbers):
        return False
    return int(numbers[0]) in (0, 1) and list(map(int, numbers)) == list(
        range(int(numbers[0]), int(numbers[0]) + len(keys))
    )


def unmatched(ours: Column, theirs: Column) -> tuple[str, int] | None:
    """Our names that they lack, for a sentence, and the row of the first."""
    known = profile(theirs).key_set
    rows = {
        key: row for row, key in reversed(list(enumerate(profile(ours).keys))) if key and key not in known
    }
    if not rows:
        return None
    return listing((quoted(name_of(ours.values[row])) for row in sorted(rows.values())), most=6), min(
        rows.values()
    )


def spelled_like(ours: Column, theirs: Column) -> Column:
    """Our names as they write them, which may be with leading zeros."""
    if not profile(ours).is_numeric:
        return ours
    spellings = dict(zip(profile(theirs).keys, theirs.values))
    return replace(
        ours,
        values=[
            spellings.get(key, value) if key else value for key, value in zip(profile(ours).keys, ours.values)
        ],
    )


def machines_of(*candidates: Candidate | None) -> set[str]:
    """In lower case. What cannot be read is left for the parser to report."""
    cells = {name_of(cell) for candidate in candidates if candidate for cell in _machine_cells(candidate)}
    return {name.casefold() for cell in cells for name in machines_in(cell) if name}


def _machine_cells(candidate: Candidate) -> Iterator[object]:
    if machines := candidate.columns.get("Machine"):
        yield from machines.values
    for value in candidate.columns["Route"].values if "Route" in candidate.columns else ():
        if not isinstance(value, list):
            with suppress(UnreadableError):
                value = [] if is_gap(value) else routes.route_in(name_of(value))
        if isinstance(value, list):
            yield from (leg.machine for step in value for leg in step)


def helpers_of(*candidates: Candidate | None) -> set[str]:
    """The people and tools, in lower case."""
    columns = (each.filled(name) for each in candidates if each for name in ("Operator", "Tool"))
    cells = {tidy(name_of(value)) for column in columns if column for value in set(column.values)}
    return {name.casefold() for cell in cells for want in wants_in(cell) for name in (cell, *want.names)}


def listed_on(resources: Candidate) -> set[str]:
    """The names and the groups on a table of resources, in lower case."""
    names, groups = resources.filled("Name"), resources.filled("Group")
    cells = [*(names.values if names else ())]
    cells += [group for value in (groups.values if groups else ()) for group in groups_named(name_of(value))]
    return {tidy(name_of(cell)).casefold() for cell in cells} - {""}


def is_among(name: str, names: Set[str]) -> bool:
    """Lathe 2 may be one of those that Lathe counts."""
    key = name.casefold()
    return key in names or re.sub(r" \d+$", "", key) in names


def column_called(jobs: Candidate, name: str) -> Column | None:
    """By its own header, or by ours."""
    every = (*jobs.columns.values(), *jobs.others)
    ours = (column for own, column in jobs.columns.items() if words.key(own) == words.key(name))
    theirs = (column for column in every if headers.is_called(column.header, name))
    return next((column for column in (*theirs, *ours) if not column.is_empty), None)
