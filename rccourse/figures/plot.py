"""Paint a picture with matplotlib. No other module imports it, and pyplot is never used."""

import base64
import io
import re
from typing import Any, Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from PIL import Image

from rccourse.figures.frame import Frame
from rccourse.figures.layout import TICK, PanelLayout, PictureLayout, lay_out
from rccourse.figures.marks import LineMark
from rccourse.figures.scene import Picture
from rccourse.figures.shapes import PixelShape
from rccourse.figures.style import FONT_SIZE, GRAY, GRID, INK, PAPER
from rccourse.figures.text import SMALL, Text, flat_text, runs

DPI = 96
POINT = 72 / DPI  # points in a pixel
PNG_SCALE = 1.5
_ALIGN: dict[float, Literal["left", "center", "right"]] = {0: "left", 0.5: "center", 1: "right"}


class NotebookFigure(Figure):
    """A Figure that shows itself in a notebook, whether or not pyplot has been imported."""

    alt = ""

    def png(self, scale: float = PNG_SCALE) -> bytes:
        """A PNG of 256 colors: a third of the size, and a drawing has no more."""
        raw = io.BytesIO()
        self.savefig(raw, format="png", dpi=DPI * scale, pil_kwargs={"compress_level": 0})
        image = Image.open(raw).convert("RGB")
        packed = io.BytesIO()
        image.quantize(256, Image.Quantize.MEDIANCUT).save(packed, "png")
        return packed.getvalue()

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png()).decode(), "text/plain": self.alt}
        return data, {"image/png": {"width": round(self.get_figwidth() * DPI), "alt": self.alt}}


def to_figure(
    picture: Picture, size: tuple[float, float] | None = None, font_scale: float = 1.0
) -> NotebookFigure:
    layout = lay_out(picture, size=size, font_scale=font_scale)
    inches = layout.width / DPI, layout.height / DPI
    figure = NotebookFigure(figsize=inches, dpi=DPI, facecolor=PAPER)
    figure.set_layout_engine("none")
    figure.alt = flat_text(picture.alt)
    FigureCanvasAgg(figure)
    for view in layout.views:
        axes = _axes(figure, view, layout)
        for order, shape in enumerate([*view.shapes, *view.key]):
            artist = _add_shape(axes, shape, view.frame)
            artist.set(zorder=1 + order * 1e-4, clip_on=order < len(view.shapes))
        halo = [withStroke(linewidth=0.2 * layout.em * POINT, foreground=PAPER, alpha=0.7)]
        for text in view.texts:
            x, y = view.frame.data(text.x, text.y)
            axes.text(x, y, _typeset(text.text), path_effects=halo, **_font(text))
    return figure


def _axes(figure: Figure, view: PanelLayout, layout: PictureLayout) -> Axes:
    box, em = view.frame.box, layout.em
    left, bottom = box.left / layout.width, 1 - box.bottom / layout.height
    axes = figure.add_axes((left, bottom, box.width / layout.width, box.height / layout.height))
    axes.set(xlim=view.frame.x, ylim=view.frame.y, facecolor="none", axisbelow=True)
    axes.set_label(flat_text(view.panel.title))
    axes.spines[:].set_visible(False)
    for axis, spine, ticks, title in (
        (axes.xaxis, axes.spines["bottom"], view.x_ticks, view.x_title),
        (axes.yaxis, axes.spines["left"], view.y_ticks, view.y_title),
    ):
        axis.set_visible(title is not None)
        if title is None:
            continue
        spine.set(visible=True, color=GRAY, linewidth=POINT * em / FONT_SIZE)
        axis.set_ticks(list(ticks), [_typeset(text) for text in ticks.values()])
        axis.set_tick_params(
            length=TICK * em * POINT, pad=0.8 * TICK * em * POINT, color=GRAY, labelcolor=INK,
            labelsize=SMALL * em * POINT, labelfontfamily="DejaVu Sans",
        )  # fmt: skip
        axis.grid(view.y_title is not None)
        axis.set_tick_params(grid_color=GRID, grid_linewidth=POINT)
        axis.set_label_text(_typeset(title.text), **_font(title))
        axis.set_label_coords((title.x - box.left) / box.width, (box.bottom - title.y) / box.height)
    return axes


def _add_shape(axes: Axes, shape: PixelShape, frame: Frame) -> Artist:
    width, source = shape.width * POINT, shape.source
    # matplotlib measures dashes in line widths.
    dash: Any = (0, [length / shape.width for length in shape.dash]) if shape.dash else "solid"
    name = source.name if source and source.name else "_"
    x, y = (source.x, source.y) if source else frame.data(shape.x, shape.y)
    if shape.radius:
        return axes.add_line(
            Line2D(
                x, y, linestyle="none", marker="o", markersize=2 * shape.radius * POINT,
                markerfacecolor=shape.fill, markeredgecolor=shape.stroke or "none",
                markeredgewidth=width, label=name,
            )
        )  # fmt: skip
    if isinstance(source, LineMark):
        line = Line2D(x, y, linewidth=width, linestyle=dash, color=shape.stroke, label=name)
        line.set_solid_capstyle("butt")
        return axes.add_line(line)
    points = np.column_stack([x, y])
    outlines = []
    for piece in np.split(points, np.flatnonzero(np.isnan(x + y))):
        piece = piece[np.isfinite(piece).all(axis=1)]
        if len(piece):
            closed = shape.fill is not None
            outlines.append(Path(np.vstack([piece, piece[:1]]) if closed else piece, closed=closed))
    patch = PathPatch(
        Path.make_compound_path(*outlines), facecolor=shape.fill or "none",
        edgecolor=shape.stroke or "none", linewidth=width, linestyle=dash, joinstyle="round",
        alpha=shape.opacity if shape.opacity < 1 else None, label=name,
    )  # fmt: skip
    return axes.add_artist(patch)


def _font(text: Text) -> dict[str, Any]:
    return {
        "fontsize": text.size * POINT,
        "fontfamily": "DejaVu Sans",
        "math_fontfamily": "dejavusans",
        "fontweight": "bold" if text.bold else "normal",
        "color": text.color,
        "horizontalalignment": _ALIGN[text.align],
        "verticalalignment": "baseline",
        "rotation": 90 * text.upright,
        "rotation_mode": "anchor",
    }


def _typeset(line: str) -> str:
    """Symbols as mathtext, and everything else escaped so that it stays text."""
    parts = []
    for run in runs(line):
        if isinstance(run, str):
            # A backslash just before a symbol would escape the symbol's opening dollar.
            parts.append(re.sub(r"\\$", "\\\\\u200b", run.replace("$", r"\$")))
            continue
        base, below = (part.replace("_", r"\_") for part in (run.prefix + run.base, run.subscript))
        prime = r"^{\prime}" if run.prime else ""
        subscript = r"_{\mathrm{" + below.replace(",", "{,}") + "}}" if below else ""
        parts.append(f"${{{base}}}{prime}{subscript}$")
    return "".join(parts)
