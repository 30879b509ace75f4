"""What exports hold is honoured, or asked about; and the advice then works."""

import pytest

from tests.books import sheet, table
from tests.materials.plants import bought, chairs, demand, ends, items, made, receipts
from tests.replanning.conftest import at

STOCK = (["Chair", 2], ["Leg", 10], ["Rod", 100])
DATED = demand(["D2", "Chair", 4, at(9)], Start=at(1))


def said(*row):
    return sheet("Sheet, Header, Read as, Value", [row])


@pytest.mark.parametrize(
    ("headers", "figures"),
    [("Qty shipped", [5]), ("Delivered", [5]), ("Open qty", [4]), ("Qty shipped, Outstanding", [5, 4])],
)
def test_what_was_shipped_is_no_longer_wanted(desk, headers, figures):
    ran = desk.plan(
        chairs(Demand=sheet(f"Order, Item, Due, Quantity, {headers}", [["D", "Chair", 8, 9, *figures]]))
    )
    assert (ran.messages("error"), made(ran)) == ([], [("Chair", 2)])


@pytest.mark.parametrize("months", [("Mar 2027", "April 2027"), ("2027-03", "2027-04")])
def test_a_months_forecast_is_due_at_its_end(desk, months):
    ran = desk.plan(chairs(Demand=[["Start", at(1)], [], ["Item", *months], ["Chair", 3, 5]]))
    assert sorted(each["due"] / 24 for each in ran["orders"] if each["due"]) == [31, 61]


def test_receipts_by_their_status_and_their_best_date(desk):
    rows = [["Paint", 1, None, 20, "Shipped"], ["Paint", 1, 12, 2, "Ordered"], ["Paint", 5, 1, 1, "Received"]]
    coming = sheet("Item, Quantity, Confirmed date, Delivery date, Status", rows)
    ran = desk.plan(chairs(Items=items(*STOCK, ["Paint", 0]), Receipts=coming))
    assert (ran.messages("error"), ends(ran)["D2"]) == ([], 22)


@pytest.mark.parametrize(
    ("header", "word"), [("Stock type", "Blocked"), ("Location", "Quarantine"), ("Store", "Total")]
)
def test_stock_that_may_not_count_is_a_question(desk, header, word):
    stock = sheet(f"Item, {header}, On hand", [["Chair", "Main", 2], ["Chair", word, 2], ["Leg", "Main", 99]])
    assert desk.plan(chairs(Items=stock)).says("error", header, "Choose only")
    assert made(desk.plan(chairs(Items=stock, Columns=said("Items", header, "only", "Main")))) == [
        ("Chair", 4)
    ]


def test_two_versions_of_a_bill_are_a_question(desk):
    bills = sheet(
        "Product, Version, Component, Quantity", [["Chair", 1, "Paint", 1], ["Chair", 2, "Paint", 3]]
    )
    assert desk.plan(chairs(Materials=bills)).says("error", "several bills")
    assert bought(desk.plan(chairs(Materials=bills, Columns=said("Materials", "Version", "only", 2)))) == [
        ("Paint", 12)
    ]


def test_what_is_on_order_needs_its_date(desk):
    stock = items(*STOCK, ["Paint", 0, 9, 5], more=", On order")
    assert desk.plan(chairs(Items=stock)).says("error", "On order", "Receipts")
    ran = desk.plan(chairs(Items=stock, Receipts=receipts(["Paint", 5, 1])))
    assert (ran.status, bought(ran)) == (0, [])


@pytest.mark.parametrize(
    ("header", "value", "words"),
    [
        ("Lead time (working days)", 2, "working time"),
        ("Lead time", "2 working days", "working"),
        ("Planned delivery time", 2, "may count days"),
    ],
)
def test_a_lead_time_in_an_unclear_unit_is_a_question(desk, header, value, words):
    def planned(header, value):
        return desk.plan(chairs(Demand=DATED, Items=sheet(f"Item, On hand, {header}", [["Paint", 0, value]])))

    assert planned(header, value).says("error", words)
    assert planned("Planned delivery time (days)", 2)["purchases"][0]["arrives"] == 48


@pytest.mark.parametrize(
    "lame",
    [
        {"Receipts": sheet("Quantity, Date", [[5, 1]])},
        {"Materials": sheet("Component, Quantity", [["Leg", 4]])},
    ],
)
def test_a_table_of_materials_that_lacks_a_column_is_a_question(desk, lame):
    ran = desk.plan(chairs(**lame))
    assert ran.status == 1 and ran.says("error", "would need the columns")


