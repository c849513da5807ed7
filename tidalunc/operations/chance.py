"""Random numbers that depend on nothing but a life's stream, their purpose and their count.

Each part has its own sequence, so two designs that share a stream meet the same luck.
"""

import numpy as np

from tidalunc.arrays import Floats, Indices
from tidalunc.compiled import inner

WEATHER = -1  # the purpose of the draws that pick each year's waves; parts count from 0


def streams_of(chance: Floats) -> Indices:
    """A stream for each sample, from the bits of its draw of the input `chance`."""
    return np.array(chance, dtype=np.float64, ndmin=1).view(np.int64)


@inner
def uniform(stream: int, purpose: int, count: int) -> float:
    """Strictly between 0 and 1."""
    bits = _mixed(_mixed(_mixed(np.uint64(stream)) + np.uint64(purpose)) + np.uint64(count))
    return (float(bits >> np.uint64(12)) + 0.5) * 2.0**-52


@inner
def _mixed(bits: np.uint64) -> np.uint64:
    """One step of SplitMix64 (Steele, Lea and Flood 2014)."""
    bits += np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))
