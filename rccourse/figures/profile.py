"""A section's geometry in the units of a drawing: its outline, and where each bar sits.

x runs from the center line, and y is the depth below the top face.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccourse.figures.marks import Floats
from rccourse.model.bars import MOST_BARS
from rccourse.model.section import Section
from rccourse.units.kinds import LENGTH, System, typed
from rccourse.units.registry import plain

_THINNEST = 0.009  # of the height


class DrawnLayer(NamedTuple):
    """A layer of steel. One given by its area alone has no bars or diameter."""

    depth: float
    area: float
    x: tuple[float, ...] = ()
    diameter: float = 0.0
    text: str = ""
    strands: int = 0


class Hoop(NamedTuple):
    """The line through the middle of a tie or spiral."""

    width: float
    height: float
    bend: float
    is_round: bool
    legs: int
    text: str


@dataclass(frozen=True)
class Profile:
    """A rectangle has `bf` equal to `b`, and no `hf`. `unit` is one drawing unit in mm."""

    b: float
    h: float
    bf: float
    hf: float
    rows: tuple[DrawnLayer, ...]
    unit: float
    bf_bottom: float = 0.0
    hf_bottom: float = 0.0
    void: float = 0.0  # the width of a box's hollow
    is_round: bool = False
    tendons: tuple[DrawnLayer, ...] = ()
    hoops: Hoop | None = None

    @property
    def widest(self) -> float:
        return max(self.bf, self.bf_bottom)

    def width_at(self, depth: float) -> float:
        """From one outer face to the other."""
        if self.is_round:
            return float(2 * np.sqrt(max(depth * (self.h - depth), 0.0)))
        if self.hf_bottom and depth >= self.h - self.hf_bottom:
            return self.bf_bottom
        return self.bf if depth < self.hf else self.b + self.void

    def outline(self, top: float = 0.0, bottom: float = np.inf) -> tuple[Floats, Floats]:
        """The outer polygon of the concrete between two depths."""
        top, bottom = max(top, 0.0), min(bottom, self.h)
        if self.is_round:
            first, last = np.arccos(np.clip(1 - 2 * np.array([top, bottom]) / self.h, -1, 1))
            angles = np.linspace(first, last, 49)
            half, y = self.h / 2 * np.sin(angles), self.h / 2 * (1 - np.cos(angles))
        else:
            steps = [step for step in (self.hf, self.h - self.hf_bottom) if top < step < bottom]
            half = np.repeat([self.width_at(start) / 2 for start in (top, *steps)], 2)
            y = np.repeat([top, *steps, bottom], 2)[1:-1]
        return np.concatenate([half, -half[::-1]]), np.concatenate([y, y[::-1]])

    def centroid(self, top: float = 0.0, bottom: float = np.inf) -> float:
        """The depth of the centroid of the concrete between two depths."""
        if self.is_round:
            edges = np.linspace(max(top, 0.0), min(bottom, self.h), 201)
            widths = [self.width_at(depth) for depth in (edges[:-1] + edges[1:]) / 2]
        else:
            edges = np.clip([0, self.hf, self.h - self.hf_bottom, self.h], top, bottom)
            widths = [self.bf, self.b, self.bf_bottom]
        areas = np.diff(edges) * widths
        return float(areas @ (edges[:-1] + edges[1:]) / 2 / areas.sum()) if areas.any() else top

    def spread(self, row: DrawnLayer) -> float:
        """Half the length of the strip for steel given by its area."""
        if not (self.is_round or self.void or self.hf_bottom):
            return self.corner
        width = self.width_at(row.depth)
        return width / 2 - min(row.depth, self.h - row.depth, self.b / 4, width / 5)

    @property
    def corner(self) -> float:
        """How far the corner bars of the web stand from the center line."""
        spread = [row.x[-1] for row in self.rows if row.x and 0 < row.x[-1] < self.b / 2]
        cover = min((min(row.depth, self.h - row.depth) for row in self.rows), default=self.h)
        return max(spread, default=self.b / 2 - min(cover, self.b / 5))

    def reach(self, row: DrawnLayer) -> float:
        """Where a layer ends on the right."""
        return row.x[-1] + row.diameter / 2 if row.x else self.spread(row)

    def thickness(self, row: DrawnLayer) -> float:
        """Of the strip for a layer given by area: true to that area, unless too thin to see."""
        least = _THINNEST * self.h / max(1, len(self.rows) / 20)
        return min(
            max(row.area / (2 * self.spread(row)), least), 2 * row.depth, 2 * (self.h - row.depth)
        )


def profile_of(section: Section, system: System) -> Profile:
    unit = LENGTH.unit(system).factor
    placed = {id(layer): row for row in section.bar_rows for layer in row.layers}
    rows = []
    for layer in section.all_layers:
        row = DrawnLayer(plain(layer.depth) / unit, plain(layer.area) / unit**2)
        if layer.bars:
            size, beside = plain(layer.bars.bar.diameter), placed[id(layer)]
            x = [x / unit for x, own in zip(beside.x, beside.diameters, strict=True) if own == size]
            row = row._replace(x=tuple(x), diameter=size / unit, text=str(layer.bars))
        elif layer.spaced:
            count, s = (
                min(max(round(layer.count + 1e-6), 1), MOST_BARS),
                plain(layer.spaced.spacing) / unit,
            )
            x = [s * (i - (count - 1) / 2) for i in range(count)]
            size = plain(layer.spaced.bar.diameter)
            row = row._replace(x=tuple(x), diameter=size / unit, text=str(layer.spaced))
        rows.append(row)
    tendons = tuple(
        DrawnLayer(
            plain(each.depth) / unit,
            plain(each.area) / unit**2,
            text=each.steel,
            strands=each.count,
        )
        for each in section.tendons
    )
    b, h = plain(section.b) / unit, plain(section.h) / unit
    bf, hf = (
        (plain(section.bf) / unit, plain(section.hf) / unit)
        if section.bf and section.hf
        else (b, 0.0)
    )
    below = [plain(size) / unit for size in section.bottom_flange or ()] or [0.0, 0.0]
    void, is_round = section.geometry.void / unit, section.shape == "round"
    return Profile(
        b,
        h,
        bf,
        hf,
        tuple(rows),
        unit,
        below[0],
        below[1],
        void,
        is_round,
        tendons,
        _hoop(section, unit),
    )


def _hoop(section: Section, unit: float) -> Hoop | None:
    hoops, core = section.hoops, section.core
    if hoops is None or core is None:
        return None
    thickness = plain(hoops.bar.diameter)
    bar = max((max(row.diameters) for row in section.bar_rows), default=2 * thickness)
    width, height = (core.width - thickness) / unit, (core.height - thickness) / unit
    kind = "spiral" if section.spiral else "ties"
    text = f"{hoops.bar} {kind} at {typed(hoops.spacing)}"
    return Hoop(width, height, (bar + thickness) / 2 / unit, core.is_round, hoops.legs, text)
