"""Finds the tables whose rows belong to those of the work, by the values that they share, as deep as they go."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from xlsched.model.messages import listing
from xlsched.reader.build.frame import Frame
from xlsched.reader.build.join import LISTS, column_for
from xlsched.reader.mapping import Key
from xlsched.reader.propose.classify import Classified
from xlsched.reader.propose.evidence import SURE, Candidate, caption_concepts, declared_kind
from xlsched.reader.propose.keys import agree_by_position, by_position, could_be_keys, share_found
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.propose.roles.side_table import names_of
from xlsched.reader.tables.naming import TIMES
from xlsched.reader.tables.profile import count_distinct, profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values import headers
from xlsched.schema import COLUMNS, words

BY_POSITION = ("Due", "Release", "Weight", "Hard deadline")
"""Only a table of these is joined without a shared name."""
OF_JOB = (*BY_POSITION, "Quantity", "Product", "Version", "Family", "Size", "Status", "After")
OF_PRODUCT = ("Family", "Size")
OF_WHOLE = {"Job": OF_JOB, "Product": OF_PRODUCT}
"""What a table may say of a name that has several steps. Of a single step, it may say anything."""
SECOND_KEYS = ("Step", "Machine")
LEAST_SHARE = 0.5


def with_links(problems: Sequence[Proposal], tables: Sequence[Classified]) -> list[Proposal]:
    """A table that would fit several problems is joined to the one on its sheet, or to none."""
    found, left = list(problems), [each for each in tables if _may_be_details(each)]
    places = {problem.name: place for place, problem in enumerate(found)}
    for each in list(left):
        near = [places[each.table.sheet]] if each.table.sheet in places else range(len(found))
        fits = {
            place: own
            for place in near
            if (own := _linked(found[place], each.as_list, is_only=len(near) == 1))
        }
        if len(fits) == 1:
            ((place, found[place]),) = fits.items()
            left.remove(each)
    is_deeper = 0 < len(left) < sum(map(_may_be_details, tables))
    return with_links(found, left) if is_deeper else found


def _may_be_details(classified: Classified) -> bool:
    table, listed = classified.table, classified.as_list
    if table.given_role or any(column.key_to for column in table.columns):
        return table.given_role in (None, "Details")
    is_work = (
        classified.score("Jobs") >= SURE and listed.has_any("Machine", "Route") and listed.is_sure("Job")
    )
    is_other_list = caption_concepts(table) & {"aside", "material", "money"}
    return bool(table.size) and not (is_work or is_other_list)


def _linked(problem: Proposal, other: Candidate, *, is_only: bool) -> Proposal | None:
    if problem.jobs is None:
        return None
    for host, frame in zip((problem.jobs, problem.side("Routings")), problem.work):
        assert host
        # The routings give the times.
        own = other.without(*TIMES, "Machine") if host.role == "Jobs" and problem.side("Routings") else other
        for keys in _keys(problem, host, frame, other):
            if details := _details(host, frame, own, keys):
                return _with_details(problem, details)
    details = _by_position(problem.jobs, problem.frame, other) if is_only else None
    return _with_details(problem, details) if details else None


def _with_details(problem: Proposal, details: Candidate) -> Proposal:
    key = details.keys[0]
    if key.name is None and not details.is_by_position:
        # What was taken for the Job is only a key, if the other table names the jobs.
        problem = problem.reading(key.head, lambda host, column: _without_guess(host, column, details))
    return replace(problem, joined=[*problem.joined, details])


def _without_guess(host: Candidate, column: Column, details: Candidate) -> Candidate:
    return host.without(
        *(name for name, own in host.columns.items() if own is column and name in details.columns)
    )


def _keys(problem: Proposal, host: Candidate, frame: Frame, other: Candidate) -> Iterator[list[Key]]:
    """The likeliest first."""
    if said := [column for column in other.table.columns if column.key_to]:
        keys = [_said_key(problem, host, frame, column) for column in said]
        if None not in keys:
            yield list(filter(None, keys))
        return
    named = [(name, column) for name in ("Job", "Product") if (column := frame.filled(name))]
    labels = [(None, column) for column in frame.others if profile(column).is_text and not column.is_ignored][
        :8
    ]
    if (machines := host.filled("Machine")) and not host.is_sure("Machine"):
        labels.append((None, machines))
    for name, ours in (*named, *labels):
        theirs = max(could_be_keys(other), key=partial(_fit, ours), default=None)
        if theirs is None or _fit(ours, theirs) < LEAST_SHARE:
            continue
        is_guess = name == "Job" and "Job" in host.columns and not host.is_sure("Job")
        is_upward = is_guess and other.is_sure("Job") and theirs is not other.columns["Job"]
        first = Key(theirs, host.table, None if is_upward else name, ours.head)
        for second in SECOND_KEYS:
            if (
                (own := other.filled(second))
                and (column := frame.filled(second))
                and own is not theirs
                and column.head != ours.head
            ):
                yield [first, Key(own, host.table, second, column.head)]
        yield [first]


def _said_key(problem: Proposal, host: Candidate, frame: Frame, column: Column) -> Key | None:
    assert column.key_to
    sheet, header = column.key_to
    tables = [
        each.table for each in (host, *problem.joined) if each.table.name.casefold() == sheet.casefold()
    ]
    columns = [
        each for table in tables for each in table.columns if not each.is_empty and frame.at_head(each.head)
    ]
    named = [each for each in columns if headers.is_called(each.header, header)] if header else columns
    ours = max(named, key=lambda each: len(profile(each).key_set & profile(column).key_set), default=None)
    if ours is None:
        return None
    name = next((name for name, own in frame.columns.items() if own.head == ours.head), None)
    is_guess = name == "Job" and "Job" in host.columns and not host.is_sure("Job")
    return Key(column, tables[0], None if is_guess else name, ours.head)


def _fit(ours: Column, theirs: Column) -> float:
    return max(share_found(ours, theirs), share_found(theirs, ours))


def _details(host: Candidate, frame: Frame, other: Candidate, keys: Sequence[Key]) -> Candidate | None:
    """The table with the columns that it adds, if it has any."""
    theirs = [key.own for key in keys if key.own]
    ours = [column for key in keys if (column := column_for(frame, key))]
    offered = {name: own for name, own in other.columns.items() if own not in theirs and not own.is_empty}
    wanted = _wanted(host, frame, other, offered, keys, is_one_step=count_distinct(*ours) == frame.size)
    single = [offered[name] for name in wanted if name not in LISTS]
    # A name may stand in several rows, if those say the same, or are alternatives.
    is_key = "Machine" in wanted or count_distinct(*theirs, *single) == count_distinct(*theirs)
    if not (wanted and is_key):
        return None
    details = other.without(*(set(other.columns) - set(wanted)))
    reason = f"it gives the {listing(wanted)} for the same {listing(column.mention for column in ours)}"
    details = replace(details, role="Details", keys=keys, reason=reason)
    is_shifted = (
        keys[0].name == "Job"
        and "Due" in wanted
        and agree_by_position(ours[0], frame.size, theirs[0], other.size)
    )
    return by_position(details, ours[0], theirs[0], host.table) if is_shifted else details


def _wanted(
    host: Candidate,
    frame: Frame,
    other: Candidate,
    offered: Mapping[str, Column],
    keys: Sequence[Key],
    *,
    is_one_step: bool,
) -> list[str]:
    """Those that the work lacks, and the order's Status."""
    key = keys[0].name
    is_untimed = not frame.has_any(*TIMES)
    is_oven = "Capacity" in host.table.preamble.settings or declared_kind(host.table) == "batch"

    def is_wanted(name: str, column: Column) -> bool:
        if column.given:
            return True
        if name == "Status":
            return key == "Job" and _lists_orders(other, host, offered)
        if frame.has_any(name) and not (
            name in ("Job", "Machine") and key is None and not host.is_sure(name)
        ):
            return False
        if name == "Size" or column.measure.is_mass:
            return is_oven
        if name in OF_WHOLE.get(key or "", ()):
            return True
        if name in TIMES:
            return is_untimed
        is_of_step = (
            len(keys) > 1 or (is_one_step and key != "Product") or (key is None and name in ("Job", "Step"))
        )
        # Any table may have a first column that passes for a Job, or names that pass for machines.
        return (is_of_step or is_untimed) and other.is_sure(name) and (name != "Product" or key is None)

    names = names_of("Routings") if host.role == "Routings" else COLUMNS
    return [name for name, column in offered.items() if name in names and is_wanted(name, column)]


