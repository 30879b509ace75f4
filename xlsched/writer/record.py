"""What a result remembers for `xlsched check` and the next plan. `reader/plans/stored.py` reads it back."""

import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from itertools import islice

from xlsched.model.outcome import Book, Options, Outcome
from xlsched.model.replanning.agenda import Wish
from xlsched.model.replanning.previous import EDITABLE, fingerprint, mark_of
from xlsched.writer.formats import Column
from xlsched.writer.page import Document
from xlsched.writer.report import score_of

FORMAT = 3
"""Format 1 has only the options and the plans; 2 adds the memories. The JSON report has a number of its own."""
MOST_FINGERPRINTS = 10_000
REMEMBERED = frozenset({"The plan", "Progress", "Movements"})
"""The sheets that the next plan can go on from."""


def memory_of(outcome: Outcome, columns: Sequence[Column], links: Mapping[str, str]) -> dict[str, object]:
    """The rows' fingerprints tell later which of them were edited."""
    editable = {column.header: column.values for column in columns if column.header in EDITABLE}
    rows = enumerate(zip(*editable.values()))
    prints = (fingerprint(dict(zip(editable, cells))) for row, cells in rows if row not in outcome.edited)
    clock, agenda = outcome.sheet.clock, outcome.sheet.agenda
    orders = dict(outcome.review.orders)
    if agenda:
        orders |= {mark_of(job): own.marks for job, own in islice(agenda.orders.items(), MOST_FINGERPRINTS)}
    return {
        "start": clock and clock.start.isoformat(),
        "orders": ",".join("".join([job, *own]) for job, own in islice(orders.items(), MOST_FINGERPRINTS)),
        "progress": links.get("Progress"),
        "movements": links.get("Movements"),
        "unit": clock and str(clock.unit),
        "set_ups": outcome.review.set_ups,
        "rows": "".join(prints) if columns and len(columns[0].values) <= MOST_FINGERPRINTS else None,
    }


def store_record(
    document: Document,
    book: Book,
    options: Options,
    outcomes: Sequence[Outcome],
    links: Sequence[dict[str, str]],
    memories: Mapping[str, object],
) -> None:
    """As JSON, in the document's properties, which hold 255 characters each."""
    settings = {name: value for name, value in options.settings.items() if not callable(value)}
    if previous := settings.get("Previous plan"):
        settings["Previous plan"] = Wish(str(previous), is_option=True).file_name
    record = {
        "format": FORMAT,
        "made": datetime.now(UTC).isoformat(),
        "settings": settings,
        "failed": [each.sheet.name for each, own in zip(outcomes, links) if REMEMBERED.isdisjoint(own)],
        "columns": options.columns,
        "today": options.today,
        "plans": [
            [each.sheet.name, own["The plan"], score_of(each.solution.objective)]
            for each, own in zip(outcomes, links)
            if "The plan" in own
        ],
        "book": book.name,
        "memories": memories,
        "replanned": book.is_replanned,
    }
    if functions := [name for name, value in options.settings.items() if callable(value)]:
        record["functions"] = functions
    if options.ignored:
        record["ignored"] = options.ignored
    if book.corrections:
        record["corrections"] = book.corrections
    # Spaces are escaped because programs trim them from the ends of a piece.
    text = json.dumps(record, default=str, separators=(",", ":")).replace(" ", "\\u0020")
    for number, first in enumerate(range(0, len(text), 250)):
        document.book.set_custom_property(f"xlsched record {number:04}", text[first : first + 250], "text")
