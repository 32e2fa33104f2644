"""A spread footing under a wall or a column, with the load at its center."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from rccourse.aci import columns, detailing, flexure, footings, materials, shear, slabs
from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE
from rccourse.errors import quoted
from rccourse.figures.captions import stated
from rccourse.figures.marks import Floats
from rccourse.figures.scene import Pad
from rccourse.figures.shapes import uprights
from rccourse.figures.text import NOTE
from rccourse.model.bars import Bar, Bars, MixedBars, SpacedBars, read_bars, read_layer
from rccourse.sheet.expression import Constant, as_expr
from rccourse.topics import (
    AREA,
    DEFAULT_CODE,
    FORCE,
    LENGTH,
    LINE_LOAD,
    SMALL_STRESS,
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
    Symbol,
    System,
    article,
    calculation,
    ceil,
    floor,
    maximum,
    minimum,
    read_fc,
    read_flag,
    read_fy,
    sqrt,
    system_of,
)
from rccourse.topics.common.strain_compatibility import moment_of_couple, write_block_depth
from rccourse.topics.development.development_length import Development, development_length
from rccourse.units.kinds import FLOOR_AREA, SOIL_PRESSURE, UNIT_WEIGHT, dimensioned
from rccourse.units.numbers import close, whole_above
from rccourse.units.registry import plain

Steel = Bars | SpacedBars

THICKEN = "Thicken the footing."
COLUMN = "the column"
_THINNEST, _THICKEST = 10, 96  # in steps of 1 in (25 mm)
_FOR_FEWER_BARS = 1.15  # this much more steel is worth it, to place larger bars


@calculation
def design_footing(
    dead: Input,
    live: Input,
    column: Input | tuple[Input, Input] | list[Input],
    fc: Input,
    fy: Input,
    *,
    qa: Input | None = None,
    wall: bool = False,
    B: Input | None = None,
    L: Input | None = None,
    h: Input | None = None,
    d: Input | None = None,
    square: bool = True,
    depth: Input | None = None,
    soil_weight: Input | None = None,
    bars: str | None = None,
    cross_bars: str | None = None,
    dowels: str | None = None,
    fc_column: Input | None = None,
    code: str = DEFAULT_CODE,
) -> "FootingDesign":
    """A footing for the service loads `dead` and `live`, on soil with an allowable pressure `qa`.

    `column` is the side of a square column, or two sides, parallel to `B` and to `L`. With
    `wall=True` it is the thickness of a concrete wall, the loads are per length, and a strip 12 in
    (1 m) long is designed. With the `depth` of the base below grade, the footing and the soil over
    it (`soil_weight`, 120 pcf or 19 kN/m³) are taken off `qa`. Without it, `qa` is taken as net.

    Sizes and bars are checked if given, and chosen if not. `B` alone makes a square footing, unless
    `square=False`, when `L` is chosen. `bars` ("10 #8", or "#7 at 10 in" under a wall) carry the
    larger moment, and `cross_bars` run the other way. `dowels` ("4 #6") join the column, whose
    concrete is `fc_column` if that differs. A `d` that is given serves for both directions.
    """
    sheet = CodeSheet("Footing design", system_of(dead, column, B, h, qa, fc, fy), code)
    is_wall = read_flag(wall, "wall")
    kind = LINE_LOAD if is_wall else FORCE
    D, Lv, U = ("wD", "wL", "wu") if is_wall else ("PD", "PL", "Pu")
    PD = sheet.read("dead", dead, kind, "service dead load", step=D)
    PL = sheet.read("live", live, kind, "service live load", step=Lv, sign="not negative")
    c1, c2 = _read_column(sheet, column, is_wall)
    fc = materials.concrete_strength(sheet, read_fc(fc))
    fy = materials.steel_strength(sheet, read_fy(fy))
    sheet.require(fy > fc, "more than the concrete's strength")
    fc_above = fc
    if fc_column is not None:
        label = f"concrete strength of the {'wall' if is_wall else 'column'}"
        fc_above = sheet.given("fc_column", read_fc(fc_column, "fc_column"), label)
    soil = _read_soil(sheet, qa, depth, soil_weight)
    sides = _read_sides(sheet, B, L, c1, c2, is_wall, read_flag(square, "square"), soil)
    own = _read_bars(sheet, bars, "bars", is_wall)
    own_cross = _read_bars(sheet, cross_bars, "cross_bars", is_wall)
    if is_wall and dowels is not None:
        raise InputError("dowels are for a column. Leave them out under a wall.", "dowels")
    own_dowels = _read_bars(sheet, dowels, "dowels", spaced=False)
    assert not isinstance(own_dowels, SpacedBars)

    factored = maximum(DEAD_AND_LIVE.of(PD, PL), DEAD_ALONE.of(PD, PL))
    Pu = sheet.let(U, factored, "factored load", clause="5.3.1")
    strip = sheet.given("b", slabs.strip_width(sheet.code), "strip of wall") if is_wall else None
    sizes = [_sizes(sheet)[-1], *(steel.bar for steel in (own, own_cross) if steel)]
    largest = max(sizes, key=lambda bar: plain(bar.diameter))
    db = sheet.given("db_max", largest.diameter, f"diameter allowed for, that of a {largest}")
    cc = footings.cover(sheet)
    given = _Given(PD + PL, Pu, c1, c2, strip, fc, fy, fc_above, soil, sides, cc, db, own_dowels)

    sheet.heading("Thickness")
    h, own_d = _write_thickness(sheet, given, h, d)
    d = own_d or _write_depth(sheet, given, h)
    least = footings.minimum_depth(sheet.code, db)
    sheet.check(d >= least, "minimum effective depth", THICKEN, "13.3.1.2")

    # Service loads set the area. Factored loads set everything that follows.
    sheet.heading("Soil pressure")
    plan = _write_plan(sheet, given, h, d)
    if max(plan.B.value, plan.L.value) > (widest := _widest(sheet)).value:
        raise InputError(
            f"qa = {soil and soil.qa} needs a footing over {widest} across, which is a mat. Check "
            "the loads, the pressure and any side that you gave.",
            "qa",
        )
    punches = not is_wall and not _check_punching(sheet, given, plan)

    along, across = _cantilevers(given, plan)
    each_way = not is_wall and own_cross is None and close(along.length.value, across.length.value)
    each_way = each_way and close(c1.value, c2.value)
    main = _design_direction(sheet, given, plan, along, own)
    cross = main
    if is_wall:
        cross = _design_shrinkage_bars(sheet, given, plan, own_cross)
    elif not each_way:
        other = CodeSheet("The other direction", sheet.system, code)
        cross = _design_direction(other, given, plan, across, own_cross)
        sheet.include(other, conclusion=cross.in_words)
        sheet.let("Mu_cross", cross.Mu, "factored moment in the other direction")
        if cross.As_req is not None:
            sheet.let("As_req_cross", cross.As_req, "its required reinforcement")
        if cross.band:
            sheet.let("gamma_s", cross.band.share, "share of those bars in the central band")
    if own_d and main.steel and cross.steel:
        lower, upper = (Constant.of(each.bar.diameter) for each in (main.steel, cross.steel))
        below = h - d - (lower / 2 if is_wall else (3 * lower + upper) / 4)
        cover = sheet.let("cover", below, "cover that the given {d} leaves")
        sheet.check(cover >= cc, "cover", "Give a smaller d or a larger h.", "20.5.1.3")

    sheet.heading("Bearing" if is_wall else "Bearing and dowels")
    joint = _design_joint(sheet, given, plan)

    materials.check_within_code(sheet, fc, fy, materials.steel_modulus(sheet.scratch()))
    sheet.unchecked(
        "moment and horizontal force at the base", "the load is taken as vertical and central"
    )
    sheet.unchecked("settlement and frost depth", "they need a soils report")
    working = _Working(given, plan, along, main, cross, joint, punches)
    sheet.conclusion = _in_words(working, sheet.system, sheet.ok)
    return FootingDesign(sheet, main.steel, cross.steel, joint, working)


class _Soil(NamedTuple):
    """`burial` is the base's depth below grade, and the unit weights of concrete and soil."""

    qa: Symbol
    burial: tuple[Symbol, Symbol, Symbol] | None


