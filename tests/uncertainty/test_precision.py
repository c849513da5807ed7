import numpy as np
import pytest
from scipy.special import ndtri

import tidalunc
from tests.support.studies import STUDIES
from tidalunc.uncertainty.precision import double_until, growing_sample, relative_half_width
from tidalunc.uncertainty.sampling import unit_sample


def stopped(method, seed, tolerance=0.005, runs=None):
    def evaluate(unit):
        (runs if runs is not None else []).append(len(unit))
        return {"y": 10 + ndtri(unit).sum(axis=1) / 2}

    draw = growing_sample(evaluate, lambda samples: unit_sample(method, samples, 4, seed))
    return double_until(
        draw, lambda at: relative_half_width(at[1]["y"], 0.9), tolerance, 256, 2**15
    )


@pytest.mark.parametrize("method", ["sobol", "lhs", "random"])
def test_the_stopped_quantile_is_within_its_tolerance_about_95_times_in_100(method):
    found = [np.quantile(stopped(method, seed)[0][1]["y"], 0.9) for seed in range(100)]
    assert np.mean(np.abs(np.array(found) / (10 + ndtri(0.9)) - 1) <= 0.005) >= 0.9


def test_no_point_is_run_twice_and_the_cap_holds():
    runs = []
    (unit, outputs), precision = stopped("sobol", 0, 1e-9, runs)
    assert (sum(runs), precision.samples, precision.holds) == (2**15, 2**15, False)
    assert np.array_equal(outputs["y"], 10 + ndtri(unit).sum(axis=1) / 2)


def test_a_run_doubles_until_both_tolerances_hold_or_warns():
    keys = {"samples": 64, "quantile_tolerance": 0.01, "index_tolerance": 0.01}
    results = tidalunc.run(tidalunc.load_study(STUDIES / "punta_pezzo.toml", {"sampling": keys}))
    quantile, indices = results.summary["precision"].values()
    assert quantile["samples"] == len(results.draws) == results.summary["samples"] > 64
    assert indices["samples"] > 64
    table = results.sensitivity()
    assert (table["total_high"] - table["total_low"]).max() <= 0.02
    capped = {"sampling": keys | {"max_samples": 128}}
    warnings = tidalunc.run(tidalunc.load_study(STUDIES / "punta_pezzo.toml", capped)).summary[
        "warnings"
    ]
    assert sum("max_samples" in text for text in warnings) == 2
