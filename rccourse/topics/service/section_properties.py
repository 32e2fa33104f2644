"""Gross, cracked and effective moments of inertia."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rccourse.aci import materials, service
from rccourse.aci.editions import Edition
from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.marks import Side
from rccourse.figures.profile import DrawnLayer, Profile, profile_of
from rccourse.figures.scene import Pad
from rccourse.figures.sections import MANY_LAYERS, WIDEST, add_steel
from rccourse.figures.style import Role, series
from rccourse.figures.text import NOTE, SMALL
from rccourse.model.section import Bending
from rccourse.sheet.expression import Constant
from rccourse.topics import (
    AREA,
    DEFAULT_CODE,
    INERTIA,
    LENGTH,
    MOMENT,
    NUMBER,
    STRESS,
    CodeSheet,
    Expr,
    Input,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
    System,
    calculation,
    read_number,
    sqrt,
    total,
)
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.section_steps import Outline, SteelLayer
from rccourse.topics.flexure.nominal_moment import nominal_moment
from rccourse.units.reading import read
from rccourse.units.registry import plain


class Stiffness(NamedTuple):
    """A section before and after it cracks. Depths run from the compression face."""

    section: Section
    bending: Bending
    Ec: Symbol
    n: Symbol
    Ag: Symbol
    y: Symbol  # to the gross centroid
    Ig: Symbol
    Mcr: Symbol
    kd: Symbol
    Icr: Symbol
    dt: Symbol  # to the extreme tension steel


@calculation
def section_properties(
    section: Section,
    Ma: Input | None = None,
    bending: Bending | None = None,
    n: float | None = None,
    *,
    code: str = DEFAULT_CODE,
) -> "SectionProperties":
    """Stiffness before and after cracking, and `Ie` and the stresses under a service moment `Ma`.

    `f_concrete` is the stress at the compression face and `f_steel` that in the extreme tension
    steel, both as magnitudes. Until `Ma` exceeds `Mcr` they are those of the uncracked transformed
    section, which also has `f_tension` at its other face.

    Bending is positive unless `bending` or the sign of `Ma` says otherwise. Give `n` to use a
    rounded modular ratio.
    """
    sheet, section = steps.open_sheet("Section properties", section, code)
    moment = None if Ma is None else read(Ma, MOMENT, "Ma", "any")
    bending = steps.bending_of(moment, bending, "Ma")
    outline = steps.write_outline(sheet, section)
    Ma = None if moment is None else sheet.given("Ma", abs(moment), "service moment")
    layers = steps.write_layers(sheet, section, bending)
    steps.flag_steel_on_wrong_side(sheet, layers, outline.h, bending)
    stiffness = write_stiffness(sheet, section, outline, layers, bending, n)
    if Ma is None:
        return SectionProperties(sheet, section, bending, PropertiesWorking(stiffness))

    sheet.heading("Effective moment of inertia")
    Ie = service.effective_inertia(sheet, Ma, stiffness.Mcr, stiffness.Ig, stiffness.Icr)

    sheet.heading("Service stresses, by the flexure formula")
    if sheet.decide(Ma > stiffness.Mcr, "the section has cracked", "the section has not cracked"):
        axis = stiffness.kd
        sheet.let("f_concrete", Ma * axis / stiffness.Icr, "concrete at the compression face")
        check_elastic(sheet, stiffness, Ma, write_steel_stress(sheet, stiffness, Ma))
    else:
        axis, I_tr = _write_uncracked(sheet, stiffness, layers)
        sheet.let("f_concrete", Ma * axis / I_tr, "concrete at the compression face")
        sheet.let("f_tension", Ma * (outline.h - axis) / I_tr, "concrete at the tension face")
        f_steel = stiffness.n * Ma * _distance(stiffness.dt, axis) / I_tr
        sheet.let("f_steel", f_steel, "extreme tension steel")
    working = PropertiesWorking(stiffness, Ma, Ie, axis)
    return SectionProperties(sheet, section=section, bending=bending, working=working)


def write_stiffness(
    sheet: CodeSheet,
    section: Section,
    outline: Outline,
    layers: Sequence[SteelLayer],
    bending: Bending,
    n: float | None,
) -> Stiffness:
    """The gross section and its cracking moment, and then the cracked transformed section."""
    fc = materials.concrete_strength(sheet, section.fc)
    Es = materials.steel_modulus(sheet, section.Es)
    _, lam = steps.write_lightweight(sheet, section)
    Ec = steps.write_concrete_modulus(sheet, section, fc)
    if n is None:
        ratio = sheet.let("n", Es / Ec, "modular ratio")
    else:
        ratio = sheet.given("n", read_number(n, "n", 1, 100), "modular ratio")

    sheet.heading("Before cracking, ignoring the steel")
    Ag, yt, yb, Ig = steps.write_gross(sheet, outline)
    y, to_tension_face = (yt, yb) if bending == "positive" else (yb, yt)
    fr = materials.modulus_of_rupture(sheet, fc, lam)
    Mcr = service.cracking_moment(sheet, fr, Ig, to_tension_face)

    sheet.heading("Cracked, with the steel transformed to concrete")
    kd, Icr = write_cracked(sheet, outline, layers, bending, ratio)
    dt = max((steel.d for steel in layers), key=lambda d: d.value)
    return Stiffness(section, bending, Ec, ratio, Ag, y, Ig, Mcr, kd, Icr, dt)


def write_steel_stress(sheet: CodeSheet, of: Stiffness, Ma: Expr, name: str = "f_steel") -> Symbol:
    """At a crack, n times the stress that concrete would have at the steel's depth."""
    return sheet.let(
        name, of.n * Ma * (of.dt - of.kd) / of.Icr, "extreme tension steel, at a crack"
    )


