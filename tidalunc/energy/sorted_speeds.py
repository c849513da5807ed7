"""A lone turbine's exact mean power, in a time that grows with the logarithm of the hours.

The curve is a polynomial between its break points. With the speeds sorted, the hours between two
break points are one run, whose sums of U⁰ to U³ are differences of running sums.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from tidalunc.arrays import Array, Floats
from tidalunc.batch import parameter_rows
from tidalunc.compiled import inner, kernel
from tidalunc.compiled.threads import in_blocks
from tidalunc.energy.power_curve import PowerCurve
from tidalunc.resource.lifetime import Lifetime

# In a shorter record, half a value on the wrong side of the cut-in would show.
FEWEST_POOLED = 8000
# numba would compile a function again for a plain 0 or True.
_START, _RISING = np.int64(0), np.True_


class SortedSpeeds(NamedTuple):
    """For each year the rising speeds, and `sums[year, i, n]`: Σ weight × Uⁿ over the first i."""

    speed_m_s: Array
    sums: Array


def sort_speeds(years: Lifetime) -> SortedSpeeds:
    """Structures with their own currents are pooled, in runs that each weigh as much as an hour."""
    if years.relative is None:
        return _sorted(years.speed_m_s, years.weight, 1, "stable")
    structures, _, values = years.relative.shape
    weight = np.tile(years.weight / structures, structures)
    run = structures if values >= FEWEST_POOLED else 1
    each = [
        _sorted((speeds * years.relative[:, year]).reshape(1, -1), weight, run, "quicksort")
        for year, speeds in enumerate(years.speed_m_s)
    ]
    return SortedSpeeds(*map(np.concatenate, zip(*each, strict=True)))


def _sorted(speeds: Array, weight: Array, run: int, kind: Any) -> SortedSpeeds:
    if (weight == weight[0]).all():  # then the order need not be known, which is far quicker
        speeds, weights = np.sort(speeds, axis=1), np.full(speeds.shape, weight[0])
    else:
        order = np.argsort(speeds, axis=1, kind=kind)
        speeds, weights = np.take_along_axis(speeds, order, axis=1), weight[order]
    sums = _running_sums(speeds, weights, run)
    return SortedSpeeds(np.ascontiguousarray(speeds[:, run // 2 :: run]), sums)


def _running_sums(speeds: Array, weights: Array, run: int) -> Array:
    sums, terms = np.zeros((len(speeds), speeds.shape[1] // run + 1, 4)), weights
    for power in range(4):
        sums[:, 1:, power] = np.cumsum(terms, axis=1)[:, run - 1 :: run]
        terms = terms * speeds
    return sums


def exact_mean_power_kw(curve: PowerCurve, speeds: SortedSpeeds, scale: Floats) -> Array:
    """As `hourly.mean_power_kw`, for a curve without a generator."""
    curves = parameter_rows(*curve.parameters())
    scales = np.empty(max(np.size(scale), len(curves)))
    scales[:] = scale
    mean, form = np.empty((len(speeds.sums), len(scales))), _fill_cubic_means
    if curve.table.size:
        form = _fill_table_means
    in_blocks(
        form, len(scales), mean, *speeds, scales, curves, curve.table, fewest=8192 // len(mean)
    )
    return mean


# One for each form of curve, so that a study compiles only its own.
@kernel()
def _fill_cubic_means(
    mean: Array,
    speeds: Array,
    sums: Array,
    scales: Array,
    curves: Array,
    _: Array,
    first: int,
    last: int,
) -> None:
    for year in range(len(speeds)):
        for sample in range(first, last):
            curve = curves[sample if len(curves) > 1 else 0]
            mean[year, sample] = _cubic_mean(speeds[year], sums[year], scales[sample], curve)


@kernel()
def _fill_table_means(
    mean: Array,
    speeds: Array,
    sums: Array,
    scales: Array,
    curves: Array,
    table: Array,
    first: int,
    last: int,
) -> None:
    for year in range(len(speeds)):
        for sample in range(first, last):
            curve = curves[sample if len(curves) > 1 else 0]
            mean[year, sample] = _table_mean(speeds[year], sums[year], scales[sample], curve, table)


@inner
def _table_mean(speeds: Array, sums: Array, scale: float, curve: Array, table: Array) -> float:
    start = _first_from(speeds, _START, len(speeds), scale, max(curve[0], table[0, 0]))
    top = np.nextafter(min(curve[1], table[0, -1]), math.inf)
    end, total = _first_from(speeds, start, len(speeds), scale, top), 0.0
    for point in range(1, table.shape[1]):
        is_last = point == table.shape[1] - 1
        stop = end if is_last else _first_from(speeds, start, end, scale, table[0, point])
        slope = (table[1, point] - table[1, point - 1]) / (table[0, point] - table[0, point - 1])
        at_zero = table[1, point] - slope * table[0, point]
        total += _integral(sums, start, stop, scale, (0.0, 0.0, slope, at_zero))
        start = stop
    return max(total, 0.0)


@inner
def _cubic_mean(speeds: Array, sums: Array, scale: float, curve: Array) -> float:
    rated, cubic = curve[3], (curve[4], curve[5], curve[6], curve[7])
    start = _first_from(speeds, _START, len(speeds), scale, curve[0])
    end = _first_from(speeds, start, len(speeds), scale, np.nextafter(curve[1], math.inf))
    held = _first_from(speeds, start, end, scale, curve[2])
    total = rated * (sums[end, 0] - sums[held, 0])
    for turning_m_s in (*_turning_points(cubic), math.inf):
        stop = _first_from(speeds, start, held, scale, turning_m_s)
        if stop > start:
            total += _clipped_integral(speeds, sums, start, stop, scale, cubic, rated)
        start = stop
    return max(total, 0.0)


Cubic = tuple[float, float, float, float]


@inner
def _clipped_integral(
    speeds: Array, sums: Array, start: int, stop: int, scale: float, cubic: Cubic, rated: float
) -> float:
    """Over a run in which the cubic only rises or only falls, kept from zero to rated power."""
    rising = _value(cubic, speeds[stop - 1] * scale) >= _value(cubic, speeds[start] * scale)
    first = _first_past(speeds, start, stop, scale, cubic, 0.0 if rising else rated, rising)
    last = _first_past(speeds, first, stop, scale, cubic, rated if rising else 0.0, rising)
    at_rated = sums[stop, 0] - sums[last, 0] if rising else sums[first, 0] - sums[start, 0]
    return _integral(sums, first, last, scale, cubic) + rated * at_rated


@inner
def _turning_points(cubic: Cubic) -> tuple[float, float]:
    a, b, c = 3 * cubic[0], 2 * cubic[1], cubic[2]
    if b * b <= 4 * a * c:
        return -math.inf, -math.inf
    half = -(b + math.copysign(math.sqrt(b * b - 4 * a * c), b)) / 2
    return min(half / a, c / half), max(half / a, c / half)


@inner
def _value(cubic: Cubic, speed: float) -> float:
    return ((cubic[0] * speed + cubic[1]) * speed + cubic[2]) * speed + cubic[3]


@inner
def _integral(sums: Array, start: int, stop: int, scale: float, cubic: Cubic) -> float:
    total = 0.0
    for power in range(3, -1, -1):
        total = total * scale + cubic[3 - power] * (sums[stop, power] - sums[start, power])
    return total


@inner
def _first_from(speeds: Array, low: int, high: int, scale: float, limit_m_s: float) -> int:
    return _first_past(speeds, low, high, scale, (0.0, 0.0, 1.0, 0.0), limit_m_s, _RISING)


@inner
def _first_past(
    speeds: Array, low: int, high: int, scale: float, cubic: Cubic, level: float, rising: bool
) -> int:
    """The first place from `low` at which the cubic has crossed a level, or else `high`."""
    if low == high or (_value(cubic, speeds[low] * scale) >= level) == rising:
        return low
    if (_value(cubic, speeds[high - 1] * scale) >= level) != rising:
        return high
    while high - low > 1:
        middle = (low + high) >> 1
        if (_value(cubic, speeds[middle] * scale) >= level) == rising:
            high = middle
        else:
            low = middle
    return high
