"""Thickness and steel of solid one-way slabs (chapter 7, and 24.4)."""

from rccourse.aci.editions import CodeSheet, Edition
from rccourse.sheet.expression import Constant, Expr, Symbol, maximum, minimum
from rccourse.units.numbers import close

_SPAN_TO_THICKNESS = (
    (20, "simply supported"),
    (24, "one end continuous"),
    (28, "both ends continuous"),
)


def least_thickness(sheet: CodeSheet, L: Expr, continuous_ends: int | None, fy: Expr) -> Symbol:
    """7.3.1.1: L/20, L/24, L/28 or L/10, times 0.4 + fy/100,000, for deflection to go unchecked.

    `continuous_ends` is None for a cantilever.
    """
    ratio, case = (
        (10, "cantilever") if continuous_ends is None else _SPAN_TO_THICKNESS[continuous_ends]
    )
    factor = 0.4 + fy / sheet.code.value("100 ksi", "700 MPa")
    h = L / ratio if close(factor.value, 1) else L / ratio * factor
    return sheet.let("h_min", h, f"minimum thickness, {case}", clause="7.3.1.1")


def _least_ratio(code: Edition, fy: Expr) -> Expr | float:
    usual = code.value("60 ksi", "420 MPa")
    if code.year >= 2019 or close(fy.value, usual.value):
        return 0.0018
    return 0.0020 if fy < usual else maximum(0.0018 * usual / fy, 0.0014)


def minimum_steel(sheet: CodeSheet, b: Expr, h: Expr, fy: Expr) -> Symbol:
    """7.6.1.1: As,min = 0.0018·b·h. Before 318-19 the ratio depends on the grade."""
    As_min = _least_ratio(sheet.code, fy) * b * h
    return sheet.let("As_min", As_min, "minimum reinforcement", clause="7.6.1.1")


def shrinkage_steel(sheet: CodeSheet, b: Expr, h: Expr, fy: Expr) -> Symbol:
    """24.4.3.2: the same ratio as the minimum reinforcement."""
    As = _least_ratio(sheet.code, fy) * b * h
    return sheet.let("As_sh", As, "for shrinkage and temperature", clause="24.4.3.2")


def main_spacing_limit(sheet: CodeSheet, h: Expr) -> Symbol:
    """7.7.2.3: s ≤ min(3h, 18 in)."""
    most = minimum(3 * h, sheet.code.value("18 in", "450 mm"))
    return sheet.let("s_slab", most, "maximum spacing in a slab", clause="7.7.2.3")


def shrinkage_spacing_limit(sheet: CodeSheet, h: Expr) -> Symbol:
    """24.4.3.3: s ≤ min(5h, 18 in)."""
    most = minimum(5 * h, sheet.code.value("18 in", "450 mm"))
    return sheet.let("s_sh_max", most, "maximum spacing", clause="24.4.3.3")


def least_cover(code: Edition) -> Constant:
    """20.5.1.3: 3/4 in, indoors."""
    return code.value("0.75 in", "20 mm")


# What follows is custom, not code.


def strip_width(code: Edition) -> Constant:
    return code.value("12 in", "1000 mm")


def thickness_step(code: Edition) -> Constant:
    return code.value("0.5 in", "10 mm")


def thinnest(code: Edition) -> Constant:
    """Room for two layers of bars and their cover."""
    return code.value("4 in", "100 mm")


def roomy_spacing(code: Edition) -> Constant:
    """If bars must be closer than this, a larger size is tried."""
    return code.value("4 in", "100 mm")
