"""Columns: axial strength, slenderness, and the limits on their bars (chapters 6, 10, 22, 25)."""

import numpy as np

from rccourse.aci.detailing import tie_bar
from rccourse.aci.editions import CodeSheet, Edition
from rccourse.aci.flexure import BLOCK_STRESS, PHI_SPIRAL, PHI_TENSION, PHI_TIED
from rccourse.mechanics.arrays import Floats
from rccourse.model.bars import Bar
from rccourse.sheet.expression import Constant, Expr, Symbol, maximum, minimum

MIN_RATIO, MAX_RATIO = 0.01, 0.08  # 10.6.1.1
STIFFNESS_REDUCTION = 0.75  # 6.6.4.5.2

_STRONGER = "Enlarge the column, or use stronger concrete or more reinforcement."


# Strength


def compression_phi(spiral: bool) -> float:
    """21.2.2: φ is 0.65 with ties and 0.75 with a spiral, when compression-controlled."""
    return PHI_SPIRAL if spiral else PHI_TIED


def phi_curve(eps_t: Floats, eps_ty: Expr, eps_tc: Expr, spiral: bool) -> Floats:
    """21.2.2: φ at every point of a curve."""
    ends = [eps_ty.value, max(eps_tc.value, eps_ty.value)]
    return np.asarray(np.interp(eps_t, ends, [compression_phi(spiral), PHI_TENSION]))


def axial_fy(code: Edition, fy: Expr) -> Expr:
    """22.4.2.1: fy counts up to 80 ksi in pure compression."""
    cap = code.value("80 ksi", "550 MPa")
    return minimum(fy, cap) if fy > cap else fy


def squash_load(sheet: CodeSheet, fc: Expr, fy: Expr, Ag: Expr, Ast: Expr) -> Symbol:
    """22.4.2.2: P0 = 0.85·f'c·(Ag − Ast) + fy·Ast."""
    P0 = BLOCK_STRESS * fc * (Ag - Ast) + axial_fy(sheet.code, fy) * Ast
    return sheet.let("P0", P0, "strength in pure compression", clause="22.4.2.2")


def eccentricity_factor(spiral: bool) -> float:
    """22.4.2.1: the share of P0 that counts, since no column is loaded exactly at its center."""
    return 0.85 if spiral else 0.80


def maximum_axial_strength(sheet: CodeSheet, P0: Expr, spiral: bool) -> tuple[Symbol, Symbol]:
    """22.4.2.1: Pn,max = 0.80·P0 with ties, or 0.85·P0 with a spiral; and φPn,max."""
    label = f"maximum axial strength, with {'a spiral' if spiral else 'ties'}"
    Pn_max = sheet.let("Pn_max", eccentricity_factor(spiral) * P0, label, clause="22.4.2.1")
    design = compression_phi(spiral) * Pn_max
    return Pn_max, sheet.let("phiPn_max", design, "its design value", clause="21.2.2")


def tensile_strength(sheet: CodeSheet, fy: Expr, Ast: Expr) -> Symbol:
    """22.4.3.1: Pnt = fy·Ast. Returns φPnt."""
    Pnt = sheet.let("Pnt", fy * Ast, "strength in pure tension", clause="22.4.3.1")
    return sheet.let("phiPnt", PHI_TENSION * Pnt, "its design value", clause="21.2.2")


def check_nominal_load(sheet: CodeSheet, P: Expr, Pn_max: Expr) -> bool:
    """22.4.2.1: Pn ≤ Pn,max."""
    return sheet.check(P <= Pn_max, "axial strength", _STRONGER, "22.4.2.1")


def check_axial_load(sheet: CodeSheet, Pu: Expr, phiPn_max: Expr, phiPnt: Expr, label: str) -> bool:
    """10.5.1.1: −φPnt < Pu ≤ φPn,max."""
    if Pu.value < 0:
        remedy = "Add reinforcement: only the bars carry tension."
        return sheet.check(phiPnt > -Pu, f"axial tension{label}", remedy, "10.5.1.1")
    return check_compression(sheet, Pu, phiPn_max, label)


def check_compression(sheet: CodeSheet, Pu: Expr, phiPn_max: Expr, label: str = "") -> bool:
    """10.5.1.1: φPn,max ≥ Pu."""
    return sheet.check(phiPn_max >= Pu, f"axial strength{label}", _STRONGER, "10.5.1.1")


def check_moment(sheet: CodeSheet, phiMn: Expr, Mu: Expr, label: str) -> bool:
    """10.5.1.1: φMn ≥ Mu, where φPn = Pu."""
    remedy = "Deepen the column in the direction of bending, or add bars near its faces."
    return sheet.check(phiMn >= Mu, f"moment at that axial load{label}", remedy, "10.5.1.1")


