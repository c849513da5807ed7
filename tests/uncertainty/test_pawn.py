import numpy as np
import pytest
from SALib.analyze import pawn as salib
from scipy.special import ndtr, ndtri

from tests.support.spaces import normal_space, uniform_space
from tests.uncertainty.test_sobol import ISHIGAMI_SPACE, ishigami
from tidalunc.uncertainty.pawn import pawn_indices
from tidalunc.uncertainty.sampling import unit_sample


def draw(space, samples=8192, seed=0, method="sobol"):
    return space.transform(unit_sample(method, samples, space.dimensions, seed))


def analyse(x, y, seed=0):
    return pawn_indices(x, {"y": y}, seed)["y"]


def test_agrees_with_salib():
    x = draw(ISHIGAMI_SPACE)
    indices, problem = analyse(x, ishigami(x)).indices, {"num_vars": 3, "names": list("abc")}
    peer = salib.analyze(problem, np.column_stack(list(x.values())), ishigami(x))
    assert [indices[name]["pawn"] for name in "abc"] == pytest.approx(peer["mean"], abs=1 / 200)


def test_an_output_that_is_its_input_whatever_its_tail():
    x = draw(uniform_space("ab"))
    result = analyse(x, x["a"])
    # Slice s is max(s, 9 - s) / 10 from the whole.
    assert result.indices["a"]["pawn"] == pytest.approx(0.7, abs=0.002)
    assert result == analyse(x, (1 - x["a"]) ** -3)
    endless = analyse(x, np.where(x["a"] > 0.95, np.inf, x["a"]))
    assert [entry["rank"] for entry in endless.indices.values()] == [1, None]
    assert analyse(x, 0 * x["a"]).indices == {}


def test_every_option_of_a_choice_counts():
    x = draw(uniform_space("ab"))
    x["a"] = 1.0 * (x["a"] > 0.95)
    index = analyse(x, x["a"] + x["b"]).indices["a"]["pawn"]
    assert index == pytest.approx(2 * 0.95 * 0.05, abs=0.002)


@pytest.mark.parametrize("method", ["sobol", "random"])
def test_intervals_cover_and_noise_is_not_ranked(method):
    y, a = np.linspace(-3, 3, 601), ndtri((np.arange(2000) + 0.5) / 2000).reshape(10, -1, 1)
    truth = np.abs(ndtr(y - a / 2).mean(axis=1) - ndtr(y / 1.25**0.5)).max(axis=1).mean()
    covered = false_ranks = 0
    for seed in range(40):
        x = draw(normal_space("abc"), 4096, seed, method)
        indices = analyse(x, x["a"] / 2 + x["b"], seed).indices
        low, high = indices["a"]["pawn_ci"]
        covered += low <= truth <= high
        false_ranks += indices["c"]["rank"] is not None
    assert covered >= 35
    assert false_ranks <= 1
