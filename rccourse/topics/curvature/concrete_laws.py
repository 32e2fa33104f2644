"""Choosing the concrete's stress-strain law, and writing down what fixes it."""

from dataclasses import dataclass, replace
from math import inf
from typing import Literal, TypeAlias, get_args

from rccourse.aci import flexure, materials
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.mechanics.laws import KentPark, Law, Polyline, WithTension
from rccourse.model.section import Section
from rccourse.sheet.expression import Symbol, constant, sqrt
from rccourse.topics.columns import column_steps
from rccourse.topics.common import section_steps
from rccourse.topics.curvature.own_law import read_points
from rccourse.units.reading import read_choice

ConcreteLaw: TypeAlias = Literal["modified Kent-Park", "Kent-Park", "parabola"]

PEAK_STRAIN = 0.002
SPALLING_STRAIN = 0.004


@dataclass(frozen=True)
class ConfinedCore:
    """It crushes at eps_ccu. `s` is the spacing of the hoops around it."""

    law: Law
    eps_ccu: Symbol
    s: Symbol


@dataclass(frozen=True)
class ConcreteLaws:
    """Without a `core`, the whole section follows `cover` and fails at eps_cu."""

    cover: Law
    eps_cu: Symbol
    core: ConfinedCore | None
    Ec: Symbol | None
    eps_cr: Symbol | None

    @property
    def inner(self) -> Law:
        """The law of the concrete around the bars."""
        return self.core.law if self.core else self.cover


@dataclass(frozen=True)
class _Unconfined:
    """Kent and Park's numbers for plain concrete, which those for a core build on."""

    eps_0: Symbol
    eps_50u: Symbol
    Z: Symbol


def write_concrete(
    sheet: CodeSheet, section: Section, fc: Symbol, choice: object, tension: bool
) -> ConcreteLaws:
    name = read_choice(choice, "concrete", get_args(ConcreteLaw)) if isinstance(choice, str) else ""
    softens = name in ("Kent-Park", "modified Kent-Park")
    confined = softens and section.core is not None
    with sheet.folded(f"{'Cover' if confined else 'Concrete'}: {name or 'your own law'}") as fold:
        if confined:
            eps_cu = sheet.given("eps_cu", section.eps_cu or SPALLING_STRAIN, "the cover spalls at")
        else:
            eps_cu = flexure.crushing_strain(sheet, section.eps_cu)
        if softens:
            plain = _write_unconfined(sheet, fc)
            spalls = eps_cu.value if confined else inf
            cover: Law = KentPark(fc.value, plain.eps_0.value, plain.Z.value, spalls)
        elif name == "parabola":
            label = "end of the parabola; the stress then stays at {fc}"
            cover = KentPark(fc.value, sheet.given("eps_0", PEAK_STRAIN, label).value)
        else:
            cover = Polyline(*read_points(sheet, choice, "concrete", eps_cu))
        Ec, eps_cr = _write_elastic(sheet, section, fc, tension)
        fold.conclusion = f"It {'spalls' if confined else 'crushes'} at a strain of {eps_cu}, and "
        fold.conclusion += f"cracks at {eps_cr}." if eps_cr else "takes no tension."
    if section.hoops and not confined:
        sheet.note(
            "Confinement is not counted: that takes a Kent-Park law and a solid section with bars."
        )
    _, lam = section_steps.write_lightweight(sheet.scratch(), section)
    if name and (section.Ec is not None or lam < 1):
        sheet.warn(
            "In compression this law follows {fc} alone, whatever the concrete's {Ec} or weight. "
            "Give a law of your own to change its stiffness there."
        )
    core = _write_core(sheet, section, fc, plain, name != "Kent-Park") if confined else None
    if Ec and eps_cr:
        cover = WithTension(cover, Ec.value, eps_cr.value)
        core = core and replace(core, law=WithTension(core.law, Ec.value, eps_cr.value))
    return ConcreteLaws(cover=cover, eps_cu=eps_cu, core=core, Ec=Ec, eps_cr=eps_cr)


def _write_elastic(
    sheet: CodeSheet, section: Section, fc: Symbol, tension: bool
) -> tuple[Symbol | None, Symbol | None]:
    """Ec, if tension or a tendon needs it, and the strain at cracking."""
    if not (tension or section.tendons):
        return None, None
    _, lam = section_steps.write_lightweight(sheet, section)
    Ec = section_steps.write_concrete_modulus(sheet, section, fc)
    if not tension:
        return Ec, None
    fr = materials.modulus_of_rupture(sheet, fc, lam)
    return Ec, sheet.let("eps_cr", fr / Ec, "strain at which it cracks")


def _write_unconfined(sheet: CodeSheet, fc: Symbol) -> _Unconfined:
    """Kent and Park (1971). Their formula is in psi, and is converted exactly for SI."""
    least = constant("1000 psi" if sheet.system == "US" else "6.894757293168 MPa")
    offset = constant("3 psi" if sheet.system == "US" else "0.020684271880 MPa")
    if fc <= least:
        raise InputError(f'fc = {fc} is too weak for Kent-Park. Use concrete="parabola".', "fc")
    sheet.note(
        "The stress rises as a parabola to its peak. It then falls by {Z} times the peak for each "
        "unit of strain, to no less than a fifth."
    )
    eps_0 = sheet.given("eps_0", PEAK_STRAIN, "strain at the peak")
    half = (offset + 0.002 * fc) / (fc - least)
    eps_50u = sheet.let("eps_50u", half, "strain at which half the strength is left")
    Z = sheet.let("Z", 0.5 / (eps_50u - eps_0), "steepness of the fall")
    return _Unconfined(eps_0, eps_50u, Z)


def _write_core(
    sheet: CodeSheet, section: Section, fc: Symbol, plain: _Unconfined, modified: bool
) -> ConfinedCore:
    """Scott, Park and Priestley (1982) added the gain in strength, and the strain at failure."""
    assert section.hoops and section.core
    with sheet.folded("Confined core") as fold:
        hoops = column_steps.write_confinement(sheet, section, section.hoops, section.core)
        rho_s, fyt = hoops.rho_s, hoops.fyt
        K = sheet.let("K", 1 + rho_s * fyt / fc if modified else 1.0, "gain in strength")
        fcc = sheet.let("fcc", K * fc, "its peak stress")
        eps_0c = sheet.let("eps_0c", K * plain.eps_0, "strain at that peak")
        added = 0.75 * rho_s * sqrt(hoops.bc / hoops.s)
        eps_50h = sheet.let("eps_50h", added, "strain added by the hoops")
        fall = plain.eps_50u + eps_50h - eps_0c
        if fall <= 0:
            raise InputError(f"ties: {section.hoops} are too far apart to confine. Leave them out.")
        Z = sheet.let("Zc", 0.5 / fall, "steepness of its fall")
        snaps = 0.004 + 0.9 * rho_s * fyt / constant("300 MPa")
        eps_ccu = sheet.let("eps_ccu", snaps, "strain at which a hoop breaks and the core crushes")
        fold.conclusion = f"It peaks at {fcc}, and crushes at a strain of {eps_ccu}."
    return ConfinedCore(KentPark(fcc.value, eps_0c.value, Z.value), eps_ccu, hoops.s)
