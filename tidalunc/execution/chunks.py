"""A chunk of samples as a unit of work, and the local threads that run it."""

import hashlib
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from tidalunc.arrays import Array
from tidalunc.compiled.threads import one_thread, thread_count
from tidalunc.uncertainty.batches import BatchFunction, evaluate_batch
from tidalunc.uncertainty.space import InputSpace

Outputs = dict[str, Array]
# Chunks of points by their place, to their outputs as each finishes.
Finished = Iterator[tuple[int, Outputs]]


@dataclass(frozen=True, eq=False)
class Work:
    function: BatchFunction
    space: InputSpace

    def __call__(self, unit: Array) -> Outputs:
        outputs = evaluate_batch(self.function, self.space.transform(unit), len(unit))
        return {name: np.ascontiguousarray(values) for name, values in outputs.items()}

    def on_one_thread(self, unit: Array) -> Outputs:
        """For when other chunks keep the other cores busy."""
        with one_thread():
            return self(unit)


def on_local_threads(work: Work, chunks: Mapping[int, Array]) -> Finished:
    """A chunk to each thread. A few chunks go in turn, and their kernels take all the threads."""
    threads = thread_count()
    if len(chunks) < 2 * threads or threads == 1:
        yield from ((place, work(unit)) for place, unit in chunks.items())
        return
    pool = ThreadPoolExecutor(threads)
    try:
        places = {pool.submit(work.on_one_thread, unit): place for place, unit in chunks.items()}
        for future in as_completed(places):
            yield places.pop(future), future.result()
    finally:
        pool.shutdown(cancel_futures=True)


@cache
def code_fingerprint() -> str:
    """Tells one tidalunc from another, even of the same version number."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    data = (at for name in ("catalogues", "costs") for at in (package / name).rglob("*.toml"))
    for file in sorted([*package.rglob("*.py"), *data], key=Path.as_posix):
        digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
