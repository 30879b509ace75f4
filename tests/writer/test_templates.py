import io
import zipfile

import openpyxl
import pytest

from tests.books import ROOT, convert, needs_libreoffice, texts
from tools.regenerate import generated
from xlsched import cli
from xlsched.schema import KINDS
from xlsched.schema.examples import MARK

FILES = generated()


def content(name, data):
    """What a user would notice, which does not depend on the version of the library that wrote it."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return data
    return [
        (
            page.title,
            [[(cell.value, cell.number_format) for cell in row] for row in page],
            [
                (str(rule.sqref), rule.type, rule.formula1, rule.prompt)
                for rule in page.data_validations.dataValidation
            ],
            [(key, column.width, column.hidden) for key, column in page.column_dimensions.items()],
        )
        for page in openpyxl.load_workbook(io.BytesIO(data))
    ]


@pytest.mark.parametrize("name", FILES)
def test_generated_files_are_not_stale(name):
    assert content(name, (ROOT / name).read_bytes()) == content(name, FILES[name]), (
        "run: python -m tools.regenerate"
    )


@pytest.mark.parametrize("name", [name for name in FILES if name.endswith(".xlsx")])
def test_templates_and_samples_solve_as_they_stand(run, name):
    ran = run(ROOT / name, "--time-limit", "2")
    assert (ran.status, ran.messages("warning")) == (0, [])
    assert {text for _, text in ran.messages("note")} <= {"Not used: the column Customer."}
    assert len(ran.problems) == {
        "templates/all.xlsx": 5,
        "samples/papers.xlsx": 5,
        "samples/exercises.xlsx": 7,
    }.get(name, 1)


@pytest.mark.parametrize("kind", KINDS.values(), ids=list(KINDS))
def test_new_has_help_and_checks_for_everything_and_never_overwrites(tmp_path, kind):
    arguments = ["new", *kind.name.split(), "-o", str(tmp_path / "new.xlsx")]
    assert cli.run(arguments) == 0
    page = openpyxl.load_workbook(tmp_path / "new.xlsx").worksheets[0]
    rules = page.data_validations.dataValidation
    for field in (*kind.columns, *kind.settings):
        if field.is_of_factory or field.is_of_exports:
            assert field.name not in texts(page)
            continue
        assert any(field.help in text for text in texts(page))
        assert any(
            rule.promptTitle == field.name and (rule.type == "list") == bool(field.choices) for rule in rules
        )
    assert not [cell for row in page for cell in row if cell.data_type == "f"]
    (tmp_path / "new.xlsx").write_text("mine")
    assert (cli.run(arguments), (tmp_path / "new.xlsx").read_text()) == (2, "mine")


def test_the_help_on_a_filled_side_sheet_is_no_title_with_a_unit(run, tmp_path):
    book = openpyxl.load_workbook(ROOT / "templates/job-shop.xlsx")
    for name, row in (("Downtime", ["Saw", 0, 100]), ("Routings", ["Bolt", 1, "Saw", 1])):
        for column, value in enumerate(row, 1):
            book[name].cell(6, column, value)
    book.save(tmp_path / "filled.xlsx")
    ran = run(tmp_path / "filled.xlsx")
    assert (
        ran.messages("warning"),
        min(start for _, _, machine, start, _ in ran.plan if machine == "Saw"),
    ) == ([], 100)
    assert not any("days" in text for text in texts(ran.workbook["Understood"]))


@pytest.mark.parametrize("name", ["job-shop", "factory", "just-in-time"])
def test_each_side_sheet_has_examples_and_the_first_says_how_to_run(name):
    first, *sides = openpyxl.load_workbook(ROOT / f"templates/{name}.xlsx")
    assert first["A3"].value.startswith("To plan:")
    assert sides
    assert all(MARK in texts(page) for page in sides)


@pytest.mark.parametrize(("cells", "is_down"), [({}, False), ({"D6": None}, True), ({"C6": 7}, True)])
def test_an_example_counts_once_it_is_changed_or_loses_its_mark(run, tmp_path, cells, is_down):
    book = openpyxl.load_workbook(ROOT / "templates/job-shop.xlsx")
    for cell, value in cells.items():
        book["Downtime"][cell] = value
    book.save(tmp_path / "filled.xlsx")
    ran = run(tmp_path / "filled.xlsx")
    assert ran.messages("warning") == []
    assert (
        any(machine == "Mill" and start < 6 and end > 4 for _, _, machine, start, end in ran.plan) != is_down
    )


@needs_libreoffice
@pytest.mark.slow
def test_examples_stay_examples_when_saved_by_another_program(run, tmp_path):
    saved = convert(ROOT / "templates/factory.xlsx", "ods", tmp_path / "saved")
    assert run(saved)["objective"] == run(ROOT / "templates/factory.xlsx")["objective"]
    assert run(saved).messages("warning") == []
