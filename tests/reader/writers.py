"""Writes one job shop in every layout, amid the titles, columns and sheets that strangers put around it."""

from typing import NamedTuple

MACHINES = [
    ["M1", "M2", "M3", "M4"],
    ["Saw", "Lathe", "Mill", "Paint"],
    ["Station 1", "Station 2", "Station 3", "Station 4"],
    ["Zorba", "Kestrel", "Ulm", "Big Blue"],
]
JOBS = ["J{}", "Order {}", "WO-10{}", "Gear{}x", "7041330{}"]
HEADERS = {
    "job": ["Job", "Order no", "WorkOrderID", "Auftragsnummer", "job_name", "工单编号", "MO number"],
    "machine": ["Machine", "Work centre", "AllowedMachine", "Maschinennummer", "resource_id", "设备名称"],
    "time": ["Time", "Duration (h)", "Time_required", "ProcessingHours", "Std. run time", "加工时间"],
    "step": ["Step", "Op no", "Sequence number", "OperationSeq", "工序号"],
    "due": ["Due", "Due date", "DueTime", "Ship by", "Liefertermin"],
    "product": ["Product", "Item code", "Part_No", "Zeichnung", "物料编码"],
    "each": ["Time per unit", "Hours per piece", "Run (h/pc)", "UnitTime"],
}
TITLES = [
    ["Plan for week 12"],
    ["Printed", "Monday"],
    ["Week", 12],
    ["Pump works Ltd", None, None, "page 1"],
    [],
]
UNRELATED = {
    "Notes": [["Ask about the order time"], ["Machine 2 is loud"]],
    "Price list": [["Item", "Net price", "Gross price"], ["Bolt", 3, 4], ["Nut", 5, 6]],
    "Legend": [
        ["Column", "Meaning"],
        ["Job", "Our number"],
        ["Machine", "Where it runs"],
        ["Time", "In hours"],
    ],
    "Staff": [["Name", "Hours", "Phone"], ["Early shift", 38, 4411], ["Late shift", 20, 4412]],
    "Sales": [[None, "Jan", "Feb", "Mar"], ["North", 1, 2, 5], ["South", 3, 4, 1]],
    "Tabelle3": [["Customer", "City"], ["Dairy", "Ulm"], ["Boat yard", "Kiel"]],
}
EXTRAS = {
    "Customer": lambda rng: rng.choice(["Dairy", "Boat yard", "Pump works"]),
    "Profit": lambda rng: rng.randint(1, 90),
    "Notes": lambda rng: rng.choice(["", "call first", "rush"]),
    "Width (mm)": lambda rng: rng.randint(1, 90),
    "Invoice": lambda rng: rng.randint(10**7, 10**8 - 1),
}


class Shop(NamedTuple):
    """`routes` has each job's (machine, time) pairs."""

    routes: dict
    dues: dict
    machines: list


def random_shop(rng, *, is_flow, has_dues):
    machines = rng.choice(MACHINES)[: rng.randint(2, 4)]
    pattern, routes = rng.choice(JOBS), {}
    for number in range(1, rng.randint(2, 5) + 1):
        visited = machines if is_flow else rng.sample(machines, len(machines))
        routes[pattern.format(number)] = [(machine, 2 * rng.randint(1, 20)) for machine in visited]
    return Shop(routes, {job: rng.randint(5, 150) for job in routes if has_dues}, machines)


def _header(rng, *names):
    return [rng.choice(HEADERS[name]) for name in names]


def _with_dues(rng, shop, rows):
    if not shop.dues:
        return rows
    return [rows[0] + _header(rng, "due"), *([*row, shop.dues[row[0]]] for row in rows[1:])]


def _with_extras(rng, rows):
    """Columns with one value for each job."""
    for header in rng.sample(list(EXTRAS), rng.randint(0, 2)):
        place, values = rng.randint(1, len(rows[0])), {row[0]: EXTRAS[header](rng) for row in rows[1:]}
        cells = [header, *(values[row[0]] for row in rows[1:])]
        rows = [[*row[:place], cell, *row[place:]] for row, cell in zip(rows, cells)]
    return rows


def _shuffled(rng, rows):
    return [rows[0], *rng.sample(rows[1:], len(rows) - 1)]


def _steps(shop):
    return [[job, 10 * step, *leg] for job, route in shop.routes.items() for step, leg in enumerate(route, 1)]


def _due_table(rng, shop):
    return _shuffled(rng, [_header(rng, "job", "due"), *map(list, shop.dues.items())])


def operations(rng, shop):
    rows = _with_dues(rng, shop, [_header(rng, "job", "step", "machine", "time"), *_steps(shop)])
    return [_shuffled(rng, _with_extras(rng, rows))]


def names_on_first_rows(rng, shop):
    rows = _with_dues(rng, shop, [_header(rng, "job", "step", "machine", "time"), *_steps(shop)])
    return [[rows[0], *(row if row[1] == 10 else [None, *row[1:]] for row in rows[1:])]]


def routes(rng, shop):
    rows = [
        [job, " > ".join(f"{machine}:{time}" for machine, time in route)]
        for job, route in shop.routes.items()
    ]
    return [
        _shuffled(rng, _with_extras(rng, _with_dues(rng, shop, [[*_header(rng, "job"), "Route"], *rows])))
    ]


