"""Bending about both axes: the section is turned until its neutral axis is level, then solved.

Here x runs to the right and y upward, from the point that moments are taken about. Mx compresses
the top and My the right side. An angle of zero crushes the top, and a right angle the right side.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rccourse.mechanics.arrays import Floats, add_up, per_part
from rccourse.mechanics.laws import Law, StressBlock
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Discs, Edges
from rccourse.mechanics.strength import axial_range, neutral_axes

Point = tuple[float, float]
Phi = Callable[[Floats], Floats] | None  # as a function of eps_t; None asks for nominal strength


@dataclass(frozen=True)
class Column:
    """Clockwise outlines (a hole runs the other way) or a radius; and bars as (area, x, y)."""

    outlines: Sequence[Sequence[Point]]
    radius: float | None
    bars: Floats
    block: StressBlock
    steel: Law
    deduct_displaced: bool = True

    def about_each_axis(self) -> tuple["Tilted", "Tilted"]:
        return Tilted(self, np.zeros(1)), Tilted(self, np.array([np.pi / 2]))

    def axial_range(self) -> tuple[float, float]:
        return axial_range(Tilted(self, np.zeros(1)).section, self.block.eps_cu)


class Tilted:
    """A column seen from each of several angles at once."""

    def __init__(self, column: Column, angles: Floats) -> None:
        self.angles, self.eps_cu = angles, column.block.eps_cu
        self._sin, self._cos = np.sin(angles), np.cos(angles)
        self._edges: Edges | None = None
        shape: Edges | Discs
        if column.radius is None:
            starts = np.concatenate(column.outlines)
            ends = np.concatenate([np.roll(outline, -1, axis=0) for outline in column.outlines])
            (x1, y1), (x2, y2) = self._turned(starts), self._turned(ends)
            self.reach = y1.max(axis=0)
            shape = self._edges = Edges((x1, self.reach - y1), (x2, self.reach - y2))
        else:
            self.reach = np.full(len(angles), column.radius)
            shape = Discs([column.radius], column.radius)
        self._across, up = self._turned(column.bars[:, 1:])
        self.depths = self.reach - up
        displaces = column.block if column.deduct_displaced else None
        bars = Reinforcement(column.bars[:, 0], self.depths, column.steel, displaces)
        self.section = CrossSection([Concrete(shape, column.block)], [bars], self.reach)

    def _turned(self, points: Floats) -> tuple[Floats, Floats]:
        x, y = points[:, :1], points[:, 1:]
        return x * self._cos - y * self._sin, x * self._sin + y * self._cos

    def eps_t(self, c: Floats) -> Floats:
        """The tensile strain in the bar farthest from the crushing corner."""
        strain: Floats = self.eps_cu * (self.depths.max(axis=0) / c - 1)
        return strain

    def neutral_axes(self, P: float | Floats, phi: Phi = None) -> Floats:
        """c at each angle, or from one angle under each of several loads."""
        reduction = None if phi is None else lambda c: phi(self.eps_t(c))
        loads = P + np.zeros_like(self.angles)
        return neutral_axes(self.section, self.eps_cu, loads, reduction)

    def block(self, c: Floats) -> tuple[Floats, Floats, Floats]:
        """The concrete's force, and its moments Mx and My."""
        depth, force = self.section.concrete[0].forces(np.array(self.eps_cu), self.eps_cu / c)
        across = np.zeros(1) if self._edges is None else self._edges.x(depth) / 2
        return self._resultants(force, across, depth)

    def strengths(self, c: Floats, phi: Phi = None) -> tuple[Floats, Floats]:
        """Mx and My of concrete and bars together."""
        depth, force = self.section.steel[0].forces(np.array(self.eps_cu), self.eps_cu / c)
        _, bars_x, bars_y = self._resultants(force, per_part(self._across), depth)
        _, block_x, block_y = self.block(c)
        factor = 1.0 if phi is None else phi(self.eps_t(c))
        return factor * (block_x + bars_x), factor * (block_y + bars_y)

    def capacity(self, P: float, phi: Phi = None) -> float:
        """The size of the moment, for a view from one angle."""
        return float(np.hypot(*self.strengths(self.neutral_axes(P, phi), phi))[0])

    def _resultants(
        self, force: Floats, across: Floats, depth: Floats
    ) -> tuple[Floats, Floats, Floats]:
        main, side = add_up(force * (self.reach - depth))[0], add_up(force * across)[0]
        Mx, My = main * self._cos - side * self._sin, main * self._sin + side * self._cos
        return add_up(force)[0], Mx, My


def angles_toward(column: Column, direction: float, P: float, phi: Phi = None) -> list[float]:
    """The tilts at which the moment points along `direction`, the angle of (Mx, My).

    A column that can carry P with no moment has one. Otherwise there are two or none.
    """

    def crossings(angles: Floats) -> Floats:
        view = Tilted(column, angles)
        Mx, My = view.strengths(view.neutral_axes(P, phi))
        aside = My * np.cos(direction) - Mx * np.sin(direction)
        ahead = Mx * np.cos(direction) + My * np.sin(direction)
        i = np.flatnonzero(((aside[:-1] > 0) != (aside[1:] > 0)) & (ahead[:-1] + ahead[1:] > 0))
        exact = angles[i] + (angles[i + 1] - angles[i]) * aside[i] / (aside[i] - aside[i + 1])
        return np.array([angles[i], angles[i + 1], exact]).T

    found = []
    # Start off the axes, where a symmetric section has its crossings, lest one fall on the seam.
    for crossing in crossings(0.01234 + np.linspace(-np.pi, np.pi, 73)):
        for _ in range(2):
            closer = crossings(np.linspace(crossing[0], crossing[1], 24))
            crossing = closer[0] if len(closer) else crossing
        square = round(crossing[2] / (np.pi / 2)) * np.pi / 2
        found.append(square if abs(crossing[2] - square) < 1e-6 else float(crossing[2]))
    return found


def surrounds_zero(column: Column, P: float, phi: Phi = None) -> bool:
    """Whether the contour at P winds round the origin, so that P can be carried with no moment."""
    view = Tilted(column, np.linspace(0, 2 * np.pi, 73))
    Mx, My = view.strengths(view.neutral_axes(P, phi))
    return bool(abs(np.diff(np.unwrap(np.arctan2(My, Mx))).sum()) > np.pi)


def surface(column: Column, loads: int, angles: int) -> tuple[Floats, Floats, Floats]:
    """P, Mx and My: a row for each load, from pure tension to pure compression."""
    least, most = column.axial_range()
    P = (least + (most - least) * np.linspace(1e-9, 1 - 1e-9, loads)).repeat(angles)
    view = Tilted(column, np.linspace(0, 2 * np.pi, angles))
    rows = [view.strengths(view.neutral_axes(load)) for load in P[::angles]]
    Mx, My = np.swapaxes(rows, 0, 1)
    return P.reshape(loads, angles), Mx, My


def reciprocal_contour(column: Column, P: float, phi: Phi = None) -> tuple[Floats, Floats]:
    """A quarter of the contour on which Bresler's 1/P = 1/Px + 1/Py - 1/P0 holds."""
    P0 = column.axial_range()[1] * (1 - 1e-9) * (1 if phi is None else phi(np.zeros(1))[0])
    Px = 1 / np.linspace(1 / P, 1 / P0, 33)
    about_x, about_y = column.about_each_axis()
    Mx = about_x.strengths(about_x.neutral_axes(Px, phi), phi)[0]
    My = about_y.strengths(about_y.neutral_axes(Px, phi), phi)[1]
    return P * Mx / Px, (P * My / Px)[::-1]
