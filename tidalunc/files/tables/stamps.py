"""Dates and times written as text. Each distinct date and time of day is parsed once."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from tidalunc.errors import InputError
from tidalunc.files.tables.cells import MONTHS, distinct_cells, is_missing
from tidalunc.files.tables.table import Table

Stamps: TypeAlias = NDArray[np.datetime64]

FIRST_YEAR, LAST_YEAR = 1700, 2250  # within the range of datetime64[ns]
CENTURY_PIVOT = 69  # as POSIX: 69 is 1969 and 68 is 2068

_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d)?")
_ZONE = r"(?:[A-Za-z]+/[\w/]+|[A-Za-z]{1,5})? ?(?:[-+]\d\d?(?::?\d\d)?)?"
_TIME = r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp]\.?[Mm]\.?)?|\d{1,2} ?[AaPp][Mm]"
_STAMP = re.compile(rf"(.*?)(?:^|[ T_,t-]+)({_TIME}) ?({_ZONE})( .*)?")
_COMPACT = re.compile(rf"(\d{{8}})[T _]?(\d\d)(\d\d)?(\d\d)? ?({_ZONE})")
_DOTTED = re.compile(r"(.*\d) (\d\d?)[.h](\d\d)(?:\.(\d\d))?()")
_WEEKDAY = re.compile(
    r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|\b(?:at|of)\b|(?<=\d)(?:st|nd|rd|th)"
)


def parse_stamps(table: Table, cells: list[str]) -> tuple[Stamps, Sequence[str]]:
    """Wall-clock times, NaT where missing, and each one's zone as written (or no zones)."""
    import pandas as pd

    if table.fmt.time_format:
        return _by_format(table, cells, table.fmt.time_format), ()
    if all(map(_ISO.fullmatch, cells)):
        quick = pd.to_datetime(pd.Index(cells, dtype=object), format="ISO8601", errors="coerce")
        if not quick.hasnans and FIRST_YEAR <= quick.min().year <= quick.max().year <= LAST_YEAR:
            return quick.to_numpy().astype("datetime64[ns]"), ()
    dates, clocks, zones = zip(*map(_split, cells), strict=True)
    codes, distinct = distinct_cells(clocks)
    seconds = np.array([_seconds_of_day(clock) for clock in distinct])[codes]
    if np.isnan(seconds).any():
        raise _unreadable(table, cells, int(np.isnan(seconds).argmax()))
    since_midnight = np.round(seconds * 1e9).astype("timedelta64[ns]")
    return _days(table, cells, dates) + since_midnight, zones if any(zones) else ()


def _by_format(table: Table, cells: list[str], pattern: str) -> Stamps:
    import pandas as pd

    key = table.fmt.key("time_format")
    if not re.search("%[Yy]", pattern) or not re.search("%[dj]", pattern):
        raise InputError(f"{key}: '{pattern}' needs a year (%Y or %y) and a day (%d or %j).")
    if re.search("%[zZ]", pattern):
        raise InputError(f"{key}: leave the zone out, and set {table.fmt.key('time_zone')}.")
    try:
        read = pd.to_datetime(pd.Index(cells, dtype=object), format=pattern, errors="coerce")
    except (ValueError, re.error) as error:
        raise InputError(f"{key}: '{pattern}' is not a format of times ({error}).") from None
    for row in np.flatnonzero(~((read.year >= FIRST_YEAR) & (read.year <= LAST_YEAR))).tolist():
        if not is_missing(cells[row]):
            raise table.error(row, f"'{cells[row][:60]}' does not match {key}, '{pattern}'.")
    return read.to_numpy().astype("datetime64[ns]")


def unswapped(cells: list[str], wall: Stamps) -> Stamps | None:
    """The times put right, if a spreadsheet swapped day and month in the dates that it could.

    It leaves days over 12 as text. The proof is that the swap removes the leaps between rows.
    """
    import pandas as pd

    known = ~np.isnat(wall)
    if (np.diff(wall[known]) >= np.timedelta64(0, "s")).all() and len(set(map(len, cells))) == 1:
        return None
    converted = np.array([cell[4:5] == "-" and cell[:4].isdigit() for cell in cells]) & known
    stamps = pd.DatetimeIndex(wall[converted])
    if not 0 < len(stamps) < known.sum() or stamps.day.max() > 12:
        return None
    dates = pd.to_datetime(
        pd.DataFrame({"year": stamps.year, "month": stamps.day, "day": stamps.month})
    )
    swapped = wall.copy()
    swapped[converted] = dates.to_numpy() + (stamps - stamps.normalize()).to_numpy()
    before, after = (np.abs(np.diff(t[known]).astype(float)).sum() for t in (wall, swapped))
    return swapped if after < before / 2 else None


