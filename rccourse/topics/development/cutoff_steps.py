"""The working for one end of the bars that stop."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self, TypeAlias

from rccourse.aci import cutoffs, detailing
from rccourse.aci.editions import CodeSheet
from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE
from rccourse.mechanics import cover_moment
from rccourse.mechanics.piecewise import Piecewise
from rccourse.model.beam import Beam
from rccourse.model.section import Section
from rccourse.sheet.expression import Expr, Symbol, ceil, floor, maximum, minimum
from rccourse.topics.common import section_steps
from rccourse.topics.development.anchorage import BarLengths
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.analyze_beam import BeamAnalysis, diagrams_under
from rccourse.topics.loads.load_steps import Loads
from rccourse.topics.shear.design_stirrups import Stirrup, usable_fyt
from rccourse.topics.shear.stirrup_zones import StirrupZones, drawn_zones
from rccourse.units.kinds import FORCE, LENGTH, MOMENT, SPAN
from rccourse.units.numbers import at_most

Side: TypeAlias = Literal["L", "R"]

_COMBINATIONS = {"": DEAD_AND_LIVE, "_D": DEAD_ALONE}  # by the suffix of their symbols


@dataclass(frozen=True)
class LoadedSpan:
    """A beam under each of `_COMBINATIONS`. Its moments are magnitudes."""

    beam: Beam
    loads: Loads
    b: Symbol
    Mu: Symbol
    xm: Symbol  # where Mu acts
    moments: Sequence[Piecewise]
    shears: Sequence[Piecewise]
    layout: StirrupZones

    @classmethod
    def write(
        cls, sheet: CodeSheet, analysis: BeamAnalysis, section: Section, layout: StirrupZones
    ) -> Self:
        beam = analysis.beam
        loads = load_steps.write_loads(sheet, beam)
        outline = section_steps.write_outline(sheet, section)
        weight = section_steps.write_self_weight(sheet, section, outline)
        cases = [diagrams_under(analysis, combination) for combination in _COMBINATIONS.values()]
        moments = [case.moment.scaled(-1 if beam.support == "cantilever" else 1) for case in cases]
        sheet.include(analysis.sheet)
        peak = max((moment.largest() for moment in moments), key=lambda each: each.value)
        return cls(
            beam=beam,
            loads=loads.with_self_weight(weight),
            b=outline.b,
            Mu=sheet.given("Mu", analysis.Mu, "largest factored moment"),
            xm=sheet.found("xm", peak.x, "where it acts", SPAN),
            moments=moments,
            shears=[case.shear for case in cases],
            layout=layout,
        )

    def write_moment(self, sheet: CodeSheet, name: str, x: Symbol, label: str) -> Symbol:
        """By statics, under the combination that is worse at x."""
        values = [float(moment(x.value)) for moment in self.moments]
        suffix, combination = list(_COMBINATIONS.items())[values.index(max(values))]
        L, written = self.loads.L, f"RA{suffix}" in sheet
        with sheet.unshown(written):
            loads = load_steps.combine(sheet, self.loads, combination, "u", suffix)
            if self.beam.support == "cantilever":
                whole = load_steps.cantilever_reaction(loads, L)
                RA = sheet.let(f"RA{suffix}", whole, "reaction", FORCE)
                fixing = load_steps.cantilever_moment(loads, L)
                MA = sheet.let(f"MA{suffix}", fixing, "moment at the wall", MOMENT)
                moment = MA - load_steps.moment_at(loads, RA, x)
            else:
                left = load_steps.simple_reaction(loads, L, left=True)
                moment = load_steps.moment_at(
                    loads, sheet.let(f"RA{suffix}", left, "left reaction", FORCE), x
                )
        return sheet.let(name, moment, label, MOMENT)


class CutBars(NamedTuple):
    """`As_c` stop and `As_r` run on. The strength is `phiMn` with both, and `phiMn_r` without."""

    As_c: Symbol
    As_r: Symbol
    phiMn: Symbol
    phiMn_r: Symbol
    d: Symbol
    db: Symbol
    l_ext: Symbol
    needs: BarLengths


class ExtraStirrups(NamedTuple):
    stirrup: Stirrup
    s: Symbol
    length: Symbol


class Stop(NamedTuple):
    """Bars are needed as far as `xt`. They are cut at `x`, or if that is None run to the end."""

    xt: Symbol
    x: Symbol | None = None
    extra: ExtraStirrups | None = None


def write_stop(sheet: CodeSheet, span: LoadedSpan, bars: CutBars, side: Side) -> Stop:
    left, L = side == "L", span.loads.L
    stretch = (
        cover_moment.above(span.moments, bars.phiMn_r.value) if span.Mu > bars.phiMn_r else None
    )
    if stretch is None:
        xt = sheet.let(f"xt_{side}", span.xm, "they are not needed even at the peak", SPAN)
    else:
        xt = sheet.found(
            f"xt_{side}", stretch[0 if left else 1], "where they cease to be needed", SPAN
        )
        with sheet.folded("Proof by statics") as fold:
            Mt = span.write_moment(sheet, f"Mt_{side}", xt, "the moment there")
            fold.conclusion = f"The moment there is {Mt}, which equals {{phiMn_r}}."

    def outward(x: Expr, by: Expr) -> Expr:
        return x - by if left else x + by

    rules = {
        "past where they are needed": outward(xt, bars.l_ext),
        "{ld} from the peak": outward(span.xm, bars.needs.ld),
    }
    if stretch and (ramp := _write_ramp(sheet, span, bars, side, stretch, list(rules.values()))):
        rules["so that their strength builds ahead of the moment"] = outward(*ramp)
    why = (min if left else max)(rules, key=lambda reason: rules[reason].value)
    place = (minimum if left else maximum)(*rules.values())
    last = L - bars.needs.c_end if span.beam.support == "cantilever" else L
    if place <= 0 or place >= last:
        bounded = maximum(place, 0) if left else minimum(place, last)
        sheet.let(f"xc_{side}", bounded, "they must run to the end of the beam", SPAN)
        return Stop(xt)
    xc = sheet.let(f"xc_{side}", place, f"they may stop here, {why}", SPAN, "9.7.3.3")
    rounded = (floor if left else ceil)(xc, sheet.code.step)
    if rounded <= 0 or rounded >= last:
        sheet.note("That is so near the end of the beam that they run on to it.")
        return Stop(xt)
    x = sheet.let(f"xd_{side}", rounded, "for the drawing, rounded to lengthen them", LENGTH)
    with sheet.folded("Shear where they stop") as fold:
        extra = _write_shear(sheet, span, bars, side, x)
        fold.conclusion = "It calls for extra stirrups." if extra else "The usual stirrups will do."
    return Stop(xt, x, extra)


def _write_ramp(
    sheet: CodeSheet,
    span: LoadedSpan,
    bars: CutBars,
    side: Side,
    stretch: tuple[float, float],
    others: Sequence[Expr],
) -> tuple[Symbol, Expr] | None:
    """Under point loads the moment can stay near its peak, and outrun a bar developed from there.

    If that governs, gives the critical place and the length that the bars need beyond it.
    """
    ld, rest, outward = bars.needs.ld, bars.phiMn_r, -1 if side == "L" else 1
    gain = bars.phiMn - rest
    if gain <= 0 or span.Mu > bars.phiMn:
        return None
    x, moment = cover_moment.touching_point(span.moments, -outward * (gain / ld).value, *stretch)
    place = x + outward * (ld / gain).value * (moment - rest.value)
    if any(outward * (place - other.value) < 1e-6 * ld.value for other in others):
        return None
    label = "where the moment comes nearest to their rising strength"
    xr = sheet.found(f"xr_{side}", x, label, SPAN)
    return xr, ld * (span.write_moment(sheet, f"Mr_{side}", xr, "the moment there") - rest) / gain


def _write_shear(
    sheet: CodeSheet, span: LoadedSpan, bars: CutBars, side: Side, x: Symbol
) -> ExtraStirrups | None:
    """At a point load or a change of spacing, the worse side counts."""
    shear = max(abs(float(V(x.value, at))) for V in span.shears for at in ("left", "right"))
    zones = (
        zone
        for zone in drawn_zones(span.layout)
        if at_most(zone.start, x.value) and at_most(x.value, zone.end)
    )
    Vu = sheet.found(f"Vu_{side}", shear, "shear there", FORCE)
    label = "shear strength there, with the usual stirrups"
    phiVn = sheet.found(f"phiVn_{side}", min(zone.phiVn for zone in zones), label, FORCE)
    Mu = span.write_moment(sheet, f"Mu_{side}", x, "moment there")
    if cutoffs.may_stop_in_tension(sheet, Vu, phiVn, Mu, bars.phiMn_r, bars.db):
        return None
    usual = span.layout.critical
    extra = usual.stirrup or Stirrup(detailing.stirrup_bars(sheet.code)[0], 2)
    with sheet.unshown("s_extra" in sheet):
        Av = sheet.given("Av", extra.legs * extra.bar.area, f"{extra.legs} legs of {extra.bar}")
        fyt = sheet.given("fyt", usable_fyt(usual), "their yield strength")
        share = bars.As_c / (bars.As_c + bars.As_r)
        return ExtraStirrups(extra, *cutoffs.extra_stirrups(sheet, Av, fyt, span.b, bars.d, share))
