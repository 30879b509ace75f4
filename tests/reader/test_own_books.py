"""Books as planners keep them: each is read rightly, or says what was not understood."""

from itertools import pairwise

import pytest

from tests.reader.reading import Read

SHOP = "Job,Machine,Time\nA,Saw,2\nA,Mill,3\nB,Mill,1\nB,Saw,4"
ROUTES = {"A": "Saw:2 Mill:3", "B": "Mill:1 Saw:4"}
START = "Start,2027-03-01 08:00\n\n"
ORDERS = "Order,Product,Qty\nA,Bolt,2\nB,Nut,3"
MADE = {"A": "Saw:2 Mill:4", "B": "Mill:12"}


@pytest.mark.parametrize(
    ("book", "routes"),
    [
        ("MO_no,OpSeq,ResourceName,Time_required\nA,2,Mill,3\nA,1,Saw,2\nB,1,Mill,1\nB,2,Saw,4", ROUTES),
        ("Commessa,Fase,Centro di lavoro,Tempo\nA,10,Saw,2\nA,20,Mill,3\nB,10,Mill,1\nB,20,Saw,4", ROUTES),
        ("Commessa,Macchina,Durata\nA,Saw,2\nA,Mill,3\nB,Mill,1\nB,Saw,4", ROUTES),
        ("Auftragsnummer,Maschinenname,Bearbeitungsdauer\nA,Saw,2\nA,Mill,3\nB,Mill,1\nB,Saw,4", ROUTES),
        ("Job,Step,Machine,Time\nA,1,Saw,2\n,2,Mill,3\nB,1,Mill,1\n,2,Saw,4", ROUTES),
        ("Job,Machine,Time\n---,---,---\nA,Saw,2\nA,Mill,3\nB,Mill,1\nB,Saw,4\n(4 rows affected)", ROUTES),
        (
            "Job,Cut,Paint,Profit,Start,Finish\nA,1,3,90,,\nPart,2,1,50,,",
            {"A": "Cut:1 Paint:3", "Part": "Cut:2 Paint:1"},
        ),
        (
            "Job,Sales doc,M1,M2,Total\nA,70413302,1,2,3\nB,70413358,3,2,5",
            {"A": "M1:1 M2:2", "B": "M1:3 M2:2"},
        ),
        ("Job,Processing time on M1,Processing time on M2\nA,1,2", {"A": "M1:1 M2:2"}),
        ("Job,Qty,Saw (min/pc),Mill (min/100)\nA,50,2,10", {"A": "Saw:100 Mill:5"}),
        ("Job,Machine,Qty,Minutes per hundred\nA,Saw,250,40", {"A": "Saw:100"}),
        ("Job,Machine,Qty,Setup (min),Pieces per hour\nA,Saw,900,30,300", {"A": "Saw:3.5"}),
        (
            "Job,Machine,Qty,Rate (pcs/h),Hours\nA,Saw,900,300,3\nB,Saw,400,100,4",
            {"A": "Saw:3", "B": "Saw:4"},
        ),
        ("Job,Machine,Setup,Total time\nA,Saw,1,3\nB,Saw,1,5", {"A": "Saw:3", "B": "Saw:5"}),
        ('Job,Eligible machines,Time\nA,"Saw, Mill",2\nB,[1 3],1', {"A": "Saw:2|Mill:2", "B": "1:1|3:1"}),
        (
            'Job,Machine,Time\nA,"Press, large",2\nB,"Press, small",1',
            {"A": "Press, large:2", "B": "Press, small:1"},
        ),
        ("Job,Machine 1,Time 1,Machine 2,Time 2\nA,[4 5],3,2,4\nB,1,2,,", {"A": "4:3|5:3 2:4", "B": "1:2"}),
        (",J1,J2\nM,1,2\nT,4,5\nM,2,1\nT,7,8", {"J1": "1:4 2:7", "J2": "2:5 1:8"}),
        ("Job,Op,M1,M2,M3\nJ1,O11,2,-,4\n,O12,-,3,-", {"J1": "M1:2|M3:4 M2:3"}),
        ("Times\n3,2\n2,1\nMachines\n1,2\n2,1", {"1": "1:3 2:2", "2": "2:2 1:1"}),
        ({"Book": ORDERS, "Std": "Product,Saw (h/pc),Mill (h/pc)\nBolt,1,2\nNut,0,4\nPin,1,1"}, MADE),
        ({"Book": ORDERS, "Plan": "Zeichnung,WC,Hours each\nBolt,Saw,1\n,Mill,2\nNut,Mill,4"}, MADE),
        (
            "Order,Product,Qty,,Product,Machine,Time per unit\nA,Bolt,2,,Bolt,Saw,1\nB,Nut,3,,Bolt,Mill,2\n,,,,Nut,Mill,4",
            MADE,
        ),
        (
            {
                "Heads": "Order,Qty\nB,3\nA,2",
                "Lines": "Order,Machine,Time per unit\nA,Saw,1\nA,Mill,2\nB,Mill,4",
            },
            MADE,
        ),
        (
            {
                "Book": "Order,SKU,Line,Qty\nA,Bolt,L2,200",
                "Speeds": "SKU,Line,Units per hour\nBolt,L1,100\nBolt,L2,50",
            },
            {"A": "L2:4"},
        ),
        (
            {
                "Book": "Order,Part,Qty\n7,Bolt,2\n7,Nut,3",
                "Ops": "Part,Machine,Time per unit\nBolt,Saw,1\nNut,Mill,1",
            },
            {"7 Bolt": "Saw:2", "7 Nut": "Mill:3"},
        ),
        (
            {"Jobs": SHOP, "Key": "Machine,Stands for\nSaw,Band saw\nMill,Knee mill"},
            ROUTES,
        ),
        ({"Jobs": SHOP, "Centres": "Machine,Count,Hours,Cost rate\nSaw,1,24,55\nMill,1,24,60"}, ROUTES),
        ("Plan of 02/11/2026\nJob,Qty,Cut,Weld\nA,9,1,2", {"A": "Cut:1 Weld:2"}),
        (
            "Job,Machine,Setup,Unit,Duration,Unit\nA,Saw,30,MIN,2,H\nB,Saw,1,H,30,MIN",
            {"A": "Saw:2.5", "B": "Saw:1.5"},
        ),
        (
            "Job,Cut (h),Press,Press (h)\nA,1,SM74,2\nB,1,Indigo,3",
            {"A": "Cut:1 SM74:2", "B": "Cut:1 Indigo:3"},
        ),
        (
            {
                "Book": "Batch no,Qty,Line\nB1,600,L1\nB2,600,L2",
                "Lines": "Line,Speed (packs/min)\nL1,100\nL2,60",
            },
            {"B1": "L1:6", "B2": "L2:10"},
        ),
        ("Name,Where,Time needed\nJob,Machine,Time\nA,Saw,2", {"A": "Saw:2"}),
        ({"Machines": "Job,M1,M2\nA,3,4\nB,2,6"}, {"A": "M1:3 M2:4", "B": "M1:2 M2:6"}),
        ("Job,Year,Week,Cut,Weld\nA,2027,9,12,7", {"A": "Cut:12 Weld:7"}),
        ("Job,Saw,Mill,Paint\nA,3,4,7\nB,2,6,8", {"A": "Saw:3 Mill:4 Paint:7", "B": "Saw:2 Mill:6 Paint:8"}),
        ("Stage,K1,K2\nCut,12,5\nWeld,7,9", {"K1": "Cut:12 Weld:7", "K2": "Cut:5 Weld:9"}),
        ("Part,1st time,1st station,2nd time,2nd station\nA,2,Saw,3,Mill\nB,1,Mill,4,Saw", ROUTES),
        ("Duration,O1,O2,,Resource,O1,O2\nA,2,3,,A,Saw,Mill\nB,1,4,,B,Mill,Saw", ROUTES),
        ("Job,Machine,Time,Quantity,Time per unit\nA,Saw,6,3,2\nB,Saw,8,2,4", {"A": "Saw:12", "B": "Saw:16"}),
        (
            {
                "Book": "Order,O1,O2\nProduct,Bolt,Nut\nQuantity,2,3",
                "Routings": "Product,Machine,Time per unit\nBolt,Saw,1\nNut,Mill,1",
            },
            {"O1": "Saw:2", "O2": "Mill:3"},
        ),
        ({"Jobs": SHOP, "Sheet2": "Job,O1,O2\nA,3104,3310\nB,4207,3104"}, ROUTES),
        ({"Jobs": SHOP, "Sheet2": "Item,Net price,Gross price\nBolt,3,4\nNut,5,6"}, ROUTES),
        (f"{SHOP}\n\nMy plan\nJob,Start,Time,End\nB,0,1,1\nA,1,2,3", ROUTES),
        ("Job,Machine,Time,Customer,Notes,Price,Order date\nA,Saw,2,Dairy,call,9,2027-01-04", {"A": "Saw:2"}),
    ],
)
def test_read_rightly_without_a_warning(book, routes):
    read = Read(book)
    assert (read.routes, read.said("warning")) == (routes, [])
    assert read.with_its_columns().routes == read.routes


