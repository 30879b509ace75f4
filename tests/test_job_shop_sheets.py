"""What each column of a job shop, and each optional sheet, does to the plan."""

from datetime import date, datetime

import pytest

from tests.books import sheet, table, texts

HUGE = b"""Job,Route,Release
J0,A:7706527156926 | B:1323246202937,3233078424812
J1,A:3810511323185 | B:1192286286457,3838540369090
J2,A:5743955898103 | B:1827563110761,1589537909542
J3,A:4606914749451 | B:3202479765837,3971077669519
J4,A:8280832315341 | B:5279335245253,2837151813150
"""


def starts(ran):
    return {f"{job}/{step}": start for job, step, _, start, _ in ran.plan}


@pytest.mark.parametrize(
    ("headers", "extra", "objective"),
    [
        ("", [], "makespan"),
        (", Due", [9], "max lateness"),
        (", Due, Weight", [9, 2], "weighted tardiness"),
        (", Due, Weight, Early cost", [9, 2, 1], "max penalty"),
        (", Start by", [3], "max penalty"),
    ],
)
def test_the_default_objective_uses_all_that_the_sheet_gives(run, headers, extra, objective):
    ran = run(sheet("Job, Route" + headers, [["A", "Saw:1 > Mill:2", *extra]]))
    assert {row["What"]: row["Understood as"] for row in table(ran.workbook["Understood"])}[
        "Objective"
    ] == objective


@pytest.mark.parametrize(("dues", "lateness"), [((1, None), 4), ((1, 1), 4), ((None, 1), 4), ((1, 9), 1)])
def test_one_due_belongs_to_the_last_operation_and_several_each_to_its_own(run, dues, lateness):
    assert (
        run(sheet("Job, Machine, Time, Due", [("A", "Saw", 2, dues[0]), ("A", "Mill", 3, dues[1])]))[
            "objective"
        ]
        == lateness
    )


def test_a_cost_beside_the_due_goes_with_it(run):
    assert (
        run(sheet("Job, Machine, Time, Due, Late cost", [("A", "Saw", 2, 1, 10), ("A", "Mill", 3)]))[
            "objective"
        ]
        == 40
    )


def test_steps_order_the_rows_and_after_names_them(run):
    rows = [
        ("A", 20, "Mill", 3),
        ("A", 10, "Saw", 2),
        ("B", 1, "Paint", 1, "A/10"),
        ("C", 1, "Pack", 1, "A, B"),
    ]
    assert starts(run(sheet("Job, Step, Machine, Time, After", rows))) == {
        "A/1": 0,
        "A/2": 2,
        "B/1": 2,
        "C/1": 5,
    }


def test_release_binds_the_first_operation_of_a_route_and_a_window_the_last(run):
    ran = run(sheet("Job, Route, Release, Start from", [("A", "Saw:1 > Mill:1", 2, 7)]))
    assert (starts(ran), ran["objective"]) == ({"A/1": 2, "A/2": 7}, 0)


def test_powers_and_the_base_cost(run):
    assert (
        run(sheet("Job, Time, Due, Late cost, Late power, Base cost", [("A", 5, 2, 2, 2, 7)]))["objective"]
        == 25
    )


def test_deadline_alone_means_due_and_beside_a_due_a_hard_one(run):
    assert run(sheet("Job, Route, Deadline", [("A", "Saw:5", 3)])).says("note", "Deadline was read as Due")
    assert run(sheet("Job, Route, Due date, Deadline", [("A", "Saw:5", 3, 4)]))["status"] == "infeasible"


@pytest.mark.parametrize(
    "book",
    [
        sheet("Job, Route", [("A", "Mill A:5 | Mill B:5"), ("B", "Mill A:5")]),
        sheet("Job, Machine, Time", [("A", "Mill A | Mill B", 5), ("B", "Mill A", 5)]),
        sheet(
            "Job, Step, Machine, Time", [("A", 1, "Mill A", 5), ("B", 1, "Mill A", 5), ("A", 1, "Mill B", 5)]
        ),
    ],
)
def test_three_ways_to_write_alternative_machines(run, book):
    assert run(book).plan == [("A", 1, "Mill B", 0, 5), ("B", 1, "Mill A", 0, 5)]


def test_orders_take_their_routes_from_the_routings(run):
    routings = sheet(
        "Product, Step, Machine, Time per unit, Time", [("Bolt", 20, "Mill", 0.5), (None, 10, "Saw", 0.1, 2)]
    )
    book = {"Routings": routings, "Orders": sheet("Order, Product, Qty", [("A", "bolt", 10)])}
    assert run(book, edit=lambda page: page.merge_cells("A2:A3")).plan == [
        ("A", 1, "Saw", 0, 3),
        ("A", 2, "Mill", 3, 8),
    ]


