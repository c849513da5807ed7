"""Reference data shipped with the package. Every entry states its source."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def load_catalogue(name: str) -> dict[str, Any]:
    """The contents of `<name>.toml`. The result is shared: do not change it."""
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))
