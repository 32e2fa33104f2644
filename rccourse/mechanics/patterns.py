"""The worst of every live-load pattern, without trying them all.

A beam is linear, so each span's live load adds its own curve to the dead load's. At any x the
highest sum takes exactly those curves that are positive there. That needs one solution for each
span, where trying every pattern would need 2ⁿ.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import polynomial

from rccourse.mechanics import statics
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.piecewise import SNAP, Piecewise, Side, aligned, distinct, summed
from rccourse.mechanics.statics import Diagrams, Load, Point, Reaction, Support

Pattern: TypeAlias = tuple[bool, ...]  # for each span, whether its live load is on

_NOISE = 1e-11  # of the largest effect: a span that adds less than this adds nothing


class Factors(NamedTuple):
    dead: float
    live: float


@dataclass(frozen=True, eq=False)
class Effect:
    """Shear, moment or deflection under the dead load, and under each span's live load alone."""

    dead: Piecewise
    live: tuple[Piecewise, ...]

    @classmethod
    def of(cls, curves: Sequence[Piecewise]) -> "Effect":
        dead, *live = aligned(curves)
        return cls(dead, tuple(live))

    def under(self, by: Factors, pattern: Pattern) -> Piecewise:
        acting = (curve.terms for curve, on in zip(self.live, pattern, strict=True) if on)
        return Piecewise(self.dead.breaks, by.dead * self.dead.terms + by.live * sum(acting))

    def bound(self, by: Factors, sign: int) -> Piecewise:
        """The upper envelope for a sign of 1, and the lower for −1."""
        dead = self.dead.scaled(by.dead)
        return dead + self._live_bounds[sign].scaled(by.live) if by.live else dead

    @cached_property
    def _live_bounds(self) -> dict[int, Piecewise]:
        gain = summed([curve.positive_part() for curve in self.live])
        return {1: gain, -1: summed([*self.live, gain.scaled(-1)])}

    def worst_pattern(self, x: float, side: Side, sign: int) -> Pattern:
        """The pattern that reaches `bound` at x."""
        return _helping(sign * np.array([float(curve(x, side)) for curve in self.live]))


@dataclass(frozen=True, eq=False)
class Patterns:
    """A beam solved for its dead load, and for each span's live load. EI is 1."""

    supports: tuple[Support, ...]
    shear: Effect
    moment: Effect
    deflection: Effect
    forces: Floats  # reactions: a row for the dead load and one for each span, a column a support

    def reactions(self, by: Factors, pattern: Pattern) -> Floats:
        total: Floats = by.dead * self.forces[0] + by.live * np.array(pattern) @ self.forces[1:]
        return total

    def diagrams(self, by: Factors, pattern: Pattern) -> Diagrams:
        effects = (self.shear, self.moment, self.deflection)
        shear, moment, deflection = (effect.under(by, pattern) for effect in effects)
        reactions = (
            Reaction(x, force, float(moment(x)) * fixed * (-1 if x else 1))
            for (x, fixed), force in zip(self.supports, self.reactions(by, pattern), strict=True)
        )
        return Diagrams(tuple(reactions), shear, moment, deflection)

    def reaction_pattern(self, support: int, sign: int) -> Pattern:
        return _helping(sign * self.forces[1:, support])


def _helping(gains: Floats) -> Pattern:
    return tuple((gains > _NOISE * np.abs(gains).max()).tolist())


@lru_cache(maxsize=4)  # a design asks again for each span's stirrups and deflection
def solve(
    edges: tuple[float, ...],
    supports: tuple[Support, ...],
    dead: tuple[Load, ...],
    live: tuple[Load, ...],
) -> Patterns:
    """`edges` are the ends of the spans, from 0 to the beam's length."""
    solved = [statics.solve(edges[-1], supports, each) for each in (dead, *by_span(live, edges))]
    return Patterns(
        supports,
        Effect.of([each.shear for each in solved]),
        Effect.of([each.moment for each in solved]),
        Effect.of([each.EI_deflection for each in solved]),
        np.array([[reaction.force for reaction in each.reactions] for each in solved]),
    )


def by_span(loads: Sequence[Load], edges: Sequence[float]) -> list[list[Load]]:
    """Each span's share. A point load over a support counts with the span to its left."""
    snap = SNAP * edges[-1]
    shares: list[list[Load]] = [[] for _ in edges[1:]]
    for load in loads:
        if isinstance(load, Point):
            shares[int(np.searchsorted(edges[1:-1], load.x - snap))].append(load)
            continue
        for share, (a, b) in zip(shares, pairwise(edges), strict=True):
            start, end = max(load.start, a), min(load.end, b)
            if end - start > snap:
                share.append(load.part(start, end))
    return shares


def live_shear_bounds(
    solved: Patterns, edges: Sequence[float], live: Sequence[Load], i: int
) -> tuple[Piecewise, Piecewise]:
    """The highest and lowest shear that live load causes in span i, from that span's left end.

    A load to the right of a section raises its shear and one to the left lowers it. So the span's
    distributed load covers first all that is to the right, and then all that is to the left. Its
    point loads act together or not at all, and so do the loads of each other span.
    """
    start, end = edges[i], edges[i + 1]
    own = by_span(live, edges)[i]
    breaks = distinct([start, end, *(min(x, end) for load in own for x in load.positions)])
    middles, no_jumps = (breaks[:-1] + breaks[1:]) / 2, np.zeros(len(breaks))
    influence = _left_end_shear(solved.supports, edges, i)
    w = statics.intensity(breaks, own)
    passed = (w * influence).integral(no_jumps)  # what the load left of x adds to the end's shear
    points = np.zeros(len(middles))
    for load in own:
        if isinstance(load, Point):
            points += load.P * (influence(load.x) - (middles > load.x))
    others = np.array([V(middles[0]) for k, V in enumerate(solved.shear.live) if k != i])
    high = passed(end) + points.clip(min=0) + others.clip(min=0).sum()
    low = points.clip(max=0) + others.clip(max=0).sum()
    upper = summed([Piecewise(breaks, high[:, None]), passed.scaled(-1)])
    lower = summed([Piecewise(breaks, low[:, None]), passed, w.integral(no_jumps).scaled(-1)])
    return upper.between(start, end), lower.between(start, end)


def _left_end_shear(supports: Sequence[Support], edges: Sequence[float], i: int) -> Piecewise:
    """The influence line, within span i, of the shear at its left end."""
    start, end = ends = np.array(edges[i : i + 2])
    left, right = (any(support.x == x for support in supports) for x in ends)
    if not (left and right):
        terms = np.array([float(left)])
    elif len(supports) == 2 and not any(support.fixed for support in supports):
        terms = np.array([1.0, -1.0])
    else:  # it is a cubic from 1 to 0, so two unit loads fix it
        shares = np.linspace(0, 1, 4)
        inner = (Point(1.0, start + share * (end - start)) for share in shares[1:3])
        shears = (float(statics.solve(edges[-1], supports, [P]).shear(start)) for P in inner)
        terms = np.linalg.solve(polynomial.polyvander(shares, 3), [1.0, *shears, 0.0])
    return Piecewise(ends, terms[None] / (end - start) ** np.arange(len(terms)))
