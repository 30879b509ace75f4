"""The levels of the largest penalty: exact for linear costs, on a very fine grid for others."""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction

from xlsched.model.job_shop import Cost
from xlsched.model.numbers import Exact, Value
from xlsched.solvers.job_shop.instance import Instance
from xlsched.solvers.job_shop.instance.graph import NEVER, Limits
from xlsched.solvers.job_shop.objective.levels import Levels
from xlsched.solvers.job_shop.objective.targets import Targets

Tariff = tuple[Exact, Cost]
"""A base cost with one side's cost. Operations that share it have the same allowance."""


def fine_grid(instance: Instance) -> int:
    """Steps to a tick for costs that are not linear: a billion, or as many as 64 bits allow."""
    return 1 << max(0, min(30, 56 - instance.reach.bit_length()))


def curve(cost: Cost, deviation: float) -> float:
    if deviation <= 0 or cost.is_free:
        return 0.0
    return cost.called(deviation) if cost.function else float(cost.rate * math.pow(deviation, cost.power))


class Penalty(Levels):
    whole = rigid = False

    def __init__(self, targets: Targets) -> None:
        super().__init__(targets)
        self.floor = max(targets.base_costs)
        self.reach = targets.instance.reach
        self._early_tariffs, self._early = self._classes(targets.start_from, targets.early_costs)
        self._late_tariffs, self._late = self._classes(targets.start_by, targets.late_costs)

    def _classes(
        self, marks: Sequence[int | None], costs: Sequence[Cost]
    ) -> tuple[list[Tariff], list[tuple[int, int, int]]]:
        """The distinct tariffs of one side, and (operation, mark, tariff) wherever it has a cost."""
        numbers: dict[Tariff, int] = {}
        uses = [
            (operation, mark, numbers.setdefault((base, cost), len(numbers)))
            for operation, (mark, cost, base) in enumerate(zip(marks, costs, self.targets.base_costs))
            if mark is not None and not cost.is_free
        ]
        return list(numbers), uses

    @abstractmethod
    def _allowance(self, tariff: Tariff, level: Value, strict: bool) -> tuple[int, int]:
        """The greatest deviation in ticks that keeps the level, as numerator and denominator."""

    @abstractmethod
    def _opening(self, strict: bool) -> int:
        """1 if the limits that allowances give are themselves excluded."""

    def at(self, level: Value) -> Limits:
        return self._limits(level, strict=False)

    def below(self, level: Value) -> Limits:
        return self._limits(level, strict=True)

    def in_units(self, level: Value) -> Value:
        return level

    def _limits(self, level: Value, strict: bool) -> Limits:
        if level == math.inf:
            return self.hard
        early = [self._allowance(tariff, level, strict) for tariff in self._early_tariffs]
        late = [self._allowance(tariff, level, strict) for tariff in self._late_tariffs]
        offsets = [(-top, bottom) for top, bottom in early] + late
        nudges = [self._opening(strict)] * len(early) + [-self._opening(strict)] * len(late)
        # In fixed point this fine, different fractions differ, with room between them for a nudge.
        bits = 2 * max((bottom for _, bottom in offsets), default=1).bit_length() + 2
        points = [(top << (bits - 2)) // bottom * 4 + nudge for (top, bottom), nudge in zip(offsets, nudges)]
        mask = (1 << bits) - 1
        parts = {point & mask: (top % bottom, bottom) for point, (top, bottom) in zip(points, offsets)}
        parts[0] = (0, 1)
        ranks = {part: rank for rank, part in enumerate(sorted(parts))}
        grid = len(ranks)
        steps = [(point >> bits) * grid + ranks[point & mask] for point in points]
        limits = self._on_grid(grid, steps[: len(early)], steps[len(early) :])
        return limits._replace(fractions=[parts[part] for part in ranks])

    def _on_grid(self, grid: int, early: list[int], late: list[int]) -> Limits:
        earliest = [release * grid for release in self.releases]
        latest = [NEVER if hard == NEVER else min(hard * grid, NEVER) for hard in self.hard_latest]
        for operation, mark, tariff in self._early:
            start = mark * grid + early[tariff]
            if start > earliest[operation]:
                earliest[operation] = start
        far = self.reach * grid
        for operation, mark, tariff in self._late:
            start = mark * grid + late[tariff]
            if start < latest[operation] and start < far:
                latest[operation] = start
        return Limits([time * grid for time in self.targets.times], earliest, latest, grid)

    def _soft_need(self, first: int, last: int, length: int) -> Value:
        targets = self.targets
        opens, closes = targets.start_from[first], targets.start_by[last]
        early = (targets.base_costs[first], targets.early_costs[first])
        late = (targets.base_costs[last], targets.late_costs[last])
        needs = [self.floor]
        if closes is not None:
            needs.append(self.price(late, self.releases[first] + length - closes))
        if opens is not None:
            needs.append(self.price(early, opens + length - self.hard_latest[last]))
        if opens is not None and closes is not None and opens + length > closes:
            needs.append(self.shared(early, late, opens + length - closes))
        return max(needs)

    def _price_of(self, operation: int, start: int) -> Value:
        targets = self.targets
        opens, closes, base = (
            targets.start_from[operation],
            targets.start_by[operation],
            targets.base_costs[operation],
        )
        early = self.price((base, targets.early_costs[operation]), 0 if opens is None else opens - start)
        return max(
            early, self.price((base, targets.late_costs[operation]), 0 if closes is None else start - closes)
        )

    def by_price(self, *, early: bool) -> list[tuple[Tariff, list[int]]]:
        """One side's tariffs with their operations, cheapest first."""
        tariffs, uses = (self._early_tariffs, self._early) if early else (self._late_tariffs, self._late)
        groups: list[tuple[Tariff, list[int]]] = [(tariff, []) for tariff in tariffs]
        for operation, _, tariff in uses:
            groups[tariff][1].append(operation)
        return sorted(groups, key=lambda group: self.price(group[0], max(self.targets.times)))

    @abstractmethod
    def cheapest(self, tariffs: Sequence[Tariff]) -> Tariff:
        """A tariff that never exceeds any of these."""

    @abstractmethod
    def price(self, tariff: Tariff, deviation: int) -> Value:
        """The penalty for a deviation of so many ticks."""

    @abstractmethod
    def shared(self, early: Tariff, late: Tariff, deviation: int) -> Value:
        """The least level at which two operations can divide a deviation between them."""


class LinearPenalty(Penalty):
    def _opening(self, strict: bool) -> int:
        return int(strict)

    def _allowance(self, tariff: Tariff, level: Value, strict: bool) -> tuple[int, int]:
        assert not isinstance(level, float)
        base, rate = tariff[0], tariff[1].rate
        # Spelled out, because Fraction's own arithmetic would be most of the search's overhead.
        spare = level.numerator * base.denominator - base.numerator * level.denominator
        bottom = level.denominator * base.denominator * rate.numerator
        return spare * rate.denominator * self.targets.scale, bottom

    def cheapest(self, tariffs: Sequence[Tariff]) -> Tariff:
        return min(base for base, _ in tariffs), Cost(min(cost.rate for _, cost in tariffs))

    def price(self, tariff: Tariff, deviation: int) -> Value:
        return tariff[0] + tariff[1].rate * Fraction(max(0, deviation), self.targets.scale)

    def shared(self, early: Tariff, late: Tariff, deviation: int) -> Value:
        (first_base, alpha), (last_base, beta) = (early[0], early[1].rate), (late[0], late[1].rate)
        if not alpha or not beta:
            return max(first_base, last_base)
        both = alpha * beta * Fraction(deviation, self.targets.scale)
        return max(first_base, last_base, (both + beta * first_base + alpha * last_base) / (alpha + beta))


class CurvedPenalty(Penalty):
    """Powers and functions. Starts lie on a grid of about a billionth of a tick; levels are floats."""

    def __init__(self, targets: Targets) -> None:
        super().__init__(targets)
        self.floor = float(self.floor)
        self.fine = fine_grid(targets.instance)

    def _opening(self, strict: bool) -> int:
        return 0

    def _fine_price(self, tariff: Tariff, steps: int) -> float:
        return float(tariff[0]) + curve(tariff[1], steps / (self.fine * self.targets.scale))

    def _allowance(self, tariff: Tariff, level: Value, strict: bool) -> tuple[int, int]:
        # A hair below the level, so that float noise never passes for an improvement.
        cap = float(level) * (1 - 1e-12) if strict else float(level)
        base, cost = tariff
        low, high = 0, self.reach * self.fine
        if not cost.function and self._fine_price(tariff, high) > cap > base:
            guess = math.pow((cap - base) / cost.rate, 1 / cost.power) * self.fine * self.targets.scale
            near = int(guess * (1 - 1e-14)) - 1, int(guess * (1 + 1e-14)) + 2
            if self._fine_price(tariff, near[0]) <= cap < self._fine_price(tariff, near[1]):
                low, high = max(0, near[0]), near[1]
        return _last_true(lambda steps: self._fine_price(tariff, steps) <= cap, low, high), self.fine

    def on_even_grid(self, level: Value) -> Limits:
        """The same limits as `at`, on a grid where distance means time."""
        early = [-self._allowance(tariff, level, False)[0] for tariff in self._early_tariffs]
        late = [self._allowance(tariff, level, False)[0] for tariff in self._late_tariffs]
        return self._on_grid(self.fine, early, late)

    def cheapest(self, tariffs: Sequence[Tariff]) -> Tariff:
        lowest = Cost(function=lambda deviation: min(curve(cost, deviation) for _, cost in tariffs))
        return min(base for base, _ in tariffs), lowest

    def price(self, tariff: Tariff, deviation: int) -> Value:
        return self._fine_price(tariff, deviation * self.fine)

    def shared(self, early: Tariff, late: Tariff, deviation: int) -> Value:
        total = deviation * self.fine

        def prices(steps: int) -> tuple[float, float]:
            return self._fine_price(early, steps), self._fine_price(late, total - steps)

        split = _last_true(lambda steps: prices(steps)[0] <= prices(steps)[1], 0, total)
        return min(max(prices(steps)) for steps in (split, min(split + 1, total)))


def _last_true(holds: Callable[[int], bool], low: int, high: int) -> int:
    """The last of low..high for which a monotone test holds, or `low`."""
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if holds(middle) else (low, middle - 1)
    return low
