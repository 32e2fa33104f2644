"""The deflected shape, and deflection against time. Downward is drawn downward."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from rccourse.figures.captions import amount, said, titled
from rccourse.figures.loads import add_supports
from rccourse.figures.marks import Side
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.spans import span_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Support
from rccourse.units.kinds import LENGTH, SPAN, System

# The long-term curve looks the same in both panels.
_SHAPES: tuple[Role, ...] = ("series6", "series1", "series2", "series4")
_HISTORIES: tuple[Role, ...] = ("series3", "series4")


def deflection_picture(shape: Panel, history: Panel) -> Picture:
    """A `shape_panel` over a `time_panel`."""
    peaks = ", ".join(shape.legend)
    alt = f"The deflected shape of the beam: {peaks}. Below, its growth with time: {said(history)}."
    return Picture([[shape], [history]], alt)


def shape_panel(
    curves: Mapping[str, Piecewise], supports: Sequence[Support], system: System
) -> Panel:
    """Named curves of downward deflection in mm: under dead, total and live load, and long-term."""
    panel = span_panel("Deflection", LENGTH, system, height=270)
    panel.y_down, panel.pad = True, Pad(1.4, 1.8, 1.4, 2.1)
    length = float(next(iter(curves.values())).breaks[-1])
    panel.line([0, SPAN.convert(length, system)], 0, "note", weight=2.5)
    add_supports(panel, supports, length, system)
    peaks = []
    for (name, curve), look in zip(curves.items(), _SHAPES, strict=False):
        x, drop = curve.sample(80)
        at, y = SPAN.convert(x, system), LENGTH.convert(drop, system)
        i = int(np.abs(drop).argmax())
        panel.line(at, y, look, name=name, legend=f"{name} {amount(drop[i], LENGTH, system, 3)}")
        panel.markers(at[i], y[i], look)
        peaks.append((y[i], at[i], name, look, i == len(x) - 1))
    for y, at, name, look, at_tip in sorted(peaks, reverse=True):
        side: Side = "right" if at_tip else "below"
        panel.leave_room(right=6.0 * at_tip)
        panel.label(at, y, name, look, side, gap=0.5, size=NOTE, optional=True)
    return panel


def time_panel(
    months: ArrayLike,
    curves: Mapping[str, ArrayLike],
    system: System,
    *,
    now: tuple[float, float] | None = None,
    limits: Mapping[str, float] | None = None,
) -> Panel:
    """Named curves of deflection in mm, the present (months, mm), and named limits in mm."""
    panel = Panel(
        "Growth with time",
        x_title="Time under load (months)",
        y_title=titled("Deflection", LENGTH, system),
        height=250,
        y_down=True,
        pad=Pad(1.4, 0.6, 1.4, 2.1),
    )
    panel.include(x=0, y=0)
    for (name, drop), look in zip(curves.items(), _HISTORIES, strict=False):
        y = LENGTH.convert(np.asarray(drop, dtype=float), system)
        panel.line(months, y, look, legend=name)
    if now:
        when = (
            f"{now[0]:.3g} month{'s' * (now[0] != 1)}" if now[0] < 999 else f"{now[0]:.0f} months"
        )
        text = f"{amount(now[1], LENGTH, system, 3)} at {when}"
        panel.point(now[0], LENGTH.convert(now[1], system), text, side="below", name="now")
    for name, limit in (limits or {}).items():
        y = LENGTH.convert(limit, system)
        panel.hline(y, "limit", name="limit")
        # The curves fall to the right, so one of these two corners is free.
        within = now is not None and limit > now[1]
        side: Side = "below right" if within else "above left"
        text = f"limit {name} = {amount(limit, LENGTH, system, 3)}"
        panel.label(0 if within else np.inf, y, text, "limit", side, size=NOTE)
    return panel