def test_a_near_miss_of_a_parent_is_a_question(desk):
    bills = sheet("Product, Component, Quantity", [["Chair.", "Leg", 4], ["Chair", "Paint", 1]])
    assert desk.plan(chairs(Materials=bills)).says("error", '"Chair."', cell="A2")


def test_an_item_with_a_bill_can_be_bought(desk):
    bills = sheet("Product, Component, Quantity", [["Chair", "Paint", 1], ["Paint", "Oil", 1]])
    assert desk.plan(chairs(Materials=bills)).says("note", "Not bought", "Paint")
    stock = items(["Paint", 0, 9, "buy"], more=", Make or buy")
    assert bought(desk.plan(chairs(Materials=bills, Items=stock))) == [("Paint", 2), ("Paint", 4)]


def test_a_scenario_shows_the_orders_that_it_leaves_out(desk):
    wants = sheet(
        "Order, Item, Quantity, Due, What if",
        [["D1", "Chair", 2, 1], ["D2", "Chair", 4, 8], ["D2", "Chair", 9, 8, "Big"]],
    )
    ran = desk.plan(chairs(Demand=wants, Items=items(*STOCK, ["Paint", 2])))
    assert ran["scenarios"][0]["left_out"] == ["D2"]
    assert table(ran.workbook["Demand what if"], 4)[1]["Left out, for lack of materials"] == "D2"


INDENTED = [[0, "Chair"], [1, "Leg", 4], [2, "Rod", 2], [1, "Kit", 1], [2, "Leg", 1], [3, "Rod", 2]]


@pytest.mark.parametrize(
    "bills",
    [
        sheet("Level, Item, Qty per", INDENTED),
        sheet(
            "Product, BOM level, Component, Qty per",
            [["Chair", f"{'.' * row[0]}{row[0]}", *row[1:]] for row in INDENTED[1:]],
        ),
    ],
)
def test_an_indented_bill(desk, bills):
    ran = desk.plan(chairs(Materials=bills, Items=items(["Chair", 2], ["Rod", 0, 1])))
    assert (ran.messages("error"), made(ran), bought(ran)) == ([], [("Chair", 4), ("Leg", 20)], [("Rod", 40)])


def test_an_indented_bills_quantity_may_be_for_the_finished_product(desk):
    book = chairs(
        Materials=sheet("Level, Item, Quantity", INDENTED), Items=items(["Chair", 2], ["Rod", 0, 1])
    )
    assert desk.plan(book).says("error", "finished product")
    assert bought(desk.plan(book | {"Columns": said("Materials", "Quantity", "Quantity")})) == [("Rod", 40)]


def test_a_level_beside_the_parent_is_a_label(desk):
    bills = sheet("Level, Parent, Component, Quantity", [[1, "Chair", "Leg", 4], [2, "Leg", "Rod", 2]])
    assert bought(desk.plan(chairs(Materials=bills, Items=items(["Chair", 2], ["Rod", 0, 1])))) == [
        ("Rod", 32)
    ]


def test_private_stock_is_neither_shown_nor_passed_over(desk):
    ran = desk.plan(chairs(Columns=said("Items", "On hand", "private")))
    assert ran.says("error", "private", "must show") and "Demand stock" not in ran.workbook


def test_a_demand_without_a_known_quantity_asks_for_it(desk):
    wants = sheet("Order, Item, Zx, Due", [["D", "Chair", 6, 8], ["E", "Chair", 1, 9]])
    assert desk.plan(chairs(Demand=wants)).says("error", "no column Quantity")
    ran = desk.plan(chairs(Demand=wants, Columns=said("Demand", "Zx", "Quantity")))
    assert made(ran)[:2] == [("Chair", 1), ("Chair", 4)]


def test_a_demand_under_field_names_is_known_by_its_items(desk):
    wants = sheet(
        "VBELN, MATNR, KWMENG, EDATU", [[7001, "Chair", 6, at(8)], [7002, "Leg", 1, at(9)]], Start=at(1)
    )
    assert desk.plan(chairs(Demand=wants)).says("error", "no column Quantity")
    answers = sheet("Sheet, Header, Read as", [["Demand", "KWMENG", "Quantity"], ["Demand", "EDATU", "Due"]])
    assert made(desk.plan(chairs(Demand=wants, Columns=answers))) == [("Chair", 4), ("Leg", 1), ("Leg", 6)]