def test_a_machines_own_change_over_beats_the_general_one(run):
    jobs = sheet(
        "Job, Route, Family",
        [("A", "Saw:1 > Mill:1", "red"), ("B", "Saw:1 > Mill:1", "blue")],
        Order="as listed",
    )
    ran = run(
        {
            "Shop": jobs,
            "Setups": sheet("From, To, Time, Machine", [("red", "blue", 2), ("red", "blue", 9, "Mill")]),
        }
    )
    assert starts(ran) == {"A/1": 0, "A/2": 1, "B/1": 3, "B/2": 11}
    assert [row["Change-over"] for row in table(ran.workbook["Shop plan"])] == [0, 0, 2, 9]
    assert " Change-over" in texts(ran.workbook["Shop Gantt"])


def test_work_neither_overlaps_downtime_nor_pauses_over_it(run):
    jobs = sheet("Job, Route", [("A", "Saw:20"), ("B", "Saw:5")], Start=datetime(2027, 1, 4, 8))
    ran = run(
        {
            "Shop": jobs,
            "Downtime": sheet(
                "Machine, From, To", [("saw", date(2027, 1, 5), date(2027, 1, 5)), ("Drill", 1, 2)]
            ),
        }
    )
    assert starts(ran) == {"B/1": 0, "A/1": 40}
    assert ran.messages("warning") == []
    slip = sheet("Machine, From, To", [("Swa", 1, 2)])
    assert run({"Shop": jobs, "Downtime": slip}).says("error", '"Swa"', cell="A2")


def test_running_work_may_have_started_before_time_0(run):
    assert starts(run(sheet("Job, Route, Fixed start", [("A", "Saw:5 > Mill:1", -2), ("B", "Saw:1")]))) == {
        "A/1": -2,
        "A/2": 3,
        "B/1": 3,
    }


@pytest.mark.parametrize(
    ("rows", "downtime", "cells", "words"),
    [
        ([("A", "Saw:5", 0), ("B", "Saw:5", 3)], [], ["C2", "C3"], "overlap on Saw"),
        ([("A", "Saw:5", 2)], [("Saw", 4, 9)], ["C2"], "downtime of Saw"),
        ([("A", "Saw:5", None, 8)], [("Saw", 4, 9)], ["D2"], "Saw is down"),
        (
            [("A", "Saw:5", 2), ("B", "Mill:1", None, 50), ("C", "Saw:5", None, 9)],
            [],
            ["C2", "D4"],
            "job A step 1 and",
        ),
        ([("A", "Saw:5", None, 6), ("B", "Saw:5", None, 7)], [], ["D2", "D3"], "jobs A and B"),
    ],
)
def test_conflicts_are_explained_by_job_and_cell(run, rows, downtime, cells, words):
    ran = run(
        {
            "Shop": sheet("Job, Route, Fixed start, Hard deadline", rows),
            "Downtime": sheet("Machine, From, To", downtime),
        }
    )
    assert (ran.status, ran["status"]) == (1, "infeasible")
    assert [cell for cell, text in ran.messages("error") if words in text] == cells


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ([("A", "Saw:1", "B"), ("B", "Saw:1", "A")], "C2", "wait for itself"),
        ([("A", "Saw:1", "A")], "C2", "wait for itself"),
        ([("A", "Saw:1", "Z")], "C2", "no such job"),
        ([("A", "Saw:1"), ("B", "Saw:1", "A/2")], "C3", "no such step"),
        ([("A", "Saw:1 | Saw:2")], "B2", "same machine twice"),
        ([("A", "Saw > Mill:2")], "B2", '"Saw" is not a machine with a time'),
        ([("A", "Saw:-1")], "B2", "negative"),
    ],
)
def test_mistakes_name_their_cell(run, rows, cell, words):
    assert run(sheet("Job, Route, After", rows)).says("error", words, cell=cell)


def test_classic_refuses_what_the_paper_does_not_cover(run):
    assert run(sheet("Job, Route", [("A", "Saw:1 | Mill:2")], Method="classic")).says(
        "error", "classic", cell="B1"
    )


