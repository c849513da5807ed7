import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from tests.support.synthetic_results import charts_of, synthetic_results
from tidalunc.report.csv_tables import write_tables
from tidalunc.report.page import write_page
from tidalunc.report.run.page import run_page
from tidalunc.report.run.tables import run_tables

ALWAYS = {"capex_breakdown", "opex_breakdown", "cash_flow", "resource", "power_curve"}
SPREAD = {
    f"{output}_{chart}"
    for output in ("lcoe", "yield")
    for chart in ("distribution", "exceedance", "convergence")
}
DRIVERS = {"lcoe_sensitivity", "lcoe_tornado"}
EVERY_CHART = ALWAYS | SPREAD | DRIVERS | {"npv_distribution"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    write_tables(run_tables(synthetic_results()), folder)
    write_page(run_page(synthetic_results()), folder)
    return folder


@pytest.fixture(scope="module")
def text(folder):
    body = (folder / "report.html").read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(re.sub("<.*?>", " ", body).split())


def test_every_figure_is_saved_in_both_formats(folder):
    expected = {f"{name}.{kind}" for name in EVERY_CHART for kind in ("png", "svg")}
    assert {path.name for path in (folder / "figures").iterdir()} == expected


def test_csv_tables_hold_the_summary(folder):
    outputs = pd.read_csv(folder / "tables" / "outputs.csv", index_col="output")
    assert outputs.loc["lcoe_per_mwh", ["q10", "q50", "q90"]].tolist() == [120, 200, 280]
    indices = pd.read_csv(folder / "tables" / "sensitivity.csv").iloc[0]
    assert indices[["first_low", "total", "total_high"]].tolist() == [0.48, 0.6, 0.63]
    assert len(list((folder / "tables").iterdir())) == len(synthetic_results().tables) + 2


def test_the_answer_and_the_warnings_come_first(text):
    order = ["Synthetic currents", "200 EUR/MWh", "A synthetic warning.", "1. Cost of electricity"]
    assert sorted(order, key=text.index) == order


def test_p90_is_the_low_yield_and_says_so(text):
    assert "P90, the low yield that has a 90% chance of being exceeded, is 35,700" in text


def test_missing_values_are_explained(text):
    assert "25% of draws never pay back 12.0 20.0 never undefined 20.0" in text


def test_assumptions_are_grouped_and_ours_are_marked(text):
    order = ["A quote", "2.5% A survey", "40 m Our assumption deep"]
    assert sorted(order, key=text.index) == order


def test_no_raw_keys_or_python_values_are_shown(text):
    assert not re.findall(r"\w+_\w+|\b(?:None|nan|inf)\b", text)


@pytest.mark.parametrize(
    ("options", "charts"),
    [
        ({"lcoe": [150.0], "labels": []}, ALWAYS),
        ({"lcoe": [np.inf] * 8, "ranks": [None] * 3}, ALWAYS | {"lcoe_tornado"}),
        ({"lcoe": [100, *[np.inf] * 99]}, EVERY_CHART - {"lcoe_convergence"}),
        ({"priced": False}, EVERY_CHART - {"npv_distribution"}),
    ],
    ids=["nothing uncertain", "no energy", "hardly any energy", "no price"],
)
def test_unusual_results_get_the_charts_that_make_sense(options, charts):
    page = run_page(synthetic_results(**options))
    drawn = {chart.name: chart.draw(ax=Figure().add_subplot()) for chart in charts_of(page)}
    assert set(drawn) == charts


def test_the_lcoe_is_defined_by_the_method_that_the_study_uses():
    results = synthetic_results()
    assert "discounted lifetime cost" in run_page(results).sections[0].paragraphs[0]
    results.study["finance"] = {"fixed_charge_rate": 0.1}
    assert "fixed yearly charge" in run_page(results).sections[0].paragraphs[0]


def test_a_base_case_outside_the_interval_is_pointed_out():
    results = synthetic_results()
    assert "optimistic" not in " ".join(run_page(results).sections[0].paragraphs)
    results.summary["base"]["lcoe_per_mwh"] = 110.0
    assert "110 EUR/MWh, lies below" in run_page(results).sections[0].paragraphs[-1]
