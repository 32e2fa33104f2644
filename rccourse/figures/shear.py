"""A span's stirrups from the side, and its shear demand against their capacity."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rccourse.figures.captions import amount, stated
from rccourse.figures.loads import add_supports, add_wall
from rccourse.figures.marks import Floats, Side
from rccourse.figures.parts import only_where
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.shapes import pieces, uprights
from rccourse.figures.spans import SHEAR, add_demand_and_capacity, sampled, span_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Support
from rccourse.units.kinds import FORCE, LENGTH, SPAN, System, dimensioned
from rccourse.units.numbers import at_most, whole_above

WALL = 0.045  # the thickness of a fixed end, as a share of the span
_LETTER = 0.016  # the width of one, as a share of the span in the narrowest elevation
_LABELED_ZONES = 9  # with more than this, labels that do not fit are left out
_MOST_STIRRUPS = 400  # in one zone; any more would print as a solid block


class StirrupZone(NamedTuple):
    """A part of the span. `s` is None where there are no stirrups."""

    start: float
    end: float
    s: float | None
    phiVn: float
    stirrup: str = ""  # such as "#3"


def span_shear_picture(
    plot: Panel, supports: Sequence[Support], zones: Sequence[StirrupZone], system: System
) -> Picture:
    """The beam with its stirrups, over their `demand_panel`."""
    spacings = ", then ".join(_zone_text(zone, "", system) for zone in zones)
    alt = (
        f"Shear demand against capacity along the beam, with {plot.labels[-1].text}. "
        f"Stirrups from the left: {spacings}."
    )
    return Picture([[elevation_panel(zones[-1].end, supports, zones, system)], [plot]], alt)


def elevation_panel(
    length: float,
    supports: Sequence[Support],
    zones: Sequence[StirrupZone],
    system: System,
    *,
    stirrup: str = "",
) -> Panel:
    """The beam from the side, with every stirrup. y is depth over h, so it is not to scale."""
    panel = Panel(height=155, y_down=True, share_x="span", pad=Pad(1.2, 4.2, 1.2, 3.2))
    panel.rectangle((0, SPAN.convert(length, system)), (0, 1), "concrete", name="beam")
    for zone in zones:
        start, end = SPAN.convert(zone.start, system), SPAN.convert(zone.end, system)
        text = _zone_text(zone, stirrup, system)
        role: Role = "stirrup" if zone.s else "note"
        fits = zone.end - zone.start >= _LETTER * len(text) * length
        panel.dimension((start, 0), (end, 0), text if fits else "", "above", 0.8, role=role)
        if not fits:  # it stands above its neighbors' labels, with a leader to its zone
            crowded = len(zones) > _LABELED_ZONES
            panel.label(
                (start + end) / 2, 0, text, role, gap=2.6, size=NOTE, leader=True, optional=crowded
            )
        extent = dimensioned(zone.end - zone.start, system)
        panel.dimension((start, 1), (end, 1), extent, "below", 1.5, optional=True)
        add_stirrups(panel, zone, system)
    if all(support.fixed for support in supports):  # the usual glyph is shorter than this beam
        for support in supports:
            at = SPAN.convert(support.x, system)
            thickness = WALL * SPAN.convert(length, system)
            add_wall(panel, at, at + (thickness if support.x > length / 2 else -thickness))
    else:
        add_supports(panel, supports, length, system, soffit=1.0, middle=0.5)
    return panel


def add_stirrups(panel: Panel, zone: StirrupZone, system: System) -> None:
    """On a beam drawn from y = 0 to 1."""
    if zone.s:
        at = SPAN.convert(spaced(zone.start, zone.end, zone.s), system)
        panel.line(*uprights(at, (0.08, 0.92)), "stirrup", name="stirrups")


def spacings_text(zones: Sequence[StirrupZone], stirrup: str, system: System) -> str:
    """A span's stirrups in a few words, from the left: "#3 at 6 in, 8 in, none, 8 in"."""
    first = next((zone for zone in zones if zone.s), None)
    words = (
        amount(zone.s, LENGTH, system)
        if zone.s and zone is not first
        else _zone_text(zone, stirrup, system)
        for zone in zones
    )
    return ", ".join(words) if first else "no stirrups"


def demand_panel(
    shears: Sequence[Piecewise],
    supports: Sequence[Support],
    zones: Sequence[StirrupZone],
    phiVc: float,
    system: System,
    *,
    critical: Sequence[float] = (),
) -> Panel:
    """Between a `critical` section and its support, the demand is held at that section's value."""
    panel = span_panel("Shear", FORCE, system, height=280)
    x, values = sampled(shears, also=critical)
    actual = FORCE.convert(np.abs(values).max(axis=0), system)
    demand = _held_near_supports(x, actual, supports, critical)
    at = SPAN.convert(x, system)
    edges = SPAN.convert(np.array([zone[:2] for zone in zones]).ravel(), system)
    capacity = FORCE.convert(np.repeat([zone.phiVn for zone in zones], 2), system)
    add_demand_and_capacity(panel, SHEAR, (at, demand), (edges, capacity))
    if (actual != demand).any():
        panel.line(at, only_where(actual != demand, actual), "guide", legend="shear near a support")
    if tied := [zone[:2] for zone in zones if zone.s and zone.phiVn > phiVc]:
        ends, concrete = SPAN.convert(np.array(tied), system), FORCE.convert(phiVc, system)
        legend = f"concrete's share, {stated('phiVc', phiVc, FORCE, system)}"
        panel.line(*pieces(ends, 0 * ends + concrete), "series6", name="phiVc", legend=legend)

    peak = int(np.argmax(demand >= demand.max() * (1 - 1e-9)))
    for i in np.abs(x[:, None] - np.array(critical)).argmin(axis=0)[::-1]:
        panel.markers(at[i], demand[i], "demand")
        peak = i if at_most(demand.max(), demand[i]) else peak
    side: Side = "below right" if at[peak] < at[-1] / 2 else "below left"
    Vu = demand[peak] * FORCE.unit(system).factor
    for zone, (start, end) in zip(zones, edges.reshape(-1, 2), strict=True):
        y, text = FORCE.convert(zone.phiVn, system), amount(zone.phiVn, FORCE, system)
        text += "" if zone.s else "\nwithout stirrups"
        panel.label((start + end) / 2, y, text, "capacity", size=NOTE, optional=len(zones) > 3)
    panel.point(at[peak], demand[peak], stated("Vu", Vu, FORCE, system), "demand", side)
    return panel


def spaced(start: float, end: float, s: float) -> Floats:
    """Bars at `s`, centered between the two ends."""
    count = min(max(whole_above((end - start) / s), 1), _MOST_STIRRUPS)
    step = s if count < _MOST_STIRRUPS else (end - start) / count
    return (start + end) / 2 + step * (np.arange(count) - (count - 1) / 2)


def _zone_text(zone: StirrupZone, stirrup: str, system: System) -> str:
    return (
        f"{zone.stirrup or stirrup} at {amount(zone.s, LENGTH, system)}".strip()
        if zone.s
        else "none"
    )


def _held_near_supports(
    x: Floats, shear: Floats, supports: Sequence[Support], critical: Sequence[float]
) -> Floats:
    held = shear.copy()
    for section in critical:
        support = min((support.x for support in supports), key=lambda at: abs(at - section))
        # Both places are in x twice, once for each side.
        first, last = sorted(int(np.abs(x - at).argmin()) for at in (support, section))
        held[first + 1 : last + 1] = shear[last if support < section else first + 1]
        if first == 0:
            held[0] = held[1]
        if last == len(x) - 2:
            held[-1] = held[-2]
    return held
