"""What may leave the book. A result is made to be shared, so all that it shows of the book is decided here.

- What shapes the plan may be shown.
- Of the rest, the visible columns of the lists of orders are copied to the plan; money among them goes no further.
- Of what is hidden and shapes nothing, an output tells at most where it is. The terminal alone names it.
- A private column is in no output, whatever it does.
"""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace

from xlsched.model.messages import Message
from xlsched.model.outcome import Cell
from xlsched.reader.account.doubts import SAY_OR_IGNORE
from xlsched.reader.findings import Place, error
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Table
from xlsched.reader.values.concepts import concepts_in, words_in
from xlsched.reader.values.formats import Formatted
from xlsched.reader.values.grid import Grid, address_of
from xlsched.reader.values.units import Measure

LONGEST_AMOUNT = 24
SUMS = frozenset(
    ["net", "gross", "total", "subtotal", "grand", "line", "sales", "invoice", "invoiced", "cogs", "amount"]
)
"""A header of these words alone is one of money. Beside others they need not be: Sales order."""
TO_SEE = "The terminal says more; or unhide it or clear private, and run again."
NOT_SHOWN = (
    "Weight",
    "Early cost",
    "Late cost",
    "Base cost",
    "Product",
    "Quantity",
    "Time per unit",
    "Rate",
    "Speed",
)
"""A job shop's result needs none of these to make sense, so they can shape a plan and yet be private."""


class Screen:
    """`meanings` has the head of each column that shapes a plan. `used_sheets` give anything to one."""

    def __init__(
        self,
        tables: Sequence[Table],
        grids: Mapping[str, Grid],
        meanings: Mapping[Cell, str],
        used_sheets: Set[str],
    ) -> None:
        self._grids = grids
        self._meanings = meanings
        self._used_sheets = used_sheets
        self.for_terminal: list[Message] = []
        self._columns = [column for table in tables for column in table.columns]
        self._hidden = {_line_of(each.head, each.is_turned) for each in self._columns if each.is_hidden}
        self._withheld = {
            _line_of(each.head, each.is_turned) for each in self._columns if self.withholds(each)
        }

    @property
    def private_meanings(self) -> dict[str, Column]:
        """The private columns that shape a plan, by our names."""
        private = (
            column for column in self._columns if column.is_private and self._meanings.get(column.head)
        )
        return {self._meanings[column.head].partition(" (")[0]: column for column in private}

    def withholds(self, column: Column) -> bool:
        return column.is_private or (column.is_hidden and column.head not in self._meanings)

    def hides_sheet(self, name: str | None) -> bool:
        grid = self._grids.get(name or "")
        return grid is not None and grid.is_hidden and name not in self._used_sheets

    def may_copy(self, column: Column, *, is_of_orders: bool) -> bool:
        """Whether the plan may carry it."""
        # Of a Status, only the words that we know shape the plan.
        is_free_text = column.is_hidden and self._meanings.get(column.head) == "Status"
        return not (self.withholds(column) or is_free_text) and (
            is_of_orders or column.head in self._meanings
        )

    def may_sample(self, column: Column, *, is_copied: bool, is_in_question: bool) -> bool:
        if column.is_private or column.is_hidden:
            return False
        return is_copied or column.head in self._meanings or (is_in_question and not is_money(column))

    def screened(self, messages: Iterable[Message]) -> Iterator[Message]:
        """A message about a cell may quote it."""
        for message in messages:
            cell = Cell(message.sheet, message.cell) if message.sheet and message.cell else None
            # A note or a question may quote what shapes nothing.
            is_aside = message.level == "note" or message.about
            if cell and (self._lies_in_withheld(cell) or (is_aside and self._is_hidden(cell))):
                self.for_terminal.append(message)
                if message.level != "note" and not self.hides_sheet(message.sheet):
                    yield _without_values(message)
            else:
                yield message

    def _is_hidden(self, cell: Cell) -> bool:
        return any(_line_of(cell, is_turned) in self._hidden for is_turned in (False, True))

    def hides(self, place: Place) -> bool:
        if not isinstance(place, Cell):
            return self.hides_sheet(place)
        grid = self._grids.get(place.sheet)
        return self._lies_in_withheld(place) or (grid is not None and grid.hides(place))

    def broken_promises(self, *, are_shops: bool) -> Iterator[Message]:
        """Errors for private columns that the plan is made of."""
        for name, column in self.private_meanings.items():
            if not (are_shops and name in NOT_SHOWN):
                text = f"The private {column.place} of {column.head.sheet} is read as {name}, which a plan must show."
                yield error(text, f"Set it to {name}. To plan without it, hide it and set it to ignore.")

    def _lies_in_withheld(self, cell: Cell) -> bool:
        if not self._withheld:
            return False
        return any(_line_of(cell, is_turned) in self._withheld for is_turned in (False, True))


def _without_values(message: Message) -> Message:
    if message.about:
        remedy = f"{SAY_OR_IGNORE} {TO_SEE}"
        return replace(message, text="What is hidden here could change the plan.", remedy=remedy)
    return replace(message, text="Something is amiss in this hidden or private cell.", remedy=TO_SEE)


def _line_of(cell: Cell, is_turned: bool) -> tuple[str, bool, int]:
    """The sheet's column that the cell is in; for a turned table, the row."""
    row, column = address_of(cell)
    return cell.sheet, is_turned, row if is_turned else column


def is_money(column: Column) -> bool:
    """By its header, its format or its values. A rate that counts no pieces is taken for one of pay."""
    concepts = column.concepts.union(*map(concepts_in, words_in(column.header)))
    if "money" in concepts or column.measure.is_money:
        return True
    if "Rate" in column.concepts and not column.measure.is_rate:
        return True
    own_words = {word.casefold() for word in words_in(column.header)}
    if own_words <= SUMS and own_words - {"line"}:
        return True
    if _names_currency(column.header):
        return True
    return any(map(_is_amount, profile(column).sample))


def _names_currency(text: str) -> bool:
    has_sign = any(unicodedata.category(sign) == "Sc" for sign in text)
    return has_sign or any(Measure(label=word).is_money for word in words_in(text))


def _is_amount(value: object) -> bool:
    if isinstance(value, Formatted):
        return _names_currency(value.section.label)
    is_short = isinstance(value, str) and len(value) <= LONGEST_AMOUNT
    return is_short and any(map(str.isdigit, str(value))) and _names_currency(str(value))
