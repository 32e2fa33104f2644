"""The approximate moments and shears of continuous beams and one-way slabs (6.5)."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, TypeAlias

from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, maximum, minimum

Ends: TypeAlias = Literal["unrestrained", "spandrel", "column"]

_REMEDY = "The coefficients do not apply: use the exact analysis."


def check_form(sheet: CodeSheet, spans: Expr, overhangs: Expr, uneven_loads: Expr) -> bool:
    """Without these there is no coefficient to use (6.5.1). Each argument is a count."""
    conditions = (
        (spans >= 2, "there are two or more spans"),
        (overhangs <= 0, "no end overhangs"),
        (uneven_loads <= 0, "there is no point load, partial load or triangular load"),
    )
    met = [sheet.check(condition, label, _REMEDY, "6.5.1") for condition, label in conditions]
    return all(met)


def check_live_load(sheet: CodeSheet, dead: Expr, live: Expr) -> bool:
    return sheet.check(live <= 3 * dead, "live load is at most three times dead", _REMEDY, "6.5.1")


def check_spans(sheet: CodeSheet, lengths: Sequence[Symbol]) -> bool:
    """The longer of two adjacent spans is at most 1.2 times the shorter (6.5.1)."""
    ratios = (maximum(a, b) / minimum(a, b) for a, b in pairwise(lengths))
    ratio = sheet.let(
        "r_span", max(ratios, key=lambda r: r.value), "largest ratio of adjacent spans"
    )
    return sheet.check(ratio <= 1.2, "adjacent spans are within 20%", _REMEDY, "6.5.1")


def is_short_slab(sheet: CodeSheet, clear_spans: Sequence[Expr]) -> bool:
    return all(ln <= sheet.code.value("10 ft", "3 m") for ln in clear_spans)


def span_divisor(end: Ends | None) -> tuple[int, str]:
    """What wu·ln² is divided by, and why (6.5.2). `end` is None for an interior span."""
    if end is None:
        return 16, "interior span"
    if end == "unrestrained":
        return 11, "end span, its end unrestrained"
    return 14, "end span, built in"


def support_divisor(
    from_end: int, spans: int, end: Ends, short_slab: bool
) -> tuple[int, str] | None:
    """For the support this many from the nearer end. An unrestrained end has no moment."""
    if from_end == 0 and end == "unrestrained":
        return None
    if short_slab:
        return 12, "any support of a short slab"
    if from_end == 0 and end == "spandrel":
        return 24, "built into a spandrel beam"
    if from_end == 0:
        return 16, "built into a column"
    if from_end == 1:
        return (9, "between only two spans") if spans == 2 else (10, "first interior support")
    return 11, "interior support"


def moment(sheet: CodeSheet, name: str, wu: Expr, ln: Expr, divisor: int, label: str) -> Symbol:
    return sheet.let(name, wu * ln**2 / divisor, label, clause="6.5.2")


def shear(sheet: CodeSheet, name: str, wu: Expr, ln: Expr, raised: bool, label: str) -> Symbol:
    """wu·ln/2, `raised` by 15% in an end span at the first interior support (6.5.4)."""
    return sheet.let(name, (1.15 * wu if raised else wu) * ln / 2, label, clause="6.5.4")
