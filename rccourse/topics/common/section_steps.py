"""The opening lines that every calculation on a section shares."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import materials
from rccourse.aci.editions import CodeSheet
from rccourse.aci.masonry import MasonrySheet
from rccourse.errors import InputError
from rccourse.model.bars import Layer
from rccourse.model.base import read_model
from rccourse.model.section import Bending, Section, read_bending
from rccourse.sheet.expression import Expr, Symbol, total
from rccourse.units.kinds import LENGTH, MOMENT, NUMBER, typed
from rccourse.units.reading import read
from rccourse.units.registry import Quantity, plain

PI = Symbol("pi", math.pi, NUMBER.dimension, NUMBER.us)
FEW_LAYERS = 4  # with more than this, layers are shown in a table and not line by line
_SAME_PLACE = 0.01  # mm


def open_sheet(
    title: str,
    section: Section,
    code: str,
    *,
    masonry: bool = False,
    any_shape: bool = False,
    tendons: bool = False,
) -> tuple[CodeSheet, Section]:
    """A new sheet, and the section as its edition reads it. The flags say what may be given."""
    section = read_model(section, Section, "section")
    if section.tendons and not tendons:
        raise InputError(
            f"section has tendons, which the {title.lower()} calculation does not take into "
            "account. Leave them out, or use prestressed_moment or moment_curvature."
        )
    if not any_shape:
        _needs_rectangle_or_tee(section)
        if section.bars:
            raise InputError(
                f"section has placed bars, but the {title.lower()} calculation needs layers, "
                'like layers=["3 #9 at 21.5 in"].'
            )
    if not (section.layers or section.bars or section.tendons):
        raise InputError('section has no steel. Give it layers, like layers=["3 #9 at 21.5 in"].')
    if section.material != "concrete" and not masonry:
        raise InputError(
            f"material = {section.material!r} works only in nominal_moment.", "material"
        )
    kind = CodeSheet if section.material == "concrete" else MasonrySheet
    sheet = kind(title, section.system, code)
    for layer in section.all_layers:
        if layer.bar:
            sheet.read_bar(layer.bar, use="slab" if layer.spaced else "main")
    for bar in filter(None, (section.stirrup, section.hoops and section.hoops.bar)):
        sheet.read_bar(bar, use="stirrup")
    if section.fse and not section.tendons:
        sheet.warn("{fse} is not used, because the section has no tendons.")
    return sheet, section.in_edition(sheet.code.metric)


def _needs_rectangle_or_tee(section: Section) -> None:
    if section.shape not in ("rectangle", "tee"):
        raise InputError(
            f"section has the shape {section.shape!r}, but this calculation takes a rectangle or a "
            "tee. nominal_moment, moment_curvature and interaction_diagram take every shape."
        )


def bending_of(moment: Quantity | None, bending: object, name: str) -> Bending:
    """As asked; otherwise as the moment's sign says. The two may not disagree."""
    negative = moment is not None and moment.magnitude < 0
    sense = read_bending(("negative" if negative else "positive") if bending is None else bending)
    if moment is not None and negative and sense == "positive":
        raise InputError(
            f"{name} = {typed(moment)} puts the top in tension, but the bending is positive. "
            'Give bending="negative", or a positive moment.',
            name,
        )
    return sense


def read_Mu(given: object, section: Section, bending: Bending) -> Quantity:
    """Mu without its sign, which may go against `bending` only if both faces are alike."""
    Mu = read(given, MOMENT, "Mu", "any")
    if Mu.magnitude < 0 and bending == "positive" and not is_symmetric(section):
        raise InputError(
            f"Mu = {typed(Mu)} bends this unsymmetric section the other way. Check it with "
            'bending="negative".',
            "Mu",
        )
    return abs(Mu)


def is_symmetric(section: Section) -> bool:
    """Whether it is the same section when turned upside down."""
    middle = plain(section.h) / 2
    bars, tendons = (
        [(plain(layer.depth) - middle, plain(layer.area)) for layer in steel]
        for steel in (section.all_layers, section.tendons)
    )
    concrete = [((top + end) / 2 - middle, b * (end - top)) for b, top, end in section.bands()]
    return _mirrors(bars) and _mirrors(tendons) and _mirrors(concrete)


def is_even_sideways(section: Section) -> bool:
    """Whether its bars are the same when seen in a mirror."""
    rows: dict[float, list[tuple[float, float]]] = defaultdict(list)
    level = -math.inf
    for row in section.bar_rows:
        level = level if row.depth - level < _SAME_PLACE else row.depth
        rows[level] += [(x, db**2) for x, db in zip(row.x, row.diameters, strict=True)]
    return all(map(_mirrors, rows.values()))


def _mirrors(areas: Sequence[tuple[float, float]]) -> bool:
    """Whether these (position, area) put as much area at each −x as at x."""

    def area_at(x: float) -> float:
        return sum(area for position, area in areas if abs(position - x) < _SAME_PLACE)

    return all(math.isclose(area_at(x), area_at(-x), rel_tol=1e-6) for x, _ in areas)


