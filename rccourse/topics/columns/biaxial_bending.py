"""A short column under axial load and moments about both axes."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rccourse.aci import columns
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.profile import Profile, profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import add_steel, concrete_panel, describe
from rccourse.figures.shapes import pieces
from rccourse.figures.style import Role
from rccourse.mechanics import biaxial, strength
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.biaxial import Column, Tilted
from rccourse.mechanics.laws import ElasticPlastic, StressBlock
from rccourse.mechanics.strength import Phi
from rccourse.model.placing import check_apart
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Symbol, function, minimum, sqrt, total
from rccourse.topics import Input
from rccourse.topics.columns import column_steps
from rccourse.topics.columns.column_steps import WrittenColumn
from rccourse.topics.common import section_steps, strain_compatibility
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import SteelLayer
from rccourse.topics.common.strain_compatibility import SectionInputs
from rccourse.units.kinds import AREA, FORCE, LENGTH, MOMENT, System, typed
from rccourse.units.reading import optional, read, read_flag, read_number
from rccourse.units.registry import Quantity, plain

_AROUND = np.linspace(0, 2 * np.pi, 97)
_NO_MOMENT = "Under this axial load the section cannot carry a moment in that direction."
_PLACES = 9  # decimals that are kept, so that a zero is not shown as round-off


@calculation
def biaxial_bending(
    section: Section,
    P: Input | None = None,
    *,
    angle: float = 45,
    Pu: Input | None = None,
    Mux: Input | None = None,
    Muy: Input | None = None,
    deduct_displaced: bool = True,
    code: str = DEFAULT_CODE,
) -> "BiaxialBending":
    """The moments Mx (compressing the top) and My (the right side) that crush a column.

    Give a nominal load `P` for the contour of nominal strength, worked in full where the moment
    points `angle` degrees from Mx toward My. Or give factored `Pu`, `Mux` and `Muy` to check them.
    """
    sheet, section = section_steps.open_sheet("Biaxial bending", section, code, any_shape=True)
    direction = math.radians(read_number(angle, "angle", -360, 360))
    nominal = optional(P, lambda value: read(value, FORCE, "P", "any"))
    demand = _read_demand(nominal, Pu, Mux, Muy)
    deduct = read_flag(deduct_displaced, "deduct_displaced")
    column = column_steps.write_column(sheet, section, "positive", deduct, fold_ends=True)
    model = _model_of(section, column.given)
    if demand is None:
        contour, tilt = _write_nominal(sheet, column, model, nominal, direction)
    else:
        contour, tilt = _write_check(sheet, column, model, demand, direction)
    return BiaxialBending(sheet, section=section, working=_Working(model, contour, tilt))


class _FactoredLoad(NamedTuple):
    Pu: Quantity
    Mux: Quantity
    Muy: Quantity


class _Solution(NamedTuple):
    """A neutral axis that gives a moment in the direction asked for."""

    moment: float
    angle: float
    c: float


def _read_demand(P: Quantity | None, Pu: object, Mux: object, Muy: object) -> _FactoredLoad | None:
    if Pu is None and Mux is None and Muy is None:
        return None
    if P is not None or Pu is None or Mux is None or Muy is None:
        given = "" if P is None else f"P = {typed(P)} is a nominal load. "
        raise InputError(f"{given}To check a factored load, give Pu, Mux and Muy, and no P.")
    return _FactoredLoad(
        Pu=read(Pu, FORCE, "Pu", "any"),
        Mux=read(Mux, MOMENT, "Mux", "any"),
        Muy=read(Muy, MOMENT, "Muy", "any"),
    )


def _model_of(section: Section, given: SectionInputs) -> Column:
    """In x and y from the gross centroid, with y upward."""
    if bare := next((layer for layer in section.layers if layer.bars is None), None):
        raise InputError(
            f"layers: {bare} does not say where the steel is across the section. Give bars, like "
            'layers=["3 #9 at 2.5 in"] or bars="8 #9 around at 2.5 in".'
        )
    if section.layers and section.bars:  # a layer is spread with no regard to the placed bars
        check_apart(section.bar_rows, section.system)
    geometry, bars = section.geometry, []
    for row in section.bar_rows:
        sizes = {plain(own.bars.bar.diameter): own.bars.bar for own in row.layers if own.bars}
        for x, diameter in zip(row.x, row.diameters, strict=True):
            bars.append((plain(sizes[diameter].area), x, geometry.centroid - row.depth))
    return Column(
        outlines=[
            [(x, geometry.centroid - depth) for x, depth in each] for each in geometry.outlines()
        ],
        radius=geometry.h / 2 if section.shape == "round" else None,
        bars=np.array(bars),
        block=StressBlock(given.block_stress.value, given.beta1.value, given.eps_cu.value),
        steel=ElasticPlastic(given.fy.value, given.Es.value),
        deduct_displaced=given.deduct,
    )


@dataclass(frozen=True)
class Contour:
    """With a `demand` (Mux, Muy), P is factored and the moments are design strengths."""

    P: float
    Mx: Floats
    My: Floats
    demand: tuple[float, float] | None
    passes: bool
    estimate: tuple[Floats, Floats] | None  # a quarter of Bresler's contour


class Tilt(NamedTuple):
    """The state at crushing. `reach` is from the centroid to the extreme compression fiber."""

    angle: float
    c: float
    a: float
    reach: float
    Mnx: float
    Mny: float


def _write_nominal(
    sheet: CodeSheet, column: WrittenColumn, model: Column, load: Quantity | None, direction: float
) -> tuple[Contour, Tilt | None]:
    P = sheet.given("P", load or FORCE.quantity(0.0, sheet.system), "axial load, compression +")
    least, most = model.axial_range()
    if not least < P.value < most:
        raise InputError(
            f"P = {P} is beyond the section's capacity. It must be between {P.unit.show(least)} "
            f"(pure tension) and {P.unit.show(most)} (pure compression).",
            "P",
        )
    if P.value > 0:
        columns.check_nominal_load(sheet, P, column.Pn_max)
    tilt = estimate = None
    if solutions := _solve(model, direction, P.value, None):
        found, _ = _write_strongest(sheet, column, model, solutions, P, factored=False)
        tilt, estimate = found.drawn, _write_estimate(sheet, column, model, found, P.value, None)
    else:
        sheet.warn(_NO_MOMENT)
    Mx, My = Tilted(model, _AROUND).contour(P.value)
    return Contour(P=P.value, Mx=Mx, My=My, demand=None, passes=True, estimate=estimate), tilt


def _write_check(
    sheet: CodeSheet, column: WrittenColumn, model: Column, load: _FactoredLoad, direction: float
) -> tuple[Contour, Tilt | None]:
    """`direction` is used only if there is no moment to give one."""
    Pu = sheet.given("Pu", load.Pu, "factored axial load, compression +")
    Mux = sheet.given("Mux", load.Mux, "factored moment about x")
    Muy = sheet.given("Muy", load.Muy, "factored moment about y")
    Mu = sheet.let("Mu", sqrt(Mux**2 + Muy**2), "their resultant")
    direction = math.atan2(Muy.value, Mux.value) if Mu.value else direction
    nothing, phi = np.empty(0), column.phi
    failed = Contour(
        Pu.value, nothing, nothing, demand=(Mux.value, Muy.value), passes=False, estimate=None
    )
    if not column.check_axial_load(sheet, Pu):
        return failed, None
    Mx, My = Tilted(model, _AROUND).contour(Pu.value, phi)
    if not (solutions := _solve(model, direction, Pu.value, phi)):
        none = sheet.found("phiMn", 0.0, "design strength in that direction", MOMENT)
        remedy = f"{_NO_MOMENT} Place the steel more symmetrically."
        sheet.check(none > Mu, "moment at that axial load", remedy, "10.5.1.1")
        return replace(failed, Mx=Mx, My=My), None
    found, phiMn = _write_strongest(sheet, column, model, solutions, Pu, factored=True)
    passes = columns.check_moment(sheet, phiMn, Mu, "")
    if len(solutions) == 2:  # the contour does not surround zero moment
        M_min = sheet.found(
            "M_min", solutions[0].moment, "smallest moment in that direction", MOMENT
        )
        passes &= columns.check_other_face(sheet, Mu, M_min)
    estimate = _write_estimate(sheet, column, model, found, Pu.value, phi)
    return replace(failed, Mx=Mx, My=My, passes=passes, estimate=estimate), found.drawn


def _solve(model: Column, direction: float, P: float, phi: Phi) -> list[_Solution]:
    """Where the moment, as it grows from zero, enters the contour and where it first leaves.

    Usually it starts inside, and there is one. A lopsided contour may have two, or none. Where φ
    falls faster than Pn grows, the contour folds, and what lies beyond the fold is not counted.
    """
    if not (angles := biaxial.angles_toward(model, direction, P, phi)):
        return []
    view = Tilted(model, np.array(angles))
    c = view.neutral_axes(P, phi)
    moments = np.hypot(*view.moments(c, phi))
    crossings = sorted(map(_Solution, moments.tolist(), angles, c.tolist()))
    return crossings[: 1 if len(crossings) % 2 else 2]


class TiltedStrength(NamedTuple):
    Pn: Symbol
    Mnx: Symbol
    Mny: Symbol
    Mn: Symbol
    eps_t: Symbol
    drawn: Tilt


def _write_strongest(
    sheet: CodeSheet,
    column: WrittenColumn,
    model: Column,
    solutions: list[_Solution],
    load: Symbol,
    factored: bool,
) -> tuple[TiltedStrength, Symbol]:
    """Its forces, the proof that they carry the load, and φMn."""
    found = _write_strength(sheet, column, model, solutions[-1].angle, solutions[-1].c)
    phi = column.phi.write(sheet, found.eps_t)
    carried = phi * found.Pn if factored else found.Pn
    sheet.let("SigmaF", carried - load, "out-of-balance force", clause="22.2.1.1")
    return found, sheet.let("phiMn", phi * found.Mn, "design strength in that direction")


def _write_estimate(
    sheet: CodeSheet,
    column: WrittenColumn,
    model: Column,
    found: TiltedStrength,
    load: float,
    phi: Phi,
) -> tuple[Floats, Floats] | None:
    if section_steps.is_symmetric(column.section) and section_steps.is_even_sideways(
        column.section
    ):
        return _write_bresler(sheet, column, model, found, load, phi)
    sheet.note("Bresler's estimate is left out: it is for sections symmetric about both axes.")
    return None


class _Axis(NamedTuple):
    """The neutral axis, and the block above it. Distances are normal to it."""

    theta: Symbol
    c: Symbol
    a: Symbol
    r: Symbol  # from the centroid to the extreme compression fiber


class _Bar(NamedTuple):
    """A row of the table."""

    number: str
    x: Symbol
    y: Symbol
    d: Symbol
    strain: Symbol
    stress: Symbol
    force: Symbol


def _write_strength(
    sheet: CodeSheet, column: WrittenColumn, model: Column, angle: float, depth: float
) -> TiltedStrength:
    """The forces with the neutral axis at this tilt and depth, and their sums."""
    given, view = column.given, Tilted(model, np.array([angle]))
    sheet.note("{x} runs to the right of the gross centroid, and {y} upward.")
    turned = round(math.remainder(angle, math.tau), 12)
    label = f"angle of the neutral axis, in radians ({math.degrees(turned):.1f}°)"
    theta = sheet.found("theta", turned, label)
    c = sheet.found("c", depth, "its distance from the extreme compression fiber", LENGTH)
    with sheet.folded("The stress block") as fold:
        label = "centroid to that fiber, perpendicular to the axis"
        r = sheet.found("r", view.reach[0], label, LENGTH)
        axis = _Axis(theta=theta, c=c, a=_write_block_depth(sheet, given, view, c), r=r)
        Cc, xc, yc = _write_block(sheet, given, view, depth)
        fold.conclusion = summary(Cc, xc, yc)
    with sheet.folded("The bars") as fold:
        layers, bars = _write_bars(sheet, column, model, axis, int(view.depths.argmax()))
        sheet.table(("Bar", "{x}", "{y}", "{d}", "strain", "stress", "net force"), bars)
        Fs = sheet.let("Fs", total(bar.force for bar in bars), "force")
        Msx = sheet.let("Msx", total(bar.force * bar.y for bar in bars), "moment about x")
        Msy = sheet.let("Msy", total(bar.force * bar.x for bar in bars), "moment about y")
        fold.conclusion = summary(Fs, Msx, Msy)
    Pn = sheet.let("Pn", Cc + Fs, "axial strength")
    Mnx = sheet.let("Mnx", Cc * yc + Msx, "moment about x")
    Mny = sheet.let("Mny", Cc * xc + Msy, "moment about y")
    Mn = sheet.let("Mn", sqrt(Mnx**2 + Mny**2), "their resultant")
    eps_t = strain_compatibility.write_tensile_strain(sheet, replace(given, layers=layers), c)
    drawn = Tilt(angle, c=depth, a=axis.a.value, reach=r.value, Mnx=Mnx.value, Mny=Mny.value)
    return TiltedStrength(Pn=Pn, Mnx=Mnx, Mny=Mny, Mn=Mn, eps_t=eps_t, drawn=drawn)


def _write_block_depth(sheet: CodeSheet, given: SectionInputs, view: Tilted, c: Symbol) -> Symbol:
    a, whole = given.beta1 * c, view.section.height
    if a.value > whole:
        a = minimum(a, sheet.found("h_theta", whole, "depth perpendicular to the axis", LENGTH))
    return sheet.let("a", a, "depth of the stress block", clause="22.2.2.4.1")


def _write_block(
    sheet: CodeSheet, given: SectionInputs, view: Tilted, c: float
) -> tuple[Symbol, Symbol, Symbol]:
    """The concrete's force, and the x and y at which it acts."""
    force, about_x, about_y = (float(value[0]) for value in view.block(np.array([c])))
    Ac = sheet.found(
        "Ac", force / given.block_stress.value, "area of concrete within that depth", AREA
    )
    xc = sheet.found("xc", round(about_y / force, _PLACES), "its centroid, to the right", LENGTH)
    yc = sheet.found("yc", round(about_x / force, _PLACES), "its centroid, upward", LENGTH)
    return (
        sheet.let("Cc", given.block_stress * Ac, "force in the block", clause="22.2.2.4.1"),
        xc,
        yc,
    )


