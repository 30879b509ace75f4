"""Nets a sheet. Its jobs get a row for each new order, and lose those that cannot be served."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.materials.levels import LoopError
from xlsched.materials.naming import names_for
from xlsched.materials.netting import Netting, TooLargeError, gives_of, net
from xlsched.materials.plant import Plant
from xlsched.model.job_shop import Flow
from xlsched.model.materials import FormerOrder, Materials, Particulars, Past, Shortage
from xlsched.model.numbers import Exact
from xlsched.reader.build.frame import Frame, stacked
from xlsched.reader.build.materials import telling
from xlsched.reader.build.materials.demand import FOR_NETTING, IS_DEMAND
from xlsched.reader.build.materials.plant import Reading
from xlsched.reader.build.materials.tables import tables_of
from xlsched.reader.build.parser import Timing
from xlsched.reader.tables.table import Column
from xlsched.reader.values.text import key_of
from xlsched.schema.table import MOST_OPERATIONS, Expected, Netted, Stocked, Table


class Row(NamedTuple):
    """Of a new order. A message about it names the row of the order that it is `for_row`."""

    job: str
    product: str
    started: Exact
    for_row: int


def netted(
    table: Table,
    jobs: Frame,
    sides: Mapping[str, Frame],
    timing: Timing,
    past: Past,
    with_details: Callable[[Frame], Frame],
) -> Frame:
    """The table gets what its steps take and give. `with_details` adds what other tables say of a product."""
    sheet, tables = table.sheet, tables_of(table.sheet, jobs, sides, timing)
    stock_frames = (frame for name, frame in sides.items() if name.startswith("Items"))
    for own, frame in zip(tables.items, stock_frames):
        if column := frame.filled("Lead time"):
            telling.ask_about_lead_times(own, column, (timing.unit or "hours") if timing.clock else None)
    in_book = set(tables.jobs.optional("Job"))
    former = [each for each in past.new_orders if each.job not in in_book]
    kept = [each for each in former if not past.is_known or each.job in past.begun_until]
    reading = Reading(tables, list(map(bool, jobs.values_of(IS_DEMAND))), kept, past)
    is_netted = past.is_known and not (sheet.has_errors or tables.jobs.refused)
    netting = _netting(reading) if is_netted else Netting()
    waiting = [each for each in former if each.job not in past.begun_until]
    names = _names(reading, netting, waiting, {*in_book, *past.names})
    rows = list(_new_rows(reading, netting, names))
    left_out = netting.left_out
    stay = [row for row, job in enumerate(tables.jobs.optional("Job")) if job not in left_out]
    demands = [row for row in stay if reading.are_demands[row]]
    keys = _tracked(reading, netting) if is_netted else []
    table.netted = _flows(reading, netting, names, keys)._replace(
        new_jobs={row.job for row in rows}, demands=len(demands)
    )
    sheet.materials = Materials(
        past.is_known,
        [_particulars(reading, key) for key in keys],
        started={row.job: row.started for row in rows},
        begun={each.job for each in kept},
        shortages=[
            Shortage(reading.plant.items[key].name, amount) for key, amount in netting.missing.items()
        ],
        left_out=list(left_out),
        messages=list(telling.findings(reading, netting)) if is_netted else [],
    )
    jobs = replace(jobs, columns={name: own for name, own in jobs.columns.items() if name not in FOR_NETTING})
    work = jobs.at_rows([row for row in stay if not reading.are_demands[row]])
    whole = stacked(
        stacked(work, with_details(_frame_of(rows, jobs))) if rows else work, jobs.at_rows(demands)
    )
    return replace(whole, messages=jobs.messages, passed=jobs.passed)


def _netting(reading: Reading) -> Netting:
    """Empty if there is an error."""
    plant, reserved = reading.plant, reading.catalogue.reserved
    items = {
        key: item._replace(on_hand=max(0, item.on_hand - reserved[key])) if reserved.get(key) else item
        for key, item in plant.items.items()
    }
    is_said = any("Reserved" in table.said for table in reading.tables.items)
    if is_said:
        reading.plant = plant = plant._replace(items=items)
    most = MOST_OPERATIONS - sum(plant.items[each.item].steps or 1 for each in plant.orders if each.item)
    try:
        netting = net(plant, most)
        if items != plant.items and _would_differ(plant, plant._replace(items=items), netting, most):
            telling.ask_about_reserved(reading)
    except LoopError as loop:
        telling.refuse_loop(reading, loop)
    except TooLargeError as too_large:
        telling.refuse_size(reading, too_large)
    else:
        telling.ask_about_near_misses(reading, netting)
        return netting
    return Netting()


def _would_differ(plant: Plant, other: Plant, netting: Netting, most: int) -> bool:
    """With the other's stock, in what is made, bought or waited for."""
    taken = defaultdict[str, Exact](int)
    for take in netting.takes:
        taken[take.item] += take.amount
    lessened = (key for key in taken if other.items[key].on_hand < plant.items[key].on_hand)
    return any(taken[key] > other.items[key].on_hand for key in lessened) or net(other, most) != netting


