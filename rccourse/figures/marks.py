"""What a panel holds, as plain data in the panel's own coordinates."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rccourse.figures.style import Role

Floats = NDArray[np.float64]
Point = tuple[float, float]
Side = Literal[
    "above", "below", "left", "right", "centre",
    "above left", "above right", "below left", "below right",
]  # fmt: skip
Glyph = Literal[
    "dot", "ring", "square", "diamond", "triangle", "cross",
    "pin", "roller", "wall left", "wall right",
    "push up", "pull down", "pull left", "pull right",
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class LineMark:
    """A polyline, broken wherever a coordinate is NaN."""

    x: Floats
    y: Floats
    role: Role
    name: str = ""
    weight: float = 1.0


@dataclass(frozen=True, eq=False)
class Area:
    x: Floats
    y: Floats
    role: Role
    name: str = ""
    outline: bool = True


@dataclass(frozen=True, eq=False)
class Circles:
    """Circles of one radius, measured along x."""

    x: Floats
    y: Floats
    radius: float
    role: Role
    name: str = ""


@dataclass(frozen=True, eq=False)
class Markers:
    """Glyphs that keep their size whatever the scale."""

    x: Floats
    y: Floats
    glyph: Glyph
    role: Role
    name: str = ""


@dataclass(frozen=True, eq=False)
class Arrows:
    """Each row of `x` and of `y` holds one arrow's tail and head.

    A `row` has its first and last arrows only. As many as fit are drawn between them.
    """

    x: Floats
    y: Floats
    role: Role
    name: str = ""
    weight: float = 1.0
    row: bool = False


@dataclass(frozen=True, eq=False)
class Band:
    """A rule or a strip right across the panel: `x` or `y` is empty, the other has its ends."""

    x: Floats
    y: Floats
    role: Role
    name: str = ""


@dataclass(frozen=True, eq=False)
class DimensionMark:
    """A dimension line `offset` ems to one side of two points."""

    x: Floats
    y: Floats
    text: str
    side: Side
    offset: float
    role: Role
    optional: bool = False
    extended: bool = True
    name: str = ""


class Label(NamedTuple):
    x: float
    y: float
    text: str
    role: Role
    side: Side
    gap: float = 0.35
    size: float = 1.0
    bold: bool = False
    optional: bool = False
    leader: bool = False


Mark = LineMark | Area | Circles | Markers | Arrows | Band | DimensionMark
