"""The wall chart: the machines' lanes on a week to a page, or less, with a name on every bar. It does not follow edits."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import count, islice, pairwise
from typing import NamedTuple

from xlsched.model.answers.lanes import lanes_of
from xlsched.model.job_shop import JobShop
from xlsched.model.measures import late_jobs
from xlsched.model.numbers import Exact, plain, show
from xlsched.model.outcome import Sheet
from xlsched.model.schedule import Schedule
from xlsched.writer import paper
from xlsched.writer.gantt import canvas
from xlsched.writer.gantt.axis import moment_of, serial
from xlsched.writer.gantt.legend import Entry, write_legend
from xlsched.writer.gantt.strips import LETTER, MOST_STRIPS, Cut, Layout, Piece, Span, laid_out
from xlsched.writer.page import Page
from xlsched.writer.style import ACCENT, HEADER, LINE, SOFT
from xlsched.writer.text import elided, printable, text_width

SMALL = {"font_size": 8.5, "valign": "vcenter", "align": "left", "reading_order": 1}
LINE_HEIGHT, LINES_ON_PAGE = 11.25, 42
LONGEST_LABEL, LONGEST_NAME = 36, 25
ON_DARK = {"font_color": "#FFFFFF"}
PAUSE = {"bg_color": "#EFF1F3"}


class Tick(NamedTuple):
    """What the head of a strip says from one of its columns on."""

    column: int
    text: str


def write_wall_chart(page: Page, sheet: Sheet, schedule: Schedule) -> None:
    assert isinstance(sheet.problem, JobShop)
    WallChart(page, sheet, sheet.problem, schedule).write()


class WallChart:
    def __init__(self, page: Page, sheet: Sheet, shop: JobShop, schedule: Schedule) -> None:
        self._page, self._sheet, self._shop, self._plan = page, sheet, shop, shop.plan(schedule)
        self._prefix = canvas.shared_prefix(set(shop.jobs))
        self._machines = lanes_of(shop, sheet.groups)[: shop.machine_count]
        names = (elided(name, LONGEST_NAME) for name in shop.machine_names)
        self._name_pixels = int(max(64, *(6.6 * text_width(name) for name in names)))
        spans = list(self._spans(schedule))
        cuts = _cuts(sheet, max(span.end for span in spans))
        self._layout: Layout = laid_out(cuts, spans, paper.room_on_page(8.5) - self._name_pixels)
        self._open_columns: dict[tuple[int, int], list[bool]] = {}
        self._breaks: list[int] = []
        self._ruled = {tick.column for tick in self._ticks(0)[0]}

    def _place(self, ticks: Exact, *, ending: bool = False) -> float:
        return (
            serial(self._sheet.date_of(ticks, ending=ending))
            if self._sheet.clock
            else plain(ticks, self._shop.scale)
        )

    def _spans(self, schedule: Schedule) -> Iterator[Span]:
        late, colours = late_jobs(self._shop, schedule), dict[str, int]()
        for step in self._plan.steps:
            job, end = step.operation.job, self._place(step.end, ending=True)
            start = min(end, self._place(step.start))
            yield Span(
                step.machine,
                canvas.LATE_MARK * (job in late) + printable(elided(job[self._prefix :], LONGEST_LABEL)),
                colours.setdefault(job, len(colours)),
                job in late,
                bool(step.load) or self._shop.resources[step.machine].is_unlimited,
                self._place(step.start - step.gap) if step.gap else start,
                start,
                self._place(step.setup_end, ending=True),
                end,
            )

    def write(self) -> None:
        page, layout = self._page, self._layout
        page.set_pixels(0, self._name_pixels)
        for column, pixels in enumerate(layout.pixels):
            page.set_pixels(1 + column, pixels, page.style(**SMALL, **self._background(column)))
        page.title(f"{self._sheet.name}: wall chart")
        for row, height in enumerate((26, 14, 12, 6)):
            # A row's format hides those of the columns.
            page.sheet.set_row(row, height, page.style(**SMALL))
        page.write(1, 0, self._caption(), **SMALL, font_color=SOFT)
        looks = [(name, canvas.LOOKS[name]) for name in ("Work", "Set-up", "Change-over", "Downtime")]
        looks += [("Paused", PAUSE), ("Weekend", canvas.LOOKS["Weekend"])] if self._sheet.clock else []
        entries = [
            Entry(*look) for look in (*looks, (f"{canvas.LATE_MARK} Late order", canvas.OF_LATE_ORDER))
        ]
        write_legend(page, [2], 1, layout.pixels, entries)
        row = 4
        for strip in sorted(layout.lines):
            row = self._write_strip(row, strip) + 1
            page.sheet.set_row(row - 1, LINE_HEIGHT, page.style(**SMALL))
        page.sheet.set_h_pagebreaks(self._breaks)
        page.sheet.freeze_panes(0, 1)
        page.sheet.repeat_rows(1, 2)
        page.print_area(row - 2, len(layout.pixels))

    def _caption(self) -> str:
        text = "Each name begins where its bar does. Times with little work are drawn narrower."
        shared = self._shop.jobs[0][: self._prefix]
        return f'{text} The names leave out "{shared.strip()[:LONGEST_LABEL]}".' if shared else text

    def _background(self, column: int) -> dict[str, object]:
        """It is the same in each strip."""
        cut = self._layout.cut
        is_weekend = (
            self._sheet.clock and cut.length >= 7 and moment_of(cut.place_of(column + 0.5)).weekday() >= 5
        )
        has_line = column in self._ruled
        return (canvas.LOOKS["Weekend"] if is_weekend else {}) | (
            {"left": 1, "left_color": LINE} if has_line else {}
        )

    def _write_strip(self, row: int, strip: int) -> int:
        """A strip that does not fit the rest of the page begins a new one. Returns the next row."""
        lanes = [(machine, self._layout.lines[strip].get(machine) or [[]]) for machine in self._machines]

        def fits(lines: int) -> bool:
            return row + lines - (self._breaks[-1] if self._breaks else 0) <= LINES_ON_PAGE

        if row > 4 and not fits(2 + sum(len(lines) for _, lines in lanes)):
            self._breaks.append(row)
        row = self._write_head(row, strip)
        for number, (machine, lines) in enumerate(lanes):
            if number and not fits(len(lines)):
                self._breaks.append(row)
                row = self._write_head(row, strip)
            self._write_lane(row, strip, machine, lines)
            row += len(lines)
        return row

    def _write_head(self, row: int, strip: int) -> int:
        page, lefts = self._page, self._layout.lefts
        for line, ticks in enumerate(self._ticks(strip), row):
            look = {**SMALL, **HEADER, "bold": line == row}
            page.sheet.set_row(line, LINE_HEIGHT)
            for column in range(len(lefts)):
                page.write(line, column, None, **look)
            if line > row:
                ticks = _spaced(ticks, lefts)
            for tick, stop in zip(ticks, [*(each.column for each in ticks[1:]), -1]):
                # What does not fit drops its month, and then its weekday.
                words = tick.text.split()
                for text in (tick.text, " ".join(words[:2]), *words[1:2]):
                    if LETTER * text_width(text) + 2 <= lefts[stop] - lefts[tick.column]:
                        page.write(line, 1 + tick.column, text, **look, left=1, left_color="#FFFFFF")
                        break
        if self._sheet.clock:
            first = moment_of(self._layout.cut.place_of(strip * self._layout.cut.columns))
            page.write(row, 0, f"Week {first.isocalendar().week}", **SMALL, **HEADER)
            page.write(row + 1, 0, f"{first:%Y-%m-%d}", **SMALL, **HEADER | {"bold": False})
        return row + 2

    def _ticks(self, strip: int) -> tuple[list[Tick], list[Tick]]:
        """Those of the upper line of the head, which also rule the chart, and of the lower."""
        cut = self._layout.cut
        places = [cut.place_of(strip * cut.columns + column) for column in range(cut.columns)]
        if not self._sheet.clock:
            return [Tick(each, show(round(places[each], 9))) for each in range(0, cut.columns, 20)], []
        moments = list(map(moment_of, places))
        return _day_ticks(cut, moments), _hour_ticks(cut, moments)

    def _write_lane(self, row: int, strip: int, machine: int, lines: Sequence[Sequence[Piece]]) -> None:
        page, layout = self._page, self._layout
        first = strip * layout.cut.columns
        page.write(row, 0, elided(self._shop.machine_names[machine], LONGEST_NAME), **SMALL, bold=True)
        rule = {
            "type": "formula",
            "criteria": "=TRUE",
            "format": page.document.book.add_format({"top": 1, "top_color": ACCENT}),
        }
        page.sheet.conditional_format(row, 0, row, len(layout.pixels), rule)
        for line, pieces in enumerate(lines, row):
            page.sheet.set_row(line, LINE_HEIGHT)
            looks: dict[int, dict[str, object]] = {}
            for piece in pieces:
                ready = max(0, layout.cut.column_at(piece.span.ready) - first)
                for column in range(ready, piece.columns.start):
                    looks.setdefault(column, canvas.LOOKS["Change-over"])
                looks |= self._looks_of(piece, strip)
            # It may interrupt work that is running at the Start.
            for since, to in self._shop.resources[machine].downtime if line == row else ():
                looks |= dict.fromkeys(
                    self._columns_between(since, to, first), canvas.LOOKS["Downtime"] | ON_DARK
                )
            for column, look in looks.items():
                page.write(line, 1 + column, None, **SMALL, **look)
            for piece in pieces:
                look = looks.get(piece.label_at) or self._background(piece.label_at)
                page.write(
                    line, 1 + piece.label_at, piece.span.label, **SMALL, **look, bold=piece.span.is_late
                )

    def _columns_between(self, since: Exact, to: Exact, first: int) -> range:
        """In the strip that begins with the `first` column. Only as far as the plan goes."""
        cut, last = self._layout.cut, max(self._plan.schedule.ends)
        if to <= 0 or since >= last:
            return range(0)
        columns = (
            cut.column_at(self._place(max(0, since))),
            cut.column_at(self._place(min(to, last), ending=True)),
        )
        return range(max(0, columns[0] - first), min(cut.columns, columns[1] - first))

    def _looks_of(self, piece: Piece, strip: int) -> dict[int, dict[str, object]]:
        span, cut = piece.span, self._layout.cut
        work: dict[str, object] = {"bg_color": canvas.JOB_COLOURS[span.colour % len(canvas.JOB_COLOURS)]}
        setup_stop = min(cut.column_at(span.setup_end), cut.columns_of(span)[-1]) - strip * cut.columns
        is_open, looks = self._is_open(span.machine, strip), {}
        # A bar may begin in the last minutes of a shift, which are rounded away.
        first = cut.columns_of(span).start - strip * cut.columns
        works = {column for column in piece.columns if is_open[column] or column == first}
        for column in piece.columns:
            look = PAUSE if column not in works else canvas.LOOKS["Set-up"] if column < setup_stop else work
            edge = {"left": 1, "left_color": "#FFFFFF"} if column == piece.columns.start else {}
            looks[column] = {**look, **edge, **(canvas.OF_LATE_ORDER if span.is_late else {})}
        return looks

    def _is_open(self, machine: int, strip: int) -> list[bool]:
        """By column: whether the machine works in any of it."""
        clock, cut, resource = self._sheet.clock, self._layout.cut, self._shop.resources[machine]
        if clock is None or resource.capacity is not None:
            return [True] * cut.columns
        key = (id(resource.calendar), strip)
        if key not in self._open_columns:
            moments = (moment_of(cut.place_of(strip * cut.columns + each)) for each in range(cut.columns + 1))
            edges = [clock.working_time(each) * self._shop.scale for each in moments]
            hours = self._plan.hours_of(machine)
            self._open_columns[key] = [
                hours.next_opening(max(0, since)) < to and since < to for since, to in pairwise(edges)
            ]
        return self._open_columns[key]


def _day_ticks(cut: Cut, moments: Sequence[datetime]) -> list[Tick]:
    """One for each day; in a strip of several weeks, for each week. There are at most fourteen."""
    days = 7 if cut.length > 7 else min(1, cut.length)
    stride = max(round(days * cut.columns / cut.length), cut.columns // 14)
    return [Tick(column, f"{each:%a} {each.day} {each:%b}") for column, each in enumerate(moments)][::stride]


def _hour_ticks(cut: Cut, moments: Sequence[datetime]) -> list[Tick]:
    """Every two hours in a week, and 24 in a shorter strip."""
    if cut.length > 7:
        return []
    stride = cut.columns // (84 if cut.length == 7 else 24)
    form = "{0.hour}:{0:%M}" if cut.length < 1 else "{0.hour}"
    return [Tick(column, form.format(moments[column])) for column in range(0, cut.columns, stride)]


def _spaced(ticks: Sequence[Tick], lefts: Sequence[int]) -> list[Tick]:
    """Those that have room for their text before the next."""
    stops = [*(tick.column for tick in ticks[1:]), -1]
    return [
        tick
        for tick, stop in zip(ticks, stops)
        if lefts[stop] - lefts[tick.column] >= LETTER * len(tick.text) + 5
    ]


def _cuts(sheet: Sheet, last: float) -> list[Cut]:
    """The longest first."""
    if sheet.clock is None:
        top = math.ceil(math.log10(last or 1))
        lengths = (10.0**power / part for power in count(top, -1) for part in (1, 2, 5))
        usable = [each for each in islice(lengths, 9) if each < 2 * (last or 1)]
        return [Cut(0, length, 200) for length in usable]
    start = sheet.clock.start
    midnight = datetime.combine(start.date(), time())
    monday = serial(midnight - timedelta(start.weekday()))
    weeks = math.ceil((last - monday) / 7 / MOST_STRIPS)
    if weeks > 1:
        return [Cut(monday, 7 * 4 * math.ceil(weeks / 4), 28 * 8)]
    cuts = [Cut(monday, 7, 336), Cut(serial(midnight), 1, 288), Cut(serial(midnight), 1 / 6, 240)]
    return cuts[last - serial(midnight) <= 2 :]
