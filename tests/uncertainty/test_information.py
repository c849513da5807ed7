import numpy as np
import pytest
from scipy.stats import norm

from tidalunc.uncertainty import information
from tidalunc.uncertainty.sampling import unit_sample


def normal_value(mean, sd):
    """E[max(X, 0)] - max(E[X], 0) for a normal X."""
    z = abs(mean) / sd
    return sd * (norm.pdf(z) - z * norm.sf(z))


def against_nothing(gain):
    return np.column_stack([np.zeros_like(gain), gain])


@pytest.mark.parametrize("mean", [0.0, 1.0, -2.0])
def test_values_match_the_normal_closed_form(mean):
    x = norm.ppf(unit_sample("sobol", 65_536, 2, 1))
    payoffs = against_nothing(mean + 3 * x[:, 0] + 2 * x[:, 1])
    perfect = information.perfect_value(payoffs)[0]
    assert perfect == pytest.approx(normal_value(mean, 13**0.5), rel=0.005)
    for column, sd in enumerate((3, 2)):
        partial = information.partial_value(payoffs, x[:, column])[0]
        assert partial == pytest.approx(normal_value(mean, sd), rel=0.01)


def test_a_useless_input_gains_nothing_even_in_a_close_choice():
    found = []
    for seed in range(100):
        x = norm.ppf(unit_sample("random", 1024, 2, seed))
        found.append(information.partial_value(against_nothing(x[:, 0]), x[:, 1]))
    assert np.mean([value for value, _ in found]) <= 0
    assert sum(information.above_noise(*at) for at in found) <= 5


def test_a_rare_choice_has_its_own_bin():
    rare = (unit_sample("sobol", 4096, 1, 1)[:, 0] < 1 / 128).astype(float)
    value, _ = information.partial_value(against_nothing(11 * rare - 1), rare)
    assert value == pytest.approx(10 / 128)


def test_ties_share_and_infinities_compare():
    payoffs = np.array([[1, 1, 0], [-np.inf, -np.inf, -np.inf], [-np.inf, -5, -6], [0, np.inf, 1]])
    assert information.wins(payoffs).tolist() == [[0.5, 0.5, 0], [1 / 3] * 3, [0, 1, 0], [0, 1, 0]]
