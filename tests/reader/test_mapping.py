"""The Columns sheet says all that was read: handed back, it builds the same problem under any headers."""

import os
import random

import pytest

from tests.reader.reading import Read
from xlsched.reader import said
from xlsched.reader.tables import page_of
from xlsched.reader.values.grid import Grid, address_of

ADDITIONS = int(os.environ.get("ADDITIONS", "40"))
START = "Start,2027-03-01 08:00\n\n"
LAYOUTS = {
    "list": "Job,Step,Machine,Time,Due\nA,2,Mill,3,9\nA,1,Saw,2,9\nB,1,Mill,1,7\nB,2,Saw,4,7",
    "route": "Job,Route,Due\nA,Saw:2 > Mill:3,9\nB,Mill:1 > Saw:4,7",
    "alternating": "Job,Machine 1,Time 1,Machine 2,Time 2\nA,Saw,2,Mill,3\nB,Mill,1,Saw,4",
    "column pairs": "Job A,,Job B\nMachine,Time,Machine,Time\nSaw,2,Mill,1\nMill,3,Saw,4",
    "row pairs": "Job,Row,Op 1,Op 2\nA,Machine,Saw,Mill\n,Time,2,3\nB,Machine,Mill,Saw\n,Time,1,4",
    "step cells": "Job,Op 1,Op 2\nA,Saw(2),Mill(3)\nB,Mill(1),Saw(4)",
    "step lists": 'Job,Machines,Times\nA,Saw-Mill,"2, 3"\nB,Mill-Saw,"1, 4"',
    "time columns": "Job,M1,M2,Due\nA,2,3,9\nB,4,1,7",
    "machine choice": "Job,Step,M1,M2\nA,1,2,5\nA,2,-,3\nB,1,4,1",
    "two matrices": {"Machines": "Job,O1,O2\nA,Saw,Mill\nB,Mill,Saw", "Times": "Job,O1,O2\nA,2,3\nB,1,4"},
    "factory": {
        "Orders": START + "Order,Product,Qty,Due\nA,Bolt,2,2027-03-02\nB,Nut,3,2027-03-03",
        "Routings": "Product,Step,Machine,Min per piece,Operator\nBolt,1,Saw,10,Ann\nBolt,2,Mill,20,Ann\nNut,1,Mill,40,Bo",
        "Resources": "Name,Count,Speed\nSaw,2,1\nMill,1,2\nAnn,1,\nBo,1,",
        "Calendar": "Day,From,To\nMon-Fri,8:00,16:00",
        "Downtime": "Machine,From,To\nMill,2027-03-01 09:00,2027-03-01 10:00",
        "Setups": "From,To,Time\nBolt,Nut,5\nNut,Bolt,7",
    },
    "links": {
        "Orders": "Order,Item\nA,Hub\nB,Rim",
        "Operations": "Operation,Item,Step,Hours\nTurn hub,Hub,1,3\nDrill hub,Hub,2,2\nDrill rim,Rim,1,4",
        "Where": "Operation,Resource\nTurn hub,Lathe\nDrill hub,Drill\nDrill rim,Drill\nDrill rim,Lathe",
    },
    "details": {
        "Steps": "Job,Machine,Time\nA,Saw,2\nA,Mill,3\nB,Mill,1",
        "Heads": "Job,Due,Weight\nB,4,2\nA,9,1",
    },
    "marks": {
        "Work": "Job,Activity,Hours\nA,Pick,2\nA,Pack,1\nB,Pick,3",
        "Skills": "Employee,Pick,Pack\nAnn,1,0\nBo,1,1",
    },
    "oven": "Capacity,10\n\nJob,Time,Size,Family\nA,2,5,x\nB,3,6,y",
}
ARE_DATA = ("M1", "M2", "Pick", "Pack")
"""These headers are the names of machines or skills, and so part of the problem."""


def scrambled(read):
    """With nonsense for every header and sheet, and the result's Columns sheet in the same nonsense."""
    words = (f"zq{first}{second}x" for first in "bcdfgk" for second in "bcdfgk")
    nonsense = {
        row.header: next(words) for row in read.book.columns if row.header and row.header not in ARE_DATA
    }
    names = {name: next(words) for name in read.sheets}
    sheets = {names[name]: [list(row) for row in rows] for name, rows in read.sheets.items()}
    for name, rows in read.sheets.items():
        for table in page_of(Grid(name, rows), said.naming_with({}, [])).tables:
            for column in (column for column in table.columns if column.header in nonsense):
                row, place = address_of(column.head)
                sheets[names[name]][row][place] = nonsense[column.header]
    keys = {f"key to {old}": f"key to {new}" for old, new in names.items()}
    said_rows = [
        [
            names[row.sheet],
            nonsense.get(row.header, row.header),
            keys.get(row.read_as, row.read_as),
            row.value,
        ]
        for row in read.book.columns
    ]
    return Read(sheets | {"Columns": [["Sheet", "Header", "Read as", "Value"], *said_rows]})


@pytest.mark.parametrize("name", LAYOUTS)
def test_nonsense_headers_with_the_mapping_give_the_same_problem(name):
    read = Read(LAYOUTS[name])
    assert scrambled(read).problem == read.problem


HEADERS = [
    "Note",
    "Cure (h)",
    "Zx",
    "Customer",
    "Priority",
    "Machine",
    "Time",
    "Qty",
    "Status",
    "Unit",
    "From",
    "Size",
    "",
]
CELLS = [
    "Saw",
    "M1",
    "J1",
    "yes",
    "done",
    "#N/A",
    "2027-03-09",
    "1:30",
    "x",
    "",
    0.0,
    3.0,
    12.5,
    -1.0,
    45_000.0,
]


def with_addition(rng, sheets):
    sheets = {name: [list(row) for row in rows] for name, rows in sheets.items()}
    rows = sheets[rng.choice(list(sheets))]
    width, values = max(map(len, rows)), rng.sample(CELLS, rng.randint(1, 4))
    match rng.choice(["cell", "column", "sheet"]):
        case "cell":
            rows += [[], [""] * rng.randint(0, width + 1) + values[:1]]
        case "column":
            top = next(place for place, row in enumerate(rows) if len(row) == width)
            for place, row in enumerate(rows[top:]):
                row += (
                    [""] * (width - len(row)) + [rng.choice(values) if place else rng.choice(HEADERS)]
                    if any(row)
                    else []
                )
        case _:
            headers = rng.sample(HEADERS, rng.randint(1, 4))
            sheets["Extra"] = [
                headers,
                *([rng.choice(CELLS) for _ in headers] for _ in range(rng.randint(1, 4))),
            ]
    return sheets


def said_of(read):
    return {
        *read.said(),
        *((row.sheet, row.header, row.read_as) for row in read.book.columns if row.header and row.read_as),
    }


@pytest.mark.parametrize("name", LAYOUTS)
def test_no_addition_to_a_good_book_crashes_or_changes_the_plan_without_a_word(name):
    good = Read(LAYOUTS[name])
    for seed in range(ADDITIONS):
        read = Read(with_addition(random.Random(f"{name} {seed}"), good.sheets))
        is_same = [sheet.problem for sheet in read.book.sheets] == [good.problem]
        assert is_same or said_of(read) - said_of(good), (seed, read.sheets)
