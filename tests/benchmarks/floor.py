"""Prints the seconds that two cores take to draw a report, with everything loaded beforehand.

    python floor.py RESULTS [bare]

`bare` puts one line and its labels in place of each figure, and nothing else. It needs `fork`.
"""

import gc
import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import tidalunc
from tidalunc.report.figure_files import save_figure
from tidalunc.report.helpers import _claims
from tidalunc.report.run import folder


def bare(ax):
    ax.plot([0, 1], [0, 1], label="A line")
    ax.set(title="A title of the usual length", xlabel="An input", ylabel="An output")
    ax.legend(loc="upper left")
    return ax


def seconds_to_draw(results, stage, is_bare):
    folder.warm_up()
    jobs = folder.jobs(results, stage)
    if is_bare:
        figures = (path for path in jobs if path.suffix == ".png")
        jobs = {at: partial(save_figure, bare, 3.6, "", at.with_suffix("")) for at in figures}
    start, copy = time.perf_counter(), os.fork()
    for path, job in jobs.items():
        if _claims(path):
            job()
    if not copy:
        os._exit(0)
    assert os.waitpid(copy, 0)[1] == 0
    return time.perf_counter() - start


if __name__ == "__main__":
    gc.disable()
    with tempfile.TemporaryDirectory() as name:
        print(seconds_to_draw(tidalunc.load_results(sys.argv[1]), Path(name), "bare" in sys.argv))
