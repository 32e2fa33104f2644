"""What the diagrams along a span share: axes, sampling, envelopes and their peaks."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.marks import Floats, Side
from rccourse.figures.parts import only_where
from rccourse.figures.scene import Pad, Panel, Range
from rccourse.figures.style import Role
from rccourse.mechanics.piecewise import SNAP, Piecewise
from rccourse.mechanics.statics import Support
from rccourse.model.beam import Spanning
from rccourse.units.kinds import FORCE, MOMENT, SPAN, Kind, System

NOISE = 1e-7  # of the largest value: anything less is round-off


class DrawnEffect(NamedTuple):
    """Shear or moment, as a diagram shows it."""

    role: Role
    kind: Kind
    demand: str
    capacity: str


SHEAR = DrawnEffect("shear", FORCE, "Vu", "phiVn")
BENDING = DrawnEffect("moment", MOMENT, "Mu", "phiMn")


class Bounds(NamedTuple):
    """The highest and the lowest of several curves at each x, in N and mm."""

    x: Floats
    upper: Floats
    lower: Floats

    def from_zero(self) -> "Bounds":
        return Bounds(self.x, self.upper.clip(min=0), self.lower.clip(max=0))


def span_panel(title: str, kind: Kind, system: System, height: float) -> Panel:
    """Axes for a diagram along the member. It lines up with the member drawn above it."""
    return Panel(
        x_title=titled("Distance from the left end", SPAN, system),
        y_title=titled(title, kind, system),
        height=height,
        share_x="span",
        pad=Pad(1.2, 2.1, 1.2, 0.0),
    )


def distinct(x: Floats, length: float) -> Floats:
    x = np.sort(x)
    return x[np.diff(x, prepend=-length) > 10 * SNAP * length]


def sampled(
    curves: Sequence[Piecewise], also: Sequence[float] = (), points: int = 97
) -> tuple[Floats, Floats]:
    """Common positions, and a row of values for each curve.

    Every peak is among the positions, and every break is there twice, for its two sides.
    """
    length = float(curves[0].breaks[-1])
    exact = np.array([*also, *(peak.x for curve in curves for peak in curve.peaks())])
    exact = distinct(exact, length)
    even = np.linspace(0, length, points)
    even = even[np.abs(even[:, None] - exact).min(axis=1) > 1e-3 * length]
    x = np.concatenate([exact, exact, even])
    order = np.argsort(x, kind="stable")
    rows = [np.concatenate([f(exact, "left"), f(x[len(exact) :], "right")]) for f in curves]
    return x[order], np.array(rows)[:, order]


def sampled_along(member: Spanning, curves: Sequence[Piecewise]) -> tuple[Floats, Floats]:
    return sampled(curves, points=49 + 16 * len(member.spans))


def bounds_of(x: Floats, values: Floats) -> Bounds:
    return Bounds(x, values.max(axis=0), values.min(axis=0))


def add_envelope(
    panel: Panel, bounds: Bounds, effect: DrawnEffect, system: System, look: Role, legend: str,
    weight: float = 1.0,
) -> None:  # fmt: skip
    """The band between the bounds, their edges, and the line of zero."""
    x = SPAN.convert(bounds.x, system)
    top, bottom = effect.kind.convert(np.array(bounds[1:]), system)
    noise = NOISE * max(top.max(), -bottom.min())
    panel.between(x, top, bottom, look)
    for name, edge in (("upper", top), ("lower", bottom)):
        y = np.concatenate([[0], edge, [0]])
        along = only_where(np.abs(y) > noise, np.concatenate([x[:1], x, x[-1:]]))
        panel.line(along, y, look, name=f"{effect.role} {name}", legend=legend, weight=weight)
    panel.line(x[[0, -1]], 0, "ink", weight=0.9)
    panel.leave_room(bottom=2.1 if bottom.min() < -noise else 0.6)


def add_demand_and_capacity(
    panel: Panel, effect: DrawnEffect, demand: tuple[Floats, Floats],
    capacity: tuple[Floats, Floats], judged: Range = (-np.inf, np.inf),
) -> None:  # fmt: skip
    """Two curves in the panel's units. Where x is `judged`, demand beyond capacity is hatched."""
    panel.between(*capacity, 0, "capacity")
    panel.between(*demand, 0, "demand")
    x, needed = demand
    # Where the capacity steps, the demand is held against the higher side.
    there = np.maximum(*(np.interp(x + way * 1e-6 * x[-1], *capacity) for way in (-1, 1)))
    there = np.where((judged[0] <= x) & (x <= judged[1]), there, needed)
    if (needed > 1.001 * there + NOISE * needed.max()).any():
        panel.between(x, needed, np.minimum(needed, there), "failing", legend="not covered")
    panel.line(*capacity, "capacity", name="capacity", legend=f"capacity {{{effect.capacity}}}")
    panel.line(*demand, "demand", name="demand", legend=f"demand {{{effect.demand}}}", weight=0.55)


def label_peaks(
    panel: Panel, bounds: Bounds, supports: Sequence[Support], effect: DrawnEffect, system: System
) -> None:
    """The greatest peak gets the symbol, which is a magnitude as on the sheet."""
    peaks, (role, kind, symbol, _) = _peaks(bounds, supports, effect is BENDING), effect
    for rank, (where, value) in enumerate(peaks):
        at, y = SPAN.convert(where, system), kind.convert(value, system)
        text = (
            stated(symbol, abs(value), kind, system) if rank == 0 else amount(value, kind, system)
        )
        if rank == 0 and effect is BENDING:
            text += f" at {amount(where, SPAN, system)}" + ", negative moment" * (value < 0)
        panel.markers(at, y, role, name=f"{role} peak")
        side: Side = "above" if value > 0 else "below"
        panel.label(at, y, text, role, side, gap=0.5, optional=rank > 0 and len(peaks) > 4)


def _peaks(
    bounds: Bounds, supports: Sequence[Support], over_supports: bool
) -> list[tuple[float, float]]:
    """Each span's highest and lowest (x, value), the greatest first."""
    x, upper, lower = bounds
    largest = max(upper.max(), -lower.min())
    edges = distinct(np.array([0.0, x[-1], *(support.x for support in supports)]), x[-1])
    # Each edge is in x twice: the second starts a span, and the first ends one.
    cuts = np.searchsorted(x, edges - 10 * SNAP * x[-1]) + 1
    found = [(-1, lower, i) for i in cuts[1:-1] if over_supports]
    for start, end in pairwise(cuts):
        for sign, edge in ((1, upper), (-1, lower)):
            size = sign * edge[start:end]
            found.append((sign, edge, start + np.argmax(size >= size.max() * (1 - 1e-12))))
    peaks = {
        (round(1e6 * x[i] / x[-1]), round(1e6 * edge[i] / largest)): (float(x[i]), float(edge[i]))
        for sign, edge, i in found
        if sign * edge[i] > NOISE * largest
    }
    return [peaks[key] for key in sorted(peaks, key=lambda key: (-abs(key[1]), key[0]))]
