"""The cracked transformed section, and the effective moment of inertia against the moment."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from rccourse.figures.captions import amount, inertia_axis, stated, titled
from rccourse.figures.marks import Side
from rccourse.figures.profile import DrawnLayer, Profile, profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import MANY_LAYERS, WIDEST
from rccourse.figures.style import Role, series
from rccourse.model.section import Section
from rccourse.units.kinds import AREA, INERTIA, LENGTH, MOMENT, System


def stiffness_picture(cracked: Panel, inertia: Panel) -> Picture:
    """A `cracked_panel` beside an `inertia_panel`."""
    values = ", ".join(label.text for label in inertia.labels)
    alt = f"The cracked transformed section, and how stiffness falls as the moment grows: {values}."
    return Picture([[cracked, inertia]], alt, width=820)


def cracked_panel(
    section: Section, kd: float, n: float, system: System, *, negative: bool = False
) -> Panel:
    """Concrete in compression, and the steel as the concrete it is worth.

    `kd` is measured from the compression face, which is the bottom if `negative`.
    """
    profile = profile_of(section, system)
    panel = Panel("Cracked transformed section", height=350, width=0.85, equal=True, y_down=True)
    panel.pad = Pad(2.8, 2.2, 1.0, 2.2)
    if profile.bf > WIDEST * profile.h:
        panel.equal, panel.title = False, f"{panel.title}\n(width not to scale)"
    h = profile.h
    face, axis = (h, h - kd / profile.unit) if negative else (0.0, kd / profile.unit)
    panel.area(*profile.outline(), "cracked")
    panel.area(*profile.outline(*sorted([face, axis])), "compression", name="compression zone")
    panel.hline(axis, "axis", name="neutral axis")
    text, long = stated("kd", kd, LENGTH, system), abs(axis - face) > 0.45 * h
    edge = -profile.width_at(face) / 2
    panel.dimension(
        (edge, face), (edge, axis), text if long else "{kd}", "left", 1.0, optional=not long
    )
    if not long:
        past: Side = "above right" if negative else "below right"
        panel.label(-np.inf, axis, text, side=past, size=0.92)
    depths = [row.depth for row in profile.rows]
    for row in profile.rows:
        compressed = abs(row.depth - face) < abs(axis - face)
        area = (n - compressed) * row.area
        thickness = _add_transformed(panel, profile, row, area, compressed)
        if len(profile.rows) <= MANY_LAYERS:
            symbol = "({n} − 1){As_prime}" if compressed else "{n}{As}"
            text = f"{symbol} = {amount(area * profile.unit**2, AREA, system, 3)}"
            # The outermost layers are labelled outside the section, clear of the neutral axis.
            if row.depth == max(depths) > h / 2:
                panel.label(0, h, text, side="below", size=0.92)
            elif row.depth == min(depths) < h / 2:
                panel.label(0, 0, text, side="above", size=0.92)
            else:
                panel.label(0, row.depth - thickness / 2, text, side="above", size=0.92)
    away: Side = "above left" if negative else "below left"
    panel.label(np.inf, axis, "neutral axis", "note", away, size=0.88, optional=True)
    return panel


def _add_transformed(
    panel: Panel, profile: Profile, row: DrawnLayer, area: float, compressed: bool
) -> float:
    """A strip of true area, wider than the web so that it reads as more than the bars."""
    width = min(max(area / (0.045 * profile.h), 0.5 * profile.b), max(1.6 * profile.b, profile.h))
    thickness = area / width
    y = (row.depth - thickness / 2, row.depth + thickness / 2)
    role: Role = "support" if compressed else "tension"
    panel.rectangle((-width / 2, width / 2), y, role, name="transformed steel")
    return thickness


def inertia_panel(
    moments: ArrayLike,
    curves: Mapping[str, ArrayLike],
    Ig: float,
    Icr: float,
    Mcr: float,
    system: System,
    *,
    now: tuple[float, float] | None = None,
) -> Panel:
    """Named curves of Ie over `moments`, the first solid, and the present (Ma, Ie)."""
    title, per_unit = inertia_axis(system)
    panel = Panel(
        x_title=titled("Service moment {Ma}", MOMENT, system),
        y_title=title,
        height=350,
        pad=Pad(0, 2.1, 0.8, 0),
    )
    panel.include(x=0, y=0)
    panel.hline(Ig / per_unit)
    panel.hline(Icr / per_unit)
    panel.vline(MOMENT.convert(Mcr, system))
    x = MOMENT.convert(np.asarray(moments, dtype=float), system)
    for i, (name, Ie) in enumerate(curves.items()):
        panel.line(x, np.asarray(Ie, dtype=float) / per_unit, series(i), legend=name)
    if now:
        text = stated("Ie", now[1], INERTIA, system)
        at = MOMENT.convert(now[0], system)
        panel.point(at, now[1] / per_unit, text, side="above right", name="now")
    for symbol, value in (("Ig", Ig), ("Icr", Icr)):
        side: Side = "above left" if value == max(Ig, Icr) else "below left"
        text = stated(symbol, value, INERTIA, system)
        panel.label(np.inf, value / per_unit, text, "note", side, size=0.92)
    text = stated("Mcr", Mcr, MOMENT, system)
    panel.label(MOMENT.convert(Mcr, system), 0, text, "note", "above right", size=0.92)
    return panel
