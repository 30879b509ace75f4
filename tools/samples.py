"""The sample books. Those in `papers` are the worked examples of the five papers; the others are made up."""

from collections.abc import Sequence
from datetime import date, datetime, time

from tools.sample_bicycles import bicycles
from tools.sample_factory import factory
from xlsched.schema.fields import Example
from xlsched.writer.templates import filled_book


def _numbered(*columns: Sequence[object]) -> list[list[object]]:
    return [[str(number), *row] for number, row in enumerate(zip(*columns), 1)]


def papers() -> bytes:
    windows = [
        *(["A", "Saw", 4, 6, 7, 2, 3], ["A", "Mill", 5, 11, 12, 1, 4]),
        *(["B", "Mill", 6, 8, 8, 3, 1], ["B", "Saw", 3, 14, 15, 1, 2]),
        *(["C", "Saw", 5, 7, 9, 2, 2], ["C", "Mill", 2, 13, 13, 1, 5]),
    ]
    problems = {
        "Just in time": Example(
            ["Job", "Time", "Due"], _numbered([3, 1, 2, 4, 6], [1, 6, 9, 15, 26]), {"Order": "as listed"}
        ),
        "Batch": Example(
            ["Job", "Time", "Size"],
            _numbered([10, 14, 13, 1, 7, 19, 6], [7, 5, 4, 6, 5, 9, 1]),
            {"Capacity": 10},
        ),
        "Trade-off": Example(
            ["Job", "Time", "Due", "Weight"],
            _numbered([10, 3, 9, 1, 4], [20, 14, 25, 29, 16], [4, 1, 8, 5, 2]),
        ),
        "Job shop": Example(
            ["Job", "Machine", "Time", "Start from", "Start by", "Early cost", "Late cost"], windows
        ),
        "Due window": Example(
            ["Job", "Time"],
            _numbered([3, 7, 4, 9, 2, 6, 5]),
            {"Early cost": 2, "Late cost": 3, "Window cost": 5},
        ),
    }
    return filled_book({name: (name.lower(), example) for name, example in problems.items()}, {})


def machine_shop() -> bytes:
    def day(number: int) -> date:
        return date(2027, 3, number)

    orders = [
        ["WO-101", "Shaft", 40, day(2), 1, "steel", None, datetime(2027, 2, 26, 15), "Pump works"],
        ["WO-102", "Flange", 60, day(3), 1, "steel", None, None, "Pump works"],
        ["WO-103", "Housing", 12, day(4), 2, "alloy", None, None, "Drive plant"],
        ["WO-104", "Bracket", 100, day(2), 5, "alloy", None, None, "Rush order"],
        ["WO-105", "Shaft", 30, day(4), 1, "steel", day(2), None, "Boat yard"],
        ["WO-106", "Housing", 16, day(2), 1, "alloy", None, None, "Drive plant"],
        ["WO-107", "Flange", 50, day(4), 2, "steel", None, None, "Boat yard"],
        ["WO-108", "Bracket", 80, day(4), 1, "alloy", day(3), None, "Lift maker"],
    ]
    routings = [
        *(["Shaft", 10, "Saw", 0.05, 1], ["Shaft", 20, "Lathe", 0.15, 1], ["Shaft", 30, "Paint", None, 3]),
        *(
            ["Flange", 10, "Lathe", 0.1, 0.5],
            ["Flange", 20, "Mill A | Mill B", 0.1, 1],
            ["Flange", 30, "Paint", None, 2],
        ),
        *(
            ["Housing", 10, "Saw", 0.25, 1],
            ["Housing", 20, "Mill A", 0.5, 2],
            ["Housing", 20, "Mill B", 0.75, 1],
        ),
        *(
            ["Housing", 30, "Paint", None, 3],
            ["Bracket", 10, "Saw", 0.04, 0.5],
            ["Bracket", 20, "Mill A | Mill B", 0.05, 1],
        ),
    ]
    headers = ["Job", "Product", "Quantity", "Due", "Weight", "Family", "Release", "Fixed start", "Customer"]
    settings = {"Start": datetime(2027, 3, 1, 7), "Time unit": "hours"}
    sides = {
        "Calendar": [["Mon-Thu", time(7), time(17)], ["Fri", time(7), time(16)]],
        "Routings": routings,
        "Setups": [
            ["steel", "alloy", 1],
            ["alloy", "steel", 0.5],
            ["steel", "alloy", 0, "Paint"],
            ["alloy", "steel", 0, "Paint"],
        ],
        "Downtime": [["Mill B", datetime(2027, 3, 3, 7), datetime(2027, 3, 3, 12)]],
    }
    return filled_book({"Week 9": ("job shop", Example(headers, orders, settings))}, sides)


