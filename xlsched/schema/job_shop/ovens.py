"""What each step on an oven takes of its room, and in how many pieces."""

from collections.abc import Sequence
from typing import Any

from xlsched.model.messages import listing
from xlsched.model.numbers import Exact, common_scale, show, tick
from xlsched.schema import words
from xlsched.schema.job_shop.durations import PIECE_TIMES
from xlsched.schema.job_shop.modes import Way
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.job_shop.staffing import Staffing
from xlsched.schema.table import LARGEST_TICK, MOST_OPERATIONS, TOO_FINE


def sizes_of(operations: Operations) -> list[Exact | None]:
    """By operation. A job's one Size serves all its steps."""
    own = operations.of_step("Size")
    for route in operations.routes.values() if any(own) else ():
        if len(distinct := {own[index] for index in route} - {None}) == 1:
            for index in route:
                own[index] = min(distinct)
    return own


class Loading:
    """Leaves each step only the ovens that it fits. With `always_splits`, even a job that fits may be split."""

    def __init__(
        self, operations: Operations, staffing: Staffing, ways: list[list[Way]], *, always_splits: bool
    ) -> None:
        self._operations, self._staffing, self._ways = operations, staffing, ways
        self._always_splits = always_splits
        self._sizes: list[Exact] = [0] * len(ways)
        self._pieces = [1] * len(ways)
        loaded = [index for index, own in enumerate(ways) if any(way.capacity for way in own)]
        sizes, quantities = sizes_of(operations), operations.of_job("Quantity")
        for index in loaded:
            self._load(index, sizes[index], quantities[index])
        capacities = [member.capacity for member in staffing.machines if member.capacity]
        self.scale = common_scale(self._sizes, capacities)
        if unsized := [index for index in loaded if sizes[index] is None]:
            text = f"There is no Size for {operations.label(unsized[0])}. A step on an oven that has none fills it."
            operations.say(
                "warning", "Size", unsized[0], text, "Give it a Size, so that it can share a load."
            )
        self._refuse_too_much(loaded, capacities)
        self._refuse_two_units(loaded)

    @property
    def fields(self) -> dict[str, Sequence[Any]]:
        return {"size": [tick(size, self.scale) for size in self._sizes], "pieces": self._pieces}

    def _load(self, index: int, size: Exact | None, quantity: Exact | None) -> None:
        ways = self._ways[index]
        capacities = [way.capacity for way in ways if way.capacity]
        if size is None:
            self._sizes[index] = min(capacities)
            return
        whole = size * (1 if quantity is None else quantity)
        for_whole = [way for way in ways if way.capacity is None or way.capacity >= whole]
        for_piece = [way for way in ways if way.capacity and way.capacity >= size]
        is_divisible = quantity is not None and quantity > 1 and quantity.denominator == 1
        if is_divisible and for_piece and (self._always_splits or not for_whole):
            self._ways[index], self._sizes[index], self._pieces[index] = for_piece, size, int(quantity or 1)
            self._doubt_split(index)
        elif for_whole:
            self._ways[index], self._sizes[index] = for_whole, whole
        else:
            self._refuse(index, size if is_divisible else whole, max(capacities))

    def _refuse(self, index: int, size: Exact, capacity: Exact) -> None:
        ovens = listing(
            (self._staffing.members[each].name for way in self._ways[index] for each in way.machines), "or"
        )
        job = self._operations.all[index].job
        text = f"Job {job} fits no oven: it takes {show(size)}, but {ovens} holds at most {show(capacity)}."
        remedy = "Give it a whole Quantity, and the Size of one piece; or correct the capacity."
        self._operations.say("error", "Size", index, text, remedy)

    def _doubt_split(self, index: int) -> None:
        if any(way.for_pieces for way in self._ways[index]):
            label = self._operations.label(index)
            text = f"Each of the loads of {label} takes the time of all its pieces."
            table = self._operations.place("Machine", index)[0]
            column = next((name for name in PIECE_TIMES if name in table.heads), "Machine")
            self._operations.confirm(column, index, text, "Give a step on an oven the Time of one load.")

    def _refuse_too_much(self, loaded: Sequence[int], capacities: Sequence[Exact]) -> None:
        def loads(index: int) -> int:
            size = self._sizes[index]
            room = min(way.capacity or size for way in self._ways[index])
            return -(-self._pieces[index] // max(1, room // size)) if size else 1

        if sum(map(loads, loaded)) > MOST_OPERATIONS:
            text = f"The pieces need more than {MOST_OPERATIONS:,} rows of loads, which is the limit."
            self._operations.say("error", "Quantity", max(loaded, key=loads), text, "Plan them in parts.")
        elif loaded and max(capacities) * self.scale >= LARGEST_TICK:
            self._operations.say("error", "Size", loaded[0], *TOO_FINE)

    def _refuse_two_units(self, loaded: Sequence[int]) -> None:
        if not loaded:
            return
        ours = self._operations.place("Size", loaded[0])[0].labels.get("Size")
        for side in self._operations.table.resource_tables:
            column = "Oven capacity" if "Oven capacity" in side.columns else "Capacity"
            theirs = side.labels.get(column)
            if ours and theirs and len(ours) > 1 and words.key(ours) != words.key(theirs):
                side.error(
                    column, 0, f"Size is in {ours}, but {column} in {theirs}.", "Give both in one unit."
                )
