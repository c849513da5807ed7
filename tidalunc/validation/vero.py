"""Vero 2025: the size and output of a 500 kW hydrogen plant."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tidalunc.analysis.evaluation import Evaluation
from tidalunc.arrays import HOURS_PER_YEAR
from tidalunc.study.study import Study
from tidalunc.validation.case import Case, rounding
from tidalunc.validation.studies import evaluated

SOURCE = "Vero 2025: a 500 kW electrolyser at a capacity factor of 48.2% (section 3.4)"
CAPACITY_FACTOR = 0.482
HOURS_IN_2024 = 8784
STORE = (
    "A day's mean output at his capacity factor is 121.5 kg. His 124 kg needs 45.3 t a year, "
    "which fits his rounded 45 t but not that capacity factor."
)
STUDY = {
    "site": {"water_depth_m": 49, "distance_to_shore_m": 1600},
    "resource": {"file": "synthetic.csv", "measured_at": "hub"},
    "turbine": {"preset": "orbital_o2"},
    "farm": {"foundation": "floating", "structures": 1, "turbines_per_structure": 2},
    "losses": {"availability": 1},
    "hydrogen": {"electrolyser_kw": 500, "degradation_per_1000h": 0},
}


def cases() -> list[Case]:
    plant = _plant()
    mean_kg_per_hour = plant.hydrogen_kg_per_year / HOURS_PER_YEAR
    peak = mean_kg_per_hour / plant.electrolyser_capacity_factor
    tonnes = mean_kg_per_hour * HOURS_IN_2024 / 1000
    both_roundings = rounding(45, 1) + rounding(CAPACITY_FACTOR, 0.001)
    return [
        Case(SOURCE, "Peak output, printed as 10 to 11", "kg/h", peak, 10.5, rounding(10.5, 1)),
        Case(SOURCE, "Compressor", "kW", plant.compressor_kw, 32, rounding(32, 1)),
        Case(SOURCE, "Output in 2024", "t", tonnes, 45, both_roundings),
        Case(SOURCE, "Store", "kg", plant.store_kg, 124, rounding(121.5, 0.1), STORE, 121.5),
    ]


def _plant() -> Evaluation:
    """His record is not public, so the plant runs at full load for his share of the time."""
    histogram = f"speed (m/s),probability\n0.2,{1 - CAPACITY_FACTOR}\n3.0,{CAPACITY_FACTOR}\n"
    with TemporaryDirectory() as folder:
        (Path(folder) / "synthetic.csv").write_text(histogram, "utf-8")
        return evaluated(Study(STUDY, Path(folder)))
