"""The least that any `run` needs: its libraries, and then so many bare figures on two cores.

No study is read, no draw made, and nothing stored but the figures. matplotlib loads meanwhile in
another process, at no cost. It needs `fork`.
"""

import gc
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

LIBRARIES = ("typer", "pydantic", "pandas", "numba", "SALib.analyze.sobol")


def bare(ax):
    ax.plot([0, 1], [0, 1], label="A line")
    ax.set(title="A title of the usual length", xlabel="An input", ylabel="An output")
    ax.legend(loc="upper left")
    return ax


def draw(count, go, folder):
    from tidalunc.report.figure_files import save_figure

    save_figure(bare, 3.6, "", folder / "fonts")
    os.read(go, 1)
    copy = os.fork()
    for number in range(bool(copy), count, 2):
        save_figure(bare, 3.6, "", folder / str(number))
    if copy:
        assert os.waitpid(copy, 0)[1] == 0


def main(count):
    gc.disable()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    go, start = os.pipe()
    with tempfile.TemporaryDirectory() as folder:
        if count and os.fork() == 0:
            draw(count, go, Path(folder))
            os._exit(0)
        for name in LIBRARIES:
            import_module(name)
        os.write(start, b"1")
        assert not count or os.wait()[1] == 0
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]))