def _lists_orders(other: Candidate, host: Candidate, offered: Collection[str]) -> bool:
    """Purchases and drawings have a Status for each job too, which says nothing of the work."""
    if (
        other.table.given_role
        or {"Due", "Quantity"} & set(offered)
        or caption_concepts(other.table) & {"Job", "status"}
    ):
        return True
    return words.key(other.table.sheet) in ("progress", words.key(host.table.sheet))


def _by_position(host: Candidate, frame: Frame, other: Candidate) -> Candidate | None:
    wanted = [name for name in BY_POSITION if other.filled(name) and not frame.has_any(name)]
    ours, theirs = frame.filled("Job"), other.filled("Job")
    # Small numbers are no key by themselves, but are if both have the very same.
    if ours and theirs and profile(ours).key_set == profile(theirs).key_set:
        return _details(host, frame, other, [Key(theirs, host.table, "Job", ours.head)])
    if (
        not wanted
        or not set(other.columns) <= {"Job", *BY_POSITION}
        or not agree_by_position(ours, frame.size, theirs, other.size)
    ):
        return None
    details = other.without(*(set(other.columns) - set(wanted)))
    details = replace(details, role="Details", reason=f"it gives the {listing(wanted)} of as many jobs")
    return by_position(details, ours, theirs, host.table)
