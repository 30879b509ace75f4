"""An ordinary sheet gives the same result as a clean one."""

import pytest
from openpyxl.worksheet.table import Table

from tests.books import sheet, table

HEADER, A, B, C = ["Job", "Time", "Due"], ["A", 3, 9], ["B", 2, 4], ["C", 4, 6]
TIMES = {"A": 3, "B": 2, "C": 4}
SHOP = {
    ("J1", 1, "M1", 3),
    ("J1", 2, "M2", 5),
    ("J2", 1, "M2", 2),
    ("J2", 2, "M1", 4),
    ("J3", 1, "M1", 1),
    ("J3", 2, "M2", 6),
}
FLOW = {("J1", 1, "M1", 3), ("J1", 2, "M2", 5), ("J2", 1, "M2", 4), ("J3", 1, "M1", 1)}


def operations(ran):
    return {(job, step, machine, end - start) for job, step, machine, start, end in ran.plan}


@pytest.mark.parametrize(
    "rows",
    [
        [["Orders"], ["Printed on", "Monday"], [], HEADER, A, B, C],
        [[], [], *([None, None, *row] for row in (HEADER, A, B, C))],
        [HEADER, [], A, [], [], B, C],
        [HEADER, A, B, C, ["Total", 9]],
        [HEADER, A, B, C, [None, 9]],
        [HEADER, A, B, ["Subtotal", 5], C, ["Subtotal", 4], ["Grand total", 9]],
        [HEADER, A, B, HEADER, C],
        [HEADER, A, B, C, [], ["Prepared by the planning office"]],
        [[*HEADER, "Start", "Finish", "Release"], A, B, C],
        [HEADER, [None, "(h)", "(h)"], A, B, C],
        [["Job\xa0", " processing_x000D_\ntime ", "DUE-DATE"], ["A\xa0", "3\xa0", 9], B, C],
        [[None, "Time", "Due"], A, B, C],
        [["Problem: trade-off"], [], *map(list, zip(HEADER, A, B, C))],
        [["Problem", "trade-off"], *map(list, zip([None, "Time", "Due"], A, B, C))],
    ],
)
def test_untidy_tables(run, rows):
    ran = run(rows)
    assert (ran.times, ran["problem"], ran["objective"]) == (
        TIMES,
        "trade-off",
        run([HEADER, A, B, C])["objective"],
    )


@pytest.mark.parametrize(
    "headers",
    [
        ("Auftrag", "Bearbeitungszeit", "Liefertermin"),
        ("Tâche", "Durée", "Échéance"),
        ("Trabajo", "Tiempo de proceso", "Fecha de entrega"),
        ("Tarefa", "Duração", "Prazo"),
        ("Zadanie", "Czas wykonania", "Termin"),
        ("كار", "زمان پردازش", "موعد تحويل"),
        ("المهمة", "وقت المعالجة", "تاريخ التسليم"),
        ("工件", "加工时间（小时）", "交货期"),
        ("Order", "p_j", "Due (d)"),
    ],
)
def test_headers_in_other_words(run, headers):
    ran = run([headers, A, B, C])
    assert ran.times == TIMES
    assert {row["Due"] for row in table(ran.workbook["Jobs plan"])} == {9, 4, 6}


def test_an_excel_table_and_hidden_rows(run):
    def edit(page):
        page.add_table(Table(displayName="Jobs", ref="A1:C4"))
        page.row_dimensions[3].hidden = True

    ran = run([HEADER, A, B, C], edit=edit)
    assert ran.times == TIMES
    assert ran.says("note", "1 hidden")


def test_a_merge_is_filled_and_a_blank_below_it_is_not(run):
    rows = sheet(
        "Job, Work centre, Time", [("A", "Saw", 1), (None, "Mill", 2), (None, "Paint", 3), ("B", "Saw", 1)]
    )
    assert run(rows, edit=lambda page: page.merge_cells("A2:A4")).times == {"A": 6, "B": 1}
    assert run(rows, edit=lambda page: page.merge_cells("A2:A3")).says("error", "Job is blank", cell="A4")


