"""Petri's parts and campaigns, gathered into the lines of a CapEx breakdown."""

from collections.abc import Mapping

from tidalunc.arrays import Floats
from tidalunc.costs.petri.assumptions import Assumptions
from tidalunc.costs.petri.electrical import electrical_parts
from tidalunc.costs.petri.foundations import foundation_parts
from tidalunc.costs.petri.installation import installation_costs
from tidalunc.costs.petri.turbine import turbine_parts
from tidalunc.costs.plant import Plant
from tidalunc.costs.sums import total

# The parts in each line. No line mixes the turbine with the rest of the farm, so that the turbine
# can be compared with a quote or with another model.
TURBINE_LINES = {
    "blades": ("blades",),
    "hubs_and_pitch": ("hubs", "pitch_systems"),
    "drivetrains": ("shafts", "bearings", "brakes", "gearboxes"),
    "generators": ("generators",),
    "nacelles": ("covers", "yaw_systems"),
    "converters": ("converters",),
}
BALANCE_OF_PLANT_LINES = {
    "foundations": ("supports", "moorings"),
    "cables": ("export_cables", "umbilicals", "array_cables"),
    "connectors": ("connectors",),
    "electrical_equipment": ("transformers", "switchgear", "substation"),
}


def part_costs(plant: Plant, given: Assumptions) -> dict[str, Floats]:
    """What each kind of part costs for the whole farm. A part that the farm lacks costs 0."""
    return (
        turbine_parts(plant, given)
        | foundation_parts(plant, given)
        | electrical_parts(plant, given)
    )


def direct_lines(
    parts: Mapping[str, Floats], plant: Plant, given: Assumptions
) -> dict[str, Floats]:
    """Every line of CapEx but development."""
    lines = TURBINE_LINES | BALANCE_OF_PLANT_LINES
    supply = {line: total(parts[name] for name in names) for line, names in lines.items()}
    return supply | installation_costs(plant, given)


def development_cost(direct: Floats, share: Floats) -> Floats:
    """Development, as a share of a CapEx that includes it (section 2.1.19)."""
    return direct * (share / (1 - share))


def decommissioning_cost(plant: Plant, given: Assumptions) -> Floats:
    """Removal of the whole farm (Table 2.3-1)."""
    return plant.structures * given.prices[f"{plant.foundation}_decommissioning"]
