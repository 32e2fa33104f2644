"""The nominal moment of a section, by strain compatibility."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rccourse.aci import flexure, masonry
from rccourse.figures.captions import amount, said, stated
from rccourse.figures.marks import Floats, Side
from rccourse.figures.parts import add_signed, sense
from rccourse.figures.profile import Profile, profile_of
from rccourse.figures.scene import Pad, Panel, Picture, Range
from rccourse.figures.sections import MANY_LAYERS, describe, stress_block_panel
from rccourse.figures.shapes import pieces
from rccourse.figures.style import FONT_SIZE
from rccourse.figures.text import NOTE, SMALL
from rccourse.model.section import Bending, read_bending
from rccourse.topics import (
    DEFAULT_CODE,
    FORCE,
    LENGTH,
    NUMBER,
    STRESS,
    CodeSheet,
    Input,
    Output,
    Quantity,
    Result,
    Section,
    Symbol,
    System,
    calculation,
    constant,
    read_flag,
    total,
)
from rccourse.topics.common import member_checks, section_steps, strain_compatibility
from rccourse.topics.common.column_checks import PhiRule
from rccourse.topics.common.folds import summary
from rccourse.topics.common.member_checks import Member, Strength
from rccourse.topics.common.strain_compatibility import BlockForce, LayerWorking, SectionInputs
from rccourse.units.reading import read
from rccourse.units.registry import plain

_STIFFEST = constant("30000 ksi")  # the highest modulus that is quoted for bars


@calculation
def nominal_moment(
    section: Section,
    P: Input | None = None,
    c: Input | None = None,
    bending: Bending = "positive",
    deduct_displaced: bool = True,
    *,
    Mu: Input | None = None,
    member: Member | None = None,
    code: str = DEFAULT_CODE,
) -> "NominalMoment":
    """The nominal moment strength, at which the concrete crushes, and the section's checks.

    `P` is a nominal axial load at the gross centroid, compression positive. Give `c` to try your
    own neutral axis and see the out-of-balance force. Give `Mu` to check the strength against it,
    together with a factored axial load of φP. A negative `Mu` needs `bending="negative"`.
    The section is held to the rules of a "beam", "slab", "column" or "wall", as its bars and
    axial load suggest, unless `member` says which it is.
    """
    sheet, section = section_steps.open_sheet(
        "Nominal moment", section, code, masonry=True, any_shape=True
    )
    axial = None if P is None else read(P, FORCE, "P", "any")
    guess = None if c is None else read(c, LENGTH, "c")
    bending = read_bending(bending)
    demand = None if Mu is None else section_steps.read_Mu(Mu, section, bending)
    deduct = read_flag(deduct_displaced, "deduct_displaced")
    member = member_checks.read_member(member, section)
    given = strain_compatibility.write_inputs(sheet, section, bending, axial, deduct)
    fc, fy, Es, concrete = given.fc, given.fy, given.Es, section.material == "concrete"
    section_steps.flag_lopsided_bars(sheet, section)
    if given.P is None:
        section_steps.flag_steel_on_wrong_side(sheet, given.layers, given.outline.h, bending)

    steel = None
    if guess is None and _is_singly_reinforced(given):
        # One layer of steel yields under a rectangular stress block, so C = T gives a directly.
        As, d = steel = section_steps.write_tension_steel(sheet, given.layers)
        b = given.outline.compression_width(bending)
        if concrete:
            a = As * fy / (0.85 * fc * b)
            a = sheet.let("a", a, "depth of the stress block", clause="22.2.2.4.1")
        else:
            a = strain_compatibility.write_block_depth(sheet, As, fy, given.block_stress, b)
        if flange := given.outline.flanges(bending)[0]:
            sheet.decide(a <= flange.thickness, "the block is within the flange", "")
        c = sheet.let("c", a / given.beta1, "depth of the neutral axis", clause="22.2.2.4.1")
        eps_t = strain_compatibility.write_tensile_strain(sheet, given, c)
        sheet.decide(eps_t >= fy / Es, "the steel has yielded, as assumed", "")
        Mn = sheet.let("Mn", As * fy * (d - a / 2), "nominal moment strength")
        rows, block = _record_forces(sheet, given, c, a)
    else:
        # Tees, several layers, an axial load, elastic steel or a guess: sum the forces at c.
        sheet.heading("Neutral axis")
        depth = strain_compatibility.search(section, given, axial)  # refuses an impossible P
        if guess is None:
            c = sheet.found("c", depth, "depth at which the forces balance", LENGTH)
        else:
            c = sheet.given("c", guess, "your guess")
        rows, block, Mn = _sum_forces(sheet, given, c)
        a, eps_t = sheet["a"], strain_compatibility.write_tensile_strain(sheet, given, c)
    compression = sum(part.force for part in block) + sum(max(row.F.value, 0) for row in rows)
    balanced = guess is None or strain_compatibility.check_guess(
        sheet, compression, "the section's {Mn}"
    )

    sheet.heading("Design strength")
    if concrete:
        eps_ty = flexure.yield_strain(sheet, fy, Es)
        rule = PhiRule(eps_ty, flexure.tension_controlled_strain(sheet, eps_ty), given.spiral)
        phi = rule.write(sheet, eps_t)
    else:
        rule, phi = (
            None,
            sheet.let("phi", masonry.PHI, "strength reduction factor", clause=masonry.SOURCE),
        )
    phiMn = sheet.let("phiMn", phi * Mn, "design moment strength")
    Mu = None if demand is None else sheet.given("Mu", demand, "factored moment")

    working = Strength(given, rows, block, c, a, eps_t, rule, phi, Mn, phiMn, steel)
    if balanced:
        working = member_checks.check_member(sheet, section, working, Mu, member)
    elif Mu is not None:
        flexure.check_strength(sheet, phiMn, Mu)
    # A guess that is close enough, or a strain or modulus of one's own, can flatter a section.
    own = concrete and (given.eps_cu > flexure.CRUSHING_STRAIN or Es > _STIFFEST)
    if (guess is not None or own) and sheet.ok:
        usual = section.replace(eps_cu=None, Es=None) if own else section
        exact = nominal_moment(usual, P, None, bending, deduct, Mu=Mu, member=member, code=code)
        if not exact.ok:
            title = "With the code's {eps_cu} and {Es}" if own else "With the forces in balance"
            sheet.include(exact.sheet, title, summary(exact.working.c))
    return NominalMoment(sheet, section=section, bending=bending, working=working)


def _is_singly_reinforced(given: SectionInputs) -> bool:
    """Whether steel at one depth yields under a rectangular block: the case with a closed form."""
    d, outline = given.layers[0].d, given.outline
    level = all(math.isclose(steel.d.value, d.value) for steel in given.layers)
    if not level or given.P is not None or outline.is_round:
        return False
    T = total(steel.As for steel in given.layers) * given.fy
    a = T / (given.block_stress * outline.compression_width(given.bending))
    yields = given.tensile_strain(d, a / given.beta1) >= given.fy / given.Es
    return bool(yields and a <= outline.rectangle_depth(given.bending))


def _record_forces(
    sheet: CodeSheet, given: SectionInputs, c: Symbol, a: Symbol
) -> tuple[tuple[LayerWorking, ...], tuple[BlockForce, ...]]:
    """The closed form does not show the forces, but the drawing and `layers` need them."""
    with sheet.unshown():
        y = strain_compatibility.write_centroid(sheet, given.outline, given.bending)
        rows = strain_compatibility.write_steel(sheet, given, c, a, y)
        b = given.outline.compression_width(given.bending)
        Cc = sheet.let("Cc", given.block_stress * b * a, "concrete force")
        Mc = sheet.let("Mc", Cc * (y - a / 2), "its moment")
        sheet.let("SigmaF", total([Cc, *(row.F for row in rows)]), "out-of-balance force")
    return rows, (BlockForce("block", Cc.value, Mc.value),)


def _sum_forces(
    sheet: CodeSheet, given: SectionInputs, c: Symbol
) -> tuple[tuple[LayerWorking, ...], tuple[BlockForce, ...], Symbol]:
    """The forces in the steel and the concrete with the neutral axis at c, and their moment."""
    y = strain_compatibility.write_centroid(sheet, given.outline, given.bending)
    forces = strain_compatibility.write_forces(sheet, given, c, y)
    sheet.heading("Equilibrium")
    net = forces.axial if given.P is None else forces.axial - given.P
    sheet.let("SigmaF", net, "out-of-balance force", clause="22.2.1.1")
    Mn = sheet.let("Mn", forces.moment, "nominal moment, about the gross centroid")
    if Mn < 0:
        sheet.warn("{Mn} is negative: this axial load alone bends the section the other way.")
    return forces.rows, forces.block, Mn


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
    working: Strength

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
            for steel, eps, *rest in self.working.rows
        )

    def picture(self) -> Picture:
        working, given = self.working, self.working.given
        state = StrainState(
            c=working.c.value,
            a=working.a.value,
            eps_cu=given.eps_cu.value,
            block_stress=given.block_stress.value,
            Cc=sum(part.force for part in working.block),
            forces=[row.F.value for row in working.rows],
            P=given.P.value if given.P else 0.0,
            negative=self.bending == "negative",
            eps_y=given.fy.value / given.Es.value,
        )
        return strain_picture(self.section, state, self.sheet.system)


# The drawing: the section, its strains, and its stress block and forces.

_BLOCK = 0.5  # the stress block's width, where the longest arrow is 1
_SHORTEST = 0.16  # any arrow
_COMB = 0.3  # the longest line for one of many layers
_DEEPEST = 280  # pixels, for the section
_WIDEST_STRAIN = 0.015  # a diagram that reaches further is shrunk to this


@dataclass(frozen=True)
class StrainState:
    """The state to draw, in N and mm. `c` and `a` are measured from the compression face.

    `forces` has one entry for each layer and then each tendon. Compression is positive.
    """

    c: float
    a: float
    eps_cu: float
    block_stress: float
    Cc: float
    forces: Sequence[float]
    P: float = 0.0
    negative: bool = False  # the bottom face is the one in compression
    eps_y: float | None = None


def strain_picture(section: Section, state: StrainState, system: System) -> Picture:
    profile = profile_of(section, system)
    panels = [
        _zone_panel(profile, state, system),
        _strain_panel(profile, state, system),
        _force_panel(profile, state, system),
    ]
    axis = _depth(state.c, profile, state)
    if 0 < axis < profile.h:
        across = [-profile.widest / 2, profile.widest / 2]
        panels[0].line(across, axis, "axis", name="neutral axis")
        panels[1].hline(axis, "axis", name="neutral axis")
        # It stops short of the forces' labels.
        panels[2].line([-_SHORTEST, _COMB], axis, "axis", name="neutral axis")
    alt = (
        f"{describe(section, system)} Beside it are the strains and forces as the "
        f"concrete crushes: {said(panels[1])}; {said(panels[2])}."
    )
    return Picture([panels], alt, width=840)


def _depth(distance: float, profile: Profile, state: StrainState) -> float:
    """A distance in mm from the compression face, as a depth in the drawing, kept within it."""
    inside = min(distance / profile.unit, profile.h)
    return profile.h - inside if state.negative else inside


def _zone_panel(profile: Profile, state: StrainState, system: System) -> Panel:
    """Its width suits the section's shape, and its height is what the section then needs."""
    block = _depth(0, profile, state), _depth(state.a, profile, state)
    panel = stress_block_panel(profile, block, system, "Section", share_y="depth")
    panel.leave_room(top=2.6)
    left, top, right, bottom = (FONT_SIZE * ems for ems in panel.pad)
    shape = profile.widest / profile.h if panel.equal else 1.0
    across = min(_DEEPEST * shape, 350 - left - right)
    panel.width = max(across + left + right + FONT_SIZE, 190)
    panel.height = max(across / shape, 150) + top + bottom + 2 * FONT_SIZE
    return panel


