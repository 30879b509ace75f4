"""A lane for each resource. Hidden formulas find each slot's operation, so those of machines follow edited times."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import dropwhile, groupby
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from xlsched.writer.gantt import canvas as at
from xlsched.writer.gantt.axis import LETTER
from xlsched.writer.gantt.bars import Bar, Chart
from xlsched.writer.gantt.canvas import Canvas, code_of
from xlsched.writer.style import ACCENT, LINE
from xlsched.writer.text import printable, text_width

MOST_LANES = 100
MOST_COMPARISONS = 25_000_000
"""Lanes × slots × rows. Beyond it Excel would crawl, so the lanes are fixed."""

DOWN, CHANGE_OVER, IDLE, CLOSED, SETUP = range(1, 6)
BETWEEN_BARS = {DOWN: "Downtime", CHANGE_OVER: "Change-over", IDLE: "Idle"}
IN_MIDDLE = 1_000_000


class Label(NamedTuple):
    text: str
    formula: str


class Lanes:
    """Three blocks of rows: the lanes, their hidden codes, and what else happens in each slot.

    `labelled` are the lines whose bar has its name in its machine's lane.
    """

    def __init__(self, canvas: Canvas, chart: Chart, bars: Sequence[Bar]) -> None:
        self._canvas, self._chart, self._bars = canvas, chart, bars
        self.count = min(MOST_LANES, len(chart.problem.resource_names))
        self._machine_count = len(chart.problem.machine_names)
        self.first_line = at.FIRST_LANE + 3 * self.count + 1
        self.are_live = (
            not chart.is_overview and self.count * len(canvas.slots) * len(bars) <= MOST_COMPARISONS
        )
        self.are_crowded = 3 * sum(not canvas.covered(bar.start, bar.end) for bar in bars) > len(bars) > 20
        self.labelled: set[int] = set()
        self._prefix = at.shared_prefix({bar.job for bar in bars})
        self._resources = chart.lanes[: self.count]
        self._lane_of = {resource: lane for lane, resource in enumerate(self._resources)}

    def write(self) -> None:
        page = self._canvas.page
        codes = self._overview_codes() if self._chart.is_overview else self._codes()
        for lane, (resource, flags) in enumerate(zip(self._resources, self._flags(codes))):
            row, is_machine = at.FIRST_LANE + lane, resource < self._machine_count
            page.sheet.set_row(row, 24 if self.count <= 12 else 16)
            edge: dict[str, object] = {"bottom": 1, "bottom_color": LINE, "valign": "vcenter"}
            if lane == self._machine_count:
                edge |= {"top": 2, "top_color": ACCENT}
            for column in range(at.FIRST_SLOT):
                page.write(row, column, None, **edge)
            name = self._chart.problem.resource_names[resource]
            page.write(row, at.JOB, name, bold=is_machine, align="left", **edge)
            for hidden in (row + self.count, row + 2 * self.count):
                page.sheet.set_row(hidden, None, None, {"hidden": True})
            for column, (code, flag) in enumerate(zip(codes[lane], flags), at.FIRST_SLOT):
                page.write(row, column, None, **self._edge_of(code, edge))
                if self.are_live and is_machine:
                    page.sheet.write_formula(
                        row + self.count, column, self._formula(resource, column), None, code
                    )
                else:
                    page.put(row + self.count, column, code)
                page.put(row + 2 * self.count, column, flag or None)
            if not self._chart.is_overview:
                lines = self._label(row, codes[lane], flags, edge)
                self.labelled.update(lines if is_machine else ())
        self._colour()

    def _is_late(self, code: int) -> bool:
        """On one machine, and in an overview, the rows below show it."""
        if not code or self._chart.is_overview or self._machine_count == 1:
            return False
        return self._bars[code % at.COLOUR_STEP].job in self._chart.late_jobs

    def _edge_of(self, code: int, edge: dict[str, object]) -> dict[str, object]:
        return {**edge, **at.OF_LATE_ORDER} if self._is_late(code) else edge

    def _formula(self, resource: int, column: int) -> str:
        """The operation in the slot's middle, or else one that touches it."""
        first, last = self.first_line + 1, self.first_line + len(self._bars)
        machine, start, end, code = (
            f"${name}${first}:${name}${last}"
            for name in map(xl_col_to_name, (at.MACHINE, at.START, at.END, at.CODE))
        )
        low, middle, high = (f"{xl_col_to_name(column)}${row + 1}" for row in (at.LOW, at.MIDDLE, at.HIGH))
        rank = f"{code}+{IN_MIDDLE}*({start}<={middle})*({end}>{middle})"
        return f"=MOD(SUMPRODUCT(MAX(({machine}={resource + 1})*({start}<{high})*({end}>{low})*({rank}))),{IN_MIDDLE})"

    def _codes(self) -> list[list[int]]:
        """What the formulas give."""
        canvas, chart = self._canvas, self._chart
        ranks = [[0] * len(canvas.slots) for _ in range(self.count)]
        lines = {row: line for line, row in enumerate(chart.rows)}
        spans = [(bar.machine, line, bar.start, bar.end) for line, bar in enumerate(self._bars)]
        for resource, row, since, to in chart.duties():
            spans.append((resource, lines[row], chart.position(since), chart.position(to, ending=True)))
        for resource, line, start, end in spans:
            if (lane := self._lane_of.get(resource)) is None:
                continue
            middles = canvas.covered(start, end)
            for slot in canvas.touched(start, end):
                rank = code_of(self._bars[line].group, line) + IN_MIDDLE * (slot in middles)
                ranks[lane][slot] = max(ranks[lane][slot], rank)
        return [[rank % IN_MIDDLE for rank in lane] for lane in ranks]

    def _overview_codes(self) -> list[list[int]]:
        """One colour wherever the machine works at the slot's middle."""
        chart, schedule = self._chart, self._chart.schedule
        middles = [float(chart.ticks(middle)) for middle in self._canvas.middles]
        codes = [[0] * len(middles) for _ in range(self.count)]
        duties = ((duty.resource, duty.since, duty.to) for duty in chart.duties())
        for machine, start, end in (*zip(chart.machines, schedule.starts, schedule.ends), *duties):
            if (lane := self._lane_of.get(machine)) is not None:
                for slot in range(bisect_left(middles, start), bisect_left(middles, end)):
                    codes[lane][slot] = code_of(1, 0)
        return codes

    def _flags(self, codes: list[list[int]]) -> list[list[int]]:
        """By lane and slot: what goes on beside the work. A later mark covers an earlier one."""
        flags = [self._idle_slots(lane) for lane in codes]
        for bar in self._bars:
            if bar.machine in self._lane_of:
                self._mark_preparation(flags[self._lane_of[bar.machine]], bar)
        for resource, own, lane in zip(self._resources, flags, codes):
            self._mark_stops(own, lane, resource)
            seen = {flag for flag, code in zip(own, lane) if not code}
            self._canvas.used.update(look for flag, look in BETWEEN_BARS.items() if flag in seen)
        return flags

    def _idle_slots(self, codes: list[int]) -> list[int]:
        """Up to the lane's last work. Nothing is known of what the machines did before time 0."""
        first = bisect_left(self._canvas.middles, self._chart.position(0))
        last = max((slot for slot, code in enumerate(codes) if code), default=0)
        return [IDLE if first <= slot < last else 0 for slot in range(len(codes))]

    def _mark_preparation(self, flags: list[int], bar: Bar) -> None:
        covered = self._canvas.covered
        for slot in covered(bar.ready, bar.start):
            flags[slot] = CHANGE_OVER
        # The last slot keeps the bar's colour.
        for slot in set(covered(bar.start, bar.start + bar.setup)) & set(covered(bar.start, bar.end)[:-1]):
            flags[slot] = SETUP

    def _mark_stops(self, flags: list[int], codes: list[int], resource: int) -> None:
        canvas, chart = self._canvas, self._chart
        for slot in chart.closed_slots(resource):
            if chart.pauses(resource) or not codes[slot]:
                flags[slot] = CLOSED
                canvas.used.add("Not working")
        for since, to in chart.problem.downtime.get(resource, ()):
            for slot in canvas.touched(chart.position(since), chart.position(to, ending=True)):
                flags[slot] = DOWN

    def _label(self, row: int, codes: list[int], flags: list[int], edge: dict[str, object]) -> list[int]:
        """A label shows only where it fits, and goes when its operation is moved away. Returns their lines."""
        slots, page, lines = self._canvas.slots, self._canvas.page, []
        for code, group in groupby(range(len(codes)), codes.__getitem__):
            run = list(dropwhile(lambda slot: slots[slot].is_closed or flags[slot] == CLOSED, group))
            if not (code and run):
                continue
            pixels = sum(slots[slot].pixels for slot in run)
            fitting = (each for each in self._labels_of(code) if 0 < LETTER * text_width(each.text) <= pixels)
            if label := next(fitting, None):
                column = at.FIRST_SLOT + run[0]
                formula = f'=IF({xl_rowcol_to_cell(row + self.count, column)}={code},{label.formula},"")'
                style = page.style(align="left", reading_order=1, **self._edge_of(code, edge))
                page.sheet.write_formula(row, column, formula, style, printable(label.text))
                lines.append(code % at.COLOUR_STEP)
        return lines

    def _labels_of(self, code: int) -> list[Label]:
        """The longest first. A job's name is taken from its cell, so users' text never enters a formula."""
        line = code % at.COLOUR_STEP
        bar, fills = self._bars[line], self._chart.fills
        if fills:
            fill = fills[bar.group]
            texts = (f"Batch {bar.group}: {fill} full", f"{bar.group}: {fill}", str(bar.group))
            return [Label(text, f'"{text}"') for text in texts]
        cell = xl_rowcol_to_cell(self.first_line + line, at.JOB, True, True)
        short = Label(bar.job[self._prefix :], f"MID({cell},{self._prefix + 1},99)")
        labels = [short] if self.are_crowded else [Label(bar.job, cell), short]
        if self._is_late(code):
            return [Label(at.LATE_MARK + each.text, f'"{at.LATE_MARK}"&{each.formula}') for each in labels]
        return labels

    def _colour(self) -> None:
        canvas, rows = self._canvas, range(at.FIRST_LANE, at.FIRST_LANE + self.count)
        own, left, flag = (
            xl_rowcol_to_cell(rows[0] + blocks * self.count, at.FIRST_SLOT + shift)
            for blocks, shift in ((1, 0), (1, -1), (2, 0))
        )
        canvas.fold_rules(rows)
        if self._chart.sheet.clock:
            canvas.rule(rows, f"{flag}={CLOSED},{{kind}}={at.WEEKEND}", "Weekend")
            canvas.rule(rows, f"{flag}={CLOSED}", "Not working")
        canvas.rule(rows, f"{flag}={SETUP},{own}>0", "Set-up")
        canvas.colour_rules(rows, f"{own}<>{left}", own, {"left": 1, "left_color": "#FFFFFF"})
        canvas.colour_rules(rows, "", own)
        for number, look in BETWEEN_BARS.items():
            canvas.rule(rows, f"{flag}={number}", look)
        canvas.background_rules(rows)
