"""A generator's efficiency against its shaft's speed and power (Kelly 2021)."""

from dataclasses import dataclass, field
from math import inf

import numpy as np
from numpy.typing import NDArray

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

    def parameters(self) -> tuple[Floats, ...]:
        """In the order that the kernels read them."""
        return self.rpm_per_m_s, self.max_rpm, self.load_unit_kw

    def is_outside(self, speed_m_s: Array, shaft_kw: Array) -> NDArray[np.bool_]:
        """Which operating points of one fixed generator its table does not cover."""
        rpm = np.minimum(self.rpm_per_m_s * speed_m_s, self.max_rpm)
        load = shaft_kw / self.load_unit_kw
        outside = np.zeros(len(speed_m_s), dtype=bool)
        for value, axis in ((rpm, self.table[1:, 0]), (load, self.table[0, 1:])):
            if axis.size > 1:
                outside |= (value < axis[0] * (1 - 1e-9)) | (value > axis[-1] * (1 + 1e-9))
        return outside
