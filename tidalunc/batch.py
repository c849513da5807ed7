"""Helpers for handing a batch of samples to compiled loops."""

import numpy as np

from tidalunc.arrays import Array, Floats


def parameter_rows(*columns: Floats) -> Array:
    """One row of parameters for each sample, or a single row when none of them varies."""
    rows = np.empty((max(np.size(column) for column in columns), len(columns)))
    for index, column in enumerate(columns):
        rows[:, index] = column
    return rows
