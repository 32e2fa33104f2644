"""The strength of a prestressed section by the code's approximate equation for fps."""

from collections.abc import Sequence
from typing import NamedTuple

from rccourse.aci import flexure, prestress
from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, maximum, total
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import SteelLayer
from rccourse.topics.common.strain_compatibility import CrushingInputs
from rccourse.topics.prestress.tendon_steps import Strand, TendonRow, UnderPrestress

_LEAST_INDEX = 0.17  # below this, bars near the compression face cannot be trusted to yield


class OuterSteel(NamedTuple):
    """Its depth, and the two strains between which φ rises."""

    d: Symbol
    eps_ty: Symbol
    eps_tc: Symbol


class ByEquation(NamedTuple):
    said: str  # what it gives, or why it gives nothing
    Mn: Symbol | None = None


class _YieldedBars(NamedTuple):
    """The bars that the equation counts, all at fy."""

    pulling: Sequence[SteelLayer]
    pushing: Sequence[SteelLayer]

    @property
    def net_area(self) -> Expr | None:
        below, above = (total(steel.As for steel in side) for side in self)
        if self.pulling:
            return below - above if self.pushing else below
        return -above if self.pushing else None


def write_strength(
    sheet: CodeSheet,
    given: CrushingInputs,
    strand: Strand,
    rows: Sequence[TendonRow],
    tendons: UnderPrestress,
    c: Symbol,
    outer: OuterSteel,
) -> ByEquation:
    """`c`, from strain compatibility, serves only to tell which steel is in tension."""
    tension_zone, dp = maximum(c, given.outline.h / 2), tendons.dp
    gamma = prestress.tendon_factor(strand.fpy, strand.fpu)
    if tendons.fse < 0.5 * strand.fpu:
        return _does_not_apply(sheet, "{fse} is below half of {fpu}")
    if gamma is None:
        return _does_not_apply(sheet, "{fpy} is below 0.80{fpu}")
    if any(row.dp <= tension_zone for row in rows):
        return _does_not_apply(sheet, "a tendon lies on the compression side")
    if given.outline.is_round:
        return _does_not_apply(sheet, "the section is round")

    b = given.outline.compression_width(given.bending)
    gamma_p = sheet.let("gamma_p", gamma, "factor for the kind of strand", clause="20.3.2.3.1")
    rho_p = sheet.let("rho_p", tendons.Aps / (b * dp), "tendon ratio")

    def index(bars: _YieldedBars) -> Expr:
        own, As = rho_p * strand.fpu / given.fc, bars.net_area
        return own if As is None else own + As * given.fy / (b * dp * given.fc)

    bars = _YieldedBars(
        pulling=[steel for steel in given.layers if steel.d > tension_zone],
        pushing=[steel for steel in given.layers if steel.d <= 0.15 * dp],
    )
    if index(bars) < _LEAST_INDEX:
        bars = _YieldedBars(bars.pulling, pushing=[])
    if len(bars.pulling) + len(bars.pushing) < len(given.layers):
        sheet.note("Bars that may not yield are left out here.")
    omega = sheet.let("omega", index(bars), "reinforcement index", clause="20.3.2.3.1")
    trial = prestress.approximate_fps(sheet.scratch(), strand.fpu, gamma_p, given.beta1, omega)
    if trial <= tendons.fse:
        return _does_not_apply(sheet, "with this much steel it gives less than {fse}")
    fps = prestress.approximate_fps(sheet, strand.fpu, gamma_p, given.beta1, omega)
    Mn = _write_moment(sheet, given, tendons.Aps * fps, dp, bars, outer)
    return ByEquation(summary(fps, Mn) if Mn else summary(fps), Mn)


def _does_not_apply(sheet: CodeSheet, why: str) -> ByEquation:
    sheet.note(f"The equation does not apply, because {why}.")
    return ByEquation("It does not apply here.")


def _write_moment(
    sheet: CodeSheet,
    given: CrushingInputs,
    pull: Expr,
    dp: Symbol,
    bars: _YieldedBars,
    outer: OuterSteel,
) -> Symbol | None:
    outline, stress, fy = given.outline, given.stress, given.fy
    net = pull if bars.net_area is None else pull + bars.net_area * fy
    near, far = outline.flanges(given.bending)
    depth, overhangs = net / (stress * outline.compression_width(given.bending)), None
    if near and depth > near.thickness:
        overhangs = sheet.let("Cf_code", given.overhangs_force(near), "in the overhangs")
        depth = (net - overhangs) / (stress * outline.b)
    c = depth / given.beta1
    if (
        depth <= 0
        or c >= dp
        or (far and depth > outline.h - far.thickness)
        or any(given.stretch(steel.d, c) < fy / given.Es for steel in bars.pulling)
    ):
        sheet.note("The compression zone is too deep for this shortcut to give a moment.")
        return None
    a = sheet.let("a_code", depth, "depth of the stress block", clause="22.2.2.4.1")
    c = sheet.let("c_code", a / given.beta1, "depth of the neutral axis")
    terms = [pull * (dp - a / 2)]
    terms += (steel.As * fy * (steel.d - a / 2) for steel in bars.pulling)
    terms += (steel.As * fy * (a / 2 - steel.d) for steel in bars.pushing)
    if near and overhangs:
        terms.append(overhangs * (a - near.thickness) / 2)
    Mn = sheet.let("Mn_code", total(terms), "nominal moment")
    eps_t = sheet.let("eps_t_code", given.stretch(outer.d, c), "net tensile strain")
    spare = sheet.scratch()  # the same rule as for the first φ, under another name
    flexure.phi(spare, eps_t, outer.eps_ty, outer.eps_tc)
    step = spare.steps["phi"]
    phi = sheet.let("phi_code", step.formula or step.symbol, step.label, clause="21.2.2")
    sheet.let("phiMn_code", phi * Mn, "design strength")
    return Mn