def _write_bars(
    sheet: CodeSheet, column: WrittenColumn, model: Column, axis: _Axis, farthest: int
) -> tuple[list[SteelLayer], list[_Bar]]:
    """Each bar is a layer of its own. Only the farthest has its working shown."""

    def place(name: str, value: float, label: str) -> Symbol:
        return sheet.given(name, LENGTH.quantity(round(value, _PLACES), sheet.system), label)

    layers, bars = [], []
    for i, (area, across, up) in enumerate(model.bars.tolist()):
        number = str(i + 1)
        tag, title = f"_b{number}", f"Working for bar {number}, the farthest"
        with sheet.unshown(i != farthest), sheet.folded(title):
            Ab = sheet.given(f"As{tag}", AREA.quantity(area, sheet.system), "its area")
            x, y = place(f"x{tag}", across, "to the right"), place(f"y{tag}", up, "upward")
            above = x * function("sin", axis.theta) + y * function("cos", axis.theta)
            d = sheet.let(f"d{tag}", axis.r - above, "from the extreme compression fiber")
            layers.append(SteelLayer(Ab, d, tag, column.section.all_layers[0]))
            eps, fs, _, F = strain_compatibility.write_force(
                sheet, column.given, layers[-1], axis.c, axis.a
            )
        bars.append(_Bar(number, x=x, y=y, d=d, strain=eps, stress=fs, force=F))
    return layers, bars


