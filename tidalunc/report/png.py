"""PNG files. Pillow tries five filters on every row, which takes three times as long."""

import struct
import zlib
from typing import Any

import numpy as np

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_RGBA, _LESS_ROW_ABOVE, _METRES = 6, 2, 1
_M_PER_IN = 0.0254


def png_bytes(rgba: Any, dpi: float, software: str) -> bytes:
    """From a buffer of shape (height, width, 4)."""
    height, width, _ = rgba.shape
    pixels = np.asarray(rgba).reshape(height, -1)
    rows = np.empty((height, 1 + 4 * width), np.uint8)
    rows[:, 0], rows[0, 1:] = _LESS_ROW_ABOVE, pixels[0]
    np.subtract(pixels[1:], pixels[:-1], out=rows[1:, 1:])
    per_m = round(dpi / _M_PER_IN)
    chunks = {
        b"IHDR": struct.pack(">2I5B", width, height, 8, _RGBA, 0, 0, 0),
        b"tEXt": b"Software\0" + software.encode("latin-1"),
        b"pHYs": struct.pack(">2IB", per_m, per_m, _METRES),
        b"IDAT": zlib.compress(rows.data, 1),
        b"IEND": b"",
    }
    return _SIGNATURE + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks.items()
    )
