"""Dividing a span into zones of stirrup spacing.

Work inward from each support, in strips one spacing long. Each strip takes the widest spacing that
carries the largest shear still ahead. The gap left in the middle is then filled, or left empty.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

SpacingFor: TypeAlias = Callable[[float, float], float | None]  # between two places; None for none

_SLACK = 1e-9  # of a shear, for round-off
_WHOLE = 1e-6  # a count of strips this near a whole number is that number


class Option(NamedTuple):
    spacing: float
    capacity: float


class Zone(NamedTuple):
    """Each stirrup stands in the middle of its own strip, so the first is s/2 from a support."""

    start: float
    end: float
    spacing: float | None

    @property
    def number(self) -> int:
        return math.ceil((self.end - self.start) / self.spacing - _WHOLE) if self.spacing else 0


def lay_out(
    start: float,
    end: float,
    lowest: float,
    demand: Callable[[float, float], float],
    options: Sequence[Option],
    without: float,
) -> list[Zone]:
    """Zones from `start` to `end`, working from each end toward `lowest`, where demand is least.

    `demand(a, b)` is the largest shear from a to b. `options` run from closest to widest, and a
    demand up to `without` needs no stirrups.
    """

    def spacing_for(a: float, b: float) -> float | None:
        needed = demand(min(a, b), max(a, b)) * (1 - _SLACK)
        if needed <= without:
            return None
        enough = (option for option in reversed(options) if needed <= option.capacity)
        return next(enough, options[0]).spacing

    left, right = _march(start, lowest, spacing_for), _march(end, lowest, spacing_for)[::-1]
    a, b = left[-1].end if left else start, right[0].start if right else end
    if math.isclose(a, b, abs_tol=_WHOLE * (end - start)):
        return _joined([*left, *right])
    s = spacing_for(a, b)
    # A shorter gap is not worth leaving. One of just this length is, from whichever end it is met.
    shortest = 2 * options[-1].spacing * (1 - _WHOLE)
    middle = [Zone(a, b, s)]
    if s is None and b - a < shortest:
        beside = (zone.spacing for zone in (*left[-1:], *right[:1]) if zone.spacing)
        middle = [Zone(a, b, max(beside, default=None))]
    elif s and b - a - s >= shortest:
        # At a point load the shear jumps, so one side may need only a last strip across the load.
        if spacing_for(a, b - s) is None:
            middle = [Zone(a, b - s, None), Zone(b - s, b, s)]
        elif spacing_for(a + s, b) is None:
            middle = [Zone(a, a + s, s), Zone(a + s, b, None)]
    return _joined([*left, *middle, *right])


def _march(x: float, goal: float, spacing_for: SpacingFor) -> list[Zone]:
    """Zones from x toward `goal`, for as long as stirrups are needed and a whole strip fits."""
    zones = []
    while (s := spacing_for(x, goal)) and (end := _end_of_zone(x, goal, s, spacing_for)) != x:
        zones.append(Zone(min(x, end), max(x, end), s))
        x = end
    return zones


def _end_of_zone(x: float, goal: float, s: float, spacing_for: SpacingFor) -> float:
    """The end of the first strip after which another spacing will do, or of the last that fits."""
    step, most = math.copysign(s, goal - x), int(abs(goal - x) / s + _WHOLE)
    # The shear ahead only falls, so that strip can be found by bisection.
    strips = bisect_left(range(most), True, key=lambda n: spacing_for(x + n * step, goal) != s)
    return x + strips * step


def _joined(zones: list[Zone]) -> list[Zone]:
    joined = zones[:1]
    for zone in zones[1:]:
        if zone.spacing == joined[-1].spacing:
            joined[-1] = joined[-1]._replace(end=zone.end)
        else:
            joined.append(zone)
    return joined
