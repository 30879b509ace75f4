"""Which cells are names of columns, for finding a table's header."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from xlsched.reader.tables.settings import is_setting
from xlsched.reader.values import headers
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.headers import Certainty
from xlsched.schema import HEADERS, words

WIDEST_HEADER = 300
LONGEST_NAME = 60
TIMES = frozenset({"Time", "Route", "Time per unit", "Rate", "Rate per person"})
"""The columns that say how long work takes."""

OF_RESOURCES = ("Group", "Count", "Speed", "Calendar", "Oven capacity", "Capacity")
OF_SIDES = (
    "Name",
    "By",
    "Date",
    "Closed",
    "Shift",
    "Alternatives",
    "Available from",
    "Valid from",
    "Valid to",
    "Version",
)
"""Too common to show where a table begins."""
OF_WORK = tuple(name for name in HEADERS if name not in (*OF_RESOURCES, *OF_SIDES))
"""These come first: a Name is mostly a job's, and a Speed a Rate."""


@dataclass(frozen=True)
class Naming:
    """The user's own headers count as names too."""

    flags: Mapping[str, str] = field(default_factory=dict)
    """From `--column`: the header of each column."""
    corrected: Mapping[str, str] = field(default_factory=dict)
    """From a Columns sheet: the column of each header's key."""

    turned: frozenset[str] = frozenset()
    """The sheets whose headers the user says run down the side, by the stems of their names."""

    def given(self, header: object) -> str | None:
        if not isinstance(header, str) or not (self.flags or self.corrected):
            return None
        return headers.given_for(header, self.flags) or self.corrected.get(words.key(header))

    def column(self, header: object) -> str | None:
        if given := self.given(header):
            return given
        if not isinstance(header, str) or len(header) > LONGEST_NAME:
            return None
        meaning = headers.meaning_of(header, OF_WORK) or headers.meaning_of(header, OF_RESOURCES)
        if meaning is None or meaning.certainty < Certainty.ALL_WORDS:
            return None
        # The French "à" is To, but A is far more often a job.
        return None if meaning.column == "To" and words.key(header) == "a" else meaning.column

    def in_row(self, grid: Grid, row: int) -> set[str]:
        line = grid.rows[row][:WIDEST_HEADER]
        letters, found = headers.letter_names(line), set()
        for column, value in enumerate(line):
            if type(value) is str and value:
                name = self.given(value) if value.strip() in letters else self.column(value)
                is_unit = (
                    words.meaning("units", value)
                    and words.meaning("unused", grid.at(row, column - 1)) == "Unit"
                )
                if (
                    name
                    and not is_setting(grid, row, column)
                    and not (is_unit and len(grid.filled(row)) <= 3)
                ):
                    found.add(name)
        return found
