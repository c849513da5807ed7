"""What a short record says about the constituents that it cannot separate, and how surely.

Such a constituent hides inside its neighbour and shifts it: N2 moves M2 by up to a fifth in a
fortnight's record. So each gets a Gaussian prior, around the equilibrium tide, on its ratio to a
parent. A Bayesian linear fit then gives the likeliest ratios, and the error that is left in the
long-term mean of speed cubed.

A numerical model forced with few constituents lacks the minor ones, and inferring them would
spoil its fit. So fewer are inferred when the record gives strong evidence that they are absent.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tidalunc.arrays import Array
from tidalunc.catalogues import load_catalogue
from tidalunc.resource.harmonics.astronomy import cycles_per_hour, phasors

Complex = NDArray[np.complex128]

LUNAR_DAY_H = 24.8412
NODAL_CYCLE_H = 18.613 * 8766
# What the usual eight-constituent forcing holds beside M2, S2, K1 and O1.
MODELLED = ("N2", "K2", "P1", "Q1")
# Our assumption: the odds, before the record is seen, that it is a whole natural tide.
ODDS_OF_NATURAL = 100.0
_ROUNDS = 4
_PROBES = 24
# Keeps the fit to a noiseless record well posed.
_LEAST_NOISE_M_S = 1e-3


@dataclass(frozen=True)
class Inference:
    ratios: dict[str, complex]  # of each hidden constituent to its parent
    speed_error: float  # the relative sd of the speed that carries the long-term mean power


def minor_constituents() -> dict[str, Any]:
    return load_catalogue("minor_constituents")


def design_matrix(waves: Complex) -> Array:
    """Columns for the real and the imaginary part of each amplitude, then for the mean."""
    return np.column_stack([waves.real, -waves.imag, np.ones(len(waves))])


@dataclass(frozen=True)
class _Products:
    """Sums over the record, taken once, so that no round of the fit depends on its length.

    X is the design matrix of `names`, v the velocity, and P the probes of one band.
    """

    names: list[str]
    xx: Array
    xv: Array
    vv: float
    sd_m_s: float
    bands: dict[float, tuple[Array, Array]]  # X'P and v'P
    probe_energy: float  # the sum of P², the same in each band


@dataclass(frozen=True)
class _Posterior:
    """The unknowns are the resolved amplitudes, and the hidden ones' departures from `links`."""

    names: list[str]
    links: Complex
    gram: Array
    projected: Array
    prior_sd: Array
    solution: Array
    covariance: Array
    noise_m_s: float

    @property
    def amplitudes(self) -> Complex:
        count = len(self.names)
        return self.links @ (self.solution[:count] + 1j * self.solution[count:-1])

    def deviance(self, sum_of_squares: float, noise_m_s: float) -> float:
        """Minus twice the log of the marginal likelihood, up to a constant."""
        penalty = (noise_m_s / self.prior_sd) ** 2
        precision = self.gram + np.diag(penalty)
        misfit = sum_of_squares - self.projected @ np.linalg.solve(precision, self.projected)
        freedom = np.linalg.slogdet(precision)[1] - np.log(penalty[penalty > 0]).sum()
        return float(misfit / noise_m_s**2 + freedom)


def infer(
    times: NDArray[np.datetime64],
    velocity_m_s: Array,
    resolved: Sequence[str],
    latitude_deg: float | None,
    present: Sequence[str] | None = None,
) -> Inference:
    """`velocity_m_s` is along the main axis. `present` lists the constituents, if known."""
    minor = minor_constituents()
    hidden = [name for name in minor if name not in resolved and minor[name]["parent"] in resolved]
    if present is None:
        candidates = [hidden, [name for name in hidden if name in MODELLED], []]
    else:
        candidates = [[name for name in hidden if name in present]]
    products = _products([*resolved, *hidden], times, velocity_m_s, latitude_deg)
    natural, *modelled = (_posterior(products, resolved, some) for some in candidates)

    def doubt(fit: _Posterior) -> float:
        head_start = 2 * np.log(ODDS_OF_NATURAL) if fit is natural else 0.0
        return fit.deviance(products.vv, natural.noise_m_s) - head_start

    best = min((natural, *modelled), key=doubt)
    amplitude = dict(zip(best.names, best.amplitudes, strict=True))
    ratios = {
        name: amplitude[name] / amplitude[minor[name]["parent"]]
        for name in best.names[len(resolved) :]
    }
    return Inference(ratios, _speed_error(best, times[0], latitude_deg))


def _products(
    names: list[str], times: NDArray[np.datetime64], velocity: Array, latitude_deg: float | None
) -> _Products:
    design = design_matrix(phasors(names, times, latitude_deg))
    hours = (times - times[0]) / np.timedelta64(1, "h")
    probes = ((band, _probes(hours, band)) for band in np.unique(_species(names)))
    return _Products(
        names,
        design.T @ design,
        design.T @ velocity,
        float(velocity @ velocity),
        float(velocity.std()),
        {band: (design.T @ waves, velocity @ waves) for band, waves in probes},
        _PROBES * len(times),
    )


