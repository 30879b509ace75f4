"""The right plan, or a question; and each answer that a question offers gives the right plan."""

import os
import zipfile

import openpyxl
import pytest

import xlsched
from tests.books import Ran, table, write
from tests.reader.reading import Read, rows_of
from xlsched import cli

START = "Start,2027-03-01 08:00\n\n"
SHOP = "Job,Machine,Time\nA,Saw,2\nB,Saw,3"
MADE = {"A": "Saw:2", "B": "Saw:3"}
WEEK = "Day,From,To\nMon-Fri,8:00,16:00"
ORDERS = "Order,Product,Qty\nA,P,2\nB,P,3"


def routes(read):
    return read.routes


def each(name):
    return lambda read: [
        getattr(own, name) / (read.problem.scale if name in ("wait", "release") else 1)
        for own in read.problem.operations
    ]


def hours_a_week(read):
    return read.sheet.clock.hours.weekly_seconds / 3600


def stops(read):
    return [list(own.downtime) for own in read.problem.resources]


@pytest.mark.parametrize(
    ("book", "answers", "seen", "right"),
    [
        ("Job,Machine,Time,Drying time\nA,Paint,1,8\nA,Pack,1,", ["Wait after"], each("wait"), [8, 0]),
        ("Job,Route,Relase\nA,Saw:1,5", ["Release"], each("release"), [5]),
        ("Job,Route,Due,Priority\nA,Saw:1,5,1\nB,Saw:1,5,3", ["Weight"], each("weight"), [1, 3]),
        (
            "Job,Route,Due,Priority\nA,Saw:1,5,1\nB,Saw:1,5,3",
            ["Weight (1 is highest)"],
            each("weight"),
            [3, 1],
        ),
        (
            "Job,Route,Due,Priority\nA,Saw:1,5,C\nB,Saw:1,5,A",
            ["Weight (A is highest)"],
            each("weight"),
            [1, 3],
        ),
        (
            "Job,Machine,Time,Status\nA,Saw,2,open\nB,Saw,3,Scrapped",
            [("only", "open")],
            routes,
            {"A": "Saw:2"},
        ),
        ("Job,Machine,Time,Status\nA,Saw,2,open\nB,Saw,3,Kitted", ["Status"], routes, MADE),
        (
            "Job,Time,Due,Status\nA,2,1,open\nB,3,1,Scrapped",
            [("only", "open")],
            lambda read: read.problem.jobs,
            ["A"],
        ),
        (
            "Job,Machine,Time\nA,Lathe 1,2\nB,Lathe-1,3",
            ["Machine"],
            routes,
            {"A": "Lathe 1:2", "B": "Lathe-1:3"},
        ),
        ("Job,Machine,Time\nAXLE,Saw,2\nAxle,Saw,3", ["Job"], routes, {"AXLE": "Saw:2", "Axle": "Saw:3"}),
        ("Job,Machine,Planned time,Actual time\nA,Saw,2,9\nB,Saw,3,9", ["Time", ""], routes, MADE),
        ("Job,Machine,Time per unit\nA,Saw,2\nB,Saw,3", ["Time"], routes, MADE),
        ({"Orders": ORDERS, "Routings": "Product,Machine,Time\nP,Saw,1"}, ["Time per unit"], routes, MADE),
        (
            {"Orders": ORDERS, "Routings": "Product,Machine,Time\nP,Saw,1"},
            ["Time"],
            routes,
            {"A": "Saw:1", "B": "Saw:1"},
        ),
        (
            {"Orders": ORDERS, "Routings": "Product,Zx,Time per unit\nP,7,1\nP,8,2"},
            ["", "Machine"],
            routes,
            {"A": "7:2 8:4", "B": "7:3 8:6"},
        ),
        ("Job,Machine,Qty,Zx\nA,Saw,2,1\nB,Saw,3,1", ["Time per unit"], routes, MADE),
        ("Job,Machine,Time,Due (days)\nA,Saw,12,3", ["Time (h)"], routes, {"A": "Saw:12"}),
        (START + "Job,Machine,Time (shifts)\nA,Saw,2\nB,Saw,3", ["Time (h)"], routes, MADE),
        ("Job,Route (min),Due date\nA,Saw:1,46450", ["Due"], lambda read: read.dues, {"A": 46450}),
        ("Job,Machine,Time,Setup time\nA,Saw,45,0:15", ["Time (min)"], routes, {"A": "Saw:60"}),
        ("Job,Route,Due\nA,Saw:1,46450", ["Due"], lambda read: read.dues, {"A": 46450}),
        ('Job,Hours,Due,Fit presses\nA,2,9,"P1, P2"', ["Machine"], routes, {"A": "P1:2|P2:2"}),
        ("5,7\n3,8", ["Time"], routes, {"1": "M1:5 M2:7", "2": "M1:3 M2:8"}),
        (
            "Job,Hours,Zx\nA,2,P-1\nB,3,P-2\nC,1,P-1",
            ["Machine"],
            routes,
            {"A": "P-1:2", "B": "P-2:3", "C": "P-1:1"},
        ),
        ("ID,Part,Machine,Time\n1,Pin,Saw,3\n2,Pin,Mill,2", ["Job"], routes, {"Pin": "Saw:3 Mill:2"}),
        (
            "ID,Part,Machine,Time\n1,Pin,Saw,3\n2,Pin,Mill,2",
            ["ignore"],
            routes,
            {"1": "Saw:3", "2": "Mill:2"},
        ),
        ("Job,Order,Machine,Time\nA,2,Mill,3\nA,1,Saw,2", ["Step"], routes, {"A": "Saw:2 Mill:3"}),
        (
            "Job,Step,Operation,Machine,Time\nA,1,Cut,Saw,2\nA,1,Bend,Jig,3",
            ["Operation"],
            routes,
            {"A": "Saw:2", "A Bend": "Jig:3"},
        ),
        (
            "Job,Step,Operation,Machine,Time\nA,1,Cut,Saw,2\nA,1,Bend,Jig,3",
            ["ignore"],
            routes,
            {"A": "Saw:2|Jig:3"},
        ),
        ("Job,Time,Due\nA,1,5\nB,3,5\nTotal Energies,3,", ["Jobs"], lambda read: read.problem.size, 3),
        ("Job,Route\nA,Saw 1:30 > Mill 0:45", ["Route"], routes, {"A": "Saw 1:30 Mill 0:45"}),
        (
            "Job,Machine,Time,Remark\nA,Saw,2,must follow B-2\nB-2,Saw,3,",
            ["ignore"],
            lambda read: read.problem.size,
            2,
        ),
        (
            "Capacity,9\nJob,Time,Size,Temperature\nA,1,1,900\nB,1,1,600",
            ["Family"],
            lambda read: read.problem.families,
            ["900", "600"],
        ),
        ({"Jobs": SHOP, "Stops": "Machine,From,To\nSaw,1,2"}, ["Downtime"], stops, [[(1, 2)]]),
        (
            {"Jobs": SHOP, "Resources": "Name,Capacity\nSaw,8"},
            ["Count"],
            lambda read: read.problem.machine_count,
            8,
        ),
        (
            {"Jobs": SHOP, "Info": "Start,2027-03-02 07:00"},
            ["Settings"],
            lambda read: read.sheet.clock.start.hour,
            7,
        ),
        ({"Jobs": START + SHOP, "Calendar": "Day,From,To\nMon,8:00,4:00"}, ["To"], hours_a_week, 20),
        (
            {"Jobs": START + SHOP, "Rota": "Machine,Day,From,To\nSaw,Mon,8:00,12:00"},
            ["Calendar"],
            hours_a_week,
            4,
        ),
        (
            {"One": "5,7\n3,8", "Two": "1,9,4\n2,8,8"},
            ["Jobs", ""],
            routes,
            {"1": "M1:5 M2:7", "2": "M1:3 M2:8"},
        ),
    ],
)
def test_an_answer_that_a_question_offers_gives_the_right_plan(book, answers, seen, right):
    asked = Read(book)
    assert not any(sheet.problem for sheet in asked.book.sheets), asked.sheets
    assert seen(asked.answering(*answers)) == right


