import pytest

from xlsched.materials.levels import LoopError
from xlsched.materials.lots import lots_for
from xlsched.materials.netting import TooLargeError, net
from xlsched.materials.plant import Item, Line, Order, Plant, Receipt


def plant(items, bills, orders, receipts=()):
    return Plant({each.name: each for each in items}, bills, receipts, orders)


def wanted(job, item, quantity, due=0, weight=1):
    return Order(job, item, quantity, due, weight, is_demand=True)


def stocked(name, on_hand=0, **more):
    return Item(name, True, on_hand, **more)


@pytest.mark.parametrize(
    ("rules", "shortfall", "sizes"),
    [
        ({}, 7, [7]),
        ({"least_lot": 10}, 7, [10]),
        ({"lot_multiple": 5}, 7, [10]),
        ({"least_lot": 12, "lot_multiple": 5}, 7, [15]),
        ({"greatest_lot": 3}, 7, [3, 3, 1]),
        ({"lot_multiple": 4, "greatest_lot": 10}, 17, [8, 8, 4]),
    ],
)
def test_lots(rules, shortfall, sizes):
    assert lots_for(Item("A", **rules), shortfall).sizes == sizes


def test_a_need_takes_stock_then_what_is_under_way_then_new_supply():
    orders = [wanted("D", "A", 10), Order("W", "A", 2, 50)]
    netting = net(plant([stocked("A", 3, steps=1)], {}, orders, [Receipt("A", 4, 99)]), 100)
    assert [(each.item, each.started) for each in netting.new_orders] == [("A", 1)]


def test_the_rest_of_a_lot_serves_later_needs():
    orders = [wanted("D1", "A", 4, 1), wanted("D2", "A", 5, 2), wanted("D3", "A", 5, 3)]
    netting = net(plant([stocked("A", steps=1, least_lot=10)], {}, orders), 100)
    assert [(each.started, each.root) for each in netting.new_orders] == [(10, "D1"), (10, "D3")]


@pytest.mark.parametrize(
    ("first", "second", "left_out"), [((2, 1), (1, 1), "X"), ((1, 1), (1, 2), "X"), ((1, 1), (1, 1), "Y")]
)
def test_scarce_stock_goes_by_due_date_then_weight_then_row(first, second, left_out):
    orders = [wanted("X", "A", 3, *first), wanted("Y", "A", 3, *second)]
    netting = net(plant([stocked("A", 4)], {}, orders), 100)
    assert netting.lacks == {left_out: {"A": 2}}


def test_an_order_that_is_left_out_takes_and_makes_nothing():
    items = [stocked("A", steps=1), stocked("B", steps=1), stocked("Rare", 1), stocked("Rod", 5, lead_time=1)]
    bills = {"A": [Line("B", 1), Line("Rare", 1)], "B": [Line("Rod", 1)]}
    netting = net(plant(items, bills, [wanted("Big", "A", 9), wanted("Small", "A", 1, 5)]), 100)
    assert netting.lacks == {"Big": {"Rare": 8}} and netting.missing == {"Rare": 9}
    assert [(each.item, each.started) for each in netting.new_orders] == [("A", 1), ("B", 1)]
    assert not netting.purchases


def test_nothing_counts_on_a_work_order_that_is_left_out():
    items = [stocked("A", steps=1), stocked("Rare", 2)]
    orders = [wanted("D", "A", 2), Order("W", "A", 5, 9)]
    netting = net(plant(items, {"A": [Line("Rare", 1)]}, orders), 100)
    assert list(netting.lacks) == ["W"]
    assert [each.started for each in netting.new_orders] == [2]


def test_an_item_without_a_routing_passes_its_components_on():
    items = [stocked("A", steps=1), stocked("Kit", 1), stocked("Bolt", lead_time=2)]
    bills = {"A": [Line("Kit", 1, 20)], "Kit": [Line("Bolt", 6)]}
    netting = net(plant(items, bills, [wanted("D", "A", 3)]), 100)
    assert [each[1:] for each in netting.takes] == [(None, "A", 3), (20, "Kit", 1), (20, "Bolt", 12)]


def test_safety_stock_is_used_and_filled_up_last():
    netting = net(plant([stocked("A", 5, steps=1, safety_stock=4)], {}, [wanted("D", "A", 3)]), 100)
    assert [(each.started, each.root) for each in netting.new_orders] == [(2, None)]


def test_a_loop_is_named():
    bills = {"A": [Line("B", 1)], "B": [Line("C", 1)], "C": [Line("B", 1)]}
    with pytest.raises(LoopError) as raised:
        net(plant(map(stocked, "ABC"), bills, [wanted("D", "A", 1)]), 100)
    assert set(raised.value.items) == {"B", "C"}


def test_an_explosion_is_refused_before_it_is_built():
    with pytest.raises(TooLargeError) as raised:
        net(plant([stocked("A", steps=1, greatest_lot=1)], {}, [wanted("D", "A", 10**12)]), 100)
    assert raised.value.items == ["A"]
