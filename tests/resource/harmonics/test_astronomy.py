import numpy as np
import pytest

from tidalunc.resource.harmonics.astronomy import cycles_per_hour, known_names, phasors
from tidalunc.resource.harmonics.tide import Tide

NODAL_CYCLE = np.datetime64("2020-01-01T00") + np.arange(200) * np.timedelta64(817, "h")
IN_UTIDE = {"LAM2": "LDA2", "RHO": "RHO1", "M1": "NO1", "2MK3": "MO3"}


def noaa_over_utide(name):
    noaa = phasors([name], NODAL_CYCLE, None, "noaa")
    return noaa / phasors([IN_UTIDE.get(name, name)], NODAL_CYCLE, 45.0)


@pytest.mark.parametrize("name", known_names("noaa"))
def test_speeds_agree_with_utide(name):
    theirs = cycles_per_hour([IN_UTIDE.get(name, name)])
    assert cycles_per_hour([name], "noaa") == pytest.approx(theirs, abs=1e-8)


@pytest.mark.parametrize("name", ["M2", "S2", "N2", "K2", "K1", "O1", "P1", "M4", "MS4", "M6"])
def test_main_constituents_agree_with_utide_through_a_nodal_cycle(name):
    # Foreman keeps small satellite terms that Schureman leaves out.
    assert np.abs(noaa_over_utide(name) - 1).max() < 0.02


# SA, S1 and M1 are defined differently, and Foreman's R2 has a satellite a quarter of its size.
@pytest.mark.parametrize("name", sorted(set(known_names("noaa")) - {"SA", "S1", "M1", "R2"}))
def test_phases_have_utides_origin(name):
    assert abs(np.angle(noaa_over_utide(name).mean(), deg=True)) < 5


@pytest.mark.parametrize("convention", ["noaa", "foreman"])
def test_the_quick_hourly_year_is_the_exact_one(convention):
    rng = np.random.default_rng(1)
    amplitudes = np.array([[2, 0.7, 0.4, 0.3]]) * np.exp(2j * np.pi * rng.random(4))
    tide = Tide(("M2", "S2", "K1", "O1"), amplitudes, np.array([0.1]), 50.0, convention)
    hours = rng.integers(8760, size=200)
    exact = tide.at(np.datetime64("2029-01-01T00") + hours)
    assert tide.hourly(2028, 2)[:, 1, hours] == pytest.approx(exact, abs=3e-3)
