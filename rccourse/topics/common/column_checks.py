"""The checks on a column, for every calculation that is given one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

from rccourse.aci import columns, detailing, flexure
from rccourse.aci.editions import CodeSheet, Edition
from rccourse.mechanics import strength
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.strength import Phi
from rccourse.model.bars import Bar
from rccourse.model.hoops import Core, Hoops
from rccourse.model.outline import Geometry
from rccourse.model.section import Bending, Section
from rccourse.sheet.expression import Constant, Expr, Symbol, total
from rccourse.topics.common import strain_compatibility
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import PI, Outline, is_symmetric
from rccourse.topics.common.strain_compatibility import SectionInputs
from rccourse.units.kinds import LENGTH, MOMENT
from rccourse.units.numbers import at_most
from rccourse.units.registry import plain

_NO_BARS = "bar sizes were not given"


def check_detailing(sheet: CodeSheet, section: Section, outline: Outline, fc: Symbol) -> None:
    """The limits on a column's reinforcement ratio, its bars, and its ties or spiral."""
    with sheet.folded("Reinforcement ratio") as fold:
        Ag = sheet.let("Ag", outline.area, "gross area")
        areas = (Constant.of(layer.area) for layer in section.all_layers)
        Ast = sheet.let("Ast", total(areas), "total longitudinal reinforcement")
        fold.conclusion = summary(columns.check_steel_ratio(sheet, Ast, Ag))
    check_bars_and_ties(sheet, section, outline, fc, Ag)


def check_bars_and_ties(
    sheet: CodeSheet, section: Section, outline: Outline, fc: Symbol, Ag: Expr
) -> None:
    """Whatever the inputs allow is checked, and the rest is named as not checked."""
    sizes = [layer.bars.bar for layer in section.all_layers if layer.bars]
    sizes.sort(key=lambda bar: plain(bar.diameter))
    complete = len(sizes) == len(section.all_layers)
    tie = _tie_diameter(sheet.code, section, sizes)
    bars = bar_positions(sheet.code, section, tie)
    if not complete:
        sheet.unchecked("bar spacing", _NO_BARS)
        sheet.unchecked("cover", _NO_BARS)
        _check_cover_of_areas(sheet, section, tie)
    if bars:
        with sheet.folded("Longitudinal bars") as fold:
            if complete:
                count = sheet.given("n_main", len(bars), "number of bars")
                columns.check_bar_count(sheet, count, section.spiral is not None)
            found = [_check_spacing(sheet, bars)] if len(bars) > 1 else []
            found.append(_check_cover(sheet, section, bars, tie))
            fold.conclusion = summary(*found)
    if section.spiral:
        _check_spiral(sheet, section, Ag, fc)
        if not complete:
            sheet.unchecked("number of bars", _NO_BARS)
    elif section.ties:
        with sheet.folded("Ties") as fold:
            s = _check_ties(sheet, section.ties, sizes, outline)
            fold.conclusion = f"{section.ties.bar} at {s}"
            if complete:
                _check_cross_ties(sheet, section, section.ties, bars)
            else:
                for what in ("tie size", "tie spacing of 16 bar diameters", "cross-ties"):
                    sheet.unchecked(what, _NO_BARS)
    else:
        sheet.unchecked(
            "ties", "their spacing was not given" if section.stirrup else "none were given"
        )
        if section.stirrup and sizes:
            dt = sheet.given("dt", section.stirrup.diameter, f"diameter of a {section.stirrup} tie")
            columns.check_tie_size(sheet, dt, sizes[-1])


