"""How much steel a moment needs: in a rectangle, a tee, or a doubly reinforced section."""

from dataclasses import dataclass

import numpy as np

from rccourse.aci import flexure, materials
from rccourse.aci.editions import CodeSheet
from rccourse.model.section import Bending
from rccourse.sheet.expression import Constant, Expr, Symbol, ceil, maximum, sqrt
from rccourse.topics.section_steps import Outline
from rccourse.units.kinds import LENGTH


@dataclass(frozen=True)
class FlexureInputs:
    """The inputs, as they stand on the sheet. `d_prime` is None without compression steel."""

    outline: Outline
    bending: Bending
    Mu: Symbol
    d: Symbol
    d_prime: Symbol | None
    fc: Symbol
    fy: Symbol
    Es: Symbol
    eps_cu: Symbol
    phi: Symbol

    @property
    def stress(self) -> Expr:
        """Of the block."""
        return flexure.BLOCK_STRESS * self.fc

    def overhangs(self, a: Expr) -> tuple[Expr, Expr] | None:
        """The force in a flange's overhangs and its lever arm, if the block reaches the web."""
        b, bf, hf = self.outline.b, self.outline.bf, self.outline.hf
        if bf is None or hf is None or self.bending == "negative" or a <= hf:
            return None
        return self.stress * (bf - b) * hf, self.d - hf / 2

    def block(self, a: Expr) -> tuple[Expr, Expr]:
        """The force in a block of depth `a`, and its moment about the steel."""
        if overhangs := self.overhangs(a):
            web, (force, arm) = self.stress * self.outline.b * a, overhangs
            return web + force, web * (self.d - a / 2) + force * arm
        force = self.stress * self.outline.compression_width(self.bending) * a
        return force, force * (self.d - a / 2)


def write_limits(sheet: CodeSheet, given: FlexureInputs) -> None:
    """The least steel, and the most that the concrete alone can balance."""
    outline, d, fc, fy, eps_cu = given.outline, given.d, given.fc, given.fy, given.eps_cu
    sheet.heading("Least and most steel")
    flexure.minimum_steel(sheet, fc, fy, outline.b, d, outline.flange_in_tension(given.bending))
    a_max = flexure.deepest_block(sheet, d, fc, fy, given.Es, eps_cu)
    force, moment = given.block(a_max)
    if overhangs := given.overhangs(a_max):  # in two steps, as one line would not fit a page
        Cf = sheet.let("Cf", overhangs[0], "force in the flange's overhangs")
        Cw = sheet.let("Cw_max", given.stress * outline.b * a_max, "force in the web")
        force, moment = Cw + Cf, Cw * (d - a_max / 2) + Cf * overhangs[1]
    sheet.let("As_max", force / fy, "most steel")
    sheet.let("phiMn_max", given.phi * moment, "design strength with that steel")


def write_required(sheet: CodeSheet, given: FlexureInputs) -> Symbol | None:
    """The tension steel needed, or None after a failed check that says why there is no answer."""
    within = given.Mu <= sheet["phiMn_max"]
    if given.d_prime is None:
        # Strength grows no faster than d², so this depth is needed, if not always enough.
        d = ceil(given.d * sqrt(given.Mu / sheet["phiMn_max"]), sheet.code.step).value
        remedy = (
            f"Use a bigger section: {{d}} must be {LENGTH.show(d, sheet.system)} or more. "
            "If the size is fixed, ask for compression_steel=True."
        )
        if not sheet.check(within, "the section is big enough", remedy, "21.2.2"):
            return None
    else:
        sheet.decide(within, "the concrete alone is enough", "compression steel takes the rest")
    required = _write_single(sheet, given) if within else _write_double(sheet, given)
    if required is None:
        return None
    return sheet.let("As_need", maximum(required, sheet["As_min"]), "but not less than the minimum")


