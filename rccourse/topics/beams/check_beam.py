"""A beam whose size, bars and stirrups are known: is it adequate, and what can it carry?"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

import numpy as np

from rccourse.aci import detailing, flanges
from rccourse.aci.editions import Edition
from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE, FACTORED, is_deep_beam
from rccourse.aci.service import CRACK_WIDTHS
from rccourse.figures.captions import said, stated
from rccourse.figures.scene import Pad
from rccourse.figures.spans import BENDING, add_demand_and_capacity, sampled, span_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.mechanics.patterns import Factors
from rccourse.model.bars import Layer
from rccourse.model.beam import read_single_span
from rccourse.model.section import Bending
from rccourse.sheet.entries import Check
from rccourse.sheet.expression import Constant
from rccourse.topics import (
    DEFAULT_CODE,
    LENGTH,
    MOMENT,
    SPAN,
    Beam,
    CodeSheet,
    Input,
    InputError,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
    calculation,
    floor,
    minimum,
    read_choice,
    read_flag,
    read_number,
)
from rccourse.topics.common import member_checks, section_steps
from rccourse.topics.common.folds import summary
from rccourse.topics.common.span_sections import bending_in
from rccourse.topics.development.anchorage import Anchorage, anchorage
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam
from rccourse.topics.loads.envelope import factors
from rccourse.topics.loads.places import read_support_width
from rccourse.topics.service.crack_width import CrackWidth, crack_width
from rccourse.topics.service.deflection import DURATION_OF_LOAD, SUSTAINED, Deflection, deflection
from rccourse.topics.shear.stirrup_zones import StirrupZones, stirrup_zones
from rccourse.units.kinds import DURATION, typed
from rccourse.units.numbers import TOLERANCE, at_most
from rccourse.units.reading import optional, read
from rccourse.units.registry import plain

_FLEXURE, _SHEAR = "flexural strength", "shear strength"
_LONGEST_BAR = 1.5  # in the picture, as a share of the limit


@calculation
def check_beam(
    beam: Beam,
    section: Section,
    stirrups: str | Sequence[str] | None = None,
    *,
    sustained: float = SUSTAINED,
    duration: Input = DURATION_OF_LOAD,
    exposure: str = "dry",
    spacing: Input | None = None,
    edge: bool = False,
    support_width: Input | None = None,
    roof: bool = False,
    damageable: bool = False,
    code: str = DEFAULT_CODE,
) -> "BeamCheck":
    """Checks a simple span or a cantilever whose size, bars and stirrups are known.

    `stirrups` is like "#3 at 10 in", or a list of zones like "#3 at 6 in from 0 ft to 5 ft". Left
    out, they are the section's `ties`, or else there are none. The bars run the whole span, and
    self-weight is added. A flange is checked against the `spacing` of the beams, as an L-beam's
    with `edge=True`. The rest is as for `design_beam`.
    """
    beam = read_single_span(beam, "check_beam")
    sheet, section = section_steps.open_sheet("Beam check", section, code)
    conditions = read_conditions(
        beam, sustained, duration, roof, damageable, exposure, support_width
    )
    slab = _read_flange(section, spacing, edge)
    bending = bending_in(beam.spans[0])

    # 1. Demand: the factored moment and shear, with the beam's own weight.
    loads = analyze_beam(beam, section, code=code)

    # 2. Capacity: the stirrups in shear, and the section that they enclose in flexure.
    given = (section.ties or "none") if stirrups is None else stirrups
    shear = stirrup_zones(beam, section, stirrups=given, code=code)
    section = with_stirrups(section, shear)
    flexure = nominal_moment(
        section, bending=bending, Mu=loads.working.Mu, member="beam", code=code
    )
    for part in (loads, flexure, shear):
        sheet.include(part.sheet)

    # 3. Details and serviceability.
    deflected, cracks, ends = check_member(sheet, loads, flexure, shear, conditions, slab)
    if ends and (bending == "negative" or ends.ending != "straight" or ends.la_required):
        sheet.warn(f"Compare the ends of the bars with what they need. {ends.sheet.conclusion}")
    if ends and support_width is None:
        sheet.unchecked("the bars' anchorage in the supports", "no support_width was given")

    # 4. Design strength against required strength, and the live load at which they meet.
    sheet.heading("Strength against demand")
    Mu = sheet.given("Mu", loads.working.Mu, "factored moment")
    phiMn = sheet.given("phiMn", flexure.working.phiMn, "design moment strength")
    Vu = sheet.given("Vu", shear.working.Vu, "factored shear in the critical zone")
    phiVn = sheet.given("phiVn", shear.working.phiVn, "design shear strength there")
    sheet.let("ratio_M", Mu / phiMn, "share of the flexural strength that is used")
    sheet.let("ratio_V", Vu / phiVn, "share of the shear strength that is used")
    by_strength = {
        _FLEXURE: _write_flexural_live_factor(sheet, loads, phiMn),
        _SHEAR: _write_shear_live_factor(sheet, shear),
    }
    multiples = {name: factor for name, factor in by_strength.items() if factor is not None}
    live_factor = None
    if multiples:
        label = "multiple of the live load that its strength can carry"
        live_factor = sheet.let("live_factor", minimum(*multiples.values()), label)
        weakest = min(multiples, key=lambda name: multiples[name].value)
    else:
        sheet.note('To find the live load that it can carry, give it one, like live="1 kip/ft".')
        weakest = _FLEXURE if Mu / phiMn >= Vu / phiVn else _SHEAR

    # 5. What governs: a strength that is exceeded, or else the check that is farthest over.
    strong = Mu <= phiMn and Vu <= phiVn
    governs = max(sheet.checks, key=share_of_limit).label if strong and not sheet.ok else weakest
    sheet.conclusion = _conclusion(sheet, governs, live_factor)
    return BeamCheck(sheet, beam, section, governs, loads, flexure, shear, deflected, cracks, ends)


# What a beam's design shares with this check.


class ServiceKeywords(TypedDict):
    """Passed on to `deflection`."""

    sustained: float
    duration: Quantity
    roof: bool
    damageable: bool


class Conditions(NamedTuple):
    """How the beam is used and supported."""

    service: ServiceKeywords
    exposure: str
    support_width: Quantity | None


@dataclass(frozen=True)
class CastSlab:
    """The slab cast with a beam. It has a flange width `bf`, or a beam `spacing` that sets one."""

    hf: Quantity
    bf: Quantity | None
    spacing: Quantity | None
    edge: bool


def read_conditions(
    beam: Beam, sustained: object, duration: object, roof: object, damageable: object,
    exposure: object, support_width: object,
) -> Conditions:  # fmt: skip
    """Read at once, so that a slip is reported even if the working never gets as far as these."""
    service = ServiceKeywords(
        sustained=read_number(sustained, "sustained", 0, 1),
        duration=read(duration, DURATION, "duration", "not negative"),
        roof=read_flag(roof, "roof"),
        damageable=read_flag(damageable, "damageable"),
    )
    exposure = read_choice(exposure, "exposure", CRACK_WIDTHS)
    return Conditions(service, exposure, read_support_width(support_width, beam))


def with_stirrups(section: Section, shear: StirrupZones) -> Section:
    """The section inside the largest stirrups that it has, whose cover is then checked."""
    bars = filter(None, shear.working.bars)
    largest = max(bars, key=lambda bar: plain(bar.diameter), default=None)
    return section if largest in (None, section.stirrup) else section.replace(stirrup=largest)


def check_member(
    sheet: CodeSheet,
    loads: BeamAnalysis,
    flexure: NominalMoment,
    shear: StirrupZones,
    conditions: Conditions,
    slab: CastSlab | None,
) -> tuple[Deflection, CrackWidth | None, Anchorage | None]:
    """All that one span must pass besides its strength: proportions, ties, service and bond."""
    beam, bending, code = loads.beam, flexure.bending, sheet.code.name
    section = with_stirrups(flexure.section, shear)
    check_proportions(sheet, beam, section, slab, conditions.support_width)
    _check_compression_ties(sheet, loads, flexure, shear)

    deflected = deflection(beam, section, **conditions.service, code=code)
    sheet.include(deflected.sheet)

    in_tension = [layer for layer in section.layers if _is_in_tension(layer, section, bending)]
    if not (in_tension and all(layer.bars for layer in in_tension)):
        sheet.unchecked("cracking and anchorage", "they need the tension steel as bars")
        return deflected, None, None
    cracks = crack_width(section, conditions.exposure, bending=bending, code=code)
    sheet.include(cracks.sheet)

    # Both ends of a simple span get the detail that the worse one needs.
    reach, fixed = beam.length_mm, beam.support == "cantilever"
    if not fixed:
        x = loads.working.peaks[1]
        reach = min(x, reach - x)
    ends = anchorage(
        section,
        "fixed" if fixed else "simple",
        loads.working.Vu,
        SPAN.quantity(reach, sheet.system),
        conditions.support_width,
        code=code,
    )
    sheet.include(ends.sheet)
    return deflected, cracks, ends


def check_proportions(
    sheet: CodeSheet,
    beam: Beam,
    section: Section,
    slab: CastSlab | None,
    support_width: Quantity | None,
) -> None:
    """Whether beam theory applies, and whether all of a flange works with its web."""
    code, scratch = sheet.code, sheet.scratch()  # for symbols that are already shown elsewhere
    b, h = scratch.given("b", section.b, ""), scratch.given("h", section.h, "")
    main_spans = [span for span in beam.spans if not span.overhangs] or beam.spans
    shortest = min(main_spans, key=lambda span: span.length)
    L = scratch.found("L", shortest.length, "", SPAN)
    if is_deep_beam(L.value, h.value, shortest.overhangs):
        remedy = "Use a shallower, wider section, or design it with a strut-and-tie model."
        least = (2 if shortest.overhangs else 4) * h
        sheet.check(L > least, "slender enough for beam theory", remedy, "9.9.1.1")
    in_compression = section.bf if section.bf and not shortest.overhangs else section.b
    if max(span.length for span in beam.spans) > 50 * plain(in_compression):
        sheet.unchecked("lateral stability", "so narrow a beam must be braced every 50{b}")

    if slab is None or section.bf is None:
        return
    if slab.edge:
        sheet.unchecked("torsion", "the L-beam is worked as a T-beam, as if it could not twist")
    with sheet.folded("Effective flange width") as fold:
        bf, hf = scratch.given("bf", section.bf, ""), scratch.given("hf", slab.hf, "")
        label = "clear span" if support_width and code.year >= 2014 else "span"
        ln = sheet.given("ln", flange_span(beam, support_width, code), label)
        spacing = scratch.given("s_beams", slab.spacing or section.bf, "")
        limits = flanges.overhang_limits(sheet, b, hf, spacing - b, ln, slab.edge)
        if shortest.overhangs:  # the flange is in tension, and adds only stiffness
            del limits["span"]
        if slab.spacing is None:
            del limits["next beam"]
            sheet.unchecked("the flange width against the beam spacing", "no spacing was given")
        bo = sheet.let("bo_max", minimum(*limits.values()), "maximum overhang", clause="6.3.2.1")
        bf_max = sheet.let("bf_max", b + (bo if slab.edge else 2 * bo), "maximum flange width")
        fold.conclusion = summary(bf_max)
    usable = LENGTH.show(floor(bf_max, code.step).value, sheet.system)
    remedy = f"Use {{bf}} = {usable}, and add the weight of the rest of the slab to the dead load."
    sheet.check(bf <= bf_max, "flange width", remedy, "6.3.2.1")
    sheet.settled(member_checks.FLANGE_WIDTH)


def flange_span(beam: Beam, support_width: Quantity | None, code: Edition) -> Quantity:
    """The clear span, where the edition asks for it and the supports' width is known."""
    between_centers = [span.length for span in beam.spans if not span.overhangs]
    shortest = min(between_centers, default=max(span.length for span in beam.spans))
    if support_width is not None and between_centers and code.year >= 2014:
        shortest -= plain(support_width)
    return LENGTH.quantity(shortest, beam.system)  # one flange serves every span


