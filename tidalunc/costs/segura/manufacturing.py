"""Stage C3, for the installed turbines of the whole farm (Segura 2017, eqs. 8 to 23)."""

from tidalunc.arrays import Floats
from tidalunc.costs.plant import Plant
from tidalunc.costs.segura import scaling
from tidalunc.costs.segura.scaling import Assumptions


def turbine_parts(plant: Plant, given: Assumptions) -> dict[str, Floats]:
    """Eqs. 8 to 13, and the converters of eq. 22. Masses follow the rating, by our assumption."""
    price, design = given.prices, given.design
    mw, radius_m, size = scaling.rating_mw(plant), plant.rotor_radius_m, scaling.rating_ratio(plant)

    def by_mass(part: str, material: str) -> Floats:
        return size * design[f"{part}_mass_kg"] * price[f"{material}_per_kg"]

    systems = price["cooling_per_mw"] + price["hydraulics_per_mw"] + price["monitoring_per_mw"]
    equipment = by_mass("equipment", "equipment") + by_mass("fittings", "fittings")
    each = {
        "blades": plant.blades * radius_m**2.7 * price["blade_coefficient"],
        "hubs": radius_m * price["hub_per_m"],
        "pitch_systems": radius_m * price["pitch_per_m"],
        "shafts": radius_m * price["slow_shaft_per_m"] + mw * price["fast_shaft_per_mw"],
        "bearings": mw * price["bearing_per_mw"],
        "brakes": mw * price["brake_per_mw"],
        "gearboxes": mw**1.2 * price["gearbox_coefficient"],
        "generators": mw * price["generator_per_mw"],
        "yaw_systems": by_mass("yaw", "equipment"),
        "covers": by_mass("nacelle", "nacelle_steel") + by_mass("fairing", "fairing"),
        "frames": by_mass("frame", "frame_steel"),
        "auxiliaries": mw * systems + equipment,
        "converters": mw * (price["rectifier_per_mw"] + price["inverter_per_mw"]),
    }
    return {name: plant.turbines * cost for name, cost in each.items()}


def supports(plant: Plant, given: Assumptions) -> Floats:
    """Eqs. 14 to 18. Masses follow the thrust, and the column's the depth too: our assumption."""
    price, design = given.prices, given.design
    column_kg = design["column_mass_kg"] * plant.water_depth_m / scaling.DEPTH_M
    steel_kg = design["base_mass_kg"] + design["transition_mass_kg"] + column_kg
    each = (
        steel_kg * price["support_steel_per_kg"] * given.steel_price_factor
        + design["ballast_mass_kg"] * price["ballast_per_kg"]
        + design["bags_mass_kg"] * price["bags_per_kg"]
    )
    return plant.turbines * scaling.thrust_ratio(plant) * each


def nacelle_electrics(plant: Plant, given: Assumptions) -> tuple[Floats, Floats]:
    """The protection switch and the connector of one nacelle (eq. 19)."""
    return (
        scaling.rating_mw(plant) * given.prices["switch_per_mw"],
        given.design["connector_mass_kg"] * given.prices["connector_per_kg"],
    )


def export_parts(plant: Plant, given: Assumptions) -> dict[str, Floats]:
    """Eqs. 19 to 23, less the converters. The platform's mass follows the farm's power."""
    price, design, mw = given.prices, given.design, scaling.farm_mw(plant)
    switch, connector = nacelle_electrics(plant, given)
    base_wiring = design["base_wiring_mass_kg"] * price["equipment_per_kg"]
    platform_kg = design["platform_mass_kg"] * mw / scaling.FARM_MW
    export_m = scaling.export_cables(plant, given) * plant.distance_to_shore_m
    return {
        "connectors": plant.turbines * (connector + base_wiring),
        "switchgear": plant.turbines * switch + mw * price["boxes_per_mw"],
        "transformers": mw * design["transformers"] * price["transformer_per_mw"],
        "platform": platform_kg * price["platform_steel_per_kg"] * given.steel_price_factor,
        "umbilicals": scaling.umbilical_length_m(plant, given) * price["umbilical_per_m"],
        "export_cables": export_m * price["export_cable_per_m"],
        "land_cable": design["land_cable_length_m"] * price["land_cable_per_m"],
    }
