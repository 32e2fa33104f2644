"""Columns: axial strength, and the limits on their steel (chapters 10, 22 and 25)."""

import numpy as np

from rccourse.aci.detailing import tie_bar
from rccourse.aci.editions import CodeSheet
from rccourse.aci.flexure import BLOCK_STRESS, PHI_SPIRAL, PHI_TENSION, PHI_TIED
from rccourse.mechanics.arrays import Floats
from rccourse.model.bars import Bar
from rccourse.sheet.expression import Constant, Expr, Symbol, minimum


def least_phi(spiral: bool) -> float:
    return PHI_SPIRAL if spiral else PHI_TIED


def phi_curve(eps_t: Floats, eps_ty: Expr, eps_tc: Expr, spiral: bool) -> Floats:
    """φ at every point of a curve (21.2.2)."""
    ends = [eps_ty.value, max(eps_tc.value, eps_ty.value)]
    return np.asarray(np.interp(eps_t, ends, [least_phi(spiral), PHI_TENSION]))


def squash_load(sheet: CodeSheet, fc: Expr, fy: Expr, Ag: Expr, Ast: Expr) -> Symbol:
    if fy > (cap := sheet.code.value("80 ksi", "550 MPa")):
        fy = minimum(fy, cap)
    P0 = BLOCK_STRESS * fc * (Ag - Ast) + fy * Ast
    return sheet.let("P0", P0, "strength in pure compression", clause="22.4.2.2")


def maximum_axial_strength(sheet: CodeSheet, P0: Expr, spiral: bool) -> tuple[Symbol, Symbol]:
    """22.4.2.1: Pn,max = 0.80·P0 with ties, or 0.85·P0 with a spiral; and φPn,max."""
    share, kind = (0.85, "with a spiral") if spiral else (0.80, "with ties")
    Pn_max = sheet.let("Pn_max", share * P0, f"most that counts, {kind}", clause="22.4.2.1")
    phi = least_phi(spiral)
    return Pn_max, sheet.let("phiPn_max", phi * Pn_max, "its design value", clause="21.2.2")


def greatest_load(sheet: CodeSheet, P0: Expr, spiral: bool) -> Symbol:  # MOVED
    return maximum_axial_strength(sheet, P0, spiral)[1]


def check_nominal_load(sheet: CodeSheet, P: Expr, Pn_max: Expr) -> bool:
    """22.4.2.1: Pn ≤ Pn,max."""
    remedy = "Enlarge the column, or use stronger concrete or more steel."
    return sheet.check(P <= Pn_max, "maximum axial strength", remedy, "22.4.2.1")


def tensile_strength(sheet: CodeSheet, fy: Expr, Ast: Expr) -> Symbol:
    Pnt = sheet.let("Pnt", fy * Ast, "strength in pure tension", clause="22.4.3.1")
    return sheet.let("phiPnt", PHI_TENSION * Pnt, "its design value", clause="21.2.2")


def flag_load_above_cut_off(
    sheet: CodeSheet, P: Expr, fc: Expr, fy: Expr, Ag: Expr, Ast: Expr, spiral: bool
) -> None:
    spare = sheet.scratch()
    greatest_load(spare, squash_load(spare, fc, fy, Ag, Ast), spiral)
    if P > (most := spare["Pn_max"]):
        sheet.warn(
            f"The code counts no more axial strength than {most} ({sheet.cite('22.4.2.1')}), "
            "so this {P} and its {phiMn} may not be used in design."
        )


def check_axial_load(sheet: CodeSheet, Pu: Expr, phiPn_max: Expr, phiPnt: Expr, label: str) -> bool:
    """Whether the load lies between the two ends of the design diagram."""
    if Pu.value < 0:
        remedy = "Add steel: only the bars carry tension."
        return sheet.check(phiPnt > -Pu, f"axial tension{label}", remedy, "10.5.1.1")
    return check_compression(sheet, Pu, phiPn_max, label)


