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
from tidalunc.report.wording import (
    PRODUCTS,
    drivers_text,
    levelised_costs,
    sensitivity_info,
    variance_name,
)
from tidalunc.study.sections.simulation import CHANCE

if TYPE_CHECKING:
    from tidalunc.results.results import Results


def section(results: Results) -> Section | None:
    if not results.summary["inputs"]:
        return None
    costs = levelised_costs(results)
    paragraphs = [_explanation(results, costs[0]), *(_note(results, cost) for cost in costs)]
    return Section(
        "What drives the doubt",
        [paragraph for paragraph in paragraphs if paragraph],
        [chart for cost in costs for chart in _charts(results, cost)],
        [*(_index_table(results, cost) for cost in costs), _other_outputs_table(results)],
    )


def _note(results: Results, cost: str) -> str:
    note = sensitivity_info(results, cost).get("note", "")
    is_one_of_two = len(levelised_costs(results)) > 1
    return f"{results.label(cost)}: {note}" if note and is_one_of_two else note


def _explanation(results: Results, cost: str) -> str:
    if results.summary["sensitivity_info"]["method"] == "none":
        return "This run has no sensitivity analysis, so the inputs are not ranked."
    if not ranked_factors(results, cost):
        return (
            f"No input has a detectable effect on the cost of {PRODUCTS[cost]}, so none is ranked."
        )
    has_chance = CHANCE in results.summary["inputs"]
    but_chance = ", except for chance, which no knowledge removes" if has_chance else ""
    return (
        f"A Sobol index is the share of the {variance_name(results, cost)} that is due to one "
        "input. The first-order index counts the input alone. The total index adds its "
        "interactions with the others, so totals can sum to more than 100%. Better knowledge of "
        f"the inputs at the top would narrow the range most{but_chance}."
    )


def _charts(results: Results, cost: str) -> list[Chart]:
    charts, name = [], cost.partition("_")[0]
    if count := len(ranked_factors(results, cost)):
        caption = "All inputs vary together. The number on the right is the total index."
        draw = partial(plot_sensitivity, results, cost)
        charts.append(Chart(f"{name}_sensitivity", draw, caption, rows_height_in(count)))
    if count := len(tornado_rows(results, cost)):
        caption = (
            "Each input moves from its 10% to its 90% quantile, given on the right, while the "
            "rest stay at their base values. This ignores interactions and correlations."
        )
        if CHANCE in results.summary["inputs"]:
            caption += " Chance is left out: every bar has the luck of the base case's one life."
        draw = partial(plot_tornado, results, cost)
        charts.append(Chart(f"{name}_tornado", draw, caption, rows_height_in(count)))
    return charts


def _index_table(results: Results, cost: str) -> Table:
    indices = results.summary["sensitivity"].get(cost, {})
    holders = Counter(index["rank"] for index in indices.values())
    rows: list[list[str | Cell]] = [
        [results.label(name), _rank(index["rank"], holders), *_index_cells(index)]
        for name, index in indices.items()
    ]
    return Table(
        f"Sobol indices of the cost of {PRODUCTS[cost]}",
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
        if output not in PRODUCTS
    ]
    return Table("Main drivers of the other results", ["Result", "Drivers"], rows, prose=True)
