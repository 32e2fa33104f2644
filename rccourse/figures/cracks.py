"""Crack control: the concrete around the tension bars, and crack width against steel stress."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.marks import Side
from rccourse.figures.parts import add_break
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import add_steel
from rccourse.figures.text import NOTE
from rccourse.model.section import Section
from rccourse.units.kinds import AREA, LENGTH, STRESS, System


def crack_picture(zone: Panel, widths: Panel) -> Picture:
    """A `tension_zone_panel` beside a `width_panel`."""
    alt = (
        f"{zone.title}: {said(zone)}. Beside it, crack width against steel stress: {said(widths)}."
    )
    return Picture([[zone, widths]], alt, width=820)


def tension_zone_panel(
    section: Section,
    dc: float,
    zone_depth: float,
    A: float,
    s: float | None,
    system: System,
    *,
    negative: bool = False,
) -> Panel:
    """The tension side of the section, with the effective area `zone_depth` deep.

    `A` is that area per bar, and `s` the spacing of the outer bars. The top is in tension if
    `negative`.
    """
    whole = profile_of(section, system)
    h, half, unit = whole.h, whole.b / 2, whole.unit
    shown = min(h, max(1.6 * zone_depth / unit, 0.45 * whole.b))

    def depth(distance: float) -> float:
        return distance if negative else h - distance

    rows = tuple(row for row in whole.rows if depth(row.depth) < min(shown, h / 2)) or whole.rows
    outer = min(rows, key=lambda row: depth(row.depth))
    widest = max(1.5 * whole.b, *(2.2 * whole.reach(row) for row in rows))
    profile = replace(whole, rows=rows, bf=min(whole.bf, widest))
    face, back, edge = depth(0), depth(shown), depth(min(zone_depth / unit, h))
    out: Side = "above" if negative else "below"
    inward: Side = "below" if negative else "above"

    panel = Panel("Tension zone", height=330, width=0.85, equal=True, y_down=True)
    panel.pad = Pad(0.8, 3.0, 8.2, 3.0)
    panel.area(*profile.outline(*sorted([face, back])), "concrete", name="outline")
    spread = profile.width_at(face) / 2 if whole.reach(outer) > half else half
    panel.rectangle((-spread, spread), (face, edge), "tension", name="effective area")
    if shown < h:
        cut = profile.width_at(back) / 2
        add_break(panel, (-cut, back), (cut, back))
    add_steel(panel, profile)
    side = profile.width_at(face) / 2
    text = stated("dc", dc, LENGTH, system)
    panel.dimension((side, face), (side, depth(dc / unit)), text, "right", 0.7)
    across = sorted(x for row in rows if row.depth == outer.depth for x in row.x)
    if s and len(across) > 1:
        first, second = across[:2]
        panel.dimension((first, face), (second, face), stated("s", s, LENGTH, system), out, 0.9)
    text = f"{stated('A', A, AREA, system)} per bar"
    panel.label(0, edge, text, "tension", inward, gap=0.2, size=NOTE)
    width = stated("b", whole.b * unit, LENGTH, system)
    panel.dimension((-half, back), (half, back), width, inward, 1.4)
    if len(rows) < 4 and (bars := " + ".join(row.text for row in rows if row.text)):
        panel.title += f", with {bars}"
    return panel


def width_panel(
    stresses: ArrayLike,
    widths: ArrayLike,
    now: tuple[float, float],
    allowed: float,
    system: System,
    *,
    exposure: str = "",
) -> Panel:
    """Crack width over `stresses`, the present (fs, w), and the width the exposure allows."""
    panel = Panel(
        x_title=titled("Steel stress in service {fs}", STRESS, system),
        y_title=titled("Crack width {w}", LENGTH, system),
        height=330,
        pad=Pad(0, 2.1, 0.8, 0),
    )
    limit = LENGTH.convert(allowed, system)
    panel.include(x=0, y=0)
    panel.band("failing", y=(limit, np.inf))
    panel.hline(limit, "limit", name="allowed")
    fs, w = np.asarray(stresses, dtype=float), np.asarray(widths, dtype=float)
    panel.line(STRESS.convert(fs, system), LENGTH.convert(w, system), "series1", name="width")
    x, y = STRESS.convert(now[0], system), LENGTH.convert(now[1], system)
    panel.line([x, x], [0, y], "guide")
    text = f"{stated('w', now[1], LENGTH, system, 3)}\nat {amount(now[0], STRESS, system, 3)}"
    panel.point(x, y, text, side="above left" if y > limit else "below right", name="now")
    text = f"allowed {amount(allowed, LENGTH, system, 3)}" + (f" ({exposure})" if exposure else "")
    # The label takes the longer stretch of the limit that the rising line does not cross.
    if allowed > w.max() / 2:
        panel.label(0, limit, text, "limit", "below right", gap=0.6, size=NOTE)
    else:
        panel.label(np.inf, limit, text, "limit", "below left", gap=0.6, size=NOTE)
    return panel
