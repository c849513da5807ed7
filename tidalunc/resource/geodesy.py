"""Distances on a spherical Earth, and what a map says about a point."""

from typing import NamedTuple

import numpy as np

from tidalunc.arrays import Array, Floats

EARTH_RADIUS_M = 6_371_000.0
METRES_PER_DEG = EARTH_RADIUS_M * np.pi / 180
POINT_KEYS = "site.latitude_deg and site.longitude_deg"
# Our assumption: no tidal site is this far from land, so the place or the map is wrong.
FARTHEST_SHORE_M = 500_000.0


class Measurement(NamedTuple):
    value: float
    note: str  # how it was found, for the user


def degrees_east(lon_deg: Floats, of_lon_deg: Floats) -> Array:
    """The shorter way round, from -180 to 180, in either convention of longitude."""
    return np.asarray((lon_deg - of_lon_deg + 180) % 360 - 180)


def great_circle_m(lat_deg: Floats, other_lat_deg: Floats, east_deg: Floats) -> Array:
    """By the haversine formula."""
    a, b, east = np.radians(lat_deg), np.radians(other_lat_deg), np.radians(east_deg)
    half = np.sin((b - a) / 2) ** 2 + np.cos(a) * np.cos(b) * np.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_M * np.arcsin(np.sqrt(np.minimum(half, 1)))
