"""The nominal moment of a section, by strain compatibility."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rccourse.aci import columns, flexure, masonry
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.figures import Picture
from rccourse.figures.strains import Crushing, strain_picture
from rccourse.model.section import Bending, Section, read_bending
from rccourse.sheet.expression import Symbol, total
from rccourse.topics import section_steps as steps
from rccourse.topics.flexure import crushing_steps as crushing
from rccourse.topics.flexure.crushing_steps import CrushingInputs, LayerWorking
from rccourse.topics.result import Output, Result, calculation
from rccourse.units.kinds import FORCE, LENGTH, MOMENT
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


@dataclass(frozen=True, eq=False, repr=False)
class NominalMoment(Result):
    section: Section
    bending: Bending
    _rows: tuple[LayerWorking, ...]
    _block_stress: float
    _compression: float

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
            for steel, eps, *rest in self._rows
        )

    def picture(self) -> Picture:
        sheet = self.sheet
        state = Crushing(
            c=sheet["c"].value,
            a=sheet["a"].value,
            eps_cu=sheet["eps_cu"].value,
            block_stress=self._block_stress,
            Cc=self._compression,
            forces=[row.F.value for row in self._rows],
            P=sheet["P"].value if "P" in sheet else 0.0,
            negative=self.bending == "negative",
            eps_y=sheet["fy"].value / sheet["Es"].value,
        )
        return strain_picture(self.section, state, sheet.system)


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
    own neutral axis and see the out-of-balance force. Give `Mu` to check the strength against it.
    """
    sheet, section = steps.open_sheet("Nominal moment", section, code, masonry=True, any_shape=True)
    axial = None if P is None else read(P, FORCE, "P", "any")
    guess = None if c is None else read(c, LENGTH, "c")
    demand = None if Mu is None else abs(read(Mu, MOMENT, "Mu", "any"))
    deduct = read_flag(deduct_displaced, "deduct_displaced")
    given = crushing.write_inputs(sheet, section, read_bending(bending), axial, deduct)

    depth = None if guess is not None else crushing.search(section, given, axial)
    if depth is not None and _is_simple(given, depth):
        rows, compression = _work_simple_beam(sheet, given)
    else:
        sheet.heading("Neutral axis")
        if guess is not None:
            sheet.given("c", guess, "your guess")
        elif depth is not None:
            sheet.found("c", depth, "depth at which the forces balance", LENGTH)
        rows, compression = _work_any_section(sheet, given)
    if guess is not None:
        pushing = compression + sum(max(row.F.value, 0) for row in rows)
        crushing.check_guess(sheet, pushing, "the section's {Mn}")
    _write_design_strength(sheet, given, section.material == "concrete", guess is None, demand)
    return NominalMoment(sheet, section, given.bending, rows, given.stress.value, compression)


def _is_simple(given: CrushingInputs, c: float) -> bool:
    """One layer that yields, under a rectangular block: the case with a closed form."""
    if len(given.layers) > 1 or given.P is not None or given.outline.is_round:
        return False
    rectangle_ends = given.outline.rectangle_depth(given.bending)
    yields = given.eps_cu.value * (given.layers[0].d.value / c - 1) >= (given.fy / given.Es).value
    return yields and given.beta1.value * c <= rectangle_ends.value


def _work_simple_beam(
    sheet: CodeSheet, given: CrushingInputs
) -> tuple[tuple[LayerWorking, ...], float]:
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
    with sheet.unshown():
        rows = crushing.write_steel(
            sheet, given, crushing.write_centroid(sheet, given.outline, given.bending)
        )
        Cc = sheet.let("Cc", given.stress * b * a, "concrete force")
        sheet.let("SigmaF", Cc + rows[0].F, "out-of-balance force")
    sheet.let("Mn", As * fy * (d - a / 2), "nominal moment")
    return rows, Cc.value


def _work_any_section(
    sheet: CodeSheet, given: CrushingInputs
) -> tuple[tuple[LayerWorking, ...], float]:
    y = crushing.write_centroid(sheet, given.outline, given.bending)
    forces = crushing.write_forces(sheet, given, y)
    sheet.heading("Equilibrium")
    net = forces.axial if given.P is None else forces.axial - given.P
    sheet.let("SigmaF", net, "out-of-balance force", clause="22.2.1.1")
    if sheet.let("Mn", forces.moment, "nominal moment, about the gross centroid") < 0:
        sheet.warn("{Mn} is negative: this axial load alone bends the section the other way.")
    crushing.write_tensile_strain(sheet, given, sheet["c"])
    return forces.rows, forces.concrete


def _write_design_strength(
    sheet: CodeSheet, given: CrushingInputs, concrete: bool, solved: bool, demand: Quantity | None
) -> None:
    sheet.heading("Design strength")
    eps_t = sheet["eps_t"]
    if concrete:
        eps_ty = flexure.yield_strain(sheet, given.fy, given.Es)
        eps_tc = flexure.tension_controlled_strain(sheet, eps_ty)
        phi = flexure.phi(sheet, eps_t, eps_ty, eps_tc, given.spiral)
    else:
        phi = sheet.let("phi", masonry.PHI, "strength reduction", clause=masonry.SOURCE)
        sheet.warn("The masonry code's limits on reinforcement are not checked here.")
    phiMn = sheet.let("phiMn", phi * sheet["Mn"], "design strength")
    if demand is not None:
        flexure.check_strength(sheet, phiMn, sheet.given("Mu", demand, "factored moment"))
    if not (concrete and solved):
        return
    Ag = given.outline.area
    if given.P is not None:
        Ast = total(steel.As for steel in given.layers)
        columns.flag_load_above_cut_off(sheet, given.P, given.fc, given.fy, Ag, Ast, given.spiral)
    if given.P is None or flexure.acts_as_beam(phi * given.P, given.fc, Ag):
        flexure.check_ductility(sheet, eps_t, sheet["eps_tc"])
    if given.P is None and not given.outline.is_round:
        As, d = steps.write_tension_steel(sheet, steps.tension_side(given.layers, given.outline.h))
        flange = given.outline.flange_in_tension(given.bending)
        As_min = flexure.minimum_steel(sheet, given.fc, given.fy, given.outline.b, d, flange)
        flexure.check_minimum_steel(sheet, As, As_min)
