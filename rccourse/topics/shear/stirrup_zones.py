"""Stirrups along a whole span, in zones: laid out, or given and checked."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from rccourse.aci import detailing, shear
from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE, is_deep_beam, is_near_support
from rccourse.errors import listed, quoted
from rccourse.figures.shear import StirrupZone, demand_panel, span_shear_picture
from rccourse.mechanics import patterns
from rccourse.mechanics import zones as layout
from rccourse.mechanics.piecewise import SNAP, Piecewise, distinct
from rccourse.mechanics.statics import Load, Point, Support, Uniform
from rccourse.model.bars import Bar
from rccourse.model.base import read_list
from rccourse.model.beam import LETTERS, Span, read_span
from rccourse.model.hoops import Hoops, read_hoops
from rccourse.model.loads import Load as BeamLoad
from rccourse.model.loads import split_range
from rccourse.topics import (
    DEFAULT_CODE,
    FORCE,
    LENGTH,
    SPAN,
    Beam,
    CodeSheet,
    Expr,
    Input,
    InputError,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
    System,
    calculation,
    floor,
    maximum,
    minimum,
    read_model,
    total,
)
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.span_sections import bending_in, own_supports, read_ends
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.analyze_beam import check_proportions
from rccourse.topics.loads.envelope import Envelope, factors
from rccourse.topics.shear.design_stirrups import (
    TOO_SMALL,
    Stirrup,
    StirrupDesign,
    Stirrups,
    design_stirrups,
)
from rccourse.units.grammar import LONGEST_TEXT
from rccourse.units.numbers import at_most
from rccourse.units.reading import read
from rccourse.units.registry import plain

_MOST_ZONES = 25
_SAME_PLACE = 1.0  # mm: given zones that end and start this close together meet
_ZONE_FORMS = '"#3 at 10 in", "#3 at 6 in from 0 ft to 5 ft" or "none"'


@calculation
def stirrup_zones(
    beam: Beam,
    section: Section,
    fyt: Input | None = None,
    bar: str | Bar | None = None,
    legs: int | None = None,
    *,
    s_max: Input | None = None,
    span: int | None = None,
    ends: Sequence[Section] = (),
    stirrups: str | Hoops | Sequence[str] | None = None,
    code: str = DEFAULT_CODE,
) -> StirrupZones:
    """Stirrups designed at the critical section, then spread out as the shear falls.

    Self-weight is included, and distributed live load may cover any part of the span. `fyt` is the
    section's `fyt`, or else its `fy`, unless given. With `s_max` they run the whole span, nowhere
    farther apart than that. For a continuous beam, `span` and `ends` are as for `deflection`.

    With `stirrups`, that layout is checked and not chosen: "#3 at 10 in", "#4 at 6 in, 4 legs",
    "none", or a list of zones like "#3 at 6 in from 0 ft to 5 ft", measured from the span's left
    end. Between zones there are none. A section's own `ties` are checked in the same way.
    """
    sheet, section = steps.open_sheet("Stirrups along the span", section, code)
    beam = read_model(beam, Beam, "beam")
    where = read_span(beam, span)
    if len(beam.spans) > 1:
        sheet.title = f"Stirrups along span {where.number}"
    if stirrups is not None and (bar is not None or legs is not None):
        raise InputError("stirrups names its own bar and legs: leave bar and legs out.", "stirrups")
    provided = None if stirrups is None else _read_layout(stirrups, where, sheet.system)
    over = read_ends(sheet, beam, where, section, ends)
    h = sheet.given("h", section.h, "overall depth")
    check_proportions(sheet, beam, section)
    layers = steps.write_layers(sheet, section, bending_in(where))
    steps.flag_steel_on_wrong_side(sheet, layers, h, bending_in(where))
    _, lam = steps.write_lightweight(sheet, section)
    As, d = steps.write_tension_steel(sheet, steps.tension_side(layers, h))
    if over:
        As, d = _write_least_steel(sheet, As, d, h, over)

    scratch = sheet.scratch()
    w_self = steps.write_self_weight(scratch, section, steps.write_outline(scratch, section))
    envelope = Envelope.of(beam, w_self.value)
    x_left, x_right = _write_critical_sections(sheet, envelope, where, d, h)
    straight = _has_straight_envelope(beam)
    demand = ShearDemand.of(envelope, where, x_left, x_right, straight)
    if straight:
        assert x_left
        Vu = _write_straight_envelope(sheet, beam, w_self, x_left)
    else:
        if not where.overhangs and not all(isinstance(w, Point) for w in _placed(beam, beam.live)):
            sheet.note(
                "Distributed live load covers whichever part of the span is worst for shear."
            )
        Vu = sheet.found(
            "Vu", demand(0, where.length), "largest shear at a critical section", FORCE
        )

    at_section = partial(
        design_stirrups,
        b=section.b,
        d=d,
        fc=section.fc,
        fyt=(section.fyt or section.fy) if fyt is None else fyt,
        As=As,
        h=h,
        lam=lam.value,
        cover=_cover_to_stirrup(sheet, section),
        s_max=s_max,
        code=code,
    )
    if provided is None:
        critical = at_section(Vu, bar=section.stirrup if bar is None else bar, legs=legs)
        sheet.include(critical.sheet)
        zones = _write_layout(sheet, critical, where, demand)
    else:
        critical, zones = _check_layout(sheet, provided, demand, at_section)
    if section.ties and provided is None:
        _check_ties(sheet, section.ties, where, demand, at_section)
    elif section.ties and [zone.hoops for zone in provided or ()] != [section.ties]:
        sheet.unchecked("the section's own ties", "the given stirrups take their place")
    if section.spiral:
        sheet.unchecked("the section's spiral", "only stirrups are counted in shear")

    supports = own_supports(beam, where)
    working = ZonesWorking(zones, demand, supports, critical)
    spacing_zones = tuple(zone.for_user() for zone in zones)
    return StirrupZones(sheet, beam=beam, critical=critical, zones=spacing_zones, working=working)


@dataclass(frozen=True)
class ShearDemand:
    """The envelope of shear in one span, in N and mm from its left end.

    `upper` and `lower` bound the service live load's shear. Between a support and its critical
    section, `first` or `last`, the demand is held at that section's value.
    """

    dead: Piecewise
    upper: Piecewise
    lower: Piecewise
    first: float
    last: float

    @classmethod
    def of(
        cls,
        envelope: Envelope,
        span: Span,
        x_left: Expr | None,
        x_right: Expr | None,
        straight: bool,
    ) -> ShearDemand:
        beam, solved, L = envelope.beam, envelope.solved, span.length
        live = _placed(beam, beam.live)
        bounds = patterns.live_shear_bounds(solved, beam.edges, live, span.number - 1)
        if straight:  # chords of the exact curves, which lie within them
            x = np.array([0, L / 2, L])
            chords = (np.column_stack([V(x[:2]), np.diff(V(x)) / (L / 2)]) for V in bounds)
            bounds = Piecewise(x, next(chords)), Piecewise(x, next(chords))
        first, last = (x.value if x else 0.0 for x in (x_left, x_right))
        return cls(solved.shear.dead.between(span.start, span.end), *bounds, first, L - last)

    @cached_property
    def shears(self) -> list[Piecewise]:
        """The factored curves, of which the largest in size is the envelope."""
        by = factors(DEAD_AND_LIVE)
        both = (self.dead.scaled(by.dead) + V.scaled(by.live) for V in (self.upper, self.lower))
        return [*both, self.dead.scaled(DEAD_ALONE.dead)]

    def _at_ends(self, V: Piecewise, a: float, b: float) -> tuple[float, float]:
        """Under downward loads shear only falls along a span, so its extremes are at a and b."""
        a, b = (min(max(x, self.first), self.last) for x in (a, b))
        return float(V(a, "right")), float(V(b, "left"))

    def __call__(self, a: float, b: float) -> float:
        """The largest factored shear from a to b."""
        return max(abs(value) for V in self.shears for value in self._at_ends(V, a, b))

    def live_factor(self, a: float, b: float, capacity: float) -> float:
        """The multiple of the live load at which the shear from a to b reaches `capacity`."""
        by, dead = factors(DEAD_AND_LIVE), self._at_ends(self.dead, a, b)
        if not at_most(DEAD_ALONE.dead * max(map(abs, dead)), capacity):
            return 0.0
        multiples = (
            (capacity - sign * by.dead * D) / (sign * by.live * L)
            for sign, V in ((1, self.upper), (-1, self.lower))
            for D, L in zip(dead, self._at_ends(V, a, b), strict=True)
            if sign * L > SNAP * capacity
        )
        return min(multiples, default=math.inf)

    def lowest(self) -> float:
        """Where the shear is least: the envelope falls toward this place from both ends."""
        even = np.linspace(0, self.dead.breaks[-1], 21)
        x = distinct(np.concatenate([even, *(V.breaks for V in self.shears)]))
        sides = np.array([[V(x, "left"), V(x, "right")] for V in self.shears])
        # Every curve only falls, so the envelope's middle changes sign once at most.
        middle = (sides.max(axis=0) + sides.min(axis=0)).T.ravel()
        return float(np.interp(0.0, np.maximum.accumulate(-middle), np.repeat(x, 2)))


def _placed(beam: Beam, loads: Sequence[BeamLoad]) -> list[Load]:
    """In N and mm, without those that are zero."""
    placed = (load.on(beam.length_mm) for load in loads)
    return [load for load in placed if any(load[: -len(load.positions)])]


def _has_straight_envelope(beam: Beam) -> bool:
    """The textbook's envelope is for a simple span under uniform dead and live load."""
    loads = (load.on(beam.length_mm) for load in (*beam.dead, *beam.live))
    whole = all(isinstance(w, Uniform) and w.positions == (0, beam.length_mm) for w in loads)
    return beam.support == "simple" and whole and bool(_placed(beam, beam.live))


