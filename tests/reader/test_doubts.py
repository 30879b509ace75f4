"""What could be misread is either read rightly or pointed out."""

from datetime import date, datetime, time

import pytest

from tests.books import sheet, texts

SHOP = sheet("Job, Route", [("A", "Saw:1")], Start=datetime(2027, 3, 1, 8))
ROUTINGS = sheet("Product, Machine, Time per unit", [("P", "Saw", 2)])
MATRIX = [["Job", "M1", "M2"], ["J1", 1, 2], ["J2", 3, 4]]
WEEK = ("Mon-Fri", 8, 16)


@pytest.mark.parametrize(
    ("book", "times"),
    [
        *(
            (b"Job,Time,Due\nA,3,5\nB,2,4\n%s,5," % name, {"A": 3, "B": 2})
            for name in (b"Total time", b"TOTAL (h)", b"Gesamtzeit")
        ),
        (
            b"Job,Machine,Time\nA,Saw,3\nA,Mill,2\nA Total,,5\nB,Saw,1\nB Total,,1\nGrand Total,,6",
            {"A": 5, "B": 1},
        ),
        (b"Job,Time,Due\nA,3,5\nTotal Energy,3,4", {"A": 3, "Total Energy": 3}),
        (b"Job,M1,M2,Total time,Price\nJ1,3,2,5,90\nJ2,1,4,5,80\nTotal,4,6,10,170", {"J1": 5, "J2": 5}),
        (b"No,Job,M1,M2\n1,A,3,2\n2,B,1,1", {"A": 5, "B": 2}),
        (b"Machine,A,B,C\nSaw,3,2,1\nMill,1,4,2", {"A": 4, "B": 6, "C": 3}),
        (b"Job,Machine,Time,Unit\nA,Saw,30,min\nB,Saw,2,h", {"A": 0.5, "B": 2}),
        (b"Job,Machine,Time (min),Min/pc,Qty\nA,Saw,5,2,10", {"A": 25}),
        (b"Job,Time,Due\n,(min),date\nA,30,2027-01-01", {"A": 30}),
        (
            {
                "Orders": sheet(
                    "Job, Product, Quantity, Machine, Time, Route",
                    [("A", "P", 10), ("B", None, None, "Saw", 2), ("C", "P", 1, None, None, "Saw:1")],
                ),
                "Routings": ROUTINGS,
            },
            {"A": 20, "B": 2, "C": 1},
        ),
        (
            [
                ["Machine order", None, None, None, "Processing times"],
                [None, "O1", "O2", None, None, "O1", "O2"],
                ["J1", 1, 2, None, "J1", 3, 5],
                ["J2", 2, 1, None, "J2", 4, 9],
            ],
            {"J1": 8, "J2": 13},
        ),
        ({"Budget": sheet("Item, Hours, Cost", [("Paint", 3, 9)]), "Jobs": SHOP}, {"A": 1}),
        (b"Job,M1,M2,Furnace\nJ1,1,1,10\nJ2,1,1,20", {"J1": 12, "J2": 22}),
        (b"Job,Time,Due\nA,1,5\nB,3,5\nTotal Energies,2,7", {"A": 1, "B": 3, "Total Energies": 2}),
        (b"Job,Machine,Time per unit,Quantity\nA,Saw,2,100\nA,Mill,3,", {"A": 500}),
        (b"Job,Step,Machine,Time\nA,Op 20,Saw,2\nA,op10,Mill,3", {"A": 5}),
        (b"Job,Route\nA,Saw:1:30 > Mill (0:45)", {"A": 2.25}),
        (
            {
                "Orders": sheet("Job, Product, Quantity", [("A", "P", 30)], Time_unit="hours"),
                "Routings": sheet("Product, Machine, Time per unit", [("P", "Saw", 2)], Time_unit="minutes"),
            },
            {"A": 1},
        ),
    ],
)
def test_read_rightly(run, book, times):
    assert run(book).times == times


@pytest.mark.parametrize("above", [["Time unit: minutes"], ["Units", "min"], ["All times in minutes"], None])
def test_a_unit_stated_elsewhere_counts(run, above):
    def edit(page):
        page["C4"].number_format = "0" if above else '0 "min"'

    ran = run(
        [above or ["Orders"], ["Start", "2027-03-01"], ["Job", "Machine", "Time"], ["A", "Saw", 30]],
        edit=edit,
    )
    assert ran["schedule"][0]["end_at"] == "2027-03-01T00:30:00"