def _read_flange(section: Section, spacing: object, edge: object) -> CastSlab | None:
    centers = optional(spacing, lambda value: read(value, LENGTH, "spacing"))
    one_side = read_flag(edge, "edge")
    if section.hf is None:
        if centers is not None or one_side:
            name = "edge" if one_side else "spacing"
            raise InputError(
                f"{name} is for a beam with a flange. Give the section bf and hf.", name
            )
        return None
    if centers is not None and at_most(plain(centers), plain(section.b)):
        raise InputError(
            f"spacing = {typed(centers)} is that of the beams, center to center, so it must be "
            f"more than the web's width, b = {typed(section.b)}.",
            "spacing",
        )
    return CastSlab(section.hf, section.bf, centers, one_side)


def _is_in_tension(layer: Layer, section: Section, bending: Bending) -> bool:
    below_middle = plain(layer.depth) - plain(section.h) / 2
    return below_middle > 0 if bending == "positive" else below_middle < 0


def _check_compression_ties(
    sheet: CodeSheet, loads: BeamAnalysis, flexure: NominalMoment, shear: StirrupZones
) -> None:
    """Where the beam relies on compression bars, its stirrups must keep them from buckling."""
    section, bending, Mu = flexure.section, flexure.bending, loads.working.Mu
    sheet.settled(member_checks.COMPRESSION_TIES, member_checks.TIES_IN_SHEAR)
    in_tension = [layer for layer in section.layers if _is_in_tension(layer, section, bending)]
    held = [layer for layer in section.layers if not _is_in_tension(layer, section, bending)]
    if not (held and in_tension and flexure.working.reinforcement_passes):
        return
    singly = section.replace(layers=in_tension, ties=None)
    alone = nominal_moment(singly, bending=bending, Mu=Mu, member="beam", code=sheet.code.name)
    if alone.working.reinforcement_passes:
        sheet.note("The beam is adequate without its compression bars, so they need no ties.")
        return
    moments = [loads.working.cases[each].moment for each in FACTORED]
    reach = min(alone.working.phiMn.value, Mu.value) * (1 - TOLERANCE)
    needing = [
        (zone.s or zone.end - zone.start, stirrup)
        for zone, stirrup in zip(shear.working.zones, shear.working.bars, strict=True)
        if any(abs(M.largest(zone.start, zone.end).value) >= reach for M in moments)
    ]
    bars = sorted(filter(None, (layer.bar for layer in held)), key=lambda bar: plain(bar.diameter))
    if not all(layer.bar for layer in held):
        sheet.unchecked("tie spacing against the compression bars' size", "they are given by area")
    with sheet.folded("Ties around the compression bars"):
        sides = minimum(*(Constant.of(side) for side in (section.b, section.h)))
        if not all(stirrup for _, stirrup in needing):
            bare = max(s for s, stirrup in needing if not stirrup)
            length = sheet.found("l_untied", bare, "length that needs ties and has none", LENGTH)
            remedy = "Put stirrups wherever the moment needs the compression bars."
            sheet.check(length <= 0, "the compression bars are tied", remedy, "9.7.6.4.1")
            return
        s = sheet.found(
            "s_ties", max(s for s, _ in needing), "largest stirrup spacing there", LENGTH
        )
        smallest = min(plain(stirrup.diameter) for _, stirrup in needing if stirrup)
        dt = sheet.found("dt", smallest, "diameter of those stirrups", LENGTH)
        detailing.check_compression_ties(sheet, s, dt, bars, sides)


