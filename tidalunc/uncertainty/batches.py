"""Running a batch function over many points, a chunk at a time."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

import numpy as np

from tidalunc.arrays import Array
from tidalunc.uncertainty.space import InputSpace

# Named inputs to named outputs. An output may be infinite, but never NaN.
BatchFunction: TypeAlias = Callable[[Mapping[str, Array]], Mapping[str, Array]]
# Points of the unit cube to named outputs. Analysers take this, and so can run anywhere.
Evaluator: TypeAlias = Callable[[Array], Mapping[str, Array]]
# Called with the number of points in each finished chunk.
Progress: TypeAlias = Callable[[int], None]

CHUNK_SIZE = 8192


def evaluate_batch(
    function: BatchFunction, inputs: Mapping[str, Array], count: int
) -> dict[str, Array]:
    """The checked outputs of one batch. A scalar output stands for the whole batch."""
    outputs = {}
    for name, result in function(inputs).items():
        values = np.asarray(result, dtype=float)
        if values.shape not in ((), (1,), (count,)):
            raise ValueError(f"output {name} has shape {values.shape} in a batch of {count}")
        outputs[name] = np.broadcast_to(values, count)
        if np.isnan(values).any():
            row = int(np.isnan(values).argmax())
            at = ", ".join(f"{key} = {float(draws[row])!r}" for key, draws in inputs.items())
            raise FloatingPointError(f"output {name} is NaN at {at}")
    return outputs


def evaluate_in_chunks(
    function: BatchFunction,
    space: InputSpace,
    unit: Array,
    chunk_size: int = CHUNK_SIZE,
    progress: Progress | None = None,
) -> tuple[dict[str, Array], dict[str, Array]]:
    """The inputs and the outputs at points of the unit cube, the same for any chunk size."""
    if chunk_size < 1:
        raise ValueError(f"chunk_size must be at least 1, not {chunk_size}")
    inputs = {name: np.empty(len(unit)) for name in space.names}
    outputs: dict[str, Array] = {}
    for start in range(0, len(unit), chunk_size):
        rows = slice(start, start + chunk_size)
        count = len(unit[rows])
        draws = space.transform(unit[rows])
        for name, values in draws.items():
            inputs[name][rows] = values
        results = evaluate_batch(function, draws, count)
        if start == 0:
            outputs = {name: np.empty(len(unit)) for name in results}
        if results.keys() != outputs.keys():
            raise ValueError(f"chunks differ in outputs: {sorted(results.keys() ^ outputs.keys())}")
        for name, values in results.items():
            outputs[name][rows] = values
        if progress is not None:
            progress(count)
    return inputs, outputs


def evaluator(
    function: BatchFunction,
    space: InputSpace,
    chunk_size: int = CHUNK_SIZE,
    progress: Progress | None = None,
) -> Evaluator:
    """The evaluator that runs its chunks one after another in this process."""

    def evaluate(unit: Array) -> Mapping[str, Array]:
        return evaluate_in_chunks(function, space, unit, chunk_size, progress)[1]

    return evaluate