class Flange(NamedTuple):
    width: Symbol
    thickness: Symbol


@dataclass(frozen=True)
class Outline:
    """The concrete's shape as symbols, with the formulas for its area and centroid."""

    b: Symbol
    h: Symbol
    bf: Symbol | None = None
    hf: Symbol | None = None
    bf_bottom: Symbol | None = None
    hf_bottom: Symbol | None = None
    is_round: bool = False  # then b and h are both the diameter

    @property
    def area(self) -> Expr:
        if self.is_round:
            return PI * self.h**2 / 4
        return total(
            [self.b * self.h, *((bf - self.b) * hf for bf, hf in filter(None, self.flanges()))]
        )

    def centroid(self, Ag: Expr) -> Expr:
        """Its depth below the top."""
        (top, bottom), b, h = self.flanges(), self.b, self.h
        terms = [b * h**2]
        if top:
            terms.append((top.width - b) * top.thickness**2)
        if bottom:
            terms.append((bottom.width - b) * bottom.thickness * (2 * h - bottom.thickness))
        return total(terms) / (2 * Ag) if top or bottom else h / 2

    def flanges(self, bending: Bending = "positive") -> tuple[Flange | None, Flange | None]:
        """The one on the compression side, and then the one on the tension side."""
        top = Flange(self.bf, self.hf) if self.bf and self.hf else None
        bottom = (
            Flange(self.bf_bottom, self.hf_bottom) if self.bf_bottom and self.hf_bottom else None
        )
        return (top, bottom) if bending == "positive" else (bottom, top)

    def compression_width(self, bending: Bending) -> Symbol:
        flange = self.flanges(bending)[0]
        return flange.width if flange else self.b

    def rectangle_depth(self, bending: Bending) -> Expr:
        """How far from the compression face the section keeps that width."""
        near, far = self.flanges(bending)
        if near:
            return near.thickness
        return self.h - far.thickness if far else self.h

    def flange_in_tension(self, bending: Bending) -> Symbol | None:
        flange = self.flanges(bending)[1]
        return flange.width if flange else None


def write_outline(sheet: CodeSheet, section: Section) -> Outline:
    if section.diameter is not None:
        diameter = sheet.given("h", section.diameter, "diameter")
        return Outline(diameter, diameter, is_round=True)
    web = {"rectangle": "width", "box": "both webs together"}.get(section.shape, "web width")
    b, h = sheet.given("b", section.b, web), sheet.given("h", section.h, "overall depth")
    bf = hf = bf_bottom = hf_bottom = None
    if section.bf is not None and section.hf is not None:
        bf = sheet.given("bf", section.bf, "flange width")
        hf = sheet.given("hf", section.hf, "flange thickness")
    if below := section.bottom_flange:
        bf_bottom = sheet.given("bf_bottom", below[0], "bottom flange width")
        hf_bottom = sheet.given("hf_bottom", below[1], "bottom flange thickness")
    return Outline(b, h, bf, hf, bf_bottom, hf_bottom)


class GrossSection(NamedTuple):
    Ag: Symbol
    yt: Symbol
    yb: Symbol
    Ig: Symbol


def write_gross(sheet: CodeSheet, outline: Outline, show_area: bool = False) -> GrossSection:
    with sheet.unshown(not (show_area or any(outline.flanges()))):
        Ag = sheet.let("Ag", outline.area, "gross area")
    yt = sheet.let("yt", outline.centroid(Ag), "centroid to the top")
    yb = sheet.let("yb", outline.h - yt, "centroid to the bottom")
    return GrossSection(Ag, yt, yb, write_gross_inertia(sheet, outline, "positive", yt))


def write_gross_inertia(sheet: CodeSheet, outline: Outline, bending: Bending, y: Expr) -> Symbol:
    """About the centroid, which is y from the compression face."""
    b, h, (near, far) = outline.b, outline.h, outline.flanges(bending)
    if not (near or far):
        return sheet.let(
            "Ig", PI * h**4 / 64 if outline.is_round else b * h**3 / 12, "gross moment of inertia"
        )
    Iw = sheet.let("Iw", rectangle_inertia(b, h, h / 2 - y), "the web's part")
    overhangs = (
        rectangle_inertia(flange.width - b, flange.thickness, face - flange.thickness / 2)
        for flange, face in ((near, y), (far, h - y))
        if flange
    )
    If = sheet.let("If", total(overhangs), "the overhangs' part")
    return sheet.let("Ig", Iw + If, "gross moment of inertia")


def rectangle_inertia(width: Expr, depth: Expr, arm: Expr) -> Expr:
    """About an axis that is `arm` from its own centroid: the parallel-axis theorem."""
    return width * depth**3 / 12 + width * depth * arm**2


def write_self_weight(sheet: CodeSheet, section: Section, outline: Outline) -> Symbol:
    wc = write_unit_weight(sheet, section)
    return sheet.let("w_self", wc * outline.area, "self-weight")


