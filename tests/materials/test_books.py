from datetime import datetime

import openpyxl
import pytest

import xlsched
from tests.books import sheet, table, texts, write
from tests.materials.plants import BILLS, bought, chairs, demand, ends, items, made, receipts
from tests.replanning.conftest import at

STOCK = (["Chair", 2], ["Leg", 10], ["Rod", 100])


def summary(ran):
    return {row[0]: row[1] for row in ran.workbook["Summary"].iter_rows(values_only=True) if row[0]}


def test_demand_is_netted_and_planned(desk):
    ran = desk.plan(chairs())
    assert (made(ran), bought(ran)) == ([("Chair", 4), ("Leg", 6)], [("Paint", 2)])
    assert ran.steps == {
        ("Leg #1", 1): ("Lathe", 0, 1.5),
        ("Chair #1", 1): ("Bench", 1.5, 5.5),
        ("Chair #1", 2): ("Booth", 9, 11),
    }
    assert (ran["status"], ran["objective"], ends(ran)["D1"], ends(ran)["D2"]) == ("optimal", 3, 0, 11)
    assert [each["for"] for each in ran["new_orders"]] == [["D2"], ["D2"]]
    assert desk.check().status == 0


def test_why_names_the_item_and_its_supply(desk):
    ran = desk.plan(chairs(Items=items(*STOCK, ["Paint", 0]), Receipts=receipts(["Paint", 5, 9, "PO-7"])))
    orders = {each["job"]: each for each in ran["orders"]}
    assert "2 Paint, from PO-7" in orders["Chair #1"]["why"] and orders["Chair #1"]["parts"]["material"] == 5
    assert "4 Chair, from Chair #1 at 11. That goes back to 2 Paint, from PO-7" in orders["D2"]["why"]
    (hurry,) = [
        row for row in ran.workbook["Demand materials"].iter_rows(values_only=True) if row[0] == "Hurry"
    ]
    assert "PO-7" in hurry and "D2" in hurry[-1]


def test_the_buyers_sheets(desk):
    ran = desk.plan(chairs(Receipts=receipts(["Rod", 50, 3, "PO-9"])))
    book = ran.workbook
    assert [
        (row["Item"], row["Quantity"], row["From"])
        for row in table(book["Demand supply"])
        if row["Order"] == "D2"
    ] == [
        ("Chair", 4, "Chair #1"),
        ("· Leg", 10, "stock"),
        ("· Leg", 6, "Leg #1"),
        ("· · Rod", 6, "stock"),
        ("· Paint", 2, "a purchase"),
    ]
    assert [(row["Item"], row["Quantity"]) for row in table(book["Demand materials"])] == [
        ("Paint", 2),
        ("Rod", 50),
    ]
    assert [row["Level"] for row in table(book["Demand movements"]) if row["Item"] == "Leg"] == [10, 16, 0]
    assert summary(ran)["Order today"] == "2 Paint."
    assert summary(ran)["Read"].startswith("2 rows as 2 demands and 3 steps of 2 orders")


def test_all_from_stock_needs_no_work(desk):
    ran = desk.plan(chairs(Demand=demand(["D1", "Chair", 2, 1])), "--html", desk.folder / "page.html")
    assert (ran.status, ran["schedule"], ends(ran), ran["objective"]) == (0, [], {"D1": 0}, 0)
    assert desk.check().status == 0


def test_a_shortage_leaves_the_order_out_and_plans_the_rest(desk):
    wants = demand(["D1", "Chair", 3, 1], ["D2", "Chair", 4, 8])
    ran = desk.plan(chairs(Demand=wants, Items=items(*STOCK, ["Paint", 1])))
    assert ran.status == 1 and ran.says("error", "D2", "1.5 Paint", "Lead time")
    assert (made(ran), ran["shortages"]) == ([("Chair", 1)], [{"item": "Paint", "quantity": 1.5}])
    assert "D2" not in ends(ran)


def test_a_component_without_a_row_is_not_tracked(desk):
    ran = desk.plan(chairs(Items=items(*STOCK)))
    assert ends(ran)["D2"] == 7.5 and ran.says("note", "Paint", "Not tracked")


