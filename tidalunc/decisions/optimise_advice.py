"""Where a search's winner should not be taken at its word."""

import math
from collections.abc import Iterator

from tidalunc.decisions.design_axes import is_number
from tidalunc.decisions.design_turbine import DIAMETER, RATING
from tidalunc.decisions.search import Search, moved
from tidalunc.model.model import Model

MISSING_TRADE_OFFS = {
    "farm.spacing_along_diameters": "Spacing along the flow costs nothing in the model, so wider "
    "is never worse. Choose it by the seabed that you have.",
    "farm.export_voltage_kv": "Export voltage changes the electrical costs but not the losses, so "
    "the search undervalues a higher voltage.",
    "resource.file": "Only the currents change with resource.file: every location has the study's "
    "depth and distances. To change those too, compare whole studies.",
    "farm.structures": "Every structure meets the same currents but for wakes: the model has no "
    "limit of seabed, and a larger array does not slow the channel.",
}


def edge_warnings(search: Search, labels: dict[str, str]) -> Iterator[str]:
    best = search.best
    for place, axis in enumerate(search.axes):
        label, last = labels[axis.key], len(axis.values) - 1
        line = [loss for at, loss in search.tried.items() if moved(at, place, best[place]) == best]
        finite = [loss for loss in line if math.isfinite(loss)]
        if len(finite) > 1 and math.isclose(min(finite), max(finite), rel_tol=1e-9):
            yield f"{label} makes no difference to the result, so its best value is arbitrary."
        elif all(map(is_number, axis.values)):
            beside = [moved(best, place, best[place] + step) for step in (-1, 1)]
            if best[place] in (0, last):
                end = "lowest" if best[place] == 0 else "highest"
                yield f"{label} is at the {end} value searched. A better one may lie beyond it."
            elif any(math.isinf(search.tried.get(point, 0.0)) for point in beside):
                yield f"{label} is at the edge of what is feasible: that limit sets it."
        if not axis.is_range:
            feasible = {at[place] for at, loss in search.tried.items() if math.isfinite(loss)}
            for position in sorted({*range(last + 1)} - feasible):
                yield f"No design tried with {axis.key} = {axis.values[position]} is feasible."


def trade_off_warnings(model: Model, keys: set[str]) -> Iterator[str]:
    yield from (text for key, text in MISSING_TRADE_OFFS.items() if key in keys)
    case = model.case({})
    level = case.resource.measured_mean_at or case.resource.measured_at
    if DIAMETER in keys and level == "hub":
        yield (
            "The speeds are those at the hub, so they stay the same as the hub moves with the "
            "diameter. Give resource.measured_at as a depth for the profile to count."
        )
    if not keys & {DIAMETER, RATING}:
        return
    if case.costs.model == "custom" or any(at.has_amount for at in case.costs.lines.values()):
        yield (
            "Your own prices do not grow with the rotor, nor with its rating unless they are per "
            "MW, so the search favours a larger turbine than they would buy."
        )
    if case.generator is not None:
        yield "Every design uses the one generator's efficiency file, whatever its size."
