"""The cracked transformed section, and the effective moment of inertia against the moment."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.marks import Side
from rccourse.figures.profile import DrawnLayer, Profile, profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import MANY_LAYERS, WIDEST
from rccourse.figures.style import Role, series
from rccourse.figures.text import NOTE, SMALL
from rccourse.model.section import Section
from rccourse.units.kinds import AREA, INERTIA, LENGTH, MOMENT, NUMBER, System


def stiffness_picture(cracked: Panel, inertia: Panel) -> Picture:
    """A `cracked_panel` beside an `inertia_panel`."""
    alt = (
        f"The cracked transformed section: {said(cracked)}. Beside it, stiffness falls as the "
        f"moment grows: {said(inertia)}."
    )
    alt += "".join(f" Here {key}." for key, mark in inertia.legend.items() if mark.name == "now")
    return Picture([[cracked, inertia]], alt, width=820)


def cracked_panel(
    section: Section, kd: float, n: float, system: System, *, negative: bool = False
) -> Panel:
    """Concrete in compression, and the steel as the concrete it is worth.

    `kd` is measured from the compression face, which is the bottom if `negative`.
    """
    profile = profile_of(section, system)
    panel = Panel("Cracked transformed section", height=350, width=0.85, equal=True, y_down=True)
    panel.pad = Pad(6.6, 2.2, 1.0, 2.2)
    if profile.bf > WIDEST * profile.h:
        panel.equal, panel.title = False, f"{panel.title}\n(width not to scale)"
    h = profile.h
    face, axis = (h, h - kd / profile.unit) if negative else (0.0, kd / profile.unit)
    panel.area(*profile.outline(), "cracked")
    panel.area(*profile.outline(*sorted([face, axis])), "compression", name="compression zone")
    panel.hline(axis, "axis", name="neutral axis")
    edge, text = -profile.width_at(face) / 2, stated("kd", kd, LENGTH, system)
    panel.dimension((edge, face), (edge, axis), text.replace("= ", "=\n"), "left", 1.0)
    depths = [row.depth for row in profile.rows]
    for row in profile.rows:
        compressed = abs(row.depth - face) < abs(axis - face)
        area = (n - compressed) * row.area
        thickness = _add_transformed(panel, profile, row, area, compressed)
        if len(profile.rows) <= MANY_LAYERS:
            symbol = "({n} − 1){As_prime}" if compressed else "{n}{As}"
            text = f"{symbol} = {amount(area * profile.unit**2, AREA, system, 3)}"
            # The outermost layers are labelled outside the section, clear of the neutral axis.
            near = h if row.depth > h / 2 else 0.0
            if row.depth == (max(depths) if near else min(depths)):
                panel.line(0, [row.depth + thickness * (0.5 if near else -0.5), near], "note")
                side: Side = "below" if near else "above"
                panel.label(0, near, text, side=side, gap=0.6, size=NOTE, leader=True)
            else:
                panel.label(0, row.depth - thickness / 2, text, side="above", size=NOTE)
    away: Side = "above left" if negative else "below left"
    panel.label(np.inf, axis, "neutral axis", "note", away, size=SMALL, optional=True)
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
    title, per_unit = _inertia_axis(system)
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
        at, legend = MOMENT.convert(now[0], system), f"{{Ie}} = {_inertia(now[1], system)}"
        panel.markers(at, now[1] / per_unit, "present", "ring", name="now", legend=legend)
    for symbol, value in (("Ig", Ig), ("Icr", Icr)):
        side: Side = "above left" if value == max(Ig, Icr) else "below left"
        text = f"{{{symbol}}} = {_inertia(value, system)}"
        panel.label(np.inf, value / per_unit, text, "note", side, size=NOTE)
    text = stated("Mcr", Mcr, MOMENT, system)
    panel.label(MOMENT.convert(Mcr, system), 0, text, "note", "above right", size=NOTE)
    return panel


def span_inertia_picture(sections: Mapping[str, float], Ie: float, system: System) -> Picture:
    """A bar for each named section, in order along the span."""
    title, per_unit = _inertia_axis(system)
    panel = Panel(
        x_title="",
        y_title=title,
        x_ticks=dict(enumerate(sections)),
        height=280,
        pad=Pad(0, 2.1, 0.8, 0),
    )
    panel.include(x=(-0.6, len(sections) - 0.4))
    for i, value in enumerate(sections.values()):
        panel.rectangle((i - 0.25, i + 0.25), (0, value / per_unit), "capacity", name="section")
        panel.label(i, value / per_unit, _inertia(value, system))
    average = f"{{Ie}} = {_inertia(Ie, system)}"
    panel.hline(Ie / per_unit, "series2", name="average", legend=f"For the span, {average}")
    each = ", ".join(f"{name} {_inertia(value, system)}" for name, value in sections.items())
    alt = f"Effective inertia along the span: {each}. They average to {average}."
    return Picture([[panel]], alt, width=560)


def _inertia_axis(system: System) -> tuple[str, float]:
    """Its title, and the mm⁴ in one of its units. SI counts in millions, to keep ticks short."""
    label, scale = ("10⁶ mm⁴", 1e6) if system == "SI" else ("in⁴", 1)
    return f"Effective inertia {{Ie}} ({label})", INERTIA.unit(system).factor * scale


def _inertia(value: float, system: System) -> str:
    """In the units of that axis."""
    if system == "SI":
        return f"{amount(value / 1e6, NUMBER, system)} × 10⁶ mm⁴"
    return amount(value, INERTIA, system)
