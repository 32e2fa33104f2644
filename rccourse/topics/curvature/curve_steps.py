"""A section set up for moment-curvature, and one strain profile of it worked layer by layer."""

from dataclasses import dataclass

import numpy as np

from rccourse.aci import flexure
from rccourse.aci.editions import CodeSheet
from rccourse.mechanics import laws
from rccourse.mechanics.arrays import add_up
from rccourse.mechanics.events import StrainLimit
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands, Disc
from rccourse.model.section import Bending, Section
from rccourse.sheet.expression import Symbol, total
from rccourse.topics import section_steps
from rccourse.topics.curvature import law_steps
from rccourse.topics.curvature.law_steps import BarSteel, ConcreteLaws
from rccourse.topics.prestress import tendon_steps
from rccourse.topics.prestress.tendon_steps import Strand, StrandLaw, TendonRow
from rccourse.units.kinds import FORCE, LENGTH, STRESS

_SLICES = 5  # of the compression zone, in the table


@dataclass(frozen=True)
class Prestress:
    strand: Strand
    law: laws.Law
    eps_py: Symbol
    rows: list[TendonRow]
    prestrains: list[Symbol]


@dataclass(frozen=True)
class BentSection:
    """Everything on the sheet that the curve depends on. Depths run from the compression face."""

    section: Section
    bending: Bending
    layers: list[section_steps.SteelLayer]
    concrete: ConcreteLaws
    steel: BarSteel
    prestress: Prestress | None
    axis: Symbol
    deduct: bool

    @property
    def core_top(self) -> float:
        core = self.section.core
        return (self.section.geometry.h - core.height) / 2 if core and self.concrete.core else 0.0

    @property
    def displaced(self) -> laws.Law | None:
        return laws.Displaced(self.concrete.core or self.concrete.cover) if self.deduct else None

    def model(self) -> CrossSection:
        steel = []
        if self.layers:
            areas, depths = np.array([(each.As.value, each.d.value) for each in self.layers]).T
            steel.append(Reinforcement(areas, depths, self.steel.law, self.displaced))
        if prestress := self.prestress:
            for row, strain in zip(prestress.rows, prestress.prestrains, strict=True):
                steel.append(
                    Reinforcement(
                        [row.Aps.value], [row.dp.value], prestress.law, None, strain.value
                    )
                )
        return CrossSection(self._concrete(), steel, self.axis.value)

    def _concrete(self) -> list[Concrete]:
        """The cover is the whole shape, less a hole for the core."""
        cover, confined, core = self.concrete.cover, self.concrete.core, self.section.core
        h, bands = self.section.geometry.h, self.section.bands(self.bending)
        whole = Disc(h / 2, h / 2) if self.section.shape == "round" else Bands(bands)
        if core is None or confined is None:
            return [Concrete(whole, cover)]
        if core.is_round:
            inside, hole = Disc(core.width / 2, h / 2), Disc(core.width / 2, h / 2, hole=True)
            return [Concrete(whole, cover), Concrete(hole, cover), Concrete(inside, confined)]
        ends = self.core_top, h - self.core_top
        shell = Bands([*bands, (-core.width, *ends)])
        return [Concrete(shell, cover), Concrete(Bands([(core.width, *ends)]), confined)]

    def limits(self, eps_b: Symbol | None) -> list[StrainLimit]:
        concrete, steel = self.concrete, self.steel
        crushes = (concrete.eps_ccu or concrete.eps_cu).value
        limits = [StrainLimit("crushing", self.core_top, crushes, True, fails=True)]
        if concrete.eps_ccu:
            limits.append(StrainLimit("loss of cover", 0.0, concrete.eps_cu.value, True))
        if concrete.eps_cr:
            limits.append(
                StrainLimit("cracking", self.section.geometry.h, -concrete.eps_cr.value, False)
            )
        if depths := [layer.d.value for layer in self.layers]:
            limits.append(StrainLimit("first yield", max(depths), -steel.eps_y.value, False))
            limits.append(
                StrainLimit("fracture", max(depths), -steel.eps_su.value, False, fails=True)
            )
        if eps_b:
            limits.append(StrainLimit("bar buckling", min(depths), eps_b.value, True, fails=True))
        if prestress := self.prestress:
            for row, start in zip(prestress.rows, prestress.prestrains, strict=True):
                yields, breaks = start - prestress.eps_py, start - prestress.strand.eps_pu
                limits.append(StrainLimit("first yield", row.dp.value, yields.value, False))
                limits.append(
                    StrainLimit("fracture", row.dp.value, breaks.value, False, fails=True)
                )
        return limits