def _write_straight_envelope(sheet: CodeSheet, beam: Beam, w_self: Symbol, x: Symbol) -> Symbol:
    """A straight line from the support to midspan, which is never below the exact envelope."""
    sheet.heading("Shear envelope")
    loads = load_steps.write_loads(sheet, beam)
    loads = loads.with_self_weight(sheet.given("w_self", w_self, "self-weight"))
    L, (wu,) = loads.L, load_steps.combine(sheet, loads, DEAD_AND_LIVE, "u", "")
    wD, wL = (total(load.size for load in case) for case in (loads.dead, loads.live))
    end = sheet.let("Vu_end", wu.size * L / 2, "at a support, with live load on the whole span")
    label = "at midspan, with live load on half of the span"
    mid = sheet.let("Vu_mid", DEAD_AND_LIVE.live * wL * L / 8, label)
    on_line, dead_alone = end - (end - mid) * x / (L / 2), DEAD_ALONE.dead * wD * (L / 2 - x)
    if on_line >= dead_alone:
        return sheet.let("Vu", on_line, "at the critical section, on the line between them")
    return sheet.let("Vu", maximum(on_line, dead_alone), "at the critical section, under 1.4D")


def _write_critical_sections(
    sheet: CodeSheet, envelope: Envelope, span: Span, d: Symbol, h: Symbol
) -> list[Symbol | None]:
    """At d from a support that presses on the beam, unless a point load is nearer (9.4.3.2).

    Gives the distance from each end, or None where the shear is taken at the end itself.
    """
    beam, snap = envelope.beam, SNAP * envelope.beam.length_mm
    # A load on a short length acts as a concentrated one.
    loads = (load.positions for load in _placed(beam, (*beam.dead, *beam.live)))
    short = [at for at in loads if at[-1] - at[0] <= min(2 * d.value, span.length / 2)]
    if is_deep_beam(span.length, h.value, span.overhangs):
        sheet.unchecked("strut-and-tie action", "this is a deep beam")
    offsets: list[Symbol | None] = []
    for side, j, inward in (("left", span.left, 1), ("right", span.right, -1)):
        offsets.append(None)
        if j is None:
            continue
        support = beam.supports[j]
        reaches = (sorted(inward * (x - support.x) for x in at) for at in short)
        within = (at[0] for at in reaches if at[-1] > snap and at_most(at[0], span.length))
        nearest = min(within, default=math.inf)
        if is_near_support(nearest, h.value):
            why = "a concentrated load stands within 2{h} of it"
            sheet.unchecked(f"strut-and-tie action at support {LETTERS[j]}", why)
        if support.fixed or (beam.is_continuous and envelope.lifts(j)):
            which = f"Support {LETTERS[j]}" if beam.is_continuous else "The support"
            sheet.note(
                f"{which} may not press on the beam from below, so shear is taken at its face."
            )
            continue
        offset: Expr | float
        if nearest < math.inf and at_most(nearest, d.value):
            offset, why = 0, "at the support, as a point load is within {d}"
        elif at_most(span.length, 2 * d.value):
            offset, why = 0, "at the support, as the span is so short"
        else:
            offset, why = d, "from its support"
        offsets[-1] = sheet.let(
            f"x_{side}", offset, f"{side} critical section, {why}", SPAN, "9.4.3.2"
        )
    return offsets


