"""Keys: the names of jobs, products and machines by which tables belong together."""

from collections.abc import Sequence
from dataclasses import replace

from xlsched.model.messages import IN_COLUMNS, quoted
from xlsched.reader.findings import question, warning
from xlsched.reader.mapping import Key
from xlsched.reader.propose.evidence import Candidate
from xlsched.reader.propose.matching import LOOSE_JOB_NAMES
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values import headers
from xlsched.reader.values.headers import Certainty
from xlsched.reader.values.text import key_of, name_of


def could_be_keys(candidate: Candidate) -> list[Column]:
    """The likeliest first."""
    named = [column for name in ("Product", "Job") if (column := candidate.filled(name))]
    spare = [column for column in candidate.spare if not column.given]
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


def agree_by_position(ours: Column | None, size: int, theirs: Column | None, other_size: int) -> bool:
    """For two tables of as many jobs, which name them differently or not at all."""
    names = list(dict.fromkeys(profile(ours).keys)) if ours else []
    if (len(names) or size) != other_size:
        return False
    if not (ours and theirs):
        return True
    own, their = profile(ours).key_set, profile(theirs).key_set
    # J0 to J2 against J1 to J3.
    return bool(their - own) and (
        own.isdisjoint(their) or (_is_series(names) and _is_series(profile(theirs).keys))
    )


def by_position(other: Candidate, ours: Column | None, theirs: Column | None, host: Table) -> Candidate:
    joined = replace(
        other,
        is_by_position=True,
        keys=[Key(theirs, host, "Job" if ours else None, (ours or host.columns[0]).head)],
    )
    if not (ours or theirs) or other.table.given_role:
        return joined
    if ours and theirs:
        odd = next(name_of(value) for value in theirs.values if key_of(value) not in profile(ours).key_set)
        text = f"{other.table.name} names the jobs otherwise than {host.name} does, such as {quoted(odd)}."
        remedy = f"Name them alike. To match the rows in turn, choose {other.role} for it {IN_COLUMNS}."
        return joined.saying(question(text, remedy, other.table, place=theirs.cell(0)))
    text = f"Only one of the tables names the jobs, so those of {other.table.name} were matched by position."
    return joined.saying(warning(text, "Check that the rows belong together.", other.table.corner))


def _is_series(keys: Sequence[str]) -> bool:
    """J0, J1, J2 or 1, 2, 3."""
    numbers = ["".join(filter(str.isdecimal, key))[:9] for key in keys]
    if not all(numbers):
        return False
    return int(numbers[0]) in (0, 1) and list(map(int, numbers)) == list(
        range(int(numbers[0]), int(numbers[0]) + len(keys))
    )
