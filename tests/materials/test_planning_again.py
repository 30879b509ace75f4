from tests.books import sheet
from tests.materials.plants import bought, chairs, demand, ends, items, made, receipts
from tests.replanning.conftest import at

WANTS = (["D1", "Chair", 2, at(1, 1)], ["D2", "Chair", 4, at(1, 8)])
STOCK = (["Chair", 2], ["Leg", 10], ["Rod", 100], ["Paint", 0])
PAINT = receipts(["Paint", 2, at(1, 9), "PO-7"])


def at_hour(hour, *wants, stock=STOCK, **settings):
    return chairs(
        Demand=demand(*(wants or WANTS), Start=at(1, hour), **settings), Items=items(*stock), Receipts=PAINT
    )


def again(desk, hour, *wants, **more):
    return desk.plan(at_hour(hour, *wants, Progress="as planned", **more), "--previous", "last")


def test_nothing_new_changes_nothing(desk):
    first = desk.plan(at_hour(0)).steps
    ran = again(desk, 0)
    assert (ran.steps, ran["changed"]) == (first, 0)


def test_stock_that_is_as_it_was_is_carried_forward(desk):
    desk.plan(at_hour(0))
    ran = again(desk, 3)
    assert ran.steps == {("Chair #1", 1): ("Bench", 0, 2.5), ("Chair #1", 2): ("Booth", 6, 8)}
    assert ran.says("note", "carried forward", "Leg")
    assert desk.check().status == 0


def test_a_new_count_is_taken_as_it_is(desk):
    desk.plan(at_hour(0))
    ran = again(desk, 3, WANTS[1], stock=(["Chair", 0], ["Leg", 0], ["Rod", 94], ["Paint", 0]))
    assert sorted(ran.steps) == [("Chair #1", 1), ("Chair #1", 2)] and ends(ran)["D2"] == 8


def test_a_receipt_whose_date_has_passed_arrives_once(desk):
    desk.plan(at_hour(0))
    again(desk, 3)
    again(desk, 10)
    ran = again(desk, 12, *WANTS, ["D3", "Chair", 1, at(2)])
    assert ran.status == 1 and ran.says("error", "D3", "0.5 Paint")


def test_a_new_order_keeps_its_name(desk):
    stock = (["Chair", 0], ["Leg", 100], ["Paint", 100])
    first = desk.plan(at_hour(0, *WANTS, stock=stock))
    ran = again(desk, 0, ["D0", "Chair", 7, at(1)], *WANTS, stock=stock)
    names = {each["quantity"]: each["job"] for each in ran["new_orders"]}
    assert names == {each["quantity"]: each["job"] for each in first["new_orders"]} | {7: "Chair #3"}


def test_an_order_that_has_begun_is_finished_though_its_demand_has_gone(desk):
    desk.plan(at_hour(0))
    ran = again(desk, 3, WANTS[0])
    assert sorted(ran.steps) == [("Chair #1", 1), ("Chair #1", 2)]


def test_a_step_that_has_begun_has_taken_its_materials(desk):
    jobs = sheet(
        "Job, Product, Quantity, Next step, Status", [["W", "Chair", 4, 10, "running"]], Time_unit="hours"
    )
    book = chairs(Jobs=jobs, Items=items(["Leg", 0], ["Rod", 0], ["Paint", 0, 9]))
    del book["Demand"]
    ran = desk.plan(book)
    assert (ran.status, made(ran), bought(ran)) == (0, [], [("Paint", 2)])


def test_the_first_sheet_of_work_orders_changes_no_running_order(desk):
    desk.plan(at_hour(0))
    book = at_hour(3, Progress="as planned")
    book["Jobs"] = [*book["Demand"][:-3], ["Job", "Product", "Quantity"], ["W", "Leg", 4]]
    book["Demand"] = book["Demand"][-3:]
    ran = desk.plan(book, "--previous", "last")
    assert (made(ran), ran.steps["Chair #1", 1]) == ([], ("Bench", 0, 2.5))


def test_a_receipt_that_slips_cannot_have_been_used(desk):
    desk.plan(at_hour(0))
    late = {"Receipts": receipts(["Paint", 2, at(2), "PO-7"])}
    ran = desk.plan(at_hour(12, Progress="as planned") | late, "--previous", "last")
    assert ran.status == 1 and ran.says("error", "Paint", "yet to come", "clear Progress", cell="C2")
    assert ends(desk.plan(at_hour(12) | late, "--previous", "last"))["D2"] == 14


def test_the_pieces_of_a_cancelled_demand_stay_in_stock(desk):
    desk.plan(at_hour(0))
    rows = [[*WANTS[0], "shipped"], [*WANTS[1], "cancelled"], ["D3", "Chair", 4, at(2), "open"]]
    wants = sheet("Order, Item, Quantity, Due, Status", rows, Start=at(1, 12), Progress="as planned")
    ran = desk.plan(at_hour(12) | {"Demand": wants}, "--previous", "last")
    assert (ran.status, made(ran), ends(ran)) == (0, [], {"D3": 0})


def with_paint_to_buy(hour, *wants, **settings):
    book = at_hour(hour, *wants, stock=(*STOCK[:3], ["Paint", 0, 9]), **settings)
    return {name: rows for name, rows in book.items() if name != "Receipts"}


def test_a_purchase_that_has_become_a_receipt_counts_once(desk):
    assert bought(desk.plan(with_paint_to_buy(0))) == [("Paint", 2)]
    wants = (*WANTS, ["D3", "Chair", 2, at(3)])
    ran = desk.plan(
        with_paint_to_buy(10, *wants, Progress="as planned") | {"Receipts": PAINT}, "--previous", "last"
    )
    assert bought(ran) == [("Paint", 1)]
    ran = desk.plan(with_paint_to_buy(11, *wants, Progress="as planned"), "--previous", "last")
    assert bought(ran) == [("Paint", 1)]


def test_a_purchase_that_is_confirmed_for_later_cannot_have_been_used(desk):
    desk.plan(with_paint_to_buy(0))
    book = with_paint_to_buy(10, Progress="as planned") | {"Receipts": receipts(["Paint", 2, at(2), "PO-7"])}
    assert desk.plan(book, "--previous", "last").says("error", "Paint", "yet to come")


def test_work_on_hold_is_no_supply(desk):
    jobs = sheet("Job, Product, Quantity, Status", [["W1", "Leg", 4, "on hold"], ["W2", "Chair", 1]])
    book = chairs(Jobs=jobs, Items=items(["Leg", 0]))
    del book["Demand"]
    ran = desk.plan(book)
    assert made(ran) == [("Leg", 4)] and ran.says("note", "on hold", "W1")
