"""The length of steel in a bent bar, along its centerline (25.3). Sizes are out to out."""

import math

from rccourse.aci.development import hook_diameters
from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, maximum
from rccourse.units.kinds import NUMBER

_PI = Symbol("pi", math.pi, NUMBER.dimension, NUMBER.us)


def hook_allowance(sheet: CodeSheet, db: Expr, tag: str) -> Symbol:
    """What a standard 90° hook adds to a length measured to its back."""
    inside, tail = hook_diameters(db.value)
    radius = (inside + 1) * db / 2
    r = sheet.let(f"r_{tag}", radius, "radius to the bar's center", clause="25.3.1")
    added = _PI * r / 2 + tail * db - (r + db / 2)
    return sheet.let(f"lh_{tag}", added, "a 90° hook: arc and tail, less the corner cut off")


def hoop_length(sheet: CodeSheet, width: Expr, height: Expr, db: Expr, tag: str) -> Expr:
    """A closed stirrup or tie: three square corners, and two 135° hooks at the fourth."""
    r, tail = _stirrup_hook(sheet, db, tag)
    return 2 * (width + height) - 8 * (r + db / 2) + 3 * _PI * r + 2 * tail


def link_length(sheet: CodeSheet, height: Expr, db: Expr, tag: str) -> Expr:
    """A single leg, with a 135° hook at each end."""
    r, tail = _stirrup_hook(sheet, db, tag)
    return height - 2 * (r + db / 2) + 1.5 * _PI * r + 2 * tail


def _stirrup_hook(sheet: CodeSheet, db: Expr, tag: str) -> tuple[Symbol, Symbol]:
    """For bars up to #5, which are bent around a pin of four diameters."""
    r = sheet.let(f"r_{tag}", 2.5 * db, "radius to the bar's center", clause="25.3.2")
    tail = maximum(6 * db, sheet.code.value("3 in", "75 mm"))
    return r, sheet.let(f"lt_{tag}", tail, "tail of a 135° hook", clause="25.3.2")
