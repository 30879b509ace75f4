import openpyxl

from tests.books import Ran, sheet, table

JOBS = sheet("Job, Machine, Time, Due", [[job, "Saw", 2, due] for job, due in zip("ABCD", (2, 4, 6, 8))])


def checked_again(desk, path):
    return Ran(desk.folder, "check", desk.book, path)


def test_an_edited_plan_is_written_with_its_clashes_marked(desk):
    desk.plan(JOBS)
    desk.edit("D", Start=1)
    output = desk.folder / "edited.xlsx"
    assert desk.check("-o", output).status == 1
    book = openpyxl.load_workbook(output)
    rows = table(book["Jobs plan"])
    assert [(row["Job"], row["End"], bool(row["Clash"])) for row in rows] == [
        ("A", 2, False),
        ("D", 3, True),
        ("B", 4, True),
        ("C", 6, False),
    ]
    red = [cell.value for cell in book["Jobs Gantt"]["A"] if cell.fill.fgColor.rgb == "FFC62828"]
    assert red == ["D", "B"]
    assert desk.check("-o", desk.result).status == 2


def test_a_repair_keeps_the_edited_row_and_moves_only_what_is_in_its_way(desk):
    desk.plan(JOBS)
    desk.edit("A", Start=2)
    output = desk.folder / "repaired.xlsx"
    ran = desk.check("--repair", "-o", output)
    assert {job: start for job, _, _, start, _ in ran.plan} == {"B": 0, "A": 2, "C": 4, "D": 6}
    assert (ran["objective"], checked_again(desk, output)["objective"]) == (2, 2)


def test_a_repair_pulls_earlier_steps_forward(desk):
    desk.plan(sheet("Job, Route, Due", [["A", "Saw:2", 2], ["B", "Saw:2 > Mill:1", 9], ["C", "Paint:1", 9]]))
    desk.edit("B", 2, Start=2)
    assert {(job, step): start for job, step, _, start, _ in desk.check("--repair").plan} == {
        ("B", 1): 0,
        ("B", 2): 2,
        ("A", 1): 2,
        ("C", 1): 0,
    }


def test_edited_rows_that_clash_with_each_other_cannot_be_repaired(desk):
    desk.plan(JOBS)
    desk.edit("A", Start=20)
    desk.edit("B", Start=21)
    ran = desk.check("--repair", "-o", desk.folder / "repaired.xlsx")
    assert ran.status == 1 and ran.says("error", "could not be repaired")


def test_a_marked_result_still_knows_its_edits_and_a_deleted_row_comes_back(desk):
    desk.plan(JOBS)
    desk.edit("A", Start=2)
    desk.edit("D", Job=None, Start=None)
    marked = desk.folder / "marked.xlsx"
    desk.check("-o", marked)
    ran = Ran(desk.folder, "check", desk.book, marked, "--repair")
    assert {job: start for job, _, _, start, _ in ran.plan} == {"B": 0, "A": 2, "C": 4, "D": 6}
