"""The slow, obvious twin of the array kernel: one hour and one rotor at a time, in metres."""

import numpy as np
from scipy.integrate import quad


def overlap(wake_radius, rotor_radius, aside):
    def height(x):
        in_wake = max(wake_radius**2 - (x - aside) ** 2, 0)
        return 2 * np.sqrt(min(rotor_radius**2 - x**2, in_wake))

    low = max(-rotor_radius, aside - wake_radius)
    if low >= rotor_radius:
        return 0.0
    chord = (aside**2 + rotor_radius**2 - wake_radius**2) / max(2 * aside, 1e-9)
    kinks = [chord] if low < chord < rotor_radius else None
    return quad(height, low, rotor_radius, points=kinks)[0] / (np.pi * rotor_radius**2)


def jensen(thrust, behind, aside, diameter, expansion):
    radius, wake_radius = diameter / 2, diameter / 2 + expansion * behind
    share = overlap(wake_radius, radius, aside) * (radius / wake_radius) ** 2
    return (1 - np.sqrt(1 - thrust)) * share


def gaussian(thrust, behind, aside, diameter, expansion):
    beta = (1 + np.sqrt(1 - thrust)) / (2 * np.sqrt(1 - thrust))
    sigma = expansion * behind + 0.2 * np.sqrt(beta) * diameter
    centre = 1 - np.sqrt(max(1 - thrust / (8 * (sigma / diameter) ** 2), 0))
    radius = diameter / 2 * np.sqrt((np.arange(200)[:, None] + 0.5) / 200)
    points = radius * np.exp(2j * np.pi * np.arange(48) / 48)
    return centre * np.exp(-(np.abs(points - aside) ** 2) / (2 * sigma**2)).mean()


def rotor_speeds(deficit, east, north, speed, heading_deg, thrust_at, diameter, expansion):
    heading = np.radians(heading_deg)
    ahead = east * np.sin(heading) + north * np.cos(heading)
    right = east * np.cos(heading) - north * np.sin(heading)
    speeds = np.empty(len(east))
    for rotor in np.argsort(ahead):
        deficits = [
            deficit(
                thrust_at(speeds[other]),
                ahead[rotor] - ahead[other],
                abs(right[rotor] - right[other]),
                diameter,
                expansion,
            )
            for other in np.flatnonzero(ahead < ahead[rotor] - 1e-4)
        ]
        speeds[rotor] = speed * max(1 - np.linalg.norm(deficits), 0)
    return speeds
