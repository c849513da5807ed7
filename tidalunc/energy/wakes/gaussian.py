"""The Gaussian wake of Bastankhah and Porté-Agel (2014), averaged over each rotor's disc.

Its width is σ = kx + 0.2 √β, with β = (1 + √(1 − Ct))/(2 √(1 − Ct)), and its deficit on the
centre line is 1 − √(1 − Ct/(8σ²)) of the free stream.
"""

import math
from functools import cache

import numpy as np

from tidalunc.arrays import Array
from tidalunc.compiled import inner

# β is infinite at Ct = 1. Beyond 0.96, where momentum theory fails, the width stays that of β = 3.
HIGHEST_THRUST = 0.96
WIDEST_START = 0.2 * math.sqrt(3)
# A wake ends this many σ from a rotor's edge, where it is 0.03% of its centre.
TAIL_WIDTHS = 4.0
# The table's steps per unit of R/σ (up to 2.5) and of offset/σ.
STEPS = 40


@cache
def disc_average_table() -> Array:
    """The mean of exp(−r²/2σ²) over a disc, by its radius and its offset, both over σ."""
    from scipy.special import chndtr

    radius = np.maximum(np.arange(int(2.5 * STEPS) + 2) / STEPS, 1e-4)[:, None]
    offset = np.arange(int((2.5 + TAIL_WIDTHS) * STEPS) + 2) / STEPS
    return 2 / radius**2 * chndtr(radius**2, 2, offset**2)


@inner
def reach(expansion: float) -> tuple[float, float]:
    return 0.5 + TAIL_WIDTHS * WIDEST_START, TAIL_WIDTHS * expansion


@inner
def deficit(thrust: float, growth: float, aside: float, table: Array) -> float:
    """`growth` is kx. Very near the rotor the formula has no root, and the centre is at rest."""
    root = math.sqrt(1 - min(thrust, HIGHEST_THRUST))
    width = growth + 0.2 * math.sqrt((1 + root) / (2 * root))
    if aside >= 0.5 + TAIL_WIDTHS * width:
        return 0.0
    radius, offset = 0.5 * STEPS / width, aside * STEPS / width
    row, column = int(radius), int(offset)
    down, over = radius - row, offset - column
    upper = table[row, column] * (1 - over) + table[row, column + 1] * over
    lower = table[row + 1, column] * (1 - over) + table[row + 1, column + 1] * over
    centre = 1 - math.sqrt(max(1 - thrust / (8 * width**2), 0.0))
    return centre * (upper * (1 - down) + lower * down)


@inner
def add_squared_deficits(
    squares: Array, thrust: Array, growth: float, aside: float, table: Array
) -> None:
    last_thrust = square = 0.0
    for case in range(squares.size):
        # Below rated speed, neighbouring cases have the same thrust coefficient.
        if thrust[case] != last_thrust:
            last_thrust = thrust[case]
            square = deficit(last_thrust, growth, aside, table) ** 2
        squares[case] += square
