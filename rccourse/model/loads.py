"""Loads on a beam. They act downward, and x runs from the left end."""

import re
from dataclasses import dataclass
from typing import TypeAlias

from rccourse.errors import InputError, quoted
from rccourse.mechanics import statics
from rccourse.model.base import read_list
from rccourse.units.grammar import split_at
from rccourse.units.kinds import FORCE, LINE_LOAD, SPAN, Kind, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, read, read_any
from rccourse.units.registry import Quantity, plain, scale_of

MOST_LOADS = 100
_FORMS = '"1.5 kip/ft", "20 kip at 10 ft", "2 kip/ft from 0 ft to 10 ft" or "0 to 2 kip/ft"'


@dataclass(frozen=True, repr=False)
class PointLoad:
    P: Quantity
    x: Quantity

    @property
    def positions(self) -> tuple[Quantity, ...]:
        return (self.x,)

    @property
    def numbers(self) -> tuple[Quantity, ...]:
        return self.P, self.x

    def on(self, length: float) -> statics.Point:
        return statics.Point(plain(self.P), min(plain(self.x), length))

    def __repr__(self) -> str:
        return f"{typed(self.P)} at {typed(self.x)}"


@dataclass(frozen=True, repr=False)
class LineLoad:
    """With no start and end, it covers the whole beam. With `w_end` it varies linearly to that."""

    w: Quantity
    start: Quantity | None = None
    end: Quantity | None = None
    w_end: Quantity | None = None

    @property
    def sizes(self) -> tuple[Quantity, ...]:
        return (self.w,) if self.w_end is None else (self.w, self.w_end)

    @property
    def positions(self) -> tuple[Quantity, ...]:
        return () if self.start is None or self.end is None else (self.start, self.end)

    @property
    def numbers(self) -> tuple[Quantity, ...]:
        """As an item in a list of loads, this tuple reads back as the same load."""
        return *self.sizes, *self.positions

    def on(self, length: float) -> statics.Uniform | statics.Linear:
        start, end = [min(plain(x), length) for x in self.positions] or (0.0, length)
        if self.w_end is None or end <= start:
            return statics.Uniform(plain(self.w), start, end)
        return statics.Linear(plain(self.w), plain(self.w_end), start, end)

    def __repr__(self) -> str:
        size, extent = (" to ".join(map(typed, each)) for each in (self.sizes, self.positions))
        return size + (f" from {extent}" if extent else "")


Load: TypeAlias = PointLoad | LineLoad
GivenLoad: TypeAlias = Given | Load | tuple[Given, ...]


def read_loads(value: object, name: str) -> tuple[Load, ...]:
    """One load or a list of them."""
    items = read_list(value, name, MOST_LOADS)
    if len(items) in (2, 3, 4) and _is(SPAN, items[-1]):  # a lone (P, x), not two loads
        items = [items]
    return tuple(_read_load(item, name) for item in items)


def _is(kind: Kind, value: object) -> bool:
    try:
        return scale_of(read_any(value, "", "")).dimension == kind.dimension
    except InputError:
        return False


def _read_load(value: object, case: str) -> Load:
    if isinstance(value, PointLoad | LineLoad):
        return value
    name = f"the {case} load"

    def refusal(why: str) -> InputError:
        return InputError(f"{name} {quoted(value)} {why}.", case)

    parts = _split(value) if isinstance(value, str) else value
    size, *places = parts if isinstance(parts, list | tuple) and parts else [parts]
    sizes = [size, places.pop(0)] if places and _is(LINE_LOAD, places[0]) else [size]
    if len(places) > 2 or (len(sizes), len(places)) == (2, 1):
        raise refusal(f"cannot be read. Write it like {_FORMS}")
    is_force = scale_of(read_any(size, name, _FORMS)).dimension == FORCE.dimension
    if is_force and not places:
        raise refusal('needs a position, like "20 kip at 10 ft"')
    w = [read(each, FORCE if len(places) == 1 else LINE_LOAD, name, "any") for each in sizes]
    if any(each.magnitude < 0 for each in w):
        raise refusal("is negative. Loads act downward: give its size")
    x = [read(place, SPAN, f"the position of {name}", "not negative") for place in places]
    if len(x) == 1:
        return PointLoad(w[0], x[0])
    if x and at_most(plain(x[1]), plain(x[0])):
        raise refusal("must end to the right of where it starts")
    start, end = x or (None, None)
    return LineLoad(w[0], start, end, *w[1:])


def _split(text: str) -> list[str]:
    size, *extent = re.split(r"(?i)\bfrom\b", text)
    sizes, places = split_range(size), [x for each in extent for x in split_range(each)]
    if len(sizes) == 1 and not extent:
        return split_at(text)
    varies = len(sizes) == 2 and _is(LINE_LOAD, sizes[1])
    if (len(sizes) == 1 or varies) and (len(extent), len(places)) in ((0, 0), (1, 2)):
        return sizes + places
    return [text]


def split_range(text: str) -> list[str]:
    """The two ends of "2 ft to 10 ft" or "2 to 10 ft", or the text alone if it has no "to"."""
    ends = [part.strip() for part in re.split(r"(?i)\bto\b", text)]
    unit = re.fullmatch(r"[\d.]+(\D+)", ends[-1])
    if len(ends) == 2 and unit and re.fullmatch(r"[\d.]+", ends[0]):
        ends[0] += unit[1]
    return ends
