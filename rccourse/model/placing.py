"""Where each bar stands: placed one by one, set around a column, or spread along a layer."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from rccourse.errors import InputError, quoted
from rccourse.model.bars import Bar, Bars, Layer, read_bar, read_layer
from rccourse.model.outline import Geometry, Point
from rccourse.units.grammar import LONGEST_TEXT, split_at
from rccourse.units.kinds import AREA, LENGTH, System, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import read
from rccourse.units.registry import Quantity, make, plain

MOST_PLACED = 200


class BarRow(NamedTuple):
    """Bars side by side, in mm: depth from the top, x from the centerline."""

    depth: float
    width: float  # of the concrete they are spread over
    x: tuple[float, ...]
    diameters: tuple[float, ...]
    layers: tuple[Layer, ...]


@dataclass(frozen=True, repr=False)
class PlacedBar:
    bar: Bar
    x: Quantity
    depth: Quantity

    def in_edition(self, metric: bool) -> "PlacedBar":
        bar = self.bar.in_edition(metric)
        return self if bar is self.bar else replace(self, bar=bar)

    def points(self, geometry: Geometry, spiral: bool) -> list[Point]:
        return [(plain(self.x), plain(self.depth))]

    def __repr__(self) -> str:
        return f"{self.bar} at ({typed(self.x)}, {typed(self.depth)})"


@dataclass(frozen=True, repr=False)
class BarsAround:
    """Bars whose centers are all `inset` from the faces of a rectangle or a circle.

    Within a spiral they stand in a ring, whatever the section's shape.
    """

    count: int
    bar: Bar
    inset: Quantity

    def in_edition(self, metric: bool) -> "BarsAround":
        bar = self.bar.in_edition(metric)
        return self if bar is self.bar else replace(self, bar=bar)

    def points(self, geometry: Geometry, spiral: bool) -> list[Point]:
        middle, inset = geometry.h / 2, plain(self.inset)
        across, down = geometry.width_at(middle) / 2 - inset, middle - inset
        if geometry.shape in ("tee", "I"):
            raise InputError(f"bars: {self} needs a rectangle, box or circle. Place each bar.")
        if min(across, down) <= 0:
            raise InputError(f"bars: {self} reaches past the middle. Give a smaller distance.")
        if geometry.shape == "round" or spiral:
            radius = min(across, down)
            angles = (2 * math.pi * i / self.count for i in range(self.count))
            return [(radius * math.sin(t), middle - radius * math.cos(t)) for t in angles]
        if self.count < 4 or self.count % 2:
            raise InputError(f"bars: {self} cannot fill four corners evenly. Use 4, 6, 8 ...")
        # Share the gaps between the top and a side, so that they are as even as they can be.
        gaps = self.count // 2
        top = min(max(math.floor(gaps * across / (across + down) + 0.5 + 1e-9), 1), gaps - 1)
        half = [(across * (2 * i / top - 1), -down) for i in range(top)]
        half += [(across, down * (2 * i / (gaps - top) - 1)) for i in range(gaps - top)]
        return [(side * x, middle + side * y) for side in (1, -1) for x, y in half]

    def __repr__(self) -> str:
        return f"{Bars(self.count, self.bar)} around at {typed(self.inset)}"


def read_placed(value: object, name: str) -> PlacedBar | BarsAround:
    """From "8 #9 around at 2.5 in", "#9 at (-5.5 in, 2.5 in)" or (bar, x, depth)."""
    if isinstance(value, PlacedBar | BarsAround):
        return value
    parts = value
    if isinstance(value, str) and len(value) <= LONGEST_TEXT and len(split_at(value)) == 2:
        steel, place = split_at(value)
        if around := re.fullmatch(r"(?i)(.+?)\s*around", steel):
            ring = read_layer((around[1], place), name)
            if ring.bars:
                return BarsAround(ring.bars.count, ring.bars.bar, ring.depth)
        parts = [steel, *re.split(r"[,;](?!\d{3}\b)", place.removeprefix("(").removesuffix(")"))]
    if not isinstance(parts, list | tuple) or len(parts) != 3:
        raise InputError(
            f'{name} = {quoted(value)} must be like "8 #9 around at 2.5 in", or one bar with its '
            'x from the centerline and its depth from the top: "#9 at (-5.5 in, 2.5 in)".',
            name,
        )
    x = read(parts[1], LENGTH, f"the x of {name}", "any")
    return PlacedBar(
        _bar_or_area(parts[0], name), x, read(parts[2], LENGTH, f"the depth of {name}")
    )


def _bar_or_area(value: object, name: str) -> Bar:
    try:
        area = read(value, AREA, name)
    except InputError:
        return read_bar(value, name)
    return Bar(typed(area), make(math.sqrt(4 * plain(area) / math.pi), "mm"), area)


def placed_rows(
    placed: Sequence[PlacedBar | BarsAround], geometry: Geometry, spiral: bool, system: System
) -> list[BarRow]:
    """Placed bars gathered into a row, and a layer, for each depth and size."""
    groups: dict[tuple[float, str], tuple[Bar, float, list[float]]] = {}
    for entry in placed:
        for x, depth in entry.points(geometry, spiral):
            if not geometry.holds(x, depth, plain(entry.bar.diameter) / 2):
                raise InputError(
                    f"bars: {entry} is outside the concrete. x is measured from the centerline "
                    "and depth from the top, each to the center of the bar."
                )
            _, _, xs = groups.setdefault((round(depth, 3), entry.bar.name), (entry.bar, depth, []))
            xs.append(x)
    if sum(len(xs) for _, _, xs in groups.values()) > MOST_PLACED:
        raise InputError(f"bars holds more than {MOST_PLACED} bars, which is the limit.")
    rows = []
    for bar, depth, xs in (groups[key] for key in sorted(groups)):
        layer = Layer.of(Bars(len(xs), bar), LENGTH.quantity(depth, system))
        sizes = (plain(bar.diameter),) * len(xs)
        rows.append(BarRow(depth, geometry.width_at(depth), tuple(sorted(xs)), sizes, (layer,)))
    return rows


def check_apart(rows: Sequence[BarRow], system: System) -> None:
    bars = [(x, row.depth, d) for row in rows for x, d in zip(row.x, row.diameters, strict=True)]
    for (x1, y1, d1), (x2, y2, d2) in combinations(bars, 2):
        if math.hypot(x1 - x2, y1 - y2) < 0.99 * (d1 + d2) / 2:
            where = f"x = {LENGTH.show(x1, system)}, depth {LENGTH.show(y1, system)}"
            raise InputError(f"bars: two bars overlap at {where}. Use fewer, or move them apart.")


def layer_rows(
    layers: Sequence[Layer], geometry: Geometry, b: float, side_cover: float | None
) -> list[BarRow]:
    """Where the layers given as bars stand, top row first. Layers at one depth share a row."""
    rows: dict[float, list[Layer]] = {}
    for layer in layers:
        if layer.bars:
            rows.setdefault(round(plain(layer.depth), 3), []).append(layer)
    sizes = {depth: _largest_outside(row) for depth, row in rows.items()}
    covers = (min(depth, geometry.h - depth) - size[0] / 2 for depth, size in sizes.items())
    cover = min(covers, default=0.0)
    return [_row(rows[y], sizes[y], geometry, b, cover, side_cover) for y in sorted(rows)]


def _row(
    layers: list[Layer],
    sizes: tuple[float, ...],
    geometry: Geometry,
    b: float,
    cover: float,
    side_cover: float | None,
) -> BarRow:
    """Bars keep to the web, unless they are in a flange and would crowd it."""
    depth = plain(layers[0].depth)
    hollow = geometry.is_hollow_at(depth)
    beside = cover if side_cover is None else side_cover
    crowded = not at_most(2 * (sum(sizes) + beside) - sizes[0], b)
    spreads = not hollow and (crowded or geometry.shape in ("box", "round"))
    width = geometry.width_at(depth) if spreads else b
    spare = max(width - len(sizes) * sizes[0], 0.0)
    cover = min(cover, spare / 3) if len(sizes) > 1 and spare < 3 * cover else cover
    reach = width / 2 - (cover if side_cover is None else side_cover) - sizes[0] / 2
    gaps = len(sizes) - 1
    x = tuple(reach * (2 * i / gaps - 1) for i in range(gaps + 1)) if gaps else (0.0,)
    if hollow and len(sizes) % 2:
        raise InputError(f"layers: {layers[0]} cannot be shared by two webs. Use an even number.")
    if hollow:
        x = tuple(across + math.copysign(geometry.void / 2, across) for across in x)
    return BarRow(depth, width, x, sizes, tuple(layers))


def _largest_outside(row: list[Layer]) -> tuple[float, ...]:
    groups = (layer.bars for layer in row if layer.bars)
    sizes = [plain(bars.bar.diameter) for bars in groups for _ in range(bars.count)]
    sizes.sort(reverse=True)
    return (*sizes[::2], *reversed(sizes[1::2]))