class _Sides(NamedTuple):
    B: Symbol | None
    L: Symbol | None
    square: bool


class _Given(NamedTuple):
    """Under a wall there is a `strip`, loads are per length, and `c1` and `c2` are its width."""

    P: Expr
    Pu: Symbol
    c1: Symbol  # parallel to L
    c2: Symbol  # parallel to B
    strip: Symbol | None
    fc: Symbol
    fy: Symbol
    fc_above: Symbol
    soil: _Soil | None
    sides: _Sides
    cc: Symbol
    db: Symbol
    dowels: Bars | None


class _Plan(NamedTuple):
    """Under a wall, `L` is the strip."""

    B: Symbol
    L: Symbol
    h: Symbol
    d: Symbol
    qu: Symbol
    phi_v: Symbol


class _Cantilever(NamedTuple):
    """The footing in one direction: its bars run along `length`, and are spread across `width`."""

    length: Symbol
    width: Symbol
    column: Symbol


class _Band(NamedTuple):
    share: Symbol
    inside: int  # bars
    s_outside: Symbol


class _Direction(NamedTuple):
    """A footing that is too thin to bend has no `steel`."""

    Mu: Expr
    As_req: Symbol | None = None
    steel: Steel | None = None
    s: Symbol | None = None
    band: _Band | None = None
    hooked: bool = False
    shears: bool = False  # it fails in one-way shear

    @property
    def in_words(self) -> str:
        if self.steel is None:
            return "no bars that work"
        bars = f"{self.steel.bar} at {self.s}" if isinstance(self.steel, SpacedBars) else self.steel
        remarks = [f"{self.band.inside} in the central band"] if self.band else []
        remarks += ["hooked"] * self.hooked
        return f"{bars} ({', '.join(remarks)})" if remarks else str(bars)


def _write_depth(sheet: CodeSheet, given: _Given, h: Symbol) -> Symbol:
    label = "effective depth" if given.strip else "effective depth, to the upper layer of bars"
    return sheet.let("d", h - given.cc - _to_bars(given), label)


def _to_bars(given: _Given) -> Expr:
    return given.db / 2 if given.strip else 1.5 * given.db


def _write_plan(sheet: CodeSheet, given: _Given, h: Symbol, d: Symbol) -> _Plan:
    (B, L, square), soil, step = given.sides, given.soil, footings.plan_step(sheet.code)
    L = given.strip or L
    if soil:
        qe = soil.qa
        if soil.burial:
            Df, wc, ws = soil.burial
            left = soil.qa - wc * h - ws * (Df - h)
            qe = sheet.let("qe", left, "pressure left for the load", SOIL_PRESSURE)
        name, what = ("B_req", "width") if given.strip else ("A_req", "area")
        kind = SPAN if given.strip else FLOOR_AREA
        needed = sheet.let(name, given.P / qe, f"required {what}", kind, "13.3.1.1")

        def side(name: str, formula: Expr, column: Expr) -> Symbol:
            label = "rounded up"
            if formula < (least := column + 2 * _shortest_projection(sheet, given)):
                formula, label = least, "long enough to anchor the bars"
            what = "length" if name == "L" else "width"
            return sheet.let(name, ceil(formula, step), f"{what}, {label}", SPAN)

        if given.strip:
            B = B or side("B", needed, given.c2)
        elif L:
            B = B or side("B", needed / L, given.c2)
        else:
            B = B or side("B", sqrt(needed), maximum(*dict.fromkeys((given.c1, given.c2))))
            L = None if square else side("L", needed / B, given.c1)
    assert B is not None
    L = L or sheet.let("L", B, "the footing is square", SPAN)
    area = B if given.strip else B * L
    if soil:
        q = sheet.let("q", given.P / area, "pressure from the service loads", SOIL_PRESSURE)
        sheet.check(q <= qe, "soil pressure", "Make the footing larger in plan.", "13.3.1.1")
    else:
        sheet.unchecked("the soil pressure", "qa is not given")
    qu = sheet.let("qu", given.Pu / area, "factored net pressure", SOIL_PRESSURE)
    phi_v = sheet.given("phi_v", shear.PHI, "strength reduction factor for shear", clause="21.2.1")
    return _Plan(B, L, h, d, qu, phi_v)


