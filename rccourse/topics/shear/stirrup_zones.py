"""Stirrups along a whole span, in zones."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccourse.aci import detailing, shear
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.aci.loads import FACTORED
from rccourse.figures import Picture
from rccourse.figures.shear import StirrupZone, span_shear_picture
from rccourse.mechanics import zones as layout
from rccourse.mechanics.piecewise import SNAP, Piecewise, distinct
from rccourse.mechanics.statics import Support
from rccourse.model.bars import Bar
from rccourse.model.base import read_model
from rccourse.model.beam import LETTERS, Beam, Span, read_span
from rccourse.model.loads import PointLoad
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol, floor, minimum
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.span_sections import bending_in, own_supports, read_ends
from rccourse.topics.loads import continuous_steps
from rccourse.topics.loads.analyze_beam import analyze_beam, check_proportions, diagrams_under
from rccourse.topics.loads.envelope import Envelope, lifts
from rccourse.topics.shear.design_stirrups import StirrupDesign, design_stirrups, stirrups_in_web
from rccourse.topics.shear.web_steps import StirrupsInWeb
from rccourse.units.kinds import FORCE, LENGTH, SPAN
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given
from rccourse.units.registry import Quantity, plain


class SpacingZone(NamedTuple):
    """`s` is None where there are no stirrups."""

    start: Quantity
    end: Quantity
    s: Quantity | None
    number: int
    Vu: Quantity
    phiVn: Quantity


@dataclass(frozen=True)
class _Demand:
    """The envelope of shear. Beyond a critical section it is held at that section's value."""

    shears: Sequence[Piecewise]
    first: float
    last: float

    def __call__(self, a: float, b: float) -> float:
        a, b = (min(max(x, self.first), self.last) for x in (a, b))
        # Under downward loads shear only falls along a span, so its extremes are at a and b.
        return max(max(abs(float(V(a, "right"))), abs(float(V(b, "left")))) for V in self.shears)


@dataclass(frozen=True, eq=False, repr=False)
class StirrupZones(Result):
    """Places are measured from the left end of the span."""

    beam: Beam
    critical: StirrupDesign
    zones: tuple[SpacingZone, ...]
    _found: tuple[layout.Zone, ...]  # the same, in mm
    _demand: _Demand
    _supports: Sequence[Support]

    Vu = Output[Quantity]()

    headline = ("Vu", "critical.Vc", "critical.s")

    @property
    def working(self) -> "ZonesWorking":
        return ZonesWorking(drawn_zones(self), self._demand)

    def picture(self) -> Picture:
        sheet, demand = self.critical.sheet, self._demand
        return span_shear_picture(
            demand.shears,
            self._supports,
            drawn_zones(self),
            sheet["phi"].value * sheet["Vc"].value,
            sheet.system,
            stirrup=str(self.critical.stirrup or ""),
            critical=[x for x in (demand.first, demand.last) if 0 < x < self._found[-1].end],
        )


class ZonesWorking(NamedTuple):
    zones: tuple[StirrupZone, ...]
    demand: _Demand


def drawn_zones(result: StirrupZones) -> tuple[StirrupZone, ...]:
    """The zones in N and mm."""
    pairs = zip(result._found, result.zones, strict=True)
    return tuple(StirrupZone(*found, phiVn=plain(zone.phiVn)) for found, zone in pairs)