def test_a_settings_unit_may_stand_beside_it(run):
    assert run([["Capacity", 1], ["Setup", 30, "min"], ["Time (h)", "Size"], [1, 1]])["objective"] == 1.5


def test_machines_under_a_merged_header(run):
    def edit(page):
        for cells in ("B1:C1", "A1:A2", "D1:D2"):
            page.merge_cells(cells)

    ran = run([["Job", "Processing time", None, "Due"], [None, "Saw", "Mill"], ["A", 1, 2, 9]], edit=edit)
    assert ran.plan == [("A", 1, "Saw", 0, 1), ("A", 2, "Mill", 1, 3)]


@pytest.mark.parametrize(
    "dues",
    [[["Job", "Due"], ["J2", 7], ["J1", 99]], [["J2", 7], ["J1", 99]], [["Job", "J2", "J1"], ["Due", 7, 99]]],
)
@pytest.mark.parametrize(
    "jobs", [MATRIX, sheet("Job, Machine, Time", [("J1", "M1", 1), ("J2", "M1", 3), ("J2", "M2", 4)])]
)
def test_due_dates_on_a_sheet_of_their_own(run, jobs, dues):
    assert run({"Jobs": jobs, "Due dates": dues})["objective"] == 0


def test_a_weekday_without_hours_is_closed_even_within_a_range(run):
    ran = run({"Jobs": SHOP, "Calendar": sheet("Day, From, To", [WEEK, ("Mon",)])})
    assert ran["schedule"][0]["start_at"] == "2027-03-02T08:00:00"


