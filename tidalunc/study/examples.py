"""The example studies that ship with tidalunc."""

import shutil
from importlib.resources import files
from pathlib import Path

from tidalunc.errors import InputError, suggestion
from tidalunc.files.atomic import staged_file
from tidalunc.study.study import load_study


def examples() -> dict[str, Path]:
    package = Path(str(files("tidalunc")))
    # A wheel holds the studies inside the package; a checkout holds them beside it.
    folder = package / "studies" if (package / "studies").is_dir() else package.parent / "studies"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def copy_example(name: str, target: Path, overwrite: bool = False) -> list[Path]:
    """Write an example as `target`, with its data files beside it. Returns what it wrote."""
    known = examples()
    name = name.removesuffix(".toml").replace("-", "_")
    if name not in known:
        raise InputError(
            f"No example '{name}'. {suggestion(name, known)} To name the new file, use --out."
        )
    copies = {target: known[name]}
    copies |= {target.parent / file: path for file, path in load_study(known[name]).files.items()}
    for copy, original in copies.items():
        differs = copy.is_file() and copy.read_bytes() != original.read_bytes()
        if copy.is_dir():
            raise InputError(f"{copy} is a folder. Choose another name with --out.")
        if not overwrite and (differs or (copy == target and copy.exists())):
            raise InputError(f"{copy} exists. Choose another place with --out, or add --force.")
    for copy, original in copies.items():
        with staged_file(copy) as stage:
            shutil.copyfile(original, stage)
    return list(copies)