@pytest.mark.parametrize(
    ("book", "routes", "words"),
    [
        ("Tilaus,Kone,Kesto\nA,Saw,2\nA,Mill,3\nB,Mill,1\nB,Saw,4", ROUTES, '"Kesto" as Time'),
        (
            "Order,Operation,Hours\nA,Saw,2\nA,Mill,3\nB,Mill,1\nB,Saw,4",
            ROUTES,
            '"Operation" as Machine',
        ),
        ("Job,Priority,Machine,Time\nA,2,Mill,3\nA,1,Saw,2\nB,1,Mill,1\nB,2,Saw,4", ROUTES, "as Step"),
        (
            "Job,Line,Cases,Cases per hour\nA,L1,900,300\nB,L2,700,350",
            {"A": "L1:3", "B": "L2:2"},
            "as Quantity",
        ),
        ("Job,Machine,Qty,tr [min],te [min/Stk]\nA,Saw,20,30,6", {"A": "Saw:150"}, "as Time per unit"),
        ("Job,Machine,Time\nA,SMT1/SMT2,1", {"A": "SMT1:1|SMT2:1"}, "alternatives"),
        ('Job,Machine,Time\nA,"Saw, Laser",1', {"A": "Saw:1|Laser:1"}, "alternatives"),
        ("Job,1,2\n1,3,4\n2,2,6", {"1": "1:3 2:4", "2": "1:2 2:6"}, "read as machines"),
        ("2,3\n0,30,1,20,2,9\n2,21,0,14", {"1": "0:30 1:20 2:9", "2": "2:21 0:14"}, "alternating"),
        (
            "Order,Machine,Time,Material\nA,Saw,4,Oak\nA,Saw,4,Glue\nB,Saw,1,Ash",
            {"A": "Saw:4", "B": "Saw:1"},
            "Material",
        ),
        (
            "Order,Component,Step,Machine,Time\nA,x,1,Saw,1\nA,x,2,Mill,2\nA,y,1,Mill,3",
            {"A x": "Saw:1 Mill:2", "A y": "Mill:3"},
            "splits orders",
        ),
    ],
)
def test_the_only_reading_that_fits_is_told(book, routes, words):
    read = Read(book)
    assert read.routes == routes
    assert read.says("note", words) and read.said("warning") == []


