"""The size, bars, and ties or spiral of a column."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

import numpy as np

from rccourse.aci import columns, materials
from rccourse.aci.editions import Edition
from rccourse.errors import quoted
from rccourse.figures.captions import amount
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad
from rccourse.figures.sections import cross_tie, describe, section_panel
from rccourse.figures.shapes import pieces
from rccourse.figures.text import NOTE
from rccourse.model.bars import Bar, Bars, read_layer
from rccourse.model.hoops import Hoops, read_hoops
from rccourse.model.placing import PlacedBar
from rccourse.sheet.expression import Constant
from rccourse.topics import (
    AREA,
    DEFAULT_CODE,
    FORCE,
    LENGTH,
    MOMENT,
    SPAN,
    CodeSheet,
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
    article,
    calculation,
    ceil,
    floor,
    maximum,
    read_choice,
    read_count,
    read_fc,
    read_flag,
    read_fy,
    read_number,
    sqrt,
    system_of,
)
from rccourse.topics.columns.column_search import ColumnSearch, Size, Slenderness, write_pitch
from rccourse.topics.columns.column_steps import SLENDERNESS
from rccourse.topics.columns.interaction_diagram import (
    InteractionDiagram,
    diagram_panel,
    interaction_diagram,
)
from rccourse.topics.columns.moment_magnifier import (
    OTHER_AXIS,
    STRENGTH,
    USUAL_SUSTAINED_SHARE,
    Curvature,
    MomentMagnifier,
    read_k,
)
from rccourse.topics.common import column_checks
from rccourse.topics.common.section_steps import PI, Outline
from rccourse.units.reading import read
from rccourse.units.registry import plain

_CROWDED = 0.04  # lap splices double the steel, to the code's limit of 8%
_SMALLEST, _LARGEST = 5, 48  # sides, in steps of 2 in (50 mm)


@calculation
def design_column(
    Pu: Input,
    Mu: Input | None = None,
    *,
    fc: Input,
    fy: Input,
    b: Input | None = None,
    h: Input | None = None,
    diameter: Input | None = None,
    rho: float = 0.02,
    spiral: bool | str = False,
    bars: str | None = None,
    ties: str | None = None,
    s: Input | None = None,
    faces: Literal[2, 4] = 4,
    inset: Input | None = None,
    lu: Input | None = None,
    M1: Input | None = None,
    k: float = 1.0,
    curvature: Curvature = "single",
    beta_dns: float = USUAL_SUSTAINED_SHARE,
    code: str = DEFAULT_CODE,
) -> "ColumnDesign":
    """A column for a factored axial load `Pu`, alone or with a moment `Mu` in the direction of h.

    A size that is left out is chosen, in steps of 2 in (50 mm), for a reinforcement ratio of about
    `rho`. The column is square and tied, or round with `spiral=True`. Give `b` and `h`, or a
    `diameter`, for a size of your own. `bars` ("8 #8"), `ties` ("#3 at 12 in") and `spiral`
    ("#3 at 2 in") are checked if given, and chosen if not. Bars stand around all four `faces`, or
    in the two that bending stresses most. `inset` is from a face to their centers.

    `s` gives the spacing of the ties, or the pitch of the spiral, and leaves their size open.

    With an unsupported length `lu`, in a braced frame, slenderness is checked about both axes.
    `Mu` is then the larger end moment, and `M1` the smaller (equal, if left out). `k`, `curvature`
    and `beta_dns` are as in `moment_magnifier`.
    """
    sheet = CodeSheet("Column design", system_of(Pu, Mu, b, h, diameter, fc, fy), code)
    Pu = sheet.read("Pu", Pu, FORCE, "factored axial load")
    moment = None if Mu is None else abs(read(Mu, MOMENT, "Mu", "any"))
    M2 = None if moment is None else sheet.given("Mu", moment, "factored moment")
    fc = materials.concrete_strength(sheet, read_fc(fc))
    fy = materials.steel_strength(sheet, read_fy(fy))
    sheet.require(fy > fc, "more than the concrete's strength")
    ratio = read_number(rho, "rho", columns.MIN_RATIO, columns.MAX_RATIO)
    rho_t = sheet.given("rho", ratio, "trial reinforcement ratio")
    is_spiral, own_hoops = _read_hoops(sheet.code, spiral, ties)
    if s is not None and own_hoops:
        raise InputError("s is already in the ties or spiral that you gave. Leave it out.", "s")
    own_bars = None if bars is None else _read_bars(sheet.code, bars)
    centers = None if inset is None else sheet.read("inset", inset, LENGTH, "face to bar centers")
    if centers:
        least = sheet.code.value("2.1875 in", "57.5 mm")  # cover, a #3 tie and half a #5
        sheet.require(centers >= least, f"at least {least}, for the cover, a tie and half a bar")
    length = _read_length(sheet, lu, M1, M2, k, curvature, beta_dns)
    sides = _read_sides(sheet, b, h, diameter, is_spiral)
    two_faces = _read_faces(faces, ring=is_spiral or sides.is_round)
    search = ColumnSearch(sheet, Pu, M2, fc, fy, is_spiral, two_faces, centers, length)

    sheet.heading("Size")
    kind = "a spiral" if is_spiral else "ties"
    phi = sheet.given(
        "phi",
        columns.compression_phi(is_spiral),
        f"strength reduction factor, with {kind}",
        clause="21.2.2",
    )
    alpha = sheet.given(
        "alpha",
        columns.eccentricity_factor(is_spiral),
        "factor for accidental eccentricity",
        clause="22.4.2.1",
    )
    f_steel = columns.axial_fy(sheet.code, fy)
    mean_stress = 0.85 * fc * (1 - rho_t) + f_steel * rho_t
    Ag_required = sheet.let(
        "Ag_required",
        Pu / (phi * alpha * mean_stress),
        "gross area for the axial load alone",
        clause="22.4.2.2",
    )
    outline = _write_size(sheet, search, sides, Ag_required, ratio)
    Ag = sheet.let("Ag", outline.area, "gross area")
    size = Size(outline.b.value, outline.h.value, outline.is_round)

    magnifiers = search.magnifiers(size)
    Mx, My = search.design_moments(magnifiers)
    Mc = _write_slenderness(sheet, magnifiers) or M2

    sheet.heading("Longitudinal bars")
    chosen = own_bars or search.best_bars(size, Mx, My) or search.most_bars(size)
    hoop = own_hoops.bar if own_hoops else search.hoop_bar(size, chosen.bar)
    for_axial = maximum((Pu / (phi * alpha) - 0.85 * fc * Ag) / (f_steel - 0.85 * fc), 0)
    label = "reinforcement for the axial load"
    if Mx or My:
        sheet.let("Ast_axial", for_axial, f"{label} alone", AREA, "22.4.2.2")
        if Mc is not None and Mc.value:
            sheet.let("Kn", Pu / (phi * fc * Ag), "axial load, as on a design chart")
            sheet.let("Rn", Mc / (phi * fc * Ag * outline.h), "moment, as on a design chart")
        if (area := search.required_area(size, chosen, hoop, Mx, My)) is not None:
            label = "reinforcement, in this layout, whose design curve just reaches the load"
            sheet.found("Ast_required", max(area, for_axial.value), label, AREA)
    else:
        sheet.let("Ast_required", for_axial, label, AREA, "22.4.2.2")
    sheet.let("Ast_min", columns.MIN_RATIO * Ag, "minimum reinforcement", clause="10.6.1.1")
    n = sheet.given("n", chosen.count, "number of bars" + ", as given" * bool(own_bars))
    Ab = sheet.given("Ab", chosen.bar.area, f"area of one {chosen.bar}")
    Ast = sheet.let("Ast", n * Ab, "reinforcement provided")
    if sheet.let("rho_g", Ast / Ag, "reinforcement ratio") > _CROWDED:
        sheet.warn(
            "With more than 4% of reinforcement, the bars cannot all be lapped at one level."
        )

    sheet.heading("Spiral" if is_spiral else "Ties")
    hoops = _write_hoops(sheet, search, outline, Ag, chosen, hoop, own_hoops, s)
    section = search.section(size, chosen, hoops)

    # The finished column goes through the same checks as any other.
    diagram = interaction_diagram(section, Pu, MOMENT.quantity(Mx, sheet.system), code=code)
    sheet.include(diagram.sheet, "Check of the column")
    if My:
        turned = interaction_diagram(
            _turned(section), Pu, MOMENT.quantity(My, sheet.system), points=10, code=code
        )
        sheet.include(turned.sheet, "Check of the column about its other axis")
    if length:
        sheet.settled(SLENDERNESS, STRENGTH, OTHER_AXIS)
    sheet.conclusion = _in_words(section, chosen, hoops, sheet.ok)
    return ColumnDesign(sheet, section, chosen, diagram, _Working(sheet.code, hoops))


class _Sides(NamedTuple):
    """Those that were given. A diameter is both."""

    b: Symbol | None
    h: Symbol | None
    is_round: bool


def _read_hoops(code: Edition, spiral: object, ties: object) -> tuple[bool, Hoops | None]:
    """Whether there is a spiral, and the ties or spiral if they were given."""
    described = isinstance(spiral, str | Hoops)
    is_spiral = described or read_flag(spiral, "spiral")
    if is_spiral and ties is not None:
        raise InputError("Give ties or a spiral, not both.", "ties")
    if not described and ties is None:
        return is_spiral, None
    given = read_hoops(spiral, "spiral") if described else read_hoops(ties, "ties")
    return is_spiral, given.in_edition(code.metric)


def _read_bars(code: Edition, given: object) -> Bars:
    try:
        bars = read_layer((given, "1 in"), "bars").in_edition(code.metric).bars
    except InputError:
        bars = None
    if bars is None:
        raise InputError(
            f'bars = {quoted(given)} must give a number and a size, like "8 #8".', "bars"
        )
    return bars


def _read_faces(faces: object, ring: bool) -> bool:
    """Whether the bars stand in two faces only."""
    count = read_count(faces, "faces", 2, 4)
    if count == 3 or (count == 2 and ring):
        reason = "must be 2 or 4" if count == 3 else "is for a rectangular column with ties"
        raise InputError(f"faces = {count} {reason}.", "faces")
    return count == 2


def _read_length(
    sheet: CodeSheet,
    lu: object,
    M1: object,
    M2: Symbol | None,
    k: object,
    curvature: object,
    beta_dns: object,
) -> Slenderness | None:
    bent: Curvature = read_choice(curvature, "curvature", get_args(Curvature))
    factor, sustained = read_k(k), read_number(beta_dns, "beta_dns", 0, 1)
    if M1 is not None and (lu is None or M2 is None):
        raise InputError("M1 is for slenderness. Give lu and Mu with it, or leave it out.", "M1")
    if lu is None:
        return None
    if M1 is None and M2 is not None and bent == "double":
        raise InputError('M1 is missing: curvature="double" needs both end moments.', "M1")
    length = sheet.read("lu", lu, SPAN, "unsupported length")
    if M1 is None or M2 is None:
        return Slenderness(length, M2, factor, bent, sustained)
    smaller = sheet.read("M1", M1, MOMENT, "smaller end moment", sign="not negative")
    sheet.require(smaller <= M2, "no more than the larger end moment")
    return Slenderness(length, smaller, factor, bent, sustained)


def _read_sides(sheet: CodeSheet, b: object, h: object, diameter: object, spiral: bool) -> _Sides:
    if diameter is not None and (b is not None or h is not None):
        raise InputError("diameter makes a round column: leave out b and h.", "diameter")
    least, most = sheet.code.value("8 in", "200 mm"), sheet.code.value("120 in", "3000 mm")

    def side(name: str, value: object, label: str, step: str) -> Symbol | None:
        if value is None:
            return None
        given = sheet.read(name, value, LENGTH, label, step=step)
        sheet.require(given >= least, f"at least {least}, to hold the bars with their cover")
        sheet.require(given <= most, f"at most {most}, the largest that is designed")
        return given

    if b is None and h is None:
        D = side("diameter", diameter, "diameter", "D")
        return _Sides(D, D, is_round=spiral or D is not None)
    width, depth = (
        side("b", b, "width", "b"),
        side("h", h, "depth, in the direction of bending", "h"),
    )
    return _Sides(width, depth, is_round=False)


def _write_size(
    sheet: CodeSheet, search: ColumnSearch, sides: _Sides, Ag: Symbol, ratio: float
) -> Outline:
    """The side that was left out: enough for the axial load, and larger if it has to be."""
    b, h, is_round = sides
    if b and h:
        return Outline(b, h, is_round=is_round)
    step, other = sheet.code.value("2 in", "50 mm"), b or h
    name, what = (
        ("D", "diameter") if is_round else ("b", "width") if h else ("h", "depth" if b else "side")
    )
    formula = ceil(Ag / other if other else sqrt(4 * Ag / PI if is_round else Ag), step)
    for count in range(max(round(formula.value / step.value), _SMALLEST), _LARGEST + 1):
        side = count * step.value
        if search.is_enough(Size(b.value if b else side, h.value if h else side, is_round), ratio):
            break
    else:
        largest = LENGTH.show(_LARGEST * step.value, sheet.system)
        if other is None and formula > _LARGEST * step:
            raise InputError(
                f"Pu = {search.Pu} needs a column over {largest} across, the largest that is "
                "tried. Check its unit, or give a size.",
                "Pu",
            )
        side = min(max(formula.value, _SMALLEST * step.value), _LARGEST * step.value)
        sheet.warn(f"No size up to {largest} works with these inputs at the trial ratio.")
    if math.isclose(side, formula.value):
        chosen = sheet.let(name, formula, f"{what}, rounded up")
    else:
        label = f"smallest {what} that also suits the moment, the length and the bars"
        chosen = sheet.found(name, side, label, LENGTH)
    if not other and not is_round:
        b = sheet.let("b", chosen, "the column is square")
    return Outline(b or chosen, h or chosen, is_round=is_round)


def _write_slenderness(sheet: CodeSheet, magnifiers: Sequence[MomentMagnifier]) -> Symbol | None:
    """Returns the moment to design for, in the direction of h."""
    if not magnifiers:
        return None
    sheet.heading("Slenderness")
    titles = "In the direction of h", "In the direction of b, under the minimum moment"
    for title, each in zip(titles, magnifiers, strict=False):
        sheet.include(each.sheet, title)
    Mc = magnifiers[0].working.Mc
    return None if Mc is None else sheet.given("Mc", Mc, "moment to design for")


def _write_hoops(
    sheet: CodeSheet,
    search: ColumnSearch,
    outline: Outline,
    Ag: Symbol,
    bars: Bars,
    hoop: Bar,
    own: Hoops | None,
    s: Input | None,
) -> Hoops:
    size, legs = Size(outline.b.value, outline.h.value, outline.is_round), 2
    places = search.positions(size, bars, hoop)
    if search.spiral:
        core = LENGTH.quantity(search.core(size, bars.bar, hoop), sheet.system)
        Dc = sheet.given("Dc", core, "diameter of the core, to the outside of the spiral")
        spacing, what = write_pitch(sheet, search, Ag, Dc, hoop), "pitch"
        if spacing.value < 1.01 * plain(hoop.diameter):
            spacing = maximum(spacing, 2 * Constant.of(hoop.diameter))  # turns cannot overlap
    else:
        db = sheet.given("db", bars.bar.diameter, f"diameter of a {bars.bar}")
        dt = sheet.given("dt", hoop.diameter, f"diameter of a {hoop} tie", clause="25.7.2.2")
        side = min(outline.b, outline.h, key=lambda each: each.value)
        spacing, what = (
            floor(columns.maximum_tie_spacing(sheet, db, dt, side), sheet.code.step),
            "spacing",
        )
        if not size.is_round:
            across, _, along, _ = (
                len(column_checks.cross_tied_bars(sheet.code, face))
                for face in column_checks.faces_of(places)
            )
            legs += max(across, along)
            sheet.found(
                "n_cross",
                across + along,
                "cross-ties needed with each tie",
            )
    if own:
        sheet.given("s", own.spacing, f"{what}, as given")
        return own
    if s is not None:
        given = sheet.read("s", s, LENGTH, f"{what}, as given")
        sheet.require(given > Constant.of(hoop.diameter), "more than the bar's diameter")
        return Hoops(hoop, given.quantity, legs)
    return Hoops(hoop, sheet.let("s", spacing, f"{what}, rounded down").quantity, legs)


def _turned(section: Section) -> Section:
    """The same column after a quarter turn."""
    b, h, system = plain(section.b), plain(section.h), section.system
    bars = [
        PlacedBar(
            layer.bars.bar,
            LENGTH.quantity(row.depth - h / 2, system),
            LENGTH.quantity(b / 2 + x, system),
        )
        for row in section.bar_rows
        for x in row.x
        if (layer := row.layers[0]).bars
    ]
    sides = {} if section.diameter else {"b": section.h, "h": section.b}
    return section.replace(layers=(), side_cover=None, bars=bars, **sides)


def _in_words(section: Section, bars: Bars, hoops: Hoops, ok: bool) -> str:
    b, h, s = (
        LENGTH.show(plain(size), section.system) for size in (section.b, section.h, hoops.spacing)
    )
    size = f"{h} round" if section.diameter else f"{b} by {h}"
    steel = f"a {hoops.bar} spiral at {s}" if section.spiral else f"{hoops.bar} ties at {s}"
    steel += " with cross-ties" * (hoops.legs > 2)
    column = f"{size} column with {bars} and {steel}"
    return f"Use {article(column)}." if ok else f"{article(column, capital=True)} is not adequate."


class _Working(NamedTuple):
    code: Edition
    hoops: Hoops


@dataclass(frozen=True, eq=False, repr=False)
class ColumnDesign(Result):
    """`section` is the finished column, and `strength` its interaction diagram under the load.

    `Ast_required` is for strength alone, and may be less than `Ast_min`. It is None if no amount
    of steel would do. `s` is the spacing of the ties, or the pitch of the spiral.
    """

    section: Section
    bars: Bars
    strength: InteractionDiagram
    working: _Working

    Ag_required = Output[Quantity]()
    b = Output[Quantity | None]()
    h = Output[Quantity | None]()
    diameter = Output[Quantity | None]("D")
    Mc = Output[Quantity | None]()
    Kn = Output[float | None]()
    Rn = Output[float | None]()
    Ast_required = Output[Quantity | None]()
    Ast_min = Output[Quantity]()
    Ast = Output[Quantity]()
    rho_g = Output[float]()
    rho_s_min = Output[float | None]()
    s_required = Output[Quantity | None]()
    s = Output[Quantity]()

    headline = ("Ag_required", "Mc", "Ast_required", "Ast", "strength.phiPn_max")
    chosen = ("b", "h", "diameter", "bars", "s")

    def picture(self) -> Picture:
        section, system, curves = self.section, self.sheet.system, self.strength.working
        diagram = diagram_panel(curves, system)
        diagram.width, diagram.pad = 1.35, Pad(0.4, 1.0, 1.5, 0.8)
        Pu, Mu, passes = curves.loads[0]
        x, y = MOMENT.convert(Mu, system), FORCE.convert(Pu, system)
        if passes:
            diagram.point(x, y, "load", side="below right", name="load")
        else:
            diagram.point(x, y, "load fails", "failing", "right", glyph="cross", name="load")
        panels = [
            _section_panel(section, self.working, system),
            _side_panel(section, self.working.hoops, system),
            diagram,
        ]
        where = "inside" if passes else "outside"
        alt = (
            f"{describe(section, system)} {amount(Pu, FORCE, system)} with "
            f"{amount(Mu, MOMENT, system)} lies {where} its design curve."
        )
        return Picture([panels], alt, width=900)


def _section_panel(section: Section, working: _Working, system: System) -> Panel:
    """Each cross-tie is drawn at the bars that it holds."""
    hoops = working.hoops
    if hoops.legs == 2 or section.diameter:
        return section_panel(section, system)
    panel = section_panel(section.replace(ties=Hoops(hoops.bar, hoops.spacing)), system)
    unit, h = profile_of(section, system).unit, plain(section.h)
    faces = column_checks.faces_of(column_checks.bar_positions(working.code, section, 0.0))
    for face, upright in ((faces[0], True), (faces[2], False)):
        for bar in column_checks.cross_tied_bars(working.code, face)[: hoops.legs - 2]:
            bend = (bar.db + plain(hoops.bar.diameter)) / 2 / unit
            if upright:
                x, y = cross_tie(bar.x / unit, (h / 2 + bar.y) / unit, (h / 2 - bar.y) / unit, bend)
            else:
                y, x = cross_tie((h / 2 + bar.y) / unit, bar.x / unit, -bar.x / unit, bend)
            panel.line(x, y, "stirrup", name="crossties", weight=1.4)
    return panel


def _side_panel(section: Section, hoops: Hoops, system: System) -> Panel:
    """A length of the column, from the side."""
    h, s = (LENGTH.convert(plain(size), system) for size in (section.h, hoops.spacing))
    depths = np.array([LENGTH.convert(row.depth, system) for row in section.bar_rows])
    wrap = LENGTH.convert(plain(hoops.bar.diameter) + section.bar_rows[0].diameters[0] / 2, system)
    left, right, height = depths.min() - wrap, depths.max() + wrap, max(2.5 * h, 1.5 * s)
    panel = Panel(width=0.62, height=340, equal=True, pad=Pad(0.6, 2.6, 5.2, 1.0))
    panel.rectangle((0, h), (0, height), "concrete")
    panel.label(h / 2, height, "side view", "note", size=NOTE)
    panel.line(
        *pieces(depths[:, None] * [1, 1], np.tile([0, height], (len(depths), 1))),
        "steel",
        weight=0.8,
    )
    levels = np.arange(s / 4, height - s / 2 * bool(section.spiral), s)[:400]
    if section.spiral:
        turns = np.stack([levels, levels + s / 2], axis=1).ravel()
        panel.line(np.resize([left, right], len(turns)), turns, "stirrup", name="spiral")
    else:
        panel.line(
            *pieces(np.tile([left, right], (len(levels), 1)), levels[:, None] * [1, 1]),
            "stirrup",
            name="ties",
            weight=1.4,
        )
    panel.dimension((h, levels[0]), (h, levels[0] + s), "", "right", 0.6)
    panel.label(
        h,
        levels[0] + s / 2,
        amount(plain(hoops.spacing), LENGTH, system),
        side="right",
        gap=1.0,
        size=NOTE,
    )
    return panel
