"""Strength in bending (chapters 9, 21 and 22)."""

import math
from collections.abc import Sequence

from rccourse.aci.editions import CodeSheet
from rccourse.model.bars import Bar
from rccourse.sheet.expression import Expr, Symbol, constant, maximum, minimum, sqrt
from rccourse.units.kinds import SMALL_STRESS
from rccourse.units.registry import plain

CRUSHING_STRAIN = 0.003
BLOCK_STRESS = 0.85  # times f'c
PHI_TENSION, PHI_TIED, PHI_SPIRAL = 0.90, 0.65, 0.75
WALL_PROPORTION = 3  # a wall's length is more than this many times its thickness (2.3)


def crushing_strain(sheet: CodeSheet, given: float | None = None) -> Symbol:
    """22.2.2.1: the maximum usable compressive strain is εcu = 0.003."""
    if given is not None:
        return sheet.given("eps_cu", given, "crushing strain")
    return sheet.given("eps_cu", CRUSHING_STRAIN, "crushing strain", clause="22.2.2.1")


def flag_crushing_strain(sheet: CodeSheet, eps_cu: Symbol) -> None:
    """22.2.2.1: a larger εcu is for study, and makes a section look more ductile than the code."""
    if eps_cu > CRUSHING_STRAIN:
        sheet.warn(
            f"{{eps_cu}} = {eps_cu} is above the code's {CRUSHING_STRAIN}, so this {{eps_t}} and "
            "{phi} may not be used in design."
        )


def beta1(sheet: CodeSheet, fc: Expr) -> Symbol:
    """22.2.2.4.3: β1 = a/c = 0.85 − 0.05(f'c − 4000 psi)/1000 psi, from 0.65 to 0.85."""
    code = sheet.code
    low, high = code.value("4000 psi", "28 MPa"), code.value("8000 psi", "55 MPa")
    factor: Expr | float
    if fc <= low:
        factor, case = 0.85, f", for {{fc}} up to {low}"
    elif fc >= high:
        factor, case = 0.65, f", for {{fc}} of {high} or more"
    else:
        factor, case = 0.85 - 0.05 * (fc - low) / code.value("1000 psi", "7 MPa"), ""
    return sheet.let("beta1", factor, f"stress block factor{case}", clause="22.2.2.4.3")


def yield_strain(sheet: CodeSheet, fy: Expr, Es: Expr) -> Symbol:
    """21.2.2.1: εty = fy/Es, or 0.002 for Grade 60 before 318-19."""
    grade_60 = any(
        math.isclose(fy.value, constant(grade).value, rel_tol=1e-3)
        for grade in ("60 ksi", "420 MPa")
    )
    if sheet.code.year < 2019 and grade_60:
        label = f"yield strain, as allowed for Grade {sheet.code.pick(60, 420)}"
        return sheet.let("eps_ty", 0.002, label, clause="21.2.2.1")
    return sheet.let("eps_ty", fy / Es, "yield strain", clause="21.2.2.1")


def tension_controlled_strain(sheet: CodeSheet, eps_ty: Expr) -> Symbol:
    """21.2.2: εt ≥ εty + 0.003, or 0.005 before 318-19."""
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
    """21.2.2: φ = 0.65 (0.75 with a spiral) up to εty, 0.90 from εtc, and linear between."""
    least = PHI_SPIRAL if spiral else PHI_TIED
    factor: Expr | float
    if eps_t >= eps_tc:
        factor, zone = PHI_TENSION, "tension-controlled"
    elif eps_t <= eps_ty:
        factor, zone = least, "compression-controlled"
    else:
        factor = least + (PHI_TENSION - least) * (eps_t - eps_ty) / (eps_tc - eps_ty)
        zone = "in transition"
    return sheet.let(name, factor, f"strength reduction factor, {zone}", clause="21.2.2")


def deepest_block(sheet: CodeSheet, d: Expr, fc: Expr, fy: Expr, Es: Expr, eps_cu: Expr) -> Symbol:
    """21.2.2, by similar triangles: a_max = β1·εcu/(εcu + εtc)·d."""
    factor = beta1(sheet, fc)
    eps_tc = tension_controlled_strain(sheet, yield_strain(sheet, fy, Es))
    deepest = factor * eps_cu / (eps_cu + eps_tc) * d
    return sheet.let("a_max", deepest, "stress block depth at the tension-controlled limit")


