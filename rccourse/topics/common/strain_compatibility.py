"""Strain compatibility at nominal strength: the stress block, and each layer's strain and force."""

import math
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import flexure, masonry, materials
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.mechanics import strength
from rccourse.mechanics.laws import ElasticPlastic, StressBlock
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands, Disc
from rccourse.model.section import Bending, Section
from rccourse.sheet.expression import Expr, Symbol, function, minimum, total
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.section_steps import Flange, Outline, SteelLayer
from rccourse.units.kinds import FORCE, typed
from rccourse.units.registry import Quantity

_CLOSE_ENOUGH = 0.005  # a guess of c balances when it is out by this share of the compression
_COLUMNS = ("strain", "stress", "gross force", "net force", "arm", "moment")


class LayerWorking(NamedTuple):
    """A layer, and its values in the order of `_COLUMNS`."""

    steel: SteelLayer
    eps: Symbol
    fs: Symbol
    gross: Symbol
    F: Symbol
    z: Symbol
    M: Symbol


@dataclass(frozen=True)
class SectionInputs:
    """The inputs, as they stand on the sheet."""

    outline: Outline
    layers: Sequence[SteelLayer]
    bending: Bending
    fc: Symbol
    fy: Symbol
    Es: Symbol
    eps_cu: Symbol
    P: Symbol | None
    block_stress: Expr
    beta1: Symbol
    deduct: bool
    spiral: bool

    def tensile_strain(self, d: Expr, c: Expr) -> Expr:
        """The tensile strain at a depth d as the concrete crushes: plane sections stay plane."""
        return self.eps_cu * (d - c) / c

    def overhangs_force(self, flange: Flange) -> Expr:
        """When the block is deeper than the flange."""
        return self.block_stress * (flange.width - self.outline.b) * flange.thickness


class BlockForce(NamedTuple):
    """The stress block, or a part of it, in N and mm. The moment is about the gross centroid."""

    name: str
    force: float
    moment: float


class Forces(NamedTuple):
    """`axial` and `moment` are sums still to be named."""

    rows: tuple[LayerWorking, ...]
    block: tuple[BlockForce, ...]
    axial: Expr
    moment: Expr


def write_inputs(
    sheet: CodeSheet, section: Section, bending: Bending, axial: Quantity | None, deduct: bool
) -> SectionInputs:
    concrete = section.material == "concrete"
    outline = steps.write_outline(sheet, section)
    if concrete:
        fc = materials.concrete_strength(sheet, section.fc)
        eps_cu = flexure.crushing_strain(sheet, section.eps_cu)
    else:
        fc = sheet.given("fm", section.fc, f"{section.material} strength")
        strain = section.eps_cu or masonry.CRUSHING_STRAIN[section.material]
        eps_cu = sheet.given("eps_cu", strain, "crushing strain")
    with sheet.unshown(not section.all_layers):
        fy = materials.steel_strength(sheet, section.fy)
        Es = materials.steel_modulus(sheet, section.Es)
    P = sheet.given("P", axial, "axial load, positive in compression") if axial else None
    layers = steps.write_layers(sheet, section, bending)
    if concrete:
        stress, beta1 = flexure.BLOCK_STRESS * fc, flexure.beta1(sheet, fc)
    else:
        stress = masonry.BLOCK_STRESS * fc
        beta1 = sheet.let(
            "beta1", masonry.BLOCK_DEPTH, "stress block factor", clause=masonry.SOURCE
        )
    return SectionInputs(
        outline=outline,
        layers=layers,
        bending=bending,
        fc=fc,
        fy=fy,
        Es=Es,
        eps_cu=eps_cu,
        P=P,
        block_stress=stress,
        beta1=beta1,
        deduct=deduct,
        spiral=section.spiral is not None,
    )


def block_model(section: Section, given: SectionInputs) -> CrossSection:
    """The same problem for the solver, with moments about the gross centroid."""
    geometry = section.geometry
    shape = Disc(geometry.h / 2, geometry.h / 2) if given.outline.is_round else None
    block = StressBlock(given.block_stress.value, given.beta1.value, given.eps_cu.value)
    bars = Reinforcement(
        [steel.As.value for steel in given.layers],
        [steel.d.value for steel in given.layers],
        ElasticPlastic(given.fy.value, given.Es.value),
        block if given.deduct else None,
    )
    axis = geometry.centroid if given.bending == "positive" else geometry.h - geometry.centroid
    return CrossSection(
        [Concrete(shape or Bands(section.bands(given.bending)), block)], [bars], axis
    )


