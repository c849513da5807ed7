"""What a command may do when the process is its own, and not that of a script or a notebook."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from tidalunc.report.helpers import stop_helpers

_is_ours = False
_modules_seen = 0


def is_ours() -> bool:
    return _is_ours


@contextmanager
def owned() -> Iterator[None]:
    global _is_ours
    _is_ours = True
    # Our matrices are small, and each of BLAS's idle threads would spin on a core that we need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000, 20, 100)
    gc.callbacks.append(_spare_imports)
    try:
        yield
    finally:
        stop_helpers()
        gc.freeze()  # or they are all searched once more, on the way out


def _spare_imports(phase: str, _: object) -> None:
    """The libraries make a million objects that never die, and a search of them takes 0.3 s."""
    global _modules_seen
    if phase == "start" and len(sys.modules) > _modules_seen:
        _modules_seen = len(sys.modules)
        gc.freeze()
