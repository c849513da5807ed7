"""Segura's row model: each row slows the whole flow for the next (Segura et al. 2017)."""

import math

from tidalunc.arrays import Array
from tidalunc.compiled import inner, kernel

RECOVERY_PER_DIAMETER = 0.2


@kernel(error_model="numpy")
def next_row_share(thrust: float, tube_share: float, unmixed: float) -> float:
    """The next row's speed over this row's.

    `tube_share` is the rotor's area over that of its stream tube. `unmixed` is exp(−0.2x/D) for an
    aligned row, and zero for a staggered one.
    """
    in_wake = math.sqrt(1 - thrust)
    # The wake's area is Ar (1 − a/2)/(1 − a), with a = 1 − in_wake.
    mixed = math.sqrt(tube_share * (1 + in_wake) / 2 * in_wake + 1 - tube_share)
    return mixed + (in_wake - mixed) * unmixed if thrust > 0 else 1.0


@inner
def speeds_behind(thrust: Array, speeds: Array, tube_share: float, unmixed: float) -> None:
    """Turn a row's thrust coefficients into the speeds at the next row."""
    for case in range(thrust.size):
        thrust[case] = speeds[case] * next_row_share(thrust[case], tube_share, unmixed)
