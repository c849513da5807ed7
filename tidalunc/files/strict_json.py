"""JSON that any parser accepts."""

import json
import math
from collections.abc import Mapping
from typing import Any

JSON_FORMAT = 1


def strict_json(document: Any) -> str:
    """Infinities and NaN, which JSON lacks, become null."""
    return json.dumps(_plain(document), indent=2, allow_nan=False) + "\n"


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return None if isinstance(value, float) and not math.isfinite(value) else value
