"""Our PNG files, as Pillow reads them."""

import io

import numpy as np
import pytest
from PIL import Image

from tidalunc.report.png import png_bytes


@pytest.mark.parametrize("shape", [(1, 1, 4), (1, 7, 4), (33, 18, 4)])
def test_every_pixel_comes_back(shape):
    pixels = np.random.default_rng(0).integers(0, 256, shape, dtype=np.uint8)
    content = png_bytes(pixels.data, 200, "Maker v1")
    Image.open(io.BytesIO(content)).verify()
    image = Image.open(io.BytesIO(content))
    assert np.array_equal(image, pixels)
    assert image.info["dpi"] == pytest.approx((200, 200), abs=0.01)
    assert image.info["Software"] == "Maker v1"