def test_a_job_called_total_is_a_job(run):
    assert run([HEADER, A, ["Total", 2, 4], C]).times == {"A": 3, "Total": 2, "C": 4}


def test_units_that_differ_are_converted(run):
    ran = run([["Job", "processing time (min)", "Due [h]"], ["A", 90, 1]])
    assert table(ran.workbook["Jobs plan"])[0]["Late by"] == 30
    understood = {row["What"]: row["Understood as"] for row in table(ran.workbook["Understood"])}
    assert (understood["Time unit"], understood["Rows"]) == ("minutes", "1 row")
    assert understood["Due"] == '"Due [h]", converted from hours to minutes'


def test_an_exact_name_wins_and_otherwise_the_user_is_asked(run):
    rows = [["Job", "Planned processing time", "Actual processing time", "Due"], ["A", 1, 2, 9]]
    assert run(rows).says("error", "Planned processing time", "Actual processing time", "Choose Time")
    assert run(rows, "--column", "Time=actual processing time").times == {"A": 2}
    assert run([["Job", rows[0][2], "Due", "Processing time"], ["A", 2, 9, 3]]).times == {"A": 3}


def test_a_priority_is_a_question_and_once_ignored_is_only_carried(run):
    rows = [[*HEADER, "Priority"], [*A, 10], [*B, 14]]
    assert run(rows).says("error", "Priority", "up or down")
    ran = run(rows, "--ignore", "Priority")
    assert {row["Job"]: row["Priority"] for row in table(ran.workbook["Jobs plan"])} == {"A": 10, "B": 14}


def test_long_numbers_as_names_keep_their_digits(run):
    assert set(run([HEADER, [123456789012345, 1, 1], ["007", 1, 1], [7, 1, 1]]).times) == {
        "123456789012345",
        "007",
        "7",
    }


@pytest.mark.parametrize(
    "rows",
    [
        [[None, "M1", "M2"], ["J1", 3, 5], ["J2", 0, 4], ["J3", 1, None]],
        [["Flow line"], [], ["Job", "M1", "M2", "Due"], ["J1", 3, 5, 9], ["J2", "-", 4, 9], ["J3", 1, 0, 9]],
        [["Machine", "J1", "J2", "J3"], ["M1", 3, 0, 1], ["M2", 5, 4, 0]],
        [[None, "J1", "J2", "J3"], ["M1", 3, 0, 1], ["M2", 5, 4, 0]],
        [["J1", 3, 5], ["J2", 0, 4], ["J3", 1, 0]],
    ],
)
def test_a_matrix_of_times(run, rows):
    assert operations(run({"Data": rows, "Notes": [["Made in March"]]})) == FLOW


ALTERNATING = [["J1", "M1", 3, "M2", 5], ["J2", "M2", 2, "M1", 4], ["J3", "M1", 1, "M2", 6]]
ORDER = [[None, "O1", "O2"], ["J1", "M1", "M2"], ["J2", "M2", "M1"], ["J3", "M1", "M2"]]
LENGTHS = [[None, "O1", "O2"], ["J1", 3, 5], ["J2", 2, 4], ["J3", 1, 6]]


@pytest.mark.parametrize(
    "book",
    [
        [["Job", "Machine", "Time", "Machine", "Time"], *ALTERNATING],
        [["Job", "Machine 1", "Time 1", "Machine 2", "Time 2"], *ALTERNATING],
        ALTERNATING,
        list(zip(["Job", "Machine", "Time", "Machine", "Time"], *ALTERNATING)),
        list(zip([None, "M1", "T1", "M2", "T2"], *ALTERNATING)),
        [
            ["J1", None, "J2", None, "J3"],
            ["Machine", "Time"] * 3,
            ["M1", 3, "M2", 2, "M1", 1],
            ["M2", 5, "M1", 4, "M2", 6],
        ],
        {"Machines Sequence": ORDER, "Processing Time": LENGTHS},
        {"Processing Time": LENGTHS, "Machines Sequence": [ORDER[0], *ORDER[:0:-1]]},
        {"Sheet1": ORDER, "Sheet2": LENGTHS},
        {"Machine order": ORDER, "Times": [[None, "M1", "M2"], ["J1", 3, 5], ["J2", 4, 2], ["J3", 1, 6]]},
        [["Times"], *LENGTHS, [], ["Machines"], *ORDER],
        sheet("Job, Route", [("J1", "M1 3 > M2 5"), ("J2", "M2(2), M1(4)"), ("J3", "M1:1 -> M2:6")]),
    ],
)
def test_other_layouts_of_a_job_shop(run, book):
    assert operations(run(book)) == SHOP


