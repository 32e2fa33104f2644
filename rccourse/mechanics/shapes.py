"""Areas of concrete, and where to sample their stress.

By hand, you would cut the concrete into many thin strips and add up stress times area. Gauss showed
that a few well-placed strips do as well: two give the exact sum of any cubic, and a parabola of
stress times its lever arm is a cubic. So each shape has one job. Given two depths, it says where
its strips lie between them and what area each stands for.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike

from rccourse.mechanics.arrays import Floats, clip, per_part, per_sample


class GaussRule(NamedTuple):
    """Where each strip lies in a range from 0 to 1, and its share of that range."""

    places: Floats
    shares: Floats

    @classmethod
    def of(cls, count: int) -> "GaussRule":
        places, weights = leggauss(count)  # for the range from −1 to 1
        return cls(per_sample((places + 1) / 2), per_sample(weights / 2))

    def strips(self, start: Floats, end: Floats) -> tuple[Floats, Floats]:
        """The place and the thickness of each strip from `start` to `end`."""
        length = end - start
        return start + length * self.places, length * self.shares


_STRAIGHT = GaussRule.of(2)
_ROUND = GaussRule.of(12)  # no rule is exact for a circle, but this one reaches rounding error


class Region(Protocol):
    """Parts that each run from a `top` depth to a `bottom` depth. A hole has negative area."""

    top: Floats
    bottom: Floats

    def sample(self, upper: Floats, lower: Floats) -> tuple[Floats, Floats]:
        """The depth and the area of each strip between two depths."""


class Bands:
    """Rectangles centered on the vertical axis, each given as (width, top, bottom)."""

    def __init__(self, bands: ArrayLike) -> None:
        self.width, self.top, self.bottom = map(per_part, np.transpose(bands))

    def sample(self, upper: Floats, lower: Floats) -> tuple[Floats, Floats]:
        depth, thickness = _STRAIGHT.strips(upper, lower)
        return depth, self.width * thickness


class Disc:
    """A circle whose center is at the given depth."""

    def __init__(self, radius: float, center: float, hole: bool = False) -> None:
        self.radius, self.center, self.sign = radius, center, -1 if hole else 1
        self.top, self.bottom = per_part([center - radius]), per_part([center + radius])

    def sample(self, upper: Floats, lower: Floats) -> tuple[Floats, Floats]:
        """The strips are placed by angle, since by depth the width changes too fast at the ends.

        The strip at θ lies r sin θ below the center. It is 2r cos θ wide and r cos θ dθ thick.
        """
        theta, dtheta = _ROUND.strips(self._angle_at(upper), self._angle_at(lower))
        r, sine = self.radius, np.sin(theta)
        return self.center + r * sine, self.sign * 2 * r**2 * (1 - sine**2) * dtheta

    def _angle_at(self, depth: Floats) -> Floats:
        return np.arcsin(clip((depth - self.center) / self.radius, -1.0, 1.0))


class Polygon:
    """Any outline with straight edges, at any tilt. Each edge is given by its ends, as (x, depth).

    A strip's width is the x of its right end less the x of its left end. So each edge can be a part
    by itself, with a width of x. Going clockwise, the edges on the right run down, and add their
    area. Those on the left run up, and take theirs away.
    """

    def __init__(self, starts: tuple[Floats, Floats], ends: tuple[Floats, Floats]) -> None:
        x1, depth1, x2, depth2 = map(per_part, (*starts, *ends))
        self.top, self.bottom = np.minimum(depth1, depth2), np.maximum(depth1, depth2)
        drop = depth2 - depth1
        self._x1, self._depth1, self._sign = x1, depth1, np.sign(drop)
        self._slope = np.divide(x2 - x1, drop, out=np.zeros_like(drop), where=drop != 0)

    def x(self, depth: Floats) -> Floats:
        """Where each edge is at a depth."""
        return self._x1 + self._slope * (depth - self._depth1)

    def sample(self, upper: Floats, lower: Floats) -> tuple[Floats, Floats]:
        depth, thickness = _STRAIGHT.strips(upper, lower)
        return depth, self._sign * self.x(depth) * thickness
