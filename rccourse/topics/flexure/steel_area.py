"""How much steel a moment needs: in a rectangle, a tee, or a doubly reinforced section."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccourse.aci import flexure, materials
from rccourse.aci.editions import CodeSheet
from rccourse.model.section import Bending
from rccourse.sheet.expression import Constant, Expr, Symbol, ceil, maximum, sqrt
from rccourse.topics.common.section_steps import Outline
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
    side_cover: Symbol

    @property
    def block_stress(self) -> Expr:
        return flexure.BLOCK_STRESS * self.fc

    def overhangs(self, a: Expr) -> tuple[Expr, Expr] | None:
        """The force in a flange's overhangs and its lever arm, if the block reaches the web."""
        b, bf, hf = self.outline.b, self.outline.bf, self.outline.hf
        if bf is None or hf is None or self.bending == "negative" or a <= hf:
            return None
        return self.block_stress * (bf - b) * hf, self.d - hf / 2

    def block(self, a: Expr) -> tuple[Expr, Expr]:
        """The force in a block of depth `a`, and its moment about the steel."""
        if overhangs := self.overhangs(a):
            web, (force, arm) = self.block_stress * self.outline.b * a, overhangs
            return web + force, web * (self.d - a / 2) + force * arm
        force = self.block_stress * self.outline.compression_width(self.bending) * a
        return force, force * (self.d - a / 2)


class SteelLimits(NamedTuple):
    """The least steel, and the section at the tension-controlled limit with no compression bars."""

    As_min: Symbol
    As_max: Symbol
    phiMn_max: Symbol
    a_max: Symbol
    beta1: Symbol
    Cf: Symbol | None  # the force in a flange's overhangs, if that block reaches the web


class SteelNeeded(NamedTuple):
    """`f_net` is what compression bars add for each unit of their area, if the moment needs any."""

    As: Symbol
    f_net: Symbol | None = None


def write_limits(sheet: CodeSheet, given: FlexureInputs) -> SteelLimits:
    outline, d, fc, fy = given.outline, given.d, given.fc, given.fy
    sheet.heading("Least and most steel")
    flange_in_tension = outline.flange_in_tension(given.bending)
    As_min = flexure.minimum_steel(sheet, fc, fy, outline.b, d, flange_in_tension)
    with sheet.folded("The tension-controlled limit") as fold:
        a_max = flexure.deepest_block(sheet, d, fc, fy, given.Es, given.eps_cu)
        fold.conclusion = f"The block may be {{a_max}} = {a_max} deep."
    Cf, (force, moment) = None, given.block(a_max)
    if overhangs := given.overhangs(a_max):  # in two steps, as one line would not fit a page
        Cf = sheet.let("Cf", overhangs[0], "force in the flange's overhangs")
        Cw = sheet.let("Cw_max", given.block_stress * outline.b * a_max, "force in the web")
        force, moment = Cw + Cf, Cw * (d - a_max / 2) + Cf * overhangs[1]
    return SteelLimits(
        As_min=As_min,
        As_max=sheet.let("As_max", force / fy, "most steel"),
        phiMn_max=sheet.let("phiMn_max", given.phi * moment, "design strength with that steel"),
        a_max=a_max,
        beta1=sheet["beta1"],
        Cf=Cf,
    )


def write_needed(sheet: CodeSheet, given: FlexureInputs, limits: SteelLimits) -> SteelNeeded | None:
    """The tension steel needed, or None after a failed check that says why there is no answer."""
    within = given.Mu <= limits.phiMn_max
    if given.d_prime is not None:
        sheet.decide(within, "the concrete alone is enough", "compression steel takes the rest")
    elif not sheet.check(
        within, "the section is big enough", _bigger(sheet, given, limits), "21.2.2"
    ):
        return None

    sheet.heading("Steel required")
    if within or given.d_prime is None:
        As_req, f_net = _write_single(sheet, given, limits), None
    else:
        f_net = write_compression_stress(sheet, given, limits)
        remedy = "They are too near the neutral axis. Reduce {d_prime}, or use a deeper section."
        if not sheet.check(f_net > 0, "compression bars would help", remedy):
            return None
        As_req = _write_double(sheet, given, limits, given.d_prime, f_net)
    As = sheet.let("As_need", maximum(As_req, limits.As_min), "but not less than the minimum")
    return SteelNeeded(As, f_net)


def _bigger(sheet: CodeSheet, given: FlexureInputs, limits: SteelLimits) -> str:
    """Strength grows no faster than d², so this depth is needed, if not always enough."""
    d = ceil(given.d * sqrt(given.Mu / limits.phiMn_max), sheet.code.step)
    return (
        f"Use a bigger section: {{d}} must be {LENGTH.show(d.value, sheet.system)} or more. "
        "If the size is fixed, ask for compression_steel=True."
    )


