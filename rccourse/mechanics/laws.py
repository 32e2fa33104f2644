"""Stress-strain laws. Compression is positive, in strain and in stress."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import Any, Protocol, TypeVar

import numpy as np

from rccourse.mechanics.arrays import Floats, clip
from rccourse.mechanics.roots import Bracket, find_roots

Value = TypeVar("Value")

_MOST_LOST = 0.8  # of its peak stress, however far concrete is crushed


class Law(Protocol):
    """Stress as a function of strain alone: a fiber unloads along the curve it climbed."""

    @property
    def kinks(self) -> tuple[float, ...]:
        """Rising strains at which the formula changes. Concrete has no stress outside them."""

    def stress(self, strain: Floats) -> Floats: ...


@dataclass(frozen=True)
class StressBlock:
    """The rectangular block: with eps_cu at the face, it reaches a depth of beta1 times c."""

    intensity: float
    beta1: float
    eps_cu: float

    @property
    def kinks(self) -> tuple[float, ...]:
        return (self.eps_cu * (1 - self.beta1), inf)

    def stress(self, strain: Floats) -> Floats:
        return np.where(strain > self.kinks[0], self.intensity, 0.0)


@dataclass(frozen=True)
class KentPark:
    """A parabola up to `peak` at eps_0, then a line that sheds Z times the peak per unit strain.

    The line stops at a fifth of the peak. With Z = 0 the top is flat. Cover carries nothing once
    it `spalls`.
    """

    peak: float
    eps_0: float
    Z: float = 0.0
    spalls: float = inf

    @property
    def kinks(self) -> tuple[float, ...]:
        floor = self.eps_0 + _MOST_LOST / self.Z if self.Z else inf
        return (0.0, *(kink for kink in (self.eps_0, floor) if kink < self.spalls), self.spalls)

    def stress(self, strain: Floats) -> Floats:
        x = clip(strain / self.eps_0, 0.0, 1.0)
        share = x * (2 - x)
        if self.Z:
            share = share - clip(self.Z * (strain - self.eps_0), 0.0, _MOST_LOST)
        if self.spalls < inf:
            share = share * (strain <= self.spalls)
        return self.peak * share


@dataclass(frozen=True)
class WithTension:
    """Concrete that is also elastic in tension, until it cracks at a strain of eps_cr."""

    compression: Law
    Ec: float
    eps_cr: float

    @property
    def kinks(self) -> tuple[float, ...]:
        return (-self.eps_cr, *self.compression.kinks)

    def stress(self, strain: Floats) -> Floats:
        tension = self.Ec * np.minimum(strain, 0.0) * (strain >= -self.eps_cr)
        return self.compression.stress(strain) + tension


class Displaced:
    """The concrete a bar takes the place of.

    A bar is not a point, so a crack takes a little strain to pass it. Were the stress to vanish
    at once, some curvatures would have no equilibrium.
    """

    FADE = 1e-4

    def __init__(self, concrete: Law) -> None:
        self.concrete, self.kinks = concrete, concrete.kinks

    def stress(self, strain: Floats) -> Floats:
        intact = clip(strain, self.kinks[0], self.kinks[-1])
        left = np.maximum(1 - np.abs(strain - intact) / self.FADE, 0.0)
        return self.concrete.stress(intact) * left


@dataclass(frozen=True)
class ElasticPlastic:
    """Steel that yields at fy and never hardens."""

    fy: float
    Es: float

    @property
    def kinks(self) -> tuple[float, ...]:
        return (-self.fy / self.Es, self.fy / self.Es)

    def stress(self, strain: Floats) -> Floats:
        return clip(self.Es * strain, -self.fy, self.fy)


@dataclass(frozen=True)
class Hardening:
    """Steel with a yield plateau to eps_sh, then a parabola that levels off at fu and eps_su."""

    fy: float
    Es: float
    fu: float
    eps_sh: float
    eps_su: float

    @property
    def kinks(self) -> tuple[float, ...]:
        corners = (self.fy / self.Es, self.eps_sh, self.eps_su)
        return (*(-corner for corner in reversed(corners)), *corners)

    def stress(self, strain: Floats) -> Floats:
        size = np.abs(strain)
        elastic_plastic = np.minimum(self.Es * size, self.fy)
        unbroken = np.minimum(size, self.eps_su)
        hardened = hardened_stress(unbroken, self.fy, self.fu, self.eps_sh, self.eps_su)
        return np.copysign(np.where(size > self.eps_sh, hardened, elastic_plastic), strain)


def hardened_stress(eps: Value, fy: Any, fu: Any, eps_sh: Any, eps_su: Any) -> Value:
    """The parabola of `Hardening`. It takes a sheet's symbols as well as plain numbers."""
    stress: Value = fu - (fu - fy) * ((eps_su - eps) / (eps_su - eps_sh)) ** 2
    return stress