@pytest.mark.parametrize(
    ("book", "level", "words"),
    [
        ([*MATRIX, ["Machine load", 4, 6]], "error", "looks like a summary"),
        (b"Job,Time,Due\nA,3,5\nB,2,4\n\nHours available,40", "error", "looks like a summary"),
        (
            {"Orders": sheet("Order, Product, Amount", [("A", "P", 10)]), "Routings": ROUTINGS},
            "error",
            "no Quantity",
        ),
        (
            {
                "Orders": sheet("Order, Product, Qty", [("A", "P", 10)]),
                "Routings": sheet("Product, Machine, Time", [("P", "Saw", 2)]),
            },
            "error",
            "Quantity is not used",
        ),
        (sheet("Time, Size, Count", [(1, 1, 5)], Capacity=2), "error", "may be the Quantity"),
        (b"Job,Machine,Time (min per 100 pcs)\nA,Saw,1", "error", "no Quantity"),
        (b"Job,Machine,Time (mm:ss)\nA,Saw,1:30", "error", "cannot be converted"),
        (b"Start,2027-03-01\nJob,Machine,Time (shifts)\nA,Saw,1", "error", "no known unit"),
        (b"Job,Route,Shipping\nA,Saw:1,2027-03-01", "error", "dates that lie ahead"),
        (b"Job,Route,Due\nA,Saw:1,20270302", "warning", "looks like a date"),
        (b"Job,Order,Machine,Time\nA,2,Mill,3\nA,1,Saw,2", "error", "may be the Step"),
        (b"ID,Part,Machine,Time\n1,Shaft,Saw,3\n2,Shaft,Mill,2", "error", 'same "Part"'),
        (b"Job,Machine,Time\nA,Mill A / Mill B,3\nB,Mill A,2", "error", "one machine"),
        (b"Job,Machine,Time\nAXLE,Saw,3\nAxle,Mill,2", "error", "two jobs"),
        ("Job,Time,Due\nÅÄÖåäö,1,1\n".encode() + b"\xe9,1,1", "error", "damaged at byte"),
        (b"Job,Route\nA,Mill 1 > Mill 2", "error", "could be times"),
        ({"Jobs": SHOP, "Stops": sheet("Machine, From, To", [("Saw", 1, 2)])}, "error", "choose Downtime"),
        ({"Jobs": SHOP, "Holidays": [[date(2027, 3, 1)]]}, "error", "named Calendar"),
        (
            {"Jobs": SHOP, "Downtime": sheet("Machine, Date, From, To", [("Saw", date(2027, 3, 2), 9, 12)])},
            "error",
            "into From and To",
        ),
        ({"Jobs": SHOP, "Calendar": sheet("Day, From, To, Break", [(*WEEK, 0.5)])}, "error", "not used"),
        ({"Jobs": SHOP, "Calendar": sheet("Day, From, To", [WEEK, ("Tue", 8, 10)])}, "warning", "overlap"),
        ({"Jobs": SHOP, "Calendar": sheet("Day, From, To", [("Mon", 8, 4)])}, "error", "20 hours"),
        ({"Jobs": SHOP, "Calendar": [WEEK]}, "error", "has no column"),
        (
            {"Jobs": SHOP, "Calendar": sheet("Day, From, To", [("Mon", 8.3, 16)])},
            "error",
            "hours and minutes",
        ),
        (
            {"Jobs": SHOP, "Calendar": sheet("Day, From, To, Break", [(*WEEK, "10:00-10:30")])},
            "error",
            '"Break" is not used',
        ),
        (b"Job,Step,Machine,Time\nA,A1,Saw,2\nA,B1,Mill,3", "error", "letters differ"),
        (b"Job,Machine,Time per unit,Quantity\nA,Saw,2,100\nB,Mill,3,", "error", "Quantity is blank"),
        (b"Job,Route\nA,Saw 1:30 > Mill 0:45", "error", 'on the machine "Saw 1"'),
        (b"Job,Route,Time per unit,Quantity\nA,Saw:1,2,3", "error", "Time per unit is not used"),
        (b"Job,Route,Step\nA,Saw:1 > Mill:2,2", "error", "Next step"),
        (b"Job,Route,Next step\nA,Saw:1 > Mill:2,3", "error", "Choose 1 or 2"),
        (b"Job,Machine,Time,Next step\nA,Saw,1,2", "error", "delete the finished"),
        (b"Idle time,,not allowed\nJob,Time,Due\nA,1,2", "error", "no value beside it"),
        (b"Hard deadline,2\nJob,Route\nA,Saw:1", "error", "give it for each job"),
        (b"Capacity,2\nCooling,12.5\nJob,Time,Size\nA,1,1", "error", '"Cooling" looks like a setting'),
        (b"Job,Route,Due,Delivery date\nA,Saw:1,4,5", "error", "another column is the Due"),
        (b"Name,Order,Machine,Time\nA,1,Saw,1\nA,2,Mill,1\nB,1,Saw,1", "error", 'same "Name"'),
        (b"Job,Route,Due,Weight (kg)\nA,Saw:1,4,50", "note", "Not used: the column Weight (kg)"),
        (b"Job,Machine,Time (setup),Duration\nA,Saw,1,9", "error", "Time could be"),
        (b"Job,Time,Due,Status\nA,1,2,open\nB,1,2,Scrapped", "error", '"Scrapped" may or may not'),
        (b"Job,Route,Started\nA,Saw:1,-1", "error", "may be the Fixed start"),
        (b"Capacity,2\nJob,Time,Size,Colour\nA,1,1,red\nB,1,1,blue", "error", "may be the Family"),
        (b"Objective,total tardiness\nJob,Time,Due,w\nA,1,1,2", "note", "Weight does not count"),
        (b"Objective,fewest set-ups\nJob,Time\nA,1", "error", "total completion"),
        (b"Pos;Job;Machine;Time\n1.1;A;Saw;1.500", "warning", "taken for a decimal point"),
        (b"Job,Machine,Time,Due (days)\nA,Saw,8,3", "error", "could count days"),
        (
            sheet(
                "Job, Route, Due",
                [("A", "Saw:1", date(2027, 5, 3)), ("B", "Saw:1", "25/03/2027")],
                Start="2027-03-01",
            ),
            "error",
            "swapped day and month",
        ),
        (
            sheet(
                "Job, Route, Hard deadline",
                [("A", "Saw:1", datetime(2027, 3, 2)), ("B", "Saw:1", datetime(2027, 3, 2, 9))],
                Start="2027-03-01",
            ),
            "error",
            "either end of that day",
        ),
    ],
)
def test_pointed_out(run, book, level, words):
    assert run(book).says(level, words)


def test_a_title_with_a_number_gets_no_warning(run):
    ran = run(
        [
            ["Week", 12],
            ["Order no", 4711],
            ["Printed", date(2027, 1, 1)],
            *sheet("Job, Route", [("A", "Saw:1")]),
        ]
    )
    assert ran.messages("warning") == []


def test_a_number_format_gives_the_unit_of_its_own_cell_only(run):
    def edit(page):
        page["B2"].number_format = page["B6"].number_format = '0 "min"'
        page["B5"].number_format = '0.000 "h"'

    book = sheet("Job, Time, Size", [("A", 2.125, 1), ("B", 30, 1), ("C", 8, 1)], Capacity=1, Setup_time=30)
    assert run(book, edit=edit)["objective"] == 2.125 + 0.5 + 8 + 3 * 0.5