def test_alternatives_stay_alternatives_beside_a_description_of_the_machine():
    book = "Job,Step,Machine,Make,Time\nA,1,M1,Okuma,2\nA,1,M2,Haas,3\nA,2,M1,Okuma,1\nA,2,M2,Haas,1"
    assert Read(book).routes == {"A": "M1:2|M2:3 M1:1|M2:1"}


@pytest.mark.parametrize(
    ("book", "words"),
    [
        ("Job,Width mm,Gauge,Qty\nA,90,0.1,400\nB,35,0.2,900", '"Width mm" holds a size'),
        ("Item,Net price,Gross price\nBolt,3,4\nNut,5,6", "holds money"),
        (
            "Job,Material 1,Amount 1,Material 2,Amount 2\nTable,Oak,6,Steel,2\nShelf,Pine,4,Glass,3",
            "no times",
        ),
        ("Job,Machine,Time\nA,Saw,70413302\nB,Saw,70413358", '"Time" holds identifiers'),
        ("Employee,Mon,Tue,Wed\nEarly,8,8,4\nLate,8,0,8", "periods"),
        ("Name,Hours,Machine\nEarly,38,Saw\nLate,20,Mill", "not taken for jobs"),
        ("Tilaus,Kone,Kesto,Aika\nT1,M1,2,9\nT1,M2,3,9\nT2,M2,1,4", "none that is clearly the time"),
        (",O1,O2,O3\nA,1,2,3\nB,3,1,2\nC,2,3,1", "no matrix of times"),
        (
            "Job,Route,Requested date,Promise date\nA,Saw:1,2027-03-02,2027-03-03",
            '"Requested date" or "Promise date"',
        ),
        ({"One": "5,7\n3,8", "Two": "1,9,4\n2,8,8\n6,1,1"}, "One or Two could hold the jobs"),
        ({"Ops": SHOP, "Heads": "Job,Due\nA,9\nB,8\nC,1"}, '"C", for which there is no work'),
        ("Job,Machine,Time,Setup time\nA,Saw,1,0.5\nB,Saw,1,see drawing", "Data!D3"),
        ("Job,Time,Due,System status\nA,1,2,CNF REL", "All of its jobs are done"),
        ("Job,Time\nA,1\nB,2", "no Machine, Due or Size"),
        ("Job,Machine,Rate (pcs/h)\nA,Saw,5", "no Quantity"),
        ("Job,Machine,Qty,Rate (pcs/h)\nA,Saw,5,0", "Data!D2"),
    ],
)
def test_what_is_not_jobs_with_times_is_refused_with_the_reason(book, words):
    read = Read(book)
    assert not any(sheet.problem for sheet in read.book.sheets)
    assert read.says("error", words)
    assert not any("due window" in text for text in read.said())


