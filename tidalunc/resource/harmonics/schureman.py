"""NOAA's 37 constituents, after P. Schureman (1958), Special Publication 98, Tables 1 and 2."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tidalunc.arrays import Array

Complex = NDArray[np.complex128]

# The hour angle of the mean sun, T, and the mean longitudes of the moon, s, the sun, h, the
# lunar perigee, p, the solar perigee, p1, and the moon's node, N, at Greenwich noon of 1899-12-31.
_EPOCH_DAYS_FROM_1970 = -25567.5
_AT_EPOCH_DEG = np.array([0.0, 270.437422, 279.696678, 334.328019, 281.220833, 259.182533])
_DEG_PER_DAY = np.array([360.0, 13.17639673, 0.98564734, 0.11140408, 0.00004707, -0.05295392])
_OBLIQUITY, _LUNAR_INCLINATION = np.radians([23.452, 5.145])
# NOAA takes the perigee in M1's argument at mid-year, yet advances it from 1 January.
_M1_LEAD_DEG = _DEG_PER_DAY[3] * 365.25 / 2

# The multiples of T, s, h, p and p1 in V, its constant in degrees, and whose f and u apply.
_ASTRONOMICAL: dict[str, tuple[tuple[int, ...], float, str]] = {
    "SA": ((0, 0, 1, 0, 0), 0, "S2"),
    "SSA": ((0, 0, 2, 0, 0), 0, "S2"),
    "MM": ((0, 1, 0, -1, 0), 0, "MM"),
    "MF": ((0, 2, 0, 0, 0), 0, "MF"),
    "2Q1": ((1, -4, 1, 2, 0), 90, "O1"),
    "Q1": ((1, -3, 1, 1, 0), 90, "O1"),
    "RHO": ((1, -3, 3, -1, 0), 90, "O1"),
    "O1": ((1, -2, 1, 0, 0), 90, "O1"),
    "M1": ((1, -1, 1, 1, 0), _M1_LEAD_DEG - 90, "M1"),
    "P1": ((1, 0, -1, 0, 0), 90, "S2"),
    "S1": ((1, 0, 0, 0, 0), 0, "S2"),
    "K1": ((1, 0, 1, 0, 0), -90, "K1"),
    "J1": ((1, 1, 1, -1, 0), -90, "J1"),
    "OO1": ((1, 2, 1, 0, 0), -90, "OO1"),
    "2N2": ((2, -4, 2, 2, 0), 0, "M2"),
    "MU2": ((2, -4, 4, 0, 0), 0, "M2"),
    "N2": ((2, -3, 2, 1, 0), 0, "M2"),
    "NU2": ((2, -3, 4, -1, 0), 0, "M2"),
    "M2": ((2, -2, 2, 0, 0), 0, "M2"),
    "LAM2": ((2, -1, 0, 1, 0), 180, "M2"),
    "L2": ((2, -1, 2, -1, 0), 180, "L2"),
    "T2": ((2, 0, -1, 0, 1), 0, "S2"),
    "S2": ((2, 0, 0, 0, 0), 0, "S2"),
    "R2": ((2, 0, 1, 0, -1), 180, "S2"),
    "K2": ((2, 0, 2, 0, 0), 0, "K2"),
    "M3": ((3, -3, 3, 0, 0), 0, "M3"),
}
_COMPOUND = {
    "MSF": {"S2": 1, "M2": -1},
    "2SM2": {"S2": 2, "M2": -1},
    "2MK3": {"M2": 2, "K1": -1},
    "MK3": {"M2": 1, "K1": 1},
    "MN4": {"M2": 1, "N2": 1},
    "M4": {"M2": 2},
    "MS4": {"M2": 1, "S2": 1},
    "S4": {"S2": 2},
    "M6": {"M2": 3},
    "S6": {"S2": 3},
    "M8": {"M2": 4},
}
NAMES = (*_ASTRONOMICAL, *_COMPOUND)


def cycles_per_hour(names: Sequence[str]) -> Array:
    def deg_per_day(name: str) -> float:
        parts = _COMPOUND.get(name, {name: 1}).items()
        return sum(n * float(_DEG_PER_DAY[:5] @ _ASTRONOMICAL[part][0]) for part, n in parts)

    return np.array([deg_per_day(name) for name in names]) / (360 * 24)


def phasors(names: Sequence[str], days_from_1970: Array) -> Complex:
    """f·exp(i(V + u)): a row for each time, a column for each name."""
    days = days_from_1970 - _EPOCH_DAYS_FROM_1970
    angles = np.radians((_AT_EPOCH_DEG + np.outer(days, _DEG_PER_DAY)) % 360)
    nodal = _nodal_corrections(node=angles[:, 5], perigee=angles[:, 3])
    result = np.ones((len(days), len(names)), dtype=complex)
    for column, name in enumerate(names):
        for part, count in _COMPOUND.get(name, {name: 1}).items():
            multiples, constant_deg, family = _ASTRONOMICAL[part]
            f, u = nodal[family]
            argument = angles[:, :5] @ multiples + np.radians(constant_deg) + u
            result[:, column] *= f ** abs(count) * np.exp(1j * count * argument)
    return result


def _lunar_orbit(node: Array) -> tuple[Array, Array, Array]:
    """I, ν and ξ: the orbit's tilt to the equator, and where along each the two cross."""
    w, i = _OBLIQUITY, _LUNAR_INCLINATION
    tilt = np.arccos(np.cos(i) * np.cos(w) - np.sin(i) * np.sin(w) * np.cos(node))
    nu = np.arcsin(np.sin(i) * np.sin(node) / np.sin(tilt))
    along_orbit = np.arctan2(
        np.sin(w) * np.sin(node) / np.sin(tilt),
        np.cos(node) * np.cos(nu) + np.sin(node) * np.sin(nu) * np.cos(w),
    )
    return tilt, nu, node - along_orbit


