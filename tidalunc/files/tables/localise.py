"""Wall-clock times into UTC, through the zone that the rows, the study or the header state."""

import datetime as dt
import re
from collections.abc import Sequence

import numpy as np

from tidalunc.errors import InputError
from tidalunc.files.options import FileFormat
from tidalunc.files.tables.cells import distinct_cells
from tidalunc.files.tables.columns import Column
from tidalunc.files.tables.stamps import Stamps
from tidalunc.files.tables.table import Table
from tidalunc.files.zones import parse_zone

_STATED = re.compile(r"time[ _]?zone\W*?[:=,;\t] *\"?([^,;\t\"]+)", re.IGNORECASE)
_LOCAL = re.compile(r"(?<![a-z])(lst[_/]ldt|lst|ldt|local)(?![a-z])", re.IGNORECASE)
_EXAMPLE = 'a name such as "Europe/London" or an offset such as "-08:00"'


def file_zone(table: Table, fmt: FileFormat, columns: Sequence[Column]) -> dt.tzinfo | None:
    """The zone set in the study, else that in a time column's header, else in the preamble."""
    if fmt.time_zone is not None:
        zone = parse_zone(fmt.time_zone)
        if zone is None:
            raise InputError(f"{fmt.key('time_zone')}: '{fmt.time_zone}' is not {_EXAMPLE}.")
        return zone
    stated = [column.unit or "" for column in columns]
    stated += [re.split(r"[ _]", column.header)[-1] for column in columns]
    stated += [match[1] for match in map(_STATED.search, table.preamble) if match]
    if len(table.preamble) >= 2:  # SAM: a line of names, then one of values
        names, values = (re.split(r"[,;\t]", line.lower()) for line in table.preamble[-2:])
        hours = dict(zip(names, values, strict=False)).get("time zone")
        stated += [hours, f"+{hours}"] if hours else []
    return next(filter(None, map(parse_zone, stated)), None)


def unplaced_zone(table: Table, columns: Sequence[Column]) -> str | None:
    """What a file with no usable zone says of it, such as NOAA's LST_LDT, "local" or "CST"."""
    stated = [match[1].strip() for match in map(_STATED.search, table.preamble) if match]
    stated += [match[0] for column in columns if (match := _LOCAL.search(column.header))]
    return next(filter(None, stated), None)


def to_utc(
    table: Table, wall: Stamps, written: Sequence[str], zone: dt.tzinfo | None
) -> tuple[Stamps, list[str]]:
    """UTC times and notes. `written` is each row's own zone, which outranks the file's."""

    notes: list[str] = []
    if not written:
        return _shift(table, wall, zone or dt.UTC, notes), notes
    utc = wall.copy()
    codes, names = distinct_cells(written)
    for code, name in enumerate(names):
        rows = (codes == code) & ~np.isnat(wall)
        if not rows.any():
            continue
        own = parse_zone(name) or zone
        if own is None:
            problem = f"'{name}' is not a known time zone" if name else "this time has no zone"
            cure = f"Set {table.fmt.key('time_zone')} to {_EXAMPLE}."
            raise table.error(int(rows.argmax()), f"{problem}. {cure}")
        utc[rows] = _shift(table, np.where(rows, wall, np.datetime64("NaT", "ns")), own, notes)[
            rows
        ]
    return utc, notes


def _shift(table: Table, wall: Stamps, zone: dt.tzinfo, notes: list[str]) -> Stamps:
    import pandas as pd

    if isinstance(zone, dt.timezone):
        return wall - np.timedelta64(zone.utcoffset(None))

    def as_utc(summer: bool) -> Stamps:
        flags = np.full(len(wall), summer)
        local = pd.DatetimeIndex(wall).tz_localize(zone, ambiguous=flags, nonexistent="NaT")
        return local.tz_convert(None).to_numpy()

    one, other = as_utc(True), as_utc(False)
    earlier, later = np.minimum(one, other), np.maximum(one, other)
    skipped = np.isnat(earlier) & ~np.isnat(wall)
    if skipped.any():
        raise table.error(
            int(skipped.argmax()),
            f"clocks in {zone} skip this time. If the logger ignored daylight saving, set "
            f'{table.fmt.key("time_zone")} to its fixed offset, such as "+01:00".',
        )
    repeated = np.flatnonzero(earlier < later)
    known = wall[~np.isnat(wall)]
    if len(repeated) and known[0] > known[-1]:
        repeated = repeated[::-1]
    nights = wall[repeated].astype("datetime64[D]")
    for night in np.unique(nights):
        rows = repeated[nights == night]
        steps = np.diff(wall[rows]).astype(np.int64)
        # The clock going back shows as a step backwards, or in hourly data as a repeat.
        turns = np.flatnonzero(steps < 0 if (steps < 0).any() else steps == 0)
        if len(turns):
            second_pass = rows[turns[len(turns) // 2] + 1 :]
            earlier[second_pass] = later[second_pass]
        else:
            notes.append(f"The hour that repeats on {night} is there once; taken as the first.")
    return earlier
