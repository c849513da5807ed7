"""Read a file of currents, whichever kind it is."""

import re
from dataclasses import replace
from pathlib import Path

from tidalunc.errors import InputError
from tidalunc.files.table import read_table
from tidalunc.resource.constituents import amplitude_column, read_constituents
from tidalunc.resource.currents import Currents
from tidalunc.resource.histogram import read_histogram, share_column
from tidalunc.resource.options import FROM_FILE, ResourceOptions
from tidalunc.resource.series import read_series

_SYNTHETIC = re.compile(r"(?<!not )(?<!non-)\bsynthetic\b", re.IGNORECASE)


def read_currents(
    path: Path | str, options: ResourceOptions = FROM_FILE, *, for_yield: bool = True
) -> Currents:
    """A series, a histogram or constituents, told apart by content.

    A series that cannot give a yield is an error, or only a warning if `for_yield` is false.
    """
    table = read_table(path, options.format)
    for name, value in options.select.items():
        table = table.where(table.chosen(name, "select"), value)
    if amplitude := amplitude_column(table):
        currents = read_constituents(table, amplitude, options)
    elif share := share_column(table, options):
        currents = read_histogram(table, share, options)
    else:
        currents = read_series(table, options, for_yield=for_yield)
    if for_yield and currents.max_speed_m_s == 0:
        raise InputError(f"{path} cannot give a yield: every speed is zero.")
    return replace(
        currents,
        notes=table.notes + currents.notes,
        synthetic=any(map(_SYNTHETIC.search, table.comments)),
    )
