"""The manual's walk-through, step by step."""

import re
import shlex
import shutil
from datetime import datetime

import openpyxl
import pytest

from tests.books import ROOT, table
from tests.replanning.conftest import Run
from xlsched import cli

WEEK = (ROOT / "docs/week.md").read_text(encoding="utf-8")


def typed(text):
    if re.match(r"\d{4}-", text):
        return datetime.fromisoformat(text)
    return None if text == "(blank)" else int(text) if text.isdigit() else text


def enter(book, name, where, cells):
    page = book[name]
    labels = {row[0].value: row[0].row for row in reversed(list(page.iter_rows()))}
    top = next(labels[header] for header in ("Job", "Day", "Name") if header in labels)
    columns = {cell.value: cell.column for cell in page[top]}
    row = (
        max(number for label, number in labels.items() if label) + 1 if where == "new" else labels.get(where)
    )
    for header, value in re.findall(r"`(.+?)` = ([^;]+)", cells):
        cell = page.cell(labels[header], 2) if where == "settings" else page.cell(row, columns[header])
        cell.value = typed(value.strip())


@pytest.mark.slow
def test_the_week(tmp_path, monkeypatch):
    path = shutil.copy(ROOT / "samples/factory.xlsx", tmp_path / "factory.xlsx")
    book, days, plans = openpyxl.load_workbook(path), [], []
    for day in WEEK.split("\n## ")[1:]:
        for line in re.findall(r"\| (\w+) \| (\S+) \| (`.+) \|", day):
            enter(book, *line)
        book.save(path)
        ran = Run(path, "--time-limit", 0.4, "--set", "Repeatable=yes")
        ran.output = tmp_path / "factory.result.xlsx"
        assert ran.status == 0, ran.messages("error")
        assert set(re.findall(r"`(Orders [a-z ]+)`", day)) <= set(ran.workbook.sheetnames)
        plans.append(table(ran.workbook["Orders plan"]))
        progress = table(ran.workbook["Orders progress"]) if days else []
        days.append((ran, {(row["Job"], row["Step"]): row["Status"] for row in progress}))

    (monday, _), _, (_, states), (thursday, _), (friday, last_states) = days
    assert "on hold" in {state for (job, _), state in states.items() if job == "WO-219"}
    assert next(row["Time"] for row in plans[2] if row["Job"] == "WO-206") == 3
    assert thursday["quotes_at"]["WO-222"] < "2027-03-17"
    assert (
        all(each["objective"] <= friday["objective"] for each in friday["scenarios"])
        and len(friday["scenarios"]) == 2
    )
    done = {(job, step // 10) for (job, step), state in last_states.items() if state == "done"}
    assert done.isdisjoint(friday.steps) and done | set(friday.steps) >= set(monday.steps)

    result = openpyxl.load_workbook(friday.output)
    page = result["Orders plan"]
    rows = [row for row in page.iter_rows(min_row=2) if row[2].value == "Grinder"]
    rows[-2][3].value = rows[-1][3].value
    result.save(friday.output)
    monkeypatch.chdir(tmp_path)
    (command,) = re.findall(r"```\nxlsched (.+)\n", WEEK)
    assert cli.run(shlex.split(command)[:3]) == 1
    assert cli.run([*shlex.split(command)]) == 0
    assert cli.run(["check", "factory.xlsx", "factory.result (2).xlsx"]) == 0
