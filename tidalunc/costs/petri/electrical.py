"""Cables, connectors and electrical equipment (Petri 2025, sections 2.1.12 to 2.1.15)."""

import numpy as np

from tidalunc.arrays import Floats
from tidalunc.costs.petri.assumptions import Assumptions
from tidalunc.costs.plant import Plant
from tidalunc.errors import InputError

# Table 2.1-4 does not say where medium voltage ends: this is our assumption.
HIGHEST_MEDIUM_VOLTAGE_KV = 36.0


def current_a(apparent_power_kva: Floats, voltage_kv: Floats) -> Floats:
    """Current in a three-phase cable (eq. 48)."""
    return apparent_power_kva / (np.sqrt(3) * voltage_kv)


def cross_section_factor(current_a: Floats) -> Floats:
    """Price of a cable over the reference cable's, by its current (eqs. 47 and 49)."""
    return 0.6553 + 0.0035 * 28.347 * np.exp(0.0044 * current_a)


def voltage_factor(voltage_kv: Floats) -> Floats:
    """Price of a cable over the reference cable's, by its voltage (eqs. 50 and 51)."""
    low = (-0.0021 * voltage_kv + 0.0607) * voltage_kv + 0.6076
    return np.where(voltage_kv > 10, 0.9819 + 0.0078 * voltage_kv, low)


def cable_cost_per_m(
    current_a: Floats, voltage_kv: Floats, reference_per_m: Floats, max_current_a: Floats | None
) -> Floats:
    """A metre of cable (eq. 52), in as many equal circuits as `max_current_a` asks for."""
    circuits = 1.0 if max_current_a is None else np.ceil(current_a / max_current_a)
    with np.errstate(over="ignore"):
        size_factor = cross_section_factor(current_a / circuits)
    if np.any(size_factor > 1e12):
        raise InputError(
            "costs.split_cables: a cable carries so much current that its fitted price is "
            "meaningless. Raise its voltage, or set costs.split_cables = true and leave "
            "costs.design.max_cable_current_a at its default."
        )
    return circuits * reference_per_m * size_factor * voltage_factor(voltage_kv)


def export_cables(plant: Plant) -> int:
    """One for a gravity farm, else one for each structure; so too transformers and switchgear."""
    return 1 if plant.foundation == "gravity" else plant.structures


def structure_kva(plant: Plant, given: Assumptions) -> Floats:
    """Apparent power of one structure's turbines (eq. 79)."""
    return plant.turbines_per_structure * plant.rated_power_kw / given.design["power_factor"]


def export_kva(plant: Plant, given: Assumptions) -> Floats:
    """Apparent power in one export cable, and so in one transformer."""
    return structure_kva(plant, given) * (plant.structures / export_cables(plant))


def array_cable_length_m(plant: Plant, given: Assumptions) -> Floats:
    """The cable between the neighbours in each row of a gravity farm (eq. 81)."""
    if plant.foundation != "gravity":
        return 0.0
    if given.design["array_cable_length_m"] is not None:
        return given.design["array_cable_length_m"]
    if plant.network_m is not None:
        return plant.network_m
    if plant.rows > plant.structures:
        raise InputError(
            f"farm.rows: {plant.structures} structures cannot fill {plant.rows} rows. "
            "Give fewer rows."
        )
    return plant.pitch_diameters * (plant.structures - plant.rows) * plant.rotor_diameter_m


def electrical_parts(plant: Plant, given: Assumptions) -> dict[str, Floats]:
    """The cost of each kind of electrical part, for the whole farm, before laying."""
    prices, cables = given.prices, export_cables(plant)
    export_per_m = _cable_per_m(export_kva(plant, given), plant.export_voltage_kv, given)
    parts = {
        "export_cables": cables * export_per_m * plant.distance_to_shore_m,
        "umbilicals": 0.0,
        "array_cables": 0.0,
        "connectors": plant.structures * prices["connector"],
        "transformers": cables * _transformer_cost(plant, given),
        "switchgear": cables * prices["switchgear_per_kv"] * plant.export_voltage_kv,
        "substation": 0.0,
    }
    if plant.foundation == "gravity":
        per_m = _cable_per_m(structure_kva(plant, given), given.design["array_voltage_kv"], given)
        parts["array_cables"] = per_m * array_cable_length_m(plant, given)
        parts["substation"] = plant.turbines * prices["substation_per_kw"] * plant.rated_power_kw
    else:
        length_m = given.design["umbilical_length_m"]
        length_m = plant.water_depth_m if length_m is None else length_m
        per_m = given.design["umbilical_price_factor"] * export_per_m
        parts["umbilicals"] = plant.structures * per_m * length_m
    return parts


def _cable_per_m(kva: Floats, voltage_kv: Floats, given: Assumptions) -> Floats:
    limit_a = given.design["max_cable_current_a"] if given.split_cables else None
    return cable_cost_per_m(
        current_a(kva, voltage_kv), voltage_kv, given.prices["cable_per_m"], limit_a
    )


def _transformer_cost(plant: Plant, given: Assumptions) -> Floats:
    """One transformer (eqs. 38 and 39).

    Of the wet ones in Table 2.1-4, a structure's own is LV:MV and a farm's is MV:MV or MV:HV.
    """
    prices, mva = given.prices, export_kva(plant, given) / 1000
    if given.transformer == "dry":
        return prices["dry_transformer_per_mva"] * mva
    if plant.foundation != "gravity":
        return prices["wet_transformer_coefficient"] * mva**0.6329 + prices["wet_transformer_fixed"]
    return mva * np.where(
        plant.export_voltage_kv > HIGHEST_MEDIUM_VOLTAGE_KV,
        prices["wet_hv_transformer_per_mva"],
        prices["wet_mv_transformer_per_mva"],
    )
