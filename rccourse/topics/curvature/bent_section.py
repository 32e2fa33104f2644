"""A section on a moment-curvature sheet, and one strain profile worked layer by layer."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rccourse.aci import flexure
from rccourse.aci.editions import CodeSheet
from rccourse.mechanics import laws
from rccourse.mechanics.arrays import add_up
from rccourse.mechanics.balance import State
from rccourse.mechanics.events import StrainLimit
from rccourse.mechanics.laws import Law
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands, Disc
from rccourse.model.section import Bending, Section
from rccourse.sheet.expression import Constant, Expr, Symbol, total
from rccourse.topics.common import section_steps, strain_compatibility
from rccourse.topics.common.section_steps import Outline, SteelLayer
from rccourse.topics.curvature.drawing import Shown
from rccourse.topics.curvature.material_laws import BarSteel, ConcreteLaws
from rccourse.topics.prestress import tendon_steps
from rccourse.topics.prestress.tendon_steps import StrandLaw, TendonRow
from rccourse.units.kinds import CURVATURE, FORCE, LENGTH, STRESS
from rccourse.units.registry import Quantity

_SLICES = 5  # of the compression zone, in the table
_NO_FORCE = 1e-9  # newtons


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
        limits = [_compressive_limit("crushing", self.core_top, crushes.value, fails=True)]
        if concrete.core:
            limits.append(_compressive_limit("loss of cover", 0.0, concrete.eps_cu.value))
        if concrete.eps_cr:
            limits.append(_tensile_limit("cracking", h, concrete.eps_cr.value))
        return limits

    def _bar_limits(self) -> list[StrainLimit]:
        if not (depths := [layer.d.value for layer in self.layers]):
            return []
        limits = [
            _tensile_limit("first yield", max(depths), self.steel.eps_y.value),
            _tensile_limit("fracture", max(depths), self.steel.eps_su.value, fails=True),
        ]
        if self.eps_b:
            limits.append(
                _compressive_limit("bar buckling", min(depths), self.eps_b.value, fails=True)
            )
        return limits

    def _tendon_limits(self) -> list[StrainLimit]:
        """The concrete beside a tendon need only strain by what the prestrain has left."""
        limits = []
        if prestress := self.prestress:
            for row, eps_p0 in zip(prestress.rows, prestress.prestrains, strict=True):
                yields, breaks = prestress.eps_py - eps_p0, prestress.eps_pu - eps_p0
                limits.append(_tensile_limit("first yield", row.dp.value, yields.value))
                limits.append(_tensile_limit("fracture", row.dp.value, breaks.value, fails=True))
        return limits


def _compressive_limit(name: str, depth: float, strain: float, fails: bool = False) -> StrainLimit:
    return StrainLimit(name, depth, strain, compression=True, fails=fails)


def _tensile_limit(name: str, depth: float, strain: float, fails: bool = False) -> StrainLimit:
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


class StrainProfile(NamedTuple):
    eps_top: Symbol
    kappa: Symbol

    def at(self, depth: Expr) -> Expr:
        """Plane sections stay plane."""
        return self.eps_top - self.kappa * depth


class _Layer(NamedTuple):
    """A row of the table."""

    name: str
    depth: Symbol
    strain: Symbol
    stress: Symbol
    force: Symbol
    moment: Symbol


class _Sums(NamedTuple):
    steel: list[_Layer]
    compression: float
    M: Symbol


def write_point(sheet: CodeSheet, bent: BentSection, state: State) -> Shown:
    """A point of the curve. Its forces prove that it is one."""
    kappa = sheet.found("kappa", state.curvature, "curvature", CURVATURE)
    eps_top = sheet.found("eps_top", state.top, "top strain at which the forces balance")
    if kappa.value:
        sheet.let("c", eps_top / kappa, "depth of the neutral axis")
    profile = StrainProfile(eps_top, kappa)
    return _drawn(bent, profile, _write_sums(sheet, bent, profile), trial=False)


def write_trial(sheet: CodeSheet, bent: BentSection, top: float, depth: Quantity) -> Shown:
    """A student's guess, and what is out of balance."""
    eps_top = sheet.given("eps_top", top, "your top strain")
    c = sheet.given("c", depth, "your neutral axis")
    profile = StrainProfile(eps_top, sheet.let("kappa", eps_top / c, "curvature"))
    sums = _write_sums(sheet, bent, profile)
    strain_compatibility.check_guess(sheet, sums.compression, "a point on the curve")
    for limit in bent.limits():
        if limit.fails and limit.is_passed(np.array(top), np.array(profile.kappa.value)):
            strain = abs(profile.at(Constant.of(LENGTH.quantity(limit.depth, sheet.system))))
            label, remedy = (
                f"no {limit.name}",
                "The section fails before this. Try a smaller strain.",
            )
            if not sheet.check(strain <= abs(limit.strain), label, remedy):
                sheet.conclusion = f"This profile is past {limit.name}, so it is not on the curve."
                break
    return _drawn(bent, profile, sums, trial=True)


