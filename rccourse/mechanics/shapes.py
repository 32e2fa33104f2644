"""Areas of concrete, and where to sample them so that stresses integrate without a mesh.

Arrays here end in two axes that belong to the strain profiles being tried, so that one NumPy
operation serves every point of a curve.
"""

from typing import Protocol

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike

from rccourse.mechanics.arrays import Floats, clip, per_part

# Two Gauss points are exact for a parabola of stress times a lever arm.
_GAUSS = (0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)).reshape(2, 1, 1, 1, 1)
# Taken by angle, a circle has no steep edge, and twelve points reach rounding error.
_ARC, _ARC_WEIGHT = (values.reshape(-1, 1, 1, 1, 1) for values in leggauss(12))


class Region(Protocol):
    """Parts that each run from a `top` depth to a `bottom` depth. Holes have negative area."""

    top: Floats
    bottom: Floats

    def sample(self, start: Floats, end: Floats) -> tuple[Floats, Floats]:
        """Depths, and the area each stands for, covering every part from `start` to `end`."""


class Bands:
    """Rectangles centred on the vertical axis, each given as (width, top, bottom)."""

    def __init__(self, bands: ArrayLike) -> None:
        self.width, self.top, self.bottom = np.asarray(bands, dtype=float).T[:, :, None, None]

    def sample(self, start: Floats, end: Floats) -> tuple[Floats, Floats]:
        height = end - start
        return start + height * _GAUSS, np.abs(height) * (self.width / 2)


class Discs:
    """Circles that share a centre at the given depth. A negative radius makes a hole."""

    def __init__(self, radii: ArrayLike, centre: float) -> None:
        signed = per_part(radii)
        self.radius, self.centre = np.abs(signed), centre
        self.top, self.bottom = centre - self.radius, centre + self.radius
        self._scale = signed * self.radius

    def sample(self, start: Floats, end: Floats) -> tuple[Floats, Floats]:
        first, last = (
            np.arcsin(clip((depth - self.centre) / self.radius, -1.0, 1.0))
            for depth in (start, end)
        )
        sine = np.sin((first + last) / 2 + (last - first) / 2 * _ARC)
        area = self._scale * (1 - sine**2) * np.abs(last - first) * _ARC_WEIGHT
        return self.centre + self.radius * sine, area


class Edges:
    """A polygon at any tilt, as the trapezoids between each edge and the line x = 0.

    Each end is (x, depth). Going clockwise, edges that run down add area and those that run up
    take it away.
    """

    def __init__(self, first: tuple[Floats, Floats], second: tuple[Floats, Floats]) -> None:
        self._x, self._depth = per_part(first[0]), per_part(first[1])
        run, drop = per_part(second[0]) - self._x, per_part(second[1]) - self._depth
        self.top = self._depth + np.minimum(drop, 0.0)
        self.bottom = self._depth + np.maximum(drop, 0.0)
        self._slope = np.divide(run, drop, out=np.zeros_like(run), where=drop != 0)
        self._sign = np.sign(drop)

    def x(self, depth: Floats) -> Floats:
        """Where each edge is at a depth."""
        return self._x + self._slope * (depth - self._depth)

    def sample(self, start: Floats, end: Floats) -> tuple[Floats, Floats]:
        depth = start + (end - start) * _GAUSS
        return depth, np.abs(end - start) * (self._sign / 2) * self.x(depth)
