import shutil

import openpyxl
import pytest

import xlsched
from tests.books import ROOT, Ran, sheet, table, texts, write
from tests.replanning.conftest import at
from xlsched import cli

HEADERS = "Job, Machine, Time, Due, Weight"
JOBS = [["A", "Saw", 2, 2, 1], ["B", "Saw", 2, 4, 1], ["C", "Saw", 2, 6, 1]]
C_IS_URGENT = [["A", "Saw", 2, 0, 10], ["B", "Saw", 2, 0, 10], ["C", "Saw", 2, 0, 11]]
"""A, B, C costs 126; A, C, B 124; and C, A, B 122."""


def order(ran):
    return "".join(job for job, *_ in sorted(ran.plan, key=lambda row: row[3]))


@pytest.mark.parametrize(
    ("tolerance", "expected", "changed", "objective"),
    [
        (None, "ABC", 0, 126),
        ("2 %", "CAB", 2, 122),
        (4, "ABC", 0, 126),
        (3, "CAB", 2, 122),
        ("0 %", "CAB", 2, 122),
    ],
)
def test_steps_change_only_for_more_than_the_tolerance(desk, tolerance, expected, changed, objective):
    desk.plan(sheet(HEADERS, JOBS))
    ran = desk.plan(sheet(HEADERS, C_IS_URGENT, Previous_plan="last", Tolerance=tolerance))
    assert (order(ran), ran["changed"], ran["objective"], ran["bound"]) == (expected, changed, objective, 122)
    assert ran["status"] == ("optimal" if objective == 122 else "feasible")
    summary = " ".join(texts(ran.workbook["Summary"]))
    assert "book.result.xlsx. Of the 3 steps" in summary
    assert ("The best plan found has 122" in summary) == (objective > 122)


def test_the_changes_sheet_has_orders_and_then_steps(desk):
    desk.plan(sheet(HEADERS, [*JOBS, ["Old", "Mill", 1, 9, 1]]))
    ran = desk.plan(sheet(HEADERS, [*JOBS, ["Rush", "Saw", 1, 1, 50]]), "--previous", "last")
    rows = [[value for value in row if value is not None] for row in ran.workbook["Jobs changes"].values]
    assert (ran["changed"], order(ran)) == (0, "RushABC")
    assert rows.index(["A", 2, 3, 1, "becomes late"]) < rows.index(["Rush", 0, 1, "new", "Saw"])
    assert ["Old", 0, 1, "gone", "Mill", "It is no longer in the book."] in rows
    assert ["B", 2, 3, 1, "slides", "Saw", "Saw"] in rows


def test_hand_edits_count_and_steps_match_by_the_users_numbers(desk):
    headers, rows = (
        "Job, Step, Machine, Time",
        [["A", 10, "Saw", 1], ["A", 20, "M1 | M2", 5], ["B", 10, "M1 | M2", 5]],
    )
    first = desk.plan(sheet(headers, rows)).steps
    desk.edit("A", 2, Machine=first["B", 1][0])
    desk.edit("B", Machine=first["A", 2][0])
    ran = desk.plan(sheet(headers, rows[1:], Previous_plan="book.result.xlsx"))
    assert (ran["changed"], ran.steps["A", 1][0]) == (0, first["B", 1][0])


def test_frozen_steps_keep_their_start_or_say_why_not(desk):
    desk.plan(sheet(HEADERS, JOBS))
    rush = sheet(HEADERS, [*JOBS, ["Rush", "Saw", 1, 1, 50]], Previous_plan="last", Frozen_for=3)
    shutil.copy(desk.result, desk.folder / "monday.xlsx")
    assert order(desk.plan(rush)) == "ABRushC"
    ran = desk.plan(
        {"Jobs": rush, "Downtime": sheet("Machine, From, To", [["Saw", 0, 1]])},
        "--previous",
        desk.folder / "monday.xlsx",
    )
    assert ran.steps["B", 1] == ("Saw", 2, 4)
    assert ran.says("warning", "1 step could not stay frozen", "Job A", "Saw would be down")


def test_a_hard_deadline_beats_frozen_work(desk):
    desk.plan(sheet(HEADERS, JOBS))
    ran = desk.plan(
        sheet(
            f"{HEADERS}, Hard deadline",
            [*JOBS, ["Rush", "Saw", 1, 9, 1, 1]],
            Previous_plan="last",
            Frozen_for=9,
        )
    )
    assert order(ran) == "RushABC"
    assert ran.says("warning", "3 steps could not stay frozen", "hard limits")


def test_last_is_the_newest_copy_and_may_be_none(desk):
    book = sheet(HEADERS, JOBS, Previous_plan="last")
    ran = desk.plan(book)
    assert ran.says("note", "no previous result yet") and "changed" not in ran.problems[0]
    desk.plan(book, "-o", desk.folder / "book.result (2).xlsx")
    assert any("book.result (2).xlsx" in text for text in texts(desk.plan(book).workbook["Summary"]))


@pytest.mark.parametrize(
    ("name", "words"), [("../x.xlsx", "is a path"), ("C:\\x.xlsx", "is a path"), ("x.xlsx", "no such file")]
)
def test_a_cell_names_only_a_file_beside_the_book(desk, name, words):
    ran = desk.plan(sheet(HEADERS, JOBS, Previous_plan=name))
    assert ran.status == 1 and ran.says("error", words, cell="B1")


