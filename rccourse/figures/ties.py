"""Stirrups, ties and spirals as they look in a cross-section."""

import numpy as np

from rccourse.figures.marks import Floats
from rccourse.figures.profile import Hoop, Profile
from rccourse.figures.scene import Panel
from rccourse.figures.text import NOTE


def add_hoops(panel: Panel, profile: Profile, hoop: Hoop) -> None:
    middle = profile.h / 2
    if hoop.is_round:
        angles = np.linspace(0, 2 * np.pi, 73)
        ring = hoop.width / 2 * np.sin(angles), middle + hoop.width / 2 * np.cos(angles)
        panel.line(*ring, "stirrup", name="hoops", weight=1.4)
        return
    corner, rise = max(hoop.width / 2 - hoop.bend, 0.0), hoop.height / 2 - hoop.bend
    loop = _loop(corner, middle - rise, middle + rise, hoop.bend)
    panel.line(*loop, "stirrup", name="hoops", weight=1.4)
    for share in np.linspace(-1, 1, hoop.legs)[1:-1]:
        upright = _tie(share * corner, middle - rise, middle + rise, hoop.bend)
        y, x = _tie(middle + share * rise, -corner, corner, hoop.bend)
        for tie in (upright, (x, y)):
            panel.line(*tie, "stirrup", name="crossties", weight=1.4)


def add_stirrup(panel: Panel, profile: Profile, diameter: float, legs: int) -> None:
    """A closed loop round the outer bars, with its hooks, any inner legs, and hangers."""
    if not profile.rows:
        return
    h, thickness = profile.h, diameter / profile.unit
    main = max(profile.rows, key=lambda row: row.area)
    bend = (max(main.diameter, 2 * thickness) + thickness) / 2
    depths = [row.depth for row in profile.rows]
    cover = min(min(depths), h - max(depths))
    top = min(depths) if min(depths) < h / 3 else cover
    bottom = max(depths) if max(depths) > 2 * h / 3 else h - cover
    corner = profile.corner if legs > 1 else 0.0
    if legs > 1:
        panel.line(*_loop(corner, top, bottom, bend), "stirrup", name="stirrup", weight=1.6)
    inner = np.linspace(-corner, corner, legs)[1:-1] if legs > 1 else np.zeros(1)
    bars = np.array(main.x) if len(main.x) >= legs and main.x[-1] <= corner else inner
    held = np.array([bars[np.abs(bars - x).argmin()] for x in inner])
    for x in held:
        panel.line(*_tie(x, top, bottom, bend), "stirrup", name="leg", weight=1.6)
    places = np.unique([-corner, *held, corner])
    for depth, inward in ((top, 1), (bottom, -1)):
        if all(abs(depth - other) > 1e-9 * h for other in depths):
            radius = min(0.7 * thickness, bend - thickness / 2)
            y = depth - inward * (bend - thickness / 2 - radius) * 0.7
            x = places - np.sign(places) * abs(y - depth)
            panel.circles(x, y, radius, "hanger", name="hangers")
            if y >= profile.hf:  # in a flange, the leader would read as a bar
                edge = profile.width_at(y) / 2
                panel.line([x[-1] + radius, edge], y, "note")
                panel.label(edge, y, "hangers", "note", "right", gap=0.7, size=NOTE, optional=True)


def _arc(x: float, y: float, radius: float, start: float, end: float) -> Floats:
    angles = np.radians(np.linspace(start, end, 7))
    return np.array([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def _loop(corner: float, top: float, bottom: float, bend: float) -> tuple[Floats, Floats]:
    """Both ends turn 135° round the top left bar and point into the core."""
    path = np.hstack(
        [
            _arc(-corner, top, bend, 135, 270),
            _arc(corner, top, bend, 270, 360),
            _arc(corner, bottom, bend, 0, 90),
            _arc(-corner, bottom, bend, 90, 180),
            _arc(-corner, top, bend, 180, 315),
        ]
    )
    tail = min(2.6 * bend, corner)
    x, y = np.hstack([path[:, :1] + tail, path, path[:, -1:] + tail])
    return x, y


def _tie(x: float, top: float, bottom: float, bend: float) -> tuple[Floats, Floats]:
    """A single leg, hooked over a bar at each end."""
    path = np.hstack([_arc(x, top, bend, 360, 180), _arc(x, bottom, bend, 180, 0)])
    tail = np.array([[0], [1.5 * bend]])
    xs, ys = np.hstack([path[:, :1] + tail, path, path[:, -1:] - tail])
    return xs, ys
