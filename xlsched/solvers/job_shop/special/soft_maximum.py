"""A maximum in which paths that are nearly the longest count too. It shows a search where a true one is flat."""

import math
from typing import NamedTuple

import numpy as np

from xlsched.solvers.compiled import Array, step

RESOLUTION, REACH = 128, 32
"""Entries of the table for each factor of e, and the factors on each side of 1."""
_WEIGHTS = np.exp(np.arange(-REACH * RESOLUTION, REACH * RESOLUTION + 1) / RESOLUTION)


class Temperatures(NamedTuple):
    """In ticks. A path that is shorter than another by `softness` weighs 1/e as much."""

    temperature: float
    softness: float
    steepness: float
    weights: Array


class Cooling(NamedTuple):
    """In typical tasks: the temperature, and the softness, from the beginning of a round to its end."""

    hot: float
    cold: float
    soft: float
    sharp: float

    def at(self, warmth: float, typical_time: float) -> Temperatures:
        temperature = typical_time * self.cold * math.pow(self.hot / self.cold, warmth)
        softness = typical_time * self.sharp * math.pow(self.soft / self.sharp, warmth)
        return Temperatures(temperature, softness, RESOLUTION / softness, _WEIGHTS)


@step
def weight(temperatures: Temperatures, excess: int) -> float:
    """Of a path that is so much longer than one that weighs 1."""
    index = min(2.0 * REACH * RESOLUTION, max(0.0, excess * temperatures.steepness + REACH * RESOLUTION))
    found: float = temperatures.weights[int(index) & 0xFFFF]
    return found
