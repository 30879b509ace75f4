"""An ERP system's export, with its orders on one sheet and their steps on another."""

import pytest

from tests.books import sheet, table
from tests.reader.reading import Read

STEPS = """
Work Order,Op No,Work Centre,Run (min/pc),Qty Complete,Op Status
W1,10,Saw,2,10,Complete
W1,20,Mill,6,5,In Progress
W2,10,Saw,2,0,Open
W3,10,Saw,2,10,Complete
W3,20,Mill,1,0,Open
"""
ORDERS = "Work Order,Order Qty,Status\nW1,10,Released\nW2,10,Cancelled\nW3,10,On Hold"


def test_an_orders_status_reaches_its_steps_that_are_not_done():
    read = Read({"Work Orders": ORDERS, "Routings": STEPS})
    said = read.sheet.agenda.said
    assert [said[step].state for step in range(5)] == ["done", "running", "cancelled", "done", "on hold"]
    assert (said[1].done_share, read.said("warning")) == (0.5, [])


def test_an_order_that_lacks_its_row_is_named_at_its_step():
    read = Read({"Work Orders": ORDERS.replace("W2,10,Cancelled\n", ""), "Routings": STEPS})
    assert read.says("warning", "Routings!A4", 'no row for "W2"')
    assert not any("Work Orders!" in text for text in read.said("error"))


def test_open_steps_would_be_overruled_by_the_plan():
    settings = "Start,2027-03-01 08:00\nPrevious plan,last\nProgress,as planned"
    assert Read(f"{settings}\n{STEPS.replace('/pc', '').replace('Qty Complete', 'Note')}").says(
        "warning", '"Open" says nothing'
    )


def test_pieces_that_are_done_under_an_unknown_header():
    read = Read("Job,Machine,Quantity,Time per unit,Qty shipped or finished\nA,Saw,10,2,4\nB,Saw,5,1,0")
    assert read.says("error", "Done quantity")


def test_hours_on_a_list_of_machines_point_to_the_calendar():
    machines = "Machine,Count,Shift Start,Shift End\nSaw,1,06:00,14:30\nMill,2,06:00,22:00"
    read = Read({"Jobs": "Job,Machine,Time\nA,Saw,2\nA,Mill,3", "Resources": machines})
    assert read.says("error", "Shift Start", "sheet named Calendar")


@pytest.mark.parametrize("column", ["Tool", "Operator"])
def test_a_column_of_dashes_needs_nobody(column):
    assert Read(f"Job,Machine,Time,{column}\nA,Saw,2,-\nA,Mill,3,-").routes == {"A": "Saw:2 Mill:3"}


def test_rows_may_have_a_rate_or_a_time_for_each_piece():
    read = Read("Job,Machine,Quantity,Time per unit,Rate (pcs/h)\nA,Saw,10,0.5,\nB,Mill,40,,20")
    assert read.routes == {"A": "Saw:5", "B": "Mill:2"}


def test_a_wait_goes_to_the_machine_that_it_names_in_whole_words():
    shop = Read("Job,A,B,Wait after B,C\nJ1,1,2,100,3\nJ2,2,1,0,2").problem
    assert [each.wait for each in shop.operations[:3]] == [0, 100, 0]


@pytest.mark.parametrize(
    ("header", "unit"), [("duration_s", "seconds"), ("duration_m", "minutes"), ("time_d", "days")]
)
def test_a_unit_at_the_end_of_a_databases_name(header, unit):
    assert Read(f"job,machine,{header}\nA,Saw,60").sheet.unit == unit


def test_the_dispatch_list_has_the_exports_step_numbers(run):
    ran = run(sheet("Job, Op No, Machine, Time", [("A", 10, "Saw", 1), ("A", 30, "Mill", 1)]))
    assert sorted(row["Routing step"] for row in table(ran.workbook["Jobs dispatch"])) == [10, 30]


@pytest.mark.parametrize("header", ["Job,Machine,Time,Status", "Job,Machine,Time,Note"])
def test_the_status_of_a_purchase_says_nothing_of_the_work(header):
    work = f"{header}\nA,Saw,2,open\nB,Saw,3,open"
    read = Read({"Operations": work, "Purchasing": "Job,Supplier,Status\nA,Acme,Delivered\nB,Bolt,Ordered"})
    assert not read.sheet.agenda.said


def test_a_wait_may_be_named_after_the_work():
    assert Read("Job,Paint,Painting wait,Pack\nJ1,3,10,4\nJ2,2,10,5").problem.operations[0].wait == 10
