"""The parts that each line of a CapEx breakdown holds."""

from collections.abc import Mapping

from tidalunc.arrays import Floats
from tidalunc.costs.sums import total

# No line mixes the turbine with the rest of the farm, so that the turbine can be compared with a
# quote or with another model.
TURBINE_LINES = {
    "blades": ("blades",),
    "hubs_and_pitch": ("hubs", "pitch_systems"),
    "drivetrains": ("shafts", "bearings", "brakes", "gearboxes"),
    "generators": ("generators",),
    "nacelles": ("covers", "yaw_systems", "frames", "auxiliaries"),
    "converters": ("converters",),
}
BALANCE_OF_PLANT_LINES = {
    "foundations": ("supports", "moorings"),
    "cables": ("export_cables", "umbilicals", "array_cables"),
    "connectors": ("connectors",),
    "electrical_equipment": ("transformers", "switchgear", "substation"),
}


def gathered(
    parts: Mapping[str, Floats], lines: Mapping[str, tuple[str, ...]]
) -> dict[str, Floats]:
    return {line: total(parts.get(name, 0.0) for name in names) for line, names in lines.items()}
