"""The map of yield per turbine."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from tidalunc.report.style import FONT_PT, INK, MUTED, label_x, label_y, prepare, show_message

if TYPE_CHECKING:
    from tidalunc.results.results import Results

MAP_HEIGHT_IN = 4.6


def plot_yield_map(results: Results, ax: Axes | None = None) -> Axes:
    """Each rotor's yearly yield after wakes and before other losses, in the base case."""
    ax = prepare(ax, "Yield of each turbine", MAP_HEIGHT_IN)
    if "rotors" not in results.tables:
        return show_message(ax, "No turbine stands in a wake, so all yield the same.")
    rotors = results.tables["rotors"]
    energy = rotors["gross_mwh_per_year"]
    # A scale of at least 2% keeps a trivial loss from looking like a large one.
    top = max(energy.max(), 1e-9)
    span_m = max(np.ptp(rotors["x_m"]), np.ptp(rotors["y_m"]))
    points = ax.scatter(
        rotors["x_m"],
        rotors["y_m"],
        c=energy,
        s=np.clip(1400 / len(rotors), 6, 60),
        cmap="viridis",
        vmin=min(energy.min(), 0.98 * top),
        vmax=top,
        edgecolors=INK,
        linewidths=0.3,
    )
    for column, update in (("x_m", ax.set_xlim), ("y_m", ax.set_ylim)):
        middle_m = rotors[column].max() / 2
        update(middle_m - 0.58 * span_m, middle_m + 0.58 * span_m)
    ax.set_aspect("equal", anchor="W")
    bar = ax.figure.colorbar(points, cax=ax.inset_axes((1.04, 0.0, 0.04, 0.62)))
    bar.set_label("MWh/year", size=FONT_PT, color=MUTED)
    bar.ax.tick_params(labelsize=FONT_PT - 1, labelcolor=MUTED)
    bar.ax.ticklabel_format(useOffset=False)
    _draw_streams(ax.inset_axes((1.01, 0.7, 0.3, 0.3)), results)
    label_x(ax, "East (m)")
    label_y(ax, "North (m)")
    ax.grid(False)
    return ax


def _draw_streams(compass: Axes, results: Results) -> None:
    compass.set(xlim=(-1.5, 1.5), ylim=(-1.5, 1.5))
    compass.set_axis_off()
    for stream, direction_deg in results.tables["streams"].itertuples(index=False):
        east, north = np.sin(np.radians(direction_deg)), np.cos(np.radians(direction_deg))
        arrow = {"arrowstyle": "->", "color": INK, "shrinkA": 2}
        compass.annotate("", (0.9 * east, 0.9 * north), (0, 0), arrowprops=arrow)
        above = 0.9 * north + (0.35 if north >= 0 else -0.35)
        compass.text(
            0.9 * east, above, stream, ha="center", va="center", size=FONT_PT - 1, color=INK
        )
