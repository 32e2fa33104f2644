"""A tendon's stress as the section crushes: from the strand's curve, and by the code's equation."""

from collections.abc import Callable, Sequence

from rccourse.aci import flexure, prestress
from rccourse.aci.editions import CodeSheet
from rccourse.mechanics.laws import Law, MenegottoPinto
from rccourse.sheet.expression import Expr, Symbol, maximum, minimum, total
from rccourse.topics.flexure.crushing_steps import CrushingInputs
from rccourse.topics.prestress.tendon_steps import Strand, TendonRow
from rccourse.topics.section_steps import SteelLayer
from rccourse.units.kinds import STRESS

_LEAST_INDEX = 0.17  # below this, bars near the compression face cannot be trusted to yield


def write_curve(sheet: CodeSheet, strand: Strand, law: Law) -> Callable[[Expr], Expr]:
    """The solver's law as a formula, tension positive. The sum of forces shows that they agree."""
    Ep, fpy, fpu = strand.Ep, strand.fpy, strand.fpu
    if isinstance(law, MenegottoPinto):
        with sheet.folded("The Menegotto-Pinto curve, fitted through the yield point"):
            knee = sheet.found("fk", law.knee, "stress at the knee", STRESS)
            Q = sheet.found("Q", law.Q, "final slope over the first")
            N = sheet.found("N", law.N, "sharpness of the knee")

        def curve(eps: Expr) -> Expr:
            size = eps if eps >= 0 else abs(eps)
            return Ep * eps * (Q + (1 - Q) / (1 + (Ep * size / knee) ** N) ** (1 / N))
    else:
        eps_py = sheet.let("eps_py", fpy / Ep, "strain at which the strand yields")

        def curve(eps: Expr) -> Expr:
            if eps <= eps_py:
                return Ep * eps
            return fpy + (fpu - fpy) * (eps - eps_py) / (strand.eps_pu - eps_py)

    def capped(eps: Expr) -> Expr:
        stress = curve(eps)
        return minimum(stress, fpu) if stress > fpu else stress

    return capped


def write_code_route(
    sheet: CodeSheet,
    given: CrushingInputs,
    strand: Strand,
    rows: Sequence[TendonRow],
    outer: Symbol,
) -> None:
    """Strength with the approximate fps, or a note on why the equation does not apply."""
    Aps, dp, h = sheet["Aps"], sheet["dp"], given.outline.h
    gamma = prestress.tendon_factor(strand.fpy, strand.fpu)
    obstacles = {
        "{fse} is below half of {fpu}": sheet["fse"] < 0.5 * strand.fpu,
        "{fpy} is below 0.80{fpu}": gamma is None,
        "a tendon lies on the compression side": any(
            row.dp <= maximum(sheet["c"], h / 2) for row in rows
        ),
        "the section is round": given.outline.is_round,
    }
    if why := next((why for why, stands in obstacles.items() if stands), None):
        sheet.note(f"The equation does not apply, because {why}.")
        return
    assert gamma is not None
    b = given.outline.compression_width(given.bending)
    gamma_p = sheet.let("gamma_p", gamma, "factor for the kind of strand", clause="20.3.2.3.1")
    rho_p = sheet.let("rho_p", Aps / (b * dp), "tendon ratio")
    pulling = [steel for steel in given.layers if steel.d > maximum(sheet["c"], h / 2)]
    pushing = [steel for steel in given.layers if steel.d <= 0.15 * dp]

    def index(top: Sequence[SteelLayer]) -> Expr:
        own = rho_p * strand.fpu / given.fc
        return (
            own + _net_area(pulling, top) * given.fy / (b * dp * given.fc)
            if pulling or top
            else own
        )

    if pushing and index(pushing) < _LEAST_INDEX:
        pushing = []
    if len(pulling) + len(pushing) < len(given.layers):
        sheet.note("Bars that may not yield are left out here.")
    omega = sheet.let("omega", index(pushing), "reinforcement index", clause="20.3.2.3.1")
    trial = prestress.approximate_fps(sheet.scratch(), strand.fpu, gamma_p, given.beta1, omega)
    if trial <= sheet["fse"]:
        sheet.note("The equation does not apply: with this much steel it gives less than {fse}.")
        return
    fps = prestress.approximate_fps(sheet, strand.fpu, gamma_p, given.beta1, omega)
    _write_code_strength(sheet, given, Aps * fps, pulling, pushing, outer)


def _net_area(pulling: Sequence[SteelLayer], pushing: Sequence[SteelLayer]) -> Expr:
    below, above = (total(steel.As for steel in side) for side in (pulling, pushing))
    return below - above if pulling and pushing else below if pulling else -above


def _write_code_strength(
    sheet: CodeSheet,
    given: CrushingInputs,
    pull: Expr,
    pulling: Sequence[SteelLayer],
    pushing: Sequence[SteelLayer],
    outer: Symbol,
) -> None:
    outline, stress, fy = given.outline, given.stress, given.fy
    net = pull + _net_area(pulling, pushing) * fy if pulling or pushing else pull
    near, far = outline.flanges(given.bending)
    depth, overhangs = net / (stress * outline.compression_width(given.bending)), None
    if near and depth > near.thickness:
        overhangs = sheet.let(
            "Cf_code", stress * (near.width - outline.b) * near.thickness, "in the overhangs"
        )
        depth = (net - overhangs) / (stress * outline.b)
    c = depth / given.beta1
    strains = (given.stretch(steel.d, c) for steel in pulling)
    if (
        depth <= 0
        or c >= sheet["dp"]
        or (far and depth > outline.h - far.thickness)
        or any(strain < fy / given.Es for strain in strains)
    ):
        sheet.note("The compression zone is too deep for this shortcut to give a moment.")
        return
    a = sheet.let("a_code", depth, "depth of the stress block", clause="22.2.2.4.1")
    c = sheet.let("c_code", a / given.beta1, "depth of the neutral axis")
    terms = [pull * (sheet["dp"] - a / 2)]
    terms += (steel.As * fy * (steel.d - a / 2) for steel in pulling)
    terms += (steel.As * fy * (a / 2 - steel.d) for steel in pushing)
    if near and overhangs:
        terms.append(overhangs * (a - near.thickness) / 2)
    Mn = sheet.let("Mn_code", total(terms), "nominal moment")
    eps_t = sheet.let("eps_t_code", given.stretch(outer, c), "net tensile strain")
    spare = sheet.scratch()
    flexure.phi(spare, eps_t, sheet["eps_ty"], sheet["eps_tc"])
    step = spare.steps["phi"]
    phi = sheet.let("phi_code", step.formula or step.symbol, step.label, clause="21.2.2")
    sheet.let("phiMn_code", phi * Mn, "design strength")
