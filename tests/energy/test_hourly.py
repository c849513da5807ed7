import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tidalunc.energy.hourly import mean_power_kw, power_kw
from tidalunc.energy.power_curve import PowerCurve
from tidalunc.resource.lifetime import Lifetime

TABLE = np.array([[0.5, 0.9, 1.0, 2.2, 3.3], [5.0, 60.0, 50.0, 900.0, 800.0]])
CURVES = {
    "coefficient": PowerCurve(1000.0, 1.0, 4.0, (64.4, 0.0, 0.0, 0.0)),
    "cubic": PowerCurve(1000.0, 0.3, 3.5, (-159.95, 1088.0, -1695.3, 743.23), 2.65),
    "table": PowerCurve(900.0, 0.7, table=TABLE),
}


def slow_power_kw(curve, speed):
    if speed < curve.cut_in_m_s or speed > curve.cut_out_m_s:
        return 0.0
    if curve.table.size:
        return np.interp(speed, *curve.table, left=0, right=0)
    if speed >= curve.held_from_m_s:
        return curve.rated_power_kw
    return np.clip(np.polyval(curve.cubic_kw, speed), 0, curve.rated_power_kw)


@pytest.mark.parametrize("name", CURVES)
@given(st.integers(0, 1000))
def test_kernel_matches_its_slow_twin(name, seed):
    rng, curve = np.random.default_rng(seed), CURVES[name]
    speeds, weight, scales = rng.uniform(0, 5, 37), rng.dirichlet(np.ones(37)), rng.uniform(0, 2, 3)
    expected = [weight @ [slow_power_kw(curve, u * scale) for u in speeds] for scale in scales]
    assert mean_power_kw(curve, Lifetime(speeds[None], weight), scales)[0] == pytest.approx(
        expected, rel=1e-12
    )


def test_the_limits_themselves_generate():
    speeds = np.array([np.nextafter(1, 0), 1.0, 4.0, np.nextafter(4, 5)])
    assert power_kw(CURVES["coefficient"], speeds).tolist() == [0, 64.4, 1000, 0]
    assert power_kw(CURVES["table"], np.array([3.3, 3.31, 0.6])).tolist() == [800, 0, 0]
