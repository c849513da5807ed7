import numpy as np
import pytest
from scipy.special import ndtri
from scipy.stats import norm

from tidalunc.uncertainty import tails
from tidalunc.uncertainty.replicates import T_95
from tidalunc.uncertainty.sampling import unit_sample

EDGE = norm.ppf(0.95)
SHORTFALL = norm.pdf(EDGE) / 0.05


def normal(samples, seed=1, method="sobol"):
    return ndtri(unit_sample(method, samples, 4, seed)).sum(axis=1) / 2


@pytest.mark.parametrize(("worst", "sign"), [("low", -1), ("high", 1)])
def test_normal_closed_forms(worst, sign):
    draws = 10 + 3 * normal(65_536)
    assert tails.value_at_risk(draws, 0.95, worst)[0] == pytest.approx(10 + sign * 3 * EDGE, 0.01)
    found = tails.expected_shortfall(draws, 0.95, worst)
    assert found == pytest.approx(10 + sign * 3 * SHORTFALL, 0.01)


@pytest.mark.parametrize("method", ["sobol", "random"])
def test_intervals_cover_the_truth_about_95_times_in_100(method):
    hits = []
    for seed in range(200):
        draws = normal(2048, seed, method)
        estimates = [
            (*tails.value_at_risk(draws, 0.95), -EDGE),
            (tails.expected_shortfall(draws, 0.95), tails.shortfall_error(draws, 0.95), -SHORTFALL),
            (*tails.chance_above(draws, 1.0), norm.sf(1)),
        ]
        hits.append([abs(value - truth) <= T_95 * error for value, error, truth in estimates])
    assert np.mean(hits, axis=0) == pytest.approx(0.95, abs=0.04)


def test_shortfall_counts_the_boundary_draw_in_part_and_keeps_infinities():
    assert tails.expected_shortfall([4, 1, 3, 2], 0.625) == pytest.approx((1 + 2 / 2) / 1.5)
    assert tails.expected_shortfall([1, 2, np.inf, 3], 0.5, "high") == np.inf
    assert tails.expected_shortfall([1] * 5 + [np.inf] * 95, 0.95) == 1


@pytest.mark.parametrize(
    "arguments", [([1, np.nan], 0.9), ([], 0.9), ([1], 95), ([1], 0.9, "bad")], ids=str
)
def test_shortfall_refuses_nonsense(arguments):
    with pytest.raises(ValueError, match=r"must|needs"):
        tails.expected_shortfall(*arguments)


def test_a_short_tail_claims_no_error():
    assert np.isnan(tails.shortfall_error(normal(64), 0.99))
    assert np.isnan(tails.value_at_risk(normal(64), 0.99)[1])


def test_ties_are_never_split():
    assert tails.highest(np.repeat([1, np.inf], [70, 30]), 0.1).sum() == 30
    assert tails.highest(np.repeat([1.0, 2.0], [96, 4]), 0.1).sum() == 4


def test_noise_rarely_flags_an_idle_input_and_a_driver_is_always_found():
    alarms = 0
    for seed in range(100):
        unit = unit_sample("random", 512, 10, seed)
        events = {str(i): [x <= p for p in (0.1, 0.5, 0.9)] for i, x in enumerate(unit.T)}
        found = tails.clear_shifts(tails.highest(abs(unit[:, 0] - 0.5), 0.1), events)
        assert "0" in found
        alarms += len(found) > 1
    assert alarms <= 5
