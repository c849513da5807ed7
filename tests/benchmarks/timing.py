"""Timing and tables for the benchmarks."""

import os
import platform
import re
import time
from dataclasses import dataclass
from pathlib import Path

import numba


@dataclass(frozen=True)
class Timing:
    """`cores` is processor time over wall time: the threads that were really at work."""

    seconds: float
    cores: float

    def __str__(self):
        shown = f"{float(f'{self.seconds * 1e6:.3g}'):,.10g}"
        return f"{shown} µs ({self.cores:.1f} threads)"


def timed(work, samples=1, repeats=5):
    """The best time for one sample, after a first run that warms every cache."""
    work()
    runs = []
    for _ in range(repeats):
        wall, processor = time.perf_counter(), time.process_time()
        work()
        runs.append((time.perf_counter() - wall, time.process_time() - processor))
    wall, processor = min(runs)
    return Timing(wall / samples, processor / wall)


def best_by_turns(*measures, rounds=5):
    """Each one's best timing. Turn about, so that a slow spell of the machine meets them all."""
    timings = [[measure() for measure in measures] for _ in range(rounds)]
    return [min(own, key=lambda at: at.seconds) for own in zip(*timings, strict=True)]


def print_row(*cells, header=False):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
    if header:
        print("|" + "---|" * len(cells))


def print_comparison_header():
    print_row("Work, per sample", "tidalunc", "Peer", "Its time", "Ratio", "Target", header=True)


def print_comparison(work, ours, peer, theirs, target=None):
    ratio = f"{float(f'{theirs.seconds / ours.seconds:.2g}'):,.10g}×"
    print_row(work, ours, peer, theirs, ratio, f"{target:,}×" if target else "")


def describe_machine():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return (
        f"{named[1] if named else platform.processor()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, numba {numba.__version__}"
    )