def _write_bresler(
    sheet: CodeSheet,
    column: WrittenColumn,
    model: Column,
    found: TiltedStrength,
    load: float,
    phi: Phi,
) -> tuple[Floats, Floats]:
    """His estimate of this point, from bending about each axis alone. Gives a quarter contour."""
    with sheet.folded("Bresler's estimate, for comparison") as fold:
        if sheet.decide(
            found.Pn >= 0.1 * column.given.fc * column.Ag,
            "enough axial load for the reciprocal formula",
            "too little axial load for the reciprocal formula: take a straight contour",
        ):
            estimate = _write_reciprocal_load(sheet, model, found, column.P0)
            fold.conclusion = f"It gives {estimate} for {{Pn}}."
            return biaxial.reciprocal_contour(model, load, phi)
        estimate = _write_straight_contour(sheet, model, found)
        fold.conclusion = f"A straight contour gives {estimate} for {{Mn}}."
    Mx0, My0 = (view.capacity(load, phi) for view in model.about_each_axis())
    return np.array([Mx0, 0.0]), np.array([0.0, My0])


def _write_reciprocal_load(
    sheet: CodeSheet, model: Column, found: TiltedStrength, P0: Symbol
) -> Symbol:
    def alone(name: str, view: Tilted, e: Symbol) -> Symbol:
        load = strength.load_at_eccentricity(view.section, view.eps_cu, e.value)
        return sheet.found(name, load, f"strength with {{{e.name}}} alone", FORCE)

    about_x, about_y = model.about_each_axis()
    ey = sheet.let("ey", abs(found.Mnx) / found.Pn, "eccentricity along y")
    ex = sheet.let("ex", abs(found.Mny) / found.Pn, "eccentricity along x")
    Pnx, Pny = alone("Pnx", about_x, ey), alone("Pny", about_y, ex)
    return sheet.let("Pn_Bresler", 1 / (1 / Pnx + 1 / Pny - 1 / P0), "estimate of {Pn}")


