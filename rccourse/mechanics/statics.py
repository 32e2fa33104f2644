"""Reactions, shear, moment and deflection of a prismatic beam, by the stiffness method.

Loads and deflections are positive downward, reactions upward, and a positive moment puts the bottom
in tension.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.piecewise import Piecewise, distinct


class Point(NamedTuple):
    P: float
    x: float

    @property
    def positions(self) -> tuple[float, ...]:
        return (self.x,)

    def scaled(self, factor: float) -> "Point":
        return Point(self.P * factor, self.x)


class Uniform(NamedTuple):
    w: float
    start: float
    end: float

    @property
    def positions(self) -> tuple[float, ...]:
        return self.start, self.end

    def at(self, x: float) -> float:
        return self.w

    def scaled(self, factor: float) -> "Uniform":
        return Uniform(self.w * factor, self.start, self.end)

    def part(self, start: float, end: float) -> "Uniform":
        return Uniform(self.w, start, end)


class Linear(NamedTuple):
    """A triangle or trapezoid, from `w` at its start to `w_end` at its end."""

    w: float
    w_end: float
    start: float
    end: float

    @property
    def positions(self) -> tuple[float, ...]:
        return self.start, self.end

    @property
    def slope(self) -> float:
        return (self.w_end - self.w) / (self.end - self.start)

    def at(self, x: float) -> float:
        return self.w + self.slope * (x - self.start)

    def scaled(self, factor: float) -> "Linear":
        return Linear(self.w * factor, self.w_end * factor, self.start, self.end)

    def part(self, start: float, end: float) -> "Linear":
        return Linear(self.at(start), self.at(end), start, end)


Load: TypeAlias = Point | Uniform | Linear

# Gauss points from −1 to 1, and their weights.
_TWO_POINTS = ((-(3**-0.5), 1.0), (3**-0.5, 1.0))
_THREE_POINTS = ((-(0.6**0.5), 5 / 9), (0.0, 8 / 9), (0.6**0.5, 5 / 9))


class Support(NamedTuple):
    x: float
    fixed: bool = False


class Reaction(NamedTuple):
    x: float
    force: float
    moment: float  # the step it makes in the moment diagram, going right


@dataclass(frozen=True)
class Diagrams:
    reactions: tuple[Reaction, ...]
    shear: Piecewise
    moment: Piecewise
    EI_deflection: Piecewise  # divide by EI for the deflection


def solve(length: float, supports: Sequence[Support], loads: Sequence[Load]) -> Diagrams:
    """Supports are in order along the beam. Any length beyond the outer ones overhangs."""
    nodes = distinct([0.0, length, *(support.x for support in supports)])
    stiffness, forces = _stiffness(nodes), _nodal_forces(nodes, loads)
    at = [_nearest(nodes, support.x) for support in supports]
    free = np.ones(len(forces), dtype=bool)
    for node, support in zip(at, supports, strict=True):
        free[2 * node], free[2 * node + 1] = False, not support.fixed
    moves = np.zeros(len(forces))
    moves[free] = np.linalg.solve(stiffness[np.ix_(free, free)], forces[free])
    held = stiffness @ moves - forces
    reactions = tuple(
        Reaction(support.x, -float(held[2 * node]), float(held[2 * node + 1]) * support.fixed)
        for node, support in zip(at, supports, strict=True)
    )
    return _integrate(length, loads, reactions, start=moves[:2])


def _nearest(positions: Floats, x: float) -> int:
    return int(np.abs(positions - x).argmin())


def _stiffness(nodes: Floats) -> Floats:
    """For EI = 1, with a deflection and a slope at each node."""
    matrix = np.zeros((2 * len(nodes), 2 * len(nodes)))
    for i, L in enumerate(np.diff(nodes)):
        element = [
            [12, 6 * L, -12, 6 * L],
            [6 * L, 4 * L**2, -6 * L, 2 * L**2],
            [-12, -6 * L, 12, -6 * L],
            [6 * L, 2 * L**2, -6 * L, 4 * L**2],
        ]
        matrix[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += np.array(element) / L**3
    return matrix


def _nodal_forces(nodes: Floats, loads: Sequence[Load]) -> Floats:
    forces = np.zeros(2 * len(nodes))
    for P, x in (point for load in loads for point in _as_points(load, nodes)):
        i = min(max(int(np.searchsorted(nodes, x)) - 1, 0), len(nodes) - 2)
        L = nodes[i + 1] - nodes[i]
        t = (x - nodes[i]) / L
        shapes = [
            1 - 3 * t**2 + 2 * t**3,
            L * t * (1 - t) ** 2,
            3 * t**2 - 2 * t**3,
            L * t**2 * (t - 1),
        ]
        forces[2 * i : 2 * i + 4] += P * np.array(shapes)
    return forces


def _as_points(load: Load, nodes: Floats) -> list[Point]:
    """Gauss points in each element give a distributed load's fixed-end forces exactly."""
    if isinstance(load, Point):
        return [load]
    cuts = [load.start, *(x for x in nodes.tolist() if load.start < x < load.end), load.end]
    points = []
    for a, b in pairwise(cuts):
        for place, weight in _TWO_POINTS if isinstance(load, Uniform) else _THREE_POINTS:
            x = (a + b + place * (b - a)) / 2
            points.append(Point(load.at(x) * weight * (b - a) / 2, x))
    return points


def intensity(breaks: Floats, loads: Sequence[Load]) -> Piecewise:
    """The distributed loads added up. Each of them must start and end at one of `breaks`."""
    w = np.zeros((len(breaks) - 1, 1 + any(isinstance(load, Linear) for load in loads)))
    for load in loads:
        if not isinstance(load, Point):
            covered = slice(_nearest(breaks, load.start), _nearest(breaks, load.end))
            w[covered, 0] += load.w
            if isinstance(load, Linear):
                w[covered, 0] += load.slope * (breaks[covered] - load.start)
                w[covered, 1] += load.slope
    return Piecewise(breaks, w)


def _integrate(
    length: float, loads: Sequence[Load], reactions: tuple[Reaction, ...], start: Floats
) -> Diagrams:
    """Load to shear to moment to slope to deflection, from the left end."""
    places = [x for load in loads for x in load.positions] + [reaction.x for reaction in reactions]
    breaks = distinct([0.0, length, *places])
    forces, couples, slope, drop = np.zeros((4, len(breaks)))
    for load in loads:
        if isinstance(load, Point):
            forces[_nearest(breaks, load.x)] -= load.P
    for reaction in reactions:
        forces[_nearest(breaks, reaction.x)] += reaction.force
        couples[_nearest(breaks, reaction.x)] += reaction.moment
    drop[0], slope[0] = start
    shear = intensity(breaks, loads).scaled(-1).integral(forces)
    moment = shear.integral(couples)
    return Diagrams(reactions, shear, moment, moment.scaled(-1).integral(slope).integral(drop))
