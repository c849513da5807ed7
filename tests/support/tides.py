"""Synthetic tides whose truth is known."""

import numpy as np
from scipy.signal import lfilter

from tidalunc.energy.hourly import power_kw
from tidalunc.energy.power_curve import PowerCurve
from tidalunc.resource.currents import Currents
from tidalunc.resource.harmonics.astronomy import cycles_per_hour
from tidalunc.resource.harmonics.inference import minor_constituents
from tidalunc.resource.harmonics.tide import Tide

TURBINE = PowerCurve(1000.0, 1.0, 4.5, (64.4, 0.0, 0.0, 0.0))
MAIN_M_S = {"M2": 2.0, "S2": 0.6, "K1": 0.3, "O1": 0.2, "M4": 0.1}


def random_tide(rng):
    """A site whose minor constituents depart from equilibrium as the catalogue says they do."""
    waves = {name: size * np.exp(2j * np.pi * rng.random()) for name, size in MAIN_M_S.items()}
    age_h = rng.uniform(20, 45)

    def lag(name, parent):
        difference = np.subtract(*cycles_per_hour([name, parent], "foreman"))
        return np.exp(-2j * np.pi * age_h * difference) if parent in ("M2", "S2") else 1

    waves["S2"] = 0.3 * waves["M2"] * lag("S2", "M2")
    for name, entry in minor_constituents().items():
        departure = entry["spread"] * (rng.normal() + 1j * rng.normal()) / np.sqrt(2)
        parent = entry["parent"]
        waves[name] = waves[parent] * (entry["ratio"] * lag(name, parent) + departure)
    return Tide(tuple(waves), np.array([list(waves.values())]), np.array([0.1]), 50.0)


def noisy_record(tide, days, rng, step_minutes=30, noise_m_s=0.15):
    """From a random date, with red noise (3 h memory) and white noise on each component."""
    start = np.datetime64("2020-01-01", "ns") + np.timedelta64(int(rng.integers(1500)), "D")
    times = start + np.arange(0, days * 1440, step_minutes).astype("timedelta64[m]")
    velocity, memory = tide.at(times), np.exp(-step_minutes / 180)
    red = lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.normal(size=velocity.shape))
    velocity += noise_m_s * (0.8 * red + 0.6 * rng.normal(size=velocity.shape))
    speed, direction = tide.speed_and_direction(velocity)
    return Currents(
        "series",
        speed,
        np.full(len(times), 1 / len(times)),
        direction,
        times,
        step_minutes / 60,
        signed_speed_m_s=velocity[0] if len(velocity) == 1 else None,
    )


def mean_power_kw(tide, scale=1.0, first_year=2027, years=4):
    speed = tide.speed_and_direction(tide.hourly(first_year, years))[0]
    return power_kw(TURBINE, scale * speed.ravel()).mean()


def write_record(path, currents):
    stamps = np.datetime_as_string(currents.time, "m")
    speeds = currents.signed_speed_m_s
    rows = [f"{stamp}Z,{speed:.4f}" for stamp, speed in zip(stamps, speeds, strict=True)]
    path.write_text("\n".join(["# Synthetic", "time,speed (m/s)", *rows]))
    return path