def _write_flexural_live_factor(
    sheet: CodeSheet, loads: BeamAnalysis, phiMn: Symbol
) -> Symbol | None:
    """From φMn = 1.2MD + 1.6k·ML, where that moment peaks. None if no live load bends the beam."""
    moment, on = loads.working.envelope.solved.moment, (True,)
    dead, live = moment.under(Factors(1, 0), on), moment.under(Factors(0, 1), on)
    peak, by = live.largest(), factors(DEAD_AND_LIVE)
    if abs(peak.value) <= TOLERANCE * phiMn.value:
        return None
    if not at_most(DEAD_ALONE.dead * abs(dead.largest().value), phiMn.value):
        return sheet.let("k_M", 0, "in flexure: 1.4D alone is too much")
    x = peak.x
    for _ in range(20):  # the peak moves as the live load grows, and settles in a few steps
        k = (phiMn.value - by.dead * abs(float(dead(x)))) / (by.live * abs(float(live(x))))
        before, x = x, moment.under(Factors(by.dead, by.live * k), on).largest().x
        if abs(x - before) <= 1e-7 * loads.beam.length_mm:
            break
    sheet.found("x_M", x, "where the moment peaks under the most live load", SPAN)
    MD = sheet.found("MD", abs(float(dead(x))), "service dead-load moment there", MOMENT)
    ML = sheet.found("ML", abs(float(live(x))), "service live-load moment there", MOMENT)
    factor = (phiMn - by.dead * MD) / (by.live * ML)
    return sheet.let("k_M", factor, "multiple of the live load that flexure allows", clause="5.3.1")


