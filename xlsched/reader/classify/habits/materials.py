"""An operation that is repeated for each material that it uses."""

from collections.abc import Mapping

from xlsched.reader.cells.concepts import UNKNOWN
from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.profile import count_distinct, profile, rows_of
from xlsched.reader.detect.table import IGNORE, Column
from xlsched.reader.findings import IN_COLUMNS, warning

COULD_BE_MATERIAL = frozenset({UNKNOWN, "id", "name", "Product"})


def put_right(work: Candidate) -> Candidate:
    owner = work.owner
    if owner is None or not work.others or not profile(work.columns[owner]).repeats:
        return work
    repeats = _repeats(work)
    telling = _telling_column(work, repeats) if repeats else None
    if telling is None or telling.given == IGNORE or _has_other_work_in_a_step(work, owner):
        return work
    cell = telling.cell(min(repeats))
    # Two like steps in a row may be meant, as roughing and finishing; the same numbered step twice is not.
    if "material" in telling.concepts or work.has_any("Step"):
        text = f"Rows that differ only in {telling.mention} were counted as one operation: {len(repeats):,} fewer."
        remedy = f"If each row is work of its own, set {telling.mention} to ignore {IN_COLUMNS}."
        kept = [row for row in range(work.size) if row not in repeats]
        return work.using(telling).at_rows(kept).saying(warning(text, remedy, cell))
    are_together = all(row - 1 == first or repeats.get(row - 1) == first for row, first in repeats.items())
    if are_together and telling.concepts <= COULD_BE_MATERIAL:
        text = f"Some rows differ only in {telling.mention}. Each was planned as an operation of its own."
        return work.saying(warning(text, "If they repeat one, delete all but one.", cell))
    return work


def _repeats(work: Candidate) -> dict[int, int]:
    """Each row that agrees with an earlier one in all of our columns, with that row."""
    firsts: dict[tuple[str, ...], int] = {}
    rows = rows_of(*(column for column in work.columns.values() if not column.is_empty))
    return {row: firsts[cells] for row, cells in enumerate(rows) if firsts.setdefault(cells, row) != row}


def _telling_column(work: Candidate, repeats: Mapping[int, int]) -> Column | None:
    """The further column that tells all repeated rows apart; one about materials, if there is one."""

    def differs(column: Column) -> bool:
        keys = profile(column).keys
        return all(keys[row] != keys[first] for row, first in repeats.items())

    materials = [column for column in work.others if "material" in column.concepts]
    labels = [column for column in work.others if profile(column).is_text]
    return next(filter(differs, (*materials, *labels)), None)


def _has_other_work_in_a_step(work: Candidate, owner: str) -> bool:
    """Components with routes of their own may agree in one step, but differ in another."""
    steps = work.filled("Step")
    if steps is None:
        return False
    details = filter(None, map(work.filled, ("Machine", "Time", "Time per unit")))
    step = (work.columns[owner], steps)
    return count_distinct(*step, *details) > count_distinct(*step)