def _write_straight_contour(sheet: CodeSheet, model: Column, found: TiltedStrength) -> Symbol:
    about_x, about_y = model.about_each_axis()
    Mx0 = sheet.found("Mx0", about_x.capacity(found.Pn.value), "strength about x alone", MOMENT)
    My0 = sheet.found("My0", about_y.capacity(found.Pn.value), "strength about y alone", MOMENT)
    used = abs(found.Mnx) / Mx0 + abs(found.Mny) / My0
    return sheet.let("Mn_Bresler", found.Mn / used, "estimate of {Mn}")


class _Working(NamedTuple):
    column: Column
    contour: Contour
    tilt: Tilt | None


class Surface(NamedTuple):
    """Nominal strengths. Each row is a closed contour at one axial load."""

    P: Quantity
    Mx: Quantity
    My: Quantity


@dataclass(frozen=True, eq=False, repr=False)
class BiaxialBending(Result):
    """`Mx` and `My` are the contour: nominal strength at `P`, or design strength at `Pu`."""

    section: Section
    working: _Working

    c = Output[Quantity | None]()
    theta = Output[float | None]()
    eps_t = Output[float | None]()
    phi = Output[float | None]()
    Pn = Output[Quantity | None]()
    Mnx = Output[Quantity | None]()
    Mny = Output[Quantity | None]()
    Mn = Output[Quantity | None]()
    phiMn = Output[Quantity | None]()
    Pn_Bresler = Output[Quantity | None]()
    Mn_Bresler = Output[Quantity | None]()

    headline = ("Pn", "Mnx", "Mny", "phiMn", "Pn_Bresler", "Mn_Bresler")

    @property
    def Mx(self) -> Quantity:
        return MOMENT.quantity(self.working.contour.Mx, self.sheet.system)

    @property
    def My(self) -> Quantity:
        return MOMENT.quantity(self.working.contour.My, self.sheet.system)

    def surface(self) -> Surface:
        """The whole failure surface, from pure tension to pure compression."""
        (P, Mx, My), system = biaxial.surface(self.working.column, 25, 49), self.sheet.system
        return Surface(FORCE.quantity(P, system), *(MOMENT.quantity(M, system) for M in (Mx, My)))

    def picture(self) -> Picture:
        column, contour, tilt = self.working
        surface = biaxial.surface(column, 13, 33)
        return _picture(self.section, contour, tilt, surface, self.sheet.system)


