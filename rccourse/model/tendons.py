"""Bonded prestressing tendons."""

import re
from dataclasses import dataclass

from rccourse.errors import InputError, quoted
from rccourse.model.bars import MOST_BARS
from rccourse.units.grammar import LONGEST_TEXT, split_at, tidy
from rccourse.units.kinds import AREA, LENGTH, typed
from rccourse.units.reading import read, read_count
from rccourse.units.registry import Quantity, make

# Nominal areas of seven-wire strand, ASTM A416 Grade 270 and Grade 1860.
_US_STRANDS = {
    "3/8": 0.085,
    "0.375": 0.085,
    "7/16": 0.115,
    "1/2": 0.153,
    "0.5": 0.153,
    "0.6": 0.217,
}
_METRIC_STRANDS = {"9.5": 54.8, "11.1": 74.2, "12.7": 98.7, "15.2": 140.0}
_STRANDS = re.compile(r"(\d+)(?: ?[-x×*] ?| )([\d./]+) ?(in|mm)\.? strands?")


@dataclass(frozen=True, repr=False)
class Tendon:
    """Prestressing steel at one depth below the top face, and the strands that make it if known."""

    area: Quantity
    depth: Quantity
    count: int = 0
    strand: str = ""

    @property
    def steel(self) -> str:
        """'6 × 0.5 in strands', or the area."""
        return f"{self.count} × {self.strand} strands" if self.count else typed(self.area)

    def __repr__(self) -> str:
        return f"{self.steel} at {typed(self.depth)}"


def read_tendon(value: object, name: str) -> Tendon:
    """From "6 x 0.5 in strands at 20 in", "1.4 in^2 at 21.5 in", or a pair (steel, depth)."""
    if isinstance(value, Tendon):
        return value
    parts = split_at(value) if isinstance(value, str) and len(value) <= LONGEST_TEXT else value
    if not isinstance(parts, list | tuple) or len(parts) != 2:
        raise InputError(
            f"{name} = {quoted(value)} must give steel and its depth from the top, "
            'like "6 x 0.5 in strands at 20 in" or "1.4 in^2 at 21.5 in".',
            name,
        )
    steel, depth = parts[0], read(parts[1], LENGTH, f"the depth of {name}")
    if not (isinstance(steel, str) and "strand" in steel.lower()):
        return Tendon(read(steel, AREA, f"the area of {name}"), depth)
    found = _STRANDS.fullmatch(tidy(steel[:LONGEST_TEXT]))
    sizes = _US_STRANDS if found and found[3] == "in" else _METRIC_STRANDS
    if not found or found[2] not in sizes:
        raise InputError(
            f'{name} = {quoted(steel)} must be like "6 x 0.5 in strands". The sizes are 3/8, 7/16, '
            f"0.5 and 0.6 in, or {', '.join(_METRIC_STRANDS)} mm. For any other, give the area.",
            name,
        )
    count = read_count(int(found[1]), f"the number of strands in {name}", 1, MOST_BARS)
    area = make(count * sizes[found[2]], "inch**2" if found[3] == "in" else "mm**2")
    return Tendon(area, depth, count, f"{found[2]} {found[3]}")