def _strain_panel(profile: Profile, state: StrainState, system: System) -> Panel:
    """Compression is to the right."""
    panel = Panel("Strain", y_down=True, share_y="depth", width=245, height=0)
    panel.pad = Pad(0.6, 0, 8.2, 0)
    h, face = profile.h, _depth(0, profile, state)
    axis, back = _depth(state.c, profile, state), h - face

    def strain(depth: float) -> float:
        return state.eps_cu * (1 - abs(depth - face) * profile.unit / state.c)

    # One huge strain at the end of a slider must not flatten the diagrams at all its other stops.
    scale = _WIDEST_STRAIN / max(-strain(back), _WIDEST_STRAIN)
    top = scale * state.eps_cu
    add_signed(panel, [top, scale * strain(back)], [face, back], "strain")
    outward: Side = "below" if state.negative else "above"
    panel.label(top / 2, face, stated("eps_cu", state.eps_cu, NUMBER, system), sense(1), outward)
    depths = sorted(
        (row.depth for row in profile.rows + profile.tendons), key=lambda depth: -abs(depth - face)
    )
    for i, depth in enumerate(depths if len(depths) <= MANY_LAYERS else depths[:1]):
        eps = strain(depth)
        panel.line([0, scale * eps], depth, "ink", weight=0.8)
        panel.markers(scale * eps, depth, name="steel strain")
        if i == 0:
            text = stated("eps_t", -eps, NUMBER, system, 3)
            if state.eps_y and eps < 0:
                text += "\nyielded" if -eps >= state.eps_y else "\nnot yielded"
            panel.label(max(eps, 0), depth, text, sense(eps), "right", gap=0.5)
        else:
            side: Side = "left" if eps > 0 else "right"
            text = amount(abs(eps), NUMBER, system, 3)
            panel.label(0, depth, text, sense(eps), side, gap=0.5, size=SMALL, optional=True)
    text = stated("c", state.c, LENGTH, system)
    if state.c <= h * profile.unit:
        panel.dimension((top, face), (top, axis), text, "right", 0.7)
    else:
        panel.label(top, h / 3, f"{text}\n(beyond {{h}})", side="right", gap=0.7, size=NOTE)
    return panel