def _names(reading: Reading, netting: Netting, waiting: Sequence[FormerOrder], taken: set[str]) -> list[str]:
    by_item = defaultdict[str, list[FormerOrder]](list)
    for order in waiting:
        by_item[reading.catalogue.key(order.item)].append(order)
    return names_for(netting.new_orders, reading.plant.items, by_item, taken)


def _new_rows(reading: Reading, netting: Netting, names: Sequence[str]) -> Iterator[Row]:
    catalogue = reading.catalogue
    for former in reading.kept:
        # An item may have lost its routing since.
        if former.job not in netting.left_out and (
            product := catalogue.routed_as.get(catalogue.key(former.item))
        ):
            yield Row(former.job, product, former.started, 0)
    for name, order in zip(names, netting.new_orders):
        yield Row(name, catalogue.routed_as[order.item], order.started, reading.rows.get(order.root or "", 0))


def _frame_of(rows: Sequence[Row], jobs: Frame) -> Frame:
    def column(name: str, values: Sequence[object]) -> Column:
        like = jobs.columns.get(name) or replace(jobs.columns["Job"], header=name)
        return replace(like.at_rows([row.for_row for row in rows]), values=values)

    columns = {
        "Job": column("Job", [row.job for row in rows]),
        "Product": column("Product", [row.product for row in rows]),
        "Quantity": column("Quantity", [float(row.started) for row in rows]),
    }
    families, products = jobs.columns.get("Family"), jobs.columns.get("Product")
    if families and products:
        # An item's new orders have the family of its work orders, or its own name if change-overs go by that.
        known = dict(zip(map(key_of, products.values), families.values))
        is_own = families.head == products.head
        values = [row.product if is_own else known.get(key_of(row.product), "") for row in rows]
        columns["Family"] = column("Family", values)
    return Frame(jobs.table, columns, [], len(rows))


def _tracked(reading: Reading, netting: Netting) -> list[str]:
    """The items whose stock moves, or has moved; in the order of the book."""
    plant = reading.plant
    moved = {
        each.item
        for own in (netting.takes, netting.new_orders, netting.purchases, plant.receipts)
        for each in own
    }
    moved |= {order.item for order in plant.orders if order.item and plant.items[order.item].is_listed}
    moved |= {reading.catalogue.key(each.item) for each in reading.kept}
    return [
        key
        for key, item in plant.items.items()
        if key in moved
        or item.safety_stock
        or item.on_hand != reading.in_book.get(key, 0)
        or reading.arrived.get(key)
    ]


def _particulars(reading: Reading, key: str) -> Particulars:
    item = reading.plant.items[key]
    return Particulars(
        reading.in_book.get(key, 0),
        reading.catalogue.items[key].on_hand,
        item.safety_stock,
        item.lead_time,
        reading.arrived.get(key, ()),
    )


def _flows(reading: Reading, netting: Netting, names: Sequence[str], keys: Sequence[str]) -> Netted:
    plant, numbers = reading.plant, {key: number for number, key in enumerate(keys)}
    items = [
        Stocked(item.name, item.on_hand, item.lead_time, [], [])
        for item in map(plant.items.__getitem__, keys)
    ]
    references = reading.tables.receipts.optional("Reference", "")
    for each in plant.receipts if keys else ():
        expected = Expected(each.row, each.amount, references[each.row], is_overdue=each.time < 0)
        items[numbers[each.item]].receipts.append(expected)
    for purchase in netting.purchases:
        items[numbers[purchase.item]].purchases.append(purchase.amount)
    takes = defaultdict[str, list[tuple[Exact | None, Flow]]](list)
    for owner, step, key, amount in netting.takes:
        takes[names[owner] if isinstance(owner, int) else str(owner)].append(
            (step, Flow(numbers[key], amount))
        )
    gives = {name: Flow(numbers[order.item], order.good) for name, order in zip(names, netting.new_orders)}
    for order in plant.orders:
        if order.item in numbers and (amount := gives_of(order, plant.items[order.item])):
            gives[order.job] = Flow(numbers[order.item], amount)
    return Netted(items, takes, gives, reading.tables.receipts)
