"""From the tables, and from how far the work has come, to what netting starts from."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from xlsched.materials.carrying import carried
from xlsched.materials.lots import coarse
from xlsched.materials.plant import Line, Order, Plant, Receipt
from xlsched.model.materials import FormerOrder, FormerReceipt, Past
from xlsched.model.messages import IN_COLUMNS, listing
from xlsched.model.numbers import Exact, ratio, show
from xlsched.reader.build.materials.demand import DELIVERED
from xlsched.reader.build.materials.items import Catalogue, as_shares
from xlsched.reader.build.materials.tables import Tables
from xlsched.schema.replanning import QUOTE


@dataclass
class Reading:
    """`are_demands` is by row of the jobs. `kept` are the new orders of earlier runs that are work orders now."""

    tables: Tables
    are_demands: Sequence[bool]
    kept: Sequence[FormerOrder]
    past: Past
    rows: dict[str, int] = field(default_factory=dict)
    """By job: its first."""
    in_book: dict[str, Exact] = field(default_factory=dict)
    """By item: its On hand, before it is carried forward."""
    arrived: dict[str, list[FormerReceipt]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.catalogue = Catalogue(self.tables)
        bills, own_bills = self._bills()
        orders = list(self._orders(bills, own_bills))
        receipts = self._carried(list(self._receipts()))
        self.plant = Plant(self.catalogue.items, bills, receipts, orders)
        self._refuse_unknown_steps()

    def _bills(self) -> tuple[dict[str, list[Line]], dict[str, list[Line]]]:
        """By product, and by job."""
        table, catalogue = self.tables.bills, self.catalogue
        as_shares(table, "Scrap")
        by_product, by_job = defaultdict[str, list[Line]](list), defaultdict[str, list[Line]](list)
        columns = [
            table.optional(name) for name in ("Product", "Job", "Step", "Scrap", "Base quantity", "Issued")
        ]
        owner: list[Line] | None = None
        is_of_job = False
        rows = zip(table.required("Component", ""), table.required("Quantity"), *columns)
        for row, (component, amount, product, job, step, scrap, base, issued) in enumerate(rows):
            if job or product:
                is_of_job = bool(job)
                owner = by_job[catalogue.key(job)] if job else by_product[catalogue.add(product)]
            if owner is None:
                table.refuse_blank("Product" if "Product" in table.cells else "Job", row)
                continue
            amount *= 1 + (scrap or 0)
            amount = max(0, amount - (issued or 0)) if is_of_job else ratio(amount, base or 1)
            owner.append(Line(catalogue.add(component), amount, step, row))
        return dict(by_product), dict(by_job)

    def _orders(self, bills: dict[str, list[Line]], own_bills: dict[str, list[Line]]) -> Iterator[Order]:
        table, catalogue = self.tables.jobs, self.catalogue
        rows_of = defaultdict[str, list[int]](list)
        for row, job in enumerate(table.optional("Job", "")):
            rows_of[job].append(row)
        self.rows = {job: rows[0] for job, rows in rows_of.items()}

        def filled(name: str, rows: Sequence[int]) -> list:  # type: ignore[type-arg]
            return [value for row in rows if (value := table.value(name, row)) is not None]

        for job, rows in rows_of.items():
            product = next(iter(filled("Product", rows)), job if catalogue.key(job) in bills else None)
            dues = filled("Due", rows)
            order = Order(
                job,
                product and catalogue.add(product),
                coarse(next(iter(filled("Quantity", rows)), 1)),
                due=min((due for due in dues if due != QUOTE), default=math.inf),
                weight=max(filled("Weight", rows), default=1),
                is_supply=QUOTE not in dues,
            )
            if self.are_demands[rows[0]]:
                yield self._demand(order, rows[0])
            else:
                after = [name for text in filled("After", rows) for name in _jobs_in(text)]
                yield self._work_order(order._replace(bill=own_bills.get(catalogue.key(job)), after=after))
        for former in self.kept:
            yield self._work_order(Order(former.job, catalogue.add(former.item), former.started))

    def _demand(self, order: Order, row: int) -> Order:
        table = self.tables.jobs
        for name in ("Product", "Quantity"):
            if name not in table.heads:
                remedy = f"Add one, or say which of yours it is {IN_COLUMNS}."
                table.error("Job", 0, f"The demand has no column {name}.", remedy)
            elif table.value(name, row) is None and (name, row) not in table.refused:
                table.refuse_blank(name, row)
        return order._replace(
            is_demand=True, quantity=max(0, order.quantity - (table.value(DELIVERED, row) or 0))
        )

    def _work_order(self, order: Order) -> Order:
        """One that reworks its own product is no new supply of it."""
        past = self.past
        is_rework = any(line.item == order.item for line in order.bill or ())
        return order._replace(
            begun_until=past.begun_until.get(order.job),
            stopped_from=past.stopped_from.get(order.job, math.inf),
            is_supply=order.is_supply and not is_rework and order.job not in past.ended_jobs,
        )

    def _receipts(self) -> Iterator[Receipt]:
        table = self.tables.receipts
        rows = zip(table.required("Item", ""), table.required("Quantity"), table.optional("Received", 0))
        for row, (name, ordered, received) in enumerate(rows):
            if ordered <= received:
                continue
            if table.value("Date", row) is None:
                table.refuse_blank("Date", row)
            yield Receipt(
                self.catalogue.add(name), coarse(ordered - received), table.value("Date", row) or 0, row
            )

    def _carried(self, receipts: Sequence[Receipt]) -> list[Receipt]:
        """Brings the stock up to date. Returns the receipts that are still to come."""
        items, references = self.catalogue.items, self.tables.receipts.optional("Reference", "")
        for key, item in items.items():
            self.in_book[key] = max(0, item.on_hand)
            if item.on_hand < 0:
                items[key] = item._replace(on_hand=0)
                self.tables.items[0].sheet.say(
                    "warning", f"The stock of {item.name} is below 0, and counts as 0.", "Count it."
                )
        by_item = defaultdict[str, list[Receipt]](list)
        for receipt in receipts:
            by_item[receipt.item].append(receipt)
        arrived = set[Receipt]()
        for name, former in self.past.stock.items():
            key = self.catalogue.add(name)
            listed = [
                FormerReceipt(references[each.row], each.amount, each.time <= 0, False)
                for each in by_item[key]
            ]
            now = carried(self.in_book.setdefault(key, 0), listed, former)
            items[key] = items[key]._replace(
                on_hand=now.on_hand, is_listed=items[key].is_listed or bool(now.on_hand)
            )
            if now.slipped is not None:
                text = f"This receipt of {name} has yet to come, but work that counts as begun has needed it."
                remedy = (
                    "If that work has not begun, clear Progress. If the parts have come, delete this row."
                )
                self.tables.receipts.error("Date", by_item[key][now.slipped].row, text, remedy)
            self.arrived[key] = [listed[place] for place in now.arrived]
            arrived.update(by_item[key][place] for place in now.arrived)
        return [receipt for receipt in receipts if receipt not in arrived]

    def _refuse_unknown_steps(self) -> None:
        routings, catalogue = self.tables.routings, self.catalogue
        numbers = defaultdict[str, dict[Exact, None]](dict)
        for name, step in zip(routings.optional("Product", ""), routings.optional("Step")):
            own = numbers[catalogue.key(name)]
            own[len(own) + 1 if step is None else step] = None
        for key, bill in self.plant.bills.items():
            for line in bill if key in numbers else ():
                # Exports write 0 for no step in particular.
                if line.step and line.step not in numbers[key]:
                    text = f"Step is {show(line.step)}, but the routing of {catalogue.items[key].name} has no such step."
                    remedy = f"Choose {listing(map(show, numbers[key]), 'or')}, or leave it blank."
                    self.tables.bills.error("Step", line.row, text, remedy)


def _jobs_in(after: str) -> list[str]:
    """With and without what may be a step."""
    names = [after, *(name.strip() for name in re.split(r"[,;،，\n]", after))]
    return [*names, *(name.rpartition("/")[0].strip() for name in names if "/" in name)]