def _check_punching(sheet: CodeSheet, given: _Given, plan: _Plan) -> bool:
    (B, L, _, d, qu, phi_v), c1, c2 = plan, given.c1, given.c2
    sheet.heading("Two-way (punching) shear")
    if not _has_perimeter(given, plan):
        sheet.note(
            "The section at {d}/2 from the column is off the footing: one-way shear governs."
        )
        return True
    around = 4 * (c1 + d) if c1 is c2 else 2 * (c1 + d) + 2 * (c2 + d)
    inside = (c1 + d) ** 2 if c1 is c2 else (c1 + d) * (c2 + d)
    bo = sheet.let("bo", around, "critical perimeter, {d}/2 from the column", clause="22.6.4.1")
    Vu = sheet.let("Vu_two_way", qu * (B * L - inside), "soil force outside the perimeter")
    sheet.let("vu", Vu / (bo * d), "shear stress on it", SMALL_STRESS)
    ratio = 1 if c1 is c2 else c1 / c2 if c1 >= c2 else c2 / c1
    beta = sheet.let("beta", ratio, "column's long side over its short side")
    vc = footings.punching_stress(sheet, given.fc, beta, d, bo)
    phiVc = sheet.let("phiVc_two_way", phi_v * vc * bo * d, "design strength")
    return sheet.check(phiVc >= Vu, "two-way shear", THICKEN, "22.6.5.2")


def _has_perimeter(given: _Given, plan: _Plan) -> bool:
    return bool(not given.strip and given.c1 + plan.d < plan.L and given.c2 + plan.d < plan.B)


def _cantilevers(given: _Given, plan: _Plan) -> list[_Cantilever]:
    """The direction with the larger moment comes first."""
    both = [_Cantilever(plan.B, plan.L, given.c2), _Cantilever(plan.L, plan.B, given.c1)]
    if given.strip:
        return both
    return sorted(both, key=lambda way: -way.width.value * (way.length - way.column).value ** 2)


def _design_direction(
    sheet: CodeSheet, given: _Given, plan: _Plan, way: _Cantilever, own: Steel | None
) -> _Direction:
    """Flexure comes before one-way shear, whose strength in 318-19 depends on the bars."""
    sheet.heading("Flexure")
    lc, Mu, a_max, As_req, As_min = _write_required_steel(sheet, given, plan, way)
    if As_req is None:
        return _Direction(Mu, shears=not _check_one_way(sheet, given, plan, way, lc, As_min))
    b, d, fy = way.width, plan.d, given.fy
    s_max = (slabs.main_spacing_limit if given.strip else footings.spacing_limit)(sheet, plan.h)
    needed = maximum(As_req, As_min)
    steel = own or _choose_bars(sheet, given, way, lc, needed, s_max)
    As, s, band = _write_bars(sheet, given, way, steel, needed, s_max)
    more = "Use larger bars or a closer spacing." if given.strip else "Use more or larger bars."
    sheet.check(As >= As_min, "minimum reinforcement", more, "7.6.1.1")
    a = write_block_depth(sheet, As, fy, flexure.BLOCK_STRESS * given.fc, b)
    if sheet.check(a <= a_max, "tension-controlled", f"Use less steel. {THICKEN}", "21.2.2"):
        Mn = moment_of_couple(As, fy, d, a)
        phiMn = sheet.let("phiMn", flexure.PHI_TENSION * Mn, "design strength")
        sheet.check(phiMn >= Mu, "flexural strength", more, "7.5.1.1")

    shears = not _check_one_way(sheet, given, plan, way, lc, As)

    sheet.heading("Development of the bars")
    room = sheet.let("l_avail", lc - given.cc, "length of bar beyond the face", LENGTH, "13.2.8.3")
    lengths = _development(sheet, given, steel.bar, minimum(s, band.s_outside) if band else s)
    sheet.include(lengths.sheet)
    ld = sheet.let("ld", lengths.working.ld, "development length of a straight bar")
    hooked = ld > room and lengths.working.ldh < ld
    if hooked:
        ld = sheet.let("ldh", lengths.working.ldh, "too long, so try a standard hook")
    remedy = "Use smaller bars, or make the footing larger in plan."
    if sheet.check(ld <= room, "development of the bars", remedy, "13.2.8.3") and hooked:
        sheet.warn(f"The {steel.bar} bars are too short to develop straight. Hook both ends.")
        sheet.unchecked("room for the hooks", "they may be tilted to fit")
    return _Direction(Mu, As_req, steel, s, band, bool(hooked), shears)


