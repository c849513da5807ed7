import numpy as np
import pytest
from scipy import stats

from tests.support.spaces import normal_space
from tidalunc.errors import InputError
from tidalunc.uncertainty.sampling import unit_sample
from tidalunc.uncertainty.space import InputSpace


def draw(space):
    return space.transform(unit_sample("sobol", 2**15, space.dimensions, seed=1))


def test_rank_correlations_and_marginals_are_met():
    marginals = {"a": stats.lognorm(1), "b": stats.norm(), "c": stats.expon(), "d": stats.uniform()}
    space = InputSpace(marginals, [("a", "c", 0.6), ("d", "c", -0.4), ("c", "a", 0.6)])
    assert [(f.name, f.columns) for f in space.factors] == [("a + c + d", (0, 1, 2)), ("b", (3,))]
    draws = draw(space)
    expected = [[1, 0, 0.6, 0], [0, 1, 0, 0], [0.6, 0, 1, -0.4], [0, 0, -0.4, 1]]
    found = stats.spearmanr(list(draws.values()), axis=1).statistic
    np.testing.assert_allclose(found, expected, atol=0.003)  # unconverted, 0.6 would be 0.582
    for name, marginal in marginals.items():
        assert stats.kstest(draws[name], marginal.cdf).statistic < 0.005


def test_perfect_correlations():
    pairs = [("a", "b", -1), ("a", "c", 0.5), ("b", "c", -0.5)]
    draws = draw(normal_space("abc", pairs))
    np.testing.assert_allclose(draws["a"], -draws["b"], atol=1e-8)
    assert stats.spearmanr(draws["b"], draws["c"]).statistic == pytest.approx(-0.5, abs=0.003)


def test_rank_zero_makes_no_group():
    assert len(normal_space("ab", [("a", "b", 0)]).factors) == 2


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([("a", "b", 0.9), ("b", "c", 0.9)], "among a, b, c cannot"),
        ([("a", "b", 0.3), ("b", "a", 0.4)], "paired twice"),
        ([("a", "a", 0.3)], "itself"),
        ([("a", "b", 40)], "between -1 and 1"),
        ([("a", "b", float("nan"))], "between -1 and 1"),
        ([("a", "z", 0.3)], "'z' is not an uncertain input"),
    ],
)
def test_bad_correlations(pairs, message):
    with pytest.raises(InputError, match=message):
        normal_space("abcd", pairs)