def _mixing(links: Complex) -> Array:
    """The matrix that turns design_matrix(waves) into design_matrix(waves @ links)."""
    mixing = np.pad(np.block([[links.real, -links.imag], [links.imag, links.real]]), (0, 1))
    mixing[-1, -1] = 1
    return mixing


def _posterior(products: _Products, resolved: Sequence[str], hidden: Sequence[str]) -> _Posterior:
    """The priors depend on the parents, and the noise on the residual, so this goes in rounds."""
    minor, names = minor_constituents(), [*resolved, *hidden]
    parents = [names.index(minor[name]["parent"]) for name in hidden]
    spreads = np.array([minor[name]["spread"] for name in hidden]) / np.sqrt(2)
    chosen, species = np.array(products.names)[:, None] == names, _species(names)
    amplitudes = np.zeros(len(names), complex)
    noise = np.full(len(species), products.sd_m_s)
    for _ in range(_ROUNDS):
        links = _expected_links(names, len(resolved), amplitudes)
        mixing = _mixing(chosen @ links)
        gram, projected = mixing.T @ products.xx @ mixing, mixing.T @ products.xv
        departure = np.maximum(spreads * np.abs(amplitudes[parents]), 1e-9)
        prior_sd = np.append(np.tile(np.r_[np.full(len(resolved), np.inf), departure], 2), np.inf)
        inverse = np.linalg.inv(gram + np.diag((noise / prior_sd) ** 2))
        solution = inverse @ projected
        covariance, tidal_noise = inverse * np.outer(noise, noise), noise[np.isin(species, (1, 2))]
        fit = _Posterior(
            names, links, gram, projected, prior_sd, solution, covariance, tidal_noise.max()
        )
        amplitudes = fit.amplitudes
        levels = {
            band: _noise_level(mixing.T @ xp, vp, products.probe_energy, solution, inverse)
            for band, (xp, vp) in products.bands.items()
        }
        noise = np.array([levels[band] for band in species])
    return fit


def _species(names: Sequence[str]) -> Array:
    """Cycles per lunar day, for each column of the design matrix."""
    return np.append(np.tile(np.rint(cycles_per_hour(names) * LUNAR_DAY_H), 2), 0)


def _speed_error(fit: _Posterior, start: np.datetime64, latitude_deg: float | None) -> float:
    seconds = np.random.default_rng(0).uniform(0, NODAL_CYCLE_H * 3600, 2048)
    waves = phasors(fit.names, start + seconds.astype("timedelta64[s]"), latitude_deg)
    design = design_matrix(waves @ fit.links)
    predicted = design @ fit.solution
    gradient = (predicted * np.abs(predicted)) @ design / np.sum(np.abs(predicted) ** 3)
    return float(np.sqrt(gradient @ fit.covariance @ gradient))


def _expected_links(names: list[str], resolved: int, amplitudes: Complex) -> Complex:
    """The matrix that adds to each hidden constituent its expected share of its parent."""
    links, frequency = np.eye(len(names), dtype=complex), cycles_per_hour(names)
    m2, s2 = names.index("M2"), names.index("S2")
    # Springs lag the moon, so semidiurnal phases slope with frequency (the age of the tide).
    slope = np.angle(amplitudes[s2] * amplitudes[m2].conj()) / (frequency[s2] - frequency[m2])
    for index in range(resolved, len(names)):
        entry = minor_constituents()[names[index]]
        parent = names.index(entry["parent"])
        turn = slope * (frequency[index] - frequency[parent]) if parent in (m2, s2) else 0.0
        links[index, parent] = entry["ratio"] * np.exp(1j * turn)
    return links


def _probes(hours: Array, species: float) -> Array:
    """Sinusoids across the band of one species: once a day, twice a day and so on."""
    offsets = np.linspace(-0.4, 0.4, _PROBES) if species else np.linspace(0.01, 0.15, _PROBES)
    angles = np.outer(hours, 2 * np.pi * (species + offsets) / LUNAR_DAY_H)
    return np.hstack([np.cos(angles), np.sin(angles)])


def _noise_level(
    overlap: Array, seen: Array, probe_energy: float, solution: Array, inverse: Array
) -> float:
    """The sd of white noise that would leave as much residual in a band.

    Real residuals are far from white, so their plain sd would make the fit look too sure.
    """
    unfitted = probe_energy - np.sum(overlap * (inverse @ overlap))
    residual = seen - solution @ overlap
    return max(float(np.sqrt(np.sum(residual**2) / unfitted)), _LEAST_NOISE_M_S)
