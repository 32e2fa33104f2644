"""The cracking moment and the strength of a section with bonded tendons, and perhaps bars."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, get_args

import numpy as np

from rccourse.aci import flexure, materials, prestress
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import describe, stress_block_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.mechanics import strength
from rccourse.mechanics.laws import Law, MenegottoPinto
from rccourse.mechanics.section import Reinforcement
from rccourse.model.section import Bending, Section, read_bending
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol, maximum, total
from rccourse.topics import Input
from rccourse.topics.common import section_steps, strain_compatibility
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import SteelLayer, write_gross_inertia
from rccourse.topics.common.strain_compatibility import SectionInputs
from rccourse.topics.prestress import prestress_steps, tendon_steps
from rccourse.topics.prestress.tendon_steps import Strand, StrandLaw, TendonRow, UnderPrestress
from rccourse.units.kinds import LENGTH, MOMENT, SMALL_STRESS, STRESS, System
from rccourse.units.reading import read_choice
from rccourse.units.registry import Quantity

_MIN_INDEX = 0.17  # below this, bars near the compression face cannot be trusted to yield


@calculation
def prestressed_moment(
    section: Section,
    Mu: Input | None = None,
    *,
    strand: StrandLaw = "Menegotto-Pinto",
    bending: Bending = "positive",
    code: str = DEFAULT_CODE,
) -> "PrestressedMoment":
    """Mcr, and Mn by strain compatibility beside Mn from the code's equation for fps.

    The section needs `tendons` and their `fse`. With `layers` too it is partially prestressed.
    `strand` is the stress-strain curve, "Menegotto-Pinto" or "bilinear". Give `Mu` to check it.
    """
    sheet, section = prestress_steps.open_prestressed("Prestressed moment", section, code)
    curve = read_choice(strand, "strand", get_args(StrandLaw))
    sense = read_bending(bending)
    demand = None if Mu is None else section_steps.read_Mu(Mu, section, sense)
    given = strain_compatibility.write_inputs(sheet, section, sense, None, deduct=True)
    section_steps.flag_lopsided_bars(sheet, section)
    rows = tendon_steps.write_tendons(sheet, section, given.bending)
    with sheet.folded("The strand") as fold:
        steel = tendon_steps.write_strand(sheet, section)
        fse = tendon_steps.write_effective_stress(sheet, section, steel)
        fold.conclusion = summary(steel.fpu, steel.fpy, steel.Ep, fse)
    law = steel.law(curve)
    tendon_steps.check_cover(sheet, rows, given.outline.h)
    prestress.check_attainable(sheet, fse, steel.fpy, steel.fpu)

    with sheet.folded("Under prestress alone") as fold:
        Ec = section_steps.write_concrete_modulus(sheet, section, given.fc)
        y = strain_compatibility.write_centroid(sheet, given.outline, given.bending, show_area=True)
        Ag, Ig = sheet["Ag"], write_gross_inertia(sheet, given.outline, given.bending, y)
        before = tendon_steps.write_prestrains(sheet, rows, fse, steel.Ep, Ec, Ag, Ig, y)
        fold.conclusion = summary(before.Pe, before.e, *before.strains)
    if before.e < 0 and not given.layers:
        sheet.warn("The tendons lie on the compression side. Depths are measured from the top.")
    with sheet.folded("Cracking") as fold:
        Mcr = _write_cracking(sheet, section, given, before, Ag, Ig, y)
        fold.conclusion = summary(Mcr)

    sheet.heading("At nominal strength, by strain compatibility")
    depth = _search(section, given, rows, before.strains, law)
    c = sheet.found("c", depth, "depth at which the forces balance", LENGTH)
    prestrains = dict(zip(rows, before.strains, strict=True))
    tendon_forces, at_failure = _write_tendon_forces(sheet, given, c, prestrains, steel, law)
    forces = strain_compatibility.write_forces(sheet, given, c, y)
    Tp = total(tendon_forces.values())
    sheet.let("SigmaF", forces.axial - Tp, "out-of-balance force", clause="22.2.1.1")
    moments = [T * (row.dp - y) for row, T in tendon_forces.items()]
    Mn = sheet.let("Mn", total([forces.moment, *moments]), "nominal moment")
    if in_tension := [row.F for row in forces.rows if row.F < 0]:
        sheet.let("PPR", Tp / (Tp - total(in_tension)), "tendons' share of the tension")

    sheet.heading("Design strength")
    with sheet.folded("Strength reduction factor") as fold:
        outer, eps_t, phi = _write_phi(sheet, given, rows, c)
        fold.conclusion = summary(eps_t, phi)
    if given.spiral and phi < flexure.PHI_TENSION:
        sheet.warn("The spiral is not counted: {phi} is the lower value, for ties.")
    phiMn = sheet.let("phiMn", phi * Mn, "design strength")
    factored = None if demand is None else sheet.given("Mu", demand, "factored moment")
    if factored is not None:
        flexure.check_strength(sheet, phiMn, factored)
    prestress.check_reserve(sheet, phiMn, Mcr)

    with sheet.folded("By the code's equation") as fold:
        by_code = _write_code_equation(sheet, given, steel, rows, before, c, outer)
        fold.conclusion = by_code.summary
    if by_code.Mn and Mn > 0:
        share = by_code.Mn.value / Mn.value
        sheet.conclusion = (
            f"The code's equation gives {share:.1%} of {{Mn}} by strain compatibility."
        )
    working = _Working(
        strand=steel,
        law=law,
        after_losses=(fse.value / steel.Ep.value, fse.value),
        at_failure=at_failure,
        fps_code=by_code.fps,
        a=min(given.beta1.value * c.value, given.outline.h.value),
        moments=[M for M in (Mcr, Mn, by_code.Mn, phiMn, factored) if M is not None],
    )
    return PrestressedMoment(sheet, section=section, bending=given.bending, working=working)


def _write_cracking(
    sheet: CodeSheet,
    section: Section,
    given: SectionInputs,
    before: UnderPrestress,
    Ag: Symbol,
    Ig: Symbol,
    yg: Symbol,
) -> Symbol:
    far = "yb" if given.bending == "positive" else "yt"
    y = sheet.let(far, given.outline.h - yg, "centroid to the face that cracks")
    from_prestress = tendon_steps.precompression(before.Pe, before.e, y, Ag, Ig)
    fpe = sheet.let("fpe", from_prestress, "compression there from the prestress", SMALL_STRESS)
    wc = None if section.wc is None else section_steps.write_unit_weight(sheet, section)
    lam = materials.lightweight_factor(sheet, section.lam, wc)
    fr = materials.modulus_of_rupture(sheet, given.fc, lam)
    return prestress.cracking_moment(sheet, fr, fpe, Ig, y)


def _search(
    section: Section,
    given: SectionInputs,
    rows: Sequence[TendonRow],
    strains: Sequence[Symbol],
    law: Law,
) -> float:
    model = strain_compatibility.block_model(section, given)
    tendons = (
        Reinforcement([row.Aps.value], [row.dp.value], law, prestrain=strain.value)
        for row, strain in zip(rows, strains, strict=True)
    )
    c = strength.neutral_axis(replace(model, steel=[*model.steel, *tendons]), given.eps_cu.value)
    if math.isnan(c):
        raise InputError(
            "The tendons alone would crush this section. Use fewer strands, a lower fse or more "
            "concrete."
        )
    return c


def _write_tendon_forces(
    sheet: CodeSheet,
    given: SectionInputs,
    c: Symbol,
    prestrains: Mapping[TendonRow, Symbol],
    strand: Strand,
    law: Law,
) -> tuple[dict[TendonRow, Symbol], tuple[float, float]]:
    """Each tendon's force, and the strain and stress in the outermost."""
    strains = {}
    for row, start in prestrains.items():
        strain = start + given.tensile_strain(row.dp, c)
        strains[row] = sheet.let(f"eps_ps{row.tag}", strain, "tendon's strain", clause="22.2.1.2")
    with sheet.folded("Stress, from the strand's curve") as fold:
        curve = tendon_steps.write_curve(sheet, strand, law)
        stresses = {
            row: sheet.let(f"fps{row.tag}", curve(eps), "tendon's stress")
            for row, eps in strains.items()
        }
        fold.conclusion = summary(*stresses.values())
    outermost = max(strains, key=lambda row: row.dp.value)
    if outermost.tag:
        sheet.let("eps_ps", strains[outermost], "strain in the outermost tendon")
        sheet.let("fps", stresses[outermost], "its stress")
    if strains[outermost] > strand.eps_pu:
        sheet.warn("The strand is past {eps_pu}: it may break before the concrete crushes.")
    forces = {
        row: sheet.let(f"Tp{row.tag}", row.Aps * fps, "tension in the tendon")
        for row, fps in stresses.items()
    }
    return forces, (strains[outermost].value, stresses[outermost].value)