def required_ratio(
    sheet: CodeSheet, Mu: Expr, phi: Expr, b: Expr, d: Expr, fc: Expr, fy: Expr
) -> Symbol:
    """As/(b·d) for a rectangular block and yielding steel. Check first that Mu is in reach."""
    stress = BLOCK_STRESS * fc
    Rn = sheet.let("Rn", Mu / (phi * b * d**2), "coefficient of resistance", SMALL_STRESS)
    return sheet.let("rho", stress / fy * (1 - sqrt(1 - 2 * Rn / stress)), "reinforcement ratio")


def acts_as_beam(Pu: Expr, fc: Expr, Ag: Expr) -> bool:
    """9.3.3.1: the ductility rule of beams applies while Pu < 0.10·f'c·Ag."""
    return bool(Pu < 0.10 * fc * Ag)


def check_axial_load_is_small(sheet: CodeSheet, Pu: Expr, fc: Expr, Ag: Expr) -> bool:
    """9.5.2.2: from Pu = 0.10·f'c·Ag, a member must be designed and tied as a column."""
    remedy = 'With this much axial load, check it with member="column" or member="wall".'
    return sheet.check(Pu < 0.10 * fc * Ag, "axial load small enough for a beam or slab", remedy)


def check_ductility(sheet: CodeSheet, eps_t: Expr, eps_tc: Expr, slab: bool = False) -> bool:
    """9.3.3.1 and 7.3.3.1: tension-controlled, or εt ≥ 0.004 before 318-19."""
    member = "slab" if slab else "beam"
    return sheet.check(
        eps_t >= (eps_tc if sheet.code.year >= 2019 else 0.004),
        f"ductile enough for a {member}",
        f"Not allowed in a {member}: it would crush with little warning. Use less tension steel, "
        "add compression steel or enlarge the section.",
        "7.3.3.1" if slab else "9.3.3.1",
    )


def minimum_steel(
    sheet: CodeSheet, fc: Expr, fy: Expr, bw: Expr, d: Expr, flange_in_tension: Expr | None = None
) -> Symbol:
    """9.6.1.2: As,min = max(3√f'c, 200 psi)·bw·d/fy.

    `flange_in_tension` is the width of such a flange, in a statically determinate beam.
    """
    code = sheet.code
    stress = maximum(code.pick(3, 0.25) * code.root(fc), code.value("200 psi", "1.4 MPa"))
    if fy > (cap := code.value("80 ksi", "550 MPa")):
        fy = minimum(fy, cap)
    if flange_in_tension is not None:
        bw = minimum(flange_in_tension, 2 * bw)
    return sheet.let("As_min", stress * bw * d / fy, "minimum reinforcement", clause="9.6.1.2")


def check_minimum_steel(
    sheet: CodeSheet, As: Expr, As_min: Expr, slab: bool = False, hint: str = ""
) -> bool:
    """9.6.1.2 and 7.6.1.1: As ≥ As,min."""
    remedy = (
        "Use larger bars or a closer spacing."
        if slab
        else "Add steel: with this little, a beam could break as soon as it cracks." + hint
    )
    clause = "7.6.1.1" if slab else "9.6.1.2"
    return sheet.check(As >= As_min, "minimum reinforcement", remedy, clause)


def check_wall_steel(sheet: CodeSheet, Ast: Expr, Ag: Expr, fy: Expr, bars: Sequence[Bar]) -> bool:
    """11.6.1: ρl ≥ 0.0012 for bars up to #5 of Grade 60 or more, and 0.0015 for any others."""
    small = all(plain(bar.diameter) <= 16 for bar in bars)
    least = 0.0012 if small and fy >= constant("60 ksi") else 0.0015
    rho = sheet.let("rho_l", Ast / Ag, "vertical reinforcement ratio")
    remedy = "Add vertical bars."
    return sheet.check(rho >= least, "minimum reinforcement in a wall", remedy, "11.6.1")


def check_strength(sheet: CodeSheet, phiMn: Expr, Mu: Expr, steel_helps: bool = True) -> bool:
    """9.5.1.1: φMn ≥ Mu. Past the tension-controlled limit, φ falls as fast as Mn grows."""
    remedy = (
        "Add tension steel or deepen the section."
        if steel_helps
        else "Deepen the section, or add compression steel along with more tension steel."
    )
    return sheet.check(phiMn >= Mu, "flexural strength", remedy, "9.5.1.1")