@pytest.mark.parametrize(
    ("book", "ignored"),
    [
        ("Job,Route,Drying (h)\nA,Saw:1,4", "Drying (h)"),
        ("Job,Route,Due,Inspection\nA,Saw:1,2027-03-04,2027-03-02", "Inspection"),
        ("Job,Machine,Time,Backup\nA,Saw,1,Mill\nB,Mill,1,Saw", "Backup"),
        ("Job,Cut,Grade,Pack\nA,1,2,3\nB,4,9,1", "Grade"),
        ("Job,Cut,Weld,Pronto\nA,1,2,06:30", "Pronto"),
        ("Job,Qty,Min per piece,Inyectora\nA,1,1,INY-1\nB,1,1,INY-2\nC,1,1,INY-1", "Inyectora"),
        ("Minimise total weighted tardiness.\nJob,Time,Due,w\nA,1,1,2", "Minimise total weighted tardiness."),
        ("Job,Hours,Due,Must follow\nA,2,4,B\nB,1,9,", "Must follow"),
        ({"Jobs": START + SHOP, "Crew": "Shift,Start time,End time\nEarly,08:00,16:00"}, "Crew"),
        ("Job,Machine,Time,Qty,Speed\nA,Saw,3,100,50", "Speed"),
        ("Capacity,9,15\nJob,Time,Size\nA,1,1", "Capacity"),
        (f"No overtaking,yes\n{SHOP}", "No overtaking"),
        ({"Jobs": SHOP, "Moves": ",Saw,Mill\nSaw,0,2\nMill,2,0"}, "Moves"),
        ({"Jobs": START + SHOP, "Open": "Day,Hours\nMon,8\nTue,4"}, "Open"),
        ({"Jobs": SHOP, "Week": "Day,From,To\nMon,8:00,16:00"}, "Week"),
    ],
)
def test_a_limit_that_is_not_used_is_a_question_that_ignore_answers(book, ignored):
    read = Read(book)
    assert read.sheet.problem is None and [row.header or row.sheet for row in read.questions] == [ignored]
    assert read.answering("ignore").problem and Read(book, ignored=[ignored]).problem