def _write_required_steel(
    sheet: CodeSheet, given: _Given, plan: _Plan, way: _Cantilever
) -> tuple[Symbol, Symbol, Symbol, Symbol | None, Symbol]:
    b, d, fc, fy = way.width, plan.d, given.fc, given.fy
    lc = sheet.let("lc", (way.length - way.column) / 2, "cantilever beyond the face", SPAN)
    Mu = sheet.let("Mu", plan.qu * b * lc**2 / 2, "factored moment at the face", clause="13.2.7.1")
    As_min = slabs.minimum_steel(sheet, b, plan.h, fy)
    label = "strength reduction factor, if tension-controlled"
    phi = sheet.given("phi", flexure.PHI_TENSION, label, clause="21.2.2")
    with sheet.folded("Maximum tension-controlled strength"):
        Es, eps_cu = materials.steel_modulus(sheet), flexure.crushing_strain(sheet)
        a_max = flexure.deepest_block(sheet, d, fc, fy, Es, eps_cu)
        most = phi * (flexure.BLOCK_STRESS * fc * b * a_max) * (d - a_max / 2)
        phiMn_max = sheet.let("phiMn_max", most, "design strength then")
    if not sheet.check(Mu <= phiMn_max, "thick enough to bend", THICKEN, "21.2.2"):
        return lc, Mu, a_max, None, As_min
    rho = flexure.required_ratio(sheet, Mu, phi, b, d, fc, fy)
    return lc, Mu, a_max, sheet.let("As_req", rho * b * d, "required reinforcement"), As_min


def _check_one_way(
    sheet: CodeSheet, given: _Given, plan: _Plan, way: _Cantilever, lc: Symbol, As: Expr
) -> bool:
    sheet.heading("One-way shear")
    b, d = way.width, plan.d
    beyond = lc - d if lc >= d else maximum(lc - d, 0)
    label = "soil force beyond {d} from the face"
    Vu = sheet.let("Vu_one_way", plan.qu * b * beyond, label, clause="13.2.7.2")
    web = shear.Web(b, d, given.fc, as_expr(1))
    Vc = shear.concrete_shear_alone(sheet, web, As, size_effect=False)
    phiVc = sheet.let("phiVc_one_way", plan.phi_v * Vc, "design strength")
    return sheet.check(phiVc >= Vu, "one-way shear", THICKEN, "22.5.5.1")


def _write_bars(
    sheet: CodeSheet, given: _Given, way: _Cantilever, steel: Steel, needed: Expr, s_max: Symbol
) -> tuple[Symbol, Symbol, _Band | None]:
    """The area and the spacing, with the checks of the spacing."""
    Ab = sheet.given("Ab", steel.bar.area, f"area of one {steel.bar}")
    db = sheet.given("db", steel.bar.diameter, "its diameter")
    band = None
    if isinstance(steel, SpacedBars):
        s = sheet.given("s", steel.spacing, "spacing of the bars")
        As = sheet.let("As", Ab * way.width / s, "reinforcement provided")
    else:
        n = sheet.given("n", steel.count, "number of bars")
        As = sheet.let("As", n * Ab, "reinforcement provided")
        spread = way.width - 2 * given.cc - db
        if spread <= way.length:
            s = sheet.let("s", spread / (n - 1), "spacing of the bars")
        else:
            s, band = _write_band(sheet, way, n, needed / Ab, spread)
    widest = maximum(s, band.s_outside) if band else s
    closest = minimum(s, band.s_outside) if band and band.inside < n.value else s
    closer = "Use smaller bars, closer together."
    sheet.check(widest <= s_max, "maximum spacing", closer, "7.7.2.3" if given.strip else "8.7.2.2")
    gap = detailing.least_clear_spacing(sheet.code, db)
    sheet.check(closest - db >= gap, "the bars fit", "Use fewer, larger bars.", "25.2.1")
    return As, s, band


def _write_band(
    sheet: CodeSheet, way: _Cantilever, n: Symbol, n_needed: Expr, spread: Expr
) -> tuple[Symbol, _Band]:
    """The band gets its share of the bars that are needed, and the rest go evenly to each side."""
    share = footings.band_fraction(sheet, way.width, way.length)
    least = sheet.let("n_band_min", ceil(share * n_needed), "fewest bars in the band")
    left = minimum(ceil((1 - share) * n / 2), maximum(floor((n - least) / 2), 0))
    outer = sheet.let("n_out", left, "bars on each side of the band")
    inner = sheet.let("n_band", n - 2 * outer, "bars in the band")
    s = sheet.let("s", way.length / inner, "their spacing", LENGTH)
    if outer > 0:
        s_out = sheet.let("s_out", (spread - way.length + s) / (2 * outer), "spacing outside it")
    else:
        s_out = sheet.let("s_out", way.width - (n - 1) * s, "width left beyond the last bars")
    return s, _Band(share, round(inner.value), s_out)


def _design_shrinkage_bars(
    sheet: CodeSheet, given: _Given, plan: _Plan, own: Steel | None
) -> _Direction:
    sheet.heading("Bars along the wall")
    As = slabs.shrinkage_steel(sheet, plan.L, plan.h, given.fy)
    s_max = slabs.shrinkage_spacing_limit(sheet, plan.h)
    if own is None:
        options = [_spaced(sheet, bar, plan.L, As, s_max) for bar in _sizes(sheet)]
        roomy = 2 * slabs.roomy_spacing(sheet.code).value
        own = next((each for each in options if plain(each.spacing) >= roomy), options[-1])
    assert isinstance(own, SpacedBars)
    Ab = sheet.given("Ab_sh", own.bar.area, f"area of one {own.bar}")
    s = sheet.given("s_sh", own.spacing, "spacing of the bars")
    closer = "Put the cross_bars closer together."
    sheet.check(Ab * plan.L / s >= As, "shrinkage reinforcement", closer, "24.4.3.2")
    sheet.check(s <= s_max, "spacing along the wall", closer, "24.4.3.3")
    db = Constant.of(own.bar.diameter)
    gap = detailing.least_clear_spacing(sheet.code, db)
    sheet.check(s - db >= gap, "the bars fit", "Use fewer, larger bars.", "25.2.1")
    return _Direction(as_expr(0), As, own, s)


