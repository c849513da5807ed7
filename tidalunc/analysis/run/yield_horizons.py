"""P50 to P99 of the mean yield over a year, ten years and the life.

Arrays are (years, draws), and zero once a draw's farm has closed.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from tidalunc.arrays import Array
from tidalunc.model.array.power import share_of
from tidalunc.model.model import Model
from tidalunc.model.outcome import Outcome
from tidalunc.operations.scatter import Outages, availability_variance
from tidalunc.results.summaries import Horizon
from tidalunc.study.sections.simulation import CHANCE

LEVELS = {"p50": 0.5, "p75": 0.25, "p90": 0.1, "p99": 0.01}
LABELS = {
    "first_year": "The first year",
    "any_year": "Any one year",
    "first_ten_years": "The first ten years",
    "life": "The life",
}
# Each draw meets its failures often enough to give this many values.
LUCKY_VALUES = 2**16
WEAR = "losses.degradation_per_year"


class _Years(NamedTuple):
    """The energy as drawn, and without the nodal cycle or luck. `tide` is that cycle's factor."""

    drawn: Array
    lasting: Array
    tide: Array
    again: Array | None  # as simulated with other luck


def yield_horizons(
    model: Model, draws: Mapping[str, Array], details: Outcome, aep_mwh: Array
) -> dict[str, Horizon]:
    """`details` are those of the `draws`, which are the first of those that gave `aep_mwh`."""
    count = max(map(len, draws.values()), default=1)
    rng = np.random.default_rng(model.schema.sampling.seed)
    years = _years(model, draws, _energy(details, count), rng)
    life = np.broadcast_to(
        draws.get("finance.lifetime_years", model.schema.finance.lifetime_years), count
    )
    availability = np.broadcast_to(details.outputs["availability"], count)
    outages = [np.broadcast_to(details.outages[at], count) for at in Outages._fields]
    response = _response(model, draws, availability) if years.again is None else np.ones(count)
    # The run's other draws sharpen each level, and the life's then are the run's own.
    repeated = np.repeat(aep_mwh[:count], _repeats(count))
    few, every = (np.quantile(at, list(LEVELS.values())) for at in (repeated, aep_mwh))
    sharpening = np.where(few > 0, share_of(every, few), 1.0)

    sums = [_so_far(flow) for flow in (years.drawn, years.lasting, years.lasting * years.tide)]
    again = None if years.again is None else _so_far(years.again)
    horizons: dict[str, Horizon] = {}
    for name, draw, first, length in _periods(life.astype(int), rng):
        drawn, lasting, cycled = (_mean_over(at, draw, first, length) for at in sums)
        if again is None:
            of_draw = Outages(*(hours[draw] for hours in outages))
            luck = drawn * response[draw] * _luck(availability[draw], of_draw, length, rng)
            drawn = drawn + luck
        else:
            luck = (drawn - _mean_over(again, draw, first, length)) / 2**0.5
        mean_mwh = float(drawn.mean()) or np.inf
        parts = {"lasting": lasting, "nodal_cycle": cycled - lasting, "failures": luck}
        horizons[name] = {
            "label": LABELS[name],
            "all": _levels(drawn, sharpening),
            "lasting": _levels(lasting, sharpening),
            "sd": {part: _sd(at, mean_mwh) for part, at in (parts | {"total": drawn}).items()},
        }
    return horizons


