"""The decorators for compiled functions."""

import hashlib
import threading
from collections.abc import Callable
from contextlib import nullcontext
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba import njit

_ONE_AT_A_TIME = threading.Lock()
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
        compiled = njit(cache=True, nogil=True, **options)(function)
        return _guarded(compiled) if options.get("parallel") else compiled

    return compile_lazily


@cache
def threads_may_share() -> bool:
    """Whether two threads may run parallel kernels at once. numba's fallback pool would abort."""
    numba.get_num_threads()  # starts the pool
    return numba.threading_layer() != "workqueue"


def _guarded(compiled: Any) -> Any:
    def call(*arguments: Any) -> Any:
        with nullcontext() if threads_may_share() else _ONE_AT_A_TIME:
            return compiled(*arguments)

    return call


@cache
def _fingerprint(layer: str) -> str:
    files = sorted((Path(__file__).parent / layer).rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:10]
