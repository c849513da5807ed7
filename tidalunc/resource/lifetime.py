"""The current over a project's life: one year that repeats, or a prediction for every year."""

from dataclasses import dataclass

import numpy as np

from tidalunc.arrays import Array
from tidalunc.resource.currents import Currents
from tidalunc.resource.harmonics.tide import Tide


@dataclass(frozen=True, eq=False)
class Lifetime:
    """`speed_m_s` and `direction_deg` have a row for each year, or one row that stands for all.

    `weight` is each value's share of its row's time.
    """

    speed_m_s: Array
    weight: Array
    direction_deg: Array | None = None

    def first(self, years: int) -> "Lifetime":
        directions = None if self.direction_deg is None else self.direction_deg[:years]
        return Lifetime(self.speed_m_s[:years], self.weight, directions)


def repeated(currents: Currents) -> Lifetime:
    directions = None if currents.direction_deg is None else currents.direction_deg[None]
    return Lifetime(currents.speed_m_s[None], currents.weight, directions)


def predicted(tide: Tide, first_year: int, years: int) -> Lifetime:
    speed, direction = tide.speed_and_direction(tide.hourly(first_year, years))
    return Lifetime(speed, np.full(speed.shape[1], 1 / speed.shape[1]), direction)
