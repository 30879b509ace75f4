"""A made-up maker of bicycles, planned from its sales orders. Its hubs come late, and its battery packs must be bought."""

from datetime import date, datetime, time

from xlsched.schema.fields import Example
from xlsched.writer.templates import assembler_book

ORDERS = [
    ("City", 8, 2, 1),
    ("Tourer", 6, 4, 1),
    ("City", 20, 5, 2),
    ("E-bike", 5, 8, 3),
    ("Tourer", 14, 9, 1),
    ("City", 12, 10, 1),
    ("E-bike", 12, 12, 2),
    ("Tourer", 10, 15, 1),
    ("City", 25, 16, 1),
    ("E-bike", 6, 19, 1),
]
"""Each with its quantity, its day in March and its weight."""

ROUTINGS = [
    *(
        row
        for model, minutes in (("City", 35), ("Tourer", 45), ("E-bike", 70))
        for row in ([model, 10, "Stand", 15, minutes], [model, 20, "Test track", 5, 10])
    ),
    ["Frame", 10, "Saw", 20, 6],
    ["Frame", 20, "Welding", 30, 22],
    ["Frame", 30, "Paint", 40, 7],
    ["Wheel", 10, "Lacing", 15, 12],
    ["Motor wheel", 10, "Lacing", 25, 20],
]
BILLS = [
    *(["City", "Frame", 1], ["City", "Wheel", 2], ["City", "Small parts", 1]),
    *(["Tourer", "Frame", 1], ["Tourer", "Wheel", 2], ["Tourer", "Small parts", 1], ["Tourer", "Rack", 1]),
    *(["E-bike", "Frame", 1], ["E-bike", "Wheel", 1], ["E-bike", "Motor wheel", 1]),
    *(["E-bike", "Small parts", 1], ["E-bike", "Battery", 1, 20]),
    *(["Frame", "Tube", 4.2, 10, "5 %"], ["Frame", "Powder", 0.2, 30]),
    *(["Wheel", "Rim", 1], ["Wheel", "Hub", 1], ["Motor wheel", "Rim", 1], ["Motor wheel", "Motor", 1]),
    *(["Small parts", "Saddle", 1], ["Small parts", "Chain", 1]),
]
ITEMS = [
    ["City", 10],
    ["Frame", 16, None, 24, None, "96 %"],
    ["Wheel", 30, None, 40, 10],
    ["Tube", 300, "5 days", None, 60],
    ["Powder", 12, "2 days", 25, None, None, 5],
    ["Rim", 200, "10 days"],
    ["Hub", 50, "21 days"],
    ["Motor", 25, "28 days"],
    ["Battery", 6, "9 days", 10],
    ["Rack", 40, "7 days"],
    ["Saddle", 90, "7 days", 50],
    ["Chain", 150, "7 days", None, None, None, 60],
]
RECEIPTS = [
    ["Hub", 160, date(2027, 3, 10), "PO-311"],
    ["Tube", 120, date(2027, 3, 4), "PO-312"],
    ["Rack", 30, date(2027, 3, 15), "PO-315"],
]


def bicycles() -> bytes:
    rows = [
        [f"SO-{number}", item, quantity, datetime(2027, 3, day, 16), weight]
        for number, (item, quantity, day, weight) in enumerate(ORDERS, 501)
    ]
    settings = {"Objective": "weighted tardiness", "Start": datetime(2027, 3, 1, 7), "Time unit": "minutes"}
    sides = {
        "Routings": Example(["Product", "Step", "Machine", "Setup time", "Time per unit"], ROUTINGS),
        "Materials": Example(["Product", "Component", "Quantity", "Step", "Scrap"], BILLS),
        "Items": Example(
            ["Item", "On hand", "Lead time", "Least lot", "Lot multiple", "Yield", "Safety stock"], ITEMS
        ),
        "Receipts": Example(["Item", "Quantity", "Date", "Reference"], RECEIPTS),
        "Resources": Example(
            ["Name", "Count"], [["Saw"], ["Welding"], ["Paint"], ["Lacing"], ["Stand", 2], ["Test track"]]
        ),
        "Calendar": Example(["Day", "From", "To"], [["Mon-Fri", time(7), time(16)]]),
    }
    return assembler_book(Example(["Order", "Item", "Quantity", "Due", "Weight"], rows, settings), sides)
