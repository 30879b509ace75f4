"""A made-up plant of any size that uses every feature of a factory, as a workbook.

A *hall* has 17 machines on three calendars, two ovens, a fixture and 13 people. Halls share their groups.
"""

import random
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from pathlib import Path

import xlsxwriter

Row = list[object]

START = datetime(2027, 3, 1, 6)
ORDERS_A_DAY = 4.5
"""For each hall, on a working day. It keeps the busiest groups about nine tenths full."""
COLOURS = ("white", "yellow", "green", "black")
WIDTHS = ("narrow", "wide")
COLUMNS = (
    *("Job", "Machine", "Setup time", "Time", "Time per unit", "Operator", "Attend", "Tool", "Wait after"),
    *(
        "Transfer quantity",
        "Size",
        "Quantity",
        "Family",
        "Width",
        "Release",
        "Due",
        "Weight",
        "Hard deadline",
    ),
    *("Fixed start", "After"),
)


def _resources(halls: int) -> Iterator[Row]:
    yield ["Name", "Group", "Count", "Speed", "Calendar", "Oven capacity", "Family"]
    yield ["Supplier", None, "unlimited"]
    yield ["Fixture", None, halls]
    for name, count in (("Cutter", 2), ("Press", 3), ("Bench", 3)):
        yield [name, None, count * halls]
    yield ["Winder", None, 4 * halls, None, "Long day"]
    yield ["Old mill", "Mill", 2 * halls, "80 %", "Long day"]
    yield ["New mill", "Mill", halls, "120 %", "24/7"]
    yield ["Coater", None, 2 * halls, None, None, None, "white"]
    yield ["Large kiln", "Kiln", halls, None, None, 120]
    yield ["Small kiln", "Kiln", halls, None, "Long day", 60]
    yield ["Day setter", "Setter", halls]
    yield ["Evening setter", "Setter, Minder", halls, None, "Evening"]
    yield ["Day minder", "Minder", 2 * halls]
    yield ["Press hand", "Presser", 3 * halls]
    yield ["All-rounder", "Presser, Fitter, Setter", halls]
    yield ["Bench hand", "Fitter", 5 * halls]


def _steps(rng: random.Random, quantity: int) -> list[dict[str, object]]:
    """Six: the cutter, three of five in any order, the coater and the bench."""

    def run(least: int, most: int) -> dict[str, object]:
        return {"Time per unit": max(1, round(rng.randint(least, most) / quantity))}

    def setup(most: int) -> dict[str, object]:
        return {"Setup time": 5 * rng.randint(1, most // 5)}

    middle: list[dict[str, object]] = [
        {"Machine": "Press", "Operator": "Presser", "Tool": rng.choice(["Fixture", None, None, None])}
        | setup(40)
        | run(150, 600),
        {"Machine": "Winder", "Operator": "Minder", "Attend": "50 %"} | run(200, 900),
        {"Machine": "Mill", "Operator": "Setter", "Attend": "setup"} | setup(120) | run(400, 1200),
        {"Machine": "Kiln", "Time": rng.choice([240, 420]), "Size": rng.randint(1, 3), "Wait after": 90},
        {"Machine": "Supplier", "Time": rng.choice([480, 960])},
    ]
    chosen = rng.sample(middle, 3)
    transfer = None if chosen[0]["Machine"] == "Kiln" else rng.choice([5, None])
    return [
        {"Machine": "Cutter", "Transfer quantity": transfer} | setup(20) | run(60, 240),
        *chosen,
        {"Machine": "Coater", "Wait after": 180} | run(60, 220),
        {"Machine": "Bench", "Operator": rng.choice(["Fitter", "Fitter:2"])} | run(100, 400),
    ]


def _orders(count: int, halls: int, rng: random.Random) -> Iterator[Row]:
    days = count / halls / ORDERS_A_DAY * 7 / 5
    yield from (
        ["Start", START],
        ["Time unit", "minutes"],
        ["Objective", "weighted tardiness"],
        [],
        [*COLUMNS],
    )
    for number in range(count):
        quantity = rng.choice([10, 20, 30, 50])
        steps = _steps(rng, quantity)
        released = START + timedelta(days=max(0, int(rng.uniform(-3, days - 3))))
        due = released.date() + timedelta(days=rng.randint(4, 14))
        steps[0] |= {"Quantity": quantity, "Family": rng.choice(COLOURS), "Width": rng.choice(WIDTHS)}
        steps[-1] |= {"Due": due, "Weight": rng.choice([1, 1, 2, 4])}
        if number < halls:
            steps[0] |= {"Machine": f"Cutter {number + 1}", "Fixed start": START + timedelta(hours=2)}
        else:
            steps[0] |= {"Release": released}
        if number % 50 == 7:
            steps[-1] |= {"Hard deadline": due + timedelta(days=21)}
        if number % 40 == 39:
            steps[-1] |= {"After": f"Order {rng.randrange(halls)}"}
        for step in steps:
            yield [f"Order {number}", *(step.get(column) for column in COLUMNS[1:])]


def _setups() -> Iterator[Row]:
    yield ["From", "To", "Time", "Machine", "By"]
    for darker, colour in enumerate(COLOURS):
        yield from ([colour, lighter, 40, "Coater"] for lighter in COLOURS[:darker])
    yield ["*", "*", 10, "Coater"]
    yield ["*", "*", 15, "Press", "Width"]


def write_plant(path: Path, orders: int, halls: int, seed: int) -> Path:
    rng = random.Random(seed)
    stops = (START + timedelta(days=rng.randrange(2, 14)) for _ in range(halls))
    sheets = {
        "Orders": _orders(orders, halls, rng),
        "Resources": _resources(halls),
        "Setups": _setups(),
        "Calendar": [
            ["Day", "From", "To", "Name"],
            ["Mon-Fri", time(6), time(10)],
            ["Mon-Fri", time(10, 30), time(15)],
            ["Mon-Fri", time(6), time(22), "Long day"],
            ["Mon-Fri", time(14), time(22), "Evening"],
            [date(2027, 3, 26)],
            [date(2027, 3, 9), None, None, "All-rounder"],
        ],
        "Downtime": [
            ["Machine", "From", "To"],
            *([f"Press {number}", stop, stop + timedelta(hours=6)] for number, stop in enumerate(stops, 1)),
        ],
    }
    with xlsxwriter.Workbook(path) as book:
        formats = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}
        looks = {kind: book.add_format({"num_format": text}) for kind, text in formats.items()}
        for name, rows in sheets.items():
            page = book.add_worksheet(name)
            for row, values in enumerate(rows):
                for column, value in enumerate(values):
                    page.write(row, column, value, looks.get(type(value)))
    return path
