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
from rccourse.mechanics import biaxial
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.biaxial import Column, Tilted
from rccourse.mechanics.laws import ElasticPlastic, StressBlock
from rccourse.mechanics.strength import Phi
from rccourse.model.placing import check_apart
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Symbol, sqrt
from rccourse.topics.columns import biaxial_steps, column_steps
from rccourse.topics.columns.biaxial_steps import TiltedStrength
from rccourse.topics.columns.column_steps import WrittenColumn
from rccourse.topics.common import section_steps
from rccourse.topics.common.strain_compatibility import CrushingInputs
from rccourse.units.kinds import FORCE, MOMENT, typed
from rccourse.units.reading import Given, optional, read, read_flag, read_number
from rccourse.units.registry import Quantity, plain

_AROUND = np.linspace(0, 2 * np.pi, 97)
_NO_MOMENT = "Under this axial load the section cannot carry a moment in that direction."


class _FactoredLoad(NamedTuple):
    Pu: Quantity
    Mux: Quantity
    Muy: Quantity


class _Solution(NamedTuple):
    """A neutral axis that gives a moment in the direction asked for."""

    moment: float
    angle: float
    c: float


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
    column = column_steps.write_column(sheet, section, "positive", deduct, fold_ends=True)
    model = _model_of(section, column.given)
    if demand is None:
        contour, tilt = _write_nominal(sheet, column, model, nominal, direction)
    else:
        contour, tilt = _write_check(sheet, column, model, demand, direction)
    return BiaxialBending(sheet, section=section, _column=model, _contour=contour, _tilt=tilt)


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


def _model_of(section: Section, given: CrushingInputs) -> Column:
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
        block=StressBlock(given.stress.value, given.beta1.value, given.eps_cu.value),
        steel=ElasticPlastic(given.fy.value, given.Es.value),
        deduct_displaced=given.deduct,
    )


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
    nothing, phi = np.empty(0), column.reduction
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
        M_min = sheet.found("M_min", solutions[0].moment, "least moment in that direction", MOMENT)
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


def _write_strongest(
    sheet: CodeSheet,
    column: WrittenColumn,
    model: Column,
    solutions: list[_Solution],
    load: Symbol,
    factored: bool,
) -> tuple[TiltedStrength, Symbol]:
    """Its forces, the proof that they carry the load, and φMn."""
    found = biaxial_steps.write_strength(sheet, column, model, solutions[-1].angle, solutions[-1].c)
    phi = column.reduction.write(sheet, found.eps_t)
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
        return biaxial_steps.write_bresler(sheet, column, model, found, load, phi)
    sheet.note("Bresler's estimate is left out: it is for sections symmetric about both axes.")
    return None