def test_an_oven_with_everything(run):
    rows = [("A", 5, 2, 7, "hot"), ("B", 3, 2, 1, "cold")]
    ran = run(sheet("Job, Time, Size, Quantity, Family", rows, Capacity=10, Setup_time=1, Machines=2))
    assert (ran["status"], ran["objective"], ran["bounds"]["LB1"]) == ("optimal", 10, 8)
    assert sorted((row["job"], row["quantity"]) for row in ran["schedule"]) == [("A", 2), ("A", 5), ("B", 1)]
    assert min(row["start"] for row in ran["schedule"]) == 1


def test_a_due_far_outside_the_window_does_not_fake_a_proof(run):
    rows = [(1, -500, 2, 5, 0, 10), (3, 14, 5, 3), (1, 10, 7, 6), (9, 16, 9, 7), (9, 13, 1, 0)]
    ran = run(sheet("Time, Due, Weight, Release, Start from, Start by", rows, Objective="weighted tardiness"))
    assert (ran["status"], ran["objective"]) == ("optimal", 1036)


def test_huge_numbers_do_not_fake_a_proof(run):
    ran = run(HUGE)
    assert (ran["status"], ran["objective"]) == ("optimal", 11117984128491)


def test_an_order_that_is_begun_goes_on_at_its_next_step(run):
    routings = sheet(
        "Product, Step, Machine, Time per unit",
        [("P", 10, "Saw", 1), ("P", 20, "Mill", 2), ("P", 30, "Paint", 3)],
    )
    orders = sheet(
        "Job, Product, Quantity, Next step, Fixed start, After",
        [("A", "P", 2, 20, -1), ("B", "P", 1, 30, None, "A/10")],
    )
    ran = run({"Orders": orders, "Routings": routings}, "--set", "Time unit=minutes")
    assert ran.plan == [("A", 1, "Mill", -1, 3), ("A", 2, "Paint", 3, 9), ("B", 1, "Paint", 0, 3)]
    listed = [
        (row["Job"], row["Routing step"], row["Product"], row["Quantity"])
        for row in table(ran.workbook["Orders dispatch"])
    ]
    assert listed == [("A", 20, "P", 2), ("B", 30, "P", 1), ("A", 30, "P", 2)]


def test_a_routes_steps_keep_their_numbers_after_the_next_step(run):
    ran = run(
        sheet(
            "Job, Route, Next step, After",
            [("A", "Saw:9 > Mill:2 > Paint:5", 2), ("B", "Saw:1", None, "A/2")],
        )
    )
    assert ran.plan == [("A", 1, "Mill", 0, 2), ("A", 2, "Paint", 2, 7), ("B", 1, "Saw", 2, 3)]


def begun(*cells):
    return {
        "Orders": sheet("Job, Product, Next step, Fixed start, Machine, Due", [("A", "P", 20, *cells)]),
        "Routings": sheet(
            "Product, Step, Machine, Time",
            [("P", 10, "Saw", 1), ("P", 20, "Mill A", 2), ("P", 20, "Mill B", 5), ("P", 30, "Paint", 3)],
        ),
    }


def test_a_machine_beside_the_next_step_picks_one_of_its_alternatives(run):
    ran = run(begun(-1, "mill b", 9))
    assert ran.plan == [("A", 1, "Mill B", -1, 4), ("A", 2, "Paint", 4, 7)]
    assert [row["Job due"] for row in table(ran.workbook["Orders dispatch"])] == [9, 9]
    assert run(begun(-1, "Saw")).says("error", "step 20", "Mill A or Mill B", cell="E2")


def test_a_running_step_that_should_have_ended_is_pointed_out_by_its_own_number(run):
    assert run(begun(-3, "Mill A")).says("warning", "job A step 20 ended 1 before", cell="D2")
    assert run(begun(-3, "Mill B")).messages("warning") == []


def test_a_distant_hard_deadline_changes_nothing_for_a_power_cost(run):
    def solved(deadline):
        rows = [("A", 4.123457, 6, 6, 2), ("B", 3, 7, 7), ("C", 1, 8, None, None, deadline)]
        return run(sheet("Job, Time, Start from, Start by, Early power, Hard deadline", rows))["objective"]

    assert solved(9999) == pytest.approx(solved(None))


def test_linear_costs_that_differ_in_the_last_decimal_are_told_apart(run):
    rows = [("A", 1000, 2000, 2000, 100, 100_000), ("B", 3, 2000, 2000, 1, 100.000001)]
    headers = "Job, Time, Start from, Start by, Early cost, Late cost"
    ran = run(sheet(headers, rows, Objective="total penalty", Order="as listed"))
    assert (ran["status"], ran["objective"]) == ("optimal", 100_000)