def check_other_face(
    sheet: CodeSheet,
    section: Section,
    given: SectionInputs,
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
    least = -strength.design_moment(model, eps_cu, Pu.value, phi)
    if least > 0:
        label = "smallest moment that keeps the other face from crushing"
        return columns.check_other_face(sheet, Mu, sheet.found(f"M_min{tag}", least, label, MOMENT))
    return True


@dataclass(frozen=True)
class PhiRule:
    """The rule for φ, to write for one point or to apply to a whole curve."""

    eps_ty: Symbol
    eps_tc: Symbol
    spiral: bool

    def write(self, sheet: CodeSheet, eps_t: Symbol) -> Symbol:
        return flexure.phi(sheet, eps_t, self.eps_ty, self.eps_tc, self.spiral)

    def __call__(self, eps_t: Floats) -> Floats:
        return columns.phi_curve(eps_t, self.eps_ty, self.eps_tc, self.spiral)


class BarPosition(NamedTuple):
    """In mm: x from the centerline, and y down from mid-depth."""

    x: float
    y: float
    db: float

    def clear_to(self, other: "BarPosition") -> float:
        return math.hypot(self.x - other.x, self.y - other.y) - (self.db + other.db) / 2


def _tie_diameter(code: Edition, section: Section, sizes: Sequence[Bar]) -> float:
    """If no tie is given, room is left for the smallest that the code allows."""
    if bar := (section.hoops.bar if section.hoops else section.stirrup):
        return plain(bar.diameter)
    return plain(
        (detailing.tie_bar(code, sizes[-1]) if sizes else detailing.stirrup_bars(code)[0]).diameter
    )


def bar_positions(code: Edition, section: Section, tie: float) -> list[BarPosition]:
    """A layer does not say where its bars stand, so they spread as far as they need and may."""
    h, bars = section.geometry.h, []
    for row in section.bar_rows:
        y, scale = row.depth - h / 2, 1.0
        in_layer = any(row.layers[0] is layer for layer in section.layers)
        if in_layer and section.side_cover is None and len(row.x) > 1 and not section.box:
            db = Constant.of(LENGTH.quantity(max(row.diameters), "SI"))
            inset = detailing.least_cover(code).value + tie + db.value / 2
            allowed = row.width / 2 - inset
            if section.shape == "round":
                allowed = math.sqrt(max((h / 2 - inset) ** 2 - y**2, 0.0))
            needed = (len(row.x) - 1) * (db + columns.minimum_clear_spacing(code, db)).value / 2
            reach = max(row.x[-1], needed)
            # Bars as far from the sides as from the top stay there: the cover check judges them.
            as_at_top = row.width / 2 - (h / 2 - abs(y)) if section.shape != "round" else 0.0
            scale = min(reach, max(allowed, min(as_at_top, row.x[-1]), 0.0)) / row.x[-1]
        bars += [BarPosition(scale * x, y, db) for x, db in zip(row.x, row.diameters, strict=True)]
    return bars


def _check_spacing(sheet: CodeSheet, bars: Sequence[BarPosition]) -> Symbol:
    """Of the pair with the least to spare."""
    sizes = {bar.db: Constant.of(LENGTH.quantity(bar.db, sheet.system)) for bar in bars}
    least = {
        db: columns.minimum_clear_spacing(sheet.code, size).value for db, size in sizes.items()
    }
    one, other = min(
        combinations(bars, 2),
        key=lambda pair: pair[0].clear_to(pair[1]) - least[max(pair[0].db, pair[1].db)],
    )
    clear = sheet.found("s_bars", one.clear_to(other), "clear spacing of the closest bars", LENGTH)
    db = sheet.given("db_main", sizes[max(one.db, other.db)], "their diameter")
    columns.check_clear_spacing(sheet, clear, db)
    return clear


def _distance_to_face(geometry: Geometry, x: float, y: float) -> float:
    if geometry.shape == "round":
        return geometry.h / 2 - math.hypot(x, y)
    depth = y + geometry.h / 2
    # Every edge is level or upright, so its nearest point is found one coordinate at a time.
    return min(
        math.hypot(x - sorted((x1, x, x2))[1], depth - sorted((y1, depth, y2))[1])
        for outline in geometry.outlines()
        for (x1, y1), (x2, y2) in pairwise([*outline, outline[0]])
    )


def _check_cover(
    sheet: CodeSheet, section: Section, bars: Sequence[BarPosition], tie: float
) -> Symbol:
    """Textbooks put bars 2.5 in from a face, which can leave ties up to 1/4 in short of cover."""
    to_bars = min(_distance_to_face(section.geometry, x, y) - db / 2 for x, y, db in bars)
    hoops = "spiral" if section.spiral else "ties" if section.ties else "smallest ties allowed"
    cover = sheet.found("cover", to_bars - tie, f"clear cover to the {hoops}", LENGTH)
    least = detailing.least_cover(sheet.code)
    if cover < least and cover >= least - sheet.code.value("0.25 in", "6 mm"):
        sheet.warn(
            f"The cover to the {hoops} is {cover}, a little under the {least} that the code "
            "requires. Move the bars inward before building it."
        )
    else:
        sheet.check(cover >= least, "cover", "Move the bars inward.", "20.5.1.3")
    return cover


def _check_cover_of_areas(sheet: CodeSheet, section: Section, tie: float) -> None:
    """Steel given as an area fails if even its center is too near a face."""
    h, least = section.geometry.h, detailing.least_cover(sheet.code)
    depths = [plain(layer.depth) for layer in section.layers if layer.bars is None]
    most = min(min(depths), h - max(depths)) - tie
    if not at_most(least.value, most):
        cover = sheet.found("cover_max", most, "cover to the ties, however thin the bars", LENGTH)
        sheet.check(cover >= least, "cover", "Move the reinforcement inward.", "20.5.1.3")


def _check_ties(sheet: CodeSheet, ties: Hoops, sizes: Sequence[Bar], outline: Outline) -> Symbol:
    s = sheet.given("s", ties.spacing, "spacing of the ties")
    dt = sheet.given("dt", ties.bar.diameter, f"diameter of a {ties.bar}")
    db = sheet.given("db", sizes[0].diameter, "smallest longitudinal bar") if sizes else None
    side = min(outline.b, outline.h, key=lambda size: size.value)
    columns.check_tie_spacing(sheet, s, db, dt, side)
    if sizes:
        columns.check_tie_size(sheet, dt, sizes[-1])
    return s


def faces_of(bars: Sequence[BarPosition]) -> list[list[BarPosition]]:
    """The bars along the top, bottom, left and right of a rectangular cage, each in order."""
    xs, ys = [bar.x for bar in bars], [bar.y for bar in bars]
    level = [[bar for bar in bars if abs(bar.y - y) < bar.db / 2] for y in (min(ys), max(ys))]
    upright = [[bar for bar in bars if abs(bar.x - x) < bar.db / 2] for x in (min(xs), max(xs))]
    return [*map(sorted, level), *(sorted(face, key=lambda bar: bar.y) for face in upright)]


def cross_tied_bars(code: Edition, face: Sequence[BarPosition]) -> list[BarPosition]:
    """The fewest bars between a face's corners that must each have a cross-tie (25.7.2.3)."""
    limit, held, i = columns.unsupported_bar_limit(code).value, [], 0
    while i < len(face) - 1:
        may_skip = i + 2 < len(face) and all(
            at_most(face[i + 1].clear_to(face[j]), limit) for j in (i, i + 2)
        )
        i += 2 if may_skip else 1
        held.append(face[i])
    return held[:-1]


def _check_cross_ties(
    sheet: CodeSheet, section: Section, ties: Hoops, bars: Sequence[BarPosition]
) -> None:
    faces = faces_of(bars)
    if len(bars) > 2 and any(len(face) == len(bars) for face in faces):
        enclosed = sheet.found("n_corners", 2, "corners of the ties that hold a bar")
        remedy = "The bars stand in one line. Put a bar in each corner of the ties."
        sheet.check(enclosed >= 4, "a bar in each corner", remedy, "10.7.3.1")
        return
    if section.shape == "round":
        radii = [math.hypot(bar.x, bar.y) for bar in bars]
        if max(radii) - min(radii) > bars[0].db:  # a circular tie holds every bar of a ring
            sheet.unchecked("cross-ties", "the bars do not stand in one ring")
        return
    corners = {bar for face in faces[:2] for bar in face} & {*faces[2], *faces[3]}
    if section.shape != "rectangle" or len(corners) < 4:
        sheet.unchecked("cross-ties", "the bars do not form a rectangular cage")
        return
    if len({bar for face in faces for bar in face}) < len(bars):
        sheet.unchecked("cross-ties for the inner bars", "only bars along the faces are counted")
    most = max(len(cross_tied_bars(sheet.code, face)) for face in faces)
    required = sheet.found("n_legs_req", 2 + most, "legs needed to hold the bars of a face")
    legs = sheet.given("n_legs", ties.legs, "legs provided, with any cross-ties")
    columns.check_cross_ties(sheet, legs, required)


def _check_spiral(sheet: CodeSheet, section: Section, Ag: Expr, fc: Symbol) -> None:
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
        fold.conclusion = f"{bar} at {core.s}"


class Confinement(NamedTuple):
    """`bc` is the core's smaller size."""

    bc: Symbol
    s: Symbol
    fyt: Symbol
    rho_s: Symbol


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
