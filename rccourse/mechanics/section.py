"""The one model of a cross-section: plane sections stay plane, and each material has a law.

A strain profile is the strain at the top face and a curvature: strain = top - curvature * depth.
Compression is positive, and so is a moment that compresses the top. Any consistent units will do.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rccourse.mechanics.arrays import Floats, add_up, clip, per_part, per_piece
from rccourse.mechanics.laws import Law
from rccourse.mechanics.shapes import Region

_FLAT = 1e-30  # stands in for a curvature of zero, which cannot be divided by


class Concrete:
    """An area of concrete that follows one law."""

    def __init__(self, shape: Region, law: Law) -> None:
        self.shape, self.law = shape, law
        self._kinks = per_piece(law.kinks)

    def forces(
        self, top: Floats, curvature: Floats, between: tuple[Floats, Floats] | None = None
    ) -> tuple[Floats, Floats]:
        """The depth and force of each strip: of all the concrete, or `between` two depths.

        The shape is cut where the strain is at a kink of the law, so that each piece is smooth.
        """
        cuts = (top - self._kinks) / (curvature + _FLAT)
        if between is not None:
            cuts = clip(cuts, *between)
        cuts = clip(cuts, self.shape.top, self.shape.bottom)
        upper, lower = np.minimum(cuts[:-1], cuts[1:]), np.maximum(cuts[:-1], cuts[1:])
        depth, area = self.shape.sample(upper, lower)
        return depth, self.law.stress(top - curvature * depth) * area


class Reinforcement:
    """Bars or tendons that follow one law.

    `displaces` is the law of the concrete whose place they take, if that is to be deducted.
    `prestrain` is a tendon's tensile strain when the concrete beside it has no strain.
    """

    def __init__(
        self,
        areas: ArrayLike,
        depths: ArrayLike,
        law: Law,
        displaces: Law | None = None,
        prestrain: float = 0.0,
    ) -> None:
        self.area, self.depth = per_part(areas), per_part(depths)
        self.law, self.displaces, self.prestrain = law, displaces, prestrain

    def forces(self, top: Floats, curvature: Floats) -> tuple[Floats, Floats]:
        """Depths and forces, net of the concrete displaced."""
        strain = top - curvature * self.depth
        stress = self.law.stress(strain - self.prestrain if self.prestrain else strain)
        if self.displaces is not None:
            stress = stress - self.displaces.stress(strain)
        return self.depth, stress * self.area


@dataclass(frozen=True)
class CrossSection:
    """Concrete and steel that strain together. Moments are taken about the depth `axis`."""

    concrete: Sequence[Concrete]
    steel: Sequence[Reinforcement]
    axis: float | Floats = 0.0

    @cached_property
    def height(self) -> float:
        return max(float(part.shape.bottom.max()) for part in self.concrete)

    def axial(self, top: ArrayLike, curvature: ArrayLike) -> Floats:
        """The net force under each strain profile. Profiles may have up to two axes."""
        total = sum(add_up(force) for _, force in self._forces(top, curvature))
        return np.reshape(total, np.broadcast(top, curvature).shape)

    def moment(self, top: ArrayLike, curvature: ArrayLike) -> Floats:
        """The moment about the axis under each strain profile."""
        forces = self._forces(top, curvature)
        total = sum(add_up(force * (self.axis - depth)) for depth, force in forces)
        return np.reshape(total, np.broadcast(top, curvature).shape)

    def _forces(self, top: ArrayLike, curvature: ArrayLike) -> Iterator[tuple[Floats, Floats]]:
        profile = np.asarray(top), np.asarray(curvature)
        for concrete in self.concrete:
            yield concrete.forces(*profile)
        for steel in self.steel:
            yield steel.forces(*profile)
