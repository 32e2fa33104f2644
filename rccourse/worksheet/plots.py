"""A worksheet's plots."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rccourse.figures import Panel, Picture, flat_text, series
from rccourse.sheet.expression import Expr, Symbol
from rccourse.units.kinds import Unit
from rccourse.worksheet.values import along

_POINTS = 121
_HALVINGS = 8  # of a step that holds a jump or a corner


class Curve(NamedTuple):
    """A function's formula, a level line, or one value for each of the plot's `points`."""

    name: str
    unit: Unit
    formulas: Sequence[Expr]
    is_level: bool = False


@dataclass(frozen=True, eq=False)
class Plot:
    """Curves of one dimension share a panel. `points` are the two ends, or a vector's items."""

    variable: Symbol
    points: Sequence[float]
    curves: Sequence[Curve]
    title: str

    @cached_property
    def picture(self) -> Picture:
        groups: dict[object, list[Curve]] = {}
        for curve in self.curves:
            groups.setdefault(curve.formulas[-1].dimension, []).append(curve)
        panels, said = [], []
        against = _axis(_title(self.variable.name), self.variable.unit)
        for curves in groups.values():
            unit = curves[0].unit
            names = ", ".join(_title(curve.name) for curve in curves if not curve.is_level)
            panel = Panel(y_title=_axis(names, unit), x_title="", share_x=against)
            panel.height = 280 if len(groups) == 1 else 210
            panel.hline(0)
            said += [self._draw(panel, c, unit, i, len(curves) > 1) for i, c in enumerate(curves)]
            panels.append(panel)
        panels[0].title = self.title
        panels[-1].x_title = against
        ends = " to ".join(map(self.variable.unit.show, (self.points[0], self.points[-1])))
        alt = f"As {_title(self.variable.name)} goes from {ends}, {'; '.join(said)}."
        return Picture([[panel] for panel in panels], alt=flat_text(alt))

    def _draw(self, panel: Panel, curve: Curve, unit: Unit, index: int, shared: bool) -> str:
        """Gives what it shows, in words."""
        role, title, first = series(index), _title(curve.name), curve.formulas[0]
        if curve.is_level:
            level = f"{title} = {unit.show(first.value)}" if curve.name else unit.show(first.value)
            panel.hline(first.value / unit.factor, role, name=curve.name, legend=level)
            panel.include(y=first.value / unit.factor)
            return level
        if curve.formulas[1:]:
            xs, ys = list(self.points), [each.value for each in curve.formulas]
        else:
            xs, ys = _sampled(along(first, self.variable), self.points[0], self.points[-1])
        x, y = np.array(xs) / self.variable.unit.factor, np.array(ys) / unit.factor
        if not shared and np.isfinite(y).all():
            panel.between(x, y, 0, role)
        panel.line(x, y, role, name=curve.name, legend=title if shared else "")
        if curve.formulas[1:]:
            panel.markers(x, y, role)
        if np.isnan(y).all():
            return f"{title} has no value"
        low, high = int(np.nanargmin(y)), int(np.nanargmax(y))
        for at, side in {low: "below", high: "above"}.items():
            if not shared and abs(y[at]) > 1e-6 * np.nanmax(np.abs(y)):
                panel.point(x[at], y[at], unit.show(ys[at]), role, side)  # type: ignore[arg-type]
        return f"{title} lies between {unit.show(ys[low])} and {unit.show(ys[high])}"


def _title(name: str) -> str:
    own = name.rpartition(".")[2]
    return f"{{{own}}}" if own.isidentifier() else own


def _axis(names: str, unit: Unit) -> str:
    return f"{names} ({unit.label})" if unit.label else names


def _sampled(
    function: Callable[[float], float], low: float, high: float
) -> tuple[list[float], list[float]]:
    """Evenly, and then more closely wherever the curve turns sharply. A gap has NaN."""

    def at(x: float) -> float:
        try:
            return float(function(x))
        except (ArithmeticError, ValueError):
            return math.nan

    points = {x: at(x) for x in np.linspace(low, high, _POINTS).tolist()}
    allowed = 0.002 * max((abs(y) for y in points.values() if math.isfinite(y)), default=0)
    xs, ys = list(points), list(points.values())
    bent = np.flatnonzero(np.abs(np.diff(ys, 2)) > allowed).tolist()
    steps = [(xs[i], xs[i + 1]) for i in {*bent, *(i + 1 for i in bent)}]
    for _ in range(_HALVINGS):
        halves = []
        for left, right in steps[:_POINTS]:
            middle = (left + right) / 2
            points[middle] = at(middle)
            if abs(points[middle] - (points[left] + points[right]) / 2) > allowed / 10:
                halves += [(left, middle), (middle, right)]
        steps = halves
    xs = sorted(points)
    return xs, [points[x] for x in xs]