def check_elastic(sheet: CodeSheet, of: Stiffness, Ma: Symbol, fs: Symbol, where: str = "") -> None:
    """The cracked transformed section is elastic. Once the steel yields, it does not apply."""
    fy = sheet.given("fy", of.section.fy, "steel yield strength")
    remedy = (
        "This method does not apply, and the member is at or past failure under its service load. "
        "Add tension steel or deepen the section."
    )
    if fs > fy:
        sheet.check(fs <= fy, f"the steel is elastic under service load{where}", remedy)
        return
    sheet.decide(fs <= fy, "the steel is elastic, as this method assumes", "")
    if (Ma * of.kd / of.Icr).value > plain(of.section.fc):  # over-reinforced: it may crush first
        sheet.warn(
            "By elastic theory the concrete's stress exceeds {fc}. The concrete is far from "
            "elastic, so the section is softer than this."
        )
        strength = nominal_moment(of.section, bending=of.bending, code=sheet.code.name)
        Mn = sheet.given("Mn", strength.working.Mn, "nominal moment")
        sheet.check(Ma <= Mn, f"the section can carry its service load{where}", remedy)


def _write_uncracked(
    sheet: CodeSheet, of: Stiffness, layers: Sequence[SteelLayer]
) -> tuple[Symbol, Symbol]:
    """The centroid and moment of inertia of the whole section, with the steel transformed."""
    added = [((of.n - 1) * steel.As, steel.d) for steel in layers]
    A = sheet.let("A_tr", of.Ag + total(area for area, _ in added), "uncracked transformed area")
    moment = of.Ag * of.y + total(area * d for area, d in added)
    y = sheet.let("y_tr", moment / A, "its centroid, from the compression face")
    inertia = of.Ig + of.Ag * (y - of.y) ** 2 + total(area * (d - y) ** 2 for area, d in added)
    return y, sheet.let("I_tr", inertia, "its moment of inertia")


def _distance(a: Expr, b: Expr) -> Expr:
    return a - b if a >= b else b - a


def write_cracked(
    sheet: CodeSheet, outline: Outline, layers: Sequence[SteelLayer], bending: Bending, n: Symbol
) -> tuple[Symbol, Symbol]:
    """kd, from b·kd²/2 = n·As·(d − kd) and its like, and Icr about that axis."""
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
    return kd, sheet.let("Icr", total(parts + steel), "cracked moment of inertia")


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


class PropertiesWorking(NamedTuple):
    stiffness: Stiffness
    Ma: Symbol | None = None
    Ie: Symbol | None = None
    axis: Symbol | None = None  # the depth of the neutral axis under Ma


