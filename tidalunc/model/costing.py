"""From the sections of a study to the farm's costs and availability."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tidalunc.arrays import Floats
from tidalunc.catalogues import load_catalogue
from tidalunc.costs.petri import capex as petri
from tidalunc.costs.petri.assumptions import Assumptions
from tidalunc.costs.petri.limits import limit_warnings
from tidalunc.costs.plant import Plant
from tidalunc.costs.sums import total
from tidalunc.costs.vessels import Vessel
from tidalunc.model.cost_keys import dependent_defaults, resolved_defaults, unused_keys
from tidalunc.model.fleet import hire_fleet
from tidalunc.operations.expected import Component, Repairs, availability, repair_costs
from tidalunc.study.fields import substitute
from tidalunc.study.sections.costs import Costs
from tidalunc.study.sections.maintenance import Maintenance
from tidalunc.study.sections.plant import Farm, Site, Turbine

__all__ = ["FarmCosts", "farm_costs", "line_label", "resolved_defaults", "unused_keys"]

LINE_LABELS = {
    "hubs_and_pitch": "Hubs and pitch systems",
    "nacelles": "Nacelle covers and yaw",
    "converters": "Power converters",
    "foundations": "Foundations and moorings",
    "electrical_equipment": "Transformers, switchgear and substation",
}
# Twice 1 MW, the most that the paper puts on its platform of fixed mass (Petri 2025, Table 4.6-1).
PLATFORM_POWER_KW = 2000


@dataclass(frozen=True)
class FarmCosts:
    """The lines of `capex`, and of `opex` (per year), sum to their totals."""

    capex: dict[str, Floats]
    opex: dict[str, Floats]
    decommissioning: Floats
    availability: Floats
    warnings: list[str]


def line_label(name: str) -> str:
    """A cost line's name as a reader should see it."""
    return LINE_LABELS.get(name, name.replace("_", " ").capitalize())


def farm_costs(
    site: Site,
    turbine: Turbine,
    farm: Farm,
    costs: Costs,
    maintenance: Maintenance,
    network_m: float | None = None,
) -> FarmCosts:
    """Cost a batch. Each real value is a float or an array of samples, and so is each result.

    `network_m` is the shortest cable that joins the structures of a layout file.
    """
    plant = _plant(site, turbine, farm, network_m)
    doubts = _default_warnings(plant, costs)
    costs, maintenance = _with_defaults(costs, maintenance, turbine)
    fleet, fleet_warnings = hire_fleet(farm.foundation, costs)
    given = _assumptions(costs, fleet)

    parts = petri.part_costs(plant, given)
    capex = petri.direct_lines(parts, plant, given)
    direct = total(capex.values())
    capex["development"] = petri.development_cost(direct, costs.development_share)
    total_capex = direct + capex["development"]

    components = _components(plant, parts, costs, maintenance)
    repairs = _repairs(plant, fleet["multicat"], costs, maintenance)
    share = costs.decommissioning_share
    return FarmCosts(
        capex=capex,
        opex={"insurance": costs.insurance_share * total_capex} | repair_costs(components, repairs),
        decommissioning=(
            petri.decommissioning_cost(plant, given) if share is None else share * total_capex
        ),
        availability=availability(components, repairs) if maintenance.count_downtime else 1.0,
        warnings=limit_warnings(plant, given) + doubts + fleet_warnings,
    )


def _plant(site: Site, turbine: Turbine, farm: Farm, network_m: float | None) -> Plant:
    return Plant(
        foundation=farm.foundation,
        structures=farm.structures,
        turbines_per_structure=farm.turbines_per_structure,
        rows=farm.rows,
        blades=turbine.blades,
        rotor_diameter_m=turbine.rotor_diameter_m,
        rated_power_kw=turbine.rated_power_kw,
        rated_speed_m_s=turbine.rated_speed_m_s,
        thrust_coefficient=turbine.thrust_coefficient,
        water_density_kg_m3=site.water_density_kg_m3,
        water_depth_m=site.water_depth_m,
        distance_to_shore_m=site.distance_to_shore_m,
        distance_to_port_m=site.distance_to_port_m,
        export_voltage_kv=farm.export_voltage_kv,
        hub_depth_m=turbine.hub_depth_m,
        pitch_diameters=farm.pitch_diameters,
        network_m=network_m,
    )


def _with_defaults(
    costs: Costs, maintenance: Maintenance, turbine: Turbine
) -> tuple[Costs, Maintenance]:
    defaults = dependent_defaults(costs, maintenance, turbine)
    sections = substitute(
        {"costs": costs, "maintenance": maintenance},
        {path: value for path, (value, _) in defaults.items()},
    )
    return sections["costs"], sections["maintenance"]


def _default_warnings(plant: Plant, costs: Costs) -> list[str]:
    """Defaults that do not suit this farm. A study that sets the key has answered the doubt."""
    warnings = []
    if plant.blades not in (2, 3) and costs.design.tip_speed_ratio is None:
        warnings.append(
            "Petri gives tip-speed ratios for two and three blades only, and this drivetrain is "
            "sized with the two-bladed 6. Set costs.design.tip_speed_ratio."
        )
    if (
        plant.foundation == "floating"
        and "platform_mass_t" not in costs.design.model_fields_set
        and plant.turbines_per_structure * np.max(plant.rated_power_kw) > PLATFORM_POWER_KW
    ):
        warnings.append(
            f"Each platform carries more than {PLATFORM_POWER_KW} kW, but Petri's platform and "
            "moorings do not grow with their turbines. Set costs.design.platform_mass_t."
        )
    return warnings


def _assumptions(costs: Costs, fleet: Mapping[str, Vessel]) -> Assumptions:
    return Assumptions(
        drivetrain=costs.drivetrain,
        transformer=costs.transformer,
        split_cables=bool(costs.split_cables),
        steel_price_factor=costs.steel_price_factor,
        prices=vars(costs.prices),
        design=vars(costs.design),
        installation=vars(costs.installation),
        vessels=fleet,
    )


def _components(
    plant: Plant, parts: Mapping[str, Floats], costs: Costs, maintenance: Maintenance
) -> list[Component]:
    time_factor = 1.0 if plant.foundation == "gravity" else maintenance.surface_repair_factor
    units = {"turbine": plant.turbines, "structure": plant.structures}
    components = []
    for name, entry in load_catalogue("failure_rates")["components"].items():
        if name == "gearbox" and costs.drivetrain == "direct_drive":
            continue
        given = getattr(maintenance.components, name)
        components.append(
            Component(
                failure_rate_per_year=given.failure_rate_per_year,
                repair_hours=given.repair_hours * time_factor,
                technicians=given.technicians,
                units=units[entry["per"]] if maintenance.repair_visits == "per_unit" else 1,
                farm_value=total(parts[part] for part in entry["parts"]),
            )
        )
    return components


def _repairs(plant: Plant, vessel: Vessel, costs: Costs, maintenance: Maintenance) -> Repairs:
    return Repairs(
        failure_rate_factor=maintenance.failure_rate_factor,
        vessel=vessel,
        distance_to_port_km=plant.distance_to_port_km,
        labour_per_hour=costs.prices.labour_per_hour,
        spare_part_share=maintenance.spare_part_share,
        wait_hours=maintenance.wait_hours,
    )
