"""Where the money goes, and when it comes back."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd
from matplotlib.axes import Axes

from tidalunc.errors import InputError, suggestion
from tidalunc.report import style
from tidalunc.report.figures.bands import draw_years, yearly_rows

if TYPE_CHECKING:
    from tidalunc.results.results import Results

# Each kind of cost: its title, and the output that its lines add up to.
COST_KINDS = {"capex": ("Capital cost", "capex"), "opex": ("Operating cost", "opex_per_year")}
CASH_FLOW = "cumulative_discounted_cash_flow"
COST_FLOW = "cumulative_discounted_cost"


def cost_lines(results: Results, kind: str) -> pd.DataFrame:
    """The lines of one kind that cost anything, the dearest first."""
    if kind not in COST_KINDS:
        raise InputError(f"There is no kind of cost '{kind}'. {suggestion(kind, COST_KINDS)}")
    table = results.tables["cost_breakdown"]
    costs_something = (table["mean"] != 0) | (table["base"] != 0)
    rows = table[(table["kind"] == kind) & costs_something]
    return rows.sort_values("mean", ascending=False, kind="stable")


def plot_cost_breakdown(results: Results, kind: str = "capex", ax: Axes | None = None) -> Axes:
    """The mean of each line of "capex" or "opex", with its central 80% interval."""
    lines = cost_lines(results, kind)
    title, total = COST_KINDS[kind]
    ax = style.prepare(ax, f"{title} by item", style.rows_height_in(len(lines)))
    if lines.empty:
        return style.show_message(ax, "The study has no costs of this kind.")
    shown = lines.head(style.MOST_ROWS)
    rows = range(len(shown))
    ax.barh(rows, shown["mean"], 0.4, color=style.SKY, label="Mean")
    if (shown["q90"] > shown["q10"]).any():
        ax.hlines(rows, shown["q10"], shown["q90"], color=style.INK, label="80% interval")
    scale = style.scale_axis(ax.xaxis, [lines["mean"].sum()], results.unit(total))
    style.label_rows(ax, list(shown["label"]), [scale.number(mean) for mean in shown["mean"]])
    style.label_x(ax, scale.heading(title), style.rows_left_out(len(lines), "items"))
    style.add_legend(ax)
    return ax


def plot_cash_flow(results: Results, ax: Axes | None = None) -> Axes:
    """Cumulative discounted cash flow with its bands; cumulative cost if there is no price."""
    priced = len(yearly_rows(results, CASH_FLOW)) > 0
    ax = style.prepare(ax, f"Cumulative discounted {'cash flow' if priced else 'cost'}")
    ax.axhline(0, color=style.MUTED, linewidth=0.9)
    rows = yearly_rows(results, CASH_FLOW if priced else COST_FLOW)
    return draw_years(ax, rows, "Present value", results.summary["currency"])