def _force_panel(profile: Profile, state: StrainState, system: System) -> Panel:
    """Compression pushes on the cut face from the right, and tension pulls away from it."""
    panel = Panel("Stress and forces", y_down=True, share_y="depth", width=275, height=0)
    panel.pad = Pad(2.4, 0, 8.0, 0)
    face, edge = _depth(0, profile, state), _depth(state.a, profile, state)
    panel.include(x=[0, 1])
    panel.rectangle((0, _BLOCK), (face, edge), "compression", name="stress block")
    panel.line(0, [0, profile.h], "ink", weight=1.3)
    panel.dimension((0, face), (0, edge), "{a}", "left", 0.7, optional=True)
    text = (
        f"{amount(state.block_stress, STRESS, system)} over {stated('a', state.a, LENGTH, system)}"
    )
    outward: Side = "below right" if state.negative else "above right"
    panel.label(0, face, text, "compression", outward, gap=0.5, size=NOTE)

    _add_forces(panel, profile, state, (min(face, edge), max(face, edge)), system)
    if state.P:
        _add_axial_load(panel, profile.centroid(), state.P, system)
    return panel


def _add_forces(
    panel: Panel, profile: Profile, state: StrainState, block: Range, system: System
) -> None:
    """The concrete's force pushes on its block, clear of any steel's force at the same depth."""
    steel, center = _steel_forces(panel, profile, state), profile.centroid(*block)
    largest = max(state.Cc, *(abs(force) for _, _, force in steel), 1e-9)
    tail = _BLOCK + max(state.Cc / largest, _SHORTEST)
    panel.arrow((tail, center), (_BLOCK, center), "compression", name="Cc", weight=1.7)
    panel.label(tail, center, stated("Cc", state.Cc, FORCE, system), sense(1), "right", size=NOTE)
    for symbol, depth, force in sorted(steel, key=lambda arrow: -abs(arrow[2])):
        reach, role = max(abs(force) / largest, _SHORTEST), sense(force)
        tail, head = (reach, 0) if force >= 0 else (0, reach)
        panel.arrow((tail, depth), (head, depth), role, name=symbol, weight=1.7)
        text = stated(symbol, abs(force), FORCE, system)
        if force > 0 and abs(depth - center) < 0.1 * profile.h:
            inward: Side = "above right" if state.negative else "below right"
            panel.label(reach, depth, text, role, inward, gap=2.4, size=NOTE, leader=True)
        else:
            clear = _BLOCK if block[0] <= depth <= block[1] else _COMB
            panel.label(max(reach, clear), depth, text, role, "right", size=NOTE)