def test_two_matrices_with_other_labels_and_due_dates_on_a_third_sheet(run):
    order = [[None, "O1", "O2"], ["J0", 0, 1], ["J1", 1, 0], ["J2", 0, 1]]
    dues = [[None, "Priority", "Due Date"], ["J3", 10, 7], ["J1", 14, 30], ["J2", 12, 30]]
    book = {"Machines Sequence": order, "Processing Time": LENGTHS, "Priority and Due date": dues}
    assert run(book).says("error", '"J0"', "choose Machine order")
    said = [["Sheet", "Header", "Read as"], ["Machines Sequence", None, "Machine order"]]
    ran = run(book | {"Columns": said}, "--ignore", "Priority")
    assert operations(ran) == {
        (job, step, str(int(machine[1]) - 1), time) for job, step, machine, time in SHOP
    }
    assert ran["objective"] == 0


def test_notes_and_budgets_are_skipped_and_listed(run):
    budget = [["Item", "Quantity", "Price"], ["Saw blade", 3, 12.5]]
    ran = run(
        {
            "Notes": [["Ask about the order time"]],
            "Budget": budget,
            "Sales": [[None, "Q1", "Q2"], ["North", 1, 2], ["South", 3, 4]],
            "Jobs": [HEADER, A],
        }
    )
    assert (ran.status, ran["sheet"]) == (0, "Jobs")
    assert ran.says("note", "Notes, Budget and Sales")


@pytest.mark.parametrize(
    ("book", "kind"),
    [
        ({"Just-in-time": [HEADER, A]}, "just in time"),
        ([["Idle time", "allowed"], HEADER, A], "just in time"),
        ([[*HEADER, "Release"], [*A, 1]], "job shop"),
        ([["Objective", "makespan"], HEADER, A], "job shop"),
        ([["Early cost", 1, "Late cost", 2, "Window cost", 3], ["Time"], [4], [5]], "due window"),
        ([["Job", "Time", "Size", "Capacity"], [*A, 10], B], "batch"),
    ],
)
def test_the_kind_is_inferred(run, book, kind):
    ran = run(book)
    assert (ran.status, ran["problem"]) == (0, kind)


JOHNSON = [(5, 2), (1, 6), (9, 7), (3, 8), (10, 4)]


@pytest.mark.parametrize(
    ("jobs", "machines"),
    [
        ("ABCDE", ("M1", "M2")),
        ("abcde", ("Saw", "Mill")),
        ("DWXYZ", ("Saw", "Mill")),
        ("PQRST", ("Machine 1", "Machine 2")),
    ],
)
def test_jobs_named_by_letters_are_no_symbols_of_columns(run, jobs, machines):
    ran = run([["Job", *machines], *([job, *times] for job, times in zip(jobs, JOHNSON))])
    assert (ran["objective"], set(ran.times)) == (30, set(jobs))


@pytest.mark.parametrize(("jobs", "machines"), [("ABCDE", ("M1", "M2")), ("12345", ("p1j", "p2j"))])
def test_numbered_machines_down_the_side_put_the_jobs_across(run, jobs, machines):
    ran = run([["Job", *jobs], *([machine, *times] for machine, times in zip(machines, zip(*JOHNSON)))])
    assert (ran["objective"], set(ran.times), ran.messages("warning")) == (30, set(jobs), [])


def test_machines_named_by_letters_are_no_symbols_of_columns(run):
    machines = "ABCDEFGHIJKLMNOP"
    assert run([["Job", *machines], ["Shaft", *[1] * 16], ["Gear", *[2] * 16]]).times == {
        "Shaft": 16,
        "Gear": 32,
    }
