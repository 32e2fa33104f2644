"""Spread footings (chapter 13), punching shear (22.6), bearing (22.8) and dowels (16.3, 25.4.9)."""

from rccourse.aci import shear
from rccourse.aci.editions import CodeSheet, Edition
from rccourse.sheet.expression import Constant, Expr, Symbol, maximum, minimum
from rccourse.units.kinds import SMALL_STRESS

PHI_BEARING = 0.65


def cover(sheet: CodeSheet) -> Symbol:
    """20.5.1.3: 3 in, for concrete cast against the ground."""
    cc = sheet.code.value("3 in", "75 mm")
    return sheet.given("cc", cc, "cover against the ground", clause="20.5.1.3")


def minimum_depth(code: Edition, db: Expr) -> Expr:
    """13.3.1.2: d ≥ 6 in. Before 318-14, that much concrete must lie above the bars."""
    least = code.value("6 in", "150 mm")
    return least if code.year >= 2014 else least + db / 2


def spacing_limit(sheet: CodeSheet, h: Expr) -> Symbol:
    """8.7.2.2: s ≤ min(2h, 18 in), where the bars run both ways."""
    most = minimum(2 * h, sheet.code.value("18 in", "450 mm"))
    return sheet.let("s_max", most, "maximum spacing", clause="8.7.2.2")


def band_fraction(sheet: CodeSheet, long_side: Expr, short_side: Expr) -> Symbol:
    """13.3.3.3: γs = 2/(β + 1) of the short bars lie in a band as wide as the short side."""
    beta = sheet.let("beta_f", long_side / short_side, "long side over short side")
    return sheet.let("gamma_s", 2 / (beta + 1), "share in the central band", clause="13.3.3.3")


def punching_stress(sheet: CodeSheet, fc: Expr, beta: Expr, d: Expr, bo: Expr) -> Symbol:
    """22.6.5.2: vc = min(4, 2 + 4/β, 2 + 40d/bo)·√f'c, around an interior column.

    The size effect factor of 318-19 may be left out of a footing (13.2.6.2).
    """
    if sheet.code.metric:
        factor = minimum(0.33, 0.17 * (1 + 2 / beta), 0.083 * (2 + 40 * d / bo))
    else:
        factor = minimum(4, 2 + 4 / beta, 2 + 40 * d / bo)
    vc = factor * shear.limited_root(sheet, fc)
    return sheet.let("vc", vc, "two-way shear stress that it can carry", SMALL_STRESS, "22.6.5.2")


def bearing_strength(fc: Expr, A1: Expr) -> Expr:
    """22.8.3.2: φBn = 0.65(0.85f'c·A1), before any gain from the concrete around A1."""
    return PHI_BEARING * (0.85 * fc * A1)


def confinement_factor(sheet: CodeSheet, *ratios: Expr) -> Symbol:
    """22.8.3.2: √(A2/A1) ≤ 2. Each of `ratios` is a limit on A2's side over A1's."""
    label = "gain from the concrete around the loaded area"
    return sheet.let("k_bearing", minimum(*ratios, 2), label, clause="22.8.3.2")


def minimum_dowels(sheet: CodeSheet, Ag: Expr) -> Symbol:
    """16.3.4.1: 0.005Ag crosses the joint under a column."""
    return sheet.let("Asd_min", 0.005 * Ag, "minimum dowel area", clause="16.3.4.1")


def compression_development(code: Edition, db: Expr, fc: Expr, fy: Expr) -> Expr:
    """25.4.9.2: ldc = max(0.02fy/√f'c, 0.0003fy)·db ≥ 8 in. A hook does not shorten it."""
    root, unit = code.root(fc), code.value("1 psi", "1 MPa")
    by_concrete = code.pick(0.02, 0.24) * fy / root * db
    by_steel = code.pick(0.0003, 0.043) * fy / unit * db  # governs before √f'c reaches its cap
    return maximum(by_concrete, by_steel, code.value("8 in", "200 mm"))


# What follows is custom, not code.


def plan_step(code: Edition) -> Constant:
    return code.value("3 in", "100 mm")


def soil_weight(code: Edition) -> Constant:
    return code.value("120 pcf", "19 kN/m^3")