def _design_joint(sheet: CodeSheet, given: _Given, plan: _Plan) -> Bars | None:
    """Bearing of the concrete on each side of the joint. Dowels carry whatever is left over."""
    c1, c2, fc, fy, code = given.c1, given.c2, given.fc, given.fy, sheet.code
    loaded = given.strip * c2 if given.strip else c1**2 if c1 is c2 else c1 * c2
    A1 = sheet.let("A1", loaded, "loaded area")
    bearing = footings.bearing_strength
    if given.strip:
        weaker = min(fc, given.fc_above, key=lambda each: each.value)
        phiBn = sheet.let("phiBn", bearing(weaker, A1), "bearing strength", clause="22.8.3.2")
        sheet.check(phiBn >= given.Pu * given.strip, "bearing", "Thicken the wall.", "22.8.3.2")
        sheet.unchecked("the wall and its dowels", "its bars are not given")
        return None
    label = "bearing strength of the"
    above = sheet.let("phiBn_column", bearing(given.fc_above, A1), f"{label} column", FORCE)
    spread = 1 + 4 * plan.h / (c1 if c1 >= c2 else c2)  # two across for each one down
    gain = footings.confinement_factor(sheet, plan.B / c2, plan.L / c1, spread)
    below = sheet.let(
        "phiBn_footing", gain * bearing(fc, A1), f"{label} footing", FORCE, "22.8.3.2"
    )
    excess = sheet.let("Pu_dowels", maximum(given.Pu - minimum(above, below), 0), "load left over")
    for_load = excess / (footings.PHI_BEARING * columns.axial_fy(code, fy))
    least = footings.minimum_dowels(sheet, A1)
    needed = sheet.let("Asd_req", maximum(for_load, least), "required dowel area", AREA, "16.3.1.2")
    room = sheet.let("l_dowel", plan.h - given.cc - 2 * given.db, "depth to the top of the bars")

    dowels = given.dowels or _choose_dowels(sheet, given, needed, room)
    n = sheet.given("n_dowels", dowels.count, "number of dowels")
    Ab = sheet.given("Ab_dowel", dowels.bar.area, f"area of one {dowels.bar}")
    db = sheet.given("db_dowel", dowels.bar.diameter, "its diameter")
    Asd = sheet.let("Asd", n * Ab, "dowel area provided")
    sheet.check(Asd >= needed, "dowel area", "Use more or larger dowels.", "16.3.1.2")
    label = "most dowels that fit around the column, within 8% of its area"
    most = sheet.let("n_dowels_max", _most_dowels(sheet, given, db, Ab), label, clause="25.2.3")
    sheet.check(n <= most, "the dowels fit", "Enlarge the column, or use fewer dowels.", "25.2.3")
    length, label = footings.compression_development, "their development length in the"
    ldc = sheet.let("ldc", length(code, db, fc, fy), f"{label} footing", clause="25.4.9.2")
    remedy = "Use smaller dowels, or thicken the footing."
    sheet.check(ldc <= room, "development of the dowels", remedy, "25.4.9.2")
    sheet.let("ldc_column", length(code, db, given.fc_above, fy), f"{label} column", LENGTH)
    for what in (COLUMN, "the dowels' lap with the column's bars"):
        sheet.unchecked(what, "those bars are not an input")
    return dowels


# The choices. Whatever is chosen goes through the checks above, as if it had been given.


def _write_thickness(
    sheet: CodeSheet, given: _Given, h: object, d: object
) -> tuple[Symbol, Symbol | None]:
    """The thickness, and the effective depth if that was given."""
    step, thickest = sheet.code.step, sheet.code.value("120 in", "3000 mm")
    Df = given.soil.burial[0] if given.soil and given.soil.burial else None
    own_h = None if h is None else sheet.read("h", h, LENGTH, "thickness")
    own_d = None if d is None else sheet.read("d", d, LENGTH, "effective depth")
    for size in filter(None, (own_h, own_d)):
        sheet.require(size <= thickest, f"at most {thickest}")
    if own_h:
        least = given.cc + 3 * given.db
        shown = LENGTH.show(least.value, sheet.system)
        sheet.require(own_h >= least, f"at least {shown}, to hold the bars with their cover")
        if own_d:
            sheet.require(own_d < own_h, "less than the thickness")
    elif own_d:
        own_h = sheet.let("h", ceil(own_d + given.cc + _to_bars(given), step), "thickness")
    else:
        most = min(_THICKEST, round(floor(Df / step).value)) if Df else _THICKEST
        trials = range(_THINNEST, max(most, _THINNEST) + 1)
        first = bisect_left(trials, True, key=lambda n: _is_thick_enough(sheet, given, n))
        if first == len(trials) and Df and most < _THICKEST:
            sheet.warn(f"The footing cannot be thicker than its depth below grade, {Df}.")
        label = "thickness, by trial for shear, flexure and any dowels"
        own_h = sheet.found("h", trials[min(first, len(trials) - 1)] * step.value, label, LENGTH)
    if Df:
        sheet.require(Df >= own_h, "at least the footing's thickness")
    return own_h, own_d


def _is_thick_enough(sheet: CodeSheet, given: _Given, steps: int) -> bool:
    """With only the steel that flexure needs, so that any adequate bars will do for shear too."""
    trial, code = sheet.scratch(), sheet.code
    h = trial.let("h", steps * code.step, "")
    plan = _write_plan(trial, given, h, _write_depth(trial, given, h))
    if plan.d < footings.minimum_depth(code, given.db):
        return False
    if not given.strip and not _check_punching(trial, given, plan):
        return False
    densest = Constant.of(_sizes(sheet)[-1].area) / slabs.roomy_spacing(code)
    for way in _cantilevers(given, plan)[: 1 if given.strip else 2]:
        lc, _, a_max, As_req, As_min = _write_required_steel(trial, given, plan, way)
        ductile = 0.75 * flexure.BLOCK_STRESS * given.fc * a_max / given.fy  # room to round up
        if As_req is None or As_req > minimum(densest, ductile) * way.width:
            return False
        if not _check_one_way(trial, given, plan, way, lc, maximum(As_req, As_min)):
            return False
    if dowels := _design_joint(trial, given, plan):
        ldc = footings.compression_development(
            code, Constant.of(dowels.bar.diameter), given.fc, given.fy
        )
        return bool(ldc <= h - given.cc - 2 * given.db)
    return True


