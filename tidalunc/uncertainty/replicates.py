"""Sampling errors from independent replicates of a design.

The points of a Sobol sequence or a Latin hypercube are not independent, so neither sd / √n nor a
bootstrap gives their error. Draw i belongs to replicate i % 16, and replicates are independent.
"""

import math

import numpy as np
from numpy.typing import NDArray

REPLICATES = 16
T_95 = 2.131449545559776  # Student's t with 15 degrees of freedom, two-sided 95%


def error_of_mean(values: NDArray) -> float:
    """The standard error of the mean of finite draws, given in the order of their sampling."""
    rows, extra = divmod(len(values), REPLICATES)
    if rows == 0:
        raise ValueError(f"a sampling error needs at least {REPLICATES} draws, not {len(values)}")
    sums = values[: rows * REPLICATES].reshape(rows, REPLICATES).sum(axis=0, dtype=float)
    sums[:extra] += values[rows * REPLICATES :]
    means = sums / (rows + (np.arange(REPLICATES) < extra))
    return float(np.std(means - means[0], ddof=1)) / math.sqrt(REPLICATES)
