"""report.html, from pieces that may have been made in different processes."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

PAGE = "report.html"


def join_page(made: Mapping[Path, Any], folder: Path) -> None:
    """`made` is what the jobs of `page.page_jobs` told."""
    pieces = (made[at] if isinstance(at, Path) else at for at in made[folder / PAGE])
    (folder / PAGE).write_text("".join(pieces), encoding="utf-8")