def _picture(
    section: Section,
    contour: Contour,
    tilt: Tilt | None,
    surface: tuple[Floats, Floats, Floats],
    system: System,
) -> Picture:
    panels = [
        _section_panel(profile_of(section, system), tilt),
        _contour_panel(contour, tilt, system),
        _surface_panel(surface, contour),
    ]
    alt = (
        f"{describe(section, system)} Beside it are the moments about both axes that it can carry "
        f"under an axial load of {amount(contour.P, FORCE, system)}, and its failure surface."
    )
    alt += "".join(f" {key}." for key, mark in panels[1].legend.items() if mark.name == "point")
    return Picture([panels], alt, width=880)


def _section_panel(profile: Profile, tilt: Tilt | None) -> Panel:
    panel = concrete_panel(profile, "At nominal strength")
    panel.width, panel.pad = 0.75, Pad(0.6, 1.0, 0.6, 1.0)
    x, depth = profile.outline()
    middle, margin = profile.centroid(), 0.12 * max(profile.h, profile.widest)
    left, right, top, bottom = x.min() - margin, x.max() + margin, -margin, profile.h + margin
    panel.include(x=[left, right], y=[top, bottom])
    if tilt is None:
        add_steel(panel, profile)
        return panel

    def beyond(x: Floats, depth: Floats, distance: float) -> Floats:
        height = x * np.sin(tilt.angle) + (middle - depth) * np.cos(tilt.angle)
        return np.asarray(height - (tilt.reach - distance) / profile.unit)

    zone = _clipped(x, depth, beyond(x, depth, tilt.a))
    panel.area(zone[0], zone[1], "compression", name="compression zone")
    add_steel(panel, profile)
    frame = np.array([left, right, right, left]), np.array([top, top, bottom, bottom])
    x, depth, inside = _clipped(*frame, beyond(*frame, tilt.c))
    if (on_axis := inside == 0).any():
        panel.line(x[on_axis], depth[on_axis], "axis", legend="neutral axis", weight=1.3)
    return panel


