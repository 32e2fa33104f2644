"""Bending about both axes: the section is turned until its neutral axis is level, then solved.

Here x runs to the right and y upward, from the point that moments are taken about. Mx compresses
the top and My the right side. An angle of zero crushes the top, and a right angle the right side.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from rccourse.mechanics import strength
from rccourse.mechanics.arrays import Floats, add_up, per_part
from rccourse.mechanics.laws import Law, StressBlock
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Disc, Polygon
from rccourse.mechanics.strength import Phi

Corner: TypeAlias = tuple[float, float]

# Once round in steps of 5°. It starts off the axes, where a symmetric section has its answers.
_ALL_ROUND = 0.01234 + np.linspace(-np.pi, np.pi, 73)
_INSIDE = 1e-9  # of the range of axial load, at whose very ends there is no neutral axis


@dataclass(frozen=True)
class Column:
    """Clockwise outlines (a hole runs the other way) or a radius; and bars as (area, x, y)."""

    outlines: Sequence[Sequence[Corner]]
    radius: float | None
    bars: Floats
    block: StressBlock
    steel: Law
    deduct_displaced: bool = True

    def about_each_axis(self) -> tuple["Tilted", "Tilted"]:
        return Tilted(self, np.zeros(1)), Tilted(self, np.array([np.pi / 2]))

    def axial_range(self) -> tuple[float, float]:
        """The least and the most load under which it can also be bent."""
        least, most = strength.axial_range(Tilted(self, np.zeros(1)).section, self.block.eps_cu)
        margin = _INSIDE * (most - least)
        return least + margin, most - margin


class Tilted:
    """A column seen from each of several angles at once.

    `reach` is how far the crushing corner stands above the origin, and `depths` how far each bar
    lies below that corner.
    """

    def __init__(self, column: Column, angles: Floats) -> None:
        self.angles, self.eps_cu = angles, column.block.eps_cu
        self._sin, self._cos = np.sin(angles), np.cos(angles)
        self._shape: Polygon | Disc
        if column.radius is None:
            starts = np.concatenate(column.outlines)
            ends = np.concatenate([np.roll(outline, -1, axis=0) for outline in column.outlines])
            (x1, y1), (x2, y2) = self._turned(starts), self._turned(ends)
            self.reach = y1.max(axis=0)
            self._shape = Polygon((x1, self.reach - y1), (x2, self.reach - y2))
        else:
            self.reach = np.full(len(angles), column.radius)
            self._shape = Disc(column.radius, column.radius)
        self._across, up = self._turned(column.bars[:, 1:])
        self.depths = self.reach - up
        displaces = column.block if column.deduct_displaced else None
        self._concrete = Concrete(self._shape, column.block)
        self._bars = Reinforcement(column.bars[:, 0], self.depths, column.steel, displaces)
        self.section = CrossSection([self._concrete], [self._bars], self.reach)

    def _turned(self, points: Floats) -> tuple[Floats, Floats]:
        x, y = points[:, :1], points[:, 1:]
        return x * self._cos - y * self._sin, x * self._sin + y * self._cos

    def neutral_axes(self, P: float | Floats, phi: Phi = None) -> Floats:
        """c at each angle, or from one angle under each of several loads."""
        return strength.neutral_axes(self.section, self.eps_cu, P + np.zeros_like(self.angles), phi)

    def block(self, c: Floats) -> tuple[Floats, Floats, Floats]:
        """The concrete's force, and its moments Mx and My."""
        depth, force = self._concrete.forces(np.array(self.eps_cu), self.eps_cu / c)
        # Each strip of a polygon runs from x = 0 to its edge, so its force acts halfway there.
        across = self._shape.x(depth) / 2 if isinstance(self._shape, Polygon) else np.zeros(1)
        return self._resultants(force, across, depth)

    def moments(self, c: Floats, phi: Phi = None) -> tuple[Floats, Floats]:
        """Mx and My of concrete and bars together."""
        depth, force = self._bars.forces(np.array(self.eps_cu), self.eps_cu / c)
        _, bars_x, bars_y = self._resultants(force, per_part(self._across), depth)
        _, block_x, block_y = self.block(c)
        factor = strength.reduction(self.section, self.eps_cu, c, phi)
        return factor * (block_x + bars_x), factor * (block_y + bars_y)

    def contour(self, P: float | Floats, phi: Phi = None) -> tuple[Floats, Floats]:
        """The Mx and My that crush it under P."""
        return self.moments(self.neutral_axes(P, phi), phi)

    def capacity(self, P: float, phi: Phi = None) -> float:
        """The size of the moment, for a view from one angle."""
        return float(np.hypot(*self.contour(P, phi))[0])

    def _resultants(
        self, force: Floats, across: Floats, depth: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The sum of the forces, and their moments turned back to the column's own axes."""
        main, side = add_up(force * (self.reach - depth))[0], add_up(force * across)[0]
        Mx, My = main * self._cos - side * self._sin, main * self._sin + side * self._cos
        return add_up(force)[0], Mx, My


class _Crossing(NamedTuple):
    """Two tilts whose moments point to either side of a direction, and the tilt between them."""

    before: float
    after: float
    angle: float


def angles_toward(column: Column, direction: float, P: float, phi: Phi = None) -> list[float]:
    """The tilts at which the moment points along `direction`, the angle of (Mx, My).

    They are where a ray from the origin crosses the contour. So their number is odd if the contour
    surrounds the origin, which is to say if the column can carry P with no moment.
    """

    def crossings(angles: Floats) -> list[_Crossing]:
        Mx, My = Tilted(column, angles).contour(P, phi)
        along = Mx * np.cos(direction) + My * np.sin(direction)
        aside = My * np.cos(direction) - Mx * np.sin(direction)
        found = []
        for i in np.flatnonzero((aside[:-1] > 0) != (aside[1:] > 0)).tolist():
            share = aside[i] / (aside[i] - aside[i + 1])
            if along[i] + share * (along[i + 1] - along[i]) > 0:
                before, after = angles[i : i + 2].tolist()
                found.append(_Crossing(before, after, before + share * (after - before)))
        return found

    def refined(crossing: _Crossing) -> float:
        for _ in range(2):
            closer = crossings(np.linspace(crossing.before, crossing.after, 24))
            crossing = closer[0] if closer else crossing
        return float(crossing.angle)

    return [_squared_up(refined(crossing)) for crossing in crossings(_ALL_ROUND)]


def _squared_up(angle: float) -> float:
    """An angle that is all but a whole number of right angles is made exactly that."""
    square = round(angle / (np.pi / 2)) * np.pi / 2
    return square if abs(angle - square) < 1e-6 else angle


def surface(column: Column, loads: int, angles: int) -> tuple[Floats, Floats, Floats]:
    """P, Mx and My: a row for each load, from pure tension to pure compression."""
    P = np.linspace(*column.axial_range(), loads)
    view = Tilted(column, np.linspace(0, 2 * np.pi, angles))
    Mx, My = np.swapaxes([view.contour(load) for load in P], 0, 1)
    return np.outer(P, np.ones(angles)), Mx, My


def reciprocal_contour(column: Column, P: float, phi: Phi = None) -> tuple[Floats, Floats]:
    """A quarter of the contour on which Bresler's 1/P = 1/Px + 1/Py - 1/P0 holds.

    As 1/Px goes from 1/P to 1/P0, 1/Py comes back the same way. Each gives an eccentricity, and P
    times that is the moment.
    """
    P0 = column.axial_range()[1] * (1 if phi is None else phi(np.zeros(1))[0])
    Px = 1 / np.linspace(1 / P, 1 / P0, 33)
    Py = Px[::-1]
    about_x, about_y = column.about_each_axis()
    ey, ex = about_x.contour(Px, phi)[0] / Px, about_y.contour(Py, phi)[1] / Py
    return P * ey, P * ex
