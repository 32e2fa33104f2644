"""A short column under axial load and moments about both axes."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rccourse.aci import columns
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.biaxial import Contour, Tilt, biaxial_picture
from rccourse.mechanics import biaxial, strength
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.biaxial import Column, Tilted
from rccourse.mechanics.laws import ElasticPlastic, StressBlock
from rccourse.model.section import Section
from rccourse.sheet.expression import Symbol, function, minimum, sqrt, total
from rccourse.topics import section_steps
from rccourse.topics.columns import column_steps
from rccourse.topics.columns.column_steps import Reduction
from rccourse.topics.flexure import crushing_steps as crushing
from rccourse.topics.flexure.crushing_steps import CrushingInputs
from rccourse.topics.result import Output, Result, calculation
from rccourse.topics.section_steps import SteelLayer
from rccourse.units.kinds import AREA, FORCE, LENGTH, MOMENT, typed
from rccourse.units.reading import Given, optional, read, read_flag, read_number
from rccourse.units.registry import Quantity, plain

_AROUND = np.linspace(0, 2 * np.pi, 97)


class Surface(NamedTuple):
    """Nominal strengths. Each row is a closed contour at one axial load."""

    P: Quantity
    Mx: Quantity
    My: Quantity


@dataclass(frozen=True, eq=False, repr=False)
class BiaxialBending(Result):
    """`Mx` and `My` are the contour: nominal strength at `P`, or design strength at `Pu`."""

    section: Section
    _column: Column
    _contour: Contour
    _tilt: Tilt | None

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
        return MOMENT.quantity(self._contour.Mx, self.sheet.system)

    @property
    def My(self) -> Quantity:
        return MOMENT.quantity(self._contour.My, self.sheet.system)

    def surface(self) -> Surface:
        """The whole failure surface, from pure tension to pure compression."""
        (P, Mx, My), system = biaxial.surface(self._column, 25, 49), self.sheet.system
        return Surface(FORCE.quantity(P, system), *(MOMENT.quantity(M, system) for M in (Mx, My)))

    def picture(self) -> Picture:
        surface = biaxial.surface(self._column, 13, 33)
        return biaxial_picture(self.section, self._contour, self._tilt, surface, self.sheet.system)


@calculation
def biaxial_bending(
    section: Section,
    P: Given | None = None,
    *,
    angle: float = 45,
    Pu: Given | None = None,
    Mux: Given | None = None,
    Muy: Given | None = None,
    deduct_displaced: bool = True,
    code: str = DEFAULT_CODE,
) -> BiaxialBending:
    """The moments Mx (compressing the top) and My (the right side) that crush a column.

    Give a nominal load `P` for the contour of nominal strength, worked in full where the moment
    points `angle` degrees from Mx toward My. Or give factored `Pu`, `Mux` and `Muy` to check them.
    """
    sheet, section = section_steps.open_sheet("Biaxial bending", section, code, any_shape=True)
    direction = math.radians(read_number(angle, "angle", -360, 360))
    nominal = optional(P, lambda value: read(value, FORCE, "P", "any"))
    demand = _read_demand(nominal, Pu, Mux, Muy)
    deduct = read_flag(deduct_displaced, "deduct_displaced")
    given = crushing.write_inputs(sheet, section, "positive", None, deduct)
    crushing.write_centroid(sheet, given.outline, "positive", show_area=True)
    reduction = column_steps.write_limits(sheet, section, given)
    column, detailing = _column_of(section, given), len(sheet.checks)

    if demand is None:
        load = sheet.given(
            "P", nominal or FORCE.quantity(0.0, sheet.system), "axial load, compression +"
        )
        _check_in_range(column, load)
        phi, moments = None, None
    else:
        load = sheet.given("Pu", demand[0], "factored axial load, compression +")
        Mx, My = (
            sheet.given(f"Mu{axis}", M, f"factored moment about {axis}")
            for axis, M in zip("xy", demand[1:], strict=True)
        )
        Mu = sheet.let("Mu", sqrt(Mx**2 + My**2), "their resultant")
        direction = math.atan2(My.value, Mx.value) if Mu.value else direction
        phi, moments = reduction, (Mx.value, My.value)
        if not columns.check_axial_load(sheet, load, ""):
            nothing = Contour(load.value, np.empty(0), np.empty(0), moments, False, None)
            return BiaxialBending(sheet, section, column, nothing, None)

    tilt = _write_strength(sheet, section, given, column, direction, load, reduction)
    estimate = None
    if tilt and column_steps.is_symmetric(section) and _is_even_sideways(column):
        estimate = _write_bresler(sheet, given, column, load.value, phi)
    elif tilt:
        sheet.note("Bresler's estimate is left out: it is for sections symmetric about both axes.")
    contour = Tilted(column, _AROUND).contour(load.value, phi)
    passes = all(check.ok for check in sheet.checks[detailing:])
    return BiaxialBending(
        sheet, section, column, Contour(load.value, *contour, moments, passes, estimate), tilt
    )


def _read_demand(
    P: Quantity | None, Pu: object, Mux: object, Muy: object
) -> tuple[Quantity, Quantity, Quantity] | None:
    if Pu is None and Mux is None and Muy is None:
        return None
    if P is not None or Pu is None or Mux is None or Muy is None:
        given = "" if P is None else f"P = {typed(P)} is a nominal load. "
        raise InputError(f"{given}To check a factored load, give Pu, Mux and Muy, and no P.")
    return (
        read(Pu, FORCE, "Pu", "any"),
        read(Mux, MOMENT, "Mux", "any"),
        read(Muy, MOMENT, "Muy", "any"),
    )


def _column_of(section: Section, given: CrushingInputs) -> Column:
    """In x and y from the gross centroid, with y upward."""
    if bare := next((layer for layer in section.layers if layer.bars is None), None):
        raise InputError(
            f"layers: {bare} does not say where the steel is across the section. Give bars, like "
            'layers=["3 #9 at 2.5 in"] or bars="8 #9 around at 2.5 in".'
        )
    geometry, bars = section.geometry, []
    for row in section.bar_rows:
        sizes = {plain(own.bars.bar.diameter): own.bars.bar for own in row.layers if own.bars}
        for x, diameter in zip(row.x, row.diameters, strict=True):
            bars.append((plain(sizes[diameter].area), x, geometry.centroid - row.depth))
    return Column(
        [[(x, geometry.centroid - depth) for x, depth in each] for each in geometry.outlines()],
        geometry.h / 2 if section.shape == "round" else None,
        np.array(bars),
        StressBlock(given.stress.value, given.beta1.value, given.eps_cu.value),
        ElasticPlastic(given.fy.value, given.Es.value),
        given.deduct,
    )


def _check_in_range(column: Column, P: Symbol) -> None:
    least, most = column.axial_range()
    if not least < P.value < most:
        raise InputError(
            f"P = {P} is beyond the section's capacity. It must be between {P.unit.show(least)} "
            f"(pure tension) and {P.unit.show(most)} (pure compression)."
        )


def _is_even_sideways(column: Column) -> bool:
    rows: dict[float, list[tuple[float, float]]] = {}
    for area, x, y in column.bars.tolist():
        rows.setdefault(y, []).append((x, area))
    return all(column_steps.mirrors(row, 0.0) for row in rows.values())


def _write_strength(
    sheet: CodeSheet,
    section: Section,
    given: CrushingInputs,
    column: Column,
    direction: float,
    load: Symbol,
    reduction: Reduction,
) -> Tilt | None:
    """The strength in one direction. A lopsided contour may have two there, or none."""
    phi = reduction if load.name == "Pu" else None
    angles = np.array(biaxial.angles_toward(column, direction, load.value, phi))
    if not len(angles):
        why = "Under this axial load the section cannot carry a moment in that direction."
        if phi is None:
            sheet.warn(why)
        else:
            none = sheet.found("phiMn", 0.0, "design strength in that direction", MOMENT)
            remedy = f"{why} Place the steel more symmetrically."
            sheet.check(none > sheet["Mu"], "moment at that axial load", remedy, "10.5.1.1")
        return None
    view = Tilted(column, angles)
    depths = view.neutral_axes(load.value, phi)
    sizes = np.hypot(*view.moments(depths, phi))
    tilt = _write_forces(
        sheet, section, given, column, angles[sizes.argmax()], depths[sizes.argmax()]
    )
    factor = reduction.write(sheet, sheet["eps_t"])
    Pn = factor * sheet["Pn"] if phi else sheet["Pn"]
    sheet.let("SigmaF", Pn - load, "out-of-balance force", clause="22.2.1.1")
    phiMn = sheet.let("phiMn", factor * sheet["Mn"], "design strength in that direction")
    if phi:
        columns.check_moment(sheet, phiMn, sheet["Mu"], "")
    if phi and len(sizes) % 2 == 0:  # the contour does not surround zero moment
        least = sheet.found("M_min", sizes.min(), "least moment in that direction", MOMENT)
        remedy = "This load alone crushes the other face. Place the steel more symmetrically."
        sheet.check(sheet["Mu"] >= least, "strength of the other face", remedy, "10.5.1.1")
    return tilt


def _write_forces(
    sheet: CodeSheet,
    section: Section,
    given: CrushingInputs,
    column: Column,
    angle: float,
    depth: float,
) -> Tilt:
    view = Tilted(column, np.array([angle]))
    sheet.note("{x} runs to the right of the gross centroid, and {y} upward.")
    turned = round(math.remainder(angle, math.tau), 12)
    label = f"tilt of the neutral axis, in radians ({math.degrees(turned):.1f}°)"
    theta = sheet.found("theta", turned, label)
    c = sheet.found("c", depth, "its distance from the crushing corner", LENGTH)
    reach = sheet.found(
        "r", view.reach[0], "that corner's distance from the centroid, square to the axis", LENGTH
    )
    a = given.beta1 * c
    whole = float(view.section.height)
    if a.value > whole:
        a = minimum(a, sheet.found("h_theta", whole, "depth square to the axis", LENGTH))
    sheet.let("a", a, "depth of the stress block", clause="22.2.2.4.1")
    force, about_x, about_y = (float(value[0]) for value in view.block(np.array([depth])))
    Ac = sheet.found("Ac", force / given.stress.value, "area of concrete within that depth", AREA)
    xc = sheet.found("xc", round(about_y / force, 9), "its centroid, to the right", LENGTH)
    yc = sheet.found("yc", round(about_x / force, 9), "its centroid, upward", LENGTH)
    Cc = sheet.let("Cc", given.stress * Ac, "force in the block", clause="22.2.2.4.1")

    rows, bars = [], []
    farthest = int(view.depths.argmax())
    for i, (area, across, up) in enumerate(column.bars.tolist()):
        tag = f"_b{i + 1}"
        with sheet.unshown(i != farthest), sheet.folded(f"Working for bar {i + 1}, the farthest"):
            Ab = sheet.given(f"As{tag}", AREA.quantity(area, sheet.system), "its area")
            x = sheet.given(
                f"x{tag}", LENGTH.quantity(round(across, 9), sheet.system), "to the right"
            )
            y = sheet.given(f"y{tag}", LENGTH.quantity(round(up, 9), sheet.system), "upward")
            beyond = reach - (x * function("sin", theta) + y * function("cos", theta))
            d = sheet.let(f"d{tag}", beyond, "from the crushing corner")
            bars.append(SteelLayer(Ab, d, tag, section.all_layers[0]))
            eps, fs, _, F = crushing.write_force(sheet, given, bars[-1], c, sheet["a"])
        rows.append((str(i + 1), x, y, d, eps, fs, F))
    sheet.table(("Bar", "{x}", "{y}", "{d}", "strain", "stress", "net force"), rows)
    with sheet.folded("Sums over the bars"):
        Fs = sheet.let("Fs", total(row[-1] for row in rows), "force")
        Msx = sheet.let("Msx", total(row[-1] * row[2] for row in rows), "moment about x")
        Msy = sheet.let("Msy", total(row[-1] * row[1] for row in rows), "moment about y")
    sheet.let("Pn", Cc + Fs, "axial strength")
    Mnx = sheet.let("Mnx", Cc * yc + Msx, "moment about x")
    Mny = sheet.let("Mny", Cc * xc + Msy, "moment about y")
    sheet.let("Mn", sqrt(Mnx**2 + Mny**2), "their resultant")
    crushing.write_tensile_strain(sheet, replace(given, layers=bars), c)
    return Tilt(angle, depth, sheet["a"].value, reach.value, Mnx.value, Mny.value)


def _write_bresler(
    sheet: CodeSheet, given: CrushingInputs, column: Column, load: float, phi: Reduction | None
) -> tuple[Floats, Floats]:
    """His estimate of this point, from bending about each axis alone; and of a quarter contour."""
    sheet.heading("Bresler's estimate, for comparison")
    Pn, Mnx, Mny = sheet["Pn"], sheet["Mnx"], sheet["Mny"]
    about_x, about_y = column.about_each_axis()
    if not sheet.decide(
        Pn >= 0.1 * given.fc * sheet["Ag"],
        "enough axial load for the reciprocal formula",
        "too little axial load for the reciprocal formula: take a straight contour",
    ):
        Mx0 = sheet.found("Mx0", about_x.capacity(Pn.value), "strength about x alone", MOMENT)
        My0 = sheet.found("My0", about_y.capacity(Pn.value), "strength about y alone", MOMENT)
        sheet.let("Mn_Bresler", sheet["Mn"] / (abs(Mnx) / Mx0 + abs(Mny) / My0), "estimate of {Mn}")
        ends = about_x.capacity(load, phi), about_y.capacity(load, phi)
        return np.array([ends[0], 0.0]), np.array([0.0, ends[1]])
    ey = sheet.let("ey", abs(Mnx) / Pn, "eccentricity along y")
    ex = sheet.let("ex", abs(Mny) / Pn, "eccentricity along x")
    Pnx, Pny = (
        sheet.found(
            name,
            strength.load_at_eccentricity(view.section, view.eps_cu, e.value),
            f"strength with {{{e.name}}} alone",
            FORCE,
        )
        for name, view, e in (("Pnx", about_x, ey), ("Pny", about_y, ex))
    )
    sheet.let("Pn_Bresler", 1 / (1 / Pnx + 1 / Pny - 1 / sheet["P0"]), "estimate of {Pn}")
    return biaxial.reciprocal_contour(column, load, phi)
