import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from tidalunc.energy.generator import Generator
from tidalunc.energy.hourly import mean_power_kw, power_kw
from tidalunc.energy.power_curve import PowerCurve
from tidalunc.resource.lifetime import Lifetime


def random_map(rng, speeds, loads):
    table = rng.uniform(0.3, 1, (speeds + 1, loads + 1))
    table[1:, 0] = np.sort(rng.uniform(4, 22, speeds))
    table[0, 1:] = np.sort(rng.uniform(0.05, 0.9, loads))
    return table


def slow_power_kw(speed, table, rpm_per_m_s, max_rpm):
    shaft = np.where(speed >= 0.4, np.minimum(10 * speed**3, 60), 0)
    axes = table[1:, 0], table[0, 1:]
    wanted = np.minimum(rpm_per_m_s * speed, max_rpm), shaft / 60
    held = [np.clip(value, axis[0], axis[-1]) for value, axis in zip(wanted, axes, strict=True)]
    varied = [i for i in (0, 1) if len(axes[i]) > 1]
    efficiency = RegularGridInterpolator([axes[i] for i in varied], table[1:, 1:].squeeze())
    return shaft * efficiency(np.column_stack([held[i] for i in varied]))


def curve(table, rpm_per_m_s, max_rpm):
    generator = Generator(table, rpm_per_m_s, max_rpm, load_unit_kw=60.0)
    return PowerCurve(60.0, 0.4, cubic_kw=(10.0, 0.0, 0.0, 0.0), generator=generator)


@pytest.mark.parametrize("shape", [(6, 9), (2, 2), (1, 5), (5, 1)])
@pytest.mark.parametrize("max_rpm", [12.0, np.inf])
def test_the_kernel_matches_scipy(shape, max_rpm):
    rng = np.random.default_rng(1)
    table, speed = random_map(rng, *shape), rng.uniform(0, 4, 2000)
    expected = slow_power_kw(speed, table, 7.0, max_rpm)
    assert power_kw(curve(table, 7.0, max_rpm), speed) == pytest.approx(expected, rel=1e-12)


def test_each_sample_has_its_own_shaft_speed():
    rng = np.random.default_rng(2)
    table, speed = random_map(rng, 5, 4), rng.uniform(0, 3, 500)
    scale, gearing, limit = rng.uniform([[0.8], [5], [10]], [[1.2], [9], [20]], (3, 7))
    years = Lifetime(speed[None], np.full(500, 1 / 500))
    expected = [
        slow_power_kw(speed * one, table, *shaft).mean()
        for one, *shaft in zip(scale, gearing, limit, strict=True)
    ]
    assert mean_power_kw(curve(table, gearing, limit), years, scale)[0] == pytest.approx(expected)
