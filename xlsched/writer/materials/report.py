"""Materials in the JSON."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from xlsched.model.job_shop import JobShop
from xlsched.model.numbers import plain
from xlsched.model.outcome import Outcome


def materials_entry(outcome: Outcome, iso: Callable[[datetime], str]) -> dict[str, Any]:
    sheet, materials, supply, buying = outcome.sheet, outcome.sheet.materials, outcome.supply, outcome.buying
    if materials is None:
        return {}
    entry: dict[str, Any] = {"new_orders": [], "purchases": []}
    entry["shortages"] = [
        {"item": item, "quantity": plain(quantity)} for item, quantity in materials.shortages
    ]
    shop = sheet.problem
    if not (supply and buying and isinstance(shop, JobShop)):
        return entry
    for own in (
        each for each in shop.operations if each.is_new and each.gives and each.job not in materials.begun
    ):
        entry["new_orders"].append(
            {
                "job": own.job,
                "item": shop.items[own.gives[0].item].name,
                "quantity": plain(materials.started[own.job]),
                "for": supply.customers[own.job],
            }
        )
    for each in buying.purchases:
        purchase = {
            "item": shop.items[each.item].name,
            "quantity": plain(each.amount),
            "arrives": plain(each.arrives, shop.scale),
            "order_by": None if each.order_by is None else plain(each.order_by, shop.scale),
        }
        if sheet.clock:
            purchase["arrives_at"] = iso(sheet.date_of(each.arrives))
            purchase["order_by_at"] = (
                None if each.order_by is None else iso(sheet.date_of(each.order_by, ending=True))
            )
        entry["purchases"].append(purchase)
    return entry
