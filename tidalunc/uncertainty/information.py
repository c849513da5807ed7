"""Which alternative wins, and what knowing more before the choice would be worth.

`payoffs` has a row for each draw, in the order of sampling, and a column for each alternative.
More is better, and the chooser takes the highest mean.
"""

import math

import numpy as np
from numpy.typing import NDArray

from tidalunc.arrays import Array
from tidalunc.uncertainty.replicates import REPLICATES, T_95, error_of_mean

ROUNDING = 1e-12


def difference(first: Array, second: Array) -> Array:
    """first - second, and zero where they differ only by rounding or are the same infinity."""
    with np.errstate(invalid="ignore"):
        return np.where(np.isclose(first, second, rtol=ROUNDING, atol=0), 0.0, first - second)


def wins(payoffs: Array) -> Array:
    """Each alternative's share of each draw: 1 for the best, split equally in a tie."""
    best = difference(payoffs, payoffs.max(axis=1, keepdims=True)) == 0
    return best / best.sum(axis=1, keepdims=True)


def best_on_average(payoffs: Array) -> int:
    return int(payoffs.mean(axis=0).argmax())


def perfect_value(payoffs: Array) -> tuple[float, float]:
    """EVPI, E[max] - max E, and its standard error. Payoffs must be finite."""
    gain = _advantages(payoffs).max(axis=1)
    return float(gain.mean()), error_of_mean(gain)


def partial_value(payoffs: Array, known: Array) -> tuple[float, float]:
    """EVPPI of the input whose draws are `known`, and its standard error.

    The choice for each bin of the input is learnt from the other replicates and scored on the
    one left out. No such rule beats the best one, so noise and coarse bins only lower the mean
    of the estimate, which may be negative.
    """
    advantages, bins = _advantages(payoffs), _bins(known)
    rows = np.arange(len(known))
    replicate = rows % REPLICATES
    sums = np.zeros((REPLICATES, bins.max() + 1, payoffs.shape[1]))
    np.add.at(sums, (replicate, bins), advantages)
    learnt = sums.sum(axis=0) - sums
    choices = np.where(learnt.max(axis=2) > 0, learnt.argmax(axis=2), best_on_average(payoffs))
    gain = advantages[rows, choices[replicate, bins]]
    return float(gain.mean()), error_of_mean(gain)


def above_noise(value: float, error: float) -> bool:
    return value > T_95 * error


def _advantages(payoffs: Array) -> Array:
    """Over the alternative that would be chosen today."""
    return difference(payoffs, payoffs[:, [best_on_average(payoffs)]])


def _bins(known: Array) -> NDArray[np.intp]:
    """About √n / 2 bins of equal chance, or one for each value of an input that has few."""
    count = max(math.isqrt(len(known)) // 2, 2)
    values, positions = np.unique(known, return_inverse=True)
    if len(values) <= count:
        return positions
    return np.searchsorted(np.quantile(known, np.arange(1, count) / count), known)
