"""The data behind the figures of a hydrogen plant."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from tidalunc.analysis.reality import drawn_models
from tidalunc.model.hydrogen.dispatch import base_record
from tidalunc.model.model import Model
from tidalunc.model.outcome import Outcome
from tidalunc.uncertainty.statistics import quantiles

if TYPE_CHECKING:
    import pandas as pd

LCOH_PARTS = {
    "tidal_capex": "Tidal farm's CapEx",
    "tidal_opex": "Tidal farm's OpEx",
    "decommissioning": "Decommissioning",
    "electrolyser": "Electrolyser",
    "compressor": "Compressor",
    "hydrogen_store": "Hydrogen store",
    "hydrogen_upkeep": "Hydrogen upkeep",
    "stack_replacements": "Stack replacements",
    "imported_power": "Imported power",
    "electricity_credit": "Credit for electricity",
}
ENERGY_USES = {
    "demand": "Local demand",
    "electrolyser": "Electrolyser",
    "compressor": "Compressor",
    "export": "Exported",
    "curtailed": "Curtailed",
    "import": "Imported (adds to the supply)",
}


def hydrogen_tables(
    hourly: Model, base: Outcome, drawn: Outcome, draws: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """None without a hydrogen plant, and no dispatch for a resource whose hours have no order."""
    import pandas as pd

    if (data := hourly.data.hydrogen) is None:
        return {}
    tables = {
        "lcoh_breakdown": _parts_table("lcoh", LCOH_PARTS, base, drawn),
        "energy_use": _parts_table("energy_use", ENERGY_USES, base, drawn),
        "lcoh_by_model": _by_model_table(hourly, draws),
    }
    if data.has_order:
        step_h = data.hours.weight * data.hours.span_h
        clock = {"day": (np.cumsum(step_h) - step_h) / 24, "step_h": step_h}
        tables["dispatch"] = pd.DataFrame(clock | base_record(hourly.case({}), hourly.data))
    return tables


def _by_model_table(model: Model, draws: pd.DataFrame) -> pd.DataFrame:
    import pandas as pd

    groups = draws["lcoh_per_kg"].groupby(np.array(drawn_models(model, draws)))
    rows = [(label, len(at), *quantiles(at.to_numpy(), [0.1, 0.5, 0.9])) for label, at in groups]
    table = pd.DataFrame(rows, columns=["label", "draws", "q10", "q50", "q90"])
    return table.sort_values("q50", kind="stable", ignore_index=True)


def _parts_table(kind: str, labels: dict[str, str], base: Outcome, drawn: Outcome) -> pd.DataFrame:
    import pandas as pd

    rows = [
        (
            part,
            labels[part],
            float(np.ravel(base.parts[kind][part])[0]),
            float(np.mean(values)),
            *quantiles(np.ravel(values), [0.1, 0.5, 0.9]),
        )
        for part, values in drawn.parts[kind].items()
    ]
    return pd.DataFrame(rows, columns=["part", "label", "base", "mean", "q10", "q50", "q90"])
