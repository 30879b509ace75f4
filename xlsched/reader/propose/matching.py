"""Which of a table's columns stands for each of ours, by its header and whether its values fit."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from xlsched.model.messages import Message, listing, quoted
from xlsched.reader.build.cells import LENGTHS
from xlsched.reader.findings import IN_COLUMNS, question
from xlsched.reader.propose.seeming import seems_to_be
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column
from xlsched.reader.values import headers
from xlsched.reader.values.headers import Certainty, Meaning
from xlsched.schema import COLUMNS, parts, words
from xlsched.schema.parts import IGNORE
from xlsched.schema.side_sheets import SIDE_SHEETS

MOMENTS = ("Due", "Release", "Hard deadline")
LABELS = ("Job", "Product")
LOOSE_JOB_NAMES = ("id", "name", "activity", "task", "taskid", "taskname")
"""Headers that name the job only for want of a better one."""


FIELDS = {each.name: each for side in SIDE_SHEETS.values() for each in side.columns} | COLUMNS


class Doubt(NamedTuple):
    """It is raised only if the kind of problem has this column."""

    column: str
    message: Message


class Match(NamedTuple):
    columns: Mapping[str, Column]
    certainty: Mapping[str, Certainty]
    doubts: Sequence[Doubt] = ()

    def with_column(self, name: str, column: Column, certainty: Certainty) -> "Match":
        """The column loses any meaning that it had."""
        kept = {own: other for own, other in self.columns.items() if other is not column}
        return self._replace(columns=kept | {name: column}, certainty={**self.certainty, name: certainty})

    def without(self, name: str) -> "Match":
        columns = {own: column for own, column in self.columns.items() if own != name}
        return Match(columns, self.certainty, [doubt for doubt in self.doubts if doubt.column != name])

    def without_guessed(self, *names: str) -> "Match":
        """Without those of these columns that no listed name gave."""
        match = self
        for name in names:
            if self.certainty.get(name, Certainty.NAME) < Certainty.NAME:
                match = match.without(name)
        return match

    def filled(self, name: str) -> Column | None:
        column = self.columns.get(name)
        return column if column and not column.is_empty else None

    def spare(self, columns: Sequence[Column]) -> list[Column]:
        """The filled ones that have no meaning yet, and that the user has not ruled out."""
        used = set(self.columns.values())
        return [
            column
            for column in columns
            if column not in used and not column.is_empty and column.given != IGNORE
        ]


def match(columns: Sequence[Column], names: tuple[str, ...], absent: Collection[str] = ()) -> Match:
    """`absent` are the columns that the user says the sheet does not have."""
    meanings = {column: meaning for column in columns if (meaning := _meaning(column, names))}
    meanings |= _hard_deadlines(meanings) if "Hard deadline" in names else {}
    found, certainty, doubts = {}, {}, []
    for name in [name for name in names if name not in absent]:
        rivals = [column for column, meaning in meanings.items() if meaning.column == name]
        # An empty column, such as one left for the answer, must not compete with a filled one.
        rivals = [column for column in rivals if not column.is_empty] or rivals[:1]
        if name == "Machine":
            # An Alternate machine beside the usual one is no rival to it.
            rivals = [
                column for column in rivals if column.given or "choice" not in column.concepts
            ] or rivals
        if best := _best(name, rivals, meanings):
            found[name], certainty[name] = best[0], meanings[best[0]].certainty
            if others := [column for column in best[1:] if not _says_the_same(name, best[0], column)]:
                doubts.append(ambiguity(name, [best[0], *others]))
    return Match(found, certainty, doubts)


def _meaning(column: Column, names: tuple[str, ...]) -> Meaning | None:
    if column.given == parts.MACHINE_LIST and "Machine" in names:
        return Meaning("Machine", Certainty.USER)
    if column.given in names:
        return Meaning(str(column.given), Certainty.USER)
    if column.given in (IGNORE, *parts.PARTS) or column.key_to:
        return None
    meaning = headers.meaning_of(column.header, names)
    if meaning is None:
        return None
    if meaning.column == "Time" and column.measure.pieces and "Time per unit" in names:
        meaning = meaning._replace(column="Time per unit")
    return meaning if _fits(meaning, column) and not _is_for_something_else(meaning.column, column) else None


def _is_for_something_else(name: str, column: Column) -> bool:
    """A book may have a Size or a Count for another purpose. A few cells that do not fit are mistakes instead."""
    own, declared = profile(column), FIELDS.get(name)
    if declared is None or not declared.is_lenient or not own.sample:
        return False
    if name in ("Operator", "Tool"):
        are_amounts = words.key(column.header).endswith("s") and own.is_numeric and not own.is_like_identifier
        is_no_name = own.is_numeric and (not own.is_whole or bool(column.measure.label))
        return are_amounts or is_no_name or (own.is_yes_or_no and not own.is_numeric)
    is_choice = any(words.meaning("choices", value, declared.choices) for value in own.sample)
    is_amount = own.is_numeric or is_choice or any("%" in str(value) for value in own.sample)
    return declared.form in ("number", "count", "duration", "rate", "share") and not is_amount


def _fits(meaning: Meaning, column: Column) -> bool:
    """A listed name counts whatever the values, so that a mistake in them is reported by its cell."""
    name, own = meaning.column, profile(column)
    if name in LENGTHS and own.is_identifier:
        return False
    if name == "Rate":
        is_other_rate = column.measure.is_money or column.measure.is_physical
        return (own.is_numeric or column.is_empty) and not is_other_rate
    if name == "Fixed time":
        return own.has_marks
    if name == "Speed":
        return column.measure.label in ("", "%")
    if meaning.certainty == Certainty.NAME:
        return True
    if column.is_empty:
        return meaning.certainty == Certainty.ALL_WORDS
    if name in LENGTHS:
        return own.is_numeric and seems_to_be(column) is None
    # Some unknown word may change the sense: Last due date, Machine owner.
    return meaning.certainty == Certainty.ALL_WORDS and _values_fit(name, column)


def _values_fit(name: str, column: Column) -> bool:
    own = profile(column)
    if name in MOMENTS:
        # "Ship date" over plain numbers is something else, but a textbook's "Job due date" is not.
        needs_dates = bool(column.concepts & {"ready", "required", "date"}) and "Due" not in column.concepts
        return own.has_dates or own.has_date_numbers or (own.is_numeric and not needs_dates)
    if name == "Machine":
        # In an export, Line over numbers is the line of the order.
        is_numbered = own.is_whole and "line" not in words.key(column.header)
        return is_numbered or "choice" in column.concepts or (own.is_text and not own.is_yes_or_no)
    if name in ("Quantity", "Weight"):
        return own.is_numeric
    if name in LABELS:
        return not own.has_dates
    return {"Step": own.is_step_like, "Route": own.has_routes}.get(name, True)


def _hard_deadlines(meanings: Mapping[Column, Meaning]) -> dict[Column, Meaning]:
    """Deadline alone is the Due. Beside a Due it is the one that must not be missed."""
    dues = [column for column, meaning in meanings.items() if meaning.column == "Due" and not column.is_empty]
    sure = [column for column in dues if meanings[column].certainty >= Certainty.NAME]
    if len(sure) < 2 or any(
        meaning.column == "Hard deadline" and not own.is_empty for own, meaning in meanings.items()
    ):
        return {}
    deadlines = [
        column for column in sure if headers.split(column.header).key == "deadline" and not column.given
    ]
    return dict.fromkeys(deadlines, Meaning("Hard deadline", Certainty.NAME))


def _best(name: str, rivals: Sequence[Column], meanings: Mapping[Column, Meaning]) -> list[Column]:
    """The rivals with the best claim. Of labels, only one."""
    if not rivals:
        return []
    ranks = {column: _rank(name, column, meanings[column].certainty) for column in rivals}
    best = [column for column in rivals if ranks[column] == max(ranks.values())]
    if name in LABELS and len({column.header for column in best}) == len(best):
        order = list(words.lookup("columns", LABELS))
        keys = {column: headers.split(column.header).key for column in best}
        best = [
            min(best, key=lambda column: order.index(keys[column]) if keys[column] in order else len(order))
        ]
    return best


def _rank(name: str, column: Column, certainty: Certainty) -> tuple[float, bool]:
    key, label = headers.split(column.header).key, column.measure.label
    if name == "Job" and certainty == Certainty.NAME and key in LOOSE_JOB_NAMES:
        return Certainty.ALL_WORDS + 0.25, False
    if certainty == Certainty.ALL_WORDS:
        # An order that owns several rows is the job, whatever each row is called.
        owns_rows = name == "Job" and "Job" in column.concepts and profile(column).repeats
        is_record = "actual" in column.concepts and not profile(column).is_complete
        is_direct = (name in column.concepts or name in LENGTHS) and "total" not in column.concepts
        return certainty + 0.5 * owns_rows, is_direct and not is_record
    # "Time (setup)" is a kind of time, and no better than "Duration".
    is_qualified = bool(label) and not column.measure.unit and headers.column_named(label) != name
    return certainty, key == words.key(name) and not (is_qualified and name not in LABELS)


def _says_the_same(name: str, first: Column, second: Column) -> bool:
    """Two columns with the same values, or a machine's code beside its name."""
    if name not in ("Machine", "Family") or first.header == second.header:
        return first.header != second.header and first.values == second.values
    pairs = set(zip(profile(first).keys, profile(second).keys))
    return len(pairs) == len(set(profile(first).keys)) == len(set(profile(second).keys))


def ambiguity(name: str, rivals: Sequence[Column]) -> Doubt:
    text = f"{name} could be {listing((column.mention for column in rivals), 'or')}."
    if len({column.header for column in rivals}) == 1 and rivals[0].header:
        text = f"Two columns are headed {quoted(rivals[0].header)}."
    remedy = f"Choose {name} for one of them {IN_COLUMNS}, and ignore for the rest."
    return Doubt(name, question(text, remedy, *rivals, place=rivals[1].head))