def _write_least_steel(
    sheet: CodeSheet, As: Symbol, d: Symbol, h: Symbol, ends: Mapping[int, Section]
) -> tuple[Symbol, Symbol]:
    """The tension face changes along a continuous span, so the least As and d serve for it all."""
    areas, depths = [As], [d]
    for j, section in ends.items():
        scratch, at = sheet.scratch(), LETTERS[j]
        layers = steps.tension_side(steps.write_layers(scratch, section, "negative"), h)
        area, depth = steps.write_tension_steel(scratch, layers)
        areas.append(sheet.given(f"As_{at}", area, f"top reinforcement at {at}"))
        depths.append(sheet.given(f"d_{at}", depth, "from the bottom"))
    least = sheet.let("As_v", minimum(*areas), "smallest tension reinforcement along the span")
    return least, sheet.let("d_v", minimum(*depths), "smallest effective depth along the span")


def _cover_to_stirrup(sheet: CodeSheet, section: Section) -> Quantity | None:
    if section.side_cover is None:
        return None
    bar = section.stirrup or detailing.stirrup_bars(sheet.code)[0]
    cover = plain(section.side_cover) - plain(bar.diameter)
    return LENGTH.quantity(cover, sheet.system) if cover > 0 else None


class _WrittenZone(NamedTuple):
    """`capacity` is the largest shear for which the zone passes every check."""

    start: Symbol
    end: Symbol
    Vu: Symbol
    s: Symbol | None
    capacity: Symbol
    stirrup: Stirrup | None

    @property
    def number(self) -> int:
        return layout.Zone(
            self.start.value, self.end.value, self.s.value if self.s else None
        ).number

    def for_user(self) -> SpacingZone:
        start, end, Vu, s, capacity, _ = self
        spacing = s.quantity if s else None
        return SpacingZone(
            start.quantity, end.quantity, spacing, self.number, Vu.quantity, capacity.quantity
        )


