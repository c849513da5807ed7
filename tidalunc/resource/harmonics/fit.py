"""Constituents from a record, by least squares on UTide's astronomy, with no trend."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tidalunc.arrays import Array
from tidalunc.cautions import Caution
from tidalunc.resource.currents import Currents
from tidalunc.resource.harmonics.astronomy import DEFAULT_LATITUDE_DEG, cycles_per_hour
from tidalunc.resource.harmonics.inference import design_of, infer, minor_constituents, mixing_of
from tidalunc.resource.harmonics.shared import shared
from tidalunc.resource.harmonics.tide import Tide
from tidalunc.resource.sampling import durations_h

if TYPE_CHECKING:
    import pandas as pd

# Our assumptions. Two constituents are fitted apart once they drift 0.9 of a cycle in the record.
RAYLEIGH = 0.9
WORST_CONDITION = 10.0
MOST_VALUES = 20_000
SLIGHT_ERROR = 0.01  # of the speed, and a quarter of a usual bias (our assumption)
GOOD_FIT = 0.9
MOST_POWER_LOST = 0.05
# The pairs whose confusion moves the yield most, and the days of record that part them.
MAIN_PAIRS = {"N2": "N2 from M2 (25 days)", "K2": "K2 from S2 or P1 from K1 (165 days)"}


class Unfittable(Exception):
    """The record cannot give constituents. The message is the reason, as a clause."""


@dataclass(frozen=True)
class Fit:
    tide: Tide
    inferred: frozenset[str]
    variance_explained: float
    speed_error: float  # the relative sd of the speed that carries the long-term mean power
    notes: tuple[str, ...]
    warnings: tuple[Caution, ...]

    def table(self) -> pd.DataFrame:
        """Each constituent along the main axis of the flow, largest first."""
        import pandas as pd

        amplitudes = self.tide.amplitudes_m_s
        along = _main_axis(np.hstack([amplitudes.real, amplitudes.imag])) @ amplitudes
        columns = {
            "name": self.tide.names,
            "period_h": 1 / cycles_per_hour(self.tide.names, "foreman"),
            "amplitude_m_s": np.abs(along),
            "phase_deg": -np.degrees(np.angle(along)) % 360,
            "inferred": [name in self.inferred for name in self.tide.names],
        }
        return pd.DataFrame(columns).sort_values(
            "amplitude_m_s", ascending=False, ignore_index=True
        )


def fit_tide(
    currents: Currents, latitude_deg: float | None = None, present: Sequence[str] | None = None
) -> Fit:
    """`present` names the constituents that a numerical model was forced with, if it was."""
    times, velocity = _dated_velocity(currents)
    latitude_deg = next(
        at for at in (latitude_deg, currents.latitude_deg, DEFAULT_LATITUDE_DEG) if at is not None
    )
    latitude_deg = latitude_deg or 1e-9  # UTide divides by zero on the equator itself
    hours = (times - times[0]) / np.timedelta64(1, "h")
    covered_h, step_h = float(durations_h(hours).sum()), float(np.median(np.diff(hours)))
    notes = []
    if undirected := len(currents.speed_m_s) - len(times):
        notes.append(f"The fit leaves out {undirected:,} value(s) that have no direction.")
    if len(times) > MOST_VALUES:
        notes.append(f"The fit uses {MOST_VALUES:,} of the {len(times):,} values, at random.")
        picked = np.sort(np.random.default_rng(0).choice(len(times), MOST_VALUES, replace=False))
        times, velocity = times[picked], velocity[:, picked]

    resolved = _resolved(times, min(hours[-1], 2 * covered_h), step_h, latitude_deg)
    anomaly = velocity - velocity.mean(axis=1, keepdims=True)
    inference = infer(times, _main_axis(anomaly) @ velocity, resolved, latitude_deg, present)
    tide = _solve(times, velocity, resolved, inference.ratios, latitude_deg)
    fitted = tide.at(times)
    explained = 1 - float(np.sum((velocity - fitted) ** 2) / np.sum(anomaly**2))
    power_lost = 1 - _cubed_speeds(fitted) / _cubed_speeds(velocity)
    return Fit(
        tide,
        frozenset(inference.ratios),
        explained,
        inference.speed_error,
        tuple(notes),
        tuple(_doubts(resolved, explained, power_lost, covered_h, inference.speed_error)),
    )


def _dated_velocity(currents: Currents) -> tuple[NDArray[np.datetime64], Array]:
    if currents.kind != "series" or currents.time is None:
        raise Unfittable("it is not a series with dates")
    if currents.typical_year:
        raise Unfittable("its months come from different years")
    if currents.direction_deg is not None:
        heading = np.radians(np.where(currents.speed_m_s == 0, 0.0, currents.direction_deg))
        velocity = currents.speed_m_s * np.array([np.sin(heading), np.cos(heading)])
    elif currents.signed_speed_m_s is not None:
        velocity = currents.signed_speed_m_s[None]
    else:
        raise Unfittable("it has no direction or sign to tell flood from ebb")
    known = np.isfinite(velocity).all(axis=0)
    if known.sum() < 48 or np.ptp(velocity[:, known], axis=1).max() < 1e-6:
        raise Unfittable("it has too few values, or they do not vary")
    if _is_folded(velocity[:, known]):
        raise Unfittable("its flow slackens but never turns, so flood cannot be told from ebb")
    return currents.time[known], velocity[:, known]


def _is_folded(velocity: Array) -> bool:
    """Whether the ebb seems laid over the flood, as by a stuck compass. That is no sum of tides."""
    along = _main_axis(velocity) @ velocity
    low, high = np.quantile(along * np.sign(along.mean()), [0.01, 0.99])
    return bool(-0.01 * high <= low < 0.05 * high)


@shared
def _resolved(
    times: NDArray[np.datetime64], length_h: float, step_h: float, latitude_deg: float
) -> tuple[str, ...]:
    """The constituents that the record separates. Gaps can make it act shorter than it is."""
    from utide import ut_constants

    known = ut_constants.const
    while True:
        chosen = (known.df * length_h >= RAYLEIGH) & (known.freq * step_h < 0.45)
        names = tuple(map(str, known.name[chosen]))
        if not {"M2", "S2", "K1", "O1"} <= set(names):
            raise Unfittable("it is too short or too broken to separate S2 from M2 (14 days)")
        if np.linalg.cond(design_of(names, times, latitude_deg)[1]) < WORST_CONDITION**2:
            return names
        length_h = 0.99 * RAYLEIGH / known.df[chosen].min()


def _cubed_speeds(velocity: Array) -> float:
    return float(np.sum(np.linalg.norm(velocity, axis=0) ** 3))


def _main_axis(components: Array) -> Array:
    axis = np.linalg.eigh(components @ components.T)[1][:, -1]
    return axis * np.sign(axis[np.abs(axis).argmax()])


def _solve(
    times: NDArray[np.datetime64],
    velocity: Array,
    resolved: Sequence[str],
    ratios: Mapping[str, complex],
    latitude_deg: float,
) -> Tide:
    """Each inferred constituent is held at its ratio to its parent."""
    names = [*resolved, *ratios]
    links = np.eye(len(names), len(resolved), dtype=complex)
    for name, ratio in ratios.items():
        links[names.index(name), names.index(minor_constituents()[name]["parent"])] = ratio
    (design, gram), mixing = design_of(names, times, latitude_deg), mixing_of(links)
    # The normal equations are safe, as `_resolved` bounds their condition.
    solution = np.linalg.solve(mixing.T @ gram @ mixing, mixing.T @ (velocity @ design).T)
    amplitudes = links @ (solution[: len(resolved)] + 1j * solution[len(resolved) : -1])
    order = np.argsort(cycles_per_hour(names))
    return Tide(tuple(names[i] for i in order), amplitudes[order].T, solution[-1], latitude_deg)


def _doubts(
    resolved: Sequence[str],
    explained: float,
    power_lost: float,
    covered_h: float,
    speed_error: float,
) -> Iterator[Caution]:
    if confused := [pair for name, pair in MAIN_PAIRS.items() if name not in resolved]:
        yield Caution(
            "unresolved_tide",
            f"{covered_h / 24:.0f} days of record are too short to separate "
            f"{', or '.join(confused)}. This leaves the fitted speed uncertain by "
            f"{speed_error:.1%} (one sd).",
            "resource.file",
            "check" if speed_error >= SLIGHT_ERROR else "routine",
        )
    if explained < GOOD_FIT:
        yield Caution(
            "poor_fit",
            f"The tide explains only {explained:.0%} of the record's variance. A prediction leaves "
            "out the rest, and the energy that it carries.",
            "resource.harmonic_fit",
        )
    if power_lost > MOST_POWER_LOST:
        yield Caution(
            "fit_loses_power",
            f"At the record's own times, the fitted tide has {power_lost:.0%} less power density "
            "than the record. Unless the rest is instrument noise, a predicted yield is too low; "
            "resource.harmonic_fit = false uses the record itself.",
            "resource.harmonic_fit",
        )
