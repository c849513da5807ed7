"""The currents at the hub and what the turbine makes of them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from tidalunc.report import style

if TYPE_CHECKING:
    from tidalunc.results.results import Results

SPEED_LABEL = "Current speed at the hub (m/s)"


def plot_resource(results: Results, ax: Axes | None = None) -> Axes:
    """The shares of time and of energy at each hub speed, in the base case."""
    table = results.tables["speed_histogram"]
    ax = style.prepare(ax, "Currents at the hub")
    # Both edges of every bin, which trace a staircase even where the bins are uneven.
    speeds = table[["low_m_s", "high_m_s"]].to_numpy(dtype=float).ravel()
    time, energy = (np.repeat(table[f"share_of_{key}"].to_numpy(), 2) for key in ("time", "energy"))
    ax.fill_between(speeds, time, color=style.SKY, linewidth=0, label="Share of time")
    if (energy > 0).any():
        ax.plot(speeds, energy, color=style.VERMILION, linewidth=1.6, label="Share of energy")
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    style.scale_axis(ax.yaxis, [], "fraction")
    style.label_x(ax, SPEED_LABEL)
    style.label_y(ax, "Share in each speed bin (%)")
    style.add_legend(ax)
    return ax


def plot_power_curve(results: Results, ax: Axes | None = None) -> Axes:
    """One turbine's power against speed in the base case, over the speeds that the site has."""
    curve, histogram = results.tables["power_curve"], results.tables["speed_histogram"]
    ax = style.prepare(ax, "Power curve")
    ax.plot(curve["speed_m_s"], curve["power_kw"], color=style.BLUE, lw=2, label="One turbine")
    seen = histogram[histogram["share_of_time"] > 0]
    span = seen["low_m_s"].min(), seen["high_m_s"].max()
    ax.axvspan(*span, color=style.PALE_BLUE, alpha=0.4, linewidth=0, label="Speeds at the site")
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    scale = style.scale_axis(ax.yaxis, curve["power_kw"], "kW")
    style.label_x(ax, SPEED_LABEL)
    style.label_y(ax, scale.heading("Power"))
    style.add_legend(ax)
    return ax
