"""The example in the assembler's template: a job shop that is planned from its demand, its bills and its stock."""

from datetime import date, datetime, time

from xlsched.schema.fields import Example

EXAMPLE = Example(
    ["Order", "Item", "Quantity", "Due", "Weight"],
    [
        ["Cafe", "Stool", 6, datetime(2027, 3, 2, 12)],
        ["School", "Stool", 20, datetime(2027, 3, 5, 12), 2],
        ["Hotel", "Table", 8, datetime(2027, 3, 9, 12)],
    ],
    {"Objective": "weighted tardiness", "Start": datetime(2027, 3, 1, 8), "Time unit": "minutes"},
)

ROUTINGS = Example(
    ["Product", "Step", "Machine", "Setup time", "Time per unit"],
    [
        ["Stool", 10, "Bench", 15, 20],
        ["Stool", 20, "Booth", 30, 6],
        ["Table", 10, "Bench", 20, 45],
        ["Table", 20, "Booth", 30, 15],
        ["Leg", 10, "Lathe", 40, 5],
    ],
)
SIDES = {
    "Routings": ROUTINGS,
    "Materials": Example(
        ["Product", "Component", "Quantity", "Step", "Scrap"],
        [
            ["Stool", "Leg", 3],
            ["Stool", "Seat", 1],
            ["Stool", "Varnish", 0.1, 20, "5 %"],
            ["Table", "Leg", 4],
            ["Table", "Top", 1],
            ["Table", "Varnish", 0.5, 20, "5 %"],
            ["Leg", "Beech", 0.8],
        ],
    ),
    "Items": Example(
        ["Item", "On hand", "Lead time", "Least lot", "Yield", "Safety stock"],
        [
            ["Stool", 10],
            ["Leg", 20, None, 50, "95 %"],
            ["Seat", 30, "10 days", None, None, 20],
            ["Top", 0],
            ["Varnish", 4, "3 days", 10],
            ["Beech", 60, "2 days"],
        ],
    ),
    "Receipts": Example(["Item", "Quantity", "Date", "Reference"], [["Top", 10, date(2027, 3, 9), "PO-41"]]),
    "Calendar": Example(["Day", "From", "To"], [["Mon-Fri", time(8), time(16)]]),
}
