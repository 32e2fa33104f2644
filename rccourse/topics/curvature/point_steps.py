"""One strain profile worked layer by layer: the forces, their sum and their moment."""

from typing import NamedTuple

import numpy as np

from rccourse.aci.editions import CodeSheet
from rccourse.figures.curves import Shown
from rccourse.mechanics.arrays import add_up
from rccourse.mechanics.balance import State
from rccourse.mechanics.laws import Law
from rccourse.sheet.expression import Expr, Symbol, total
from rccourse.topics.common import section_steps, strain_compatibility
from rccourse.topics.common.section_steps import SteelLayer
from rccourse.topics.curvature.bent_section import BentSection, Prestress
from rccourse.topics.prestress.tendon_steps import TendonRow
from rccourse.units.kinds import CURVATURE, FORCE, LENGTH, STRESS
from rccourse.units.registry import Quantity

_SLICES = 5  # of the compression zone, in the table
_NO_FORCE = 1e-9  # newtons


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
        net: Expr = fs
        if bent.displaced and (lost := _stress(bent.displaced, eps)):
            label = "stress in the concrete they displace"
            net = fs - sheet.found(f"sigma_s{tag}", lost, label, STRESS)
        F = sheet.let(f"Fs{tag}", bars.As * net, "force")
        M = sheet.let(f"Ms{tag}", F * (bent.axis - bars.d), "moment")
    return _Layer(name, bars.d, eps, fs, F, M)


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