@dataclass(frozen=True)
class SteelLayer:
    """A layer on the sheet. `d` runs from the compression face; `tag` ends its symbols' names."""

    As: Symbol
    d: Symbol
    tag: str
    layer: Layer


def from_compression_face(section: Section, depth: Quantity, bending: Bending) -> Quantity:
    """A depth below the top, measured instead from whichever face is in compression."""
    if bending == "positive":
        return depth
    return LENGTH.quantity(plain(section.h) - plain(depth), section.system)


def write_layers(sheet: CodeSheet, section: Section, bending: Bending) -> list[SteelLayer]:
    layers = section.all_layers
    many = len(layers) > FEW_LAYERS
    face = "top" if bending == "positive" else "bottom"
    written = []
    with sheet.unshown(many):
        for i, layer in enumerate(layers, start=1):
            tag = f"_{i}" if len(layers) > 1 else ""
            As = sheet.given(f"As{tag}", layer.area, describe(layer, sheet))
            depth = from_compression_face(section, layer.depth, bending)
            written.append(
                SteelLayer(As, sheet.given(f"d{tag}", depth, f"from the {face}"), tag, layer)
            )
    if many:
        rows = (
            (steel.tag[1:], describe(steel.layer, sheet), steel.As, steel.d) for steel in written
        )
        with sheet.folded(f"The {len(written)} layers of steel"):
            sheet.table(("Layer", "Bars", "{As}", f"{{d}} from the {face}"), rows)
    return written


def describe(layer: Layer, sheet: CodeSheet) -> str:
    if layer.bar is None:
        return "steel area"
    bars = str(layer.bars or layer.spaced)
    if layer.bar.name[0] != "#":
        return bars
    return f"{bars}, Ø {LENGTH.show(plain(layer.bar.diameter), sheet.system)}"


def worked_in_full(layers: Sequence[SteelLayer]) -> Sequence[SteelLayer]:
    """All of a few layers, but only the outer two of many."""
    by_depth = sorted(layers, key=lambda steel: steel.d.value)
    return layers if len(layers) <= FEW_LAYERS else (by_depth[0], by_depth[-1])


def tension_side(layers: Sequence[SteelLayer], h: Expr) -> list[SteelLayer]:
    """The layers in the half that is in tension, or failing that the deepest."""
    deepest = max(layers, key=lambda steel: steel.d.value)
    return [steel for steel in layers if steel.d > h / 2] or [deepest]


def flag_steel_on_wrong_side(
    sheet: CodeSheet, layers: Sequence[SteelLayer], h: Expr, bending: Bending
) -> None:
    if all(steel.d < h / 2 for steel in layers):
        face = "bottom" if bending == "positive" else "top"
        sheet.warn(
            f"The {face} of this beam is in tension, but it has no steel there. "
            "Depths are measured from the top face."
        )


def flag_lopsided_bars(sheet: CodeSheet, section: Section) -> None:
    """For a calculation that keeps the neutral axis level, and so reads only each bar's depth."""
    if section.bars and not is_even_sideways(section):
        sheet.warn(
            "The bars differ from left to right, but the neutral axis is taken as level. A member "
            "that is free to bend sideways is weaker: check it with biaxial_bending."
        )


def write_tension_steel(sheet: CodeSheet, layers: Sequence[SteelLayer]) -> tuple[Symbol, Symbol]:
    """The area of these layers, and the depth of its centroid."""
    if len(layers) == 1:
        return layers[0].As, layers[0].d
    As = sheet.let("As", total(steel.As for steel in layers), "tension reinforcement")
    level = all(math.isclose(steel.d.value, layers[0].d.value) for steel in layers)
    d = layers[0].d if level else total(steel.As * steel.d for steel in layers) / As
    return As, sheet.let("d", d, "effective depth, to its centroid")


def write_unit_weight(sheet: CodeSheet, section: Section) -> Symbol:
    return sheet["wc"] if "wc" in sheet else materials.unit_weight(sheet, section.wc)


def write_lightweight(sheet: CodeSheet, section: Section) -> tuple[Symbol | None, Symbol]:
    """The unit weight, if the section has one of its own, and λ."""
    wc = None if section.wc is None else materials.unit_weight(sheet, section.wc)
    return wc, materials.lightweight_factor(sheet, section.lam, wc)


def write_concrete_modulus(sheet: CodeSheet, section: Section, fc: Expr) -> Symbol:
    """The section's own Ec, or else the code's."""
    if section.Ec is not None:
        return sheet.given("Ec", section.Ec, "concrete modulus")
    wc = None if section.wc is None else write_unit_weight(sheet, section)
    if wc is None and section.lam is not None and section.lam < 1:
        sheet.warn(
            "{lam} says the concrete is lightweight, but this {Ec} is for normal weight, and is "
            "too stiff. Give the section its wc or Ec."
        )
    return materials.concrete_modulus(sheet, fc, wc)
