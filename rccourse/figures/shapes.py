"""Turn marks into strokes and fills in pixels, which both renderers paint as they are."""

from typing import NamedTuple

import numpy as np

from rccourse.figures.frame import Frame
from rccourse.figures.marks import (
    Area,
    Arrows,
    Band,
    Circles,
    DimensionMark,
    Floats,
    Glyph,
    LineMark,
    Mark,
    Markers,
)
from rccourse.figures.style import FONT_SIZE, PAPER, STYLES


class PixelShape(NamedTuple):
    """Points in pixels, NaN between pieces. With a `radius`, each point is a circle's center."""

    x: Floats
    y: Floats
    stroke: str | None
    width: float = 1.0
    fill: str | None = None
    dash: tuple[float, ...] = ()
    radius: float = 0.0
    opacity: float = 1.0
    source: Mark | None = None  # the mark whose own points these are
    solid: bool = True  # labels keep off it
    gives_way: bool = False  # it is cleared from under any that do not


_WALL = [(0, -1.5), (0, 1.5), (0.7, 1.5), (0.7, -1.5)]
# Outlines in ems, y downward.
_OUTLINES: dict[Glyph, list[tuple[float, float]]] = {
    "square": [(-0.28, -0.28), (0.28, -0.28), (0.28, 0.28), (-0.28, 0.28)],
    "diamond": [(0, -0.42), (0.42, 0), (0, 0.42), (-0.42, 0)],
    "triangle": [(0, -0.42), (0.38, 0.28), (-0.38, 0.28)],
    "cross": [(-0.3, -0.3), (0.3, 0.3), (0, 0), (0.3, -0.3), (-0.3, 0.3), (0, 0)],
    "pin": [(0, 0), (0.6, 1), (0.95, 1), (-0.95, 1), (-0.6, 1)],
    "wall left": [(-x, y) for x, y in _WALL],
    "wall right": _WALL,
}
# Forces at a point: tail and head in ems. A reaction stands just beneath its support.
_FORCES: dict[Glyph, tuple[complex, complex]] = {
    "push up": (2.8j, 1.15j),
    "pull down": (1.15j, 2.8j),
    "pull left": (0, -2.2),
    "pull right": (0, 2.2),
}
_ROW_PITCH = 1.45  # ems


def shapes_of(mark: Mark, frame: Frame, em: float) -> list[PixelShape]:
    style, zoom = STYLES[mark.role], em / FONT_SIZE
    x, y = frame.px(mark.x), frame.py(mark.y)
    color, width = style.color, style.width * zoom
    dash = tuple(length * zoom for length in style.dash)
    match mark:
        case LineMark():
            width *= mark.weight
            return [
                PixelShape(x, y, color, width, dash=dash, source=mark, gives_way=style.gives_way)
            ]
        case Area():
            edge = color if mark.outline else None
            width = min(width, 1.5 * zoom)
            area = PixelShape(x, y, edge, width, style.fill, dash, source=mark, solid=mark.outline)
            return [area, *_hatching(x, y, color, em)] if style.hatched else [area]
        case Circles():
            radius = max(mark.radius * frame.box.width / (frame.x[1] - frame.x[0]), 1.3 * zoom)
            edge = None if style.fill == color else color
            return [PixelShape(x, y, edge, zoom, style.fill, radius=radius, source=mark)]
        case Markers():
            return _glyphs(mark, x, y, em)
        case Arrows():
            return (_arrow_row if mark.row else _arrows)(x, y, color, width * mark.weight, em)
        case Band():
            return _band(mark, x, y, frame, em)
        case DimensionMark():
            return [PixelShape(*_dimension(mark, x, y, em), color, 0.8 * zoom)]


