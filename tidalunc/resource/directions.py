"""Which way the flood and the ebb run."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from tidalunc.arrays import Array
from tidalunc.resource.currents import Currents


@dataclass(frozen=True, eq=False)
class Streams:
    """The values of each stream. One at rest, or without a direction, is in neither."""

    is_flood: NDArray[np.bool_]
    is_ebb: NDArray[np.bool_]
    told_by: Literal["sign", "convention"]


def principal_directions(currents: Currents) -> tuple[float, float] | None:
    """The energy-weighted headings of flood and ebb, in degrees clockwise from north.

    None without directions. A stream that never runs is given the heading opposite the other's.
    """
    streams = split_streams(currents)
    if streams is None:
        return None
    flood, ebb = heading_deg(currents, streams.is_flood), heading_deg(currents, streams.is_ebb)
    if flood is None:
        return None if ebb is None else ((ebb + 180) % 360, ebb)
    return flood, (flood + 180) % 360 if ebb is None else ebb


def split_streams(currents: Currents) -> Streams | None:
    """Flood and ebb, by the sign of the speed or else by the side of the principal axis.

    Currents alone cannot say which stream raises the water. Positive speeds are taken as the
    flood; without signs, the flood is the stream along the axis's heading from 0° to 180°.
    """
    signed, direction = currents.signed_speed_m_s, currents.direction_deg
    if signed is not None:
        return Streams(signed > 0, signed < 0, "sign")
    axis_deg = principal_axis_deg(currents)
    if direction is None or axis_deg is None:
        return None
    along = currents.speed_m_s * np.cos(np.radians(direction - axis_deg))
    stated_deg = currents.tide.flood_deg if currents.tide else None
    if stated_deg is None:
        return Streams(along > 0, along < 0, "convention")
    along *= np.sign(np.cos(np.radians(stated_deg - axis_deg)))
    return Streams(along > 0, along < 0, "sign")


def principal_axis_deg(currents: Currents) -> float | None:
    """The line that most energy runs along. Doubling the angles makes opposite flows add up."""
    if currents.direction_deg is None:
        return None
    doubled = _mean_angle_deg(2 * currents.direction_deg, _energy(currents))
    return None if doubled is None else doubled / 2


def heading_deg(currents: Currents, chosen: NDArray[np.bool_]) -> float | None:
    if currents.direction_deg is None:
        return None
    return _mean_angle_deg(currents.direction_deg[chosen], _energy(currents)[chosen])


def _energy(currents: Currents) -> Array:
    return currents.weight * currents.speed_m_s**3


def _mean_angle_deg(angle_deg: Array, weight: Array) -> float | None:
    resultant = np.nansum(weight * np.exp(1j * np.radians(angle_deg)))
    # Rounding keeps due north from coming out as 360°.
    return round(float(np.angle(resultant, deg=True)), 9) % 360 if resultant else None
