import numpy as np
import pytest
from scipy.optimize import brentq

import tidalunc
from tidalunc.energy.channel import speed_factor


def open_water(thrust_coefficient):
    """The disc's speed and resistance by Betz's theory."""
    disc = (1 + np.sqrt(1 - thrust_coefficient)) / 2
    return disc, thrust_coefficient / disc**2


def kelly(bypass, blockage, froude):
    """Disc, wake and thrust in the thesis's own variables, with eq. 3.48 corrected."""
    depth = 1 + (froude**2 - bypass**2) / 2
    c1 = froude - bypass * depth
    c2 = (blockage * bypass) ** 2 + blockage * (2 * froude * (bypass - froude) + depth**2 - 1)
    with np.errstate(invalid="ignore"):
        wake = (c1 + np.sqrt(c2 + c1**2)) / blockage
    disc = wake * (bypass * depth - froude) / (bypass - wake) / blockage
    return disc / froude, wake / froude, (bypass**2 - wake**2) / froude**2


def scanned_factor(blockage, froude, thrust_coefficient):
    bypass = np.linspace(froude, np.sqrt((2 + froude**2) / 3), 40_000)[1:]
    disc, wake, thrust = kelly(bypass, blockage, froude)
    valid = np.logical_and.accumulate((wake > 0) & (wake < disc) & (disc < 1))
    if not valid.any():
        return np.nan
    open_disc, resistance = open_water(thrust_coefficient)
    disc, thrust = disc[valid], thrust[valid]
    return np.interp(resistance, thrust / disc**2, disc, right=np.nan) / open_disc


def rigid_lid_factor(blockage, thrust_coefficient):
    """Garrett and Cummins's closed form, whose parameter is the wake's speed."""
    open_disc, resistance = open_water(thrust_coefficient)

    def flow(wake):
        root = np.sqrt(blockage * (1 - 2 * wake) + (1 - blockage + blockage**2) * wake**2)
        bypass = (1 - wake + root) / (1 - blockage)
        return wake * (bypass + wake) / (bypass + 2 * wake - 1), bypass**2 - wake**2

    wake = brentq(lambda w: flow(w)[1] - resistance * flow(w)[0] ** 2, 1e-9, 1, xtol=1e-14)
    return flow(wake)[0] / open_disc


@pytest.mark.parametrize(
    ("blockage", "froude", "greatest"),
    [(0.1, 0.1, 0.7335), (0.1, 0.5, 0.8112), (0.05, 0.2, 0.6597), (0.2, 0.2, 0.9539)],
)
def test_kellys_cases(blockage, froude, greatest):
    disc = tidalunc.actuator_disc(blockage, froude)
    assert disc.optimum.power_coefficient == pytest.approx(greatest, abs=0.00005)
    assert not disc.optimum_at_limit


@pytest.mark.parametrize("froude", [0, 1e-5])
@pytest.mark.parametrize("blockage", [0, 0.05, 0.3, 0.8])
def test_a_slow_channel_has_a_rigid_lid(blockage, froude):
    best = tidalunc.actuator_disc(blockage, froude).optimum
    assert best.power_coefficient == pytest.approx(16 / 27 / (1 - blockage) ** 2, rel=1e-7)
    assert best.wake_speed_ratio == pytest.approx(1 / 3, abs=1e-6)


def test_mass_momentum_and_energy_are_conserved():
    for blockage, froude in np.random.default_rng(1).uniform(0.01, 0.6, (40, 2)):
        disc = tidalunc.actuator_disc(blockage, froude, points=25)
        thrust, power, speed, wake, bypass, depth = disc.curve.to_numpy().T
        wake_height = blockage * speed / wake
        bypass_height = depth - wake_height
        # At the last point the wake may be at rest, and its height is then 0 / 0.
        assert (wake * wake_height + bypass * bypass_height)[:-1] == pytest.approx(1, rel=1e-9)
        gained = wake**2 * wake_height + bypass**2 * bypass_height - 1
        pushed = (1 - depth**2) / (2 * froude**2) - blockage * thrust / 2
        assert gained[:-1] == pytest.approx(pushed[:-1], abs=1e-9)
        assert depth + (froude * bypass) ** 2 / 2 == pytest.approx(1 + froude**2 / 2)
        assert np.all((wake > 0) & (wake < speed) & (speed < 1))
        assert power.max() <= disc.optimum.power_coefficient + 1e-12


def test_the_curve_ends_where_the_wake_stops_or_the_bypass_chokes():
    assert tidalunc.actuator_disc(0.1, 0.1).curve.wake_speed_ratio.iloc[-1] < 1e-9
    choked = tidalunc.actuator_disc(0.3, 0.5)
    assert choked.optimum_at_limit
    assert (0.5 * choked.optimum.bypass_speed_ratio) ** 2 == pytest.approx(
        choked.optimum.depth_ratio
    )


@pytest.mark.parametrize("thrust_coefficient", [0.05, 0.6, 8 / 9, 1])
@pytest.mark.parametrize("blockage", [0.001, 0.1, 0.4, 0.9])
def test_speed_factor_against_garrett_and_cummins(blockage, thrust_coefficient):
    expected = rigid_lid_factor(blockage, thrust_coefficient)
    assert speed_factor(blockage, 1e-6, thrust_coefficient) == pytest.approx(expected, rel=1e-9)


def test_speed_factor_against_a_scan_of_kellys_equations():
    cases = np.random.default_rng(2).uniform([0.02, 0.05, 0.2], [0.9, 0.8, 1], (150, 3))
    expected = np.array([scanned_factor(*case) for case in cases])
    assert 20 < np.isnan(expected).sum() < 130
    np.testing.assert_allclose(speed_factor(*cases.T), expected, rtol=1e-5)


def test_speed_factor_rises_from_one_and_ignores_the_rest_of_the_batch():
    blockages = np.r_[0, np.geomspace(1e-9, 0.5, 60)]
    factors = speed_factor(blockages, 0.15, 0.9)
    assert factors[0] == 1
    assert factors[1] == pytest.approx(1, abs=1e-8)
    assert np.all(np.diff(factors) > 0)
    assert factors.tolist() == [speed_factor(blockage, 0.15, 0.9) for blockage in blockages]


@pytest.mark.parametrize(
    ("blockage", "froude", "points", "message"),
    [
        (10, 0.1, 9, "blockage must"),
        ([0.1], 0.1, 9, "one number"),
        (0.1, np.nan, 9, "froude must"),
        (0.1, 0.1, 1, "points must"),
        (0.9, 0.8, 9, "chokes"),
    ],
)
def test_bad_arguments_are_refused(blockage, froude, points, message):
    with pytest.raises(tidalunc.InputError, match=message):
        tidalunc.actuator_disc(blockage, froude, points=points)
