"""Choosing the stress-strain laws of a section, and writing down what fixes each of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, TypeAlias, get_args

from rccourse.aci import flexure, materials
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError, quoted
from rccourse.mechanics import laws
from rccourse.mechanics.laws import Law
from rccourse.model import materials as readers
from rccourse.model.base import read_list
from rccourse.model.section import Section
from rccourse.sheet.expression import Expr, Symbol, constant, maximum, sqrt
from rccourse.topics import section_steps
from rccourse.topics.columns import column_steps
from rccourse.units.kinds import STRESS
from rccourse.units.reading import Given, read, read_choice, read_number
from rccourse.units.registry import plain

OwnLaw: TypeAlias = Callable[[float], Given] | Sequence[tuple[float, Given]]
ConcreteLaw: TypeAlias = Literal["modified Kent-Park", "Kent-Park", "parabola"]
SteelLaw: TypeAlias = Literal["hardening", "elastic-plastic"]

SPALLING_STRAIN = 0.004
_MOST_POINTS = 200


@dataclass(frozen=True)
class ConcreteLaws:
    """Without a `core`, the whole section follows `cover` and fails at eps_cu."""

    cover: Law
    eps_cu: Symbol
    core: Law | None = None
    eps_ccu: Symbol | None = None
    eps_cr: Symbol | None = None


@dataclass(frozen=True)
class BarSteel:
    name: str
    law: Law
    fy: Symbol
    Es: Symbol
    eps_y: Symbol
    fu: Symbol
    eps_sh: Symbol
    eps_su: Symbol

    def formula(self, eps: Symbol) -> tuple[Expr, str] | None:
        """The stress at a strain and the name of its branch, for a law that has a formula."""
        if self.name not in get_args(SteelLaw):
            return None
        if self.name == "elastic-plastic" or abs(eps) <= self.eps_sh:
            stress = materials.bar_stress(eps, self.Es, self.fy)
            return stress, "yielded" if abs(eps) >= self.eps_y else "elastic"
        hardened = laws.hardened_stress(abs(eps), self.fy, self.fu, self.eps_sh, self.eps_su)
        stress = hardened if abs(eps) <= self.eps_su else self.fu
        return stress if eps.value > 0 else -stress, "hardening"

    def strain_at(self, stress: Expr) -> Expr:
        """The first strain at which the hardening curve reaches a stress below fu."""
        if stress <= self.fy:
            return stress / self.Es
        left = sqrt((self.fu - stress) / (self.fu - self.fy))
        return self.eps_su - (self.eps_su - self.eps_sh) * left


def write_concrete(
    sheet: CodeSheet, section: Section, fc: Symbol, choice: object, tension: bool
) -> ConcreteLaws:
    name = read_choice(choice, "concrete", get_args(ConcreteLaw)) if isinstance(choice, str) else ""
    confined = "Kent-Park" in name and section.core is not None
    sheet.heading(f"Concrete: {name or 'your own law'}")
    if confined:
        eps_cu = sheet.given("eps_cu", section.eps_cu or SPALLING_STRAIN, "the cover spalls at")
    else:
        eps_cu = flexure.crushing_strain(sheet, section.eps_cu)
    if section.hoops and not confined:
        sheet.note("Confinement is not counted: that takes a Kent-Park law and a solid section.")
    core, eps_ccu, eps_cr = None, None, None
    if not name:
        cover: Law = laws.Polyline(*_own_points(choice, "concrete", eps_cu.value))
    elif name == "parabola":
        eps_0 = sheet.given("eps_0", 0.002, "end of the parabola; the stress then stays at {fc}")
        cover = laws.KentPark(fc.value, eps_0.value)
    else:
        Z = _write_falling_branch(sheet, fc)
        spalls = eps_cu.value if confined else float("inf")
        cover = laws.KentPark(fc.value, sheet["eps_0"].value, Z.value, spalls)
    if confined:
        core, eps_ccu = _write_core(sheet, section, fc, name == "modified Kent-Park")
    if tension or section.tendons:
        _, lam = section_steps.write_lightweight(sheet, section)
        Ec = section_steps.write_concrete_modulus(sheet, section, fc)
    if tension:
        fr = materials.modulus_of_rupture(sheet, fc, lam)
        eps_cr = sheet.let("eps_cr", fr / Ec, "strain at which it cracks")
        cover = laws.WithTension(cover, Ec.value, eps_cr.value)
        core = core and laws.WithTension(core, Ec.value, eps_cr.value)
    else:
        sheet.note("The concrete takes no tension.")
    return ConcreteLaws(cover, eps_cu, core, eps_ccu, eps_cr)


def _write_falling_branch(sheet: CodeSheet, fc: Symbol) -> Symbol:
    """Kent and Park (1971), for unconfined concrete."""
    least = constant("1000 psi" if sheet.system == "US" else "6.894757293168 MPa")
    offset = constant("3 psi" if sheet.system == "US" else "0.020684271880 MPa")
    if fc <= least:
        raise InputError(f'fc = {fc} is too weak for Kent-Park. Use concrete="parabola".')
    sheet.note(
        "The stress rises as a parabola to its peak. It then falls by {Z} times the peak for each "
        "unit of strain, to no less than a fifth."
    )
    eps_0 = sheet.given("eps_0", 0.002, "strain at the peak")
    half = (offset + 0.002 * fc) / (fc - least)
    eps_50u = sheet.let("eps_50u", half, "strain at which half the strength is left")
    return sheet.let("Z", 0.5 / (eps_50u - eps_0), "steepness of the fall")


def _write_core(
    sheet: CodeSheet, section: Section, fc: Symbol, modified: bool
) -> tuple[Law, Symbol]:
    """Scott, Park and Priestley (1982) added the gain in strength, and the strain at failure."""
    assert section.hoops and section.core
    sheet.heading("Confined core")
    core = column_steps.write_confinement(sheet, section, section.hoops, section.core)
    K = sheet.let("K", 1 + core.rho_s * core.fyt / fc if modified else 1.0, "gain in strength")
    fcc = sheet.let("fcc", K * fc, "its peak stress")
    eps_0c = sheet.let("eps_0c", K * sheet["eps_0"], "strain at that peak")
    eps_50h = sheet.let(
        "eps_50h", 0.75 * core.rho_s * sqrt(core.bc / core.s), "strain added by the hoops"
    )
    span = sheet["eps_50u"] + eps_50h - eps_0c
    if span <= 0:
        raise InputError(f"ties: {section.hoops} are too far apart to confine. Leave them out.")
    Z = sheet.let("Zc", 0.5 / span, "steepness of its fall")
    snaps = 0.004 + 0.9 * core.rho_s * core.fyt / constant("300 MPa")
    eps_ccu = sheet.let("eps_ccu", snaps, "strain at which a hoop breaks and the core crushes")
    return laws.KentPark(fcc.value, eps_0c.value, Z.value), eps_ccu


def write_steel(
    sheet: CodeSheet, section: Section, choice: object, fu: object, eps_sh: object, eps_su: object
) -> BarSteel:
    name = read_choice(choice, "steel", get_args(SteelLaw)) if isinstance(choice, str) else ""
    sheet.heading(f"Bars: {name or 'your own law'}")
    fy, Es = materials.steel_strength(sheet, section.fy), materials.steel_modulus(sheet, section.Es)
    eps_y = sheet.let("eps_y", fy / Es, "yield strain")
    with sheet.unshown(name != "hardening" and section.core is None):
        if fu is not None:
            ultimate = sheet.given("fu", readers.read_fy(fu, "fu"), "tensile strength")
        else:
            ratio = 1.5 if fy <= constant("62 ksi") else 1.25
            ultimate = sheet.let("fu", ratio * fy, "tensile strength, typical of this grade")
        start = (
            max(0.008, eps_y.value) if eps_sh is None else read_number(eps_sh, "eps_sh", 0.001, 0.1)
        )
        hardens = sheet.given("eps_sh", start, "end of the yield plateau")
    breaks = sheet.given("eps_su", read_number(eps_su, "eps_su", 0.005, 0.2), "strain at fracture")
    if ultimate < fy:
        raise InputError(f"fu = {ultimate} must be at least fy = {fy}.")
    if not (eps_y <= hardens and hardens < breaks):
        raise InputError(
            f"eps_sh = {hardens} must lie between the yield strain, {eps_y}, and eps_su = {breaks}."
        )
    law: Law
    if name == "hardening":
        sheet.note("After the plateau, the stress rises as a parabola and levels off at {fu}.")
        law = laws.Hardening(fy.value, Es.value, ultimate.value, hardens.value, breaks.value)
    elif name:
        law = laws.ElasticPlastic(fy.value, Es.value)
    else:
        law = laws.Polyline.mirrored(*_own_points(choice, "steel", breaks.value))
    return BarSteel(name, law, fy, Es, eps_y, ultimate, hardens, breaks)


def write_buckling_strain(
    sheet: CodeSheet, steel: BarSteel, db: Symbol, s: Symbol, spalls: Symbol
) -> Symbol | None:
    """A bar is a strut between two ties, once the cover no longer holds it."""
    Et = sheet.let(
        "Et", (steel.fu - steel.fy) / (steel.eps_su - steel.eps_sh), "mean slope of hardening"
    )
    r = sheet.let("r", db / 4, "radius of gyration")
    f_cr = sheet.let("f_cr", section_steps.PI**2 * Et / (s / r) ** 2, "buckling stress")
    strongest = steel.fy if steel.name == "elastic-plastic" else steel.fu
    if not sheet.decide(f_cr < strongest, "the bars can buckle", "the bars cannot buckle"):
        return None
    strain = maximum(steel.strain_at(f_cr), spalls)
    return sheet.let("eps_b", strain, "they do so at this strain, once the cover has gone")


def _own_points(law: Any, name: str, end: float) -> tuple[list[float], list[float]]:
    """A student's law, from a function of strain or a table of (strain, stress)."""

    def stress(value: object, strain: float) -> float:
        return plain(
            read(value, STRESS, f"the stress of your {name} law at {strain:.3g}", "not negative")
        )

    if callable(law):
        strains, stresses = laws.tabulate(lambda x: stress(law(x), x) if x else 0.0, 0.0, end)
    else:
        strains, stresses = [0.0], [0.0]
        for pair in read_list(law, name, _MOST_POINTS):
            if not isinstance(pair, list | tuple) or len(pair) != 2:
                raise InputError(
                    f"{name} = {quoted(law)} must be the name of a law, a function of strain, or "
                    'a list of points like [(0.002, "4 ksi"), (0.003, "3.4 ksi")].'
                )
            strain = read_number(pair[0], f"a strain of your {name} law", 0, 1)
            if strain or stress(pair[1], 0):
                strains, stresses = [*strains, strain], [*stresses, stress(pair[1], strain)]
        if any(later <= earlier for earlier, later in pairwise(strains)):
            raise InputError(f"{name}: the points must start from no stress, in rising strain.")
    if not any(stresses):
        raise InputError(f"{name}: your law gives no stress. Strain and stress count as positive.")
    return strains, stresses
