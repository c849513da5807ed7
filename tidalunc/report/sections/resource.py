"""The currents and the turbine."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from tidalunc.report.figures.resource import plot_power_curve, plot_resource
from tidalunc.report.page import Chart, Section

if TYPE_CHECKING:
    from tidalunc.results.results import Results


def section(results: Results) -> Section:
    paragraphs = ["Both figures show the base case."]
    if results.summary["synthetic_resource"]:
        paragraphs.append("These currents are synthetic: they were not measured at a site.")
    return Section(
        "Currents and turbine",
        [" ".join(paragraphs)],
        [
            Chart(
                "resource",
                partial(plot_resource, results),
                "How much of the time the current runs at each speed, and how much of the "
                "turbine's energy comes from that speed.",
            ),
            Chart(
                "power_curve",
                partial(plot_power_curve, results),
                "The power of one turbine, before wakes, downtime and electrical losses.",
            ),
        ],
    )
