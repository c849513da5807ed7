"""A generator's efficiency against its shaft's speed and power (Kelly 2021)."""

from dataclasses import dataclass, field
from math import inf

import numpy as np
from numba import njit

from tidalunc.arrays import Array, Floats


@dataclass(frozen=True)
class Generator:
    """The shaft turns in proportion to the current, up to a limit.

    The table holds loads along its first row, shaft speeds down its first column and efficiencies
    in the rest: bilinear between its points, the nearest edge's outside them. An axis of one point
    does not matter, which makes the map a curve. `load_unit_kw` is the shaft power at a load of 1.
    """

    table: Array = field(default_factory=lambda: np.empty((0, 0)))
    rpm_per_m_s: Floats = 0.0
    max_rpm: Floats = inf
    load_unit_kw: Floats = 1.0
    efficiency_factor: Floats = 1.0

    def parameters(self) -> tuple[Floats, ...]:
        """In the order that `apply_efficiency` reads them."""
        return self.rpm_per_m_s, self.max_rpm, self.load_unit_kw, self.efficiency_factor

    def is_outside(self, speed_m_s: Array, shaft_kw: Array) -> Array:
        """Which operating points of one fixed generator its table does not cover."""
        rpm = np.minimum(self.rpm_per_m_s * speed_m_s, self.max_rpm)
        load = shaft_kw / self.load_unit_kw
        outside = np.zeros(len(speed_m_s), dtype=bool)
        for value, axis in ((rpm, self.table[1:, 0]), (load, self.table[0, 1:])):
            if axis.size > 1:
                outside |= (value < axis[0] * (1 - 1e-9)) | (value > axis[-1] * (1 + 1e-9))
        return outside


@njit(cache=True, nogil=True)
def apply_efficiency(
    power: Array, speeds: Array, scale: float, generator: Array, table: Array
) -> None:
    """Turn shaft power into electrical power, in place."""
    rpm_per_m_s, max_rpm = generator[0] * scale, generator[1]
    load_per_kw, factor = 1 / generator[2], generator[3]
    rpms, loads = table[:, 0], table[0]
    row = column = 1
    for hour in range(speeds.size):
        if power[hour] == 0.0:
            continue
        row, next_row, down = _locate(rpms, min(speeds[hour] * rpm_per_m_s, max_rpm), row)
        column, next_column, along = _locate(loads, power[hour] * load_per_kw, column)
        slow = (1 - along) * table[row, column] + along * table[row, next_column]
        fast = (1 - along) * table[next_row, column] + along * table[next_row, next_column]
        power[hour] *= factor * (slow + down * (fast - slow))


@njit(cache=True, nogil=True, inline="always")
def _locate(axis: Array, value: float, point: int) -> tuple[int, int, float]:
    """The points of `axis[1:]` around a value, and its share of the way. Walks from `point`."""
    last = axis.size - 1
    if value <= axis[1]:
        return 1, 1, 0.0
    if value >= axis[last]:
        return last, last, 0.0
    point = min(point, last - 1)
    while value > axis[point + 1]:
        point += 1
    while value < axis[point]:
        point -= 1
    return point, point + 1, (value - axis[point]) / (axis[point + 1] - axis[point])
