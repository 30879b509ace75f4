"""Makes workbooks, and runs the command line on them."""

import json
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import openpyxl
import pytest

from xlsched import cli

ROOT = Path(__file__).parents[1]

needs_libreoffice = pytest.mark.skipif(
    not shutil.which("soffice"), reason="LibreOffice (soffice) is not installed"
)


def sheet(headers, rows, **settings):
    """Rows of cells: the settings, a blank row if there are any, then the table."""
    above = [[name.replace("_", " "), value] for name, value in settings.items()]
    return [*above, *([[]] if above else []), headers.split(", "), *map(list, rows)]


def write(path, sheets, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Jobs": sheets}).items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    if edit:
        edit(book.worksheets[0])
    book.save(path)
    return path


@contextmanager
def open_in_excel(path):
    """The file is held, and has a lock file beside it."""
    lock = path.with_name(f"~${path.name}")
    lock.touch()
    with path.open("rb"):
        yield
    lock.unlink()


def convert(path, kind, folder):
    """Through LibreOffice, with a profile of its own so that tests can run side by side."""
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", folder, path],
        check=True,
        capture_output=True,
    )
    return folder / f"{path.stem}.{kind.partition(':')[0]}"


class Ran:
    """One run of the command line, with its JSON."""

    def __init__(self, folder, *arguments):
        self.output, report = folder / "out.xlsx", folder / "out.json"
        report.unlink(missing_ok=True)
        where = [] if arguments[0] == "check" else ["-o", self.output]
        self.status = cli.run([str(each) for each in (*arguments, *where, "--json", report)])
        self.report = json.loads(report.read_text()) if report.exists() else {"problems": [], "messages": []}
        self.problems = self.report["problems"]

    def __getitem__(self, key):
        assert len(self.problems) == 1, self.report
        return self.problems[0][key]

    @property
    def workbook(self):
        return openpyxl.load_workbook(self.output, data_only=True)

    def messages(self, level):
        every = [each for entry in (*self.problems, self.report) for each in entry["messages"]]
        return [(each["cell"], each["text"]) for each in every if each["level"] == level]

    def says(self, level, *words, cell=None):
        found = [
            text
            for where, text in self.messages(level)
            if cell in (None, where) and all(word in text for word in words)
        ]
        assert found, [(each, self.messages(each)) for each in ("error", "warning", "note")]
        return True

    @property
    def plan(self):
        """As (job, step, machine, start, end), in a fixed order."""
        assert self.status == 0, self.messages("error")
        return sorted(
            tuple(row[key] for key in ("job", "step", "machine", "start", "end")) for row in self["schedule"]
        )

    @property
    def times(self):
        """Each job's total time."""
        totals = {}
        for job, _, _, start, end in self.plan:
            totals[job] = round(totals.get(job, 0) + end - start, 9)
        return totals


def table(page, header_row=1):
    """A sheet's rows as dicts."""
    headers, *rows = page.iter_rows(min_row=header_row, values_only=True)
    # After a gap, the Columns sheet has its drop-downs' lists.
    width = headers.index("Proposed") if "Proposed" in headers else None
    return [dict(zip(headers[:width], row)) for row in rows]


def texts(page):
    return [value for row in page.iter_rows(values_only=True) for value in row if isinstance(value, str)]
