"""The sample factory: a made-up gear works, with a week and a half of orders."""

from datetime import date, datetime, time

from xlsched.schema.fields import Example
from xlsched.writer.templates import filled_book

Row = list[object]

RESOURCES: list[Row] = [
    # Name, Group, Count, Speed, Calendar, Oven capacity, Family
    ["Saw"],
    ["Lathe", None, 2, None, "Two shifts"],
    ["CNC old", "CNC", None, None, "24/7"],
    ["CNC new", "CNC", None, 1.25, "24/7"],
    ["Furnace", None, None, None, "Two shifts", 400],
    ["Grinder"],
    ["Paint booth", None, None, None, None, None, "grey"],
    ["Bench", None, 2],
    ["Plater", None, "unlimited"],
    ["Day setter", "Setter, Turner"],
    ["Day turner", "Turner, Finisher"],
    ["Late turner", "Turner, Setter", None, None, "Late shift"],
    ["Fitter", "Finisher", 2],
    ["Gear fixture"],
]

CALENDAR: list[Row] = [
    ["Mon-Fri", time(7), time(15)],
    ["Mon-Fri", time(7), time(22), "Two shifts"],
    ["Mon-Fri", time(14), time(22), "Late shift"],
    [date(2027, 3, 5), None, None, "Day turner"],
]


def _step(
    machine: str,
    per_piece: float | None = None,
    *,
    fixed: float | None = None,
    setup: float | None = None,
    operator: str | None = None,
    attend: str | None = None,
    tool: str | None = None,
    wait: float | None = None,
    transfer: int | None = None,
    size: float | None = None,
) -> Row:
    """A row of Routings, from Machine on. No step has a Rate."""
    return [machine, per_piece, fixed, None, setup, operator, attend, tool, wait, transfer, size]


ROUTES = {
    "Gear": [
        _step("Saw", 0.02, setup=0.25),
        _step("Lathe", 0.1, setup=0.5, operator="Turner"),
        _step("CNC", 0.25, setup=1, operator="Setter", attend="setup", tool="Gear fixture"),
        _step("Furnace", fixed=6, wait=3, size=3),
        _step("Grinder", 0.05, setup=0.5, operator="Finisher"),
    ],
    "Shaft": [
        _step("Saw", 0.03, setup=0.25, transfer=10),
        _step("Lathe", 0.2, setup=0.5, operator="Turner", attend="50 %"),
        _step("Furnace", fixed=5, wait=3, size=4),
        _step("Grinder", 0.05, setup=0.5, operator="Finisher"),
    ],
    "Housing": [
        _step("CNC", 1.5, setup=2, operator="Setter", attend="setup"),
        _step("Paint booth", 0.1, fixed=1, operator="Finisher", wait=12),
        _step("Bench", 0.25, operator="Fitter:2"),
    ],
    "Cover": [
        _step("Lathe", 0.05, setup=0.5, operator="Turner"),
        _step("Plater", fixed=16),
        _step("Bench", 0.02, operator="Fitter"),
    ],
}

ORDERS = [
    # Product, quantity, due on this day of March, weight, family, customer
    ("Gear", 30, 3, 2, "steel", "Winch works"),
    ("Shaft", 20, 3, 2, "steel", "Winch works"),
    ("Housing", 8, 3, 2, "grey", "Winch works"),
    ("Cover", 40, 4, 1, "steel", "Pump maker"),
    ("Gear", 40, 4, 1, "steel", "Lift maker"),
    ("Shaft", 30, 4, 3, "steel", "Boat yard"),
    ("Housing", 10, 4, 1, "blue", "Boat yard"),
    ("Gear", 20, 5, 1, "bronze", "Pump maker"),
    ("Shaft", 40, 5, 1, "steel", "Lift maker"),
    ("Housing", 12, 5, 1, "grey", "Lift maker"),
    ("Cover", 60, 5, 1, "steel", "Boat yard"),
    ("Gear", 50, 8, 2, "steel", "Winch works"),
    ("Shaft", 30, 8, 1, "steel", "Pump maker"),
    ("Housing", 6, 8, 1, "blue", "Pump maker"),
    ("Gear", 30, 8, 1, "bronze", "Boat yard"),
    ("Cover", 50, 9, 1, "steel", "Lift maker"),
    ("Shaft", 50, 9, 2, "steel", "Winch works"),
    ("Housing", 12, 9, 1, "grey", "Winch works"),
    ("Gear", 40, 10, 1, "steel", "Lift maker"),
    ("Shaft", 20, 10, 1, "steel", "Boat yard"),
]


def factory() -> bytes:
    orders = [
        [f"WO-{number}", product, quantity, date(2027, 3, day), weight, family, customer]
        for number, (product, quantity, day, weight, family, customer) in enumerate(ORDERS, 201)
    ]
    routings = [
        [product, 10 * number, *step]
        for product, steps in ROUTES.items()
        for number, step in enumerate(steps, 1)
    ]
    headers = ["Job", "Product", "Quantity", "Due", "Weight", "Family", "Customer"]
    settings = {"Start": datetime(2027, 3, 1, 7), "Time unit": "hours"}
    sides: dict[str, list[Row]] = {
        "Resources": RESOURCES,
        "Calendar": CALENDAR,
        "Routings": routings,
        "Setups": [
            ["grey", "blue", 0.5, "Paint booth"],
            ["blue", "grey", 1.5, "Paint booth"],
            ["steel", "bronze", 0.5, "Lathe"],
            ["bronze", "steel", 0.25, "Lathe"],
        ],
        "Downtime": [["CNC old", datetime(2027, 3, 4, 7), datetime(2027, 3, 4, 15)]],
    }
    return filled_book({"Orders": ("job shop", Example(headers, orders, settings))}, sides)