def _write_single(sheet: CodeSheet, given: FlexureInputs) -> Symbol:
    Mu, phi, d, fy, hf = given.Mu, given.phi, given.d, given.fy, given.outline.hf

    def rectangle(moment: Expr, b: Expr) -> Expr:
        return flexure.required_ratio(sheet, moment, phi, b, d, given.fc, fy) * b * d

    sheet.heading("Steel required")
    if hf is not None and (overhangs := given.overhangs(d)):
        label = "strength with the block filling the flange"
        phiMf = sheet.let("phiMf", phi * given.block(hf)[1], label)
        if not sheet.decide(Mu <= phiMf, "design as a wide rectangle", "the block reaches the web"):
            Cf = sheet["Cf"]
            Mw = sheet.let("Mu_w", Mu - phi * Cf * overhangs[1], "moment left for the web")
            both = Cf / fy + rectangle(Mw, given.outline.b)
            return sheet.let("As_req", both, "steel for strength")
    width = given.outline.compression_width(given.bending)
    return sheet.let("As_req", rectangle(Mu, width), "steel for strength")


def _write_double(sheet: CodeSheet, given: FlexureInputs) -> Symbol | None:
    """The neutral axis is held at its limit, and a couple of steel forces carries what is left."""
    sheet.heading("Compression steel")
    stress = write_compression_stress(sheet, given, sheet["a_max"], sheet["beta1"])
    remedy = "They are too near the neutral axis. Reduce {d_prime}, or use a deeper section."
    if not sheet.check(stress > 0, "compression bars would help", remedy):
        return None
    Mn_2 = sheet.let("Mn_2", (given.Mu - sheet["phiMn_max"]) / given.phi, "moment left over")
    extra = Mn_2 / (given.fy * (given.d - sheet["d_prime"]))
    As_2 = sheet.let("As_2", extra, "extra tension steel to carry it")
    sheet.let("As_prime_req", As_2 * given.fy / stress, "compression steel to balance that")
    return sheet.let("As_req", sheet["As_max"] + As_2, "tension steel for strength")


def write_compression_stress(
    sheet: CodeSheet, given: FlexureInputs, a: Expr, beta1: Expr
) -> Symbol:
    """What compression bars add for each unit of their area, under a block of depth `a`."""
    assert given.d_prime is not None
    fy, Es, d_prime = given.fy, given.Es, given.d_prime
    c = sheet.let("c_max", a / beta1, "deepest neutral axis")
    eps = given.eps_cu * (c - d_prime) / c
    eps = sheet.let("eps_s_prime", eps, "strain in the compression bars", clause="22.2.1.2")
    sheet.decide(eps >= fy / Es, "they yield", "they do not yield")
    fs = sheet.let("fs_prime", materials.bar_stress(eps, Es, fy), "their stress", clause="20.2.2.1")
    if d_prime < a:
        return sheet.let("f_net", fs - given.stress, "less that of the concrete they displace")
    return sheet.let("f_net", fs, "all of it counts, as they are outside the block")


def strength_curve(
    sheet: CodeSheet, given: FlexureInputs, As_prime: float = 0.0
) -> tuple[list[float], list[float]]:
    """φMn against As in one layer, by stepping the neutral axis down to first yield."""
    spare, d, eps_cu, beta1 = sheet.scratch(), given.d, given.eps_cu, sheet["beta1"]
    balanced = (eps_cu / (eps_cu + given.fy / given.Es) * d).value
    limit = sheet["a_max"].value / beta1.value
    areas, strengths = [], []
    for depth in (*np.linspace(0, limit, 13)[1:], *np.linspace(limit, balanced, 5)[1:]):
        c = Constant(depth, d.dimension, d.unit)
        force, moment = (each.value for each in given.block(beta1 * c))
        if As_prime and given.d_prime is not None:
            push = As_prime * write_compression_stress(spare, given, beta1 * c, beta1).value
            force, moment = force + push, moment + push * (d - given.d_prime).value
        phi = flexure.phi(spare, eps_cu * (d - c) / c, sheet["eps_ty"], sheet["eps_tc"])
        if force > 0:
            areas.append(force / given.fy.value)
            strengths.append(phi.value * moment)
    return [0.0, *areas], [0.0, *strengths]
