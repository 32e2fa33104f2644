"""Shear in a slab, which has no stirrups."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rccourse.aci import materials, shear
from rccourse.aci.editions import CodeSheet
from rccourse.model.beam import LETTERS, Span
from rccourse.sheet.expression import Expr, Symbol
from rccourse.topics.common.folds import summary
from rccourse.topics.loads.continuous_steps import beside_name, beside_words
from rccourse.topics.loads.envelope import Envelope, factors, lifts
from rccourse.topics.loads.places import Place
from rccourse.topics.slabs.slab_steel import THICKEN, SlabSteel
from rccourse.topics.slabs.strip import Demands, Strip
from rccourse.units.kinds import FORCE, SPAN
from rccourse.units.numbers import at_most, close


class EndShear(NamedTuple):
    """At the end of a span that rests on support j, where `steel` is in tension."""

    span: Span
    j: int
    steel: SlabSteel
    Vu: Symbol
    phiVc: Symbol
    sagging: bool = False  # whether it is further in, where the bottom bars take over

    @property
    def where(self) -> str:
        beside = beside_words(self.span, self.j)
        return f"where it sags, {beside}" if self.sagging else beside


def shear_at_each_end(
    spare: CodeSheet, strip: Strip, demands: Demands, steel: Mapping[Place, SlabSteel]
) -> list[EndShear]:
    """Worked on a `spare` sheet, since only the worst is to be shown."""
    d = next(iter(steel.values())).sheet["d"]
    strengths = {each: _write_strength(spare, strip, d, each) for each in set(steel.values())}
    ends = []
    for span in strip.beam.spans:
        for j in span.ends:
            pulling = steel.get(LETTERS[j]) or steel[span.number]
            Vu = _write_demand(spare, strip, d, demands, span, j)
            ends.append(EndShear(span, j, steel=pulling, Vu=Vu, phiVc=strengths[pulling]))
            inner = _shear_where_it_sags(demands.envelope, span, j)
            if inner is not None and pulling is not (bottom := steel[span.number]):
                Vu = spare.found("Vu", min(inner, Vu.value), "shear there", FORCE)
                ends.append(EndShear(span, j, bottom, Vu, strengths[bottom], sagging=True))
    return ends


def _shear_where_it_sags(envelope: Envelope, span: Span, j: int) -> float | None:
    """At the point of inflection, under the loads that give the largest shear beside j.

    It matters only if they make the far support sag too, as beside a much longer span. Otherwise
    the shear has fallen by more than the bottom bars are lighter than the top ones.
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
    sheet: CodeSheet, strip: Strip, d: Symbol, demands: Demands, ends: Sequence[EndShear]
) -> None:
    """Works and checks the end with the least to spare; the leftmost of equals."""
    worst = max(ends, key=lambda end: round(end.Vu.value / end.phiVc.value, 9))
    sheet.heading("Shear, with no stirrups")
    with sheet.folded(f"There is least to spare {worst.where}") as fold:
        if strip.beam.is_continuous:
            rows = ((end.where, end.Vu, end.phiVc) for end in ends)
            sheet.table(("", "{Vu}", "{phiVc}"), rows)
        else:
            fold.title = "Near the support"
        if worst.sagging:
            Vu = sheet.found("Vu", worst.Vu.value, "largest shear on the bottom bars", FORCE)
        else:
            Vu = _write_demand(sheet, strip, d, demands, worst.span, worst.j)
        fold.conclusion = summary(Vu)
    phiVc = _write_strength(sheet, strip, d, worst.steel)
    remedy = THICKEN
    if sheet.code.year >= 2019:  # a thicker slab has less steel and a worse size effect
        remedy = (
            "Use stronger concrete, more tension steel or a shorter span. Thickening gains little."
        )
    sheet.check(Vu <= phiVc, "shear strength without stirrups", remedy, "7.6.3.1")


def _write_strength(sheet: CodeSheet, strip: Strip, d: Symbol, steel: SlabSteel) -> Symbol:
    lam, phi, As = materials.lightweight_factor(sheet, None), shear.phi(sheet), None
    if sheet.code.year >= 2019:
        As = sheet.given("As_v", steel.sheet["As"], f"tension steel there, {steel.bars}")
    Vc = shear.concrete_shear_alone(sheet, shear.Web(strip.b, d, strip.fc, lam), As)
    return sheet.let("phiVc", phi * Vc, "design strength", clause="22.5.1.1")


def _write_demand(
    sheet: CodeSheet, strip: Strip, d: Symbol, demands: Demands, span: Span, j: int
) -> Symbol:
    """At d from the face of a support that presses on the slab from below (7.4.3.2)."""
    V = sheet.given("V0", demands.named("Vu", beside_name(span, j)), "shear at the support")
    x: Expr = d  # the coefficients give the shear at the face already
    if strip.support_width and not strip.by_coefficients:
        x = strip.support_width / 2 + d
    too_short = at_most(span.length, 2 * x.value)
    if strip.beam.supports[j].fixed or lifts(demands.envelope, j) or too_short:
        return sheet.let("Vu", abs(V) if V < 0 else V, "taken at the support itself")
    x = sheet.let("x_v", x, "to the critical section", SPAN, "7.4.3.2")
    label, analysis = "shear at the critical section", demands.loads.sheet
    if strip.by_coefficients:
        return sheet.let("Vu", V - analysis["wu"] * x, label)
    place = span.start + x.value if span.left == j else span.end - x.value
    worst = max(abs(float(curve(place))) for curve in demands.envelope.shears)
    # It is a formula if the case that governs at the support still does so here.
    for w in (analysis[name] for name in ("wu", "wu_D") if name in analysis):
        if close((V - w * x).value, worst):
            return sheet.let("Vu", V - w * x, label)
    return sheet.found("Vu", worst, f"{label}, from the envelope", FORCE)