def pieces(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Join rows of points into one broken line."""
    gaps = np.full((len(x), 1), np.nan)
    return np.concatenate([x, gaps], axis=1).ravel(), np.concatenate([y, gaps], axis=1).ravel()


def uprights(x: Floats, ends: tuple[float, float]) -> tuple[Floats, Floats]:
    """A stroke between two levels at each x, as one broken line."""
    return pieces(x[:, None] + np.zeros(2), np.zeros((len(x), 1)) + ends)


def dimension_line(mark: DimensionMark, x: Floats, y: Floats, em: float) -> float:
    """The pixel row or column in which a dimension's line runs."""
    across = y if mark.side in ("above", "below") else x
    if mark.side in ("above", "left"):
        return float(across.min()) - mark.offset * em
    return float(across.max()) + mark.offset * em


def _dimension(mark: DimensionMark, x: Floats, y: Floats, em: float) -> tuple[Floats, Floats]:
    level = mark.side in ("above", "below")
    along, across = (x, y) if level else (y, x)
    line, tick = dimension_line(mark, x, y, em), 0.25 * em
    out = -tick if mark.side in ("above", "left") else tick
    u, v = [*along, np.nan], [line, line, np.nan]
    for end, start in zip(along.tolist(), across.tolist(), strict=True):
        u += [end, end, np.nan, end - tick, end + tick, np.nan]
        v += [start + out if mark.offset and mark.extended else line - out, line + out, np.nan]
        v += [line + tick, line - tick, np.nan]
    return (np.array(u), np.array(v)) if level else (np.array(v), np.array(u))


def _glyphs(mark: Markers, x: Floats, y: Floats, em: float) -> list[PixelShape]:
    style, zoom = STYLES[mark.role], em / FONT_SIZE
    color, width = style.color, 1.2 * zoom
    if mark.glyph == "dot":
        return [PixelShape(x, y, PAPER, 0.8 * zoom, color, radius=0.3 * em, source=mark)]
    if mark.glyph == "ring":
        return [PixelShape(x, y, color, 1.5 * zoom, style.fill, radius=0.42 * em, source=mark)]
    if mark.glyph in _FORCES:
        ends = (x + 1j * y)[:, None] + em * np.array(_FORCES[mark.glyph])
        return _arrows(ends.real, ends.imag, color, style.width * zoom, em)
    if mark.glyph == "roller":
        ground = pieces(x[:, None] + [-0.95 * em, 0.95 * em], y[:, None] + [em, em])
        wheel = PixelShape(x, y + em / 2, color, width, style.fill, radius=em / 2)
        return [wheel, PixelShape(*ground, color, width)]
    dx, dy = em * np.array(_OUTLINES[mark.glyph]).T
    return [PixelShape(*pieces(x[:, None] + dx, y[:, None] + dy), color, width, style.fill)]


def _arrows(x: Floats, y: Floats, color: str, width: float, em: float) -> list[PixelShape]:
    # As complex numbers, turning a head to its arrow's direction is one product.
    tail, tip = (x + 1j * y).T
    length = np.abs(tip - tail)
    size = np.minimum(0.3 * em + 2.2 * width, length)
    back = (tail - tip) * size / np.maximum(length, 1e-9)
    head = tip[:, None] + back[:, None] * np.array([0, 1 + 0.38j, 1 - 0.38j])
    shaft = np.array([tail, tip + 0.9 * back]).T
    return [
        PixelShape(*pieces(shaft.real, shaft.imag), color, width),
        PixelShape(*pieces(head.real, head.imag), None, fill=color),
    ]


def _arrow_row(x: Floats, y: Floats, color: str, width: float, em: float) -> list[PixelShape]:
    """Upright arrows, each one outline so that it can be left out whole."""
    (first, last), (tail, tip) = x[:, 0], y[0]
    at = np.linspace(first, last, 2 + min(int(abs(last - first) / (_ROW_PITCH * em)), 200))
    neck, barb = tip + np.clip(tail - tip, -0.36 * em, 0.36 * em), 0.12 * em
    xs = at[:, None] + [0, 0, -barb, 0, barb, 0]
    outlines = pieces(xs, np.broadcast_to([tail, neck, neck, tip, neck, neck], xs.shape))
    return [PixelShape(*outlines, color, width, color, solid=False, gives_way=True)]


def _band(mark: Band, x: Floats, y: Floats, frame: Frame, em: float) -> list[PixelShape]:
    style, box, zoom = STYLES[mark.role], frame.box, em / FONT_SIZE
    ends = mark.x if x.size else mark.y
    x = x.clip(box.left - 2, box.right + 2) if x.size else np.array([box.left, box.right])
    y = y.clip(box.top - 2, box.bottom + 2) if y.size else np.array([box.top, box.bottom])
    if ends[0] == ends[1]:
        dash = tuple(length * zoom for length in style.dash)
        return [
            PixelShape(x, y, style.color, style.width * zoom, dash=dash, gives_way=style.gives_way)
        ]
    x, y = x[[0, 1, 1, 0]], y[[0, 0, 1, 1]]
    strip = PixelShape(x, y, None, fill=style.fill, solid=False)
    return [strip, *_hatching(x, y, style.color, em)] if style.hatched else [strip]


def _hatching(x: Floats, y: Floats, color: str, em: float) -> list[PixelShape]:
    """Lines x + y = constant, cut to a polygon. SVG patterns need ids, which clash on a page."""
    u, step = x + y, 0.8 * em
    if not u.size or not np.isfinite(u).all():
        return []
    first, last = np.clip([u.min(), u.max()], 0, 1e4) // step
    levels = step * np.arange(first, last + 1)
    u_next, x_next = np.append(u[1:], u[0]), np.append(x[1:], x[0])
    line, edge = np.nonzero((u <= levels[:, None]) != (u_next <= levels[:, None]))
    share = (levels[line] - u[edge]) / (u_next[edge] - u[edge])
    cut = x[edge] + share * (x_next[edge] - x[edge])
    cut = cut[np.lexsort((cut, line))]
    ends = pieces(cut.reshape(-1, 2), (levels[line] - cut).reshape(-1, 2))
    return [
        PixelShape(*ends, color, 0.7 * em / FONT_SIZE, opacity=0.3, solid=False, gives_way=True)
    ]
