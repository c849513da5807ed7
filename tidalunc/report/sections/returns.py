"""Cash flow over the project's life, and the returns where the study sets a price."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from tidalunc.report.break_even import break_even_sentence, break_even_tables
from tidalunc.report.figures.costs import plot_cash_flow
from tidalunc.report.figures.distribution import plot_distribution
from tidalunc.report.output_parts import outputs_table
from tidalunc.report.page import Chart, Section
from tidalunc.report.wording import detail_note, has_hydrogen, varies

if TYPE_CHECKING:
    from tidalunc.results.results import Results


def section(results: Results) -> Section:
    draw = partial(plot_cash_flow, results)
    if "npv" not in results.summary["outputs"]:
        lack = "electricity price, so it has no revenue,"
        if has_hydrogen(results):
            lack = "hydrogen price, so it has no"
        return Section(
            "Costs over time",
            [f"The study sets no {lack} NPV, IRR or payback. {break_even_sentence(results)}"],
            [Chart("cash_flow", draw, f"All costs to date, discounted. {detail_note(results)}")],
            break_even_tables(results),
        )
    caption = f"A project has paid back once it rises above zero. {detail_note(results)}"
    charts = [Chart("cash_flow", draw, caption)]
    if varies(results, "npv"):
        caption = "A project to the right of zero earns more than its discount rate."
        charts.append(
            Chart("npv_distribution", partial(plot_distribution, results, "npv"), caption)
        )
    return Section(
        "Cash flow and returns",
        [
            "The net present value (NPV) is discounted revenue less discounted cost. The internal "
            "rate of return (IRR) is the discount rate at which it is zero. The return on "
            "investment (ROI) is NPV over discounted cost. Draws that have no "
            "IRR or never pay back count as the worst outcomes; none is left out."
        ],
        charts,
        [
            outputs_table(results, "Returns", ["npv", "irr", "roi", "payback_years"]),
            *break_even_tables(results),
        ],
    )
