"""The rows of a result's Columns sheet: every table and header of the book, and what it was read as."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace

from xlsched.model.calendar import SHORT_UNITS
from xlsched.model.messages import IN_COLUMNS, Message, counted
from xlsched.model.outcome import Cell, ColumnReading
from xlsched.reader.account.privacy import Screen
from xlsched.reader.mapping import BookMap
from xlsched.reader.tables.likeness import NO_TABLE, marks_of
from xlsched.reader.tables.measures import measure_in
from xlsched.reader.tables.profile import profile
from xlsched.reader.tables.table import Column, Page, Table
from xlsched.reader.values import dates
from xlsched.reader.values.grid import label_at
from xlsched.reader.values.text import name_of, tidy
from xlsched.schema.parts import IGNORE, ONLY, PRIVATE

MOST_COLUMNS = 200
"""Of one table. A wider one is a matrix, whose further columns are like the first."""
EXAMPLES, LONGEST_EXAMPLE = 3, 24
WITH_UNIT = ("Time", "Time per unit", "Setup time", "Wait after", "Rate", "Due", "Release", "Hard deadline")


def meanings_in(mapping: BookMap) -> dict[Cell, str]:
    """By its head: what each column was read as. Where it has two meanings, the first is its own."""
    names: dict[Cell, str] = {}
    for own in (own for problem in mapping.problems for own in problem.tables):
        for column, name in own.meanings:
            measured = (
                replace(column, measure=measure_in(own.table, column)) if column in own.parts else column
            )
            names.setdefault(column.head, _with_unit(name, measured))
    # The column that a key refers to counts too, though it is none of ours.
    keys = (
        key
        for problem in mapping.problems
        for own in problem.joined
        for key in own.keys
        if not own.is_by_position
    )
    return dict.fromkeys((key.head for key in keys), "") | names


def _with_unit(name: str, column: Column) -> str:
    measure = column.measure
    if dates.day_first_in(measure.label) is not None:
        return f"{name} ({measure.label})"
    if name not in WITH_UNIT or not measure.unit:
        return name
    unit = SHORT_UNITS.get(measure.unit, measure.unit)
    if name == "Rate":
        return f"Rate (pcs/{unit})"
    return f"{name} ({unit}/{measure.pieces})" if measure.pieces > 1 else f"{name} ({unit})"


def overview(
    mapping: BookMap,
    names: Mapping[Cell, str],
    screen: Screen,
    copied: Set[Cell],
    messages: Sequence[Message],
) -> list[ColumnReading]:
    """The questions come first, each with a blank to fill. `copied` are the heads of the columns that a plan carries."""
    asked = {Cell(*address): each for each in reversed(messages) for address in each.about}
    sheet = Overview(mapping, names, screen, copied, asked, any(each.level == "error" for each in messages))
    rows = [row for page in mapping.pages for row in sheet.rows_of(page)]
    return sorted(rows, key=lambda row: not row.question)


@dataclass
class Overview:
    mapping: BookMap
    names: Mapping[Cell, str]
    screen: Screen
    copied: Set[Cell]
    asked: dict[Cell, Message]
    has_errors: bool

    def __post_init__(self) -> None:
        problems = self.mapping.problems
        self._maps = {own.table: own for problem in problems for own in problem.tables}
        self._refused = {
            problem.work.table for problem in problems if problem.work and problem.work.role == "List"
        }
        # From and To of the change-overs repeat the values of the column that they go by.
        self._has_private = any(
            column.is_private for table in self.mapping.tables for column in table.columns
        )

    def _question(self, *addresses: Cell) -> str:
        found = [self.asked.pop(address) for address in addresses if address in self.asked]
        return found[0].advice.replace(f" {IN_COLUMNS}", " here") if found else ""

    def rows_of(self, page: Page) -> Iterator[ColumnReading]:
        is_secret = self.screen.hides_sheet(page.name)
        for table in page.tables:
            own = self._maps.get(table)
            role = "" if table in self._refused else table.given_role or (own.role if own else "")
            asked = self._question(table.address, page.address)
            extent = "" if is_secret else f"{counted(table.size, 'row')}, from {table.corner.ref}"
            if asked or not (is_secret or all(column.is_empty for column in table.columns)):
                yield ColumnReading(
                    table.name, "", "" if asked else role, "", extent, asked, table=marks_of(table)
                )
                yield from (ColumnReading(table.name, "", word) for word in sorted(table.said))
                yield from self._columns(table, role, is_in_question=bool(asked)) if not is_secret else ()
        asked = self._question(page.address)
        if asked or (page.given_role and not page.tables and not is_secret):
            yield ColumnReading(
                page.name, "", "" if asked else page.given_role or "", question=asked, table=NO_TABLE
            )
        for cell in [cell for cell in self.asked if cell.sheet == page.name and not cell.ref.endswith(":")]:
            label = f"cell {cell.ref}" if page.grid.hides(cell) else label_at(page.grid, cell)
            marks = marks_of(next(iter(page.tables), None))
            yield ColumnReading(page.name, label, "", question=self._question(cell), table=marks)

    def _columns(self, table: Table, role: str, *, is_in_question: bool) -> Iterator[ColumnReading]:
        screen = self.screen
        # What passes for the header of a price list or a phone list may be its first row.
        is_listed = table in self._maps or is_in_question or self.has_errors
        for column in [column for column in table.columns if not column.is_empty][:MOST_COLUMNS]:
            asked, header = self._question(column.head), _name_in(table, column, self.names)
            if column.is_constant:
                yield ColumnReading(table.name, "", str(column.given), name_of(column.values[0]))
            elif column.is_private:
                yield ColumnReading(table.name, header, PRIVATE)
            elif column.only:
                yield ColumnReading(table.name, column.name, ONLY, column.only, question=asked)
            else:
                read_as = IGNORE if column.is_ignored else self.names.get(column.head, "")
                if not (read_as or asked) and (screen.withholds(column) or not is_listed):
                    continue
                is_doubted = bool(asked) or table in self._refused
                is_sampled = screen.may_sample(
                    column, is_copied=column.head in self.copied, is_in_question=is_doubted
                )
                examples = (
                    _examples(column) if is_sampled and not (self._has_private and role == "Setups") else ""
                )
                header = column.place if screen.withholds(column) else header
                yield ColumnReading(table.name, header, "" if asked else read_as, "", examples, asked, role)


def headers_in_question(
    mapping: BookMap, names: Mapping[Cell, str], messages: Sequence[Message]
) -> list[str]:
    """The headers and sheets that `--ignore` would settle a question about."""
    asked = {Cell(*each.about[-1]) for each in messages if each.about and IGNORE in each.remedy}
    sheets = [
        page.name
        for page in mapping.pages
        if asked & {page.address, *(each.address for each in page.tables if not each.number)}
    ]
    columns = [
        _name_in(table, column, names)
        for table in mapping.tables
        for column in table.columns
        if column.head in asked and column.header
    ]
    return list(dict.fromkeys(filter(None, (*columns, *sheets))))


def _name_in(table: Table, column: Column, names: Mapping[Cell, str]) -> str:
    """A header that stands twice names both columns, which is wrong if they are read differently."""
    meanings = {names.get(each.head) for each in table.columns if each.header == column.header}
    return column.header if column.header and len(meanings) == 1 else column.place


def _examples(column: Column) -> str:
    distinct = list(
        dict.fromkeys(tidy(name_of(value)) for value in profile(column).sample[:30] if not callable(value))
    )
    return "; ".join(
        text if len(text) <= LONGEST_EXAMPLE else f"{text[: LONGEST_EXAMPLE - 1]}…"
        for text in distinct[:EXAMPLES]
    )
