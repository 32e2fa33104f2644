"""Ties and spirals, and the core they confine."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rccourse.errors import InputError, quoted
from rccourse.model.bars import Bar, Layer, read_bar
from rccourse.model.outline import Geometry
from rccourse.model.placing import BarRow
from rccourse.units.grammar import LONGEST_TEXT, split_at
from rccourse.units.kinds import LENGTH, typed
from rccourse.units.reading import read, read_count
from rccourse.units.registry import Quantity, plain


@dataclass(frozen=True, repr=False)
class Hoops:
    """`legs` cross the core in each direction: two for a plain hoop, and more with crossties."""

    bar: Bar
    spacing: Quantity
    legs: int = 2

    def in_edition(self, metric: bool) -> "Hoops":
        bar = self.bar.in_edition(metric)
        return self if bar is self.bar else replace(self, bar=bar)

    def __repr__(self) -> str:
        return f"{self.bar} at {typed(self.spacing)}" + f", {self.legs} legs" * (self.legs > 2)


def read_hoops(value: object, name: str) -> Hoops:
    """From "#3 at 4 in", "#4 at 4 in, 3 legs" or a pair (bar, spacing)."""
    if isinstance(value, Hoops):
        return value
    parts, legs = value, 2
    if isinstance(value, str) and len(value) <= LONGEST_TEXT:
        tail = re.search(r"(?i),\s*(\d+)\s*legs?\s*$", value)
        legs = read_count(int(tail[1]), f"the legs of {name}", 2, 12) if tail else legs
        parts = split_at(value[: tail.start()] if tail else value)
    if not isinstance(parts, list | tuple) or len(parts) != 2:
        raise InputError(
            f'{name} = {quoted(value)} must give a bar and its spacing, like "#3 at 4 in".', name
        )
    bar, spacing = read_bar(parts[0], name), read(parts[1], LENGTH, f"the spacing of {name}")
    if plain(spacing) < plain(bar.in_edition(metric=True).diameter):
        raise InputError(
            f"{name} = {quoted(value)}: the spacing is less than the bar's diameter.", name
        )
    return Hoops(bar, spacing, legs)


class Core(NamedTuple):
    """The concrete within the outer face of the hoops, in mm. It is centered at mid-depth."""

    width: float
    height: float
    is_round: bool


def core_within(
    hoops: Hoops,
    is_round: bool,
    geometry: Geometry,
    b: float,
    layers: Sequence[Layer],
    rows: Sequence[BarRow],
) -> Core:
    """The hoops are wrapped tight around the outermost bars of the web."""
    h, wrap = geometry.h, plain(hoops.bar.diameter)
    radii = [plain(layer.bars.bar.diameter) / 2 if layer.bars else 0.0 for layer in layers]
    down = wrap + max(
        abs(plain(layer.depth) - h / 2) + radius
        for layer, radius in zip(layers, radii, strict=True)
    )
    bars = [
        (x, row.depth, d / 2) for row in rows for x, d in zip(row.x, row.diameters, strict=True)
    ]
    if is_round:
        across = down = max([down, *(math.hypot(x, y - h / 2) + r + wrap for x, y, r in bars)])
    else:
        sides = [abs(x) + r + wrap for x, _, r in bars if r < abs(x) < b / 2]
        across = max(sides, default=b / 2 - (h / 2 - down))
    if down >= h / 2 or not 0 < across < b / 2:
        raise InputError(
            f"ties or spiral: {hoops} cannot pass around the bars and stay inside the concrete. "
            'Move the bars inward, or place a column\'s bars like bars="8 #9 around at 2.5 in".'
        )
    return Core(2 * across, 2 * down, is_round)
