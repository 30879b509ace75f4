"""A small maker of chairs, whose sheets a test can replace one by one."""

from tests.books import sheet

ROUTINGS = [["Chair", 10, "Bench", 1], ["Chair", 20, "Booth", 0.5], ["Leg", 10, "Lathe", 0.25]]
BILLS = [["Chair", "Leg", 4], ["Chair", "Paint", 0.5, 20], ["Leg", "Rod", 1]]


def demand(*rows, **settings):
    settings = {"Objective": "weighted tardiness", "Time_unit": "hours", "Time_limit": 2} | settings
    return sheet("Order, Item, Quantity, Due, Weight", rows, **settings)


def items(*rows, more=""):
    return sheet(f"Item, On hand, Lead time{more}", rows)


def receipts(*rows):
    return sheet("Item, Quantity, Date, Reference", rows)


def chairs(**sheets):
    """D1 is served from stock. D2 takes 4 new chairs, 6 new legs, and paint that comes at 9."""
    return {
        "Demand": demand(["D1", "Chair", 2, 1], ["D2", "Chair", 4, 8]),
        "Routings": sheet("Product, Step, Machine, Time per unit", ROUTINGS),
        "Materials": sheet("Product, Component, Quantity, Step", BILLS),
        "Items": items(["Chair", 2], ["Leg", 10], ["Rod", 100], ["Paint", 0, 9]),
    } | sheets


def made(ran):
    return sorted((each["item"], each["quantity"]) for each in ran["new_orders"])


def bought(ran):
    return sorted((each["item"], each["quantity"]) for each in ran["purchases"])


def ends(ran):
    return {each["job"]: each["end"] for each in ran["orders"]}
