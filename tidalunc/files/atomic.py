"""Writing that leaves earlier files whole when it fails, and clears up after a kill."""

import os
import re
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from tidalunc.errors import InputError

STAGE_PREFIX = ".writing-"
# Locked for as long as its stage is in use. The system lets go of it however the process ends.
LOCK = ".tidalunc-lock"
# A stage without a lock (0.1.0, or a disk that has no locks) is dead after this long untouched.
ABANDONED_AFTER_SECONDS = 600
_STAGED_NAME = re.compile(
    r"(results|posterior)\.nc|summary\.json|report\.html|figures|tables|identity\.json"
    r"|[0-9a-f]{32}\.npz|\.tidalunc-.*|\.writing-.*"
)


def check_writable(folder: Path) -> None:
    """Refuse an output folder now, and not after a long run."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"{folder}: {existing} is a file, not a folder. Choose another folder.")
    if not os.access(existing, os.W_OK):
        raise InputError(f"{folder}: no permission to write here. Choose another folder.")


@contextmanager
def stage_in(folder: Path) -> Iterator[Path]:
    """A hidden folder inside `folder`, on the same disk, which goes when the block ends."""
    check_writable(folder)
    folder.mkdir(parents=True, exist_ok=True)
    clear_dead_stages(folder)
    stage = Path(tempfile.mkdtemp(prefix=STAGE_PREFIX, dir=folder))
    try:
        with (stage / LOCK).open("wb", buffering=0) as lock:
            if _take(lock):
                lock.write(b"1")  # only now may others try the lock
            yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)


@contextmanager
def staged_file(path: Path) -> Iterator[Path]:
    """A path to write to, which replaces `path` once it is written."""
    with stage_in(path.parent) as stage:
        written = stage / path.name
        yield written
        flush(written)
        written.replace(path)


def clear_dead_stages(folder: Path) -> None:
    """Remove what killed processes were writing, and leave what live ones are."""
    for stage in folder.glob(f"{STAGE_PREFIX}{'[a-z0-9_]' * 8}"):
        with suppress(OSError):  # it has just gone, or is another user's
            if _is_dead(stage):
                shutil.rmtree(stage)


def _is_dead(stage: Path) -> bool:
    if (stage / LOCK).is_file() and (stage / LOCK).stat().st_size:
        with (stage / LOCK).open("rb+", buffering=0) as lock:
            return _take(lock)
    if not all(_STAGED_NAME.fullmatch(path.name) for path in stage.iterdir()):
        return False
    touched = max(path.stat().st_mtime for path in (stage, *stage.rglob("*")))
    return time.time() - touched > ABANDONED_AFTER_SECONDS


def _take(lock: IO[bytes]) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


@contextmanager
def one_at_a_time(folder: Path) -> Iterator[None]:
    """Two commands that end together must not mix their files. Windows cannot lock a folder."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):  # nor can some disks
                handle = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, handle)
                fcntl.flock(handle, fcntl.LOCK_EX)
        yield


def flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C between two renames would leave a mix of two runs."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
