"""Reactions, shear, moment and deflection of a prismatic beam, by the stiffness method.

Loads and deflections are positive downward, reactions upward, and a sagging moment is positive.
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

    def scaled(self, factor: float) -> "Point":
        return Point(self.P * factor, self.x)


class Uniform(NamedTuple):
    w: float
    start: float
    end: float

    def scaled(self, factor: float) -> "Uniform":
        return Uniform(self.w * factor, self.start, self.end)


Load: TypeAlias = Point | Uniform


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
    """Two Gauss points in each element give a uniform load's fixed-end forces exactly."""
    if isinstance(load, Point):
        return [load]
    cuts = [load.start, *(x for x in nodes.tolist() if load.start < x < load.end), load.end]
    return [
        Point(load.w * (b - a) / 2, (a + b) / 2 + side * (b - a) / (2 * 3**0.5))
        for a, b in pairwise(cuts)
        for side in (-1, 1)
    ]


def _integrate(
    length: float, loads: Sequence[Load], reactions: tuple[Reaction, ...], start: Floats
) -> Diagrams:
    """Load to shear to moment to slope to deflection, from the left end."""
    places = [x for load in loads for x in load[1:]] + [reaction.x for reaction in reactions]
    breaks = distinct([0.0, length, *places])
    w = np.zeros(len(breaks) - 1)
    forces, couples, slope, drop = np.zeros((4, len(breaks)))
    for load in loads:
        if isinstance(load, Point):
            forces[_nearest(breaks, load.x)] -= load.P
        else:
            w[_nearest(breaks, load.start) : _nearest(breaks, load.end)] += load.w
    for reaction in reactions:
        forces[_nearest(breaks, reaction.x)] += reaction.force
        couples[_nearest(breaks, reaction.x)] += reaction.moment
    drop[0], slope[0] = start
    shear = Piecewise(breaks, -w[:, None]).integral(forces)
    moment = shear.integral(couples)
    return Diagrams(reactions, shear, moment, moment.scaled(-1).integral(slope).integral(drop))
