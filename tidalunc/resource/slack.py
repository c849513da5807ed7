"""Slack windows: the spells in which the current is slow enough to work in (Coles, Table VII)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tidalunc.arrays import Array
from tidalunc.resource.currents import Currents
from tidalunc.resource.timeline import LONGEST_LINE_H, gaps

SLACK_LIMIT_M_S = 1.0  # Coles, Table VII


@dataclass(frozen=True, eq=False)
class SlackWindows:
    start_h: Array
    length_h: Array
    is_whole: NDArray[np.bool_]  # false where a gap or an end of the record cuts the window
    observed_h: float  # the record without its gaps

    @property
    def share_of_time(self) -> float | None:
        return float(self.length_h.sum() / self.observed_h) if self.observed_h else None

    @property
    def whole_length_h(self) -> Array:
        return self.length_h[self.is_whole]


def slack_windows(
    hours: Array, speed_m_s: NDArray[np.inexact], limit_m_s: float = SLACK_LIMIT_M_S
) -> SlackWindows:
    """The spells below a speed, with a straight line between values and none across a gap.

    Speeds may be signed, or complex for two components, as `velocity_m_s` gives them. The line
    then passes through the turn of the tide, which unsigned hourly speeds cut short.
    """
    steps_h, is_seen = np.diff(hours), ~gaps(hours, LONGEST_LINE_H)
    is_slack = np.abs(speed_m_s) < limit_m_s
    enters, leaves = _crossings(speed_m_s[:-1], np.diff(speed_m_s), limit_m_s)
    enters[is_slack[:-1]], leaves[is_slack[1:]] = 0.0, 1.0
    holds_slack = is_seen & (is_slack[:-1] | is_slack[1:] | (leaves > enters))
    carries_on = holds_slack[:-1] & holds_slack[1:] & is_slack[1:-1]
    first = np.flatnonzero(holds_slack & ~np.append(False, carries_on))
    last = np.flatnonzero(holds_slack & ~np.append(carries_on, False))
    start_h = hours[first] + enters[first] * steps_h[first]
    return SlackWindows(
        start_h=start_h,
        length_h=hours[last] + leaves[last] * steps_h[last] - start_h,
        is_whole=~is_slack[first] & ~is_slack[last + 1],
        observed_h=float(steps_h[is_seen].sum()),
    )


def velocity_m_s(currents: Currents) -> NDArray[np.inexact]:
    """The speeds with as much of their direction as the record has."""
    direction = currents.direction_deg
    if direction is None or np.isnan(direction).all():
        signed = currents.signed_speed_m_s
        return currents.speed_m_s if signed is None else signed
    known = np.flatnonzero(~np.isnan(direction))
    # A value without a direction takes the next one's, so that its line joins plain speeds.
    following = known[np.searchsorted(known, np.arange(len(direction))).clip(max=len(known) - 1)]
    return currents.speed_m_s * np.exp(1j * np.radians(direction[following]))


def _crossings(
    start: NDArray[np.inexact], change: NDArray[np.inexact], limit: float
) -> tuple[Array, Array]:
    """The two t in [0, 1] between which |start + t·change| < limit; equal if there are none."""
    square = np.abs(change) ** 2
    square[square == 0] = np.inf
    nearest = -(start * change.conj()).real / square
    half_width = np.sqrt(np.maximum(nearest**2 - (np.abs(start) ** 2 - limit**2) / square, 0))
    return (nearest - half_width).clip(0, 1), (nearest + half_width).clip(0, 1)