def check_compression(sheet: CodeSheet, Pu: Expr, phiPn_max: Expr, label: str = "") -> bool:
    remedy = "Enlarge the column, or use stronger concrete or more steel."
    return sheet.check(phiPn_max >= Pu, f"axial strength{label}", remedy, "10.5.1.1")


def check_moment(sheet: CodeSheet, phiMn: Expr, Mu: Expr, label: str) -> bool:
    remedy = "Deepen the column in the direction of bending, or add steel near its faces."
    return sheet.check(phiMn >= Mu, f"moment at that axial load{label}", remedy, "10.5.1.1")


def check_other_face(sheet: CodeSheet, Mu: Expr, M_min: Expr) -> bool:
    """Near its ends, an unsymmetric diagram lies wholly to one side of zero moment."""
    remedy = "This load alone crushes the other face. Place the steel more symmetrically."
    return sheet.check(Mu >= M_min, "strength of the other face", remedy, "10.5.1.1")


def check_steel_ratio(sheet: CodeSheet, Ast: Expr, Ag: Expr) -> Symbol:
    rho = sheet.let("rho_g", Ast / Ag, "steel ratio")
    little = "Add steel: creep shifts load from the concrete onto the bars."
    sheet.check(rho >= 0.01, "least steel in a column", little, "10.6.1.1")
    much = "Enlarge the column: concrete cannot be placed around so many bars."
    sheet.check(rho <= 0.08, "most steel in a column", much, "10.6.1.1")
    return rho


def check_spiral(sheet: CodeSheet, rho_s: Expr, Ag: Expr, Ach: Expr, fc: Expr, fyt: Expr) -> None:
    """Enough spiral for the core to make up the strength lost with the cover."""
    if fyt > (cap := sheet.code.value("100 ksi", "690 MPa")):
        fyt = minimum(fyt, cap)
    least = 0.45 * (Ag / Ach - 1) * fc / fyt
    rho_min = sheet.let("rho_s_min", least, "least spiral", clause="25.7.3.3")
    remedy = "Use a closer pitch or a larger bar, or else count it as ties."
    sheet.check(rho_s >= rho_min, "amount of spiral", remedy, "25.7.3.3")


def check_spiral_size(sheet: CodeSheet, dt: Expr) -> None:
    least = sheet.code.value("0.375 in", "9.5 mm")
    sheet.check(dt >= least, "spiral size", "Use a larger bar for the spiral.", "25.7.3.2")


def check_spiral_pitch(sheet: CodeSheet, s: Expr, dt: Expr) -> None:
    gap = sheet.let("s_clear", s - dt, "gap between turns")
    least, most = sheet.code.value("1 in", "25 mm"), sheet.code.value("3 in", "75 mm")
    wider = "Use a larger bar at a wider pitch."
    sheet.check(gap >= least, "concrete can pass between the turns", wider, "25.7.3.1")
    closer = "Use a closer pitch, or else count it as ties."
    sheet.check(gap <= most, "the turns are close enough to confine", closer, "25.7.3.1")


def check_bars_in_spiral(sheet: CodeSheet, count: Expr) -> None:
    remedy = "Use more, smaller bars, or else count the spiral as ties."
    sheet.check(count >= 6, "bars within a spiral", remedy, "10.7.3.1")


def check_tie_size(sheet: CodeSheet, dt: Expr, largest: Bar) -> None:
    tie = tie_bar(sheet.code, largest)
    least = Constant.of(tie.diameter)
    sheet.check(dt >= least, "tie size", f"Use {tie} ties or larger.", "25.7.2.2")


def check_tie_spacing(sheet: CodeSheet, s: Expr, db: Expr, dt: Expr, least_side: Expr) -> None:
    limit = minimum(16 * db, 48 * dt, least_side)
    s_max = sheet.let("s_max", limit, "widest spacing of ties", clause="25.7.2.1")
    remedy = "Set the ties closer, so that the bars cannot buckle between them."
    sheet.check(s <= s_max, "tie spacing", remedy, "25.7.2.1")
