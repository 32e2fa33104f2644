"""The strip of a slab that is designed as a beam: its moments, and its shear."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rccourse.aci import materials, shear
from rccourse.aci.coefficients import Ends
from rccourse.model.bars import Bar
from rccourse.model.beam import LETTERS, Span
from rccourse.topics import (
    FORCE,
    SPAN,
    Beam,
    CodeSheet,
    Expr,
    InputError,
    Quantity,
    Section,
    Symbol,
)
from rccourse.topics.common.folds import summary
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam
from rccourse.topics.loads.envelope import Envelope, factors
from rccourse.topics.loads.moment_coefficients import MomentCoefficients, moment_coefficients
from rccourse.topics.loads.places import Place, beside_words
from rccourse.topics.slabs.slab_steel import SlabSteel
from rccourse.units.numbers import at_most, close


class Strip(NamedTuple):
    """Everything but the thickness. A `bar` of None is the designer's to choose."""

    beam: Beam
    b: Symbol
    fc: Symbol
    fy: Symbol
    cover: Symbol
    support_width: Symbol | None
    bar: Bar | None
    by_coefficients: bool
    ends: Ends | None


class Demands(NamedTuple):
    """The strip's analysis at one thickness, by either method, and its exact envelope."""

    loads: BeamAnalysis | MomentCoefficients
    envelope: Envelope

    def moments(self) -> dict[Place, Symbol]:
        """At each support that has a negative moment, and then in each span."""
        beam, Mu = self.envelope.beam, self.loads.working.moments
        where: list[Place] = [at for at in LETTERS[: len(beam.supports)] if at in Mu]
        where += [span.number for span in beam.spans if not span.overhangs]
        return {at: Mu[at] for at in where}

    def uniform_loads(self) -> Sequence[Expr]:
        """The factored load on the strip under each combination that was worked."""
        if isinstance(self.loads, MomentCoefficients):
            return [self.loads.working.wu] if self.loads.working.wu else []
        return self.loads.working.uniform


def analyze_strip(strip: Strip, h: Quantity, code: str) -> Demands:
    section = Section(strip.b.quantity, h, strip.fc.quantity, strip.fy.quantity)
    if not strip.by_coefficients:
        exact = analyze_beam(strip.beam, section, code=code)
        return Demands(exact, exact.working.envelope)
    width = strip.support_width.quantity if strip.support_width else None
    loads = moment_coefficients(strip.beam, section, strip.ends, width, slab=True, code=code)
    if loads.wu is None:
        raise InputError(
            'method = "coefficients" needs two or more spans and no overhang. Use "exact".',
            "method",
        )
    return Demands(loads, loads.exact.working.envelope)


class EndShear(NamedTuple):
    """At the end of a span that rests on support j, where `steel` is in tension."""

    span: Span
    j: int
    steel: SlabSteel
    Vu: Symbol
    phiVc: Symbol
    positive: bool = False  # whether it is farther in, where the bottom bars take over

    @property
    def where(self) -> str:
        beside = beside_words(self.span, self.j)
        return f"where the moment is positive, {beside}" if self.positive else beside


def shear_at_each_end(
    scratch: CodeSheet, strip: Strip, demands: Demands, steel: Mapping[Place, SlabSteel]
) -> list[EndShear]:
    """Worked on a scratch sheet, since only the worst is to be shown."""
    d = next(iter(steel.values())).working.d
    strengths = {each: _write_strength(scratch, strip, d, each) for each in set(steel.values())}
    ends = []
    for span in strip.beam.spans:
        for j in span.ends:
            in_tension = steel.get(LETTERS[j]) or steel[span.number]
            Vu = _write_demand(scratch, strip, d, demands, span, j)
            ends.append(EndShear(span, j, steel=in_tension, Vu=Vu, phiVc=strengths[in_tension]))
            inner = _shear_at_inflection(demands.envelope, span, j)
            if inner is not None and in_tension is not (bottom := steel[span.number]):
                Vu = scratch.found("Vu", min(inner, Vu.value), "shear there", FORCE)
                ends.append(EndShear(span, j, bottom, Vu, strengths[bottom], positive=True))
    return ends


