"""Runs chunks of draws and other tasks, here or on a cluster, with checkpoints."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, Generic, Self, TypeVar

import numpy as np

from tidalunc.arrays import Array
from tidalunc.execution.checkpoint import Checkpoint
from tidalunc.execution.chunks import Outputs, Work, on_local_threads
from tidalunc.execution.cluster import Shipped
from tidalunc.execution.reads import Reads
from tidalunc.uncertainty.batches import CHUNK_SIZE, BatchFunction, Evaluator, Progress
from tidalunc.uncertainty.space import InputSpace

Task = TypeVar("Task")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Runner:
    """`client` is Dask's. In a checkpoint, each function and space needs a `job` of its own."""

    client: Any = None
    checkpoint: Checkpoint | None = None
    job: str = ""
    reads: Reads = field(default_factory=Reads)

    def for_job(self, job: str) -> Self:
        return replace(self, job=job)

    def here(self) -> Self:
        """With the checkpoint, and without the cluster."""
        return replace(self, client=None)

    def evaluator(
        self, function: BatchFunction, space: InputSpace, progress: Progress | None = None
    ) -> Evaluator:
        """A slow function may ask for smaller chunks with an attribute `chunk_size`."""
        work = Work(function, space)
        run: Any = partial(on_local_threads, work)
        if self.client is not None:
            run = Shipped(self.client, work.on_one_thread, Reads())
        return partial(self._evaluate, run, getattr(function, "chunk_size", CHUNK_SIZE), progress)

    def _evaluate(
        self,
        run: Callable[[Mapping[int, Array]], Any],
        size: int,
        progress: Progress | None,
        unit: Array,
    ) -> Outputs:
        chunks = {start: unit[start : start + size] for start in range(0, len(unit), size)}
        outputs: Outputs = {}

        def keep(start: int, chunk: Outputs) -> None:
            if not outputs:
                outputs.update((name, np.empty(len(unit))) for name in chunk)
            for name, values in outputs.items():
                values[start : start + size] = chunk[name]
            if progress is not None:
                progress(len(chunks[start]))

        waiting = dict(chunks)
        if self.checkpoint is not None and self.checkpoint.exists:
            for start, points in chunks.items():
                if (stored := self.checkpoint.load(points, self.job)) is not None:
                    keep(start, stored)
                    del waiting[start]
        with closing(run(waiting)) as finished:
            for start, chunk in finished:
                if self.checkpoint is not None:
                    self.checkpoint.save(chunks[start], chunk, self.job)
                keep(start, chunk)
        return outputs


LOCAL = Runner()


def in_turn(work: Callable[[Any], Any], tasks: Mapping[int, Any]) -> Iterator[tuple[int, Any]]:
    return ((place, work(task)) for place, task in tasks.items())


@dataclass(frozen=True)
class Tasks(Generic[Task, Result]):
    """Maps `work` over tasks, and gives the results in order. `locally` serves without a cluster.

    A result must depend on nothing but the task, the runner's job and the checkpoint's identity.
    Tasks and results are what `records.to_json` takes, and `records` lists the results' classes.
    `work` returns a refusal as its result: whatever it raises stops the command.
    """

    runner: Runner
    work: Callable[[Task], Result]
    records: Collection[type] = ()
    locally: Callable[[Any, Mapping[int, Task]], Any] = in_turn

    def __call__(self, tasks: Sequence[Task]) -> Iterator[Result]:
        waiting = {place: task for place, task in enumerate(tasks) if self._stored(task) is None}
        early: dict[int, Result] = {}
        with closing(self._finished(waiting)) as finished:
            for place, task in enumerate(tasks):
                if place not in waiting:  # read again, so that they are never all in memory
                    early[place] = self.work(task) if (kept := self._stored(task)) is None else kept
                while place not in early:
                    early.update([next(finished)])
                yield early.pop(place)
            next(finished, None)  # lets a pool end of itself

    def _finished(self, waiting: Mapping[int, Task]) -> Any:
        runner = self.runner
        run: Any = partial(self.locally, self.work) if runner.client is None else self._shipped
        with closing(run(waiting)) as finished:
            for place, result in finished:
                runner.reads.refuse_changes()
                if runner.checkpoint is not None:
                    runner.checkpoint.save_result(waiting[place], runner.job, result)
                yield place, result

    @cached_property
    def _shipped(self) -> Shipped:
        return Shipped(self.runner.client, self.work, self.runner.reads)

    def _stored(self, task: Task) -> Any:
        checkpoint = self.runner.checkpoint
        if checkpoint is None or not checkpoint.exists:
            return None
        return checkpoint.load_result(task, self.runner.job, self.records)
