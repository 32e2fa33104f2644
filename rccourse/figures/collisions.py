"""Where lines meet labels: finding the crossings, and breaking a line to let a label through."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rccourse.figures.frame import Box
from rccourse.figures.marks import Floats
from rccourse.figures.shapes import PixelShape

Flags = NDArray[np.bool_]
_GAP = np.array([np.nan])


class Segments(NamedTuple):
    """Straight strokes in pixels. Each reaches (`dx`, `dy`) either way from its middle."""

    x: Floats
    y: Floats
    dx: Floats
    dy: Floats

    def meet(self, x: Floats, y: Floats, across: float | Floats, down: float | Floats) -> Flags:
        """A row for each box, centered on (x, y) with these half sizes, and a column per stroke."""
        u, v = self.x - x[:, None], self.y - y[:, None]
        wide, tall = abs(self.dx), abs(self.dy)
        # They are apart only if a level line, an upright one or the stroke's own line parts them.
        near = (abs(u) < across + wide) & (abs(v) < down + tall)
        return near & (abs(u * self.dy - v * self.dx) <= across * tall + down * wide)

    def cross(self, others: "Segments") -> Flags:
        """A row for each of the others, and a column for each of these."""
        x, y, dx, dy = (values[:, None] for values in others)
        u, v, turn = self.x - x, self.y - y, abs(self.dx * dy - self.dy * dx)
        crossed: Flags = (abs(u * dy - v * dx) < turn) & (abs(u * self.dy - v * self.dx) < turn)
        return crossed


def between(x0: Floats, y0: Floats, x1: Floats, y1: Floats) -> Segments:
    return Segments((x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) / 2, (y1 - y0) / 2)


def segments_of(shapes: Iterable[PixelShape]) -> Segments:
    """Every stroke of these shapes. A circle counts as two of its diameters."""
    paths = [_GAP]
    for shape in shapes:
        points = shape.x + 1j * shape.y
        if shape.radius:
            plus = shape.radius * np.array([-1, 1, np.nan, -1j, 1j])
            paths += [np.column_stack([points[:, None] + plus, points * np.nan]).ravel()]
        else:
            paths += [points, points[: 1 if shape.fill else 0], _GAP]
    path = np.concatenate(paths)
    drawn = np.isfinite(path[:-1] + path[1:])
    start, end = path[:-1][drawn], path[1:][drawn]
    return between(start.real, start.imag, end.real, end.imag)


def cleared(shape: PixelShape, boxes: Sequence[Box]) -> PixelShape:
    """The shape with nothing in these boxes. Strokes are broken, and filled pieces left out."""
    if not boxes or shape.x.size < 2:
        return shape
    left, top, right, bottom = np.array(boxes).T[:, :, None]
    strokes = between(shape.x[:-1], shape.y[:-1], shape.x[1:], shape.y[1:])
    middle = (left + right)[:, 0] / 2, (top + bottom)[:, 0] / 2
    struck = strokes.meet(*middle, (right - left) / 2 + 3 * bool(shape.fill), (bottom - top) / 2)
    if not struck.any():
        return shape
    x, y = shape.x, shape.y
    if shape.fill:
        piece = np.cumsum(np.isnan(x))
        x = np.where(np.isin(piece, piece[:-1][struck.any(axis=0)]), np.nan, x)
    else:
        for i in np.flatnonzero(struck.any(axis=1)).tolist():
            x, y = _broken(x, y, boxes[i])
    return shape._replace(x=x, y=y, source=None)


def _broken(x: Floats, y: Floats, box: Box) -> tuple[Floats, Floats]:
    """A polyline that stops where it enters the box, and starts again where it leaves."""
    dx, dy = np.diff(x), np.diff(y)
    with np.errstate(divide="ignore", invalid="ignore"):
        along = (np.array([[box.left], [box.right]]) - x[:-1]) / dx
        down = (np.array([[box.top], [box.bottom]]) - y[:-1]) / dy
    enters = np.maximum(np.maximum(along.min(axis=0), down.min(axis=0)), 0)
    leaves = np.minimum(np.minimum(along.max(axis=0), down.max(axis=0)), 1)
    cut = np.flatnonzero(enters < leaves)
    shares = np.column_stack([enters[cut], np.full(cut.size, np.nan), leaves[cut]]).ravel()
    shares[(shares == 0) | (shares == 1)] = np.nan  # that end is inside the box
    at = np.repeat(cut, 3)
    new_x, new_y = x[at] + shares * dx[at], y[at] + shares * dy[at]
    inside = (box.left < x) & (x < box.right) & (box.top < y) & (y < box.bottom)
    return np.insert(np.where(inside, np.nan, x), at + 1, new_x), np.insert(y, at + 1, new_y)