@pytest.mark.parametrize(
    ("book", "seen", "right"),
    [
        ("Job,Machine,Qty,Base quantity,Time\nA,Saw,50,100,4\nB,Saw,3,1,1", routes, MADE),
        ("Job,Machine,Qty,Cavities,Cycle time\nA,Saw,8,4,1\nB,Saw,9,4,1", routes, MADE),
        ("Job,Machine,Qty,Time per unit,Is fixed time\nA,Saw,9,2,yes\nB,Saw,3,1,no", routes, MADE),
        ("Job,Machine,Qty,Pieces per man hour,Crew size\nA,Saw,40,10,2\nB,Saw,90,10,3", routes, MADE),
        (
            "Job,Machine,Time,Cancelled\nA,Saw,2,\nB,Saw,3,x",
            lambda read: read.sheet.agenda.said[1].state,
            "cancelled",
        ),
        (
            "Job,Route,Successor\nA,Saw:2,B\nB,Mill:3,",
            lambda read: read.problem.operations[1].links[0].before,
            0,
        ),
        ("Job,Machine,Time,Move time\nA,Saw,2,1\nA,Mill,3,", each("wait"), [1, 0]),
        ("Job,Worker,Hours\nA,Ann,2\nB,Bo,3", routes, {"A": "Ann:2", "B": "Bo:3"}),
        ("Job,Machine,Start,Due,Time\nA,Saw,4,9,2\nB,Saw,0,9,3", each("release"), [4, 0]),
        ("Step,Machine,Time\n10,Saw,2\n20,Mill,3", routes, {"Data": "Saw:2 Mill:3"}),
        (
            "Capacity\n10\nSize\n4\n6\nTime\n8\n5",
            lambda read: (read.problem.capacity, read.problem.times),
            (10, [8, 5]),
        ),
        ({"Jobs": SHOP, "Resources": "Name,Efficiency\nSaw,50"}, routes, {"A": "Saw:4", "B": "Saw:6"}),
        ({"Jobs": SHOP, "Resources": "Name,Setup time\nSaw,1"}, routes, {"A": "Saw:3", "B": "Saw:4"}),
        (
            {"Jobs": SHOP, "Resources": "Name,Alternatives\nSaw,Laser"},
            routes,
            {"A": "Saw:2|Laser:2", "B": "Saw:3|Laser:3"},
        ),
        ({"Jobs": SHOP, "Resources": "Name,Available from\nSaw,5"}, stops, [[(0, 5)]]),
        (
            {"Jobs": "Job,Qty\nA,60\nB,90", "Lines": "Line,Rate (pcs/h)\nL1,30\nL2,10"},
            routes,
            {"A": "L1:2|L2:6", "B": "L1:3|L2:9"},
        ),
        (
            {"Jobs": "Job,Needs,Hours\nA,Cut,2\nB,Cut,3", "Machines": "Machine,Does\nS1,Cut\nS2,Cut"},
            routes,
            {"A": "S1:2|S2:2", "B": "S1:3|S2:3"},
        ),
        (
            {
                "Jobs": START + SHOP,
                "Calendar": "Day,From,To,Break from,Break to\nMon-Fri,8:00,16:00,12:00,13:00",
            },
            hours_a_week,
            35,
        ),
        ({"Jobs": START + SHOP, "Calendar": "Mon,Tue,Wed,From,To\n1,0,1,8:00,16:00"}, hours_a_week, 16),
        (
            {
                "Orders": "Order,Product,Alt\nA,P,1\nB,P,2",
                "Routings": "Product,Alt,Step,Machine,Time\nP,1,10,Saw,2\nP,2,10,Saw,3",
            },
            routes,
            MADE,
        ),
        (
            {
                "Orders": START + "Order,Product\nA,P",
                "Routings": "Product,Step,Machine,Time,Valid to\nP,1,Old,1,2026-01-01\nP,1,Saw,2,",
            },
            routes,
            {"A": "Saw:2"},
        ),
        (
            {
                "Steps": "Job,Step,Ref\nA,1,a-x\nB,1,b-x",
                "Options": "Ref,Machine,Time\na-x,Saw,2\nb-x,Saw,3\nb-x,Mill,4",
            },
            routes,
            {"A": "Saw:2", "B": "Saw:3|Mill:4"},
        ),
    ],
)
def test_what_exports_hold_is_honoured(book, seen, right):
    read = Read(book)
    assert (seen(read), read.said("warning")) == (right, [])
    assert read.with_its_columns().problem == read.problem