def check_other_face(sheet: CodeSheet, Mu: Expr, M_min: Expr) -> bool:
    """10.5.1.1. Near its ends, an unsymmetric diagram lies wholly to one side of zero moment."""
    remedy = "This load alone crushes the other face. Place the bars more symmetrically."
    return sheet.check(Mu >= M_min, "strength of the other face", remedy, "10.5.1.1")


# Slenderness, in a braced frame


def end_moment_ratio(sheet: CodeSheet, M1: Expr, M2: Expr, single: bool) -> Symbol:
    """6.2.5.1: M1/M2 is negative in single curvature. Up to 318-11 the sign is the opposite."""
    if not M2.value:
        ratio = -1.0 if sheet.code.year >= 2014 else 1.0
        label = "{M1}/{M2}, as for single curvature since there is no end moment"
        return sheet.let("ratio", ratio, label, clause="6.2.5.1")
    negative = single == (sheet.code.year >= 2014)
    sign, curvature = "negative" if negative else "positive", "single" if single else "double"
    label = f"end moment ratio, {sign} in {curvature} curvature"
    return sheet.let("ratio", -M1 / M2 if negative else M1 / M2, label, clause="6.2.5.1")


def slenderness_limit(sheet: CodeSheet, ratio: Expr) -> Symbol:
    """6.2.5.1: slenderness may be neglected up to k·lu/r = 34 + 12·M1/M2, and at most 40."""
    limit = minimum(34 + 12 * ratio if sheet.code.year >= 2014 else 34 - 12 * ratio, 40)
    return sheet.let(
        "limit", limit, "largest slenderness ratio of a short column", clause="6.2.5.1"
    )


def effective_stiffness(
    sheet: CodeSheet, Ec: Expr, Ig: Expr, beta_dns: Expr, EsIse: Expr | None = None
) -> Symbol:
    """6.6.4.4.4: (EI)eff = 0.4·Ec·Ig, or 0.2·Ec·Ig + Es·Ise, over 1 + βdns."""
    short_term = 0.4 * Ec * Ig if EsIse is None else 0.2 * Ec * Ig + EsIse
    label = "effective stiffness, allowing for cracking and creep"
    return sheet.let("EI", short_term / (1 + beta_dns), label, clause="6.6.4.4.4")


def minimum_moment(sheet: CodeSheet, Pu: Expr, h: Expr) -> Symbol:
    """6.6.4.5.4: M2,min = Pu·(0.6 in + 0.03·h)."""
    M2_min = Pu * (sheet.code.value("0.6 in", "15 mm") + 0.03 * h)
    return sheet.let("M2_min", M2_min, "minimum moment", clause="6.6.4.5.4")


def moment_gradient_factor(sheet: CodeSheet, ratio: Expr) -> Symbol:
    """6.6.4.5.3: Cm = 0.6 − 0.4·M1/M2, with no load between the column's ends."""
    Cm = 0.6 - 0.4 * ratio if sheet.code.year >= 2014 else 0.6 + 0.4 * ratio
    return sheet.let("Cm", Cm, "equivalent uniform moment factor", clause="6.6.4.5.3")


def check_stability(sheet: CodeSheet, Pu: Expr, Pc: Expr) -> bool:
    """6.6.4.5.2: the magnifier has a value only while Pu < 0.75·Pc."""
    remedy = "The column may buckle. Enlarge it in the direction of bending, or brace it."
    return sheet.check(Pu < STIFFNESS_REDUCTION * Pc, "stability", remedy, "6.6.4.5.2")


def check_second_order_limit(sheet: CodeSheet, delta: Expr) -> bool:
    """6.2.5.3: the total moment is at most 1.4 times the first-order moment."""
    remedy = "Enlarge the column in the direction of bending, or shorten its unsupported length."
    return sheet.check(delta <= 1.4, "limit on second-order moment", remedy, "6.2.5.3")


# Longitudinal bars


def check_steel_ratio(sheet: CodeSheet, Ast: Expr, Ag: Expr) -> Symbol:
    """10.6.1.1: 0.01 ≤ Ast/Ag ≤ 0.08."""
    rho = sheet.let("rho_g", Ast / Ag, "reinforcement ratio")
    little = "Add reinforcement: creep shifts load from the concrete onto the bars."
    sheet.check(rho >= MIN_RATIO, "minimum column reinforcement", little, "10.6.1.1")
    much = "Enlarge the column: concrete cannot be placed around so many bars."
    sheet.check(rho <= MAX_RATIO, "maximum column reinforcement", much, "10.6.1.1")
    return rho


def minimum_bar_count(spiral: bool) -> int:
    """10.7.3.1: six bars within a spiral, and four within rectangular or circular ties."""
    return 6 if spiral else 4


def check_bar_count(sheet: CodeSheet, count: Expr, spiral: bool) -> None:
    label = f"bars within {'a spiral' if spiral else 'ties'}"
    remedy = "Use more, smaller bars" + (", or else count the spiral as ties." if spiral else ".")
    sheet.check(count >= minimum_bar_count(spiral), label, remedy, "10.7.3.1")


