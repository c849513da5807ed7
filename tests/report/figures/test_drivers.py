import numpy as np
import pytest

from tests.support.synthetic_results import synthetic_results
from tidalunc.report.figures.drivers import plot_sensitivity, plot_tornado


def test_sobol_bars_and_whiskers_leave_out_noise(ax):
    plot_sensitivity(synthetic_results(ranks=[1, 2, None]), ax=ax)
    total, first = ax.containers
    assert list(total.datavalues) == pytest.approx([0.6, 0.3])
    assert list(first.datavalues) == pytest.approx([0.5, 0.25])
    assert ax.collections[0].get_segments()[0][:, 0] == pytest.approx([0.59, 0.63])
    assert "1 input with no detectable effect" in ax.get_xlabel()


def test_indices_of_ranks_are_labelled_so(ax):
    results = synthetic_results()
    results.summary["sensitivity_info"]["outputs"] = {"lcoe_per_mwh": {"basis": "ranks"}}
    assert "variance of the ranks" in plot_sensitivity(results, ax=ax).get_xlabel()


def test_the_tornado_puts_the_widest_swing_first(ax):
    plot_tornado(synthetic_results(), ax=ax)
    low, high = ([bar.get_x() + bar.get_width() for bar in bars] for bars in ax.containers)
    assert (low, high) == ([180, 185, 190], [238, 229, 220])
    assert [text.get_text() for text in ax.texts[:2]] == ["Steel", "4.00% to 11.0%"]


def test_an_infinite_swing_comes_first_and_is_explained(ax):
    results = synthetic_results()
    results.tables["tornado"].loc[0, "output_low"] = np.inf
    plot_tornado(results, ax=ax)
    assert ax.texts[0].get_text() == "Bias"
    assert "without end" in ax.get_xlabel()


@pytest.mark.parametrize("plot", [plot_sensitivity, plot_tornado])
def test_forty_inputs_are_cut_to_twelve_with_a_note(plot, ax):
    plot(synthetic_results(labels=[f"Input {i}" for i in range(40)]), ax=ax)
    assert len(ax.containers[0]) == 12
    assert "12 of 40" in ax.get_xlabel()