@calculation
def stirrup_zones(
    beam: Beam,
    section: Section,
    fyt: Given | None = None,
    bar: str | Bar | None = None,
    legs: int | None = None,
    *,
    s_max: Given | None = None,
    span: int | None = None,
    ends: Sequence[Section] = (),
    code: str = DEFAULT_CODE,
) -> StirrupZones:
    """Stirrups designed at the critical section, then spread out as the shear falls.

    Self-weight is included. `fyt` is the section's `fyt`, or else its `fy`, unless given. With
    `s_max` they run the whole span, nowhere further apart than that. For a continuous beam, `span`
    and `ends` are as for `deflection`.
    """
    sheet, section = steps.open_sheet("Stirrups along the span", section, code)
    beam = read_model(beam, Beam, "beam")
    where = read_span(beam, span)
    if len(beam.spans) > 1:
        sheet.title = f"Stirrups along span {where.number}"
    over = read_ends(sheet, beam, where, section, ends)
    if section.ties is not None:
        sheet.warn("The section's own ties are not checked: the stirrups here are designed afresh.")
    h = sheet.given("h", section.h, "overall depth")
    shears, pressing = _shears(sheet, beam, where, section)
    layers = steps.write_layers(sheet, section, bending_in(where))
    steps.flag_steel_on_wrong_side(sheet, layers, h, bending_in(where))
    _, lam = steps.write_lightweight(sheet, section)
    As, d = steps.write_tension_steel(sheet, steps.tension_side(layers, h))
    if over:
        As, d = _write_least_steel(sheet, As, d, over)

    demand = _Demand(shears, *_critical_sections(sheet, beam, where, d, pressing))
    Vu = sheet.found("Vu", demand(0, where.length), "largest shear at a critical section", FORCE)
    critical = design_stirrups(
        Vu=Vu.quantity,
        b=section.b,
        d=d.quantity,
        fc=section.fc,
        fyt=(section.fyt or section.fy) if fyt is None else fyt,
        bar=section.stirrup if bar is None else bar,
        legs=legs,
        As=As.quantity,
        h=section.h,
        lam=lam.value,
        cover=_cover_to_stirrup(sheet, section),
        s_max=s_max,
        code=code,
    )
    sheet.include(critical.sheet)

    found = [layout.Zone(0.0, where.length, None)]
    if stirrups := stirrups_in_web(critical):
        options = _options(sheet.scratch(), stirrups, closest=critical.sheet["s"])
        without = critical.sheet["Vu_0"].value if s_max is None else -math.inf
        found = layout.lay_out(0.0, where.length, _lowest(where, shears), demand, options, without)
    zones = _write_zones(sheet, critical, found, demand)
    sheet.conclusion = _in_words(sheet, critical, found) if stirrups else critical.sheet.conclusion
    return StirrupZones(
        sheet,
        beam=beam,
        critical=critical,
        zones=zones,
        _found=tuple(found),
        _demand=demand,
        _supports=own_supports(beam, where),
    )


def _in_words(sheet: CodeSheet, critical: StirrupDesign, zones: Sequence[layout.Zone]) -> str:
    spacings = (LENGTH.show(s, sheet.system) if s else "none" for _, _, s in zones)
    number = sum(zone.number for zone in zones)
    return (
        f"Use {number} {critical.stirrup} stirrups. Spacing from the left: {', '.join(spacings)}."
    )


def _shears(
    sheet: CodeSheet, beam: Beam, span: Span, section: Section
) -> tuple[list[Piecewise], list[int]]:
    """Curves whose envelope is this span's shear, and the supports that always press up on it."""
    pins = [j for j in span.ends if not beam.supports[j].fixed]
    if not beam.is_continuous:
        analysis = analyze_beam(beam, section, code=sheet.code.name)
        return [diagrams_under(analysis, each).shear for each in FACTORED], pins
    check_proportions(sheet, beam, section)
    spare = sheet.scratch()
    weight = steps.write_self_weight(spare, section, steps.write_outline(spare, section))
    envelope = Envelope(beam, continuous_steps.solve(beam, weight.value))
    shears = [V.between(span.start, span.end) for V in envelope.curves(envelope.solved.shear)]
    return shears, [j for j in pins if not lifts(envelope, j)]


def _write_least_steel(
    sheet: CodeSheet, As: Symbol, d: Symbol, ends: Mapping[int, Section]
) -> tuple[Symbol, Symbol]:
    """The tension face changes along a continuous span, so the least As and d serve for it all."""
    areas, depths = [As], [d]
    for j, section in ends.items():
        spare, at = sheet.scratch(), LETTERS[j]
        layers = steps.tension_side(steps.write_layers(spare, section, "negative"), sheet["h"])
        area, depth = steps.write_tension_steel(spare, layers)
        areas.append(sheet.given(f"As_{at}", area, f"top steel at {at}"))
        depths.append(sheet.given(f"d_{at}", depth, "from the bottom"))
    least = sheet.let("As_v", minimum(*areas), "least tension steel along the span")
    return least, sheet.let("d_v", minimum(*depths), "least depth along the span")


def _cover_to_stirrup(sheet: CodeSheet, section: Section) -> Quantity | None:
    if section.side_cover is None:
        return None
    bar = section.stirrup or detailing.stirrup_bars(sheet.code)[0]
    cover = plain(section.side_cover) - plain(bar.diameter)
    return LENGTH.quantity(cover, sheet.system) if cover > 0 else None