def write_buckling(
    sheet: CodeSheet, layers: list[section_steps.SteelLayer], steel: BarSteel
) -> Symbol | None:
    bars = min(layers, key=lambda layer: layer.d.value).layer.bars
    if bars is None:
        sheet.note("Buckling is not checked: the compression layer's bar size is not given.")
        return None
    sheet.heading("Buckling of the compression bars")
    sheet.note("This is a cautious estimate. Give buckling=False to see the curve without it.")
    db = sheet.given("db", bars.bar.diameter, "their diameter")
    return law_steps.write_buckling_strain(sheet, steel, db, sheet["s"], sheet["eps_cu"])


def write_prestress(
    sheet: CodeSheet,
    section: Section,
    outline: section_steps.Outline,
    bending: Bending,
    name: StrandLaw,
) -> Prestress:
    sheet.heading(f"Tendons: {name}")
    rows = tendon_steps.write_tendons(sheet, section, bending)
    strand = tendon_steps.write_strand(sheet, section)
    fse = tendon_steps.write_effective_stress(sheet, section, strand)
    if name == "bilinear":
        eps_py = sheet.let("eps_py", strand.fpy / strand.Ep, "strain at which it yields")
    else:
        yields = laws.strand_yield_strain(strand.Ep.value, strand.fpy.value)
        eps_py = sheet.given("eps_py", yields, "strain at which the curve passes {fpy}")
    Ag, y = sheet["Ag"], sheet["yg"]
    Ig = section_steps.write_gross_inertia(sheet, outline, bending, y)
    before = tendon_steps.write_prestrains(sheet, rows, fse, strand.Ep, sheet["Ec"], Ag, Ig, y)
    return Prestress(strand, strand.law(name), eps_py, rows, before.strains)


def write_plastic_centroid(
    sheet: CodeSheet, layers: list[section_steps.SteelLayer], steel: BarSteel
) -> Symbol:
    """Where the load acts when all the concrete crushes and every bar yields."""
    stress, Ag = flexure.BLOCK_STRESS * sheet["fc"], sheet["Ag"]
    force, moment = stress * Ag, stress * Ag * sheet["yg"]
    if layers:
        force += (steel.fy - stress) * total(layer.As for layer in layers)
        moment += (steel.fy - stress) * total(layer.As * layer.d for layer in layers)
    return sheet.let("yp", moment / force, "plastic centroid, from the compression face")


def write_state(
    sheet: CodeSheet, member: BentSection, model: CrossSection, P: Symbol | None
) -> float:
    """The forces at the sheet's eps_top and kappa, and their sums. Gives the total compression."""
    rows = _write_concrete(sheet, member, model)
    worked = section_steps.worked_in_full(member.layers)
    for layer in member.layers:
        name = f"bars {layer.tag[1:]}".strip()
        with (
            sheet.unshown(not any(layer is each for each in worked)),
            sheet.folded(f"Working for {name}"),
        ):
            rows.append((name, _write_bars(sheet, member, layer)))
    if prestress := member.prestress:
        for row, start in zip(prestress.rows, prestress.prestrains, strict=True):
            name = f"tendon {row.tag[1:]}".strip()
            with sheet.folded(f"Working for {name}"):
                rows.append((name, _write_tendon(sheet, member, prestress, row, start)))
    columns = ("Layer", "depth", "strain", "stress", "force", "moment")
    sheet.table(columns, ((name, *symbols) for name, symbols in rows))
    forces, moments = ([symbols[i] for _, symbols in rows] for i in (-2, -1))
    net = total(forces) if P is None else total(forces) - P
    sheet.let("SigmaF", net, "out-of-balance force", clause="22.2.1.1")
    sheet.let("M", total(moments), "moment")
    return sum(force.value for force in forces if force.value > 0)


