"""Advice about planning again, and about checking a result. These need results, so their books are solved."""

import shutil
from functools import cache

import openpyxl
import pytest

from tests.advice.following import START, Book, column, drawn, setting, swap
from tests.books import Ran, write
from tests.replanning.conftest import Desk

JOBS = "Job,Machine,Time\nA,Saw,2\nA,Mill,3"
WHOLE, REST = "A Saw 0-2; A Mill 2-5", "A Mill 0-2"
AFRESH = setting("Previous plan", "")


def on(clock, jobs=JOBS):
    return f"Start,2027-03-01 {clock}\nPrevious plan,last\nProgress,as planned\nOrder,as listed\n\n{jobs}"


def advice(ran, *levels):
    every = [each for entry in (*ran.problems, ran.report) for each in entry["messages"]]
    return [each["text"] for each in every if each["level"] in levels or not levels]


def plan_of(ran):
    """It must come without a warning."""
    assert not advice(ran, "error", "warning"), advice(ran, "error", "warning")
    return "; ".join(f"{job} {machine} {start:g}-{end:g}" for job, _, machine, start, end in ran.plan)


def solve(desk, text):
    return desk.plan(Book(text).sheets)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """A desk of the test's own, at which these books were solved in turn, and what the last one drew.

    The first result is kept as first.xlsx. Each series of books is solved only once.
    """

    def copy(books):
        desk = Desk(tmp_path_factory.mktemp("desk"))
        if not books:
            return desk, []
        folder, messages = once(books)
        shutil.copytree(folder, desk.folder, dirs_exist_ok=True)
        return desk, messages

    @cache
    def once(books):
        desk, _ = copy(books[:-1])
        messages = advice(solve(desk, books[-1]))
        if len(books) == 1:
            shutil.copy(desk.result, desk.folder / "first.xlsx")
        return desk.folder, messages

    return lambda *books: copy(books)


