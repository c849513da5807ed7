"""The levelised cost of the electricity."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tidalunc.report.output_parts import outputs_table, spread_charts
from tidalunc.report.page import Section
from tidalunc.report.wording import LCOE, statistics_of, value_text, varies

if TYPE_CHECKING:
    from tidalunc.results.results import Results

MEANINGS = {
    "discounted": "the farm's discounted lifetime cost over its discounted lifetime energy",
    "fixed_charge_rate": "here a fixed yearly charge on capital, plus running costs, per MWh",
    "undiscounted": "here the cost of building and running the farm per MWh, with no discounting",
}


def section(results: Results) -> Section:
    paragraphs = [f"The levelised cost of energy (LCoE) is {_meaning(results)}."]
    if results.summary["inputs"]:
        paragraphs.append(
            "Each draw is one possible project, with a value picked for every uncertain input. "
            "The base case is a single run with each input at its base value, which need not "
            "be its most likely one."
        )
    if remark := _remark_on_base_case(results):
        paragraphs.append(remark)
    caption = "Pick a price on the horizontal axis to read the chance that the cost is higher."
    return Section(
        "Cost of electricity",
        paragraphs,
        spread_charts(results, LCOE, "lcoe", caption),
        [outputs_table(results, "Levelised cost", [LCOE])],
    )


def _remark_on_base_case(results: Results) -> str:
    """A base case far from the median would otherwise read as a contradiction."""
    statistics, base = statistics_of(results, LCOE), results.summary["base"].get(LCOE)
    low, high = statistics["q10"], statistics["q90"]
    if None in (base, low, high) or not varies(results, LCOE) or low <= base <= high:
        return ""
    side, verdict = ("below", "optimistic") if base < low else ("above", "pessimistic")
    return (
        f"Here the base case, {value_text(results, LCOE, base)}, lies {side} the 80% interval: "
        f"the base values are {verdict} beside the study's own distributions."
    )


def _meaning(results: Results) -> str:
    finance = results.study.get("finance", {})
    charged = finance.get("fixed_charge_rate") is not None
    method = finance.get("lcoe_method") or ("fixed_charge_rate" if charged else "discounted")
    return MEANINGS.get(str(method), "the farm's cost for each MWh that it delivers")
