"""A user's own outputs: functions of the draws, checked on every batch."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from tidalunc.arrays import Array
from tidalunc.errors import InputError, suggestion
from tidalunc.model.outputs import OUTPUTS, Output

if TYPE_CHECKING:
    import pandas as pd

Function: TypeAlias = Callable[["pd.DataFrame"], Any]
OwnOutputs: TypeAlias = Mapping[str, Function | tuple[Function, str] | tuple[Function, str, str]]

NAME = re.compile(r"[a-z][a-z0-9_]{0,63}")
# The dimensions of results.nc, and the arguments of numpy.savez, which writes checkpoints.
RESERVED = ("chain", "draw", "file", "allow_pickle")
RECHECKED_ROWS = 8
ROUNDING = 1e-9


def own_outputs(given: OwnOutputs | None) -> dict[str, Output]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError('outputs: give a dictionary, as in {"name": function}.')
    return {name: _output(name, entry) for name, entry in (given or {}).items()}


def _output(name: str, entry: Any) -> Output:
    if not isinstance(name, str) or not NAME.fullmatch(name):
        raise _error(name, "a name is a small letter, then up to 63 of those, digits and '_'.")
    if name in OUTPUTS or name in RESERVED:
        raise _error(name, "tidalunc uses that name itself. Choose another.")
    function, *words = entry if isinstance(entry, tuple) and entry else (entry,)
    if not callable(function) or len(words) > 2 or not all(isinstance(at, str) for at in words):
        raise _error(name, "give a function, or (function, label, unit).")
    label, unit = (*words, "", "")[:2]
    label = label or name
    return Output(label, unit, f"{label} is infinite", infinite_severity="check", function=function)


def own_values(name: str, function: Function, batch: pd.DataFrame) -> Array:
    """Some rows are computed again in other company, as results must not depend on the chunks."""
    values = _called(name, function, batch.copy())
    if len(batch) < 2:
        return values
    spread = np.linspace(len(batch) - 1, 0, RECHECKED_ROWS).astype(int)
    lowest, highest = values.argmin(), values.argmax()
    finite = np.abs(values[np.isfinite(values)])
    noise = ROUNDING * np.median(finite) if len(finite) else 0.0
    for rows in ([lowest], [highest], [*spread, lowest, highest]):
        again = _called(name, function, batch.take(rows).reset_index(drop=True))
        if not np.allclose(again, values[rows], rtol=ROUNDING, atol=noise):
            raise _error(
                name,
                "a row's value changes with the other rows, or from call to call. Compute it from "
                "its own row alone, with no mean, rank or random number.",
            )
    return values


def _called(name: str, function: Function, batch: pd.DataFrame) -> Array:
    rows, columns = len(batch), list(batch.columns)
    try:
        result = function(batch)
    except MemoryError:
        raise
    except Exception as error:
        cause = f"the function raised {error!r}."
        if isinstance(error, KeyError) and error.args and error.args[0] not in columns:
            near = suggestion(str(error.args[0]), columns)
            cause += f" The columns are the uncertain inputs and the outputs. {near}"
        raise _error(name, cause) from error
    try:
        if np.iscomplexobj(result):
            raise TypeError("they are complex")
        values: Array = np.ma.array(result, dtype=float, copy=True).filled(np.nan)
    except (TypeError, ValueError) as error:
        raise _error(name, f"its values are not real numbers: {error}.") from None
    if values.shape != (rows,):
        raise _error(name, f"give one value a row: shape ({rows},), not {values.shape}.")
    if np.isnan(values).any():
        row = batch.iloc[int(np.isnan(values).argmax())]
        at = ", ".join(f"{key} = {value}" for key, value in row.items())
        raise _error(name, f"it is NaN. Give every row a number, or ±inf. The row has {at}.")
    return values


def _error(name: Any, cause: str) -> InputError:
    return InputError(f"outputs[{name!r}]: {cause}")
