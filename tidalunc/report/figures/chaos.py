"""The polynomial surrogate against the model."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd
from matplotlib.axes import Axes

from tidalunc.report import style
from tidalunc.report.wording import LCOE, sensitivity_info, statistics_of

if TYPE_CHECKING:
    from tidalunc.results.results import Results


def check_rows(results: Results, output: str) -> pd.DataFrame:
    table = results.tables.get("chaos_check")
    return pd.DataFrame() if table is None else table[table["output"] == output]


def error_text(share: float) -> str:
    if share < 1e-5:
        return "under 0.001%"
    return f"{100 * share:.2g}%" if share < 0.995 else "all"


def plot_surrogate(results: Results, output: str = LCOE, ax: Axes | None = None) -> Axes:
    """The surrogate's predictions against the model, on draws that it was not fitted to."""
    statistics_of(results, output)  # Refuses an unknown output.
    ax = style.prepare(ax, f"{results.label(output)}: surrogate and model")
    rows = check_rows(results, output)
    if rows.empty:
        return style.show_message(ax, "This run has no polynomial surrogate of this output.")
    info = sensitivity_info(results, output)
    ends = [rows["model"].min(), rows["model"].max()]
    colour = style.BLUE if info["trusted"] else style.ORANGE
    ax.plot(rows["model"], rows["surrogate"], ".", ms=4, alpha=0.5, c=colour, label="Held-out draw")
    ax.plot(ends, ends, color=style.MUTED, linewidth=0.8, label="Perfect agreement")
    scale = style.scale_axis(ax.xaxis, ends, results.unit(output))
    style.scale_axis(ax.yaxis, ends, results.unit(output))
    verdict = "" if info["trusted"] else " It is too poor to trust."
    note = f"The surrogate misses {error_text(info['held_out_error'])} of the variance.{verdict}"
    style.label_x(ax, scale.heading("Model"), [note])
    style.label_y(ax, scale.heading("Surrogate"))
    style.add_legend(ax)
    return ax
