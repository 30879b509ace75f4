import json
from datetime import datetime

import openpyxl
import pytest

from tests.books import Ran, write
from xlsched import cli


def at(day, hour=0, minute=0):
    """1 March 2027 is a Monday."""
    return datetime(2027, 3, day, hour, minute)


class Run(Ran):
    """With its result beside the book, where `last` finds it."""

    def __init__(self, book, *flags):
        self.output, report = book.with_name("book.result.xlsx"), book.with_name("out.json")
        report.unlink(missing_ok=True)
        self.status = cli.run([str(each) for each in (book, *flags, "--json", report)])
        self.report = json.loads(report.read_text()) if report.exists() else {"problems": [], "messages": []}
        self.problems = self.report["problems"]

    @property
    def steps(self):
        """By job and step: the machine, the start and the end."""
        return {(job, step): tuple(rest) for job, step, *rest in self.plan}


class Desk:
    def __init__(self, folder):
        self.folder, self.book, self.result = folder, folder / "book.xlsx", folder / "book.result.xlsx"

    @property
    def history(self):
        return sorted(self.folder.glob("book.history/*"))

    def plan(self, sheets, *flags):
        return Run(write(self.book, sheets), *flags)

    def check(self, *flags):
        return Ran(self.folder, "check", self.book, self.result, *flags)

    def edit(self, job, step=1, **cells):
        """A row of the result's plan."""
        book = openpyxl.load_workbook(self.result)
        page = next(page for page in book if page.title.endswith(" plan"))
        columns = {cell.value: cell.column - 1 for cell in page[1]}
        for row in page.iter_rows(min_row=2):
            if row[0].value == job and ("Step" not in columns or row[columns["Step"]].value == step):
                for header, value in cells.items():
                    row[columns[header]].value = value
        book.save(self.result)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
