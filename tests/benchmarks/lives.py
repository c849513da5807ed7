"""The simulation of 25 years of 32 turbines beside its plain Python twin, and its memory."""

import subprocess
import sys

import numpy as np

from tests.benchmarks.array_peers import punta_pezzo
from tests.benchmarks.timing import print_comparison, print_comparison_header, print_row, timed
from tests.support.life import Life
from tidalunc.model.farm import tidal_farm
from tidalunc.model.model import Model
from tidalunc.operations.lives import simulate
from tidalunc.study.sections.simulation import CHANCE

SIMULATED = {"maintenance.model": "simulated"}
FARMS = {"Floating": {}, "Gravity": {"farm": {"foundation": "gravity", "structures": 32}}}
LIVES = 1024
MEMORY = """
import re, sys, tidalunc
from tests.benchmarks.lives import SIMULATED, punta_pezzo
tidalunc.run(punta_pezzo(SIMULATED), samples=int(sys.argv[1]), sensitivity="none")
print(int(re.search("VmHWM:(.*)kB", open("/proc/self/status").read())[1]) // 1024)
"""


def compare(name, changes):
    model = Model(punta_pezzo(SIMULATED | changes))
    case = model.case({CHANCE: np.random.default_rng(0).random(LIVES)})
    lives = tidal_farm(case, model.data).costs.lives
    twin, streams = Life(lives), lives.batch.streams[:5].tolist()
    ours = timed(lambda: simulate(lives.batch, lives.assets, lives.world), LIVES)
    theirs = timed(lambda: [twin.run(stream) for stream in streams], len(streams), 3)
    print_comparison(f"{name}, one life", ours, "Plain Python", theirs, 50)


def main():
    print_comparison_header()
    for name, changes in FARMS.items():
        compare(name, changes)
    print()
    print_row("Lives", "Peak memory of the run (MB)", header=True)
    for samples in (8192, 65_536):
        peak = subprocess.check_output([sys.executable, "-c", MEMORY, str(samples)], text=True)
        print_row(f"{samples:,}", peak.strip())
