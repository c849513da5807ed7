"""Other processes that draw a report.

They start with the command, and import their libraries while the model runs. Each then works
through the same files, and makes those that nobody has claimed. Nothing depends on them: the
command itself makes whatever they leave, and so meets any error that they met.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import IO, Any, NoReturn

from tidalunc.report.house_style import HouseStyle, using

MOST_HELPERS = 4
# One helper imports, and then copies itself. Elsewhere a fork is unsafe or absent.
FORKS = sys.platform == "linux"
# Each file, and the function that makes it and tells of it.
Jobs = Mapping[Path, Callable[[], Any]]

_waiting: list[subprocess.Popen[bytes]] = []


def start_helpers(module: str) -> None:
    """`module` has `warm_up` and `jobs`. A helper ends with its input, or with us."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    with suppress(ValueError):
        cores = min(cores, int(os.environ.get("NUMBA_NUM_THREADS", cores)))
    if (count := min(cores, MOST_HELPERS)) < 2:
        return
    # Their modules are ours, and never those of the folder that the user happens to be in.
    command = [sys.executable, "-P", "-m", __name__, module, str(count if FORKS else 1)]
    ours = {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    options: dict[str, Any] = {
        "env": os.environ | ours,
        "stdin": subprocess.PIPE,
        "stdout": subprocess.PIPE,
        "stderr": subprocess.DEVNULL,
    }
    with suppress(OSError):
        for _ in range(1 if FORKS else count):
            _waiting.append(subprocess.Popen(command, **options))


def stop_helpers() -> None:
    while _waiting:
        with suppress(OSError), _waiting.pop() as helper:
            _kill(helper)


@contextmanager
def shared(style: HouseStyle, *arguments: Any) -> Iterator[None]:
    """Within this, the helpers work on `jobs(*arguments)`."""
    parcel = pickle.dumps((style, arguments), pickle.HIGHEST_PROTOCOL) if _waiting else b""
    senders = [_send(helper, parcel) for helper in _waiting]
    try:
        yield
    finally:
        for helper in _waiting:
            _kill(helper)
        for sender in senders:
            sender.join()
        stop_helpers()


def finished(jobs: Callable[[], Jobs]) -> dict[Path, Any]:
    """What each job tells, whoever did it. Even to list the jobs takes heavy libraries."""
    done: dict[Path, Any] = {}
    for helper in _waiting:
        with suppress(EOFError, pickle.UnpicklingError):
            assert helper.stdout is not None
            count, made = pickle.load(helper.stdout)
            done |= made
            if len(done) == count:
                return done
    return {path: done[path] if path in done else job() for path, job in jobs().items()}


def _kill(helper: subprocess.Popen[bytes]) -> None:
    """Its copies stop after their job. They hold its output, so then none can write a file."""
    assert helper.stdout is not None
    helper.kill()
    if FORKS:
        helper.stdout.read()


def _send(helper: subprocess.Popen[bytes], parcel: bytes) -> threading.Thread:
    """On a thread, as the helper may still be starting."""

    def send() -> None:
        assert helper.stdin is not None
        with suppress(OSError), helper.stdin:
            helper.stdin.write(parcel)

    sender = threading.Thread(target=send)
    sender.start()
    return sender


def _work(jobs: Jobs, copies: int, replies: IO[bytes], parent: int) -> NoReturn:
    if copies > 1:
        (ours, theirs), own = os.pipe(), os.getpid()
        if os.fork() == 0:
            os.close(ours)
            _work(jobs, copies - 1, os.fdopen(theirs, "wb"), own)
        os.close(theirs)
    done = {path: job() for path, job in jobs.items() if os.getppid() == parent and _claims(path)}
    if copies > 1 and os.getppid() == parent:
        done |= pickle.load(os.fdopen(ours, "rb"))[1]
    pickle.dump((len(jobs), done), replies)
    replies.flush()
    os._exit(0)


def _claims(path: Path) -> bool:
    with suppress(FileExistsError):
        path.touch(exist_ok=False)
        return True
    return False


if __name__ == "__main__":
    gc.disable()
    parent = os.getppid()
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    work = import_module(sys.argv[1])
    work.warm_up()
    style, arguments = pickle.load(sys.stdin.buffer)
    with using(style):
        _work(work.jobs(*arguments), int(sys.argv[2]), replies, parent)
