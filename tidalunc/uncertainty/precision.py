"""Sampling until an estimate is precise enough."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tidalunc.arrays import Array
from tidalunc.uncertainty.batches import Evaluator
from tidalunc.uncertainty.statistics import quantile_interval

Estimate = TypeVar("Estimate")
Drawn = tuple[Array, Mapping[str, Array]]


@dataclass(frozen=True)
class Precision:
    """`reached` is the half-width of a 95% interval, in the terms of the tolerance."""

    samples: int
    tolerance: float
    reached: float

    @property
    def holds(self) -> bool:
        return self.reached <= self.tolerance


def double_until(
    estimate: Callable[[int], Estimate],
    half_width: Callable[[Estimate], float],
    tolerance: float,
    samples: int,
    most_samples: int,
) -> tuple[Estimate, Precision]:
    """The first estimate within the tolerance, or the last that the cap allows."""
    while True:
        found = estimate(samples)
        precision = Precision(samples, tolerance, half_width(found))
        if precision.holds or 2 * samples > most_samples:
            return found, precision
        samples *= 2


def growing_sample(evaluate: Evaluator, points: Callable[[int], Array]) -> Callable[[int], Drawn]:
    """Points and outputs for a number of samples, running only the points that are new."""
    last: list[Drawn] = []

    def draw(samples: int) -> Drawn:
        unit = points(samples)
        if last and np.array_equal(unit[: len(last[0][0])], last[0][0]):
            known, outputs = last[0]
            more = evaluate(unit[len(known) :])
            last[:] = [(unit, {name: np.append(at, more[name]) for name, at in outputs.items()})]
        else:
            last[:] = [(unit, evaluate(unit))]
        return last[0]

    return draw


def relative_half_width(draws: Array, p: float) -> float:
    """Of a quantile's 95% interval, on its wider side, over the quantile."""
    value, low, high = quantile_interval(draws, p)
    if low == high:
        return 0.0
    return max(high - value, value - low) / abs(value) if 0 < abs(value) < math.inf else math.inf