class OuterSteel(NamedTuple):
    """Its depth, and the two strains between which φ rises."""

    d: Symbol
    eps_ty: Symbol
    eps_tc: Symbol


def _write_phi(
    sheet: CodeSheet, given: SectionInputs, rows: Sequence[TendonRow], c: Symbol
) -> tuple[OuterSteel, Symbol, Symbol]:
    """The kind of the outermost steel sets the yield strain."""
    tendons, bars = [row.dp for row in rows], [steel.d for steel in given.layers]
    d = max([*tendons, *bars], key=lambda depth: depth.value)
    label = "net tensile strain, apart from prestress"
    eps_t = sheet.let("eps_t", given.tensile_strain(d, c), label, clause="22.2.1.2")
    if any(d is depth for depth in tendons):
        eps_ty = prestress.yield_strain(sheet)
    else:
        eps_ty = flexure.yield_strain(sheet, given.fy, given.Es)
    eps_tc = flexure.tension_controlled_strain(sheet, eps_ty)
    return OuterSteel(d, eps_ty, eps_tc), eps_t, flexure.phi(sheet, eps_t, eps_ty, eps_tc)


class ByEquation(NamedTuple):
    summary: str  # what it gives, or why it gives nothing
    fps: Symbol | None = None
    Mn: Symbol | None = None


