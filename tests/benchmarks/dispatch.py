"""The dispatch kernel beside plain NumPy, on one year's hours without a store."""

import numpy as np

from tests.benchmarks.array_peers import punta_pezzo, site, whole_path
from tests.benchmarks.timing import print_comparison, print_comparison_header, print_row, timed
from tests.support.dispatch import hours_of, numpy_dispatch
from tidalunc.analysis.prepared import prepare
from tidalunc.energy.hourly import power_kw
from tidalunc.hydrogen.life import Supply, dispatch_life
from tidalunc.hydrogen.outages import running_shares
from tidalunc.hydrogen.plant import FLAT_CURVE, Plant
from tidalunc.model.model import Model

SAMPLES = 8192


def main():
    speeds, _, curve = site(Model(punta_pezzo()))
    power, hours = 4 * power_kw(curve, speeds), hours_of(len(speeds))
    plant = Plant(
        500.0, minimum_load=0.1, demand_kw=200.0, export_limit_kw=800.0, import_limit_kw=60.0
    )
    efficiency = np.linspace(0.6, 0.75, SAMPLES)
    cases = np.tile(np.arange(len(power)), (1, 2, 1))
    supply = Supply(power[None], cases, np.empty((0, 0)), *running_shares(1, np.ones((1, 1))))
    drawn = plant._replace(efficiency=efficiency)
    ours = timed(lambda: dispatch_life(supply, hours, drawn, FLAT_CURVE, 1), SAMPLES)
    plants = [plant._replace(efficiency=value) for value in efficiency[:500]]
    theirs = timed(
        lambda: [numpy_dispatch(power, hours.demand, hours.price, at) for at in plants], 500
    )
    print_comparison_header()
    print_comparison("Dispatch of 8760 hours", ours, "NumPy", theirs, 20)
    print()
    print_row("Punta Pezzo with hydrogen, 25 years", "Whole path, per sample", header=True)
    for name, changes, samples in (
        ("Constant demand and price", {}, 8192),
        ("With an offtake and a store", {"hydrogen.offtake_kg_per_day": 1000}, 256),
    ):
        prepared = prepare(punta_pezzo({"hydrogen.electrolyser_kw": 5000} | changes))
        print_row(name, whole_path(prepared, samples, 2))