@dataclass(frozen=True)
class MenegottoPinto:
    """Strand: a slope of Ep that bends, near the stress `knee`, to a slope of Q times Ep.

    The larger N, the sharper the bend. The stress never passes fpu.
    """

    Ep: float
    fpu: float
    knee: float
    Q: float
    N: float
    kinks: tuple[float, ...] = ()

    @classmethod
    def through(cls, Ep: float, fpy: float, fpu: float, eps_pu: float) -> "MenegottoPinto":
        """The curve that passes through the strand's yield point and heads for its fracture."""
        eps_py = strand_yield_strain(Ep, fpy)
        knee = min(1.04 * fpy, (fpy + fpu) / 2)
        Q = (fpu - knee) / (Ep * eps_pu - knee)

        def miss(N: Floats) -> Floats:
            return _rounded(np.array(Ep * eps_py), knee, Q, N) / fpy - 1

        blunt, sharp = np.array([1.0]), np.array([60.0])
        # If even the sharpest bend falls short of fpy, it is taken as it is.
        N = find_roots(miss, Bracket(blunt, sharp, miss(blunt), np.maximum(miss(sharp), 0)), 1e-12)
        return cls(Ep, fpu, knee, Q, float(N[0]))

    def stress(self, strain: Floats) -> Floats:
        elastic = self.Ep * np.minimum(np.abs(strain), 1.0)
        stress = np.minimum(_rounded(elastic, self.knee, self.Q, self.N), self.fpu)
        return np.copysign(stress, strain)


def strand_yield_strain(Ep: float, fpy: float) -> float:
    """Strand yields, by definition, at 1% strain; a weaker bar at an offset of 0.2%."""
    return min(max(0.01, fpy / Ep + 0.0005), fpy / Ep + 0.002)


def _rounded(elastic: Floats, knee: float, Q: float, N: float | Floats) -> Floats:
    return elastic * (Q + (1 - Q) / (1 + (elastic / knee) ** N) ** (1 / N))


class Polyline:
    """Straight lines between points of rising strain, and level beyond the last at each end."""

    def __init__(self, strains: Sequence[float], stresses: Sequence[float]) -> None:
        self._strains, self._stresses = np.array(strains), np.array(stresses)
        self.kinks = (*strains, inf)

    @classmethod
    def mirrored(cls, strains: Sequence[float], stresses: Sequence[float]) -> "Polyline":
        """Steel that is alike in tension and compression, from points that start at (0, 0)."""
        return cls(
            [*(-strain for strain in strains[:0:-1]), *strains],
            [*(-stress for stress in stresses[:0:-1]), *stresses],
        )

    def stress(self, strain: Floats) -> Floats:
        return np.asarray(np.interp(strain, self._strains, self._stresses))


def bilinear_strand(Ep: float, fpy: float, fpu: float, eps_pu: float) -> Polyline:
    """Elastic to fpy, then straight to fpu at eps_pu."""
    return Polyline.mirrored([0.0, fpy / Ep, eps_pu], [0.0, fpy, fpu])


def tabulate(
    function: Callable[[float], float], start: float, end: float
) -> tuple[list[float], list[float]]:
    """Points on any function, closer where it bends, so that lines between them stay on it."""
    points = {float(x): function(float(x)) for x in np.linspace(start, end, 17)}
    allowed = 1e-4 * max(abs(stress) for stress in points.values())
    spans = list(pairwise(points))
    while spans and len(points) < 400:
        left, right = spans.pop(0)
        middle = (left + right) / 2
        stress = function(middle)
        if abs(stress - (points[left] + points[right]) / 2) > allowed and right - left > 1e-7:
            points[middle] = stress
            spans += [(left, middle), (middle, right)]
    strains = sorted(points)
    return strains, [points[strain] for strain in strains]
