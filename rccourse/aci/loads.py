"""Load combinations (5.3.1), and the reach of beam theory (9.9.1.1)."""

from typing import NamedTuple

from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr
from rccourse.units.numbers import TOLERANCE, at_most


class Combination(NamedTuple):
    name: str
    dead: float
    live: Expr | float

    def of(self, dead: Expr, live: Expr) -> Expr:
        return self.dead * dead + self.live * live if self.live else self.dead * dead


DEAD_ALONE = Combination("1.4D", 1.4, 0.0)
DEAD_AND_LIVE = Combination("1.2D + 1.6L", 1.2, 1.6)
SERVICE = Combination("service", 1.0, 1.0)
# Not one of the code's: where dead load holds a beam down, 0.9D is counted, as against wind.
UPLIFT = Combination("0.9D + 1.6L", 0.9, 1.6)
FACTORED = (DEAD_AND_LIVE, DEAD_ALONE)


def is_deep_beam(L: float, h: float, cantilever: bool) -> bool:
    """L ≤ 4h (9.9.1.1). A cantilever is half of a simple span turned over."""
    return at_most(L, (2 if cantilever else 4) * h)


def is_near_support(x: float, h: float) -> bool:
    """A concentrated load within 2h of a support makes a deep region there (9.9.1.1)."""
    return x <= 2 * h * (1 + TOLERANCE)


def flag_deep_beam(
    sheet: CodeSheet, L: Expr, h: Expr, cantilever: bool = False, which: str = "The span"
) -> None:
    if is_deep_beam(L.value, h.value, cantilever):
        sheet.warn(
            f"{which} is only {L.value / h.value:.2g} times the depth. This is a deep beam: "
            "plane sections do not stay plane, and a strut-and-tie model is needed instead."
        )
