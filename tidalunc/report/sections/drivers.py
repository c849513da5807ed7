"""Which inputs the doubt comes from."""

from __future__ import annotations

from collections import Counter
from functools import partial
from typing import TYPE_CHECKING

from tidalunc.report.figures.drivers import (
    plot_sensitivity,
    plot_tornado,
    ranked_factors,
    tornado_rows,
)
from tidalunc.report.formatting import MINUS
from tidalunc.report.page import Cell, Chart, Section, Table
from tidalunc.report.style import rows_height_in
from tidalunc.report.wording import LCOE, drivers_text, sensitivity_info, variance_name

if TYPE_CHECKING:
    from tidalunc.results.results import Results


def section(results: Results) -> Section | None:
    if not results.summary["inputs"]:
        return None
    paragraphs = [_explanation(results), sensitivity_info(results, LCOE).get("note", "")]
    return Section(
        "What drives the doubt",
        [paragraph for paragraph in paragraphs if paragraph],
        _charts(results),
        [_index_table(results), _other_outputs_table(results)],
    )


def _explanation(results: Results) -> str:
    if results.summary["sensitivity_info"]["method"] == "none":
        return "This run has no sensitivity analysis, so the inputs are not ranked."
    if not ranked_factors(results, LCOE):
        return "No input has a detectable effect on the cost of electricity, so none is ranked."
    return (
        f"A Sobol index is the share of the {variance_name(results, LCOE)} that is due to one "
        "input. The first-order index counts the input alone. The total index adds its "
        "interactions with the others, so totals can sum to more than 100%. Better knowledge of "
        "the inputs at the top would narrow the range most."
    )


def _charts(results: Results) -> list[Chart]:
    charts = []
    if count := len(ranked_factors(results, LCOE)):
        caption = "All inputs vary together. The number on the right is the total index."
        draw = partial(plot_sensitivity, results)
        charts.append(Chart("lcoe_sensitivity", draw, caption, rows_height_in(count)))
    if count := len(tornado_rows(results, LCOE)):
        caption = (
            "Each input moves from its 10% to its 90% quantile, given on the right, while the "
            "rest stay at their base values. This ignores interactions and correlations."
        )
        draw = partial(plot_tornado, results)
        charts.append(Chart("lcoe_tornado", draw, caption, rows_height_in(count)))
    return charts


def _index_table(results: Results) -> Table:
    indices = results.summary["sensitivity"].get(LCOE, {})
    holders = Counter(index["rank"] for index in indices.values())
    rows: list[list[str | Cell]] = [
        [results.label(name), _rank(index["rank"], holders), *_index_cells(index)]
        for name, index in indices.items()
    ]
    return Table(
        "Sobol indices of the cost of electricity",
        ["Input", "Rank", "Total (%)", "First order (%)"],
        rows,
        "The ranges are 95% confidence intervals. Inputs tie where sampling noise cannot separate "
        "them, and noise can put an estimate a little below zero.",
    )


def _rank(rank: int | None, holders: Counter) -> str:
    if rank is None:
        return "no detectable effect"
    return f"{rank} (tied)" if holders[rank] > 1 else str(rank)


def _index_cells(index: dict) -> list[Cell]:
    def percent(share: float) -> str:
        return f"{round(100 * share, 1) + 0.0:.1f}".replace("-", MINUS)

    return [
        Cell(percent(index[key]), " to ".join(map(percent, index[f"{key}_ci"])))
        for key in ("total", "first")
    ]


def _other_outputs_table(results: Results) -> Table:
    rows = [
        [results.label(output), drivers_text(results, output) or "None detectable"]
        for output in results.summary["sensitivity"]
        if output != LCOE
    ]
    return Table("Main drivers of the other results", ["Result", "Drivers"], rows, prose=True)
