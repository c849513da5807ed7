"""A turbine's power against the speed at its hub."""

from dataclasses import dataclass, field
from math import inf, pi

import numpy as np

from tidalunc.arrays import Array, Floats
from tidalunc.energy.generator import Generator


def swept_area_m2(diameter_m: Floats) -> Floats:
    return pi / 4 * diameter_m**2


def power_per_speed_cubed_kw(
    power_coefficient: Floats, diameter_m: Floats, density_kg_m3: Floats
) -> Floats:
    """½ρCpA, in kW per (m/s)³."""
    return 0.5e-3 * density_kg_m3 * power_coefficient * swept_area_m2(diameter_m)


@dataclass(frozen=True)
class PowerCurve:
    """Zero below cut-in and above cut-out. Between them, a table or else a cubic.

    The cubic (highest power first) stays between zero and rated power, and gives way to rated
    power at `held_from_m_s`. The table (a row of speeds, a row of powers) is linear between its
    points and zero outside them. With a generator, all this is the power on its shaft.
    """

    rated_power_kw: Floats
    cut_in_m_s: Floats
    cut_out_m_s: Floats = inf
    cubic_kw: tuple[Floats, ...] = (0.0, 0.0, 0.0, 0.0)
    held_from_m_s: Floats = inf
    table: Array = field(default_factory=lambda: np.empty((2, 0)))
    generator: Generator = field(default_factory=Generator)

    @property
    def has_generator(self) -> bool:
        return self.generator.table.size > 0

    def tables(self) -> tuple[Array, Array]:
        """The power table and the generator's efficiency map. Either may be empty."""
        return (
            np.ascontiguousarray(self.table, dtype=float),
            np.ascontiguousarray(self.generator.table, dtype=float),
        )

    def parameters(self) -> tuple[Floats, ...]:
        """In the order that the kernels read them."""
        return (
            self.cut_in_m_s,
            self.cut_out_m_s,
            self.held_from_m_s,
            self.rated_power_kw,
            *self.cubic_kw,
            *self.generator.parameters(),
        )
