from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import tidalunc
from tidalunc.report.figures.convergence import plot_convergence
from tidalunc.report.figures.distribution import plot_distribution, plot_exceedance
from tidalunc.report.figures.drivers import plot_sensitivity, plot_tornado

STUDY = Path(__file__).resolve().parents[3] / "studies" / "punta_pezzo.toml"


@pytest.fixture(scope="module")
def results():
    return tidalunc.run(tidalunc.load_study(STUDY, {"sampling.samples": 512}))


def test_the_example_study_makes_a_whole_report(results, tmp_path):
    tidalunc.write_report(results, tmp_path)
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f"is {np.median(results.draws['lcoe_per_mwh']):.0f} EUR/MWh, with an 80%" in html
    assert html.count("<img") == len(list(tmp_path.glob("figures/*.svg"))) >= 14


@pytest.mark.parametrize(
    "plot", [plot_distribution, plot_exceedance, plot_sensitivity, plot_tornado, plot_convergence]
)
def test_every_output_is_drawn_or_says_why_not(plot, results):
    for output in results.summary["outputs"]:
        ax = plot(results, output, ax=Figure().add_subplot())
        assert ax.has_data() if ax.axison else ax.texts[0].get_text().endswith(".")