def _sizes(sheet: CodeSheet) -> list[Bar]:
    """#4 to #8. Larger bars seldom have room to develop."""
    return detailing.main_bars(sheet.code)[:5]


def _widest(sheet: CodeSheet) -> Constant:
    return sheet.code.value("60 ft", "18 m")


def _development(sheet: CodeSheet, given: _Given, bar: Bar, s: Expr) -> Development:
    apart = LENGTH.quantity(max(s.value, 1.01 * plain(bar.diameter)), sheet.system)
    return development_length(bar, given.fc, given.fy, given.cc, apart, code=sheet.code.name)


def _shortest_projection(sheet: CodeSheet, given: _Given) -> Constant:
    """Room for the cover and for the smallest bar's hook, which is at most 0.02·fy·db/√f'c."""
    db = Constant.of(_sizes(sheet)[0].diameter)
    hook = footings.compression_development(sheet.code, db, given.fc, given.fy)
    return Constant.of(LENGTH.quantity(ceil(given.cc + hook, sheet.code.step).value, sheet.system))


def _spaced(sheet: CodeSheet, bar: Bar, b: Expr, As: Expr, s_max: Expr) -> SpacedBars:
    step = sheet.code.step
    s = maximum(floor(minimum(Constant.of(bar.area) * b / As, s_max), step), step)
    return SpacedBars(bar, LENGTH.quantity(s.value, sheet.system))


def _choose_bars(
    sheet: CodeSheet, given: _Given, way: _Cantilever, lc: Expr, As: Expr, s_max: Symbol
) -> Steel:
    """The largest size that wastes little steel and develops straight, or else with hooks."""
    options: list[tuple[Steel, float, Expr]] = []
    for bar in reversed(_sizes(sheet)):
        fewest = max(whole_above(As.value / plain(bar.area)), 2)
        for n in count(fewest):
            steel = _spaced(sheet, bar, way.width, As, s_max) if given.strip else Bars(n, bar)
            trial = sheet.scratch()
            area, s, band = _write_bars(trial, given, way, steel, As, s_max)
            if given.strip or maximum(s, band.s_outside if band else s) <= s_max:
                break
        if trial.ok or not options:
            options.append((steel, area.value, minimum(s, band.s_outside) if band else s))
    thrifty = _FOR_FEWER_BARS * min(area for _, area, _ in options)
    room, with_hooks = lc - given.cc, None
    for steel, _, apart in sorted(options, key=lambda option: max(option[1], thrifty)):
        lengths = _development(sheet, given, steel.bar, apart).working
        if lengths.ld <= room:
            return steel
        with_hooks = with_hooks or (steel if lengths.ldh <= room else None)
    return with_hooks or options[-1][0]


def _most_dowels(sheet: CodeSheet, given: _Given, db: Expr, Ab: Expr) -> Expr:
    inset = sheet.code.value("2 in", "50 mm") + db / 2  # cover and a tie
    pitch = db + maximum(1.5 * db, sheet.code.value("1.5 in", "40 mm"))
    gaps = [floor((side - 2 * inset) / pitch) for side in (given.c1, given.c2)]
    around = 4 * gaps[0] if given.c1 is given.c2 else 2 * (gaps[0] + gaps[1])
    return minimum(around, floor(columns.MAX_RATIO * given.c1 * given.c2 / Ab))


def _choose_dowels(sheet: CodeSheet, given: _Given, needed: Expr, room: Expr) -> Bars:
    """The fewest that develop in the footing, in pairs, and at least one at each corner."""
    fitting = None
    best = None
    for bar in detailing.main_bars(sheet.code):
        db, Ab = Constant.of(bar.diameter), Constant.of(bar.area)
        dowels = Bars(max(2 * whole_above(needed.value / Ab.value / 2), 4), bar)
        if _most_dowels(sheet, given, db, Ab) < dowels.count:
            continue
        fitting = fitting or dowels
        if footings.compression_development(sheet.code, db, given.fc, given.fy) > room:
            break
        if best is None or dowels.count < best.count:
            best = dowels
        if dowels.count == 4:
            break
    return best or fitting or dowels


# Reading the inputs.


def _read_column(sheet: CodeSheet, column: object, wall: bool) -> tuple[Symbol, Symbol]:
    least = sheet.code.value(*(("6 in", "150 mm") if wall else ("8 in", "200 mm")))
    most = sheet.code.value("120 in", "3000 mm")

    def side(value: object, step: str, label: str) -> Symbol:
        size = sheet.read("column", value, LENGTH, label, step=step)
        sheet.require(size >= least, f"at least {least}")
        sheet.require(size <= most, f"at most {most}")
        return size

    if not isinstance(column, list | tuple):
        c = side(column, *(("tw", "thickness of the wall") if wall else ("c1", "column's side")))
        return c, c
    if wall or len(column) != 2:
        needed = "the wall's thickness" if wall else 'one side, or two, like ("12 in", "18 in")'
        raise InputError(f"column = {quoted(column)} must be {needed}.", "column")
    c2 = side(column[0], "c2", "column's side, parallel to {B}")
    return side(column[1], "c1", "column's side, parallel to {L}"), c2