def _write_extent(
    sheet: CodeSheet, i: int, start: float, end: float, demand: ShearDemand
) -> tuple[Symbol, Symbol, Symbol]:
    return (
        sheet.found(f"xs_{i}", start, "from", SPAN),
        sheet.found(f"xe_{i}", end, "to", SPAN),
        sheet.found(f"Vu_{i}", demand(start, end), "largest shear in it", FORCE),
    )


def _write_table(sheet: CodeSheet, zones: Sequence[_WrittenZone]) -> None:
    rows = (
        (str(i), zone.start, zone.end, str(zone.number), zone.s or "none", zone.Vu, zone.capacity)
        for i, zone in enumerate(zones, start=1)
    )
    sheet.table(("Zone", "from", "to", "stirrups", "{s}", "{Vu}", "capacity"), rows)


def _write_layout(
    sheet: CodeSheet, critical: StirrupDesign, span: Span, demand: ShearDemand
) -> list[_WrittenZone]:
    """Spreads the critical section's stirrups out, and checks each zone."""
    stirrups, Vu_0, closest = critical.working.stirrups, critical.working.Vu_0, critical.working.s
    found = [layout.Zone(0.0, span.length, None)]
    if stirrups and closest:
        options = _options(sheet.scratch(), stirrups, closest)
        without = -math.inf if stirrups.s_limit else Vu_0.value
        found = layout.lay_out(0.0, span.length, demand.lowest(), demand, options, without)
    zones = []
    for i, zone in enumerate(found, start=1):
        with sheet.folded(f"Working for zone {i}"):
            start, end, Vu = _write_extent(sheet, i, zone.start, zone.end, demand)
            if stirrups and zone.spacing:
                s = sheet.found(f"s_{i}", zone.spacing, "spacing", LENGTH)
                capacity = stirrups.write_capacity(sheet, s, f"_{i}")
            else:
                s, capacity = None, sheet.let(f"V_none_{i}", Vu_0, "allowed with no stirrups")
            if critical.working.adequate:
                sheet.check(capacity >= Vu, f"shear in zone {i}", "Use closer stirrups.", "9.5.1.1")
            if critical.working.adequate and stirrups and s:
                _check_zone(sheet, stirrups, Vu, s, capacity)
        zones.append(_WrittenZone(start, end, Vu, s, capacity, critical.stirrup))
    _write_table(sheet, zones)
    sheet.conclusion = critical.sheet.conclusion
    if stirrups and critical.working.adequate:
        spacings = ", ".join(str(zone.s or "none") for zone in zones)
        where = f". Spacing from the left: {spacings}" if len(zones) > 1 else f" at {spacings}"
        sheet.conclusion = (
            f"Use {sum(zone.number for zone in zones)} {critical.stirrup} stirrups{where}."
        )
    elif critical.outcome == TOO_SMALL:
        sheet.conclusion += " A larger one weighs more, so check it again."
    return zones