def search(section: Section, given: SectionInputs, axial: Quantity | None) -> float:
    model = block_model(section, given)
    c = strength.neutral_axis(model, given.eps_cu.value, given.P.value if given.P else 0.0)
    if math.isnan(c) and axial is not None:
        limits = strength.axial_range(model, given.eps_cu.value)
        least, most = (FORCE.show(limit, section.system) for limit in limits)
        raise InputError(
            f"P = {typed(axial)} is beyond the section's capacity. It must be above {least} "
            f"(pure tension) and no more than {most} (pure compression).",
            "P",
        )
    return c


def write_block_depth(sheet: CodeSheet, As: Expr, fy: Expr, block_stress: Expr, b: Expr) -> Symbol:
    """From C = T, for a rectangular block and steel that yields."""
    a = As * fy / (block_stress * b)
    return sheet.let("a", a, "depth of the stress block", clause="22.2.2.4.1")


def moment_of_couple(As: Expr, fy: Expr, d: Expr, a: Expr) -> Expr:
    """Mn of that section: the steel's force times the lever arm."""
    return As * fy * (d - a / 2)


def write_centroid(
    sheet: CodeSheet, outline: Outline, bending: Bending, show_area: bool = False
) -> Symbol:
    flanged = any(outline.flanges())
    with sheet.unshown(not (flanged or show_area)):
        Ag = sheet.let("Ag", outline.area, "gross area")
    y = outline.centroid(Ag)
    y = outline.h - y if bending == "negative" and flanged else y
    return sheet.let("yg", y, "gross centroid, from the compression face")


def write_forces(
    sheet: CodeSheet, given: SectionInputs, c: Symbol, y: Symbol, brief: bool = False
) -> Forces:
    """Every force with the axis at c, and its moment about depth y. `brief` only tables bars."""
    block = given.beta1 * c
    block = block if block <= given.outline.h else minimum(block, given.outline.h)
    a = sheet.let("a", block, "depth of the stress block", clause="22.2.2.4.1")
    sheet.heading("Forces, compression positive")
    parts, forces, moments = _block_parts(sheet, given, a), [], []
    for part in parts:
        C = sheet.let(f"C{part.tag}", part.force, f"force in the {part.name}", clause="22.2.2.4.1")
        forces.append(C)
        moments.append(sheet.let(f"M{part.tag}", C * (y - part.depth), "its moment"))
    rows = write_steel(sheet, given, c, a, y, brief)
    return Forces(
        rows=rows,
        block=tuple(
            BlockForce(part.name, C.value, M.value)
            for part, C, M in zip(parts, forces, moments, strict=True)
        ),
        axial=total([*forces, *(row.F for row in rows)]),
        moment=total([*moments, *(row.M for row in rows)]),
    )


class _BlockPart(NamedTuple):
    tag: str
    name: str
    force: Expr
    depth: Expr  # at which it acts


def _block_parts(sheet: CodeSheet, given: SectionInputs, a: Symbol) -> list[_BlockPart]:
    outline, stress = given.outline, given.block_stress
    b, h = outline.b, outline.h
    if outline.is_round:
        area, depth = _write_segment(sheet, h, a)
        return [_BlockPart("c", "block", stress * area, depth)]
    if a <= outline.rectangle_depth(given.bending):
        width = outline.compression_width(given.bending)
        return [_BlockPart("c", "block", stress * width * a, a / 2)]
    parts = [_BlockPart("w", "web", stress * b * a, a / 2)]
    near, far = outline.flanges(given.bending)
    if near:
        force = given.overhangs_force(near)
        parts.append(_BlockPart("f", "flange overhangs", force, near.thickness / 2))
    if far and a > h - far.thickness:
        force = stress * (far.width - b) * (a - (h - far.thickness))
        tag, name = ("f2", "far flange's overhangs") if near else ("f", "flange overhangs")
        parts.append(_BlockPart(tag, name, force, (a + h - far.thickness) / 2))
    return parts


def _write_segment(sheet: CodeSheet, h: Symbol, a: Symbol) -> tuple[Symbol, Symbol]:
    """The area of a circle within a depth a of its edge, and the depth of that area's centroid."""
    angle = math.acos(max(1 - 2 * a.value / h.value, -1.0))
    theta = sheet.found("theta", angle, "angle in radians whose cosine is 1 − 2{a}/{h}")
    sine, cosine = function("sin", theta), function("cos", theta)
    # Below this angle the sheet would take the two terms to cancel.
    sliver = h**2 * theta**3 / 6 if angle < 1e-3 else None
    area = sheet.let("Ac", sliver or h**2 * (theta - sine * cosine) / 4, "area of the segment")
    return area, sheet.let("yc", h / 2 - h**3 * sine**3 / (12 * area), "depth of its centroid")


