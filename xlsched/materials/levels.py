"""Puts the items in order, from the top of the bills down."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from xlsched.materials.plant import Line, Plant


class LoopError(Exception):
    """Each of the `items` needs the next, and the last is the first again. `line` closes the loop."""

    def __init__(self, items: Sequence[str], line: Line) -> None:
        super().__init__(items)
        self.items = items
        self.line = line


def levels_of(plant: Plant) -> dict[str, int]:
    """By item: a number that is lower than those of all its components."""
    lines = {(parent, line.item): line for parent, bill in plant.bills.items() for line in bill}
    for order in plant.orders:
        if order.item is not None and order.is_supply:
            lines |= {(order.item, line.item): line for line in order.bill or ()}
    sorter = TopologicalSorter[str](dict.fromkeys(plant.items, ()))
    for parent, component in lines:
        sorter.add(component, parent)
    try:
        return {item: level for level, item in enumerate(sorter.static_order())}
    except CycleError as error:
        loop = error.args[1]
        raise LoopError(loop, lines[loop[-2], loop[-1]]) from None
