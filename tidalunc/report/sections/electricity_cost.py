"""The levelised cost of the electricity."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tidalunc.report.output_parts import outputs_table, spread_charts
from tidalunc.report.page import Section
from tidalunc.report.wording import LCOE

if TYPE_CHECKING:
    from tidalunc.results.results import Results


def section(results: Results) -> Section:
    paragraphs = [
        "The levelised cost of energy (LCoE) is the price at which the farm just recovers its "
        "discounted costs over its life."
    ]
    if results.summary["inputs"]:
        paragraphs.append(
            "Each draw is one possible project, with a value picked for every uncertain input. "
            "The base case is a single run with each input at its base value, which need not "
            "be its most likely one."
        )
    caption = "Pick a price on the horizontal axis to read the chance that the cost is higher."
    return Section(
        "Cost of electricity",
        paragraphs,
        spread_charts(results, LCOE, "lcoe", caption),
        [outputs_table(results, "Levelised cost", [LCOE])],
    )
