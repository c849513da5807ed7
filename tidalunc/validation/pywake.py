"""Jensen's wakes against PyWake 2.6: NOJDeficit, 1-D momentum and area overlap."""

import numpy as np

from tidalunc.energy.array import Wakes, array_power
from tidalunc.energy.flow import lifetime_flow
from tidalunc.energy.layout import Spacing, surveyed_layout
from tidalunc.energy.power_curve import PowerCurve
from tidalunc.resource.lifetime import Lifetime
from tidalunc.validation.case import Case, rounding

SOURCE = "PyWake 2.6: 20 m rotors 200 m apart, Ct 0.8, expansion 0.05, at 2 m/s"
SPEEDS_M_S = {0: (1.7236068, 1.6975381), 5: (1.8319338, 1.8305015)}  # by degrees off the line
# With this curve a rotor's power is its speed.
SPEEDOMETER = PowerCurve(100.0, 0.0, cubic_kw=(0.0, 0.0, 1.0, 0.0))


def cases() -> list[Case]:
    return [
        Case(SOURCE, f"Rotor {rotor}, {angle}° off line", "m/s", ours, peer, rounding(peer, 1e-7))
        for angle, peers in SPEEDS_M_S.items()
        for rotor, ours, peer in zip((2, 3), _speeds_m_s(angle)[1:], peers, strict=True)
    ]


def _speeds_m_s(heading_deg: float) -> list[float]:
    layout = surveyed_layout(np.zeros(3), np.array([0.0, 200.0, 400.0]), 1)
    wakes = Wakes("jensen", layout, Spacing(0, 0, 0, 1 / 20, 0), 0.8, 2.5, 0.05)
    hour = Lifetime(np.array([[2.0]]), np.ones(1), np.array([[float(heading_deg)]]))
    flow = lifetime_flow(hour, (0.0, 180.0)).hours[0]
    power = array_power(SPEEDOMETER, wakes, flow, 1.0, by_rotor=True)
    return [float(power.free_kw.item() - lost) for lost in np.ravel(power.lost_by_rotor_kw)]