def _options(scratch: CodeSheet, stirrups: Stirrups, closest: Expr) -> list[layout.Option]:
    """The closest spacing, the widest allowed, and one between if they are far apart."""
    limits = [shear.spacing_limit(scratch, stirrups.section.web.d, halved=False), stirrups.s_Av]
    step = scratch.code.step
    widest = floor(minimum(*limits, *([stirrups.s_limit] if stirrups.s_limit else [])), step)
    spacings = [closest]
    if widest >= 2 * closest and widest - closest >= 4 * step:
        halfway_in_strength = 2 * closest * widest / (closest + widest)
        spacings.append(floor(halfway_in_strength + step / 2, step))
    if widest > closest:
        spacings.append(widest)
    return [layout.Option(s.value, stirrups.write_capacity(scratch, s).value) for s in spacings]


def _check_zone(sheet: CodeSheet, stirrups: Stirrups, Vu: Symbol, s: Symbol, phiVn: Symbol) -> None:
    """The checks that a given layout gets. They repeat those above, so only a failure shows."""
    section, checks = stirrups.section, sheet.scratch()
    halved = bool(Vu / section.phi - section.Vc > section.Vs_half)
    s_max = shear.spacing_limit(checks, section.web.d, halved)
    stirrups.check(checks, Vu, s, phiVn, s_max, halved, "Use closer stirrups.")
    if not checks.ok:
        sheet.include(checks, "Checks of this zone")


