"""Where flexural bars may stop (9.7.3)."""

from rccourse.aci.development import is_above_no_11
from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, ceil, floor, fraction, maximum, minimum


def extension(sheet: CodeSheet, d: Expr, db: Expr) -> Symbol:
    """max(d, 12db) (9.7.3.3): a diagonal crack shifts the bars' force, and real loads vary."""
    label = "extension past the theoretical cutoff point"
    return sheet.let("l_ext", maximum(d, 12 * db), label, clause="9.7.3.3")


def check_share_into_support(sheet: CodeSheet, kept: Expr, cut: Expr) -> bool:
    label = "a third of the reinforcement reaches the supports"
    return sheet.check(kept >= (kept + cut) / 3, label, "Stop fewer bars.", "9.7.3.8.1")


def length_to_build_force(sheet: CodeSheet, Mn: Expr, Vu: Expr) -> Symbol:
    """1.3Mn/Vu (9.7.3.8.3): the moment rises at the rate Vu, and bond must keep up."""
    label = "length in which the bars must develop, 30% more as the reaction confines them"
    return sheet.let("l_build", 1.3 * Mn / Vu, label, clause="9.7.3.8.3")


def may_stop_in_tension(
    sheet: CodeSheet, Vu: Expr, phiVn: Expr, Mu: Expr, phiMn: Expr, db: Expr
) -> bool:
    """A crack starts where bars stop, so there must be shear strength in reserve (9.7.3.5).

    `phiMn` is that of the continuing bars. At twice `Mu` they have at least twice the area needed.
    """
    clause = "9.7.3.5"
    if sheet.decide(
        Vu <= fraction(2, 3) * phiVn, "the shear is low enough", "the shear is high", clause
    ):
        return True
    return (
        not is_above_no_11(db)
        and sheet.decide(
            2 * Mu <= phiMn,
            "but the continuing bars have twice the strength needed",
            "and the continuing bars have less than twice the strength needed",
            clause,
        )
        and sheet.decide(
            Vu <= fraction(3, 4) * phiVn,
            "so the bars may stop here",
            "yet the shear is too high",
            clause,
        )
    )


def extra_stirrups(
    sheet: CodeSheet, Av: Expr, fyt: Expr, bw: Expr, d: Expr, share_cut: Expr
) -> tuple[Symbol, Symbol]:
    """Along the last 3d/4 of the cut bars, Av ≥ 60 psi·bw·s/fyt and s ≤ d/(8βb) (9.7.3.5)."""
    code, clause = sheet.code, "9.7.3.5"
    beta = sheet.let("beta_b", share_cut, "fraction of the reinforcement that is cut off")
    s = minimum(Av * fyt / (code.value("60 psi", "0.41 MPa") * bw), d / (8 * beta))
    s = floor(s, code.step) if s >= code.step else s
    spacing = sheet.let("s_extra", s, "spacing of extra stirrups", clause=clause)
    length = ceil(fraction(3, 4) * d, code.step)
    return spacing, sheet.let("l_extra", length, "over this length", clause=clause)
