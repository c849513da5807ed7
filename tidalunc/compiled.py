"""The decorators for compiled functions."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit

_jit: Any = njit
_INNER = {
    "nogil": True,
    "error_model": "numpy",
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}

# For functions that only compiled functions call, which then compile much faster.
allocating_inner = _jit(**_INNER)
# For those that also allocate nothing: their slices then do not make threads contend for the
# reference counts of shared arrays.
inner = _jit(**_INNER, _nrt=False)
# The same, free to reorder sums so that they vectorise.
summing_inner = _jit(**_INNER, _nrt=False, fastmath={"reassoc", "nsz", "contract"})


def kernel(**options: Any) -> Callable[[Any], Any]:
    """`njit`, cached on disk until any file of the function's layer changes.

    numba watches only the function's own file, so after an update it would go on running the old
    code of a callee in another file. Kernels call nothing outside their layer.
    """

    def compile_lazily(function: Any) -> Any:
        function.__qualname__ += "_" + _fingerprint(function.__module__.split(".")[1])
        return njit(cache=True, nogil=True, **options)(function)

    return compile_lazily


@cache
def _fingerprint(layer: str) -> str:
    files = sorted((Path(__file__).parent / layer).rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:10]
