"""The finished chunks and tasks of a long command, kept on disk until its results are written."""

import hashlib
import json
import time
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from tidalunc.arrays import Array
from tidalunc.errors import InputError
from tidalunc.execution.chunks import Outputs
from tidalunc.execution.records import from_json, to_json
from tidalunc.files.atomic import check_writable, clear_dead_stages, staged_file

# A run shorter than this is quicker to repeat than to keep.
KEPT_AFTER_SECONDS = 5.0
# So is a chunk of a quick model: beyond the first half second, keeping gets this share of the time.
FREE_SECONDS, KEEPING_SHARE = 0.5, 0.05
IDENTITY = "identity.json"
NAMES = "_names"  # an archive's own list of them has no checksum


class Checkpoint:
    """A chunk is filed under its job, its points and `identity`: all else that it depends on.

    Another command may be at work in the same folder. The first to keep anything owns it.
    """

    def __init__(self, folder: Path, identity: Mapping[str, Any], resume: bool) -> None:
        self.folder, self._identity = folder, json.loads(json.dumps(identity))
        self._text = json.dumps(self._identity)
        self._digest = hashlib.sha256(json.dumps(self._identity, sort_keys=True).encode()).digest()
        self._started, self._spent_s = time.monotonic(), 0.0
        check_writable(folder)
        if self._is_taken and not resume:
            raise InputError(
                f"{folder} holds an unfinished run. Add --resume to finish it, or delete that "
                "folder to start again."
            )
        if self._is_taken:
            self._refuse_changes()
            self._text = (folder / IDENTITY).read_text(encoding="utf-8")

    @property
    def exists(self) -> bool:
        """Whether the folder holds this command's work."""
        try:
            return (self.folder / IDENTITY).read_bytes() == self._text.encode()
        except OSError:
            return False

    @property
    def _is_taken(self) -> bool:
        return (self.folder / IDENTITY).is_file()

    @property
    def _is_due(self) -> bool:
        elapsed_s = time.monotonic() - self._started
        is_cheap = self._spent_s <= FREE_SECONDS + KEEPING_SHARE * elapsed_s
        return is_cheap and (self.exists if self._is_taken else elapsed_s >= KEPT_AFTER_SECONDS)

    def load(self, unit: Array, job: str = "") -> Outputs | None:
        """None for a chunk that is missing, or damaged, as its checksums tell."""
        try:
            with self._file(unit, job).open("rb") as file, np.load(file) as stored:
                return {name: stored[name] for name in stored[NAMES].tolist()}
        except Exception:  # a damaged archive can raise nearly anything
            return None

    def save(self, unit: Array, outputs: Mapping[str, Any], job: str = "") -> None:
        if not self._is_due:
            return
        start_s = time.monotonic()
        if not self.exists:
            self.remove()  # chunks without an identity could be any study's
            with staged_file(self.folder / IDENTITY) as stage:
                stage.write_text(self._text, encoding="utf-8")
        # Staging would take longer than a quick model does, and `load` knows a damaged chunk.
        arrays = {**outputs, NAMES: np.array(list(outputs))}
        with suppress(FileNotFoundError):  # the same command has just finished elsewhere
            np.savez(self._file(unit, job), **arrays)
        self._spent_s += time.monotonic() - start_s

    def load_result(self, task: Any, job: str, records: Collection[type]) -> Any:
        """None for one that is missing or damaged."""
        stored = self.load(_as_array(task), job) or {}
        try:
            return from_json(stored["json"].tobytes(), records)
        except (KeyError, ValueError):
            return None

    def save_result(self, task: Any, job: str, result: Any) -> None:
        if self._is_due:
            self.save(_as_array(task), {"json": _as_array(result)}, job)

    def remove(self) -> None:
        """Anything else that was put in the folder stays, and the folder with it."""
        if self._is_taken and not self.exists:
            return
        clear_dead_stages(self.folder)
        with suppress(OSError):
            (self.folder / IDENTITY).unlink(missing_ok=True)
            for chunk in self.folder.glob(f"{'[0-9a-f]' * 32}.npz"):
                chunk.unlink()
            self.folder.rmdir()

    def _file(self, unit: Array, job: str) -> Path:
        digest = hashlib.sha256(self._digest + f"{job}{unit.shape}".encode() + unit.tobytes())
        return self.folder / f"{digest.hexdigest()[:32]}.npz"

    def _refuse_changes(self) -> None:
        try:
            stored = dict(json.loads((self.folder / IDENTITY).read_text(encoding="utf-8")))
        except (ValueError, TypeError, RecursionError):
            raise InputError(f"{self.folder} is damaged. Delete it to start again.") from None
        names = dict.fromkeys([*self._identity, *stored])
        if changed := [name for name in names if stored.get(name) != self._identity.get(name)]:
            raise InputError(
                f"{self.folder} cannot be resumed, because this has changed: "
                f"{', '.join(changed[:5])}. Undo that, or delete the folder to start again."
            )


def _as_array(thing: Any) -> Any:
    return np.frombuffer(to_json(thing), np.uint8)
