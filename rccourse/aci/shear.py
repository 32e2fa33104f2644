"""One-way shear (9.6.3, 9.7.6, 22.5)."""

from typing import NamedTuple

from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, cbrt, maximum, minimum, sqrt

PHI = 0.75


class Web(NamedTuple):
    """What the concrete's share depends on. `axial` is Nu/Ag, compression positive."""

    b: Expr
    d: Expr
    fc: Expr
    lam: Expr
    axial: Expr | None = None


def phi(sheet: CodeSheet) -> Symbol:
    """φ = 0.75 (21.2.1)."""
    return sheet.given("phi", PHI, "strength reduction factor", clause="21.2.1")


def usable_yield(sheet: CodeSheet, fyt: Symbol) -> Symbol:
    """fyt ≤ 60 ksi (22.5.3.3)."""
    most = sheet.code.value("60 ksi", "420 MPa")
    if fyt <= most:
        return fyt
    return sheet.let("fyt_max", minimum(fyt, most), "usable yield strength", clause="22.5.3.3")


def limited_root(sheet: CodeSheet, fc: Expr) -> Expr:
    """Without stirrups, very strong concrete gets no more credit (22.5.3.1)."""
    root, most = sheet.code.root(fc), sheet.code.value("100 psi", "8.3 MPa")
    return root if root <= most else minimum(root, most)


def _concrete_share(
    sheet: CodeSheet, web: Web, stress: Expr, root: Expr, name: str, label: str
) -> Symbol:
    """A shear stress over the web, adjusted for axial force. `root` is the √f'c that counts."""
    code, (b, d, fc, lam, axial) = sheet.code, web
    most, clause = code.pick(5, 0.42) * lam * root, "22.5.5.1"
    if axial is not None and code.year >= 2019:
        stress = minimum(maximum(stress + minimum(axial / 6, 0.05 * fc), 0), most)
    elif axial is not None:
        scale = code.value(*(("2000 psi", "14 MPa") if axial > 0 else ("500 psi", "3.5 MPa")))
        stress = maximum(1 + axial / scale, 0) * stress
        clause = "22.5.5.1, compression" if axial > 0 else "22.5.5.1, tension"
    elif stress > most:
        stress = minimum(stress, most)
    return sheet.let(name, stress * b * d, label, clause=clause)


def concrete_shear(sheet: CodeSheet, web: Web) -> Symbol:
    """Vc = 2λ√f'c·bw·d, where there are at least minimum stirrups (22.5.5.1)."""
    root = sheet.code.root(web.fc)
    stress = sheet.code.pick(2, 0.17) * web.lam * root
    return _concrete_share(sheet, web, stress, root, "Vc", "concrete's share, with stirrups")


def size_factor(sheet: CodeSheet, d: Expr) -> Symbol:
    """λs = √(2/(1 + d/10 in)) ≤ 1 (22.5.5.1)."""
    lam_s = minimum(sqrt(2 / (1 + d / sheet.code.value("10 in", "250 mm"))), 1)
    return sheet.let("lam_s", lam_s, "size effect factor", clause="22.5.5.1")


def concrete_shear_alone(
    sheet: CodeSheet, web: Web, As: Expr | None, name: str = "Vc", size_effect: bool = True
) -> Symbol:
    """Vc = 8λs·λ·ρw^(1/3)·√f'c·bw·d with no stirrups (22.5.5.1); before 318-19, 2λ√f'c·bw·d.

    A footing may leave out the `size_effect`, λs (13.2.6.2).
    """
    code, root = sheet.code, limited_root(sheet, web.fc)
    if code.year >= 2019:
        assert As is not None
        rho_w = sheet.let("rho_w", As / (web.b * web.d), "reinforcement ratio")
        factor = (
            code.pick(8, 0.66) * size_factor(sheet, web.d) if size_effect else code.pick(8, 0.66)
        )
        stress = factor * web.lam * cbrt(rho_w) * root
    else:
        stress = code.pick(2, 0.17) * web.lam * root
    return _concrete_share(sheet, web, stress, root, name, "concrete's share, with no stirrups")