def _shear_at_inflection(envelope: Envelope, span: Span, j: int) -> float | None:
    """At the point of inflection, under the loads that give the largest shear beside j.

    It matters only if the far support has a positive moment too, as beside a much longer span.
    Otherwise the shear has fallen by more than the bottom bars are lighter than the top ones.
    """
    combination, pattern = envelope.worst_shear(span, j).arrangement
    M, V = (
        effect.under(factors(combination), pattern).between(span.start, span.end)
        for effect in (envelope.solved.moment, envelope.solved.shear)
    )
    near, far = (0.0, span.length) if span.left == j else (span.length, 0.0)
    if span.overhangs or float(M(far)) <= 1e-9 * abs(M.largest().value):
        return None
    return abs(float(V(min(M.crossings(), key=lambda x: abs(x - near), default=near))))


def write_shear(
    sheet: CodeSheet,
    strip: Strip,
    d: Symbol,
    demands: Demands,
    ends: Sequence[EndShear],
    remedy: str,
) -> None:
    """Works and checks the end that is nearest its capacity; the leftmost of equals."""
    worst = max(ends, key=lambda end: round(end.Vu.value / end.phiVc.value, 9))
    sheet.heading("Shear, with no stirrups")
    with sheet.folded(f"The critical section is {worst.where}") as fold:
        if strip.beam.is_continuous:
            rows = ((end.where, end.Vu, end.phiVc) for end in ends)
            sheet.table(("", "{Vu}", "{phiVc}"), rows)
        else:
            fold.title = "Near the support"
        if worst.positive:
            Vu = sheet.found("Vu", worst.Vu.value, "largest shear on the bottom bars", FORCE)
        else:
            Vu = _write_demand(sheet, strip, d, demands, worst.span, worst.j)
        fold.conclusion = summary(Vu)
    phiVc = _write_strength(sheet, strip, d, worst.steel)
    sheet.check(Vu <= phiVc, "shear strength without stirrups", remedy, "7.6.3.1")


def _write_strength(sheet: CodeSheet, strip: Strip, d: Symbol, steel: SlabSteel) -> Symbol:
    lam, phi, As = materials.lightweight_factor(sheet, None), shear.phi(sheet), None
    if sheet.code.year >= 2019:
        assert steel.working.As is not None
        As = sheet.given("As_v", steel.working.As, f"tension steel there, {steel.bars}")
    Vc = shear.concrete_shear_alone(sheet, shear.Web(strip.b, d, strip.fc, lam), As)
    return sheet.let("phiVc", phi * Vc, "design strength", clause="22.5.1.1")


def _write_demand(
    sheet: CodeSheet, strip: Strip, d: Symbol, demands: Demands, span: Span, j: int
) -> Symbol:
    """At d from the face of a support that presses on the slab from below (7.4.3.2)."""
    V = sheet.given("V0", demands.loads.working.shears[span.number, j], "shear at the support")
    x: Expr = d  # the coefficients give the shear at the face already
    if strip.support_width and not strip.by_coefficients:
        x = strip.support_width / 2 + d
    too_short = at_most(span.length, 2 * x.value)
    if strip.beam.supports[j].fixed or demands.envelope.lifts(j) or too_short:
        return sheet.let("Vu", abs(V) if V < 0 else V, "taken at the support itself")
    x = sheet.let("x_v", x, "to the critical section", SPAN, "7.4.3.2")
    label = "shear at the critical section"
    if strip.by_coefficients:
        return sheet.let("Vu", V - demands.uniform_loads()[0] * x, label)
    place = span.start + x.value if span.left == j else span.end - x.value
    worst = max(abs(float(curve(place))) for curve in demands.envelope.shears)
    # It is a formula if the case that governs at the support still does so here.
    for w in demands.uniform_loads():
        if close((V - w * x).value, worst):
            return sheet.let("Vu", V - w * x, label)
    return sheet.found("Vu", worst, f"{label}, from the envelope", FORCE)