def _drawn(bent: BentSection, profile: StrainProfile, sums: _Sums, trial: bool) -> Shown:
    return Shown(
        state=State(profile.kappa.value, profile.eps_top.value, sums.M.value),
        cover=bent.concrete.cover,
        core=bent.concrete.core.law if bent.concrete.core else None,
        core_top=bent.core_top,
        steel=[(layer.depth.value, layer.stress.value) for layer in sums.steel],
        negative=bent.bending == "negative",
        trial=trial,
    )


def _write_sums(sheet: CodeSheet, bent: BentSection, profile: StrainProfile) -> _Sums:
    sheet.note(
        "Compression is positive. Each slice of concrete has its stress summed exactly, and its "
        "force acts at the depth shown."
    )
    with sheet.unshown():
        concrete = _write_slices(sheet, bent, profile)
    steel, worked = [], section_steps.worked_in_full(bent.layers)
    for bars in bent.layers:
        with sheet.unshown(not any(bars is each for each in worked)):
            steel.append(_write_bars(sheet, bent, profile, bars))
    if prestress := bent.prestress:
        for row, eps_p0 in zip(prestress.rows, prestress.prestrains, strict=True):
            steel.append(_write_tendon(sheet, bent.axis, profile, prestress, row, eps_p0))
    layers = [*concrete, *steel]
    sheet.table(("Layer", "depth", "strain", "stress", "force", "moment"), layers)
    force = total(layer.force for layer in layers)
    excess = force if bent.P is None else force - bent.P
    sheet.let("SigmaF", excess, "out-of-balance force", clause="22.2.1.1")
    return _Sums(
        steel=steel,
        compression=sum(max(layer.force.value, 0.0) for layer in layers),
        M=sheet.let("M", total(layer.moment for layer in layers), "moment"),
    )


def _slices(bent: BentSection, eps_top: float, kappa: float) -> list[tuple[float, float]]:
    """The force and its depth, for slices of the compression zone and for what lies below it."""
    h = bent.model.height
    c = eps_top / kappa if kappa else h
    edges = (
        np.append(np.linspace(0, c, _SLICES + 1), h)
        if 0 < c < h
        else np.linspace(0, h, _SLICES + 1)
    )
    strips = [
        part.forces(np.array(eps_top), np.array(kappa), between=(edges[:-1], edges[1:]))
        for part in bent.model.concrete
    ]
    forces = np.ravel(sum(add_up(force) for _, force in strips)).tolist()
    about_top = np.ravel(sum(add_up(force * depth) for depth, force in strips)).tolist()
    return [(F, M / F) for F, M in zip(forces, about_top, strict=True) if abs(F) > _NO_FORCE]


def _write_slices(sheet: CodeSheet, bent: BentSection, profile: StrainProfile) -> list[_Layer]:
    layers = []
    slices = _slices(bent, profile.eps_top.value, profile.kappa.value)
    for i, (force, depth) in enumerate(slices, start=1):
        y = sheet.found(f"yc_{i}", depth, "depth of its force", LENGTH)
        eps = sheet.let(f"eps_c_{i}", profile.at(y), "strain")
        law = bent.concrete.inner if y.value > bent.core_top else bent.concrete.cover
        stress = sheet.found(f"sigma_{i}", _stress(law, eps), "stress", STRESS)
        F = sheet.found(f"Fc_{i}", force, "force", FORCE)
        M = sheet.let(f"Mc_{i}", F * (bent.axis - y), "moment")
        layers.append(_Layer(f"concrete {i}", y, eps, stress, F, M))
    return layers


def _write_bars(
    sheet: CodeSheet, bent: BentSection, profile: StrainProfile, bars: SteelLayer
) -> _Layer:
    tag, name = bars.tag, f"bars {bars.tag[1:]}".strip()
    with sheet.folded(f"Working for {name}"):
        eps = sheet.let(f"eps_s{tag}", profile.at(bars.d), "strain")
        fs = bent.steel.write_stress(sheet, f"fs{tag}", eps)
        displaced = None
        if bent.displaced and (stress := _stress(bent.displaced, eps)):
            label = "stress in the concrete they displace"
            displaced = sheet.found(f"sigma_s{tag}", stress, label, STRESS)
        layer = strain_compatibility.write_layer(sheet, bars, eps, fs, displaced, bent.axis)
    return _Layer(name, bars.d, eps, fs, layer.F, layer.M)


def _write_tendon(
    sheet: CodeSheet,
    axis: Symbol,
    profile: StrainProfile,
    prestress: Prestress,
    row: TendonRow,
    eps_p0: Symbol,
) -> _Layer:
    tag, name = row.tag, f"tendon {row.tag[1:]}".strip()
    with sheet.folded(f"Working for {name}"):
        eps = sheet.let(f"eps_p{tag}", profile.at(row.dp) - eps_p0, "strain")
        label = "stress, from the strand's curve"
        fp = sheet.found(f"fp{tag}", _stress(prestress.law, eps), label, STRESS)
        F = sheet.let(f"Fp{tag}", row.Aps * fp, "force")
        M = sheet.let(f"Mp{tag}", F * (axis - row.dp), "moment")
    return _Layer(name, row.dp, eps, fp, F, M)


def _stress(law: Law, eps: Symbol) -> float:
    return float(law.stress(np.array(eps.value)))