@pytest.mark.parametrize("label", ["Warm-up time (min)", "Setup time (min)"])
def test_a_unit_in_a_settings_name_counts_on_the_sheet_and_as_an_option(run, label):
    book = sheet("Job, Time, Size", [("A", 1, 1)], Capacity=1)
    assert run([[label, 30], *book])["objective"] == run(book, "--set", f"{label}=30")["objective"] == 1.5


@pytest.mark.parametrize(
    ("day", "clock", "late"),
    [
        (date(2027, 3, 1), time(9, 30), 0.5),
        ("2027-03-01", "9:30", 0.5),
        (date(2027, 3, 2), time(0), -14),
        (date(2027, 3, 1), None, -14),
    ],
)
def test_a_time_of_day_may_have_a_cell_of_its_own(run, day, clock, late):
    rows = sheet(
        "Job, Route, Due date, Due time", [("A", "Saw:2", day, clock), ("B", "Mill:1", "2028-01-01", "8:00")]
    )
    assert run([["Start", date(2027, 3, 1), time(8)], *rows])["objective"] == late


@pytest.mark.parametrize(("name", "stopped"), [("Big\xa0Saw", "big saw"), ("Big Saw", "\u200bBig Saw")])
def test_downtime_finds_its_machine_whatever_the_spaces(run, name, stopped):
    jobs = [["Job", name, "Mill"], ["J1", 2, 1]]
    assert (
        run({"Job shop": jobs, "Downtime": sheet("Machine, From, To", [(stopped, 1, 5)])})["objective"] == 8
    )


def test_downtime_of_a_machine_with_a_similar_name_gives_no_start(run):
    ran = run(
        {
            "Jobs": sheet("Job, Route", [("A", "Saw 10:1")]),
            "Downtime": sheet("Machine, From, To", [("Saw 1", date(2027, 1, 1), date(2027, 1, 2))]),
        }
    )
    assert "start_at" not in ran["schedule"][0]


@pytest.mark.parametrize(("corner", "makespan"), [("From", 32), ("Change-over (min)", 2.5)])
def test_a_matrix_of_change_overs(run, corner, makespan):
    jobs = sheet("Job, Route, Family", [("1", "Saw:1", "A"), ("2", "Saw:1", "B")])
    assert (
        run({"Jobs": jobs, "Setups": [[corner, "A", "B"], ["A", "–", 30], ["B", 30, "–"]]})["objective"]
        == makespan
    )


def test_an_ovens_families_ignore_letter_case(run):
    assert (
        run(sheet("Time, Size, Family", [(3, 1, "RAL 7016"), (2, 1, "ral 7016 ")], Capacity=2))["objective"]
        == 3
    )


def test_hours_of_overlapping_shifts_count_once(run):
    ran = run({"Jobs": SHOP, "Calendar": sheet("Day, From, To", [WEEK, ("Mon-Fri", 12, 13), ("Sun", 22, 2)])})
    assert "44 hours a week" in texts(ran.workbook["Understood"])


@pytest.mark.parametrize(
    ("header", "minutes"),
    [("Run (min/pc)", 20), ("Run time per piece (min)", 20), ("Time (min/order)", 2), ("min per lot", 2)],
)
def test_only_a_time_for_each_piece_is_multiplied(run, header, minutes):
    assert run(sheet(f"Job, Machine, {header}, Quantity", [("A", "Saw", 2, 10)])).times == {"A": minutes}


def test_an_oven_without_sizes_is_loaded_by_mass(run):
    rows = [("A", 300, 4), ("B", 300, 3), ("C", 200, 2)]
    assert run([["Capacity (kg)", 500], *sheet("Lot, Weight (kg), Soak time (h)", rows)])["objective"] == 7


def test_two_spellings_of_a_machine_are_pointed_out_where_they_stand(run):
    machines = ("Mill 1", "Mill1", "M1.1", "M11")
    routings = sheet("Product, Machine, Time", [("P", machine, 1) for machine in machines])
    ran = run({"Jobs": sheet("Job, Product", [("A", "P")]), "Routings": routings})
    assert len(ran.messages("error")) == 1 and ran.says("error", '"Mill1" and "Mill 1"', cell="B3")


@pytest.mark.parametrize(
    ("hours", "cells"), [([(16, 18)], ["A3"]), ([(8, 12)], []), ([(8, 16), (16, 18)], [])]
)
def test_overtime_that_replaces_the_days_shift_is_pointed_out(run, hours, cells):
    calendar = sheet("Day, From, To", [WEEK, *((date(2027, 3, 2), *each) for each in hours)])
    assert [cell for cell, _ in run({"Jobs": SHOP, "Calendar": calendar}).messages("error")] == cells
