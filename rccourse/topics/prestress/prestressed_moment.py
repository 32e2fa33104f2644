"""The cracking moment and the strength of a section with bonded tendons, and perhaps bars."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from rccourse.aci import flexure, materials, prestress
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.prestressed_moment import strand_panel, strength_picture
from rccourse.mechanics import strength
from rccourse.mechanics.laws import Law
from rccourse.mechanics.section import Reinforcement
from rccourse.model.section import Bending, Section, read_bending
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Symbol, total
from rccourse.topics.common import section_steps
from rccourse.topics.common import strain_compatibility as crushing
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import write_gross_inertia
from rccourse.topics.common.strain_compatibility import CrushingInputs
from rccourse.topics.prestress import code_equation, prestress_steps, tendon_steps
from rccourse.topics.prestress.code_equation import OuterSteel
from rccourse.topics.prestress.tendon_steps import Strand, StrandLaw, TendonRow, UnderPrestress
from rccourse.units.kinds import LENGTH, SMALL_STRESS
from rccourse.units.reading import Given, read_choice
from rccourse.units.registry import Quantity


@dataclass(frozen=True, eq=False, repr=False)
class PrestressedMoment(Result):
    """Values are by strain compatibility, and `fps` is that of the outermost tendon.

    Those that end in `_code` use the code's equation for fps, and are None where it does not apply.
    `PPR`, the partial prestress ratio, is the tendons' share of the tension at failure.
    """

    section: Section
    bending: Bending
    _law: Law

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
        value = {name: step.symbol.value for name, step in self.sheet.steps.items()}
        strains = max(value["eps_pu"], value["eps_ps"]) * np.linspace(0, 1, 61) ** 1.5
        strains = np.sort([*strains, value["eps_ps"], value.get("eps_py", 0.0)])
        curve = strand_panel(
            strains,
            self._law.stress(strains),
            (value["eps_pe"], value["fse"]),
            (value["eps_ps"], value["fps"]),
            value.get("fps_code"),
            self.sheet.system,
        )
        names = ("Mcr", "Mn", "Mn_code", "phiMn", "Mu")
        moments = {name: value[name] for name in names if name in value}
        negative = self.bending == "negative"
        return strength_picture(
            self.section, value["a"], negative, curve, moments, self.sheet.system
        )


@calculation
def prestressed_moment(
    section: Section,
    Mu: Given | None = None,
    *,
    strand: StrandLaw = "Menegotto-Pinto",
    bending: Bending = "positive",
    code: str = DEFAULT_CODE,
) -> PrestressedMoment:
    """Mcr, and Mn by strain compatibility beside Mn from the code's equation for fps.

    The section needs `tendons` and their `fse`. With `layers` too it is partially prestressed.
    `strand` is the stress-strain curve, "Menegotto-Pinto" or "bilinear". Give `Mu` to check it.
    """
    sheet, section = prestress_steps.open_prestressed("Prestressed moment", section, code)
    curve = read_choice(strand, "strand", get_args(StrandLaw))
    sense = read_bending(bending)
    demand = None if Mu is None else section_steps.read_Mu(Mu, section, sense)
    given = crushing.write_inputs(sheet, section, sense, None, deduct=True)
    section_steps.flag_lopsided_bars(sheet, section)
    rows = tendon_steps.write_tendons(sheet, section, given.bending)
    with sheet.folded("The strand") as fold:
        steel = tendon_steps.write_strand(sheet, section)
        fse = tendon_steps.write_effective_stress(sheet, section, steel)
        fold.conclusion = summary(steel.fpu, steel.fpy, steel.Ep, fse)
    law = steel.law(curve)

    with sheet.folded("Under prestress alone") as fold:
        Ec = section_steps.write_concrete_modulus(sheet, section, given.fc)
        y = crushing.write_centroid(sheet, given.outline, given.bending, show_area=True)
        Ag, Ig = sheet["Ag"], write_gross_inertia(sheet, given.outline, given.bending, y)
        before = tendon_steps.write_prestrains(sheet, rows, fse, steel.Ep, Ec, Ag, Ig, y)
        fold.conclusion = summary(before.Pe, before.e, *before.strains)
    if before.e < 0 and not given.layers:
        sheet.warn("The tendons lie on the compression side. Depths are measured from the top.")
    with sheet.folded("Cracking") as fold:
        Mcr = _write_cracking(sheet, section, given, before, Ag, Ig, y)
        fold.conclusion = summary(Mcr)

    sheet.heading("At failure, by strain compatibility")
    depth = _search(section, given, rows, before.strains, law)
    c = sheet.found("c", depth, "depth at which the forces balance", LENGTH)
    pulls = _write_pulls(sheet, given, c, dict(zip(rows, before.strains, strict=True)), steel, law)
    Mn = _write_equilibrium(sheet, given, c, y, pulls)

    sheet.heading("Design strength")
    with sheet.folded("Strength reduction") as fold:
        outer, phi = _write_phi(sheet, given, rows, c)
        fold.conclusion = summary(sheet["eps_t"], phi)
    if given.spiral and phi < flexure.PHI_TENSION:
        sheet.warn("The spiral is not counted: {phi} is the lower value, for ties.")
    phiMn = sheet.let("phiMn", phi * Mn, "design strength")
    if demand is not None:
        flexure.check_strength(sheet, phiMn, sheet.given("Mu", demand, "factored moment"))
    prestress.check_reserve(sheet, phiMn, Mcr)

    with sheet.folded("By the code's equation") as fold:
        by_code = code_equation.write_strength(sheet, given, steel, rows, before, c, outer)
        fold.conclusion = by_code.said
    if by_code.Mn and Mn > 0:
        share = by_code.Mn.value / Mn.value
        sheet.conclusion = (
            f"The code's equation gives {share:.1%} of {{Mn}} by strain compatibility."
        )
    return PrestressedMoment(sheet, section=section, bending=given.bending, _law=law)


def _write_cracking(
    sheet: CodeSheet,
    section: Section,
    given: CrushingInputs,
    before: UnderPrestress,
    Ag: Symbol,
    Ig: Symbol,
    yg: Symbol,
) -> Symbol:
    far = "yb" if given.bending == "positive" else "yt"
    y = sheet.let(far, given.outline.h - yg, "centroid to the face that cracks")
    squeeze = tendon_steps.precompression(before.Pe, before.e, y, Ag, Ig)
    fpe = sheet.let("fpe", squeeze, "compression there from the prestress", SMALL_STRESS)
    wc = None if section.wc is None else section_steps.write_unit_weight(sheet, section)
    lam = materials.lightweight_factor(sheet, section.lam, wc)
    fr = materials.modulus_of_rupture(sheet, given.fc, lam)
    return prestress.cracking_moment(sheet, fr, fpe, Ig, y)


def _search(
    section: Section,
    given: CrushingInputs,
    rows: Sequence[TendonRow],
    strains: Sequence[Symbol],
    law: Law,
) -> float:
    model = crushing.block_model(section, given)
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


def _write_pulls(
    sheet: CodeSheet,
    given: CrushingInputs,
    c: Symbol,
    prestrains: Mapping[TendonRow, Symbol],
    strand: Strand,
    law: Law,
) -> dict[TendonRow, Symbol]:
    strains = {}
    for row, start in prestrains.items():
        strain = start + given.stretch(row.dp, c)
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
    return {
        row: sheet.let(f"Tp{row.tag}", row.Aps * fps, "pull in the tendon")
        for row, fps in stresses.items()
    }


def _write_equilibrium(
    sheet: CodeSheet, given: CrushingInputs, c: Symbol, y: Symbol, pulls: Mapping[TendonRow, Symbol]
) -> Symbol:
    forces = crushing.write_forces(sheet, given, c, y)
    Tp = total(pulls.values())
    sheet.let("SigmaF", forces.axial - Tp, "out-of-balance force", clause="22.2.1.1")
    moments = [T * (row.dp - y) for row, T in pulls.items()]
    Mn = sheet.let("Mn", total([forces.moment, *moments]), "nominal moment")
    if stretched := [row.F for row in forces.rows if row.F < 0]:
        sheet.let("PPR", Tp / (Tp - total(stretched)), "tendons' share of the tension")
    return Mn


def _write_phi(
    sheet: CodeSheet, given: CrushingInputs, rows: Sequence[TendonRow], c: Symbol
) -> tuple[OuterSteel, Symbol]:
    """The kind of the outermost steel sets the yield strain."""
    tendons, bars = [row.dp for row in rows], [steel.d for steel in given.layers]
    d = max([*tendons, *bars], key=lambda depth: depth.value)
    label = "strain in the outer steel, apart from prestress"
    eps_t = sheet.let("eps_t", given.stretch(d, c), label, clause="22.2.1.2")
    if any(d is depth for depth in tendons):
        eps_ty = prestress.yield_strain(sheet)
    else:
        eps_ty = flexure.yield_strain(sheet, given.fy, given.Es)
    eps_tc = flexure.tension_controlled_strain(sheet, eps_ty)
    return OuterSteel(d, eps_ty, eps_tc), flexure.phi(sheet, eps_t, eps_ty, eps_tc)
