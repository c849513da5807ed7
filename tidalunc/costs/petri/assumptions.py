"""Everything that Petri's model needs besides the plant."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from tidalunc.arrays import Floats
from tidalunc.costs.vessels import Vessel


@dataclass(frozen=True)
class Assumptions:
    """The mappings have the keys of petri_prices.toml, petri_design.toml and vessels.toml.

    A length in `design` may be None, and then follows from the plant.
    """

    drivetrain: Literal["three_stage", "single_stage", "direct_drive"]
    transformer: Literal["dry", "wet"]
    split_cables: bool
    steel_price_factor: Floats
    prices: Mapping[str, Floats]
    design: Mapping[str, Any]
    installation: Mapping[str, Any]
    vessels: Mapping[str, Vessel]
