"""A planner's week on shops of 60 orders: how many steps change, and what that costs against planning afresh."""

import random
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import openpyxl

import xlsched
from benchmarks.harness import above, table
from benchmarks.plants import START, write_plant

Rows = Iterator[list[object]]
Entry = dict[str, Any]

ORDERS, A_DAY = 60, timedelta(days=1)
TOLERANCES, FEW = ("5 %", "25 %", "300 %", "1000 %"), 0.05
"""The curve of changes against cost ends where so few steps change."""


def write_plain_shop(path: Path, last_due: int) -> Path:
    """Ten machines that run round the clock, with nine days of work. The last order is due after so many hours."""
    rng, book = random.Random(1), openpyxl.Workbook()
    orders = book.active
    orders.title = "Orders"
    for row in (["Start", START], ["Time unit", "minutes"], [], ["Job", "Machine", "Time", "Due", "Weight"]):
        orders.append(row)
    for number in range(ORDERS):
        due, weight = START + timedelta(hours=rng.randint(last_due // 5, last_due)), rng.choice([1, 1, 2, 4])
        for machine in rng.sample(range(1, 11), 6):
            orders.append([f"Order {number}", f"Press {machine}", 10 * rng.randint(6, 66), due, weight])
    book.create_sheet("Downtime").append(["Machine", "From", "To"])
    book.save(path)
    return path


SHOPS: dict[str, Callable[[Path], Path]] = {
    "plain, overloaded": lambda path: write_plain_shop(path, 120),
    "plain, just full": lambda path: write_plain_shop(path, 230),
    "every feature": lambda path: write_plant(path, ORDERS, 1, 1),
}


class Desk:
    """A book that is edited and solved as a planner would."""

    def __init__(self, folder: Path, write: Callable[[Path], Path]) -> None:
        self.path = write(folder / "book.xlsx")
        self.book = openpyxl.load_workbook(self.path)
        self.orders = self.book["Orders"]
        self._top = next(row[0].row for row in self.orders.iter_rows() if row[0].value == "Job")

    def column(self, header: str, page: str = "Orders") -> int:
        sheet, top = self.book[page], self._top if page == "Orders" else 1
        headers = [cell.value for cell in sheet[top]]
        if header not in headers:
            sheet.cell(top, len(headers) + 1, header)
        return [*headers, header].index(header) + 1

    def rows_of(self, job: str) -> list[int]:
        return [row[0].row for row in self.orders.iter_rows() if row[0].value == job]

    def add_order(self, name: str, like: str, now: datetime, days: int, weight: int) -> None:
        for number in self.rows_of(like):
            row = {cell.column: cell.value for cell in self.orders[number]} | {1: name}
            for header, value in (("Due", now + days * A_DAY), ("Weight", weight), ("Release", now)):
                if row.get(self.column(header)) is not None:
                    row[self.column(header)] = value
            self.orders.append(
                {column: value for column, value in row.items() if column != self.column("Remaining")}
            )

    def solve(self, output: str = "book.result.xlsx", **settings: object) -> Entry:
        self.book.save(self.path)
        (result,) = xlsched.solve_workbook(self.path, self.path.with_name(output), **settings)
        assert result.status in ("optimal", "feasible"), result.messages
        return result.to_dict()


def _desks() -> Iterator[tuple[str, Desk]]:
    for name, write in SHOPS.items():
        with tempfile.TemporaryDirectory() as folder:
            yield name, Desk(Path(folder), write)


def _rush_order(desk: Desk) -> None:
    desk.add_order("Rush", "Order 9", START, days=3, weight=8)


def _breakdown(desk: Desk) -> None:
    desk.book["Downtime"].append(["Press 2", START + 2 * A_DAY, START + 3 * A_DAY])


def events(data: Path) -> None:
    def rows() -> Rows:
        for name, desk in _desks():
            before = desk.solve("monday.xlsx")
            previous, steps = str(desk.path.with_name("monday.xlsx")), len(before["schedule"])
            for event, happen in (
                ("nothing", lambda _: None),
                ("a rush order", _rush_order),
                ("a machine down for a day", _breakdown),
            ):
                happen(desk)
                afresh = before if event == "nothing" else desk.solve()
                for tolerance in TOLERANCES[:1] if event == "nothing" else TOLERANCES:
                    again = desk.solve(previous_plan=previous, tolerance=tolerance)
                    yield [
                        name,
                        event,
                        tolerance,
                        100 * again["changed"] / steps,
                        above(again["objective"], afresh["objective"]),
                    ]
                    if again["changed"] <= FEW * steps:
                        break
                desk = Desk(desk.path.parent, SHOPS[name])

    headers = ["Shop", "Event", "Tolerance", "% of steps changed", "% above planning afresh"]
    table("Planning again, 10 s", headers, rows())


def _steps(entry: Entry, ended_by: datetime = datetime.max) -> set[tuple[str, int]]:
    open_steps = {
        (row["job"], row["step"]) for row in entry["schedule"] if row["end_at"] > ended_by.isoformat()
    }
    return {(row["job"], row["step"]) for row in entry["schedule"]} - open_steps


def _week(desk: Desk) -> Rows:
    """Each day two orders come, and the step that was to end last is still running."""
    settings = {"previous_plan": "last", "progress": "as planned"}
    plan, done, overrun = desk.solve(**settings), Counter[tuple[str, int]](), None
    for day in range(1, 5):
        now, cells = START + day * A_DAY + timedelta(hours=4), 2 + bool(overrun)
        if overrun:
            overrun.value = None
        ended = [
            row
            for row in plan["schedule"]
            if (row["job"], row["step"]) in _steps(plan, now) and "batch" not in row
        ]
        late = max(ended, key=lambda row: row["end_at"])
        overrun = desk.orders.cell(desk.rows_of(late["job"])[late["step"] - 1], desk.column("Remaining"), 90)
        for number in range(2):
            desk.add_order(f"New {day}.{number}", f"Order {10 + 2 * day + number}", now, days=9, weight=1)
        before, plan = plan, desk.solve(start=now, **settings)
        finished = _steps(before) - _steps(plan)
        done.update(finished)
        lost, twice = finished - _steps(before, now), _steps(plan) & set(done)
        yield [
            day + 1,
            cells,
            len(finished),
            100 * plan["changed"] / len(_steps(before) & _steps(plan)),
            len(lost),
            len(twice),
        ]


def week(data: Path) -> None:
    headers = ["Shop", "Day", "Cells", "Steps done", "% of steps changed", "Lost", "Done twice"]
    table("Five daily runs, 10 s", headers, ([name, *row] for name, desk in _desks() for row in _week(desk)))


def large_plant_again(data: Path) -> None:
    def rows(folder: Path) -> Rows:
        desk = Desk(folder, lambda path: write_plant(path, 5_000, 20, 1))
        before = desk.solve("monday.xlsx")
        _breakdown(desk)
        for limit in (2, 10):
            again = desk.solve(previous_plan=str(folder / "monday.xlsx"), time_limit=limit)
            yield [limit, again["seconds"], again["changed"], above(again["objective"], before["objective"])]

    headers = ["Limit, s", "Solving, s", "Steps changed", "% above the plan before"]
    with tempfile.TemporaryDirectory() as folder:
        table("5,000 orders and a machine down for a day", headers, rows(Path(folder)))


def what_if(data: Path) -> None:
    def rows() -> Rows:
        for name, desk in _desks():
            downtime, column = desk.book["Downtime"], desk.column("What if", "Downtime")
            for scenario, day in (("Nothing", 300), ("Down for a day", 2)):
                downtime.append(
                    {1: "Press 2", 2: START + day * A_DAY, 3: START + (day + 1) * A_DAY, column: scenario}
                )
            entry = desk.solve()
            yield [
                name,
                round(entry["objective"]),
                *(round(each["objective"] - entry["objective"]) for each in entry["scenarios"]),
            ]

    table("Scenarios, 10 s each", ["Shop", "Base", "Down long after the plan", "Down for a day"], rows())
