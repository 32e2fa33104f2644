"""The side of a prestressed beam, with its tendon and the zone the tendon must keep to."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rccourse.figures.captions import amount
from rccourse.figures.loads import add_supports
from rccourse.figures.marks import Floats, Side
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.spans import span_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.mechanics.statics import Support
from rccourse.units.kinds import LENGTH, SPAN, System

_OVERSHOOT = 0.1  # how far outside the concrete an edge is still drawn, as a share of the depth


class ZoneEdges(NamedTuple):
    """In mm. Eccentricities run down from the centroid, which is `yt` below the top."""

    x: Floats
    e_min: Floats
    e: Floats
    e_max: Floats
    yt: float
    h: float


class Tight(NamedTuple):
    """Where the tendon comes nearest one edge. `room` is negative if it has crossed."""

    x: float
    e: float
    room: float
    cause: str
    below: bool


def zone_picture(zone: ZoneEdges, tight: Sequence[Tight], profile: str, system: System) -> Picture:
    panel = span_panel("Below the centroid, {e}", LENGTH, system, height=400)
    panel.y_down, panel.pad = True, Pad(1.2, 0.8, 1.2, 1.6)
    x = SPAN.convert(zone.x, system)
    least, e, most, yt, h = (LENGTH.convert(each, system) for each in zone[1:])
    top, soffit = -yt, h - yt
    view = top - _OVERSHOOT * h, soffit + _OVERSHOOT * h
    panel.include(y=view)
    panel.rectangle((0, x[-1]), (top, soffit), "concrete", name="beam")
    upper, lower = np.clip(least, top, soffit), np.clip(most, top, soffit)
    panel.between(x, upper, np.maximum(upper, lower), "passing", legend="allowed zone")
    if (upper > lower).any():
        panel.between(x, upper, np.minimum(upper, lower), "failing", legend="no place will do")
    panel.line([0, x[-1]], 0, "axis", weight=0.7)
    edges: tuple[tuple[Floats, Role, str], ...] = (
        (least, "series4", "e_min"),
        (most, "series2", "e_max"),
    )
    for edge, role, name in edges:
        shown = np.where((view[0] <= edge) & (edge <= view[1]), edge, np.nan)
        panel.line(x, shown, role, name=name, legend=f"{{{name}}}", weight=0.8)
    panel.line(x, e, "steel", name="tendon", legend=f"{profile} tendon")
    add_supports(panel, [Support(0.0), Support(zone.x[-1])], zone.x[-1], system, soffit)
    remarks = [_mark(panel, each, (top, soffit), system) for each in tight]
    alt = (
        f"The side of the beam, with a {profile} tendon and its allowed zone. {'. '.join(remarks)}."
    )
    return Picture([[panel]], alt, width=820)


def _mark(panel: Panel, tight: Tight, faces: tuple[float, float], system: System) -> str:
    """A line from the tendon to the edge, and a leader to its label outside the concrete."""
    x, e = SPAN.convert(tight.x, system), LENGTH.convert(tight.e, system)
    gap = LENGTH.convert(tight.room if tight.below else -tight.room, system)
    edge, inside = float(np.clip(e + gap, *faces)), tight.room >= 0
    fault = "too low" if tight.below else "too high"
    size = amount(abs(tight.room), LENGTH, system, 3)
    text = f"{size} {'to spare' if inside else fault}: {tight.cause}"
    role: Role = "ink" if inside else "limit"
    face = faces[tight.below]
    panel.line(x, [e, face], "note")
    panel.line(x, [e, edge], "ink", weight=1.4)
    panel.markers(x, e, role, "dot" if inside else "cross", name="tightest")
    side: Side = "below" if tight.below else "above"
    panel.label(x, face, text, role, side, gap=0.7, size=NOTE, bold=not inside, leader=True)
    return text
