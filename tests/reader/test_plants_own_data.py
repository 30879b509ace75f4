"""Exports and relational books whose likeliest misreading gives a confident, wrong plan."""

import pytest

from tests.reader.reading import Read

START = {"Settings": "Start,2027-03-01 08:00"}
ORDERS = {"Orders": "Order,Product,Qty;A,Shaft,10;B,Gear,20"}
ROUTINGS = {"Routings": "Product,Machine,Run (min/pc);Shaft,Saw,2;Gear,Saw,1"}
JOBS = START | {"Jobs": "Job,Machine,Hours,Operator;A,Saw,4,Ann;B,Mill,3,Bob"}


def read(book):
    return Read({name: text.replace(";", "\n") for name, text in book.items()})


def with_column(header, first, second):
    return ROUTINGS | {"Orders": f"Order,Product,Qty,{header};A,Shaft,10,{first};B,Gear,20,{second}"}


@pytest.mark.parametrize(
    ("book", "asked"),
    [
        (
            {"wo": "Shop order,Work order,Machine,Time;M1,Cut,Saw,6;M1,Fit,Jig,2;M2,Cut,Saw,9;M2,Fit,Jig,3"},
            "Shop order",
        ),
        (
            ORDERS
            | {"Shaft": "Step,Machine,Min/pc;10,Saw,2;20,Lathe,6", "Gear": "Step,Machine,Min/pc;10,Mill,4"},
            "Gear",
        ),
        (ORDERS | {"Rates": "Pieces per hour,Line 1,Line 2;Shaft,10,5;Gear,,20"}, "Rates need a list"),
        (ORDERS | {"Times": "Product,Saw,Mill;Shaft,10,5;Gear,3,20"}, "for each piece"),
        (
            ORDERS | {"Rates": "Product,Line,Units per hour;Shaft,L1,10;Shaft,L2,5;Gear,L2,20"},
            "only one of them",
        ),
        (JOBS | {"Absence": "Name,Date;Bob,2027-03-01"}, "Absence"),
        (JOBS | {"Maintenance": "Machine,Start,Duration (h);Saw,2027-03-01 10:00,4"}, "Maintenance"),
        (JOBS | {"Betriebsferien": "Von,Bis;2027-03-02,2027-03-04"}, "Betriebsferien"),
        (JOBS | {"Maintenance": "Machine,From,To,Status;Saw,2027-03-01,2027-03-03,Cancelled"}, "Status"),
        (JOBS | {"Machines": "Machine,Shifts per day;Saw,2;Mill,3"}, "Shifts per day"),
        (
            START
            | {"Jobs": "Job,Machine,Hours,Operator;A,Saw,4,E1;B,Mill,3,E2"}
            | {"Resources": "Name,Called;E1,Ann;E2,Bob", "Absence": "Name,From,To;Bob,2027-03-01,2027-03-02"},
            "Choose Group",
        ),
        (with_column("JobClosed", "FALSE", "TRUE"), "JobClosed"),
        (with_column("Stage", "Open", "Cancelled"), "Stage"),
        (with_column("Completed on", "", "2027-02-01"), "Completed on"),
        (with_column("Qté réalisée", 4, 0), "Qté réalisée"),
        (with_column("UoM", "EA", "DOZ"), "UoM"),
        (with_column("Parent order", "B", ""), "Successor"),
        (ROUTINGS | {"Orders": "Order,Product,Qty (000s);A,Shaft,1.5;B,Gear,2"}, "000s"),
        (ORDERS | ROUTINGS | {"Products": "Product,Pieces per box;Shaft,12;Gear,50"}, "Pieces per box"),
        (ORDERS | ROUTINGS | {"Rush": "Order,Product,Qty;C,Gear,3"}, "planned alone"),
        (
            ORDERS | ROUTINGS | {"Finishing": "Product,Machine,Run (min/pc);Shaft,Paint,1;Gear,Paint,1"},
            "Finishing",
        ),
        (
            {
                "R": "Order,Op No,Type,No.,Time;7,10,Work Center,100,5;7,20,Machine Center,210,2;8,10,Work Center,200,3"
            },
            '"No."',
        ),
        ({"R": "OrderID,Step,LocationID,Hours;1,1,10,4;1,2,20,3;2,1,10,4"}, "LocationID"),
        (
            ORDERS
            | {"Routings": "Product,Step,WorkCenterID,Min/pc;Shaft,10,1,2;Gear,10,1,1"}
            | {"List": "MachineID,Called,WorkCenterID;1,Saw A,1;2,Saw B,1"},
            "several machines",
        ),
        (
            ORDERS
            | {
                "Routings": "Product,Alt,Step,WC,Min/pc;Shaft,1,1,M1,2;Shaft,1,2,M2,6;Shaft,2,1,M3,7;Gear,1,1,M1,1"
            },
            "routings apart",
        ),
    ],
)
def test_is_a_question(book, asked):
    found = read(book)
    assert found.says("error", asked) and found.questions
    assert not any(sheet.problem for sheet in found.book.sheets)


def test_change_overs_go_by_a_column_of_the_list_of_products():
    sides = {
        "Products": "Product,Colour;Shaft,Black;Gear,White",
        "Cleaning": "From colour,To colour,Minutes;Black,White,45;White,Black,10",
    }
    assert read(ORDERS | ROUTINGS | sides).change_over("Saw", 0, 1) == 45


def test_routings_take_machines_and_times_from_a_list_of_operations():
    book = {
        "Routings": "Product,Seq,Op code;Shaft,1,CUT;Shaft,2,TRN;Gear,1,CUT",
        "Operations": "Op code,Machine,Min/pc;CUT,Saw,2;TRN,Lathe,6",
    }
    assert read(ORDERS | book).routes == {"A": "Saw:20 Lathe:60", "B": "Saw:40"}


def test_predecessors_may_go_by_the_tasks_numbers():
    shop = read({"d": "ID,Task Name,Duration,Predecessors,Resource;1,Design,2,,Ann;2,Build,3,1,Bob"}).problem
    assert [link.before for link in shop.operations[1].links] == [0]


def test_a_rush_order_weighs_double():
    shop = (
        read({"Jobs": "Job,Route,Due,Rush;A,Saw:1,1,Y;B,Saw:1,1,N"})
        .answering("Weight (1 is highest)")
        .problem
    )
    assert [own.weight for own in shop.operations] == [2, 1]
