"""Stopping some of the bars where the moment no longer needs them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self, TypeAlias

import numpy as np

from rccourse.aci import cutoffs, detailing, shear
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE
from rccourse.errors import InputError
from rccourse.figures.captions import amount
from rccourse.figures.loads import add_supports, add_wall
from rccourse.figures.marks import Floats
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.spans import BENDING, add_demand_and_capacity, sampled, span_panel
from rccourse.mechanics import cover_moment
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Support
from rccourse.model.bars import MOST_BARS, Bar, Bars, Layer
from rccourse.model.beam import Beam, read_single_span
from rccourse.model.section import Bending, Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Constant, Expr, Symbol, ceil, floor, maximum, minimum
from rccourse.sheet.sheet import Input
from rccourse.topics.common import member_checks
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.folds import summary
from rccourse.topics.development import anchorage
from rccourse.topics.development.anchorage import BarEnd, BarLengths
from rccourse.topics.development.development_length import (
    Development,
    bar_development,
    tension_rows,
)
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam
from rccourse.topics.loads.load_steps import Loads
from rccourse.topics.loads.places import read_support_width
from rccourse.topics.shear.design_stirrups import Stirrup
from rccourse.topics.shear.stirrup_zones import StirrupZones, stirrup_zones
from rccourse.units.kinds import FORCE, LENGTH, MOMENT, SPAN, System, dimensioned
from rccourse.units.numbers import at_most
from rccourse.units.reading import read_count
from rccourse.units.registry import Quantity

Side: TypeAlias = Literal["L", "R"]

_COMBINATIONS = {"": DEAD_AND_LIVE, "_D": DEAD_ALONE}  # by the suffix of their symbols


@calculation
def bar_cutoffs(
    beam: Beam,
    section: Section,
    cut: int | None = None,
    *,
    Ktr: Input | None = None,
    support_width: Input | None = None,
    code: str = DEFAULT_CODE,
) -> BarCutoffs:
    """Where `cut` of the tension bars may stop, in a simple span or a cantilever.

    They come from the inner layer first. Left out, `cut` is half of the bars, or fewer if the rest
    would be below the minimum. Self-weight is included, and the stirrups are the section's `ties`,
    or else those of `stirrup_zones`. `Ktr` is as for `development_length`, and `support_width` as
    for `design_beam`.
    """
    sheet, section = steps.open_sheet("Bar cutoffs", section, code)
    beam = read_single_span(beam, "bar_cutoffs")
    loads = analyze_beam(beam, section, code=code)
    cantilever = beam.support == "cantilever"
    bending: Bending = "negative" if cantilever else "positive"
    split, remaining = _split(section, bending, cut, code)
    full = nominal_moment(section, bending=bending, Mu=loads.working.Mu, code=code)
    bond = bar_development(section, bending, code, Ktr)

    layout = stirrup_zones(beam, section, stirrups=section.ties, code=code)
    span = LoadedSpan.write(sheet, loads, section, layout)
    if section.ties or not layout.ok:  # each cutoff is judged by these stirrups
        sheet.include(layout.sheet)
    else:
        for what, why in layout.sheet.not_checked:
            sheet.unchecked(what, why)
    sheet.settled(member_checks.TIES_IN_SHEAR)
    bars = _write_bars(sheet, split, full, remaining, bond)
    if bars.phiMn_r >= span.Mu:
        sheet.warn("The continuing bars are strong enough alone: the others could be left out.")
    left = None
    if not cantilever:
        cutoffs.check_share_into_support(sheet, bars.As_r, bars.As_c)
        sheet.heading("Stopping them on the left")
        left = _write_stop(sheet, span, bars, "L")
    where = "toward the tip" if cantilever else "on the right"
    with sheet.folded(f"Stopping them {where}", when=not cantilever) as fold:
        right = _write_stop(sheet, span, bars, "R")
        fold.conclusion = summary(right.x) if right.x else "They run to the end."
    if left and left.x and right.x:
        sheet.let("l_cut", right.x - left.x, "length of the bars that stop")

    with sheet.folded("Anchoring the continuing bars"):
        given = read_support_width(support_width, beam)
        width = anchorage.write_support_width(sheet, given)
        if left is None:
            ends = _write_cantilever_ends(sheet, span, bars, right, width)
        else:
            end = _write_simple_ends(
                sheet, span, bars, (left, right), width, remaining.working.Mn, loads.working.Vu
            )
            ends = end, end

    runs = _runs(beam, split, bars, (left.x if left else None, right.x), ends)
    _check_web_without_stirrups(sheet, span, bars, runs[1])
    stops = [left, right] if left else [right]
    said = [
        _stopping_advice(sheet, split, stops),
        _stirrup_advice(stops),
        *(end.advice for end in ends),
    ]
    sheet.conclusion = " ".join(filter(None, dict.fromkeys(said)))
    return BarCutoffs(
        sheet,
        loads=loads,
        full=full,
        remaining=remaining,
        development=bond,
        working=CutoffWorking(span.moments, runs, [stop.xt.value for stop in stops]),
    )


def _write_stop(sheet: CodeSheet, span: LoadedSpan, bars: CutBars, side: Side) -> Stop:
    left, L = side == "L", span.loads.L
    needed = (
        cover_moment.above(span.moments, bars.phiMn_r.value) if span.Mu > bars.phiMn_r else None
    )
    if needed is None:
        xt = sheet.let(f"xt_{side}", span.xm, "they are not needed even at the peak", SPAN)
    else:
        xt = sheet.found(f"xt_{side}", needed[0 if left else 1], "theoretical cutoff point", SPAN)
        with sheet.folded("Proof by statics") as fold:
            Mt = span.write_moment(sheet, f"Mt_{side}", xt, "the moment there")
            fold.conclusion = f"The moment there is {Mt}, which equals {{phiMn_r}}."

    def outward(x: Expr, by: Expr) -> Expr:
        return x - by if left else x + by

    rules = {
        "past where they are needed": outward(xt, bars.l_ext),
        "{ld} from the peak": outward(span.xm, bars.needs.ld),
    }
    if needed and (ramp := _write_ramp(sheet, span, bars, side, needed, list(rules.values()))):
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
        sheet.note("That is so near the end of the beam that they continue to it.")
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
    needed: tuple[float, float],
    others: Sequence[Expr],
) -> tuple[Symbol, Expr] | None:
    """Under point loads the moment can stay near its peak, and outrun a bar developed from there.

    If that governs, gives the critical place and the length that the bars need beyond it.
    """
    ld, rest, outward = bars.needs.ld, bars.phiMn_r, -1 if side == "L" else 1
    gain = bars.phiMn - rest
    if gain <= 0 or span.Mu > bars.phiMn:
        return None
    x, moment = cover_moment.touching_point(span.moments, -outward * (gain / ld).value, *needed)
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
        for zone in span.layout.working.zones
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
        fyt = sheet.given("fyt", usual.working.fyt, "their yield strength")
        share = bars.As_c / (bars.As_c + bars.As_r)
        return ExtraStirrups(extra, *cutoffs.extra_stirrups(sheet, Av, fyt, span.b, bars.d, share))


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
        outline = steps.write_outline(sheet, section)
        weight = steps.write_self_weight(sheet, section, outline)
        cases = [analysis.working.cases[combination] for combination in _COMBINATIONS.values()]
        moments = [case.moment.scaled(-1 if beam.support == "cantilever" else 1) for case in cases]
        sheet.include(analysis.sheet)
        peak = max((moment.largest() for moment in moments), key=lambda each: each.value)
        return cls(
            beam=beam,
            loads=loads.with_self_weight(weight),
            b=outline.b,
            Mu=sheet.given("Mu", analysis.working.Mu, "largest factored moment"),
            xm=sheet.found("xm", peak.x, "where it acts", SPAN),
            moments=moments,
            shears=layout.working.demand.shears,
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
                RA = sheet.let(f"RA{suffix}", whole, "factored reaction", FORCE)
                fixing = load_steps.cantilever_moment(loads, L)
                MA = sheet.let(f"MA{suffix}", fixing, "moment at the fixed end", MOMENT)
                moment = MA - load_steps.moment_at(loads, RA, x)
            else:
                left = load_steps.simple_reaction(loads, L, left=True)
                moment = load_steps.moment_at(
                    loads, sheet.let(f"RA{suffix}", left, "factored left reaction", FORCE), x
                )
        return sheet.let(name, moment, label, MOMENT)


class CutBars(NamedTuple):
    """`As_c` stop and `As_r` continue. The strength is `phiMn` with both, and `phiMn_r` without."""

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


class _Split(NamedTuple):
    """The tension bars, parted into those that stop and those that continue."""

    cut: list[Bars]
    kept: list[Bars]
    rest: Section


def _split(
    section: Section, bending: Bending, cut: object, code: str
) -> tuple[_Split, NominalMoment]:
    layers = [layer for row in tension_rows(section, bending) for layer in row.layers]
    count = sum(layer.bars.count for layer in layers if layer.bars)
    if count < 3:
        raise InputError(
            "section has too few tension bars to stop any: one in each corner must run the whole "
            "length. Give it three or more.",
            "section",
        )
    most = count - 2
    asked = None if cut is None else read_count(cut, "cut", 1, 2 * MOST_BARS)
    if asked is not None and asked > most:
        raise InputError(
            f"cut = {asked} must be no more than {most}: of the {count} tension bars, one in each "
            "corner must run the whole length.",
            "cut",
        )
    for number in [asked] if asked else range(min(count // 2, most), 0, -1):
        split = _without(section, layers, number)
        remaining = nominal_moment(split.rest, bending=bending, code=code)
        if remaining.ok:
            break
    return split, remaining


def _without(section: Section, layers: Sequence[Layer], number: int) -> _Split:
    """`layers` are the tension bars, outermost first."""
    others = [each for each in section.layers if not any(each is layer for layer in layers)]
    cut, kept = [], []
    for layer in reversed(layers):
        assert layer.bars
        taken = min(number, layer.bars.count)
        number -= taken
        cut.append(Bars(taken, layer.bars.bar))
        if taken < layer.bars.count:
            kept.append(Bars(layer.bars.count - taken, layer.bars.bar))
            others.append(Layer.of(kept[-1], layer.depth))
    return _Split(_gathered(cut), _gathered(kept), section.replace(layers=others))


def _gathered(groups: Sequence[Bars]) -> list[Bars]:
    sizes: dict[str, Bar] = {bars.bar.name: bars.bar for bars in groups if bars.count}
    return [
        Bars(sum(bars.count for bars in groups if bars.bar.name == name), bar)
        for name, bar in sizes.items()
    ]


def _named(groups: Sequence[Bars]) -> str:
    return " + ".join(map(str, groups))


def _write_bars(
    sheet: CodeSheet,
    split: _Split,
    full: NominalMoment,
    remaining: NominalMoment,
    bond: Development,
) -> CutBars:
    sheet.heading("The bars")
    sheet.include(full.sheet, title="Strength with all of them")
    sheet.include(remaining.sheet, title="Strength with the continuing bars")
    needs = anchorage.write_lengths(sheet, bond)
    d = sheet.given("d", _effective_depth(sheet.scratch(), full), "effective depth")
    db = sheet.given("db", bond.bar.diameter, "largest bar")

    def area(name: str, groups: Sequence[Bars], verb: str) -> Symbol:
        whole = sum((bars.area for bars in groups[1:]), groups[0].area)
        return sheet.given(name, whole, f"{_named(groups)} {verb}")

    return CutBars(
        As_c=area("As_c", split.cut, "stop"),
        As_r=area("As_r", split.kept, "continue"),
        phiMn=sheet.given("phiMn", full.phiMn, "with all the bars", MOMENT),
        phiMn_r=sheet.given("phiMn_r", remaining.phiMn, "with the continuing bars", MOMENT),
        d=d,
        db=db,
        l_ext=cutoffs.extension(sheet, d, db),
        needs=needs,
    )


def _effective_depth(scratch: CodeSheet, strength: NominalMoment) -> Symbol:
    """To the centroid of the tension bars, whatever other layers there are."""
    layers = steps.write_layers(scratch, strength.section, strength.bending)
    h = Constant.of(strength.section.h)
    return steps.write_tension_steel(scratch, steps.tension_side(layers, h))[1]


def _write_cantilever_ends(
    sheet: CodeSheet, span: LoadedSpan, bars: CutBars, stop: Stop, width: Symbol | None
) -> tuple[BarEnd, BarEnd]:
    """The continuing bars are fully stressed where the others cease to be needed (9.7.3.4)."""
    wall = anchorage.write_fixed_end(sheet, bars.needs, width)
    return wall, anchorage.write_free_end(sheet, bars.needs, span.loads.L - stop.xt)


def _write_simple_ends(
    sheet: CodeSheet,
    span: LoadedSpan,
    bars: CutBars,
    stops: tuple[Stop, Stop],
    width: Symbol | None,
    strength: Symbol,
    reaction: Symbol,
) -> BarEnd:
    """One detail serves both supports, so it takes the worse shear and the shorter reach."""
    Mn = sheet.given("Mn_r", strength, "their nominal strength")
    Vu = sheet.given("Vu", reaction, "largest shear at a support", FORCE)
    nearer = minimum(stops[0].xt, span.loads.L - stops[1].xt)
    label = "from a support to where they are fully stressed"
    reach = sheet.let("lx", nearer, label, LENGTH, "9.7.3.4")
    return anchorage.write_simple_end(sheet, bars.needs, Mn, Vu, reach, width)


def _runs(
    beam: Beam,
    split: _Split,
    bars: CutBars,
    cuts: tuple[Symbol | None, Symbol | None],
    ends: tuple[BarEnd, BarEnd],
) -> tuple[BarGroup, BarGroup]:
    """The continuing bars and the cut bars. One that reaches an end finishes as they do."""
    (left, right), (first, last), ld = ends, cuts, bars.needs.ld.value
    whole = BarGroup(
        text=_named(split.kept),
        strength=bars.phiMn_r.value,
        start=-left.past,
        end=beam.length_mm + right.past,
        ld=(left.length, right.length),
        hooked=(left.ending != "straight", right.ending != "straight"),
    )
    return whole, BarGroup(
        text=_named(split.cut),
        strength=bars.phiMn.value - whole.strength,
        start=first.value if first else whole.start,
        end=last.value if last else whole.end,
        ld=(ld if first else left.length, ld if last else right.length),
        hooked=(whole.hooked[0] and not first, whole.hooked[1] and not last),
    )


def _check_web_without_stirrups(
    sheet: CodeSheet, span: LoadedSpan, bars: CutBars, short: BarGroup
) -> None:
    """In 318-19 a web with no stirrups is weaker where it has fewer bars (22.5.5.1)."""
    scratch, section = sheet.scratch(), span.layout.critical.working
    phiVc = section.phi * shear.concrete_shear_alone(scratch, section.web, bars.As_r)
    layout, shears = span.layout.working, []
    for zone in layout.zones:
        if at_most(zone.phiVn, section.Vu_0.value):  # it has no stirrups that count
            beyond = (
                (zone.start, min(zone.end, short.start)),
                (max(zone.start, short.end), zone.end),
            )
            shears += [layout.demand(a, b) for a, b in beyond if a < b]
    if at_most(max(shears, default=0.0), phiVc.value):
        return
    Vu = sheet.found("Vu_r", max(shears), "largest shear with neither cut bars nor stirrups", FORCE)
    phiVc = sheet.found("phiVc_r", phiVc.value, "strength of the web alone there", FORCE)
    remedy = "Stop fewer bars, or give the section ties along the whole span."
    sheet.check(Vu <= phiVc, "shear without stirrups, beyond the cut bars", remedy, "22.5.5.1")


def _stopping_advice(sheet: CodeSheet, split: _Split, stops: Sequence[Stop]) -> str:
    places = " and ".join(dimensioned(stop.x.value, sheet.system) for stop in stops if stop.x)
    if not places:
        return f"The {_named(split.cut)} cannot be stopped short: run them the whole length."
    return f"Stop {_named(split.cut)} at {places} from the left end; {_named(split.kept)} continue."


def _stirrup_advice(stops: Sequence[Stop]) -> str:
    needed = [stop.extra for stop in stops if stop.extra]
    if not needed:
        return ""
    if len(stops) == 1:
        where = ""
    elif len(needed) == 2:
        where = ", at each end"
    else:
        where = ", on the left" if stops[0].extra else ", on the right"
    stirrup, s, length = needed[0]
    return (
        f"Add extra {stirrup} stirrups at {s} along the last {length} of the bars that stop{where}."
    )


class BarGroup(NamedTuple):
    """A group of bars, in N and mm. It gains its `strength` over a length `ld` from each end."""

    text: str
    strength: float
    start: float
    end: float
    ld: tuple[float, float]
    hooked: tuple[bool, bool]

    def strength_at(self, x: Floats) -> Floats:
        share = np.minimum((x - self.start) / self.ld[0], (self.end - x) / self.ld[1])
        developed: Floats = self.strength * share.clip(0, 1)
        return developed

    @property
    def corners(self) -> list[float]:
        return [self.start, self.start + self.ld[0], self.end - self.ld[1], self.end]


class CutoffWorking(NamedTuple):
    """In N and mm. `runs` are the continuing bars and those that stop."""

    moments: Sequence[Piecewise]
    runs: tuple[BarGroup, BarGroup]
    needed: Sequence[float]  # the theoretical cutoff points


@dataclass(frozen=True, eq=False, repr=False)
class BarCutoffs(Result):
    """Places are measured from the left end. A cantilever's bars stop only on the right.

    The bars that stop are needed from `needed_from` to `needed_to`, and must run from `start` to
    `end`. `cut_from` and `cut_to` are those two rounded outward for the drawing, or None where the
    bars go on into a support or to the tip. `full` and `remaining` are the two strengths.
    """

    loads: BeamAnalysis
    full: NominalMoment
    remaining: NominalMoment
    development: Development
    working: CutoffWorking

    phiMn = Output[Quantity]()
    phiMn_remaining = Output[Quantity]("phiMn_r")
    ld = Output[Quantity]()
    needed_from = Output[Quantity | None]("xt_L")
    needed_to = Output[Quantity]("xt_R")
    start = Output[Quantity | None]("xc_L")
    end = Output[Quantity]("xc_R")
    cut_from = Output[Quantity | None]("xd_L")
    cut_to = Output[Quantity | None]("xd_R")

    headline = ("phiMn", "phiMn_remaining", "ld", "cut_from", "cut_to")

    def picture(self) -> Picture:
        moments, runs, needed = self.working
        return _picture(moments, self.loads.beam.supports, runs, needed, self.sheet.system)


def _picture(
    moments: Sequence[Piecewise],
    supports: Sequence[Support],
    runs: Sequence[BarGroup],
    needed: Sequence[float],
    system: System,
) -> Picture:
    """`runs` are the continuing bars and those that stop, which are `needed` this far."""
    length = float(moments[0].breaks[-1])
    whole, short = runs
    alt = (
        f"Design strength over factored moment along the beam. {whole.text} run its whole length, "
        f"and {short.text} from {dimensioned(max(short.start, 0), system)} to "
        f"{dimensioned(min(short.end, length), system)}."
    )
    plot = _capacity_panel(moments, runs, needed, system)
    return Picture([[_bars_panel(length, supports, runs, system)], [plot]], alt)


def _bars_panel(
    length: float, supports: Sequence[Support], runs: Sequence[BarGroup], system: System
) -> Panel:
    """The two groups are drawn apart, though they may share a layer."""
    panel = Panel(height=150, y_down=True, share_x="span", pad=Pad(1.2, 2.4, 1.2, 2.4))
    span, cantilever = SPAN.convert(length, system), len(supports) == 1
    back = min(SPAN.convert(runs[0].start, system), 0) - 0.006 * span
    panel.rectangle((0, span) if cantilever else (back, span - back), (0, 1), "concrete")
    if cantilever:
        add_wall(panel, 0, min(back, -0.02 * span))
    else:
        add_supports(panel, supports, length, system, soffit=1.0, middle=0.5)
    for run, inset in zip(runs, (0.12, 0.3), strict=True):
        level, inward = (inset, 0.4) if cantilever else (1 - inset, -0.4)
        x = SPAN.convert(np.repeat([run.start, run.end], 2), system)
        y = [level + inward * run.hooked[0], level, level, level + inward * run.hooked[1]]
        panel.line(x, y, "steel", name="bars")
    whole, short = runs
    start, end = max(short.start, 0), min(short.end, length)
    middle = SPAN.convert((start + end) / 2, system)
    panel.label(
        middle,
        0.3 if cantilever else 0.7,
        f"{short.text}, cut short",
        side="below" if cantilever else "above",
    )
    panel.label(
        span / 2,
        0 if cantilever else 1,
        f"{whole.text}, full length",
        side="above" if cantilever else "below",
    )
    edge = 1 if cantilever else 0
    for a, b in ((0, start), (start, end), (end, length)):
        if b - a > 0.015 * length:
            ends = [(SPAN.convert(x, system), edge) for x in (a, b)]
            text = dimensioned(b - a, system)
            panel.dimension(
                ends[0], ends[1], text, "below" if cantilever else "above", 0.8, optional=True
            )
    return panel


def _capacity_panel(
    moments: Sequence[Piecewise], runs: Sequence[BarGroup], needed: Sequence[float], system: System
) -> Panel:
    panel = span_panel("Moment", MOMENT, system, height=310)
    whole, short = runs
    x, values = sampled(moments)
    at, demand = SPAN.convert(x, system), MOMENT.convert(values.max(axis=0), system)
    even = np.linspace(whole.start, whole.end, 61)
    places = np.unique(np.clip([*even, *whole.corners, *short.corners], whole.start, whole.end))
    strength = whole.strength_at(places) + short.strength_at(places)
    along, capacity = SPAN.convert(places, system), MOMENT.convert(strength, system)
    # Near a support the ramp understates the strength, and the sheet checks anchorage instead.
    _, first, last, _ = SPAN.convert(np.array(whole.corners), system)
    add_demand_and_capacity(panel, BENDING, (at, demand), (along, capacity), (first, last))
    rest = MOMENT.convert(whole.strength, system)
    legend = f"{whole.text} alone, {amount(whole.strength, MOMENT, system)}"
    panel.line(at[[0, -1]], rest, "series6", name="remaining", legend=legend)
    top = int(capacity.argmax())
    crest = along[capacity >= capacity[top] * (1 - 1e-9)].mean()
    panel.label(crest, capacity[top], amount(strength[top], MOMENT, system), "capacity")
    for place in dict.fromkeys(needed):
        text = f"needed {'from' if place < max(needed) else 'to'} {amount(place, SPAN, system)}"
        panel.point(
            SPAN.convert(place, system),
            rest,
            text,
            "ink",
            "below right" if place < max(needed) else "below left",
            name="needed",
        )
    return panel
