"""The shortcut from hours to nodes, refined until it agrees with the hourly kernel."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from tidalunc.arrays import Array
from tidalunc.energy.flow import Flow
from tidalunc.energy.sorted_speeds import sort_speeds
from tidalunc.model.data import Shortcut
from tidalunc.model.model import Model

SPEED_BINS = (16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024, 2048, 4096)
HEADING_STEPS_DEG = (10.0, 6.0, 4.0, 2.0, 1.0)
# The nodes are chosen on the checked draws, so they get a margin for the draws not checked.
MARGIN = 0.5
# A draw with almost no energy is judged against this share of the draws' mean instead.
LEAST_YIELD_SHARE = 0.1
# Each output that is checked, and the one that its error is a share of.
CHECKED_OUTPUTS = {
    "aep_mwh": "aep_mwh",
    "hydrogen_kg_per_year": "hydrogen_kg_per_year",
    "delivered_mwh_per_year": "aep_mwh",
}


@dataclass(frozen=True)
class YieldCheck:
    """How a run finds its yield; `largest_error` is relative to the hourly kernel's."""

    method: str
    nodes: int | None = None
    checked_draws: int = 0
    largest_error: float = 0.0


def with_shortcut(model: Model, draws: Mapping[str, Array]) -> tuple[Model, YieldCheck]:
    """The model on the fewest nodes that keep these draws within the study's tolerance."""
    sampling = model.schema.sampling
    if sampling.yield_method == "hourly":
        return model, YieldCheck("hourly")
    truth, flow = model(draws), model.data.array.flow
    sorted_speeds = sort_speeds(flow.lifetime)
    for speed_bins, step_deg in _resolutions(flow):
        shortcut = Shortcut(sorted_speeds, *flow.nodes(speed_bins, step_deg))
        fast = model.using(shortcut)
        error = _largest_error(fast(draws), truth)
        if error <= MARGIN * sampling.yield_tolerance:
            checked = len(truth["aep_mwh"])
            return fast, YieldCheck("shortcut", len(shortcut.nodes.speed_m_s), checked, error)
    return model, YieldCheck("hourly")


def _resolutions(flow: Flow) -> Iterator[tuple[int, float]]:
    """From the cheapest. A heading costs about as much as a hundred speeds on it."""
    headings = {step: flow.heading_count(step) for step in HEADING_STEPS_DEG}
    coarsest_of = {count: step for step, count in sorted(headings.items())}
    costs = {
        (bins, step): count * (bins + 100)
        for bins in SPEED_BINS
        for count, step in coarsest_of.items()
    }
    yield from sorted(costs, key=costs.__getitem__)


def _largest_error(outputs: Mapping[str, Array], truth: Mapping[str, Array]) -> float:
    errors = []
    for name in truth.keys() & CHECKED_OUTPUTS:
        whole = truth[CHECKED_OUTPUTS[name]]
        least = max(LEAST_YIELD_SHARE * whole.mean(), np.finfo(float).tiny)
        errors.append(np.max(np.abs(outputs[name] - truth[name]) / np.maximum(whole, least)))
    return float(max(errors))