def test_a_flag_that_names_no_file_is_wrong_usage(desk):
    assert desk.plan(sheet(HEADERS, JOBS), "--previous", "nowhere.xlsx").status == 2
    assert not desk.result.exists()


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda desk: desk.edit("B", Start="soon"), "Jobs plan!B3 cannot be read"),
        (
            lambda desk: shutil.copy(ROOT / "tests/format-1/machine-shop.result.xlsx", desk.result),
            "none of this sheet's jobs",
        ),
    ],
)
def test_what_cannot_be_used_is_named(desk, damage, words):
    desk.plan(sheet(HEADERS, JOBS))
    damage(desk)
    ran = desk.plan(sheet(HEADERS, JOBS, Previous_plan="last"))
    assert ran["objective"] == 0 and ran.says("warning", words)


def test_a_run_that_fails_leaves_the_previous_plan(desk):
    desk.plan(sheet(HEADERS, JOBS))
    before = desk.result.read_bytes()
    for _ in range(2):
        assert desk.plan(sheet(HEADERS, [["A", "Saw", "x", 2, 1]], Previous_plan="last")).status == 1
    assert [path.read_bytes() for path in desk.history] == [before]
    assert desk.plan(sheet(HEADERS, JOBS, Previous_plan="last"))["changed"] == 0


def test_a_result_of_format_1_serves(tmp_path):
    folder = ROOT / "tests/format-1"
    ran = Ran(tmp_path, folder / "machine-shop.xlsx", "--previous", folder / "machine-shop.result.xlsx")
    assert (ran["changed"], ran["objective"]) == (0, 1)
    assert "Of the 22 steps in both plans" in " ".join(texts(ran.workbook[f"{ran['sheet']} changes"]))


def test_the_drop_folder_remembers_through_a_mistake(desk):
    def drop(day, hour, time=2):
        rows = [["A", "Saw", time], ["A", "Mill", 30]]
        write(
            desk.book,
            sheet(
                "Job, Machine, Time", rows, Start=at(day, hour), Previous_plan="last", Progress="as planned"
            ),
        )
        return cli.run(["watch", "--once", "-q", str(desk.folder)])

    assert (drop(1, 8), drop(1, 12, time="x"), drop(1, 12)) == (0, 1, 0)
    (row,) = table(openpyxl.load_workbook(desk.folder / "results/book.result.xlsx")["Jobs plan"])
    assert (row["Step"], row["Start"], row["End"]) == (2, at(1, 12), at(2, 16))


def test_a_result_serves_in_python():
    def jobs(rows):
        return [dict(zip(HEADERS.split(", "), row)) for row in rows]

    again = xlsched.solve(jobs(C_IS_URGENT), previous_plan=xlsched.solve(jobs(JOBS)))
    assert (again.objective, again.to_dict()["changed"]) == (126, 0)
    with pytest.raises(xlsched.XlschedError, match="no such file"):
        xlsched.solve(jobs(JOBS), previous_plan="nowhere.xlsx")


def test_everyday_labels_stay_labels(desk):
    rows = [
        ["Progress", "half way"],
        ["Process", "welding"],
        [],
        ["Scenario", "Job", "Machine", "Time"],
        ["x", "A", "Saw", 2],
    ]
    ran = desk.plan(rows)
    assert ran["objective"] == 2 and ran.says("warning", "Progress", "not used", cell="B1")


def test_a_small_last_lot_stays_in_its_load(desk):
    book = sheet(
        "Job, Time, Size, Quantity, Due",
        [["A", 4, 1, 25, 30], ["B", 4, 1, 5, 4]],
        Capacity=10,
        Objective="max lateness",
    )
    first = desk.plan(book)
    assert desk.plan(book, "--previous", "last")["schedule"] == first["schedule"]


def test_the_summary_names_the_tolerance_that_gives_fewer_changes(desk):
    def book(*dues):
        return sheet("Job, Machine, Time, Due", [(job, "Saw", 4, due) for job, due in zip("AB", dues)])

    desk.plan(book(4, 8))
    again = desk.plan(book(8, 4), "--previous", "last")
    offer = "A plan that changes 0 steps has 4. For one like it, set Tolerance to 4."
    assert (again["changed"], offer in texts(again.workbook["Summary"])) == (2, True)


@pytest.mark.parametrize("objective", ["max lateness", "max tardiness", "makespan"])
def test_a_new_order_takes_an_idle_gap_though_it_is_not_the_worst(desk, objective):
    old = [["Old", "Mill", 20, None], ["Old", "Paint", 2, 8], ["Other", "Mill", 5, 99]]
    desk.plan(sheet("Job, Machine, Time, Due", old, Objective=objective))
    new = sheet("Job, Machine, Time, Due", [*old, ["New", "Paint", 2, 16]], Objective=objective)
    ran = desk.plan(new, "--previous", "last")
    assert (ran["changed"], ran.steps["New", 1]) == (0, ("Paint", 0, 2))


def test_jobs_without_names_are_matched_with_a_warning(desk):
    desk.plan(sheet("Machine, Time", [["Saw", 4], ["Saw", 7]]))
    assert desk.plan(sheet("Machine, Time", [["Saw", 7]]), "--previous", "last").says("warning", "no names")
