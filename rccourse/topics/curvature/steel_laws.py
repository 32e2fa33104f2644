"""Choosing the bars' stress-strain law, and finding the strain at which they buckle."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np

from rccourse.aci import materials
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.mechanics.laws import ElasticPlastic, Hardening, Law, Polyline, hardened_stress
from rccourse.model.bars import Bar
from rccourse.model.materials import read_fy
from rccourse.model.section import Section
from rccourse.sheet.expression import Expr, Symbol, constant, maximum, sqrt
from rccourse.topics.common.section_steps import PI, SteelLayer
from rccourse.topics.curvature.own_law import read_points
from rccourse.units.kinds import STRESS
from rccourse.units.reading import read_choice, read_number
from rccourse.units.registry import plain

SteelLaw: TypeAlias = Literal["hardening", "elastic-plastic"]

END_OF_PLATEAU = 0.008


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
            law = Polyline.mirrored(*read_points(sheet, choice, "steel", breaks))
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
        sheet.note("Buckling is not checked: the compression layer's bar size is not given.")
        return None
    with sheet.folded("Buckling of the compression bars") as fold:
        sheet.note("This is a cautious estimate. Give buckling=False to see the curve without it.")
        db = sheet.given("db", thinnest.diameter, "their diameter")
        slope = (steel.fu - steel.fy) / (steel.eps_su - steel.eps_sh)
        Et = sheet.let("Et", slope, "mean slope of hardening")
        r = sheet.let("r", db / 4, "radius of gyration")
        f_cr = sheet.let("f_cr", PI**2 * Et / (s / r) ** 2, "buckling stress")
        strongest = steel.fy if isinstance(steel.law, ElasticPlastic) else steel.fu
        if not sheet.decide(f_cr < strongest, "the bars can buckle", "the bars cannot buckle"):
            fold.conclusion = "The ties are close enough to prevent it."
            return None
        strain = maximum(steel.strain_at(f_cr), spalls)
        eps_b = sheet.let("eps_b", strain, "they do so at this strain, once the cover has gone")
        fold.conclusion = f"By a cautious estimate, they buckle at a strain of {eps_b}."
    return eps_b