def _repeats(draws: int) -> int:
    return -(-LUCKY_VALUES // draws)


def _periods(life: Any, rng: np.random.Generator) -> Iterator[tuple[str, Any, Any, Any]]:
    """Many periods of each horizon: the draw that each is of, its first year and its length."""
    repeats = _repeats(len(life))
    draw = np.repeat(np.arange(len(life)), repeats)
    start, one = np.zeros_like(draw), np.ones_like(draw)
    # A draw's periods are spread evenly over its life.
    place = (np.arange(len(draw)) % repeats + rng.random(len(life))[draw]) / repeats
    yield "first_year", draw, start, one
    yield "any_year", draw, (place * life[draw]).astype(int), one
    if life.min() >= 10:
        yield "first_ten_years", draw, start, 10 * one
    yield "life", draw, start, life[draw]


def _so_far(flow: Array) -> Array:
    sums = np.zeros((len(flow) + 1, flow.shape[1]))
    for year, energy in enumerate(flow):  # far quicker than cumsum across rows
        np.add(sums[year], energy, out=sums[year + 1])
    return sums


def _mean_over(so_far: Array, draw: Any, first: Any, length: Any) -> Array:
    return (so_far[first + length, draw] - so_far[first, draw]) / length


def _levels(values: Array, sharpening: Array) -> dict[str, float]:
    levels = np.quantile(values, list(LEVELS.values())) * sharpening
    return dict(zip(LEVELS, np.minimum.accumulate(levels).tolist(), strict=True))


def _sd(values: Array, mean_mwh: float) -> float:
    return round(float(values.std()) / mean_mwh, 10)


def _energy(outcome: Outcome, count: int) -> Array:
    flow = outcome.yearly["energy_mwh"][1:]
    return np.broadcast_to(flow, (len(flow), count))


def _years(
    model: Model, draws: Mapping[str, Array], drawn: Array, rng: np.random.Generator
) -> _Years:
    count, expected = drawn.shape[1], model.fixed({"maintenance.model": "expected"})
    steady = drawn
    if model.data.simulation is not None or model.study[WEAR] != 0:
        steady = _energy(expected.fixed({WEAR: 0.0}).outcome(draws), count)
    tide = share_of(steady, share_of(steady.sum(axis=0), np.count_nonzero(steady, axis=0)))
    if model.data.simulation is None:
        return _Years(drawn, _without(tide, drawn), tide, None)
    again = _energy(model.outcome(dict(draws) | {CHANCE: np.asarray(rng.random(count))}), count)
    return _Years(
        drawn, _without(tide, _luckless(expected.outcome(draws), drawn, again)), tide, again
    )


def _without(tide: Array, energy: Array) -> Array:
    """With the same total over the life."""
    level = share_of(energy, tide)
    return level * share_of(energy.sum(axis=0), level.sum(axis=0))


def _luckless(expected: Outcome, one: Array, other: Array) -> Array:
    """Each draw's mean over luck, from two lives and the expected-value model as a guide.

    The lives' ratio to the guide has a trend with its availability. Beyond that, only what the two
    have in common is due to the inputs, so the rest shrinks until its variance is their covariance.
    """
    pair, guide = (one + other) / 2, _energy(expected, one.shape[1])
    # Planned visits and wear give all lives a pattern of years.
    guide = guide * share_of(pair.sum(axis=1), guide.sum(axis=1))[:, None]
    total = guide.sum(axis=0)
    first, second = (np.where(total > 0, share_of(at.sum(axis=0), total), 1) for at in (one, other))
    mean = (first + second) / 2
    line = np.column_stack(
        np.broadcast_arrays(expected.outputs["availability"], np.ones(len(mean)))
    )
    trend = line @ np.linalg.lstsq(line, mean, rcond=1e-9)[0]
    rest, common = mean - trend, max(np.mean((first - trend) * (second - trend)), 0.0)
    kept = np.sqrt(common / rest.var()) if rest.var() > 0 else 0.0
    # A young farm has no queue of repairs yet, so each year has a trend of its own.
    by_year = np.where(guide > 0, share_of(pair, guide) - mean, 0.0)
    own_trend = (line @ np.linalg.lstsq(line, by_year.T, rcond=1e-9)[0]).T
    return guide * np.maximum(trend + kept * rest + own_trend, 0)


def _luck(availability: Array, outages: Outages, years: Any, rng: np.random.Generator) -> Array:
    """By what share a period's availability differs from its mean. It has a beta distribution."""
    variance = availability_variance(availability, outages, years)
    luck, varies = np.zeros(len(variance)), variance > 0
    mean = availability[varies]
    size = np.maximum(mean * (1 - mean) / variance[varies] - 1, 1e-6)
    luck[varies] = rng.beta(mean * size, (1 - mean) * size) / mean - 1
    return luck


def _response(model: Model, draws: Mapping[str, Array], availability: Array) -> Array:
    """The share of energy lost for a share of availability. Spare turbines hide some outages."""
    if model.schema.farm.export_limit_kw is None:
        return np.ones(len(availability))
    stated, step = model.fixed({"losses.downtime_factor": None}), 0.01
    usual, worse = (
        stated({**draws, "losses.availability": availability * share})["aep_mwh"]
        for share in (1, 1 - step)
    )
    return share_of(usual - worse, usual) / step
