"""Vessel campaigns, quayside work and cable laying (Petri 2025, section 2.1.18)."""

import math

import numpy as np

from tidalunc.arrays import Floats
from tidalunc.costs.petri.assumptions import Assumptions
from tidalunc.costs.petri.electrical import array_cable_length_m, export_cables
from tidalunc.costs.plant import Plant
from tidalunc.costs.sums import total

PARTS_PER_MOORING_LINE = 5  # a chain, an anchor and three shackles (eq. 75)


def turbines_per_trip(deck_m2: Floats, rotor_diameter_m: Floats) -> Floats:
    """Turbines that fit on a deck (eq. 71). One that is too large for it sails alone."""
    return np.maximum(np.floor(deck_m2 / rotor_diameter_m**2), 1.0)


def installation_costs(plant: Plant, given: Assumptions) -> dict[str, Floats]:
    """The cost of installing the foundations, the turbines and the cables."""
    per_part = given.installation["quayside_labour_hours"] * given.prices["labour_per_hour"]
    parts_per_structure = 1
    if plant.foundation == "floating":
        parts_per_structure += PARTS_PER_MOORING_LINE * given.design["mooring_lines"]
        foundations, turbines = _moor_platforms(plant, given), _fit_blades(plant, given)
    else:
        install = _place_gravity_bases if plant.foundation == "gravity" else _drill_monopiles
        foundations, turbines = install(plant, given), _mount_turbines(plant, given)
    return {
        "foundation_installation": foundations + plant.structures * parts_per_structure * per_part,
        "turbine_installation": turbines + plant.turbines * plant.blades * per_part,
        "cable_installation": _lay_cables(plant, given),
    }


def _campaign(
    vessel_name: str, work_hours: Floats, round_trips: Floats, plant: Plant, given: Assumptions
) -> Floats:
    vessel = given.vessels[vessel_name]
    hours = work_hours + round_trips * vessel.round_trip_hours(plant.distance_to_port_km)
    return vessel.job_cost(hours, given.prices["labour_per_hour"])


def _place_gravity_bases(plant: Plant, given: Assumptions) -> Floats:
    hours = plant.structures * given.installation["gravity_base_hours"]
    trips = math.ceil(plant.structures / given.installation["gravity_bases_per_trip"])
    return _campaign("jack_up", hours, trips, plant, given)


def _drill_monopiles(plant: Plant, given: Assumptions) -> Floats:
    hours = plant.structures * given.installation["monopile_hours"]
    return _campaign("heavy_lift", hours, plant.structures, plant, given)


def _mount_turbines(plant: Plant, given: Assumptions) -> Floats:
    hours = plant.turbines * given.installation["turbine_hours"]
    load = turbines_per_trip(given.installation["crane_ship_deck_m2"], plant.rotor_diameter_m)
    return _campaign("crane_ship", hours, np.ceil(plant.turbines / load), plant, given)


def _moor_platforms(plant: Plant, given: Assumptions) -> Floats:
    """The multicat sails once to lay each platform's lines and once to hook them up."""
    platforms = plant.structures
    lines = platforms * given.design["mooring_lines"]
    prelay_hours = lines * given.installation["mooring_prelay_hours"]
    hookup_hours = lines * given.installation["mooring_hookup_hours"]
    jobs = [
        _campaign("multicat", prelay_hours + hookup_hours, 2 * platforms, plant, given),
        _campaign("support_boat", hookup_hours, platforms, plant, given),
        _tow_platforms(plant, given),
    ]
    return total(jobs)


def _tow_platforms(plant: Plant, given: Assumptions) -> Floats:
    """Out under tow and back at transit speed. The crew is that of all the tugs together."""
    tug, work = given.vessels["tug"], given.installation
    hours_per_km = 1 / work["tow_speed_km_h"] + 1 / tug.speed_km_h
    hours = plant.structures * hours_per_km * plant.distance_to_port_km
    return hours * (work["tugs"] * tug.cost_per_hour + tug.crew * given.prices["labour_per_hour"])


def _fit_blades(plant: Plant, given: Assumptions) -> Floats:
    """One round trip for each blade."""
    blades = plant.turbines * plant.blades
    return _campaign("multicat", blades * given.installation["blade_hours"], blades, plant, given)


def _lay_cables(plant: Plant, given: Assumptions) -> Floats:
    """Eq. 74. The circuits of a split cable are laid together."""
    laid_per_m, ducted = given.prices["cable_laying_per_m"], given.design["cable_duct_share"]
    export_per_m = (1 - ducted) * laid_per_m + ducted * given.prices["cable_duct_per_m"]
    export = export_cables(plant) * export_per_m * plant.distance_to_shore_m
    return export + laid_per_m * array_cable_length_m(plant, given)