def _read_soil(sheet: CodeSheet, qa: object, depth: object, weight: object) -> _Soil | None:
    if depth is None and weight is not None:
        raise InputError("soil_weight needs the depth of the base below grade.", "soil_weight")
    if qa is None:
        if depth is not None:
            raise InputError("depth is for the soil pressure. Give qa with it.", "depth")
        return None
    label = "allowable soil pressure" + ", net of the footing and the soil on it" * (depth is None)
    allowed = sheet.read("qa", qa, SOIL_PRESSURE, label)
    least, most = sheet.code.value("0.2 ksf", "10 kPa"), sheet.code.value("100 ksf", "4800 kPa")
    sheet.require(allowed >= least, f"at least {least}. Check its unit")
    sheet.require(allowed <= most, f"at most {most}. Check its unit")
    if depth is None:
        return _Soil(allowed, None)
    Df = sheet.read("depth", depth, SPAN, "depth of the base below grade", step="Df")
    wc = materials.unit_weight(sheet)
    usual = footings.soil_weight(sheet.code)
    label = "unit weight of the soil"
    ws = sheet.read(
        "soil_weight", usual if weight is None else weight, UNIT_WEIGHT, label, step="ws"
    )
    sheet.require(ws <= wc, "no more than the concrete's unit weight")
    sheet.require(Df >= _THINNEST * sheet.code.step, "enough to bury the footing. Check its unit")
    weighs = SOIL_PRESSURE.show((wc * Df).value, sheet.system)
    sheet.require(allowed > wc * Df, f"more than the weight of concrete to that depth, {weighs}")
    return _Soil(allowed, (Df, wc, ws))


def _read_sides(
    sheet: CodeSheet, B: object, L: object, c1: Symbol, c2: Symbol, wall: bool, square: bool,
    soil: _Soil | None,
) -> _Sides:  # fmt: skip
    if wall and L is not None:
        raise InputError("L is for a column's footing. Under a wall, give only the width B.", "L")
    if soil is None and (B is None or (L is None and not square and not wall)):
        raise InputError("qa is missing. Give the allowable soil pressure, or the size.", "qa")

    def side(name: str, value: object, label: str, *covered: Symbol) -> Symbol | None:
        if value is None:
            return None
        size = sheet.read(name, value, SPAN, label)
        for column in covered:
            sheet.require(size > column, f"more than the {'wall' if wall else 'column'} is wide")
        sheet.require(size <= _widest(sheet), f"at most {_widest(sheet)}")
        return size

    both = [c1] if square and L is None else []
    return _Sides(side("B", B, "width", c2, *both), side("L", L, "length", c1), square)


def _read_bars(sheet: CodeSheet, value: object, name: str, spaced: bool) -> Steel | None:
    if value is None:
        return None
    steel: Steel | None = None
    if not spaced:
        steel = read_bars(value, name, sheet.code.metric)
        if isinstance(steel, MixedBars) or steel.count < 2:
            raise InputError(f"{name} = {quoted(value)} must be two or more of one size.", name)
    elif isinstance(value, str | SpacedBars) and any(mark in str(value) for mark in ("@", "at")):
        steel = read_layer((str(value), "1 in"), name).in_edition(sheet.code.metric).spaced
    if steel is None:
        raise InputError(
            f'{name} = {quoted(value)} must give a bar and its spacing, like "#6 at 10 in".', name
        )
    sheet.read_bar(steel.bar, name, "slab")
    return steel


class _Working(NamedTuple):
    given: _Given
    plan: _Plan
    way: _Cantilever
    main: _Direction
    cross: _Direction
    dowels: Bars | None
    punches: bool


def _described(working: _Working, system: System, capital: bool) -> str:
    plan = working.plan
    B, L = (dimensioned(side.value, system) for side in (plan.B, plan.L))
    size = f"{B} wide" if working.given.strip else f"{B} square" if B == L else f"{B} by {L}"
    return article(f"footing {size} and {plan.h} thick", capital=capital)


def _in_words(working: _Working, system: System, ok: bool) -> str:
    given, plan, _, main, cross, dowels, _ = working
    footing = _described(working, system, capital=not ok)
    if not ok:
        return f"{footing}{f', with {main.in_words},' if main.steel else ''} is not adequate."
    if given.strip:
        return f"Use {footing}, with {main.in_words} across it and {cross.in_words} along it."
    steel = f"{main.in_words} each way"
    if cross is not main:
        first, second = ("B", "L") if working.way.length is plan.B else ("L", "B")
        steel = (
            f"{main.in_words} parallel to {{{first}}}, {cross.in_words} parallel to {{{second}}}"
        )
    return f"Use {footing}, with {steel}, and {dowels} dowels."


@dataclass(frozen=True, eq=False, repr=False)
class FootingDesign(Result):
    """`Mu`, `As_required`, `bars` and the one-way shear are for the direction of the larger moment.

    Under a wall they are for one strip, and `L` is None. `Vu_two_way` is None where the punching
    perimeter is off the footing. `As_required` is for strength alone; it and `bars` are None if the
    footing is too thin to bend.
    """

    bars: Steel | None
    cross_bars: Steel | None
    dowels: Bars | None
    working: _Working

    qe = Output[Quantity | None]()
    A_required = Output[Quantity | None]("A_req")
    B_required = Output[Quantity | None]("B_req")
    B = Output[Quantity]()
    L = Output[Quantity | None]()
    h = Output[Quantity]()
    d = Output[Quantity]()
    qu = Output[Quantity]()
    bo = Output[Quantity | None]()
    Vu_two_way = Output[Quantity | None]()
    vu = Output[Quantity | None]()
    phiVc_two_way = Output[Quantity | None]()
    Vu_one_way = Output[Quantity]()
    phiVc_one_way = Output[Quantity]()
    Mu = Output[Quantity]()
    As_required = Output[Quantity | None]("As_req")
    As_min = Output[Quantity]()
    As = Output[Quantity | None]()
    Mu_cross = Output[Quantity | None]()
    As_required_cross = Output[Quantity | None]("As_req_cross")
    gamma_s = Output[float | None]()
    phiBn_column = Output[Quantity | None]()
    phiBn_footing = Output[Quantity | None]()
    Asd_required = Output[Quantity | None]("Asd_req")
    ldc = Output[Quantity | None]()
    ldc_column = Output[Quantity | None]()

    headline = ("B", "L", "h", "qu", "Mu", "As_required")
    chosen = ("B", "L", "h", "bars", "cross_bars", "dowels")

    def picture(self) -> Picture:
        system, plan = self.sheet.system, self.working.plan
        panels = [_plan_panel(self.working, system), _section_panel(self.working, system)]
        alt = (
            f"{_described(self.working, system, capital=True)}, in plan and section, with its "
            f"critical sections. It has {self.working.main.in_words}, and the soil pushes up with "
            f"{plan.qu}."
        )
        return Picture([panels], alt, width=900)


