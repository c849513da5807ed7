"""The answer in a few plain sentences, for the top of the report and for the terminal."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tidalunc.report.formatting import exists, format_share
from tidalunc.report.model_facts import model_doubt
from tidalunc.report.wording import (
    LCOE,
    drivers_text,
    interval_text,
    statistic_text,
    statistics_of,
    varies,
)

if TYPE_CHECKING:
    from tidalunc.results.results import Results


def headline(results: Results) -> list[str]:
    """The cost, how sure it is, the yield, the chance of a profit and what drives the doubt."""
    sentences = [
        _cost(results),
        *model_doubt(results),
        _draws_without_energy(results),
        _yield(results),
        _profit(results),
        _drivers(results),
        _caveat(results),
    ]
    return [sentence for sentence in sentences if sentence]


def _cost(results: Results) -> str:
    statistics = statistics_of(results, LCOE)
    median = statistic_text(results, LCOE, "q50")
    if statistics["non_finite"] == results.summary["samples"]:
        return "The farm yields no energy in any draw, so its electricity has no finite cost."
    if not exists(statistics["q50"]):
        return "The median cost of the electricity is infinite."
    if not varies(results, LCOE):
        return f"The levelised cost of energy (LCoE) is {median}."
    opening = f"The median levelised cost of energy (LCoE) is {median}"
    if not exists(statistics["q90"]):
        return f"{opening}, and its 80% interval has no upper end."
    return f"{opening}, with an 80% interval of {interval_text(results, LCOE)}."


def _draws_without_energy(results: Results) -> str:
    share = statistics_of(results, LCOE)["non_finite"] / results.summary["samples"]
    if share in (0, 1):
        return ""
    return f"In {format_share(share)} of the draws the farm yields no energy at all."


def _yield(results: Results) -> str:
    median = statistic_text(results, "aep_mwh", "q50")
    if not varies(results, "aep_mwh"):
        return f"The farm yields {median}." if statistics_of(results, "aep_mwh")["q50"] else ""
    low = statistic_text(results, "aep_mwh", "q10")
    return f"The median yield is {median}, with a 90% chance of at least {low} (P90)."


def _profit(results: Results) -> str:
    chance = results.summary["chance_of_positive_npv"]
    if chance is None:
        return ""
    median = statistic_text(results, "npv", "q50")
    if not varies(results, "npv"):
        return f"The net present value (NPV) is {median}{_at_price(results)}."
    if chance["value"] in (0, 1):
        which = "every one" if chance["value"] else "none"
        odds = f"The net present value (NPV) is positive in {which} of the draws"
    else:
        odds = (
            f"The chance of a positive net present value (NPV) is {format_share(chance['value'])}"
        )
    return f"{odds}{_at_price(results)}; the median NPV is {median}."


def _at_price(results: Results) -> str:
    price = results.study.get("finance", {}).get("electricity_price_per_mwh")
    if not isinstance(price, int | float):
        return ""
    return f" at a price of {price:,.6g} {results.unit(LCOE)}"


def _drivers(results: Results) -> str:
    drivers = drivers_text(results, LCOE)
    return f"The doubt in the cost is driven most by {drivers}." if drivers else ""


def _caveat(results: Results) -> str:
    if not results.summary["inputs"]:
        return "The study has no uncertain inputs, so it does not say how sure this is."
    if not varies(results, LCOE) and exists(statistics_of(results, LCOE)["q50"]):
        return "None of the study's uncertain inputs changes the cost."
    return ""
