"""Fit synthetic currents to what Petri 2025 prints of four sites whose records are not public.

`python -m tests.support.stand_ins` rewrites studies/*_synthetic.csv.
"""

import textwrap

import numpy as np
from scipy.optimize import least_squares

from tests.support.studies import STUDIES
from tidalunc.catalogues import load_catalogue

SITES = {  # Table 4.6-1: water depth and turbine
    "fall_of_warness": (49, "orbital_o2"),
    "fromveur": (51.3, "seagen_s_2000"),
    "raz_blanchard": (55, "seagen_s_2000"),
    "cozumel": (19.1, "tocardo_t2"),
}
# On the floating, then the gravity foundation. Speeds are at the hub, in m/s.
PRINTED = {
    "fall_of_warness": {"p90": (2.6, 2.33), "max": (4.7, 4.2), "cf": (0.3324, 0.2617)},
    "fromveur": {"p90": (2.87, 2.55), "max": (3.78, 3.36), "cf": (0.3935, 0.3183)},
    "raz_blanchard": {"p90": (2.4, 2.1), "max": (3.2, 2.8), "cf": (0.2849, 0.2024)},
    "cozumel": {"cf": (0.1151, 0.123)},
}
WARNESS_MEAN_M_S, WARNESS_MEAN_AT_M = 1.5, 13.9  # section 3.1.1
WEIGHTS = {"cf": 3, "p90": 1, "max": 0.5}
LABELS = {"cf": "capacity factor", "p90": "90th percentile (m/s)", "max": "maximum (m/s)"}
# Period in hours, and our first guess at the amplitude as a share of M2's.
CONSTITUENTS = {
    "M2": (12.4206012, 1.0),
    "S2": (12.0, 0.33),
    "N2": (12.65834751, 0.19),
    "K1": (23.93447213, 0.05),
    "O1": (25.81933871, 0.05),
    "M4": (6.210300601, 0.05),
}
PHASE_DEG = 90
PULL_TO_GUESS = 0.01  # a few statistics cannot fix six amplitudes alone
BIN_CENTRES_M_S = np.arange(0.05, 2.5, 0.1)


def turbine(site):
    return load_catalogue("turbines")[SITES[site][1]]


def hub_heights_m(site):
    radius = turbine(site)["rotor_diameter_m"] / 2
    return SITES[site][0] - 4.4 - radius, 6 + radius


def load(site, speed):
    """Power over rated power."""
    given = turbine(site)
    if "power_cubic_kw" in given:
        share = np.polyval(given["power_cubic_kw"], speed) / given["rated_power_kw"]
        share = np.where(speed >= given["rated_speed_m_s"], 1, share)
    else:
        area = np.pi * given["rotor_diameter_m"] ** 2 / 4
        share = 0.5125 * given["power_coefficient"] * area * speed**3 / given["rated_power_kw"]
    return share.clip(0, 1) * (speed >= given["cut_in_m_s"]) * (speed <= given["cut_out_m_s"])


def tide_statistics(site, amplitudes):
    periods = np.array([period for period, _ in CONSTITUENTS.values()])
    angle = 2 * np.pi * np.arange(8760)[:, None] / periods + np.radians(PHASE_DEG)
    upper, lower = hub_heights_m(site)
    speed = np.abs(np.sin(angle) @ amplitudes) * np.array([[1], [(lower / upper) ** (1 / 7)]])
    return {
        "p90": np.quantile(speed, 0.9, axis=1),
        "max": speed.max(axis=1),
        "cf": load(site, speed).mean(axis=1),
        "mean": speed[0].mean() * ((SITES[site][0] - WARNESS_MEAN_AT_M) / upper) ** (1 / 7),
    }


def misfits(site, ours):
    return [WEIGHTS[key] * (ours[key] / np.array(at) - 1) for key, at in PRINTED[site].items()]


def tide_file(site):
    guess = 2.2 * np.array([share for _, share in CONSTITUENTS.values()])
    has_mean = site == "fall_of_warness"

    def residuals(amplitudes):
        ours = tide_statistics(site, amplitudes)
        mean = [ours["mean"] / WARNESS_MEAN_M_S - 1] * has_mean
        return np.concatenate([*misfits(site, ours), mean, PULL_TO_GUESS * (amplitudes - guess)])

    fitted = least_squares(residuals, guess, bounds=(0.01, 4), diff_step=0.01).x.round(3)
    ours = tide_statistics(site, fitted)
    depth_m = SITES[site][0] - hub_heights_m(site)[0]
    lines = header(site, ours, f"Amplitudes {depth_m:.1f} m below the surface; the phases are ours")
    if has_mean:
        mean = f"{ours['mean']:.2f} ({WARNESS_MEAN_M_S})"
        lines.append(f"#   mean {WARNESS_MEAN_AT_M} m below the surface (m/s): {mean}")
    lines.append("name,period (h),amplitude (m/s),phase (deg)")
    for (name, (period, _)), amplitude in zip(CONSTITUENTS.items(), fitted, strict=True):
        lines.append(f"{name},{period},{amplitude},{PHASE_DEG}")
    return lines


def histogram_file(site):
    def shares(scale, shape):
        density = BIN_CENTRES_M_S ** (shape - 1) * np.exp(-((BIN_CENTRES_M_S / scale) ** shape))
        return density / density.sum()

    def statistics(weights):
        heights = np.array(hub_heights_m(site))[:, None] / SITES[site][0]
        return {
            "cf": load(site, BIN_CENTRES_M_S * (1 + 1 / 6.14) * heights ** (1 / 6.14)) @ weights
        }

    fit = least_squares(
        lambda at: misfits(site, statistics(shares(*at)))[0], [1, 3], bounds=(0.5, 8)
    )
    weights = shares(*fit.x).round(5)
    law = "Depth-averaged speeds: a Weibull law, our choice, of scale {:.3f} m/s and shape {:.2f}"
    rows = [f"{at:.2f},{share:.5f}" for at, share in zip(BIN_CENTRES_M_S, weights, strict=True)]
    return [
        *header(site, statistics(weights), law.format(*fit.x)),
        "speed (m/s),probability",
        *rows,
    ]


def header(site, ours, about):
    text = (
        "Synthetic currents, not measured: a stand-in fitted to the statistics in chapter 4 of "
        "Petri 2025 (MSc thesis, Politecnico di Torino). They validate nothing about yield. "
        f"{about}. Ours (and his) at the floating, then the gravity hub, with his turbine:"
    )
    lines = [f"# {line}" for line in textwrap.wrap(text, 98)]
    for key, printed in PRINTED[site].items():
        digits = 4 if key == "cf" else 2
        pairs = (f"{a:.{digits}f} ({b})" for a, b in zip(ours[key], printed, strict=True))
        lines.append(f"#   {LABELS[key]}: {' and '.join(pairs)}")
    return lines


if __name__ == "__main__":
    for name in PRINTED:
        rows = histogram_file(name) if name == "cozumel" else tide_file(name)
        (STUDIES / f"{name}_synthetic.csv").write_text("\n".join(rows) + "\n", "utf-8")