def full_year(year: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.where(year >= 100, year, year + np.where(year < CENTURY_PIVOT, 2000, 1900))


def _split(cell: str) -> tuple[str, str, str]:
    if match := _STAMP.fullmatch(cell):
        return match[1] + (match[4] or ""), match[2], match[3].strip()
    if match := _COMPACT.fullmatch(cell) or _DOTTED.fullmatch(cell):
        return match[1], f"{match[2]}:{match[3] or 0}:{match[4] or 0}", match[5]
    return cell, "0:00", ""


def _seconds_of_day(clock: str) -> float:
    fields = [float(field) for field in re.findall(r"\d+(?:\.\d+)?", clock.replace(",", "."))]
    hour, minute, second = [*fields, 0, 0][:3]
    if "m" in clock.lower():
        if hour > 12:
            return np.nan
        hour = hour % 12 + (12 if "p" in clock.lower() else 0)
    total = hour * 3600 + minute * 60 + second
    return total if minute < 60 and second < 61 and total <= 86_400 else np.nan


def _days(table: Table, cells: list[str], dates: Sequence[str]) -> Stamps:

    codes, distinct = distinct_cells(dates)
    first_rows = np.unique(codes, return_index=True)[1]
    fields = {i: _date_fields(text) for i, text in enumerate(distinct) if not is_missing(text)}
    unordered = {int(first_rows[i]): f for i, f in fields.items() if f and not f[3]}
    day_first = _is_day_first(table, cells, unordered) if unordered else False
    days = np.full(len(distinct), np.datetime64("NaT", "ns"), dtype="datetime64[ns]")
    for i, found in fields.items():
        year, month, day, ordered = found or (0, 0, 0, True)
        if day_first and not ordered:
            month, day = day, month
        year = int(full_year(np.array(year)))
        try:
            days[i] = dt.date(year if FIRST_YEAR <= year <= LAST_YEAR else 0, month, day)
        except ValueError:
            raise _unreadable(table, cells, int(first_rows[i])) from None
    return days[codes]


def _date_fields(text: str) -> tuple[int, int, int, bool] | None:
    """Year, month, day, and whether the spelling settles which is the month."""
    text = _WEEKDAY.sub(" ", text.lower())
    if re.fullmatch(r"\d{8}", text):
        return int(text[:4]), int(text[4:6]), int(text[6:]), True
    numbers, words = re.findall(r"\d+", text), re.findall(r"[a-z]+", text)
    if any(len(number) not in (1, 2, 4) for number in numbers):
        return None
    if len(numbers) == 2 and len(words) == 1 and words[0][:3] in MONTHS:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return int(year), MONTHS.index(words[0][:3]) + 1, int(day), True
    if len(numbers) != 3 or words:
        return None
    a, b, c = map(int, numbers)
    return (a, b, c, True) if len(numbers[0]) == 4 else (c, a, b, False)


def _is_day_first(
    table: Table, cells: list[str], dates: dict[int, tuple[int, int, int, bool]]
) -> bool:
    rows = list(dates)
    year, first, second, _ = np.array(list(dates.values())).T
    if year.max() <= 31 and len(set(year)) > max(len(set(first)), len(set(second))):
        raise table.error(
            rows[0], f"'{cells[rows[0]]}' seems to start with its year. Write years in four digits."
        )
    if table.fmt.date_order:
        return table.fmt.date_order == "day_first"
    if (first > 12).any() and (second > 12).any():
        one, other = rows[int((first > 12).argmax())], rows[int((second > 12).argmax())]
        raise table.error(
            one,
            f"'{cells[one]}' has the day first, but '{cells[other]}' on line "
            f"{table.line_of(other)} has the month first. Write all dates one way.",
        )
    if max(first.max(), second.max()) <= 12 and (first != second).any():
        row = rows[int((first != second).argmax())]
        raise table.error(
            row,
            f"'{cells[row]}' may have the day or the month first. "
            f'Set {table.fmt.key("date_order")} to "day_first" or "month_first".',
        )
    return bool((first > 12).any())


def _unreadable(table: Table, cells: list[str], row: int) -> InputError:
    order = f", or check {table.fmt.key('date_order')}" if table.fmt.date_order else ""
    return table.error(
        row,
        f"'{cells[row][:60]}' is not a date and time. Write it as 2024-03-31 14:30{order}. "
        f"For another layout, set {table.fmt.key('time_format')}.",
    )