def is_shallow(sheet: CodeSheet, h: Expr) -> bool:
    """A beam this shallow needs stirrups only for strength (9.6.3.1)."""
    return bool(h <= sheet.code.value("10 in", "250 mm"))


def stirrup_threshold(sheet: CodeSheet, web: Web, phi: Expr, Vc: Expr, exempt: bool) -> Symbol:
    """The largest Vu with no stirrups: φλ√f'c·bw·d ≤ φVc (9.6.3.1); before 318-19, 0.5φVc.

    `Vc` is the concrete's share without them. An `exempt` member may take all of φVc.
    """
    code = sheet.code
    if exempt:
        limit = phi * Vc
    elif code.year >= 2019:
        factor = code.pick(phi, 0.083 * phi)
        limit = minimum(factor * web.lam * code.root(web.fc) * web.b * web.d, phi * Vc)
    else:
        limit = 0.5 * phi * Vc
    return sheet.let("Vu_0", limit, "maximum shear without stirrups", clause="9.6.3.1")


def stirrup_shear_limit(sheet: CodeSheet, web: Web) -> Symbol:
    """Vs ≤ 8√f'c·bw·d (22.5.1.2). Beyond this the web crushes, however many stirrups it has."""
    Vs_max = sheet.code.pick(8, 0.66) * sheet.code.root(web.fc) * web.b * web.d
    return sheet.let("Vs_max", Vs_max, "maximum shear on the stirrups", clause="22.5.1.2")


def halving_shear(sheet: CodeSheet, web: Web) -> Symbol:
    """Where Vs > 4√f'c·bw·d, the limits on spacing are halved (9.7.6.2.2)."""
    Vs = sheet.code.pick(4, 0.33) * sheet.code.root(web.fc) * web.b * web.d
    return sheet.let("Vs_half", Vs, "above this, the spacing limits are halved", clause="9.7.6.2.2")


def spacing_limit(sheet: CodeSheet, d: Expr, halved: bool) -> Symbol:
    """s ≤ d/2 and 24 in, or half of each (9.7.6.2.2)."""
    parts, most = (4, ("12 in", "300 mm")) if halved else (2, ("24 in", "600 mm"))
    s_max = minimum(d / parts, sheet.code.value(*most))
    label = "maximum spacing, so that a stirrup crosses every crack"
    return sheet.let("s_max", s_max, label, clause="9.7.6.2.2")


def leg_spacing_limit(sheet: CodeSheet, d: Expr, halved: bool) -> Expr | None:
    """Across the width, d and 24 in, or half of each (9.7.6.2.2). It is new in 318-19."""
    if sheet.code.year < 2019:
        return None
    if halved:
        return minimum(d / 2, sheet.code.value("12 in", "300 mm"))
    return minimum(d, sheet.code.value("24 in", "600 mm"))


def minimum_stirrup_spacing(sheet: CodeSheet, web: Web, Av: Expr, fyt: Expr) -> Symbol:
    """The spacing at which Av/s is just the minimum, max(0.75√f'c, 50 psi)·bw/fyt (9.6.3.4)."""
    code = sheet.code
    stress = maximum(code.pick(0.75, 0.062) * code.root(web.fc), code.value("50 psi", "0.35 MPa"))
    s = Av * fyt / (stress * web.b)
    return sheet.let("s_Av", s, "spacing for minimum shear reinforcement", clause="9.6.3.4")


def stirrup_shear(Av: Expr, fyt: Expr, d: Expr, s: Expr) -> Expr:
    """Vs = Av·fyt·d/s (22.5.8.5.3)."""
    return Av * fyt * d / s


def design_strength(phi: Expr, Vc: Expr, Vs: Expr, Vs_limit: Expr) -> Expr:
    """φVn = φ(Vc + Vs) (22.5.1.1), counting no more of Vs than `Vs_limit`."""
    return phi * (Vc + (Vs if Vs <= Vs_limit else minimum(Vs, Vs_limit)))