@dataclass(frozen=True, eq=False, repr=False)
class SectionProperties(Result):
    sheet: CodeSheet
    section: Section
    bending: Bending
    working: PropertiesWorking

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
    f_concrete = Output[Quantity | None]()
    f_steel = Output[Quantity | None]()
    f_tension = Output[Quantity | None]()

    headline = ("Ig", "Mcr", "kd", "Icr", "Ie", "f_concrete", "f_steel")

    def picture(self) -> Picture:
        sheet, system = self.sheet, self.sheet.system
        stiffness, Ma, Ie, axis = self.working
        Mcr, Ig, Icr = stiffness.Mcr, stiffness.Ig, stiffness.Icr
        now = (Ma.value, Ie.value) if Ma and Ie else None
        reach = max(4.0, 1.15 * now[0] / Mcr.value if now else 0)
        shares = np.concatenate([[0], np.geomspace(2 / 3, 1, 7), np.geomspace(1, reach, 16)[1:]])
        other = Edition(2014 if sheet.code.year >= 2019 else 2019, sheet.code.metric)
        curves = {}
        for code in (sheet.code.name, other.name):
            scratch = CodeSheet("", system, code)
            moments = (Constant(share * Mcr.value, Mcr.dimension, Mcr.unit) for share in shares)
            curves[code] = [
                service.effective_inertia(scratch, M, Mcr, Ig, Icr).value for M in moments
            ]
        negative = self.bending == "negative"
        picture = stiffness_picture(
            cracked_panel(self.section, stiffness.kd.value, self.n, system, negative=negative),
            inertia_panel(
                shares * Mcr.value, curves, Ig.value, Icr.value, Mcr.value, system, now=now
            ),
        )
        if axis is None:
            return picture
        stresses = _stress_panels(self, axis.value)
        alt = f"{picture.alt} {stresses[1].title}: {said(stresses[1])}."
        return Picture([*picture.rows, stresses], alt, picture.width)


def _stress_panels(result: SectionProperties, axis: float) -> list[Panel]:
    """The section, and beside it the stress down its depth. Steel is drawn at its stress over n."""
    assert result.f_concrete is not None and result.f_steel is not None
    system, negative = result.sheet.system, result.bending == "negative"
    profile, cracked = profile_of(result.section, system), result.f_tension is None

    def depth(distance: float) -> float:
        return profile.h - distance / profile.unit if negative else distance / profile.unit

    def text(symbol: str, stress: Quantity) -> str:
        return stated(symbol, plain(stress), STRESS, system, 3)

    face, level, dt = depth(0), depth(axis), result.working.stiffness.dt.value
    far = profile.h - face
    cut = Panel("Under the service moment", height=250, width=0.85, y_down=True, share_y="depth")
    cut.equal, cut.pad = profile.bf <= WIDEST * profile.h, Pad(2.0, 2.2, 1.0, 2.2)
    cut.area(*profile.outline(), "cracked" if cracked else "concrete")
    cut.area(*profile.outline(*sorted([face, level])), "compression")
    add_steel(cut, profile)
    title = f"Service stresses, {'cracked' if cracked else 'uncracked'}"
    plot = Panel(title, height=250, y_down=True, share_y="depth", pad=Pad(11.0, 2.2, 11.0, 2.2))
    for panel in (cut, plot):
        panel.hline(level, "axis")
    # Compression is drawn to the right, as a share of the stress at the compression face.
    plot.area([0, 1, 0], [face, face, level], "compression", name="concrete stress")
    plot.label(1, face, text("f_concrete", result.f_concrete), "compression", "right")
    if result.f_tension is not None:
        edge = 1 - plain(result.section.h) / axis
        plot.area([0, edge, 0], [far, far, level], "tension", name="concrete tension")
        side: Side = "above" if negative else "below"
        plot.label(edge, far, text("f_tension", result.f_tension), "tension", side)
    steel = 1 - dt / axis
    plot.line([0, steel], [level, depth(dt)], "guide")
    plot.arrow((0, depth(dt)), (steel, depth(dt)), "steel", name="steel stress", weight=0.6)
    label = text("f_steel", result.f_steel) + "\n(drawn divided by {n})"
    plot.label(0, depth(dt), label, "ink", "right", gap=0.6)
    plot.line(0, [face, far], "ink")
    return [cut, plot]


def stiffness_picture(cracked: Panel, inertia: Panel) -> Picture:
    """A `cracked_panel` beside an `inertia_panel`."""
    alt = (
        f"The cracked transformed section: {said(cracked)}. Beside it, stiffness falls as the "
        f"moment grows: {said(inertia)}."
    )
    alt += "".join(f" Here {key}." for key, mark in inertia.legend.items() if mark.name == "now")
    return Picture([[cracked, inertia]], alt, width=820)