class _GivenZone(NamedTuple):
    start: float
    end: float
    hoops: Hoops | None


def _read_layout(value: object, span: Span, system: System) -> list[_GivenZone]:
    """In order from one end of the span to the other, with the gaps as zones of no stirrups."""
    given = (_read_zone(each, span, system) for each in read_list(value, "stirrups", _MOST_ZONES))
    zones, x = [], 0.0
    for start, end, hoops in sorted(given, key=lambda zone: zone.start):
        if start < x - _SAME_PLACE:
            raise InputError(
                f"stirrups has zones that overlap from {SPAN.show(start, system)} to "
                f"{SPAN.show(min(x, end), system)}. Give each its own extent, like "
                '"#3 at 6 in from 0 ft to 5 ft".',
                "stirrups",
            )
        if start > x + _SAME_PLACE:
            zones.append(_GivenZone(x, x := start, None))
        zones.append(_GivenZone(x, x := end, hoops))
    return [*zones, _GivenZone(x, span.length, None)] if x < span.length else zones


def _read_zone(value: object, span: Span, system: System) -> _GivenZone:
    if isinstance(value, Hoops):
        return _GivenZone(0.0, span.length, value)
    text = value.strip() if isinstance(value, str) and len(value) <= LONGEST_TEXT else ""
    found = re.fullmatch(r"(?i)(.+?)(?:,?\s+from\s+([^,]+))?(,\s*\d+\s*legs?)?", text)
    extent = split_range(found[2]) if found and found[2] else []
    if not found or len(extent) not in (0, 2):
        message = f"stirrups = {quoted(value)} cannot be read. Write it like {_ZONE_FORMS}."
        raise InputError(message, "stirrups")
    places = [plain(read(x, SPAN, "stirrups", "not negative")) for x in extent]
    start, end = places or (0.0, span.length)
    if not start + 2 * _SAME_PLACE < end <= span.length + _SAME_PLACE:
        raise InputError(
            f"stirrups = {quoted(value)} must run from left to right within the span, which is "
            f"{SPAN.show(span.length, system)} long. Measure from the span's left end.",
            "stirrups",
        )
    hoops = (
        None if found[1].lower() == "none" else read_hoops(found[1] + (found[3] or ""), "stirrups")
    )
    return _GivenZone(start, span.length if end > span.length - _SAME_PLACE else end, hoops)


def _check_layout(
    sheet: CodeSheet,
    provided: Sequence[_GivenZone],
    demand: ShearDemand,
    at_section: partial[StirrupDesign],
) -> tuple[StirrupDesign, list[_WrittenZone]]:
    """Checks each zone at its largest shear. Gives the check of the zone where that is greatest."""
    zones, checked, failing = [], [], []
    for i, (a, b, hoops) in enumerate(provided, start=1):
        with sheet.unshown():
            start, end, Vu = _write_extent(sheet, i, a, b, demand)
            if hoops:
                check = at_section(Vu, bar=hoops.bar, legs=hoops.legs, s=hoops.spacing)
            else:
                check = at_section(Vu, legs=0, s_max=None)
            stirrups, s, Vu_0 = check.working.stirrups, check.working.s, check.working.Vu_0
            capacity = Vu_0
            if stirrups and s and stirrups.meet_limits(sheet, s, halved=False):
                s = sheet.given(f"s_{i}", s, "spacing")
                capacity = max(stirrups.write_capacity(sheet, s, f"_{i}"), Vu_0)
        sheet.include(check.sheet, f"Zone {i}, from {start} to {end}")
        ok = check.ok
        if not hoops and (s_max := at_section.keywords["s_max"]) is not None:
            widest = sheet.read("s_max", s_max, LENGTH, "widest spacing wanted", step="s_limit")
            remedy = f"Add stirrups at {widest} or less."
            ok &= sheet.check(end - start <= widest, f"length with no stirrups in zone {i}", remedy)
        zones.append(_WrittenZone(start, end, Vu, s, capacity, check.stirrup))
        checked.append(check)
        failing += [] if ok else [f"from {start} to {end}"]
    _write_table(sheet, zones)
    if failing:
        sheet.conclusion = f"The span is not adequate in shear {listed(failing)}."
    else:
        sheet.conclusion = "The span is adequate in shear."
    return max(checked, key=lambda check: round(check.working.Vu.value, 3)), zones


