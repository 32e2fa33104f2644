"""A column crushing at one tilt of its neutral axis, worked in full; and Bresler's estimate."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rccourse.aci.editions import CodeSheet
from rccourse.figures.biaxial import Tilt
from rccourse.mechanics import biaxial, strength
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.biaxial import Column, Tilted
from rccourse.mechanics.strength import Phi
from rccourse.sheet.expression import Symbol, function, minimum, sqrt, total
from rccourse.topics.columns.column_steps import WrittenColumn
from rccourse.topics.common import strain_compatibility as crushing
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import SteelLayer
from rccourse.topics.common.strain_compatibility import CrushingInputs
from rccourse.units.kinds import AREA, FORCE, LENGTH, MOMENT

_PLACES = 9  # decimals that are kept, so that a zero is not shown as round-off


class TiltedStrength(NamedTuple):
    Pn: Symbol
    Mnx: Symbol
    Mny: Symbol
    Mn: Symbol
    eps_t: Symbol
    drawn: Tilt


class _Axis(NamedTuple):
    """The neutral axis, and the block above it. Distances run square to it."""

    theta: Symbol
    c: Symbol
    a: Symbol
    r: Symbol  # from the centroid to the crushing corner


class _Bar(NamedTuple):
    """A row of the table."""

    number: str
    x: Symbol
    y: Symbol
    d: Symbol
    strain: Symbol
    stress: Symbol
    force: Symbol


def write_strength(
    sheet: CodeSheet, column: WrittenColumn, model: Column, angle: float, depth: float
) -> TiltedStrength:
    """The forces with the neutral axis at this tilt and depth, and their sums."""
    given, view = column.given, Tilted(model, np.array([angle]))
    sheet.note("{x} runs to the right of the gross centroid, and {y} upward.")
    turned = round(math.remainder(angle, math.tau), 12)
    label = f"tilt of the neutral axis, in radians ({math.degrees(turned):.1f}°)"
    theta = sheet.found("theta", turned, label)
    c = sheet.found("c", depth, "its distance from the crushing corner", LENGTH)
    with sheet.folded("The stress block") as fold:
        label = "that corner's distance from the centroid, square to the axis"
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
    eps_t = crushing.write_tensile_strain(sheet, replace(given, layers=layers), c)
    drawn = Tilt(angle, c=depth, a=axis.a.value, reach=r.value, Mnx=Mnx.value, Mny=Mny.value)
    return TiltedStrength(Pn=Pn, Mnx=Mnx, Mny=Mny, Mn=Mn, eps_t=eps_t, drawn=drawn)


def _write_block_depth(sheet: CodeSheet, given: CrushingInputs, view: Tilted, c: Symbol) -> Symbol:
    a, whole = given.beta1 * c, view.section.height
    if a.value > whole:
        a = minimum(a, sheet.found("h_theta", whole, "depth square to the axis", LENGTH))
    return sheet.let("a", a, "depth of the stress block", clause="22.2.2.4.1")


def _write_block(
    sheet: CodeSheet, given: CrushingInputs, view: Tilted, c: float
) -> tuple[Symbol, Symbol, Symbol]:
    """The concrete's force, and the x and y at which it acts."""
    force, about_x, about_y = (float(value[0]) for value in view.block(np.array([c])))
    Ac = sheet.found("Ac", force / given.stress.value, "area of concrete within that depth", AREA)
    xc = sheet.found("xc", round(about_y / force, _PLACES), "its centroid, to the right", LENGTH)
    yc = sheet.found("yc", round(about_x / force, _PLACES), "its centroid, upward", LENGTH)
    return sheet.let("Cc", given.stress * Ac, "force in the block", clause="22.2.2.4.1"), xc, yc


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
            d = sheet.let(f"d{tag}", axis.r - above, "from the crushing corner")
            layers.append(SteelLayer(Ab, d, tag, column.section.all_layers[0]))
            eps, fs, _, F = crushing.write_force(sheet, column.given, layers[-1], axis.c, axis.a)
        bars.append(_Bar(number, x=x, y=y, d=d, strain=eps, stress=fs, force=F))
    return layers, bars


def write_bresler(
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
