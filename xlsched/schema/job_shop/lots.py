"""Transfer quantities: a step passes its pieces on in lots, so that the next one overlaps it."""

from itertools import pairwise

from xlsched.model.numbers import ratio
from xlsched.schema.job_shop.modes import Way
from xlsched.schema.job_shop.operations import Operations


def add_lots(operations: Operations, ways: list[list[Way]]) -> set[tuple[int, int]]:
    """Give the ways the times of their lots. Returns the pairs of operations that overlap."""
    lots, overlapping = operations.of_step("Transfer quantity"), set[tuple[int, int]]()
    if not any(lots):
        return overlapping
    quantities, unused = operations.of_job("Quantity"), dict[str, int]()
    for before, after in (pair for route in operations.routes.values() for pair in pairwise(route)):
        lot, quantity = lots[before], quantities[before]
        if lot and quantity is None:
            unused.setdefault("the job has no Quantity", before)
        elif not lot or lot >= quantity:
            continue
        elif any(way.capacity is not None for way in (*ways[before], *ways[after])):
            unused.setdefault("an oven takes and gives its pieces all at once", before)
        else:
            share = ratio(lot, quantity)
            ways[before] = [way._replace(first_lot=way.run - way.lot(1 - share)) for way in ways[before]]
            ways[after] = [way._replace(last_lot=way.lot(share)) for way in ways[after]]
            overlapping.add((before, after))
    for reason, index in unused.items():
        text = f"Transfer quantity is not used for {operations.label(index)}, or for steps like it: {reason}."
        operations.say("warning", "Transfer quantity", index, text, "To end this warning, clear it.")
    return overlapping