def _steel_forces(
    panel: Panel, profile: Profile, state: StrainState
) -> list[tuple[str, float, float]]:
    """(symbol, depth, force) for each layer. Many layers are drawn as combs, and summed."""
    depths = np.array([row.depth for row in profile.rows + profile.tendons])
    forces, arrows = np.array(state.forces), []
    for symbol, chosen in (("T", forces < 0), ("Cs", forces > 0)):
        if len(depths) > MANY_LAYERS and chosen.any():
            _add_comb(panel, depths[chosen], _COMB * forces[chosen] / np.abs(forces).max())
            total = forces[chosen].sum()
            arrows.append((symbol, forces[chosen] @ depths[chosen] / total, total))
        else:
            for i in np.flatnonzero(chosen):
                name = symbol if chosen.sum() == 1 else f"{symbol}{i + 1}"
                arrows.append((name, depths[i], forces[i]))
    return arrows


def _add_comb(panel: Panel, depths: Floats, reach: Floats) -> None:
    """A short line for each of many layers, beside the arrow for their resultant."""
    x, y = np.abs(reach)[:, None] * [0, 1], depths[:, None] + np.zeros(2)
    panel.line(*pieces(x, y), sense(reach[0]), name="layer forces", weight=0.6)


def _add_axial_load(panel: Panel, depth: float, P: float, system: System) -> None:
    tail, head = (-0.6, 0) if P > 0 else (0, -0.6)
    panel.arrow((tail, depth), (head, depth), "ink", name="P", weight=2.2)
    text = f"{{P}} =\n{amount(P, FORCE, system)}"
    panel.label(0, depth, text, "ink", "below left", gap=1.0, size=NOTE)
    panel.leave_room(left=4.0)