def _write_shear_live_factor(sheet: CodeSheet, shear: StirrupZones) -> Symbol | None:
    if math.isinf(factor := shear.working.live_factor):
        return None
    return sheet.found("k_V", factor, "multiple at which the shear envelope reaches a capacity")


def share_of_limit(check: Check) -> float:
    """1 at the limit and more beyond it, whether the limit is a maximum or a minimum."""
    comparison = check.comparison
    sides = comparison.left.value, comparison.right.value
    smaller, larger = sides if "<" in comparison.relation else sides[::-1]
    if larger <= 0:
        return 0.0 if check.ok else math.inf
    return max(smaller / larger, 0.0 if check.ok else 1 + 2 * TOLERANCE)


def _conclusion(sheet: CodeSheet, governs: str, live_factor: Symbol | None) -> str:
    verdict = f"The beam is {'adequate' if sheet.ok else 'not adequate'}. What governs: {governs}."
    if live_factor is None:
        return verdict
    if not live_factor.value:
        return f"{verdict} Its strength cannot carry the dead load alone."
    return f"{verdict} Its strength can carry {live_factor} times the live load."


@dataclass(frozen=True, eq=False, repr=False)
class BeamCheck(Result):
    """`live_factor` counts strength alone, and is None if there is no live load to multiply.

    `governs` is "flexural strength" or "shear strength", whichever is reached first. If both are
    enough and another check fails, it is the label of the one that is farthest over its limit.
    `Vu` and `phiVn` are those of the stirrup zone that is nearest its capacity.
    """

    beam: Beam
    section: Section
    governs: str
    loads: BeamAnalysis
    flexure: NominalMoment
    shear: StirrupZones
    deflection: Deflection
    cracking: CrackWidth | None
    anchorage: Anchorage | None

    Mu = Output[Quantity]()
    phiMn = Output[Quantity]()
    Vu = Output[Quantity]()
    phiVn = Output[Quantity]()
    live_factor = Output[float | None]()

    headline = ("Mu", "phiMn", "Vu", "phiVn", "live_factor")

    def picture(self) -> Picture:
        moment, shear = _moment_panel(self), self.shear.working.panel()
        moment.x_title, moment.height, shear.height = "", 210, 250
        shares = _shares_panel(self.checks)
        alt = (
            f"Demand against capacity along the span. Moment: {said(moment)}. Shear: "
            f"{said(shear)}. Below is each check's share of its limit. "
            f"What governs: {self.governs}."
        )
        return Picture([[moment], [shear], [shares]], alt)


