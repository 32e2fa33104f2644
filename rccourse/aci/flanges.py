"""How much of a slab works with the beam under it (6.3.2.1)."""

from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, maximum, minimum
from rccourse.units.kinds import LENGTH


def overhang_limits(
    sheet: CodeSheet, bw: Expr, hf: Expr, sw: Expr, span: Expr, edge: bool
) -> dict[str, Expr]:
    """6.3.2.1: each overhang ≤ min(8hf, sw/2, ln/8), or min(6hf, sw/2, ln/12) at an edge.

    The limits are named by what sets them. `sw` is the clear distance to the next web.
    """
    if edge:
        by_span = span / 12
    elif sheet.code.year >= 2014:
        by_span = span / 8
    else:  # the whole flange is held to a quarter of the span
        by_span = (span / 4 - bw) / 2
        by_span = by_span if by_span >= 0 else maximum(by_span, 0)
    return {"slab thickness": (6 if edge else 8) * hf, "next beam": sw / 2, "span": by_span}


def effective_width(sheet: CodeSheet, bw: Expr, limits: dict[str, Expr], edge: bool) -> Symbol:
    label = f"overhang, limited by the {min(limits, key=lambda name: limits[name].value)}"
    overhang = sheet.let("bo", minimum(*limits.values()), label, clause="6.3.2.1")
    return sheet.let("bf", bw + (overhang if edge else 2 * overhang), "effective flange width")


def check_overhangs(sheet: CodeSheet, bf: Expr, hf: Expr, bw: Expr) -> bool:
    """6.3.2.1: bf ≤ bw + 2·8hf, the one limit that a section alone can show."""
    most = bw + 16 * hf
    remedy = f"Count no more than {LENGTH.show(most.value, sheet.system)} of the flange."
    return sheet.check(bf <= most, "flange width for its thickness", remedy, "6.3.2.1")