def test_what_the_user_chose_to_ignore_is_listed(run, capsys):
    book = b"Job,Route,Drying (h),Customer\nA,Saw:1,4,Dairy"
    assert run(book).status == 1 and '--ignore "Drying (h)"' in capsys.readouterr().err
    ran = run(book, "--ignore", "Drying (h)")
    summary = [cell for row in ran.workbook["Summary"].values for cell in row if isinstance(cell, str)]
    assert (ran["status"], ran["ignored"]) == ("optimal", ["Drying (h)"])
    assert {"Drying (h), as you chose.", "The columns Drying (h) and Customer."} <= set(summary)


def test_a_calendar_and_its_holidays_under_any_name(run):
    book = {
        "Jobs": START + "Job,Route\nA,Saw:6",
        "Opening": "Weekday,Start,End\nMon-Fri,8:00,12:00",
        "Closures": "Date,Name\n2027-03-02,Carnival",
    }
    assert run(Read(book).sheets)["schedule"][0]["end_at"] == "2027-03-03T10:00:00"


@pytest.mark.parametrize(
    "table", ["From colour,To colour,Hours\nred,blue,1\nblue,red,2", ",red,blue\nred,0,1\nblue,2,0"]
)
def test_change_overs_under_any_name_find_their_column(table):
    read = Read({"Jobs": "Job,Machine,Time,Colour\nA,Booth,2,red\nB,Booth,3,blue", "Cleaning": table})
    assert [read.change_over("Booth", *pair) for pair in ((0, 1), (1, 0))] == [1, 2]


def test_a_star_in_setups_is_any_other_family_and_the_most_specific_row_wins():
    jobs = "Job,Machine,Time,Family\n1,Saw|Mill,1,a\n2,Saw|Mill,1,b\n3,Saw|Mill,1,c\n4,Saw|Mill,1,a"
    read = Read({"Jobs": jobs, "Setups": "From,To,Time,Machine\n*,*,1\n*,b,2\na,*,3\na,c,4\n*,c,9,Mill"})
    pairs = [(1, 2), (2, 1), (0, 1), (0, 2), (0, 3)]
    assert [read.change_over("Saw", *pair) for pair in pairs] == [1, 2, 3, 4, 0]
    assert [read.change_over("Mill", *pair) for pair in pairs] == [9, 2, 3, 9, 0]


def test_many_odd_rates_do_not_overflow():
    rows = "".join(f"\nJ{rate},Saw,1000,{rate}" for rate in range(101, 200))
    shop = Read("Job,Machine,Qty,Rate (pcs/h)" + rows).problem
    assert [time / shop.scale for time in shop.times] == pytest.approx(
        [1000 / rate for rate in range(101, 200)]
    )


@pytest.mark.parametrize(
    "book",
    [
        "How much it holds.,10,Capacity\nSize,Time,Job\n5,2,A",
        "Job,Time,Size,,Capacity,10\nA,2,5\nB,3,6",
        "Capacity,10,,Job,Time,Size\n,,,A,2,5\n,,,B,3,6",
        {
            "Jobs": "Job,Time,Size\nA,2,5\nB,3,6",
            "Parameters": "Parameter,Value\nTime unit,minutes\nCapacity,10",
        },
    ],
)
def test_settings_beside_the_table_or_on_their_own_sheet(book):
    assert (Read(book).problem.capacity, Read(book).said("warning")) == (10, [])


