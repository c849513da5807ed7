"""The swing of each output when one input moves and the rest stay at their base values."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from tidalunc.arrays import Array
from tidalunc.uncertainty.batches import BatchFunction, evaluate_batch
from tidalunc.uncertainty.blocks import Marginal

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ["output", "input", "input_low", "input_high", "output_low", "output_high", "output_base"]


def tornado(
    function: BatchFunction, marginals: Mapping[str, Marginal], base: Mapping[str, float]
) -> "pd.DataFrame":
    """Each input alone at its 10% and 90% quantiles, in one batch. Correlations play no part.

    `output_low` is the output at `input_low`, and so may exceed `output_high`. A choice of names
    has no quantiles: its low and high are the indices that give the least and the most output.
    """
    import pandas as pd

    trials = {name: _trial_values(marginal) for name, marginal in marginals.items()}
    count = 1 + sum(len(values) for values in trials.values())
    inputs = {name: np.full(count, float(value)) for name, value in base.items()}
    places, start = {}, 1  # row 0 is the base case
    for name, values in trials.items():
        places[name] = slice(start, start + len(values))
        inputs[name][places[name]] = values
        start += len(values)
    rows = []
    for output, results in evaluate_batch(function, inputs, count).items():
        for name, values in trials.items():
            swing = results[places[name]]
            ends = [swing.argmin(), swing.argmax()] if _is_named(marginals[name]) else [0, 1]
            rows.append((output, name, *values[ends], *swing[ends], results[0]))
    return pd.DataFrame(rows, columns=COLUMNS)


def _is_named(marginal: Marginal) -> bool:
    return not getattr(marginal, "is_numeric", True)


def _trial_values(marginal: Any) -> Array:
    if _is_named(marginal):
        return np.arange(len(marginal.values), dtype=float)
    return marginal.ppf(np.array([0.1, 0.9]))
