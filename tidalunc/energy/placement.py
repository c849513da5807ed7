"""Where a rotor sits in the water column (Petri 2025)."""

import numpy as np

from tidalunc.arrays import Floats

BED_CLEARANCE_M = 6.0
SURFACE_CLEARANCE_M = {"floating": 4.4, "monopile": 4.4, "gravity": 8.0}


def hub_depth_m(foundation: str, water_depth_m: Floats, diameter_m: Floats) -> Floats:
    """Gravity bases hold the rotor as low as it may go; the others hold it as high."""
    if foundation == "gravity":
        return water_depth_m - BED_CLEARANCE_M - diameter_m / 2
    return SURFACE_CLEARANCE_M[foundation] + diameter_m / 2


def clearances_m(
    hub_depth_m: Floats, water_depth_m: Floats, diameter_m: Floats
) -> tuple[float, float]:
    """The least water above and below the blade tips, over a batch."""
    above = np.min(hub_depth_m - diameter_m / 2)
    below = np.min(water_depth_m - hub_depth_m - diameter_m / 2)
    # Rounded, so that a rotor placed exactly at its clearance keeps it.
    return round(float(above), 9), round(float(below), 9)
