"""Paint a picture as one self-contained SVG string, quickly enough to follow a slider."""

from functools import lru_cache
from html import escape

import numpy as np

from rccourse.figures.layout import TICK, Margins, PanelLayout, lay_out
from rccourse.figures.scene import Limits, Picture
from rccourse.figures.shapes import PixelShape
from rccourse.figures.style import FONT_SIZE, GRAY, GRID, INK, PAPER
from rccourse.figures.text import SMALL, SUBSCRIPT, Text, flat_text, runs

_FONTS = "Helvetica,Arial,'Liberation Sans',sans-serif"
_ENLARGE = 1.06  # these fonts are narrower than the one the layout measures
_ANCHORS = {0.0: "start", 0.5: "middle", 1.0: "end"}


def to_svg(
    picture: Picture,
    *,
    limits: Limits | None = None,
    margins: Margins | None = None,
    ghost: Picture | None = None,
    size: tuple[float, float] | None = None,
    font_scale: float = 1.0,
) -> str:
    """The picture as SVG, which shrinks to fit a narrower page.

    `limits` and `margins` hold the axes steady. `ghost` is an earlier picture, shown in outline.
    """
    layout = lay_out(
        picture, limits=limits, margins=margins, ghost=ghost, size=size, font_scale=font_scale
    )
    width, height = f"{layout.width:.0f}", f"{layout.height:.0f}"
    alt = escape(flat_text(picture.alt))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{alt}"'
        f' width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{_FONTS}"'
        ' style="max-width:100%;height:auto" stroke-linejoin="round" fill="none">'
        f'<rect width="{width}" height="{height}" rx="4" fill="{PAPER}"/>'
    ]
    for view in layout.views:
        parts += _view(view, layout.em)
    return "".join([*parts, "</svg>"])


def _view(view: PanelLayout, em: float) -> list[str]:
    box = view.frame.box
    x, y, width, height = (f"{v:.1f}" for v in (box.left, box.top, box.width, box.height))
    grid, axes, texts = _axes(view, em)
    # An inner <svg> crops its contents without needing an id.
    parts = [
        f'<path d="{grid}" stroke="{GRID}"/>' if grid else "",
        f'<svg x="{x}" y="{y}" width="{width}" height="{height}"'
        f' viewBox="{x} {y} {width} {height}">',
        *map(_shape, view.shapes),
    ]
    if view.ghost:
        # Multiplying looks like lying beneath, yet shows through the present picture's fills.
        parts.append('<g class="ghost" opacity="0.45" style="mix-blend-mode:multiply">')
        parts += [*(_shape(_faded(shape), hollow=True) for shape in view.ghost), "</g>"]
    return [
        *parts,
        "</svg>",
        f'<path d="{axes}" stroke="{GRAY}" stroke-width="{em / FONT_SIZE:.1f}"/>' if axes else "",
        *map(_shape, view.key),
        *map(_text, texts),
        f'<g stroke="{PAPER}" stroke-opacity="0.7" stroke-width="{0.2 * em:.1f}"'
        ' paint-order="stroke">',
        *map(_text, view.texts),
        "</g>",
    ]


def _axes(view: PanelLayout, em: float) -> tuple[str, str, list[Text]]:
    """Path data for the grid and for the axes, and the axes' text."""
    left, top, right, bottom = view.frame.box
    grid, axes, tick = "", "", TICK * em
    texts = [title for title in (view.x_title, view.y_title) if title and title.text]
    if view.x_title:
        axes += f"M{left:.1f} {bottom:.1f}H{right:.1f}"
    if view.y_title:
        axes += f"M{left:.1f} {bottom:.1f}V{top:.1f}"
    for value, text in view.x_ticks.items():
        x = view.frame.px(float(value))
        grid += f"M{x:.1f} {top:.1f}V{bottom:.1f}" if view.y_title else ""
        axes += f"M{x:.1f} {bottom:.1f}v{tick:.1f}"
        texts.append(Text(x, bottom + 1.3 * em, text, SMALL * em, INK, 0.5))
    for value, text in view.y_ticks.items():
        y = view.frame.py(float(value))
        grid += f"M{left:.1f} {y:.1f}H{right:.1f}"
        axes += f"M{left:.1f} {y:.1f}h{-tick:.1f}"
        texts.append(Text(left - 1.8 * tick, y + 0.32 * em, text, SMALL * em, INK, 1.0))
    return grid, axes, texts


def _faded(shape: PixelShape) -> PixelShape:
    return shape._replace(stroke=GRAY, width=min(shape.width, 2.0))


def _shape(shape: PixelShape, hollow: bool = False) -> str:
    paint = f' fill="{shape.fill}"' if shape.fill and not hollow else ""
    if shape.stroke:
        paint += f' stroke="{shape.stroke}" stroke-width="{shape.width:.1f}"'
    if shape.dash:
        paint += f' stroke-dasharray="{" ".join(f"{length:.1f}" for length in shape.dash)}"'
    if shape.opacity < 1:
        paint += f' opacity="{shape.opacity}"'
    return f'<path d="{_path(shape)}"{paint}/>'


def _path(shape: PixelShape) -> str:
    points = np.empty((shape.x.size, 2))
    points[:, 0], points[:, 1] = shape.x, shape.y
    drawn = np.isfinite(shape.x + shape.y)
    numbers = tuple(points[drawn].ravel().tolist())
    if shape.radius:
        r, across = f"{shape.radius:.2f}", f"{2 * shape.radius:.2f}"
        circle = f"M%.1f %.1fm-{r} 0a{r} {r} 0 1 0 {across} 0a{r} {r} 0 1 0 -{across} 0z"
        return circle * (len(numbers) // 2) % numbers
    # One format string for the whole path is several times faster than a loop over its points.
    lengths = [len(piece) for piece in drawn.tobytes().split(b"\0") if piece]
    end = "z" if shape.fill else ""
    return "".join("M" + "%.1f %.1f " * length + end for length in lengths) % numbers


def _text(text: Text) -> str:
    x, y = f"{text.x:.1f}", f"{text.y:.1f}"
    extra = ' font-weight="bold"' if text.bold else ""
    if text.upright:
        extra += f' transform="rotate(-90 {x} {y})"'
    return (
        f'<text x="{x}" y="{y}" font-size="{text.size * _ENLARGE:.1f}" fill="{text.color}"'
        f' text-anchor="{_ANCHORS[text.align]}"{extra}>{_spans(text.text, text.size)}</text>'
    )


@lru_cache(maxsize=1024)
def _spans(line: str, size: float) -> str:
    spans, drop, rise = [], 0.22 * size, ""
    for run in runs(line):
        if isinstance(run, str):
            spans.append(f"<tspan{rise}>{escape(run)}</tspan>" if rise else escape(run))
            rise = ""
            continue
        symbol = escape(run.prefix + run.base) + "′" * run.prime
        spans.append(f'<tspan font-style="italic"{rise}>{symbol}</tspan>')
        rise = f' dy="{-drop:.1f}"' if run.subscript else ""
        if run.subscript:
            tuck = f' dx="{-0.15 * size:.1f}"' if run.prime else ""
            spans.append(
                f'<tspan dy="{drop:.1f}"{tuck} font-size="{SUBSCRIPT:.0%}">'
                f"{escape(run.subscript)}</tspan>"
            )
    return "".join(spans)