class _YieldedBars(NamedTuple):
    """The bars that the equation counts, all at fy."""

    tension: Sequence[SteelLayer]
    compression: Sequence[SteelLayer]

    @property
    def net_area(self) -> Expr | None:
        below, above = (total(steel.As for steel in side) for side in self)
        if self.tension:
            return below - above if self.compression else below
        return -above if self.compression else None


def _write_code_equation(
    sheet: CodeSheet,
    given: SectionInputs,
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
        tension=[steel for steel in given.layers if steel.d > tension_zone],
        compression=[steel for steel in given.layers if steel.d <= 0.15 * dp],
    )
    if index(bars) < _MIN_INDEX:
        bars = _YieldedBars(bars.tension, compression=[])
    if len(bars.tension) + len(bars.compression) < len(given.layers):
        sheet.note("Bars that may not yield are left out here.")
    omega = sheet.let("omega", index(bars), "reinforcement index", clause="20.3.2.3.1")
    trial = prestress.approximate_fps(sheet.scratch(), strand.fpu, gamma_p, given.beta1, omega)
    if trial <= tendons.fse:
        return _does_not_apply(sheet, "with this much steel it gives less than {fse}")
    fps = prestress.approximate_fps(sheet, strand.fpu, gamma_p, given.beta1, omega)
    Mn = _write_code_moment(sheet, given, tendons.Aps * fps, dp, bars, outer)
    return ByEquation(summary(fps, Mn) if Mn else summary(fps), fps, Mn)


def _does_not_apply(sheet: CodeSheet, why: str) -> ByEquation:
    sheet.note(f"The equation does not apply, because {why}.")
    return ByEquation("It does not apply here.")


def _write_code_moment(
    sheet: CodeSheet,
    given: SectionInputs,
    Tp: Expr,
    dp: Symbol,
    bars: _YieldedBars,
    outer: OuterSteel,
) -> Symbol | None:
    outline, stress, fy = given.outline, given.block_stress, given.fy
    net = Tp if bars.net_area is None else Tp + bars.net_area * fy
    near, far = outline.flanges(given.bending)
    depth, overhangs = net / (stress * outline.compression_width(given.bending)), None
    if near and depth > near.thickness:
        overhangs = sheet.let(
            "Cf_code", given.overhangs_force(near), "force in the flange overhangs"
        )
        depth = (net - overhangs) / (stress * outline.b)
    c = depth / given.beta1
    if (
        depth <= 0
        or c >= dp
        or (far and depth > outline.h - far.thickness)
        or any(given.tensile_strain(steel.d, c) < fy / given.Es for steel in bars.tension)
    ):
        sheet.note("The compression zone is too deep for this equation to give a moment.")
        return None
    a = sheet.let("a_code", depth, "depth of the stress block", clause="22.2.2.4.1")
    c = sheet.let("c_code", a / given.beta1, "depth of the neutral axis")
    terms = [Tp * (dp - a / 2)]
    terms += (steel.As * fy * (steel.d - a / 2) for steel in bars.tension)
    terms += (steel.As * fy * (a / 2 - steel.d) for steel in bars.compression)
    if near and overhangs:
        terms.append(overhangs * (a - near.thickness) / 2)
    Mn = sheet.let("Mn_code", total(terms), "nominal moment")
    eps_t = sheet.let("eps_t_code", given.tensile_strain(outer.d, c), "net tensile strain")
    phi = flexure.phi(sheet, eps_t, outer.eps_ty, outer.eps_tc, name="phi_code")
    sheet.let("phiMn_code", phi * Mn, "design strength")
    return Mn


