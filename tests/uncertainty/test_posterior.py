import numpy as np
import pytest
from scipy import stats

from tidalunc.errors import InputError
from tidalunc.uncertainty import posterior
from tidalunc.uncertainty.ensembles import RUNS, SNAPSHOTS, WALKERS
from tidalunc.uncertainty.posterior import convergence_problem, diagnose, sample_posterior
from tidalunc.uncertainty.space import InputSpace

NORMAL = InputSpace({"x": stats.norm()})


def test_a_correlated_normal_prior_gives_the_normal_closed_form():
    prior = InputSpace({"a": stats.norm(1, 2), "b": stats.norm()}, [("a", "b", 0.6)])
    draws = sample_posterior(lambda at: -0.5 * ((at["a"] - 4) / 0.5) ** 2, prior, 1).draws
    with_a = np.array([4, 2 * 2 * np.sin(np.pi * 0.6 / 6)])
    means = np.array([1, 0]) + with_a / 4.25 * 3
    sds = np.sqrt(np.array([4, 1]) - with_a**2 / 4.25)
    for name, mean, sd in zip("ab", means, sds, strict=True):
        assert stats.kstest(draws[name].ravel(), stats.norm(mean, sd).cdf).statistic < 0.02


def test_separate_modes_get_their_shares_and_a_seed_repeats():
    def log_likelihood(at):
        return np.logaddexp(*(stats.norm.logpdf(at["x"], mode, 0.2) for mode in (-1.5, 0.5)))

    left, right = stats.norm.pdf([-1.5, 0.5], scale=np.hypot(1, 0.2))
    first, again = (sample_posterior(log_likelihood, NORMAL, 3).draws["x"] for _ in range(2))
    assert (first < -0.5).mean() == pytest.approx(left / (left + right), abs=0.02)
    assert np.array_equal(first, again)


def test_a_posterior_that_does_not_mix_is_refused(monkeypatch):
    monkeypatch.setattr(posterior, "THINNINGS", (1, 2))
    prior = InputSpace({"a": stats.norm(), "b": stats.norm()})
    with pytest.raises(InputError, match=r"has not converged.*R-hat.*model's own error"):
        sample_posterior(lambda at: -0.5 * ((np.hypot(*at.values()) - 1) / 1e-4) ** 2, prior, 1)


@pytest.mark.parametrize("fault", ["none", "one run apart", "drift", "stuck walkers"])
def test_the_diagnosis_finds_each_fault(fault):
    chains = np.random.default_rng(0).normal(size=(RUNS, 2, WALKERS, SNAPSHOTS // 2))
    if fault == "one run apart":
        chains[0] += 0.5
    elif fault == "drift":
        chains[:, 1] += 0.5
    elif fault == "stuck walkers":
        chains[:] = chains[:, :1, :, :1]
    assert bool(convergence_problem(diagnose({"x": chains.reshape(RUNS, -1)}))) == (fault != "none")


def test_observations_outside_the_prior_are_refused():
    with pytest.raises(InputError, match="impossible under the priors"):
        sample_posterior(lambda at: np.full(len(at["x"]), -np.inf), NORMAL, 1)
    with pytest.raises(InputError, match="push x beyond"):
        sample_posterior(lambda at: -0.5 * (at["x"] - 30) ** 2, NORMAL, 1)