@pytest.mark.parametrize(
    ("book", "said", "right"),
    [
        ({"A": "Job,Plant,Machine,Time\nA,1,Saw,2\nB,2,Saw,3\nC,3,Saw,4"}, 'A,Plant,only,"1, 2"', MADE),
        ({"A": "Job,Time\nA,2\nB,3"}, "A,,Machine,Saw", MADE),
        (
            {"A": "Zx,Pin,Cap\nUp,2,3\nDown,4,5"},
            "A,,turned\nA,,Jobs",
            {"Pin": "Up:2 Down:4", "Cap": "Up:3 Down:5"},
        ),
        ({"A": "Order,Qty\nA,2\nB,3", "B": "Machine,Time per unit\nSaw,1"}, "B,,all products", MADE),
        ({"A": "Job,Zx,Time\nA,7,2\nB,8,3", "B": "Zy,Machine\n8,Saw\n7,Saw"}, "B,Zy,key to A", MADE),
    ],
)
def test_all_else_can_be_said_on_columns(book, said, right):
    assert Read(book | {"Columns": f"Sheet,Header,Read as,Value\n{said}"}).routes == right


@pytest.mark.parametrize(
    ("said", "words"),
    [("Jobs,Job,only,Z", "No row has"), ("Jobs,Zx,Attend", "no effect"), ("Jobs,Job,only", "a Value")],
)
def test_what_is_said_and_cannot_take_effect_is_an_error(said, words):
    book = {"Jobs": "Job,Machine,Time,Zx\nA,Saw,2,1", "Columns": f"Sheet,Header,Read as,Value\n{said}"}
    assert Read(book).says("error", words)