def _positions(direction: _Direction, width: float, length: float, cover: float) -> Floats:
    """Where the bars lie across the `width`, in mm from its center."""
    steel, band = direction.steel, direction.band
    if steel is None or direction.s is None:
        return np.empty(0)
    s, spread = direction.s.value, width - 2 * cover - plain(steel.bar.diameter)
    n = band.inside if band else steel.count if isinstance(steel, Bars) else int(spread / s) + 1
    middle = s * (np.arange(n) - (n - 1) / 2)
    if band is None or not isinstance(steel, Bars):
        return middle
    outer = (length - s) / 2 + band.s_outside.value * (1 + np.arange((steel.count - n) // 2))
    return np.concatenate([-outer[::-1], middle, outer])


def _plan_panel(working: _Working, system: System) -> Panel:
    """In mm, with the main bars running from left to right."""
    given, plan, way, main, cross, _, punches = working
    panel = Panel("Plan", height=370, equal=True, pad=Pad(3.0, 1.0, 1.0, 2.8))
    x, c, d, cc = way.length.value / 2, way.column.value / 2, plan.d.value, given.cc.value
    y = 0.7 * x if given.strip else way.width.value / 2
    e = y if given.strip else (given.c1 if way.column is given.c2 else given.c2).value / 2
    u, v = c + d / 2, e + d / 2
    panel.rectangle((-x, x), (-y, y), "concrete", name="footing", outline=False)
    if cross.band:
        panel.rectangle((-y, y), (-y, y), "note", legend="central band", outline=False)
    if main.band:
        panel.rectangle((-x, x), (-x, x), "note", legend="central band", outline=False)
    if main.shears:
        panel.rectangle((c + d, x), (-y, y), "failing", outline=False)
    if punches:
        panel.rectangle((-u, u), (-v, v), "failing", outline=False)
    panel.line([-x, x, x, -x, -x], [-y, -y, y, y, -y])
    up, along = uprights(_positions(main, 2 * y, 2 * x, cc), (cc - x, x - cc))
    panel.line(along, up, "hanger", name="bars", weight=0.7)
    across = uprights(_positions(cross, 2 * x, 2 * y, cc), (cc - y, y - cc))
    panel.line(*across, "hanger", name="cross bars", weight=0.7)
    panel.rectangle((-c, c), (-e, e), "support", name="column")
    panel.line(-c, [-y, y], "moment", legend="moment")
    if c + d < x:
        panel.line(c + d, [-y, y], "series3", legend="one-way shear" + " fails" * main.shears)
    if _has_perimeter(given, plan):
        legend = "two-way shear" + " fails" * punches
        panel.line([-u, u, u, -u, -u], [-v, -v, v, v, -v], "series2", legend=legend)

    def size(side: Symbol) -> str:
        return f"{{{side.name}}} = {dimensioned(side.value, system)}"

    panel.dimension((-x, -y), (x, -y), size(way.length), "below")
    if not given.strip:
        panel.dimension((-x, -y), (-x, y), size(way.width), "left")
    return panel


def _section_panel(working: _Working, system: System) -> Panel:
    given, plan, way, main, cross, dowels, _ = working
    panel = Panel("Section", width=1.15, height=370, equal=True, pad=Pad(3.0, 2.6, 3.0, 2.4))
    x, c, cc = way.length.value / 2, way.column.value / 2, given.cc.value
    h, d = plan.h.value, plan.d.value
    rise = max(0.3 * x, 0.7 * h)
    panel.rectangle((-x, x), (0, h), "concrete", name="footing")
    panel.rectangle((-c, c), (h, h + rise), "support")
    panel.spread_load((-x, x), -0.6 * rise, 0, "reaction", "soil pressure")
    panel.label(0, -0.6 * rise, f"{{qu}} = {plan.qu}", "reaction", "below")
    panel.arrow((0, h + 1.7 * rise), (0, h + rise), "demand")
    panel.label(0, h + 1.7 * rise, f"{{{given.Pu.name}}} = {given.Pu}", "demand")
    panel.line(-c, [0, h], "moment")
    if c + d < x:
        panel.line(c + d, [0, h], "series3")
    if _has_perimeter(given, plan):
        panel.line(*uprights(np.array([-c - d / 2, c + d / 2]), (0, h)), "series2")
    if main.steel:
        db, end = plain(main.steel.bar.diameter), x - cc
        level, hook = cc + db / 2, min(cc + 12 * db, h - cc / 2) if main.hooked else cc + db / 2
        panel.line([-end, -end, end, end], [hook, level, level, hook], "steel", weight=0.7)
        text = main.in_words.replace(" (", "\n(")
        panel.label(-(x + c) / 2, h, text, side="above left", size=NOTE)
        if cross.steel:
            radius = plain(cross.steel.bar.diameter) / 2
            at = _positions(cross, 2 * x, way.width.value, cc)
            panel.circles(at, cc + db + radius, radius, name="cross bars")
    if dowels:
        at_face, foot = c - 0.8 * cc, cc + 2.5 * given.db.value
        for side in (-1, 1):
            xs = side * np.array([at_face, at_face, min(at_face + 2 * cc, x - cc)])
            panel.line(xs, [h + 0.85 * rise, foot, foot], "steel", name="dowels", weight=0.55)
        panel.label(c, h + 0.6 * rise, f"{dowels} dowels", side="right", size=NOTE)
    panel.dimension((-x, 0), (-x, h), stated("h", h, LENGTH, system), "left")
    panel.dimension((x, h - d), (x, h), stated("d", d, LENGTH, system), "right")
    return panel