def _critical_sections(
    sheet: CodeSheet, beam: Beam, span: Span, d: Symbol, pressing: Sequence[int]
) -> tuple[float, float]:
    """At d from a support that presses on the beam, unless a point load is nearer (9.4.3.2)."""
    loads = (*beam.dead, *beam.live)
    points = [plain(load.x) for load in loads if isinstance(load, PointLoad) and load.P.magnitude]
    offsets = {"left": 0.0, "right": 0.0}
    for side, j in (("left", span.left), ("right", span.right)):
        if j is None:
            continue
        if j not in pressing:
            which = f"Support {LETTERS[j]}" if beam.is_continuous else "The support"
            sheet.note(
                f"{which} may not press on the beam from below, so shear is taken at its face."
            )
            continue
        offset: Expr | float
        distances = [x - span.start if side == "left" else span.end - x for x in points]
        if any(x > SNAP * beam.length_mm and at_most(x, d.value) for x in distances):
            offset, why = 0.0, "at the support, as a point load is within {d}"
        elif at_most(span.length, 2 * d.value):
            offset, why = 0, "at the support, as the span is so short"
        else:
            offset, why = d, "from its support"
        label = f"{side} critical section, {why}"
        offsets[side] = sheet.let(f"x_{side}", offset, label, SPAN, "9.4.3.2").value
    return offsets["left"], span.length - offsets["right"]


def _lowest(span: Span, shears: Sequence[Piecewise]) -> float:
    """Where the shear is least: the envelope falls toward this place from both ends."""
    if span.overhangs:
        return span.length if span.right is None else 0.0
    breaks = distinct(np.concatenate([V.breaks for V in shears]))
    sides = np.array([[V(breaks, "left"), V(breaks, "right")] for V in shears])
    # Under downward loads every curve only falls, so the envelope's middle changes sign once.
    middle = (sides.max(axis=0) + sides.min(axis=0)).T.ravel()
    return float(np.interp(0.0, np.maximum.accumulate(-middle), np.repeat(breaks, 2)))


def _write_strength(sheet: CodeSheet, stirrups: StirrupsInWeb, s: Expr, tag: str) -> Symbol:
    """φVn at a spacing. Wider than the halved limit, only `Vs_half` may be counted."""
    close = s <= shear.spacing_limit(sheet.scratch(), stirrups.given.web.d, halved=True)
    shares = stirrups.shares
    return stirrups.write_strength(sheet, s, shares.Vs_max if close else shares.Vs_half, tag)


def _options(spare: CodeSheet, stirrups: StirrupsInWeb, closest: Expr) -> list[layout.Option]:
    """The closest spacing, the widest allowed, and one between if they are far apart."""
    web, s_limit, step = stirrups.given.web, stirrups.given.s_limit, spare.code.step
    limits = [
        shear.spacing_limit(spare, web.d, halved=False),
        shear.minimum_stirrup_spacing(spare, web, stirrups.Av, stirrups.fyt),
    ]
    widest = floor(minimum(*limits, *([s_limit] if s_limit else [])), step)
    spacings = [closest]
    if widest >= 2 * closest and widest - closest >= 4 * step:
        halfway_in_strength = 2 * closest * widest / (closest + widest)
        spacings.append(floor(halfway_in_strength + step / 2, step))
    if widest > closest:
        spacings.append(widest)
    return [layout.Option(s.value, _write_strength(spare, stirrups, s, "").value) for s in spacings]


def _write_zones(
    sheet: CodeSheet, critical: StirrupDesign, found: Sequence[layout.Zone], demand: _Demand
) -> tuple[SpacingZone, ...]:
    stirrups, zones, rows = stirrups_in_web(critical), [], []
    for i, zone in enumerate(found, start=1):
        with sheet.folded(f"Working for zone {i}"):
            start = sheet.found(f"xs_{i}", zone.start, "from", SPAN)
            end = sheet.found(f"xe_{i}", zone.end, "to", SPAN)
            Vu = sheet.found(f"Vu_{i}", demand(zone.start, zone.end), "largest shear in it", FORCE)
            if stirrups and zone.spacing:
                s = sheet.found(f"s_{i}", zone.spacing, "spacing", LENGTH)
                capacity = _write_strength(sheet, stirrups, s, f"_{i}")
            else:
                s, limit = None, critical.sheet["Vu_0"]
                capacity = sheet.let(f"V_none_{i}", limit, "allowed with no stirrups")
            if critical.ok:
                sheet.check(capacity >= Vu, f"shear in zone {i}", "Use closer stirrups.", "9.5.1.1")
        rows.append((str(i), start, end, str(zone.number), s or "none", Vu, capacity))
        zones.append(
            SpacingZone(
                start=start.quantity,
                end=end.quantity,
                s=s.quantity if s else None,
                number=zone.number,
                Vu=Vu.quantity,
                phiVn=capacity.quantity,
            )
        )
    sheet.table(("Zone", "from", "to", "stirrups", "{s}", "{Vu}", "capacity"), rows)
    return tuple(zones)
