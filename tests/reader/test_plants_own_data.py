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
        ({"S": "작업번호,공정순서,설비,가공시간;J1,1,M1,30;J1,2,M2,20;J2,1,M2,45;J2,2,M1,10"}, "작업번호"),
        ({"S": "Job,Mesin,Waktu (detik/unit),Jumlah,Setup (menit);A,Bubut,90,100,15;B,Bor,60,50,5"}, "menit"),
        ({"S": "製番,設備,数量,サイクルタイム(秒);A1,旋盤,120,30;A2,旋盤,60,90"}, "for each piece"),
        ({"S": "Job,Công đoạn,Máy,Hours;D1,Cắt,M1,3;D1,May,M3,9;D2,Cắt,M2,2;D2,May,M4,6"}, "Máy"),
        ({"S": "Job,Mixing,Baking,Batches;Baguette,12,22,3;Rye,15,45,2"}, "Batches"),
        ({"S": "Job,Furnace,Soak time;H1,F1,6;H2,F1,6", "Kilns": "Furnace,Max load (kg);F1,600"}, "Max load"),
        (
            {"Jobs": "id,priority;1,1;2,2", "Ops": "job_id,machine,duration;1,Saw,2;1,Mill,4;2,Saw,1"},
            "priority",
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


@pytest.mark.parametrize(
    ("book", "routes"),
    [
        ('job,eligible_machines,time,due;A,"1,2",4,9;B,1,5,9', {"A": "1:4|2:4", "B": "1:5"}),
        (
            "Order,Primary Machine,Alternate Machine,Hours;A,IM1,IM2,10;B,IM1,,8",
            {"A": "IM1:10|IM2:10", "B": "IM1:8"},
        ),
        ('Job,Operation,Machines,Times;A,1,"[1,2]","[3,5]";A,2,[3],[7]', {"A": "1:3|2:5 3:7"}),
        (
            "Job,Machine,Setup,Einheit Rüsten,Time,Einheit Zeit;A,S,15,MIN,45,MIN;B,S,0.5,H,60,MIN",
            {"A": "S:60", "B": "S:90"},
        ),
        (
            "Job,Printing,Die cut,Packing;A,3,2,1;B,2,NA,1",
            {"A": "Printing:3 Die cut:2 Packing:1", "B": "Printing:2 Packing:1"},
        ),
        (
            "Task,Product,Machine,Duration,Predecessor;T1,Bike,Saw,3,;T2,Bike,Jig,5,T1",
            {"T1": "Saw:3", "T2": "Jig:5"},
        ),
    ],
)
def test_is_read_rightly(book, routes):
    assert read({"S": book}).routes == routes


@pytest.mark.parametrize(
    "header",
    [
        "Délai de paiement",
        "Plazo de pago",
        "Rabatt",
        "Remise",
        "IVA",
        "Revision",
        "Rev",
        "Blechdicke",
        "CNC program",
    ],
)
def test_the_offices_columns_stop_no_run(header):
    book = {"Jobs": f"Job,Machine,Time,{header};A,Saw,2,1;B,Mill,5,3;C,Saw,3,2"}
    assert read(book).routes == {"A": "Saw:2", "B": "Mill:5", "C": "Saw:3"}


@pytest.mark.parametrize(
    "side",
    [
        "Machine,Rate per hour (EUR);Saw,45;Mill,85",
        "Machine,Taux horaire;Saw,45;Mill,70",
        "Maschine,Stundensatz,Kostenstelle;Saw,45,4100;Mill,85,4200",
        "Maschine,Baujahr;Saw,2012;Mill,2018",
        "Row Labels,Count of Job;Saw,2;Mill,1;Grand Total,3",
        "Machine,Utilisation 2016;Saw,0.6;Mill,0.9",
        "Month,Saw,Mill;Jan,120,140;Feb,110,150;Mar,130,145",
    ],
)
def test_reports_and_lists_of_assets_stop_no_run(side):
    book = {"Jobs": "Job,Machine,Time;A,Saw,2;B,Mill,5;C,Saw,3", "Other": side}
    assert read(book).routes == {"A": "Saw:2", "B": "Mill:5", "C": "Saw:3"}


def test_a_phone_list_stops_no_run():
    book = {
        "Jobs": "Job,Machine,Time,Operator;A,Saw,2,Ann;B,Mill,4,Bob",
        "Phone list": "Name,Extension,Room;Ann,12,3;Bob,14,5",
    }
    assert read(book).routes == {"A": "Saw:2", "B": "Mill:4"}


def test_a_unit_may_name_the_product():
    book = {
        "Orders": "Order,Board,Qty;O1,PCB-A,10;O2,PCB-B,5",
        "Cycle times": "Board,Printer (min/board),Placer (min/board);PCB-A,2,4;PCB-B,1,6",
    }
    assert read(book).routes == {"O1": "Printer:20 Placer:40", "O2": "Printer:5 Placer:30"}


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
