"""The cracking moment and the strength of a section with bonded tendons, and perhaps bars."""

import math
from collections.abc import Sequence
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
from rccourse.sheet.expression import Symbol, total
from rccourse.topics import section_steps
from rccourse.topics.flexure import crushing_steps as crushing
from rccourse.topics.flexure.crushing_steps import CrushingInputs
from rccourse.topics.prestress import prestress_steps, strand_steps, tendon_steps
from rccourse.topics.prestress.tendon_steps import Strand, StrandLaw, TendonRow
from rccourse.topics.result import Output, Result, calculation
from rccourse.units.kinds import LENGTH, MOMENT, SMALL_STRESS
from rccourse.units.reading import Given, read, read_choice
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
    demand = None if Mu is None else abs(read(Mu, MOMENT, "Mu", "any"))
    given = crushing.write_inputs(sheet, section, read_bending(bending), None, deduct=True)
    rows = tendon_steps.write_tendons(sheet, section, given.bending)
    steel = tendon_steps.write_strand(sheet, section)
    fse = tendon_steps.write_effective_stress(sheet, section, steel)
    law = steel.law(curve)

    sheet.heading("Under prestress alone")
    prestress_steps.write_tendon_centroid(sheet, rows)
    Ec = section_steps.write_concrete_modulus(sheet, section, given.fc)
    y = crushing.write_centroid(sheet, given.outline, given.bending)
    Ag = sheet["Ag"]
    Ig = sheet.let("Ig", given.outline.inertia(given.bending, Ag, y), "gross inertia")
    prestrains = tendon_steps.write_prestrains(sheet, rows, fse, steel.Ep, Ec, Ag, Ig, y)
    Mcr = _write_cracking(sheet, section, given)

    sheet.heading("At failure, by strain compatibility")
    depth = _search(section, given, rows, prestrains, law)
    sheet.found("c", depth, "depth at which the forces balance", LENGTH)
    _write_equilibrium(sheet, given, rows, prestrains, steel, law)

    sheet.heading("Design strength")
    outer = _write_design_strength(sheet, given, rows)
    if demand is not None:
        flexure.check_strength(sheet, sheet["phiMn"], sheet.given("Mu", demand, "factored moment"))
    prestress.check_reserve(sheet, sheet["phiMn"], Mcr)

    sheet.heading("Beside it, the code's equation for {fps}")
    strand_steps.write_code_route(sheet, given, steel, rows, outer)
    if "Mn_code" in sheet and sheet["Mn"] > 0:
        share = sheet["Mn_code"].value / sheet["Mn"].value
        sheet.conclusion = (
            f"The code's equation gives {share:.1%} of {{Mn}} by strain compatibility."
        )
    return PrestressedMoment(sheet, section, given.bending, law)


def _write_cracking(sheet: CodeSheet, section: Section, given: CrushingInputs) -> Symbol:
    sheet.heading("Cracking")
    Pe, e, Ag, Ig = (sheet[name] for name in ("Pe", "e", "Ag", "Ig"))
    if e < 0 and not given.layers:
        sheet.warn("The tendons lie on the compression side. Depths are measured from the top.")
    far = "yb" if given.bending == "positive" else "yt"
    y = sheet.let(far, given.outline.h - sheet["yg"], "centroid to the face that cracks")
    squeeze = tendon_steps.precompression(Pe, e, y, Ag, Ig)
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


def _write_equilibrium(
    sheet: CodeSheet,
    given: CrushingInputs,
    rows: Sequence[TendonRow],
    prestrains: Sequence[Symbol],
    strand: Strand,
    law: Law,
) -> None:
    c, y = sheet["c"], sheet["yg"]
    stress_at = strand_steps.write_curve(sheet, strand, law)
    pulls = []
    for row, start in zip(rows, prestrains, strict=True):
        strain = start + given.stretch(row.dp, c)
        eps = sheet.let(f"eps_ps{row.tag}", strain, "tendon's strain", clause="22.2.1.2")
        fps = sheet.let(f"fps{row.tag}", stress_at(eps), "its stress, from the curve")
        pulls.append((sheet.let(f"Tp{row.tag}", row.Aps * fps, "its pull"), row.dp))
    if tag := max(rows, key=lambda row: row.dp.value).tag:
        sheet.let("eps_ps", sheet[f"eps_ps{tag}"], "strain in the outermost tendon")
        sheet.let("fps", sheet[f"fps{tag}"], "its stress")
    if sheet["eps_ps"] > strand.eps_pu:
        sheet.warn("The strand is past {eps_pu}: it may break before the concrete crushes.")

    forces = crushing.write_forces(sheet, given, y)
    sheet.heading("Equilibrium")
    Tp = total(T for T, _ in pulls)
    sheet.let("SigmaF", forces.axial - Tp, "out-of-balance force", clause="22.2.1.1")
    moments = [T * (dp - y) for T, dp in pulls]
    sheet.let("Mn", total([forces.moment, *moments]), "nominal moment")
    if stretched := [row.F for row in forces.rows if row.F < 0]:
        sheet.let("PPR", Tp / (Tp - total(stretched)), "tendons' share of the tension")


def _write_design_strength(
    sheet: CodeSheet, given: CrushingInputs, rows: Sequence[TendonRow]
) -> Symbol:
    """Gives the depth of the outermost steel, whose kind sets the yield strain."""
    tendons, bars = [row.dp for row in rows], [steel.d for steel in given.layers]
    outer, c = max([*tendons, *bars], key=lambda depth: depth.value), sheet["c"]
    label = "strain in the outer steel, apart from prestress"
    eps_t = sheet.let("eps_t", given.stretch(outer, c), label, clause="22.2.1.2")
    if any(outer is depth for depth in tendons):
        eps_ty = prestress.yield_strain(sheet)
    else:
        eps_ty = flexure.yield_strain(sheet, given.fy, given.Es)
    phi = flexure.phi(sheet, eps_t, eps_ty, flexure.tension_controlled_strain(sheet, eps_ty))
    sheet.let("phiMn", phi * sheet["Mn"], "design strength")
    return outer
