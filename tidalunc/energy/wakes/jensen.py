"""Jensen's top-hat wake: a deficit of (1 − √(1 − Ct)) (R/(R + kx))² of the free stream."""

import math

from tidalunc.arrays import Array
from tidalunc.compiled import inner


@inner
def reach(expansion: float) -> tuple[float, float]:
    """A wake touches rotors up to the first value, plus the second per diameter behind, aside."""
    return 1.0, expansion


@inner
def squared_share(behind: float, aside: float, expansion: float) -> float:
    """The square of the share of a rotor's own deficit that another rotor feels."""
    wake_radius = 0.5 + expansion * behind
    return (overlap(wake_radius, aside) * (0.5 / wake_radius) ** 2) ** 2


@inner
def overlap(wake_radius: float, aside: float) -> float:
    """The share of a rotor, of radius ½, that lies in a wake at least as wide."""
    if aside >= wake_radius + 0.5:
        return 0.0
    if aside <= wake_radius - 0.5:
        return 1.0
    to_chord = (aside**2 + 0.25 - wake_radius**2) / (2 * aside)
    half_chord = math.sqrt(max(0.25 - to_chord**2, 0.0))
    sectors = 0.25 * math.atan2(half_chord, to_chord)
    sectors += wake_radius**2 * math.atan2(half_chord, aside - to_chord)
    return (sectors - aside * half_chord) / (math.pi / 4)


@inner
def square_deficits(thrust: Array) -> None:
    """Turn thrust coefficients into the squares of the deficits just behind the rotor."""
    for case in range(thrust.size):
        thrust[case] = (1 - math.sqrt(1 - thrust[case])) ** 2
