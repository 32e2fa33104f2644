"""Every pairing of axial load and moment that crushes a short column."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccourse.aci import columns
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.columns import InteractionCurves, interaction_picture
from rccourse.mechanics import strength
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.section import CrossSection
from rccourse.model.base import read_list
from rccourse.model.section import Bending, Section, read_bending
from rccourse.sheet.expression import Expr, Symbol
from rccourse.topics import section_steps
from rccourse.topics.columns import column_steps
from rccourse.topics.columns.column_steps import Reduction
from rccourse.topics.flexure import crushing_steps as crushing
from rccourse.topics.flexure.crushing_steps import CrushingInputs
from rccourse.topics.result import Output, Result, calculation
from rccourse.units.kinds import FORCE, LENGTH, MOMENT, typed
from rccourse.units.reading import Given, read, read_count, read_flag
from rccourse.units.registry import Quantity

MOST_LOADS = 50


class _Point(NamedTuple):
    name: str
    c: Symbol
    eps_t: Symbol
    Pn: Symbol
    Mn: Symbol
    phi: Symbol
    phiPn: Symbol
    phiMn: Symbol
    working: CodeSheet


@dataclass(frozen=True, eq=False, repr=False)
class InteractionDiagram(Result):
    """The arrays run from pure tension up to `P0`, and hold every control point exactly."""

    section: Section
    _diagram: InteractionCurves

    P0 = Output[Quantity]()
    phiPn_max = Output[Quantity]()
    Pnt = Output[Quantity]()
    Pb = Output[Quantity]()
    Mb = Output[Quantity]()
    M0 = Output[Quantity]()
    phiMn_u = Output[Quantity | None]()  # at Pu, when there is one load

    headline = ("P0", "phiPn_max", "Pb", "Mb", "M0", "phiMn_u")

    @property
    def Pn(self) -> Quantity:
        return FORCE.quantity(self._diagram.Pn, self.sheet.system)

    @property
    def Mn(self) -> Quantity:
        return MOMENT.quantity(self._diagram.Mn, self.sheet.system)

    @property
    def phiPn(self) -> Quantity:
        return FORCE.quantity(self._diagram.phiPn, self.sheet.system)

    @property
    def phiMn(self) -> Quantity:
        return MOMENT.quantity(self._diagram.phiMn, self.sheet.system)

    def picture(self) -> Picture:
        return interaction_picture(self.section, self._diagram, self.sheet.system)


@dataclass(frozen=True)
class _Column:
    given: CrushingInputs
    y: Symbol
    d: Symbol  # of the farthest layer
    reduction: Reduction
    model: CrossSection

    def phi(self, c: Floats) -> Floats | float:
        return strength.reduction(self.model, self.given.eps_cu.value, c, self.reduction)

    def strengths(self, c: Floats) -> tuple[Floats, Floats]:
        eps_cu = self.given.eps_cu.value
        return strength.Pn(self.model, eps_cu, c), strength.Mn(self.model, eps_cu, c)

    def depth_at(self, eps_t: Expr) -> Expr:
        return self.given.eps_cu * self.d / (self.given.eps_cu + eps_t)

    def design_depths(self, Pu: Floats) -> Floats:
        return strength.neutral_axes(self.model, self.given.eps_cu.value, Pu, self.reduction)


@calculation
def interaction_diagram(
    section: Section,
    Pu: Given | Sequence[Given] | None = None,
    Mu: Given | Sequence[Given] | None = None,
    *,
    bending: Bending = "positive",
    deduct_displaced: bool = True,
    points: int = 50,
    code: str = DEFAULT_CODE,
) -> InteractionDiagram:
    """The nominal and design strength of a column under axial load and moment together.

    Give a factored load `Pu` (compression positive) with its moment `Mu`, or two lists of them,
    to have each checked. The column counts as tied unless its section has a `spiral`.
    """
    sheet, section = section_steps.open_sheet("Interaction diagram", section, code, any_shape=True)
    bending, deduct = read_bending(bending), read_flag(deduct_displaced, "deduct_displaced")
    count = read_count(points, "points", 10, 2000)
    loads = _read_loads(Pu, Mu, section, bending)
    column = _write_column(sheet, section, bending, deduct)

    c, at_zero = _neutral_axes(sheet, column, count - 4)
    controls = _write_control_points(sheet, column, at_zero)
    corners = [point.c.value for point in controls[:3]]
    corners.append(column.depth_at(column.reduction.eps_ty).value)  # where φ starts to rise
    c = np.sort(np.concatenate([c, np.minimum(corners, c[-1])]))
    Pn, Mn = column.strengths(c)
    phi = column.phi(c)
    checked = _write_loads(sheet, section, column, loads) if loads else []
    diagram = InteractionCurves(
        Pn,
        Mn,
        np.minimum(phi * Pn, sheet["phiPn_max"].value),
        phi * Mn,
        {point.name: (point.Pn.value, point.Mn.value) for point in controls},
        checked,
    )
    return InteractionDiagram(sheet, section, diagram)


def _read_loads(
    Pu: object, Mu: object, section: Section, bending: Bending
) -> list[tuple[Quantity, Quantity]]:
    forces = [read(P, FORCE, "Pu", "any") for P in read_list(Pu, "Pu", MOST_LOADS)]
    moments = [read(M, MOMENT, "Mu", "any") for M in read_list(Mu, "Mu", MOST_LOADS)]
    if len(forces) != len(moments):
        raise InputError(
            f"Pu has {len(forces)} and Mu has {len(moments)} values. Give one moment for each "
            'axial load, like Pu="400 kip", Mu="150 kip-ft". Either may be zero.'
        )
    for M in moments:
        if M.magnitude < 0 and bending == "positive" and not column_steps.is_symmetric(section):
            raise InputError(
                f"Mu = {typed(M)} bends this unsymmetric section the other way. Check it on the "
                'diagram with bending="negative".'
            )
    return [(P, abs(M)) for P, M in zip(forces, moments, strict=True)]


def _write_column(sheet: CodeSheet, section: Section, bending: Bending, deduct: bool) -> _Column:
    given = crushing.write_inputs(sheet, section, bending, None, deduct)
    y = crushing.write_centroid(sheet, given.outline, bending, show_area=True)
    d = max((steel.d for steel in given.layers), key=lambda depth: depth.value)
    reduction = column_steps.write_limits(sheet, section, given)
    return _Column(given, y, d, reduction, crushing.block_model(section, given))


def _neutral_axes(sheet: CodeSheet, column: _Column, count: int) -> tuple[Floats, float]:
    """c at evenly spaced loads, at the cut-off and at zero load; and the last of these alone."""
    eps_cu = column.given.eps_cu.value
    least, most = strength.axial_range(column.model, eps_cu)
    top = min(sheet["P0"].value, most)
    if top < 0.999 * sheet["P0"].value:
        sheet.warn("The concrete crushes before the bars yield, so the curve stops short of {P0}.")
    loads = np.concatenate(
        [[0.0, min(sheet["Pn_max"].value, top)], np.linspace(least, top, count - 2)[1:]]
    )
    c = strength.neutral_axes(column.model, eps_cu, loads)
    pure_tension = strength.PURE_TENSION * column.d.value
    return np.concatenate([[pure_tension], c]), float(c[0])


def _write_control_points(sheet: CodeSheet, column: _Column, at_zero: float) -> list[_Point]:
    given = column.given
    points = [
        _write_point(sheet, column, "no tension", column.d, ("Pn", "Mn")),
        _write_point(sheet, column, "balanced", column.depth_at(given.fy / given.Es), ("Pb", "Mb")),
        _write_point(
            sheet,
            column,
            "tension-controlled",
            column.depth_at(column.reduction.eps_tc),
            ("Pn", "Mn"),
        ),
        _write_point(sheet, column, "pure bending", at_zero, ("Pn", "M0")),
    ]
    names = ("Point", "{c}", "{eps_t}", "{Pn}", "{Mn}", "{phi}", "{phiPn}", "{phiMn}")
    sheet.table(names, (point[:-1] for point in points))
    for point in points:
        sheet.include(point.working)
    return points


def _write_point(
    sheet: CodeSheet, column: _Column, name: str, depth: Expr | float, symbols: tuple[str, str]
) -> _Point:
    """One point in full, on a sheet of its own. Any but the plain symbols become outputs."""
    part = sheet.scratch()
    part.title, part.basis = f"Working: {name}", ""
    if isinstance(depth, Expr):
        c = part.let("c", depth, "depth of the neutral axis", clause="22.2.1.2")
    else:
        c = part.found("c", depth, "depth that gives this axial load", LENGTH)
    forces = crushing.write_forces(part, column.given, c, column.y, brief=name != "balanced")
    part.heading("Strength")
    Pn = part.let(symbols[0], forces.axial, "axial strength", clause="22.2.1.1")
    Mn = part.let(symbols[1], forces.moment, "moment, about the gross centroid")
    eps_t = crushing.write_tensile_strain(part, column.given, c)
    phi = column.reduction.write(part, eps_t)
    phiPn = part.let("phiPn", phi * Pn, "design axial strength")
    phiMn = part.let("phiMn", phi * Mn, "design moment")
    with sheet.unshown():
        for symbol in sorted(set(symbols) - {"Pn", "Mn"}):
            sheet.record(part.steps[symbol])
    return _Point(name, c, eps_t, Pn, Mn, phi, phiPn, phiMn, part)


def _write_loads(
    sheet: CodeSheet, section: Section, column: _Column, loads: list[tuple[Quantity, Quantity]]
) -> list[tuple[float, float, bool]]:
    """Each load as (Pu, Mu, whether it passes)."""
    other_side = None
    if not column_steps.is_symmetric(section):
        opposite: Bending = "negative" if column.given.bending == "positive" else "positive"
        other_side = _write_column(sheet.scratch(), section, opposite, column.given.deduct)
    checked = []
    for i, (force, moment) in enumerate(loads, start=1):
        tag, label = (f"_{i}", f", load {i}") if len(loads) > 1 else ("", "")
        sheet.heading(f"Load {i}" if tag else "The load")
        Pu = sheet.given(f"Pu{tag}", force, "factored axial load, compression +")
        Mu = sheet.given(f"Mu{tag}", moment, "factored moment")
        ok = columns.check_axial_load(sheet, Pu, label)
        if ok:
            c = column.design_depths(np.array([Pu.value]))
            if np.isnan(c[0]):
                raise InputError(f"Pu = {Pu} crushes the concrete before the bars can carry it.")
            point = _write_point(sheet, column, f"load {i}", float(c[0]), ("Pn", "Mn"))
            sheet.include(point.working)
            phiMn = sheet.let(
                f"phiMn_u{tag}", point.phi * point.Mn, "design moment where {phiPn} = {Pu}"
            )
            ok = columns.check_moment(sheet, phiMn, Mu, label)
            ok = (other_side is None or _check_other_side(sheet, other_side, Pu, Mu, tag)) and ok
        checked.append((Pu.value, Mu.value, ok))
    return checked


def _check_other_side(sheet: CodeSheet, column: _Column, Pu: Symbol, Mu: Symbol, tag: str) -> bool:
    """Near its ends, an unsymmetric diagram lies wholly to one side of zero moment."""
    c = column.design_depths(np.array([Pu.value]))
    least = -float((column.phi(c) * column.strengths(c)[1])[0])
    if not least > 0:
        return True
    M_min = sheet.found(f"M_min{tag}", least, "least moment, from the opposite bending", MOMENT)
    remedy = "This load alone crushes the other face. Place the steel more symmetrically."
    return sheet.check(Mu >= M_min, "strength of the other face", remedy, "10.5.1.1")