def _nodal_corrections(node: Array, perigee: Array) -> dict[str, tuple[Array, Array]]:
    """f and u of each family (equations 73 to 78, 149, 197 to 215 and 224 to 235)."""
    tilt, nu, xi = _lunar_orbit(node)
    sin, sin_double = np.sin(tilt), np.sin(2 * tilt)
    f_m2, f_o1 = np.cos(tilt / 2) ** 4 / 0.9154, sin * np.cos(tilt / 2) ** 2 / 0.3800
    p = perigee - xi
    # Each of these is two terms too close in speed to part.
    k1 = np.sqrt(0.8965) * (sin_double * np.exp(-1j * nu) + 0.3347)
    k2 = np.sqrt(19.0444) * (sin**2 * np.exp(-2j * nu) + 0.0727)
    l2 = 1 - 6 * np.tan(tilt / 2) ** 2 * np.exp(2j * p)
    q = np.arctan2(0.483 * np.sin(p), np.cos(p))
    zero = np.zeros_like(node)
    return {
        "S2": (zero + 1, zero),
        "MM": ((2 / 3 - sin**2) / 0.5021, zero),
        "MF": (sin**2 / 0.1578, -2 * xi),
        "O1": (f_o1, 2 * xi - nu),
        "M1": (f_o1 * np.sqrt(2.310 + 1.435 * np.cos(2 * p)), xi - nu + q - perigee),
        "K1": (np.abs(k1), np.angle(k1)),
        "J1": (sin_double / 0.7214, -nu),
        "OO1": (sin * np.sin(tilt / 2) ** 2 / 0.0164, -2 * xi - nu),
        "M2": (f_m2, 2 * xi - 2 * nu),
        "L2": (f_m2 * np.abs(l2), 2 * xi - 2 * nu + np.angle(l2)),
        "K2": (np.abs(k2), np.angle(k2)),
        "M3": (f_m2**1.5, 3 * xi - 3 * nu),
    }
