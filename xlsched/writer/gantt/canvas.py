"""The cells of a Gantt sheet: where things stand, and the rules that colour them."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from xlsched.writer.gantt.axis import Slot
from xlsched.writer.page import Page
from xlsched.writer.style import INK, LINE, SOFT

# After Paul Tol's light and muted schemes, made to be told apart with any colour vision. Late is the only
# dark bar, and early and idle have a line as well as a colour.
JOB_COLOURS = ("#77AADD", "#EE8866", "#44BB99", "#E0BC4A", "#FFAABB", "#99DDFF", "#BBCC33", "#B8A9DC")
LOOKS: dict[str, dict[str, Any]] = {
    "Work": {"bg_color": JOB_COLOURS[0]},
    "Late": {"bg_color": "#882255", "font_color": "#FFFFFF"},
    "Overdue, waiting": {"bg_color": "#F6E3EB", "bottom": 1, "bottom_color": "#882255"},
    "Early": {"bg_color": "#E8F1FA", "bottom": 3, "bottom_color": "#1F4E79"},
    "Idle": {"bg_color": "#FFF9E3", "bottom": 4, "bottom_color": "#997700"},
    "Window": {"bg_color": "#E3F1E4"},
    "Set-up": {"bg_color": "#8794A1"},
    "Change-over": {"bg_color": "#B3BCC6", "bottom": 1, "bottom_color": "#3E4C59"},
    "Downtime": {"bg_color": "#3E4C59"},
    "Not working": {"bg_color": "#E6E9EC"},
    "Weekend": {"bg_color": "#E4DBC8"},
    "Due": {"font_color": INK},
}
DUE_MARK, LATE_MARK = "♦", "!"
OF_LATE_ORDER = {"bottom": 5, "bottom_color": "#882255"}
"""With the mark before its name, this tells a late order's bars without any colour."""

JOB, NOTE, START, END, MACHINE, CODE, IDLE, READY, EARLY, DUE, SETUP, PLANNED, FIRST_SLOT = range(13)
"""Columns. Those from MACHINE to PLANNED are hidden."""

LEGEND_ROWS = (2, 3)
BEFORE, LOW, MIDDLE, HIGH, KIND, HEADINGS, LABELS, FIRST_LANE = range(4, 12)
"""Rows. Those from BEFORE to KIND are hidden: a hair before and after each slot's beginning, its middle,
a hair before its end, and its kind."""

PLAIN, GRID_LINE, CLOSED, DAYS_OFF, NEW_DAY, WEEKEND = range(6)
"""The kinds of slot. Days off are closed too; a weekend is worked by some."""

COLOUR_STEP = 10_000
"""A bar's code is its colour times this, plus its line."""


class Canvas:
    def __init__(self, page: Page, slots: list[Slot]) -> None:
        self.page, self.slots = page, slots
        self.hair = 1e-4 * min(slot.to - slot.since for slot in slots)
        self.lows, self.highs = (
            [slot.since + self.hair for slot in slots],
            [slot.to - self.hair for slot in slots],
        )
        self.middles = [(slot.since + slot.to) / 2 for slot in slots]
        self.last_column = FIRST_SLOT + len(slots) - 1
        self.used = {"Work"}

    def touched(self, since: float, to: float) -> range:
        return range(bisect_right(self.highs, since), bisect_left(self.lows, to))

    def covered(self, since: float, to: float) -> range:
        """The slots whose middle lies in this stretch."""
        return range(bisect_left(self.middles, since), bisect_left(self.middles, to))

    def rule(self, rows: range, conditions: str, look: str | dict[str, Any]) -> None:
        """Conditions may name the row's cells, as {start}, and the slot's, as {low}. Earlier rules win."""
        cells = {
            "start": START,
            "end": END,
            "code": CODE,
            "idle": IDLE,
            "ready": READY,
            "early": EARLY,
            "due": DUE,
            "setup": SETUP,
        }
        names = {name: f"${xl_col_to_name(column)}{rows[0] + 1}" for name, column in cells.items()}
        marks = {"before": BEFORE, "low": LOW, "middle": MIDDLE, "high": HIGH, "kind": KIND}
        names |= {name: f"{xl_col_to_name(FIRST_SLOT)}${row + 1}" for name, row in marks.items()}
        style = self.page.document.book.add_format(LOOKS[look] if isinstance(look, str) else look)
        rule = {
            "type": "formula",
            "criteria": f"=AND({conditions.format(**names)})",
            "format": style,
            "stop_if_true": True,
        }
        self.page.sheet.conditional_format(rows[0], FIRST_SLOT, rows[-1], self.last_column, rule)

    def fold_rules(self, rows: range) -> None:
        """For the slots in which nothing works."""
        self.rule(rows, f"{{kind}}={CLOSED}", "Not working")
        self.rule(rows, f"{{kind}}={DAYS_OFF}", "Weekend")

    def background_rules(self, rows: range) -> None:
        self.rule(rows, f"{{kind}}={WEEKEND}", "Weekend")
        self.rule(rows, f"{{kind}}={NEW_DAY}", {"left": 1, "left_color": SOFT})
        self.rule(rows, f"{{kind}}={GRID_LINE}", {"left": 1, "left_color": LINE})

    def colour_rules(
        self, rows: range, conditions: str, code: str, extra: dict[str, Any] | None = None
    ) -> None:
        for number, colour in enumerate(JOB_COLOURS, 1):
            of_colour = f"{code}>={number * COLOUR_STEP},{code}<{(number + 1) * COLOUR_STEP}"
            self.rule(
                rows,
                ",".join(filter(None, (of_colour, conditions))),
                {"bg_color": colour, **(extra or {})},
            )


def kind_of(slot: Slot) -> int:
    if slot.is_closed:
        return DAYS_OFF if slot.is_day_off else CLOSED
    if slot.is_day_off:
        return WEEKEND
    if slot.opens_day:
        return NEW_DAY
    return GRID_LINE if slot.label else PLAIN


def shared_prefix(names: Collection[str]) -> int:
    """The length of what all names begin with, which a label can drop; but never a part of a number."""
    first, last = min(names), max(names)
    shared = next((index for index, (one, other) in enumerate(zip(first, last)) if one != other), len(first))
    return len(first[: min(shared, len(first) - 1)].rstrip("0123456789")) if first != last else 0


def code_of(group: int, line: int) -> int:
    return ((group - 1) % len(JOB_COLOURS) + 1) * COLOUR_STEP + line
