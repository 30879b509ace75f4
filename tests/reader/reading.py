"""Reads books without solving them, which is far quicker."""

import csv
from datetime import date
from itertools import cycle

from xlsched.model.outcome import Options
from xlsched.model.schedule import Schedule
from xlsched.reader import read_grids
from xlsched.reader.values.grid import Grid


def rows_of(text):
    """From lines of comma-separated cells. Numbers become numbers, as in a workbook."""

    def cell(text):
        try:
            return text if text.startswith("0") and text.isdigit() and text != "0" else float(text)
        except ValueError:
            return text

    return [
        [cell(each.strip()) for each in row]
        for row in csv.reader(text.strip("\n").splitlines(), skipinitialspace=True)
    ]


class Read:
    """A book, from one sheet or a dict of them; each is rows, or text for `rows_of`."""

    def __init__(self, sheets, **options):
        self.sheets = {
            name: rows_of(rows) if isinstance(rows, str) else [list(row) for row in rows]
            for name, rows in (sheets if isinstance(sheets, dict) else {"Data": sheets}).items()
        }
        grids = [
            Grid(name, [["" if cell is None else cell for cell in row] for row in rows])
            for name, rows in self.sheets.items()
        ]
        self.book = read_grids(grids, "book.xlsx", Options(today=date(2027, 3, 1), **options))

    def said(self, *levels):
        every = [*(each for sheet in self.book.sheets for each in sheet.messages), *self.book.messages]
        return [str(each) for each in every if each.level in levels or not levels]

    def says(self, level, *words):
        assert any(all(word in text for word in words) for text in self.said(level)), self.said()
        return True

    @property
    def sheet(self):
        assert len(self.book.sheets) == 1, ([each.name for each in self.book.sheets], self.said())
        return self.book.sheets[0]

    @property
    def problem(self):
        assert self.sheet.problem, self.said()
        return self.sheet.problem

    @property
    def routes(self):
        """Each job's steps in order, as "Saw:3" or "Saw:3|Mill:4"."""
        shop, routes = self.problem, {}
        for _, operation in sorted(zip(shop.step_numbers, range(shop.size))):
            options = (
                f"{shop.machine_names[machine]}:{(mode.setup + mode.run) / shop.scale:g}"
                for mode in shop.operations[operation].modes
                for machine in mode.machines
            )
            routes.setdefault(shop.jobs[operation], []).append("|".join(options))
        return {job: " ".join(steps) for job, steps in routes.items()}

    @property
    def dues(self):
        shop = self.problem
        dues = (
            [each.due and each.due.time for each in shop.operations] if shop.key == "job_shop" else shop.dues
        )
        return {job: due / shop.scale for job, due in zip(shop.jobs, dues) if due is not None}

    def change_over(self, machine, one, other):
        """Between two operations, as the check finds it."""
        shop = self.problem
        schedule = Schedule([one, other], [0, 10**6], (), machines=[shop.machine_names.index(machine)] * 2)
        return shop.plan(schedule).steps[1].change_over / shop.scale

    @property
    def questions(self):
        return [row for row in self.book.columns if row.question]

    def answering(self, *answers):
        """The same book with an answer to each question in turn, or with one for all. A pair has a Value too."""
        assert self.questions, self.said()
        answers = [(each, "") if isinstance(each, str) else each for each in answers]
        rows = [[*row[:2], *answer] for row, answer in zip(self.questions, cycle(answers))]
        return Read(self.sheets | {"Columns": [["Sheet", "Header", "Read as", "Value"], *rows]})

    def with_its_columns(self):
        """The same book with the result's Columns sheet copied into it, unchanged."""
        return Read(
            self.sheets
            | {"Columns": [["Sheet", "Header", "Read as", "Value"], *(row[:4] for row in self.book.columns)]}
        )