def _moment_panel(result: BeamCheck) -> Panel:
    system, cases = result.sheet.system, result.loads.working.cases
    name = "Moment" if result.flexure.bending == "positive" else "Negative moment"
    panel = span_panel(name, MOMENT, system, height=210)
    x, values = sampled([cases[each].moment for each in FACTORED])
    at, demand = SPAN.convert(x, system), MOMENT.convert(np.abs(values).max(axis=0), system)
    capacity = np.full(2, MOMENT.convert(plain(result.phiMn), system))
    add_demand_and_capacity(panel, BENDING, (at, demand), (at[[0, -1]], capacity))
    peak = int(demand.argmax())
    text = stated("Mu", plain(result.Mu), MOMENT, system)
    panel.point(at[peak], demand[peak], text, "demand", "below" if peak else "below right")
    text = stated("phiMn", plain(result.phiMn), MOMENT, system)
    panel.label(at[-1], capacity[0], text, "capacity", "above left")
    return panel


def _shares_panel(checks: Sequence[Check]) -> Panel:
    """A bar for each kind of check, in the order of the sheet. Of several zones, the worst."""
    worst: dict[str, Check] = {}
    for check in checks:
        worst[check.label] = max(worst.get(check.label, check), check, key=share_of_limit)
    panel = Panel(
        x_title="Share of the limit",
        x_ticks={0: "0", 0.5: "50%", 1: "100%"},
        x_range=(0, 1.13 * _LONGEST_BAR),
        y_range=(-0.6, len(worst) - 0.4),
        y_title="",
        y_ticks=dict(enumerate(worst)),
        y_down=True,
        height=60 + 20 * len(worst),
        pad=Pad(0, 0.4, 0, 0),
    )
    for row, (label, check) in enumerate(worst.items()):
        share = share_of_limit(check)
        length = min(share, _LONGEST_BAR)
        role: Role = "capacity" if check.ok else "failing"
        panel.rectangle((0, length), (row - 0.3, row + 0.3), role, name=label)
        text = f"{share:.0%}" if share < 10 else "far over"
        panel.label(length, row, text, "ink" if check.ok else "failing", "right", size=NOTE)
    panel.vline(1, "limit")
    return panel
