"""Where a tendon may lie along a simple span, and whether this one does."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Literal, NamedTuple

import numpy as np

from rccourse.aci import prestress
from rccourse.aci.editions import DEFAULT_CODE
from rccourse.errors import InputError, quoted
from rccourse.figures.captions import amount
from rccourse.figures.loads import add_supports
from rccourse.figures.marks import Side
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.spans import span_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.statics import Support
from rccourse.model.beam import Beam
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Symbol, maximum, minimum
from rccourse.topics import Input
from rccourse.topics.common.folds import summary
from rccourse.topics.prestress import prestress_span
from rccourse.topics.prestress.prestress_losses import PrestressLosses
from rccourse.topics.prestress.prestress_span import (
    STAGES,
    WHEN,
    PrestressedSpan,
    Profile,
    Stage,
    Station,
    StressLimit,
)
from rccourse.topics.prestress.prestress_steps import write_member
from rccourse.units.kinds import LENGTH, SPAN, System
from rccourse.units.numbers import at_most
from rccourse.units.reading import read, read_choice
from rccourse.units.registry import Quantity, plain

_CLASSES: tuple[prestress.StressClass, ...] = ("U", "T")
_MARKS = {"transfer": "t", "sustained": "s", "full": "a"}


@calculation
def tendon_zone(
    beam: Beam,
    section: Section,
    fci: Input,
    fpt: Input | None = None,
    profile: Profile = "straight",
    *,
    dp_end: Input | None = None,
    harp: float = 0.5,
    stress_class: Literal["U", "T"] = "U",
    sustained: float = 0.0,
    end_zone: Input | None = None,
    code: str = DEFAULT_CODE,
) -> "TendonZone":
    """The zone within which the tendon's centroid meets every stress limit, all along the span.

    The inputs are those of `prestress_stresses`, and `stress_class`: "U" to stay uncracked in
    service, or "T" to allow more tension. `room_above` and `room_below` are the tendon's least
    distances from the zone's edges, and are negative where it has left the zone.
    """
    member = write_member("Tendon zone", beam, section, fci, code)
    span = prestress_span.write_span(member, fpt, profile, dp_end, harp, sustained, end_zone)
    sheet = member.sheet
    wanted = read_choice(stress_class, "stress_class", _CLASSES)
    with sheet.folded("Stress limits") as fold:
        limits = prestress_span.write_transfer_limits(member)
        limits += prestress_span.write_service_limits(member)
        most = prestress.class_limit(sheet, member.fc, wanted)
        limits.append(StressLimit("full", "bottom", tension=True, within=most, at_end=most))
        fold.conclusion = summary(*dict.fromkeys(limit.within for limit in limits))

    sheet.heading("How far below the centroid the concrete's force may act")
    for below in (True, False):
        for stage in STAGES:
            _write_kern(span, limits, stage, below, at_end=False)

    sheet.heading("The zone at midspan: the tendon lies {M}/{P} below that force")
    middle = span.write_midspan()
    e_max, e_min = (_write_bound(span, middle, below, "", False) for below in (True, False))
    remedy = "No tendon can work with this force. Change the prestress, or enlarge the section."
    sheet.check(e_min <= e_max, "a zone exists at midspan", remedy)

    tight = tuple(_check_side(span, limits, below) for below in (True, False))
    where = "stays inside" if all(each.room >= 0 for each in tight) else "leaves"
    sheet.conclusion = f"The {span.path.profile} tendon {where} the zone for Class {wanted}."
    return TendonZone(sheet, losses=span.losses, _span=span, _limits=tuple(limits), _tight=tight)


def _side(limits: Sequence[StressLimit], from_below: bool) -> list[StressLimit]:
    return [limit for limit in limits if limit.from_below == from_below]


def _kern_name(stage: Stage, below: bool, at_end: bool) -> str:
    end = "_end" if at_end and stage == "transfer" else ""
    return f"k{_MARKS[stage]}_{'max' if below else 'min'}{end}"


def _write_kern(
    span: PrestressedSpan, limits: Sequence[StressLimit], stage: Stage, below: bool, at_end: bool
) -> None:
    kerns = [span.kern(limit, at_end) for limit in _side(limits, below) if limit.stage == stage]
    label = f"{'lowest' if below else 'highest'} position {WHEN[stage]}{', at the ends' * at_end}"
    kern = (minimum if below else maximum)(*kerns)
    span.member.sheet.let(_kern_name(stage, below, at_end), kern, label)


def _write_bound(
    span: PrestressedSpan, station: Station, below: bool, tag: str, at_end: bool
) -> Symbol:
    sheet = span.member.sheet
    each = [
        sheet[_kern_name(stage, below, at_end)] + station.moments[stage] / span.forces[stage]
        for stage in STAGES
    ]
    if below:
        return sheet.let(f"e_max{tag}", minimum(*each), "maximum eccentricity")
    return sheet.let(f"e_min{tag}", maximum(*each), "minimum eccentricity")


class CriticalSection(NamedTuple):
    """Where the tendon comes nearest one edge. `room` is negative if it has crossed."""

    x: float
    e: float
    room: float
    cause: str
    below: bool


def _check_side(
    span: PrestressedSpan, limits: Sequence[StressLimit], below: bool
) -> CriticalSection:
    """Works the section at which the tendon comes nearest to one edge of the zone."""
    sheet, edge = span.member.sheet, "lower" if below else "upper"
    place, limit, _ = span.tightest(_side(limits, below))
    where = span.describe(place)
    sheet.heading(f"The {edge} edge is tightest at {where}")
    if span.is_midspan(place):
        e, bound = sheet["e"], sheet["e_max" if below else "e_min"]
    else:
        tag, at_end = "_lo" if below else "_up", bool(span.near_end(np.array(place)))
        with sheet.folded("Working for that section"):
            station = span.write_station(sheet.found(f"x{tag}", place, "from the left", SPAN), tag)
            if at_end:
                _write_kern(span, limits, "transfer", below, at_end)
            e, bound = station.e, _write_bound(span, station, below, tag, at_end)
    name = "room_below" if below else "room_above"
    room = sheet.let(name, bound - e if below else e - bound, f"tendon to the {edge} edge")
    remedy = (
        "Raise the tendon there, or use less force."
        if below
        else "Lower the tendon there, or use more force or a deeper section."
    )
    sheet.check(
        e <= bound if below else e >= bound, f"{limit.label}, at {where}", remedy, limit.clause
    )
    return CriticalSection(place, e.value, room.value, limit.label, below)


@dataclass(frozen=True, eq=False, repr=False)
class TendonZone(Result):
    """Eccentricities run downward from the centroid. `e`, `e_min` and `e_max` are at midspan."""

    losses: PrestressLosses | None
    _span: PrestressedSpan
    _limits: tuple[StressLimit, ...]
    _tight: tuple[CriticalSection, ...]

    e = Output[Quantity]()
    e_min = Output[Quantity]()
    e_max = Output[Quantity]()
    room_above = Output[Quantity]()
    room_below = Output[Quantity]()

    headline = ("e_min", "e", "e_max", "room_above", "room_below")

    def at(self, x: Input) -> tuple[Quantity, Quantity, Quantity]:
        """The least eccentricity allowed at x, the tendon's own, and the greatest allowed."""
        place, L = plain(read(x, SPAN, "x", "not negative")), self._span.path.L
        if not at_most(place, L.value):
            raise InputError(f"x = {quoted(x)} is off the beam: span = {L}.", "x")
        bounds = self._bounds(np.array([place]))
        least, own, most = (LENGTH.quantity(float(e[0]), self.sheet.system) for e in bounds)
        return least, own, most

    def _bounds(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        def room(from_below: bool) -> Floats:
            side = _side(self._limits, from_below)
            return reduce(np.minimum, (self._span.room(limit, x) for limit in side))

        e = self._span.eccentricities(x)
        return e - room(False), e, e + room(True)

    def picture(self) -> Picture:
        span, member = self._span, self._span.member
        L, end = span.path.L.value, span.end_zone.value
        step = [end * (1 - 1e-6), L - end * (1 - 1e-6)]
        x = np.sort([*np.linspace(0, L, 81), *span.turning_points, *step])
        zone = ZoneEdges(x, *self._bounds(x), member.yt.value, member.outline.h.value)
        return _picture(zone, self._tight, span.path.profile, self.sheet.system)


_OVERSHOOT = 0.1  # how far outside the concrete an edge is still drawn, as a share of the depth


class ZoneEdges(NamedTuple):
    """In mm. Eccentricities run down from the centroid, which is `yt` below the top."""

    x: Floats
    e_min: Floats
    e: Floats
    e_max: Floats
    yt: float
    h: float


def _picture(
    zone: ZoneEdges, tight: Sequence[CriticalSection], profile: str, system: System
) -> Picture:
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
        panel.between(
            x, upper, np.minimum(upper, lower), "failing", legend="no position is allowed"
        )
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


def _mark(panel: Panel, tight: CriticalSection, faces: tuple[float, float], system: System) -> str:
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
