"""Rotor, drivetrain and nacelle (Petri 2025, sections 2.1.1 to 2.1.11)."""

import numpy as np

from tidalunc.arrays import Floats
from tidalunc.costs.petri.assumptions import Assumptions
from tidalunc.costs.plant import Plant
from tidalunc.costs.sums import total

# The key of each drivetrain's generator price, and the speed in rad/s at which it is priced.
GENERATORS = {
    "three_stage": ("high_speed_generator_per_kw", 50 * np.pi),
    "single_stage": ("medium_speed_generator_per_kw", 10 * np.pi / 3),
    "direct_drive": ("direct_drive_generator_per_kw", 2 * np.pi / 3),
}


def shaft_torque_knm(
    power_kw: Floats, speed_m_s: Floats, radius_m: Floats, tip_speed_ratio: Floats
) -> Floats:
    """Torque in the low-speed shaft (eqs. 77 and 78)."""
    return power_kw * radius_m / (tip_speed_ratio * speed_m_s)


def blade_cost(radius_m: Floats, coefficient: Floats) -> Floats:
    """One blade (eq. 3)."""
    return coefficient * radius_m**2.7


def pitch_cost(diameter_m: Floats, coefficient: Floats) -> Floats:
    """Pitch mechanism and bearings (eq. 8)."""
    return 2.28 * coefficient * diameter_m**2.6578


def bearing_mass_kg(thrust_kn: Floats) -> Floats:
    """Main bearing (eq. 10, with the constants behind his results, not the printed ones)."""
    return np.maximum(3.5866 * thrust_kn - 475.35, 0.0)


def yaw_bearing_mass_kg(moment_knm: Floats) -> Floats:
    """Yaw bearing (eqs. 12 and 15)."""
    diameter_m = 9e-5 * moment_knm + 1.53
    return 0.0152 * np.maximum(moment_knm / diameter_m - 36, 0.0) ** 1.489


def brake_mass_kg(power_kw: Floats) -> Floats:
    """Brake and coupling (eq. 16)."""
    return 0.19894 * power_kw


def single_stage_gearbox_mass_kg(torque_knm: Floats) -> Floats:
    """Planetary gearbox (eq. 20)."""
    return 88.29 * torque_knm**0.774


def three_stage_gearbox_mass_kg(torque_knm: Floats) -> Floats:
    """Planetary and helical gearbox (eq. 22)."""
    return 70.94 * torque_knm**0.759


def cover_cost(other_parts: Floats, share: Floats) -> Floats:
    """The cover, as a share of a nacelle that includes it (eq. 36)."""
    return other_parts * (share / (1 - share))


def turbine_parts(plant: Plant, given: Assumptions) -> dict[str, Floats]:
    """The cost of each kind of turbine part, for the whole farm."""
    prices, radius_m = given.prices, plant.rotor_radius_m
    parts = {
        "blades": plant.blades * blade_cost(radius_m, prices["blade_coefficient"]),
        "hubs": prices["hub_per_m"] * radius_m,
        "pitch_systems": pitch_cost(plant.rotor_diameter_m, prices["pitch_coefficient"]),
        "shafts": prices["shaft_per_m"] * radius_m,
        # The housing weighs as much as the bearing (eq. 11).
        "bearings": 2 * prices["bearing_per_kg"] * bearing_mass_kg(plant.thrust_kn),
        "brakes": prices["brake_per_kg"] * brake_mass_kg(plant.rated_power_kw),
        **_gearbox_and_generator(plant, given),
        "yaw_systems": _yaw_cost(plant, given) if plant.foundation == "gravity" else 0.0,
    }
    parts["covers"] = cover_cost(total(parts.values()), given.design["cover_share"])
    parts["converters"] = prices["converter_per_kw"] * plant.rated_power_kw
    return {name: plant.turbines * cost for name, cost in parts.items()}


def _gearbox_and_generator(plant: Plant, given: Assumptions) -> dict[str, Floats]:
    prices, design = given.prices, given.design
    torque = shaft_torque_knm(
        plant.rated_power_kw, plant.rated_speed_m_s, plant.rotor_radius_m, design["tip_speed_ratio"]
    )
    gearbox: Floats = 0.0
    if given.drivetrain == "three_stage":
        gearbox = prices["three_stage_gearbox_per_kg"] * three_stage_gearbox_mass_kg(torque)
    elif given.drivetrain == "single_stage":
        gearbox = prices["single_stage_gearbox_per_kg"] * single_stage_gearbox_mass_kg(torque)
    ratio = 1.0 if given.drivetrain == "direct_drive" else design["gearbox_ratio"]
    price_key, speed_rad_s = GENERATORS[given.drivetrain]
    # Eqs. 25, 27 and 29: a generator costs what its own shaft's torque asks for.
    return {"gearboxes": gearbox, "generators": prices[price_key] * speed_rad_s / ratio * torque}


def _yaw_cost(plant: Plant, given: Assumptions) -> Floats:
    """Twice the cost of the bearing (eqs. 13 and 14)."""
    arm_m = given.design["cover_diameter_ratio"] * plant.rotor_radius_m
    mass_kg = yaw_bearing_mass_kg(given.design["yaw_safety_factor"] * arm_m * plant.thrust_kn)
    return 2 * (given.prices["yaw_bearing_fixed"] + given.prices["yaw_bearing_per_kg"] * mass_kg)