class _Working(NamedTuple):
    """The strand's two states are each (strain, stress)."""

    strand: Strand
    law: Law
    after_losses: tuple[float, float]
    at_failure: tuple[float, float]
    fps_code: Symbol | None
    a: float
    moments: Sequence[Symbol]


@dataclass(frozen=True, eq=False, repr=False)
class PrestressedMoment(Result):
    """Values are by strain compatibility, and `fps` is that of the outermost tendon.

    Those that end in `_code` use the code's equation for fps, and are None where it does not apply.
    `PPR`, the partial prestress ratio, is the tendons' share of the tension at failure.
    """

    section: Section
    bending: Bending
    working: _Working

    Mcr = Output[Quantity]()
    c = Output[Quantity]()
    a = Output[Quantity]()
    eps_ps = Output[float]()
    fps = Output[Quantity]()
    eps_t = Output[float]()
    phi = Output[float]()
    Mn = Output[Quantity]()
    phiMn = Output[Quantity]()
    PPR = Output[float | None]()
    fps_code = Output[Quantity | None]()
    a_code = Output[Quantity | None]()
    c_code = Output[Quantity | None]()
    Mn_code = Output[Quantity | None]()
    phiMn_code = Output[Quantity | None]()

    headline = ("Mcr", "fps", "fps_code", "Mn", "Mn_code", "phiMn")

    def picture(self) -> Picture:
        return _picture(self.section, self.working, self.bending == "negative", self.sheet.system)


_BARS: dict[str, tuple[str, Role]] = {
    "Mcr": ("at cracking", "dead"),
    "Mn": ("at failure", "dead"),
    "Mn_code": ("by the code's equation", "dead"),
    "phiMn": ("design strength", "capacity"),
    "Mu": ("factored moment", "demand"),
}


def _picture(section: Section, working: _Working, negative: bool, system: System) -> Picture:
    curve, a = _strand_panel(working, system), working.a
    moments = {M.name: M.value for M in working.moments}
    profile = profile_of(section, system)
    block = (profile.h - a / profile.unit, profile.h) if negative else (0, a / profile.unit)
    shape = stress_block_panel(profile, block, system, "Stress block at failure")
    shape.width, shape.height = 0.8, curve.height
    listed = ", ".join(stated(name, value, MOMENT, system) for name, value in moments.items())
    alt = f"{describe(section, system)} On the strand's curve, {said(curve)}. {listed}."
    return Picture([[shape, curve], [_moments_panel(moments, system)]], alt, width=820)


def _strand_panel(working: _Working, system: System) -> Panel:
    strand, start, end = working.strand, working.after_losses, working.at_failure
    corner = 0.0 if isinstance(working.law, MenegottoPinto) else (strand.fpy / strand.Ep).value
    strains = max(strand.eps_pu.value, end[0]) * np.linspace(0, 1, 61) ** 1.5
    strains = np.sort([*strains, end[0], corner])
    stresses = working.law.stress(strains)
    panel = Panel(
        x_title="Strain in the strand",
        y_title=titled("Stress", STRESS, system),
        height=310,
        pad=Pad(0.5, 2.1, 0.8, 0.5),
    )
    panel.line(strains, STRESS.convert(stresses, system), "capacity", name="strand")
    text = f"{stated('fps', end[1], STRESS, system)} at failure"
    panel.point(end[0], STRESS.convert(end[1], system), text, name="fps")
    text = f"{stated('fse', start[1], STRESS, system)} after losses"
    panel.point(start[0], STRESS.convert(start[1], system), text, "ink", "right", name="fse")
    if working.fps_code is not None:
        fps_code = working.fps_code.value
        level = STRESS.convert(fps_code, system)
        panel.hline(level, "guide", name="fps_code")
        text = f"code's equation: {amount(fps_code, STRESS, system)}"
        panel.label(strains[-1], level, text, "note", "below left", gap=0.6, size=NOTE)
    return panel


def _moments_panel(moments: Mapping[str, float], system: System) -> Panel:
    panel = Panel(y_down=True, height=140, pad=Pad(1.0, 0.6, 23, 0.6))
    for row, (name, value) in enumerate(moments.items()):
        words, role = _BARS[name]
        length = MOMENT.convert(value, system)
        panel.rectangle((0, length), (row - 0.32, row + 0.32), role, name=name)
        text = f"{stated(name, value, MOMENT, system)}, {words}"
        panel.label(max(length, 0), row, text, role, "right", gap=0.5, size=NOTE)
    return panel
