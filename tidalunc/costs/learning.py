"""Costs that fall as the industry builds more."""

import numpy as np

from tidalunc.arrays import Floats


def learning_factor(rate: Floats, cumulative: Floats, reference: Floats) -> Floats:
    """Each doubling of what has been built takes `rate` off the cost (Kelly 2021)."""
    return (cumulative / reference) ** np.log2(1 - rate)
