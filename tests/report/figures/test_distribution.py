import numpy as np
import pytest
from matplotlib import pyplot

from tests.support.synthetic_results import synthetic_results
from tidalunc.errors import InputError
from tidalunc.report.figures.distribution import plot_distribution, plot_exceedance

A_FIFTH_INFINITE = [*np.linspace(100, 300, 800), *[np.inf] * 200]


def test_histogram_shares_are_of_all_draws(ax):
    plot_distribution(synthetic_results(A_FIFTH_INFINITE), ax=ax)
    assert ax.patches[0].get_data().values.sum() == pytest.approx(0.8)
    assert "20% yield no energy" in ax.get_xlabel()


def test_the_shaded_interval_runs_from_the_10_to_the_90_percent_quantile(ax):
    plot_distribution(synthetic_results(), ax=ax)
    assert ax.patches[1].get_data().edges[[0, -1]] == pytest.approx([120, 280])


def test_exceedance_counts_infinite_draws_as_higher(ax):
    plot_exceedance(synthetic_results(A_FIFTH_INFINITE), ax=ax)
    cost, chance = ax.lines[0].get_data()
    assert chance == pytest.approx(0.2 + 0.8 * np.clip((300 - cost) / 200, 0, 1), abs=0.002)


def test_exceedance_counts_a_missing_irr_as_lower(ax):
    plot_exceedance(synthetic_results(), "irr", ax=ax)
    assert ax.lines[0].get_ydata()[0] == pytest.approx(0.95, abs=0.002)


def test_a_heavy_tail_is_cut_from_the_axis_and_counted(ax):
    plot_distribution(synthetic_results([*np.linspace(100, 300, 970), *[1e9] * 30]), ax=ax)
    assert ax.get_xlim()[1] < 1000
    assert "3% lie to the right" in ax.get_xlabel()


@pytest.mark.parametrize("plot", [plot_distribution, plot_exceedance])
@pytest.mark.parametrize(
    ("value", "message"),
    [(150, "Every draw gives 150 EUR/MWh."), (np.inf, "All draws yield no energy.")],
)
def test_no_spread_is_said_in_words(plot, value, message, ax):
    assert plot(synthetic_results([value] * 8), ax=ax).texts[0].get_text() == message


def test_without_axes_a_pyplot_figure_is_made():
    pyplot.switch_backend("agg")
    ax = plot_distribution(synthetic_results())
    assert ax.figure is pyplot.gcf()
    pyplot.close(ax.figure)


def test_an_unknown_output_suggests_the_nearest(ax):
    with pytest.raises(InputError, match="Did you mean 'lcoe_per_mwh'"):
        plot_distribution(synthetic_results(), "lcoe", ax=ax)


def test_draws_that_span_decades_get_a_logarithmic_axis(ax):
    plot_distribution(synthetic_results(np.geomspace(1e2, 1e7, 10_000)), ax=ax)
    assert "logarithmic" in ax.get_xlabel()
    inner_bins = ax.patches[0].get_data().values[1:-1]
    assert inner_bins == pytest.approx(1.02 / 50, rel=0.01)  # 50 bins, 1% margin at each end
