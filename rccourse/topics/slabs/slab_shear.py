"""Shear in a slab, which has no stirrups."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from rccourse.aci import materials, shear
from rccourse.aci.editions import CodeSheet
from rccourse.aci.shear import Web
from rccourse.model.beam import LETTERS, Span
from rccourse.sheet.expression import Expr, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.topics.loads.continuous_steps import beside_name
from rccourse.topics.loads.envelope import Envelope, lifts
from rccourse.topics.slabs.slab_steel import SlabSteel
from rccourse.units.kinds import FORCE, SPAN
from rccourse.units.numbers import close


class Demands(NamedTuple):
    """`sheet` is that of the strip's analysis. Coefficients give values `at_faces` of supports."""

    sheet: Sheet
    envelope: Envelope
    at_faces: bool

    def named(self, symbol: str, place: object) -> Symbol:
        """A simple span or cantilever has just one of each."""
        return self.sheet[f"{symbol}_{place}" if self.envelope.beam.is_continuous else symbol]


def write_shear(sheet: CodeSheet, demands: Demands, steel: Mapping[str | int, SlabSteel]) -> bool:
    """Checks beside every support, and works the one with the least to spare."""
    sheet.heading("Shear, with no stirrups")
    materials.lightweight_factor(sheet, None)
    shear.phi(sheet)
    trials = []
    for span, j in _sides(demands):
        spare, bars = sheet.scratch(), steel.get(LETTERS[j]) or steel[span.number]
        spare.steps |= sheet.steps
        trials.append((*_write_at(spare, demands, span, j, bars), span, j, bars))
    *_, span, j, bars = max(trials, key=lambda each: round(each[0].value / each[1].value, 9))
    if demands.envelope.beam.is_continuous:
        with sheet.folded("Beside each support"):
            rows = ((_where(span, j), Vu, phiVc) for Vu, phiVc, span, j, _ in trials)
            sheet.table(("", "{Vu}", "{phiVc}"), rows)
        sheet.note(f"There is least to spare {_where(span, j)}.")
    Vu, phiVc = _write_at(sheet, demands, span, j, bars)
    remedy = "Thicken the slab."
    if sheet.code.year >= 2019:  # a thicker slab has less steel and a worse size effect
        remedy = (
            "Use stronger concrete, more tension steel or a shorter span. Thickening gains little."
        )
    return sheet.check(Vu <= phiVc, "shear strength without stirrups", remedy, "7.6.3.1")


def _sides(demands: Demands) -> Iterator[tuple[Span, int]]:
    return ((span, j) for span in demands.envelope.beam.spans for j in span.ends)


def _where(span: Span, j: int) -> str:
    return f"{'right' if span.left == j else 'left'} of {LETTERS[j]}"


def _write_at(
    sheet: CodeSheet, demands: Demands, span: Span, j: int, bars: SlabSteel
) -> tuple[Symbol, Symbol]:
    Vu, As = _write_demand(sheet, demands, span, j), None
    if sheet.code.year >= 2019:
        As = sheet.given("As_v", bars.sheet["As"], f"tension steel there, {bars.bars}")
    web = Web(sheet["b"], sheet["d"], sheet["fc"], sheet["lam"])
    Vc = shear.concrete_shear_alone(sheet, web, As)
    return Vu, sheet.let("phiVc", sheet["phi"] * Vc, "design strength", clause="22.5.1.1")


def _write_demand(sheet: CodeSheet, demands: Demands, span: Span, j: int) -> Symbol:
    """At d from the face of a support that presses on the slab from below (7.4.3.2)."""
    envelope, d, at = demands.envelope, sheet["d"], demands.sheet
    V = sheet.given("V0", demands.named("Vu", beside_name(span, j)), "shear at the support")
    x: Expr = d if demands.at_faces or "w_support" not in sheet else sheet["w_support"] / 2 + d
    if envelope.beam.supports[j].fixed or lifts(envelope, j) or 2 * x.value >= span.length:
        return sheet.let("Vu", abs(V) if V < 0 else V, "taken at the support itself")
    x = sheet.let("x_v", x, "to the critical section", SPAN, "7.4.3.2")
    label, right = "shear at the critical section", span.left == j
    if demands.at_faces:
        return sheet.let("Vu", V - at["wu"] * x, label)
    place = span.start + x.value if right else span.end - x.value
    worst = max(abs(float(each(place))) for each in envelope.curves(envelope.solved.shear))
    for w in (at[name] for name in ("wu", "wu_D") if name in at):
        if close((V - w * x).value, worst):
            return sheet.let("Vu", V - w * x, label)
    return sheet.found("Vu", worst, f"{label}, from the envelope", FORCE)
