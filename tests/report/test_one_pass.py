"""Pixels echoed from the SVG's layout, beside those that matplotlib draws by itself."""

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.ndimage import maximum_filter, minimum_filter

from tidalunc.report.figure_files import SETTINGS
from tidalunc.report.one_pass import svg_and_pixels

X = np.linspace(0, 1, 40)
DRAWINGS = {
    "clipped lines": lambda ax: (ax.plot(X, 3 * X - 1, "o--", lw=4), ax.set_ylim(0, 1)),
    "bands": lambda ax: (ax.fill_between(X, 0, X, alpha=0.6), ax.hlines([0.2, 0.9], 0, 1, "k")),
    "hatched bars": lambda ax: (ax.bar([1, 2], [2, 1], hatch="//", label="A"), ax.legend()),
    "text": lambda ax: ax.text(0.3, 0.4, "Two\nlines", rotation=30, size=20, bbox={}),
    "mathematics": lambda ax: ax.text(0.3, 0.4, "$x^2$", rotation=30, size=20),
    "a round clip": lambda ax: ax.bar(0, 1)[0].set_clip_path(
        Circle((0, 0.5), 0.3, transform=ax.transData)
    ),
    "a few points": lambda ax: ax.scatter(X[:9], X[:9], s=300 * X[:9] + 20, c=X[:9]),
    "many points": lambda ax: ax.scatter(X, X, c=X),
    "an image": lambda ax: ax.imshow(np.outer(X, X)),
    "a mesh": lambda ax: ax.pcolormesh(np.outer(X[:4], X[:4])),
    "a raster": lambda ax: ax.plot(X, X, lw=9, rasterized=True),
}


@pytest.fixture(autouse=True)
def _as_in_a_report():
    with rc_context(SETTINGS):
        yield


def figure_of(draw):
    figure = Figure((2.6, 1.9), dpi=200)
    draw(figure.add_subplot())
    return figure


@pytest.mark.parametrize("name", DRAWINGS)
def test_nothing_is_lost_or_moved_by_more_than_two_pixels(name):
    svg, ours = svg_and_pixels(figure_of(DRAWINGS[name]))
    canvas = FigureCanvasAgg(figure_of(DRAWINGS[name]))
    canvas.draw()
    assert svg.rstrip().endswith(b"</svg>")
    pair = [np.asarray(at).astype(int) for at in (ours, canvas.buffer_rgba())]
    for one, other in (pair, pair[::-1]):
        assert (one <= maximum_filter(other, (5, 5, 1)) + 90).all()
        assert (one >= minimum_filter(other, (5, 5, 1)) - 90).all()
