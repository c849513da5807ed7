"""Where a hydrogen study's energy goes, and what its LCoH is made of."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from tidalunc.errors import InputError
from tidalunc.report import style
from tidalunc.report.formatting import format_share
from tidalunc.report.wording import LCOH, NET_LCOH, has_hydrogen

if TYPE_CHECKING:
    from tidalunc.results.results import Results

CREDIT = "electricity_credit"
USE_COLOURS = {
    "demand": style.ORANGE,
    "electrolyser": style.BLUE,
    "compressor": style.BLUE,
    "export": style.PALE_BLUE,
    "curtailed": style.RULE,
    "import": style.GREEN,
}


def require_hydrogen(results: Results) -> None:
    if not has_hydrogen(results):
        raise InputError("The results have no hydrogen plant. Add [hydrogen] to the study.")


def parts_of(results: Results, table: str) -> pd.DataFrame:
    """The rows of a breakdown that are not zero throughout, by name."""
    require_hydrogen(results)
    rows = results.tables[table].set_index("part")
    return rows[(rows["mean"] != 0) | (rows["base"] != 0)]


def lcoh_basis(results: Results) -> str | None:
    """The column that adds up. One draw without hydrogen leaves LCoH without a mean."""
    parts = parts_of(results, "lcoh_breakdown")
    return next((name for name in ("mean", "base") if np.isfinite(parts[name]).all()), None)


def lcoh_steps(results: Results) -> pd.DataFrame:
    """Each cost starts where the last one ended; then the gross, any credit and the net."""
    parts, basis = parts_of(results, "lcoh_breakdown"), lcoh_basis(results)
    rows, total = [], 0.0
    if basis is not None:
        for part, cost in parts[basis].drop(CREDIT, errors="ignore").items():
            rows.append((parts["label"][part], total, cost, style.SKY))
            total += cost
        rows.append((results.label(LCOH), 0.0, total, style.BLUE))
        if CREDIT in parts.index and (credit := parts[basis][CREDIT]):
            rows.append((parts["label"][CREDIT], total, credit, style.ORANGE))
            rows.append((results.label(NET_LCOH), 0.0, total + credit, style.BLUE))
    return pd.DataFrame(rows, columns=["label", "start", "cost", "colour"])


def plot_lcoh_breakdown(results: Results, ax: Axes | None = None) -> Axes:
    """The mean LCoH split into its parts, and the credit for electricity that gives the net."""
    steps = lcoh_steps(results)
    ax = style.prepare(ax, "LCoH by part", style.rows_height_in(len(steps)))
    if steps.empty:
        return style.show_message(ax, "The plant makes no hydrogen in the base case.")
    ax.barh(range(len(steps)), steps["cost"], 0.4, left=steps["start"], color=list(steps["colour"]))
    ax.use_sticky_edges = False
    ax.set_xlim(left=min(0.0, 1.05 * (steps["start"] + steps["cost"]).min()))
    scale = style.scale_axis(ax.xaxis, steps["cost"], results.unit(LCOH))
    style.label_rows(ax, list(steps["label"]), [scale.number(cost) for cost in steps["cost"]])
    basis = "Mean of the draws" if lcoh_basis(results) == "mean" else "Base case"
    style.label_x(ax, scale.heading(basis))
    return ax


def plot_energy_use(results: Results, ax: Axes | None = None) -> Axes:
    """The mean yearly energy of each use, with its share of what is generated and imported."""
    uses = parts_of(results, "energy_use")
    ax = style.prepare(ax, "Where the energy goes", style.rows_height_in(len(uses)))
    supply_mwh = uses["mean"].drop("import", errors="ignore").sum()
    if not supply_mwh:
        return style.show_message(ax, "The farm makes no energy.")
    rows = range(len(uses))
    ax.barh(rows, uses["mean"], 0.4, color=[USE_COLOURS[part] for part in uses.index])
    if (uses["q90"] > uses["q10"]).any():
        ax.hlines(rows, uses["q10"], uses["q90"], color=style.INK, label="80% interval")
        style.add_legend(ax)
    scale = style.scale_axis(ax.xaxis, uses["mean"], "MWh/year")
    details = [f"{scale.number(mwh)} ({format_share(mwh / supply_mwh)})" for mwh in uses["mean"]]
    style.label_rows(ax, list(uses["label"]), details)
    style.label_x(ax, scale.heading("Mean energy"))
    return ax