def test_a_job_after_a_cancelled_one_is_an_error_at_its_after():
    assert Read("Job,Route,Status,After\nA,Saw:1,cancelled,\nB,Saw:1,,A").says(
        "error", "Data!D3", "cancelled"
    )


@pytest.mark.parametrize(
    ("goal", "value"), [("weighted tardiness", 12), ("total tardiness", 5), ("mean tardiness", 2.5)]
)
def test_a_goal_without_weights_counts_none(run, goal, value):
    assert run(rows_of("Job,Time,Due,Weight\nA,2,1,1\nB,3,1,4"), "--objective", goal)["objective"] == value


def test_every_row_of_work_is_counted(run):
    rows = "Job,Step,Machine,Time,Status\nA,1,Saw,2,done\nA,2,Saw,3,\nA,2,Mill,4,\nB,1,Mill,1,\nTotal,,,10,"
    ran = run(rows_of(rows))
    assert ran["read"] == {"orders": 2, "steps": 3, "machines": 2, "work": 6}
    assert all(
        words in ran.workbook["Summary"]["B3"].value
        for words in ("5 rows as 3 steps", "1 alternative", "1 total", "1 done")
    )


def export(hours, header="=Cure (h)"):
    return rows_of(f"Job,Machine,Time,{header}\nA,Paint,1,{hours}\nA,Pack,1,")


def answer(result, read_as):
    book = openpyxl.load_workbook(result)
    assert book.active.title == "Columns"
    book.active["C2"] = read_as
    book.save(result)


def as_text(page):
    page["D1"].data_type = "s"


def test_an_answer_in_the_result_is_kept_in_the_folder_with_all_else(tmp_path):
    folder = write(
        tmp_path / "xlsched-columns.xlsx",
        {"Notes": [["mine"]], "Map": rows_of("Sheet,Header,Read as\nJobs,Kesto,Time")},
    )
    book = write(tmp_path / "monday.xlsx", export(8), as_text)
    (first,) = xlsched.solve_workbook(book)
    answer(first.output, "Wait after")
    assert (first.status, xlsched.solve_workbook(book)[0].objective) == ("error", 10)
    assert xlsched.solve_workbook(write(tmp_path / "next week.xlsx", export(3), as_text))[0].objective == 5
    kept = openpyxl.load_workbook(folder)
    assert [row["Header"] for row in table(kept["Map"])] == ["Kesto", "=Cure (h)"]
    assert (kept["Notes"]["A1"].value, kept["Map"]["B3"].data_type) == ("mine", "s")


def say(result, *rows):
    """Changes the row of that Sheet and Header, or adds one."""
    book = openpyxl.load_workbook(result)
    page = book["Columns"]
    for sheet, header, read_as, *value in rows:
        found = (
            row[0].row
            for row in page.iter_rows()
            if (row[0].value, row[1].value) == (sheet, header) and not value
        )
        place = next(found, page.max_row + 1)
        for column, text in enumerate((sheet, header, read_as, *value), 1):
            page.cell(place, column).value = text
    book.save(result)


@pytest.fixture
def plan(tmp_path):
    def plan(name, text=None):
        if text:
            (tmp_path / f"{name}.csv").write_text(text.replace(";", "\n"))
        return xlsched.solve_workbook(tmp_path / f"{name}.csv")[0]

    return plan


CURED = "Job,Plant,Machine,Time,Cure (h);A,1,Paint,1,8;A,1,Pack,1,;B,2,Pack,30,"


def test_the_answers_for_several_books_are_all_taken_and_each_keeps_to_its_own(plan):
    first, second = plan("a", CURED), plan("b", "Order,Station,Hours,Cure (h);X,Paint,1,5;X,Pack,1,")
    say(first.output, ("a", "Cure (h)", "ignore"))
    say(second.output, ("b", "Cure (h)", "Wait after"))
    assert (plan("a").objective, plan("b").objective) == (31, 7)
    assert plan("a2", "Task,Route,Cure (h);X,Saw:1,5").status == "error"


