"""A sheet that only adds due dates or the like to the jobs of another."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from xlsched.model.messages import Message
from xlsched.model.outcome import Sheet
from xlsched.reader import headers, matrices, tables
from xlsched.reader.frame import Frame, strip_of
from xlsched.reader.grid import Grid
from xlsched.reader.pairs import matched_rows

JOINED = {"Due", "Release", "Weight", "Hard deadline"}


class Supplement(NamedTuple):
    frame: Frame
    messages: list[Message]


def find(grid: Grid, chosen: Mapping[str, str]) -> Supplement | None:
    top, rows = tables.header_row(grid, chosen, least=1), list(islice(grid.used_rows(), 20_000))
    if top is None:
        return _named_by_sheet(grid, rows)
    if len(rows) <= 3 and len(grid.filled(rows[-1])) > len(rows):
        turned = grid.part(rows[0]).turned()
        across = tables.header_row(turned, chosen, least=1)
        if across is not None and tables.names_in_row(turned, across, chosen) & JOINED:
            grid, top = turned, across
    names = tables.names_in_row(grid, top, chosen)
    if not names & JOINED or names - JOINED - {"Job"}:
        return None
    frame = tables.frame_at(grid, top, log := Sheet(grid.name), chosen)
    has_times = any(matrices.is_numeric(strip.values) for strip in matrices.split_labels(frame, chosen)[1])
    return Supplement(frame, log.messages) if frame.size and not has_times else None


def _named_by_sheet(grid: Grid, rows: list[int]) -> Supplement | None:
    """Two columns without a header, on a sheet called such as Due dates."""
    if headers.column_named(grid.name) not in JOINED or {len(grid.filled(row)) for row in rows} != {2}:
        return None
    columns = (column for column, _ in grid.filled(rows[0]))
    strips = [
        strip_of(grid, rows[0], column, rows, header) for column, header in zip(columns, ("Job", grid.name))
    ]
    return Supplement(Frame(grid, strips, len(rows)), [])


def are_lacking(frame: Frame, sheet: Sheet) -> bool:
    """Whether the jobs' own sheet has none of what a supplement adds."""
    own = (strip for strip in frame.strips if strip.head.sheet == sheet.name and not strip.is_empty)
    return not any(headers.column_named(strip.header) in JOINED for strip in own)


def join(frame: Frame, extra: Supplement, sheet: Sheet, chosen: Mapping[str, str]) -> None:
    sheet.messages += extra.messages
    labels, own, others = matrices.split_labels(extra.frame, chosen)
    jobs = next((strip for strip in frame.strips if headers.column_of(strip.header, chosen) == "Job"), None)
    if rows := matched_rows(jobs, frame.size, labels, extra.frame, sheet):
        frame.strips += [strip.at_rows(rows) for strip in (*others, *own)]
