import numpy as np
import pytest

from tidalunc.energy.hourly import mean_power_kw
from tidalunc.energy.power_curve import PowerCurve
from tidalunc.energy.sorted_speeds import exact_mean_power_kw, sort_speeds
from tidalunc.resource.lifetime import Lifetime


def assert_equals_hourly(curve, rng):
    # Rounded speeds and a scale of one put many hours exactly on the break points.
    years = Lifetime(np.round(rng.uniform(0, 4, (2, 400)), 1), rng.dirichlet(np.ones(400)))
    scale = np.append(np.ones(100), rng.uniform(0.1, 1.5, 100))
    exact = exact_mean_power_kw(curve, sort_speeds(years), scale)
    assert exact == pytest.approx(mean_power_kw(curve, years, scale), rel=1e-10, abs=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_any_cubic_gives_the_hourly_yield(seed):
    rng = np.random.default_rng(seed)
    cubic = rng.normal(0, [[40], [150], [200], [200]], (4, 200)) * (rng.random((4, 200)) < 0.8)
    cut_in, held, cut_out = np.round(rng.uniform([0, 1.5, 2], [1.4, 5, 5], (200, 3)).T, 1)
    assert_equals_hourly(PowerCurve(300.0, cut_in, cut_out, tuple(cubic), held), rng)


@pytest.mark.parametrize("seed", range(5))
def test_any_table_gives_the_hourly_yield(seed):
    rng = np.random.default_rng(seed)
    table = np.array([np.sort(rng.choice(38, 8, replace=False)) / 10, rng.uniform(0, 900, 8)])
    cut_in, cut_out = np.round(rng.uniform([0, 2], [1.4, 5], (200, 2)).T, 1)
    assert_equals_hourly(PowerCurve(900.0, cut_in, cut_out, table=table), rng)
