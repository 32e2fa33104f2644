"""The magnified moment of a slender column in a braced frame."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from rccourse.aci import columns, materials
from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.scene import Pad
from rccourse.figures.text import NOTE
from rccourse.topics import (
    DEFAULT_CODE,
    FORCE,
    MOMENT,
    SPAN,
    CodeSheet,
    Expr,
    Input,
    InputError,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
    System,
    calculation,
    maximum,
    read_choice,
    read_flag,
    read_model,
    read_number,
    sqrt,
    total,
)
from rccourse.topics.columns.column_steps import SLENDERNESS
from rccourse.topics.columns.interaction_diagram import (
    InteractionDiagram,
    diagram_panel,
    interaction_diagram,
)
from rccourse.topics.common import section_steps
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import PI, GrossSection, Outline

Curvature: TypeAlias = Literal["single", "double"]
Stiffness: TypeAlias = Literal["0.4EcIg", "0.2EcIg + EsIse"]

USUAL_SUSTAINED_SHARE = 0.6  # βdns, as the code's commentary suggests
STRENGTH, OTHER_AXIS = "strength", "slenderness about the other axis"


@calculation
def moment_magnifier(
    section: Section,
    Pu: Input,
    M1: Input,
    M2: Input,
    lu: Input,
    *,
    k: float = 1.0,
    curvature: Curvature = "single",
    beta_dns: float = USUAL_SUSTAINED_SHARE,
    stiffness: Stiffness = "0.4EcIg",
    exact_r: bool = False,
    transverse_load: bool = False,
    code: str = DEFAULT_CODE,
) -> "MomentMagnifier":
    """The moment `Mc` for which a column in a braced (nonsway) frame must be designed.

    `M1` and `M2` are the smaller and larger factored end moments, without signs, and `curvature`
    is "single" or "double". The column bends in the direction of its depth h, over an unsupported
    length `lu` with an effective length factor `k`. `beta_dns` is the share of `Pu` that is
    sustained. `stiffness="0.2EcIg + EsIse"` counts the bars. `exact_r` takes the radius of gyration
    as √(Ig/Ag) in place of 0.30h. Give `transverse_load=True` if a load acts between the ends.
    If the section has bars, it is also checked for `Pu` with `Mc`.
    """
    sheet, section = _open_sheet(section, code)
    single = read_choice(curvature, "curvature", get_args(Curvature)) == "single"
    with_bars = read_choice(stiffness, "stiffness", get_args(Stiffness)) != "0.4EcIg"
    exact, loaded = read_flag(exact_r, "exact_r"), read_flag(transverse_load, "transverse_load")
    outline = section_steps.write_outline(sheet, section)
    fc = materials.concrete_strength(sheet, section.fc)
    Pu = sheet.read("Pu", Pu, FORCE, "factored axial load")
    M1 = sheet.read("M1", M1, MOMENT, "smaller factored end moment", sign="any")
    M2 = sheet.read("M2", M2, MOMENT, "larger factored end moment", sign="any")
    lu = sheet.read("lu", lu, SPAN, "unsupported length")
    for M in (M1, M2):
        sheet.require(
            M >= 0,
            'given without its sign; curvature="double" says that the ends bend opposite ways',
        )
    sheet.require(M1 <= M2, "no more than the larger end moment")
    factor = sheet.given("k", read_k(k), "effective length factor", clause="6.6.4.4.3")
    beta = sheet.given(
        "beta_dns", read_number(beta_dns, "beta_dns", 0, 1), "sustained share of {Pu}"
    )

    sheet.heading("Is the column slender?")
    with sheet.folded("Gross section") as fold:
        gross = section_steps.write_gross(sheet, outline, show_area=True)
        fold.conclusion = summary(gross.Ag, gross.Ig)
    r = sheet.let("r", _radius(outline, gross, exact), "radius of gyration", clause="6.2.5.2")
    klu_r = sheet.let("klu_r", factor * lu / r, "slenderness ratio")
    ratio = columns.end_moment_ratio(sheet, M1, M2, single)
    slender = not sheet.decide(
        klu_r <= columns.slenderness_limit(sheet, ratio),
        "the column is short, so slenderness may be neglected",
        "the column is slender",
        "6.2.5.1",
    )

    with sheet.folded("Critical buckling load", when=not slender) as fold:
        Ec = section_steps.write_concrete_modulus(sheet, section, fc)
        EsIse = _write_bar_stiffness(sheet, section, gross) if with_bars else None
        EI = columns.effective_stiffness(sheet, Ec, gross.Ig, beta, EsIse)
        Pc = sheet.let("Pc", PI**2 * EI / (factor * lu) ** 2, "Euler's load", clause="6.6.4.4.2")
        M2_min = columns.minimum_moment(sheet, Pu, outline.h)
        if loaded or M2 < M2_min:
            reason = "a load acts between the ends" if loaded else "{M2_min} governs"
            label = f"equivalent uniform moment factor, since {reason}"
            Cm = sheet.let("Cm", 1.0, label, clause="6.6.4.5.3" if loaded else "6.6.4.5.4")
        else:
            Cm = columns.moment_gradient_factor(sheet, ratio)
        fold.conclusion = "A short column does not need it."

    sheet.heading("Design moment")
    first_order, Mc = maximum(M2, M2_min) if slender else M2, None
    if not slender:
        sheet.let("delta", 1.0, "moment magnifier of a short column")
        Mc = sheet.let("Mc", M2, "moment to design for")
        sheet.conclusion = "The column is short, so its moment is not magnified."
    elif columns.check_stability(sheet, Pu, Pc):
        magnifier = maximum(Cm / (1 - Pu / (columns.STIFFNESS_REDUCTION * Pc)), 1)
        delta = sheet.let("delta", magnifier, "moment magnifier", clause="6.6.4.5.2")
        Mc = sheet.let("Mc", delta * first_order, "moment to design for", clause="6.6.4.5.1")
        columns.check_second_order_limit(sheet, delta)
        sheet.conclusion = f"The column is slender. Design it for {Pu} with {Mc}."
    else:
        sheet.conclusion = "The load is too near the buckling load for the method to give a moment."

    strength = _check_strength(sheet, section, Pu, Mc)
    if factor * lu / (0.3 * outline.b) > 22 and not outline.is_round:
        sheet.unchecked(OTHER_AXIS, "it is slender that way too: exchange b and h to check it")
    working = _Working(Pu, M1, M2, lu, single, slender, first_order.value, Pc, Cm, Mc)
    return MomentMagnifier(sheet, section, strength, working)


def read_k(k: object) -> float:
    if (factor := read_number(k, "k", 0.5, 100)) > 1:
        raise InputError(
            f"k = {factor:g} belongs to a frame that sways, which is not covered. In a braced "
            "frame k is from 0.5 to 1.",
            "k",
        )
    return factor


def _open_sheet(section: Section, code: str) -> tuple[CodeSheet, Section]:
    """Slenderness is often worked before there are any bars."""
    title = "Moment magnifier"
    section = read_model(section, Section, "section")
    if section.all_layers or section.tendons or section.material != "concrete":
        return section_steps.open_sheet(title, section, code, any_shape=True)
    return CodeSheet(title, section.system, code), section


def _radius(outline: Outline, gross: GrossSection, exact: bool) -> Expr:
    if exact or any(outline.flanges()):
        return sqrt(gross.Ig / gross.Ag)
    return (0.25 if outline.is_round else 0.3) * outline.h


def _write_bar_stiffness(sheet: CodeSheet, section: Section, gross: GrossSection) -> Expr:
    if not section.all_layers:
        raise InputError(
            'stiffness = "0.2EcIg + EsIse" needs the section\'s bars. Give them, or leave it out.',
            "stiffness",
        )
    Es = materials.steel_modulus(sheet, section.Es)
    layers = section_steps.write_layers(sheet, section, "positive")
    Ise = total(steel.As * (steel.d - gross.yt) ** 2 for steel in layers)
    return Es * sheet.let("Ise", Ise, "moment of inertia of the bars, about the gross centroid")


def _check_strength(
    sheet: CodeSheet, section: Section, Pu: Symbol, Mc: Symbol | None
) -> InteractionDiagram | None:
    """The moments have no sign, so an unsymmetric section must carry Mc both ways."""
    if not section.all_layers:
        sheet.unchecked(STRENGTH, "the section has no bars")
        return None
    load = () if Mc is None else (Pu, Mc)
    diagram = interaction_diagram(section, *load, code=sheet.code.name)
    sheet.include(diagram.sheet, "Strength of the section")
    if Mc is not None and not section_steps.is_symmetric(section):
        other = interaction_diagram(section, Pu, Mc, bending="negative", code=sheet.code.name)
        sheet.include(other.sheet, "Strength of the section, bent the other way")
    sheet.settled(SLENDERNESS)
    return diagram


class _Working(NamedTuple):
    Pu: Symbol
    M1: Symbol
    M2: Symbol
    lu: Symbol
    single: bool
    slender: bool
    first_order: float  # M2, or the minimum moment
    Pc: Symbol
    Cm: Symbol
    Mc: Symbol | None


@dataclass(frozen=True, eq=False, repr=False)
class MomentMagnifier(Result):
    """`delta` and `Mc` are None if the column is unstable, and `strength` if it has no bars."""

    section: Section
    strength: InteractionDiagram | None
    working: _Working

    klu_r = Output[float]()
    limit = Output[float]()
    EI = Output[Quantity]()
    Pc = Output[Quantity]()
    M2_min = Output[Quantity]()
    Cm = Output[float]()
    delta = Output[float | None]()
    Mc = Output[Quantity | None]()

    headline = ("klu_r", "Pc", "Cm", "delta", "Mc")

    def picture(self) -> Picture:
        working, system = self.working, self.sheet.system
        panels = [_height_panel(working, system), _path_panel(working, self.strength, system)]
        ending = f"is designed for {working.Mc}" if working.Mc else "is unstable"
        alt = (
            f"A column {working.lu} long, with end moments of {working.M1} and {working.M2}. Under "
            f"{working.Pu} it {ending}. Its critical buckling load is {working.Pc}."
        )
        return Picture([panels], alt, width=840)


def _height_panel(working: _Working, system: System) -> Panel:
    """The first-order moments along the column, beside the one moment that it is designed for."""
    panel = Panel(
        f"{'Single' if working.single else 'Double'} curvature",
        titled("Moment", MOMENT, system),
        titled("Height", SPAN, system),
        height=430,
        pad=Pad(1.2, 2.2, 2.2, 2.0),
    )
    top = SPAN.convert(working.lu.value, system)
    M2 = MOMENT.convert(working.M2.value, system)
    M1 = MOMENT.convert(working.M1.value, system) * (1 if working.single else -1)
    panel.area([0, M1, M2, 0], [0, 0, top, top], "moment", legend="first-order moment")
    panel.line(0, [0, top], "ink", weight=1.6)
    panel.label(M2, top, stated("M2", working.M2.value, MOMENT, system), side="above left")
    panel.label(M1, 0, stated("M1", working.M1.value, MOMENT, system), side="below")
    if working.Mc is not None:
        Mc = MOMENT.convert(working.Mc.value, system)
        panel.line(Mc, [0, top], "demand", name="Mc", legend="design moment")
    return panel


def _path_panel(working: _Working, strength: InteractionDiagram | None, system: System) -> Panel:
    """As the load grows at a fixed eccentricity, the moment grows faster."""
    Pu, buckles = working.Pu.value, columns.STIFFNESS_REDUCTION * working.Pc.value
    if strength:
        panel = diagram_panel(strength.working, system)
    else:
        titles = titled("Moment", MOMENT, system), titled("Axial load", FORCE, system)
        panel = Panel("", *titles, height=430, width=1.75)
    panel.pad = Pad(0.4, 2.2, 6.0, 0.8)
    end = Pu if working.Mc is not None else min(Pu, buckles * 0.9)
    P = np.linspace(0, end, 41)
    first = working.first_order * P / Pu
    y = FORCE.convert(P, system)
    panel.line(MOMENT.convert(first, system), y, "guide", name="first order")
    if working.slender:
        magnified = first * np.maximum(working.Cm.value / (1 - P / buckles), 1)
        panel.line(MOMENT.convert(magnified, system), y, "demand", legend="magnified moment")
    if working.slender and buckles < 2 * Pu:
        level = FORCE.convert(buckles, system)
        panel.line([0, MOMENT.convert(magnified[-1], system)], level, "limit", name="buckling")
        text = f"0.75{{Pc}} = {amount(buckles, FORCE, system)}"
        panel.label(0, level, text, "limit", "above right", size=NOTE)
    x, up = MOMENT.convert((working.Mc or working.M2).value, system), FORCE.convert(Pu, system)
    if working.Mc is None:
        panel.point(x, up, "unstable", "failing", "right", glyph="cross", name="load")
    else:
        fails = strength is not None and not strength.working.loads[0][2]
        text = stated("Mc", working.Mc.value, MOMENT, system) + " fails" * fails
        panel.point(x, up, text, "failing" if fails else "present", "right", name="load")
    return panel
