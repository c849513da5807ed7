"""First-order and total Sobol indices from Saltelli's design, with SALib's estimators.

`SALib.analyze.sobol.analyze` is not used: its bootstrap takes the points to be independent,
which those of a Sobol sequence are not. Intervals come from the replicates instead.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from tidalunc.arrays import Array
from tidalunc.uncertainty.batches import Evaluator
from tidalunc.uncertainty.replicates import T_95, error_of_mean
from tidalunc.uncertainty.sampling import unit_sample
from tidalunc.uncertainty.space import InputSpace

STREAM = 1  # independent of the main sample, which is stream 0
NEGLIGIBLE_INDEX = 0.001
WIDEST_HALF_INTERVAL = 0.05
# A tail is heavy when this share of the draws holds more than that share of the variance.
TAIL_DRAWS, TAIL_VARIANCE = 0.001, 0.25
RELATIVE_ROUNDING, ABSOLUTE_ROUNDING = 1e-12, 1e-14

Indices = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class SobolResult:
    """The indices of one output, by factor, largest total first; none if it does not vary.

    Each factor has `first`, `total`, their 95% intervals `first_ci` and `total_ci`, and `rank`:
    None for an effect that is negligible or lost in noise, and shared where intervals overlap.
    """

    indices: Indices
    basis: Literal["values", "ranks"] = "values"
    note: str = ""


def sobol_runs(space: InputSpace, base_samples: int) -> int:
    """The number of points that `sobol_indices` evaluates."""
    return base_samples * (len(space.factors) + 2)


def sobol_indices(
    evaluate: Evaluator, space: InputSpace, base_samples: int, seed: int
) -> dict[str, SobolResult]:
    """The indices of every output. Correlated inputs are analysed together, as one factor."""
    unit = unit_sample("sobol", base_samples, 2 * space.dimensions, seed, STREAM)
    a, b = unit[:, : space.dimensions], unit[:, space.dimensions :]
    runs = [evaluate(a.copy()), evaluate(b.copy())]
    for factor in space.factors:
        mixed = a.copy()
        mixed[:, factor.columns] = b[:, factor.columns]
        runs.append(evaluate(mixed))
    names = [factor.name for factor in space.factors]
    return {
        output: _analyse(np.array([run[output] for run in runs], dtype=float), names)
        for output in runs[0]
    }


def _analyse(runs: Array, names: Sequence[str]) -> SobolResult:
    """`runs` has a row for A, a row for B, and a row for A with each factor taken from B."""
    if np.isnan(runs).any():
        raise FloatingPointError("an output is NaN, so it has no Sobol indices")
    if not _varies(runs[:2]):
        rare = "This output varies in too few draws to analyse. Use more samples."
        return SobolResult({}, note=rare if _varies(runs) else "")
    infinite = bool(np.isinf(runs).any())
    if infinite:
        from scipy.stats import rankdata

        runs = rankdata(runs).reshape(runs.shape)
    # The first-order estimator is far noisier for an output whose mean is not zero.
    runs = (runs - runs[:2].mean()) / runs[:2].std()
    if len(names) == 1:
        indices = {names[0]: _entry(1.0, 0.0, 1.0, 0.0)}
    else:
        rows = zip(names, runs[2:], strict=True)
        indices = {name: _estimate(runs[0], runs[1], mixed) for name, mixed in rows}
    note = _note(runs[:2], indices, infinite)
    return SobolResult(_ranked(indices), "ranks" if infinite else "values", note)


def _varies(values: Array) -> bool:
    low, high = float(values.min()), float(values.max())
    return not math.isclose(low, high, rel_tol=RELATIVE_ROUNDING, abs_tol=ABSOLUTE_ROUNDING)


def _estimate(a: Array, b: Array, mixed: Array) -> dict[str, Any]:
    """One factor's indices, from an output of mean 0 and variance 1."""
    from SALib.analyze.sobol import first_order, total_order

    first, total = first_order(a, mixed, b).item(), total_order(a, mixed, b).item()
    # An index is a ratio of two means. To first order its error is that of the mean of
    # numerator - index × denominator, which holds even if a replicate is constant.
    variance, change = (a**2 + b**2) / 2, mixed - a
    first_error = error_of_mean(b * change - first * variance)
    total_error = error_of_mean(change**2 / 2 - total * variance)
    return _entry(first, first_error, total, total_error)


def _entry(first: float, first_error: float, total: float, total_error: float) -> dict[str, Any]:
    return {
        "first": first,
        "total": total,
        "first_ci": [first - T_95 * first_error, first + T_95 * first_error],
        "total_ci": [total - T_95 * total_error, total + T_95 * total_error],
    }


def _ranked(indices: Indices) -> Indices:
    """Ranks such as 1, 2, 2, 4: a new one starts only at a gap that no interval crosses."""
    order = sorted(indices, key=lambda name: -indices[name]["total"])
    intervals = {
        name: indices[name]["total_ci"]
        for name in order
        if indices[name]["total"] >= NEGLIGIBLE_INDEX and indices[name]["total_ci"][0] > 0
    }
    lows, highs = ([interval[end] for interval in intervals.values()] for end in (0, 1))
    ranks, rank = {}, 1
    for place, name in enumerate(intervals):
        if place and min(lows[:place]) > max(highs[place:]):
            rank = place + 1
        ranks[name] = rank
    return {name: indices[name] | {"rank": ranks.get(name)} for name in order}


def _note(standardised: Array, indices: Indices, infinite: bool) -> str:
    sentences = []
    if infinite:
        sentences.append(
            "Some draws have no finite value, so the indices describe the order of the draws "
            "(their ranks) and not their size."
        )
    if len(indices) > 1 and _has_heavy_tail(standardised):
        sentences.append(
            "A few extreme draws hold much of the variance, so the indices mostly describe those "
            "draws, and neither they nor their intervals can be trusted."
        )
    intervals = [entry[key] for entry in indices.values() for key in ("first_ci", "total_ci")]
    widest = max((high - low) / 2 for low, high in intervals)
    if widest > WIDEST_HALF_INTERVAL:
        sentences.append(f"The indices are known only to within ±{widest:.2f}: use more samples.")
    return " ".join(sentences)


def _has_heavy_tail(standardised: Array) -> bool:
    squares = standardised.ravel() ** 2
    count = math.ceil(TAIL_DRAWS * len(squares))
    return bool(np.partition(squares, -count)[-count:].sum() > TAIL_VARIANCE * squares.sum())
