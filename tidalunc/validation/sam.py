"""The default tidal case of NREL's System Advisor Model: one Reference Model 1 device.

Inputs and results are those of PySAM 7.1.1, `MEtidalLCOECalculator` (BSD-3-Clause).
"""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from tidalunc.study.study import Study
from tidalunc.validation.case import Case, rounding
from tidalunc.validation.studies import evaluated

SOURCE = "NREL SAM (PySAM 7.1.1): default tidal case"
# Both run from 0 to 3.3 m/s, in steps of 0.1.
POWER_KW = (
    *(0, 0, 0, 0, 0, 0, 10.4211, 20.8423, 39.9689, 59.0956, 89.2016, 119.308, 160.886, 202.464),
    *(259.292, 316.12, 392.673, 469.226, 570.306, 671.386, 802.908, 934.43, 1024.71),
    *(1115, 1115, 1115, 1115, 1115, 1115, 1115, 1115, 1115, 1085.37, 1055.73),
)
PERCENT_OF_TIME = (
    *(0.9, 3.1, 4.2, 4.4, 4.8, 4.9, 5.3, 5.1, 5.2, 5.6, 5.0, 5.2, 5.0, 4.8, 4.7, 4.3, 4.2),
    *(4.0, 3.4, 3.1, 2.6, 2.3, 2.0, 1.6, 1.3, 1.1, 0.7, 0.5, 0.4, 0.2, 0.1, 0, 0, 0),
)
STUDY = {
    "currency": "USD",
    # The site and foundation are ours, and move none of the results.
    "site": {"water_depth_m": 50, "distance_to_shore_m": 1000},
    "farm": {"foundation": "monopile", "structures": 1},
    "resource": {"file": "speeds.csv", "measured_at": "hub"},
    "turbine": {"rotor_diameter_m": 20, "power_curve": "curve.csv"},
    # SAM adds its 5% of downtime and 2% of transmission loss, where we would multiply them.
    "losses": {"availability": 0.93, "electrical": 0},
    "costs": {
        "model": "custom",
        "capex": {"plant": {"fixed": 13_860_600}},
        "opex": {"operations": {"fixed": 1_362_080}},
    },
    "finance": {"fixed_charge_rate": 0.108},
}


def cases() -> list[Case]:
    with TemporaryDirectory() as folder:
        _write(Path(folder, "speeds.csv"), "probability (%)", PERCENT_OF_TIME)
        _write(Path(folder, "curve.csv"), "power (kW)", POWER_KW)
        result = evaluated(Study(STUDY, folder))
    return [
        Case(SOURCE, name, unit, ours, printed, rounding(printed, last_digit))
        for name, unit, ours, printed, last_digit in (
            ("Mean power", "kW", result.mean_power_kw, 265.3209, 1e-4),
            ("Annual energy", "kWh", result.aep_mwh * 1000, 2_161_516.6, 0.1),
            ("LCoE", "USD/kWh", result.lcoe_per_mwh / 1000, 1.322694, 1e-6),
        )
    ]


def _write(path: Path, heading: str, values: Sequence[float]) -> None:
    rows = "".join(f"{step / 10},{value}\n" for step, value in enumerate(values))
    path.write_text(f"speed (m/s),{heading}\n{rows}", "utf-8")
