"""Independent emcee ensembles on a standard normal prior.

They share no walker and no proposal, but step together: a batch model costs little more for a
thousand points than for a hundred.
"""

from collections.abc import Callable
from typing import Any

import emcee
import numpy as np

from tidalunc.arrays import Array
from tidalunc.errors import InputError

RUNS, WALKERS, SNAPSHOTS = 4, 256, 32
BURN_IN_STEPS, STEPS_PER_TEMPERATURE, MOST_TEMPERATURES = 12, 4, 40
# The effective share of the walkers that each rise in temperature leaves.
SURVIVING_SHARE = 0.4
DEGREES_OF_FREEDOM = 8
STREAM = 8_000


class Ensembles:
    def __init__(
        self, log_likelihood: Callable[[Array], Array], dimensions: int, seed: int
    ) -> None:
        self._log_likelihood, self._power = log_likelihood, 0.0
        self._rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(STREAM,)))
        moves = [(_WithinRuns(_FittedMove()), 0.7), (_WithinRuns(emcee.moves.DEMove()), 0.3)]
        self._sampler = emcee.EnsembleSampler(
            RUNS * WALKERS, dimensions, self._log_density, moves=moves, vectorize=True
        )
        self._sampler.random_state = np.random.RandomState(self._rng.integers(2**32)).get_state()
        self._state = self._advance(self._annealed(dimensions), BURN_IN_STEPS)

    def chains(self, thinning: int) -> Array:
        """The next snapshots, of the shape (runs, draws, dimensions).

        A run's chain holds each walker's early snapshots, then each walker's late ones. So
        neighbours show a walker's autocorrelation, and split R-hat sees a drift in time.
        """
        snapshots = []
        for _ in range(SNAPSHOTS):
            self._state = self._advance(self._state, thinning)
            snapshots.append(self._state.coords.copy())
        halves = np.reshape(snapshots, (2, SNAPSHOTS // 2, RUNS, WALKERS, -1))
        return halves.transpose(2, 0, 3, 1, 4).reshape(RUNS, SNAPSHOTS * WALKERS, -1)

    def _log_density(self, scores: Array) -> Array:
        return self._power * self._log_likelihood(scores) - 0.5 * (scores**2).sum(axis=1)

    def _advance(self, state: Any, steps: int) -> Any:
        return self._sampler.run_mcmc(state, steps, store=False, skip_initial_state_check=True)

    def _annealed(self, dimensions: int) -> Array:
        """Prior draws, resampled as the likelihood is turned up, so each mode gets its share."""
        scores = self._rng.standard_normal((8 * RUNS * WALKERS, dimensions))
        for _ in range(MOST_TEMPERATURES):
            fits = np.nan_to_num(self._log_likelihood(scores), nan=-np.inf, neginf=-np.inf)
            fits = fits.reshape(RUNS, -1)
            if not np.isfinite(fits).any(axis=1).all():
                raise InputError(
                    "the observations are impossible under the priors. Check their values, "
                    "or widen the distributions."
                )
            fits = fits - fits.max(axis=1, keepdims=True)
            rise = min(_largest_rise(run, 1 - self._power) for run in fits)
            self._power = 1.0 if rise == 1 - self._power else self._power + rise
            runs = zip(np.split(scores, RUNS), np.exp(rise * fits), strict=True)
            scores = np.concatenate(
                [self._rng.choice(run, WALKERS, p=weights / weights.sum()) for run, weights in runs]
            )
            if self._power == 1:
                break
            scores = self._advance(scores, STEPS_PER_TEMPERATURE).coords
        self._power = 1.0
        return scores


def _largest_rise(fits: Array, rise: float) -> float:
    fits = fits[np.isfinite(fits)]
    least = SURVIVING_SHARE * len(fits)
    while (weights := np.exp(rise * fits)).sum() ** 2 < least * (weights**2).sum():
        rise *= 0.7
    return rise


class _WithinRuns(emcee.moves.RedBlueMove):
    """A move whose proposals for a run's walkers come from that run's other half alone."""

    def __init__(self, move: Any) -> None:
        super().__init__(randomize_split=False)
        self._move = move

    def setup(self, coords: Array) -> None:
        self._move.setup(coords)

    def get_proposal(self, walkers: Array, others: list[Array], random: Any) -> tuple[Array, Array]:
        halves = zip(np.split(walkers, RUNS), np.split(others[0], RUNS), strict=True)
        points, factors = zip(
            *(self._move.get_proposal(moved, [rest], random) for moved, rest in halves), strict=True
        )
        return np.concatenate(points), np.concatenate(factors)


class _FittedMove(emcee.moves.RedBlueMove):
    """Proposes afresh from a Student's t fitted to the other half of the walkers."""

    def get_proposal(self, walkers: Array, others: list[Array], random: Any) -> tuple[Array, Array]:
        rest, (count, dimensions) = others[0], walkers.shape
        centre, covariance = rest.mean(axis=0), np.atleast_2d(np.cov(rest.T))
        root = np.linalg.cholesky(covariance + 1e-12 * np.eye(dimensions))
        spread = np.sqrt(DEGREES_OF_FREEDOM / random.chisquare(DEGREES_OF_FREEDOM, (count, 1)))
        new = spread * random.randn(count, dimensions)
        old = np.linalg.solve(root, (walkers - centre).T).T
        return centre + new @ root.T, _log_student(old) - _log_student(new)


def _log_student(whitened: Array) -> Array:
    power = -(DEGREES_OF_FREEDOM + whitened.shape[1]) / 2
    return power * np.log1p((whitened**2).sum(axis=1) / DEGREES_OF_FREEDOM)
