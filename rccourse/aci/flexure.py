"""Strength in bending (chapters 9, 21 and 22)."""

import math

from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, constant, maximum, minimum, sqrt
from rccourse.units.kinds import SMALL_STRESS

CRUSHING_STRAIN = 0.003
BLOCK_STRESS = 0.85  # times f'c
PHI_TENSION, PHI_TIED, PHI_SPIRAL = 0.90, 0.65, 0.75


def crushing_strain(sheet: CodeSheet, given: float | None = None) -> Symbol:
    if given is not None:
        return sheet.given("eps_cu", given, "crushing strain")
    return sheet.given("eps_cu", CRUSHING_STRAIN, "crushing strain", clause="22.2.2.1")


def beta1(sheet: CodeSheet, fc: Expr) -> Symbol:
    """The depth of the stress block as a share of the depth of the neutral axis."""
    code = sheet.code
    low, high = code.value("4000 psi", "28 MPa"), code.value("8000 psi", "55 MPa")
    factor: Expr | float
    if fc <= low:
        factor, case = 0.85, f", for {{fc}} up to {low}"
    elif fc >= high:
        factor, case = 0.65, f", for {{fc}} of {high} or more"
    else:
        factor, case = 0.85 - 0.05 * (fc - low) / code.value("1000 psi", "7 MPa"), ""
    return sheet.let("beta1", factor, f"block depth factor{case}", clause="22.2.2.4.3")


def yield_strain(sheet: CodeSheet, fy: Expr, Es: Expr) -> Symbol:
    """Where the compression-controlled zone ends."""
    grade_60 = any(
        math.isclose(fy.value, constant(grade).value, rel_tol=1e-3)
        for grade in ("60 ksi", "420 MPa")
    )
    if sheet.code.year < 2019 and grade_60:
        label = f"yield strain, as allowed for Grade {sheet.code.pick(60, 420)}"
        return sheet.let("eps_ty", 0.002, label, clause="21.2.2.1")
    return sheet.let("eps_ty", fy / Es, "yield strain", clause="21.2.2.1")


def tension_controlled_strain(sheet: CodeSheet, eps_ty: Expr) -> Symbol:
    limit = eps_ty + 0.003 if sheet.code.year >= 2019 else 0.005
    return sheet.let("eps_tc", limit, "tension-controlled limit", clause="21.2.2")


def phi(
    sheet: CodeSheet,
    eps_t: Expr,
    eps_ty: Expr,
    eps_tc: Expr,
    spiral: bool = False,
    name: str = "phi",
) -> Symbol:
    """The strength reduction factor for moment and axial force."""
    least = PHI_SPIRAL if spiral else PHI_TIED
    factor: Expr | float
    if eps_t >= eps_tc:
        factor, zone = PHI_TENSION, "tension-controlled"
    elif eps_t <= eps_ty:
        factor, zone = least, "compression-controlled"
    else:
        factor = least + (PHI_TENSION - least) * (eps_t - eps_ty) / (eps_tc - eps_ty)
        zone = "in transition"
    return sheet.let(name, factor, f"strength reduction, {zone}", clause="21.2.2")


def deepest_block(sheet: CodeSheet, d: Expr, fc: Expr, fy: Expr, Es: Expr, eps_cu: Expr) -> Symbol:
    """By similar triangles, with the steel at the tension-controlled limit."""
    factor = beta1(sheet, fc)
    eps_tc = tension_controlled_strain(sheet, yield_strain(sheet, fy, Es))
    deepest = factor * eps_cu / (eps_cu + eps_tc) * d
    return sheet.let("a_max", deepest, "deepest block that is tension-controlled")


def required_ratio(
    sheet: CodeSheet, Mu: Expr, phi: Expr, b: Expr, d: Expr, fc: Expr, fy: Expr
) -> Symbol:
    """As/(b·d) for a rectangular block and yielding steel. Check first that Mu is in reach."""
    stress = BLOCK_STRESS * fc
    Rn = sheet.let("Rn", Mu / (phi * b * d**2), "resistance needed", SMALL_STRESS)
    return sheet.let("rho", stress / fy * (1 - sqrt(1 - 2 * Rn / stress)), "steel ratio")


def acts_as_beam(Pu: Expr, fc: Expr, Ag: Expr) -> bool:
    """Whether the factored axial load is small enough for the ductility rule of beams (9.3.3.1)."""
    return bool(Pu < 0.10 * fc * Ag)


def check_ductility(sheet: CodeSheet, eps_t: Expr, eps_tc: Expr) -> bool:
    return sheet.check(
        eps_t >= (eps_tc if sheet.code.year >= 2019 else 0.004),
        "ductile enough for a beam",
        "Not allowed in a beam: it would crush with little warning. Use less tension steel, "
        "add compression steel or enlarge the section.",
        "9.3.3.1",
    )


def minimum_steel(
    sheet: CodeSheet, fc: Expr, fy: Expr, bw: Expr, d: Expr, flange_in_tension: Expr | None = None
) -> Symbol:
    """`flange_in_tension` is the width of such a flange, in a statically determinate beam."""
    code = sheet.code
    stress = maximum(code.pick(3, 0.25) * code.root(fc), code.value("200 psi", "1.4 MPa"))
    if fy > (cap := code.value("80 ksi", "550 MPa")):
        fy = minimum(fy, cap)
    if flange_in_tension is not None:
        bw = minimum(flange_in_tension, 2 * bw)
    return sheet.let("As_min", stress * bw * d / fy, "least steel", clause="9.6.1.2")


def check_minimum_steel(sheet: CodeSheet, As: Expr, As_min: Expr) -> bool:
    remedy = (
        "Add steel: with this little, a beam could break as soon as it cracks. "
        "Slabs, walls and columns have other minimums."
    )
    return sheet.check(As >= As_min, "minimum steel", remedy, "9.6.1.2")


def check_strength(sheet: CodeSheet, phiMn: Expr, Mu: Expr) -> bool:
    remedy = "Add tension steel or deepen the section."
    return sheet.check(phiMn >= Mu, "flexural strength", remedy, "9.5.1.1")
