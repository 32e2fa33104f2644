"""Reinforcing bars, and layers of them."""

import math
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import pint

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
    if isinstance(value, pint.Quantity):  # a worksheet reads bar = "20 mm" as a length
        value = typed(value)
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
class MixedBars(Bars):
    """Bars of several sizes. `count` is of them all, and `bar` is the largest."""

    groups: tuple[Bars, ...] = ()

    @property
    def area(self) -> Quantity:
        first, *others = (group.area for group in self.groups)
        return sum(others, first)

    def __repr__(self) -> str:
        return " + ".join(map(str, self.groups))


class SpacedBars(NamedTuple):
    """Bars of one size at a spacing, as in a slab."""

    bar: Bar
    spacing: Quantity

    def __repr__(self) -> str:
        return f"{self.bar} @ {typed(self.spacing)}"


@dataclass(frozen=True, repr=False)
class Layer:
    """Steel at one depth below the top face: an area, and the bars that make it if known.

    The area of `spaced` bars depends on the width of the section, which sets it with `across`.
    """

    area: Quantity
    depth: Quantity
    bars: Bars | None = None
    spaced: SpacedBars | None = None

    @classmethod
    def of(cls, bars: Bars, depth: Quantity) -> "Layer":
        return cls(bars.area, depth, bars)

    @property
    def bar(self) -> Bar | None:
        return self.bars.bar if self.bars else self.spaced.bar if self.spaced else None

    @property
    def count(self) -> float:
        """How many bars, if their size is known. Spaced bars need not make a whole number."""
        if self.spaced:
            return plain(self.area) / plain(self.spaced.bar.area)
        return self.bars.count if self.bars else 0

    def across(self, b: Quantity) -> "Layer":
        if self.spaced is None:
            return self
        return replace(self, area=self.spaced.bar.area * (plain(b) / plain(self.spaced.spacing)))

    def in_edition(self, metric: bool) -> "Layer":
        if self.bar is None or (bar := self.bar.in_edition(metric)) is self.bar:
            return self
        if self.spaced:
            return replace(self, spaced=self.spaced._replace(bar=bar))
        return Layer.of(Bars(round(self.count), bar), self.depth)

    def __repr__(self) -> str:
        return f"{self.bars or self.spaced or typed(self.area)} at {typed(self.depth)}"


def read_layers(value: object, name: str) -> list[Layer]:
    """As `read_layer`, but mixed bars, "2 #9 + 1 #8 at 21.5 in", give a layer for each size."""
    parts = _split_layer(value)
    if not parts or not isinstance(parts[0], str) or len(sizes := _split_sizes(parts[0])) == 1:
        return [read_layer(value, name)]
    return [read_layer((steel, parts[1]), name) for steel in sizes]


def read_layer(value: object, name: str) -> Layer:
    """From "3 #9 at 21.5 in", "2 in^2 at 2 in", "#4 @ 12 in at 5 in", or a pair (steel, depth)."""
    if isinstance(value, Layer):
        return value
    if not (parts := _split_layer(value)):
        raise InputError(
            f"{name} = {quoted(value)} must give steel and its depth from the top, "
            'like "3 #9 at 21.5 in" or "2 in^2 at 2.5 in".',
            name,
        )
    steel, depth = parts[0], read(parts[1], LENGTH, f"the depth of {name}")
    if spaced := _as_spaced(steel, name):
        return Layer(spaced.bar.area, depth, spaced=spaced)
    if bars := _as_bars(steel, name):
        return Layer.of(bars, depth)
    return Layer(read(steel, AREA, f"the area of {name}"), depth)


def read_bars(value: object, name: str, metric: bool) -> Bars:
    """From "3 #8", or "2 #9 + 1 #8", with #10 as the edition means it."""
    if isinstance(value, Bars):
        value = str(value)
    groups = []
    for steel in _split_sizes(value) if isinstance(value, str) else [value]:
        if not isinstance(steel, str) or _is_one_bar(steel) or not (bars := _as_bars(steel, name)):
            raise InputError(
                f'{name} = {quoted(value)} must give how many bars and their size, like "3 #9".',
                name,
            )
        groups.append(Bars(bars.count, bars.bar.in_edition(metric)))
    if len(groups) == 1:
        return groups[0]
    groups.sort(key=lambda bars: -plain(bars.bar.diameter))
    return MixedBars(sum(bars.count for bars in groups), groups[0].bar, tuple(groups))


def _split_layer(value: object) -> tuple[object, object] | None:
    """The steel, and its depth."""
    parts = split_at(value) if isinstance(value, str) else value
    if isinstance(value, str) and isinstance(parts, list) and len(parts) > 2:
        return " @ ".join(parts[:-1]), parts[-1]
    return (parts[0], parts[1]) if isinstance(parts, list | tuple) and len(parts) == 2 else None


def _split_sizes(steel: str) -> list[str]:
    if len(steel) > LONGEST_TEXT:
        return [steel]
    sizes = [size.strip() for size in re.split(r"(?i)(?<![e])\+|&|\band\b", steel)]
    return sizes if all(sizes) else [steel]


def _is_one_bar(text: str) -> bool:
    return len(text) <= LONGEST_TEXT and bool(_BAR.fullmatch(tidy(text)))


def _as_spaced(steel: object, name: str) -> SpacedBars | None:
    if not isinstance(steel, str) or len(parts := split_at(steel)) == 1:
        return steel if isinstance(steel, SpacedBars) else None
    if len(parts) > 2 or not _is_one_bar(parts[0]):
        raise InputError(
            f"{name} = {quoted(steel)} must give steel and its depth from the top, like "
            '"3 #9 at 21.5 in", or a bar, its spacing and its depth, like "#4 @ 12 in at 5 in".',
            name,
        )
    apart = re.sub(r"(?i)\s*(o\.?c\.?|c/c|on center)$", "", parts[1][: LONGEST_TEXT + 1])
    bar, spacing = read_bar(parts[0], name), read(apart, LENGTH, f"the spacing of {name}")
    if plain(spacing) < plain(bar.in_edition(metric=True).diameter):
        raise InputError(
            f"{name} = {quoted(steel)}: the spacing is less than the bar's diameter.", name
        )
    return SpacedBars(bar, spacing)


def _as_bars(steel: object, name: str) -> Bars | None:
    if not isinstance(steel, str) or len(steel) > LONGEST_TEXT:
        return steel if isinstance(steel, Bars) else None
    found = _BARS.fullmatch(tidy(steel))
    if found and _BAR.fullmatch(found["bar"]):
        count = read_count(int(found["count"]), f"the number of bars in {name}", 1, MOST_BARS)
        return Bars(count, read_bar(found["bar"], f"the bar of {name}"))
    if re.search(f"{_NUMBERED}|{_ROUND}", tidy(steel)):
        slab = ' For a slab, give the spacing and then the depth, like "#4 @ 12 in at 5 in".'
        raise InputError(
            f'{name} = {quoted(steel)} must give how many bars and their size, like "3 #9".'
            + slab * _is_one_bar(steel),
            name,
        )
    return None
