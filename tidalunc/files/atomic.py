"""Writing that leaves earlier files whole when it fails."""

import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tidalunc.errors import InputError

# Lists what we wrote, so that the next run can clear stale figures and spare the user's files.
MANIFEST = ".tidalunc-files"


def check_writable(folder: Path) -> None:
    """Refuse an output folder now, and not after a long run."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"{folder}: {existing} is a file, not a folder. Choose another folder.")
    if not os.access(existing, os.W_OK):
        raise InputError(f"{folder}: no permission to write here. Choose another folder.")


@contextmanager
def staged_folder(folder: Path, clear_stale: bool = True) -> Iterator[Path]:
    """A folder to write into. Its files move to `folder` only when all of them are written."""
    check_writable(folder)
    folder.mkdir(parents=True, exist_ok=True)
    stage = Path(tempfile.mkdtemp(prefix=".writing-", dir=folder))
    try:
        yield stage
        _publish(stage, folder, clear_stale)
    finally:
        shutil.rmtree(stage, ignore_errors=True)


@contextmanager
def staged_file(path: Path) -> Iterator[Path]:
    """A path to write to, which replaces `path` once it is written."""
    check_writable(path.parent)
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".writing-", dir=path.parent) as stage:
        written = Path(stage, path.name)
        yield written
        _flush(written)
        written.replace(path)


def _publish(stage: Path, folder: Path, clear_stale: bool) -> None:
    names = {path.relative_to(stage).as_posix() for path in stage.rglob("*") if path.is_file()}
    earlier: set[str] = set()
    with suppress(FileNotFoundError):
        earlier = set((folder / MANIFEST).read_text(encoding="utf-8").splitlines())
    listed = names if clear_stale else names | earlier
    (stage / MANIFEST).write_text("\n".join(sorted(listed)), encoding="utf-8")
    for name in names:
        _flush(stage / name)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if (folder / name).is_dir():
            raise InputError(f"{folder / name}: a folder is in the way. Move it.")
    with _uninterrupted():
        for name in (*names, MANIFEST):
            (stage / name).replace(folder / name)
        for name in earlier - listed:
            stale = folder / name
            if stale.is_file() and stale.resolve().is_relative_to(folder.resolve()):
                stale.unlink()


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C between two renames would leave a mix of two runs."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
