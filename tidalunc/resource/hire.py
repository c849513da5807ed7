"""How long a vessel is hired for a number of slack-water jobs (Coles et al., section III-D)."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import NamedTuple

import numpy as np

from tidalunc.arrays import Array
from tidalunc.errors import InputError
from tidalunc.resource.slack import SlackWindows
from tidalunc.resource.timeline import LONGEST_LINE_H, gaps


@dataclass(frozen=True)
class SlackWork:
    """Jobs that each take a slack window of their own, at least `hours` long."""

    jobs: int
    hours: float

    def __post_init__(self) -> None:
        if not isinstance(self.jobs, Integral) or self.jobs < 1:
            raise InputError(f"jobs is {self.jobs!r}. Give a whole number, 1 or more.")
        if not isinstance(self.hours, Real) or not 0 < self.hours < math.inf:
            raise InputError(f"job_hours is {self.hours!r}. Give a finite number above 0.")


COLES_WORK = SlackWork(20, 1.0)


class Hires(NamedTuple):
    """Those that finish, and how long any other had run when a gap or the record's end came."""

    start_h: Array
    length_h: Array
    longest_unfinished_h: float


def hires(hours: Array, windows: SlackWindows, work: SlackWork) -> Hires:
    """A hire from the opening of each whole window. The vessel stays until the last job is done."""
    start_h = windows.start_h[windows.is_whole]
    usable_h = np.append(windows.start_h[windows.length_h >= work.hours], np.inf)
    last = np.searchsorted(usable_h, start_h) + min(work.jobs, len(usable_h)) - 1
    end_h = usable_h[last.clip(max=len(usable_h) - 1)] + work.hours
    breaks_h = hours[np.append(gaps(hours, LONGEST_LINE_H), True)]
    break_h = breaks_h[np.searchsorted(breaks_h, start_h)]
    is_done = end_h <= break_h
    unfinished_h = (break_h - start_h)[~is_done].max(initial=0.0)
    return Hires(start_h[is_done], (end_h - start_h)[is_done], float(unfinished_h))
