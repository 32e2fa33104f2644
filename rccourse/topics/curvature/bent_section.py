"""A section as it stands on a moment-curvature sheet, and as the solver sees it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rccourse.aci import flexure
from rccourse.aci.editions import CodeSheet
from rccourse.mechanics import laws
from rccourse.mechanics.events import StrainLimit
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands, Disc
from rccourse.model.section import Bending, Section
from rccourse.sheet.expression import Symbol, total
from rccourse.topics.common import section_steps
from rccourse.topics.common.section_steps import Outline, SteelLayer
from rccourse.topics.curvature.concrete_laws import ConcreteLaws
from rccourse.topics.curvature.steel_laws import BarSteel
from rccourse.topics.prestress import tendon_steps
from rccourse.topics.prestress.tendon_steps import StrandLaw, TendonRow


@dataclass(frozen=True)
class GrossConcrete:
    """`yg` is the depth of its centroid below the compression face."""

    outline: Outline
    Ag: Symbol
    yg: Symbol


@dataclass(frozen=True)
class Prestress:
    """The strand yields at eps_py and breaks at eps_pu. Each row starts from its own prestrain."""

    law: laws.Law
    eps_py: Symbol
    eps_pu: Symbol
    rows: Sequence[TendonRow]
    prestrains: Sequence[Symbol]


@dataclass(frozen=True)
class BentSection:
    """Everything on the sheet that the curve depends on. Depths run from the compression face."""

    section: Section
    bending: Bending
    P: Symbol | None
    layers: Sequence[SteelLayer]
    concrete: ConcreteLaws
    steel: BarSteel
    eps_b: Symbol | None  # at which the compression bars buckle
    prestress: Prestress | None
    axis: Symbol
    deduct: bool

    @property
    def core_top(self) -> float:
        core = self.section.core
        return (self.section.geometry.h - core.height) / 2 if core and self.concrete.core else 0.0

    @property
    def displaced(self) -> laws.Law | None:
        return laws.Displaced(self.concrete.inner) if self.deduct else None

    @cached_property
    def model(self) -> CrossSection:
        return CrossSection(self._concrete(), [*self._bars(), *self._tendons()], self.axis.value)

    def _concrete(self) -> list[Concrete]:
        """The cover is the whole shape, less a hole for the core."""
        cover, confined, core = self.concrete.cover, self.concrete.core, self.section.core
        h, bands = self.section.geometry.h, self.section.bands(self.bending)
        whole = Disc(h / 2, h / 2) if self.section.shape == "round" else Bands(bands)
        if core is None or confined is None:
            return [Concrete(whole, cover)]
        if core.is_round:
            inside, hole = Disc(core.width / 2, h / 2), Disc(core.width / 2, h / 2, hole=True)
            return [Concrete(whole, cover), Concrete(hole, cover), Concrete(inside, confined.law)]
        ends = self.core_top, h - self.core_top
        shell = Bands([*bands, (-core.width, *ends)])
        return [Concrete(shell, cover), Concrete(Bands([(core.width, *ends)]), confined.law)]

    def _bars(self) -> list[Reinforcement]:
        areas, depths = [s.As.value for s in self.layers], [s.d.value for s in self.layers]
        return [Reinforcement(areas, depths, self.steel.law, self.displaced)] if areas else []

    def _tendons(self) -> list[Reinforcement]:
        if not (prestress := self.prestress):
            return []
        return [
            Reinforcement([row.Aps.value], [row.dp.value], prestress.law, prestrain=eps_p0.value)
            for row, eps_p0 in zip(prestress.rows, prestress.prestrains, strict=True)
        ]

    def limits(self) -> list[StrainLimit]:
        """Each event, as a strain at a depth."""
        return [*self._concrete_limits(), *self._bar_limits(), *self._tendon_limits()]

    def _concrete_limits(self) -> list[StrainLimit]:
        concrete, h = self.concrete, self.section.geometry.h
        crushes = concrete.core.eps_ccu if concrete.core else concrete.eps_cu
        limits = [_squeezed("crushing", self.core_top, crushes.value, fails=True)]
        if concrete.core:
            limits.append(_squeezed("loss of cover", 0.0, concrete.eps_cu.value))
        if concrete.eps_cr:
            limits.append(_stretched("cracking", h, concrete.eps_cr.value))
        return limits

    def _bar_limits(self) -> list[StrainLimit]:
        if not (depths := [layer.d.value for layer in self.layers]):
            return []
        limits = [
            _stretched("first yield", max(depths), self.steel.eps_y.value),
            _stretched("fracture", max(depths), self.steel.eps_su.value, fails=True),
        ]
        if self.eps_b:
            limits.append(_squeezed("bar buckling", min(depths), self.eps_b.value, fails=True))
        return limits

    def _tendon_limits(self) -> list[StrainLimit]:
        """The concrete beside a tendon need only stretch by what the prestrain has left."""
        limits = []
        if prestress := self.prestress:
            for row, eps_p0 in zip(prestress.rows, prestress.prestrains, strict=True):
                yields, breaks = prestress.eps_py - eps_p0, prestress.eps_pu - eps_p0
                limits.append(_stretched("first yield", row.dp.value, yields.value))
                limits.append(_stretched("fracture", row.dp.value, breaks.value, fails=True))
        return limits


def _squeezed(name: str, depth: float, strain: float, fails: bool = False) -> StrainLimit:
    return StrainLimit(name, depth, strain, compression=True, fails=fails)


def _stretched(name: str, depth: float, strain: float, fails: bool = False) -> StrainLimit:
    return StrainLimit(name, depth, -strain, compression=False, fails=fails)


def write_prestress(
    sheet: CodeSheet,
    section: Section,
    gross: GrossConcrete,
    Ec: Symbol,
    bending: Bending,
    name: StrandLaw,
) -> Prestress:
    rows = tendon_steps.write_tendons(sheet, section, bending)
    with sheet.folded(f"Tendons: {name}") as fold:
        strand = tendon_steps.write_strand(sheet, section)
        fse = tendon_steps.write_effective_stress(sheet, section, strand)
        if name == "bilinear":
            eps_py = sheet.let("eps_py", strand.fpy / strand.Ep, "strain at which it yields")
        else:
            yields = laws.strand_yield_strain(strand.Ep.value, strand.fpy.value)
            eps_py = sheet.given("eps_py", yields, "strain at which the curve passes {fpy}")
        Ag, yg = gross.Ag, gross.yg
        Ig = section_steps.write_gross_inertia(sheet, gross.outline, bending, yg)
        strains = tendon_steps.write_prestrains(sheet, rows, fse, strand.Ep, Ec, Ag, Ig, yg).strains
        fold.conclusion = f"They start at {{fse}} = {fse}, and yield at {{fpy}} = {strand.fpy}."
    return Prestress(
        law=strand.law(name), eps_py=eps_py, eps_pu=strand.eps_pu, rows=rows, prestrains=strains
    )


def write_plastic_centroid(
    sheet: CodeSheet,
    gross: GrossConcrete,
    fc: Symbol,
    layers: Sequence[SteelLayer],
    fy: Symbol,
    deduct: bool,
) -> Symbol:
    """Where the load acts when all the concrete crushes and every bar yields."""
    stress = flexure.BLOCK_STRESS * fc
    force, moment = stress * gross.Ag, stress * gross.Ag * gross.yg
    if layers:
        net = fy - stress if deduct else fy
        force += net * total(layer.As for layer in layers)
        moment += net * total(layer.As * layer.d for layer in layers)
    return sheet.let("yp", moment / force, "plastic centroid, from the compression face")
