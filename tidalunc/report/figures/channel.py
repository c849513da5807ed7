"""What a channel does for an ideal rotor."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from tidalunc.analysis.channel import check_fraction, heaviest_load, solve_disc
from tidalunc.errors import InputError
from tidalunc.report import style

# As many as fit in the legend's one row.
COLOURS = (style.MUTED, style.BLUE, style.GREEN, style.VERMILION)
BLOCKAGE_POINTS = 81


def plot_actuator_disc(
    blockages: Sequence[float] = (0.0, 0.05, 0.1, 0.2), froude: float = 0.2, ax: Axes | None = None
) -> Axes:
    """Power against thrust coefficient for each blockage, with a dot at the greatest power."""
    discs = [solve_disc(blockage, froude) for blockage in _listed("blockages", blockages)]
    ax = style.prepare(ax, f"An ideal rotor in a channel at Froude number {froude:g}")
    for disc, colour in zip(discs, COLOURS, strict=False):
        curve, best = disc.curve, disc.optimum
        label = f"Blockage {disc.blockage:g}"
        ax.plot(curve.thrust_coefficient, curve.power_coefficient, color=colour, label=label)
        ax.plot(best.thrust_coefficient, best.power_coefficient, "o", color=colour, markersize=5)
    style.label_x(ax, "Thrust coefficient", ["Dots mark the greatest power."])
    return _finish(ax, "Power coefficient")


def plot_blockage_limit(
    froudes: Sequence[float] = (0.0, 0.1, 0.2, 0.3),
    highest_blockage: float = 0.4,
    ax: Axes | None = None,
) -> Axes:
    """The greatest power coefficient against blockage for each Froude number."""
    check_fraction("highest_blockage", highest_blockage)
    blockages = np.linspace(0, highest_blockage, BLOCKAGE_POINTS)
    froudes = _listed("froudes", froudes)
    peaks = [[_peak(blockage, froude) for blockage in blockages] for froude in froudes]
    ax = style.prepare(ax, "The most that an ideal rotor takes from a channel")
    for froude, powers, colour in zip(froudes, peaks, COLOURS, strict=False):
        ax.plot(blockages, powers, color=colour, label=f"Froude {froude:g}")
    notes = ["A line ends where the channel chokes before the power peaks."]
    style.label_x(ax, "Blockage ratio", notes if np.isnan(peaks).any() else [])
    return _finish(ax, "Greatest power coefficient")


def _peak(blockage: float, froude: float) -> float:
    if heaviest_load(blockage, froude) is None:
        return np.nan
    disc = solve_disc(blockage, froude, points=2)
    return np.nan if disc.optimum_at_limit else disc.optimum.power_coefficient


def _listed(name: str, values: Sequence[float]) -> list[float]:
    listed = np.ravel(values).tolist()
    if not 1 <= len(listed) <= len(COLOURS):
        raise InputError(f"Give 1 to {len(COLOURS)} {name}, not {len(listed)}.")
    for value in listed:
        check_fraction(f"each of {name}", value)
    return listed


def _finish(ax: Axes, y_label: str) -> Axes:
    style.label_y(ax, y_label)
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    style.add_legend(ax)
    return ax
