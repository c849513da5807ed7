"""A figure as SVG and as pixels from one layout, which saves about a tenth of its time."""

import io
from typing import Any

from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, TransformedPath

PT_PER_IN = 72
MOST_SINGLY = 30  # of a collection's paths


def svg_and_pixels(figure: Figure) -> tuple[bytes, Any]:
    """The pixels are RGBA, at the figure's dpi."""
    dpi, (width_in, height_in) = figure.dpi, figure.get_size_inches()
    canvas, svg = FigureCanvasAgg(figure), io.StringIO()
    size_pt = width_in * PT_PER_IN, height_in * PT_PER_IN
    both = _Both(*size_pt, svg, image_dpi=dpi, metadata={"Date": None})
    both.echo_on(canvas.get_renderer())
    figure.dpi = PT_PER_IN
    mixed: Any = MixedModeRenderer(figure, width_in, height_in, dpi, both)
    figure.draw(mixed)
    both.finalize()
    figure.dpi = dpi
    if not both.is_echoed:
        canvas.draw()
    return svg.getvalue().encode(), canvas.buffer_rgba()


class _Both(RendererSVG):
    """Repeats each path, marker and text on a raster. Anything else leaves `is_echoed` false."""

    def echo_on(self, raster: RendererAgg) -> None:
        self._raster, self.is_echoed, self._px_per_pt = raster, True, raster.dpi / PT_PER_IN
        self._to_px = Affine2D().scale(self._px_per_pt).frozen()

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        super().draw_path(gc, path, transform, rgbFace)
        self._raster.draw_path(self._in_px(gc), path, transform + self._to_px, rgbFace)

    def draw_markers(
        self, gc: Any, marker: Any, size: Any, path: Any, transform: Any, rgbFace: Any = None
    ) -> None:
        super().draw_markers(gc, marker, size, path, transform, rgbFace)
        size, transform = size + self._to_px, transform + self._to_px
        self._raster.draw_markers(self._in_px(gc), marker, size, path, transform, rgbFace)

    def draw_text(self, gc: Any, x: float, y: float, *text: Any, **options: Any) -> None:  # type: ignore[override]
        super().draw_text(gc, x, y, *text, **options)
        if options.get("ismath"):  # older releases measure it in whole pixels
            self.is_echoed = False
        from_top_px = self._raster.height - (self.height - y) * self._px_per_pt
        self._raster.draw_text(self._in_px(gc), x * self._px_per_pt, from_top_px, *text, **options)

    def draw_path_collection(self, *arguments: Any, **options: Any) -> None:
        _, _, paths, _, offsets = arguments[:5]
        if max(len(paths), len(offsets)) <= MOST_SINGLY:
            RendererBase.draw_path_collection(self, *arguments, **options)
        else:
            self.is_echoed = False
            super().draw_path_collection(*arguments, **options)

    def draw_gouraud_triangles(self, *arguments: Any, **options: Any) -> None:
        self.is_echoed = False
        super().draw_gouraud_triangles(*arguments, **options)

    def draw_image(self, *arguments: Any, **options: Any) -> None:
        self.is_echoed = False
        super().draw_image(*arguments, **options)

    def _in_px(self, gc: Any) -> GraphicsContextBase:
        """Widths and dashes are in points already, but not the clipping."""
        copy = GraphicsContextBase()
        copy.copy_properties(gc)
        if (box := gc.get_clip_rectangle()) is not None:
            copy.set_clip_rectangle(box.transformed(self._to_px))
        path, transform = gc.get_clip_path()
        if path is not None and transform is not None:
            copy.set_clip_path(TransformedPath(path, transform + self._to_px))
        return copy
