"""Gross, cracked and effective moments of inertia."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccourse.aci import materials, service
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet, Edition
from rccourse.figures import Picture
from rccourse.figures.stiffness import cracked_panel, inertia_panel, stiffness_picture
from rccourse.model.section import Bending, Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Constant, Expr, Symbol, sqrt, total
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.section_steps import Outline, SteelLayer
from rccourse.units.kinds import MOMENT
from rccourse.units.reading import Given, read, read_number
from rccourse.units.registry import Quantity


@dataclass(frozen=True, eq=False, repr=False)
class SectionProperties(Result):
    sheet: CodeSheet
    section: Section
    bending: Bending

    Ec = Output[Quantity]()
    n = Output[float]()
    yt = Output[Quantity]()
    yb = Output[Quantity]()
    Ig = Output[Quantity]()
    fr = Output[Quantity]()
    Mcr = Output[Quantity]()
    kd = Output[Quantity]()
    Icr = Output[Quantity]()
    Ie = Output[Quantity | None]()

    headline = ("Ig", "Mcr", "kd", "Icr", "Ie")

    def picture(self) -> Picture:
        sheet, system = self.sheet, self.sheet.system
        Mcr, Ig, Icr = sheet["Mcr"], sheet["Ig"], sheet["Icr"]
        now = (sheet["Ma"].value, sheet["Ie"].value) if "Ie" in sheet else None
        reach = max(4.0, 1.15 * now[0] / Mcr.value if now else 0)
        shares = np.concatenate([[0], np.geomspace(2 / 3, 1, 7), np.geomspace(1, reach, 16)[1:]])
        other = Edition(2014 if sheet.code.year >= 2019 else 2019, sheet.code.metric)
        curves = {}
        for code in (sheet.code.name, other.name):
            spare = CodeSheet("", system, code)
            moments = (Constant(share * Mcr.value, Mcr.dimension, Mcr.unit) for share in shares)
            curves[code] = [
                service.effective_inertia(spare, M, Mcr, Ig, Icr).value for M in moments
            ]
        negative = self.bending == "negative"
        return stiffness_picture(
            cracked_panel(self.section, sheet["kd"].value, self.n, system, negative=negative),
            inertia_panel(
                shares * Mcr.value, curves, Ig.value, Icr.value, Mcr.value, system, now=now
            ),
        )


@calculation
def section_properties(
    section: Section,
    Ma: Given | None = None,
    bending: Bending | None = None,
    n: float | None = None,
    *,
    code: str = DEFAULT_CODE,
) -> SectionProperties:
    """Stiffness before and after cracking, and `Ie` under the service moment `Ma` if given.

    Bending is positive unless `bending` or the sign of `Ma` says otherwise. Give `n` to use a
    rounded modular ratio.
    """
    sheet, section = steps.open_sheet("Section properties", section, code)
    moment = None if Ma is None else read(Ma, MOMENT, "Ma", "any")
    sense = steps.bending_of(moment, bending, "Ma")
    outline = steps.write_outline(sheet, section)
    demand = None if moment is None else sheet.given("Ma", abs(moment), "service moment")
    layers = steps.write_layers(sheet, section, sense)
    steps.flag_steel_on_wrong_side(sheet, layers, outline.h, sense)
    found = write_stiffness(sheet, section, outline, layers, sense, n)
    if demand is not None:
        sheet.heading("Between the two")
        service.effective_inertia(sheet, demand, found.Mcr, found.Ig, found.Icr)
    return SectionProperties(sheet, section=section, bending=sense)


class Stiffness(NamedTuple):
    Ec: Symbol
    Ig: Symbol
    Mcr: Symbol
    Icr: Symbol


def write_stiffness(
    sheet: CodeSheet,
    section: Section,
    outline: Outline,
    layers: Sequence[SteelLayer],
    bending: Bending,
    n: float | None,
) -> Stiffness:
    fc = materials.concrete_strength(sheet, section.fc)
    Es = materials.steel_modulus(sheet, section.Es)
    _, lam = steps.write_lightweight(sheet, section)
    Ec = steps.write_concrete_modulus(sheet, section, fc)
    if n is None:
        ratio = sheet.let("n", Es / Ec, "modular ratio")
    else:
        ratio = sheet.given("n", read_number(n, "n", 1, 100), "modular ratio")

    sheet.heading("Before cracking, ignoring the steel")
    _, yt, yb, Ig = steps.write_gross(sheet, outline)
    fr = materials.modulus_of_rupture(sheet, fc, lam)
    Mcr = service.cracking_moment(sheet, fr, Ig, yb if bending == "positive" else yt)

    sheet.heading("Cracked, with the steel transformed to concrete")
    Icr = _write_cracked(sheet, outline, layers, bending, ratio)
    return Stiffness(Ec=Ec, Ig=Ig, Mcr=Mcr, Icr=Icr)


class _Overhangs(NamedTuple):
    """Extra width from the compression face down to `depth`. It is negative if that is a web."""

    width: Expr
    depth: Expr


def _compressed(outline: Outline, bending: Bending, kd: float) -> tuple[Expr, _Overhangs | None]:
    """The concrete above the axis: a rectangle as wide as the section is at kd, and the rest."""
    b, h, bf, hf = outline.b, outline.h, outline.bf, outline.hf
    if bf is None or hf is None:
        return b, None
    near, depth, far = (bf, hf, b) if bending == "positive" else (b, h - hf, bf)
    return (near, None) if kd <= depth.value else (far, _Overhangs(near - far, depth))


def _transformed(steel: SteelLayer, n: Expr, kd: float) -> Expr:
    """A bar in the compression zone takes the place of concrete that is already counted."""
    return (n - 1 if steel.d.value < kd else n) * steel.As


def _first_moments(
    overhangs: _Overhangs | None, layers: Sequence[SteelLayer], n: Expr, kd: float
) -> tuple[Expr, Expr]:
    """The area and first moment, about the compression face, of all but the rectangle."""
    areas = [_transformed(steel, n, kd) for steel in layers]
    moments = [area * steel.d for area, steel in zip(areas, layers, strict=True)]
    if overhangs:
        areas.append(overhangs.width * overhangs.depth)
        moments.append(overhangs.width * overhangs.depth**2 / 2)
    return total(areas), total(moments)


def _depth_near_axis(
    outline: Outline, layers: Sequence[SteelLayer], bending: Bending, n: Expr
) -> float:
    """A depth on the same side of every layer, and of the flange's edge, as the neutral axis."""
    h, hf = outline.h.value, outline.hf.value if outline.hf else 0.0
    edges = sorted({0.0, hf, h - hf, h, *(steel.d.value for steel in layers)})
    low, high = 0, len(edges) - 1
    while high - low > 1:
        middle = (low + high) // 2
        kd = edges[middle]
        width, overhangs = _compressed(outline, bending, kd)
        area, moment = _first_moments(overhangs, layers, n, kd)
        too_deep = width.value * kd**2 / 2 + area.value * kd > moment.value
        low, high = (low, middle) if too_deep else (middle, high)
    return (edges[low] + edges[high]) / 2


