"""Synthetic years of waves, from each season's share of workable time."""

from collections.abc import Mapping

import numpy as np

from tidalunc.arrays import Array, Indices

MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
MONTH_OF_HOUR = np.repeat(np.arange(12), 24 * np.array(MONTH_DAYS))
YEAR_H = len(MONTH_OF_HOUR)
SEASONS = ("winter", "spring", "summer", "autumn")
SYNTHETIC_YEARS = 100
_SEED = 2017  # The climate is the same in every study; a life's luck picks years from it.


def season_of_hour(southern: bool) -> Indices:
    """Each hour's place in SEASONS. The northern winter is December to February."""
    return (MONTH_OF_HOUR + (7 if southern else 1)) % 12 // 3


def synthetic_waves(
    shares: Mapping[str, float],
    reference_height_m: float,
    persistence_hours: float,
    log_spread: float,
    southern: bool = False,
) -> Array:
    """Lognormal heights, (years, 8760), with each season's share under the reference height."""
    latent = _autoregressive(persistence_hours)
    season = season_of_hour(southern)
    for index, name in enumerate(SEASONS):
        # The sample's own quantile, so that the seed's luck does not bias every study one way.
        latent[:, season == index] -= np.quantile(latent[:, season == index], shares[name])
    return np.ascontiguousarray(reference_height_m * np.exp(log_spread * latent))


def _autoregressive(persistence_hours: float) -> Array:
    """Standard normal years, whose correlation at a lag is exp(-lag / persistence)."""
    kept = np.exp(-1 / persistence_hours)
    values = np.random.default_rng(_SEED).standard_normal((YEAR_H, SYNTHETIC_YEARS))
    values[1:] *= np.sqrt(1 - kept**2)
    for hour in range(1, YEAR_H):
        values[hour] += kept * values[hour - 1]
    return values.T
