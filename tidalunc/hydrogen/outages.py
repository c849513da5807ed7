"""How many turbines run at once.

An outage takes a turbine's whole power for days. Each turbine is up independently, so the number
that run is binomial, and the plant's year is the mean of a year at each number.
"""

import numpy as np

from tidalunc.arrays import Array

_EDGE = 1e-12


def running_shares(turbines: int, availability: Array) -> tuple[Array, Array]:
    """Three shares of the turbines that run, and their probabilities, along a new last axis.

    They are exact for one or two turbines. For more they are the binomial's Gauss quadrature,
    which has its first five moments.
    """
    down = 1 - availability
    mean, variance = turbines * down, turbines * down * availability
    if turbines <= 2:
        stopped = [np.full_like(down, count) for count in range(3)]
    else:
        stopped = _krawtchouk_roots(turbines, np.clip(down, _EDGE, 1 - _EDGE))
    probabilities = [
        (variance + (mean - second) * (mean - third)) / ((own - second) * (own - third))
        for own, second, third in (stopped[turn:] + stopped[:turn] for turn in range(3))
    ]
    shares = np.clip(1 - np.stack(stopped, axis=-1) / turbines, 0, 1)
    return shares, np.maximum(np.stack(probabilities, axis=-1), 0)


def _krawtchouk_roots(trials: int, chance: Array) -> list[Array]:
    """The roots of the binomial's third orthogonal polynomial, by the cubic's cosine formula."""
    skew, spread = 1 - 2 * chance, chance * (1 - chance)
    first, second = trials * spread, 2 * (trials - 1) * spread
    radius = np.sqrt((skew**2 + first + second) / 3)
    angle = np.arccos(np.clip(skew * (second - first) / (2 * radius**3), -1, 1)) / 3
    middle = trials * chance + skew
    return [middle + 2 * radius * np.cos(angle + 2 * np.pi * turn / 3) for turn in range(3)]