DATED = "Job,Machine,Time,Due\nA,Saw,2,2\nB,Saw,3,5"
WHAT_IF = "Job,Machine,Time,Due,What if\nA,Saw,2,2,\nB,Saw,3,5,Rush"
FROZEN = "Previous plan,last\nFrozen for,9\n\nJob,Machine,Time\nA,Saw,2"
TWO = "A Saw 0-2; B Saw 2-5"
CASES = [
    (
        [DATED, f"Rule,EDD\nPrevious plan,last\n\n{DATED}"],
        "Rule cannot be used together with a Previous plan. Clear one",
        (setting("Rule", ""), TWO),
        (AFRESH, TWO),
    ),
    (
        [f"Scenario,Rash\n\n{WHAT_IF}"],
        "Choose Rush, or leave it blank",
        (setting("Scenario", "Rush"), TWO),
        (setting("Scenario", ""), "A Saw 0-2"),
    ),
    (
        [on("08:00"), on("11:00").replace("last", "book.xlsx")],
        "Name another result, or enter last",
        (setting("Previous plan", "first.xlsx"), REST),
        (setting("Previous plan", "last"), REST),
    ),
    (
        [on("08:00"), on("11:00"), on("09:00")],
        "If this Start is wrong, correct it",
        (setting("Start", "2027-03-01 12:00"), "A Mill 0-1"),
    ),
    (
        [on("08:00"), on("11:00"), on("07:00")],
        "Correct the Start. To plan afresh, clear Previous plan and Progress",
        (setting("Start", "2027-03-01 12:00"), "A Mill 0-1"),
        (AFRESH, setting("Progress", ""), WHOLE),
    ),
    (
        [on("08:00"), on("11:00"), on("09:00").replace("last", "book.result.xlsx")],
        "Name an older result as the Previous plan",
        (setting("Previous plan", "first.xlsx"), "A Saw 0-1; A Mill 1-4"),
    ),
    (
        ["Machine,Time\nSaw,2\nMill,3", "Previous plan,last\n\nMachine,Time\nSaw,2\nMill,3"],
        "Add a column Job, and plan afresh once",
        (column("Job", "A", "B"), AFRESH, "A Saw 0-2; B Mill 0-3"),
    ),
    (
        [on("08:00"), on("11:00", "Job,Machine,Time,Status\nA,Saw,2,running\nA,Mill,3,")],
        "Enter its Remaining time; or the Status done",
        (column("Remaining", 1, ""), "A Saw 0-1; A Mill 1-4"),
        (swap("running", "done"), "A Mill 0-3"),
    ),
    (
        ["Job,Machine,Time,Status\nA,Saw,2,running\nB,Saw,3,running"],
        "Check which of them runs",
        (swap("2,running", "2,"), "A Saw 3-5; B Saw 0-3"),
    ),
    (
        ["Job,Machine,Time,Quantity,Done quantity,Status\nA,Saw,10,10,5,running\nA,Mill,10,10,2,running"],
        "give the earlier a Transfer quantity",
        (column("Transfer quantity", 1, ""), "A Saw 0-5; A Mill 0-8"),
    ),
    (
        [on("08:00"), on("14:00"), on("15:00", "Job,Machine,Time,Status\nA,Jig,2,\nA,Mill,3,")],
        "If it is the same order, say what is done under Status",
        (swap("Jig,2,", "Jig,2,done"), "A Mill 0-3"),
    ),
    (
        [on("08:00"), on("14:00"), on("15:00", "Job,Route\nA,Jig:2 > Mill:3")],
        "If it is the same order, say what is done under Status or Next step",
        (column("Next step", 2), "A Mill 0-3"),
    ),
    (
        [on("08:00"), on("14:00"), on("15:00", "Job,Machine,Time\nA,Saw,2\nA,Mill,4\nC,Jig,1")],
        "If it is a new order, give it another name, or the Status not started",
        (swap("A,", "B,"), "B Saw 0-2; B Mill 2-6; C Jig 0-1"),
        (column("Status", "not started", "not started", ""), "A Saw 0-2; A Mill 2-6; C Jig 0-1"),
    ),
    (
        [on("08:00"), on("11:00", "Job,Machine,Time\nA,Mill,3")],
        "number them in a column Step, as this plan does",
        (column("Step", 1), REST),
    ),
    (
        [f"Time unit,weeks\n{START}Job,Machine,Time\nA,Saw,500000"],
        "after the year 9999. Check the Time unit, and the longest time",
        (setting("Time unit", "seconds"), "A Saw 0-500000"),
        (swap("500000", "5"), "A Saw 0-5"),
    ),
    (
        [f"{START}Job,Machine,Time\nA,Saw,900\n[Calendar]\nDay,From,To\nMon,8:00,8:01"],
        "Check the Calendar",
        (swap("8:01", "16:00"), "A Saw 0-900"),
    ),
]


@pytest.mark.parametrize(
    ("books", "words", "deeds", "right"),
    [
        pytest.param(books, words, deeds, right, id=f"{words}-{number}")
        for books, words, *ways in CASES
        for number, (*deeds, right) in enumerate(ways, 1)
    ],
)
def test_the_last_book_is_mended(solved, books, words, deeds, right):
    desk, messages = solved(*books)
    drawn(messages, words)
    book = Book(books[-1])
    for deed in deeds:
        book = deed(book)
    assert plan_of(desk.plan(book.sheets)) == right


def test_the_result_of_a_book_that_had_another_name_is_named(solved):
    desk, _ = solved(on("08:00"))
    desk.result.unlink()
    drawn(advice(solve(desk, on("11:00"))), "name that result under Previous plan")
    assert plan_of(solve(desk, on("11:00").replace("last", "first.xlsx"))) == REST


def test_the_result_before_a_fresh_start_is_named(solved):
    desk, messages = solved(on("08:00"), on("11:00"), f"Start,2027-03-01 11:00\n\n{JOBS}", on("12:00"))
    message = drawn(messages, "To go on from that one instead, name it")
    name = message.partition("the work that ")[2].partition(" has as done")[0]
    assert plan_of(solve(desk, on("12:00").replace("last", name))) == "A Mill 0-1"


@pytest.mark.parametrize("is_restored", [True, False])
def test_a_damaged_result_is_restored_or_deleted(solved, is_restored):
    desk, _ = solved(on("08:00"), on("11:00"))
    whole, book = desk.result.read_bytes(), openpyxl.load_workbook(desk.result)
    del book["Jobs plan"]
    book.save(desk.result)
    damage = desk.result.read_bytes()
    drawn(advice(solve(desk, on("12:00"))), "Restore it, or delete it. A new result moves it into the folder")
    (damaged,) = [path for path in desk.history if path.read_bytes() == damage]
    if is_restored:
        damaged.write_bytes(whole)
    else:
        damaged.unlink()
    assert plan_of(solve(desk, on("12:00"))) == "A Mill 0-1"


