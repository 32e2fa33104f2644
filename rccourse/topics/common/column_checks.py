"""The checks on a column, for every calculation that is given one."""

from dataclasses import dataclass

import numpy as np

from rccourse.aci import columns, flexure
from rccourse.aci.editions import CodeSheet
from rccourse.mechanics import strength
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.strength import Phi
from rccourse.model.hoops import Core, Hoops
from rccourse.model.section import Bending, Section
from rccourse.sheet.expression import Constant, Expr, Symbol, total
from rccourse.topics.common import strain_compatibility
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import PI, Outline, is_symmetric
from rccourse.topics.common.strain_compatibility import CrushingInputs
from rccourse.units.kinds import LENGTH, MOMENT
from rccourse.units.registry import plain


@dataclass(frozen=True)
class Reduction:
    """The rule for φ, to write for one point or to apply to a whole curve."""

    eps_ty: Symbol
    eps_tc: Symbol
    spiral: bool

    def write(self, sheet: CodeSheet, eps_t: Symbol) -> Symbol:
        return flexure.phi(sheet, eps_t, self.eps_ty, self.eps_tc, self.spiral)

    def __call__(self, eps_t: Floats) -> Floats:
        return columns.phi_curve(eps_t, self.eps_ty, self.eps_tc, self.spiral)


@dataclass(frozen=True)
class Confinement:
    """`bc` is the core's smaller size."""

    bc: Symbol
    s: Symbol
    fyt: Symbol
    rho_s: Symbol


def check_detailing(sheet: CodeSheet, section: Section, outline: Outline, fc: Symbol) -> None:
    """The limits on a column's bars, and on its ties or spiral."""
    with sheet.folded("Reinforcement limits") as fold:
        Ag = sheet.let("Ag", outline.area, "gross area")
        areas = (Constant.of(layer.area) for layer in section.all_layers)
        Ast = sheet.let("Ast", total(areas), "total longitudinal reinforcement")
        fold.conclusion = summary(columns.check_steel_ratio(sheet, Ast, Ag))
    check_spiral(sheet, section, Ag, fc)
    check_ties(sheet, section, outline)


def check_maximum_load(
    sheet: CodeSheet, P: Expr, fc: Expr, fy: Expr, Ag: Expr, Ast: Expr, spiral: bool
) -> bool:
    """A nominal compression P against the maximum axial strength."""
    with sheet.folded("Axial load alone") as fold:
        P0 = columns.squash_load(sheet, fc, fy, Ag, Ast)
        Pn_max, _ = columns.maximum_axial_strength(sheet, P0, spiral)
        fold.conclusion = summary(P0, Pn_max)
    return columns.check_nominal_load(sheet, P, Pn_max)


def check_other_face(
    sheet: CodeSheet,
    section: Section,
    given: CrushingInputs,
    phi: Phi,
    Pu: Expr,
    Mu: Symbol,
    tag: str = "",
) -> bool:
    """Whether Mu is enough to keep the other face from crushing under Pu, if any is needed."""
    if is_symmetric(section):
        return True
    other: Bending = "negative" if given.bending == "positive" else "positive"
    turned = strain_compatibility.write_inputs(sheet.scratch(), section, other, None, given.deduct)
    model, eps_cu = strain_compatibility.block_model(section, turned), given.eps_cu.value
    c = strength.neutral_axes(model, eps_cu, np.array([Pu.value]), phi)
    least = -float((strength.reduction(model, eps_cu, c, phi) * strength.Mn(model, eps_cu, c))[0])
    if least > 0:
        M_min = sheet.found(f"M_min{tag}", least, "least moment, from the opposite bending", MOMENT)
        return columns.check_other_face(sheet, Mu, M_min)
    return True


def check_spiral(sheet: CodeSheet, section: Section, Ag: Expr, fc: Symbol) -> None:
    if not (section.spiral and section.core):
        return
    with sheet.folded("Spiral") as fold:
        core = write_confinement(sheet, section, section.spiral, section.core)
        Ach = sheet.let("Ach", PI * core.bc**2 / 4, "area of the core")
        columns.check_spiral(sheet, core.rho_s, Ag, Ach, fc, core.fyt)
        bar = section.spiral.bar
        dt = sheet.given("dt", bar.diameter, f"diameter of a {bar}")
        columns.check_spiral_size(sheet, dt)
        columns.check_spiral_pitch(sheet, core.s, dt)
        counts = [layer.bars.count for layer in section.all_layers if layer.bars]
        if len(counts) == len(section.all_layers):
            columns.check_bars_in_spiral(sheet, sheet.given("n_main", sum(counts), "main bars"))
        fold.conclusion = f"{bar} at {core.s}"


def check_ties(sheet: CodeSheet, section: Section, outline: Outline) -> None:
    bars = [layer.bars.bar for layer in section.all_layers if layer.bars]
    if not (section.ties and bars):
        return
    bars.sort(key=lambda bar: plain(bar.diameter))
    with sheet.folded("Ties") as fold:
        s = sheet.given("s", section.ties.spacing, "spacing of the ties")
        dt = sheet.given("dt", section.ties.bar.diameter, f"diameter of a {section.ties.bar}")
        db = sheet.given("db", bars[0].diameter, "smallest main bar")
        side = min(outline.b, outline.h, key=lambda size: size.value)
        columns.check_tie_spacing(sheet, s, db, dt, side)
        columns.check_tie_size(sheet, dt, bars[-1])
        fold.conclusion = f"{section.ties.bar} at {s}"


def write_confinement(sheet: CodeSheet, section: Section, hoops: Hoops, core: Core) -> Confinement:
    kind = "spiral" if section.spiral else "ties"
    At = sheet.given("At", hoops.bar.area, f"area of one {hoops.bar}")
    s = sheet.given("s", hoops.spacing, f"spacing of the {kind}")
    fyt = sheet.given("fyt", section.fyt or section.fy, f"yield strength of the {kind}")
    narrow, wide = (LENGTH.quantity(size, sheet.system) for size in sorted(core[:2]))
    size = "diameter" if core.is_round else "shorter side"
    bc = sheet.given("bc", narrow, f"core's {size}, to the outside of the {kind}")
    if core.is_round:
        share = 4 * At / (bc * s)
    else:
        hc = sheet.given("hc", wide, "its longer side")
        share = sheet.given("n_legs", hoops.legs, "legs each way") * At * (bc + hc) / (bc * hc * s)
    return Confinement(
        bc, s, fyt, sheet.let("rho_s", share, f"volume of {kind} per volume of core")
    )
