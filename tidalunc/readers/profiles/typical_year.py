"""A whole day or a whole year of steps, laid on the 8760 hours of a year in UTC."""

import datetime as dt

import numpy as np

from tidalunc.arrays import HOURS_PER_YEAR, Array, Indices
from tidalunc.errors import InputError
from tidalunc.files.tables.table import Table
from tidalunc.readers.profiles.steps import DAY, Steps

YEAR = int(HOURS_PER_YEAR) * 60
CLOCK_YEAR = 2025  # Our assumption: where a file has no year, clocks change as in this one.
_LEAP_DAY = 59 * DAY


def minute_of_year(time: np.ndarray) -> Indices:
    """Minutes since 1 January in a year of 365 days. 29 February counts as the 28th."""
    minutes, is_leap = _calendar(time)
    return minutes - DAY * (is_leap & (minutes >= _LEAP_DAY))


def typical_year(table: Table, steps: Steps, values: Array) -> tuple[Array, list[str]]:
    """Each hour's mean of the rows' values, and the rules that were applied."""
    edges, notes = steps.edges, _step_notes(steps)
    if not _is_whole(steps, edges):
        if edges[-2] - edges[0] == DAY == edges[1] - edges[0] or not _is_whole(steps, edges[:-1]):
            raise _wrong_span(table, steps)
        edges = edges[:-1]
        notes.append("The last row starts the next day or year, and was left out.")
    minutes = np.repeat(values[steps.rows[: len(edges) - 1]], np.diff(edges))
    if len(minutes) == DAY:
        minutes = _repeated_day(minutes, steps)
        clock = f", by the clock of {steps.zone}" if steps.zone else ""
        notes.append(f"The one day repeats all year{clock}.")
    else:
        if len(minutes) > YEAR:
            minutes = minutes[~_on_leap_day(steps, len(minutes))][:YEAR]
            notes.append("29 February was left out.")
        minutes = np.roll(minutes, _first_minute(steps))
        notes.append("The year is placed by the calendar and stands for every year.")
    hours = minutes.reshape(-1, 60)
    # About each hour's first value, so that a held value comes back exactly.
    return hours[:, 0] + (hours - hours[:, :1]).mean(axis=1), notes


def _calendar(time: np.ndarray) -> tuple[Indices, np.ndarray]:
    year = time.astype("datetime64[Y]")
    days = (year + 1).astype("datetime64[D]") - year.astype("datetime64[D]")
    return (time.astype("datetime64[m]") - year).astype(np.intp), days.astype(int) == 366


def _step_notes(steps: Steps) -> list[str]:
    step = np.median(np.diff(steps.edges))
    if step < 60:
        return [f"Steps of {step:g} minutes were averaged to hours."]
    length = "a month" if step > 27 * DAY else f"{step / 60:g} h"
    return [f"Each value holds for {length}."] if step > 60 else []


def _on_leap_day(steps: Steps, span: int) -> np.ndarray:
    start = steps.edges[0] + (0 if steps.is_dated else np.datetime64("2024", "m").astype(int))
    minutes, is_leap = _calendar((start + np.arange(span)).astype("datetime64[m]"))
    return is_leap & (minutes // DAY == _LEAP_DAY // DAY)


def _is_whole(steps: Steps, edges: Indices) -> bool:
    span = int(edges[-1] - edges[0])
    if span not in (YEAR, YEAR + DAY) or not steps.is_dated:
        return span in (DAY, YEAR, YEAR + DAY)
    leap_minutes = 0 if steps.lacks_leap_day else int(_on_leap_day(steps, span).sum())
    # A local year that starts or ends with February holds part of the UTC leap day.
    return leap_minutes < DAY if span == YEAR else leap_minutes > 0


def _first_minute(steps: Steps) -> int:
    if steps.is_dated:
        return int(minute_of_year(steps.edges[:1].astype("datetime64[m]"))[0])
    offset = dt.datetime(CLOCK_YEAR, 1, 1, tzinfo=steps.zone or dt.UTC).utcoffset()
    return int(steps.edges[0]) - (offset or dt.timedelta()) // dt.timedelta(minutes=1)


def _repeated_day(day: Array, steps: Steps) -> Array:
    import pandas as pd

    zone, start = steps.zone or dt.UTC, int(steps.edges[0])
    if steps.is_dated:
        local = pd.Timestamp(start, unit="m", tz="UTC").tz_convert(zone)
        start = local.hour * 60 + local.minute
    year = pd.date_range(str(CLOCK_YEAR), periods=YEAR, freq="min", tz="UTC").tz_convert(zone)
    clock = year.tz_localize(None).to_numpy().astype("datetime64[m]").astype(np.intp)
    return day[(clock - start) % DAY]


def _wrong_span(table: Table, steps: Steps) -> InputError:
    span = int(steps.edges[-1] - steps.edges[0])
    length = f"{span / DAY:.5g} days" if span > 2 * DAY else f"{span / 60:g} h"
    if span <= YEAR:
        return table.error(
            steps.rows[-1],
            f"the file ends here after {length}, which is part of a year. Give one whole year, "
            "from any date, or one whole day to repeat.",
        )
    year = YEAR + DAY * int(steps.is_dated and _on_leap_day(steps, YEAR).any())
    beyond = min(int(np.searchsorted(steps.edges, steps.edges[0] + year)), len(steps.rows) - 1)
    return table.error(
        steps.rows[beyond],
        f"the file covers {length}, not one year, and its first year ends about here. Keep the "
        "twelve months most like the years ahead, or run each year as a file of its own and "
        "compare. An average of years would flatten the peaks.",
    )
