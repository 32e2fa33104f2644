"""Deflection and cracking under service loads (chapter 24)."""

from collections.abc import Sequence
from itertools import pairwise

from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, cbrt, constant, fraction, minimum, total

# Months of sustained load, and ξ. The code's table starts at 3 months; we join it to zero.
TIME_FACTORS = ((0, 0.0), (3, 1.0), (6, 1.2), (12, 1.4), (60, 2.0))

# Reasonable crack widths of ACI 224R, Table 4.1. They are a guide, and not in ACI 318.
CRACK_WIDTHS = {
    "dry": ("0.016 in", "0.41 mm"),
    "moist": ("0.012 in", "0.30 mm"),
    "deicing": ("0.007 in", "0.18 mm"),
    "seawater": ("0.006 in", "0.15 mm"),
    "water-retaining": ("0.004 in", "0.10 mm"),
}


def cracking_moment(sheet: CodeSheet, fr: Expr, Ig: Expr, y: Expr) -> Symbol:
    """24.2.3.5: Mcr = fr·Ig/y, with y from the centroid to the face in tension."""
    return sheet.let("Mcr", fr * Ig / y, "cracking moment", clause="24.2.3.5")


def effective_inertia(
    sheet: CodeSheet, Ma: Expr, Mcr: Expr, Ig: Expr, Icr: Expr, name: str = "Ie"
) -> Symbol:
    """24.2.3.5: Ie, which is Ig until the section cracks, and never more.

    From 318-19 on (Bischoff): Icr/(1 − ((2/3)Mcr/Ma)²(1 − Icr/Ig)), above (2/3)Mcr.
    Before it (Branson): (Mcr/Ma)³Ig + (1 − (Mcr/Ma)³)Icr, above Mcr.
    """
    bischoff = sheet.code.year >= 2019
    onset = fraction(2, 3) * Mcr if bischoff else Mcr
    if not sheet.decide(Ma > onset, "treated as cracked", "treated as uncracked", "24.2.3.5"):
        Ie = Ig
    elif bischoff:
        Ie = Icr / (1 - (onset / Ma) ** 2 * (1 - Icr / Ig))
    else:
        Ie = (Mcr / Ma) ** 3 * Ig + (1 - (Mcr / Ma) ** 3) * Icr
    Ie = Ie if Ie <= Ig else minimum(Ie, Ig)
    return sheet.let(name, Ie, "effective moment of inertia", clause="24.2.3.5")


def average_inertia(sheet: CodeSheet, mid: Expr, ends: Sequence[Expr], name: str = "Ie") -> Symbol:
    """24.2.3.6: half the positive section's Ie, and half the mean of the negative sections'.

    `ends` holds one value for each continuous end. With none, the span is simple.
    """
    if not ends:
        return sheet.let(name, mid, "no end is continuous, so midspan governs")
    negative = ends[0] if len(ends) == 1 else total(ends) / len(ends)
    return sheet.let(name, (mid + negative) / 2, "average for the span", clause="24.2.3.6")


def time_factor(sheet: CodeSheet, t: Expr) -> Symbol:
    """24.2.4.1: ξ, interpolated in the code's table."""
    xi: Expr | float = TIME_FACTORS[-1][1]
    for (t0, xi0), (t1, xi1) in pairwise(TIME_FACTORS):
        start, end = constant(f"{t0} months"), constant(f"{t1} months")
        if t >= start and t < end:
            xi = xi0 + (xi1 - xi0) * (t - start) / (end - start) if t > start else xi0
    return sheet.let("xi", xi, "time-dependent factor", clause="24.2.4.1")


def long_term_factor(
    sheet: CodeSheet, name: str, xi: Expr | float, rho_prime: Expr, label: str
) -> Symbol:
    """24.2.4.1: λΔ = ξ/(1 + 50ρ′)."""
    return sheet.let(name, xi / (1 + 50 * rho_prime), label, clause="24.2.4.1")


def live_deflection_limit(L: Expr, roof: bool) -> Expr:
    """24.2.2: L/180 for a roof, and L/360 for a floor."""
    return L / (180 if roof else 360)


def long_term_deflection_limit(L: Expr, damageable: bool) -> Expr:
    """24.2.2: after partitions are attached, L/480 if they can be damaged, and else L/240."""
    return L / (480 if damageable else 240)


def uplift_span(overhang: Expr) -> Expr:
    """The L of those limits for a tip that is lifted: twice the overhang (IBC Table 1604.3)."""
    return 2 * overhang


def service_steel_stress(sheet: CodeSheet, fy: Expr) -> Symbol:
    """24.3.2.1: fs = (2/3)fy, unless it is calculated."""
    return sheet.let(
        "fs_code", fraction(2, 3) * fy, "steel stress for this rule", clause="24.3.2.1"
    )


def bar_spacing_limit(sheet: CodeSheet, fs: Expr, cc: Expr) -> Symbol:
    """24.3.2: s ≤ 15(40,000/fs) − 2.5cc, and s ≤ 12(40,000/fs), in inches and psi."""
    code = sheet.code
    ratio = code.value("40 ksi", "280 MPa") / fs
    s_max = minimum(
        code.value("15 in", "380 mm") * ratio - 2.5 * cc, code.value("12 in", "300 mm") * ratio
    )
    return sheet.let("s_max", s_max, "maximum spacing", clause="24.3.2")


# What follows is an estimate, and not code.


def usual_steel_stress(sheet: CodeSheet, fy: Expr) -> Symbol:
    return sheet.let("fs", 0.6 * fy, "steel stress in service")


def concrete_per_bar(sheet: CodeSheet, y: Expr, b: Expr, count: Expr | float) -> Symbol:
    """The concrete with the same centroid as the bars, `y` from the face, shared among them."""
    return sheet.let("A", 2 * y * b / count, "concrete in tension around each bar")


def gergely_lutz(sheet: CodeSheet, fs: Expr, dc: Expr, A: Expr) -> Symbol:
    """The likely maximum crack width, w = 0.076β·fs·∛(dc·A). It left the code in 1999."""
    beta = sheet.let("beta", 1.2, "strain at the face over strain at the bars")
    w = 0.076 * beta * (fs / sheet.code.value("1000 ksi", "6894.757 MPa")) * cbrt(dc * A)
    return sheet.let("w", w, "likely maximum crack width", clause="Gergely-Lutz")


def allowed_crack_width(sheet: CodeSheet, exposure: str) -> Symbol:
    limit = sheet.code.value(*CRACK_WIDTHS[exposure])
    return sheet.let("w_allowed", limit, f"reasonable for {exposure} exposure", clause="ACI 224R")
