"""Adding up amounts of which only some are uncertain."""

from collections.abc import Iterable

import numpy as np

from tidalunc.arrays import Floats


def total(amounts: Iterable[Floats]) -> Floats:
    """The sum, with the scalars added first so that they cost one pass over the samples."""
    result: Floats = 0.0
    for amount in sorted(amounts, key=lambda amount: isinstance(amount, np.ndarray)):
        result = result + amount
    return result
