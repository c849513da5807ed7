import pytest
from scipy.integrate import quad

from tidalunc.resource.profile import exact_speed_over_depth_average, speed_over_depth_average


def test_petris_profile_averages_three_tenths_of_a_percent_low():
    mean = quad(speed_over_depth_average, 0, 50, args=(50, 1 / 7, 0.4))[0] / 50
    assert mean == pytest.approx(0.997, abs=0.0005)


def test_the_exact_profile_averages_to_one():
    assert quad(exact_speed_over_depth_average, 0, 19, args=(19, 1 / 6.14))[0] == pytest.approx(19)
