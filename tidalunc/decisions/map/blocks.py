"""A block of cells as a unit of work that can be pickled, and where it runs."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from tidalunc.compiled.threads import thread_count
from tidalunc.decisions.map.cell import NO_FIT, REFUSED, Cell, Masked, Place, run_cell
from tidalunc.decisions.map.quick import QuickCells, Resolution
from tidalunc.errors import InputError
from tidalunc.execution.runner import Runner, Tasks, in_turn
from tidalunc.readers.currents.netcdf.series import OpenChoice
from tidalunc.readers.currents.netcdf.slabs import cell_readers
from tidalunc.readers.site.kept import keeping_site_files
from tidalunc.study.study import Study

Results = list[Cell | Masked]
# Fewer blocks than this are done before more processes could start.
_FEWEST_TO_SHARE = 5


@dataclass(frozen=True)
class PlainBlocks:
    study: Study
    quantile: float
    cells = 8
    job = "plain"

    def __call__(self, places: Sequence[Place]) -> Results:
        with keeping_site_files():
            return [_tried(at, partial(run_cell, self.study, at, self.quantile)) for at in places]

    apart = __call__


@dataclass(frozen=True)
class QuickBlocks:
    quick: QuickCells
    resolution: Resolution
    cells = 200

    @property
    def job(self) -> str:
        return repr(self.resolution)

    def apart(self, places: Sequence[Place]) -> Results:
        """Leaves no template behind, so that no block depends on those that ran before it."""
        return QuickBlocks(self.quick.copy(), self.resolution)(places)

    def __call__(self, places: Sequence[Place]) -> Results:
        study, index = self.quick.study, np.array([at.grid_index for at in places])
        resource = study.schema.resource
        readers = cell_readers(study.locate(resource.file), resource.resource_options(), index)
        with keeping_site_files():
            return [
                _tried(at, partial(self.quick.run, at, read, self.resolution))
                for at, read in zip(places, readers, strict=True)
            ]


Blocks = PlainBlocks | QuickBlocks


def in_blocks(work: Blocks, places: Sequence[Place], runner: Runner) -> Iterator[Cell | Masked]:
    """In order."""
    blocks = [list(places[at : at + work.cells]) for at in range(0, len(places), work.cells)]
    for results in _tasks(work, runner, _in_processes)(blocks):
        yield from results


def singly(work: PlainBlocks, places: Sequence[Place], runner: Runner) -> Iterator[Cell | Masked]:
    """For so few cells that processes would not start in time."""
    return (cell for (cell,) in _tasks(work, runner, in_turn)([[at] for at in places]))


def _tasks(work: Blocks, runner: Runner, locally: Any) -> Tasks[list[Place], Results]:
    return Tasks(runner.for_job(work.job), work.apart, (Cell, Masked), locally)


def _in_processes(
    work: Callable[[list[Place]], Results], blocks: Mapping[int, list[Place]]
) -> Iterator[tuple[int, Results]]:
    """Most of a cell's time is Python's, so threads would not help."""
    if len(blocks) < _FEWEST_TO_SHARE or (processes := thread_count()) == 1:
        yield from in_turn(work, blocks)
        return
    from joblib import Parallel, delayed, parallel_config

    # Unlike the standard library's, its processes do not run the user's script again.
    with parallel_config("loky", inner_max_num_threads=1):
        pool = Parallel(min(processes, len(blocks)), return_as="generator", max_nbytes=None)
        finished = pool(map(delayed(work), blocks.values()))
    try:
        yield from zip(blocks, finished, strict=True)
    finally:
        with warnings.catch_warnings(action="ignore"):  # of the tasks that a stop has left
            finished.close()


def _tried(place: Place, run: Callable[[], Cell]) -> Cell | Masked:
    try:
        return run()
    except OpenChoice:  # the same at every cell
        raise
    except InputError as error:
        is_shallow = place.depth_m <= 0 or "foundation does not fit" in str(error)
        return Masked(NO_FIT if is_shallow else REFUSED, str(error))
