import numpy as np
import pytest

import tidalunc
from tests.support.studies import fixed_study, record_study
from tests.support.tides import mean_power_kw, noisy_record, random_tide, write_record
from tidalunc.model.model import Model

TRUTH = random_tide(np.random.default_rng(3))


def study_of(folder, days, changes=None):
    record = noisy_record(TRUTH, days, np.random.default_rng(0), 60, noise_m_s=0.1)
    file = write_record(folder / f"{days}.csv", record)
    return record_study(file, {"site.latitude_deg": 50.0, **(changes or {})})


def test_a_shorter_record_gives_a_wider_lcoe(tmp_path):
    short, long = (tidalunc.run(study_of(tmp_path, days), samples=256) for days in (15, 90))
    assert short.draws["lcoe_per_mwh"].std() > 2 * long.draws["lcoe_per_mwh"].std() > 0
    assert list(short.summary["inputs"]) == ["resource.fit_factor"]
    assert any("too short to separate" in text for text in short.summary["warnings"])
    assert long.summary["base"]["mean_power_kw"] == pytest.approx(
        mean_power_kw(TRUTH, years=25), rel=0.02
    )


def test_yield_follows_the_nodal_cycle_from_the_start_year(tmp_path):
    file = tmp_path / "m2.csv"
    file.write_text("name,amplitude (m/s),Greenwich phase (deg)\nM2,1.8,10\n")

    def energy(start_year):
        study = record_study(file, {"finance.start_year": start_year, "turbine.cut_in_m_s": 0})
        return Model(study).outcome({}).yearly["energy_mwh"][1:, 0]

    # M2 is weakest at a major lunar standstill, as in 2024–25, and strongest 9.3 years later.
    cycle = energy(2020)[:19]
    assert cycle.argmin() in (4, 5)
    assert cycle.argmax() in (13, 14)
    assert cycle.max() / cycle.min() == pytest.approx((1.037 / 0.963) ** 3, rel=0.02)
    assert energy(2025)[:5] == pytest.approx(cycle[5:10])


def test_the_fit_and_its_uncertainty_can_be_turned_off(tmp_path):
    as_it_is = Model(study_of(tmp_path, 20, {"resource.harmonic_fit": False}))
    assert (as_it_is.data.resource.fit, as_it_is.study.uncertain) == (None, {})
    assert Model(study_of(tmp_path, 20, {"resource.fit_factor": 1})).study.uncertain == {}


def test_a_fit_that_is_asked_for_and_impossible_is_an_error(tmp_path):
    with pytest.raises(tidalunc.InputError, match=r"harmonic_fit.*S2 from M2"):
        tidalunc.evaluate(study_of(tmp_path, 5, {"resource.harmonic_fit": True}))


def test_depth_comes_from_a_grid(shared_data):
    import xarray

    file = shared_data / "gebco_2014_west_of_scotland.nc"
    with xarray.open_dataset(file) as grid:
        cell = grid["elevation"][100, 200].load()
    place = {"latitude_deg": float(cell.lat), "longitude_deg": float(cell.lon)}
    site = place | {"bathymetry_file": str(file), "distance_to_shore_m": 600}
    from_grid = tidalunc.evaluate(fixed_study({"site": site}))
    stated = tidalunc.evaluate(fixed_study({"site.water_depth_m": -float(cell)}))
    assert from_grid.lcoe_per_mwh == pytest.approx(stated.lcoe_per_mwh)


def test_gaps_at_slack_water_do_not_bias_the_correction_to_a_measured_mean(tmp_path):
    record = noisy_record(TRUTH, 40, np.random.default_rng(0), 30, noise_m_s=0.01)
    whole = write_record(tmp_path / "whole.csv", record)
    lines = whole.read_text().splitlines()
    kept = [line for line in lines[2:] if abs(float(line.split(",")[1])) > 0.6]
    (tmp_path / "gappy.csv").write_text("\n".join(lines[:2] + kept))
    measured = {"resource.measured_mean_m_s": 1.3, "resource.measured_mean_at": "hub"}
    yields = [
        tidalunc.evaluate(record_study(tmp_path / name, measured)).mean_power_kw
        for name in ("whole.csv", "gappy.csv")
    ]
    assert yields[1] == pytest.approx(yields[0], rel=0.01)
