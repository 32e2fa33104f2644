"""Where flexural bars may stop (9.7.3)."""

from rccourse.aci.development import is_above_no_11
from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, ceil, floor, fraction, maximum, minimum


def extension(sheet: CodeSheet, d: Expr, db: Expr) -> Symbol:
    """A sloping crack shifts the bars' force outward, and real loads differ from ours."""
    label = "how far bars run past where they are needed"
    return sheet.let("l_ext", maximum(d, 12 * db), label, clause="9.7.3.3")


def check_share_into_support(sheet: CodeSheet, kept: Expr, cut: Expr) -> bool:
    label = "a third of the steel reaches the supports"
    return sheet.check(kept >= (kept + cut) / 3, label, "Stop fewer bars.", "9.7.3.8.1")


def length_to_build_force(sheet: CodeSheet, Mn: Expr, Vu: Expr) -> Symbol:
    """From a simple support the moment climbs at the rate Vu, and bond must keep up."""
    label = "length over which the bars' force builds, eased as the reaction clamps them"
    return sheet.let("l_build", 1.3 * Mn / Vu, label, clause="9.7.3.8.3")


def may_stop_in_tension(
    sheet: CodeSheet, Vu: Expr, phiVn: Expr, Mu: Expr, phiMn: Expr, db: Expr
) -> bool:
    """A crack starts where bars stop, so there must be shear strength to spare.

    `phiMn` is that of the bars that run on. At twice `Mu` they have at least twice the area needed.
    """
    clause = "9.7.3.5"
    if sheet.decide(Vu <= fraction(2, 3) * phiVn, "shear is low enough", "shear is high", clause):
        return True
    return (
        not is_above_no_11(db)
        and sheet.decide(
            2 * Mu <= phiMn, "but there is steel to spare", "with little spare steel", clause
        )
        and sheet.decide(
            Vu <= fraction(3, 4) * phiVn, "so it will do", "yet it is too high", clause
        )
    )


def extra_stirrups(
    sheet: CodeSheet, Av: Expr, fyt: Expr, bw: Expr, d: Expr, share_cut: Expr
) -> tuple[Symbol, Symbol]:
    """The spacing of stirrups added along the end of the stopped bars, and over what length."""
    code, clause = sheet.code, "9.7.3.5"
    beta = sheet.let("beta_b", share_cut, "share of the steel that stops")
    s = minimum(Av * fyt / (code.value("60 psi", "0.41 MPa") * bw), d / (8 * beta))
    s = floor(s, code.step) if s >= code.step else s
    spacing = sheet.let("s_extra", s, "spacing of extra stirrups", clause=clause)
    length = ceil(fraction(3, 4) * d, code.step)
    return spacing, sheet.let("l_extra", length, "over this length", clause=clause)
