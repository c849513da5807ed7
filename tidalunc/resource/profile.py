"""How the current weakens towards the bed."""

from tidalunc.arrays import Floats


def speed_over_depth_average(
    depth_m: Floats, water_depth_m: Floats, exponent: Floats, roughness: Floats
) -> Floats:
    """Speed at a depth below the surface, over the depth average (Petri 2025, eq. 83)."""
    return ((water_depth_m - depth_m) / (roughness * water_depth_m)) ** exponent


def exact_speed_over_depth_average(
    depth_m: Floats, water_depth_m: Floats, exponent: Floats
) -> Floats:
    """The same for the power law whose mean over the depth is exactly the depth average."""
    return (1 + exponent) * (1 - depth_m / water_depth_m) ** exponent
