"""A column bent about both axes: its tilted neutral axis, one contour, and the whole surface."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.marks import Floats
from rccourse.figures.profile import Profile, profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import add_steel, concrete_panel, describe
from rccourse.figures.shapes import pieces
from rccourse.figures.style import Role
from rccourse.model.section import Section
from rccourse.units.kinds import FORCE, MOMENT, System


class Tilt(NamedTuple):
    """The state at crushing. `reach` is from the centroid to the crushing corner, like c and a."""

    angle: float
    c: float
    a: float
    reach: float
    Mnx: float
    Mny: float


@dataclass(frozen=True)
class Contour:
    """With a `demand` (Mux, Muy), P is factored and the moments are design strengths."""

    P: float
    Mx: Floats
    My: Floats
    demand: tuple[float, float] | None
    passes: bool
    estimate: tuple[Floats, Floats] | None  # a quarter of Bresler's contour


def biaxial_picture(
    section: Section,
    contour: Contour,
    tilt: Tilt | None,
    surface: tuple[Floats, Floats, Floats],
    system: System,
) -> Picture:
    panels = [
        _section_panel(profile_of(section, system), tilt),
        _contour_panel(contour, tilt, system),
        _surface_panel(surface, contour),
    ]
    alt = (
        f"{describe(section, system)} Beside it are the moments about both axes that it can carry "
        f"under an axial load of {amount(contour.P, FORCE, system)}, and its failure surface."
    )
    alt += "".join(f" {key}." for key, mark in panels[1].legend.items() if mark.name == "point")
    return Picture([panels], alt, width=880)


def _section_panel(profile: Profile, tilt: Tilt | None) -> Panel:
    panel = concrete_panel(profile, "At crushing")
    panel.width, panel.pad = 0.75, Pad(0.6, 1.0, 0.6, 1.0)
    x, depth = profile.outline()
    middle, margin = profile.centroid(), 0.12 * max(profile.h, profile.widest)
    left, right, top, bottom = x.min() - margin, x.max() + margin, -margin, profile.h + margin
    panel.include(x=[left, right], y=[top, bottom])
    if tilt is None:
        add_steel(panel, profile)
        return panel

    def beyond(x: Floats, depth: Floats, distance: float) -> Floats:
        height = x * np.sin(tilt.angle) + (middle - depth) * np.cos(tilt.angle)
        return np.asarray(height - (tilt.reach - distance) / profile.unit)

    zone = _clipped(x, depth, beyond(x, depth, tilt.a))
    panel.area(zone[0], zone[1], "compression", name="compression zone")
    add_steel(panel, profile)
    frame = np.array([left, right, right, left]), np.array([top, top, bottom, bottom])
    x, depth, inside = _clipped(*frame, beyond(*frame, tilt.c))
    if (on_axis := inside == 0).any():
        panel.line(x[on_axis], depth[on_axis], "axis", legend="neutral axis", weight=1.3)
    return panel


def _clipped(x: Floats, y: Floats, inside: Floats) -> Floats:
    """The part of a polygon where `inside`, a linear function given at its corners, is positive."""
    corners, kept = np.array([x, y, inside]).T, []
    for here, following in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        if here[2] >= 0:
            kept.append(here)
        if here[2] * following[2] < 0:
            crossing = here + (following - here) * here[2] / (here[2] - following[2])
            kept.append(crossing * [1, 1, 0])
    return np.array(kept).reshape(-1, 3).T


def _contour_panel(contour: Contour, tilt: Tilt | None, system: System) -> Panel:
    kind, symbol = ("Design", "Pu") if contour.demand else ("Nominal", "P")
    panel = Panel(
        f"{kind} strength at {stated(symbol, contour.P, FORCE, system)}",
        x_title=titled("{My}", MOMENT, system),
        y_title=titled("{Mx}", MOMENT, system),
        height=420,
        width=1.5,
        equal=True,
        pad=Pad(0.8, 0.8, 0.8, 0.8),
    )
    unit = MOMENT.unit(system).factor
    if len(contour.Mx):
        panel.area(contour.My / unit, contour.Mx / unit, "capacity", outline=False)
        panel.line(
            contour.My / unit,
            contour.Mx / unit,
            "capacity",
            name="contour",
            legend="strain compatibility",
        )
    else:
        panel.label(0, 0, "none: the axial load\nis too great", "failing", "below")
    if contour.estimate:
        Mx, My = (np.concatenate([M, M[::-1], M, M[::-1]]).reshape(4, -1) for M in contour.estimate)
        x, y = My * [[1], [1], [-1], [-1]], Mx * [[1], [-1], [-1], [1]]
        panel.line(x.ravel() / unit, y.ravel() / unit, "series2", legend="Bresler", weight=0.8)
    point = contour.demand or (tilt and (tilt.Mnx, tilt.Mny))
    if point:
        up, across = point[0] / unit, point[1] / unit
        panel.line([0, across], [0, up], "guide")
        text = " and ".join(
            stated(f"M{'u' if contour.demand else 'n'}{axis}", M, MOMENT, system)
            for axis, M in zip("xy", point, strict=True)
        )
        role: Role = "present" if contour.passes else "failing"
        legend = text + ": fails" * (not contour.passes)
        panel.markers(
            across, up, role, "ring" if contour.passes else "cross", name="point", legend=legend
        )
    return panel


def _surface_panel(surface: tuple[Floats, Floats, Floats], contour: Contour) -> Panel:
    """A wire frame seen from a little above, with the present contour on it."""
    panel = Panel("Nominal surface", width=0.85, pad=Pad(1.6, 2.0, 2.2, 0.8))
    P, Mx, My = surface
    tall, wide = np.ptp(P), np.hypot(Mx, My).max()

    def seen(P: Floats | float, Mx: Floats, My: Floats) -> tuple[Floats, Floats]:
        return (0.87 * My - 0.5 * Mx) / wide, P / tall - 0.09 * (0.5 * My + 0.87 * Mx) / wide

    x, y = seen(P, Mx, My)
    panel.line(*pieces(x, y), "note", name="surface", weight=0.8)
    panel.line(*pieces(x.T[:-1:4], y.T[:-1:4]), "note", weight=0.8)
    if len(contour.Mx):
        panel.area(*seen(contour.P, contour.Mx, contour.My), "capacity", name="slice")
    ends = seen(
        np.array([P.max() + 0.07 * tall, 0, 0]),
        wide * np.array([0, 1.7, 0]),
        wide * np.array([0, 0, 1.3]),
    )
    panel.arrow((np.zeros(3), np.zeros(3)), ends, "ink")
    for across, up, text in zip(*ends, ("{P}", "{Mx}", "{My}"), strict=True):
        panel.label(across, up, text, side="above" if text == "{P}" else "below")
    return panel
