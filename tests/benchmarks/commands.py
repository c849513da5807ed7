"""Whole commands in new processes, beside the release and beside PySAM."""

import operator
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.array_peers import per_draw, punta_pezzo, sam_yield
from tests.benchmarks.timing import print_row
from tests.support.studies import REPOSITORY
from tidalunc.model.model import Model

RELEASE = "0025c60"
FEW, MANY = 2**20, 2**22
IMPORTS = """
import gc, os
gc.disable()
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import h5netcdf, numba, pandas, pydantic.main, SALib.analyze.sobol, typer
os._exit(0)
"""
COMPUTING = """
import gc, os, time, tidalunc
gc.disable()
os.environ["OPENBLAS_NUM_THREADS"] = "1"
study = tidalunc.load_study("punta_pezzo.toml")
tidalunc.run(study)
start = time.perf_counter()
tidalunc.run(study)
print(time.perf_counter() - start)
"""
STORE = """
import time, tidalunc
from tidalunc.analysis.prepared import prepare
from tidalunc.execution.runner import LOCAL
changes = {"hydrogen.electrolyser_kw": 5000, "hydrogen.offtake_kg_per_day": 1000}
study = tidalunc.load_study("punta_pezzo.toml", changes | {"costs.turbine_model": "petri"})
prepared, times = prepare(study), []
for _ in range(3):
    start = time.perf_counter()
    LOCAL.evaluator(prepared.model, prepared.space)(prepared.unit[:2048])
    times.append((time.perf_counter() - start) / 2048)
print(min(times))
"""


class Side:
    """One tidalunc, on the same libraries as the other, with its own cache of kernels."""

    def __init__(self, folder, source):
        self.folder = folder
        shutil.copytree(REPOSITORY / "studies", folder)
        self.environment = os.environ | {"PYTHONPATH": str(source)}
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)
        self.python("-m", "compileall", "-q", str(source / "tidalunc"))
        self.forget_kernels()

    def forget_kernels(self):
        self.environment["NUMBA_CACHE_DIR"] = tempfile.mkdtemp(dir=self.folder)

    def python(self, *arguments):
        """Seconds, peak memory in GB, and what it printed."""
        start = time.perf_counter()
        with tempfile.TemporaryFile("w+") as out:
            process = subprocess.Popen(
                [sys.executable, *arguments],
                cwd=self.folder,
                env=self.environment,
                stdout=out,
                stderr=subprocess.DEVNULL,
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - start, status
            assert status == 0, arguments
            out.seek(0)
            return seconds, usage.ru_maxrss * 1024 / 1e9, out.read()

    def command(self, name, *flags):
        shutil.rmtree(self.folder / "punta_pezzo_results", ignore_errors=True)
        return self.python("-m", "tidalunc", name, "punta_pezzo.toml", *map(str, flags))

    def first_run(self):
        self.forget_kernels()
        return self.command("run")[0]

    def further_draw(self):
        few, many = (self.command("run", "--samples", count)[0] for count in (FEW, MANY))
        return (many - few) / (MANY - FEW)


def released(folder):
    """Installed from git, without its dependencies, so that both sides share theirs."""
    source = f"git+{REPOSITORY.as_uri()}@{RELEASE}"
    install = ["install", "--quiet", "--no-deps", "--target", str(folder), source]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    return folder


def by_turns(measure, sides, repeats):
    """Medians. Turn about, so that a drift in the machine's speed meets both."""
    rounds = [[measure(side) for side in sides] for _ in range(repeats)]
    return [statistics.median(own) for own in zip(*rounds, strict=True)]


def parts_of_a_run(ours):
    """Each is set beside the release's whole run."""
    ours.command("run", "--out", "kept")
    floor = "-P", str(Path(__file__).with_name("floor.py")), "kept"
    return {
        "`run`": lambda: ours.command("run")[0],
        "`run --no-figures`": lambda: ours.command("run", "--no-figures")[0],
        "Only importing the libraries": lambda: ours.python("-c", IMPORTS)[0],
        "Only computing": lambda: float(ours.python("-c", COMPUTING)[2]),
        "Only drawing": lambda: float(ours.python(*floor)[2]),
        "Only drawing as many bare figures": lambda: float(ours.python(*floor, "bare")[2]),
    }


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours = Side(folder / "ours", REPOSITORY)
        sides = ours, Side(folder / "theirs", released(folder / "release"))
        print_row("Punta Pezzo", "Now", f"Release {RELEASE}", "Ratio", "Target", header=True)

        def show(work, now, then, target="", unit="s", per=1):
            times = (f"{float(f'{at * per:.3g}'):,g} {unit}" for at in (now, then))
            print_row(work, *times, f"{now / then:.2f}", target)

        show("`run`, the first time", *by_turns(Side.first_run, sides, 5), 0.5)
        show("`evaluate`", *by_turns(lambda at: at.command("evaluate")[0], sides, 15), 0.5)
        parts = parts_of_a_run(ours)
        measures = [lambda: sides[1].command("run")[0], *parts.values()]
        then, *times = by_turns(operator.call, measures, 9)
        for work, now in zip(parts, times, strict=True):
            show(work, now, then, 0.4 if work == "`run`" else "")
        store = by_turns(lambda at: float(at.python("-c", STORE)[2]), sides, 5)
        show("Hydrogen with a store, 25 years, a draw", *store, 0.2, "µs", 1e6)
        now, then = by_turns(Side.further_draw, sides, 3)
        show("Each further draw of `run`", now, then, "", "µs", 1e6)
        sam = per_draw(sam_yield(Model(punta_pezzo())), 50)
        print(
            f"\nPySAM takes {sam}: {sam.seconds / now:.0f}× a further draw, "
            f"and {sam.seconds / then:.0f}× the release's."
        )
        seconds, peak_gb, _ = ours.command("run", "--samples", 10**7)
        print(f"Ten million draws: {seconds:.0f} s and {peak_gb:.2f} GB.")


if __name__ == "__main__":
    main()
