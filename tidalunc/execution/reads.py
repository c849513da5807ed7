"""What tasks read besides their own arguments, and the check that it is the same everywhere."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from tidalunc.costs.protocol import CostModel
from tidalunc.errors import InputError
from tidalunc.files.text import file_sha256


@dataclass(frozen=True)
class Reads:
    """`files` has each one's hash, and `models` the user's cost models by name.

    A path keeps its `~`, which may be another folder on a worker.
    """

    files: Mapping[Path, str] = field(default_factory=dict)
    models: Mapping[str, CostModel] = field(default_factory=dict)

    def changed_file(self) -> Path | None:
        """A task would blame a missing or altered file on its own design or cell."""
        return next((path for path, was in self.files.items() if sha256_of(path) != was), None)

    def refuse_changes(self) -> None:
        if path := self.changed_file():
            raise InputError(
                f"{path} changed while it was in use. Delete any checkpoint in the output folder, "
                "and repeat the command."
            )


def sha256_of(path: Path) -> str | None:
    """None if it cannot be read. A grid may be large, so an untouched file is hashed once."""
    try:
        path = path.expanduser()
        stat = path.stat()
        return _sha256(path, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)
    except (OSError, RuntimeError, InputError):
        return None


@lru_cache(maxsize=4096)
def _sha256(path: Path, *stamp: int) -> str:
    return file_sha256(path)
