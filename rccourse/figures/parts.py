"""Small pieces that several drawings share."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rccourse.figures.marks import Floats, Point
from rccourse.figures.scene import Panel
from rccourse.figures.style import Role


def add_crack(panel: Panel, start: Point, end: Point, weight: float = 0.75) -> None:
    panel.line(*jagged(start, end), "demand", name="crack", weight=weight)


def jagged(start: Point, end: Point, kinks: int = 9) -> tuple[Floats, Floats]:
    first, last = complex(*start), complex(*end)
    sway = 0.25 / kinks * np.sin(2.4 * np.arange(kinks + 1) + 3 * first.real)
    sway[[0, -1]] = 0
    points = first + (last - first) * (np.linspace(0, 1, kinks + 1) + 1j * sway)
    return points.real, points.imag


def add_break(panel: Panel, start: Point, end: Point) -> None:
    """The zigzag across a member that says it goes on."""
    first, last = complex(*start), complex(*end)
    shape = np.array([-0.05, 0.46, 0.48 + 0.04j, 0.52 - 0.04j, 0.54, 1.05])
    points = first + (last - first) * shape
    panel.line(points.real, points.imag, "ink")


def only_where(wanted: NDArray[np.bool_], values: Floats) -> Floats:
    """Blanks a line's points, but for those wanted and their neighbors."""
    return np.where(np.convolve(wanted, [1, 1, 1], "same"), values, np.nan)


def sense(value: float) -> Role:
    """The look of a strain, stress or force. Compression is positive."""
    return "compression" if value >= 0 else "tension"


def add_signed(panel: Panel, values: ArrayLike, depths: ArrayLike, name: str = "") -> None:
    """A diagram down the depth, with compression to the right and tension hatched."""
    x, y = np.asarray(values, dtype=float), np.asarray(depths, dtype=float)
    i = np.flatnonzero(x[:-1] * x[1:] < 0)
    zeros = y[i] + (y[i + 1] - y[i]) * x[i] / (x[i] - x[i + 1])
    xs, ys = np.insert(x, i + 1, 0.0), np.insert(y, i + 1, zeros)
    for sign in (1, -1):
        if (sign * x > 0).any():
            panel.area([0, *np.where(sign * xs > 0, xs, 0), 0], [y[0], *ys, y[-1]], sense(sign))
    panel.line(x, y, "ink", name=name, weight=1.3)
    panel.line(0, y[[0, -1]], "ink", weight=1.3)
