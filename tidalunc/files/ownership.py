"""Who wrote each file of an output folder. A command replaces or deletes only its own."""

import hashlib
import json
import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from tidalunc.errors import InputError
from tidalunc.files.atomic import (
    LOCK,
    check_writable,
    clear_dead_stages,
    flush,
    one_at_a_time,
    stage_in,
    uninterrupted,
)

MANIFEST = ".tidalunc-files"
SUBFOLDERS = ("figures", "tables")
HELD = "another program has it open"


@dataclass(frozen=True)
class Writer:
    """A command that fills a folder.

    `names` is a pattern for every file that it may write, so that a clash shows before the work.
    `recognises(folder, name)` tells its files by their content, where no hashes were recorded.
    """

    command: str
    names: str
    recognises: Callable[[Path, str], bool]

    def may_write(self, name: str) -> bool:
        # Windows and macOS take Report.html for report.html.
        return bool(re.fullmatch(self.names, name, re.IGNORECASE))


class Entry(NamedTuple):
    command: str
    sha256: list[str]  # the old and the new, while files are being moved into place


def claim_folder(folder: Path, writer: Writer, spare: Collection[str] = ()) -> None:
    """Refuse now, and not after a long run, a folder with files that are in the command's way."""
    check_writable(folder)
    for name in SUBFOLDERS:
        check_writable(folder / name)
    names = {name for name in _present(folder) if writer.may_write(name)} - set(spare)
    _refuse_others(folder, names, writer, _entries(folder, writer))
    clear_dead_stages(folder)


def claim_file(path: Path, command: str, recognises: Callable[[Path], bool]) -> None:
    """The same for a lone file, told by its content. An empty one holds nothing to lose."""
    check_writable(path.parent)
    is_free = path.is_file() and (path.stat().st_size == 0 or recognises(path))
    if os.path.lexists(path) and not is_free:
        raise InputError(
            f"{path} exists, and `{command}` did not write it. Move it, or choose another name."
        )


def is_recorded(folder: Path, name: str) -> bool:
    """Whether a command lists this file among those that it wrote into the folder."""
    return name in (_manifest(folder) or ())


@contextmanager
def staged_folder(folder: Path, writer: Writer, spare: Collection[str] = ()) -> Iterator[Path]:
    """A folder to write into. Its files move to `folder` only when all of them are written.

    The command's earlier files then go, except those named in `spare`.
    """
    claim_folder(folder, writer, spare)
    with stage_in(folder) as stage:
        yield stage
        with one_at_a_time(folder):
            _publish(stage, folder, writer, spare)


def _publish(stage: Path, folder: Path, writer: Writer, spare: Collection[str]) -> None:
    files = (path for path in stage.rglob("*") if path.is_file() and path.name != LOCK)
    new = {
        path.relative_to(stage).as_posix(): Entry(writer.command, [_hash(path)]) for path in files
    }
    earlier = _entries(folder, writer)
    _refuse_others(folder, new, writer, earlier)  # a file may have come since the claim
    unused = earlier.keys() - new.keys() - set(spare)
    stale = {name for name in unused if _objection(folder, name, writer, earlier) is None}
    # After a kill between two renames, the old files and the new must both be known as ours.
    during = earlier | {
        name: Entry(writer.command, entry.sha256 + earlier[name].sha256)
        if name in earlier
        else entry
        for name, entry in new.items()
    }
    after = {name: entry for name, entry in earlier.items() if name not in stale} | new
    first, last = stage / f"{MANIFEST}-first", stage / MANIFEST
    for path, entries in ((first, during), (last, after)):
        listed = {name: entry._asdict() for name, entry in sorted(entries.items())}
        path.write_text(json.dumps(listed, indent=1), encoding="utf-8")
        flush(path)
    for name in new:
        flush(stage / name)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
    with uninterrupted():
        first.replace(folder / MANIFEST)
        for name in new:
            (stage / name).replace(folder / name)
        for name in stale:
            (folder / name).unlink()
        last.replace(folder / MANIFEST)
    for inner in {(folder / name).parent for name in stale} - {folder}:
        with suppress(OSError):  # it holds other files
            inner.rmdir()


def _refuse_others(
    folder: Path, names: Iterable[str], writer: Writer, entries: dict[str, Entry]
) -> None:
    found = {
        name: objection
        for name in sorted(names, key=lambda name: ("/" in name, name))
        if os.path.lexists(folder / name)
        and (objection := _objection(folder, name, writer, entries))
    }
    if found:
        first, *others = found
        listed = ", ".join(others[:5]) + (f" and {len(others) - 5} more" if others[5:] else "")
        verb = "Close" if set(found.values()) == {HELD} else "Move"
        raise InputError(
            f"{folder / first} would be replaced, but {found[first]}. "
            + (f"Also in the way: {listed}. {verb} them" if others else f"{verb} it")
            + ", or choose another folder with --out."
        )


def _objection(folder: Path, name: str, writer: Writer, entries: dict[str, Entry]) -> str | None:
    """Why the file is not the command's to replace; None if it is."""
    if name not in entries:
        return f"`tidalunc {writer.command}` did not write it"
    if entries[name].command != writer.command:
        return f"it belongs to `tidalunc {entries[name].command}`"
    if _is_held(folder / name):
        return HELD
    if _hash(folder / name) not in entries[name].sha256:
        return "it has changed since tidalunc wrote it"
    return None


def _is_held(path: Path) -> bool:
    """Windows cannot replace a file that Excel has open, and would stop us half way."""
    try:
        path.open("r+b").close()
    except PermissionError:
        return os.access(path, os.W_OK)
    return False


def _entries(folder: Path, writer: Writer) -> dict[str, Entry]:
    """The files that exist and have a known writer."""
    manifest = _manifest(folder)
    names = [
        name
        for name in (_present(folder) if manifest is None else manifest)
        if _is_inside(name) and (folder / name).is_file()
    ]
    if isinstance(manifest, dict):
        return {name: manifest[name] for name in names}
    return {
        name: Entry(writer.command, [_hash(folder / name)])
        for name in names
        if writer.may_write(name) and writer.recognises(folder, name)
    }


def _manifest(folder: Path) -> dict[str, Entry] | list[str] | None:
    """Version 0.1.0 listed names alone, and a copied folder may have lost the hidden file."""
    try:
        text = (folder / MANIFEST).read_text(encoding="utf-8", errors="replace")
    except FileNotFoundError:
        return None
    if not text.startswith("{"):
        return text.splitlines()
    with suppress(ValueError, TypeError, RecursionError):
        return {name: Entry(**entry) for name, entry in json.loads(text).items()}
    return None


def _present(folder: Path) -> list[str]:
    paths = [path for inner in ("", *SUBFOLDERS) for path in (folder / inner).glob("*")]
    return [path.relative_to(folder).as_posix() for path in paths]


def _is_inside(name: str) -> bool:
    """A folder may come from somebody else, with a manifest that points anywhere."""
    return str(PurePosixPath(name).parent) in (".", *SUBFOLDERS) and not re.search(r"[\\:]", name)


def _hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