def write_steel(
    sheet: CodeSheet, given: SectionInputs, c: Symbol, a: Symbol, y: Symbol, brief: bool = False
) -> tuple[LayerWorking, ...]:
    """A few layers are each worked in full. Of many, the outer two are, and all are tabled."""
    layers = given.layers
    worked = () if brief and len(layers) > 1 else steps.worked_in_full(layers)
    rows = []
    for steel in layers:
        with (
            sheet.unshown(not any(steel is other for other in worked)),
            sheet.folded(f"Working for layer {steel.tag[1:]}") if steel.tag else nullcontext(),
        ):
            strain, stress, displaced = _at_strength(sheet, given, steel, c, a)
            rows.append(write_layer(sheet, steel, strain, stress, displaced, y))
    if len(rows) > 1:
        cells = ((row.steel.tag[1:], row.steel.d, row.steel.As, *row[1:]) for row in rows)
        sheet.table(("Layer", "{d}", "{As}", *_COLUMNS), cells)
    return tuple(rows)


def write_layer(
    sheet: CodeSheet, steel: SteelLayer, eps: Symbol, fs: Symbol, displaced: Expr | None, y: Expr
) -> LayerWorking:
    """A layer's force and its moment about depth y, whatever law gave its strain and stress.

    `displaced` is the stress in the concrete that the bars replace, if that is to be deducted.
    """
    gross, F = _write_net_force(sheet, steel, fs, displaced)
    z = sheet.let(f"z{steel.tag}", y - steel.d, "lever arm")
    M = sheet.let(f"Ms{steel.tag}", F * z, "moment")
    return LayerWorking(steel, eps, fs, gross, F, z, M)


def write_force(
    sheet: CodeSheet, given: SectionInputs, steel: SteelLayer, c: Symbol, a: Symbol
) -> tuple[Symbol, Symbol, Symbol, Symbol]:
    """The steel's strain, stress, gross force, and force net of the concrete it displaces."""
    eps, fs, displaced = _at_strength(sheet, given, steel, c, a)
    return eps, fs, *_write_net_force(sheet, steel, fs, displaced)


def _at_strength(
    sheet: CodeSheet, given: SectionInputs, steel: SteelLayer, c: Symbol, a: Symbol
) -> tuple[Symbol, Symbol, Expr | None]:
    """The steel's strain and stress, and the stress in any concrete that it displaces."""
    fy, tag = given.fy, steel.tag
    eps = sheet.let(f"eps_s{tag}", given.eps_cu * (c - steel.d) / c, "strain", clause="22.2.1.2")
    state = "yielded" if abs(given.Es * eps) >= fy else "elastic"
    stress = materials.bar_stress(eps, given.Es, fy)
    fs = sheet.let(f"fs{tag}", stress, f"stress ({state})", clause="20.2.2.1")
    return eps, fs, given.block_stress if given.deduct and steel.d.value < a.value else None


def _write_net_force(
    sheet: CodeSheet, steel: SteelLayer, fs: Symbol, displaced: Expr | None
) -> tuple[Symbol, Symbol]:
    if displaced is None:
        F = sheet.let(f"Fs{steel.tag}", steel.As * fs, "force")
        return F, F
    gross = sheet.let(f"Fg{steel.tag}", steel.As * fs, "gross force")
    net = gross - displaced * steel.As
    return gross, sheet.let(f"Fs{steel.tag}", net, "less the concrete it displaces")


def write_tensile_strain(sheet: CodeSheet, given: SectionInputs, c: Symbol) -> Symbol:
    d = max((steel.d for steel in given.layers), key=lambda depth: depth.value)
    eps_t = given.tensile_strain(d, c)
    return sheet.let("eps_t", eps_t, "net tensile strain", clause="22.2.1.2")


def check_guess(sheet: CodeSheet, compression: float, goal: str) -> bool:
    """Whether a student's c balances, given the total compression; and if not, which way to go."""
    imbalance = sheet["SigmaF"]
    allowed = sheet.found("F_tol", _CLOSE_ENOUGH * compression, "0.5% of the compression", FORCE)
    if imbalance < 0:
        within, way = imbalance >= -allowed, "Tension exceeds compression: try a larger {c}."
    else:
        within, way = imbalance <= allowed, "Compression exceeds tension: try a smaller {c}."
    balanced = sheet.check(within, "the forces balance", way)
    ending = "close enough." if balanced else f"this is not yet {goal}."
    sheet.conclusion = f"At your {{c}} the forces are out by {{SigmaF}} = {imbalance}: {ending}"
    return balanced
