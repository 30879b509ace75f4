"""Materials: plants beside the same plants netted by hand, and netting at scale."""

import gc
import random
import shutil
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import geometric_mean

from benchmarks.factory import Rows, problem_in
from benchmarks.harness import apart, run, table
from xlsched.materials.netting import net
from xlsched.materials.plant import Item, Line, Order, Plant
from xlsched.schema.table import MOST_OPERATIONS

LEVELS, COMPONENTS, LEAST_LOT = 5, 3, 100


def assemblers(data: Path) -> None:
    def rows() -> Rows:
        ratios = []
        for by_hand in sorted((data / "assembler").glob("*-by-hand.xlsx")):
            name = by_hand.stem.removesuffix("-by-hand")
            problems = problem_in(by_hand.with_stem(name)), problem_in(by_hand)
            ours, theirs = map(run, problems)
            ratios.append(ours.value / theirs.value)
            yield [
                name,
                problems[0].size,
                theirs.value,
                ours.value,
                float(ours.solution.bound or 0),
                ratios[-1],
            ]
        yield ["geometric mean", "", "", "", "", geometric_mean(ratios)]

    headers = ["Plant", "Steps and demands", "Netted by hand", "From the demand", "Bound", "Ratio"]
    table("Assemblers, 10 s", headers, rows())


def random_plant(demands: int, items: int) -> Plant:
    """Each level has as many items. The lowest are bought, and all but the highest come in lots."""
    rng = random.Random(0)
    levels = [[f"L{level}-{number}" for number in range(items // LEVELS)] for level in range(LEVELS)]
    listed = {
        name: Item(
            name,
            is_listed=True,
            on_hand=rng.randrange(20),
            lead_time=rng.randint(8, 200) if own is levels[-1] else None,
            least_lot=0 if own is levels[0] else LEAST_LOT,
            steps=int(own is not levels[-1]),
        )
        for own in levels
        for name in own
    }
    bills = {
        parent: [Line(name, rng.randint(1, 2)) for name in rng.sample(below, COMPONENTS)]
        for above, below in pairwise(levels)
        for parent in above
    }
    orders = [
        Order(f"D{number}", rng.choice(levels[0]), rng.randint(1, 20), rng.randrange(2_000), is_demand=True)
        for number in range(demands)
    ]
    return Plant(listed, bills, (), orders)


def write_book(plant: Plant, folder: Path) -> Path:
    items = plant.items.values()
    tables = {
        "Demand": [
            "Order,Item,Quantity,Due",
            *(f"{each.job},{each.item},{each.quantity},{each.due}" for each in plant.orders),
        ],
        "Routings": [
            "Product,Machine,Time per unit",
            *(f"{each.name},M{number % 200},0.01" for number, each in enumerate(items) if each.steps),
        ],
        "Materials": [
            "Product,Component,Quantity",
            *(f"{parent},{line.item},{line.amount}" for parent, bill in plant.bills.items() for line in bill),
        ],
        "Items": [
            "Item,On hand,Lead time,Least lot",
            *(f"{each.name},{each.on_hand},{each.lead_time or ''},{each.least_lot}" for each in items),
        ],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
    return Path(shutil.make_archive(str(folder.with_name("plant")), "zip", folder))


def _netted(demands: int, items: int) -> list[object]:
    # As the command does.
    gc.set_threshold(200_000, 50, 100)
    plant = random_plant(demands, items)
    began = time.perf_counter()
    netting = net(plant, MOST_OPERATIONS)
    return [len(netting.new_orders), len(netting.purchases), time.perf_counter() - began]


def _read(path: Path) -> float:
    gc.set_threshold(200_000, 50, 100)
    began = time.perf_counter()
    problem_in(path)
    return time.perf_counter() - began


def netting(data: Path) -> None:
    def rows(folder: Path) -> Rows:
        folder.mkdir()
        for demands, items in ((2_000, 5_000), (20_000, 50_000)):
            figures, memory = apart(_netted, demands, items)
            yield [
                demands,
                items,
                *figures,
                memory,
                *apart(_read, write_book(random_plant(demands, items), folder)),
            ]

    headers = ["Demands", "Items", "New orders", "Purchases", "Netting, s", "MB", "With reading, s", "MB"]
    with tempfile.TemporaryDirectory() as folder:
        table("Netting over five levels", headers, rows(Path(folder) / "tables"))