def minimum_clear_spacing(code: Edition, db: Expr) -> Expr:
    """25.2.3: 1.5 in and 1.5·db. Aggregate up to 1 in (25 mm) never governs."""
    return maximum(code.value("1.5 in", "40 mm"), 1.5 * db)


def check_clear_spacing(sheet: CodeSheet, clear: Expr, db: Expr) -> None:
    remedy = "Use fewer, larger bars, or enlarge the column."
    least = minimum_clear_spacing(sheet.code, db)
    sheet.check(clear >= least, "clear spacing of column bars", remedy, "25.2.3")


# Ties and spirals


def check_tie_size(sheet: CodeSheet, dt: Expr, largest: Bar) -> None:
    """25.7.2.2: #3 ties around bars up to #10, and #4 around larger ones."""
    tie = tie_bar(sheet.code, largest)
    least = Constant.of(tie.diameter)
    sheet.check(dt >= least, "tie size", f"Use {tie} ties or larger.", "25.7.2.2")


def maximum_tie_spacing(sheet: CodeSheet, db: Expr | None, dt: Expr, least_side: Expr) -> Symbol:
    """25.7.2.1: 16·db, 48 tie diameters, and the least side."""
    limits = [48 * dt, least_side] if db is None else [16 * db, 48 * dt, least_side]
    return sheet.let("s_max", minimum(*limits), "maximum tie spacing", clause="25.7.2.1")


def check_tie_spacing(
    sheet: CodeSheet, s: Expr, db: Expr | None, dt: Expr, least_side: Expr
) -> None:
    """25.7.2.1. The clear spacing must also pass 4/3 of the aggregate, taken as 3/4 in."""
    remedy = "Set the ties closer, so that the bars cannot buckle between them."
    s_max = maximum_tie_spacing(sheet, db, dt, least_side)
    sheet.check(s <= s_max, "tie spacing", remedy, "25.7.2.1")
    if not (clear := s - dt >= sheet.code.value("1 in", "25 mm")):
        sheet.check(clear, "clear spacing of ties", "Set the ties farther apart.", "25.7.2.1")


def unsupported_bar_limit(code: Edition) -> Constant:
    """25.7.2.3: the greatest clear distance from a bar with no tie corner to one that has one."""
    return code.value("6 in", "150 mm")


def check_cross_ties(sheet: CodeSheet, legs: Expr, required: Expr) -> None:
    """25.7.2.3: every corner bar and alternate bar is held by the corner or hook of a tie."""
    remedy = f'Add cross-ties: end the ties\' description with ", {required.value:.0f} legs".'
    sheet.check(legs >= required, "lateral support of the bars", remedy, "25.7.2.3")


def minimum_spiral_ratio(sheet: CodeSheet, Ag: Expr, Ach: Expr, fc: Expr, fyt: Expr) -> Symbol:
    """25.7.3.3: ρs ≥ 0.45·(Ag/Ach − 1)·f'c/fyt, so that the core makes up for the lost cover."""
    if fyt > (cap := sheet.code.value("100 ksi", "690 MPa")):
        fyt = minimum(fyt, cap)
    least = 0.45 * (Ag / Ach - 1) * fc / fyt
    return sheet.let("rho_s_min", least, "minimum spiral ratio", clause="25.7.3.3")


def check_spiral(sheet: CodeSheet, rho_s: Expr, Ag: Expr, Ach: Expr, fc: Expr, fyt: Expr) -> None:
    remedy = "Use a closer pitch or a larger bar, or else count the spiral as ties."
    least = minimum_spiral_ratio(sheet, Ag, Ach, fc, fyt)
    sheet.check(rho_s >= least, "amount of spiral", remedy, "25.7.3.3")


def check_spiral_size(sheet: CodeSheet, dt: Expr) -> None:
    """25.7.3.2: a bar of at least 3/8 in."""
    least = sheet.code.value("0.375 in", "9.5 mm")
    sheet.check(dt >= least, "spiral size", "Use a larger bar for the spiral.", "25.7.3.2")


def clear_pitch_limits(code: Edition) -> tuple[Constant, Constant]:
    """25.7.3.1: from 1 in to 3 in between turns."""
    return code.value("1 in", "25 mm"), code.value("3 in", "75 mm")


def check_spiral_pitch(sheet: CodeSheet, s: Expr, dt: Expr) -> None:
    clear = sheet.let("s_clear", s - dt, "clear spacing between turns")
    least, most = clear_pitch_limits(sheet.code)
    wider = "Use a larger bar at a wider pitch, so that concrete can pass between the turns."
    sheet.check(clear >= least, "minimum clear pitch", wider, "25.7.3.1")
    closer = "Use a closer pitch, or else count the spiral as ties."
    sheet.check(clear <= most, "maximum clear pitch", closer, "25.7.3.1")
