"""Progress on standard error, for long computations."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeRemainingColumn

# Starts a stage with a name and a size, and returns the function that advances it.
Stages = Callable[[str, int], Callable[[int], None]]


def silent(name: str, size: int) -> Callable[[int], None]:
    return lambda done: None


@contextmanager
def progress_bars(shown: bool) -> Iterator[Stages]:
    """Bars in a terminal or notebook, and a line for each stage in a log."""
    console = Console(stderr=True)

    def log_stage(name: str, size: int) -> Callable[[int], None]:
        console.print(f"{name}...", highlight=False)
        return silent(name, size)

    if not shown or not (console.is_terminal or console.is_jupyter):
        yield log_stage if shown else silent
        return
    columns = ("{task.description}", BarColumn(), TaskProgressColumn(), TimeRemainingColumn())
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bars:

        def start(name: str, size: int) -> Callable[[int], None]:
            task = bars.add_task(name, total=size or None)
            return lambda done: bars.advance(task, done)

        yield start
