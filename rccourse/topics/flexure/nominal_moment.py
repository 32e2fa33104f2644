"""The nominal moment of a section, by strain compatibility."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rccourse.aci import columns, flexure, masonry
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.figures import Picture
from rccourse.figures.strains import Crushing, strain_picture
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.strength import Phi
from rccourse.model.section import Bending, Section, read_bending
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol, total
from rccourse.topics.columns import column_steps
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common import strain_compatibility as crushing
from rccourse.topics.common.folds import summary
from rccourse.topics.common.strain_compatibility import BlockForce, CrushingInputs, LayerWorking
from rccourse.units.kinds import FORCE, LENGTH
from rccourse.units.reading import Given, read, read_flag
from rccourse.units.registry import Quantity, plain


class LayerForce(NamedTuple):
    """Compression is positive. `force` is net of any displaced concrete."""

    depth: Quantity  # from the top
    area: Quantity
    strain: float
    stress: Quantity
    gross_force: Quantity
    force: Quantity
    arm: Quantity  # from the gross centroid, toward the compression face
    moment: Quantity


class _Strength(NamedTuple):
    rows: tuple[LayerWorking, ...]
    block: tuple[BlockForce, ...]
    eps_t: Symbol
    Mn: Symbol

    @property
    def compression(self) -> float:
        return sum(part.force for part in self.block)


@dataclass(frozen=True, eq=False, repr=False)
class NominalMoment(Result):
    section: Section
    bending: Bending
    _given: CrushingInputs
    _working: _Strength

    c = Output[Quantity]()
    a = Output[Quantity]()
    eps_t = Output[float]()
    phi = Output[float]()
    Mn = Output[Quantity]()
    phiMn = Output[Quantity]()
    imbalance = Output[Quantity]("SigmaF")

    headline = ("c", "eps_t", "phi", "Mn", "phiMn")

    def key_numbers(self) -> dict[str, Symbol]:
        """At a guess of c, how far the forces are out matters more than a design strength."""
        if self.call.arguments.get("c") is None:
            return super().key_numbers()
        outputs = self.outputs()
        return {name: outputs[name] for name in ("c", "imbalance", "eps_t", "Mn")}

    @cached_property
    def layers(self) -> tuple[LayerForce, ...]:
        return tuple(
            LayerForce(
                LENGTH.quantity(plain(steel.layer.depth), self.sheet.system),
                steel.As.quantity,
                eps.value,
                *(symbol.quantity for symbol in rest),
            )
            for steel, eps, *rest in self._working.rows
        )

    def picture(self) -> Picture:
        given, sheet = self._given, self.sheet
        state = Crushing(
            c=sheet["c"].value,
            a=sheet["a"].value,
            eps_cu=given.eps_cu.value,
            block_stress=given.stress.value,
            Cc=self._working.compression,
            forces=[row.F.value for row in self._working.rows],
            P=given.P.value if given.P else 0.0,
            negative=self.bending == "negative",
            eps_y=given.fy.value / given.Es.value,
        )
        return strain_picture(self.section, state, sheet.system)


def crushing_inputs(result: NominalMoment) -> CrushingInputs:
    """For views that work on from this result."""
    return result._given


def block_forces(result: NominalMoment) -> tuple[BlockForce, ...]:
    return result._working.block


@calculation
def nominal_moment(
    section: Section,
    P: Given | None = None,
    c: Given | None = None,
    bending: Bending = "positive",
    deduct_displaced: bool = True,
    *,
    Mu: Given | None = None,
    code: str = DEFAULT_CODE,
) -> NominalMoment:
    """The moment at which the concrete crushes.

    `P` is a nominal axial load at the gross centroid, compression positive. Give `c` to try your
    own neutral axis and see the out-of-balance force. Give `Mu` to check the strength against it,
    together with a factored axial load of φP. A hogging `Mu` needs `bending="negative"`.
    A beam's minimum steel is checked unless there is a `P`, or the bars are laid out as in a wall
    or column.
    """
    sheet, section = steps.open_sheet("Nominal moment", section, code, masonry=True, any_shape=True)
    axial = None if P is None else read(P, FORCE, "P", "any")
    guess = None if c is None else read(c, LENGTH, "c")
    sense = read_bending(bending)
    demand = None if Mu is None else steps.read_Mu(Mu, section, sense)
    deduct = read_flag(deduct_displaced, "deduct_displaced")
    given = crushing.write_inputs(sheet, section, sense, axial, deduct)
    steps.flag_lopsided_bars(sheet, section)
    if given.P is None:
        steps.flag_steel_on_wrong_side(sheet, given.layers, given.outline.h, given.bending)

    if guess is not None:
        sheet.heading("Neutral axis")
        working = _work_any_section(sheet, given, sheet.given("c", guess, "your guess"))
        pushing = working.compression + sum(max(row.F.value, 0) for row in working.rows)
        crushing.check_guess(sheet, pushing, "the section's {Mn}")
    elif _is_simple(given, depth := crushing.search(section, given, axial)):
        working = _work_simple_beam(sheet, given)
    else:
        sheet.heading("Neutral axis")
        axis = sheet.found("c", depth, "depth at which the forces balance", LENGTH)
        working = _work_any_section(sheet, given, axis)

    sheet.heading("Design strength")
    if section.material == "concrete":
        eps_ty = flexure.yield_strain(sheet, given.fy, given.Es)
        eps_tc = flexure.tension_controlled_strain(sheet, eps_ty)
        rule = column_steps.Reduction(eps_ty, eps_tc, given.spiral)
        phi = rule.write(sheet, working.eps_t)
        factored = _write_design_strength(sheet, phi, working.Mn, demand)
        if guess is None:
            _check_limits(sheet, given, phi, working.eps_t, eps_tc)
            if working.eps_t < eps_tc:  # φ is then higher for a spiral, if it meets the code
                column_steps.check_spiral(sheet, section, given.outline.area, given.fc)
            if given.P is not None and factored is not None:
                _check_with_axial_load(sheet, section, given, rule, phi * given.P, factored)
    else:
        phi = sheet.let("phi", masonry.PHI, "strength reduction", clause=masonry.SOURCE)
        factored = _write_design_strength(sheet, phi, working.Mn, demand)
        if guess is None and given.P is not None and factored is not None:
            _check_with_axial_load(sheet, section, given, _masonry_phi, phi * given.P, factored)
        sheet.warn("The masonry code's limits on reinforcement are not checked here.")
    return NominalMoment(
        sheet, section=section, bending=given.bending, _given=given, _working=working
    )


def _is_simple(given: CrushingInputs, c: float) -> bool:
    """One layer that yields, under a rectangular block: the case with a closed form."""
    if len(given.layers) > 1 or given.P is not None or given.outline.is_round:
        return False
    rectangle_ends = given.outline.rectangle_depth(given.bending)
    yields = given.eps_cu.value * (given.layers[0].d.value / c - 1) >= (given.fy / given.Es).value
    return yields and given.beta1.value * c <= rectangle_ends.value


def _work_simple_beam(sheet: CodeSheet, given: CrushingInputs) -> _Strength:
    As, d, fy = given.layers[0].As, given.layers[0].d, given.fy
    b = given.outline.compression_width(given.bending)
    a = sheet.let(
        "a", As * fy / (given.stress * b), "depth of the stress block", clause="22.2.2.4.1"
    )
    if flange := given.outline.flanges(given.bending)[0]:
        sheet.decide(a <= flange.thickness, "the block is within the flange", "")
    c = sheet.let("c", a / given.beta1, "depth of the neutral axis", clause="22.2.2.4.1")
    eps_t = crushing.write_tensile_strain(sheet, given, c)
    sheet.decide(eps_t >= fy / given.Es, "the steel has yielded, as assumed", "")
    with sheet.unshown():  # for the drawing and for `layers`
        y = crushing.write_centroid(sheet, given.outline, given.bending)
        rows = crushing.write_steel(sheet, given, c, a, y)
        Cc = sheet.let("Cc", given.stress * b * a, "concrete force")
        sheet.let("SigmaF", Cc + rows[0].F, "out-of-balance force")
    Mn = sheet.let("Mn", As * fy * (d - a / 2), "nominal moment")
    block = BlockForce("block", Cc.value, (Cc * (y - a / 2)).value)
    return _Strength(rows, (block,), eps_t, Mn)


def _work_any_section(sheet: CodeSheet, given: CrushingInputs, c: Symbol) -> _Strength:
    y = crushing.write_centroid(sheet, given.outline, given.bending)
    forces = crushing.write_forces(sheet, given, c, y)
    sheet.heading("Equilibrium")
    net = forces.axial if given.P is None else forces.axial - given.P
    sheet.let("SigmaF", net, "out-of-balance force", clause="22.2.1.1")
    Mn = sheet.let("Mn", forces.moment, "nominal moment, about the gross centroid")
    if Mn < 0:
        sheet.warn("{Mn} is negative: this axial load alone bends the section the other way.")
    eps_t = crushing.write_tensile_strain(sheet, given, c)
    return _Strength(forces.rows, forces.block, eps_t, Mn)


def _write_design_strength(
    sheet: CodeSheet, phi: Symbol, Mn: Symbol, demand: Quantity | None
) -> Symbol | None:
    """Returns Mu as it stands on the sheet, if there is one."""
    phiMn = sheet.let("phiMn", phi * Mn, "design strength")
    if demand is None:
        return None
    Mu = sheet.given("Mu", demand, "factored moment")
    flexure.check_strength(sheet, phiMn, Mu)
    return Mu


def _masonry_phi(eps_t: Floats) -> Floats:
    return np.full_like(eps_t, masonry.PHI)


def _check_with_axial_load(
    sheet: CodeSheet, section: Section, given: CrushingInputs, rule: Phi, phiP: Expr, Mu: Symbol
) -> None:
    """φMn ≥ Mu is one side of the interaction diagram. These are its top and its other side."""
    Pu = sheet.let("Pu", phiP, "factored load that goes with {P}")
    if Pu.value > 0:
        with sheet.folded("Axial load alone") as fold:
            Ast = sheet.let("Ast", total(steel.As for steel in given.layers), "all the steel")
            if section.material == "concrete":
                P0 = columns.squash_load(sheet, given.fc, given.fy, given.outline.area, Ast)
                phiPn_max = columns.greatest_load(sheet, P0, given.spiral)
                fold.conclusion = summary(P0, phiPn_max)
            else:
                phiPn_max = masonry.greatest_load(
                    sheet, given.fc, given.fy, given.outline.area, Ast
                )
                fold.conclusion = summary(phiPn_max)
        columns.check_compression(sheet, Pu, phiPn_max)
    column_steps.check_other_face(sheet, section, given, rule, Pu, Mu)


def _check_limits(
    sheet: CodeSheet, given: CrushingInputs, phi: Symbol, eps_t: Symbol, eps_tc: Symbol
) -> None:
    """The most axial load; and the most and the least steel, where the member works as a beam."""
    outline, P, fc, fy = given.outline, given.P, given.fc, given.fy
    if P is not None:
        Ast = total(steel.As for steel in given.layers)
        columns.flag_load_above_cut_off(sheet, P, fc, fy, outline.area, Ast, given.spiral)
    if P is None or flexure.acts_as_beam(phi * P, fc, outline.area):
        flexure.check_ductility(sheet, eps_t, eps_tc)
    if P is not None:
        return
    if _is_wall_or_column(given):
        sheet.note(
            "The steel is laid out as in a wall or column, so a beam's minimum is not checked. "
            "Those members have minimums of their own."
        )
        return
    As, d = steps.write_tension_steel(sheet, steps.tension_side(given.layers, outline.h))
    flange = outline.flange_in_tension(given.bending)
    flexure.check_minimum_steel(
        sheet, As, flexure.minimum_steel(sheet, fc, fy, outline.b, d, flange)
    )


def _is_wall_or_column(given: CrushingInputs) -> bool:
    """Steel runs through the depth, in many layers or evenly about the middle."""
    layers, h = given.layers, given.outline.h
    if given.outline.is_round or given.spiral:
        return True
    # A beam's skin bars and inner layers lie on the tension side of mid-depth.
    if len(layers) < 3 or not any(h / 3 <= steel.d <= h / 2 for steel in layers):
        return False
    centroid = total(steel.As * steel.d for steel in layers) / total(each.As for each in layers)
    return len(layers) >= 5 or bool(abs(centroid - h / 2) <= h / 20)
