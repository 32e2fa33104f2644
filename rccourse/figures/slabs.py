"""A one-way slab: its bars, and the strip of floor that one beam carries."""

from collections.abc import Sequence

import numpy as np

from rccourse.figures.captions import amount, stated
from rccourse.figures.continuous import (
    BarRun,
    Estimate,
    add_bars,
    add_estimates,
    add_strengths,
    describe,
    moment_panel,
    side_panel,
)
from rccourse.figures.loads import places_panel
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.shear import spaced
from rccourse.mechanics.piecewise import Piecewise
from rccourse.model.beam import LETTERS, Spanning
from rccourse.units.kinds import LENGTH, LINE_LOAD, SPAN, System

_MOST_DOTS = 90  # shrinkage bars; any more would run together


def slab_picture(
    slab: Spanning,
    moments: Sequence[Piecewise],
    estimates: Sequence[Estimate],
    top: Sequence[BarRun],
    bottom: Sequence[BarRun],
    shrinkage: tuple[float, str],
    cut: Panel,
) -> Picture:
    """`estimates` are the coefficients' moments, if the design used those."""
    system, side, (spacing, across) = slab.system, side_panel(slab), shrinkage
    add_bars(side, slab, top, bottom)
    step = max(spacing, slab.length_mm / _MOST_DOTS)
    x = SPAN.convert(spaced(0, slab.length_mm, step), system)
    legend = f"shrinkage bars, {across}"
    inset = 0.3 if len(bottom) > 1 else 0.23  # just inside the main bars, which lap at supports
    level = 1 - inset if bottom else inset
    side.circles(x, level, 0.0, "hanger", name="shrinkage bars", legend=legend)
    plot = moment_panel(slab, moments, faint=bool(estimates), title="Moment on the strip")
    add_strengths(plot, slab, top, bottom)
    add_estimates(plot, estimates, system, labelled=False)
    rows = [[side], [places_panel(slab)], [plot], [cut]]
    return Picture(rows, f"{describe('slab', slab, top, bottom)} Across them: {across}.", width=820)


def strip_panel(
    title: str,
    b: float,
    h: float,
    depth: float,
    db: float,
    s: float | None,
    text: str,
    system: System,
) -> Panel:
    """A cut across the main bars, to scale, with the strip `b` marked on a few feet of slab."""
    panel = Panel(title, height=190, equal=True, y_down=True, pad=Pad(9, 2.8, 9, 2.8))
    width = max(2.5 * b, 4 * h, 3 * (s or 0))
    half, strip, thick, level = LENGTH.convert(np.array([width / 2, b / 2, h, depth]), system)
    panel.rectangle((-half, half), (0, thick), "concrete")
    near, far = (thick, 0) if depth > h / 2 else (0, thick)
    if s:
        count = 2 * int((width - 2 * db + s) / (2 * s))
        x = LENGTH.convert(s * (np.arange(count) - (count - 1) / 2), system)
        panel.circles(x, level, LENGTH.convert(db / 2, system), name="main bars")
        ends = [(x[count // 2 + i], near) for i in (-1, 0)]
        panel.dimension(ends[0], ends[1], text, "below" if near else "above", role="ink")
    text = f"strip, {amount(b, LENGTH, system)}"
    panel.dimension((-strip, far), (strip, far), text, "below" if far else "above")
    panel.dimension((-half, 0), (-half, thick), stated("h", h, LENGTH, system), "left")
    d = stated("d", max(depth, h - depth), LENGTH, system)
    panel.dimension((half, far), (half, level), d, "right")
    return panel


def tributary_picture(slab: Spanning, j: int, dead: float, live: float) -> Picture:
    """The floor in plan, with the strip that drains to beam j."""
    system, beam = slab.system, slab.supports[j].x
    plan = Panel("The floor from above", height=280, share_x="span", pad=Pad(1.2, 4.2, 1.2, 2.6))
    plan.rectangle((0, SPAN.convert(slab.length_mm, system)), (0, 1), "concrete", name="slab")
    edges = [beam, beam]
    for span in slab.spans:
        start, end = SPAN.convert(span.start, system), SPAN.convert(span.end, system)
        length = amount(span.length, SPAN, system)
        plan.dimension((start, 0), (end, 0), length, "below", optional=True)
        if j in span.ends:
            reach = span.length if span.overhangs else span.length / 2
            edges[span.left == j] += reach if span.left == j else -reach
    left, right, at = (SPAN.convert(x, system) for x in (*edges, beam))
    plan.rectangle((left, right), (0, 1), "live", name="tributary")
    levels = np.linspace(0.1, 0.9, 6)
    for edge in {left, right} - {at}:
        tail, head = edge + 0.08 * (at - edge), edge + 0.88 * (at - edge)
        plan.arrow((tail, levels), (head, levels), "live", weight=0.9)
    for k, support in enumerate(slab.supports):
        x = SPAN.convert(support.x, system)
        plan.line([x, x], [0, 1], "steel" if k == j else "hanger", name="beam", weight=2.2)
    width = stated("bt", edges[1] - edges[0], SPAN, system)
    plan.dimension((left, 1), (right, 1), width, "above", role="live")
    loads = f"dead {amount(dead, LINE_LOAD, system)}, live {amount(live, LINE_LOAD, system)}"
    plan.label(at, 1, f"on beam {LETTERS[j]}: {loads}", "ink", "above", gap=2.6)
    alt = f"A floor in plan. Beam {LETTERS[j]} carries a strip {width} wide: {loads}."
    return Picture([[plan], [places_panel(slab)]], alt)
