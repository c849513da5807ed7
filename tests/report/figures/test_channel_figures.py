import numpy as np
import pytest
from matplotlib.figure import Figure

from tidalunc import InputError, plots


def test_the_dot_is_at_the_top_of_its_curve():
    ax = Figure().subplots()
    assert plots.plot_actuator_disc([0.2], 0.2, ax=ax) is ax
    curve, dot = ax.lines
    assert [curve.get_ydata().max(), *dot.get_ydata()] == pytest.approx([0.9539] * 2, abs=1e-4)


def test_the_limit_follows_the_rigid_lid_and_stops_at_choking():
    ax = plots.plot_blockage_limit([0, 0.6], 0.8, ax=Figure().subplots())
    (blockages, rigid), (_, fast) = (line.get_data() for line in ax.lines)
    assert rigid == pytest.approx(16 / 27 / (1 - blockages) ** 2)
    assert fast[0] == pytest.approx(16 / 27)
    assert np.isnan(fast[-1])
    assert "chokes" in ax.get_xlabel()


@pytest.mark.parametrize("froudes", [[], [1.5], [0.1] * 5])
def test_bad_froude_numbers_are_refused(froudes):
    with pytest.raises(InputError, match="froudes"):
        plots.plot_blockage_limit(froudes)
