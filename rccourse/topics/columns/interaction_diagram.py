"""The interaction diagram of a short column: its strength under axial load with moment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccourse.aci import columns
from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.marks import Side
from rccourse.figures.scene import Pad
from rccourse.figures.sections import describe, section_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.mechanics import strength
from rccourse.mechanics.arrays import Floats
from rccourse.model.base import read_list
from rccourse.model.section import Bending, read_bending
from rccourse.topics import (
    DEFAULT_CODE,
    FORCE,
    LENGTH,
    MOMENT,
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
    minimum,
    read_count,
    read_flag,
)
from rccourse.topics.columns import column_steps
from rccourse.topics.columns.column_steps import WrittenColumn
from rccourse.topics.common import column_checks, section_steps, strain_compatibility
from rccourse.topics.common.folds import summary
from rccourse.units.reading import read

MOST_LOADS = 50
_CORNERS = 6  # points that are placed by their depth c, and not by their load


@calculation
def interaction_diagram(
    section: Section,
    Pu: Input | Sequence[Input] | None = None,
    Mu: Input | Sequence[Input] | None = None,
    *,
    e: Input | None = None,
    bending: Bending = "positive",
    deduct_displaced: bool = True,
    points: int = 50,
    code: str = DEFAULT_CODE,
) -> "InteractionDiagram":
    """The nominal and design strength of a column under axial load and moment together.

    Give a factored load `Pu` (compression positive) with its moment `Mu`, or two lists of them,
    to have each checked. Give an eccentricity `e`, from the gross centroid toward the compression
    face, for the axial strength `Pn_e` of a load that acts there. The column counts as tied unless
    its section has a `spiral`.
    """
    sheet, section = section_steps.open_sheet("Interaction diagram", section, code, any_shape=True)
    bending, deduct = read_bending(bending), read_flag(deduct_displaced, "deduct_displaced")
    count = read_count(points, "points", 10, 2000)
    loads = _read_loads(Pu, Mu, section, bending)
    column = column_steps.write_column(sheet, section, bending, deduct)
    section_steps.flag_lopsided_bars(sheet, section)

    solver = _Solver(column)
    at_zero, *spread = solver.depths(np.append(0.0, _loads_to_draw(sheet, column, solver, count)))
    controls = _write_control_points(sheet, column, float(at_zero))
    corners = [
        strength.PURE_TENSION * _far_depth(column).value,
        _depth_at(column, column.phi.eps_ty).value,  # where φ starts to rise
        *(point.c.value for point in controls),
    ]
    c = np.sort(np.append(spread, np.minimum(corners, spread[-1])))
    Pn, Mn, phi = solver.Pn(c), solver.Mn(c), solver.phi(c)
    eccentric = None if e is None else _write_eccentric_load(sheet, column, solver, e)
    diagram = InteractionCurves(
        Pn=Pn,
        Mn=Mn,
        phiPn=np.minimum(phi * Pn, column.phiPn_max.value),
        phiMn=phi * Mn,
        controls={point.name: (point.Pn.value, point.Mn.value) for point in controls},
        loads=_write_loads(sheet, column, solver, loads) if loads else [],
        eccentric=eccentric,
    )
    return InteractionDiagram(sheet, section=section, working=diagram)


class _Point(NamedTuple):
    """A row of the table."""

    name: str
    c: Symbol
    eps_t: Symbol
    Pn: Symbol
    Mn: Symbol
    phi: Symbol
    phiPn: Symbol
    phiMn: Symbol


class _Solver:
    """The column as it crushes, at any depth c of the neutral axis."""

    def __init__(self, column: WrittenColumn) -> None:
        self._model = strain_compatibility.block_model(column.section, column.given)
        self._eps_cu, self._reduction = column.given.eps_cu.value, column.phi

    def Pn(self, c: Floats) -> Floats:
        return strength.Pn(self._model, self._eps_cu, c)

    def Mn(self, c: Floats) -> Floats:
        return strength.Mn(self._model, self._eps_cu, c)

    def phi(self, c: Floats) -> Floats | float:
        return strength.reduction(self._model, self._eps_cu, c, self._reduction)

    def axial_range(self) -> tuple[float, float]:
        return strength.axial_range(self._model, self._eps_cu)

    def depths(self, Pn: Floats) -> Floats:
        return strength.neutral_axes(self._model, self._eps_cu, Pn)

    def eccentric_depth(self, e: float) -> float:
        return strength.depth_at_eccentricity(self._model, self._eps_cu, e)

    def design_depth(self, Pu: float) -> Floats:
        """The one depth at which φPn = Pu."""
        return strength.neutral_axes(self._model, self._eps_cu, np.array([Pu]), self._reduction)


def _read_loads(
    Pu: object, Mu: object, section: Section, bending: Bending
) -> list[tuple[Quantity, Quantity]]:
    forces = [read(P, FORCE, "Pu", "any") for P in read_list(Pu, "Pu", MOST_LOADS)]
    moments = [section_steps.read_Mu(M, section, bending) for M in read_list(Mu, "Mu", MOST_LOADS)]
    if len(forces) != len(moments):
        raise InputError(
            f"Pu has {len(forces)} and Mu has {len(moments)} values. Give one moment for each "
            'axial load, like Pu="400 kip", Mu="150 kip-ft". Either may be zero.'
        )
    return list(zip(forces, moments, strict=True))


def _loads_to_draw(sheet: CodeSheet, column: WrittenColumn, solver: _Solver, count: int) -> Floats:
    """The maximum axial strength, then evenly spaced loads up to the top of the diagram."""
    least, most = solver.axial_range()
    top = min(column.P0.value, most)
    if top < 0.999 * column.P0.value:
        sheet.warn("The concrete crushes before the bars yield, so the curve stops short of {P0}.")
    above_pure_tension = np.linspace(least, top, count - _CORNERS)[1:]
    return np.append(min(column.Pn_max.value, top), above_pure_tension)


def _far_depth(column: WrittenColumn) -> Symbol:
    return max((steel.d for steel in column.given.layers), key=lambda d: d.value)


def _depth_at(column: WrittenColumn, eps_t: Expr) -> Expr:
    """By similar triangles, the c at which the far bars have a tensile strain of eps_t."""
    eps_cu = column.given.eps_cu
    return eps_cu * _far_depth(column) / (eps_cu + eps_t)


def _write_control_points(sheet: CodeSheet, column: WrittenColumn, at_zero: float) -> list[_Point]:
    balanced = _depth_at(column, column.given.fy / column.given.Es)
    ductile = _depth_at(column, column.phi.eps_tc)
    worked = [
        _work_point(sheet, column, "no tension", _far_depth(column)),
        _work_point(sheet, column, "balanced", balanced, P_name="Pb", M_name="Mb", brief=False),
        _work_point(sheet, column, "tension-controlled", ductile),
        _work_point(sheet, column, "pure bending", at_zero, M_name="M0"),
    ]
    points = [point for point, _ in worked]
    sheet.table(("Point", "{c}", "{eps_t}", "{Pn}", "{Mn}", "{phi}", "{phiPn}", "{phiMn}"), points)
    for _, working in worked:
        sheet.include(working)
    return points


def _work_point(
    sheet: CodeSheet,
    column: WrittenColumn,
    name: str,
    depth: Expr | float,
    *,
    P_name: str = "Pn",
    M_name: str = "Mn",
    brief: bool = True,
) -> tuple[_Point, CodeSheet]:
    """One point in full, on a sheet of its own. A strength with a name of its own is an output."""
    part = sheet.scratch()
    part.title, part.basis = f"Working: {name}", ""
    if isinstance(depth, Expr):
        c = part.let("c", depth, "depth of the neutral axis", clause="22.2.1.2")
    else:
        c = part.found("c", depth, "depth that gives this axial load", LENGTH)
    forces = strain_compatibility.write_forces(part, column.given, c, column.yg, brief=brief)
    part.heading("Strength")
    Pn = part.let(P_name, forces.axial, "axial strength", clause="22.2.1.1")
    Mn = part.let(M_name, forces.moment, "moment, about the gross centroid")
    eps_t = strain_compatibility.write_tensile_strain(part, column.given, c)
    phi = column.phi.write(part, eps_t)
    phiPn = part.let("phiPn", phi * Pn, "design axial strength")
    phiMn = part.let("phiMn", phi * Mn, "design moment")
    with sheet.unshown():
        if M_name != "Mn":
            sheet.let(M_name, forces.moment, "moment, about the gross centroid")
        if P_name != "Pn":
            sheet.let(P_name, forces.axial, "axial strength", clause="22.2.1.1")
    return _Point(name, c=c, eps_t=eps_t, Pn=Pn, Mn=Mn, phi=phi, phiPn=phiPn, phiMn=phiMn), part


def _write_eccentric_load(
    sheet: CodeSheet, column: WrittenColumn, solver: _Solver, given: Input
) -> tuple[float, float]:
    """The point of the diagram at which Mn/Pn = e."""
    sheet.heading("Strength at the given eccentricity")
    e = sheet.read("e", given, LENGTH, "eccentricity of the load", sign="any")
    h = column.given.outline.h.value
    uniform = np.array([strength.PURE_COMPRESSION * h])
    plastic_centroid = float((solver.Mn(uniform) / solver.Pn(uniform))[0])
    if e.value < plastic_centroid - 1e-12 * h:
        other = "negative" if column.given.bending == "positive" else "positive"
        raise InputError(
            f"e = {e} puts the load nearer the other face, which crushes first. Give "
            f'bending="{other}" and e="{e.unit.show(-e.value).replace("−", "-")}".',
            "e",
        )
    if e.value > 1000 * h:
        raise InputError(f"e = {e} is as good as pure bending. Leave it out, and read M0.", "e")
    point, working = _work_point(sheet, column, "eccentric load", solver.eccentric_depth(e.value))
    working.let("e_n", point.Mn / point.Pn, "eccentricity of these forces, which is {e}")
    sheet.include(working, conclusion=summary(point.c, point.Pn, point.Mn))
    Pn = sheet.let("Pn_e", point.Pn, "nominal axial strength at this eccentricity")
    Mn = sheet.let("Mn_e", Pn * e, "the moment that goes with it")
    design = minimum(point.phi * Pn, column.phiPn_max)
    sheet.let("phiPn_e", design, "design axial strength", clause="22.4.2.1")
    return Pn.value, Mn.value


def _write_loads(
    sheet: CodeSheet,
    column: WrittenColumn,
    solver: _Solver,
    loads: Sequence[tuple[Quantity, Quantity]],
) -> list[tuple[float, float, bool]]:
    """Each load as (Pu, Mu, whether it passes)."""
    checked = []
    for i, (force, moment) in enumerate(loads, start=1):
        tag, label = (f"_{i}", f", load {i}") if len(loads) > 1 else ("", "")
        sheet.heading(f"Load {i}" if tag else "The load")
        Pu = sheet.given(f"Pu{tag}", force, "factored axial load, compression +")
        Mu = sheet.given(f"Mu{tag}", moment, "factored moment")
        ok = column.check_axial_load(sheet, Pu, label)
        if ok:
            phiMn = _write_design_moment(sheet, column, solver, Pu, f"load {i}", tag)
            ok = columns.check_moment(sheet, phiMn, Mu, label)
            ok &= column_checks.check_other_face(
                sheet, column.section, column.given, column.phi, Pu, Mu, tag
            )
        checked.append((Pu.value, Mu.value, ok))
    return checked


def _write_design_moment(
    sheet: CodeSheet, column: WrittenColumn, solver: _Solver, Pu: Symbol, name: str, tag: str
) -> Symbol:
    c = float(solver.design_depth(Pu.value)[0])
    if np.isnan(c):
        raise InputError(f"Pu = {Pu} crushes the concrete before the bars can carry it.", "Pu")
    point, working = _work_point(sheet, column, name, c)
    sheet.include(working, conclusion=summary(point.c, point.Pn, point.Mn))
    return sheet.let(f"phiMn_u{tag}", point.phi * point.Mn, "design moment at this load")


@dataclass(frozen=True)
class InteractionCurves:
    """In N and mm. `controls` are nominal (P, M) by name, and `loads` are (Pu, Mu, passes)."""

    Pn: Floats
    Mn: Floats
    phiPn: Floats
    phiMn: Floats
    controls: Mapping[str, tuple[float, float]]
    loads: Sequence[tuple[float, float, bool]]
    eccentric: tuple[float, float] | None  # the nominal (P, M) at a given e


@dataclass(frozen=True, eq=False, repr=False)
class InteractionDiagram(Result):
    """The arrays run from pure tension up to `P0`, and hold every control point exactly."""

    section: Section
    working: InteractionCurves

    P0 = Output[Quantity]()
    phiPn_max = Output[Quantity]()
    Pnt = Output[Quantity]()
    Pb = Output[Quantity]()
    Mb = Output[Quantity]()
    M0 = Output[Quantity]()
    phiMn_u = Output[Quantity | None]()  # at Pu, when there is one load
    Pn_e = Output[Quantity | None]()  # these three are at the eccentricity e
    Mn_e = Output[Quantity | None]()
    phiPn_e = Output[Quantity | None]()

    headline = ("P0", "phiPn_max", "Pb", "Mb", "M0", "phiMn_u", "Pn_e", "phiPn_e")

    @property
    def Pn(self) -> Quantity:
        return FORCE.quantity(self.working.Pn, self.sheet.system)

    @property
    def Mn(self) -> Quantity:
        return MOMENT.quantity(self.working.Mn, self.sheet.system)

    @property
    def phiPn(self) -> Quantity:
        return FORCE.quantity(self.working.phiPn, self.sheet.system)

    @property
    def phiMn(self) -> Quantity:
        return MOMENT.quantity(self.working.phiMn, self.sheet.system)

    def picture(self) -> Picture:
        return _picture(self.section, self.working, self.sheet.system)


_SIDES: dict[str, Side] = {"no tension": "above right", "pure bending": "below right"}


def diagram_panel(diagram: InteractionCurves, system: System) -> Panel:
    """The nominal and design curves, with nothing marked on them."""
    panel = Panel(
        x_title=titled("Moment", MOMENT, system),
        y_title=titled("Axial load, compression +", FORCE, system),
        height=430,
        width=1.75,
        pad=Pad(0.4, 1.8, 8.5, 0.8),
    )

    nominal = MOMENT.convert(diagram.Mn, system), FORCE.convert(diagram.Pn, system)
    design = MOMENT.convert(diagram.phiMn, system), FORCE.convert(diagram.phiPn, system)
    panel.area(*design, "capacity", outline=False)
    panel.hline(0, "note")
    panel.line(*nominal, "ink", name="nominal", legend="nominal strength")
    panel.line(*design, "capacity", name="design", legend="design strength", weight=1.15)
    return panel


def _picture(section: Section, diagram: InteractionCurves, system: System) -> Picture:
    panel = diagram_panel(diagram, system)

    def at(P: float, M: float) -> tuple[float, float]:
        return MOMENT.convert(M, system), FORCE.convert(P, system)

    if point := diagram.eccentric:
        x, y = at(*point)
        panel.line([0, x], [0, y], "guide", name="eccentricity")
        Pn, Mn = point
        text = f"{stated('Pn', Pn, FORCE, system)}\n{stated('e', Mn / Pn, LENGTH, system)}"
        panel.point(x, y, text, side="right", name="eccentric load")
    for i, (Pu, Mu, passes) in enumerate(diagram.loads, start=1):
        text = (f"{i}" if len(diagram.loads) > 1 else "load") + " fails" * (not passes)
        role: Role = "present" if passes else "failing"
        panel.markers(*at(Pu, Mu), role, "ring" if passes else "cross", name="load")
        side: Side = "left" if passes else "right"
        panel.label(*at(Pu, Mu), text, role, side, gap=0.8, optional=i > 8)
    for name, (P, M) in diagram.controls.items():
        values = f"\n{amount(P, FORCE, system)}\n{amount(M, MOMENT, system)}"
        side = _SIDES.get(name, "right")
        panel.markers(*at(P, M), name=name)
        panel.label(
            *at(P, M), name + values * (name == "balanced"), side=side, gap=1.3, leader=True
        )
    top, cut = diagram.Pn[-1], diagram.phiPn.max()
    P0, most = stated("P0", top, FORCE, system), stated("phiPn_max", cut, FORCE, system)
    panel.point(*at(top, diagram.Mn[-1]), P0, "ink", "above right", name="P0")
    panel.label(*at(cut, max(diagram.phiMn[-1], 0.0)), most, "capacity", "above right", size=NOTE)
    alt = (
        f"{describe(section, system)} Its interaction diagram runs from "
        f"{amount(diagram.Pn[0], FORCE, system)} to {P0}, with {most}. Its greatest "
        f"nominal moment is {amount(diagram.Mn.max(), MOMENT, system)}."
    )
    for Pu, Mu, passes in diagram.loads[:3]:
        load = f"{amount(Pu, FORCE, system)} with {amount(Mu, MOMENT, system)}"
        alt += f" {load} lies {'inside' if passes else 'outside'} the design curve."
    return Picture([[section_panel(section, system), panel]], alt, width=840)
