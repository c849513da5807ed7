"""Open NetCDF files lazily, so that only the values asked for are read."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from tidalunc.errors import InputError

if TYPE_CHECKING:
    import xarray

_CLASSIC = (b"CDF\x01", b"CDF\x02")
_OTHERS = (b"CDF\x05", b"\x89HDF\r\n\x1a\n")


def is_netcdf(path: Path) -> bool:
    """Whether the file starts as NetCDF-3 or NetCDF-4 does, whatever its name."""
    return _magic(path).startswith(_CLASSIC + _OTHERS)


@contextmanager
def open_netcdf(path: Path) -> Iterator["xarray.Dataset"]:
    """The file's variables, unpacked and with CF times decoded, read when they are used."""
    import xarray

    if not is_netcdf(path):
        cause = "is not a NetCDF file" if Path(path).is_file() else "was not found"
        raise InputError(f"{path} {cause}.")
    # The C library reads a classic file that is cut short as zeros; SciPy refuses it.
    engine = "scipy" if _magic(path).startswith(_CLASSIC) else None
    try:
        dataset = xarray.open_dataset(path, engine=engine, cache=False, decode_timedelta=False)
    except (OSError, ValueError, TypeError, LookupError, RuntimeError, OverflowError) as error:
        raise _broken(path, error) from error
    with dataset:
        try:
            yield dataset
        except (OSError, RuntimeError) as error:  # Damaged blocks show only when they are read.
            raise _broken(path, error) from error


def _magic(path: Path) -> bytes:
    try:
        if not Path(path).is_file():  # opening a pipe would wait for ever
            return b""
        with Path(path).open("rb") as file:
            return file.read(8)
    except OSError:
        return b""


def _broken(path: Path, error: Exception) -> InputError:
    return InputError(
        f"{path} cannot be read as NetCDF ({error}). It may be damaged or cut short: "
        "download or export it again."
    )
