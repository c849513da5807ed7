"""Statistics of the speed, each weighted by the time that a value stands for."""

import numpy as np

from tidalunc.arrays import Array
from tidalunc.resource.currents import Currents

SEAWATER_KG_M3 = 1025.0  # Petri 2025


def power_density_w_m2(speed_m_s: Array, weight: Array, density_kg_m3: float) -> float:
    """The mean of ½ρU³: the kinetic power through a square metre that faces the flow."""
    return float(0.5 * density_kg_m3 * np.average(speed_m_s**3, weights=weight))


def bin_edges_m_s(currents: Currents) -> Array:
    """Bins of 0.1 m/s or, for a histogram, its own."""
    centres = np.unique(currents.speed_m_s) if currents.kind == "histogram" else np.empty(0)
    if len(centres) < 2:
        return np.arange(np.floor(10 * currents.speed_m_s.max()) + 2) / 10
    # New bins over old ones would show gaps and spikes that the data does not have.
    inner = (centres[1:] + centres[:-1]) / 2
    return np.r_[max(2 * centres[0] - inner[0], 0), inner, 2 * centres[-1] - inner[-1]]


def speed_quantiles_m_s(currents: Currents, shares: Array) -> Array:
    """The speeds that the current stays at or below for these shares of the time."""
    if currents.kind == "histogram" and np.ptp(currents.speed_m_s) > 0:
        return _binned_quantiles_m_s(currents, shares)
    order = np.argsort(currents.speed_m_s)
    below = np.cumsum(currents.weight[order])
    return currents.speed_m_s[order[np.searchsorted(below, shares * below[-1])]]


def variability_index(of_periods: Array, of_whole: float) -> float:
    """The range of the months' or seasons' means, over the mean of the whole record."""
    return float(np.ptp(of_periods) / of_whole) if of_whole else 0.0


def _binned_quantiles_m_s(currents: Currents, shares: Array) -> Array:
    """Time is spread evenly within each bin, up to the highest speed listed."""
    edges = bin_edges_m_s(currents)
    in_bin = np.histogram(currents.speed_m_s, edges, weights=currents.weight)[0]
    used = np.flatnonzero(in_bin > 0)
    below = np.cumsum(in_bin[used])
    place = np.searchsorted(below, shares * below[-1])
    unfilled = (below[place] - shares * below[-1]) / in_bin[used[place]]
    speeds = edges[used[place] + 1] - unfilled * np.diff(edges)[used[place]]
    return speeds.clip(0, currents.max_speed_m_s)