def test_a_file_in_the_results_place_is_deleted(solved):
    desk, _ = solved(on("08:00"), on("11:00"))
    desk.result.write_text("Something else")
    drawn(advice(solve(desk, on("12:00"))), "Rename or delete it. The last whole result is")
    desk.result.unlink()
    assert plan_of(solve(desk, on("12:00"))) == "A Mill 0-1"


@pytest.mark.parametrize("deed", [setting("Objective", "weighted tardiness"), AFRESH])
def test_a_scenario_that_gains_nothing_is_made_to(solved, deed):
    jobs = "Job,Machine,Time,Due\nA,Mill,9,0\nB,Saw,2,2\nC,Saw,2,2"
    book = Book(
        f"Previous plan,last\nScenario,More\n\n{jobs}\n[Resources]\nName,Group,What if\nS1,Saw,\nS2,Saw,More"
    )
    desk, messages = solved(f"{jobs}\n[Resources]\nName,Group\nS1,Saw", book.text)
    drawn(messages, "set Objective to weighted tardiness, or clear Previous plan")
    assert [row[3:] for row in desk.plan(deed(book).sheets).plan] == [(0, 9), (0, 2), (0, 2)]


def move_on_gantt(desk, start):
    book = openpyxl.load_workbook(desk.result)
    page = next(page for page in book if "Gantt" in page.title)
    head = next(cell for row in page.iter_rows() for cell in row if cell.value == "Start")
    page.cell(page.max_row, head.column).value = start
    book.save(desk.result)


def test_a_start_that_was_moved_on_the_gantt_sheet_is_moved_on_the_plan(solved):
    desk, _ = solved(FROZEN)
    move_on_gantt(desk, 4)
    drawn(advice(desk.check()), "Make the change on the sheet Jobs plan, in the column Start")
    desk.edit("A", Start=4)
    assert plan_of(desk.check()) == "A Saw 4-6"


def test_a_previous_plan_that_was_moved_on_the_gantt_sheet_is_moved_on_the_plan(solved):
    desk, _ = solved(FROZEN)
    move_on_gantt(desk, 4)
    drawn(advice(solve(desk, FROZEN)), "To move a step, change its Start on the plan sheet")
    desk.edit("A", Start=4)
    assert plan_of(solve(desk, FROZEN)) == "A Saw 4-6"


def test_a_result_that_lacks_a_sheet_is_made_again(solved):
    desk, _ = solved("Job,Machine,Time\nA,Saw,\nA,Mill,3")
    write(desk.book, Book(JOBS).sheets)
    drawn(advice(desk.check()), "Solve the book again")
    solve(desk, JOBS)
    assert plan_of(desk.check()) == WHOLE


def test_a_repaired_plan_is_saved(solved):
    desk, _ = solved(JOBS)
    desk.edit("A", Start=1)
    drawn(advice(desk.check("--repair")), "not saved. Add -o FILE")
    desk.check("--repair", "-o", desk.folder / "repaired.xlsx")
    ran = Ran(desk.folder, "check", desk.book, desk.folder / "repaired.xlsx")
    assert plan_of(ran) == "A Saw 1-3; A Mill 3-6"


def test_edited_rows_that_clash_are_moved(solved):
    desk, _ = solved(JOBS)
    desk.edit("A", 1, Start=2)
    desk.edit("A", 2, Start=3)
    drawn(advice(desk.check("--repair")), "Move one of them")
    desk.edit("A", 2, Start=4)
    assert plan_of(desk.check("--repair")) == "A Saw 2-4; A Mill 4-7"


def test_an_edited_row_that_cannot_stay_is_corrected(solved):
    desk, _ = solved(JOBS)
    desk.edit("A", 2, Machine="Saw")
    drawn(advice(desk.check("--repair")), "Correct its row")
    desk.edit("A", 2, Machine="Mill")
    assert plan_of(desk.check("--repair")) == WHOLE
