"""Reinforcing bars, and layers of them."""

import math
import re
from dataclasses import dataclass, replace

from rccourse.errors import InputError, quoted
from rccourse.units.grammar import LONGEST_TEXT, split_at, tidy
from rccourse.units.kinds import AREA, LENGTH, typed
from rccourse.units.reading import read, read_count
from rccourse.units.registry import Quantity, make, plain, scale_of

MOST_BARS = 200  # in one layer


@dataclass(frozen=True, repr=False)
class Bar:
    name: str
    diameter: Quantity
    area: Quantity

    def in_edition(self, metric: bool) -> "Bar":
        """#10 is the one name the two series share, so the edition decides which bar it is."""
        return (METRIC_BARS if metric else US_BARS)[10] if self.name == "#10" else self

    def __repr__(self) -> str:
        return self.name


def _series(unit: str, sizes: dict[int, tuple[float, float]]) -> dict[int, Bar]:
    return {
        size: Bar(f"#{size}", make(diameter, unit), make(area, f"{unit}**2"))
        for size, (diameter, area) in sizes.items()
    }


# Nominal diameters and areas of ASTM A615 and A615M.
# fmt: off
US_BARS = _series("inch", {
    3: (0.375, 0.11), 4: (0.500, 0.20), 5: (0.625, 0.31), 6: (0.750, 0.44),
    7: (0.875, 0.60), 8: (1.000, 0.79), 9: (1.128, 1.00), 10: (1.270, 1.27),
    11: (1.410, 1.56), 14: (1.693, 2.25), 18: (2.257, 4.00),
})
METRIC_BARS = _series("mm", {
    10: (9.5, 71), 13: (12.7, 129), 16: (15.9, 199), 19: (19.1, 284),
    22: (22.2, 387), 25: (25.4, 510), 29: (28.7, 645), 32: (32.3, 819),
    36: (35.8, 1006), 43: (43.0, 1452), 57: (57.3, 2581),
})
# fmt: on

_NUMBERED = r"(?:#|no\.? ?)"
_ROUND = "[ø⌀∅φϕ]"
_BAR = re.compile(
    rf"{_NUMBERED} ?(?P<size>\d+)|{_ROUND} ?(?P<mm>[\d.]+)(?: ?mm)?|(?P<diameter>[\d.]+ ?mm)"
)
_BARS = re.compile(
    rf"\(?(?P<count>\d+)\)?(?: ?[-x×*] ?| | ?(?={_NUMBERED}|{_ROUND})|(?<=\)))"
    r"(?P<bar>.+?)(?: bars?)?"
)


def read_bar(value: object, name: str = "bar") -> Bar:
    """A bar by number, "#9" or "No. 25", or by diameter, "20 mm" or "Ø20"."""
    if isinstance(value, Bar):
        return value
    short = isinstance(value, str) and len(value) <= LONGEST_TEXT
    found = _BAR.fullmatch(tidy(str(value))) if short else None
    if not found:
        raise InputError(
            f'{name} = {quoted(value)} is not a bar. Write it like "#9" or "20 mm".', name
        )
    if found["size"]:
        sizes = METRIC_BARS | US_BARS
        if int(found["size"]) not in sizes:
            raise InputError(
                f"{name} = {quoted(value)}: there is no such bar. The sizes are #3 to #11, #14 and "
                f"#18, or metric {', '.join(bar.name for bar in METRIC_BARS.values())}.",
                name,
            )
        return sizes[int(found["size"])]
    diameter = read(found["diameter"] or f"{found['mm']} mm", LENGTH, name)
    if not 3 <= plain(diameter) <= 75:
        raise InputError(f"{name} = {quoted(value)} must be from 3 to 75 mm in diameter.", name)
    return Bar(typed(diameter), diameter, make(math.pi * plain(diameter) ** 2 / 4, "mm**2"))


@dataclass(frozen=True, repr=False)
class Bars:
    """So many bars of one size."""

    count: int
    bar: Bar

    @property
    def area(self) -> Quantity:
        one = self.bar.area
        return make(self.count * one.magnitude, "inch**2" if scale_of(one).is_us else "mm**2")

    def __repr__(self) -> str:
        return f"{self.count} {'' if self.bar.name[0] == '#' else '× '}{self.bar}"


@dataclass(frozen=True, repr=False)
class Layer:
    """Steel at one depth below the top face: an area, and the bars that make it if known."""

    area: Quantity
    depth: Quantity
    bars: Bars | None = None

    @classmethod
    def of(cls, bars: Bars, depth: Quantity) -> "Layer":
        return cls(bars.area, depth, bars)

    def in_edition(self, metric: bool) -> "Layer":
        if self.bars is None or (bar := self.bars.bar.in_edition(metric)) is self.bars.bar:
            return self
        return Layer.of(replace(self.bars, bar=bar), self.depth)

    def __repr__(self) -> str:
        return f"{self.bars or typed(self.area)} at {typed(self.depth)}"


def read_layer(value: object, name: str) -> Layer:
    """From "3 #9 at 21.5 in", "2 in^2 at 2 in", or a pair (steel, depth)."""
    if isinstance(value, Layer):
        return value
    parts = split_at(value) if isinstance(value, str) else value
    if not isinstance(parts, list | tuple) or len(parts) != 2:
        raise InputError(
            f"{name} = {quoted(value)} must give steel and its depth from the top, "
            'like "3 #9 at 21.5 in" or "2 in^2 at 2.5 in".',
            name,
        )
    steel, depth = parts[0], read(parts[1], LENGTH, f"the depth of {name}")
    if bars := _as_bars(steel, name):
        return Layer.of(bars, depth)
    return Layer(read(steel, AREA, f"the area of {name}"), depth)


def _as_bars(steel: object, name: str) -> Bars | None:
    if not isinstance(steel, str) or len(steel) > LONGEST_TEXT:
        return steel if isinstance(steel, Bars) else None
    found = _BARS.fullmatch(tidy(steel))
    if found and _BAR.fullmatch(found["bar"]):
        count = read_count(int(found["count"]), f"the number of bars in {name}", 1, MOST_BARS)
        return Bars(count, read_bar(found["bar"], f"the bar of {name}"))
    if re.search(f"{_NUMBERED}|{_ROUND}", tidy(steel)):
        raise InputError(
            f'{name} = {quoted(steel)} must give how many bars and their size, like "3 #9".', name
        )
    return None
