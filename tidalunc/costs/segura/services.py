"""Stages C1, C2, C4 and C5. The paper gives sums for its farm; how they scale is our assumption."""

from tidalunc.arrays import Floats
from tidalunc.costs.plant import Plant
from tidalunc.costs.segura import scaling
from tidalunc.costs.segura.scaling import Assumptions

TASKS = ("blade_cleaning", "light_maintenance", "heavy_maintenance", "repairs")


def concept(plant: Plant, given: Assumptions) -> dict[str, Floats]:
    """C1 (Segura 2017, eqs. 2 to 6)."""
    price = given.prices
    area_m2 = given.design["area_m2"] * scaling.area_ratio(plant)
    return {
        "market_research": price["market_research"],
        "surveys_and_permits": price["surveys"] + area_m2 * price["authorisation_per_m2"],
        "conception": price["conception"],
        "specification": price["specification"],
    }


def installation(plant: Plant, given: Assumptions) -> dict[str, Floats]:
    """C4 (eqs. 25 to 28)."""
    trip = scaling.trip_ratio(plant, given)
    route_m = plant.distance_to_shore_m + scaling.umbilical_length_m(plant, given)

    def job(name: str, time_ratio: Floats) -> Floats:
        vessels, labour, port = (
            given.prices[f"{name}_installation_{item}"] for item in ("vessels", "labour", "port")
        )
        return (vessels * given.vessel_rate_factor + labour) * time_ratio + port

    land_ratio = given.design["land_cable_length_m"] / scaling.LAND_CABLE_M
    return {
        "platform_installation": job("platform", trip),
        "cable_installation": job("cable", trip) * route_m / scaling.SEABED_ROUTE_M,
        "land_cable_installation": job("land_cable", 1.0) * land_ratio,
        "turbine_installation": job("turbine", trip) * plant.turbines / scaling.TURBINES,
    }


def upkeep_per_year(plant: Plant, given: Assumptions, task: str, with_losses: bool) -> Floats:
    """One of the `TASKS` of C5 (eqs. 30 to 33). Table A1's sums are for the farm, not a turbine."""

    def price(item: str) -> Floats:
        return given.prices[f"{task}_{item}_per_year"]

    at_sea = price("vessels") * given.vessel_rate_factor + price("labour")
    materials = 0.0 if task == "blade_cleaning" else price("materials")
    losses = price("lost_production") if with_losses else 0.0
    cost = at_sea * scaling.trip_ratio(plant, given)
    cost = cost + (materials + losses) * scaling.rating_ratio(plant)
    return cost * plant.turbines / scaling.TURBINES
