"""A continuous beam or slab from the side, with its bars over the moments they resist."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rccourse.figures.captions import amount
from rccourse.figures.loads import add_supports, places_panel
from rccourse.figures.marks import Side
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import DrawnStirrup, section_panel
from rccourse.figures.shear import StirrupZone, add_stirrups, spacings_text
from rccourse.figures.spans import BENDING, add_envelope, bounds_of, sampled_along, span_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE, SMALL
from rccourse.mechanics.piecewise import Piecewise
from rccourse.model.beam import Spanning
from rccourse.model.section import Section
from rccourse.units.kinds import MOMENT, SPAN, System

_LABELED_SPANS = 4  # with more than this, labels that do not fit are left out


class BarRun(NamedTuple):
    """Bars from `start` to `end`, in mm from the left end, and their design strength."""

    start: float
    end: float
    text: str
    phiMn: float


class SpanStirrups(NamedTuple):
    """`zones` are measured from `start`."""

    start: float
    zones: Sequence[StirrupZone]
    name: str


class Estimate(NamedTuple):
    """A moment by the code's coefficient, which is one over `divisor`."""

    x: float
    moment: float
    divisor: int


def add_estimates(
    panel: Panel, estimates: Sequence[Estimate], system: System, labeled: bool
) -> None:
    for x, moment, divisor in estimates:
        at, y = SPAN.convert(x, system), MOMENT.convert(moment, system)
        panel.markers(at, y, "demand", "diamond", name="estimate", legend="{Mu} by coefficient")
        text = f"1/{divisor}\n{amount(moment, MOMENT, system)}" if labeled else ""
        side: Side = "above" if moment > 0 else "below"
        panel.label(at, y, text, "demand", side, gap=0.7, size=NOTE, optional=len(estimates) > 9)


def continuous_beam_picture(
    beam: Spanning,
    moments: Sequence[Piecewise],
    top: Sequence[BarRun],
    bottom: Sequence[BarRun],
    stirrups: Sequence[SpanStirrups],
    cuts: Mapping[str, tuple[Section, DrawnStirrup | None]],
) -> Picture:
    system, side = beam.system, side_panel(beam)
    for start, zones, _ in stirrups:
        for zone in zones:
            add_stirrups(
                side, zone._replace(start=start + zone.start, end=start + zone.end), system
            )
    if any(zone.s for each in stirrups for zone in each.zones):
        side.line(SPAN.convert(np.array([0.004, 0.996]) * beam.length_mm, system), 0.08, "hanger")
    add_bars(side, beam, top, bottom)
    for start, zones, name in stirrups:
        middle, text = (
            SPAN.convert(start + zones[-1].end / 2, system),
            spacings_text(zones, name, system),
        )
        side.label(middle, 1, text, "stirrup", "below", gap=1.6, size=SMALL, optional=True)
    plot = moment_panel(beam, moments)
    add_strengths(plot, beam, top, bottom)
    rows = [[side], [places_panel(beam)], [plot]]
    if cuts:
        rows.append([section_panel(s, system, stirrup=t, title=at) for at, (s, t) in cuts.items()])
        for panel in rows[-1]:
            panel.height = 250
    return Picture(rows, describe("beam", beam, top, bottom), width=820)


def describe(noun: str, member: Spanning, top: Sequence[BarRun], bottom: Sequence[BarRun]) -> str:
    faces = (("Top", top), ("Bottom", bottom))
    said = [f"{face} bars: {', '.join(run.text for run in runs)}." for face, runs in faces if runs]
    length = amount(member.length_mm, SPAN, member.system)
    return " ".join([f"A {noun} {length} long, with its bars over its moment diagram.", *said])


def side_panel(member: Spanning) -> Panel:
    """The concrete on its supports. y is depth over h, so it is not to scale."""
    panel = Panel(
        "Elevation (depth not to scale)",
        height=150,
        y_down=True,
        share_x="span",
        pad=Pad(1.2, 1.8, 1.2, 3.0),
    )
    end = SPAN.convert(member.length_mm, member.system)
    panel.rectangle((0, end), (0, 1), "concrete", name="beam")
    add_supports(panel, member.supports, member.length_mm, member.system, soffit=1.0, middle=0.5)
    return panel


def add_bars(
    panel: Panel, member: Spanning, top: Sequence[BarRun], bottom: Sequence[BarRun]
) -> None:
    system, inset = member.system, 0.004 * member.length_mm
    crowded = len(member.spans) > _LABELED_SPANS
    faces: tuple[tuple[str, Sequence[BarRun], int, Side], ...]
    faces = (("top", top, 0, "above"), ("bottom", bottom, 1, "below"))
    for name, runs, face, side in faces:
        for i, run in enumerate(runs):
            # Bars that meet their neighbors are drawn a little apart, so that both show.
            lapped = i % 2 and any(
                a.start < run.end + inset and run.start < a.end + inset
                for a in runs[i - 1 : i + 2 : 2]
            )
            reach = np.clip([run.start - inset, run.end + inset], inset, member.length_mm - inset)
            ends = SPAN.convert(reach, system)
            panel.line(ends, abs(face - (0.22 if lapped else 0.14)), "steel", name=f"{name} bars")
            panel.label(ends.mean(), face, run.text, "ink", side, size=NOTE, optional=crowded)


def moment_panel(
    member: Spanning, moments: Sequence[Piecewise], faint: bool = False, title: str = "Moment"
) -> Panel:
    """The envelope is `faint` where the design moments are found another way."""
    system = member.system
    role: Role = "dead" if faint else "demand"
    legend, weight = ("exact envelope", 0.7) if faint else ("envelope of {Mu}", 0.55)
    panel = span_panel(title, MOMENT, system, height=270)
    bounds = bounds_of(*sampled_along(member, moments)).from_zero()
    add_envelope(panel, bounds, BENDING, system, role, legend, weight)
    return panel


def add_strengths(
    panel: Panel, member: Spanning, top: Sequence[BarRun], bottom: Sequence[BarRun]
) -> None:
    """The design strength of each run of bars, drawn on the side whose moment it resists."""
    system = member.system
    for name, runs, sign in (("top", top, -1), ("bottom", bottom, 1)):
        for run in runs:
            x = SPAN.convert(np.repeat([run.start, run.end], 2), system)
            y = sign * MOMENT.convert(run.phiMn, system)
            legend = "{phiMn} of the bars"
            panel.line(x, [0, y, y, 0], "capacity", name=f"{name} strength", legend=legend)
            side: Side = "above" if sign > 0 else "below"
            text = amount(run.phiMn, MOMENT, system)
            panel.leave_room(bottom=2.1 * (sign < 0))
            panel.label(x.mean(), y, text, "capacity", side, size=NOTE, optional=True)
