"""The operating range of an actuator disc in a channel, and its best point."""

from dataclasses import dataclass, field
from numbers import Integral, Real

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from tidalunc.arrays import Array, Floats
from tidalunc.energy.channel import DiscFlow, disc_flow, is_valid
from tidalunc.errors import InputError

# The load runs from 0, an open disc, to 1, an endless diversion. Below this, rounding rules.
LIGHTEST_LOAD = 1e-5
HALVINGS = 45


@dataclass(frozen=True, eq=False)
class ActuatorDisc:
    """`curve` has a row for each operating point, and `optimum` is that of the greatest power.

    With `optimum_at_limit`, the power still rises where the theory stops.
    """

    blockage: float
    froude: float
    curve: pd.DataFrame = field(repr=False)
    optimum: pd.Series
    optimum_at_limit: bool


def solve_disc(blockage: float, froude: float, points: int = 200) -> ActuatorDisc:
    _check_arguments(blockage, froude, points)
    heaviest = heaviest_load(blockage, froude)
    if heaviest is None:
        raise InputError(
            f"A blockage of {blockage:g} at a Froude number of {froude:g} chokes the channel, "
            "so the theory has no solution. Lower either."
        )

    def lost_power(load: float) -> float:
        flow = _flow(load, blockage, froude)
        return -flow.thrust_coefficient * flow.disc

    peak = minimize_scalar(lost_power, bounds=(0, heaviest), options={"xatol": 1e-10})
    at_limit = bool(lost_power(heaviest) <= peak.fun)
    best = np.array([heaviest if at_limit else peak.x])
    optimum = _table(best, blockage, froude).iloc[0].rename("optimum")
    curve = _table(np.linspace(0, heaviest, points + 1)[1:], blockage, froude)
    return ActuatorDisc(float(blockage), float(froude), curve, optimum, at_limit)


def heaviest_load(blockage: float, froude: float) -> float | None:
    """Where the wake stops or the bypass chokes; None if no load has a valid flow."""

    def holds(load: float) -> bool:
        # Far past choking the formulas divide by zero, which counts as invalid.
        with np.errstate(divide="ignore", invalid="ignore"):
            return bool(is_valid(_flow(load, blockage, froude), froude))

    valid, invalid = LIGHTEST_LOAD, 1.0
    if not holds(valid):
        return None
    for _ in range(HALVINGS):
        middle = (valid + invalid) / 2
        valid, invalid = (middle, invalid) if holds(middle) else (valid, middle)
    return valid


def check_fraction(name: str, value: float) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < 1:
        raise InputError(f"{name} must be one number, at least 0 and below 1, not {value!r}.")


def _check_arguments(blockage: float, froude: float, points: int) -> None:
    check_fraction("blockage", blockage)
    check_fraction("froude", froude)
    if not isinstance(points, Integral) or points < 2:
        raise InputError(f"points must be a whole number, at least 2, not {points!r}.")


def _flow(load: Floats, blockage: float, froude: float) -> DiscFlow:
    return disc_flow(load / (1 - load), blockage, froude)


def _table(loads: Array, blockage: float, froude: float) -> pd.DataFrame:
    flow = _flow(loads, blockage, froude)
    return pd.DataFrame(
        {
            "thrust_coefficient": flow.thrust_coefficient,
            "power_coefficient": flow.thrust_coefficient * flow.disc,  # Kelly 2021, eq. 3.23
            "disc_speed_ratio": flow.disc,
            "wake_speed_ratio": flow.wake,
            "bypass_speed_ratio": flow.bypass,
            "depth_ratio": flow.depth,
        }
    )