def _check_ties(
    sheet: CodeSheet,
    ties: Hoops,
    span: Span,
    demand: ShearDemand,
    at_section: partial[StirrupDesign],
) -> None:
    """A verdict must cover every input, so a section's own ties are checked beside the design."""
    part = sheet.scratch()
    _check_layout(part, [_GivenZone(0.0, span.length, ties)], demand, at_section)
    sheet.include(part, f"The section's own ties, {ties}")
    sheet.conclusion += (
        f" The section's own ties, {ties}, are {'also' if part.ok else 'not'} adequate."
    )


class SpacingZone(NamedTuple):
    """`s` is None where there are no stirrups."""

    start: Quantity
    end: Quantity
    s: Quantity | None
    number: int
    Vu: Quantity
    phiVn: Quantity


@dataclass(frozen=True)
class ZonesWorking:
    """Demand and capacity along the span, in N and mm from its left end."""

    written: Sequence[_WrittenZone]
    demand: ShearDemand
    supports: Sequence[Support]
    critical: StirrupDesign

    @property
    def zones(self) -> tuple[StirrupZone, ...]:
        return tuple(
            StirrupZone(
                start.value, end.value, s.value if s else None, capacity.value, str(stirrup or "")
            )
            for start, end, _, s, capacity, stirrup in self.written
        )

    @property
    def adequate(self) -> bool:
        """Whether a design carries its shear, leaving aside the checks that no size can mend."""
        return self.critical.working.adequate and bool(self.Vu <= self.phiVn)

    @property
    def bars(self) -> tuple[Bar | None, ...]:
        """Each zone's stirrup bar, or None where it has no stirrups."""
        return tuple(zone.stirrup.bar if zone.s and zone.stirrup else None for zone in self.written)

    @property
    def _governing(self) -> _WrittenZone:
        return max(self.written, key=lambda zone: round((zone.Vu / zone.capacity).value, 9))

    @property
    def Vu(self) -> Symbol:
        """In the zone whose demand is the largest share of its capacity."""
        return self._governing.Vu

    @property
    def phiVn(self) -> Symbol:
        """That zone's capacity."""
        return self._governing.capacity

    @property
    def live_factor(self) -> float:
        """The multiple of the live load that the span can carry in shear."""
        return min(self.demand.live_factor(zone.start, zone.end, zone.phiVn) for zone in self.zones)

    def panel(self) -> Panel:
        """The envelope against each zone's capacity."""
        demand, section, zones = self.demand, self.critical.working, self.zones
        phiVc = section.phi * shear.concrete_shear(self.critical.sheet.scratch(), section.web)
        critical = [x for x in (demand.first, demand.last) if 0 < x < zones[-1].end - _SAME_PLACE]
        system = self.critical.sheet.system
        return demand_panel(
            demand.shears, self.supports, zones, phiVc.value, system, critical=critical
        )


@dataclass(frozen=True, eq=False, repr=False)
class StirrupZones(Result):
    """Places are measured from the left end of the span."""

    beam: Beam
    critical: StirrupDesign
    zones: tuple[SpacingZone, ...]
    working: ZonesWorking

    Vu = Output[Quantity]()

    headline = ("Vu", "critical.Vc", "critical.s")

    def picture(self) -> Picture:
        working = self.working
        return span_shear_picture(
            working.panel(), working.supports, working.zones, self.sheet.system
        )