def test_a_near_miss_of_an_item_is_a_question(desk):
    ran = desk.plan(chairs(Items=items(*STOCK, ["Paints", 0, 9])))
    assert ran.status == 1 and ran.says("error", "Paint", "Paints")


def test_a_loop_names_its_items(desk):
    ran = desk.plan(
        chairs(Materials=sheet("Product, Component, Quantity, Step", [*BILLS, ["Rod", "Chair", 1]]))
    )
    assert ran.status == 1 and ran.says("error", "Chair", "Leg", "Rod")


def test_units_that_differ_are_an_error(desk):
    bills = sheet("Product, Component, Quantity, UoM", [["Chair", "Paint", 500, "ml"]])
    ran = desk.plan(chairs(Materials=bills, Items=items(["Paint", 3, None, "l"], more=", UoM")))
    assert ran.status == 1 and ran.says("error", "Paint", "ml")


def test_an_explosion_is_refused(desk):
    stock = items(["Chair", 0], ["Leg", 0, None, 1], more=", Greatest lot")
    ran = desk.plan(chairs(Demand=demand(["D", "Chair", 10**7, 1]), Items=stock))
    assert ran.status == 1 and ran.says("error", "Leg")


def test_an_export_gives_the_same_plan(desk):
    export = {
        "Sales Orders": sheet(
            "SO No, Item No, Order Qty, Due",
            [["D1", 7, 2, 1], ["D2", 7, 4, 8]],
            Objective="weighted tardiness",
            Time_unit="hours",
        ),
        "Routings": sheet(
            "Item No, Op No, Work Center, Time per unit",
            [[7, 10, "Bench", 1], [7, 20, "Booth", 0.5], [8, 10, "Lathe", 0.25]],
        ),
        "BOM": sheet(
            "Parent Item, Component, Qty Per, Used At Op, Base quantity",
            [["007", "008", 4], [None, "Paint", 5, 20, 10], ["008", "Rod", 1]],
        ),
        "Inventory": sheet(
            "sku, Location, Onhand", [["007", "A", 2], ["008", "A", 4], ["008", "B", 6], ["Rod", "A", 100]]
        ),
        "Purchase orders": sheet(
            "PO No, Item No, QtyOrdered, QtyReceived, Confirmed Date", [["PO-1", "Paint", 9, 7, 9]]
        ),
    }
    ran = desk.plan(export)
    assert ran.status == 0, ran.messages("error")
    assert (ran["objective"], sorted(amount for _, amount in made(ran))) == (3, [4, 6])


def test_an_orders_own_bill_replaces_its_products(desk):
    book = chairs(
        Jobs=sheet("Job, Product, Quantity", [["W1", "Chair", 1]]),
        Materials=sheet(
            "Product, Job, Component, Quantity, Issued",
            [["Chair", None, "Leg", 4], [None, "W1", "Paint", 5, 2]],
        ),
    )
    del book["Demand"]
    ran = desk.plan(book)
    assert (made(ran), bought(ran)) == ([], [("Paint", 3)])


def test_a_forecast_has_a_column_for_each_date(desk):
    forecast = [["Start", at(1)], ["Time unit", "hours"], [], ["Item", at(8), at(15)], ["Chair", 3, 5]]
    ran = desk.plan(chairs(Demand=forecast))
    assert made(ran)[:2] == [("Chair", 1), ("Chair", 5)]
    assert sorted(each["due_at"][:7] for each in ran["orders"] if each.get("due_at")) == ["2027-03"] * 2


def test_an_overdue_receipt_arrives_at_the_start_and_is_chased(desk):
    wants = demand(["D2", "Chair", 4, at(9)], Start=at(1, 8))
    late = receipts(["Paint", 5, datetime(2027, 2, 20), "PO-7"])
    ran = desk.plan(chairs(Demand=wants, Items=items(*STOCK, ["Paint", 0]), Receipts=late))
    assert ends(ran)["D2"] == 3
    assert "PO-7" in summary(ran)["Chase"] and "Chair #1" in summary(ran)["Chase"]