def _clipped(x: Floats, y: Floats, inside: Floats) -> Floats:
    """The part of a polygon where `inside`, a linear function given at its corners, is positive."""
    corners, kept = np.array([x, y, inside]).T, []
    for here, following in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        if here[2] >= 0:
            kept.append(here)
        if here[2] * following[2] < 0:
            crossing = here + (following - here) * here[2] / (here[2] - following[2])
            kept.append(crossing * [1, 1, 0])
    return np.array(kept).reshape(-1, 3).T


def _contour_panel(contour: Contour, tilt: Tilt | None, system: System) -> Panel:
    kind, symbol = ("Design", "Pu") if contour.demand else ("Nominal", "P")
    panel = Panel(
        f"{kind} strength at {stated(symbol, contour.P, FORCE, system)}",
        x_title=titled("{My}", MOMENT, system),
        y_title=titled("{Mx}", MOMENT, system),
        height=420,
        width=1.5,
        equal=True,
        pad=Pad(0.8, 0.8, 0.8, 0.8),
    )
    unit = MOMENT.unit(system).factor
    if len(contour.Mx):
        panel.area(contour.My / unit, contour.Mx / unit, "capacity", outline=False)
        panel.line(
            contour.My / unit,
            contour.Mx / unit,
            "capacity",
            name="contour",
            legend="strain compatibility",
        )
    else:
        panel.label(0, 0, "none: the axial load\nis too great", "failing", "below")
    if contour.estimate:
        Mx, My = (np.concatenate([M, M[::-1], M, M[::-1]]).reshape(4, -1) for M in contour.estimate)
        x, y = My * [[1], [1], [-1], [-1]], Mx * [[1], [-1], [-1], [1]]
        panel.line(x.ravel() / unit, y.ravel() / unit, "series2", legend="Bresler", weight=0.8)
    point = contour.demand or (tilt and (tilt.Mnx, tilt.Mny))
    if point:
        up, across = point[0] / unit, point[1] / unit
        panel.line([0, across], [0, up], "guide")
        text = " and ".join(
            stated(f"M{'u' if contour.demand else 'n'}{axis}", M, MOMENT, system)
            for axis, M in zip("xy", point, strict=True)
        )
        role: Role = "present" if contour.passes else "failing"
        legend = text + ": fails" * (not contour.passes)
        panel.markers(
            across, up, role, "ring" if contour.passes else "cross", name="point", legend=legend
        )
    return panel


def _surface_panel(surface: tuple[Floats, Floats, Floats], contour: Contour) -> Panel:
    """A wire frame seen from a little above, with the present contour on it."""
    panel = Panel("Nominal surface", width=0.85, pad=Pad(1.6, 2.0, 2.2, 0.8))
    P, Mx, My = surface
    tall, wide = np.ptp(P), np.hypot(Mx, My).max()

    def seen(P: Floats | float, Mx: Floats, My: Floats) -> tuple[Floats, Floats]:
        return (0.87 * My - 0.5 * Mx) / wide, P / tall - 0.09 * (0.5 * My + 0.87 * Mx) / wide

    x, y = seen(P, Mx, My)
    panel.line(*pieces(x, y), "note", name="surface", weight=0.8)
    panel.line(*pieces(x.T[:-1:4], y.T[:-1:4]), "note", weight=0.8)
    if len(contour.Mx):
        panel.area(*seen(contour.P, contour.Mx, contour.My), "capacity", name="slice")
    ends = seen(
        np.array([P.max() + 0.07 * tall, 0, 0]),
        wide * np.array([0, 1.7, 0]),
        wide * np.array([0, 0, 1.3]),
    )
    panel.arrow((np.zeros(3), np.zeros(3)), ends, "ink")
    for across, up, text in zip(*ends, ("{P}", "{Mx}", "{My}"), strict=True):
        panel.label(across, up, text, side="above" if text == "{P}" else "below")
    return panel