@pytest.mark.parametrize(
    ("due", "hours"),
    [("9999-12-31", None), ("31.12.9999", None), ("0000-00-00", None), ("20270302", 40), ("46447.5", 4)],
)
def test_dates_as_exports_write_them(due, hours):
    read = Read(f"{START}Job,Route,Due\nA,Saw:1,{due}\nB,Saw:1,2027-03-01 10:00")
    assert (read.dues.get("A"), read.dues["B"]) == (hours, 2)


def test_a_begin_date_is_a_release_and_no_due_date():
    shop = Read(f"{START}Job,Route,Earliest begin date\nA,Saw:1,2027-03-02").problem
    assert [(each.release, each.due) for each in shop.operations] == [(16, None)]


@pytest.mark.parametrize(
    ("book", "opposite"),
    [
        ("Objective,max earliness\nJob,Route,Due\nA,Saw:1,4", "mean max"),
        ("Objective,min lateness\nJob,Route,Due\nA,Saw:1,4", "mean max"),
        ("Idle time,disallowed\nJob,Time,Due\nA,1,4", "mean allowed"),
        ("Job,Route,Begin date\nA,Saw:1,2027-03-04", "meant Due"),
    ],
)
def test_a_hint_never_suggests_the_opposite(book, opposite):
    said = Read(book).said("error", "warning")
    assert said and not any(opposite in text for text in said)


def test_a_long_ring_shows_only_links_that_the_sheet_has():
    rows = "".join(f"\nJ{job},Saw:1 > Mill:1 > Saw:1,J{(job - 1) % 9}" for job in range(9))
    ring = Read("Job,Route,After" + rows).said("error")[0].split(": ")[2].split(". ")[0].split(" > ")
    numbers = [3 * int(step[1]) + int(step[3]) if "/" in step else None for step in ring]
    assert {(second - first) % 27 for first, second in pairwise(numbers) if first and second} == {1}


def test_a_plan_past_the_last_date_blames_its_longest_time(run):
    ran = run(b"Start,2027-03-04\nTime unit,days\nJob,Machine,Time\nA,Saw,3\nB,Saw,4006381")
    assert ran.says("error", "9999", "4006381", cell="C5")
    assert "Calendar" not in str(ran.report)


@pytest.mark.parametrize(
    ("start", "moment"), [("46447.25", "2027-03-01 06:00"), ("20270301", "2027-03-01 00:00")]
)
def test_a_start_that_has_lost_its_format(start, moment):
    assert Read(f"Start,{start}\n{SHOP}").sheet.clock.start.isoformat(" ", "minutes") == moment


@pytest.mark.parametrize(
    "book",
    [
        START + "Job,Route,Payment days\nA,Saw:3,30\nB,Saw:1,60",
        {"Orders": START + "Job,Product,Days open\nA,P,30", "Routings": "Product,Machine,Time\nP,Saw,3"},
        START + "The next 14 days\nJob,Saw,Mill\nA,1,2",
    ],
)
def test_a_unit_that_is_about_something_else_does_not_become_the_sheets(book):
    assert Read(book).sheet.unit == "hours"


@pytest.mark.parametrize(
    "side",
    [
        {"Parameters": "Number of machines,1\nSeed,3"},
        {"Items": "Item,Size,Weight (kg)\nA,5,2\nB,7,1"},
        {"Products": "Product,Size,Price\nShaft,12,5\nGear,3,6"},
    ],
)
def test_a_sheet_beside_the_jobs_does_not_make_them_an_ovens(side):
    read = Read({"Jobs": "Job,Time,Due,Product\nA,3,5,Shaft\nB,4,6,Gear"} | side)
    assert (read.sheet.kind, read.said("warning", "error")) == ("trade-off", [])
