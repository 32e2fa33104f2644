"""The shape of a section's concrete, in mm. x runs from the centerline and depth from the top."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, TypeAlias

Shape: TypeAlias = Literal["rectangle", "tee", "I", "box", "round"]
Band: TypeAlias = tuple[float, float, float]  # width, top, bottom
Point: TypeAlias = tuple[float, float]

_SIDES = 96  # of the polygon that a circle is drawn as


@dataclass(frozen=True)
class Geometry:
    """Bands from the top down. A circle has one, the square around it.

    The middle band of a box is its two webs together, and `void` is the gap between them.
    """

    shape: Shape
    bands: tuple[Band, ...]
    void: float = 0.0

    @property
    def h(self) -> float:
        return self.bands[-1][2]

    @cached_property
    def area(self) -> float:
        if self.shape == "round":
            return math.pi * self.h**2 / 4
        return sum(width * (bottom - top) for width, top, bottom in self.bands)

    @cached_property
    def centroid(self) -> float:
        """Its depth below the top."""
        if len(self.bands) == 1:
            return self.h / 2
        first_moment = sum(width * (bottom**2 - top**2) / 2 for width, top, bottom in self.bands)
        return first_moment / self.area

    def width_at(self, depth: float) -> float:
        """From one outer face to the other."""
        if self.shape == "round":
            return 2 * math.sqrt(max(depth * (self.h - depth), 0.0))
        band = next((band for band in self.bands if depth < band[2]), self.bands[-1])
        return band[0] + self.void * self.is_hollow_at(depth)

    def is_hollow_at(self, depth: float) -> bool:
        return self.shape == "box" and self.bands[1][1] <= depth < self.bands[1][2]

    def holds(self, x: float, depth: float, radius: float) -> bool:
        """Whether a bar there lies within the concrete."""
        radius *= 1 - 1e-9
        if self.shape == "round":
            return math.hypot(x, depth - self.h / 2) + radius <= self.h / 2
        edges = [(x - radius, depth), (x + radius, depth), (x, depth - radius), (x, depth + radius)]
        return all(
            0 <= y <= self.h
            and self.void / 2 * self.is_hollow_at(y) <= abs(across) <= self.width_at(y) / 2
            for across, y in edges
        )

    def distance_to_face(self, x: float, depth: float) -> float:
        """From a point in the concrete to the nearest surface."""
        if self.shape == "round":
            return self.h / 2 - math.hypot(x, depth - self.h / 2)
        edges = (edge for ring in self.outlines() for edge in pairwise([*ring, ring[0]]))
        return min(  # every edge is level or upright
            math.hypot(
                max(min(x1, x2) - x, 0, x - max(x1, x2)),
                max(min(y1, y2) - depth, 0, depth - max(y1, y2)),
            )
            for (x1, y1), (x2, y2) in edges
        )

    def outlines(self) -> list[list[Point]]:
        """The outer polygon, clockwise as drawn, and then any hole, the other way round."""
        if self.shape == "round":
            radius, angles = self.h / 2, (2 * math.pi * i / _SIDES for i in range(_SIDES))
            return [[(radius * math.sin(t), radius * (1 - math.cos(t))) for t in angles]]
        right = [(self.width_at(top) / 2, y) for _, top, end in self.bands for y in (top, end)]
        outlines = [right + [(-x, y) for x, y in reversed(right)]]
        if self.shape == "box":
            x, (_, top, bottom) = self.void / 2, self.bands[1]
            outlines.append([(-x, top), (-x, bottom), (x, bottom), (x, top)])
        return outlines
