"""Segura's turbine cost functions, calibrated on MeyGen (Coles et al., Tables I and III)."""

from collections.abc import Mapping

from tidalunc.arrays import Floats


def one_turbine(
    radius_m: Floats,
    power_mw: Floats,
    blades: int,
    prices: Mapping[str, Floats],
    *,
    pitches: bool,
    yaws: bool,
) -> dict[str, Floats]:
    """The cost of each part. The paper prices no converter."""
    return {
        "blades": blades * prices["blade_coefficient"] * radius_m**2.7,
        "hubs": prices["hub_per_m"] * radius_m,
        "pitch_systems": prices["pitch_per_m"] * radius_m if pitches else 0.0,
        "shafts": prices["low_speed_shaft_per_m"] * radius_m
        + prices["high_speed_shaft_per_mw"] * power_mw,
        "bearings": prices["bearing_per_mw"] * power_mw,
        "brakes": prices["brake_per_mw"] * power_mw,
        "gearboxes": prices["gearbox_coefficient"] * power_mw**1.2,
        "generators": prices["generator_per_mw"] * power_mw,
        "yaw_systems": prices["yaw_per_mw"] * power_mw if yaws else 0.0,
        "covers": prices["cover_per_turbine"],
        "frames": prices["frame_per_mw"] * power_mw,
        "auxiliaries": prices["auxiliaries_per_mw"] * power_mw + prices["control_per_turbine"],
    }
