"""Losses in a pretensioned member, with low-relaxation strand.

The code asks for them (20.3.2.6) but gives no formulas. These are from the ACI-ASCE Committee 423
report by Zia, Preston, Scott and Workman, "Estimating Prestress Losses", Concrete International,
1979. Each factor that the report sets to 1.0 for pretensioning is left out.
"""

import math
from itertools import pairwise

from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, maximum
from rccourse.units.kinds import SMALL_STRESS

SOURCE = "Zia et al."

_RELAXATION = ((0.60, 0.33), (0.65, 0.53), (0.70, 0.75), (0.75, 1.00), (0.80, 1.28))  # fpi/fpu, C


def _not_negative(loss: Expr) -> Expr:
    return loss if loss.value >= 0 else maximum(loss, 0)


def stress_at_tendon(sheet: CodeSheet, from_prestress: Expr, from_weight: Expr) -> Symbol:
    """The 0.9 stands for the force that elastic shortening is about to take away."""
    fcir = 0.9 * from_prestress - from_weight
    return sheet.let("f_cir", fcir, "concrete stress at the tendon", SMALL_STRESS, SOURCE)


def elastic_shortening(sheet: CodeSheet, Ep: Expr, Eci: Expr, fcir: Expr) -> Symbol:
    return sheet.let("Deltaf_ES", Ep / Eci * fcir, "loss by elastic shortening", clause=SOURCE)


def creep(
    sheet: CodeSheet, Ep: Expr, Ec: Expr, fcir: Expr, fcds: Expr, lightweight: bool
) -> Symbol:
    label = "creep factor" + ", lightweight" * lightweight
    Kcr = sheet.let("Kcr", 1.6 if lightweight else 2.0, label, clause=SOURCE)
    loss = _not_negative(Kcr * Ep / Ec * (fcir - fcds))
    return sheet.let("Deltaf_CR", loss, "loss by creep", clause=SOURCE)


def shrinkage(sheet: CodeSheet, Ep: Expr, thickness: Expr, humidity: Expr) -> Symbol:
    """`thickness` is volume over surface, and `humidity` is in percent."""
    size = 1 - 0.06 * thickness / sheet.code.value("1 in", "25.4 mm")
    strain = _not_negative(8.2e-6 * size * (100 - humidity))
    eps_sh = sheet.let("eps_sh", strain, "shrinkage strain", clause=SOURCE)
    return sheet.let("Deltaf_SH", Ep * eps_sh, "loss by shrinkage", clause=SOURCE)


def relaxation(sheet: CodeSheet, fpi: Expr, fpu: Expr, other_losses: Expr) -> Symbol:
    """The other losses lower the strand's stress, so that it relaxes less."""
    ratio = sheet.let("r", fpi / fpu, "initial stress ratio")
    C = sheet.let("C", _relaxation_factor(sheet, ratio), "relaxation factor", clause=SOURCE)
    loss = (sheet.code.value("5 ksi", "34.5 MPa") - 0.04 * other_losses) * C
    # The report's constants for other grades are those of Grade 270, in proportion.
    grade = sheet.code.value("270 ksi", "1860 MPa")
    if not math.isclose(fpu.value, grade.value, rel_tol=0.005):
        loss = loss * fpu / grade
    return sheet.let("Deltaf_RE", _not_negative(loss), "loss by relaxation", clause=SOURCE)


def _relaxation_factor(sheet: CodeSheet, ratio: Expr) -> Expr | float:
    for (r0, C0), (r1, C1) in pairwise(_RELAXATION):
        if ratio >= r0 and ratio <= r1:
            if ratio > r0 and ratio < r1:
                return C0 + round((C1 - C0) / (r1 - r0), 6) * (ratio - r0)
            return C1 if ratio > r0 else C0
    sheet.warn("The relaxation table runs from 0.60 to 0.80 of {fpu}. Its nearest value is used.")
    return _RELAXATION[0 if ratio < _RELAXATION[0][0] else -1][1]
