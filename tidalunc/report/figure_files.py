"""Lay a figure out once and save it as PNG and SVG, the same bytes every time."""

import warnings
from collections.abc import Callable
from pathlib import Path

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from tidalunc.report.house_style import FONT_PT, MM_PER_IN, HouseStyle, house_style
from tidalunc.report.one_pass import svg_and_pixels
from tidalunc.report.png import png_bytes
from tidalunc.report.style import TITLE_PAD_PT, VERMILION, add_legend, plain, title_font

DPI = 200
LINE_IN = 0.17
SETTINGS = {
    "svg.fonttype": "none",  # text stays text: small, searchable and editable
    "text.hinting": "no_hinting",  # it is slow, and does not show at this resolution
    "pdf.fonttype": 42,
    "svg.hashsalt": "tidalunc",
    "font.sans-serif": ["DejaVu Sans", "Helvetica", "Arial"],
}


def save_figure(
    draw: Callable[..., Axes], height_in: float, stamp: str, stem: Path
) -> tuple[str, bytes]:
    """Write STEM.png, STEM.svg and perhaps STEM.pdf, and return the figure's title and its SVG."""
    style = house_style()
    # A font that lacks a glyph falls back on the next.
    font = {"font.family": [style.font, "DejaVu Sans"]} if style.font else {}
    with matplotlib.style.context(["default", SETTINGS, font]), warnings.catch_warnings():
        # The browser draws the page's text in its own fonts; only the PNG lacks such a glyph.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = Figure(dpi=DPI)
        FigureCanvasAgg(figure)
        ax = draw(ax=figure.add_subplot())
        _lay_out(figure, ax, height_in, stamp, style)
        svg, pixels = svg_and_pixels(figure)
        png = png_bytes(pixels, DPI, f"Matplotlib v{matplotlib.__version__}")
        stem.with_name(f"{stem.name}.png").write_bytes(png)
        stem.with_name(f"{stem.name}.svg").write_bytes(svg)
        if style.pdf:
            figure.savefig(stem.with_name(f"{stem.name}.pdf"), metadata={"CreationDate": None})
    return ax.get_title("left").replace(r"\$", "$"), svg


def _lay_out(figure: Figure, ax: Axes, height_in: float, stamp: str, style: HouseStyle) -> None:
    """Set margins by counting: a layout engine would draw everything again for each format.

    Inches are those at our own size of type, and grow with it.
    """
    scale = style.font_size_pt / FONT_PT
    width_in = style.figure_width_mm / MM_PER_IN / scale
    extra_in = LINE_IN * (ax.get_xlabel().count("\n") + bool(stamp))
    height_in += extra_in
    ticks = ax.yaxis.get_major_formatter().format_ticks(list(ax.yaxis.get_majorticklocs()))
    characters = max(map(len, ticks), default=0) if ax.axison else 0
    left_in = 0.36 + 0.085 * characters if ax.get_ylabel() else 0.2 + 0.075 * characters
    figure.set_size_inches(width_in * scale, height_in * scale)
    figure.subplots_adjust(
        left=left_in / width_in,
        right=1 - 0.3 / width_in,
        bottom=(0.52 + extra_in) / height_in,
        top=1 - 0.58 / height_in,
    )
    if ax.get_aspect() == "auto" and len(figure.axes) == 1:
        # Otherwise each label is placed by measuring every tick, for each format.
        across_in, inner_in = (
            ax.get_position().width * width_in,
            ax.get_position().height * height_in,
        )
        ax.xaxis.set_label_coords(0.5, -0.3 / inner_in)
        ax.yaxis.set_label_coords(-(left_in - 0.2) / across_in, 0.5)
    if stamp:
        figure.text(
            0.945, 0.05 / height_in, plain(stamp), ha="right", size=FONT_PT - 1, color=VERMILION
        )
    if scale != 1:
        _scale_type(figure, ax, scale)
    if scale != 1 or style.font:
        _fit_legend(figure, ax, scale)


def _scale_type(figure: Figure, ax: Axes, scale: float) -> None:
    for text in set(figure.findobj(Text)):
        text.set_fontsize(float(text.get_fontsize()) * scale)
    ax.set_title(
        ax.get_title("left"), loc="left", y=1, pad=TITLE_PAD_PT * scale, **title_font(scale)
    )
    ax.tick_params(pad=3.5 * scale, length=3.5 * scale)


def _fit_legend(figure: Figure, ax: Axes, scale: float) -> None:
    """Made again, as its handles keep their first size; and smaller if another font is wider."""
    if (legend := ax.get_legend()) is None or legend.get_frame_on():
        return
    handles = [at for at in legend.legend_handles if at is not None]
    for handle, text in zip(handles, legend.get_texts(), strict=True):
        handle.set_label(text.get_text())
    for share in (1, 0.9, 0.8):
        made = add_legend(ax, legend.handlelength, len(handles), handles, share * scale)
        if made.get_window_extent().x1 <= figure.bbox.x1:
            return
