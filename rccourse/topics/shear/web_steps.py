"""What a web carries by itself, what it leaves for stirrups, and what they carry."""

from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import flexure, shear
from rccourse.aci.editions import CodeSheet
from rccourse.aci.shear import Web
from rccourse.sheet.expression import Expr, Symbol, ceil
from rccourse.units.kinds import LENGTH


class ShearInputs(NamedTuple):
    """The inputs, as they stand on the sheet. Those that were left out are None."""

    Vu: Symbol
    web: Web
    fyt: Symbol
    phi: Symbol
    h: Symbol | None
    As: Symbol | None
    s_limit: Symbol | None


class ShearShares(NamedTuple):
    """How the shear divides between concrete and stirrups, and the limits that follow."""

    Vc: Symbol
    Vs_req: Symbol
    Vs_half: Symbol
    Vs_max: Symbol
    s_max: Symbol

    @property
    def halved(self) -> bool:
        return bool(self.Vs_req > self.Vs_half)

    @property
    def crushes(self) -> bool:
        return bool(self.Vs_req > self.Vs_max)


@dataclass(frozen=True)
class StirrupsInWeb:
    """One size of stirrup in one web. `fyt` is as much of its yield strength as may be counted."""

    given: ShearInputs
    shares: ShearShares
    Av: Expr
    fyt: Symbol

    def write_spacing_limits(self, sheet: CodeSheet) -> list[Symbol]:
        """The spacing for strength, if there is shear to carry, and the one for minimum steel."""
        web, Vs, limits = self.given.web, self.shares.Vs_req, []
        if Vs > 0:
            limits.append(shear.spacing_for_strength(sheet, self.Av, self.fyt, web.d, Vs))
        return [*limits, shear.minimum_stirrup_spacing(sheet, web, self.Av, self.fyt)]

    def write_strength(self, sheet: CodeSheet, s: Expr, Vs_limit: Expr, tag: str = "") -> Symbol:
        """φVn at the spacing `s`."""
        carried = shear.stirrup_shear(self.Av, self.fyt, self.given.web.d, s)
        Vs = sheet.let(f"Vs{tag}", carried, "what the stirrups carry", clause="22.5.8.5.3")
        phiVn = shear.design_strength(self.given.phi, self.shares.Vc, Vs, Vs_limit)
        return sheet.let(f"phiVn{tag}", phiVn, "design strength", clause="22.5.1.1")


def write_bare_web(sheet: CodeSheet, given: ShearInputs, Vc_name: str) -> tuple[Symbol, Symbol]:
    """The concrete's share with no stirrups, and the most shear that is allowed without them."""
    web, As = given.web, given.As
    if As is None and sheet.code.year >= 2019:
        sheet.note("The tension steel was not given, so the minimum is assumed.")
        # Mild stirrups do not mean mild main bars, whose minimum would be larger.
        fy = max(given.fyt, sheet.code.value("60 ksi", "420 MPa"))
        As = flexure.minimum_steel(sheet, web.fc, fy, web.b, web.d)
    Vc = shear.concrete_shear_alone(sheet, web, As, Vc_name)
    shallow = given.h is not None and shear.is_shallow(sheet, given.h)
    return Vc, shear.stirrup_threshold(sheet, web, given.phi, Vc, shallow)


def write_shares(sheet: CodeSheet, given: ShearInputs, Vc: Symbol, checked: bool) -> ShearShares:
    """With `checked`, the web must be big enough for the stirrups' share."""
    Vs_req = shear.stirrup_shear_required(sheet, given.Vu, given.phi, Vc)
    Vs_max = shear.stirrup_shear_limit(sheet, given.web)
    if checked:
        b = ceil(given.web.b * given.Vu / (given.phi * (Vc + Vs_max)), sheet.code.step)
        width = LENGTH.show(b.value, sheet.system)
        remedy = f"The web would crush. Widen it to {width}, or deepen the beam."
        sheet.check(Vs_req <= Vs_max, "the section is big enough", remedy, "22.5.1.2")
    with sheet.unshown(bool(Vs_req > Vs_max)):
        Vs_half = shear.halving_shear(sheet, given.web)
        heavy = Vs_req > Vs_half
        halved = sheet.decide(heavy, "the limits on spacing are halved", "the usual limits apply")
        s_max = shear.spacing_limit(sheet, given.web.d, halved)
    return ShearShares(Vc=Vc, Vs_req=Vs_req, Vs_half=Vs_half, Vs_max=Vs_max, s_max=s_max)