@pytest.mark.parametrize(("answer", "chairs_made"), [("Reserved", [2, 4]), ("ignore", [4])])
def test_reserved_stock_is_a_question_if_it_matters(desk, answer, chairs_made):
    stock = items(["Chair", 2, None, 2], ["Leg", 100], ["Paint", 9], more=", Allocated")
    assert desk.plan(chairs(Items=stock)).says("error", "reserved")
    said = sheet("Sheet, Header, Read as", [["Items", "Allocated", answer]])
    assert made(desk.plan(chairs(Items=stock, Columns=said))) == [("Chair", each) for each in chairs_made]


def test_reserved_stock_is_no_question_if_there_is_plenty(desk):
    stock = items(["Chair", 2], ["Leg", 100, None, 5], ["Paint", 9], more=", Allocated")
    assert desk.plan(chairs(Items=stock)).status == 0


def test_a_demand_may_ask_for_a_quote(desk):
    ran = desk.plan(chairs(Demand=demand(["D1", "Chair", 2, 1], ["D2", "Chair", 4, "quote"])))
    assert ran["quotes"] == {"D2": 11}


def test_what_if_a_delivery_is_late_or_an_order_bigger(desk):
    rows = [["Paint", 9, 2, "PO-7"], ["Paint", 9, 20, "PO-7", "Late"]]
    wants = [["D1", "Chair", 2, 1], ["D2", "Chair", 4, 8], ["D2", "Chair", 6, 8, "Bigger"]]
    book = chairs(
        Demand=sheet("Order, Item, Quantity, Due, What if", wants, Objective="weighted tardiness"),
        Items=items(*STOCK, ["Paint", 0]),
        Receipts=sheet("Item, Quantity, Date, Reference, What if", rows),
    )
    ran = desk.plan(book)
    assert (ran["objective"], {each["name"]: each["objective"] for each in ran["scenarios"]}) == (
        0,
        {"Late": 14, "Bigger": 4.5},
    )


def test_the_check_finds_a_step_that_starts_without_its_parts(desk):
    desk.plan(chairs())
    desk.edit("Chair #1", 2, Start=6)
    ran = desk.check()
    assert ran.status == 1 and ran.says("error", "Chair #1", "Paint")


def test_a_repair_waits_for_the_parts(desk):
    desk.plan(chairs())
    desk.edit("Leg #1", Start=10)
    ran = desk.check("--repair", "-o", desk.folder / "repaired.xlsx")
    assert [row[3] for row in ran.plan] == [11.5, 15.5, 10] and ran["objective"] == 9.5


def test_an_items_name_stays_text(desk):
    name = "=1+1<b>"
    bills = sheet("Product, Component, Quantity", [["Chair", name, 1]])
    book = chairs(Materials=bills, Items=items(["Chair", 2], [name, 0, 9]))
    write(desk.book, book)
    source = openpyxl.load_workbook(desk.book)
    for cell in (source["Materials"]["B2"], source["Items"]["A3"]):
        cell.data_type = "s"
    source.save(desk.book)
    xlsched.solve_workbook(desk.book)
    result = openpyxl.load_workbook(desk.result, data_only=True)
    assert all(name in texts(result[f"Demand {each}"]) for each in ("materials", "stock", "movements"))


def test_python_takes_the_four_tables():
    result = xlsched.solve(
        demand={"Order": ["D"], "Item": ["Chair"], "Quantity": [3], "Due": [5]},
        routings={"Product": ["Chair"], "Machine": ["Bench"], "Time per unit": [1]},
        materials={"Product": ["Chair"], "Component": ["Leg"], "Quantity": [4]},
        items={"Item": ["Chair", "Leg"], "On hand": [1, 0]},
        receipts={"Item": ["Leg"], "Quantity": [8], "Date": [4]},
    )
    assert result.objective == 1
    assert result.to_frame()[["Job", "Start", "End"]].values.tolist() == [["Chair #1", 4, 6]]


def test_a_demand_without_stock_is_made_in_full():
    result = xlsched.solve(
        demand={"Order": ["D"], "Item": ["Chair"], "Quantity": [3], "Due": [2]},
        routings={"Product": ["Chair"], "Machine": ["Bench"], "Time per unit": [1]},
    )
    assert (result.objective, result.to_frame()["End"].tolist()) == (1, [3])