def _write_cracked(
    sheet: CodeSheet, outline: Outline, layers: Sequence[SteelLayer], bending: Bending, n: Symbol
) -> Symbol:
    near = _depth_near_axis(outline, layers, bending, n)
    width, overhangs = _compressed(outline, bending, near)
    area, moment = _first_moments(overhangs, layers, n, near)
    what = "transformed steel and overhangs" if overhangs else "transformed steel"
    At = sheet.let("At", area, f"area of the {what}")
    Qt = sheet.let("Qt", moment, "its moment about the compression face")
    root = (sqrt(At**2 + 2 * width * Qt) - At) / width
    kd = sheet.let("kd", root, "neutral axis, where first moments balance")
    if outline.hf is not None:
        edge = outline.hf if bending == "positive" else outline.h - outline.hf
        first, second = ("flange", "web") if bending == "positive" else ("web", "flange")
        sheet.decide(kd <= edge, f"the axis is in the {first}", f"the axis is in the {second}")

    parts = [width * kd**3 / 3]
    if overhangs:
        parts.append(steps.rectangle_inertia(*overhangs, kd - overhangs.depth / 2))
    steel = [_transformed(each, n, near) * (each.d - kd) ** 2 for each in layers]
    if len(parts) + len(steel) > 2:
        parts = [sheet.let("Ic", total(parts), "the concrete's part")]
        steel = [sheet.let("Is", total(steel), "the steel's part")]
    return sheet.let("Icr", total(parts + steel), "cracked inertia")
