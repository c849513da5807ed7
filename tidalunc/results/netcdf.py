"""The layout of results.nc, which docs/formats.md describes."""

import io
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5netcdf
import h5py
import numpy as np
import pandas as pd

from tidalunc.errors import InputError
from tidalunc.files.atomic import staged_file
from tidalunc.files.ownership import claim_file

RESULTS_FORMAT = 1
_DOCUMENTS = ("summary", "study", "provenance")
_TABLE_PREFIX = "table_"


class _PatientFile(io.FileIO):
    """Keeps a failure for later, because HDF5 crashes the process when it meets a full disk."""

    failure: OSError | None = None

    def write(self, content: Any) -> int:
        whole = left = memoryview(content).cast("B")
        try:
            while left and self.failure is None:
                left = left[super().write(left) :]
        except OSError as error:
            self.failure = error
        return len(whole)

    def truncate(self, size: int | None = None) -> int:
        try:
            super().truncate(size)
        except OSError as error:
            self.failure = self.failure or error
        return size or 0


@contextmanager
def new_netcdf(path: Path) -> Iterator[h5netcdf.File]:
    with staged_file(path) as stage, _PatientFile(stage, "w+") as image:
        try:
            with h5netcdf.File(image, "w") as file:
                yield file
        finally:
            if image.failure is not None:
                raise image.failure


def write_parts(
    path: Path,
    draws: pd.DataFrame,
    tables: Mapping[str, pd.DataFrame],
    documents: Mapping[str, Any],
) -> None:
    claim_file(path, "Results.save", _is_results)
    with new_netcdf(path) as file:
        file.attrs["tidalunc_format"] = RESULTS_FORMAT
        for name in _DOCUMENTS:
            file.attrs[name] = json.dumps(documents[name], allow_nan=False)
        posterior = file.create_group("posterior")
        posterior.dimensions = {"chain": 1, "draw": len(draws)}
        posterior.create_variable("chain", ("chain",), data=np.zeros(1, dtype=np.int64))
        posterior.create_variable("draw", ("draw",), data=np.arange(len(draws)))
        _write_columns(posterior, draws, ("chain", "draw"))
        for name, table in tables.items():
            group = file.create_group(_TABLE_PREFIX + name)
            group.dimensions = {"row_number": len(table)}
            _write_columns(group, table, ("row_number",))


def _write_columns(group: Any, frame: pd.DataFrame, dimensions: tuple[str, ...]) -> None:
    group.attrs["columns"] = json.dumps(list(frame.columns))
    for name, column in frame.items():
        attributes, dtype = {}, None
        if isinstance(column.dtype, pd.CategoricalDtype):
            values = column.cat.codes.to_numpy(np.int32)
            attributes["categories"] = json.dumps(list(column.cat.categories))
        elif pd.api.types.is_bool_dtype(column):
            values, attributes["dtype"] = column.to_numpy(np.int8), "bool"
        elif pd.api.types.is_numeric_dtype(column):
            values = column.to_numpy()
        else:
            values, dtype = column.to_numpy(object), h5py.string_dtype()
        data = values.reshape(*[1] * (len(dimensions) - 1), -1) if len(values) else None
        variable = group.create_variable(name, dimensions, dtype or values.dtype, data)
        variable.attrs.update(attributes)


def read_parts(path: Path) -> tuple[pd.DataFrame, dict[str, pd.DataFrame], dict[str, Any]]:
    with _opened(path) as file:
        version = int(np.ravel(file.attrs["tidalunc_format"])[0])
        if version > RESULTS_FORMAT:
            raise InputError(
                f"{path}: these results have format {version}, and this tidalunc reads up to "
                f"{RESULTS_FORMAT}. Upgrade tidalunc."
            )
        tables = {
            name.removeprefix(_TABLE_PREFIX): _read_columns(group)
            for name, group in file.items()
            if name.startswith(_TABLE_PREFIX)
        }
        return _read_columns(file["posterior"]), tables, read_documents(path)


def read_documents(path: Path) -> dict[str, Any]:
    """The summary, study and provenance of a results.nc or a posterior.nc."""
    with _opened(path) as file:
        return {name: json.loads(file.attrs[name]) for name in _DOCUMENTS}


def _is_results(path: Path) -> bool:
    try:
        with _opened(path) as file:
            return "tidalunc_format" in file.attrs
    except InputError:
        return False


@contextmanager
def _opened(path: Path) -> Iterator[h5py.File]:
    if not path.is_file():
        raise InputError(f"{path}: no such file. Give the results.nc that `tidalunc run` wrote.")
    try:
        with h5py.File(path, "r") as file:
            yield file
    except (OSError, KeyError, RuntimeError, json.JSONDecodeError) as error:
        raise InputError(
            f"{path}: this is not a whole tidalunc results file. "
            "Give the results.nc that `tidalunc run` wrote, or run the study again."
        ) from error


def _read_columns(group: Any) -> pd.DataFrame:
    columns = {}
    for name in json.loads(group.attrs["columns"]):
        stored = group[name]
        values = (stored.asstr() if h5py.check_string_dtype(stored.dtype) else stored)[...].ravel()
        if "categories" in stored.attrs:
            values = pd.Categorical.from_codes(values, json.loads(stored.attrs["categories"]))
        columns[name] = values.astype(bool) if "dtype" in stored.attrs else values
    return pd.DataFrame(columns, copy=False)
