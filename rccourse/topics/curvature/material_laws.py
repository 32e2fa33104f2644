"""Choosing the stress-strain laws of concrete and bars, and writing down what fixes them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf
from typing import Literal, TypeAlias, get_args

import numpy as np

from rccourse.aci import flexure, materials
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError, quoted
from rccourse.mechanics.laws import (
    ElasticPlastic,
    Hardening,
    KentPark,
    Law,
    Polyline,
    WithTension,
    hardened_stress,
    tabulate,
)
from rccourse.model.bars import Bar
from rccourse.model.base import read_list
from rccourse.model.materials import read_fy
from rccourse.model.section import Section
from rccourse.sheet.expression import Expr, Symbol, constant, maximum, sqrt
from rccourse.topics.common import column_checks, section_steps
from rccourse.topics.common.section_steps import PI, SteelLayer
from rccourse.units.kinds import STRESS
from rccourse.units.numbers import close
from rccourse.units.reading import Given, read, read_choice, read_number
from rccourse.units.registry import plain

ConcreteLaw: TypeAlias = Literal["modified Kent-Park", "Kent-Park", "parabola"]
PEAK_STRAIN = 0.002
SPALLING_STRAIN = 0.004
SteelLaw: TypeAlias = Literal["hardening", "elastic-plastic"]
END_OF_PLATEAU = 0.008
FRACTURE_STRAIN = 0.09
OwnLaw: TypeAlias = Callable[[float], Given] | Sequence[tuple[float, Given]]
_MOST_POINTS = 200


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
            eps_cu = sheet.given(
                "eps_cu", section.eps_cu or SPALLING_STRAIN, "strain at which the cover spalls"
            )
        else:
            eps_cu = flexure.crushing_strain(sheet, section.eps_cu)
        if softens:
            unconfined = _write_unconfined(sheet, fc)
            spalls = eps_cu.value if confined else inf
            cover: Law = KentPark(fc.value, unconfined.eps_0.value, unconfined.Z.value, spalls)
        elif name == "parabola":
            label = "end of the parabola; the stress then stays at {fc}"
            cover = KentPark(fc.value, sheet.given("eps_0", PEAK_STRAIN, label).value)
        else:
            cover = Polyline(*_read_points(sheet, choice, "concrete", eps_cu))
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
    core = _write_core(sheet, section, fc, unconfined, name != "Kent-Park") if confined else None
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
    Z = sheet.let("Z", 0.5 / (eps_50u - eps_0), "slope of the descending branch")
    return _Unconfined(eps_0, eps_50u, Z)


def _write_core(
    sheet: CodeSheet, section: Section, fc: Symbol, unconfined: _Unconfined, modified: bool
) -> ConfinedCore:
    """Scott, Park and Priestley (1982) added the gain in strength, and the strain at failure."""
    assert section.hoops and section.core
    with sheet.folded("Confined core") as fold:
        hoops = column_checks.write_confinement(sheet, section, section.hoops, section.core)
        rho_s, fyt = hoops.rho_s, hoops.fyt
        K = sheet.let(
            "K", 1 + rho_s * fyt / fc if modified else 1.0, "strength gain from confinement"
        )
        fcc = sheet.let("fcc", K * fc, "its peak stress")
        eps_0c = sheet.let("eps_0c", K * unconfined.eps_0, "strain at that peak")
        added = 0.75 * rho_s * sqrt(hoops.bc / hoops.s)
        eps_50h = sheet.let("eps_50h", added, "strain added by the hoops")
        fall = unconfined.eps_50u + eps_50h - eps_0c
        if fall <= 0:
            raise InputError(f"ties: {section.hoops} are too far apart to confine. Leave them out.")
        Z = sheet.let("Zc", 0.5 / fall, "slope of its descending branch")
        fracture = 0.004 + 0.9 * rho_s * fyt / constant("300 MPa")
        eps_ccu = sheet.let(
            "eps_ccu", fracture, "strain at which a hoop breaks and the core crushes"
        )
        fold.conclusion = f"It peaks at {fcc}, and crushes at a strain of {eps_ccu}."
    return ConfinedCore(KentPark(fcc.value, eps_0c.value, Z.value), eps_ccu, hoops.s)


@dataclass(frozen=True)
class BarSteel:
    law: Law
    fy: Symbol
    Es: Symbol
    eps_y: Symbol
    fu: Symbol
    eps_sh: Symbol
    eps_su: Symbol

    def write_stress(self, sheet: CodeSheet, name: str, eps: Symbol) -> Symbol:
        """By the branch of the law that this strain lies on."""
        if isinstance(self.law, Polyline):
            stress = float(self.law.stress(np.array(eps.value)))
            return sheet.found(name, stress, "stress, from your law", STRESS)
        if isinstance(self.law, ElasticPlastic) or abs(eps) <= self.eps_sh:
            branch = "yielded" if abs(eps) >= self.eps_y else "elastic"
            elastic_plastic = materials.bar_stress(eps, self.Es, self.fy)
            return sheet.let(name, elastic_plastic, f"stress ({branch})")
        hardened = hardened_stress(abs(eps), self.fy, self.fu, self.eps_sh, self.eps_su)
        size = hardened if abs(eps) <= self.eps_su else self.fu
        return sheet.let(name, size if eps.value > 0 else -size, "stress (hardening)")

    def strain_at(self, stress: Expr) -> Expr:
        """The first strain at which the hardening curve reaches a stress below fu."""
        if stress <= self.fy:
            return stress / self.Es
        left = sqrt((self.fu - stress) / (self.fu - self.fy))
        return self.eps_su - (self.eps_su - self.eps_sh) * left


def write_steel(
    sheet: CodeSheet, section: Section, choice: object, fu: object, eps_sh: object, eps_su: object
) -> BarSteel:
    name = read_choice(choice, "steel", get_args(SteelLaw)) if isinstance(choice, str) else ""
    with sheet.folded(f"Bars: {name or 'your own law'}") as fold:
        fy = materials.steel_strength(sheet, section.fy)
        Es = materials.steel_modulus(sheet, section.Es)
        eps_y = sheet.let("eps_y", fy / Es, "yield strain")
        # Whatever the law, buckling between hoops is judged by the slope of hardening.
        with sheet.unshown(name != "hardening" and section.core is None):
            strength, hardens = _write_hardening(sheet, fy, eps_y, fu, eps_sh)
        last = read_number(eps_su, "eps_su", 0.005, 0.2)
        breaks = sheet.given("eps_su", last, "strain at fracture")
        if not (eps_y <= hardens and hardens < breaks):
            raise InputError(
                f"eps_sh = {hardens} must lie between the yield strain, {eps_y}, "
                f"and eps_su = {breaks}.",
                "eps_sh",
            )
        law: Law
        if name == "hardening":
            sheet.note("After the plateau, the stress rises as a parabola and levels off at {fu}.")
            law = Hardening(fy.value, Es.value, strength.value, hardens.value, breaks.value)
        elif name == "elastic-plastic":
            law = ElasticPlastic(fy.value, Es.value)
        else:
            law = Polyline.mirrored(*_read_points(sheet, choice, "steel", breaks))
            _flag_other_yield_point(sheet, law, fy, eps_y)
        fold.conclusion = f"They yield at a strain of {eps_y}, and break at {breaks}."
    return BarSteel(law=law, fy=fy, Es=Es, eps_y=eps_y, fu=strength, eps_sh=hardens, eps_su=breaks)


def _flag_other_yield_point(sheet: CodeSheet, law: Law, fy: Symbol, eps_y: Symbol) -> None:
    """A law that yields where the section says has reached fy there, and then levels off."""
    stresses = law.stress(eps_y.value * np.array([1.0, 1.25]))
    if not np.allclose(stresses, fy.value, rtol=0.05):
        sheet.warn(
            f"First yield and the ductility are taken at {{fy}} = {fy} and a strain of {eps_y}, "
            "but your steel law does not yield there. Give the section the law's fy and Es."
        )


def _write_hardening(
    sheet: CodeSheet, fy: Symbol, eps_y: Symbol, fu: object, eps_sh: object
) -> tuple[Symbol, Symbol]:
    """The tensile strength and the end of the plateau: as given, or else typical values."""
    if fu is None:
        ratio = 1.5 if fy <= constant("62 ksi") else 1.25  # 62 ksi takes in Grade 420
        strength = sheet.let("fu", ratio * fy, "tensile strength, typical of this grade")
    else:
        strength = sheet.given("fu", read_fy(fu, "fu"), "tensile strength")
    if strength < fy:
        raise InputError(f"fu = {strength} must be at least fy = {fy}.", "fu")
    usual = max(END_OF_PLATEAU, eps_y.value)
    start = usual if eps_sh is None else read_number(eps_sh, "eps_sh", 0.001, 0.1)
    return strength, sheet.given("eps_sh", start, "end of the yield plateau")


def _thinnest_in_outer_row(layers: Sequence[SteelLayer]) -> Bar | None:
    """Of the bars within one diameter of the layer nearest the compression face."""
    nearest = min((steel.d.value for steel in layers), default=0.0)
    bars = [(steel.d.value, steel.layer.bars.bar) for steel in layers if steel.layer.bars]
    reach = nearest + max((plain(bar.diameter) for _, bar in bars), default=0.0)
    row = (bar for d, bar in bars if d <= reach)
    return min(row, key=lambda bar: plain(bar.diameter), default=None)


def write_buckling(
    sheet: CodeSheet, layers: Sequence[SteelLayer], steel: BarSteel, s: Symbol, spalls: Symbol
) -> Symbol | None:
    """The strain at which a bar buckles as a strut between two ties, once its cover has gone."""
    if (thinnest := _thinnest_in_outer_row(layers)) is None:
        sheet.unchecked("buckling of the compression bars", "their size was not given")
        return None
    with sheet.folded("Buckling of the compression bars") as fold:
        sheet.note(
            "This is a conservative estimate. Give buckling=False to see the curve without it."
        )
        db = sheet.given("db", thinnest.diameter, "their diameter")
        slope = (steel.fu - steel.fy) / (steel.eps_su - steel.eps_sh)
        Et = sheet.let("Et", slope, "average strain-hardening modulus")
        r = sheet.let("r", db / 4, "radius of gyration")
        f_cr = sheet.let("f_cr", PI**2 * Et / (s / r) ** 2, "buckling stress")
        strongest = steel.fy if isinstance(steel.law, ElasticPlastic) else steel.fu
        if not sheet.decide(f_cr < strongest, "the bars can buckle", "the bars cannot buckle"):
            fold.conclusion = "The ties are close enough to prevent it."
            return None
        strain = maximum(steel.strain_at(f_cr), spalls)
        eps_b = sheet.let("eps_b", strain, "buckling strain, once the cover has spalled")
        fold.conclusion = f"By a conservative estimate, they buckle at a strain of {eps_b}."
    return eps_b


def _read_points(
    sheet: CodeSheet, law: object, name: str, end: Symbol
) -> tuple[list[float], list[float]]:
    """Strains and stresses from zero: of a function up to `end`, or of a table of pairs."""
    if callable(law):
        strains, stresses = tabulate(
            lambda x: _stress(law(x), name, x) if x else 0.0, 0.0, end.value
        )
    else:
        strains, stresses = _read_table(law, name)
    if not any(stresses):
        raise InputError(f"{name}: your law gives no stress. Strain and stress count as positive.")
    if not close(last := strains[-1], end.value):
        fate = "held level up to" if last < end.value else "followed only up to"
        sheet.warn(
            f"Your {name} law ends at a strain of {last:g}, but is {fate} {end}, where it fails. "
            f"Give {end.name} to change that."
        )
    return strains, stresses


def _read_table(law: object, name: str) -> tuple[list[float], list[float]]:
    strains, stresses = [0.0], [0.0]
    for pair in read_list(law, name, _MOST_POINTS):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(
                f"{name} = {quoted(law)} must be the name of a law, a function of strain, or "
                'a list of points like [(0.002, "4 ksi"), (0.003, "3.4 ksi")].',
                name,
            )
        strain = read_number(pair[0], f"a strain of your {name} law", 0, 1)
        stress = _stress(pair[1], name, strain)
        if strain or stress:  # the origin is there already
            strains.append(strain)
            stresses.append(stress)
    if any(later <= earlier for earlier, later in pairwise(strains)):
        raise InputError(f"{name}: the points must start from no stress, in rising strain.")
    return strains, stresses


def _stress(value: object, name: str, strain: float) -> float:
    what = f"the stress of your {name} law at {strain:.3g}"
    return plain(read(value, STRESS, what, "not negative"))
