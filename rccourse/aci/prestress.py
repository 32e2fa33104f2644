"""Prestressed members with bonded tendons (chapters 9, 20, 21 and 24)."""

from typing import Literal, TypeAlias

from rccourse.aci import service
from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, fraction, minimum
from rccourse.units.kinds import SMALL_STRESS

StressClass: TypeAlias = Literal["U", "T", "C"]

# The least fpy/fpu of each kind of tendon, and its γp.
_TENDON_FACTORS = ((0.90, 0.28), (0.85, 0.40), (0.80, 0.55))
_LOWER_STRESS = "Use more strands, at a lower stress."


def jacking_limit(fpy: Expr, fpu: Expr) -> Expr:
    return minimum(0.94 * fpy, 0.80 * fpu)


def check_attainable(sheet: CodeSheet, stress: Expr, fpy: Expr, fpu: Expr) -> None:
    """20.3.2.5.1: a stress given after losses cannot be more than the jack may apply."""
    if not (within := stress <= jacking_limit(fpy, fpu)):
        sheet.check(within, "strand stress within the jacking limit", _LOWER_STRESS, "20.3.2.5.1")


def check_tendon_cover(sheet: CodeSheet, to_face: Expr) -> None:
    """20.5.1.3: no beam may have less than 5/8 in of cover, even a precast one."""
    if not (enough := to_face >= sheet.code.value("0.625 in", "16 mm")):
        sheet.check(enough, "cover to the tendon", "Move the tendon inward.", "20.5.1.3")


def check_jacking(sheet: CodeSheet, fpi: Expr, fpy: Expr, fpu: Expr) -> None:
    """20.3.2.5.1: at most 0.94·fpy and 0.80·fpu."""
    most = sheet.let(
        "fpi_max", jacking_limit(fpy, fpu), "maximum jacking stress", clause="20.3.2.5.1"
    )
    sheet.check(fpi <= most, "strand stress at the jack", _LOWER_STRESS, "20.3.2.5.1")


def check_strand_after_transfer(sheet: CodeSheet, fpt: Expr, fpy: Expr, fpu: Expr) -> None:
    """At most 0.82·fpy and 0.74·fpu: a limit that left the code in 2011."""
    if sheet.code.year < 2011:
        most = minimum(0.82 * fpy, 0.74 * fpu)
        sheet.check(fpt <= most, "strand stress after transfer", _LOWER_STRESS, "20.3.2.5.1")


def transfer_compression(sheet: CodeSheet, fci: Expr, at_end: bool) -> Symbol:
    """24.5.3.1: 0.60·f'ci, or 0.70·f'ci at the ends of a simple span."""
    name, share, where = ("Fci_end", 0.70, ", at the ends") if at_end else ("Fci", 0.60, "")
    return sheet.let(
        name, share * fci, f"allowable compression at transfer{where}", SMALL_STRESS, "24.5.3.1"
    )


def transfer_tension(sheet: CodeSheet, fci: Expr, at_end: bool) -> Symbol:
    """24.5.3.2: 3·√f'ci, or 6·√f'ci at the ends of a simple span."""
    code = sheet.code
    name, where = ("Fti_end", ", at the ends") if at_end else ("Fti", "")
    limit = (code.pick(6, 0.5) if at_end else code.pick(3, 0.25)) * code.root(fci)
    return sheet.let(name, limit, f"allowable tension at transfer{where}", SMALL_STRESS, "24.5.3.2")


def service_compression(sheet: CodeSheet, fc: Expr, sustained: bool) -> Symbol:
    """24.5.4.1: 0.45·f'c under sustained load, and 0.60·f'c under full load."""
    name, share, load = ("Fcs", 0.45, "sustained") if sustained else ("Fc", 0.60, "full")
    return sheet.let(
        name, share * fc, f"allowable compression under {load} load", SMALL_STRESS, "24.5.4.1"
    )