def orders_and_operations(rng, shop):
    steps = _shuffled(rng, [_header(rng, "job", "step", "machine", "time"), *_steps(shop)])
    return [steps, _with_extras(rng, _due_table(rng, shop))] if shop.dues else [steps]


def orders_and_routings(rng, shop):
    products = {job: f"HB-{30 + place}" for place, job in enumerate(shop.routes)}
    orders = [
        [*_header(rng, "job", "product"), "Qty"],
        *([job, product, 2] for job, product in products.items()),
    ]
    steps = [[products[job], step, machine, time / 2] for job, step, machine, time in _steps(shop)]
    routings = [
        _header(rng, "product", "step", "machine", "each"),
        *steps,
        ["ZT-90", 10, shop.machines[0], 4],
    ]
    return [_shuffled(rng, _with_extras(rng, _with_dues(rng, shop, orders))), _shuffled(rng, routings)]


def time_columns(rng, shop):
    rows = [[job, *(time for _, time in route)] for job, route in shop.routes.items()]
    rows = _with_dues(rng, shop, [[*_header(rng, "job"), *shop.machines], *rows])
    return [_shuffled(rng, _with_extras(rng, rows))]


def two_matrices(rng, shop):
    across = [f"O{step}" for step in range(1, len(shop.machines) + 1)]
    halves = [
        _shuffled(
            rng,
            [
                [rng.choice(corners), *across],
                *([job, *(leg[half] for leg in route)] for job, route in shop.routes.items()),
            ],
        )
        for half, corners in enumerate([(None, "order", "Job"), (None, "Time", "Job")])
    ]
    return [*halves, _due_table(rng, shop)] if shop.dues else halves


def _pair_headers(rng, count):
    machine, time = rng.choice(
        [("Machine", "Time"), ("M{}", "T{}"), ("Machine {}", "Duration {}"), ("M", "T")]
    )
    return [(machine.format(step), time.format(step)) for step in range(1, count + 1)]


def alternating(rng, shop):
    turn = rng.choice([1, -1])
    header = [
        *_header(rng, "job"),
        *(cell for pair in _pair_headers(rng, len(shop.machines)) for cell in pair[::turn]),
    ]
    rows = [[job, *(cell for leg in route for cell in leg[::turn])] for job, route in shop.routes.items()]
    return [_shuffled(rng, _with_dues(rng, shop, [header, *rows]))]


def column_pairs(rng, shop):
    turn, pair = rng.choice([1, -1]), rng.choice([("Machine", "Time"), ("M", "T")])
    steps = [[cell for leg in legs for cell in leg[::turn]] for legs in zip(*shop.routes.values())]
    table = [
        [cell for job in shop.routes for cell in (job, None)],
        list(pair[::turn]) * len(shop.routes),
        *steps,
    ]
    return [table, _due_table(rng, shop)] if shop.dues else [table]


def row_pairs(rng, shop):
    rows = [["Job", None, *(f"Op {step}" for step in range(1, len(shop.machines) + 1))]]
    for job, route in shop.routes.items():
        rows += [[job, "Machine", *(leg[0] for leg in route)], [None, "Time", *(leg[1] for leg in route)]]
    return [rows, _due_table(rng, shop)] if shop.dues else [rows]


def step_cells(rng, shop):
    header = [*_header(rng, "job"), *(f"Step {step}" for step in range(1, len(shop.machines) + 1))]
    rows = [[job, *(f"{machine} ({time})" for machine, time in route)] for job, route in shop.routes.items()]
    return [_shuffled(rng, _with_dues(rng, shop, [header, *rows]))]


def step_lists(rng, shop):
    rows = [[job, *(", ".join(map(str, half)) for half in zip(*route))] for job, route in shop.routes.items()]
    return [_with_dues(rng, shop, [[*_header(rng, "job"), "Machine sequence", "Processing times"], *rows])]


def machine_choice(rng, shop):
    rows = [
        [job, step, *(time if own == machine else None for own in shop.machines)]
        for job, step, machine, time in _steps(shop)
    ]
    return [_shuffled(rng, _with_dues(rng, shop, [[*_header(rng, "job", "step"), *shop.machines], *rows]))]


def jobs_as_columns(rng, shop):
    return [[list(column) for column in zip(*routes(rng, shop)[0])]]


LAYOUTS = [
    operations,
    names_on_first_rows,
    routes,
    orders_and_operations,
    orders_and_routings,
    time_columns,
    two_matrices,
    alternating,
    column_pairs,
    row_pairs,
    step_cells,
    step_lists,
    machine_choice,
    jobs_as_columns,
]


def book_of(rng, tables):
    """The tables on sheets of their own or one below the other, with titles, margins and unrelated sheets."""
    rng.shuffle(tables)
    if rng.random() < 0.3:
        tables = [[row for table in tables for row in (*table, [], [])]]
    sheets = {}
    for name, table in zip(rng.sample(["Sheet1", "Data", "Export 7", "Hoja2", "Tab"], len(tables)), tables):
        titles = [*rng.sample(TITLES, rng.randint(1, 2)), []] if rng.random() < 0.5 else []
        margin = [None] * rng.randint(0, 2)
        sheets[name] = [*titles, *([*margin, *row] for row in table)]
    sheets |= {name: UNRELATED[name] for name in rng.sample(list(UNRELATED), rng.randint(0, 3))}
    return dict(rng.sample(list(sheets.items()), len(sheets)))