def _write_concrete(
    sheet: CodeSheet, member: BentSection, model: CrossSection
) -> list[tuple[str, tuple[Symbol, ...]]]:
    """Slices of the compression zone, and any concrete still in tension."""
    top, kappa, h = sheet["eps_top"], sheet["kappa"], model.height
    c = top.value / kappa.value if kappa.value else np.inf
    edges = np.linspace(0, c if 0 < c < h else h, _SLICES + 1)
    edges = np.append(edges, h) if 0 < c < h else edges
    between, profile = (edges[:-1], edges[1:]), (np.array(top.value), np.array(kappa.value))
    parts = [part.forces(*profile, between) for part in model.concrete]
    forces = sum(add_up(force) for _, force in parts)
    about_top = sum(add_up(force * depth) for depth, force in parts)
    sheet.note(
        "A concrete layer's force is its stress summed exactly, and acts at the depth shown."
    )
    law = member.concrete.core or member.concrete.cover
    slices = zip(np.ravel(forces).tolist(), np.ravel(about_top).tolist(), strict=True)
    rows: list[tuple[str, tuple[Symbol, ...]]] = []
    with sheet.unshown():
        for i, (force, first) in enumerate((each for each in slices if abs(each[0]) > 1e-9), 1):
            y = sheet.found(f"yc_{i}", first / force, "depth of its force", LENGTH)
            eps = sheet.let(f"eps_c_{i}", top - kappa * y, "strain")
            there = law if y.value > member.core_top else member.concrete.cover
            stress = sheet.found(
                f"sigma_{i}", float(there.stress(np.array(eps.value))), "stress", STRESS
            )
            F = sheet.found(f"Fc_{i}", force, "force", FORCE)
            M = sheet.let(f"Mc_{i}", F * (member.axis - y), "moment")
            rows.append((f"concrete {i}", (y, eps, stress, F, M)))
    return rows


def _write_bars(
    sheet: CodeSheet, member: BentSection, layer: section_steps.SteelLayer
) -> tuple[Symbol, ...]:
    tag = layer.tag
    eps = sheet.let(f"eps_s{tag}", sheet["eps_top"] - sheet["kappa"] * layer.d, "strain")
    if formula := member.steel.formula(eps):
        fs = sheet.let(f"fs{tag}", formula[0], f"stress ({formula[1]})")
    else:
        stress = float(member.steel.law.stress(np.array(eps.value)))
        fs = sheet.found(f"fs{tag}", stress, "stress, from your law", STRESS)
    displaced = member.displaced
    if displaced and (stress := float(displaced.stress(np.array(eps.value)))):
        beside = sheet.found(
            f"sigma_s{tag}", stress, "stress in the concrete they displace", STRESS
        )
        F = sheet.let(f"Fs{tag}", layer.As * (fs - beside), "force")
    else:
        F = sheet.let(f"Fs{tag}", layer.As * fs, "force")
    return layer.d, eps, fs, F, sheet.let(f"Ms{tag}", F * (member.axis - layer.d), "moment")


def _write_tendon(
    sheet: CodeSheet, member: BentSection, prestress: Prestress, row: TendonRow, start: Symbol
) -> tuple[Symbol, ...]:
    tag = row.tag
    eps = sheet.let(f"eps_p{tag}", sheet["eps_top"] - sheet["kappa"] * row.dp - start, "strain")
    stress = float(prestress.law.stress(np.array(eps.value)))
    fp = sheet.found(f"fp{tag}", stress, "stress, from the strand's curve", STRESS)
    F = sheet.let(f"Fp{tag}", row.Aps * fp, "force")
    return row.dp, eps, fp, F, sheet.let(f"Mp{tag}", F * (member.axis - row.dp), "moment")