def class_limit(sheet: CodeSheet, fc: Expr, stress_class: StressClass) -> Symbol:
    """24.5.2.1: tension in service is at most 7.5·√f'c in Class U, and 12·√f'c in Class T."""
    code = sheet.code
    limit = (code.pick(7.5, 0.62) if stress_class == "U" else code.pick(12, 1.0)) * code.root(fc)
    label = f"maximum tension in service, Class {stress_class}"
    return sheet.let(f"Ft_{stress_class}", limit, label, SMALL_STRESS, "24.5.2.1")


def classify(sheet: CodeSheet, ft: Expr, most_U: Expr, most_T: Expr) -> StressClass:
    """24.5.2.1: by the greatest tensile stress in service."""
    if sheet.decide(ft <= most_U, "Class U: uncracked", "not Class U", "24.5.2.1"):
        return "U"
    in_transition = "Class T: between uncracked and cracked"
    return "T" if sheet.decide(ft <= most_T, in_transition, "Class C: cracked", "24.5.2.1") else "C"


def control_cracks(sheet: CodeSheet, rise: Expr, cc: Expr, with_bars: bool) -> None:
    """24.3.2.2, Class C. `rise` is the gain in strand stress from decompression to full load."""
    code = sheet.code
    remedy = "Add bars near the bottom, or more prestress."
    most = code.value("36 ksi", "250 MPa")
    sheet.check(rise <= most, "increase in strand stress after cracking", remedy, "24.3.2.2")
    small = rise <= code.value("20 ksi", "140 MPa")
    if sheet.decide(small, "no limit on spacing", "spacing is limited", "24.3.2.2"):
        return
    share, steel = (
        (fraction(5, 6), "bars and strands") if with_bars else (fraction(2, 3), "strands")
    )
    for_bars = service.bar_spacing_limit(sheet, rise, cc)
    spacing = sheet.let("sp_max", share * for_bars, f"that limit, for {steel}", clause="24.3.2")
    if possible := spacing > 0:
        sheet.unchecked(f"spacing of the lowest {steel}", f"it must be no more than {spacing}")
    else:
        remedy = "No spacing would control the cracks. Put bars nearer the bottom."
        sheet.check(possible, "crack control", remedy, "24.3.2")


def cracking_moment(sheet: CodeSheet, fr: Expr, fpe: Expr, Ig: Expr, y: Expr) -> Symbol:
    """24.2.3.9: Mcr = (fr + fpe)·Ig/y. The load must first undo the precompression fpe."""
    return sheet.let("Mcr", (fr + fpe) * Ig / y, "cracking moment", clause="24.2.3.9")


def check_reserve(sheet: CodeSheet, phiMn: Expr, Mcr: Expr) -> None:
    """9.6.2.1: φMn ≥ 1.2·Mcr."""
    if Mcr <= 0:
        sheet.unchecked("minimum flexural strength", "the prestress alone cracks this face")
        if not (resists := phiMn > 0):
            sheet.check(resists, "flexural strength", "Put steel near the tension face.", "9.5.1.1")
        return
    remedy = "It could break soon after it cracks. Add bars, or lower the stress in the strands."
    sheet.check(phiMn >= 1.2 * Mcr, "minimum flexural strength", remedy, "9.6.2.1")


def yield_strain(sheet: CodeSheet) -> Symbol:
    """21.2.2.2: εty = 0.002 for any prestressing steel."""
    return sheet.let("eps_ty", 0.002, "yield strain, as set for tendons", clause="21.2.2.2")


def tendon_factor(fpy: Expr, fpu: Expr) -> float | None:
    """20.3.2.3.1: γp, or None for steel that yields too early for the approximate equation."""
    ratio = fpy.value / fpu.value + 0.003  # 1670/1860 MPa is meant as 0.90
    return next((gamma for least, gamma in _TENDON_FACTORS if ratio >= least), None)


def approximate_fps(sheet: CodeSheet, fpu: Expr, gamma_p: Expr, beta1: Expr, index: Expr) -> Symbol:
    """20.3.2.3.1: fps = fpu·(1 − γp/β1·index); index = ρp·fpu/f'c + (d/dp)(fy/f'c)(ρ − ρ′)."""
    fps = fpu * (1 - gamma_p / beta1 * index)
    return sheet.let("fps_code", fps, "strand stress at nominal strength", clause="20.3.2.3.1")
