"""Array types and constants that every layer shares."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Points: TypeAlias = NDArray[np.complex128]  # east + 1j × north
# One value for the whole batch, or one for each sample: formulas broadcast over both.
Floats: TypeAlias = float | NDArray[Any]

HOURS_PER_YEAR = 8760.0


def aligned(size: int) -> Array:
    """Zeros that start on a cache line, as a vector across two lines is slow to load and store."""
    spare = np.zeros(size + 8)
    start = -spare.ctypes.data // 8 % 8
    return spare[start : start + size]