def cracked_panel(
    section: Section, kd: float, n: float, system: System, *, negative: bool = False
) -> Panel:
    """Concrete in compression, and the steel as the concrete it is worth.

    `kd` is measured from the compression face, which is the bottom if `negative`.
    """
    profile = profile_of(section, system)
    panel = Panel("Cracked transformed section", height=350, width=0.85, equal=True, y_down=True)
    panel.pad = Pad(6.6, 2.2, 1.0, 2.2)
    if profile.bf > WIDEST * profile.h:
        panel.equal, panel.title = False, f"{panel.title}\n(width not to scale)"
    h = profile.h
    face, axis = (h, h - kd / profile.unit) if negative else (0.0, kd / profile.unit)
    panel.area(*profile.outline(), "cracked")
    panel.area(*profile.outline(*sorted([face, axis])), "compression", name="compression zone")
    panel.hline(axis, "axis", name="neutral axis")
    edge, text = -profile.width_at(face) / 2, stated("kd", kd, LENGTH, system)
    panel.dimension((edge, face), (edge, axis), text.replace("= ", "=\n"), "left", 1.0)
    depths = [row.depth for row in profile.rows]
    for row in profile.rows:
        compressed = abs(row.depth - face) < abs(axis - face)
        area = (n - compressed) * row.area
        thickness = _add_transformed(panel, profile, row, area, compressed)
        if len(profile.rows) <= MANY_LAYERS:
            symbol = "({n} − 1){As_prime}" if compressed else "{n}{As}"
            text = f"{symbol} = {amount(area * profile.unit**2, AREA, system, 3)}"
            # The outermost layers are labelled outside the section, clear of the neutral axis.
            near = h if row.depth > h / 2 else 0.0
            if row.depth == (max(depths) if near else min(depths)):
                panel.line(0, [row.depth + thickness * (0.5 if near else -0.5), near], "note")
                side: Side = "below" if near else "above"
                panel.label(0, near, text, side=side, gap=0.6, size=NOTE, leader=True)
            else:
                panel.label(0, row.depth - thickness / 2, text, side="above", size=NOTE)
    away: Side = "above left" if negative else "below left"
    panel.label(np.inf, axis, "neutral axis", "note", away, size=SMALL, optional=True)
    return panel


def _add_transformed(
    panel: Panel, profile: Profile, row: DrawnLayer, area: float, compressed: bool
) -> float:
    """A strip of true area, wider than the web so that it reads as more than the bars."""
    width = min(max(area / (0.045 * profile.h), 0.5 * profile.b), max(1.6 * profile.b, profile.h))
    thickness = area / width
    y = (row.depth - thickness / 2, row.depth + thickness / 2)
    role: Role = "support" if compressed else "tension"
    panel.rectangle((-width / 2, width / 2), y, role, name="transformed steel")
    return thickness


def inertia_panel(
    moments: ArrayLike,
    curves: Mapping[str, ArrayLike],
    Ig: float,
    Icr: float,
    Mcr: float,
    system: System,
    *,
    now: tuple[float, float] | None = None,
) -> Panel:
    """Named curves of Ie over `moments`, the first solid, and the present (Ma, Ie)."""
    title, per_unit = inertia_axis(system)
    panel = Panel(
        x_title=titled("Service moment {Ma}", MOMENT, system),
        y_title=title,
        height=350,
        pad=Pad(0, 2.1, 0.8, 0),
    )
    panel.include(x=0, y=0)
    panel.hline(Ig / per_unit)
    panel.hline(Icr / per_unit)
    panel.vline(MOMENT.convert(Mcr, system))
    x = MOMENT.convert(np.asarray(moments, dtype=float), system)
    for i, (name, Ie) in enumerate(curves.items()):
        panel.line(x, np.asarray(Ie, dtype=float) / per_unit, series(i), legend=name)
    if now:
        at, legend = MOMENT.convert(now[0], system), f"{{Ie}} = {inertia_text(now[1], system)}"
        panel.markers(at, now[1] / per_unit, "present", "ring", name="now", legend=legend)
    for symbol, value in (("Ig", Ig), ("Icr", Icr)):
        side: Side = "above left" if value == max(Ig, Icr) else "below left"
        text = f"{{{symbol}}} = {inertia_text(value, system)}"
        panel.label(np.inf, value / per_unit, text, "note", side, size=NOTE)
    text = stated("Mcr", Mcr, MOMENT, system)
    panel.label(MOMENT.convert(Mcr, system), 0, text, "note", "above right", size=NOTE)
    return panel


def inertia_axis(system: System) -> tuple[str, float]:
    """Its title, and the mm⁴ in one of its units. SI counts in millions, to keep ticks short."""
    label, scale = ("10⁶ mm⁴", 1e6) if system == "SI" else ("in⁴", 1)
    return f"Effective moment of inertia {{Ie}} ({label})", INERTIA.unit(system).factor * scale


def inertia_text(value: float, system: System) -> str:
    """In the units of that axis."""
    if system == "SI":
        return f"{amount(value / 1e6, NUMBER, system)} × 10⁶ mm⁴"
    return amount(value, INERTIA, system)
