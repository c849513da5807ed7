"""From a study to the dispatch of its farm's power."""

from math import inf
from typing import Any

import numpy as np

from tidalunc.arrays import Array, Floats, Indices
from tidalunc.energy.array import array_power, lone_power
from tidalunc.hydrogen.life import Supply, dispatch_life
from tidalunc.hydrogen.outages import running_shares
from tidalunc.hydrogen.plant import Plant, output_curve
from tidalunc.hydrogen.record import hourly_record
from tidalunc.model.data import StudyData
from tidalunc.model.farm_yield import array_speed_scale, cases_of, has_wakes, wakes_of
from tidalunc.model.rotor import power_curve
from tidalunc.study.fields import entries, substitute
from tidalunc.study.schema import Schema
from tidalunc.study.sections.hydrogen import Hydrogen

# The farm's power is held for so many cases and samples at once: 32 MB.
MOST_POWERS = 4_000_000


def plant_of(given: Hydrogen) -> Plant:
    offtake = given.offtake_kg_per_day
    store_kg = inf if offtake is None else _given_or(given.store_kg, given.store_days * offtake)
    return Plant(
        electrolyser_kw=given.electrolyser_kw,
        efficiency=given.efficiency,
        compression_kwh_per_kg=given.compression_kwh_per_kg,
        minimum_load=given.minimum_load,
        degradation_per_hour=given.degradation_per_1000h / 1000,
        stack_life_hours=given.stack_life_hours,
        demand_kw=given.demand_factor
        * (1.0 if isinstance(given.demand_kw, str) else given.demand_kw),
        export_limit_kw=_given_or(given.export_limit_kw, inf),
        import_limit_kw=given.import_limit_kw,
        import_to_load=_given_or(given.import_to_load, 0.0),
        price_factor=given.price_factor,
        sell_above_per_mwh=_given_or(given.sell_above_per_mwh, inf),
        store_kg=store_kg,
        offtake_kg_per_hour=_given_or(offtake, 0.0) / 24,
    )


def dispatch_farm(
    case: Schema, data: StudyData, kept: Array, availability: Array
) -> dict[str, Array]:
    """Yearly means. `kept` is the share of power left after losses; both are yearly flows."""
    arrays = {
        at.path: at.value
        for at in entries(case)
        if np.size(at.value) > 1 and isinstance(at.value, np.ndarray)
    }
    samples = max(kept.shape[1], availability.shape[1], *map(len, arrays.values()), 1)
    step = max(MOST_POWERS // len(cases_of(data).speed_m_s), 1)
    if samples <= step:
        return _dispatch(case, data, kept, availability)
    parts = []
    for rows in (slice(start, start + step) for start in range(0, samples, step)):
        some = substitute(case, {path: values[rows] for path, values in arrays.items()})
        flows = (flow if flow.shape[1] == 1 else flow[:, rows] for flow in (kept, availability))
        shape = case.finance.lifetime_years, len(range(samples)[rows])
        parts.append(
            {k: np.broadcast_to(v, shape) for k, v in _dispatch(some, data, *flows).items()}
        )
    return {name: np.hstack([part[name] for part in parts]) for name in parts[0]}


def base_record(case: Schema, data: StudyData) -> dict[str, Array]:
    """The first year's steps, with a new stack and every turbine running."""
    assert case.hydrogen is not None and data.hydrogen is not None
    kept = (1 - case.losses.electrical) * (1 - case.losses.other)
    power_kw = kept * _power_by_case(case, data)[0][_hour_cases(data)[0]].mean(axis=0)
    curve = output_curve(case.hydrogen.part_load)
    return hourly_record(power_kw, data.hydrogen.hours, plant_of(case.hydrogen), curve)


def _dispatch(case: Schema, data: StudyData, kept: Array, availability: Array) -> dict[str, Array]:
    assert case.hydrogen is not None and data.hydrogen is not None
    shares, chance = running_shares(case.farm.turbines, availability.T)
    scale, chance = (np.array(at) for at in np.broadcast_arrays(shares * kept.T[..., None], chance))
    shortcut = None if data.hydrogen.needs_order else data.shortcut
    weight = np.empty((0, 0)) if shortcut is None else shortcut.nodes.weight
    supply = Supply(
        _power_by_case(case, data),
        _hour_cases(data),
        weight,
        *map(np.ascontiguousarray, (scale, chance)),
    )
    plant, curve = plant_of(case.hydrogen), output_curve(case.hydrogen.part_load)
    return dispatch_life(supply, data.hydrogen.hours, plant, curve, case.finance.lifetime_years)


def _power_by_case(case: Schema, data: StudyData) -> Array:
    curve, wakes, scale = (
        power_curve(case, data),
        wakes_of(case, data),
        array_speed_scale(case, data),
    )
    if has_wakes(wakes, data):
        return array_power(curve, wakes, cases_of(data), scale, by_case=True).by_case_kw
    return case.farm.turbines * lone_power(curve, cases_of(data), scale, by_case=True).by_case_kw


def _hour_cases(data: StudyData) -> Indices:
    flow = data.array.flow
    return (flow.hours[1] if data.shortcut is None else data.shortcut.node_of_value)[flow.by_hour]


def _given_or(value: Any, default: Floats) -> Floats:
    return default if value is None else value