def test_all_that_was_said_serves_next_weeks_export_and_the_latest_word_counts(plan):
    said = [("w1", "Cure (h)", "Wait after"), ("w1", "Plant", "only", "1"), ("w1", None, "Setup time", "2")]
    say(plan("w1", CURED).output, *said)
    assert plan("w1").objective == 14
    say(plan("w2", CURED).output, ("w2", "Cure (h)", "ignore"))
    assert (plan("w2").objective, plan("w3", CURED).objective) == (6, 6)
    assert plan("w4", CURED.replace("Plant", "Site")).status == "error"
    say(plan("w3").output, ("w3", "Cure (h)", None))
    assert plan("w3").status == "error"


def test_an_answer_about_one_sheet_leaves_the_others_alone(tmp_path):
    jobs, old = "Job,Machine,Time,Release\nA,Saw,1,5", "Job,Machine,Time,Release\nB,Saw,1,7"
    book = write(tmp_path / "a.xlsx", {"Orders": rows_of(jobs), "Old": rows_of(old)})
    say(xlsched.solve_workbook(book)[0].output, ("Old", "Release", "ignore"))
    assert [each.objective for each in xlsched.solve_workbook(book)] == [6, 1]


def test_a_private_header_that_is_misspelt_is_an_error(plan):
    say(plan("a", "Job,Route,Customer;A,Saw:1,Dairy").output, ("a", "Custmer", "private"))
    assert plan("a").status == "error"


def test_a_code_that_reads_like_a_unit_is_none():
    book = {"Orders": "Order,Qty\nA,2\nB,3", "Way": "Product,Step,Machine,Time per unit (min)\nSTD,1,Saw,1"}
    assert Read(book | {"Columns": "Sheet,Header,Read as\nWay,,all products"}).routes == MADE


def test_the_drop_folder_takes_answers_too(tmp_path):
    write(tmp_path / "a.xlsx", export(8, "Cure (h)"))
    assert cli.run(["watch", "--once", str(tmp_path)]) == 1
    answer(tmp_path / "results/a.result.xlsx", "Wait after")
    assert cli.run(["watch", "--once", str(tmp_path)]) == 0


@pytest.fixture
def plant(tmp_path):
    folder = tmp_path / "plant"
    folder.mkdir()
    (folder / "orders.csv").write_text(ORDERS)
    write(folder / "master.xlsx", {"Routings": rows_of("Product,Machine,Time per unit\nP,Saw,1")})
    for name in ("~$master.xlsx", ".hidden.csv", "old.result.xlsx", "notes.pdf"):
        (folder / name).write_text("Job,Route\nZ,Saw:99")
    return folder


def test_a_folder_is_one_book_for_solving_and_checking(plant):
    (result,) = xlsched.solve_workbook(plant)
    assert (result.objective, result.output) == (5, plant.with_name("plant.result.xlsx"))
    assert xlsched.check_workbook(plant, result)[0].objective == 5
    assert not os.access(result.output, os.X_OK) or os.name == "nt"


@pytest.mark.parametrize("inside", ["", "plant/"])
def test_so_is_a_zip_whose_messages_name_the_file(plant, tmp_path, inside):
    def zipped():
        with zipfile.ZipFile(tmp_path / "week.zip", "w") as archive:
            for file in plant.iterdir():
                archive.write(file, inside + file.name)
        return tmp_path / "week.zip"

    assert xlsched.solve_workbook(zipped())[0].output.name == "week.result.xlsx"
    write(plant / "master.xlsx", {"Routings": rows_of("Product,Machine,Time per unit\nP,Saw,1\nP,Saw,soon")})
    assert Ran(tmp_path, zipped()).says("error", "master.xlsx", "soon", cell="C3")


def test_the_terminal_folds_a_columns_faults_and_stops_at_ten(run, capsys):
    run(
        rows_of(
            "Job,Machine,Time\n" + "".join(f"J{row},Saw,{row if row % 3 else '#N/A'}\n" for row in range(60))
        )
    )
    assert capsys.readouterr().err.count("error:") == 1
    run(
        [
            ["Job", "Route", *(f"Cure {letter} (h)" for letter in "ABCDEFGHIJKL")],
            ["A", "Saw:1", *range(1, 13)],
        ]
    )
    printed = capsys.readouterr().err
    assert printed.count("error:") == 10 and "more messages" in printed