def burn_in_oven() -> bytes:
    boards = [
        ["Power supply", 24, 4, 18, "85 °C"],
        ["Motor driver", 16, 3, 25, "85 °C"],
        ["Gateway", 12, 2, 20, "85 °C"],
        ["Sensor hub", 8, 1, 45, "85 °C"],
        ["Engine controller", 36, 5, 14, "125 °C"],
        ["Brake module", 24, 3, 22, "125 °C"],
        ["Lamp driver", 10, 2, 16, "125 °C"],
    ]
    settings = {
        "Capacity": 48,
        "Setup time": 1,
        "Machines": 2,
        "Start": datetime(2027, 3, 1, 6),
        "Time unit": "hours",
    }
    return filled_book(
        {"Burn-in": ("batch", Example(["Job", "Time", "Size", "Quantity", "Family"], boards, settings))}, {}
    )


def line_feeder() -> bytes:
    kits = [
        ("Dashboards", 25, 8, 40),
        ("Seats", 40, 9, 0),
        ("Mirrors", 10, 9, 5),
        ("Bumpers", 30, 10, 30),
        ("Harnesses", 45, 11, 0),
    ]
    kits += [
        ("Wheels", 20, 11, 10),
        ("Door trim", 35, 13, 30),
        ("Lamps", 15, 13, 40),
        ("Carpets", 20, 14, 45),
    ]
    rows = [[name, minutes, datetime(2027, 3, 1, hour, minute)] for name, minutes, hour, minute in kits]
    example = Example(
        ["Job", "Time", "Due"], rows, {"Start": datetime(2027, 3, 1, 7, 30), "Time unit": "minutes"}
    )
    shifts = [["Mon-Fri", time(7, 30), time(12)], ["Mon-Fri", time(12, 30), time(16)]]
    return filled_book({"Kitting": ("just in time", example)}, {"Calendar": shifts})


def delivery_quote() -> bytes:
    rows = [
        ["Reception desk", 22],
        ["Wardrobes", 30],
        ["Headboards", 12],
        ["Bar counter", 18],
        ["Shelves", 6],
        ["Benches", 9],
        ["Side tables", 7],
    ]
    settings = {
        "Early cost": 4,
        "Late cost": 15,
        "Window cost": 18,
        "Delay cost": 1,
        "Start": datetime(2027, 3, 22, 8),
        "Time unit": "hours",
    }
    calendar = [["Mon-Fri", time(8), time(16)], [date(2027, 3, 26)], [date(2027, 3, 29)]]
    return filled_book(
        {"Hotel fit-out": ("due window", Example(["Job", "Time"], rows, settings))}, {"Calendar": calendar}
    )


def exercises() -> bytes:
    jobs = [
        ["A", 7, 12, 1],
        ["B", 3, 9, 2],
        ["C", 10, 24, 4],
        ["D", 2, 20, 1],
        ["E", 6, 15, 3],
        ["F", 5, 30, 2],
    ]

    def line(machines: Sequence[str], *times: Sequence[int]) -> list[list[object]]:
        routes = (" > ".join(f"{machine}:{time}" for machine, time in zip(machines, own)) for own in times)
        return [[job, route] for job, route in zip("ABCDEFGH", routes)]

    two = line(["Print", "Bind"], (4, 7), (8, 3), (2, 5), (6, 6), (9, 4), (5, 8))
    four = line(
        ["Cut", "Bend", "Weld", "Paint"],
        (5, 9, 3, 6),
        (8, 2, 7, 4),
        (3, 6, 9, 8),
        (7, 7, 2, 3),
        (2, 4, 8, 9),
        (9, 5, 6, 2),
        (4, 8, 5, 7),
    )
    shops = {
        "Flow time": Example(
            ["Job", "Time", "Due"], [job[:3] for job in jobs], {"Objective": "total completion"}
        ),
        "Weights": Example(["Job", "Time", "Due", "Weight"], jobs, {"Objective": "weighted completion"}),
        "Late jobs": Example(["Job", "Time", "Due"], [job[:3] for job in jobs], {"Objective": "late jobs"}),
        "One rule": Example(
            ["Job", "Time", "Due"],
            [job[:3] for job in jobs],
            {"Objective": "weighted tardiness", "Rule": "critical ratio"},
        ),
        "Two machines": Example(["Job", "Route"], two, {"Same order": "yes"}),
        "Four machines": Example(["Job", "Route"], four, {"Same order": "yes"}),
    }
    costs = {"Early cost": 1, "Late cost": 4, "Window cost": 3, "Window": "slack"}
    window = Example(["Job", "Time"], [job[:2] for job in jobs], costs)
    return filled_book(
        {**{name: ("job shop", each) for name, each in shops.items()}, "Slack": ("due window", window)}, {}
    )


SAMPLES = (papers, exercises, machine_shop, factory, bicycles, burn_in_oven, line_feeder, delivery_quote)