def _write_single(sheet: CodeSheet, given: FlexureInputs, limits: SteelLimits) -> Symbol:
    Mu, phi, d, fy, hf = given.Mu, given.phi, given.d, given.fy, given.outline.hf

    def rectangle(moment: Expr, b: Expr) -> Expr:
        return flexure.required_ratio(sheet, moment, phi, b, d, given.fc, fy) * b * d

    if hf is not None and given.bending == "positive" and hf < d:
        label = "strength with the block filling the flange"
        phiMf = sheet.let("phiMf", phi * given.block(hf)[1], label)
        sheet.decide(Mu <= phiMf, "design as a wide rectangle", "the block reaches the web")
        if Mu > phiMf and (Cf := limits.Cf) is not None:
            Mu_w = sheet.let("Mu_w", Mu - phi * Cf * (d - hf / 2), "moment left for the web")
            both = Cf / fy + rectangle(Mu_w, given.outline.b)
            return sheet.let("As_req", both, "steel for strength")
    width = given.outline.compression_width(given.bending)
    return sheet.let("As_req", rectangle(Mu, width), "steel for strength")


def _write_double(
    sheet: CodeSheet, given: FlexureInputs, limits: SteelLimits, d_prime: Expr, f_net: Expr
) -> Symbol:
    """The neutral axis is held at its limit, and a couple of steel forces carries what is left."""
    fy, d = given.fy, given.d
    Mn_2 = sheet.let("Mn_2", (given.Mu - limits.phiMn_max) / given.phi, "moment left over")
    As_2 = sheet.let("As_2", Mn_2 / (fy * (d - d_prime)), "extra tension steel to carry it")
    sheet.let("As_prime_req", As_2 * fy / f_net, "compression steel to balance that")
    return sheet.let("As_req", limits.As_max + As_2, "tension steel for strength")


def write_compression_stress(sheet: CodeSheet, given: FlexureInputs, limits: SteelLimits) -> Symbol:
    """What compression bars add for each unit of their area, at the tension-controlled limit."""
    with sheet.folded("Stress in the compression bars") as fold:
        fs, f_net = _write_stresses(sheet, given, limits.a_max, limits.beta1)
        fold.conclusion = f"They reach {{fs_prime}} = {fs}, of which {{f_net}} = {f_net} counts."
    return f_net


def _write_stresses(
    sheet: CodeSheet, given: FlexureInputs, a: Expr, beta1: Expr
) -> tuple[Symbol, Symbol]:
    """The compression bars' stress under a block of depth `a`, and what it adds to the block's."""
    assert given.d_prime is not None
    fy, Es, d_prime = given.fy, given.Es, given.d_prime
    c = sheet.let("c_max", a / beta1, "deepest neutral axis")
    strain = given.eps_cu * (c - d_prime) / c
    eps = sheet.let("eps_s_prime", strain, "strain in the compression bars", clause="22.2.1.2")
    sheet.decide(eps >= fy / Es, "they yield", "they do not yield")
    fs = sheet.let("fs_prime", materials.bar_stress(eps, Es, fy), "their stress", clause="20.2.2.1")
    if d_prime < a:
        label = "less that of the concrete they displace"
        return fs, sheet.let("f_net", fs - given.block_stress, label)
    return fs, sheet.let("f_net", fs, "all of it counts, as they are outside the block")


def balancing_area(given: FlexureInputs, limits: SteelLimits, As: Expr, f_net: Expr) -> Expr:
    """The compression steel that keeps this much tension steel tension-controlled."""
    return (As - limits.As_max) * given.fy / f_net


def strength_curve(
    spare: CodeSheet, given: FlexureInputs, limits: SteelLimits, As_prime: float = 0.0
) -> tuple[list[float], list[float]]:
    """φMn against As in one layer, by stepping the neutral axis down to first yield."""
    d, eps_cu, beta1 = given.d, given.eps_cu, limits.beta1
    eps_ty = flexure.yield_strain(spare, given.fy, given.Es)
    eps_tc = flexure.tension_controlled_strain(spare, eps_ty)
    balanced = (eps_cu / (eps_cu + given.fy / given.Es) * d).value
    c_max = (limits.a_max / beta1).value
    areas, strengths = [0.0], [0.0]
    for depth in (*np.linspace(0, c_max, 13)[1:], *np.linspace(c_max, balanced, 5)[1:]):
        c = Constant(depth, d.dimension, d.unit)
        force, moment = (each.value for each in given.block(beta1 * c))
        if As_prime and given.d_prime is not None:
            push = As_prime * _write_stresses(spare, given, beta1 * c, beta1)[1].value
            force, moment = force + push, moment + push * (d - given.d_prime).value
        phi = flexure.phi(spare, eps_cu * (d - c) / c, eps_ty, eps_tc)
        if force > 0:
            areas.append(force / given.fy.value)
            strengths.append(phi.value * moment)
    return areas, strengths
